"""Giving an untidy submission the shape of the notebook that was handed out. None of its work is dropped."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import ast
import copy
import textwrap
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, takewhile
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_raw_cell
from nbgrader.preprocessors import NbGraderPreprocessor

from ...support.errors import short_list

_NEW_CELL = {"code": new_code_cell, "markdown": new_markdown_cell, "raw": new_raw_cell}


@dataclass
class _Piece:
    """A submitted cell. Its `role` is the name that nbgrader has for the cell that it stands for, if any."""

    kind: str
    source: str
    role: str | None = None
    attachments: dict[str, object] = field(default_factory=dict)


class Repair(NbGraderPreprocessor):  # type: ignore[misc]  # nbgrader has no types
    """nbgrader's first step. Without it, one duplicated cell stops the marking of the whole class."""

    def preprocess(self, nb: NotebookNode, resources: dict[str, Any]) -> tuple[NotebookNode, dict[str, Any]]:
        released = lecturers_copy(self, resources, "release_directory")
        if released:
            if not is_copy_of(nb, released):
                raise ValueError("This notebook is not the lab that was handed out.")
            nb, notes = repaired(nb, released)
            for note in notes:
                self.log.warning("Repaired the submission: %s.", note)
        return nb, resources


def lecturers_copy(step: Any, resources: dict[str, Any], directory: str) -> NotebookNode | None:
    """The notebook on which a preprocessor is working, from the course's source or release directory."""
    course = step.parent.parent.coursedir  # the parents are nbgrader's exporter and converter
    about = resources["nbgrader"]
    folder = course.format_path(getattr(course, directory), ".", about["assignment"])
    path = Path(folder, f"{about['notebook']}.ipynb")
    return nbformat.read(path, 4) if path.is_file() else None


def about(cell: NotebookNode) -> dict[str, Any]:
    """What nbgrader's metadata says of a cell."""
    found = cell.get("metadata", {}).get("nbgrader")
    return found if isinstance(found, dict) else {}


def is_test(cell: NotebookNode) -> bool:
    return bool(about(cell).get("grade") and not about(cell).get("solution"))


def missing(submitted: NotebookNode, wanted: Sequence[NotebookNode]) -> list[str]:
    """The names of the lab's cells that the notebook lacks, judging by names and by first lines."""
    names = [about(cell).get("grade_id") for cell in submitted.cells]
    lines = {line.strip() for cell in submitted.cells for line in cell.source.splitlines()}
    first_lines = {about(cell)["grade_id"]: cell.source.strip().partition("\n")[0] for cell in wanted}
    return [name for name, line in first_lines.items() if name not in names and line not in lines]


def is_copy_of(submitted: NotebookNode, released: NotebookNode) -> bool:
    """Does it have a third of the lab's answers and tests?"""
    wanted = [cell for cell in released.cells if about(cell).get("solution") or about(cell).get("grade")]
    return 3 * len(missing(submitted, wanted)) <= 2 * len(wanted)


def repaired(
    submitted: NotebookNode, released: NotebookNode, other_files: Sequence[str] = ()
) -> tuple[NotebookNode, list[str]]:
    """A notebook with each of the lab's cells once, among the student's own, and what was done to get it.

    `other_files` are the names of those that came with it, and may hold a proof.
    """
    repair = _Repairing(submitted, released)
    repair.join_splits()
    repair.choose_among_copies()
    repair.put_back_missing()
    repair.gather_written_answers(other_files)
    cells = [repair.cell(piece, n) for n, piece in enumerate(repair.pieces)]
    notebook: NotebookNode = new_notebook(cells=cells, metadata=released.metadata)
    return notebook, list(dict.fromkeys(repair.notes))


