"""Running a student's notebook so that a cell which kills the kernel, or never ends, costs only itself."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import secrets
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_output
from nbgrader.preprocessors import Execute

from ..running import silence_output_widgets
from . import in_kernel

MOST_OUTPUTS = 200  # of one cell
LONGEST_TEXT = 20_000  # of one output
TIMED_OUT = "CellTimeoutError"  # nbgrader's name for it
KERNEL_DIED = "DeadKernelError"
_HELPER = f"_marker_{secrets.token_hex(8)}"  # the attribute of `sys` that holds the kernel's Helper


def error_output(kind: str, message: str) -> NotebookNode:
    output: NotebookNode = new_output("error", ename=kind, evalue=message, traceback=[f"{kind}: {message}"])
    return output


class Recovering(Execute):  # type: ignore[misc]  # nbgrader has no types
    """nbgrader's step that runs a notebook.

    A lost kernel is replaced, and is given the earlier cells again.
    """

    def preprocess(self, nb: NotebookNode, resources: dict[str, Any]) -> Any:
        self._past: list[str] = []  # the code that brings a new kernel to where this one is
        self._has_helper = False
        self.shutdown_kernel = "immediate"
        return super().preprocess(nb, resources)

    def run(self, source: str, *, keep: bool = True) -> list[NotebookNode]:
        """The outputs of some code. If it is to `keep` its effect, a new kernel will run it too."""
        if not self._has_helper:
            silence_output_widgets(self)
            self._add_helper()
        outputs, survived = self._attempt(source)
        if not survived:
            self._replace_kernel()
        elif keep:
            self._past.append(source)
        return outputs

    def call_helper(self, method: str, *arguments: object, keep: bool = False) -> list[NotebookNode]:
        """Call a method of `in_kernel.Helper`."""
        listed = ", ".join(map(repr, arguments))
        return self.run(f"__import__('sys').{_HELPER}.{method}({listed})", keep=keep)

    def output(self, outs: list[NotebookNode], msg: dict[str, Any], *rest: Any) -> Any:
        """nbclient calls this for each output. A loop that prints must not fill the marker's memory."""
        content = msg["content"]
        if msg["msg_type"] == "stream":
            content["text"] = content["text"][:LONGEST_TEXT]
        decides_marks = msg["msg_type"] in ("error", "execute_result") or in_kernel.MIME in content.get(
            "data", ()
        )
        return super().output(outs, msg, *rest) if decides_marks or len(outs) < MOST_OUTPUTS else None

    def _attempt(self, source: str) -> tuple[list[NotebookNode], bool]:
        """The outputs, and whether the kernel is still of use."""
        cell = new_code_cell(source)
        self.nb.cells.append(cell)  # nbclient wants a place in the notebook for each cell that it runs
        try:
            self.execute_cell(cell, len(self.nb.cells) - 1)
        except CellTimeoutError:
            return [error_output(TIMED_OUT, f"This took over {self.timeout} s, and was stopped.")], False
        except DeadKernelError:
            return [error_output(KERNEL_DIED, "Python crashed or was ended while this ran.")], False
        finally:
            self.nb.cells.pop()
            self._display_id_map.clear()
        return cell.outputs, not any(output.get("ename") == "MemoryError" for output in cell.outputs)

    def _add_helper(self) -> None:
        module = f"__import__('importlib').import_module({in_kernel.__name__!r})"
        outputs, _ = self._attempt(f"__import__('sys').{_HELPER} = {module}.Helper(get_ipython())")
        for output in outputs:
            if output.output_type == "error":
                raise RuntimeError(f"The kernel cannot load ldrn-lab: {output.evalue}")
        self._has_helper = True

    def _replace_kernel(self) -> None:
        """If an earlier cell fails in the same way this time, start again without it."""
        while True:
            self._cleanup_kernel()
            self.km = self.create_kernel_manager()
            self.start_new_kernel()
            self.start_new_kernel_client()
            self._add_helper()
            fatal = next((source for source in self._past if not self._attempt(source)[1]), None)
            if fatal is None:
                return
            self._past.remove(fatal)
