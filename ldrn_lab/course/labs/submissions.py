"""Finding a lab's notebooks among whatever a student handed in."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import ast
import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import nbformat
from nbformat import NotebookNode

from ...files.documents import json_document
from ...files.text import decode
from ...support import limits
from ...support.errors import InputError, short_list
from .repair import about, is_copy_of, is_test, missing, repaired

Files = dict[str, bytes]  # by their paths, with / between the parts
CHOSEN = "mark-this.ipynb"  # a lecturer can add a notebook of this name, which is then the one that is marked
UNFINISHED = "raise NotImplementedError"  # what nbgrader leaves in place of a solution


@dataclass
class Submission:
    """One student's work, made ready for nbgrader."""

    student: str
    files: Files = field(default_factory=dict)  # the repaired notebooks, and whatever came with them
    notes: list[str] = field(default_factory=list)
    problem: str = ""  # why it has no marks
    typed: str | None = None  # the notebook's IDENTIFIER, if it is written out
    digest: str = "unreadable"  # changes when the work does
    texts: set[str] = field(default_factory=set)  # of its cells, as they came and as they were repaired
    missing_tests: set[str] = field(default_factory=set)


def is_junk(name: str) -> bool:
    """Is it something that a program left behind, such as .ipynb_checkpoints or .DS_Store?"""
    return any(part.startswith((".", "__MACOSX", "__pycache__")) for part in PurePosixPath(name).parts)


def files_in(folder: Path) -> Files:
    """Links are left out, since one could lead to another student's work."""
    paths = {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*"))}
    paths = {name: p for name, p in paths.items() if p.is_file() and not p.is_symlink() and not is_junk(name)}
    if sum(path.stat().st_size for path in paths.values()) > limits.FILE_BYTES:
        raise InputError(f"it is larger than the limit of {limits.FILE_BYTES // 10**6} MB")
    return {name: path.read_bytes() for name, path in paths.items()}


def read_notebook(data: bytes) -> NotebookNode | None:
    """Only what the repair looks at. An editor may have left the rest invalid."""
    try:
        document = json_document(decode(data))
        cells = [
            {**cell, "source": "".join(cell["source"]), "metadata": dict(cell.get("metadata") or {})}
            for cell in document["cells"]  # type: ignore[index]
            if isinstance(cell["cell_type"], str)
        ]
    except (ValueError, TypeError, KeyError):
        return None
    notebook: NotebookNode = nbformat.from_dict({"cells": cells})
    return notebook


def notebooks_in(files: Files) -> dict[str, NotebookNode]:
    """A browser may have added .json or .txt to a notebook's name, or taken its ending away."""
    found = {
        name: read_notebook(data) for name, data in files.items() if b"cell_type" in data.replace(b"\0", b"")
    }
    return {name: notebook for name, notebook in found.items() if notebook}


def find_submission(folder: Path, lab: str, released: Mapping[str, NotebookNode]) -> Submission | None:
    """The work in a student's folder, or None if there is none for this lab."""
    submission = Submission(folder.name)
    is_in_place = (folder / lab).is_dir()
    try:
        files = files_in(folder / lab if is_in_place else folder)
    except (InputError, OSError) as error:
        submission.problem = f"the submission cannot be read: {error}"
        return submission
    notebooks = notebooks_in(files)
    if is_in_place:
        submission.files = {name: data for name, data in files.items() if not name.endswith(".ipynb")}
    digest = hashlib.sha256(repr(submission.files).encode())
    for name, model in released.items():
        copies = {path: each for path, each in notebooks.items() if is_copy_of(each, model)}
        if not copies:
            submission.problem = _why_missing(name, files, notebooks)
            submission.digest = hashlib.sha256(repr(files).encode()).hexdigest()
            return submission if is_in_place else None
        # The proper name counts for little: it may be on the blank lab, or on a first attempt.
        chosen = max(copies, key=lambda path: (path == CHOSEN, _work(copies[path], model), path == name))
        if len(copies) > 1:
            submission.notes.append(f"used {chosen}, and not {short_list(sorted(set(copies) - {chosen}))}")
        elif chosen != name or not is_in_place:
            submission.notes.append(f"used {chosen} as {name}")
        others = [
            path for path in files if is_in_place and path not in notebooks and not path.endswith(".py")
        ]
        notebook, notes = repaired(copies[chosen], model, others)
        submission.notes += notes
        submission.files[name] = nbformat.writes(notebook).encode(errors="replace")
        submission.typed = _typed_identifier(notebook) or submission.typed
        submission.texts |= {cell.source for cell in [*notebook.cells, *copies[chosen].cells]}
        submission.missing_tests |= set(missing(copies[chosen], [c for c in model.cells if is_test(c)]))
        digest.update(files[chosen])
    submission.digest = digest.hexdigest()
    return submission


def _why_missing(wanted: str, files: Files, notebooks: Mapping[str, NotebookNode]) -> str:
    if damaged := [name for name in files if name.endswith(".ipynb") and name not in notebooks]:
        return f"{short_list(damaged)} is damaged, empty, or not a notebook"
    if archives := [name for name in files if name.lower().endswith((".zip", ".7z", ".rar", ".gz", ".tar"))]:
        return f"{short_list(archives)} is an archive: unpack it in that folder, and run this again"
    if notebooks:
        return f"{short_list(notebooks)} is not this lab"
    return f"there is no {wanted}, only {short_list(files) or 'an empty folder'}"


def _work(notebook: NotebookNode, model: NotebookNode) -> tuple[int, int]:
    """How many of the lab's blanks have been filled in, and how many letters the student has written."""
    blanks = [cell.source.split() for cell in model.cells]
    own = [cell for cell in repaired(notebook, model)[0].cells if cell.source.split() not in [[], *blanks]]
    answers = [cell for cell in own if "nbgrader" in cell.metadata and UNFINISHED not in cell.source]
    return len(answers), sum(len(cell.source) for cell in own)


def _typed_identifier(notebook: NotebookNode) -> str | None:
    """What IDENTIFIER is at the last test that reads it. A scratch cell after that changes no mark."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    tests = [n for n, cell in enumerate(cells) if about(cell).get("grade") and "IDENTIFIER" in cell.source]
    code = "\n".join(cell.source for cell in cells[: max(tests, default=len(cells))])
    try:
        return str(ast.literal_eval(re.findall(r"(?m)^IDENTIFIER *= *(.{1,200})", code)[-1]))
    except (IndexError, ValueError, SyntaxError, TypeError):
        return None
