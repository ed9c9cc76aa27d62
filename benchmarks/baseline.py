"""What the package is measured against: Section 3 written out plainly on galois arrays, and Sage."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

import ldrn_lab as lab


def construct(net: lab.Network, flows: Mapping[str, lab.Flow], F: Any) -> dict[str, Any]:
    """The deterministic algorithm over F, for a binary network. Returns each destination's final F_l·A_l."""
    R, final = next(iter(flows.values())).rate, {}
    heard = {net.source: F.Identity(R)}
    for i in range(1, len(net.layers)):
        G = F(np.array(net.transfer(i)))
        Q = [(u.name, q) for u in net.layers[i - 1] for q in range(u.tx)]
        P = [(v.name, p) for v in net.layers[i] for p in range(v.rx)]
        rows, matched, columns, A = {}, {}, {}, {}
        for t, flow in flows.items():
            rows[t] = G[[n for n, (v, p) in enumerate(P) if p in flow.receive.get(v, ())]]
            matched[t] = {
                Q.index((u.name, q)): heard[u.name][p]
                for u in net.layers[i - 1]
                for p, q in zip(
                    flow.receive.get(u.name, range(R)), flow.transmit.get(u.name, ()), strict=False
                )
            }
            columns[t], A[t] = list(matched[t]), np.vstack(list(matched[t].values()))
        X = F.Zeros((len(Q), R))
        for q in range(len(Q)):
            gamma = {t: np.linalg.solve(rows[t][:, columns[t]] @ A[t], rows[t][:, q]) for t in flows}
            X[q] = _choose(F, R, gamma, {t: matched[t][q] for t in flows if q in matched[t]})
            for t in flows:
                if q in matched[t]:
                    A[t][columns[t].index(q)] = X[q]
                else:
                    columns[t].append(q)
                    A[t] = np.vstack([A[t], X[q]])
        Y = G @ X
        heard |= {v.name: Y[[n for n, (name, _) in enumerate(P) if name == v.name]] for v in net.layers[i]}
        final = {t: rows[t][:, columns[t]] @ A[t] for t in flows}
    return final


def _choose(F: Any, R: int, gamma: dict[str, Any], y: dict[str, Any]) -> Any:
    W, w = [t for t in y if y[t] @ gamma[t] != 0], F.Zeros(R)
    for n, t in enumerate(W):
        if w @ gamma[t] == 0:
            bad = {int(-(y[t] @ gamma[s]) / (w @ gamma[s])) for s in W[:n]}
            w = F(min(set(range(n + 1)) - bad)) * w + y[t]
    bad = set()
    for t in gamma:
        if (slope := w @ gamma[t]) != 0:
            bad.add(int(((y[t] @ gamma[t] if t in W else F(0)) - F(1)) / slope))
    return F(min(set(range(len(bad) + 1)) - bad)) * w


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
