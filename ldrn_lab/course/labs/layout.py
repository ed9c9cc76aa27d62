"""Laying out the graded labs as a course."""

from __future__ import annotations

import hmac
import re
import secrets
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import nbformat

from ...files.loading import naming
from ...support.errors import InputError
from ..folders import NOTEBOOKS, checked_folder, deliver
from .roster import Student
from .sheets import KEY, sheets

SECRET, CONFIG = "secret.txt", "nbgrader_config.py"
MARKING = "ldrn_lab.course.labs.marking"  # users' course folders name it, so it must stay where it is
SETTINGS = f"""c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "ldrn"

# Run the labs' checkers outside the student's notebook, where it cannot replace them.
from {MARKING} import configure  # noqa: E402

configure(c)
"""


def write_labs(folder: Path, roster: Sequence[Student] = ()) -> list[str]:
    """source/ is for nbgrader. plain/ has the same labs for a course that does without it."""
    secret, files, released = _secret(folder), {CONFIG: SETTINGS.encode()}, list[str]()
    for path in sorted(NOTEBOOKS.glob("labs/*.ipynb")):
        # A seed shows in a student's feedback, so each test has one of its own.
        text = re.sub(r"(?m)^(.*lab\.grade\(.*seed=)0", partial(_seeded, secret), path.read_text("utf-8"))
        own = {f"source/{path.stem}/{path.name}": text.encode()}
        for audience in ("students", "solutions"):
            notebook = nbformat.reads(text, 4)
            for cell in notebook.cells:
                answer = cell.metadata.pop("nbgrader", {}).get("solution")
                cell.source = (
                    _for_students(cell, answer) if audience == "students" else _unmarked(cell.source)
                )
            own[f"plain/{audience}/{path.name}"] = nbformat.writes(notebook).encode()
        files |= own
        released += own if (folder / "release" / path.stem).exists() else ()
    report = deliver(folder, files | (sheets(roster, secret) if roster else {}), keep=released)
    if MARKING.encode() not in (folder / CONFIG).read_bytes():
        report.append(
            f"Until your {CONFIG} ends as the new one does, a notebook can replace its checker, "
            "and can use another student's identifier."
        )
    return report


def _seeded(secret: bytes, call: re.Match[str]) -> str:
    return call[1] + str(int.from_bytes(hmac.digest(secret, call[1].strip().encode(), "sha256")[:6]))


def _secret(folder: Path) -> bytes:
    """The course's own, which is made on first use."""
    checked_folder(folder)
    with naming(path := folder / SECRET):
        if not path.exists():
            if (folder / KEY).exists():
                raise InputError(
                    f"This file is missing, and {KEY} was made from it. Put it back, or use a new folder."
                )
            folder.mkdir(parents=True, exist_ok=True)
            path.touch(0o600, exist_ok=False)
            path.write_text(secrets.token_hex(32) + "\n", "ascii")
        if len(secret := path.read_bytes().strip()) < 16:
            raise InputError(f"The course's secret must have 16 characters or more, not {len(secret)}.")
    return secret


def _for_students(cell: Any, answer: bool) -> str:
    if answer and cell.cell_type == "markdown":
        return "YOUR ANSWER HERE"
    source = re.sub(r"(?s)\n### BEGIN HIDDEN TESTS.*?### END HIDDEN TESTS", "", cell.source)
    return re.sub(
        r"(?ms)^( *)### BEGIN SOLUTION.*?### END SOLUTION",
        r"\1# YOUR CODE HERE\n\1raise NotImplementedError()",
        source,
    )


def _unmarked(source: str) -> str:
    return re.sub(r"(?m)^ *### (BEGIN|END) (SOLUTION|HIDDEN TESTS)\n?", "", source).rstrip()
