"""Lesson 11: networks with no layers.

Only users' older copies of the lesson call `folded_capacity`.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import count

import numpy as np
from numpy.random import Generator

from ....algebra.field import GF
from ..asking import compare
from ..reply import Reply
from ..samples import FieldArray, drawn


def relay_bound(answer: object, _: Generator) -> None:
    sr, rt, st = 2, 6, 3
    reply = Reply(answer)
    cuts = (max(sr, st), max(rt, st))
    got = reply.number("a whole number")
    slips = {
        "You added two gains. Links that leave s share its levels, so the larger one counts.": sr + st,
        "That is the larger cut. The smaller one is the limit.": max(cuts),
        "That is the route through r alone. The direct link crosses both cuts too.": min(sr, rt),
    }
    reply.spot(got, slips)
    reply.require(got == min(cuts), f"Neither of the two cuts has rank {reply}.")


def unfolded_steps(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    got = reply.number("a whole number")
    reply.require(got.denominator == 1 and got > 0, f"Steps are counted 1, 2, 3, and so on, not {reply}.")
    least = next(K for K in count(1) if Fraction(3 * K - 2, K) >= Fraction("2.9"))
    carried = f"The bits then come to {3 * got - 2} in all, or {float(3 - 2 / got):.3f} a step."
    reply.require(got >= least, f"{carried} That is too little.")
    reply.require(got == least, f"{carried} That is enough, but fewer steps would do.")


def receive_stream(answer: object, rng: Generator) -> None:
    """The relay channel with gains 4, 3 and 1, whose relay passes on its register."""

    def heard(bits: FieldArray) -> FieldArray:
        y = GF(2).Zeros((len(bits), 4))
        y[1:, 1:] = bits[:-1]
        y[:, 3] += bits[:, 0]
        return y

    def model(y: FieldArray) -> FieldArray:
        bits = y[1:-1, 1:].copy()
        bits[:, 2] -= y[2:, 1]
        return bits

    inputs = [{"y": heard(drawn(rng, GF(2), steps, 3))} for steps in (3, 4, 5, 9) for _ in range(5)]
    slips = {
        "Your w still has the next step's u on top of it.": lambda y: y[1:-1, 1:],
        "You read a step too early. Step n's bits reach t through the relay in step n + 1.": lambda y: model(
            np.roll(y, 1, axis=0)
        ),
        "You took this step's u from w. It is the next step's u that lies on top.": lambda y: (
            y[1:-1, 1:] - y[1:-1, 1:2] * GF(2)([0, 0, 1])
        ),
    }
    compare(answer, inputs, model, "The list of bits", slips)


def fold_by_hand(answer: object, _: Generator) -> None:
    """The second hop of the folded line from s to r to t."""
    reply = Reply(answer)
    columns = {
        "r's real port is heard by t alone.": [0, 1],
        "r's extra port leads into its own new register, and nowhere else.": [1, 0],
        "s is heard by r alone, and r stores what it hears in its new register.": [1, 0],
    }
    got = reply.matrix(2, (2, 3), "The matrix").T.tolist()
    for n, (reason, wanted) in enumerate(columns.items()):
        reply.require(
            got[n] == wanted, f"Look again at the {('first', 'second', 'third')[n]} column: {reason}"
        )


def folded_capacity(answer: object, _: Generator) -> None:
    folded = 9
    registers = (3, 2)
    reply = Reply(answer)
    n = sum(registers)
    got = reply.number("a whole number")
    slips = {"You added the registers. The folded network's cuts are the larger ones.": folded + n}
    slips |= {f"You took away only the register of {size} bits.": folded - size for size in registers}
    reply.spot(got, slips)
    reply.require(got + n == folded, f"A mesh with a bound of {reply} would not fold to a capacity of 9.")
