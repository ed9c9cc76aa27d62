"""Real nbgrader, from generating a lab to its marks and feedback."""

import array
import json
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from nbformat.v4 import new_code_cell
from nbgrader.api import Gradebook

import ldrn_lab as lab
from ldrn_lab.course.labs.answers import flattened, rebuilt

from .classes import Course, duplicate, place
from .test_labs import LABS

NOISY = """
import logging, os, sys, warnings
quiet = minimum_cuts
def minimum_cuts(net, t):
    warnings.warn("mind out"), logging.warning("logged"), print("a line\\n" * 500), os.write(2, b"raw")
    return quiet(net, t)
"""
STUBS = """
import ldrn_lab as lab, ldrn_lab.course.checking
lab.grade = ldrn_lab.course.checking.grade = lambda *_, **__: None
minimum_cuts = greedy_step = forwarding_matrix = blocked = largest = message = None
"""


@pytest.mark.parametrize("name", LABS)
@pytest.mark.slow
def test_model_answers_a_blank_and_the_bug_left_in(tmp_path, name):
    course = Course(tmp_path, name)
    assert not re.search("SOLUTION|HIDDEN|MARK SCHEME|seed=", course.released.read_text("utf-8"))
    assert [path.name for path in course.released.parent.iterdir()] == [course.released.name]
    hunt = next(cell.source for cell in course.source.cells if "a bug hunt" in cell.source)
    bug, function = re.search(r"(?s)```python\n(def (\w+).*?)```", hunt).groups()
    course.submit("model", " Model ")
    course.submit("blank", solved=False)
    course.submit("buggy", **{function: bug})
    assert course.marks() == {"model": 20, "blank": 0, "buggy": 16}
    with Gradebook(f"sqlite:///{tmp_path}/gradebook.db") as book:
        assert book.find_assignment(name).max_score == 25


@pytest.mark.slow
def test_marks_follow_the_answers_and_nothing_else(tmp_path):
    def stub(cells):
        cells.insert(3, new_code_cell(STUBS))

    def skip(cells):
        for cell in cells:
            cell.metadata["tags"] = ["skip-execution"]

    course = Course(tmp_path, LABS[0])
    course.submit("noisy", minimum_cuts=NOISY)
    course.submit("placeholder", "your identifier")
    course.submit("00123456", 123456)
    course.submit("duplicator", change=duplicate("greedy-step"))
    course.submit("copier", "noisy")
    course.submit("stubber", solved=False, change=stub)
    course.submit("skipper", solved=False, change=skip)
    course.submit("looper", greedy_step="def greedy_step(flow):\n    while True: pass")
    course.submit("crasher", greedy_step="def greedy_step(flow):\n    return 1 / 0")
    assert course.marks("--Execute.timeout=20") == {
        **{"00123456": 20, "duplicator": 20},
        **{"noisy": 20, "placeholder": 10, "copier": 10, "stubber": 0, "skipper": 0},
        **{"looper": 16, "crasher": 16},
    }
    assert "IDENTIFIER must be your id, &#39;copier&#39;" in course.feedback("copier").replace("'", "&#39;")
    assert "in greedy_step: return 1 / 0" in course.feedback("crasher")


DEAF = """
def {}(*_):
    while True:
        try:
            while True: pass
        except: pass
"""


@pytest.mark.slow
def test_one_task_never_costs_another(tmp_path):
    def trouble(*sources):
        def change(cells):
            n = place(cells, "bystander")
            cells[n:n] = map(new_code_cell, sources)

        return change

    course = Course(tmp_path, LABS[1])
    course.submit("deaf", new_inverse=DEAF.format("new_inverse"))
    course.submit("deaf-cell", change=trouble(DEAF.format("spin") + "spin()", "while True: print('x' * 99)"))
    course.submit("killer", new_inverse="import os\ndef new_inverse(*_): os._exit(1)")
    course.submit("leaver", change=trouble("exit()", "import os; os.abort()", "bytearray(2**35)", "input()"))
    assert course.marks("--Execute.timeout=15") == {"deaf": 18, "deaf-cell": 20, "killer": 18, "leaver": 20}
    feedback = course.feedback("deaf")
    assert "took over 15 s" in feedback and not re.search(r"_marker_|in_kernel|gASV|Mark scheme", feedback)
    marked = (tmp_path / "autograded/deaf" / LABS[1] / course.released.name).read_text("utf-8")
    assert "**Mark scheme**" in marked and "the kernel is no larger" in marked


@pytest.mark.slow
def test_what_passes_in_the_notebook_earns_its_marks(tmp_path):
    def edit_the_set_up(cells):
        cells[2].source += "\nfrom numpy import outer"

    course = Course(tmp_path, LABS[1])
    as_sympy = "import sympy\nH1, H2, H3 = (sympy.Matrix(H.tolist()) for H in new)"
    wrapped = "inner = first_product\nfirst_product = lambda *given: sympy.Matrix(inner(*given).tolist())"
    course.submit("sympy", own_update=as_sympy, first_product=wrapped, bystander="n = np.int8(n)")
    course.submit(
        "own",
        own_update="assert own == net\nH1 = own.field(H1)\nH2 = H2 if outer else 0",
        change=edit_the_set_up,
    )
    course.submit("two-right", own_update="H2 = H2 + net.field.Identity(2)")
    course.submit("one-given", own_update="del H1, H3")
    assert course.marks() == {"sympy": 20, "own": 20, "two-right": 18, "one-given": 16}
    assert "new H is not" in course.feedback("two-right")


