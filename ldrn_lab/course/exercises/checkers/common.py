"""What the checkers of several lessons or labs have in common."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from ....multicast.construction import construct
from ....multicast.record import Step
from ....network.layers import Network
from ..reply import Form, Reply, Wrong

RANKS_OVER_THE_REALS = "Your ranks are over the reals. Wrap each plain array in the network's field first."


def judge_proof(answer: object, steps: Mapping[str, str], false: Mapping[str, str]) -> None:
    """`steps` has the true steps in order, each with what it gives the next.

    `false` says why each other is.
    """
    reply = Reply(answer)
    alphabet = "".join(sorted([*steps, *false]))
    what = f'the letters of the steps in order, such as "{alphabet[:3]}"'
    reply.present(what, Form(letters=alphabet))
    letters = re.sub(r"\W", "", "".join(map(str, reply.instance(str | list | tuple, what)))).upper()
    for letter in letters:
        reply.require(
            letter in alphabet, f"The steps are {alphabet[0]} to {alphabet[-1]}, and there is no {letter}."
        )
        reply.require(letters.count(letter) == 1, f"Use step {letter} only once.")
        reply.require(letter not in false, f"Step {letter} is false. {false.get(letter)}")
    for wanted, gives in steps.items():
        reply.require(wanted in letters, f"The proof has a gap. No step of yours {gives}.")
    for got, wanted in zip(letters, steps, strict=True):
        reply.require(got == wanted, f"Step {got} comes too early. It needs the step that {steps[wanted]}.")


def judge_parts(answer: object, names: tuple[str, ...], judge: Callable[[str, Reply], None]) -> None:
    """Judge each part of an answer by itself. A failure says what share of them is right."""
    failures = []
    for name, part in zip(names, Reply(answer).parts(*names), strict=True):
        try:
            judge(name, part)
        except Wrong as wrong:
            failures.append(wrong)
    if failures:
        first = failures[0]
        first.args = ("\n".join(map(str, failures)),)
        first.share = 1 - len(failures) / len(names)
        raise first


def wired_step_of_c(net: Network) -> Step:
    """In a student's own network, the step of that transmit port of c which has wires."""
    return next(step for step in construct(net).steps if step.port.node == "c" and step["t1"].case == 1)
