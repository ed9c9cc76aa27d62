"""Inputs for the checkers to try, smallest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.random import Generator

from .. import examples
from ..algebra.field import GF, FieldArray
from ..flow.largest import capacity
from ..multicast.choice import Choice
from ..multicast.construction import construct
from ..network.layers import Network

# Rank 2 over GF(2), but 3 over the reals.
ODD = Network([["s"], ["t"]], {("s", "t"): "[1 1 0; 0 1 1; 1 0 1]"}, ["t"])


def sizes(
    orders: Sequence[int] = (2, 3, 4, 5), most: int = 3, each: int = 3
) -> Iterator[tuple[type[FieldArray], int]]:
    """Fields and sizes to try, smallest first, so that the first failure is the easiest to read."""
    for size in range(1, most + 1):
        for order in orders:
            yield from [(GF(order), size)] * each


def drawn(rng: Generator, field: type[FieldArray], *shape: int) -> FieldArray:
    return field(rng.integers(field.order, size=shape))


def nonsingular(rng: Generator, field: type[FieldArray], size: int) -> FieldArray:
    while np.linalg.matrix_rank(matrix := drawn(rng, field, size, size)) < size:
        pass
    return matrix


def networks(rng: Generator, count: int = 6) -> Iterator[Network]:
    yield from (
        Network([["s"], ["t"]], {("s", "t"): "[1 1; 1 1]"}, ["t"]),
        ODD,
        examples.reroute("sender"),
        examples.tight(2),
    )
    # The weakest destination comes second, and the first relays.
    yield Network([["s"], ["a"], ["t"]], {("s", "a"): "[1 0; 0 1]", ("a", "t"): "[1 1; 1 1]"}, ["a", "t"])
    yield from (examples.reroute("back"), examples.four_layers())
    for n in range(count):
        yield examples.random(
            3 + n % 2, 2, 2, 2, field=(2, 3, 4)[n % 3], density=0.4, seed=int(rng.integers(2**30))
        )


def coded(rng: Generator) -> Iterator[Network]:
    """Networks on which the choice of θ is delicate."""
    yield from (examples.tight(2), examples.four_layers(), examples.tight(3), examples.combination(4, 2))
    yield examples.random(3, 2, 3, 5, seed=932)
    fresh = (
        examples.random(3, 2, 2, 3, field=order, seed=int(rng.integers(2**30))) for order in (2, 2, 3, 5)
    )
    yield from filter(capacity, fresh)


def choices(rng: Generator, most: int = 10**6) -> Iterator[Choice]:
    """Choices at which there are at most `most` values of θ."""
    for net in coded(rng):
        for step in construct(net, rule="random", seed=int(rng.integers(2**30))).steps:
            if step.choice.field.order ** len(step.weights) <= most:
                yield step.choice


def sides(net: Network, destination: str) -> list[set[str]]:
    """The source's side of every cut."""
    others = [name for name in net.nodes if name not in (net.source, destination)]
    return [{net.source, *some} for size in range(len(others) + 1) for some in combinations(others, size)]
