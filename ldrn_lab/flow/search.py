"""The search for the paths that make a largest flow. Where it fails, it has found a minimum cut.

The paper cites an algorithm for Theorem 1. This one is augmenting paths on linking systems, in the line of
Amaudruz–Fragouli and Goemans–Iwata–Zenklusen. It runs as Ford and Fulkerson's does, with a tableau for each
hop (see `tableau`) in place of the residual graph:

1. Node u leads to node v when some tableau has a nonzero entry in a column of u's and a row of v's.
2. Find a shortest path from the source to the destination. If there is none, the flow is a largest one.
3. Pivot on each entry of the path, which raises the rate by one, and start again.

A column is a free transmit port or a used receive port, and a row is a free receive port or a used transmit
port. So there are four kinds of move:

    kind        leaves by              enters by              goes                 detour
    forward     a free transmit port   a free receive port    to the next layer    0
    take over   a free transmit port   a used transmit port   within the layer     1
    hand over   a used receive port    a free receive port    within the layer     1
    go back     a used receive port    a used transmit port   to the layer before  2

A straight path has one forward move for each hop between the source and the destination. A move's *detour* is
how many moves it adds to that number, so a shortest path is one with the least total detour.

Step 3 needs the path to be a shortest one. A nonzero entry from an earlier move's column to a later move's
row would give a shorter path. So the path's entries in one tableau form a triangular block, and each stays
nonzero while the others are pivoted on.

With n ports a layer, a flow of rate R costs about R·M·n² when its paths are O(M) long.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..network.cuts import Cut
from ..network.layers import Network, Port, require_network
from .bitsets import Bitset, bit_range, lowest_bit
from .tableau import Tableau, first_tableau

# For each kind of move, the sides of the port that it leaves by and of the port that it enters by.
MOVES = {
    "forward": ("tx", "rx"),
    "take over": ("tx", "tx"),
    "hand over": ("rx", "rx"),
    "go back": ("rx", "tx"),
}
KIND_BY_SIDES = {sides: kind for kind, sides in MOVES.items()}


class Move(NamedTuple):
    """One pivot of an augmenting path. Each of its two ports turns from free to used, or back.

    Attributes
    ----------
    kind : str
        "forward", "take over", "hand over" or "go back".
    leave : Port
        The port by which the path leaves one node.
    enter : Port
        The port by which it enters the next.
    """

    kind: str
    leave: Port
    enter: Port


Path = tuple[Move, ...]


def hop_of(network: Network, move: Move) -> int:
    """The hop whose tableau a move pivots. A receive port belongs to the hop before its layer."""
    leaving_side, _ = MOVES[move.kind]
    layer = network.layer_of[move.leave.node]
    return layer - 1 if leaving_side == "rx" else layer


class Outcome(NamedTuple):
    """What a search for paths ends with."""

    paths: list[Path]
    reached: set[str]  # the nodes that the last, failed attempt reached; empty if none failed


class _Pivot(NamedTuple):
    """A nonzero entry of one hop's tableau. Here hops count from 0."""

    hop: int
    row: int
    column: int


class _Exit(NamedTuple):
    """All the moves of one kind out of one node: a block of one hop's tableau."""

    detour: int
    hop: int
    columns: slice  # the node's own ports
    rows: Bitset  # the ports that such a move enters by: the transmit ports, or all but those


class _Hop:
    """One hop's ports, in its tableau's numbering, and the ways out of each node that has some of them."""

    def __init__(
        self, index: int, network: Network, G: Ints, senders: list[Port], hearers: list[Port]
    ) -> None:
        self.index = index
        self.first_tableau = first_tableau(arithmetic(network.order), G)
        self.ports = senders + hearers
        self.ports_of: dict[str, slice] = {}  # where each node's ports lie among them
        start = 0
        for node, count in Counter(map(attrgetter("node"), self.ports)).items():
            self.ports_of[node] = slice(start, start + count)
            start += count
        self._sender_count = len(senders)
        # These two are filled on demand. Most nodes are never met, and the destinations' paths mostly agree.
        self._exits: dict[str, tuple[_Exit, _Exit]] = {}
        self._moves: dict[_Pivot, Move] = {}

    def exits(self, node: str) -> tuple[_Exit, _Exit]:
        """A node's two ways out in this hop."""
        if node not in self._exits:
            own = self.ports_of[node]
            transmit_ports = bit_range(0, self._sender_count)
            detour = 0 if own.start < self._sender_count else 1  # 1 for leaving by a receive port
            self._exits[node] = (
                _Exit(detour, self.index, own, ~transmit_ports),  # forward, or hand over
                _Exit(detour + 1, self.index, own, transmit_ports),  # take over, or go back
            )
        return self._exits[node]

    def move(self, pivot: _Pivot) -> Move:
        """A pivot of this hop, in the network's own names."""
        if pivot not in self._moves:
            kind = KIND_BY_SIDES[self._side(pivot.column), self._side(pivot.row)]
            self._moves[pivot] = Move(kind, leave=self.ports[pivot.column], enter=self.ports[pivot.row])
        return self._moves[pivot]

    def _side(self, port: int) -> str:
        return "tx" if port < self._sender_count else "rx"


