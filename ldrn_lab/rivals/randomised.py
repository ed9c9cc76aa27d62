"""Schemes whose relays choose at random, knowing nothing of flows."""

from __future__ import annotations

import numpy as np

from .. import limits
from ..code import Code, check_code_size
from ..errors import NoCodeError, whole
from ..field import arithmetic
from ..linalg import identity
from ..network import Network
from ..progress import progress
from ..rounds import over_rounds
from ..search import code_rate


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


def rotational(network: Network, rounds: int, *, tries: int = 40, seed: int = 0) -> Code:
    """The best of `tries` random rotational codes: relays add up cyclic shifts of what they hear.

    A cyclic shift of k rounds is multiplication by D modulo D^k − 1. The source may apply any matrix.
    The code returned works, at the highest rate that was found.
    """
    k, field = whole(rounds, "The number of rounds", 1, limits.ROUNDS), arithmetic(network.order)
    generator, source = np.random.default_rng(whole(seed, "The seed")), network.source
    cyclic, width = (int(field.subtract(0, 1)), *[0] * (k - 1), 1), k * network.nodes[source].tx
    most = k * code_rate(network)
    check_code_size(network, width, k)
    best: Code | None = None
    for _ in progress(range(whole(tries, "tries", 1)), "Rotational codes"):
        relays = {
            name: over_rounds(field, cyclic, generator.integers(field.order, size=(tx, rx, k)))
            for name, rx, tx in network.nodes.values()
            if name != source
        }
        carried = min(Code(network, width, k, relays | {source: identity(width)}).ranks().values())
        # The relays carry that many symbols to each destination. Look for a source matrix that suits all.
        for symbols in range(carried, best.symbols if best else 0, -1):
            sources = (generator.integers(field.order, size=(width, symbols)) for _ in range(12))
            codes = (Code(network, symbols, k, relays | {source: matrix}) for matrix in sources)
            if found := next((code for code in codes if min(code.ranks().values()) == code.symbols), None):
                best = found
                break
        if best and best.symbols == most:
            break
    if best is None:
        raise NoCodeError(
            f"None of {tries} rotational codes in {k} round(s) carried a symbol to every destination."
        )
    return best
