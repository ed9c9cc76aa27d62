"""Untidy notebooks get back the lab's shape.

The tests' cells are then run, to see that no answer was lost.
"""

import json
import random
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from nbgrader.nbgraderformat import MetadataValidator

from ldrn_lab.course.folders import NOTEBOOKS
from ldrn_lab.course.labs.repair import about, is_copy_of, repaired
from ldrn_lab.course.labs.submissions import find_submission

from .classes import Course, delete, duplicate, place, split, strip
from .test_labs import LABS

pytestmark = pytest.mark.xdist_group("repair")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("course"), LABS[1])


def mended(course, *changes):
    released = nbformat.read(course.released, 4)
    submitted = nbformat.from_dict(json.loads(course.notebook("ada")))
    for change in changes:
        change(submitted.cells)
    assert is_copy_of(submitted, released)
    notebook, notes = repaired(submitted, released)
    MetadataValidator().validate_nb(notebook)
    names = [[about(cell)["grade_id"] for cell in each.cells if about(cell)] for each in (notebook, released)]
    assert names[0] == names[1] and repaired(notebook, released)[0] == notebook
    assert set(repaired(notebook, released)[1]) <= {"the proof's cell is empty"}
    return notebook, notes


def spare_blank(cells):
    duplicate("new-inverse")(cells)
    cells[place(cells, "new-inverse") + 1].source = (
        'def new_inverse(H_inverse, alpha, v):\n    """The inverse of H + αv."""\n'
        "    # YOUR CODE HERE\n    raise NotImplementedError()"
    )


def merge(cells):
    n = place(cells, "new-inverse")
    answer = cells.pop(n)
    cells[n].source = f"{answer.source}\n{cells[n].source}"


def rename(cells):
    for cell in cells:
        if cell.cell_type == "code":
            cell.source = re.sub(r"\b(new_inverse|H2)\b", r"my_\1", cell.source)


def scratch_test(cells):
    cells.insert(place(cells, "new-inverse-test"), new_code_cell("if False: lab.grade('new-inverse', 0)"))


def answers_only(cells):
    cells[:] = [
        new_code_cell(c.source) for c in cells if c.cell_type == "code" and "lab.grade" not in c.source
    ]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([duplicate("new-inverse"), duplicate("bystander-test"), duplicate("text-2")], "kept one of 2"),
        ([spare_blank], "kept one of 2"),
        ([split("hop-determinants", "        H = H +")], "joined a split"),
        ([split("hop-determinants", "    return"), strip], "joined a split"),
        ([split("own-update", "H1, H2, H3 = new")], "kept one of 2"),
        ([delete("new-inverse-test"), delete("text-2"), delete("text-10")], "put back"),
        ([merge], "put back"),
        ([answers_only], "put back"),
        ([strip], "metadata"),
        ([rename], "use other names"),
        ([rename, strip], "use other names"),
        ([scratch_test], ""),
    ],
)
def test_every_test_passes_after_the_repair(course, changes, words):
    notebook, notes = mended(course, *changes)
    assert words in " ".join(notes)
    names = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)


def test_a_tidy_notebook_needs_nothing(course):
    assert mended(course)[1] == []
    handed_out = nbformat.read(course.folder / "plain/students" / course.released.name, 4)
    assert repaired(handed_out, nbformat.read(course.released, 4))[1] == ["the proof's cell is empty"]


def test_any_mixture_keeps_every_line_of_the_answers(course):
    rng = random.Random(0)
    roles = [about(cell)["grade_id"] for cell in course.source.cells if about(cell)]
    answers = [cell.source for cell in course.source.cells if about(cell).get("solution")]
    locked = [about(cell)["grade_id"] for cell in course.source.cells if about(cell).get("locked")]
    for _ in range(40):
        changes = [*map(duplicate, rng.sample(roles, 3)), *map(delete, rng.sample(locked, 4))]
        notebook, _ = mended(course, *changes, *rng.choice([[], [strip]]))
        assert all(any(answer in cell.source for cell in notebook.cells) for answer in answers)


@pytest.mark.parametrize("where", ["below", "as code", "in the question", "in its place"])
def test_a_proof_beside_its_cell_is_not_taken_for_none(course, where):
    def change(cells):
        cells[-1].source = "YOUR ANSWER HERE"
        if where == "in the question":
            cells[-2].source += "\nMy proof."
        elif where == "in its place":
            cells[-1] = new_code_cell("# My proof.")
        else:
            cells.append(new_markdown_cell("My proof.") if where == "below" else new_code_cell("# My proof."))

    cells = mended(course, change)[0].cells
    assert "My proof." in cells[place(cells, "argument")].source


def test_no_lab_is_taken_for_another():
    labs = [nbformat.read(NOTEBOOKS / "labs" / f"{name}.ipynb", 4) for name in LABS]
    assert all(is_copy_of(a, b) == (a is b) for a in labs for b in labs)


def test_the_notebook_is_found_whatever_it_is_called(course, tmp_path):
    def found(files):
        folder = tmp_path / str(len(list(tmp_path.iterdir())))
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        return find_submission(folder, LABS[1], {course.released.name: nbformat.read(course.released, 4)})

    proper, work = f"{LABS[1]}/{course.released.name}", course.notebook("ada")
    other = (NOTEBOOKS / "labs" / f"{LABS[0]}.ipynb").read_bytes()
    for files in (
        {proper: work.encode("utf-16")},
        {proper + ".txt": work.encode("utf-8-sig")},
        {"Lab 2/final.ipynb": work.encode(), f"{LABS[0]}/{LABS[0]}.ipynb": other},
        {proper: course.released.read_bytes(), f"{LABS[1]}/lab2-updates (1).ipynb": work.encode()},
    ):
        assert (found(files).typed, found(files).problem) == ("ada", "")
    first = course.notebook("first", new_inverse="raise NotImplementedError()  # to do").encode()
    again = found({proper: first, f"{LABS[1]}/again.ipynb": work.encode()})
    assert again.typed == "ada" and f"used again.ipynb, and not {course.released.name}" in again.notes
    assert found({proper: work.encode(), f"{LABS[1]}/mark-this.ipynb": first}).typed == "first"
    scratch = course.notebook("ada", change=lambda cells: cells.append(new_code_cell("IDENTIFIER = 'bo'")))
    assert found({proper: scratch.encode()}).typed == "ada"
    assert found({f"{LABS[0]}/{LABS[0]}.ipynb": other}) is None
    assert "is not this lab" in found({proper: other}).problem
    assert "is damaged" in found({proper: work[:900].encode()}).problem
    assert "only lab.pdf" in found({f"{LABS[1]}/lab.pdf": b"%PDF"}).problem
