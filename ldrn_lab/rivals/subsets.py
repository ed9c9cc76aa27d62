"""Our reading of Erez, Xu and Yeh: choose no flows, and keep every set of ports that one could use."""

from __future__ import annotations

import math
from itertools import combinations, count

import numpy as np
from numpy.random import Generator

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import identity, ranks
from ..flow.largest import code_rate
from ..multicast.rounds import Extension, extend
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import whole
from ..support.progress import progress

RATE, SETS = 8, 300  # limits: the capacity R, and the R-sets of one layer's receive or transmit ports
DRAWS = 50  # of one layer, before a round is added


def without_flows(network: Network, *, seed: int = 0) -> Code:
    """A code at capacity R that keeps independent every R-set of receive ports that lies on some flow.

    This is our reading of Erez et al.'s abstract, and not their algorithm. Each layer's weights are redrawn
    until all the next layer's sets are independent. If 50 draws fail, it starts again with one more round.
    The limits are R ≤ 8, and 300 R-sets of a layer's receive or transmit ports.

    >>> from ldrn_lab import examples
    >>> without_flows(examples.tight(2)).send("hi")["t2"]
    'hi'
    """
    generator, kept = np.random.default_rng(whole(seed, "The seed")), kept_sets(network)
    attempts = (_drawn(network, extend(network, k), kept, generator) for k in count(1))
    return next(code for code in attempts if code is not None)


def kept_sets(network: Network) -> dict[int, Ints]:
    """By layer, the R-sets of its receive ports that lie on a flow to some destination, one a row.

    A flow leaves each node by as many ports as it came in by, and crosses each hop by a nonsingular
    submatrix. So one sweep finds the sets that the source reaches, and another those that lead on.
    """
    R = whole(code_rate(network), "For without_flows, the capacity", limit=RATE)
    field, last = arithmetic(network.order), max(network.layer_of[t] for t in network.destinations)
    # The last layer's sets each lie within one destination.
    ends = [
        range(at.start, at.stop)
        for t in network.destinations
        if network.layer_of[t] == last
        for at in [network.rows[t]]
    ]
    sent = {i: _subsets([range(network.G(i).shape[1])], R, f"layer {i}'s transmit") for i in range(1, last)}
    heard = {
        i: _subsets(ends if i == last else [range(len(network.G(i - 1)))], R, f"layer {i}'s receive")
        for i in range(2, last + 1)
    }
    into = {i: _owners(network, i, "rx", sets) for i, sets in heard.items()}
    out_of = {i: _owners(network, i, "tx", sets) for i, sets in sent.items()}
    reached, crosses = {(network.source,) * R}, {}
    for i in progress(range(1, last), "Layers"):
        blocks = network.G(i)[heard[i + 1][:, None, :, None], sent[i][None, :, None, :]]
        regular = (ranks(field, blocks.reshape(-1, R, R)) == R).reshape(blocks.shape[:2])
        crosses[i] = regular & [nodes in reached for nodes in out_of[i]]
        reached = {into[i + 1][n] for n in np.flatnonzero(crosses[i].any(axis=1))}
    kept, leading = {}, {(t,) * R for t in network.destinations}
    for i in range(last, 1, -1):
        on_flow = crosses[i - 1].any(axis=1) & [nodes in leading for nodes in into[i]]
        kept[i] = heard[i][on_flow]
        leading |= {out_of[i - 1][n] for n in np.flatnonzero(crosses[i - 1][on_flow].any(axis=0))}
    return dict(sorted(kept.items()))


def _subsets(groups: list[range], R: int, whose: str) -> Ints:
    total = sum(math.comb(len(ports), R) for ports in groups)
    whole(total, f"For without_flows, the number of sets of {R} among {whose} ports", limit=SETS)
    return np.array([chosen for ports in groups for chosen in combinations(ports, R)])


def _owners(network: Network, i: int, side: str, sets: Ints) -> list[tuple[str, ...]]:
    ports = network.ports(i, side)
    return [tuple(ports[p].node for p in chosen) for chosen in sets]


def _drawn(
    network: Network, extension: Extension, kept: dict[int, Ints], generator: Generator
) -> Code | None:
    """A code over this field, unless some layer runs out of draws."""
    field, R, thetas = extension.field, kept[2].shape[1], list[Ints]()
    Y = identity(R)
    for i in progress(range(1, max(kept)), "Layers"):
        nodes, G = network.layers[i - 1], extension.embedding[network.G(i)]
        heard = [Y if i == 1 else Y[network.rows[node.name]] for node in nodes]
        for _ in range(DRAWS):
            drawn = [
                generator.integers(field.order, size=(node.tx, len(y)))
                for node, y in zip(nodes, heard, strict=True)
            ]
            Y = field.matmul(G, np.vstack([*map(field.matmul, drawn, heard)]))
            if (ranks(field, Y[kept[i + 1]]) == R).all():
                break
        else:
            return None
        thetas += [theta for matrix in drawn for theta in matrix]
    return extension.code(network, R, thetas)
