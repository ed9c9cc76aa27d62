"""There is one reader of a typed matrix: a link, a picture and LaTeX all take the same forms."""

import numpy as np
import pytest
import sympy

import ldrn_lab as lab

ROWS = [[1, 1, 0], [0, 2, 1]]


def link(matrix, field=3):
    return lab.Network([["s"], ["t"]], {("s", "t"): matrix}, ["t"], field).links["s", "t"].tolist()


@pytest.mark.parametrize(
    "matrix",
    [
        np.array(ROWS, dtype=float),
        sympy.Matrix(ROWS),
        [(1, 1.0, "0"), np.array([0, 2, 1])],
        "[1 1 0; 0 2 1]",
        "G = [1 1 0; 0 2 1];",
        "G =\n\n   1   1   0\n   0   2   1\n",
        "G_1 = np.array([\n    [1, 1, 0],\n    [0, 2, 1],\n])",
        "１\u00a0１\u00a0０\n０\u2009２\u2009１",
        "1.000000000000000000e+00 1e0 0\n0 2 1",
        *(write(array) for write in (str, repr) for array in (lab.GF(3)(ROWS), np.array(ROWS, dtype=float))),
        repr(np.array(ROWS, dtype=np.uint8)),
        repr(sympy.Matrix(ROWS)),
    ],
    ids=repr,
)
def test_every_form_is_read_everywhere(matrix):
    assert link(matrix) == ROWS
    assert lab.latex(matrix) == r"\left[\begin{array}{ccc}1 & 1 & 0 \\ 0 & 2 & 1\end{array}\right]"
    assert lab.draw(matrix).encoded("svg") == lab.draw(ROWS).encoded("svg")


@pytest.mark.parametrize("read", [link, lab.draw, lab.latex])
@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        ("G: [1 1 0; 0 1 1]", "row 1, column 1.*not 'G:'"),
        ("inv([1 1; 0 1])", r"not 'inv\(\[1'"),
        ("[1 1; 0 1]'", "row 2, column 2"),
        ("[1 1_0]", "entry 2.*'1_0'"),
        ("[1 1.00000000000000000001]", "entry 2"),
        ("[1 0; 1]", "row 2 has 1"),
        (np.eye(2) / 2, "row 1, column 1.*0.5"),
        (np.array([[np.nan, 1]]), "nan"),
        (np.array([[1, np.inf]]), "inf"),
        (np.array([[1e30]]), r"1e\+30"),
        ([[2**70]], "whole number"),
    ],
)
def test_a_refusal_names_the_entry_or_the_wrapper(read, matrix, words):
    with pytest.raises(lab.InputError, match=words):
        read(matrix)


def test_text_that_names_another_field_is_refused():
    text = repr(lab.GF(4)([[1, 0], [0, 1]]))
    assert link(text, 4) == [[1, 0], [0, 1]]
    with pytest.raises(lab.InputError, match=r"over GF\(4\), but the field here is GF\(3\)"):
        link(text)


def test_with_no_field_any_whole_number_is_kept():
    assert "-7 & 300" in lab.latex("[–7 300]") and "0 & 1 & 2" in lab.latex(range(3))