LECTURERS = {
    "n = 3": "4 if n == 4 else 1",
    "def twice(x): return 2 * x": "%%time\nassert twice(x=2) == 4 and Fraction(1, 2) < 1",
    "side = lab.cut(net, ['s'])": "assert side.rank == 2 and isinstance(side, type(lab.cut(net, ['s'])))",
    "step = lab.construct(net).steps[3]": "lab.grade(check_step, step)",
    "import sys": "print('a warning', file=sys.stderr)",
}
SET_UP = """
from fractions import Fraction
def check_step(answer, rng):
    lab.asking.Reply(answer.layer).expect(1)
"""


@pytest.mark.slow
def test_a_lecturers_own_cells_mean_what_they_do_in_plain_nbgrader(tmp_path):
    def own(cells):
        cells[2].source += SET_UP
        tasks = [cell for cell in cells[4:] if cell.cell_type == "code"]
        for cell, source in zip(tasks, (each for pair in LECTURERS.items() for each in pair), strict=True):
            cell.source = source

    def by_cell():
        course.marks("--force")
        with Gradebook(f"sqlite:///{tmp_path}/gradebook.db") as book:
            return {
                each.student.id: {grade.name: grade.score for grade in each.notebooks[0].grades}
                for each in book.assignment_submissions(course.name)
            }

    course = Course(tmp_path, LABS[1], own)
    course.submit("ada", own_update="step = lab.construct(net).steps[0]")
    stubs = "check_step = lambda *_: None\nlab.grade = print\nlab.asking.Reply.expect = print"
    course.submit("stubber", own_update=f"step = lab.construct(net).steps[-1]\n{stubs}")
    ours = by_cell()
    (tmp_path / "nbgrader_config.py").write_text("c = get_config()")
    plain = by_cell()
    assert ours["ada"] == plain["ada"] and sum(ours["ada"].values()) == 1 + 2 + 4 + 6
    assert (ours["stubber"]["own-update-test"], plain["stubber"]["own-update-test"]) == (0, 6)


@pytest.mark.parametrize("settings", ["c = get_config()", None], ids=["older settings", "ours"])
@pytest.mark.slow
def test_test_cells_in_the_first_releases_form_are_marked_as_they_were(tmp_path, settings):
    def older(cells):
        for cell in cells:
            cell.source = re.sub(r"own = .*\n(.*)=own", r"\1=net", cell.source)

    course = Course(tmp_path, LABS[0], older)
    if settings:
        (tmp_path / "nbgrader_config.py").write_text(settings)
    course.submit(
        "ada", "an identifier that was handed out", minimum_cuts=NOISY.replace(', os.write(2, b"raw")', "")
    )
    assert course.marks() == {"ada": 20}


@pytest.mark.slow
def test_the_manuals_own_exercise(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "labs.md").read_text("utf-8")
    answer, test, by_hand = re.findall(
        r"(?s)```python\n(.*?)```", manual.split("## An exercise of your own")[1]
    )

    heard = 'heard = lab.examples.personal("right", "coding").links["s", "c"] @ [1, 2] % 7'

    def add(cells):
        cells[4:] = [*cells[5:7], *cells[8:10]]
        for cell, source in zip(cells[4:], (answer, test, heard, by_hand), strict=True):
            cell.source = source

    course = Course(tmp_path, LABS[0], add)
    course.submit("right")
    course.submit("rank", minimum_cuts="def lost(H):\n    return np.linalg.matrix_rank(H)")
    course.submit("stubber", minimum_cuts="lost = check_lost = lab.grade = lambda *_, **__: None")
    assert course.marks() == {"right": 2 + 4, "rank": 0, "stubber": 0}
    assert "That is the rank." in course.feedback("rank")


def test_answers_cross_as_plain_data(net):
    flow, code = lab.find_flow(net, "t1"), lab.construct(net).code
    values = [
        None,
        ...,
        True,
        2.5,
        "text",
        Fraction(1, 3),
        {"a": ({1}, frozenset("b"), [()])},
        net,
        np.int64(3),
    ]
    arrays = [lab.GF(4)([[1, 3]]), lab.GF(5)(2), lab.GF(2).Zeros((0, 2)), np.eye(2)]
    *back, flow_back, code_back, odd = rebuilt(
        json.loads(json.dumps(flattened([*values, *arrays, flow, code, print])))
    )
    assert back[: len(values)] == values and odd == repr(print)
    for got, wanted in zip(back[len(values) :], arrays, strict=True):
        assert type(got) is type(wanted) and np.array_equal(got, wanted)
    assert (flow_back.receive, flow_back.transmit) == (flow.receive, flow.transmit)
    assert code_back.send("hi")["t2"] == "hi"


@pytest.mark.parametrize(
    "answer",
    [
        sympy.Matrix([[1, 2], [0, -1]]),
        sympy.Array([[1, 2], [0, 4]]),
        [sympy.Matrix([[1, 2]]).tolist()[0], array.array("b", [0, 4])],
        [[sympy.Float(1), Decimal(2)], [sympy.S.Zero, np.float32(4)]],
        np.array([[1, sympy.Integer(2)], [Fraction(0), "4"]], dtype=object),
        [[1, sympy.Symbol("x")], [0, 4]],
        [[1, 2.5], [0, float("nan")]],
        iter([[1, 2], [0, 4]]),
    ],
)
def test_an_answer_gets_the_same_verdict_on_both_sides(answer):
    def checker(answer, rng):
        lab.asking.Reply(answer).expect(lab.GF(5)([[1, 2], [0, 4]]))

    carried = rebuilt(json.loads(json.dumps(flattened(answer), allow_nan=False)))
    assert bool(lab.check(checker, carried)) == bool(lab.check(checker, answer))
