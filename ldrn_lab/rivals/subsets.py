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
from ..support.errors import require_int
from ..support.limits import SMALLER, Limit
from ..support.progress import progress

MAX_RATE = Limit(8, SMALLER)
MAX_SETS = Limit(300, SMALLER)  # the most R-sets of one layer's receive ports, or of its transmit ports
DRAWS = 50  # how often one layer is drawn before a round is added


def without_flows(network: Network, *, seed: int = 0) -> Code:
    """A code at capacity R that keeps independent every R-set of receive ports that lies on some flow.

    This is our reading of Erez et al.'s abstract, and not their algorithm. Each layer's weights are redrawn
    until all the next layer's sets are independent. If 50 draws fail, it starts again with one more round.

    Parameters
    ----------
    network : Network
        The network to code for.
    seed : int, default 0
        The seed of the random weights.

    Returns
    -------
    Code
        A code at capacity that every destination decodes. Its `rounds` depends on the seed.

    Raises
    ------
    InputError
        If R is above 8, a layer has more than 300 R-sets of receive or of transmit ports, or the seed is not
        a whole number from 0 up.
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.rivals.without_flows(lab.examples.tight(2)).send("hi")["t2"]
    'hi'
    """
    generator = np.random.default_rng(require_int(seed, "The seed"))
    kept = kept_sets(network)
    attempts = (_draw_code(network, extend(network, k), kept, generator) for k in count(1))
    return next(code for code in attempts if code is not None)


def kept_sets(network: Network) -> dict[int, Ints]:
    """By layer, the R-sets of its receive ports that lie on a flow to some destination, one a row.

    A flow leaves each node by as many ports as it came in by, and crosses each hop by a nonsingular
    submatrix. So one sweep finds the sets that the source reaches, and another those that lead on.
    """
    R = require_int(code_rate(network), "For without_flows, the capacity", limit=MAX_RATE)
    field = arithmetic(network.order)
    last = max(network.layer_of[t] for t in network.destinations)
    sent = {i: _subsets([range(network.G(i).shape[1])], R, f"layer {i}'s transmit") for i in range(1, last)}
    heard = {
        i: _subsets(_receive_groups(network, i, last), R, f"layer {i}'s receive") for i in range(2, last + 1)
    }
    senders = {i: _owners(network, i, "tx", sets) for i, sets in sent.items()}
    hearers = {i: _owners(network, i, "rx", sets) for i, sets in heard.items()}

    # Forwards. crosses[i][n, m] says that a flow can come from the source to transmit set m of layer i, and
    # cross from there to receive set n of the next layer.
    crosses = {}
    reached = {(network.source,) * R}
    for i in progress(range(1, last), "Layers"):
        # The submatrices of G for every pair of sets: receive set × transmit set × R × R.
        blocks = network.G(i)[heard[i + 1][:, None, :, None], sent[i][None, :, None, :]]
        nonsingular = (ranks(field, blocks.reshape(-1, R, R)) == R).reshape(blocks.shape[:2])
        crosses[i] = nonsingular & [nodes in reached for nodes in senders[i]]
        reached = {hearers[i + 1][n] for n in np.flatnonzero(crosses[i].any(axis=1))}

    # Backwards. Of the sets that are reached, keep those from whose nodes a flow goes on to a destination.
    kept = {}
    leading_on = {(t,) * R for t in network.destinations}
    for i in range(last, 1, -1):
        on_flow = crosses[i - 1].any(axis=1) & [nodes in leading_on for nodes in hearers[i]]
        kept[i] = heard[i][on_flow]
        leading_on |= {senders[i - 1][m] for m in np.flatnonzero(crosses[i - 1][on_flow].any(axis=0))}
    return dict(sorted(kept.items()))


def _receive_groups(network: Network, i: int, last: int) -> list[range]:
    """The groups of layer i's receive ports that a set may come from. In the last, each is a destination."""
    ports = range(len(network.G(i - 1)))
    if i < last:
        return [ports]
    return [ports[network.rows[t]] for t in network.destinations if network.layer_of[t] == last]


def _subsets(groups: list[range], R: int, whose: str) -> Ints:
    """Every set of R ports that lie in one group, one a row. `whose` names the ports in an error."""
    total = sum(math.comb(len(ports), R) for ports in groups)
    require_int(total, f"For without_flows, the number of sets of {R} among {whose} ports", limit=MAX_SETS)
    return np.array([chosen for ports in groups for chosen in combinations(ports, R)])


def _owners(network: Network, i: int, side: str, sets: Ints) -> list[tuple[str, ...]]:
    """For each set of ports, the node that each of its ports belongs to."""
    ports = network.ports(i, side)
    return [tuple(ports[p].node for p in chosen) for chosen in sets]


def _draw_code(
    network: Network, extension: Extension, kept: dict[int, Ints], generator: Generator
) -> Code | None:
    """A random code over this field that keeps the sets independent, unless some layer runs out of draws."""
    field = extension.field
    R = kept[2].shape[1]
    thetas: list[Ints] = []
    Y = identity(R)  # the source hears the message itself
    for i in progress(range(1, max(kept)), "Layers"):
        nodes = network.layers[i - 1]
        G = extension.embedding[network.G(i)]
        heard = [Y if i == 1 else Y[network.rows[node.name]] for node in nodes]
        for _ in range(DRAWS):
            weights = [
                generator.integers(field.order, size=(node.tx, len(y)))
                for node, y in zip(nodes, heard, strict=True)
            ]
            X = np.vstack([field.matmul(matrix, y) for matrix, y in zip(weights, heard, strict=True)])
            Y = field.matmul(G, X)
            if (ranks(field, Y[kept[i + 1]]) == R).all():
                break
        else:
            return None
        thetas += [theta for matrix in weights for theta in matrix]
    return extension.code(network, R, thetas)
