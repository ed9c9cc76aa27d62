"""Graded lab 3: choosing θ."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from ....algebra.field import all_vectors
from ....multicast.choice import Choice
from ....multicast.construction import construct
from ....network.code import Code
from ....network.layers import Network
from .. import samples
from ..asking import compare
from ..reply import Reply
from ..samples import FieldArray, drawn
from .common import judge_parts, wired_step_of_c
from .lesson06_deterministic import rule


def first_allowed(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for choice in samples.choices(rng, 2):
            thetas = choice.field(rng.permutation(all_vectors(choice.field.order, len(choice.heard))))
            needed = draws_needed(choice, thetas)
            yield {"choice": choice, "thetas": thetas[: needed + rng.integers(3)]}

    def draws_needed(choice: Choice, thetas: FieldArray) -> int:
        return next(n for n, theta in enumerate(thetas, 1) if not choice.forbidden_by(theta))

    def model(choice: Choice, thetas: FieldArray, start: int = 1) -> dict[str, object]:
        index = draws_needed(choice, thetas) - 1
        return {"theta": thetas[index], "draws": start + index}

    slips = {"You count draws from 0, but the first is a draw too.": partial(model, start=0)}
    compare(answer, inputs(), model, slips=slips)


def one_at_a_time(answer: object, rng: Generator) -> None:
    """Any allowed θ will do, as in lesson 06."""
    rule(answer, rng)


def own_vetoes(answer: object, _: Generator, net: Network) -> None:
    choice = wired_step_of_c(net).choice

    def judge(t: str, part: Reply) -> None:
        theta = part.vector(net.order, len(choice.heard), f"The θ for {t}")
        who = choice.forbidden_by(theta)
        part.require(
            list(who) == [t],
            f"Only {t} should forbid {theta.tolist()}, but it is forbidden by {', '.join(who) or 'nobody'}.",
        )

    judge_parts(answer, net.destinations, judge)


def own_code(answer: object, _: Generator, net: Network) -> None:
    reply = Reply(answer)
    code = reply.instance(Code, "a lab.Code")
    reply.require(code.network == net, "The code should be for your own network.")
    Reply(code.rate).expect(2, "The rate")
    Reply(code.rounds).expect(construct(net).rounds, "The number of rounds")
    for t in code.failures():
        sent = [code.trace(message)[1] for message in np.eye(code.symbols)]
        mute = "".join(
            f" No part of the message gets from {u} to {t}: is one of the ports that {u} uses idle?"
            for u, v in net.links
            if v == t and not any(np.any(net.link(u, t) @ each[u].T) for each in sent)
        )
        reply.fail(f"{t} cannot decode: it receives rank {code.ranks()[t]} of {code.symbols}.{mute}")


def allowed(answer: object, rng: Generator) -> None:
    inputs = (
        {"choice": choice, "theta": theta}
        for choice in samples.choices(rng, 3)
        for theta in drawn(rng, choice.field, 4, len(choice.heard))
    )
    compare(answer, inputs, lambda choice, theta: not choice.forbidden_by(theta))
