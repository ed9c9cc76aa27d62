"""Reading and writing marks/LAB.csv, which the lecturer may edit in any spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

from ...files.loading import naming, read_text, write
from ...support.errors import InputError, short_repr
from .enrolment import loosely
from .marks import MARKS, Row, Student, as_text
from .roster import table

COLUMNS = ["id", "name", *MARKS, "status"]
VERSION = "row version"


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    """A spreadsheet would run a cell that starts like a formula, so such a cell gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [re.sub(r"^(?=\s*[=+@-](?![\d.]*$))", "'", cell) for cell in row] for row in rows
    )
    return text.getvalue()


def read_table(
    path: Path, students: Mapping[str, Student], others: Iterable[str] = ()
) -> tuple[list[str], dict[str, tuple[Row, int]]]:
    """The headings, and each row with its version. That is -1, the latest, for a row that a person added."""
    if not path.exists():
        return COLUMNS, {}
    rows = {}
    with naming(path):
        header, lines = table(read_text(path).split("\n"), "id")
        has_versions = any(len(each.lines) > 1 for each in students.values())
        if missing := [each for each in COLUMNS + [VERSION] * has_versions if each not in header]:
            raise InputError(
                f"The header must have {', '.join(map(repr, missing))}, but it has {', '.join(header)}. "
                "If you deleted a column, add it again, empty. If this is an older copy, move it away."
            )
        for n, line in lines.items():
            cells = {
                h: re.sub(r"^'(?=[=+@-])", "", cell) for h, cell in zip(header, line, strict=False) if cell
            }
            student, version = _whose(cells.pop("id", ""), {*students, *others}), cells.pop(VERSION, "")
            if student in rows:
                raise InputError(f"No id may repeat, but line {n} has {short_repr(student)} again.")
            place = f"Line {n}, for {short_repr(student)}"
            row: Row = {
                h: _number(cell, f"{place}: {h}") if h in MARKS else cell for h, cell in cells.items()
            }
            rows[student] = row, int(_number(version or "-1", f"{place}: {VERSION}"))
    return header, rows


def write_table(path: Path, header: Sequence[str], students: Mapping[str, Student]) -> None:
    """Each student's latest line, under our headings and then any others."""
    rows = [
        {"id": name, **each.lines[-1].cells, VERSION: len(each.lines) - 1} for name, each in students.items()
    ]
    headings = dict.fromkeys([*COLUMNS, *header, *(heading for row in rows for heading in row)])
    header = sorted(headings, key=VERSION.__eq__)
    text = csv_text([header, *([as_text(row.get(heading)) for heading in header] for row in rows)])
    # Excel reads UTF-8 only after a byte-order mark.
    write(path, text.encode("ascii" if text.isascii() else "utf-8-sig", "replace"), overwrite=True)


def _whose(identifier: str, students: Collection[str]) -> str:
    """A spreadsheet may have dropped the leading zeros."""
    alike = [student for student in students if loosely(student) == loosely(identifier)]
    return alike[0] if identifier not in students and len(alike) == 1 else identifier


def _number(text: str, place: str) -> float:
    if not re.fullmatch(r"[-−]?\d{0,9}[.,]?\d{1,20}", text):
        raise InputError(f"{place} must be empty, or a number, not {short_repr(text)}.")
    return round(float(text.replace(",", ".").replace("−", "-")), 2)
