"""Laying out the graded labs as a course."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import hmac
import re
import secrets
from functools import partial
from pathlib import Path
from textwrap import indent

import nbformat
from nbformat import NotebookNode

from ...files.loading import naming, write
from ...support.errors import InputError
from ..folders import NOTEBOOKS, checked_folder, deliver, renew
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
    for path in sorted(NOTEBOOKS.glob("labs/*.ipynb")):
        # A seed shows in a student's feedback, so each test has one of its own.
        text = _SEEDED.sub(partial(_seeded, secret), path.read_text("utf-8"))
        files[f"source/{path.stem}/{path.name}"] = text.encode()
    released = [name for name in files if (folder / "release" / Path(name).stem).exists()]
    if enrolment:
        files |= sheets(enrolment.give_sheets(), secret)
        enrolment.save(folder)  # first, so that no sheet is ever handed out without a record
    *kept, summary = deliver(folder, files, keep=released)
    report += [*kept, *renew_handouts(folder), *(_outdated_releases(folder) or [summary])]
    if not has_our_settings(folder):
        report.append(
            f"Until your {CONFIG} ends as the new one does, a notebook can replace its checker, "
            "and can use another student's identifier."
        )
    return report


def has_our_settings(folder: Path) -> bool:
    return (folder / CONFIG).is_file() and MARKING.encode() in (folder / CONFIG).read_bytes()


def renew_handouts(folder: Path, lab: str = "*") -> list[str]:
    """Make plain/ from source/, as it now stands."""
    files = {}
    for path in sorted(folder.glob(f"source/{lab}/*.ipynb")):
        for audience, rewrite in (("students", _without_answers), ("solutions", _without_markers)):
            notebook = read_source(path)
            for cell in notebook.cells:
                cell.source = rewrite(cell)
                cell.metadata.pop("nbgrader", None)
                if cell.cell_type == "code":  # the outputs of a solution would give it away
                    cell.update(outputs=[], execution_count=None)
            files[f"plain/{audience}/{path.name}"] = nbformat.writes(notebook).encode()
    before = {path: path.read_bytes() for path in folder.glob("plain/students/*.ipynb")}
    moved = renew(folder, files)
    if files and not before:
        return [f"Made the handouts in {folder / 'plain'}.", *moved]
    changed = [str(path) for path, data in before.items() if path.read_bytes() != data]
    return [f"Made {path} again from source/. Hand out this one from now on." for path in changed] + moved


def _outdated_releases(folder: Path) -> list[str]:
    """Only nbgrader can make release/, so say where it no longer has the words of the handout."""

    def words(path: Path) -> list[list[str]]:
        return [cell.source.split() for cell in read_source(path).cells] if path.is_file() else []

    paths = sorted(folder.glob("release/*/*.ipynb"))
    outdated = [path for path in paths if words(path) != words(folder / "plain" / "students" / path.name)]
    return [f"{path} differs from source/. `ldrn-lab mark` makes it again." for path in outdated]


def read_source(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.read(path, 4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} must be a notebook, but it cannot be read: {str(error)[:200]}") from None
    return notebook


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
    """The cell's source, with no hidden tests or mark schemes, and with a blank for each solution."""
    blank = (
        "# YOUR CODE HERE\nraise NotImplementedError()" if cell.cell_type == "code" else "YOUR ANSWER HERE"
    )
    source = re.sub(r"\n?.*BEGIN (HIDDEN TESTS|MARK SCHEME)(?s:.*?)(END \1.*|\Z)", "", cell.source)
    source, blanks = re.subn(
        r"(?m)^([ \t]*).*BEGIN SOLUTION(?s:.*?)(END SOLUTION.*|\Z)",
        lambda part: indent(blank, part[1]),
        source,
    )
    return blank if cell.metadata.get("nbgrader", {}).get("solution") and not blanks else source


def _without_markers(cell: NotebookNode) -> str:
    """The cell's source, less the lines that tell nbgrader where solutions and hidden tests are."""
    return re.sub(r"(?m)^.*(BEGIN|END) (SOLUTION|HIDDEN TESTS).*\n?", "", cell.source).rstrip()
