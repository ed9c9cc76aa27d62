"""Checking a student's answer: gently in a lesson, and strictly in a graded lab."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape
from typing import Literal

import numpy as np

from ...network.layers import Network
from ...support.errors import InputError, require_choice, require_int, short_repr, shortened
from . import time_limit
from .checkers import CHECKERS, Checker
from .reply import Blank, Wrong, noting_readings
from .typed import Form
from .writing import picture_of

Outcome = Literal["right", "wrong", "blank"]

LONGEST_PRINT = 8000
_TITLES: dict[Outcome, str] = {"right": "Correct", "wrong": "Not yet right", "blank": "Not attempted"}
_COLOURS: dict[Outcome, str] = {"right": "#1f9150", "wrong": "#e0393e", "blank": "#888"}
# An older pickle has a verdict's outcome in these words, under the name `_state`.
_PICKLED_OUTCOMES = {"Correct": "right", "Not yet right": "wrong", "Not attempted": "blank"}


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` says of an answer. It is true if the answer is right.

    It shows itself as "Correct", "Not yet right" or "Not attempted", followed by its message.

    Attributes
    ----------
    outcome : str
        "right", "wrong", or "blank" if there is no answer yet.
    message : str
        Why the answer is not right and, for a function, on which input. It is empty for a right answer.
    read_as : str
        How the answer was read, if it was given as text.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> verdict = lab.check("relay-bound", 6)
    >>> bool(verdict), verdict.outcome
    (False, 'wrong')
    >>> verdict.message
    'That is the larger cut. The smaller one is the limit.'
    """

    outcome: Outcome
    message: str = ""
    read_as: str = ""
    _picture: str = ""  # HTML that shows the inputs on which a function failed, if they can be drawn
    _reason: str = ""  # the message without those inputs, to go above the picture

    def __bool__(self) -> bool:
        return self.outcome == "right"

    def __repr__(self) -> str:
        words = f"{_TITLES[self.outcome]}. {self.message}".strip()
        return f"{words}\nRead as {self.read_as}" if self.read_as else words

    def __setstate__(self, stored: dict[str, str]) -> None:
        if "_state" in stored:
            stored["outcome"] = _PICKLED_OUTCOMES[stored.pop("_state")]
        vars(self).update(stored)

    def _repr_html_(self) -> str:
        return self.html()

    def html(self) -> str:
        """The verdict as a notebook shows it. The message's later lines are set as code."""
        first, _, rest = (self._reason or self.message).partition("\n")
        reading = f"<div>Read as {escape(self.read_as)}</div>" if self.read_as else ""
        style = f"border-left:4px solid {_COLOURS[self.outcome]};padding:4px 10px"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" data-verdict="{self.outcome}" style="{style}">'
            f"{reading}<b>{_TITLES[self.outcome]}.</b> {escape(first)}{_as_code(rest)}{self._picture}</div>"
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
        A value worked by hand, or a function, which is tried on many inputs. `...` is no answer yet. A value
        may be text, such as "1 1/3" or "[1 0; 0 1]", and the verdict then shows how it was read.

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
    >>> lab.check("sharing-by-hand", "1 1/3")
    Correct.
    Read as 4/3
    """
    with noting_readings() as readings:
        wrong = _failure(exercise, answer)
    read_as = "; ".join(readings.values())
    if wrong is None:
        return Verdict("right", read_as=read_as)
    if isinstance(wrong, Blank):
        return Verdict("blank", str(wrong), read_as)
    picture = picture_of(wrong.inputs)
    if not picture:
        return Verdict("wrong", str(wrong), read_as)
    picture += f"<details><summary>The input, as Python</summary>{_as_code(wrong.listing)}</details>"
    return Verdict("wrong", str(wrong), read_as, picture, wrong.reason)


def _failure(exercise: str | Checker, answer: object) -> Wrong | None:
    """Grade the answer under the time limit, and give the reason why it fails, if it does."""
    try:
        with time_limit.enforced():
            grade(exercise, answer)
    except time_limit.TimedOut as timed_out:
        stopped = Wrong(
            f"Your function was stopped after {time_limit.SECONDS} seconds. Does one of its loops never end?"
        )
        stopped.inputs = timed_out.inputs
        return stopped
    except Wrong as wrong:
        return wrong
    return None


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
        with _printing_briefly(), noting_readings():
            returned = checker(*arguments)
    except Wrong:
        raise
    except (Exception, SystemExit) as error:
        # Our own checkers raise only on a very odd answer. A lecturer's checker may have a bug, which they
        # need to see, unless the error shows that the answer is to blame.
        is_ours = str(checker.__module__).startswith(__package__)
        if not is_ours and not _is_the_answers_fault(error):
            raise
        raise Wrong(f"The answer could not be checked. It led to {short_repr(error)}.") from error
    if returned is not None:
        raise InputError(
            f"The checker {name} must fail a wrong answer by raising, and return nothing, "
            f"but it returned {short_repr(returned)}."
        )


def answer_form(exercise: str | Checker) -> Form | None:
    """The shape and field of an answer by hand, which a checker tells when it is given a blank."""
    try:
        grade(exercise, ...)
    except Blank as blank:
        return blank.form
    except (Wrong, InputError):
        pass
    return None


def _is_the_answers_fault(error: BaseException) -> bool:
    """Did the answer exit, or was it too large or too deep to handle?"""
    # Python refuses to write out a number with thousands of digits, and that error has no class of its own.
    is_too_long = isinstance(error, ValueError) and "integer string" in shortened(error.__str__, 200)
    return is_too_long or isinstance(error, RecursionError | OverflowError | MemoryError | SystemExit)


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
