"""Inputs for the checkers to try, smallest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Any

import numpy as np
from numpy.random import Generator

from .. import examples
from ..algebra.field import GF, FieldArray, arithmetic
from ..algebra.linalg import identity
from ..flow.largest import find_flow
from ..flow.theorem import Flow, flow_of, toggled
from ..multicast.choice import Choice
from ..multicast.invariant import Conditions
from ..network.layers import Network, Port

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
            paths = find_flow(net, t).paths
            for flow in (flow_of(net, t, paths[:n]) for n in range(len(paths) + 1)):
                near = list(_near(flow))
                keep = len(near) if net is full and t == "t" else 4
                found += [flow, *(toggled(flow, near[n]) for n in rng.permutation(len(near))[:keep])]
    return sorted(found, key=lambda flow: len(flow.network.nodes))


def _near(flow: Flow) -> Iterator[list[tuple[str, Port]]]:
    """One port to switch on or off, or two that are in one layer or at the ends of one hop."""
    net, last = flow.network, flow.network.layer_of[flow.destination]
    ends = [(i + (side == "rx"), side) for i in range(1, last) for side in ("tx", "rx")]
    ports = [(n, side, port) for n, (i, side) in enumerate(ends) for port in net.ports(i, side)]
    yield from ([port[1:]] for port in ports)
    yield from ([a[1:], b[1:]] for a, b in combinations(ports, 2) if b[0] - a[0] <= 1)


def choice(field: type[FieldArray], omega: Any, matched: Sequence[int | None]) -> Choice:
    """A choice in which destination l has the row omega[l], and is matched with the port matched[l]."""
    omega = np.array(omega, dtype=np.int64)
    names, one = tuple(f"t{l + 1}" for l in range(len(omega))), identity(omega.shape[1])
    case_1 = {l: p for l, p in enumerate(matched) if p is not None}
    inverses = np.array([one] * len(names))
    return Choice(
        Conditions(arithmetic(field.order), Port("a", 0), names, names, one, case_1, omega, inverses)
    )


def choices(rng: Generator, each: int = 6) -> Iterator[Choice]:
    """Choices with fewer destinations than field elements. In some, one value of a coordinate is left."""
    for size in (1, 2, 3):
        if size == 2:  # one destination that nothing can harm, beside one that forbids silence
            for p, (idle, busy) in product((None, 0), [(0, 1), (1, 0)]):
                rows, ports = [[0, 0], [0, 1]], [p, 1]
                yield choice(GF(3), [rows[idle], rows[busy]], [ports[idle], ports[busy]])
            for field in map(GF, (4, 5)):  # blending for the matched one that is not at risk harms the first
                for x in range(field.order):
                    yield choice(field, [[1, x], [0, 0], [0, 1]], [0, 0, 1])
        for field in map(GF, (2, 3, 4, 5)):
            for left in field.elements:
                p, banned = (
                    int(rng.integers(size)),
                    rng.permutation([x for x in range(field.order) if x != left]),
                )
                omega = field.Zeros((len(banned), size))
                omega[:, p] = [-(field(x) ** -1) if x else 1 for x in banned]
                yield choice(field, omega, [None if x else p for x in banned])
            for n in range(each):
                g = field.order - 1 if n else 1
                omega, matched = drawn(rng, field, g, size), rng.integers(-1, size, size=g).tolist()
                for l, p in enumerate(matched):
                    if p >= 0 and rng.integers(3):
                        omega[l, p] = 1  # so that this destination forbids silence
                yield choice(field, omega, [None if p < 0 else p for p in matched])


def sides(net: Network, destination: str) -> list[set[str]]:
    """The source's side of every cut."""
    others = [name for name in net.nodes if name not in (net.source, destination)]
    return [{net.source, *some} for size in range(len(others) + 1) for some in combinations(others, size)]
