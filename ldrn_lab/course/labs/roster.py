"""A class list, as a registry or a learning platform exports it."""

from __future__ import annotations

import re
from itertools import product
from pathlib import Path
from typing import NamedTuple

from ...examples.per_student import plain_identifier
from ...files.loading import naming, read_text
from ...files.tables import csv_cells, csv_rows
from ...support.errors import InputError, known, shown

# Headings, in small letters and without spaces. Of the identifiers, the earlier is preferred.
_IDENTIFIERS = (  # noqa: SIM905
    "studentid studentnumber studentno sisuserid idnumber orgdefinedid matriculationnumber matrikelnummer "
    "registrationnumber candidatenumber rollnumber rollno id identifier userid username sisloginid loginid "
    "login netid email emailaddress"
).split()
_FULL = ("name", "fullname", "studentname", "student")
_GIVEN = ("firstname", "firstnames", "givenname", "givennames", "forename", "forenames", "first")
_FAMILY = ("lastname", "surname", "familyname", "last")
_NOT_STUDENTS = {"Points Possible", "Student, Test", "Test Student"}  # rows that Canvas adds


class Student(NamedTuple):
    identifier: str
    name: str


class Roster(NamedTuple):
    students: list[Student]
    column: str  # the heading of the identifiers


def read_roster(path: Path, column: str | None = None, encoding: str | None = None) -> Roster:
    """The identifiers come from `column`, or else from the likeliest one that is filled in for everyone."""
    with naming(path):
        header, rows = _table(read_text(path, encoding).split("\n"), column)
        keys = list(map(_key, header))

        def cell(row: list[str], headings: tuple[str, ...]) -> str:
            return next((row[keys.index(each)] for each in headings if each in keys), "")

        rows = {n: row for n, row in rows.items() if cell(row, _FULL) not in _NOT_STUDENTS}
        if not rows:
            raise InputError("There are no students below the header.")
        if column:
            places = [header.index(known(column, header, "--id-column", "column"))]
        else:
            places = [keys.index(key) for key in _IDENTIFIERS if key in keys]
        place = next((n for n in places if all(row[n] for row in rows.values())), places[0])
        students, lines = [], dict[str, int]()
        for n, row in rows.items():
            identifier = row[place].removeprefix("#" * (keys[place] in ("orgdefinedid", "username")))
            if not identifier or re.fullmatch(r"\d[.,]\d+E\+\d+", identifier):  # a spreadsheet's rounding
                raise InputError(
                    f"Line {n} must have a student's whole {header[place]}, not {shown(identifier)}."
                )
            if (first := lines.setdefault(plain_identifier(identifier), n)) != n:
                raise InputError(
                    f"No {header[place]} may repeat, but lines {first} and {n} have {shown(identifier)}."
                )
            parts = f"{cell(row, _GIVEN)} {cell(row, _FAMILY)}".strip()
            students.append(Student(identifier, cell(row, _FULL) or parts))
        return Roster(students, header[place])


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


def _table(lines: list[str], column: str | None) -> tuple[list[str], dict[int, list[str]]]:
    """The header, which may stand under a title, and the rows by their lines' numbers."""
    tries = [(n, each, csv_cells(lines[n], each)) for n, each in product(range(len(lines[:20])), ",;\t|")]
    wanted = {*_IDENTIFIERS, _key(column or "id")}
    headers = [found for found in tries if wanted & {*map(_key, found[2])}]
    if not headers:
        raise InputError(
            "A roster needs a header with a column of identifiers, such as ID, Username or Email, but it "
            f"starts {shown(lines[0])}. If yours has another heading, name it with --id-column."
        )
    start, delimiter, header = min(headers, key=lambda found: (found[0], -len(found[2])))
    rows = {n: row for n, row in csv_rows(lines, start + 1, delimiter) if any(row) and row != header}
    for n, row in rows.items():
        if any(row[len(header) :]):
            raise InputError(
                f"Line {n} has more cells than the header's {len(header)}: {shown(lines[n - 1])}. "
                f"Put quotes round a name that holds {delimiter!r}."
            )
    return header, {n: row + [""] * len(header) for n, row in rows.items()}
