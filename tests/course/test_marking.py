"""Real nbgrader, from generating a lab to its marks and feedback."""

import json
import os
import re
import subprocess
import sys
import sysconfig
from fractions import Fraction
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell
from nbgrader.api import Gradebook

import ldrn_lab as lab
from ldrn_lab.course.labs import write_labs
from ldrn_lab.course.labs.answers import flattened, rebuilt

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


class Course:
    def __init__(self, folder, name, edit=None):
        self.folder, self.name = folder, name
        write_labs(folder)
        self.source = nbformat.read(path := folder / "source" / name / f"{name}.ipynb", 4)
        if edit:
            edit(self.source.cells)
            nbformat.write(self.source, path)
        self.nbgrader("generate_assignment")
        self.released = folder / "release" / name / f"{name}.ipynb"

    def nbgrader(self, *arguments):
        path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]  # nbgrader runs alembic
        command = [sys.executable, "-m", "nbgrader", *arguments, self.name]
        done = subprocess.run(command, cwd=self.folder, env=os.environ | {"PATH": path}, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()[-3000:]

    def submit(self, student, identifier=None, solved=True, change=None, **answers):
        """The model answers, with something added to the cells named in `answers`."""
        notebook = nbformat.read(self.released, 4)
        for cell, original in zip(notebook.cells, self.source.cells, strict=True):
            about = original.metadata.get("nbgrader", {})
            if about.get("solution"):
                cell.source = original.source if solved else ""
                cell.source += "\n" + answers.get(about["grade_id"].replace("-", "_"), "")
        notebook.cells[1].source = f"IDENTIFIER = {identifier or student!r}"
        if change:
            change(notebook.cells)
        (folder := self.folder / "submitted" / student / self.name).mkdir(parents=True)
        nbformat.write(notebook, folder / self.released.name)

    def marks(self, *flags):
        self.nbgrader("autograde", *flags)
        with Gradebook(f"sqlite:///{self.folder}/gradebook.db") as book:
            return {each.student.id: each.code_score for each in book.assignment_submissions(self.name)}

    def feedback(self, student):
        self.nbgrader("generate_feedback", "--student", student)
        return (self.folder / "feedback" / student / self.name / f"{self.name}.html").read_text("utf-8")


@pytest.mark.parametrize("name", LABS)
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


def test_marks_follow_the_answers_and_nothing_else(tmp_path):
    def stub(cells):
        cells.insert(3, new_code_cell(STUBS))

    def skip(cells):
        for cell in cells:
            cell.metadata["tags"] = ["skip-execution"]

    course = Course(tmp_path, LABS[0])
    course.submit("noisy", minimum_cuts=NOISY)
    course.submit("placeholder", "your identifier")
    course.submit("copier", "noisy")
    course.submit("stubber", solved=False, change=stub)
    course.submit("skipper", solved=False, change=skip)
    course.submit("looper", greedy_step="def greedy_step(flow):\n    while True: pass")
    course.submit("crasher", greedy_step="def greedy_step(flow):\n    return 1 / 0")
    assert course.marks("--Execute.timeout=45") == {
        **{"noisy": 20, "placeholder": 10, "copier": 10, "stubber": 0, "skipper": 0},
        **{"looper": 16, "crasher": 16},
    }
    assert "IDENTIFIER must be your id, &#39;copier&#39;" in course.feedback("copier").replace("'", "&#39;")
    assert "in greedy_step: return 1 / 0" in course.feedback("crasher")


@pytest.mark.parametrize("settings", ["c = get_config()", None], ids=["older settings", "ours"])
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


def test_the_manuals_own_exercise(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text("utf-8")
    answer, test, by_hand = re.findall(
        r"(?s)```python\n(.*?)```", manual.split("### An exercise of your own")[1]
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
