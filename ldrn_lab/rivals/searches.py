"""Schemes found by trying every choice. They are for small networks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations, combinations_with_replacement

import numpy as np

from ..algebra.field import Field, Ints, all_vectors
from ..algebra.linalg import echelon, identity, ranks, zeros
from ..flow.largest import code_rate
from ..multicast.construction import construct
from ..multicast.rounds import Extension, extend, fewest_rounds
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import InputError, NoCodeError, whole
from ..support.progress import progress

CODES = 300_000  # the most one-round codes that a search lists
PLANS = 30_000  # the most partial plans that time sharing tries
ROUNDS = 4


def exhaustive(network: Network) -> Code:
    """A code at capacity over GF(q^k), with the least k for which there is one.

    Each k below the paper's is settled by trying every code. The paper's own k needs no search.

    >>> from ldrn_lab import examples
    >>> exhaustive(examples.combination(4, 2, field=3)).rounds
    1
    """
    R, tx = code_rate(network), network.nodes[network.source].tx
    for k in range(1, fewest_rounds(network.order, len(network.destinations))):
        extension = extend(network, k)
        order = extension.field.order

        def options(rx: int, alone: bool, order: int = order) -> Ints:
            _check_count(order**rx)
            thetas = all_vectors(order, rx)
            # With no interference, silence gains nothing, and the hearers can undo any scaling.
            return (
                thetas[thetas[np.arange(len(thetas)), (thetas != 0).argmax(axis=1)] == 1] if alone else thetas
            )

        sources = _subspaces(order, tx, R)
        for choose, heard in _every_code(network, extension, sources, options):
            works = np.all([ranks(extension.field, Y) == R for Y in heard], axis=0)
            if works.any():
                return extension.code(network, R, choose(int(works.argmax())))
    return construct(network).code


def forwarding(network: Network, rounds: int = 1) -> Code:
    """The best code in which every port, the source's too, copies one symbol or stays silent.

    With several `rounds` this is time sharing: each round may forward in its own way.

    >>> from ldrn_lab import examples
    >>> [str(forwarding(examples.butterfly(), k).rate) for k in (1, 2)]
    ['1', '3/2']
    """
    k, most = whole(rounds, "The number of rounds", 1, ROUNDS), code_rate(network)
    extension, tx = extend(network, 1), network.nodes[network.source].tx
    field = extension.field

    def options(rx: int, alone: bool) -> Ints:
        return np.eye(rx + (not alone), rx, dtype=np.int64)

    # First list what one round can do: for each destination, the combinations of source ports that it hears.
    patterns: dict[bytes, tuple[Ints, list[Ints]]] = {}
    for choose, heard in _every_code(network, extension, identity(tx)[None], options):
        spaces = np.stack([echelon(field, Y) for Y in heard], axis=1)
        for n in np.unique(spaces.reshape(len(spaces), -1), axis=0, return_index=True)[1]:
            patterns.setdefault(spaces[n].tobytes(), (spaces[n], choose(n)))
    useful = _undominated(field, list(patterns.values()))
    whole(math.comb(len(useful) + k - 1, k), "The number of ways to share the rounds", limit=CODES)
    reached = np.array([ranks(field, space) for space, _ in useful])
    plans = np.array(list(combinations_with_replacement(range(len(useful)), k)))
    reach, budget = reached[plans].sum(axis=1).min(axis=1), iter(progress(range(PLANS), "Plans"))
    for symbols in range(k * most, 0, -1):
        for plan in plans[reach >= symbols]:
            system = np.stack([_diagonal([useful[n][0][l] for n in plan]) for l in range(reached.shape[1])])
            if (source := _assign(field, system, zeros(0, symbols), budget)) is not None:
                each = [extension.code(network, tx, useful[n][1]).encoders for n in plan]
                encoders = {
                    name: _diagonal([one.get(name, zeros(sent, rx)) for one in each])
                    for name, rx, sent in network.nodes.values()
                    if name != network.source
                }
                return Code(network, symbols, k, encoders | {network.source: source})
    raise NoCodeError(f"Forwarding in {k} round(s) cannot get even one symbol to every destination.")


def _every_code(
    network: Network, extension: Extension, sources: Ints, options: Callable[[int, bool], Ints]
) -> Iterator[tuple[Callable[[int], list[Ints]], list[Ints]]]:
    """Run every combination of a source matrix with an option for each relay port, a batch at a time.

    `options` lists a port's θ, given its node's rx and whether the port is alone at all its hearers. Yields
    a function from a place in the batch to that code's θs, and the coding vectors at each destination.
    """
    field, last = extension.field, max(network.layer_of[t] for t in network.destinations)
    menus, total = [sources], len(sources)
    for i in range(2, last):
        wired = network.G(i) != 0
        for q, port in enumerate(network.ports(i, "tx")):
            rx, alone = network.nodes[port.node].rx, bool((wired[wired[:, q]].sum(axis=1) == 1).all())
            menus.append(options(rx, alone) if rx and wired[:, q].any() else zeros(1, rx))
            _check_count(total := total * len(menus[-1]))
    size = max(1, 2**20 // (sources.shape[2] * max(max(G.shape) for G in network.hops)))
    for start in progress(range(0, total, size), "Codes"):
        rest, picks = np.arange(start, min(total, start + size)), []
        for menu in menus:
            picks.append(menu[rest % len(menu)])
            rest = rest // len(menu)
        X, thetas = picks[0], iter(picks[1:])
        heard: dict[str, Ints] = {}
        for i in range(2, last + 1):
            Y = field.matmul(extension.embedding[network.G(i - 1)], X)
            heard |= {name: Y[:, network.rows[name]] for name, _, _ in network.layers[i - 1]}
            ports = network.ports(i, "tx") if i < last else []
            X = zeros(len(Y), len(ports), Y.shape[2])
            for q, port in enumerate(ports):
                X[:, q] = field.dot(next(thetas)[:, :, None], heard[port.node], axis=1)

        def choose(n: int, picks: list[Ints] = picks) -> list[Ints]:
            return [*picks[0][n], *(pick[n] for pick in picks[1:])]

        yield choose, [heard[t] for t in network.destinations]


def _subspaces(order: int, tx: int, R: int) -> Ints:
    """One tx × R source matrix for each column space: renaming the message changes no rank."""
    found, count = [], 0
    for pivots in combinations(range(tx), R):
        free = [(row, c) for c, pivot in enumerate(pivots) for row in range(pivot, tx) if row not in pivots]
        _check_count(count := count + order ** len(free))
        matrices = zeros(order ** len(free), tx, R)
        matrices[:, pivots, range(R)] = 1
        matrices[:, [row for row, _ in free], [c for _, c in free]] = all_vectors(order, len(free))
        found.append(matrices)
    return np.concatenate(found)


def _undominated(field: Field, patterns: list[tuple[Ints, list[Ints]]]) -> list[tuple[Ints, list[Ints]]]:
    """Drop a pattern if another gives every destination all that it does."""
    kept: list[tuple[Ints, list[Ints]]] = []
    for pattern in progress(sorted(patterns, key=lambda pattern: -pattern[0].any(axis=2).sum()), "Patterns"):
        # A reduced basis B, padded as `echelon` pads it, spans a row y just when y·B = y.
        if (
            not kept
            or not (field.matmul(pattern[0], np.array([B for B, _ in kept])) == pattern[0])
            .all(axis=(1, 2, 3))
            .any()
        ):
            kept.append(pattern)
    return kept


def _assign(field: Field, system: Ints, source: Ints, budget: Iterator[int]) -> Ints | None:
    """Give each remaining source port a symbol or silence, so that every destination's rank is full."""
    if next(budget, None) is None:
        raise InputError(f"The search for a forwarding plan passed its limit of {PLANS} partial plans.")
    (done, symbols), used = source.shape, int(source.any(axis=0).sum())
    # At best, each port that is still open carries a symbol of its own.
    hopeful = np.concatenate([field.matmul(system[:, :, :done], source), system[:, :, done:]], axis=2)
    if ranks(field, hopeful).min() < symbols:
        return None
    if done == system.shape[2]:
        return source
    for row in [*identity(symbols)[: used + 1][::-1], zeros(symbols)]:
        if (found := _assign(field, system, np.vstack([source, row]), budget)) is not None:
            return found
    return None


def _diagonal(blocks: list[Ints]) -> Ints:
    return np.block([[block * (r == c) for c in range(len(blocks))] for r, block in enumerate(blocks)])


def _check_count(count: int) -> None:
    if count > CODES:
        raise InputError(f"This network has more codes to try than the search's limit of {CODES}.")
