"""A course's memory of its students, so that a later roster changes nobody's identifier or sheet."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ...examples.per_student import plain_identifier
from ...files.documents import json_document
from ...files.loading import naming, read_text, write
from ...support.errors import InputError, short_list, short_repr
from .roster import Export, Line, Roster, Student, key

KEY = "key.html"
RECORD = ".ldrn-roster.json"
FORMAT = "ldrn-roster/1"
_HEADING = re.compile(r"<h1>(?:Key: )?<bdi>([^<]*)</bdi> \(<bdi>([^<]*)</bdi>\)</h1>")  # of a sheet or a key
_AS_NUMBER = re.compile(r"""\d+[.,]0+|\d{1,3}(,\d{3})+|'\d+|="\d+\"""")  # such as 1001.0, 1,001 and ="1001"


def loosely(identifier: str) -> str:
    """An identifier without its leading zeros, which Python and spreadsheets drop."""
    return plain_identifier(identifier).lstrip("0")


@dataclass
class Enrolled:
    identifier: str
    name: str
    aliases: list[str] = field(default_factory=list)  # as `Line.aliases` gives them
    name_on_sheet: str | None = None  # None until the student has a sheet

    def goes_by(self, identifier: str) -> bool:
        names = [self.identifier, *(alias.partition(":")[2] for alias in self.aliases)]
        return loosely(identifier) in map(loosely, names)


