"""Inputs for the checkers to try, smallest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.random import Generator

from ... import examples
from ...algebra.field import GF, arithmetic
from ...algebra.linalg import identity
from ...flow.largest import find_flow
from ...flow.theorem import Flow, flow_of, toggled
from ...multicast.choice import Choice
from ...multicast.invariant import Conditions
from ...network.layers import Network, Port

if TYPE_CHECKING:
    import galois

# For annotations. galois itself takes a second to load, which a check of a plain number does not need.
FieldArray: TypeAlias = "galois.FieldArray"
# A destination at one port: its row ω, and the receive port that it is matched with, or None in Case 2.
Destination = tuple[list[int], int | None]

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
    """A uniformly random array of this shape."""
    return field(rng.integers(field.order, size=shape))


def nonsingular(rng: Generator, field: type[FieldArray], size: int) -> FieldArray:
    """A uniformly random square matrix of full rank."""
    while True:
        matrix = drawn(rng, field, size, size)
        if np.linalg.matrix_rank(matrix) == size:
            return matrix


def all_but(rng: Generator, field: type[FieldArray], left: int) -> FieldArray:
    """The field's elements in a random order, with one left out."""
    return field(rng.permutation([x for x in range(field.order) if x != left]))


def networks(rng: Generator, count: int = 6) -> Iterator[Network]:
    """Networks chosen as corner cases, and then `count` random ones."""
    yield from (
        Network([["s"], ["t"]], {("s", "t"): "[1 1; 1 1]"}, ["t"]),
        ODD,
        examples.reroute("sender"),
        examples.tight(2),
    )
    # The weakest destination comes second, and the first relays.
    yield Network([["s"], ["a"], ["t"]], {("s", "a"): "[1 0; 0 1]", ("a", "t"): "[1 1; 1 1]"}, ["a", "t"])
    # Nothing reaches the destination, so the capacity is 0.
    yield Network([["s"], ["a"], ["t"]], {("s", "a"): "[1]", ("a", "t"): "[0]"}, ["t"])
    yield from (examples.reroute("back"), examples.four_layers())
    for n in range(count):
        yield examples.random(
            3 + n % 2, 2, 2, 2, field=(2, 3, 4)[n % 3], density=0.4, seed=int(rng.integers(2**30))
        )


def growing_flows(net: Network, t: str) -> list[Flow]:
    """The flow to t at each rate, from 0 to the largest, as the search builds them."""
    paths = find_flow(net, t).paths
    return [flow_of(net, t, paths[:rate]) for rate in range(len(paths) + 1)]


def flows(rng: Generator) -> list[Flow]:
    """True flows, and port sets that miss being one by a port or two."""
    full = Network(
        [["s"], ["a", "b"], ["c"], ["t", "u"]],
        dict.fromkeys([("s", "a"), ("s", "b"), ("a", "c"), ("b", "c"), ("c", "t"), ("c", "u")], "[1 1; 1 2]"),
        ["t", "u"],
        field=3,
    )
    found = [Flow(ODD, "t", {"t": [0, 1, 2]}, {"s": [0, 1, 2]})]
    for net in (full, *networks(rng, 2)):
        for t in sorted({net.destinations[0], net.destinations[-1]}):
            for flow in growing_flows(net, t):
                near = list(_small_changes(flow))
                keep = len(near) if net is full and t == "t" else 4
                found.append(flow)
                found += [toggled(flow, near[n]) for n in rng.permutation(len(near))[:keep]]
    return sorted(found, key=lambda flow: len(flow.network.nodes))


def _small_changes(flow: Flow) -> Iterator[list[tuple[str, Port]]]:
    """One port to switch on or off, or two that are in one layer or at the ends of one hop."""
    net = flow.network
    ends = []  # both ends of each hop, in order from the source
    for i in range(1, net.layer_of[flow.destination]):
        ends.append([("tx", port) for port in net.ports(i, "tx")])
        ends.append([("rx", port) for port in net.ports(i + 1, "rx")])
    ports = [(n, port) for n, end in enumerate(ends) for port in end]
    for _, port in ports:
        yield [port]
    for (m, first), (n, second) in combinations(ports, 2):
        if n - m <= 1:
            yield [first, second]


def choice(field: type[FieldArray], destinations: Sequence[Destination]) -> Choice:
    """A choice at a port that has these destinations."""
    omega = np.array([row for row, _ in destinations], dtype=np.int64)
    names = tuple(f"t{l + 1}" for l in range(len(omega)))
    one = identity(omega.shape[1])
    case_1 = {l: p for l, (_, p) in enumerate(destinations) if p is not None}
    inverses = np.array([one] * len(names))
    return Choice(
        Conditions(arithmetic(field.order), Port("a", 0), names, names, one, case_1, omega, inverses)
    )


def choices(rng: Generator, each: int = 6) -> Iterator[Choice]:
    """Choices with fewer destinations than field elements, at nodes of one to three receive ports."""
    for size in (1, 2, 3):
        if size == 2:
            yield from _corner_choices()
        for field in map(GF, (2, 3, 4, 5)):
            for left in range(field.order):
                yield _choice_with_one_value_left(rng, field, size, left)
            for n in range(each):
                destinations = 1 if n == 0 else field.order - 1
                yield _random_choice(rng, field, size, destinations)


def _corner_choices() -> Iterator[Choice]:
    """Choices at a node of two receive ports, made to catch particular mistakes."""
    # One destination that nothing can harm, before and after one that forbids silence.
    for p in (None, 0):
        yield choice(GF(3), [([0, 0], p), ([0, 1], 1)])
        yield choice(GF(3), [([0, 1], 1), ([0, 0], p)])
    # Blending for the second destination, which is matched but not at risk, can harm the first.
    for field in map(GF, (4, 5)):
        for x in range(field.order):
            yield choice(field, [([1, x], 0), ([0, 0], 0), ([0, 1], 1)])


def forbidding(x: FieldArray, p: int, size: int) -> Destination:
    """A destination that forbids θ_p = x alone, at a node with `size` receive ports.

    It is matched wherever possible, since only a matched destination makes the paper's w differ from 0.
    """
    one = type(x)(1)
    # The factor is 1 + ω_p·θ_p in Case 2, and 1 − ω_p + ω_p·θ_p in Case 1.
    slope, matched = (-one, None) if x == one else (one / (one - x), p)
    return [int(slope) if n == p else 0 for n in range(size)], matched


def _choice_with_one_value_left(rng: Generator, field: type[FieldArray], size: int, left: int) -> Choice:
    """Each destination forbids another value of one weight θ_p, until only `left` is allowed."""
    p = int(rng.integers(size))
    return choice(field, [forbidding(x, p, size) for x in all_but(rng, field, left)])


def _random_choice(rng: Generator, field: type[FieldArray], size: int, destinations: int) -> Choice:
    """A choice with random rows ω, in which most destinations in Case 1 forbid silence."""
    omega = drawn(rng, field, destinations, size).tolist()
    matched = [None if p < 0 else p for p in rng.integers(-1, size, size=destinations).tolist()]
    for l, p in enumerate(matched):
        if p is not None and rng.integers(3) > 0:
            omega[l][p] = 1
    return choice(field, list(zip(omega, matched, strict=True)))


def sides(net: Network, destination: str) -> list[set[str]]:
    """The source's side of every cut."""
    others = [name for name in net.nodes if name not in (net.source, destination)]
    return [{net.source, *some} for size in range(len(others) + 1) for some in combinations(others, size)]
