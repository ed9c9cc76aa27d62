"""Canvas's and Moodle's zips of all submissions, and putting each student's latest upload in submitted/.

The names follow Canvas's content_zipper.rb and Moodle's mod/assign/classes/downloader.php.
"""

from __future__ import annotations

import hashlib
import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode

from ...files.loading import naming, write
from ...support import limits
from ...support.errors import InputError, require_int, short_list, short_repr
from ..folders import REPLACED, unused
from .marks import UNSEEN, Receipt, Student
from .repair import is_copy_of
from .submissions import Files, is_junk, notebooks_in

# The student's number is the first in a name, since they chose the rest of it themselves.
# Either kind may lie in a folder, if the archive was unpacked and packed again.
_MOODLE = re.compile(
    r"(?:[^/]*/)??(?P<name>(?:(?!_\d+_)[^/])*)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_?/|_)(?P<file>.+)"
)
_CANVAS = re.compile(
    r"(?:[^/]*/)?[^/]*?_(?P<late>LATE_|late_)?(?P<id>\d+)_(?:(?P<upload>\d+)_|(?=text|link))(?P<file>[^/]+)"
)


@dataclass
class Upload:
    """What one student handed in."""

    name: str = ""
    is_late: bool = False
    number: int = 0  # as in `Receipt`
    date: str = ""
    files: Files = field(default_factory=dict)

    def is_in(self, folder: Path) -> bool:
        paths = {folder / name: data for name, data in self.files.items()}
        return all(path.is_file() and path.read_bytes() == data for path, data in paths.items())

    def write(self, folder: Path) -> None:
        for name, data in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write(folder / name, data)


def read_archive(path: Path, labs: Mapping[str, NotebookNode]) -> tuple[dict[str, Upload], list[str]]:
    """The uploads, under aliases such as "id:501", and the names of any other files. Nothing is written."""
    uploads: dict[str, Upload] = {}
    others = []
    with naming(path):
        for name, date, data in _unzipped(path):
            if match := _MOODLE.fullmatch(name):
                upload = uploads.setdefault(f"participant:{match['id']}", Upload(match["name"]))
            elif match := _CANVAS.fullmatch(name):
                upload = uploads.setdefault(f"id:{match['id']}", Upload(is_late=bool(match["late"])))
                upload.number = max(upload.number, int(match["upload"] or 0))
            else:
                others.append(name)
                continue
            file = _inside(match["file"])
            upload.files[f"{len(upload.files)}_{file}" if file in upload.files else file] = data
            upload.date = max(upload.date, date)
        if not uploads:
            raise InputError(
                "This must be the zip from Canvas's or Moodle's \"download all submissions\", but its files "
                f"have other names: {short_list(map(short_repr, others)) or 'it is empty'}."
            )
        notebooks = (each for upload in uploads.values() for each in notebooks_in(upload.files).values())
        if not any(is_copy_of(each, model) for each in notebooks for model in labs.values()):
            raise InputError(f"None of its notebooks is {short_list(labs)}. Is it another lab's archive?")
    return uploads, others


def _unzipped(path: Path) -> list[tuple[str, str, bytes]]:
    """Each file's name, date and contents. zipfile never reads more than the size that an entry declares."""
    try:
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
            size = sum(each.file_size for each in entries)
            require_int(len(entries), "The number of files", limit=limits.ARCHIVE_FILES)
            require_int(size, "The unpacked size in bytes", limit=limits.ARCHIVE_BYTES)
            files = []
            for each in entries:
                name = _inside(each.filename.replace("\\", "/"))
                if stat.S_ISLNK(each.external_attr >> 16):
                    raise InputError(f"An archive must hold no links, but {short_repr(name)} is one.")
                if not each.is_dir() and not is_junk(name):
                    date = "{}-{:02}-{:02} {:02}:{:02}:{:02}".format(*each.date_time)
                    files.append((name, date, archive.read(each)))
            return files
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:  # the last is for a password
        raise InputError(f"This must be a whole zip file, but it cannot be read: {error}.") from None


def _inside(name: str) -> str:
    if re.match(r"/|[A-Za-z]:", name) or ".." in name.split("/"):
        raise InputError(f"Every path must stay inside the archive, but {short_repr(name)} leads outside.")
    return name


def take_in(upload: Upload, student: Student, folder: Path) -> list[str]:
    """Put an upload in its `folder`, unless later work is there. Say what went under replaced/ instead."""
    submitted, name, lab = folder.parents[1], folder.parent.name, folder.name
    aside = submitted.with_name(REPLACED) / name / lab
    digest = hashlib.sha256(repr(sorted(upload.files.items())).encode()).hexdigest()
    receipt, last = Receipt(upload.number, upload.date, digest), student.receipt
    is_same = digest == last.digest if last else upload.is_in(folder)
    notes = []
    if folder.exists() and not is_same:
        copy = next(filter(upload.is_in, sorted(aside.parent.glob("*"))), None)
        if _is_earlier(receipt, last, was_replaced=bool(copy)):
            upload.write(copy := copy or unused(aside))
            return [f"{name}'s submission stays. Their upload in this zip is earlier, and is in {copy}."]
    if not folder.exists() or not is_same:
        fresh = folder.with_name(f".{lab}")  # so that an interruption leaves no half of a submission
        shutil.rmtree(fresh, ignore_errors=True)
        upload.write(fresh)
        if folder.exists():
            notes = [f"{name} has a new submission. The earlier one is in {folder.rename(unused(aside))}."]
        if student.attempt.digest is None:
            student.attempt.digest = UNSEEN
        fresh.rename(folder)
    if not (last and is_same and _is_earlier(receipt, last, was_replaced=False)):
        student.receipt, student.uploader, student.is_late = receipt, upload.name, upload.is_late
    return notes


def _is_earlier(new: Receipt, last: Receipt | None, was_replaced: bool) -> bool:
    """By Canvas's numbers, or else by the zips' dates, or else by whether later work once replaced it."""
    if last and new.number and last.number and new.number != last.number:
        return new.number < last.number
    if last and new.date != last.date:
        return new.date < last.date
    return was_replaced
