"""Lesson 09: rival schemes."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

from numpy.random import Generator

from .... import examples, rivals
from ....multicast.construction import construct
from ....network.layers import Network
from ..asking import Slips, compare
from ..reply import Reply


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
