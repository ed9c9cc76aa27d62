"""The tables of marks that Canvas and Moodle import.

The layouts follow Canvas's gradebook_importer.rb and Moodle's feedback/offline/importgradeslib.php.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from ...support.errors import require_choice
from ..folders import renew
from .enrolment import Enrolment
from .marks_table import csv_text
from .roster import Export, key

# Moodle's headings, in English and in German.
_GRADE = ("grade", "bewertung")
_MAXIMUM = ("maximumgrade", "bestwertung")
_MODIFIED = ("lastmodifiedgrade", "zuletztgeändertbewertung")
_MOODLE_ADVICE = (
    "Moodle takes it if the assignment has Offline grading worksheet switched on. To correct marks that it "
    "has already, tick the box that allows updating records that have been modified more recently."
)


def grade_column(export: Export, lab: str, chosen: str | None) -> str:
    """The heading under which the platform expects this lab's marks."""
    # Canvas writes "Title (id)". For a heading that it does not know, it offers to make a new assignment.
    titles = {heading: re.sub(r"\(\d+\)$", "", heading) for heading in export.header}
    if chosen:
        found = [heading for heading, title in titles.items() if key(title) == key(chosen)]
        return found[0] if len(found) == 1 else require_choice(chosen, titles, "--grade-column", "column")
    if export.platform == "moodle":
        return _heading(export, _GRADE, "Grade")
    short = lab.partition("-")[0]  # such as "lab2", which also stands for "Lab 2: The two updates"
    exact = [heading for heading, title in titles.items() if key(title) in (key(lab), key(short))]
    start = re.sub(r"\d+$", r" ?0?\g<0>(?!\\d)", re.escape(short))
    similar = [h for h, title in titles.items() if h != title and re.match(start, title, re.IGNORECASE)]
    return exact[0] if exact else similar[0] if len(similar) == 1 else lab


def _heading(export: Export, keys: tuple[str, ...], otherwise: str) -> str:
    return next((heading for heading in export.header if key(heading) in keys), otherwise)


def write_for_platform(
    folder: Path, lab: str, enrolment: Enrolment, totals: Mapping[str, str], out_of: float
) -> list[str]:
    """Write the file to import, and say what the lecturer should know. `totals` go by the table's ids."""
    earlier = [f"marks/**/{lab}-{platform}.csv" for platform in ("canvas", "moodle")]
    if not (export := enrolment.export_for(lab)):
        advice = "For a file to import, give Canvas's gradebook or Moodle's worksheet once, with --roster."
        return [*renew(folder, {}, earlier), advice]
    ids: dict[str, list[str]] = {identifier: [] for identifier in export.rows}
    report = []
    for name in totals:
        if (student := enrolment.find(name)) and student.identifier in ids:
            ids[student.identifier].append(name)
        else:
            report.append(f"{name} is not in the roster, so their mark cannot be imported.")
    ready = {}
    for identifier, names in ids.items():
        if len(names) > 1:
            report.append(f"{' and '.join(names)} are one student, who is left out until you remove one.")
        elif names and totals[names[0]]:
            ready[identifier] = totals[names[0]]
    column = enrolment.grade_columns.get(lab) or grade_column(export, lab, None)
    rows, notes = _table(export, column, ready, out_of)
    name = f"marks/{lab}-{export.platform}.csv"
    report += renew(folder, {name: csv_text(rows).encode()}, earlier)  # Canvas refuses a byte-order mark
    return [*report, f"{folder / name} has {len(ready)} total(s) for {export.platform.title()}.", *notes]


def _table(
    export: Export, column: str, totals: Mapping[str, str], out_of: float
) -> tuple[list[list[str]], list[str]]:
    """The rows and any notes. The platform changes only the students and the columns that it is given."""
    header = export.header
    students = {name: dict(zip(header, row, strict=True)) for name, row in export.rows.items()}
    if export.platform == "canvas":
        kept = header[: header.index(_heading(export, ("section",), _heading(export, ("id",), ""))) + 1]
        theirs = dict(zip(header, export.points_possible, strict=False)).get(column)
        rows = [[*kept, column], ["    Points Possible", *[""] * (len(kept) - 1), theirs or f"{out_of:g}"]]
        notes = []
    else:
        theirs = next(iter(students.values())).get(_heading(export, _MAXIMUM, ""))
        rows = [[header[0], column, _heading(export, _MODIFIED, "Last modified (grade)")]]
        notes = [_MOODLE_ADVICE]
    for name, cells in students.items():
        if name in totals:
            rows.append(
                [totals[name] if heading == column else cells.get(heading, "-") for heading in rows[0]]
            )
    if theirs and not re.fullmatch(rf"{out_of:g}([.,]0*)?", theirs):
        notes.append(
            f"The lab is out of {out_of:g}, but {column!r} is out of {theirs}. Marks are not scaled."
        )
    if column not in header:
        notes.append(f"The roster has no column {column!r}, so it is new. --grade-column names another.")
    return rows, notes
