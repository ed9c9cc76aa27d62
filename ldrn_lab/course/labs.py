"""Laying out the graded labs as a course."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import nbformat

from .folders import NOTEBOOKS, deliver

CONFIG = b"""c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "ldrn"
"""


def write_labs(folder: Path) -> list[str]:
    """source/ is for nbgrader. plain/ has the same labs for a course that does without it."""
    files = {"nbgrader_config.py": CONFIG}
    for path in sorted(NOTEBOOKS.glob("labs/*.ipynb")):
        files[f"source/{path.stem}/{path.name}"] = path.read_bytes()
        for audience in ("students", "solutions"):
            notebook = nbformat.read(path, 4)
            for cell in notebook.cells:
                answer = cell.metadata.pop("nbgrader", {}).get("solution")
                cell.source = (
                    _for_students(cell, answer) if audience == "students" else _unmarked(cell.source)
                )
            files[f"plain/{audience}/{path.name}"] = nbformat.writes(notebook).encode()
    return deliver(folder, files)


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
