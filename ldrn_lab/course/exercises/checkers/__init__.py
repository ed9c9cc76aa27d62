"""One file for each lesson and graded lab, and in it one function for each exercise, named after it.

A file is found by its name, which starts with `lesson` or `lab`.

An exercise of which `lab.practice` can make more has no function here. It is in `kinds.KINDS`.

A checker is given the answer and a random generator, and raises `Wrong` unless the answer is right. If it
has a third parameter, `net`, the exercise is about the student's own network.

A value worked by hand is read with a `Reply`. Give advice only for the exact value that a mistake leads
to. For any other, say what follows from it, without giving the answer away or guessing a cause.

A function is questioned with `asking.compare` or `asking.examine`, on inputs from `samples` and on corner
cases chosen on purpose. tests/course/test_mutants.py shows which wrong functions would still pass.

Users' notebooks call these by name, so a name, and what it asks for, must never change.
"""

import inspect
import pkgutil
from collections.abc import Callable
from importlib import import_module

from ..kinds import KINDS

Checker = Callable[..., object]


def _checkers_in(prefix: str) -> dict[str, Checker]:
    """The public functions of the files whose names start so. `cut_rank` is listed as "cut-rank"."""
    checkers: dict[str, Checker] = {}
    for file in pkgutil.iter_modules(__path__):
        if file.name.startswith(prefix):
            module = import_module(f"{__name__}.{file.name}")
            for name, function in inspect.getmembers(module, inspect.isfunction):
                if function.__module__ == module.__name__ and not name.startswith("_"):
                    checkers[name.replace("_", "-")] = function
    return checkers


BY_HAND: dict[str, Checker] = {name: problem.checker() for name, problem in KINDS.items()}
GRADED = _checkers_in("lab")
CHECKERS = BY_HAND | _checkers_in("one_evening") | _checkers_in("lesson") | GRADED
