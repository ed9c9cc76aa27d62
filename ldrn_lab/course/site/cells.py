"""Running a cell on the site, so that it gives what it gives in JupyterLab after Run All.

One rule makes that so. A cell runs only in a namespace in which exactly the cells above it have run, whole
and in order, as they stand now. If anything else has run there, we begin again with an empty namespace.
"""

from __future__ import annotations

import ast
import linecache
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from types import ModuleType
from typing import NoReturn

from ...support.errors import Explained, describe_line
from ...widgets.panel import Panel
from ..exercises.checking import check
from .outputs import Outputs, Show

CELL = "<cell "  # how the name of each cell's file begins
IN_JUPYTER = "Download the notebook, and run it in JupyterLab."


class NotInBrowser(Explained):
    """Something that works in JupyterLab cannot be done here."""


@dataclass
class Result:
    """How one run of a cell ended. What it printed and displayed has been shown already."""

    error: str = ""
    verdict: str = ""  # as HTML, for an exercise
    right: bool = False
    # Checks take long, so the page leaves them out of the cells above, unless one has changed a variable.
    check_has_effects: bool = False


class Kernel:
    """A namespace, and the sources of the cells that have run in it.

    >>> kernel, above = Kernel(), ["row = [1, 0]", "row[1] = 1"]
    >>> kernel.step_towards(above), kernel.step_towards(above)
    (1, 2)
    >>> shown = []
    >>> result = kernel.run("sum(row)", lambda kind, content: shown.append(content))
    >>> shown
    ['2\\n']
    """

    def __init__(self) -> None:
        self._outputs = Outputs()
        self._empty()

    def _empty(self) -> None:
        self.sources: list[str] = []
        self.errors: dict[int, str] = {}  # of the cells that failed, by their places in `sources`
        self._module = ModuleType("__main__")
        self._names = vars(self._module)
        self._names.update(display=self._outputs.display, input=_input)

    def step_towards(self, above: Sequence[str]) -> int:
        """Run the next of the cells `above`, showing nothing. Gives how many of them have now run.

        The page asks for one at a time, so that it can say which one is taking long.
        """
        if self.sources != list(above[: len(self.sources)]):
            self._empty()
        elif len(self.sources) < len(above):
            self.run(above[len(self.sources)], None)
        return len(self.sources)

    def run(self, source: str, show: Show | None, exercise: str = "", variable: str = "") -> Result:
        """Run the next cell. If it is an `exercise`, check the answer that it leaves in `variable`."""
        place = len(self.sources)
        self.sources.append(source)
        result = Result()
        try:
            with self._as_main_program(show):
                self._execute(source, f"{CELL}{place}>")
                if exercise:
                    result = self._checked(exercise, variable)
        except BaseException as error:  # even sys.exit() only ends the cell
            result.error = self.errors[place] = _explained(error, f"{CELL}{place}>")
        if result.check_has_effects:
            self.sources[place] += f'\n\nlab.check("{exercise}", {variable})'
        return result

    @contextmanager
    def _as_main_program(self, show: Show | None) -> Iterator[None]:
        """pickle and dataclasses look for a cell's classes in the module `__main__`."""
        self._outputs.start(show)
        main, sys.modules["__main__"] = sys.modules["__main__"], self._module
        try:
            with redirect_stdout(self._outputs), redirect_stderr(self._outputs):
                yield
        finally:
            sys.modules["__main__"] = main

    def _execute(self, source: str, file: str) -> None:
        """As in a notebook, the value of a last expression is displayed, unless a semicolon follows it."""
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        module = ast.parse(source, file)
        last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
        exec(compile(module, file, "exec", dont_inherit=True), self._names)
        if not isinstance(last, ast.Expr):
            return
        value = eval(compile(ast.Expression(last.value), file, "eval", dont_inherit=True), self._names)
        last_line = source.split("\n")[(last.end_lineno or 1) - 1].encode()  # columns are counted in bytes
        if value is not None and not last_line[last.end_col_offset :].lstrip().startswith(b";"):
            self._names["_"] = value
            self._outputs.display(value)

    def _checked(self, exercise: str, variable: str) -> Result:
        if variable not in self._names:
            return Result(error=f"The check needs {variable}, but your code does not define that name.")
        before = self._values()
        verdict = check(exercise, self._names[variable])
        return Result("", verdict.html(), bool(verdict), check_has_effects=self._values() != before)

    def _values(self) -> dict[str, str]:
        """Each variable, written out."""
        written = {}
        for name, value in list(self._names.items()):
            try:
                written[name] = "" if name.startswith("__") else repr(value)
            except Exception:  # a class of the reader's may not be able to write itself
                written[name] = ""
        return written


def _input(prompt: str = "") -> NoReturn:
    raise NotInBrowser("input() cannot wait for you on this page. Write the value in the code, as in n = 3.")


def _explained(error: BaseException, own_file: str) -> str:
    """The error, what to do about it if we know, and the reader's own lines that led to it."""
    lines = [
        describe_line(frame, number) + ("" if frame.f_code.co_filename == own_file else "  (a cell above)")
        for frame, number in traceback.walk_tb(error.__traceback__)
        if frame.f_code.co_filename.startswith(CELL)
    ]
    reason = str(error)[:600]
    if isinstance(error, SyntaxError) and error.filename == own_file:
        reason = error.msg
        lines.append(f"Line {error.lineno}: {linecache.getline(own_file, error.lineno or 1).strip()}")
    return "\n".join(filter(None, [f"{type(error).__name__}: {reason}", *lines[-4:], _advice(error)]))


def _advice(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        line = error.text or ""
        culprit = line[(error.offset or 1) - 1 :][:1]
        if line.lstrip().startswith(("%", "!")) or culprit in ("?", "!"):
            return f"This page runs plain Python, without Jupyter's %, ! and ? commands. {IN_JUPYTER}"
        if "await " in linecache.getline(error.filename or "", error.lineno or 1):
            return f"On this page, await works only inside an async function. {IN_JUPYTER}"
        if not culprit.isascii():
            return f"Pasted text often has such a character. Delete {culprit!r}, and type it yourself."
    if isinstance(error, ModuleNotFoundError):
        return f"This page has numpy, galois, sympy and networkx, and no other package. {IN_JUPYTER}"
    if isinstance(error, AttributeError) and isinstance(error.obj, Panel):
        return f"On this page a widget has its traits, but not ipywidgets' methods. {IN_JUPYTER}"
    if isinstance(error, OSError) or isinstance(error.__context__, OSError):
        return f"This page cannot reach your files, the network or other programs. {IN_JUPYTER}"
    return ""
