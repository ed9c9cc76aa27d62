"""A course folder under real nbgrader, and its students' notebooks."""

import copy
import errno
import json
import os
import subprocess
import sys
import sysconfig
from itertools import count
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook

from ldrn_lab import InputError
from ldrn_lab.course.labs import write_labs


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

    def notebook(self, identifier, solved=True, change=None, **answers):
        """The model answers, with something added to the cells named in `answers`."""
        notebook = nbformat.read(self.released, 4)
        for cell, original in zip(notebook.cells, self.source.cells, strict=True):
            about = original.metadata.get("nbgrader", {})
            if about.get("solution"):
                cell.source = original.source if solved else ""
                cell.source += "\n" + answers.get(about["grade_id"].replace("-", "_"), "")
        notebook.cells[1].source = f"IDENTIFIER = {identifier!r}"
        if change:
            change(notebook.cells)
        return json.dumps(notebook)

    def submit(self, student, identifier=None, file=None, **details):
        (folder := self.folder / "submitted" / student / self.name).mkdir(parents=True, exist_ok=True)
        (folder / (file or self.released.name)).write_text(self.notebook(identifier or student, **details))

    def marks(self, *flags):
        self.nbgrader("autograde", *flags)
        with Gradebook(f"sqlite:///{self.folder}/gradebook.db") as book:
            return {each.student.id: each.code_score for each in book.assignment_submissions(self.name)}

    def feedback(self, student):
        if not (self.folder / "feedback" / student).exists():
            self.nbgrader("generate_feedback", "--student", student)
        return (self.folder / "feedback" / student / self.name / f"{self.name}.html").read_text("utf-8")


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def place(cells, name):
    return next(
        n for n, cell in enumerate(cells) if cell.metadata.get("nbgrader", {}).get("grade_id") == name
    )


def duplicate(name):
    def change(cells):
        cells.insert(place(cells, name) + 1, copy.deepcopy(cells[place(cells, name)]))
        cells[place(cells, name) + 1].id = "the-copy"

    return change


def split(name, before):
    def change(cells):
        duplicate(name)(cells)
        first, second = cells[place(cells, name) :][:2]
        at = first.source.index(before)
        first.source, second.source = first.source[:at].rstrip("\n"), first.source[at:]

    return change


def delete(name):
    return lambda cells: cells.pop(place(cells, name))


def strip(cells):
    for n, cell in enumerate(cells):
        cell.update(metadata=nbformat.NotebookNode(), id=str(n))


class Killed(BaseException):
    pass


def cut_off(monkeypatch, n, how, work):
    """Do the work, but fail its nth write. Say whether it got that far."""
    calls = count()

    def fsync(_):
        if next(calls) == n:
            if how == "killed":  # and so nothing is cleaned up
                patch.setattr(Path, "unlink", lambda *_, **__: None)
                raise Killed
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        try:
            work()
        except (Killed, InputError):
            return True
    return next(calls) > n
