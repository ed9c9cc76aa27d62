"""marks/.LAB.json, which keeps each `Student` from one run of `mark` to the next."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ...files.documents import json_document
from ...files.loading import naming, read_text, write
from ...graphs.edges import clean
from ...support.errors import InputError
from .marks import MARKS, Attempt, CellMarks, Line, Receipt, Scores, Student, Typed
from .marks_table import read_table

FORMAT = "ldrn-marks/2"


def load_record(path: Path, table: Path) -> dict[str, Student]:
    if not path.is_file():
        return {}
    with naming(path):
        try:
            stored: Any = json_document(read_text(path))
            read = {FORMAT: _student, "ldrn-marks/1": _from_version_1}[stored["format"]]
            students = {name: read(each) for name, each in stored["students"].items()}
        except (ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                f"This must be in the format {FORMAT}. Put it back from a backup. Or delete it, and only the "
                "marks that are in the table and in Formgrader are kept."
            ) from None
    if stored["format"] != FORMAT:  # a total that was typed stood only in the table, and is no change
        for name, (row, _) in read_table(table, students)[1].items():
            if "total" in row and "total entered by hand" in stored["students"].get(name, {}).get(
                "status", ""
            ):
                student = students[name]
                student.attempt.table["total"] = Typed(float(row["total"]), student.total)
                student.lines[0].cells["total"] = row["total"]
    return students


def save_record(path: Path, students: dict[str, Student]) -> None:
    path.parent.mkdir(exist_ok=True)
    stored = {"format": FORMAT, "students": {name: asdict(each) for name, each in students.items()}}
    write(path, json.dumps(stored).encode(), overwrite=True)


def _student(stored: dict[str, Any]) -> Student:
    """JSON has made a list of every tuple, and a dict of every dataclass."""
    student = Student(**stored)
    student.attempts = [Attempt(**each) for each in stored["attempts"]]
    for attempt in student.attempts:
        attempt.formgrader = {place: CellMarks(*each) for place, each in attempt.formgrader.items()}
        attempt.table = {column: Typed(*each) for column, each in attempt.table.items()}
    student.lines = [Line(n, Scores(*scores), *rest) for n, scores, *rest in stored["lines"]]
    student.receipt = stored["receipt"] and Receipt(*stored["receipt"])
    return student


def _from_version_1(old: dict[str, str]) -> Student:
    """That version kept one line, without the lecturer's entries. So those are read from the table again."""
    marks = {column: float(old[column]) for column in MARKS if old.get(column)}
    words = {column: clean(old[column]) for column in ("name", "status") if old.get(column)}
    # Where its table and Formgrader clashed, the table's mark replaced none, so the lecturer is asked.
    proof = None if "clash" in old else marks.get("proof")
    penalty = round(marks["automatic"] + marks["proof"] - marks["total"], 2) if len(marks) == 3 else 0
    line = Line(0, Scores(marks.get("automatic"), proof, penalty), {**marks, **words}, {})
    attempts = [Attempt(old.get("proof marked on"))]
    return Student(attempts, lines=[line], uploader=old.get("uploader", ""), is_late=bool(old.get("late")))
