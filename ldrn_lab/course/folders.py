"""Writing the course's files into a user's folder, without ever replacing one that the user has changed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection, Mapping
from pathlib import Path

from ..files.loading import naming, write
from ..support.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the notebooks inside the package; a checkout has them beside it.
NOTEBOOKS = _PACKAGE / "notebooks" if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent / "notebooks"
LECTURE = NOTEBOOKS / "lecture.ipynb"
RECORD = ".ldrn-lab.json"  # the hash of each file as we wrote it
UPDATES = "updated"


def lessons(folder: Path = NOTEBOOKS) -> list[Path]:
    return sorted(folder.glob("[0-9][0-9]-*.ipynb"))


def copy_lessons(folder: Path) -> list[str]:
    return deliver(folder, {path.name: path.read_bytes() for path in [*lessons(), LECTURE]})


def checked_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} must be a folder, but it is a file.")


def deliver(folder: Path, files: Mapping[str, bytes], keep: Collection[str] = ()) -> list[str]:
    """Write `files`, and say what was done. If both sides have changed one, ours goes under updated/.

    Those in `keep` are in use, and so count as changed by the user.
    """
    checked_folder(folder)
    record, report, written = _record(folder), [], 0
    before = dict(record)

    def offer(name: str, data: bytes) -> bool:
        path = folder / name
        there = _digest(path.read_bytes()) if path.is_file() else None
        if there != _digest(data):
            if (path.exists() or path.is_symlink()) and (
                not there or there != record.get(name) or name in keep
            ):
                return False
            path.parent.mkdir(parents=True, exist_ok=True)
            write(path, data, overwrite=True)
            nonlocal written
            written += 1
        record[name] = _digest(data)
        return True

    with naming(folder):
        for name, data in files.items():
            spare = f"{UPDATES}/{name}"
            if not offer(name, data) and _digest(data) not in (record.get(name), record.get(spare)):
                where = (
                    f"The new version is {spare}."
                    if offer(spare, data)
                    else f"{spare} is changed too: move it to get the new one."
                )
                report.append(f"Kept your {name}. {where}")
        if record != before:
            write(folder / RECORD, json.dumps(record, indent=1).encode(), overwrite=True)
    place = folder if folder.name not in ("", "..") else folder.resolve()
    return [*report, f"Wrote {written} file(s) in {place}." if written else f"{place} is up to date."]


def _record(folder: Path) -> dict[str, str]:
    """With no readable record, every file that differs from ours counts as the user's."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
