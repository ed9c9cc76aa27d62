"""Running one cell of a lesson by itself, as the site's editors do.

There is no kernel that remembers. Each run starts afresh, and first carries out just those statements of the
earlier cells that define a name which it needs. So nothing is stale, and stopping Python loses nothing.
"""

from __future__ import annotations

import ast
import contextlib
import dis
import io
import linecache
import re
import traceback
from collections.abc import Iterator, Sequence
from functools import cache
from html import escape
from types import CodeType
from typing import NamedTuple

from ...support.errors import describe_line
from ..exercises.checking import check

LONGEST_OUTPUT = 5000
OWN_CELL = "your cell"


class Statement(NamedTuple):
    code: CodeType
    defines: frozenset[str]
    uses: frozenset[str]


class _Output(io.StringIO):
    """Keeps only the start of what is printed, since a loop may print without end."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, LONGEST_OUTPUT + 1 - self.tell())])
        return len(text)


def run_cell(
    earlier: Sequence[str], source: str, exercise: str | None, variable: str | None
) -> dict[str, object]:
    """Run the source, and check its `variable` if it is an exercise.

    Gives what to show, and whether it is right.
    """
    names: dict[str, object] = {"__name__": "__main__"}
    printed = _Output()
    right = False
    try:
        body = ast.parse(source, _file(source, OWN_CELL)).body
        needs = _names(compile(source, OWN_CELL, "exec"), "LOAD")
        notes = _run_needed(earlier, needs, names)
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            html = notes + _shown(_run(body, names))
            if exercise and variable not in names:
                html += _problem(f"The check needs {variable}, but your code does not define that name.")
            elif exercise:
                verdict = check(exercise, names[str(variable)])
                html, right = html + verdict.html(), bool(verdict)
    except BaseException as error:  # even sys.exit() should only end the cell
        html = _problem(_explained(error))
    return {"html": _text(printed.getvalue()) + html, "right": right}


def _run(body: list[ast.stmt], names: dict[str, object]) -> object:
    """Run some statements, and give the value of the last one, as a notebook does."""
    last = body[-1] if body and isinstance(body[-1], ast.Expr) else None
    exec(compile(ast.Module(body[:-1] if last else body, []), OWN_CELL, "exec"), names)
    return eval(compile(ast.Expression(last.value), OWN_CELL, "eval"), names) if last else None


def _run_needed(earlier: Sequence[str], needs: frozenset[str], names: dict[str, object]) -> str:
    """Run the earlier statements that the names depend on. Gives a note about each that failed."""
    statements = [statement for source in earlier for statement in _statements(source)]
    wanted, known = set(needs), 0
    while len(wanted) > known:
        known = len(wanted)
        wanted.update(*(statement.uses for statement in statements if statement.defines & wanted))
    notes = _unreadable(earlier, wanted.difference(*(statement.defines for statement in statements)))
    for statement in statements:
        if statement.defines & wanted:
            try:
                with contextlib.redirect_stdout(_Output()):
                    exec(statement.code, names)
            except Exception as error:
                notes.append(_problem(f"An earlier cell did not run. {_explained(error)}"))
    return "".join(notes[:1])


def _unreadable(earlier: Sequence[str], missing: set[str]) -> list[str]:
    """A note on each cell that would define one of the missing names, if only it were valid Python."""
    notes = []
    for source in earlier:
        for name in missing.intersection(re.findall(r"(?m)^(?:def +|class +|(?=\w+ *=))(\w+)", source)):
            try:
                ast.parse(source)
            except SyntaxError as error:
                notes.append(_problem(f"The earlier cell with {name} did not run. {_explained(error)}"))
    return notes


@cache
def _statements(source: str) -> list[Statement]:
    """A cell that is not valid Python, such as an unfinished answer, has none."""
    file = _file(source, f"cell {hash(source)}")
    try:
        return [_statement(node, file) for node in ast.parse(source).body]
    except (SyntaxError, ValueError):
        return []


def _statement(node: ast.stmt, file: str) -> Statement:
    code = compile(ast.Module([node], []), file, "exec")
    return Statement(code, _names(code, "STORE") | set(_changed_in_place(node)), _names(code, "LOAD"))


def _changed_in_place(node: ast.stmt) -> Iterator[str]:
    """The x of `x[0] = 1` or of `x.append(1)`. A call such as `lab.workbench()` only shows something."""
    for part in ast.walk(node) if not isinstance(node, ast.FunctionDef | ast.ClassDef) else ():
        changed = None
        if isinstance(part, ast.Subscript | ast.Attribute) and isinstance(part.ctx, ast.Store):
            changed = part.value
        elif isinstance(part, ast.Expr) and isinstance(part.value, ast.Call):
            changed = part.value.func.value if isinstance(part.value.func, ast.Attribute) else None
        if isinstance(changed, ast.Name) and changed.id != "lab":
            yield changed.id


def _names(code: CodeType, verb: str) -> frozenset[str]:
    """The global names that some code, or a function inside it, will "LOAD" or "STORE"."""
    kinds = (f"{verb}_NAME", f"{verb}_GLOBAL")
    own = frozenset(each.argval for each in dis.get_instructions(code) if each.opname in kinds)
    return own.union(*(_names(inner, verb) for inner in code.co_consts if isinstance(inner, CodeType)))


def _file(source: str, name: str) -> str:
    """Let error messages quote this source's lines."""
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    return name


def _explained(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"{type(error).__name__}: {error.msg}.\nLine {error.lineno}: {(error.text or '').strip()}"
    places = traceback.walk_tb(error.__traceback__)
    lines = [
        describe_line(frame, n)
        for frame, n in places
        if frame.f_code.co_filename.startswith((OWN_CELL, "cell "))
    ]
    reason = f"{type(error).__name__}: {str(error)[:600]}"
    if isinstance(error, ModuleNotFoundError):
        reason += ". This page has numpy, galois, sympy and networkx. For anything else, use JupyterLab."
    return "\n".join([reason, *lines[-4:]])


def _shown(value: object) -> str:
    if value is None or value is ...:
        return ""
    if hasattr(type(value), "_repr_mimebundle_"):
        return str(value._repr_mimebundle_()["text/html"])  # type: ignore[attr-defined]
    return _text(repr(value))


def _text(text: str) -> str:
    if len(text) > LONGEST_OUTPUT:
        text = text[:LONGEST_OUTPUT] + "…"
    return f'<pre class="output">{escape(text)}</pre>' if text else ""


def _problem(text: str) -> str:
    return f'<pre class="output error">{escape(text)}</pre>'
