"""Checking a student's answer: gently in a lesson, and strictly in a graded lab."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any
from unittest.mock import patch

import numpy as np

from ..network.layers import Network
from ..support.errors import InputError, known, shown, whole
from .checkers import beyond, graded, meshes, multicast, scratch, unicast
from .reply import Blank, Wrong

Checker = Callable[..., None]
CHECKERS = {
    name.replace("_", "-"): function
    for module in (unicast, multicast, beyond, scratch, meshes, graded)
    for name, function in vars(module).items()
    if inspect.isfunction(function)
    and function.__module__.startswith(f"{__package__}.checkers")
    and name[0] != "_"
}
_LOOKS = {"Correct": "#1f9150", "Not yet right": "#e0393e", "Not attempted": "#888"}


@dataclass(frozen=True, repr=False)
class Verdict:
    """True if the answer is right."""

    _state: str
    message: str

    def __bool__(self) -> bool:
        return self._state == "Correct"

    def __repr__(self) -> str:
        return f"{self._state}. {self.message}".strip()

    def _repr_html_(self) -> str:
        return self.html()

    def html(self) -> str:
        first, _, rest = self.message.partition("\n")
        details = f'<pre style="white-space:pre-wrap;word-break:normal">{escape(rest)}</pre>' if rest else ""
        style = f"border-left:4px solid {_LOOKS[self._state]};padding:4px 10px"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="{style}"><b>{self._state}.</b> '
            f"{escape(first)}{details}</div>"
        )


def check(exercise: str | Checker, answer: Any) -> Verdict:
    """Say whether an answer is right and, if it is not, why. A wrong answer raises nothing.

    >>> check("solve-gf4", 2)
    Not yet right. With x = 2, the tables give 2·x = 3, and adding 3 gives 0, not 2.
    """
    try:
        grade(exercise, answer)
    except Wrong as wrong:
        return Verdict("Not attempted" if isinstance(wrong, Blank) else "Not yet right", str(wrong))
    return Verdict("Correct", "")


def grade(exercise: str | Checker, answer: Any, *, seed: int = 0, network: Network | None = None) -> None:
    """For nbgrader: raise AssertionError unless the answer is right. `seed` picks the inputs to try.

    `exercise` is the name of one of ours, or a checker of your own: see `lab.asking`.
    """
    ours = not inspect.isfunction(exercise)
    checker: Any = CHECKERS[known(exercise, CHECKERS, "check", "exercise")] if ours else exercise
    name, own = exercise if ours else checker.__name__, "net" in inspect.signature(checker).parameters
    if own and not isinstance(network, Network):
        raise InputError(f"{name} needs the student's own network as network=, not {shown(network)}.")
    # nbgrader gives nothing for a cell that writes to stderr, as a mere warning does.
    with patch.object(sys.stderr, "write", sys.stdout.write):
        returned = checker(answer, np.random.default_rng(whole(seed, "The seed")), *[network] * own)
    if returned is not None:
        raise InputError(
            f"The checker {name} must fail a wrong answer by raising, and return nothing, "
            f"but it returned {shown(returned)}."
        )
