"""Question sheets and their keys."""

from typing import NamedTuple

import pytest

import ldrn_lab as lab
from ldrn_lab.views.passage import Passage

from .test_tex import compiled, needs_tex


class Problem(NamedTuple):
    name: str = "by_hand"
    seed: int = 4711
    title: str = "Sums & 100% of $x$"
    question: Passage = Passage(
        (
            r'Node `a_1` hears 50% of "it", or $x_0$. $$\begin{pmatrix} 1 & \square \end{pmatrix}$$ Go on.',
            lab.examples.tight(3),
        )
    )
    solution: Passage = Passage((r"Eureka: $$\begin{aligned} a &= \boxed{2} \text{ or so} \end{aligned}$$",))


CUT_OFF = lab.examples.crosstalk().with_link("s", "a", [[0, 0]]).with_link("s", "b", [[0, 0], [0, 0]])
HOMEWORK = [Problem(), lab.examples.tight(2), lab.construct(lab.examples.fan()), CUT_OFF]


@needs_tex
def test_the_key_repeats_the_sheet_and_the_sheet_gives_nothing_away(tmp_path):
    sheet, key = (lab.latex(HOMEWORK, document=True, solutions=shown) for shown in (False, True))
    lines = iter(key.splitlines())
    assert all(line in lines for line in sheet.splitlines()) and key.isascii()
    sheet, key = compiled(tmp_path, sheet), compiled(tmp_path, key)
    assert "Problem 1: Sums & 100% of x" in sheet and "Problem 4" in sheet and "50% of “it”" in sheet
    for secret in ("4711", "hand", "Eureka", "Solution", "has rank", "rate 2", "Case", "capacity is 0"):
        assert secret in key and secret not in sheet


@needs_tex
def test_problems_without_a_document_fit_twice_in_a_lecturers_own_file(tmp_path):
    body = lab.latex(Problem()) + lab.latex(HOMEWORK)
    start = r"\documentclass{article}\usepackage{amsmath,amssymb,graphicx,tikz}\begin{document}"
    assert compiled(tmp_path, rf"{start}{body}\end{{document}}").count("Eureka") == 2


@pytest.mark.parametrize(
    ("net", "rounds"),
    [
        (lab.examples.butterfly(), "1 round,"),
        (lab.examples.tight(2), "2 rounds"),
        (lab.examples.crosstalk(), "2 rounds"),  # one round has a code, but the rule does not find it
    ],
)
def test_a_network_is_set_in_the_fewest_rounds_with_which_the_rule_gets_through(net, rounds):
    question, key = lab.latex(net, solutions=False), lab.latex([net])
    assert f"We use {rounds}" in question and ("modulo $D^{2} + D + 1$" in question) == (rounds[0] == "2")
    assert "by the deterministic rule" in question and "rule fails" not in key and "Its decoders" in key


def test_a_tuple_or_a_lone_item_is_a_list(build):
    assert lab.latex(tuple(HOMEWORK)) == lab.latex(HOMEWORK)
    for item in (Problem(), build, build.network):
        assert lab.latex(item, solutions=False) == lab.latex([item], solutions=False)


@pytest.mark.parametrize(
    ("item", "message"),
    [
        ([[1, 0]], r"\[\[1, 0\]\]\.$"),
        ("pivot-by-hand", r"'pivot-by-hand'\.$"),
        (lab.wired([("s", "t")], "s", ["t"], mesh=True), "<Mesh.*mesh.unfold"),
    ],
)
def test_something_else_in_a_list(item, message):
    with pytest.raises(lab.InputError, match=f"^Problem 2 of the list must be a problem, .* not {message}"):
        lab.latex([Problem(), item])


def test_values_that_have_no_question(build):
    for value in ([[1, 0]], [], build.code, build.steps[0]):
        with pytest.raises(lab.InputError, match="^With solutions=False, latex takes a problem"):
            lab.latex(value, solutions=False)
    with pytest.raises(lab.InputError, match=r"a list of one or more problems.* not \[\]"):
        lab.latex([])
