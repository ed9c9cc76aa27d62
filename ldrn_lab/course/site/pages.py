"""A notebook that has been run, as the cells of a web page."""

# Some of Jupyter's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import re
from copy import deepcopy
from html import escape, unescape
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode
from nbformat.v4 import new_raw_cell

from .verdicts import form

CHECK = re.compile(r"""(?m)^lab\.check\(["']([\w-]+)["'], (\w+)\)$""")
LINK = re.compile(r'(<a [^>]*?\bhref=")([^":#?]+)(?=["#?])')  # to a file nearby


def tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", ()))


def without_outputs(notebook: NotebookNode) -> NotebookNode:
    bare = deepcopy(notebook)
    bare.metadata.pop("widgets", None)
    for cell in bare.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return bare


def _check_call(cell: NotebookNode) -> re.Match[str] | None:
    """The call that makes a cell an exercise for the reader."""
    if cell.cell_type != "code" or "jupyter" in tags(cell) or "Not attempted" not in str(cell.outputs[-1:]):
        return None
    return CHECK.search(cell.source)


def exercises(notebook: NotebookNode) -> list[str]:
    return [call[1] for call in map(_check_call, notebook.cells) if call]


def for_readers(notebook: NotebookNode) -> list[NotebookNode]:
    """Leave out what only makes sense in Jupyter, and turn each exercise into a form or an editor."""
    cells = []
    for n, cell in enumerate(notebook.cells):
        call = _check_call(cell)
        if call:
            place = f'data-cell="{n}" data-exercise="{call[1]}" data-variable="{call[2]}"'
            source = CHECK.sub("", cell.source).strip()
            cells.append(new_raw_cell(form(call[1], call[2], place) or _editor(place, source, "Check")))
        elif "editable" in tags(cell):
            place = f'data-cell="{n}" data-name="{escape(cell.get("id", str(n)))}"'
            cells.append(new_raw_cell(_editor(place, cell.source, "Run")))
        elif "jupyter" not in tags(cell):
            cells.append(cell)
    return cells


def _editor(place: str, source: str, verb: str) -> str:
    return (
        f'<div class="code mathjax_ignore" {place}><textarea aria-label="Your code" spellcheck="false" '
        f'autocapitalize="off" rows="{source.count(chr(10)) + 5}">{escape(source)}\n</textarea>'
        f'<div class="buttons"><button class="check">{verb}</button><button class="stop" hidden>Stop</button>'
        '<span class="aside"></span></div><div role="status"></div></div>'
    )


def with_links(html: str, folder: Path, pages: set[str]) -> tuple[str, dict[str, bytes]]:
    """The page with its links to lessons turned into links to pages, and the other files that it links to.

    Only a file inside the notebook's `folder` is copied, and never a hidden one.
    """
    files = {}

    def linked(found: re.Match[str]) -> str:
        target = Path(unquote(unescape(found[2])))
        if target.suffix == ".ipynb" and target.with_suffix(".html").as_posix() in pages:
            return found[1] + found[2].removeprefix("./").removesuffix(".ipynb") + ".html"
        path = (folder / target).resolve()
        hidden = target.is_absolute() or any(part.startswith(".") for part in target.parts)
        if not hidden and path.is_relative_to(folder.resolve()) and path.is_file():
            files[target.as_posix()] = path.read_bytes()
        return found[0]

    return LINK.sub(linked, html), files
