import hashlib
import os
import re
import subprocess
import sys
import sysconfig

import nbformat
import pytest
from nbgrader.api import Gradebook

import ldrn_lab as lab
from ldrn_lab.course.labs import write_labs
from ldrn_lab.files.documents import dumps

LABS = ["lab1-cuts-and-flows", "lab2-updates", "lab3-choices", "lab4-d-transform"]


@pytest.mark.parametrize("identifier", ["ada", 20261221, "Zoë O'Neil", *map(str, range(12))])
def test_every_personal_network_shows_its_point(identifier):
    rerouting, coding, rounds = (
        lab.examples.personal(identifier, point) for point in ("rerouting", "coding", "rounds")
    )
    assert lab.capacity(rerouting) == lab.capacity(coding) == lab.capacity(rounds) == 2
    assert "go back" in [move.kind for move in lab.find_flow(rerouting, "t").paths[1]]
    assert lab.rivals.forwarding(coding).rate == 1
    assert lab.rivals.exhaustive(rounds).rounds == 2


@pytest.mark.parametrize(
    ("point", "digest"),
    [("rerouting", "1a20aa65d27c"), ("coding", "f89a64e69419"), ("rounds", "a0f82e7360ae")],
)
def test_personal_networks_never_change(point, digest):
    texts = [dumps(lab.examples.personal(f"student{n}", point)) for n in range(100)]
    assert hashlib.sha256("".join(texts).encode()).hexdigest()[:12] == digest
    assert len(set(texts)) >= 95


def test_the_plain_student_labs_hold_no_answers(tmp_path):
    write_labs(tmp_path)
    for name in LABS:
        text = (tmp_path / f"plain/students/{name}.ipynb").read_text("utf-8")
        assert not re.search("SOLUTION|HIDDEN|MARK SCHEME|seed=", text)
        assert text.count("raise NotImplementedError") == 4 and "YOUR ANSWER HERE" in text


@pytest.mark.parametrize("name", LABS)
def test_nbgrader_from_generation_to_marks(tmp_path, name, monkeypatch):
    """One student hands in the model answers, one nothing, and one leaves the bug in."""

    def nbgrader(*arguments):
        subprocess.run(
            [sys.executable, "-m", "nbgrader", *arguments], cwd=tmp_path, check=True, capture_output=True
        )

    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)  # nbgrader runs alembic
    write_labs(tmp_path)
    nbgrader("generate_assignment", name)
    released = tmp_path / "release" / name / f"{name}.ipynb"
    assert not re.search("SOLUTION|HIDDEN|MARK SCHEME", released.read_text("utf-8"))
    source = nbformat.read(tmp_path / "source" / name / f"{name}.ipynb", 4).cells
    hunt = next(n for n, cell in enumerate(source) if "a bug hunt" in cell.source)
    for student in ("model", "blank", "buggy"):
        notebook = nbformat.read(released, 4)
        for cell, original in zip(notebook.cells, source, strict=True):
            if student != "blank" and original.metadata.get("nbgrader", {}).get("solution"):
                cell.source = original.source
            cell.source = cell.source.replace('"your identifier"', repr(student))
        if student == "buggy":
            notebook.cells[hunt + 1].source = re.search(r"(?s)```python\n(.*?)```", source[hunt].source)[1]
        (folder := tmp_path / "submitted" / student / name).mkdir(parents=True)
        nbformat.write(notebook, folder / released.name)
    nbgrader("autograde", name)
    with Gradebook(f"sqlite:///{tmp_path}/gradebook.db") as book:
        marks = {each.student.id: each.code_score for each in book.assignment_submissions(name)}
        lost = [
            grade.name
            for grade in book.find_submission_notebook(name, name, "buggy").grades
            if grade.auto_score == 0
        ]
        assert book.find_assignment(name).max_score == 25
    assert marks == {"model": 20, "blank": 0, "buggy": 16}
    assert lost == [source[hunt + 2].metadata.nbgrader.grade_id]