class _Repairing:
    def __init__(self, submitted: NotebookNode, released: NotebookNode) -> None:
        self.notes: list[str] = []
        self.models = {about(cell)["grade_id"]: cell for cell in released.cells if "grade_id" in about(cell)}
        self.free_sources = {cell.source for cell in released.cells if "grade_id" not in about(cell)}
        self.pieces = [
            _Piece(cell.cell_type, cell.source, self._role(cell), dict(cell.get("attachments") or {}))
            for cell in submitted.cells
        ]

    def _is_answer(self, role: str | None) -> bool:
        return role is not None and bool(about(self.models[role]).get("solution"))

    def _is_untouched(self, source: str, role: str) -> bool:
        return bool(source.split() == self.models[role].source.split())

    def _role(self, cell: NotebookNode) -> str | None:
        """By its metadata, its id or its text. A locked cell that was edited counts as the student's own."""
        by_name = [role for role in self.models if role == about(cell).get("grade_id")]
        by_id = [role for role, model in self.models.items() if cell.get("id", "") == model.get("id")]
        by_text = [role for role in self.models if self._is_untouched(cell.source, role)]
        found = by_name or by_id or by_text
        if len(found) != 1:
            return None
        if not by_name and not by_id:  # the labs in plain/ are handed out with ids, but with no metadata
            self.notes.append("restored the cells' metadata")
        return found[0] if self._is_answer(found[0]) or found[0] in by_text else None

    def join_splits(self) -> None:
        """Join neighbouring cells of code that make sense only together."""
        pieces = []
        for is_own_code, neighbours in groupby(self.pieces, self._is_own_code):
            run = list(neighbours)
            while run:
                length = _split_length(run) if is_own_code else 1
                if length > 1:
                    self.notes.append("joined a split cell")
                    role = next((piece.role for piece in run[:length] if piece.role), None)
                    pieces.append(_Piece("code", _joined(run[:length]), role))
                else:
                    pieces.append(run[0])
                run = run[length:]
        self.pieces = pieces

    def _is_own_code(self, piece: _Piece) -> bool:
        return piece.kind == "code" and (piece.role is None or self._is_answer(piece.role))

    def choose_among_copies(self) -> None:
        """One copy keeps the role, and the others run as plain cells. A spare blank would hide the answer."""
        for role, count in Counter(piece.role for piece in self.pieces).items():
            if role is None or count == 1:
                continue
            self.notes.append(f"kept one of {count} cells called {role}")
            copies = [piece for piece in self.pieces if piece.role == role]
            edited = [piece for piece in copies if not self._is_untouched(piece.source, role)]
            if edited:
                chosen = edited[-1]
            else:  # a test must run after every answer, and any other cell before them
                chosen = copies[-1] if about(self.models[role]).get("grade") else copies[0]
            for piece in edited:
                piece.role = None
            self.pieces = [piece for piece in self.pieces if piece.role != role or piece is chosen]
            chosen.role = role

    def put_back_missing(self) -> None:
        """A missing cell goes after the student's own cells in its place, since they may hold the answer."""
        place = 0
        for role, model in self.models.items():
            roles = [piece.role for piece in self.pieces]
            if role in roles:
                place = max(place, roles.index(role) + 1)
                continue
            end = next((n for n in range(place, len(roles)) if roles[n]), len(roles))
            own = [
                n
                for n in range(place, end)
                if self.pieces[n].kind == model.cell_type and self.pieces[n].source not in self.free_sources
            ]
            if self._is_answer(role) and own:
                self.pieces[own[0]].role = role
                place = own[0] + 1
                continue
            # A blank answer must not run, or it would replace one that the student wrote elsewhere.
            is_blank = self._is_answer(role) and model.cell_type == "code"
            missing = [_Piece(model.cell_type, "" if is_blank else model.source, role)]
            if renaming := _renaming(model.source, [self.pieces[n].source for n in own]):
                self.notes.append("followed a test that was edited to use other names")
                missing.insert(0, _Piece("code", renaming))
            self.pieces[end:end] = missing
            place = end + len(missing)
            if model.cell_type == "code" or self._is_answer(role):
                self.notes.append("put back cells that were missing, or not as in source/")

    def gather_written_answers(self, other_files: Sequence[str]) -> None:
        """If a proof's cell is untouched, copy the cells round it into it, or else name the other files.

        nbgrader gives 0, unread, to a proof whose cell is untouched.
        """
        named = [n for n, piece in enumerate(self.pieces) if piece.role]
        for k, n in enumerate(named):
            proof = self.pieces[n]
            if not self._is_answer(proof.role) or self.models[str(proof.role)].cell_type != "markdown":
                continue
            start = named[k - 2] + 1 if k > 1 else 0  # from before the question, which may have been edited
            end = named[k + 1] if k + 1 < len(named) else len(self.pieces)
            parts = [
                piece
                for place, piece in enumerate(self.pieces[start:end], start)
                if piece is proof or self._may_be_proof(piece, is_after=place > n)
            ]
            if not self._is_untouched(proof.source, str(proof.role)):
                continue
            if len(parts) > 1:
                self.notes.append("copied the cells beside the empty proof into it")
                proof.attachments = {name: each for part in parts for name, each in part.attachments.items()}
                proof.source = "\n\n".join(_as_markdown(part) for part in parts if part is not proof)
            elif other_files:
                self.notes.append(f"the proof may be in {short_list(other_files)}")
                names = textwrap.indent("\n".join(other_files), "    ")
                proof.source = f"This cell was left empty. These files came with the notebook:\n\n{names}"
            else:
                self.notes.append("the proof's cell is empty")

    def _may_be_proof(self, piece: _Piece, is_after: bool) -> bool:
        is_own = piece.role is None and piece.source not in self.free_sources
        words = [line.strip() for line in piece.source.splitlines() if line.strip()]
        is_prose = piece.kind != "code" or all(line.startswith("#") for line in words)
        return is_own and bool(words) and (is_after or is_prose)

    def cell(self, piece: _Piece, n: int) -> NotebookNode:
        cell: NotebookNode
        if piece.role:
            cell = copy.deepcopy(self.models[piece.role])
        else:
            cell = _NEW_CELL.get(piece.kind, new_raw_cell)()
        cell.id = f"cell-{n}"
        if piece.role is None or not self._is_untouched(piece.source, piece.role):
            cell.source = piece.source
        if piece.attachments and cell.cell_type == "markdown":
            cell.attachments = piece.attachments
        return cell


