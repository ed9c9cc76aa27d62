"""Another problem: each is right, worth doing, and the same for ever."""

import hashlib
import pickle
import re
import subprocess
import sys
from dataclasses import astuple
from functools import cache
from html import unescape

import galois
import nbformat
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.course.exercises.kinds import KINDS
from ldrn_lab.views.passage import Passage

from ..oracles import ROOT
from ..views.test_tex import compiled, needs_tex
from . import solvers
from .mutants import NOTEBOOKS

each_kind = pytest.mark.parametrize("name", KINDS)


@cache
def problems(name):
    return [lab.practice(name, seed) for seed in range(200)]


def shown(html):
    """The words and formulas that a reader sees, with names in backticks."""
    html = re.sub(r"(?s)<figure.*?</figure>", "", html)
    return unescape(re.sub("<.*?>", " ", re.sub("</?code>", "`", html)))


def solved(name, question):
    return getattr(solvers, name.replace("-", "_"))(shown(question.html()))


def plain(answer):
    """A flow as the names of its relays' ports."""
    if not isinstance(answer, lab.Flow):
        return answer
    sides = {"rx": answer.receive, "tx": answer.transmit}
    ports = [f"{node}.{side}{n}" for side, used in sides.items() for node in used for n in used[node]]
    return [name for name in ports if name[0] not in "st"]


