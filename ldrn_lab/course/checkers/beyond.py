"""Lessons 07 to 09."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from ... import examples, rivals
from ...algebra.field import GF, arithmetic
from ...algebra.linalg import identity
from ...flow import largest
from ...graphs import wireless
from ...multicast import rounds
from ...network.code import Code
from ...network.layers import Network
from ...support.errors import InputError
from ..asking import ask
from ..reply import Reply
from ..samples import drawn, sizes


def multiply_by_hand(answer: Any, _: Generator) -> None:
    reply, F = Reply(answer), GF(8)  # galois builds it modulo D³ + D + 1
    got = reply.vector(2, 3, "The list of coefficients")[::-1]
    wanted = (F(0b101) * F(0b110)).vector()
    reply.require(
        not (got[::-1] == wanted).all(), "The coefficients are right, but list them from D⁰ upwards."
    )
    reply.require(
        (got == wanted).all(), "That is not the remainder. Multiply out, then use D³ = D + 1 and D⁴ = D² + D."
    )


def companion(answer: Any, rng: Generator) -> None:
    for F, k in sizes((2, 3, 5), most=4, each=2):
        modulus = [*drawn(rng, F, k).tolist(), 1]
        reply, wanted = (
            ask(answer, modulus=modulus, p=F.order),
            rounds.companion(arithmetic(F.order), modulus),
        )
        got = np.array(reply.matrix(F.order, (k, k)))
        for t in range(k):
            hint = (
                "Yours is the transpose."
                if np.array_equal(got.T, wanted)
                else "Mind the minus sign." * (t == k - 1)
            )
            reply.same(got[:, t], wanted[:, t], f"Column {t}, which is D·D^{t} reduced,", hint)


def fewest_rounds(answer: Any, _: Generator) -> None:
    edges = sorted((p**k - below, p) for p in (2, 3, 5, 7) for k in range(1, 7) for below in (1, 0))
    for g, p in edges:
        reply = ask(answer, p=p, g=g)
        k = reply.number("a whole number")
        reply.require(
            k.denominator == 1 and 0 < k < 100 and p**k > g,
            f"k must be a whole number with {p}^k > {g}, and {k} is not.",
        )
        reply.require(
            p ** (k - 1) <= g,
            f"k = {k} is one too many, as {p}^{k - 1} > {g}. "
            "Logarithms in floating point can round the wrong way.",
        )


def relay_matrix(answer: Any, _: Generator) -> None:
    reply = Reply(answer)
    code = Code(
        examples.tight(3),
        4,
        2,
        {"s": identity(4), "a": identity(2), "b": reply.matrix(3, (2, 2)), "c": identity(2)},
    )
    for t in code.failures():
        reply.fail(f"With that matrix, {t} receives only rank {code.ranks()[t]} of 4.")


def levels(answer: Any, _: Generator) -> None:
    reply = Reply(answer)
    got = reply.number("a whole number")
    reply.require(
        got == wireless.levels(25),
        f"It is not {got}. 25 dB is an SNR of 10^2.5. Take half its log to base 2, and round up.",
    )


def diamond(answer: Any, _: Generator) -> None:
    for sa, sb, ad, bd in sorted(product(range(4), repeat=4), key=sum):
        reply = ask(answer, sa=sa, sb=sb, ad=ad, bd=bd)
        flow = largest.find_flow(
            wireless.wireless([("s", "a", sa), ("s", "b", sb), ("a", "d", ad), ("b", "d", bd)], "s", ["d"]),
            "d",
        )
        reply.same(
            reply.number("the capacity"),
            flow.rate,
            "The capacity",
            f"A minimum cut is {sorted(flow.cut.nodes)}.",
        )


def needs_coding(answer: Any, _: Generator) -> None:
    reply = Reply(answer)
    net = reply.instance(Network, "a network")
    reply.same(len(net.destinations), 3, "The number of destinations")
    reply.same(largest.capacity(net), 2, "The capacity")
    try:
        reply.require(
            rivals.forwarding(net).rate < 2,
            "Forwarding alone reaches rate 2 here. Make two destinations need different symbols on one link.",
        )
    except InputError as error:
        reply.fail(f"{error} Try a smaller one.")


def sharing_by_hand(answer: Any, _: Generator) -> None:
    reply = Reply(answer)
    got, wanted = reply.number("a rate"), rivals.forwarding(examples.butterfly(), 3).rate
    reply.require(got == wanted or abs(got - wanted) > 0.05, "Close. Write it exactly, as a division.")
    reply.require(
        got <= wanted,
        f"{got} is too high. In each round the two destinations get 3 new symbols between them, "
        "and symbols are whole.",
    )
    reply.require(
        got == wanted,
        f"More than {got} is possible. Let the middle link serve t1 in one round and t2 in another.",
    )


def rotation(answer: Any, rng: Generator) -> None:
    for F, k in sizes((2, 3), most=5, each=2):
        weights = drawn(rng, F, k)
        reply = ask(answer, weights=weights)
        got = reply.matrix(F.order, (k, k))
        for t in range(k):
            reply.same(
                got[:, t], np.roll(weights, t), f"Column {t}, which is what a lone 1 in round {t} turns into,"
            )


def frequency(answer: Any, _: Generator) -> None:
    for net, k, symbols in (
        (examples.reroute("sender"), 1, 1),
        (examples.tight(2), 2, 2),
        (examples.tight(3), 2, 3),
    ):
        reply = ask(answer, net=net, rounds=k, symbols=symbols, trials=20)
        good = sum(
            not rivals.random_linear(net, k, symbols=symbols, seed=seed).failures() for seed in range(20)
        )
        reply.require(
            reply.number("a frequency") * 20 == good,
            f"With the seeds 0 to 19, every destination decodes in {good} runs of 20, "
            f"but you returned {reply.value}.",
        )
