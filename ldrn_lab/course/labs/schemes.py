"""What the marker sees beside a proof, and what the student sees there."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import re
import textwrap
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from nbgrader.api import Gradebook
from nbgrader.preprocessors import NbGraderPreprocessor

from .repair import about, lecturers_copy

_TAG = "for-the-marker"
_UNMARKED = "**Part of this lab has not been marked yet.** Its 0 is not a mark, and the total is not final."


def is_marked(grade: Any) -> bool:
    """Has one of nbgrader's grades a mark? It counts a missing one as 0."""
    return grade.manual_score is not None or grade.auto_score is not None


class ShowScheme(NbGraderPreprocessor):  # type: ignore[misc]  # nbgrader has no types
    """Puts the model answer and its mark scheme under each proof, in the notebook that Formgrader shows."""

    def preprocess(self, nb: NotebookNode, resources: dict[str, Any]) -> tuple[NotebookNode, dict[str, Any]]:
        source = lecturers_copy(self, resources, "source_directory")
        for model in source.cells if source else []:
            names = [about(cell).get("grade_id") for cell in nb.cells]
            name = about(model).get("grade_id")
            if name and name in names and model.cell_type == "markdown" and "MARK SCHEME" in model.source:
                text = re.sub(r".*BEGIN MARK SCHEME.*", "**Mark scheme**", model.source)
                text = "**For the marker only.**\n\n" + re.sub(r".*END MARK SCHEME.*", "", text).strip()
                quoted = textwrap.indent(text, "> ", lambda line: True)
                nb.cells.insert(names.index(name) + 1, new_markdown_cell(quoted, metadata={"tags": [_TAG]}))
        return nb, resources


class ForStudents(NbGraderPreprocessor):  # type: ignore[misc]
    """Takes the mark schemes out of the feedback, and says so if a mark is still to come."""

    def preprocess(self, nb: NotebookNode, resources: dict[str, Any]) -> tuple[NotebookNode, dict[str, Any]]:
        nb.cells = [cell for cell in nb.cells if _TAG not in cell.metadata.get("tags", ())]
        names = resources["nbgrader"]
        with Gradebook(names["db_url"]) as book:
            marks = book.find_submission_notebook(names["notebook"], names["assignment"], names["student"])
            if not all(map(is_marked, marks.grades)):
                nb.cells.insert(0, new_markdown_cell(_UNMARKED))
        return nb, resources
