"""A class list, as a registry or a learning platform exports it."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ...examples.per_student import plain_identifier
from ...files.loading import naming, read_text
from ...files.tables import csv_cells, csv_rows
from ...support.errors import InputError, require_choice, short_repr

# Headings, in small letters and without spaces. Of the identifiers, the earlier is preferred.
_IDENTIFIERS = (  # noqa: SIM905
    "studentid studentnumber studentno sisuserid idnumber idnummer orgdefinedid matriculationnumber "
    "matrikelnummer "
    "registrationnumber candidatenumber rollnumber rollno id identifier userid username sisloginid loginid "
    "login netid email emailaddress emailadresse"
).split()
_FULL = ("name", "fullname", "studentname", "student", "vollständigername")
_GIVEN = ("firstname", "firstnames", "givenname", "givennames", "forename", "forenames", "first", "vorname")
_FAMILY = ("lastname", "surname", "familyname", "last", "nachname")
_NOT_STUDENTS = {"Points Possible", "Student, Test", "Test Student"}  # rows that Canvas adds
_PARTICIPANT = re.compile(r"(?:Participant|Teilnehmer)\D*(\d+)")  # in Moodle's grading worksheet


class Student(NamedTuple):
    identifier: str
    name: str


class Line(NamedTuple):
    """A student's line of a roster."""

    number: int
    cells: list[str]
    name: str
    identifiers: dict[str, str]  # those that are filled in, by their headings, and the likeliest first

    def aliases(self) -> list[str]:
        """Each identifier with its kind, such as "sisuserid:s7001".

        Two lines that share one are one student.
        """
        found = [f"{key(heading)}:{plain_identifier(text)}" for heading, text in self.identifiers.items()]
        return found + [f"participant:{number}" for number in _PARTICIPANT.findall(self.cells[0])]


class Roster(NamedTuple):
    path: Path
    header: list[str]
    lines: list[Line]
    column: str  # the heading of the identifiers: the one asked for, or the likeliest that most lines have
    points_possible: list[str]  # Canvas's row of them, if there is one

    @property
    def platform(self) -> str | None:
        """Whose export it is, if it is one that can take marks back."""
        if all(_PARTICIPANT.fullmatch(line.cells[0]) for line in self.lines):
            return "moodle"
        keys = [key(heading) for heading in self.header]
        return (
            "canvas" if keys[:2] == ["student", "id"] or keys[:3] == ["lastname", "firstname", "id"] else None
        )


class Export(NamedTuple):
    """What a course keeps of Canvas's gradebook or Moodle's worksheet, in order to send marks back."""

    platform: str
    header: list[str]
    points_possible: list[str]
    rows: dict[str, list[str]]  # by the students' identifiers


class _Header(NamedTuple):
    line: int  # counted from 0
    delimiter: str
    headings: list[str]


def read_roster(
    path: Path, column: str | None = None, encoding: str | None = None, name_column: str | None = None
) -> Roster:
    """`column` and `name_column` are the headings of the identifiers and the names, if the user gave them."""
    with naming(path):
        header, rows = table(read_text(path, encoding).split("\n"), column)
        keys = [key(heading) for heading in header]
        places = [keys.index(each) for each in _IDENTIFIERS if each in keys]
        if column:
            places.insert(0, header.index(require_choice(column, header, "--id-column", "column")))
        elif any(_PARTICIPANT.fullmatch(row[0]) for row in rows.values()):
            places.sort(key=lambda place: place == 0)  # that number changes with each assignment
        name_place = (
            header.index(require_choice(name_column, header, "--name-column", "column"))
            if name_column
            else None
        )
        lines = []
        for n, row in rows.items():
            name = _name(row, keys)
            is_posting_row = "section" in keys and not any(row[: keys.index("section") + 1])  # Canvas's
            if not (is_posting_row or name in _NOT_STUDENTS):
                found = {header[p]: _identifier(row[p], keys[p]) for p in places if row[p]}
                lines.append(
                    Line(n, row[: len(header)], name if name_place is None else row[name_place], found)
                )
        if not lines:
            raise InputError("There are no students below the header.")
        usual = [p for p in places if 2 * sum(header[p] in line.identifiers for line in lines) > len(lines)]
        points = next((row for row in rows.values() if row[0] == "Points Possible"), [])
        return Roster(path, header, lines, column or header[(usual or places)[0]], points)


def _identifier(cell: str, kind: str) -> str:
    return cell.removeprefix("#") if kind in ("orgdefinedid", "username") else cell  # Brightspace adds it


def _name(row: list[str], keys: list[str]) -> str:
    parts = f"{_cell(row, keys, _GIVEN)} {_cell(row, keys, _FAMILY)}".strip()
    # In a German table, "Name" beside "Vorname" is the family name.
    if "vorname" in keys and "name" in keys:
        return f"{parts} {_cell(row, keys, ('name',))}".strip()
    return _cell(row, keys, _FULL) or parts


def _cell(row: list[str], keys: list[str], wanted: tuple[str, ...]) -> str:
    """The row's cell under the first of the wanted headings that the table has, or "" if it has none."""
    return next((row[keys.index(each)] for each in wanted if each in keys), "")


def key(heading: str) -> str:
    """A heading in small letters, without spaces or punctuation."""
    return re.sub(r"[\W_]", "", heading.lower())


def _find_header(lines: list[str], column: str | None) -> _Header:
    """The first line that names a column of identifiers, split by the delimiter that gives most cells."""
    wanted = {*_IDENTIFIERS, key(column or "id")}
    found = []
    for n, line in enumerate(lines[:20]):
        for delimiter in ",;\t|":
            headings = csv_cells(line, delimiter)
            if any(key(heading) in wanted for heading in headings):
                found.append(_Header(n, delimiter, headings))
    if not found:
        raise InputError(
            "A roster needs a header with a column of identifiers, such as ID, Username or Email, but it "
            f"starts {short_repr(lines[0])}. If yours has another heading, name it with --id-column."
        )
    return min(found, key=lambda header: (header.line, -len(header.headings)))


def table(lines: list[str], column: str | None) -> tuple[list[str], dict[int, list[str]]]:
    """The header, which may stand under a title, and the rows by their lines' numbers."""
    start, delimiter, header = _find_header(lines, column)
    rows = {n: row for n, row in csv_rows(lines, start + 1, delimiter) if any(row) and row != header}
    for n, row in rows.items():
        if any(row[len(header) :]):
            raise InputError(
                f"Line {n} has more cells than the header's {len(header)}: {short_repr(lines[n - 1])}. "
                f"Put quotes round a name that holds {delimiter!r}."
            )
    return header, {n: row + [""] * len(header) for n, row in rows.items()}
