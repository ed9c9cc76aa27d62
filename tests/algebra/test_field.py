import subprocess
import sys

import galois
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.algebra import linalg
from ldrn_lab.algebra.field import arithmetic

from ..oracles import rank

ORDERS = [2, 3, 4, 5, 8, 9, 25, 27, 256, 65521, 65536]


@pytest.mark.parametrize("order", ORDERS)
def test_arithmetic_agrees_with_galois(order):
    ours, F = arithmetic(order), lab.GF(order)
    a, b = np.random.default_rng(order).integers(order, size=(2, 6, 6))
    nonzero = np.maximum(b, 1)
    assert np.array_equal(ours.add(a, b), F(a) + F(b))
    assert np.array_equal(ours.subtract(a, b), F(a) - F(b))
    assert np.array_equal(ours.multiply(a, b), F(a) * F(b))
    assert np.array_equal(ours.divide(a, nonzero), F(a) / F(nonzero))
    assert np.array_equal(ours.matmul(a, b), F(a) @ F(b))


@pytest.mark.parametrize("order", [2, 3, 4, 9])
def test_elimination_agrees_with_galois(order):
    ours, F = arithmetic(order), lab.GF(order)
    stack = np.random.default_rng(0).integers(order, size=(30, 3, 3))
    for matrix, inverse, det, basis in zip(
        stack, *linalg.invert(ours, stack), linalg.echelon(ours, stack), strict=True
    ):
        assert det == np.linalg.det(F(matrix))
        assert linalg.rank(ours, matrix) == rank(F, matrix)
        assert np.array_equal(basis[basis.any(axis=1)], F(matrix).row_reduce()[: rank(F, matrix)])
        assert not det or np.array_equal(inverse, np.linalg.inv(F(matrix)))


def test_long_sums_do_not_overflow():
    full = np.full((1, 4001), 65520)
    assert arithmetic(65521).matmul(full, full.T).tolist() == [[4001]]


@pytest.mark.parametrize("order", [0, 1, 6, 2.5, "2", 2**21])
def test_bad_orders(order):
    with pytest.raises(lab.InputError, match="order"):
        lab.GF(order)


def test_an_array_over_another_polynomial_is_refused_wherever_it_hides():
    aes = galois.GF(
        256,
        irreducible_poly="x^8 + x^4 + x^3 + x + 1",
        primitive_element=3,
        verify=False,
        compile="python-calculate",
    )
    matrix = aes([[1, 128], [2, 27]])
    assert np.linalg.matrix_rank(matrix) == 1
    for given, field in ((matrix, 256), (list(matrix), 256), ([[*row] for row in matrix], 256), ([[1]], aes)):
        with pytest.raises(lab.InputError, match=r"modulo x\^8 \+ x\^4 \+ x\^3 \+ x \+ 1"):
            lab.Network([["s"], ["t"]], {("s", "t"): given}, ["t"], field)
    with pytest.raises(lab.InputError, match=r"over GF\(4\), but"):
        lab.Network([["s"], ["t"]], {("s", "t"): list(lab.GF(4)([[1, 2]]))}, ["t"], 5)
    assert lab.GF(256) is not aes and lab.Network([["s"], ["t"]], {}, ["t"], lab.GF(256)).order == 256


def test_large_galois_fields_keep_their_default_mode_and_widgets_do_not_make_them():
    script = """import galois, ldrn_lab as lab
bench = lab.workbench()
bench.view = "rounds"
for act, value in (("field", 16), ("rounds", 5), ("field", 256), ("rounds", 2)):
    bench.panel.receive([act], value)
for view in ("cuts", "flows", "steps", "chance", "rule"):
    bench.view = view
assert bench.construction.extension.field.order == 2**16
print(max(each.order or 0 for each in galois.FieldArray.__subclasses__()))
lab.construct(lab.examples.random(field=256, density=0.9)).steps[0].theta, lab.GF(17**2), lab.GF(4)
print(*(galois.GF(q).ufunc_mode for q in (2, 4, 17, 256, 289)))"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert int(printed[0]) <= 16
    assert printed[1:] == ["jit-calculate", "python-calculate", *["jit-lookup"] * 3]
