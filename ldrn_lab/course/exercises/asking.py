"""The tools that checkers are written with.

A checker is a function of `(answer, rng)`, or of `(answer, rng, net)` if it is about the student's own
network. It returns nothing, and raises for a wrong answer. `Reply(answer)` reads and judges a value.

To put questions to a student's function, use `compare` where one reply is right, and otherwise `examine`.
Both take the inputs as dicts of arguments, smallest first, and report the first that fails. Both take
*slips*: faulty models, each under its advice. Advice is shown only if the function agrees with that model
on every input, since on a small input one wrong reply looks like any other. In advice, `{v}` becomes the
student's own name for the input `v`.

>>> import ldrn_lab as lab
>>> def check_sum(answer, rng):
...     inputs = [{"v": lab.GF(5)(entries)} for entries in ([1], [1, 2], [3, 0, 4])]
...     slips = {"You left out {v}[0].": lambda v: v[1:].sum(initial=0)}
...     lab.asking.compare(answer, inputs, lambda v: v.sum(), "The sum", slips)
>>> print(lab.check(check_sum, lambda row: sum(map(int, row[1:])) % 5).message)
You left out row[0]. The sum should be 1, but it is 0.
The input was:
row = lab.GF(5)([1])
"""

from __future__ import annotations

import dis
import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from itertools import chain, tee

from . import diagnosis, time_limit
from .reply import Blank, Reply, Wrong

__all__ = ["Reply", "compare", "examine"]

# The arguments of one call, by name and in order.
Arguments = Mapping[str, object]
Inputs = Iterable[Arguments]
# Faulty models, each under the advice for a student who makes that mistake.
Slips = Mapping[str, Callable[..., object]]

# An empty body compiles to fewer bytes than this, so a longer one need not be read.
_EMPTY_BODY_BYTES = 24


def compare(
    function: object,
    inputs: Inputs,
    model: Callable[..., object],
    name: str = "The answer",
    slips: Slips | None = None,
) -> None:
    """Require a student's function to return what a model solution does, on every input.

    Parameters
    ----------
    function : callable
        The student's answer. It is given copies of each input's values, by position.
    inputs : iterable of dict
        The arguments of each call, by name. Put the smallest first, since the first failure is reported.
    model : callable
        The right function, called as `model(**input)`. `Reply.expect` lists what it may return.
    name : str, optional
        What the message calls the function's result.
    slips : dict, optional
        Faulty models, each under its advice. The advice is shown if the student's function agrees with
        that model on every input. In it, `{v}` becomes the student's own name for the input `v`.

    Raises
    ------
    AssertionError
        If the answer is no function, is still empty, raises, or returns something else than the model.

    See Also
    --------
    examine : For an exercise with several right replies.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> def check_size(answer, rng):
    ...     inputs = [{"p": 2, "k": 1}, {"p": 2, "k": 3}]
    ...     slips = {"You multiply by {k}.": lambda p, k: p * k}
    ...     lab.asking.compare(answer, inputs, lambda p, k: p**k, "The field's size", slips)
    >>> lab.check(check_size, lambda prime, rounds: prime * rounds)
    Not yet right. You multiply by rounds. The field's size should be 8, but it is 6.
    The input was:
    prime = 2
    rounds = 3
    """

    def judge(reply: Reply, /, **given: object) -> None:
        reply.expect(model(**_copies(given)), name)

    examine(function, inputs, judge, slips)


def examine(function: object, inputs: Inputs, judge: Callable[..., None], slips: Slips | None = None) -> None:
    """Require each reply of a student's function to satisfy a judge.

    Use it where several replies are right, as when any θ that no destination forbids will do.

    Parameters
    ----------
    function : callable
        The student's answer. It is given copies of each input's values, by position.
    inputs : iterable of dict
        The arguments of each call, by name. Put the smallest first, since the first failure is reported.
    judge : callable
        Called as `judge(reply, **input)`, where `reply` is a `Reply` that holds what the function returned.
        It fails a bad one with `reply.require` or `reply.expect`.
    slips : dict, optional
        Faulty models, each under its advice, as for `compare`.

    Raises
    ------
    AssertionError
        If the answer is no function, is still empty, raises, or gives a reply that the judge fails.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> def check_theta(answer, rng):
    ...     def judge(reply, omega):
    ...         theta = reply.vector(5, len(omega), "θ")
    ...         reply.require(omega @ theta != 0, f"θ = {reply} makes ω·θ zero.")
    ...     inputs = [{"omega": lab.GF(5)(entries)} for entries in ([2], [1, 4])]
    ...     lab.asking.examine(answer, inputs, judge)
    >>> lab.check(check_theta, lambda omega: [1] * len(omega))
    Not yet right. θ = [1, 1] makes ω·θ zero.
    The input was:
    omega = lab.GF(5)([1, 4])
    """
    passed: list[Arguments] = []
    untried = iter(inputs)
    for given in untried:
        try:
            judge(ask(function, **given), **given)
        except Blank:
            raise
        except Wrong as wrong:
            advice = _advice(function, chain([given], passed, untried), slips or {})
            advice = _with_names(advice, _student_names(function, given))
            if not advice and callable(function):
                advice = diagnosis.plain_multiple(function, _by_student_name(function, _copies(given)))
            wrong.preface(advice)
            raise wrong from None
        passed.append(given)


