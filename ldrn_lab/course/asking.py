"""The tools that checkers are written with.

A checker is a function of `(answer, rng)`, or of `(answer, rng, net)` if it is about the student's own
network. It returns nothing, and raises for a wrong answer. `Reply(answer)` reads and judges a value.

To put questions to a student's function, use `compare` where one reply is right, and otherwise `examine`.
Both take the inputs as dicts of arguments, smallest first, and report the first that fails. Both take
*slips*: faulty models, each under its advice. Advice is shown only if the function agrees with that model
on every input, since on a small input one wrong reply looks like any other. In advice, `{v}` becomes the
student's own name for the input `v`.

>>> from ldrn_lab import GF
>>> inputs = [{"v": GF(5)(entries)} for entries in ([1], [1, 2], [3, 0, 4])]
>>> slips = {"You left out {v}[0].": lambda v: v[1:].sum(initial=0)}
>>> try:
...     compare(lambda row: sum(map(int, row[1:])) % 5, inputs, lambda v: v.sum(), "The sum", slips)
... except Wrong as wrong:
...     print(wrong)
You left out row[0]. The sum should be 1, but it is 0.
The input was:
row = lab.GF(5)([1])
"""

from __future__ import annotations

import dis
import inspect
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, tee
from typing import Any

import numpy as np

from . import diagnosis
from .reply import Blank, Reply, Wrong

__all__ = ["Reply", "compare", "examine"]

Inputs = Iterable[dict[str, Any]]
Slips = Mapping[str, Callable[..., Any]]


def compare(
    function: Any,
    inputs: Inputs,
    model: Callable[..., Any],
    name: str = "The answer",
    slips: Slips | None = None,
) -> None:
    """Require the function to return what `model(**input)` does. `Reply.expect` lists the forms."""
    examine(function, inputs, lambda reply, /, **given: reply.expect(model(**_copied(given)), name), slips)


def examine(function: Any, inputs: Inputs, judge: Callable[..., None], slips: Slips | None = None) -> None:
    """Call `judge(reply, **input)` on each of the function's replies. It raises `Wrong` for a bad one."""
    passed: list[dict[str, Any]] = []
    rest = iter(inputs)
    for given in rest:
        try:
            judge(ask(function, **given), **given)
        except Blank:
            raise
        except Wrong as wrong:
            advice = _advice(function, chain([given], passed, rest), slips or {}).format_map(
                _names(function, given)
            )
            advice = advice or diagnosis.plain_multiple(function, _named(function, _copied(given)))
            raise Wrong(f"{advice} {wrong}".strip()) from None
        passed.append(given)


def ask(function: Any, /, **inputs: Any) -> Reply:
    """Call a student's function once, on copies of the inputs, in their order."""
    what = f"a function of ({', '.join(inputs)})"
    Reply(function).instance(Callable, what)
    reply = Reply(None, inputs, _names(function, inputs))
    try:
        if _is_empty(function):
            raise NotImplementedError
        return replace(reply, value=function(*_copied(inputs).values()))
    except NotImplementedError:
        raise Blank("There is no answer yet. The function's body is still to be written.") from None
    except Wrong:  # the function is in another process, which has already put it into words
        raise
    except Exception as error:
        reason = diagnosis.explain(error, _named(function, inputs))
    reply.fail(reason)


def _advice(function: Any, inputs: Inputs, slips: Slips) -> str:
    tries = zip(slips.items(), tee(inputs, len(slips)), strict=True)
    return next((advice for (advice, slip), each in tries if _agree(function, slip, each)), "")


def _agree(function: Any, slip: Callable[..., Any], inputs: Inputs) -> bool:
    """Where a slip finds no answer, by raising or by returning None, the function must find none."""
    for given in inputs:
        faulty, reply = None, Reply(None)
        with suppress(Exception):
            faulty = slip(**_copied(given))
        with suppress(Wrong):
            reply = ask(function, **given)
        try:
            reply.expect(faulty)
        except Wrong:
            return False
    return True


def _is_empty(function: Any) -> bool:
    """Is the body only a docstring, `pass` or `...`? Its source may be lost, so read its instructions."""
    if not inspect.isfunction(function) or function.__name__ == "<lambda>":
        return False
    return len(function.__code__.co_code) < 24 and all(
        step.opname in ("RESUME", "NOP", "RETURN_VALUE") or "CONST" in step.opname and step.argval is None
        for step in dis.get_instructions(function)
    )


def _names(function: Any, inputs: dict[str, Any]) -> dict[str, str]:
    """The student's name for each input, or ours where they have none."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return {name: name for name in inputs}
    theirs = [each.name for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    return dict(zip(inputs, theirs if len(theirs) >= len(inputs) else inputs, strict=False))


def _named(function: Any, inputs: dict[str, Any]) -> dict[str, Any]:
    return dict(zip(_names(function, inputs).values(), inputs.values(), strict=True))


def _copied(value: Any) -> Any:
    if type(value) is dict:
        return {key: _copied(part) for key, part in value.items()}
    if type(value) in (list, tuple, set):
        return type(value)(map(_copied, value))
    return value.copy() if isinstance(value, np.ndarray) else value