@dataclass
class Enrolment:
    column: str | None = None  # the rosters' heading for the identifiers
    students: list[Enrolled] = field(default_factory=list)
    # Canvas's gradebook is under "canvas". Moodle has a worksheet for each lab, under the lab's name.
    exports: dict[str, Export] = field(default_factory=dict)
    grade_columns: dict[str, str] = field(default_factory=dict)  # by lab, if the lecturer chose one

    @staticmethod
    def load(folder: Path) -> Enrolment:
        """In a course with no record, the students are those who have sheets."""
        path = folder / RECORD
        if not path.is_file():
            pages = [*folder.glob(KEY), *sorted(folder.glob("sheets/*.html"))]
            headings = [
                each for page in pages for each in _HEADING.findall(page.read_text("utf-8", "replace"))
            ]
            names = {html.unescape(identifier): html.unescape(name) for name, identifier in headings}
            return Enrolment(None, [Enrolled(each, name, [], name) for each, name in names.items()])
        with naming(path):
            record = json_document(read_text(path))
            try:
                if isinstance(record, dict) and record["format"] == FORMAT:
                    students = [Enrolled(**each) for each in record["students"]]
                    exports = {name: Export(*each) for name, each in record.get("exports", {}).items()}
                    return Enrolment(record["column"], students, exports, record.get("grade_columns", {}))
            except (KeyError, TypeError, AttributeError):
                pass
            raise InputError(
                f"This must be in the format {FORMAT}. Delete it, and it is made from the sheets."
            )

    def save(self, folder: Path) -> None:
        text = json.dumps({"format": FORMAT, **asdict(self)}, indent=1)
        write(folder / RECORD, text.encode(), overwrite=True)

    def give_sheets(self) -> list[Student]:
        """Everyone, under the name that their sheet has."""
        for student in self.students:
            if student.name_on_sheet is None:
                student.name_on_sheet = student.name
        return [Student(student.identifier, student.name_on_sheet or "") for student in self.students]

    def find(self, identifier: str) -> Enrolled | None:
        """The student with that identifier, or else the only one who has it in some other column."""
        plain = plain_identifier(identifier)
        found = [each for each in self.students if plain_identifier(each.identifier) == plain]
        found = found or [each for each in self.students if each.goes_by(identifier)]
        return found[0] if len(found) == 1 else None

    def with_alias(self, aliases: Iterable[str]) -> Enrolled | None:
        return next((each for alias in aliases for each in self.students if alias in each.aliases), None)

    def export_for(self, lab: str) -> Export | None:
        return self.exports.get(lab) or self.exports.get("canvas")

    def folder_for(self, alias: str, submitted: Path, lab: str) -> str:
        """Where an upload is filed. With no roster, it is under the platform's number, and stays there."""
        number = alias.partition(":")[2]
        student = self.with_alias([alias])
        if not student or not re.fullmatch(r"\w[\w@.+' -]{0,100}", student.identifier):
            return number
        is_filed_by_number = (submitted / number / lab).is_dir() and self.find(number) is student
        return number if is_filed_by_number else student.identifier

    def is_own(self, typed: str, student: str) -> bool:
        """Did this student type one of their own identifiers?"""
        own = self.find(student)
        return loosely(typed) == loosely(student) or bool(own and own.goes_by(typed))

    def is_anothers(self, typed: str, student: str, others: Iterable[str]) -> bool:
        """Did they type that of someone else who is enrolled, or who is among `others`?"""
        is_known = loosely(typed) in map(loosely, others) or any(
            each.goes_by(typed) for each in self.students
        )
        return is_known and not self.is_own(typed, student)

    def add(
        self, roster: Roster, lab: str = "", *, is_chosen: bool = False, renames: bool = False
    ) -> list[str]:
        """Enrol a roster's newcomers, and say what the lecturer should know. Nobody is ever dropped.

        `is_chosen` says that the user named the column of identifiers, and `renames` that of names.
        """
        with naming(roster.path):
            column = roster.column if is_chosen else self._column_in(roster)
            report = [f"Read {len(roster.lines)} student(s), with identifiers from {column!r}."]
            enrolled_before = len(self.students)
            lines: dict[str, Line] = {}  # each student's, by identifier
            for line in roster.lines:
                student = self._known(line, column)
                if not student:
                    student = Enrolled(_new_identifier(line, column, report), line.name)
                    self.students.append(student)
                first = lines.setdefault(student.identifier, line).number
                if first != line.number:
                    repeated = short_repr(line.identifiers.get(column, student.identifier))
                    raise InputError(
                        f"No {column} may repeat, but lines {first} and {line.number} have {repeated}."
                    )
                student.aliases = list(dict.fromkeys([*student.aliases, *_unshared(line, roster)]))
                student.name = line.name or student.name
                if renames:
                    student.name_on_sheet = None
        if roster.platform == "canvas" or (roster.platform and lab):
            rows = {identifier: line.cells for identifier, line in lines.items()}
            export = Export(roster.platform, roster.header, roster.points_possible, rows)
            self.exports["canvas" if roster.platform == "canvas" else lab] = export
        newcomers = [each.identifier for each in self.students[enrolled_before:]]
        if odd := short_list(map(short_repr, filter(_AS_NUMBER.fullmatch, newcomers))):
            report.append(
                f"A spreadsheet seems to have changed these identifiers, which no student will type: {odd}. "
                "A course never changes an identifier, so mend the roster, and start a new folder."
            )
        self.column = self.column or column
        if key(column) != key(self.column):
            report.append(
                f"Students who are in the course already keep their identifiers, from {self.column!r}."
            )
        absent = [each.identifier for each in self.students if each.identifier not in lines]
        if absent:
            report.append(f"These are not in this roster, and stay in the course: {short_list(absent)}.")
        if not any(line.name for line in roster.lines):
            report.append("No names were found. Give the heading of their column with --name-column.")
        return report

    def _column_in(self, roster: Roster) -> str:
        """The roster's column with the course's identifiers."""
        if not self.students:
            return roster.column
        for heading in roster.header:
            if key(heading) == key(self.column or "?"):
                return heading
        known = {loosely(each.identifier) for each in self.students}
        matches = [
            h for line in roster.lines for h, text in line.identifiers.items() if loosely(text) in known
        ]
        if matches:
            return max(roster.header, key=matches.count)
        if not any(self.with_alias(line.aliases()) for line in roster.lines):
            raise InputError(
                f"Nobody in this roster is in the course, whose identifiers are like "
                f"{short_repr(self.students[0].identifier)}. If all are new, name their column with "
                f"--id-column."
            )
        return roster.column

    def _known(self, line: Line, column: str) -> Enrolled | None:
        identifier = plain_identifier(line.identifiers.get(column, ""))
        if same := [each for each in self.students if plain_identifier(each.identifier) == identifier]:
            return same[0]
        # A student with no aliases is known only from a sheet, which does not say its column.
        texts = {loosely(text) for text in line.identifiers.values()}
        by_sheet = (each for each in self.students if not each.aliases and loosely(each.identifier) in texts)
        return self.with_alias(line.aliases()) or next(by_sheet, None)


def _unshared(line: Line, roster: Roster) -> list[str]:
    """The line's aliases, but for any that another line has too, such as an office's address."""
    others = [each.identifiers for each in roster.lines if each is not line]
    own = {h: text for h, text in line.identifiers.items() if all(each.get(h) != text for each in others)}
    return line._replace(identifiers=own).aliases()


def _new_identifier(line: Line, column: str, report: list[str]) -> str:
    """A student who has none in the course's column yet gets one from another column, and keeps it."""
    identifier = line.identifiers.get(column, "")
    if not identifier and line.identifiers:
        other, identifier = next(iter(line.identifiers.items()))
        report.append(
            f"Line {line.number} ({line.name}) has no {column}, so that student's identifier is "
            f"{short_repr(identifier)}, from {other!r}."
        )
    if not identifier or re.fullmatch(r"\d[.,]\d+E\+\d+", identifier):  # a spreadsheet's rounding
        raise InputError(
            f"Line {line.number} must have a student's whole {column}, not {short_repr(identifier)}."
        )
    return identifier