def ask(function: object, /, **inputs: object) -> Reply:
    """Call a student's function once, on copies of the inputs, in their order."""
    call = Reply(function).instance(Callable, f"a function of ({', '.join(inputs)})")
    reply = Reply(None, inputs, _student_names(function, inputs))
    time_limit.restart()
    try:
        if _has_empty_body(function):
            raise NotImplementedError
        return replace(reply, value=call(*_copies(inputs).values()))
    except NotImplementedError:
        raise Blank("There is no answer yet. The function's body is still to be written.") from None
    except Wrong:  # In marking, the function runs in another process, which has explained its error.
        raise
    except time_limit.TimedOut as timed_out:
        timed_out.inputs = _by_student_name(function, inputs)
        raise
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # sys.exit() too
        named = _by_student_name(function, inputs)
        reason = _blank_helper(function) or diagnosis.explain(error, call, named)
    reply.fail(reason)


def _blank_helper(function: object) -> str:
    """Advice, if the function calls one from an earlier exercise that has not been written yet."""
    if inspect.isfunction(function):
        for name in function.__code__.co_names:
            if _has_empty_body(function.__globals__.get(name)):
                return (
                    f"This needs your {name}, which is still blank. Write that first, or paste its solution."
                )
    return ""


def _with_names(advice: str, names: Mapping[str, str]) -> str:
    """Replace each `{v}` by the student's name for v. Other braces, as in H^{-1}, stay as they are."""
    try:
        return advice.format_map(names)
    except (LookupError, ValueError, AttributeError):
        return re.sub(r"\{(\w+)\}", lambda braces: names.get(braces[1], braces[0]), advice)


def _advice(function: object, inputs: Inputs, slips: Slips) -> str:
    """The advice of the first slip that the function agrees with, or "" if there is none."""
    # The inputs can be read only once and are costly to make, so tee gives each slip a lazy copy.
    for advice, own_inputs in zip(slips, tee(inputs, len(slips)), strict=True):
        if _always_agree(function, slips[advice], own_inputs):
            return advice
    return ""


def _always_agree(function: object, slip: Callable[..., object], inputs: Inputs) -> bool:
    """Do the two agree on every input? To raise and to return None both count as finding no answer."""
    for given in inputs:
        faulty = None
        with suppress(Exception):
            faulty = slip(**_copies(given))
        reply = Reply(None)
        with suppress(Wrong):
            reply = ask(function, **given)
        try:
            reply.expect(faulty)
        except Wrong:
            return False
    return True


def _has_empty_body(function: object) -> bool:
    """Is the body only a docstring, `pass` or `...`? This reads the bytecode, as there may be no source."""
    if not inspect.isfunction(function) or function.__name__ == "<lambda>":
        return False
    if len(function.__code__.co_code) >= _EMPTY_BODY_BYTES:
        return False
    return all(map(_only_returns_none, dis.get_instructions(function)))


def _only_returns_none(instruction: dis.Instruction) -> bool:
    if "CONST" in instruction.opname:
        return instruction.argval is None
    return instruction.opname in ("RESUME", "NOP", "RETURN_VALUE")


def _student_names(function: object, inputs: Arguments) -> dict[str, str]:
    """The student's name for each input, or the checker's names if the function has too few parameters."""
    theirs = []
    if callable(function):
        with suppress(TypeError, ValueError):  # some built-in functions have no signature
            parameters = inspect.signature(function).parameters.values()
            theirs = [each.name for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    if len(theirs) < len(inputs):
        return {name: name for name in inputs}
    return dict(zip(inputs, theirs, strict=False))


def _by_student_name(function: object, inputs: Arguments) -> dict[str, object]:
    names = _student_names(function, inputs)
    return {names[name]: value for name, value in inputs.items()}


def _copies(inputs: Arguments) -> dict[str, object]:
    return {name: _copy(value) for name, value in inputs.items()}


def _copy(value: object) -> object:
    """A copy that shares nothing with the value, so that a function cannot change what a later call sees."""
    # In [[0, 0]] * 2, both rows are one list. deepcopy alone would keep that, to a student's surprise.
    if type(value) is list or type(value) is tuple:
        return type(value)(map(_copy, value))
    if type(value) is dict:
        return {key: _copy(part) for key, part in value.items()}
    try:
        return deepcopy(value)
    except Exception:  # Python cannot copy some things, such as a module or an open file
        return value
