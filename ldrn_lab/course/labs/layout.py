"""Laying out the graded labs as a course."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import hmac
import re
import secrets
from functools import partial
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ...files.loading import naming, write
from ...support.errors import InputError
from ..folders import NOTEBOOKS, checked_folder, deliver
from .enrolment import KEY, Enrolment
from .sheets import sheets

SECRET = "secret.txt"
CONFIG = "nbgrader_config.py"
MARKING = "ldrn_lab.course.labs.marking"  # users' course folders name it, so it must stay where it is
_SEEDED = re.compile(r"(?m)^(.*lab\.grade\(.*seed=)\d+")
SETTINGS = f"""c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "ldrn"

# Run the labs' checkers outside the student's notebook, where it cannot replace them.
from {MARKING} import configure  # noqa: E402

configure(c)
"""


def write_labs(folder: Path, enrolment: Enrolment | None = None) -> list[str]:
    """source/ is for nbgrader. plain/ has the same labs for a course that does without it.

    With an `enrolment`, each of its students gets a sheet.
    """
    report: list[str] = []
    secret = _secret(folder, report)
    files = {CONFIG: SETTINGS.encode()}
    released: list[str] = []
    for path in sorted(NOTEBOOKS.glob("labs/*.ipynb")):
        versions = _versions(path, secret)
        files |= versions
        if (folder / "release" / path.stem).exists():
            released.extend(versions)
    if enrolment:
        files |= sheets(enrolment.give_sheets(), secret)
        enrolment.save(folder)  # first, so that no sheet is ever handed out without a record
    report += deliver(folder, files, keep=released)
    if MARKING.encode() not in (folder / CONFIG).read_bytes():
        report.append(
            f"Until your {CONFIG} ends as the new one does, a notebook can replace its checker, "
            "and can use another student's identifier."
        )
    return report


def _versions(path: Path, secret: bytes) -> dict[str, bytes]:
    """One lab's three files: nbgrader's source, the students' copy and the solutions."""
    # A seed shows in a student's feedback, so each test has one of its own.
    text = _SEEDED.sub(partial(_seeded, secret), path.read_text("utf-8"))
    files = {f"source/{path.stem}/{path.name}": text.encode()}
    for audience, rewrite in (("students", _without_answers), ("solutions", _without_markers)):
        notebook = nbformat.reads(text, 4)
        for cell in notebook.cells:
            cell.source = rewrite(cell)
            cell.metadata.pop("nbgrader", None)
        files[f"plain/{audience}/{path.name}"] = nbformat.writes(notebook).encode()
    return files


def _seeded(secret: bytes, call: re.Match[str]) -> str:
    """A call of `lab.grade`, with a seed that depends on its text and on the course's secret."""
    return call[1] + str(int.from_bytes(hmac.digest(secret, call[1].strip().encode(), "sha256")[:6]))


def _secret(folder: Path, report: list[str]) -> bytes:
    """The course's own, which is made on first use."""
    checked_folder(folder)
    path = folder / SECRET
    with naming(path):
        text = path.read_bytes() if path.exists() else b""
        # Ours are 64 hexadecimal digits and a line's end. Fewer, with no end, is one whose writing was cut
        # off.
        is_cut_short = re.fullmatch(rb"[0-9a-f]{0,63}", text) and not _made_the_labs(text, folder)
        if is_cut_short:
            if (folder / KEY).exists():
                state = "cut short" if path.exists() else "missing"
                raise InputError(
                    f"This file is {state}, and {KEY} was made from it. Put it back, or use a new folder."
                )
            if text:
                write(path.with_suffix(".cut-short.txt"), text, private=True)
                report.append(
                    f"{SECRET} was cut short, so there is a new one. To use a secret of your own, end its "
                    f"line."
                )
            folder.mkdir(parents=True, exist_ok=True)
            text = f"{secrets.token_hex(32)}\n".encode()
            write(path, text, overwrite=True, private=True)
        secret = text.strip()
        if len(secret) < 16:
            raise InputError(f"The course's secret must have 16 characters or more, not {len(secret)}.")
    return secret


def _made_the_labs(secret: bytes, folder: Path) -> bool:
    """Does some hidden test in the course have the seed that this secret gives it?"""
    texts = (path.read_text("utf-8", "replace") for path in folder.glob("source/*/*.ipynb"))
    return any(_seeded(secret, call) == call[0] for text in texts for call in _SEEDED.finditer(text))


def _without_answers(cell: NotebookNode) -> str:
    """The cell's source, with no hidden tests, and with a blank for each solution."""
    is_answer = cell.metadata.get("nbgrader", {}).get("solution")
    if is_answer and cell.cell_type == "markdown":
        return "YOUR ANSWER HERE"
    source = re.sub(r"(?s)\n### BEGIN HIDDEN TESTS.*?### END HIDDEN TESTS", "", cell.source)
    return re.sub(
        r"(?ms)^( *)### BEGIN SOLUTION.*?### END SOLUTION",
        r"\1# YOUR CODE HERE\n\1raise NotImplementedError()",
        source,
    )


def _without_markers(cell: NotebookNode) -> str:
    """The cell's source, less the lines that tell nbgrader where solutions and hidden tests are."""
    return re.sub(r"(?m)^ *### (BEGIN|END) (SOLUTION|HIDDEN TESTS)\n?", "", cell.source).rstrip()
