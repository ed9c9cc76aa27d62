"""Schemes whose relays choose at random, knowing nothing of flows."""

from __future__ import annotations

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import identity
from ..flow.largest import code_rate
from ..multicast.rounds import over_rounds
from ..network.code import Code, check_code_size
from ..network.layers import Network
from ..support import limits
from ..support.errors import NoCodeError, whole
from ..support.progress import progress


def random_linear(network: Network, rounds: int = 1, *, symbols: int | None = None, seed: int = 0) -> Code:
    """Avestimehr, Diggavi and Tse's scheme: every node applies a uniformly random matrix to its k rounds.

    Nothing is checked, so the code may fail: ask its `failures`. `symbols` defaults to k × capacity.
    """
    k = whole(rounds, "The number of rounds", 1, limits.ROUNDS)
    symbols = k * code_rate(network) if symbols is None else whole(symbols, "symbols", 1)
    check_code_size(network, symbols, k)
    generator = np.random.default_rng(whole(seed, "The seed"))
    encoders = {
        name: generator.integers(network.order, size=(k * tx, symbols if name == network.source else k * rx))
        for name, rx, tx in network.nodes.values()
    }
    return Code(network, symbols, k, encoders)


def rotational(network: Network, rounds: int, *, tries: int = 300, seed: int = 0) -> Code:
    """The best code found in `tries` steps whose relays only add up cyclic shifts of what they hear.

    A cyclic shift of k rounds is multiplication by D modulo D^k − 1. The search starts from relays that add
    up all their ports, redraws one polynomial at a time, and keeps each change that loses no rank. The
    source may apply any matrix. The code returned works, but a better one may exist.
    """
    k, field = whole(rounds, "The number of rounds", 1, limits.ROUNDS), arithmetic(network.order)
    generator, source = np.random.default_rng(whole(seed, "The seed")), network.source
    cyclic, width = (int(field.subtract(0, 1)), *[0] * (k - 1), 1), k * network.nodes[source].tx
    most = k * code_rate(network)
    check_code_size(network, width, k)

    def code(relays: dict[str, Ints], precoder: Ints) -> Code:
        encoders = {name: over_rounds(field, cyclic, polynomials) for name, polynomials in relays.items()}
        return Code(network, precoder.shape[1], k, encoders | {source: precoder})

    def score(relays: dict[str, Ints]) -> tuple[int, int]:
        ranks = [min(most, rank) for rank in code(relays, identity(width)).ranks().values()]
        return min(ranks), sum(ranks)

    nodes = [node for layer in network.layers[1:-1] for node in layer if node.rx and node.tx]
    best = {name: np.tile(identity(k)[0], (tx, rx, 1)) for name, rx, tx in nodes}
    record = score(best)
    for _ in progress(range(whole(tries, "tries", 1)), "Rotational codes"):
        if record[0] == most or not nodes:
            break
        name, rx, tx = nodes[generator.integers(len(nodes))]
        trial = best | {name: best[name].copy()}
        trial[name][generator.integers(tx), generator.integers(rx)] = generator.integers(field.order, size=k)
        if (value := score(trial)) >= record:
            best, record = trial, value
    # The relays carry that many symbols to each destination. Look for a source matrix that suits them all.
    for symbols in range(record[0], 0, -1):
        for _ in progress(range(60), "Source matrices"):
            found = code(best, generator.integers(field.order, size=(width, symbols)))
            if min(found.ranks().values()) == symbols:
                return found
    raise NoCodeError(f"No rotational code in {k} round(s) was found that serves every destination.")
