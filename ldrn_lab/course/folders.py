"""Writing the course's files into a user's folder, without ever replacing one that the user has changed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection, Mapping
from itertools import count
from pathlib import Path

from ..files.loading import is_read_only, naming, write
from ..support.errors import InputError, short_list

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the notebooks inside the package; a checkout has them beside it.
NOTEBOOKS = _PACKAGE / "notebooks" if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent / "notebooks"
LECTURE = NOTEBOOKS / "lecture.ipynb"
EVENING = NOTEBOOKS / "one-evening.ipynb"
REFERENCE = NOTEBOOKS / "reference.ipynb"
RECORD = ".ldrn-lab.json"  # the hash of each file as we wrote it
PLAN = ".ldrn-lab-next.json"  # the same for the files that a run is about to write; it outlasts only a crash
UPDATES = "updated"
REPLACED = "replaced"


def lessons(folder: Path = NOTEBOOKS) -> list[Path]:
    """The notebooks whose names start with a lesson's number, in order."""
    return sorted(folder.glob("[0-9][0-9]-*.ipynb"))


def chapters(folder: Path = NOTEBOOKS) -> list[Path]:
    """All the folder's notebooks that are for reading: the lessons, the evening and the reference."""
    return [*lessons(folder), *folder.glob(EVENING.name), *folder.glob(REFERENCE.name)]


def copy_lessons(folder: Path) -> list[str]:
    """Deliver the lessons and the lecture, and say what was done."""
    return deliver(folder, {path.name: path.read_bytes() for path in [*chapters(), LECTURE]})


def checked_folder(folder: Path) -> None:
    """Refuse a path that is a file. The folder need not exist yet."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} must be a folder, but it is a file.")


def deliver(folder: Path, files: Mapping[str, bytes], keep: Collection[str] = ()) -> list[str]:
    """Write `files`, and say what was done. If both sides have changed one, ours goes under updated/.

    Those in `keep` are in use, and so count as changed by the user.
    """
    checked_folder(folder)
    report = []
    with naming(folder):
        delivery = _Delivery(folder, files, keep)
        for name, data in files.items():
            if delivery.offer(name, data):
                continue
            spare = f"{UPDATES}/{name}"
            if delivery.gave_before(name, data) or delivery.gave_before(spare, data):
                continue
            if delivery.offer(spare, data):
                report.append(f"Kept your {name}. The new version is {spare}.")
            else:
                report.append(f"Kept your {name}. {spare} is changed too: move it to get the new one.")
        delivery.settle()
    if folder.name in ("", ".."):
        folder = folder.resolve()
    if delivery.written:
        return [*report, f"Wrote {delivery.written} file(s) in {folder}."]
    return [*report, f"{folder} is up to date."]


def renew(folder: Path, files: Mapping[str, bytes], patterns: Collection[str] = ()) -> list[str]:
    """Write derived files, which must always be current. Remove any others that fit `patterns`.

    One that the user has changed is first moved under replaced/, and the result says so.
    """
    found = [path for pattern in patterns for path in folder.glob(pattern) if not path.name.startswith(".")]
    others = [path.relative_to(folder).as_posix() for path in found]
    moved = []
    with naming(folder):
        delivery = _Delivery(folder, files, ())
        for name in sorted({*files, *others}):
            path = folder / name
            if path.is_file() and path.read_bytes() != files.get(name):
                if delivery.belongs_to_user(name):
                    moved.append(path.rename(unused(folder / REPLACED / name)))
                elif name not in files:
                    path.unlink()
            if name in files and not delivery.offer(name, files[name]):
                raise InputError(f"{name} must be a file. Move it out of the way.")
        delivery.settle()
    kept = short_list(map(str, moved))
    return [f"These were out of date, or had changes of yours, and were moved: {kept}."] if kept else []


def unused(path: Path) -> Path:
    """The path with the first number that makes it new, such as marks-1.csv. Its folder is made."""
    path.parent.mkdir(parents=True, exist_ok=True)
    return next(each for n in count(1) if not (each := path.with_stem(f"{path.stem}-{n}")).exists())


class _Delivery:
    """Writes files into a folder. Their recorded hashes tell which ones the user has changed since."""

    def __init__(self, folder: Path, files: Mapping[str, bytes], keep: Collection[str]) -> None:
        self.folder = folder
        self.files = files
        self.keep = keep
        self.record = _read_hashes(folder / RECORD)
        self.written = 0
        # A run that was cut off wrote some of the files in its plan, but never recorded them.
        for name, digest in _read_hashes(folder / PLAN).items():
            for place in (name, f"{UPDATES}/{name}"):
                if (folder / place).is_file() and _digest((folder / place).read_bytes()) == digest:
                    self.record[place] = digest
        self.settle()

    def offer(self, name: str, data: bytes) -> bool:
        """Write the file, unless something of the user's is in the way. Say whether it now holds `data`."""
        path = self.folder / name
        if not (path.is_file() and path.read_bytes() == data):
            if self.belongs_to_user(name):
                return False
            path.parent.mkdir(parents=True, exist_ok=True)
            if not self.written:
                self._write_hashes(PLAN, {each: _digest(content) for each, content in self.files.items()})
            write(path, data, overwrite=True)
            self.written += 1
        self.record[name] = _digest(data)
        return True

    def gave_before(self, name: str, data: bytes) -> bool:
        """Is `data` the last version that we wrote under this name?"""
        return self.record.get(name) == _digest(data)

    def settle(self) -> None:
        """Save the record, after which the plan is not needed."""
        if self.record != _read_hashes(self.folder / RECORD):
            self._write_hashes(RECORD, self.record)
        (self.folder / PLAN).unlink(missing_ok=True)

    def _write_hashes(self, name: str, hashes: Mapping[str, str]) -> None:
        write(self.folder / name, json.dumps(hashes, indent=1).encode(), overwrite=True)

    def belongs_to_user(self, name: str) -> bool:
        path = self.folder / name
        if path.is_file():
            return name in self.keep or is_read_only(path) or not self.gave_before(name, path.read_bytes())
        return path.exists() or path.is_symlink()


def _read_hashes(path: Path) -> dict[str, str]:
    """With no readable record, every file that differs from ours counts as the user's."""
    try:
        record = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return record if isinstance(record, dict) else {}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
