"""Lesson 08: your own network."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import product

from numpy.random import Generator

from .... import rivals
from ....flow import largest
from ....graphs import wireless
from ....network.layers import Network
from ....support.errors import InputError
from ..asking import examine
from ..reply import Reply


def needs_coding(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    net = reply.instance(Network, "a network")
    Reply(len(net.destinations)).expect(3, "The number of destinations")
    weakest = largest.bottleneck(net)
    Reply(weakest.rate).expect(2, f"The capacity, which {weakest.destination} sets,")
    try:
        reply.require(rivals.forwarding(net).rate < 2, "Forwarding alone reaches rate 2 on this network.")
    except InputError as error:
        reply.fail(f"{error} Try a smaller one.")


def levels(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    exact = math.log2(10**2.5) / 2
    got = reply.number("a whole number")
    reply.require(
        abs(got - Fraction(exact)) > 0.06, f"{reply} is half the logarithm. A gain is that, rounded up."
    )
    reply.require(
        got.denominator == 1 and 0 < got < 1000, f"This gain is a small whole number, and not {reply}."
    )
    step = 20 * math.log10(2)
    reply.require(
        got == wireless.levels(25),
        f"A gain of {reply} is for a link of between {(got - 1) * step:.1f} and {got * step:.1f} dB.",
    )


def diamond(answer: object, _: Generator) -> None:
    def judge(reply: Reply, sa: int, sb: int, ad: int, bd: int) -> None:
        ranks = {"s": max(sa, sb), "s, a": sb + ad, "s, b": sa + bd, "s, a, b": max(ad, bd)}
        side = min(ranks, key=ranks.__getitem__)
        reply.require(
            reply.number("the capacity") == ranks[side],
            f"A minimum cut is {{{side}}}, of rank {ranks[side]}, but you returned {reply}.",
        )

    gains = sorted(product(range(5), repeat=4), key=sum)
    slips = {
        (
            "You add the gains of links that leave s, or that reach d. They share levels, "
            "so the larger one counts."
        ): lambda sa, sb, ad, bd: min(sa, ad) + min(sb, bd),
        (
            "Yours equals the better route alone. But the cuts {{s, a}} and {{s, b}} each cross two "
            "separate links, whose gains add."
        ): lambda sa, sb, ad, bd: max(min(sa, ad), min(sb, bd)),
        "You leave out the cuts that part a from b.": lambda sa, sb, ad, bd: min(max(sa, sb), max(ad, bd)),
    }
    examine(answer, (dict(zip(("sa", "sb", "ad", "bd"), each, strict=True)) for each in gains), judge, slips)
