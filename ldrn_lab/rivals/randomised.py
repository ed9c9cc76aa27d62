"""Schemes whose relays choose at random, knowing nothing of flows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import identity
from ..flow.largest import code_rate
from ..multicast.rounds import over_rounds
from ..network.code import Code, check_code_size
from ..network.layers import Network, require_network
from ..support import limits
from ..support.errors import NoCodeError, require_int
from ..support.progress import progress
from .moduli import cyclic_modulus

SOURCE_DRAWS = 60  # the source matrices that `rotational` tries before it settles for one symbol fewer


class _Score(NamedTuple):
    """How well some relays serve the destinations. The worst rank counts first, and then the total."""

    worst: int
    total: int


def random_linear(network: Network, rounds: int = 1, *, symbols: int | None = None, seed: int = 0) -> Code:
    """Avestimehr, Diggavi and Tse's scheme: every node applies a uniformly random matrix to its k rounds.

    Nothing is checked, so the code may fail: ask for its `failures`.

    Parameters
    ----------
    network : Network
        The network to code for.
    rounds : int, default 1
        The number k of uses of the network that each node takes together.
    symbols : int, optional
        The length of the message. By default it is k times the capacity.
    seed : int, default 0
        The seed of the random matrices.

    Returns
    -------
    Code
        One random code, of rate `symbols` / `rounds`.

    Raises
    ------
    InputError
        If a number is not whole or not in range, or the code would be too large.
    NoCodeError
        If the capacity is 0, and `symbols` is not given.

    Examples
    --------
    Below capacity and over many rounds, a random code nearly always works.

    >>> import ldrn_lab as lab
    >>> code = lab.rivals.random_linear(lab.examples.butterfly(), rounds=16, symbols=16)
    >>> code.rate, code.failures()
    (Fraction(1, 1), [])
    """
    require_network(network)
    k = require_int(rounds, "The number of rounds", 1, limits.ROUNDS)
    symbols = k * code_rate(network) if symbols is None else require_int(symbols, "symbols", 1)
    check_code_size(network, symbols, k)
    generator = np.random.default_rng(require_int(seed, "The seed"))
    encoders = {}
    for node in network.nodes.values():
        inputs = symbols if node.name == network.source else k * node.rx
        encoders[node.name] = generator.integers(network.order, size=(k * node.tx, inputs))
    return Code(network, symbols, k, encoders)


def rotational(network: Network, rounds: int, *, tries: int = 300, seed: int = 0) -> Code:
    """The best code that a random search finds whose relays only add up cyclic shifts of what they hear.

    A cyclic shift of k rounds is multiplication by D modulo D^k − 1. The search starts from relays that add
    up all their ports, redraws one polynomial at a time, and keeps each change that loses no rank. The
    source may apply any matrix.

    Parameters
    ----------
    network : Network
        The network to code for.
    rounds : int
        The number k of rounds that a shift goes round.
    tries : int, default 300
        The most polynomials to redraw.
    seed : int, default 0
        The seed of the search.

    Returns
    -------
    Code
        A code that every destination decodes. One with a higher rate may exist.

    Raises
    ------
    InputError
        If a number is not whole or not in range, or the code would be too large.
    NoCodeError
        If the capacity is 0, or the search finds no code that serves every destination.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.rivals.rotational(lab.examples.tight(2), 3).rate
    Fraction(5, 3)
    """
    require_network(network)
    k = require_int(rounds, "The number of rounds", 1, limits.ROUNDS)
    field = arithmetic(network.order)
    generator = np.random.default_rng(require_int(seed, "The seed"))
    modulus = cyclic_modulus(field, k)
    source_outputs = k * network.nodes[network.source].tx
    most_symbols = k * code_rate(network)
    check_code_size(network, source_outputs, k)

    def make_code(weights: dict[str, Ints], source_matrix: Ints) -> Code:
        encoders = {name: over_rounds(field, modulus, polynomials) for name, polynomials in weights.items()}
        encoders[network.source] = source_matrix
        return Code(network, source_matrix.shape[1], k, encoders)

    def score(weights: dict[str, Ints]) -> _Score:
        code = make_code(weights, identity(source_outputs))
        ranks = [min(most_symbols, rank) for rank in code.ranks().values()]
        return _Score(min(ranks), sum(ranks))

    # A relay's weights are tx × rx polynomials, of k coefficients each. They all start as the polynomial 1.
    relays = [node for layer in network.layers[1:-1] for node in layer if node.rx and node.tx]
    best = {node.name: np.tile(identity(k)[0], (node.tx, node.rx, 1)) for node in relays}
    best_score = score(best)
    for _ in progress(range(require_int(tries, "tries", 1)), "Rotational codes"):
        if best_score.worst == most_symbols or not relays:
            break
        node = relays[generator.integers(len(relays))]
        polynomial = generator.integers(field.order, size=k)
        changed = best[node.name].copy()
        changed[generator.integers(node.tx), generator.integers(node.rx)] = polynomial
        trial = best | {node.name: changed}
        trial_score = score(trial)
        if trial_score >= best_score:
            best = trial
            best_score = trial_score

    # The relays carry that many symbols to each destination. Look for a source matrix that suits them all.
    for symbols in range(best_score.worst, 0, -1):
        for _ in progress(range(SOURCE_DRAWS), "Source matrices"):
            code = make_code(best, generator.integers(field.order, size=(source_outputs, symbols)))
            if min(code.ranks().values()) == symbols:
                return code
    raise NoCodeError(f"No rotational code in {k} round(s) was found that serves every destination.")
