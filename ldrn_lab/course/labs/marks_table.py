"""marks/LAB.csv. A cell that differs from what we last worked out was entered by hand, and is kept."""

from __future__ import annotations

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ...files.loading import naming, read_text, write
from ...graphs.edges import clean
from ...support.errors import InputError, short_repr
from .enrolment import loosely
from .roster import table

COLUMNS = ["id", "name", "automatic", "proof", "total", "status"]
MARKS = ("automatic", "proof", "total")
FORMAT = "ldrn-marks/1"

Row = dict[str, str]


def as_text(mark: float | None) -> str:
    return "" if mark is None else f"{round(mark, 2):g}"


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """A spreadsheet would run a cell that starts like a formula, and Excel reads UTF-8 only after a mark."""
    text = io.StringIO()
    for row in rows:
        csv.writer(text).writerow(
            f"'{cell}" if re.match(r"\s*[=+@-](?![\d.]*$)", cell) else cell for cell in row
        )
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig", "replace")


class MarksTable:
    """The table, and beside it our memory of each student: what we worked out, and from which submission."""

    def __init__(self, folder: Path, lab: str) -> None:
        self.path = folder / "marks" / f"{lab}.csv"
        self._memory_path = self.path.with_name(f".{lab}.json")
        self.memory: dict[str, Row] = {}
        # Our own cells in the table as it stands. They differ from the memory only while a new table is due.
        self._in_table: dict[str, Row] = {}
        # If the memory cannot be read, everything is marked again.
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            stored = json.loads(self._memory_path.read_bytes())
            self.memory = {name: dict(row) for name, row in dict(stored["students"]).items()}
            self._in_table = {name: dict(row) for name, row in dict(stored["in table"]).items()}

    def by_hand(self, students: Sequence[str], most_for_proof: float) -> dict[str, Row]:
        """What the lecturer has entered, by student. That includes any rows and columns of their own."""
        if not self.path.exists():
            return {}
        entered: dict[str, Row] = {}
        with naming(self.path):
            header, lines = table(read_text(self.path).split("\n"), "id")
            if not {*COLUMNS} <= {*header}:
                raise InputError(
                    f"The header must have {', '.join(COLUMNS)}, but it has {', '.join(header)}."
                )
            for n, cells in lines.items():
                row = {h: re.sub(r"^'(?=[=+@-])", "", cell) for h, cell in zip(header, cells, strict=False)}
                student = _whose(row.pop("id"), students)
                if student in entered:
                    raise InputError(f"No id may repeat, but line {n} has {short_repr(student)} again.")
                for column in MARKS:
                    most = most_for_proof if column == "proof" else math.inf
                    row[column] = _mark(row[column], f"Line {n}, for {short_repr(student)}: {column}", most)
                ours = {h: clean(cell) for h, cell in self.memory.get(student, {}).items()}
                earlier = self._in_table.get(student, {})
                self._in_table[student] = {
                    h: row[h] for h in COLUMNS[1:] if row[h] in ("", ours.get(h), earlier.get(h))
                }
                own = {h: cell for h, cell in row.items() if h not in self._in_table[student]}
                status = own.pop("status", "")
                if status and ours:  # the status is ours to renew, so the lecturer's words move beside it
                    own["comment"] = f"{own.get('comment', '')} {status}".strip()
                entered[student] = own
        return entered

    def save(self, rows: Sequence[Row]) -> None:
        """The memory goes first, so that it knows our cells whichever table an interruption leaves."""
        header = list(dict.fromkeys([*COLUMNS, *(heading for row in rows for heading in row)]))
        lines = [[row.get(h, "") for h in header] for row in rows]
        self.save_memory()
        write(self.path, csv_bytes([header, *lines]), overwrite=True)
        self._in_table = {}
        self.save_memory()

    def save_memory(self) -> None:
        self.path.parent.mkdir(exist_ok=True)
        text = json.dumps({"format": FORMAT, "students": self.memory, "in table": self._in_table}, indent=1)
        write(self._memory_path, text.encode(), overwrite=True)


def _whose(identifier: str, students: Sequence[str]) -> str:
    """A spreadsheet may have dropped the leading zeros."""
    alike = [student for student in students if loosely(student) == loosely(identifier)]
    return alike[0] if identifier not in students and len(alike) == 1 else identifier


def _mark(text: str, place: str, most: float) -> str:
    """In the form in which we write marks, so that 4,50 and 4.5 compare equal."""
    if text and not (re.fullmatch(r"-?\d*[.,]?\d+", text) and float(text.replace(",", ".")) <= most):
        limit = f" of at most {most:g}" if most < math.inf else ""
        raise InputError(f"{place} must be empty, or a number{limit}, not {short_repr(text)}.")
    return as_text(float(text.replace(",", ".")) if text else None)
