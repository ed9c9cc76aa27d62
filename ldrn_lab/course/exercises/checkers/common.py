"""What the checkers of several lessons or labs have in common."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ....multicast.construction import construct
from ....multicast.record import Step
from ....network.layers import Network
from ..reply import Reply, Wrong

RANKS_OVER_THE_REALS = "Your ranks are over the reals. Wrap each plain array in the network's field first."


def judge_proof(answer: object, steps: Mapping[str, str], false: Mapping[str, str]) -> None:
    """Judge the order in which a student has put the lettered steps of a proof.

    `steps` has the true steps in order, each with what it gives the next. `false` has the other steps, each
    with the reason why it is false.
    """
    reply = Reply(answer)
    letters = reply.letters("".join(sorted([*steps, *false])))
    for letter in letters:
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
