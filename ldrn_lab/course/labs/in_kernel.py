"""The marker's helper inside a student's kernel. It is set up before any of the student's code runs."""

from __future__ import annotations

import base64
import inspect
import pickle
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

from IPython.display import display

from ..exercises.asking import ask
from ..exercises.reply import Wrong
from .answers import Plain, flattened

MIME = "application/vnd.ldrn-lab.answer+json"
MEMORY = 4 * 2**30  # so that one runaway notebook cannot starve another
PACKAGE = "ldrn_lab"

Report = dict[str, Plain]  # a "value", that it is a "function", or what is "wrong"


class Helper:
    """Tells the marker the notebook's answers, and puts back what the notebook has replaced."""

    def __init__(self, shell: Any) -> None:
        self._names: dict[str, object] = shell.user_ns
        self._checkers: dict[str, object] = {}
        import_module(f"{PACKAGE}.course.exercises.checking")
        self._modules = {name: each for name, each in sys.modules.items() if name.split(".")[0] == PACKAGE}
        classes = [
            value
            for module in self._modules.values()
            for value in vars(module).values()
            if inspect.isclass(value) and value.__module__ == module.__name__
        ]
        self._originals = [(owner, dict(vars(owner))) for owner in [*self._modules.values(), *classes]]
        shell.ask_exit = lambda: None  # exit() would end the kernel in the middle of some later cell
        with suppress(ImportError, ValueError, OSError):  # not every system has this limit
            import resource

            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))

    def tell(self, name: str, inputs: str | None = None) -> None:
        """Show the marker a variable, or what a function returns for some pickled inputs."""
        report: Report
        value = self._names.get(name, ...)
        try:
            if inputs is not None:
                given = pickle.loads(base64.b64decode(inputs))
                value = ask(value, **{f"input_{n}": each for n, each in enumerate(given, 1)}).value
            is_function = inputs is None and callable(value) and not hasattr(value, "tolist")
            report = {"function": True} if is_function else {"value": flattened(value)}
        except Wrong as wrong:
            report = {"wrong": str(wrong)}
        display({MIME: report}, raw=True)  # type: ignore[no-untyped-call]

    def remember(self, names: list[str]) -> None:
        """Keep the functions that a lecturer's cell has just defined, since they may be checkers."""
        self._checkers |= {name: self._names[name] for name in names if name in self._names}

    def restore(self, checkers: list[str]) -> None:
        """Put back our package, the name `lab`, and these checkers of the lecturer's."""
        sys.modules.update(self._modules)
        for owner, originals in self._originals:
            for name, value in originals.items():
                if vars(owner).get(name) is not value:
                    setattr(owner, name, value)
        package = self._modules[PACKAGE]
        for name in ("grade", "check", "asking"):  # loaded on demand, and so not among the originals
            vars(package).pop(name, None)
        self._names["lab"] = package
        self._names.update({name: self._checkers[name] for name in checkers if name in self._checkers})
