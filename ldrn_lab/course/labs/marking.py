"""Marking under nbgrader.

A test cell that only calls `lab.grade` on the labs' exercises runs here, and not in the student's kernel. The
kernel is asked for the values that the cell names, and to call the student's functions. So nothing that a
notebook prints, warns of or replaces can change a verdict, and it never sees the hidden tests.

Any other test cell is a lecturer's own. It runs in the kernel, as in plain nbgrader, once our package and the
lecturer's checkers have been put back.
"""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import ast
import base64
import glob
import os
import pickle
import re
from functools import partial
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters import Autograde, GenerateFeedback
from nbgrader.preprocessors import Execute
from traitlets.config import Config

from ...support.errors import short_list, short_repr
from ..exercises.checkers import GRADED
from ..exercises.reply import Wrong
from .answers import rebuilt
from .enrolment import Enrolment
from .in_kernel import MIME, Report
from .recovery import KERNEL_DIED, TIMED_OUT, Recovering, error_output
from .repair import Repair
from .schemes import ForStudents, ShowScheme

# The two kinds of statement in our own test cells, as `ast.unparse` writes them.
_EXERCISES = "|".join(GRADED)
_GRADE = re.compile(rf"lab\.grade\('({_EXERCISES})', (\w+|\([\w, ]+\))(, seed=\d+|, network=\w+)*\)")
_OWN_NETWORK = re.compile(r"own = lab\.examples\.personal\(IDENTIFIER, '\w+'\)")


def configure(config: Config) -> None:
    """Have nbgrader repair submissions, survive their crashes, and run our checkers outside their kernels.

    A notebook then cannot replace its checker, or use another student's identifier. The marker sees each
    proof's mark scheme, and the student does not. The nbgrader_config.py that `ldrn-lab labs` writes ends
    with this call.

    Parameters
    ----------
    config : traitlets.config.Config
        nbgrader's settings, which nbgrader_config.py calls `c`. The two lists of preprocessors of
        `Autograde`, and that of `GenerateFeedback`, become nbgrader's usual ones with our steps added. A list
        that was set before the call is replaced.

    Examples
    --------
    >>> from traitlets.config import Config
    >>> from ldrn_lab.course.labs.marking import Marker, configure
    >>> c = Config()
    >>> configure(c)
    >>> Marker in c.Autograde.autograde_preprocessors
    True
    """
    running = [Marker if each is Execute else each for each in Autograde.autograde_preprocessors.default()]
    config.Autograde.sanitize_preprocessors = [Repair, *Autograde.sanitize_preprocessors.default()]
    config.Autograde.autograde_preprocessors = [*running, ShowScheme]
    config.GenerateFeedback.preprocessors = [ForStudents, *GenerateFeedback.preprocessors.default()]
    for module in ("nbgrader.converters.base", "nbgrader.apps.api", "nbgrader.utils"):
        vars(import_module(module))["glob"] = SimpleNamespace(glob=_glob)


def _glob(pattern: str) -> list[str]:
    """For nbgrader, which starts its patterns with real folders' names. In those, [2026] is no wildcard."""
    real = pattern
    while real != os.path.dirname(real) and not os.path.exists(real):
        real = os.path.dirname(real)
    return glob.glob(glob.escape(real) + pattern[len(real) :])


