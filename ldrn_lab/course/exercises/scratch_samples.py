"""Inputs for lesson 10, in the records that textbook.py explains. A port is a name like "a.tx0"."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ... import examples
from ...algebra.field import GF
from ...flow.theorem import Flow
from ...multicast.construction import construct
from ...network.layers import Network, port_names
from ...textbook import Condition, Leg, Move, Table
from .samples import Destination, FieldArray, forbidding, growing_flows


class Search(NamedTuple):
    """A flow to be enlarged, with the tableau of each of its hops."""

    tables: list[Table]
    flow: Flow
    is_largest: bool


class Hop(NamedTuple):
    """The arguments of `code_hop`: a hop's matrix, each flow's leg, and what each sender hears."""

    G: Table
    legs: dict[str, Leg]
    y: dict[str, FieldArray]


def tableau_of(net: Network, i: int, rows: list[str], columns: list[str]) -> Table:
    """Solve hop i's equations G·x − y = 0 for the ports in `rows`."""
    G = net.transfer(i)
    names = port_names(net, i, "tx") + port_names(net, i + 1, "rx")
    equations: FieldArray = np.hstack([G, -net.field.Identity(len(G))])
    reordered = equations[:, [names.index(port) for port in rows + columns]]
    return Table(-reordered.row_reduce()[:, len(rows) :], rows, columns)


def legs_of(flow: Flow) -> list[Leg]:
    """A flow in the lesson's form, with a leg for each hop."""
    net = flow.network
    legs = []
    before = [f"{net.source}.rx{n}" for n in range(flow.rate)]
    for i in range(1, net.layer_of[flow.destination]):
        Q = [port_names(net, i, "tx")[n] for n in flow.places(i, "tx")]
        P = [port_names(net, i + 1, "rx")[n] for n in flow.places(i + 1, "rx")]
        legs.append(Leg(dict(zip(Q, before, strict=True)), P))
        before = P
    return legs


def tables_of(flow: Flow) -> list[Table]:
    """Each hop's tableau, in which the flow's transmit and receive ports have traded places."""
    net = flow.network
    tables = []
    for i, leg in enumerate(legs_of(flow), 1):
        swap = dict(zip([*leg.matched, *leg.P], [*leg.P, *leg.matched], strict=True))
        rows = [swap.get(port, port) for port in port_names(net, i + 1, "rx")]
        columns = [swap.get(port, port) for port in port_names(net, i, "tx")]
        tables.append(tableau_of(net, i, rows, columns))
    return tables


def some_networks() -> Iterator[Network]:
    """Small networks, which between them need every kind of move."""
    yield Network([["s"], ["t"]], {("s", "t"): "[1]"}, ["t"])
    yield Network([["s"], ["t"]], {("s", "t"): "[2 1; 1 2]"}, ["t"], 3)
    yield from (examples.reroute(move) for move in ("sender", "hearer", "back"))
    # One name begins another. The weaker destination comes last, and then first, and the other relays.
    links = {("s", "a"): "[1 0; 0 2]", ("s", "ab"): "[2 2]", ("a", "t"): "[1 1; 2 2]", ("ab", "t"): "[2; 1]"}
    yield from (Network([["s"], ["a", "ab"], ["t"]], links, order, 3) for order in (["a", "t"], ["t", "a"]))
    yield examples.four_layers()


def some_searches() -> Iterator[Search]:
    """Each flow on the way to a largest one, in each of several networks."""
    mazes = [examples.random(4, 3, 3, 1, field=3, density=0.25, seed=seed) for seed in (1, 2)]
    for net in (*some_networks(), *mazes):
        flows = growing_flows(net, net.destinations[0])
        yield from (Search(tables_of(flow), flow, is_largest=flow is flows[-1]) for flow in flows)


def moves_of(tables: list[Table]) -> list[Move]:
    """The moves of all nodes: one for each nonzero entry."""
    return [
        (hop, columns[c], rows[r])
        for hop, (matrix, rows, columns) in enumerate(tables)
        for r, c in np.argwhere(matrix != 0)
    ]


def some_hops() -> Iterator[Hop]:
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
            yield Hop(G, legs, heard)
            yield Hop(G, dict(reversed(legs.items())), heard)


def some_conditions(rng: Generator) -> Iterator[dict[str, list[Condition]]]:
    """Each destination is its ω and its matched port. In the later lists, few values of λ or σ will do."""
    lists: list[tuple[int, list[Destination]]] = [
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
    for field in map(GF, (3, 4, 5)):
        for left in field.elements:  # each element in turn, 0 included, is the only θ that is allowed
            lists.append((field.order, [forbidding(x, 0, 1) for x in field.elements if x != left]))
    for order in (3, 4, 5) * 12:
        omegas = rng.integers(order, size=(order - 1, 3)) * (rng.random((order - 1, 3)) < 0.6)
        ports = rng.integers(3, size=order - 1)
        omegas[np.arange(order - 1), ports] = np.where(rng.random(order - 1) < 0.7, 1, 2)
        lists.append((order, list(zip(omegas.tolist(), ports.tolist(), strict=True))))
    for order, destinations in lists:
        field = GF(order)
        conditions = []
        for entries, p in destinations:
            omega = field(entries)
            safe = field([int(n == p) for n in range(len(omega))])
            conditions.append(Condition(field(1) - omega @ safe, omega, safe))
        yield {"conditions": conditions}
