"""What the package is measured against: textbook.py, on plain galois arrays, and Sage."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from galois import FieldArray

import ldrn_lab as lab
from ldrn_lab import textbook

ByNode = dict[str, FieldArray]


def legs(net: lab.Network, flow: lab.Flow, t: str) -> list[textbook.Leg]:
    """One of the package's flows, as the textbook holds it."""
    tables = []
    for i, G in enumerate(textbook.hops(net)[: net.layer_of[t] - 1], 1):
        sending = [G.columns[q] for q in flow.places(i, "tx")]
        hearing = [G.rows[p] for p in flow.places(i + 1, "rx")]
        tables.append(textbook.Table(G.matrix, sending, hearing))  # only the names are read
    return textbook.read_flow(net, tables)


def construction(
    net: lab.Network, flows: Mapping[str, lab.Flow], field: type[FieldArray]
) -> Callable[[], tuple[ByNode, ByNode]]:
    """The textbook's Section 3 on these flows, ready to time. It returns the weights, and what nodes hear."""
    return partial(textbook.construct, net, {t: legs(net, flow, t) for t, flow in flows.items()}, field)


def sage_flows(net: lab.Network, t: str, rate: int) -> list[Callable[[], bool]]:
    """Sage's matroid intersection, in four forms, each finding a flow of a known rate. Needs passagemath.

    Q̂ and the receive ports outside P̂ are a basis of the matrices [I | G_i] just when property 4 holds. The
    other properties fix how many of those ports each node has.
    """
    import sage.all__sagemath_graphs  # noqa: F401
    from sage.all__sagemath_modules import GF, Matroid, block_diagonal_matrix, matrix

    owners, blocks = [], []
    for i in range(1, net.layer_of[t]):
        G = np.array(net.transfer(i))
        blocks.append(matrix(GF(2), np.hstack([np.eye(len(G), dtype=int), G]).tolist()))
        owners += [v.name for v in net.layers[i] for _ in range(v.rx)]
        owners += [u.name for u in net.layers[i - 1] for _ in range(u.tx)]
    quota = {name: rx - rate * (name == t) for name, rx, _ in net.nodes.values()} | {net.source: rate}
    linear = Matroid(block_diagonal_matrix(blocks))
    # Vandermonde columns make each node's ports a uniform matroid, so that Sage stays in compiled code.
    uniform = [
        [(n + 1) ** power * (owner == name) for n, owner in enumerate(owners)]
        for name in quota
        for power in range(quota[name])
    ]
    partitions = [
        Matroid(matrix(GF(251), uniform)),
        Matroid(
            groundset=range(len(owners)),
            rank_function=lambda ports: sum(
                min(n, quota[name]) for name, n in Counter(owners[p] for p in ports).items()
            ),
        ),
    ]
    return [
        lambda method=method, partition=partition: len(method(partition)) == linear.full_rank()  # type: ignore[misc]
        for method in (linear.intersection, linear.intersection_unweighted)
        for partition in partitions
    ]
