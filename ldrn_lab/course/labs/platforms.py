"""Canvas and Moodle: their zips of all submissions, and the tables of marks that they import.

The layouts are those of Canvas's content_zipper.rb and gradebook_importer.rb, and of Moodle's
mod/assign/classes/downloader.php and feedback/offline/importgradeslib.php.
"""

from __future__ import annotations

import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from nbformat import NotebookNode

from ...files.loading import naming, write
from ...support import limits
from ...support.errors import InputError, require_choice, require_int, short_list, short_repr
from .enrolment import Enrolment
from .repair import is_copy_of
from .roster import Roster, key
from .submissions import Files, is_litter, notebooks_in

# Either may lie in a folder, if the archive was unpacked and packed again.
_CANVAS = re.compile(
    r"(?:[^/]*/)?[^/]*?_(?P<late>LATE_|late_)?(?P<id>\d+)_(?P<upload>\d+_|(?=text|link))(?P<file>[^/]+)"
)
_MOODLE = re.compile(r"(?:[^/]*/)?(?P<name>[^/]*)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_?/|_)(?P<file>.+)")
_MOODLE_GRADE = ("grade", "bewertung")


@dataclass
class Upload:
    """What one student handed in."""

    name: str = ""
    is_late: bool = False
    files: Files = field(default_factory=dict)


def read_archive(path: Path, released: Mapping[str, NotebookNode]) -> tuple[dict[str, Upload], list[str]]:
    """The uploads, under aliases such as "id:501", and the names of any other files. Nothing is written."""
    uploads: dict[str, Upload] = {}
    others = []
    with naming(path):
        for name, data in _unzipped(path).items():
            if match := _MOODLE.fullmatch(name):
                upload = uploads.setdefault(f"participant:{match['id']}", Upload(match["name"]))
                upload.files[match["file"]] = data
            elif match := _CANVAS.fullmatch(name):
                upload = uploads.setdefault(f"id:{match['id']}", Upload(is_late=bool(match["late"])))
                is_second = match["file"] in upload.files
                upload.files[match["upload"] + match["file"] if is_second else match["file"]] = data
            else:
                others.append(name)
        if not uploads:
            raise InputError(
                "This must be the zip from Canvas's or Moodle's \"download all submissions\", but its files "
                f"have other names: {short_list(map(short_repr, others)) or 'it is empty'}."
            )
        for upload in uploads.values():
            for name in upload.files:
                _require_inside(name)
        notebooks = (each for upload in uploads.values() for each in notebooks_in(upload.files).values())
        if not any(is_copy_of(each, model) for each in notebooks for model in released.values()):
            raise InputError(f"None of its notebooks is {short_list(released)}. Is it another lab's archive?")
    return uploads, others


def _unzipped(path: Path) -> Files:
    """zipfile stops reading an entry at the size that it declares, so the declared sizes can be trusted."""
    try:
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
            require_int(len(entries), "The number of files", limit=limits.ARCHIVE_FILES)
            require_int(
                sum(each.file_size for each in entries),
                "The unpacked size in bytes",
                limit=limits.ARCHIVE_BYTES,
            )
            for each in entries:
                _require_inside(each.filename)
                if stat.S_ISLNK(each.external_attr >> 16):
                    raise InputError(
                        f"An archive must hold no links, but {short_repr(each.filename)} is one."
                    )
            wanted = [each for each in entries if not each.is_dir() and not is_litter(each.filename)]
            return {each.filename.replace("\\", "/"): archive.read(each) for each in wanted}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:  # the last is for a password
        raise InputError(f"This must be a whole zip file, but it cannot be read: {error}.") from None


def _require_inside(name: str) -> None:
    if re.match(r"[/\\]|[A-Za-z]:", name) or ".." in re.split(r"[/\\]", name):
        raise InputError(f"Every path must stay inside the archive, but {short_repr(name)} leads outside.")


def folder_for(alias: str, enrolment: Enrolment, submitted: Path, lab: str) -> str:
    """The student's identifier. With no roster, it is the platform's number, and then it stays that."""
    number = alias.partition(":")[2]
    student = enrolment.with_alias([alias])
    if not student or not re.fullmatch(r"\w[\w@.+' -]{0,100}", student.identifier):
        return number
    is_filed_by_number = (submitted / number / lab).is_dir() and enrolment.find(number) is student
    return number if is_filed_by_number else student.identifier


def hand_in(files: Files, course: Path, student: str, lab: str) -> str:
    """Put an upload in submitted/. An earlier, different one is moved aside, and the result says where to."""
    folder = course / "submitted" / student / lab
    if all(
        (folder / name).is_file() and (folder / name).read_bytes() == data for name, data in files.items()
    ):
        return ""
    fresh = folder.with_name(f".{lab}")  # so that an interruption leaves no half of a submission
    shutil.rmtree(fresh, ignore_errors=True)
    for name, data in files.items():
        (fresh / name).parent.mkdir(parents=True, exist_ok=True)
        write(fresh / name, data)
    note = ""
    if folder.exists():
        aside = next(p for n in count(1) if not (p := course / "replaced" / student / f"{lab}-{n}").exists())
        aside.parent.mkdir(parents=True, exist_ok=True)
        folder.rename(aside)
        note = f"{student} has a new submission. The earlier one is now in {aside}."
    fresh.rename(folder)
    return note


def grade_column(roster: Roster, lab: str, chosen: str | None) -> str:
    """The heading under which the platform expects this lab's marks."""
    if chosen:
        return require_choice(chosen, roster.header, "--grade-column", "column")
    if roster.platform == "moodle":
        return next((heading for heading in roster.header if key(heading) in _MOODLE_GRADE), "Grade")
    # Canvas writes "Title (id)". For a heading that it does not know, it offers to make a new assignment.
    titles = {key(re.sub(r"\(\d+\)$", "", heading)): heading for heading in roster.header}
    return titles.get(key(lab)) or titles.get(key(lab.partition("-")[0])) or lab


def table_to_import(
    roster: Roster, column: str, totals: Mapping[int, str], out_of: float
) -> tuple[list[list[str]], list[str]]:
    """The rows for the platform, and warnings. `totals` go by the roster's lines.

    A student with no total is left out, so that the platform changes nothing of theirs.
    """
    header = roster.header
    if roster.platform == "canvas":
        keys = [key(heading) for heading in header]
        kept = header[: keys.index("section" if "section" in keys else "id") + 1]
        theirs = dict(zip(header, roster.points_possible, strict=False)).get(column)
        rows = [[*kept, column], ["    Points Possible", *[""] * (len(kept) - 1), theirs or f"{out_of:g}"]]
    else:
        kept = header
        first = dict(zip(map(key, header), roster.lines[0].cells, strict=True))
        theirs = first.get("maximumgrade") or first.get("bestwertung")
        rows = [list(dict.fromkeys([*kept, column]))]
    for line in roster.lines:
        if totals.get(line.number):
            cells = dict(zip(kept, line.cells, strict=False)) | {column: totals[line.number]}
            rows.append([cells[heading] for heading in rows[0]])
    warnings = []
    if theirs and not re.fullmatch(rf"{out_of:g}([.,]0*)?", theirs):
        warnings.append(
            f"The lab is out of {out_of:g}, but {column!r} is out of {theirs}. The marks are not scaled."
        )
    if column not in header:
        warnings.append(
            f"The roster has no column for this lab, so {column!r} is new. --grade-column names another."
        )
    return rows, warnings
