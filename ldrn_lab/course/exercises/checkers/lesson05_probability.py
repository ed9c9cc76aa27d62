"""Lesson 05: the probability that a random θ is allowed."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from .... import probability
from ....algebra.field import all_vectors
from ....multicast.choice import Choice
from .. import samples
from ..asking import compare
from ..reply import Reply
from ..samples import drawn, sizes

if TYPE_CHECKING:
    from galois import FieldArray


def line_by_hand(answer: object, _: Generator) -> None:
    """Over GF(5), a θ with no zero entry that makes 2 + θ0 + 3·θ1 zero."""
    reply = Reply(answer)
    a, b = reply.vector(5, 2, "θ").tolist()
    value = (2 + a + 3 * b) % 5
    reason = f"The factor is then 2 + {a} + 3·{b} = {value} in GF(5), so that θ is allowed."
    if (2 + b + 3 * a) % 5 == 0:
        reason += " Are θ0 and θ1 the other way round?"
    reply.require(value == 0, reason)
    reply.require(a and b, "That θ is forbidden, but it has a 0. Find one in which neither entry is 0.")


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


def chance_by_hand(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    got = reply.number("a probability")
    a, b = all_vectors(5, 2).T
    product_of_factors = a * b * (1 + a + b) % 5
    wanted = Fraction(int(np.count_nonzero(product_of_factors)), 25)
    slips = {
        f"{reply} is the union bound. It counts twice each point where two lines cross.": Fraction(2, 5),
        f"{reply} is the chance that some factor is 0. You want the chance that none is.": 1 - wanted,
        f"{reply} would be right if the three factors were independent. They are not.": Fraction(4, 5) ** 3,
    }
    reply.spot(got, slips)
    reply.require(0 <= got <= 1, f"A probability lies between 0 and 1, and {reply} does not.")
    reply.require(
        got == wanted,
        f"{reply} would mean that {float(got * 25):g} of the 25 values of θ lie on none of the three lines. "
        "The grid shows another count.",
    )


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


def field_size(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    size = reply.number("a power of 2")
    risk = 6 * 200
    reply.require(
        size >= 2 and size.denominator == 1 and int(size).bit_count() == 1,
        f"The size should be a power of 2, not {reply}.",
    )
    reply.require(
        risk / size <= Fraction(1, 100),
        f"With |F| = {reply}, the union bound on failure, over all ports and destinations, is "
        f"200 · 6 / {reply} = {float(risk / size):.3g}. That is above 0.01.",
    )
    reply.require(2 * risk / size > Fraction(1, 100), f"{reply} is enough, but a smaller one is too.")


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
