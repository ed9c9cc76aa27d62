"""Lessons 07 to 09, and 13."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from .... import examples, rivals
from ....algebra.field import GF, arithmetic
from ....algebra.linalg import identity
from ....flow import largest
from ....graphs import wireless
from ....multicast import rounds
from ....multicast.construction import construct
from ....network.code import Code
from ....network.layers import Network
from ....support.errors import InputError
from ....views.kit.words import polynomial
from ..asking import Slips, compare, examine
from ..reply import Reply
from ..samples import drawn, sizes

if TYPE_CHECKING:
    from galois import FieldArray


def _remainder(answer: object, a: int, b: int, slips: dict[str, list[int]]) -> None:
    """The product of two elements of GF(8), which galois builds modulo D³ + D + 1."""
    reply = Reply(answer)
    field = GF(8)
    got = reply.vector(2, 3, "The list of coefficients")
    reply.spot(got, slips)
    reply.require(
        (got[::-1] == (field(a) * field(b)).vector()).all(),
        f"Your list stands for {polynomial(got.tolist())}. That does not differ from the product by a "
        "multiple of D³ + D + 1.",
    )


def multiply_by_hand(answer: object, _: Generator) -> None:
    """(D² + 1)·(D² + D) modulo D³ + D + 1, over GF(2). Two slips lead to the same list."""
    advice = (
        "Your list stands for D² + D. That comes either from dropping D³ and D⁴ without reducing them, "
        "or from listing the remainder with D² first."
    )
    _remainder(answer, 0b101, 0b110, {advice: [0, 1, 1]})


def reduce_by_hand(answer: object, _: Generator) -> None:
    """(D² + 1)·(D + 1) modulo D³ + D + 1, over GF(2). The coefficients, from D⁰ upwards, are [0, 0, 1]."""
    slips = {
        "The coefficients are right, but list them from D⁰ upwards.": [1, 0, 0],
        "You dropped D³. Replace it by what the modulus says that it equals.": [1, 1, 1],
    }
    _remainder(answer, 0b101, 0b011, slips)


def matrix_by_hand(answer: object, _: Generator) -> None:
    """The matrix of multiplication by D + 2 modulo D² + 1, over GF(7)."""
    reply = Reply(answer)
    got = reply.matrix(7, (2, 2))
    slips = {
        "That is the transpose. Each product goes in a column.": [[2, 1], [6, 2]],
        "You took D² as 1. The modulus says that D² + 1 = 0.": [[2, 1], [1, 2]],
        "You dropped D². Replace it by what the modulus says that it equals.": [[2, 0], [1, 2]],
        "That multiplies by D alone.": [[0, 6], [1, 0]],
    }
    reply.spot(got, slips)
    wanted = rounds.over_rounds(arithmetic(7), [1, 0, 1], np.array([[[2, 1]]]))
    for t, power in enumerate(("1", "D")):
        reply.require(
            got[:, t].tolist() == wanted[:, t].tolist(),
            f"Your column {t} says that (D + 2)·{power} is {polynomial(got[:, t].tolist())}, and it is not.",
        )


def blocks_by_hand(answer: object, _: Generator) -> None:
    """A port sends 1·(port 0) + (D + 1)·(port 1) modulo D² + D + 1, over GF(2). Its matrix, by round."""
    reply = Reply(answer)
    weights = ("1", "D + 1")
    got = reply.matrix(2, (2, 4))
    wanted = rounds.over_rounds(arithmetic(2), [1, 1, 1], np.array([[[1, 0], [1, 1]]]))
    slips = {
        "Your columns are in order of port. Sort them by round: both ports of round 0 come first.": (
            rounds.by_port(wanted, 2)
        ),
        "You have swapped the two receive ports.": wanted[:, [1, 0, 3, 2]],
    }
    reply.spot(got, slips)
    for n, (t, port) in enumerate(product((0, 1), repeat=2)):
        reply.require(
            got[:, n].tolist() == wanted[:, n].tolist(),
            f"Column {n} is for round {t} of port {port}. Yours says that ({weights[port]})·{'1D'[t]} is "
            f"{polynomial(got[:, n].tolist())}, and it is not.",
        )


def companion(answer: object, rng: Generator) -> None:
    def model(modulus: list[int], p: int) -> FieldArray:
        return GF(p)(rounds.companion(arithmetic(p), modulus))

    # A 1 × 1 matrix shows too little, so those come last.
    cases = sorted(sizes((5, 3, 2), most=4), key=lambda size: size[1] == 1)
    inputs = ({"modulus": [*drawn(rng, field, k).tolist(), 1], "p": field.order} for field, k in cases)
    slips = {
        "Yours is the transpose. Column t is D times D^t.": lambda modulus, p: model(modulus, p).T,
        "Your last column lacks its minus sign.": lambda modulus, p: model(
            [-f % p for f in modulus[:-1]] + [1], p
        ),
        "Your last column is upside down.": lambda modulus, p: model([*modulus[-2::-1], 1], p),
    }
    compare(answer, inputs, model, "The matrix", slips)


def fewest_rounds(answer: object, _: Generator) -> None:
    def model(p: int, g: int) -> int:
        return rounds.fewest_rounds(p, g)

    edges = {(p**k + step, p) for p in (2, 3, 5, 7) for k in range(1, 7) for step in (-1, 0, 1)}
    inputs = [{"p": p, "g": g} for g, p in sorted(edges | {(1, 3), (1, 5)})]
    slips = {
        "You accept {p}^k = {g}, but the field must be larger than {g}.": lambda p, g: model(p, g - 1),
        "You accept {p}^k = {g}, even with k = 0. The field must be larger.": lambda p, g: (
            model(p, g - 1) if g > 1 else 0
        ),
        "You use powers of 2, whatever {p} is.": lambda p, g: model(2, g),
        "Your logarithm is to base e, and not {p}.": lambda p, g: math.ceil(math.log(g + 1)),
        (
            "In floating point, a logarithm can land just above a whole number. Count up with integers."
        ): lambda p, g: math.ceil(math.log(g + 1, p)),
        (
            "In floating point, a logarithm can land just below a whole number. Count up with integers."
        ): lambda p, g: int(math.log(g, p)) + 1,
    }
    compare(answer, inputs, model, "k", slips)


def relay_matrix(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    encoders = {"s": identity(4), "a": identity(2), "b": reply.matrix(3, (2, 2)), "c": identity(2)}
    code = Code(examples.tight(3), 4, 2, encoders)
    for t in code.failures():
        reply.fail(f"With that matrix, {t} receives only rank {code.ranks()[t]} of 4.")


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


@cache
def _shared_rate() -> Fraction:
    """The best rate of forwarding on the butterfly, over three rounds."""
    return rivals.forwarding(examples.butterfly(), 3).rate


def sharing_by_hand(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    got = reply.number("a rate")
    wanted = _shared_rate()
    slips = {
        f"{reply} in three rounds is 4½ symbols, and symbols are whole.": Fraction(3, 2),
        f"{reply} is the number of symbols in three rounds. A rate is for one round.": 3 * wanted,
    }
    reply.spot(got, slips)
    reply.require(
        got == wanted or abs(got - wanted) > 0.05, f"{reply} is close. Write it exactly, as a division."
    )
    verdict = "Forwarding cannot deliver so many." if got > wanted else "Forwarding can deliver more."
    reply.require(
        got == wanted,
        f"A rate of {reply} means {float(6 * got):.3g} useful symbols in three rounds, "
        f"for the two together. {verdict}",
    )


def rotation(answer: object, rng: Generator) -> None:
    def model(weights: FieldArray) -> FieldArray:
        places = np.arange(len(weights))
        return weights[places[:, None] - places]

    vectors = [GF(4)([2]), GF(4)([3, 2, 0])]  # here an element is not the integer with its label
    vectors += [drawn(rng, field, k) for field, k in sizes((5, 3, 2), most=5, each=2)]
    inputs = ({"weights": weights} for weights in sorted(vectors, key=len))
    slips = {
        "Yours is the transpose, which moves symbols earlier.": lambda weights: model(weights).T,
        "Your delay drops what passes the last round. It should wrap round.": lambda weights: np.tril(
            np.array(model(weights))
        ),
    }
    compare(answer, inputs, model, "The matrix", slips)


def shifts_by_hand(answer: object, _: Generator) -> None:
    """1 + D + D³ modulo 1 + D + D² + D³ + D⁴, over GF(2), with two terms."""
    reply = Reply(answer)
    weight = np.array([1, 1, 0, 1, 0])
    got = np.array(reply.vector(2, 5, "The list of coefficients").tolist())
    reply.spot(got, {"The coefficients are right, but list them from D⁰ upwards.": [1, 0, 1, 0, 0]})
    reply.require(
        len({*(got ^ weight).tolist()}) == 1,
        "That is another element of the field. Yours must differ from 11010 by the modulus, 11111.",
    )
    reply.require(
        got.sum() == 2, "That is the right weight, but it adds three copies. Add the modulus to it."
    )


def frequency(answer: object, _: Generator) -> None:
    nets = examples.reroute("sender"), examples.tight(2), examples.tight(3)

    @cache
    def failures(n: int, rounds: int, symbols: int, seed: int) -> int:
        return len(rivals.random_linear(nets[n], rounds, symbols=symbols, seed=seed).failures())

    def share(
        net: Network, rounds: int, symbols: int, trials: int, first: int = 0, most: int = 0
    ) -> Fraction:
        seeds = range(first, first + trials)
        return Fraction(
            sum(failures(nets.index(net), rounds, symbols, seed) <= most for seed in seeds), trials
        )

    inputs = [
        {"net": nets[n], "rounds": k, "symbols": symbols, "trials": trials}
        for trials in (1, 2, 7, 20)
        for n, k, symbols in ((0, 1, 1), (1, 2, 2), (2, 2, 3), (2, 3, 1))
    ]
    slips: Slips = {
        "You return the share of codes that fail.": lambda **given: 1 - share(**given),
        "You return a count. Divide it by {trials}.": lambda **given: share(**given) * given["trials"],
        "Your seeds start at 1, and not at 0.": lambda **given: share(**given, first=1),
        "All your codes have the same seed. Pass each its own, with seed=.": (
            lambda trials, **given: share(**given, trials=1)
        ),
        "You multiply {symbols} by {rounds}, but it is the whole message's length already.": (
            lambda symbols, **given: share(**given, symbols=symbols * given["rounds"])
        ),
        "You count a code if any destination decodes. All must.": lambda **given: share(
            **given, most=len(given["net"].destinations) - 1
        ),
    }
    compare(answer, inputs, share, "The share of codes that every destination decodes", slips)


def least_rounds(answer: object, _: Generator) -> None:
    def model(net: Network) -> int:
        return construct(net, rounds="fewest").rounds

    nets = [examples.butterfly(), examples.tight(2), examples.combination(4, 2), examples.combination(6, 2)]
    slips: Slips = {
        "That is the paper's own number of rounds. Start from 1.": lambda net: construct(net).rounds,
        "Your first try has two rounds. Start from 1.": lambda net: max(2, model(net)),
    }
    compare(answer, [{"net": net} for net in nets], model, "The number of rounds", slips)


def flip_by_hand(answer: object, _: Generator) -> None:
    """The word 10011, modulo 1 + D + D² + D³ + D⁴."""
    reply = Reply(answer)
    got = reply.vector(2, 4, "The word").tolist()
    word = np.array([1, 0, 0, 1, 1])
    reply.spot(got, {"You dropped the last bit, but it is 1, so flip all five first.": word[:4]})
    reply.require(
        got == (word ^ word[4])[:4].tolist(), "Add 11111 to the word, and then leave off its last bit."
    )
