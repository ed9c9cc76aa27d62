"""Lesson 10's records, and inputs made of them. A port is a name like "a.tx0"."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from .. import examples
from ..algebra.field import GF, FieldArray
from ..flow.largest import find_flow
from ..flow.theorem import Flow, flow_of
from ..multicast.construction import construct
from ..network.layers import Network

Move = tuple[int, str, str]


class Table(NamedTuple):
    matrix: FieldArray
    rows: list[str]
    columns: list[str]


class Leg(NamedTuple):
    matched: dict[str, str]
    P: list[str]


class Condition(NamedTuple):
    constant: FieldArray
    omega: FieldArray
    safe: FieldArray


def owner_of(port: str) -> str:
    return port.rpartition(".")[0]


def number_of(port: str) -> int:
    return int(port.rpartition("x")[2])


def port_names(net: Network, i: int, side: str) -> list[str]:
    return [f"{node}.{side}{n}" for node, n in net.ports(i, side)]


def tableau_of(net: Network, i: int, rows: list[str], columns: list[str]) -> Table:
    """Solve G·x − y = 0 for the ports in `rows`."""
    G, names = net.transfer(i), port_names(net, i, "tx") + port_names(net, i + 1, "rx")
    equations: FieldArray = np.hstack([G, -net.field.Identity(len(G))])[
        :, [*map(names.index, rows + columns)]
    ]
    return Table(-equations.row_reduce()[:, len(rows) :], rows, columns)


def legs_of(flow: Flow) -> list[Leg]:
    net, legs = flow.network, []
    before = [f"{net.source}.rx{n}" for n in range(flow.rate)]
    for i in range(1, net.layer_of[flow.destination]):
        Q, P = (
            [port_names(net, layer, side)[n] for n in flow.places(layer, side)]
            for layer, side in ((i, "tx"), (i + 1, "rx"))
        )
        legs.append(Leg(dict(zip(Q, before, strict=True)), P))
        before = P
    return legs


def some_networks() -> Iterator[Network]:
    yield Network([["s"], ["t"]], {("s", "t"): "[1]"}, ["t"])
    yield Network([["s"], ["t"]], {("s", "t"): "[2 1; 1 2]"}, ["t"], 3)
    yield from (examples.reroute(move) for move in ("sender", "hearer", "back"))
    # One name begins another. The weaker destination comes last, and then first, and the other relays.
    links = {("s", "a"): "[1 0; 0 2]", ("s", "ab"): "[2 2]", ("a", "t"): "[1 1; 2 2]", ("ab", "t"): "[2; 1]"}
    yield from (Network([["s"], ["a", "ab"], ["t"]], links, order, 3) for order in (["a", "t"], ["t", "a"]))
    yield examples.four_layers()


def some_searches() -> Iterator[tuple[list[Table], Flow, bool]]:
    """The tableaux of each flow on the way to a largest one, and whether it is the largest."""
    mazes = [examples.random(4, 3, 3, 1, field=3, density=0.25, seed=seed) for seed in (1, 2)]
    for net in (*some_networks(), *mazes):
        paths = find_flow(net, t := net.destinations[0]).paths
        for rate in range(len(paths) + 1):
            flow, tables = flow_of(net, t, paths[:rate]), []
            for i, leg in enumerate(legs_of(flow), 1):
                swap = dict(zip([*leg.matched, *leg.P], [*leg.P, *leg.matched], strict=True))
                sides = port_names(net, i + 1, "rx"), port_names(net, i, "tx")
                tables.append(
                    tableau_of(net, i, *([swap.get(port, port) for port in side] for side in sides))
                )
            yield tables, flow, rate == len(paths)


def moves_of(tables: list[Table]) -> list[Move]:
    return [
        (hop, columns[c], rows[r])
        for hop, (matrix, rows, columns) in enumerate(tables)
        for r, c in np.argwhere(matrix != 0)
    ]


def some_hops() -> Iterator[dict[str, Any]]:
    """Hops part of the way through a construction, over a field that is large enough."""
    crosstalk = examples.crosstalk()
    crosstalk = Network(crosstalk.layers, dict(crosstalk.links), crosstalk.destinations, 3)
    dense = [examples.random(3, 2, 2, 2, field=3, density=0.7, seed=seed) for seed in range(4)]
    single = Network([["s"], ["t"]], {("s", "t"): "[0 2]"}, ["t"], 3)
    for net in (single, crosstalk, examples.tight(2), *dense, examples.four_layers()):
        build = construct(net, rule="random" if net in dense else "deterministic")
        flows = {t: legs_of(flow) for t, flow in build.flows.items()}
        y = {step.choice.port.node: step.choice.heard for step in build.steps}
        for i in range(len(net.hops), 0, -1):
            G = Table(type(y[net.source])(net.G(i)), port_names(net, i + 1, "rx"), port_names(net, i, "tx"))
            legs = {t: flow[i - 1] for t, flow in flows.items()}
            heard = {u.name: y[u.name] for u in net.layers[i - 1]}
            yield {"G": G, "legs": legs, "y": heard}
            yield {"G": G, "legs": dict(reversed(legs.items())), "y": heard}


def some_conditions(rng: Generator) -> Iterator[dict[str, Any]]:
    """Each destination is its ω and its matched port. In the later lists, few values of λ or σ will do."""
    lists: list[tuple[int, list[tuple[list[int], int | None]]]] = [
        (2, [([1], 0)]),
        (2, [([1], None)]),
        (3, [([1], 0), ([2], None)]),
        (3, [([2], None), ([1], 0)]),
        (3, [([1], 0), ([1], None)]),
        (3, [([1, 0], 0), ([0, 1], 1)]),
        (3, [([1, 2], 0), ([0, 1], 1)]),
        (3, [([1, 0], 0), ([2, 1], 1)]),
        (3, [([0, 1], 1), ([1, 2], None)]),
        (4, [([1, 0, 0], 0), ([0, 1, 1], 1), ([0, 0, 1], 2)]),
        (4, [([1, 0, 1], 0), ([0, 1, 0], 1), ([0, 0, 1], 2)]),
        (4, [([1], 0), ([1], None), ([3], None)]),
        (5, [([1, 0, 0, 0], 0), ([0, 1, 0, 4], 1), ([0, 0, 1, 3], 2), ([0, 0, 0, 1], 3)]),
    ]
    for order in (3, 4, 5) * 12:
        omegas = rng.integers(order, size=(order - 1, 3)) * (rng.random((order - 1, 3)) < 0.6)
        ports = rng.integers(3, size=order - 1)
        omegas[np.arange(order - 1), ports] = np.where(rng.random(order - 1) < 0.7, 1, 2)
        lists.append((order, list(zip(omegas.tolist(), ports.tolist(), strict=True))))
    for order, destinations in lists:
        field = GF(order)
        pairs = [(field(omega), field([int(n == p) for n in range(len(omega))])) for omega, p in destinations]
        yield {"conditions": [Condition(field(1) - omega @ safe, omega, safe) for omega, safe in pairs]}


def part_of(G: Table, rows: list[str], columns: list[str]) -> FieldArray:
    return G.matrix[np.ix_([*map(G.rows.index, rows)], [*map(G.columns.index, columns)])]
