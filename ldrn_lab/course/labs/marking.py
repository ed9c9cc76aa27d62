"""Marking under nbgrader. A test cell that calls `lab.grade` runs here, and not in the student's kernel.

The kernel is only asked for the values that the cell names, and to call the student's functions. So nothing
that a notebook prints, warns of or replaces can change a verdict, and it never sees the hidden tests.
"""

from __future__ import annotations

import base64
import builtins
import pickle
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any
from unittest.mock import patch

import numpy as np
from nbformat.v4 import new_code_cell, new_output
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters import Autograde
from nbgrader.preprocessors import Execute

from ...examples.per_student import plain_identifier
from ...support.errors import shown
from ..reply import Wrong
from . import answers


def configure(config: Any) -> None:
    """Have `nbgrader autograde` use `Marker`."""
    usual = Autograde.autograde_preprocessors.default()
    config.Autograde.autograde_preprocessors = [Marker if each is Execute else each for each in usual]


class Marker(Execute):
    def preprocess_cell(self, cell: Any, resources: Any, index: int) -> tuple[Any, Any]:
        if not (test := _test(cell, resources["nbgrader"])):
            return super().preprocess_cell(cell, resources, index)
        names = _Names(partial(self._ask, index), resources["nbgrader"]["student"])
        cell.outputs = []
        try:
            exec(test, names)
        except Exception as error:
            kind = "AssertionError" if isinstance(error, AssertionError) else type(error).__name__
            cell.outputs = [
                new_output("error", ename=kind, evalue=str(error), traceback=[f"{kind}: {error}"])
            ]
        return cell, resources

    def _ask(self, index: int, arguments: str) -> dict[str, Any]:
        """What `answers.tell(arguments)` shows in the kernel. It has the time limit of a cell."""
        source = f"__import__('{answers.__name__}', fromlist=['tell']).tell({arguments})"
        with patch.object(self, "nb", self.nb | {"cells": list(self.nb.cells)}):
            outputs = self.execute_cell(new_code_cell(source), index, store_history=False).outputs
        for output in outputs:
            if told := output.get("data", {}).get(answers.MIME):
                return told
        errors = [f"{each.ename}: {each.evalue}" for each in outputs if each.output_type == "error"]
        late = any(error.startswith(("CellTimeoutError", "KeyboardInterrupt")) for error in errors)
        return {"wrong": f"Your function took over {self.timeout} s." if late else " ".join(errors)}


def _test(cell: Any, about: dict[str, str]) -> str:
    """The cell as the lecturer wrote it, if it is one of our tests. The notebook's word is not taken."""
    if not (name := cell.metadata.get("nbgrader", {}).get("grade_id")):
        return ""
    with Gradebook(about["db_url"]) as book:
        try:
            book.find_grade_cell(name, about["notebook"], about["assignment"])
            original = book.find_source_cell(name, about["notebook"], about["assignment"])
        except MissingEntry:
            return ""
        return original.source if original.locked and "lab.grade(" in original.source else ""


class _Names(dict[str, Any]):
    """A test cell's variables. `lab` and `np` are our own, and any that it lacks come from the notebook."""

    def __init__(self, ask: Callable[[str], dict[str, Any]], student: str) -> None:
        super().__init__(lab=import_module("ldrn_lab"), np=np)
        self._ask, self._student = ask, student

    def __missing__(self, name: str) -> Any:
        if name == "IDENTIFIER":
            return self._identifier()
        if hasattr(builtins, name):
            raise KeyError(name)
        told = self._ask(name)
        # A partial is no function, so `grade` will not take one of the notebook's for a checker.
        return partial(self._call, name) if "function" in told else _value(told)

    def _call(self, name: str, *inputs: Any) -> Any:
        return _value(self._ask(f"{name}, {base64.b64encode(pickle.dumps(inputs)).decode()!r}"))

    def _identifier(self) -> str:
        typed = _value(self._ask("IDENTIFIER"))
        if plain_identifier(typed) != plain_identifier(self._student):
            raise Wrong(
                "This task is about your own network, so IDENTIFIER must be your id, "
                f"{shown(self._student)}.\nIt is {shown(typed)}, so the task earns no marks."
            )
        return self._student


def _value(told: dict[str, Any]) -> Any:
    if "value" not in told:
        raise Wrong(told.get("wrong") or "The notebook gave no answer.")
    return answers.rebuilt(told["value"])
