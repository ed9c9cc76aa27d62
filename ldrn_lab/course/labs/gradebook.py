"""Reading and writing one lab's part of nbgrader's gradebook, which is what Formgrader shows."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from .marks import CellMarks, Scores
from .schemes import is_marked


class Book:
    """An open `nbgrader.api.Gradebook`, seen as plain data."""

    def __init__(self, gradebook: Any, lab: str) -> None:
        self._book = gradebook
        self._lab = lab
        self._assignment = gradebook.update_or_create_assignment(lab)

    def ids(self) -> dict[str, str]:
        """For each student, the id of their submission. A new id shows that nbgrader has begun afresh."""
        return {each.student_id: each.id for each in self._assignment.submissions}

    def _submission(self, student: str) -> Any:
        return self._book.find_submission(self._lab, student)

    def cell_names(self) -> set[str]:
        return {cell.name for notebook in self._assignment.notebooks for cell in notebook.source_cells}

    def _records(self, student: str, kind: str) -> dict[str, Any]:
        """nbgrader's "grades" or "comments", by "notebook/cell"."""
        notebooks = self._submission(student).notebooks
        return {
            f"{notebook.name}/{each.name}": each for notebook in notebooks for each in getattr(notebook, kind)
        }

    def by_hand(self, student: str) -> dict[str, CellMarks]:
        grades = self._records(student, "grades").items()
        cells = {place: CellMarks(each.manual_score, each.extra_credit) for place, each in grades}
        for place, comment in self._records(student, "comments").items():
            cells[place] = cells.get(place, CellMarks())._replace(comment=comment.manual_comment or None)
        return cells

    def remove(self, student: str) -> object:
        """Remove the submission, if there is one, and return any extension of its deadline."""
        if student not in self.ids():
            return None
        extension = self._submission(student).extension
        self._book.remove_submission(self._lab, student)
        return extension

    def add(self, student: str, extension: object, cells: Mapping[str, CellMarks]) -> str:
        """Begin a submission that has these entries and no others, and return its id."""
        self._book.update_or_create_student(student)
        with self._book.db.no_autoflush:  # or SQLAlchemy warns of nbgrader's half-made records
            submission = self._book.add_submission(self._lab, student, extension=extension)
        for place, grade in self._records(student, "grades").items():
            grade.manual_score, grade.extra_credit, _ = cells.get(place, CellMarks())
        for place, comment in self._records(student, "comments").items():
            comment.manual_comment = cells.get(place, CellMarks()).comment
        self._book.db.commit()
        return str(submission.id)

    def proofs(self, student: str) -> list[Any]:
        """The grades that a person must give."""
        grades = self._records(student, "grades").values()
        return [each for each in grades if each.cell.type != "GradeCell" or each.cell.cell_type != "code"]

    def scores(self, student: str) -> Scores:
        proofs = self.proofs(student)
        tests = [each for each in self._records(student, "grades").values() if each not in proofs]
        return Scores(_sum(tests), _sum(proofs), self._submission(student).late_submission_penalty or 0)

    def set_proof(self, student: str, mark: float) -> None:
        """So that the feedback shows a mark from the table. That needs a lab with just one proof."""
        if len(proofs := self.proofs(student)) == 1:
            proofs[0].manual_score, proofs[0].extra_credit = mark, None
            self._book.db.commit()

    def tidy(self, student: str, name: str) -> None:
        """Give Formgrader the student's name, and have it ask only for the marks that are missing."""
        person = self._submission(student).student
        if person.last_name in (None, student) and not person.first_name:
            name = re.sub("[<>]", "", name)  # Formgrader would take these for HTML
            given, _, family = name.rpartition(" ") if "," not in name else name.partition(", ")[::-1]
            person.first_name, person.last_name = given, family or student
        for grade in self._records(student, "grades").values():
            grade.needs_manual_grade = not is_marked(grade)
        self._book.db.commit()


def _sum(grades: list[Any]) -> float | None:
    return round(float(sum(grade.score for grade in grades)), 2) if all(map(is_marked, grades)) else None