class Marker(Recovering):
    """nbgrader's step that runs a notebook, changed so that the notebook cannot alter a test's verdict."""

    def preprocess_cell(
        self, cell: NotebookNode, resources: dict[str, Any], index: int
    ) -> tuple[NotebookNode, dict[str, Any]]:
        if cell.cell_type != "code":
            return cell, resources
        source, points = _as_the_lecturer_wrote(cell, resources["nbgrader"])
        if source and points is not None:
            cell.outputs = self._test(source, points)
        else:
            cell.outputs = self.run(source or cell.source)
        if functions := re.findall(r"(?m)^def (\w+)", source):
            self.call_helper("remember", functions, keep=True)
        return cell, resources

    def _test(self, source: str, points: float) -> list[NotebookNode]:
        if re.search(r"\blab\.", source):
            self.call_helper("restore", re.findall(r"lab\.(?:grade|check)\(\s*(\w+)", source), keep=True)
        statements = _our_statements(source)
        for statement in filter(_OWN_NETWORK.fullmatch, statements):
            self.run(statement)  # the student's later cells may use `own`
        self._lost: NotebookNode | None = None  # the error, if the notebook has failed to answer
        self._undefined: list[str] = []
        try:
            if "IDENTIFIER" in source:
                self._require_own_identifier()
            if not statements:
                return self.run(source)
            exec(source, _Names(self))
        except Wrong as wrong:
            if self._undefined:
                wrong.args = (
                    f"{wrong}\nThe notebook gave no value to {short_list(dict.fromkeys(self._undefined))}. "
                    "If you wrote one, look for an error under its cell.",
                )
            return [self._lost] if self._lost else _verdict(wrong, points)
        except Exception as error:  # an answer so odd that it fails in the notebook in the same way
            return [error_output("AssertionError", f"The answer could not be read: {str(error)[:300]}")]
        return []

    def _require_own_identifier(self) -> None:
        typed = self.variable("IDENTIFIER")
        if typed is ...:
            raise Wrong("This task is about your own network, but the notebook does not set IDENTIFIER.")
        about = self.resources["nbgrader"]
        directories = self.parent.parent.coursedir  # the parents are nbgrader's exporter and converter
        with Gradebook(about["db_url"]) as book:
            known = [student.id for student in book.students]
        known += [path.name for path in Path(directories.root).glob("submitted/*")]
        if Enrolment.load(Path(directories.root)).is_anothers(str(typed), about["student"], known):
            raise Wrong(
                "This task is about your own network, so IDENTIFIER must be your id, "
                f"{short_repr(about['student'])}.\nIt is {short_repr(typed)}, which is another student's, "
                "so the task earns no marks."
            )

    def variable(self, name: str) -> object:
        """One of the notebook's variables, or `...` if it has none of that name."""
        report = self._ask(name)
        return partial(self._call, name) if "function" in report else _value(report)

    def answer(self, name: str) -> object:
        """A variable that a test asks for. If there is none, the verdict will say so."""
        value = self.variable(name)
        if value is ...:
            self._undefined.append(name)
        return value

    def _call(self, name: str, *inputs: object) -> object:
        if self._lost:  # a checker calls again to find its advice, and would wait again each time
            raise Wrong(self._lost.evalue)
        return _value(self._ask(name, base64.b64encode(pickle.dumps(inputs)).decode()))

    def _ask(self, *arguments: str) -> Report:
        """What `Helper.tell` shows in the kernel. It has the time limit of a cell."""
        outputs = self.call_helper("tell", *arguments)
        errors = {output.ename: output.evalue for output in outputs if output.output_type == "error"}
        for output in outputs:
            report: Report | None = output.get("data", {}).get(MIME)
            if report and not errors:
                return report
        if TIMED_OUT in errors:
            self._lost = error_output(
                TIMED_OUT, f"Your function took over {self.timeout} s, and was stopped."
            )
        else:
            reasons = " ".join(f"{kind}: {words[:300]}" for kind, words in errors.items())
            kind = KERNEL_DIED if KERNEL_DIED in errors else "AssertionError"
            self._lost = error_output(kind, f"Your notebook gave no answer. {reasons}".strip())
        raise Wrong(self._lost.evalue)


class _Names(dict[str, object]):
    """A test cell's variables. `lab` is our own, and any that it lacks come from the notebook."""

    def __init__(self, marker: Marker) -> None:
        super().__init__(lab=import_module("ldrn_lab"))
        self._marker = marker

    def __missing__(self, name: str) -> object:
        return self._marker.answer(name)


def _value(report: Report) -> object:
    if "value" not in report:
        raise Wrong(str(report.get("wrong")))
    return rebuilt(report["value"])


def _as_the_lecturer_wrote(cell: NotebookNode, about: dict[str, str]) -> tuple[str, float | None]:
    """A locked cell's source, and its marks if it is a test. The notebook's word is not taken."""
    place = (cell.metadata.get("nbgrader", {}).get("grade_id"), about["notebook"], about["assignment"])
    source = ""
    if not place[0]:
        return source, None
    with Gradebook(about["db_url"]) as book:
        try:
            original = book.find_source_cell(*place)
            source = original.source if original.locked else ""
            return source, book.find_grade_cell(*place).max_score
        except MissingEntry:
            return source, None


def _our_statements(source: str) -> list[str]:
    """The cell's statements, if they are all of the kinds that our own test cells have."""
    try:
        statements = [ast.unparse(each) for each in ast.parse(source).body]
    except SyntaxError:  # IPython's magics
        return []
    is_ours = all(_GRADE.fullmatch(each) or _OWN_NETWORK.fullmatch(each) for each in statements)
    return statements if is_ours else []


def _verdict(wrong: Wrong, points: float) -> list[NotebookNode]:
    """A failed test's outputs. nbgrader takes a cell's result for its partial credit."""
    if not wrong.share:
        return [error_output("AssertionError", str(wrong))]
    earned = round(points * wrong.share, 2)
    return [
        new_output("stream", name="stdout", text=f"{wrong}\nThe other parts are right, and earn:\n"),
        new_output("execute_result", data={"text/plain": f"{earned:g}"}),
    ]
