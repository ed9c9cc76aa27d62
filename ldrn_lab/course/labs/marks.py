"""What `mark` knows of one student's lab, and the rules by which that becomes their marks.

- Whatever a person enters, in Formgrader or in the table, belongs to one `Attempt`. Only the current
  attempt counts, and the others keep what they were given.
- Every `Line` that we write in the table has a version, so an edit is known by what it was made in.
- A mark from the table counts only while the mark that it replaced stays the same. Otherwise the two
  clash, and the lecturer is asked.

Nothing here reads a file or calls nbgrader.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, cast

MARKS = ("automatic", "proof", "total")
UNSEEN = "unseen"  # in place of a digest, for work that was replaced before we saw it
Mark = float | None  # None is a mark that has not been given
Row = dict[str, float | str]  # a line's filled cells by their headings: numbers under MARKS, and else text


class Scores(NamedTuple):
    """The sums in nbgrader's gradebook."""

    automatic: Mark = None
    proof: Mark = None
    penalty: float = 0


class CellMarks(NamedTuple):
    """What a person entered in Formgrader for one cell of the notebook."""

    score: Mark = None
    extra_credit: Mark = None
    comment: str | None = None


class Typed(NamedTuple):
    """A mark that a person typed in the table."""

    value: float
    in_place_of: Mark
    is_doubtful: bool = False  # it is out of range, and has not been confirmed

    def counts_over(self, mark: Mark) -> bool:
        return not self.is_doubtful and self.in_place_of == mark


class Line(NamedTuple):
    """One version of a student's line of the table, and what it was worked out from."""

    attempt: int
    scores: Scores
    cells: Row
    questions: dict[str, float]  # the typed marks that it asks about, by column

    def at(self, column: str) -> tuple[object, ...]:
        """All that an edit to this cell takes for granted."""
        return self.attempt, self.cells.get(column), self.questions.get(column)


class Receipt(NamedTuple):
    """The latest upload that came from Canvas or Moodle."""

    number: int  # Canvas numbers its uploads as they arrive; for Moodle this is 0
    date: str  # of the files in the zip
    digest: str


@dataclass
class Attempt:
    """One submission, with everything that was entered for it by hand."""

    digest: str | None = None  # "" if nothing was handed in, and None until we have seen what was
    nbgrader_id: str | None = None  # of the submission in the gradebook that stands for it
    formgrader: dict[str, CellMarks] = field(default_factory=dict)  # by "notebook/cell"
    table: dict[str, Typed] = field(default_factory=dict)  # by column
    comment: str = ""  # from the table

    def entries(self) -> list[str]:
        """Each mark and comment, in words."""
        found = [f"{column} {as_text(typed.value)} in the table" for column, typed in self.table.items()]
        for place, cell in self.formgrader.items():
            kinds = zip(("", "extra credit ", ""), cell, strict=True)
            parts = [f"{kind}{_quoted(part)}" for kind, part in kinds if part is not None]
            found.append(f"{place.partition('/')[2]} {' and '.join(parts)}")
        return [*found, f"comment {self.comment!r}"] if self.comment else found


