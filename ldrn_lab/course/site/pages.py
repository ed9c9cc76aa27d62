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
from nbformat.v4 import new_code_cell, new_raw_cell

from ..exercises.kinds import KINDS
from .verdicts import form, possible_answers, recorded

MOST_ANSWERS = 5000  # An exercise with more possible answers than this gets an editor.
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
    """The call that makes a cell an exercise: one whose answer has been left for the reader to give."""
    if cell.cell_type != "code" or "jupyter" in tags(cell) or not cell.outputs:
        return None
    is_blank = 'data-verdict="blank"' in cell.outputs[-1].get("data", {}).get("text/html", "")
    return CHECK.search(cell.source) if is_blank else None


def exercises(notebook: NotebookNode) -> list[str]:
    return [call[1] for call in map(_check_call, notebook.cells) if call]


def for_readers(notebook: NotebookNode) -> list[NotebookNode]:
    """Leave out what only makes sense in Jupyter, and wrap each code cell in what the page's script needs."""
    cells = []
    practice = _places_for_practice(notebook)
    for n, cell in enumerate(notebook.cells):
        call = _check_call(cell)
        if call:
            cells += _exercise(n, call)
        elif "jupyter" not in tags(cell):
            place = f'data-cell="{n}" data-name="{escape(cell.get("id", str(n)))}"'
            cells += _wrapped(cell, place) if cell.cell_type == "code" else [cell]
        if n in practice:
            cells.append(
                new_raw_cell(f'<div class="practice" data-kind="{practice[n]}" data-after="{n}"></div>')
            )
    return cells


def _places_for_practice(notebook: NotebookNode) -> dict[int, str]:
    """Each exercise that has more of its kind, under the number of its solution's cell, or of its own."""
    places = {}
    for n, call in enumerate(map(_check_call, notebook.cells)):
        if call and call[1] in KINDS:
            has_solution = any(cell.source.startswith("<details") for cell in notebook.cells[n + 1 : n + 2])
            places[n + 1 if has_solution else n] = call[1]
    return places


def _exercise(n: int, call: re.Match[str]) -> list[NotebookNode]:
    """A form, if the cell does no more than ask for one value that a form can hold. Otherwise an editor."""
    exercise, variable = call.groups()
    place = f'data-cell="{n}" data-exercise="{exercise}" data-variable="{variable}"'
    source = CHECK.sub("", call.string).strip()
    is_one_value = re.sub(r"#.*|\s", "", source) == f"{variable}=..."
    if is_one_value and possible_answers(exercise) <= MOST_ANSWERS and (verdicts := recorded(exercise)):
        return [new_raw_cell(form(exercise, variable, place, verdicts))]
    return _wrapped(new_code_cell(source), place)


def _wrapped(cell: NotebookNode, place: str) -> list[NotebookNode]:
    start = f'<div class="cell" {place} data-source="{escape(cell.source)}">'
    return [new_raw_cell(start), cell, new_raw_cell("</div>")]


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
