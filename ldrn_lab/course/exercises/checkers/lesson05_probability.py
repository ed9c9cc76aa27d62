"""Lesson 05: the probability that a random θ is allowed."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from .... import probability
from ....algebra.field import all_vectors
from ....multicast.choice import Choice
from .. import samples
from ..asking import compare
from ..reply import Reply
from ..samples import FieldArray, drawn, sizes


def omega(answer: object, rng: Generator) -> None:
    def model(heard: FieldArray, gamma: FieldArray, p: int | None) -> dict[str, FieldArray]:
        slopes = heard @ gamma
        one = type(gamma)(1)
        return {"The constant": one if p is None else one - slopes[p], "omega": slopes}

    inputs = (
        {"heard": drawn(rng, field, ports, R), "gamma": drawn(rng, field, R), "p": p}
        for field, ports in sizes((5, 4, 3), each=1)
        for R in (1, 2, 3)
        for p in (None, *range(ports))
    )
    slips = {
        "Your constant is always 1, but in Case 1 a row leaves.": lambda heard, gamma, p: model(
            heard, gamma, None
        ),
        "You take {p} = 0 for None. Test `{p} is None`.": lambda heard, gamma, p: model(
            heard, gamma, p or None
        ),
        "You add the row that leaves. Subtract it.": lambda heard, gamma, p: (
            model(heard, -gamma, p) | {"omega": heard @ gamma}
        ),
    }
    compare(answer, inputs, model, slips=slips)


def chance(answer: object, rng: Generator) -> None:
    def count(choice: Choice) -> int:
        return int(choice.field.order ** len(choice.heard))

    slips = {
        "You return the share that is forbidden.": lambda choice: 1 - probability.exact(choice),
        "You return a count. Divide it by the number of θ.": lambda choice: (
            probability.exact(choice) * count(choice)
        ),
    }
    inputs = ({"choice": choice} for choice in samples.choices(rng, 2) if count(choice) <= 27)
    compare(answer, inputs, probability.exact, "The share of θ that nobody forbids", slips)


def proof_not_independent(answer: object, _: Generator) -> None:
    """A second factor that, beside θ0, leaves fewer than 16 of the 25 cells over GF(5)."""
    reply = Reply(answer)
    constant, *omega = reply.vector(5, 3, "The factor").tolist()
    reply.require(constant or any(omega), "That factor is always 0. A real one is 1 at its safe choice.")
    thetas = all_vectors(5, 2)
    free = np.count_nonzero(thetas[:, 0] * (constant + thetas @ omega) % 5)
    reply.require(
        free < 16,
        f"That leaves {free} of the 25 cells free, and the claim promises only 16. Two lines cover most when "
        "they share no cell.",
    )
