"""Schemes found by trying every choice. They are for small networks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from ..algebra.field import Field, Ints, all_vectors
from ..algebra.linalg import block_diagonal, echelon, identity, ranks, zeros
from ..flow.largest import code_rate
from ..multicast.construction import construct
from ..multicast.rounds import Extension, extend, fewest_rounds
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import InputError, NoCodeError, require_int
from ..support.limits import SMALLER, Limit
from ..support.progress import progress

# The one-round codes, or the plans, listed.
MAX_CODES = Limit(300_000, "Use a smaller network, or fewer rounds.")
MAX_PLANS = 30_000  # the most partial plans that time sharing tries
MAX_ENTRIES = 50_000_000  # and the most entries in all of their matrices, since some plans cost far more
MAX_COMPARED = 50_000_000  # the most entries that are compared in order to drop useless patterns
ROUNDS = 4  # the most rounds that time sharing takes
BATCH_ENTRIES = 2**20  # about how many symbols one layer holds, over all the codes of a batch

# Lists the θs to try at a port, one a row. It is given the number of receive ports of the port's node, and
# whether the port is alone: whether every receive port that hears it hears nothing else.
_Options = Callable[[int, bool], Ints]


class _Batch(NamedTuple):
    """Many codes that were run at once. The first axis of every array says which code."""

    sources: Ints  # the source's matrix
    relays: list[Ints]  # for each transmit port of a relay, its θ
    heard: list[Ints]  # for each destination, its coding vectors

    def thetas(self, n: int) -> list[Ints]:
        """The θ of every transmit port in code n."""
        return [*self.sources[n], *(port[n] for port in self.relays)]


class _Pattern(NamedTuple):
    """What one round of forwarding can deliver, and a way to do it."""

    spaces: Ints  # for each destination, a reduced basis of the combinations of source ports that it hears
    thetas: list[Ints]


class _Budget:
    """What the search for a forwarding plan may still spend."""

    def __init__(self) -> None:
        self._plans = progress(range(MAX_PLANS), "Plans")
        self._entries = MAX_ENTRIES

    def spend(self, entries: int) -> None:
        self._entries -= entries
        if self._entries < 0 or next(self._plans, None) is None:
            raise InputError(
                f"The search for a forwarding plan passed its limit of {MAX_PLANS} partial plans, or of "
                f"{MAX_ENTRIES} entries in them. {MAX_CODES.remedy}"
            )


def exhaustive(network: Network) -> Code:
    """A code at capacity over GF(q^k), with the least k for which there is one.

    Each k below the paper's is settled by trying every code. The paper's own k needs no search.

    Parameters
    ----------
    network : Network
        A small network over GF(q).

    Returns
    -------
    Code
        A code at capacity, whose `rounds` is that least k.

    Raises
    ------
    InputError
        If some k has more than 300,000 codes to try.
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.combination(4, 2, field=3)
    >>> lab.rivals.exhaustive(net).rounds, lab.construct(net).rounds
    (1, 2)
    """
    R = code_rate(network)
    tx = network.nodes[network.source].tx
    for k in range(1, fewest_rounds(network.order, len(network.destinations))):
        extension = extend(network, k)
        field = extension.field
        sources = _source_matrices(field.order, tx, R)
        for batch in _every_code(network, extension, sources, partial(_coding_options, field.order)):
            working = np.arange(len(batch.sources))
            for Y in batch.heard:  # few codes get past the first destinations
                working = working[ranks(field, Y[working]) == R]
                if not len(working):
                    break
            else:
                return extension.code(network, R, batch.thetas(int(working[0])))
    return construct(network).code


def forwarding(network: Network, rounds: int = 1) -> Code:
    """The best code in which every port, the source's too, copies one symbol or stays silent.

    Parameters
    ----------
    network : Network
        A small network.
    rounds : int, default 1
        From 1 to 4. With several rounds this is time sharing: each round may forward in its own way. A relay
        does not hold a symbol over to a later round.

    Returns
    -------
    Code
        A code that every destination decodes, at the highest rate that forwarding reaches in these rounds.

    Raises
    ------
    InputError
        If `rounds` is out of range, or the search passes 300,000 ways to forward or 30,000 partial plans.
    NoCodeError
        If forwarding cannot get even one symbol to every destination.

    Examples
    --------
    The butterfly's capacity is 2, which forwarding does not reach.

    >>> import ldrn_lab as lab
    >>> [str(lab.rivals.forwarding(lab.examples.butterfly(), k).rate) for k in (1, 2)]
    ['1', '3/2']
    """
    k = require_int(rounds, "The number of rounds", 1, ROUNDS)
    R = code_rate(network)
    extension = extend(network, 1)
    field = extension.field
    patterns = _undominated(field, _forwarding_patterns(network, extension))

    # A plan gives each round a pattern. It carries no more symbols than its worst served destination hears.
    require_int(
        math.comb(len(patterns) + k - 1, k), "The number of ways to share the rounds", limit=MAX_CODES
    )
    plans = np.array(list(combinations_with_replacement(range(len(patterns)), k)))  # plan × round
    pattern_ranks = np.array([ranks(field, pattern.spaces) for pattern in patterns])  # pattern × destination
    bounds = pattern_ranks[plans].sum(axis=1).min(axis=1)

    budget = _Budget()
    destinations = range(len(network.destinations))
    for symbols in range(k * R, 0, -1):
        for plan in plans[bounds >= symbols]:
            chosen = [patterns[n] for n in plan]
            heard = np.stack([block_diagonal([each.spaces[l] for each in chosen]) for l in destinations])
            source = _assign_symbols(field, heard, zeros(0, symbols), budget)
            if source is not None:
                return _time_shared(network, extension, chosen, source)
    raise NoCodeError(f"Forwarding in {k} round(s) cannot get even one symbol to every destination.")


def _coding_options(order: int, rx: int, alone: bool) -> Ints:
    """Every θ that is worth trying at a port."""
    _check_count(order**rx)
    thetas = all_vectors(order, rx)
    if not alone:
        return thetas
    # With no interference, silence gains nothing, and the hearers can undo any scaling.
    first_nonzero = thetas[np.arange(len(thetas)), (thetas != 0).argmax(axis=1)]
    return thetas[np.flatnonzero(first_nonzero == 1)]


def _forwarding_options(rx: int, alone: bool) -> Ints:
    """The θs that copy one receive port. A port that can interfere with another may also stay silent."""
    if alone:
        return identity(rx)
    return np.vstack([identity(rx), zeros(1, rx)])


def _every_code(network: Network, extension: Extension, sources: Ints, options: _Options) -> Iterator[_Batch]:
    """Run every combination of a source matrix with an option for each relay port, a batch at a time."""
    last = max(network.layer_of[t] for t in network.destinations)
    menus = [sources]
    total = len(sources)
    for i in range(2, last):
        for menu in _port_menus(network, i, options):
            menus.append(menu)
            total *= len(menu)
            _check_count(total)
    widest = max(max(G.shape) for G in network.hops)
    batch_size = max(1, BATCH_ENTRIES // (sources.shape[2] * widest))
    for start in progress(range(0, total, batch_size), "Codes"):
        # A code's number has one digit for each menu, which says what the code picks from it.
        numbers = np.arange(start, min(total, start + batch_size))
        picks = []
        for menu in menus:
            picks.append(menu[numbers % len(menu)])
            numbers = numbers // len(menu)
        yield _run_batch(network, extension, last, picks[0], picks[1:])


def _port_menus(network: Network, i: int, options: _Options) -> Iterator[Ints]:
    """The θs to try at each transmit port of layer i. A port with no input, or no hearer, stays silent."""
    wired = network.G(i) != 0
    for q, port in enumerate(network.ports(i, "tx")):
        rx = network.nodes[port.node].rx
        hearers = wired[wired[:, q]]  # the rows of the receive ports that hear this port
        if rx and len(hearers):
            alone = bool((hearers.sum(axis=1) == 1).all())
            yield options(rx, alone)
        else:
            yield zeros(1, rx)


def _run_batch(
    network: Network, extension: Extension, last: int, sources: Ints, relays: list[Ints]
) -> _Batch:
    """Carry the coding vectors of many codes as far as layer `last`. X and Y are code × port × symbol."""
    field = extension.field
    thetas = iter(relays)
    heard: dict[str, Ints] = {}
    X = sources
    for i in range(2, last + 1):
        Y = field.matmul(extension.embedding[network.G(i - 1)], X)
        for node in network.layers[i - 1]:
            heard[node.name] = Y[:, network.rows[node.name]]
        if i < last:
            ports = network.ports(i, "tx")
            X = zeros(len(Y), len(ports), Y.shape[2])
            for q, port in enumerate(ports):
                X[:, q] = field.dot(next(thetas)[:, :, None], heard[port.node], axis=1)
    return _Batch(sources, relays, [heard[t] for t in network.destinations])


def _source_matrices(order: int, tx: int, R: int) -> Ints:
    """One tx × R source matrix for each column space: renaming the message changes no rank.

    Each is in reduced column echelon form, so it is settled by its pivots and its free entries.
    """
    found = []
    total = 0
    for pivots in combinations(range(tx), R):
        free = [(row, c) for c, pivot in enumerate(pivots) for row in range(pivot, tx) if row not in pivots]
        count = order ** len(free)
        total += count
        _check_count(total)
        free_rows = [row for row, _ in free]
        free_columns = [column for _, column in free]
        matrices = zeros(count, tx, R)
        matrices[:, pivots, range(R)] = 1
        matrices[:, free_rows, free_columns] = all_vectors(order, len(free))
        found.append(matrices)
    return np.concatenate(found)


def _forwarding_patterns(network: Network, extension: Extension) -> list[_Pattern]:
    """Everything that one round of forwarding can deliver, when each source port has a symbol of its own."""
    sources = identity(network.nodes[network.source].tx)[None]
    patterns: dict[bytes, _Pattern] = {}
    for batch in _every_code(network, extension, sources, _forwarding_options):
        spaces = np.stack([echelon(extension.field, Y) for Y in batch.heard], axis=1)
        _, distinct = np.unique(spaces.reshape(len(spaces), -1), axis=0, return_index=True)
        for n in distinct:
            patterns.setdefault(spaces[n].tobytes(), _Pattern(spaces[n], batch.thetas(n)))
    return list(patterns.values())


def _undominated(field: Field, patterns: list[_Pattern]) -> list[_Pattern]:
    """Drop a pattern if another gives every destination all that it does. Past the budget, keep the rest."""

    def total_rank(pattern: _Pattern) -> int:
        return int(pattern.spaces.any(axis=2).sum())

    kept: list[_Pattern] = []
    compared = 0
    for pattern in progress(sorted(patterns, key=total_rank, reverse=True), "Patterns"):
        compared += len(kept) * pattern.spaces.size
        if not kept or compared > MAX_COMPARED or not _is_dominated(field, pattern, kept):
            kept.append(pattern)
    return kept


def _is_dominated(field: Field, pattern: _Pattern, others: list[_Pattern]) -> bool:
    """Does one of the others span this pattern's space at every destination?"""
    # A reduced basis B, padded as `echelon` pads it, spans a row y just when y·B = y.
    bases = np.array([other.spaces for other in others])  # other × destination × row × column
    unchanged = field.matmul(pattern.spaces, bases) == pattern.spaces
    return bool(unchanged.all(axis=(1, 2, 3)).any())