class Search:
    """The searches on one network. They share every hop but a destination's last."""

    def __init__(self, network: Network) -> None:
        self.network = require_network(network)
        self._senders = [network.ports(i, "tx") for i in range(1, len(network.layers))]
        self._shared_hops: list[_Hop] = []

    def paths(self, destination: str, enough: int | None, start: Sequence[Path] = ()) -> Outcome:
        """Add one path after another to those at the `start`, until there are `enough` or none is left."""
        hops = self._hops_to(destination)
        tableaux = [hop.first_tableau.copy() for hop in hops]
        paths = list(start)
        for move in chain.from_iterable(start):
            index = hop_of(self.network, move) - 1
            ports = hops[index].ports
            tableaux[index].pivot(ports.index(move.enter), ports.index(move.leave))
        while len(paths) != enough:
            came_by = self._explore(hops, tableaux, destination)
            if destination not in came_by:
                return Outcome(paths, reached={self.network.source, *came_by})
            moves = []
            node = destination
            while node in came_by:  # walk back to the source, and pivot on the way
                pivot = came_by[node]
                tableaux[pivot.hop].pivot(pivot.row, pivot.column)
                move = hops[pivot.hop].move(pivot)
                moves.append(move)
                node = move.leave.node
            paths.append(tuple(reversed(moves)))
        return Outcome(paths, reached=set())

    def largest(self, destination: str) -> tuple[list[Path], Cut]:
        """The paths of a largest flow, and the minimum cut at which the search then fails."""
        net = self.network
        paths, reached = self.paths(destination, None)
        # Later nodes, and any others in the destination's layer that hear a node reached, join the source's
        # side. There they send only to each other, and add nothing to the rank.
        last = net.layer_of[destination]
        source_side = reached | {node.name for layer in net.layers[last:] for node in layer}
        for node in reached:
            if net.layer_of[node] == last - 1:
                source_side.update(self._hearers_of.get(node, ()))
        return paths, Cut(net, frozenset(source_side - {destination}))

    def _explore(self, hops: list[_Hop], tableaux: list[Tableau], destination: str) -> dict[str, _Pivot]:
        """Spread out from the source until the destination is met. Give the pivot that led to each node.

        The path must be a shortest one, for the reason at the top of this file. So exits are tried in order
        of total detour, as in Dijkstra's algorithm. Among equals the newest goes first, which heads straight
        for the destination: most nodes are never met.
        """
        layer_of = self.network.layer_of
        came_by: dict[str, _Pivot] = {}
        unreached = [bit_range(0, len(hop.ports)) for hop in hops]  # the ports of the nodes not yet met
        # waiting[n] is a stack of the exits whose total detour is n more than that of the latest node.
        waiting: deque[list[_Exit]] = deque([[], [], []])
        node = self.network.source
        while node != destination:
            layer = layer_of[node]
            for index in (layer - 1, layer - 2):  # the hop in which it sends, and the one in which it hears
                if index >= 0 and node in hops[index].ports_of:
                    hop = hops[index]
                    own = hop.ports_of[node]
                    unreached[index] &= ~bit_range(own.start, own.stop)
                    for way_out in hop.exits(node):
                        waiting[way_out.detour].append(way_out)
            pivot = _next_pivot(waiting, tableaux, unreached)
            if pivot is None:
                break
            node = hops[pivot.hop].ports[pivot.row].node
            came_by[node] = pivot
        return came_by

    def _hops_to(self, destination: str) -> list[_Hop]:
        """The hops from the source to a destination."""
        net = self.network
        last = net.layer_of[destination] - 1  # its last hop has the matrix G_last
        for i in range(len(self._shared_hops) + 1, last):
            self._shared_hops.append(_Hop(i - 1, net, net.G(i), self._senders[i - 1], net.ports(i + 1, "rx")))
        # In its own layer the destination alone listens, so keep its rows, and the columns that it hears.
        rows = net.G(last)[net.rows[destination]]
        heard = np.flatnonzero(rows.any(axis=0))
        senders = [self._senders[last - 1][q] for q in heard.tolist()]
        hearers = [Port(destination, p) for p in range(len(rows))]
        return [*self._shared_hops[: last - 1], _Hop(last - 1, net, rows[:, heard], senders, hearers)]

    @cached_property
    def _hearers_of(self) -> dict[str, list[str]]:
        """For each node that has links, the nodes at their far ends."""
        hearers: dict[str, list[str]] = {}
        for sender, hearer in self.network.links:
            hearers.setdefault(sender, []).append(hearer)
        return hearers


def _next_pivot(
    waiting: deque[list[_Exit]], tableaux: list[Tableau], unreached: list[Bitset]
) -> _Pivot | None:
    """The first entry, in the waiting exits of least detour, that leads to a new node. None if none does.

    An exit is dropped only when it leads nowhere new, since it may lead to several nodes.
    """
    while any(waiting):
        stack = waiting[0]
        while stack:
            _, hop, columns, rows = stack[-1]
            support = tableaux[hop].support
            nonzero_rows = 0
            for column_support in support[columns]:
                nonzero_rows |= column_support
            new_rows = nonzero_rows & rows & unreached[hop]
            if new_rows:
                row = lowest_bit(new_rows)
                column = columns.start
                while not support[column] & (1 << row):  # find the first column that is nonzero there
                    column += 1
                return _Pivot(hop, row, column)
            stack.pop()
        waiting.rotate(-1)  # on to the next detour; the empty stack goes to the back
    return None
