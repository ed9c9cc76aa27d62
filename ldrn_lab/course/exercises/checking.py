"""Checking a student's answer: gently in a lesson, and strictly in a graded lab."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape

import numpy as np

from ...network.layers import Network
from ...support.errors import InputError, require_choice, require_int, short_repr, shortened
from . import time_limit
from .checkers import CHECKERS, Checker
from .reply import Blank, Reply, Wrong
from .writing import picture_of

LONGEST_MESSAGE = 4000
LONGEST_PRINT = 8000
_COLOURS = {"Correct": "#1f9150", "Not yet right": "#e0393e", "Not attempted": "#888"}


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` says of an answer. It is true if the answer is right.

    It shows itself as "Correct", "Not yet right" or "Not attempted", followed by its message.

    Parameters
    ----------
    _state : str
        One of those three. Verdicts are made by `check`, so you need never give it.
    message : str
        The reason.
    _picture : str
        The HTML of a picture of the input on which a function failed, if there is one.

    Attributes
    ----------
    message : str
        Why the answer is not right and, for a function, on which input. It is empty for a right answer.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> verdict = lab.check("relay-bound", 6)
    >>> bool(verdict)
    False
    >>> verdict.message
    'That is the larger cut. The smaller one is the limit.'
    """

    _state: str
    message: str
    _picture: str = ""

    def __bool__(self) -> bool:
        return self._state == "Correct"

    def __repr__(self) -> str:
        return f"{self._state}. {self.message}".strip()

    def _repr_html_(self) -> str:
        return self.html()

    def html(self) -> str:
        """The verdict as a notebook shows it. The message's later lines are set as code."""
        first, _, rest = self.message.partition("\n")
        details = _as_code(rest)
        if self._picture:
            lines, _, inputs = rest.partition("The input was:\n")
            folded = f"<details><summary>The input, as Python</summary>{_as_code(inputs)}</details>"
            details = _as_code(lines) + self._picture + folded
        style = f"border-left:4px solid {_COLOURS[self._state]};padding:4px 10px"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="{style}"><b>{self._state}.</b> '
            f"{escape(first)}{details}</div>"
        )


def _as_code(lines: str) -> str:
    return f'<pre style="white-space:pre-wrap;word-break:normal">{escape(lines)}</pre>' if lines else ""


def check(exercise: str | Checker, answer: object) -> Verdict:
    """Say whether an answer to an exercise is right and, if it is not, why.

    A wrong answer raises nothing, so the rest of a lesson still runs. A call to your function is
    stopped after 15 seconds, and only the start of what it prints is shown.

    Parameters
    ----------
    exercise : str or function
        The exercise's name, as its lesson gives it, or a checker of your own: see `lab.asking`.
    answer : object
        A value worked by hand, or a function, which is tried on many inputs. `...` is no answer yet.

    Returns
    -------
    Verdict
        It is true if the answer is right, and its `message` says what is wrong.

    Raises
    ------
    InputError
        If no exercise has that name, if it is about a student's own network, which only `grade` takes, or
        if your own checker returns a value.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.check("solve-gf4", 2)
    Not yet right. With x = 2, the tables give 2·x = 3, and adding 3 gives 0, not 2.
    >>> lab.check("solve-gf4", ...)
    Not attempted. There is no answer yet. It should be one element of GF(4).
    """
    try:
        with time_limit.enforced():
            try:
                grade(exercise, answer)
            except time_limit.TimedOut as slow:
                time_limit.restart()
                reason = f"Your function was stopped after {time_limit.SECONDS} seconds."
                Reply(None, dict(slow.inputs)).fail(f"{reason} Does one of its loops never end?")
    except Blank as blank:
        return Verdict("Not attempted", str(blank))
    except Wrong as wrong:
        return Verdict("Not yet right", str(wrong), picture_of(wrong.inputs))
    return Verdict("Correct", "")


def grade(exercise: str | Checker, answer: object, *, seed: int = 0, network: Network | None = None) -> None:
    """Raise an AssertionError unless an answer is right. This is the form of `check` that nbgrader needs.

    Parameters
    ----------
    exercise : str or function
        The exercise's name, or a checker of your own: see `lab.asking`.
    answer : object
        A value worked by hand, or a function, which is tried on many inputs.
    seed : int, optional
        Picks the random inputs, so that a hidden test can try others than the visible one.
    network : Network, optional
        The student's own network, from `lab.examples.personal`, for an exercise that is about it.

    Raises
    ------
    AssertionError
        If the answer is wrong or missing. The message says why.
    InputError
        If no exercise has that name, if the seed is no whole number from 0 up, if the exercise needs
        `network` and has none, or if your own checker returns a value.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.grade("diamond", lambda sa, sb, ad, bd: min(max(sa, sb), max(ad, bd), sa + bd, sb + ad))
    >>> try:
    ...     lab.grade("relay-bound", 6)
    ... except AssertionError as error:
    ...     print(error)
    That is the larger cut. The smaller one is the limit.
    """
    checker: Checker
    if inspect.isfunction(exercise):
        checker = exercise
        name = exercise.__name__
    else:
        name = require_choice(exercise, CHECKERS, "check", "exercise")
        checker = CHECKERS[name]
    needs_network = "net" in inspect.signature(checker).parameters
    if needs_network and not isinstance(network, Network):
        raise InputError(f"{name} needs the student's own network as network=, not {short_repr(network)}.")
    arguments = [answer, np.random.default_rng(require_int(seed, "The seed"))]
    if needs_network:
        arguments.append(network)
    try:
        with _printing_briefly():
            returned = checker(*arguments)
    except Wrong as wrong:
        wrong.args = (shortened(wrong.__str__, LONGEST_MESSAGE),)
        raise
    except (Exception, SystemExit) as error:
        # Our own checkers fail only on a very odd answer. Any other error in a user's checker is theirs to
        # see.
        is_too_large = isinstance(
            error, RecursionError | OverflowError | MemoryError
        ) or "integer string" in shortened(error.__str__, 200)
        if checker not in CHECKERS.values() and not is_too_large and not isinstance(error, SystemExit):
            raise
        raise Wrong(f"The answer could not be checked. It led to {short_repr(error)}.") from error
    if returned is not None:
        raise InputError(
            f"The checker {name} must fail a wrong answer by raising, and return nothing, "
            f"but it returned {short_repr(returned)}."
        )


@contextmanager
def _printing_briefly() -> Iterator[None]:
    """Pass on only the start of what is printed, to stdout. nbgrader fails a cell that writes to stderr.

    `contextlib.redirect_stderr` would miss a logging handler, which keeps the stream that it started with.
    So the streams stay in place, and their `write` is changed.
    """
    streams = [(stream, stream.write) for stream in (sys.stdout, sys.stderr)]
    write = sys.stdout.write
    room = LONGEST_PRINT

    def write_briefly(text: str) -> int:
        nonlocal room
        if room >= 0:
            write(
                text if len(text) <= room else f"{text[:room]}\n(The rest of what was printed is left out.)\n"
            )
            room -= len(text)
        return len(text)

    for stream, _ in streams:
        stream.write = write_briefly  # type: ignore[method-assign]
    try:
        yield
    finally:
        for stream, own_write in streams:
            stream.write = own_write  # type: ignore[method-assign]