def _assign_symbols(field: Field, heard: Ints, source: Ints, budget: _Budget) -> Ints | None:
    """Give each remaining source port a symbol or silence, so that every destination's rank is full.

    `heard` is destination × combination × source port, and `source` has a row for each port that is settled.
    The result is the whole source matrix, or None if there is none.
    """
    budget.spend(heard.size)
    settled, symbols = source.shape
    # At best, each port that is still open carries a symbol of its own.
    best_case = np.concatenate([field.matmul(heard[:, :, :settled], source), heard[:, :, settled:]], axis=2)
    if ranks(field, best_case).min() < symbols:
        return None
    if settled == heard.shape[2]:
        return source
    # The symbols not yet used are all alike. So try the first of them, then each used one, and then silence.
    used = int(source.any(axis=0).sum())
    for row in [*identity(symbols)[: used + 1][::-1], zeros(symbols)]:
        found = _assign_symbols(field, heard, np.vstack([source, row]), budget)
        if found is not None:
            return found
    return None


def _time_shared(network: Network, extension: Extension, plan: list[_Pattern], source: Ints) -> Code:
    """The code in which the relays follow one pattern in each round."""
    tx = network.nodes[network.source].tx
    by_round = [extension.code(network, tx, pattern.thetas).encoders for pattern in plan]
    encoders = {}
    for node in network.nodes.values():
        if node.name != network.source:
            silent = zeros(node.tx, node.rx)
            encoders[node.name] = block_diagonal([each.get(node.name, silent) for each in by_round])
    encoders[network.source] = source
    return Code(network, source.shape[1], len(plan), encoders)


def _check_count(count: int) -> None:
    if count > MAX_CODES:
        raise InputError(
            f"This network has more codes to try than the search's limit of {MAX_CODES}. {SMALLER}"
        )
