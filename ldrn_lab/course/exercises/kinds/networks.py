"""What the problems about a network share: drawing one at random, showing it, and finding ranks by hand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

import numpy as np

from ....algebra.field import Ints
from ....flow.theorem import Flow, toggled
from ....network.layers import Network, Node, Port, links_of, port_names
from ....support.dice import Dice
from ....views.kit.words import terms
from .formulas import named, table


def drawn_network(dice: Dice, layers: Sequence[Sequence[Node]], p: int) -> Network:
    """About half of the entries are 0, and every port has a wire. The last layer holds the destinations."""
    entries = [0] * (p - 1) + list(range(1, p))
    hops = []
    for senders, hearers in pairwise(layers):
        shape = sum(v.rx for v in hearers), sum(u.tx for u in senders)
        G = np.zeros(shape, dtype=int)
        while not (G.any(axis=0).all() and G.any(axis=1).all()):
            G = np.array(dice.matrix(entries, *shape))
        hops.append(G)
    return Network(layers, links_of(layers, hops), [t.name for t in layers[-1]], p)


def flow_through(net: Network, t: str, names: Iterable[str]) -> Flow:
    """The ports with names such as "a.rx0", as a flow to t. It may break Theorem 1."""
    ports = set()
    for name in names:
        node, _, port = name.rpartition(".")
        ports.add((port[:2], Port(node, int(port[2:]))))
    return toggled(Flow(net, t, {}, {}), ports)


def hop_tables(net: Network) -> str:
    """The transfer matrices with their ports' names, in a paragraph, so that they can share a line."""
    tables = (
        table(f"G_{i}", named(port_names(net, i + 1, "rx")), named(port_names(net, i, "tx")), G)
        for i, G in enumerate(net.hops, 1)
    )
    # There is some space beside each, and some under it in case the line breaks.
    return " ".join(rf"$\underset{{\phantom{{G}}}}{{{each}}} \quad$" for each in tables)


def dependent_rows(G: Ints, names: Sequence[str], p: int) -> Iterator[str]:
    """For each row that the rows above it can make, an equation between their names that shows how."""
    labels = named(names)
    kept: list[int] = []  # the independent rows so far
    for n, wanted in enumerate(G):
        for weights in product(range(p), repeat=len(kept)):
            if np.array_equal(np.array(weights, dtype=int) @ G[kept] % p, wanted):
                yield f"{labels[n]} = " + terms(weights, [rf"\,{labels[m]}" for m in kept])
                break
        else:
            kept.append(n)