@each_kind
def test_just_the_answers_that_solve_the_shown_question_pass(name):
    for problem in problems(name):
        answers, is_right = solved(name, problem.question)
        assert is_right(plain(problem.answer)) and problem.check(problem.answer), problem
        rights = [answer for answer in answers if is_right(answer)]
        wrongs = [answer for answer in answers if not is_right(answer)]
        assert len(wrongs) >= len(rights), problem
        assert all(map(problem.check, rights)), problem
        for answer in wrongs[problem.seed % 3 :: 1 + len(wrongs) // 8]:
            verdict = problem.check(answer)
            assert verdict.outcome == "wrong" and "could not be checked" not in verdict.message, problem


@each_kind
def test_the_lessons_exercise_is_one_of_its_kind(name):
    own = KINDS[name]
    answers, is_right = solved(name, Passage(tuple(own.question())))
    assert [bool(lab.check(name, answer)) for answer in answers] == [bool(is_right(each)) for each in answers]
    assert lab.check(name, own.answer()) and own.working()
    assert own not in [problem.numbers for problem in problems(name)]


@each_kind
def test_each_slip_gets_its_own_advice(name):
    for problem in problems(name)[:60]:
        for advice, answer in problem.numbers.slips().items():
            assert problem.check(answer).message == advice, problem


def test_slips_are_what_the_mistakes_really_give():
    """Worked on paper, for y0 = x0 + 2·x1 and y1 = 3·x0 + 4·x1 over GF(7), and for 1 + 3D modulo D² + 2."""
    pivot, matrix = lab.practice("pivot-by-hand", 1), lab.practice("matrix-by-hand", 2)
    for problem, answer, words in [
        (pivot, [[3, 4], [1, 2]], "Correct"),
        (pivot, [[6, 4], [6, 2]], "x0 changes sign when it crosses to the other side of y1 = 3·x0 + 4·x1"),
        (pivot, [[1, 2], [1, 2]], "the row for y0 is still the old one"),
        (pivot, [[3, 1], [4, 2]], "The rows are y0 and x1, and the columns x0 and y1"),
        (matrix, [[1, 1], [3, 1]], "You took D² as 2. The modulus says that D² + 2 = 0"),
        (matrix, [[1, 0], [3, 1]], "You dropped D²"),
        (matrix, [[0, 3], [1, 0]], "by D alone"),
        (lab.practice("line-by-hand", 1), [1, 4], "other way round"),
        (lab.practice("chance-by-hand", 1), "3/7", "union bound"),
        (lab.practice("chance-by-hand", 1), "1296/2401", "four factors were independent"),
        (lab.practice("field-size", 1), "5^8", "a smaller one is too"),
        (lab.practice("field-size", 1), 22500, "a power of 5"),
        (lab.practice("field-size", 1), 7, "the exponent"),
        (lab.practice("field-size", 1), 5 ^ 7, "not with ^"),
    ]:
        assert words in repr(problem.check(answer))


def test_the_H_from_before_the_update_is_recognised():
    for problem in problems("product-by-hand")[:60]:
        _, (*_, F), (*_, A) = solvers.tables(str(problem.question))
        old = (F @ A % 2).tolist()
        assert "as it was before" in problem.check(old).message or old in problem.numbers.slips().values()


@each_kind
def test_problems_differ_and_no_guess_does_well(name):
    questions = {str(problem.question) for problem in problems(name)}
    assert len(questions) >= (40 if name == "solve-gf4" else 100)
    answers = [plain(problem.answer) for problem in problems(name)]
    guess = max(answers, key=answers.count)
    assert sum(bool(problem.check(guess)) for problem in problems(name)) <= 115


@pytest.mark.parametrize("name", ["reduce-by-hand", "matrix-by-hand", "blocks-by-hand"])
def test_a_modulus_gives_a_field(name):
    for p, coefficients in {problem.numbers.modulus for problem in problems(name)}:
        assert galois.Poly(coefficients, lab.GF(p), order="asc").is_irreducible()


def evaluated(formula, question):
    """A number, a vector or a polynomial, in the arithmetic of the question."""
    p = solvers.field_of(question)
    if "modul" in question:
        return tuple(solvers.remainder(formula, solvers.modulus_of(question), p))
    if p == 4:
        return int(eval(re.sub(r"\d", r"F(\g<0>)", solvers.as_python(formula)), {"F": solvers.gf4()}))
    as_arrays = re.sub(r"\((\d+(?:, \d+)+)\)", r"array([\1])", formula)
    return tuple(np.ravel(solvers.value(as_arrays, array=np.array)) % p)


@pytest.mark.parametrize(
    "name", sorted(set(KINDS) - {"cut-by-hand", "flow-by-hand", "chance-by-hand", "field-size"})
)
def test_the_arithmetic_in_a_solution_is_true(name):
    """In each chain of equations, the members that hold only numbers and D must be equal in the field."""
    for problem in problems(name)[:100]:
        question, checked = str(problem.question), 0
        for chain in solvers.formulas(str(problem.solution)):
            members = [each for each in chain.split(" = ") if re.fullmatch(r"([-+\d(), D^]|\\cdot)+", each)]
            assert len({evaluated(member, question) for member in members}) <= 1, (problem, chain)
            checked += len(members) > 1
        assert checked, problem


def test_a_solutions_grid_has_as_many_free_cells_as_the_answer():
    for problem in problems("chance-by-hand"):
        p, working = solvers.field_of(str(problem.question)), str(problem.solution)
        assert working.count(r"\cdot") == problem.answer * p * p
        for factor, solved_for in re.findall(r"the factor \$(.*?)\$ .*\$(.*?)\$\.", working):
            symbol, other_side = solved_for.split(" = ")
            thetas = np.transpose(solvers.vectors(p, 2))
            on_line = solvers.at(f"{symbol} - ({other_side})", thetas, p) == 0
            assert (on_line == (solvers.at(factor, thetas, p) == 0)).all()


def test_a_solution_names_every_flow():
    for problem in problems("flow-by-hand")[:60]:
        answers, is_flow = solved("flow-by-hand", problem.question)
        named = [
            re.findall("`(.*?)`", part)
            for part in problem.solution.parts
            if ".tx" in part and "$" not in part
        ]
        assert sorted(named) == sorted(filter(is_flow, answers))


def test_a_flow_may_be_given_in_several_ways():
    problem = lab.practice("flow-by-hand", 1)
    receive, transmit = (
        {"a": [0], "b": [0], "c": [1], "t": [0, 1, 2]},
        {"s": [0, 1, 2], "a": [0], "b": [0], "c": [0]},
    )
    assert problem.check(lab.Flow(problem.network, "t", receive, transmit))
    assert problem.check("A.rx0, b.rx0, c.rx1; a.tx0, b.tx0 and c.tx0. s.tx0")
    assert "There is no port 'a.0'" in problem.check("a.0").message
    assert "Property 1 fails: a uses 1 receive but 0" in problem.check(["a.rx0"]).message
    assert "network that the question" in problem.check(lab.practice("flow-by-hand", 2).answer).message


@each_kind
def test_nonsense_gets_a_verdict(name):
    problem = lab.practice(name, 0)
    assert problem.check(...).outcome == "blank"
    for nonsense in (None, "<b>", "", [], [[1], [1, 2]], {}, float("nan"), 10**5000, print):
        assert problem.check(nonsense).outcome == "wrong"


DIGESTS = {
    "solve-gf4": "25bbbf8ea633b841",
    "coding-vectors": "e8cce76a649ebaa1",
    "cut-by-hand": "e3c4248575a511d7",
    "flow-by-hand": "c31a414f9dfb0401",
    "pivot-by-hand": "44ee51207842b7ae",
    "product-by-hand": "25b1d62d2856a305",
    "singular-by-hand": "b8a95e7eff57656c",
    "line-by-hand": "7ab2e35422854d52",
    "chance-by-hand": "71c05401a488ac17",
    "field-size": "694834ebbc5cbe35",
    "lambda-by-hand": "a9f38f7b60e348c0",
    "sigma-by-hand": "2bb88554abc39049",
    "reduce-by-hand": "6d8432bb9e6ea4bf",
    "matrix-by-hand": "ffb7a8c4728a6a4b",
    "blocks-by-hand": "51d7f93eb5fda03e",
}


@pytest.mark.parametrize("name", KINDS | DIGESTS)
def test_a_seed_gives_the_same_problem_for_ever(name):
    """Only the numbers are pinned. Homework sheets and saved answers name problems by their seeds."""
    digest = hashlib.sha256()
    for problem in problems(name)[:50]:
        net = problem.network
        kept = [G.tolist() for G in net.hops] if net else astuple(problem.numbers)
        digest.update(repr((kept, plain(problem.answer))).encode())
    assert digest.hexdigest()[:16] == DIGESTS.get(name), "Add a new kind to DIGESTS. Never change an old one."


def test_a_problem_without_a_seed_is_new_and_can_be_had_again():
    fresh = [lab.practice("cut-by-hand") for _ in range(5)]
    assert len({problem.seed for problem in fresh}) > 1
    for problem in fresh:
        for again in (lab.practice("cut-by-hand", problem.seed), pickle.loads(pickle.dumps(problem))):
            assert again == problem and again.question == problem.question


@each_kind
def test_a_notebook_shows_the_question_and_how_to_check_but_no_solution(name):
    problem = lab.practice(name, 5)
    html = problem._repr_html_()
    assert problem.question.html() in html and shown(problem.solution.html())[:40] not in shown(html)
    again, check = unescape(re.search("(?s)<pre>(.*)</pre>", html)[1]).splitlines()
    exec(again, names := {"lab": lab})
    assert names["problem"] == problem and eval(check, names).outcome == "blank"
    if name != "flow-by-hand":
        pattern = check.partition("in the form ")[2].replace("?", "0") or "0"
        assert np.shape(eval(pattern)) == np.shape(problem.answer)


@pytest.mark.parametrize("name", ["pivot", "relay-bound", "", None, ["cut-by-hand"]])
def test_an_unknown_name_lists_the_known_ones(name):
    with pytest.raises(lab.InputError) as error:
        lab.practice(name)
    assert all(known in str(error.value) for known in KINDS)


@pytest.mark.parametrize("seed", [-1, 1.5, "Ada", True])
def test_a_bad_seed_is_refused(seed):
    with pytest.raises(lab.InputError, match="The seed must be a whole number"):
        lab.practice("cut-by-hand", seed)


def test_the_lessons_show_the_call_after_each_solution():
    found = []
    for path in NOTEBOOKS:
        cells = nbformat.read(path, 4).cells
        for exercise, call in zip(cells, cells[2:], strict=False):
            for name in re.findall(r'lab\.practice\("(.*?)"\)', call.source):
                assert f'lab.check("{name}"' in exercise.source and "jupyter" in call.metadata.tags
                found.append(name)
    assert found == list(KINDS)


def test_the_sites_python_can_start_without_galois():
    script = "import sys, ldrn_lab.course.site.worker; print('galois' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


@needs_tex
def test_the_three_lines_for_homework_give_a_sheet_and_its_key(tmp_path, monkeypatch):
    guide = (ROOT / "docs/teaching.md").read_text("utf-8")
    (code,) = (block for block in re.findall(r"(?s)```python\n(.*?)```", guide) if "homework" in block)
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    sheet, key = (
        compiled(tmp_path, (tmp_path / name).read_text("ascii")) for name in ("homework.tex", "key.tex")
    )
    assert "Problem 3" in sheet and "Solution" not in sheet and "seed" not in sheet
    assert key.count("Solution") == 3 and "blend" in key


@needs_tex
def test_every_kind_and_every_find_compiles_within_the_margins(tmp_path):
    homework = [problem for name in KINDS for problem in problems(name)[:12]]
    homework += [lab.examples.find(needs) for needs in ("rerouting", "both-cases", "coding", "rounds")]
    key = lab.latex(homework, document=True)
    assert key.isascii() and compiled(tmp_path, key).count("Solution") == len(homework)