@dataclass
class Student:
    attempts: list[Attempt] = field(default_factory=lambda: [Attempt()])
    current: int = 0  # the place of the attempt that counts
    lines: list[Line] = field(default_factory=list)  # a line's version is its place here
    own_cells: Row = field(default_factory=dict)  # in the lecturer's own columns, which outlast an attempt
    receipt: Receipt | None = None
    uploader: str = ""  # the name in Moodle's zip
    is_late: bool = False
    tests_run: str = ""  # the hash of those that nbgrader last ran on the current attempt
    ran_as_another: bool = False  # that is, with another student's identifier
    reasons: list[str] = field(default_factory=list)  # what has happened since the last line

    @property
    def attempt(self) -> Attempt:
        return self.attempts[self.current]

    @property
    def total(self) -> Mark:
        return _mark(self.lines[-1].cells, "total") if self.lines else None

    @property
    def has_entries(self) -> bool:
        entries = [*self.own_cells.values(), *(each.entries() for each in self.attempts)]
        return self.total is not None or any(entries)

    def hand_in(self, digest: str) -> None:
        """Make this work the one that counts. Work that has counted before gets its marks back."""
        if self.attempt.digest is None:
            self.attempt.digest = digest
        if digest != self.attempt.digest:
            known = [each.digest for each in self.attempts]
            if digest not in known:
                self.attempts.append(Attempt(digest))
            self.current, self.tests_run = [*known, digest].index(digest), ""
            is_back = digest and digest in known
            self.reasons.append("earlier work is back" if is_back else "the submission has changed")

    def read_formgrader(self, nbgrader_id: str, cells: Mapping[str, CellMarks]) -> None:
        """Note what has been entered there, for the attempt that Formgrader was showing."""
        attempt = next((each for each in self.attempts if each.nbgrader_id == nbgrader_id), None)
        if not attempt:  # nbgrader has begun afresh, so an empty cell does not mean that a mark was removed
            if self.attempt.digest == "" and filled(cells):
                self.attempts.append(Attempt())
                self.current = len(self.attempts) - 1
            attempt, cells = self.attempt, filled(cells)
            attempt.nbgrader_id = None if attempt.formgrader else nbgrader_id
        merged = filled({**attempt.formgrader, **cells})
        if merged != attempt.formgrader:
            attempt.formgrader = merged
            self.reasons.append("marks were entered in Formgrader")

    def read_row(self, row: Row, version: int, most: Mapping[str, float]) -> list[str]:
        """Take the edits from a row of the table. Describe the cells that have since had a newer value."""
        since = self.lines[version:] or [Line(self.current, Scores(), {}, {})]
        written, latest = since[0], since[-1].cells
        row = _with_status_as_comment(row, written.cells)
        outdated = []
        for column in {**latest, **row}:
            value = row.get(column)
            if column == "status" or value == latest.get(column):
                continue
            if all(line.at(column) == written.at(column) for line in since):
                self._edit(column, row, written, most)
            elif value is not None or column in written.cells:
                outdated.append(
                    f"{column} {_quoted(value)}, where the latest has {_quoted(latest.get(column))}"
                )
        return outdated

    def _edit(self, column: str, row: Row, line: Line, most: Mapping[str, float]) -> None:
        attempt = self.attempts[line.attempt]
        if column == "comment":
            attempt.comment = str(row.get(column, ""))
        elif column not in MARKS:
            self.own_cells[column] = row.get(column, "")
        elif (value := _mark(row, column)) is None:
            if attempt.table.pop(column, None):
                self.reasons.append(f"{column} was emptied in the table")
        else:
            is_doubtful = not 0 <= value <= most[column] and line.questions.get(column) != value
            attempt.table[column] = Typed(value, _worked_out(column, line.scores, row), is_doubtful)
            self.reasons.append(f"{column} {as_text(value)} was typed in the table")

    def settle(self, scores: Scores, most: Mapping[str, float]) -> tuple[Line, list[str]]:
        """A line with the marks that count now, and notes on whatever was entered by hand."""
        line, notes = Line(self.current, scores, {}, {}), []
        for column in MARKS:
            mark = _worked_out(column, scores, line.cells)
            typed = self.attempt.table.get(column)
            if not typed or typed.value == mark:
                self.attempt.table.pop(column, None)
            elif not typed.counts_over(mark):
                notes.append(_question(column, typed, mark, most[column]))
                line.questions[column], mark = typed.value, None
            else:
                ours = "" if mark is None else f" in place of {as_text(mark)}"
                notes.append(f"{column} entered by hand{ours}, which the feedback does not show")
                mark = typed.value
            if mark is not None:
                line.cells[column] = mark
        if scores.penalty:
            notes.append(f"less a late penalty of {as_text(scores.penalty)}")
        for attempt in self.attempts:
            if attempt is not self.attempt and attempt.entries():
                notes.append(f"set aside, since it was given for other work: {', '.join(attempt.entries())}")
        return line, notes


def filled(cells: Mapping[str, CellMarks]) -> dict[str, CellMarks]:
    return {place: each for place, each in cells.items() if each != CellMarks()}


def as_text(cell: float | str | None) -> str:
    return f"{cell:g}" if isinstance(cell, float | int) else cell or ""


def _quoted(cell: float | str | None) -> str:
    return repr(cell) if isinstance(cell, str) else as_text(cell) or "none"


def _mark(row: Row, column: str) -> Mark:
    return cast(Mark, row.get(column))


def _worked_out(column: str, scores: Scores, row: Row) -> Mark:
    """The mark, if nobody had typed one. The total comes from the row's two parts."""
    if column != "total":
        return scores.automatic if column == "automatic" else scores.proof
    automatic, proof = _mark(row, "automatic"), _mark(row, "proof")
    return None if automatic is None or proof is None else round(automatic + proof - scores.penalty, 2)


def _question(column: str, typed: Typed, mark: Mark, most: float) -> str:
    start = f"the table had {as_text(typed.value)} for {column}"
    if typed.is_doubtful:
        return (
            f"{start}, which is not from 0 to {as_text(most)}: type the right mark, or the same to confirm it"
        )
    other = "its parts now give" if column == "total" else "Formgrader has"
    return f"clash: {start}, but {other} {_quoted(mark)}: type the right mark"


def _with_status_as_comment(row: Row, written: Row) -> Row:
    """The status is ours to renew, so any words that the lecturer put in it move beside it."""
    words = str(row.get("status", "")).removeprefix(str(written.get("status", ""))).strip(" ;")
    if words and "status" in written:
        return row | {"comment": f"{row.get('comment', '')} {words}".strip()}
    return row
