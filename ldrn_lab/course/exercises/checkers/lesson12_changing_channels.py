"""Lesson 12: channels that change."""

from __future__ import annotations

from numpy.random import Generator

from .... import examples
from ....algebra.field import all_vectors
from ....multicast.construction import construct
from ....multicast.rounds import fewest_rounds
from ....network.code import Code
from ....network.layers import Network
from ..asking import compare
from ..reply import Reply


def survives(answer: object, _: Generator) -> None:
    def model(code: Code, changed: Network) -> bool:
        return not code.on(changed, new_decoders=True).failures()

    net = examples.crosstalk()
    matrices = [matrix.reshape(2, 1) for matrix in all_vectors(2, 2)]
    others = [net.with_link(u, t, matrix) for u in "ab" for t in net.destinations for matrix in matrices]
    others.append(net.with_link("s", "a", [[0, 0]]))
    inputs = [{"code": construct(net, rounds=k).code, "changed": other} for k in (1, 2) for other in others]
    slips = {
        "You keep the old decoders, which nearly any change defeats.": lambda code, changed: (
            not code.on(changed).failures()
        ),
        "You test the code on its own network, and not on {changed}.": lambda code, changed: (
            not code.failures()
        ),
        "You are content if one destination decodes. All must.": lambda code, changed: (
            max(code.on(changed).ranks().values()) == code.symbols
        ),
    }
    compare(answer, inputs, model, "Whether it survives", slips)


def robust_theta(answer: object, _: Generator) -> None:
    """Over GF(5), a weight that none of four factors makes 0."""
    reply = Reply(answer)
    theta = int(reply.element(5, "θ"))
    factors = {
        "In both channels, t1's factor θ": theta,
        "In the channel as it is, t2's factor 1 − θ": 1 - theta,
        "In the changed channel, t2's factor 1 − 3θ": 1 - 3 * theta,
    }
    for name, factor in factors.items():
        reply.require(factor % 5, f"{name} is 0 in GF(5) at θ = {theta}.")


def robust_rounds(answer: object, _: Generator) -> None:
    """Five destinations, and the network as it is or with one of six changes."""
    reply = Reply(answer)
    got = reply.number("a whole number")
    slips = {
        "That counts six networks. The unchanged one must work too.": fewest_rounds(2, 5 * 6),
        "That is enough for five destinations in one network.": fewest_rounds(2, 5),
        "That is the size of the field. How many rounds give it?": 64,
    }
    reply.spot(got, slips)
    reply.require(
        got == fewest_rounds(2, 5 * 7),
        "Count the pairs of a destination and a network. 2^k must exceed that.",
    )
