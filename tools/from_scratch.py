"""Lesson 10's solutions and ready cells are copies of the functions in ldrn_lab/textbook.py. Renew them."""

from __future__ import annotations

import ast
import inspect
import re

from nbformat import NotebookNode

from ldrn_lab import textbook
from ldrn_lab.course.folders import NOTEBOOKS

LESSON = NOTEBOOKS / "10-from-scratch.ipynb"
TEXTBOOK_NAMES = {"my_code": "multicast"}  # where the lesson has another name
SOLUTION = re.compile(r"(?s)(<summary>Solution</summary>\s*```python\n)def (\w+)\(.*?\n```")


def as_in_the_lesson(name: str, docstring: bool) -> str:
    """A function or a named tuple of the textbook, as a student would write it: with no types."""
    value = getattr(textbook, TEXTBOOK_NAMES.get(name, name))
    if isinstance(value, type):
        return f'{name} = namedtuple("{name}", "{" ".join(value.__annotations__)}")'
    source = inspect.getsource(value)
    function = ast.parse(source).body[0]
    assert isinstance(function, ast.FunctionDef)
    described = function.body[0]
    first_line = described.lineno - 1 if docstring else described.end_lineno
    body = "\n".join(source.splitlines()[first_line:])
    body = re.sub(r"(?m)^(\s+\w+): [^=\n]+ = ", r"\1 = ", body)
    body = re.sub(r"\b(GF|Code|NoCodeError)\((?!\d)", r"lab.\1(", body)
    return f"def {name}({', '.join(inspect.signature(value).parameters)}):\n{body}"


def renew(notebook: NotebookNode) -> None:
    """Each solution keeps its name, and each ready cell its opening comment and the names that it defines."""
    for cell in notebook.cells:
        if "ready" in cell.metadata.get("tags", ()):
            names = re.findall(r"(?m)^(?:def )?(\w+)(?:\(| = )", cell.source)
            comment = cell.source.splitlines()[0]
            cell.source = comment + "\n" + "\n\n\n".join(as_in_the_lesson(name, True) for name in names)
        else:
            cell.source = SOLUTION.sub(
                lambda found: f"{found[1]}{as_in_the_lesson(found[2], False)}\n```", cell.source
            )