def _split_length(run: list[_Piece]) -> int:
    """How many of the first pieces are one cell that was split inside a block. If none is, 1."""
    indented = list(takewhile(lambda piece: piece.source.lstrip("\n")[:1].isspace(), run[1:]))
    for length in range(len(indented) + 1, 1, -1):
        is_needed = not all(_compiles(textwrap.dedent(piece.source)) for piece in run[:length])
        if is_needed and _compiles(_joined(run[:length])):
            return length
    return 1


def _renaming(test: str, own_cells: Sequence[str]) -> str:
    """Assignments that give a test what the student's edited copy of it was given, such as `flow = mine`."""
    theirs = {name: answer for source in own_cells for name, answer in _graded(source).items()}
    lines = [
        f"{answer} = {theirs[name]}"
        for name, answer in _graded(test).items()
        if theirs.get(name, answer) != answer and _compiles(f"{answer} = 0")
    ]
    return "\n".join(lines)


def _graded(source: str) -> dict[str, str]:
    """For each call of `lab.grade`, its first argument and its second, as they are written."""
    if not _compiles(source):
        return {}
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    return {
        ast.unparse(call.args[0]): ast.unparse(call.args[1])
        for call in calls
        if ast.unparse(call.func) == "lab.grade" and len(call.args) >= 2
    }


def _joined(pieces: list[_Piece]) -> str:
    return "\n".join(piece.source for piece in pieces)


def _compiles(source: str) -> bool:
    with warnings.catch_warnings(action="ignore"):
        try:
            compile(source, "cell", "exec")
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return False
    return True


def _as_markdown(piece: _Piece) -> str:
    return textwrap.indent(piece.source, "    ") if piece.kind == "code" else piece.source
