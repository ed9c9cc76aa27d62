"""The search for the paths that make a largest flow. Where it fails, it has found a minimum cut.

The paper cites an algorithm for Theorem 1. This one is augmenting paths on linking systems, in the line of
Amaudruz–Fragouli and Goemans–Iwata–Zenklusen. Node u leads to node v when some tableau has a nonzero entry
in a column of u's and a row of v's. Pivoting along a path from the source to the destination raises the
rate by one. With n ports a layer, a flow of rate R costs about R·M·n² when its paths are O(M) long.
"""

from __future__ import annotations

from functools import cached_property, reduce
from heapq import heappop, heappush
from itertools import groupby
from operator import itemgetter, or_
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..network.cuts import Cut
from ..network.layers import Network, Port
from ..network.mesh import layered
from .tableau import Tableau

# For each kind of move, the sides of the port that it leaves by and of the port that it enters by.
MOVES = {
    "forward": ("tx", "rx"),
    "take over": ("tx", "tx"),
    "hand over": ("rx", "rx"),
    "go back": ("rx", "tx"),
}
_KINDS = {sides: kind for kind, sides in MOVES.items()}
_Pivot = tuple[int, int, int]  # hop, row, column


class Move(NamedTuple):
    """One pivot of an augmenting path. Each of its two ports turns from free to used, or back."""

    kind: str
    leave: Port
    enter: Port


class _Hop:
    """One hop's first tableau, on some of its ports, and who owns which of them."""

    def __init__(self, network: Network, G: Ints, senders: list[Port], hearers: list[Port]) -> None:
        self.blank, self.ports = Tableau(arithmetic(network.order), G), senders + hearers
        self.senders = (1 << len(senders)) - 1  # the transmit ports' bits
        self.places: dict[str, tuple[slice, int]] = {}  # each node's ports, as a slice and as bits
        end = 0
        for name, run in groupby(self.ports, itemgetter(0)):
            start, end = end, end + len(list(run))
            self.places[name] = slice(start, end), (1 << end) - (1 << start)
        self._moves: dict[
            tuple[int, int], Move
        ] = {}  # the destinations' paths mostly agree, so they share these

    def move(self, row: int, column: int) -> Move:
        if (row, column) not in self._moves:
            leaves, enters = ("tx" if self.senders >> place & 1 else "rx" for place in (column, row))
            self._moves[row, column] = Move(_KINDS[leaves, enters], self.ports[column], self.ports[row])
        return self._moves[row, column]


class Search:
    """The searches on one network. They share every hop but a destination's last."""

    def __init__(self, network: Network) -> None:
        self.network = layered(network)
        self._senders = [network.ports(i, "tx") for i in range(1, len(network.layers))]
        self._shared: list[_Hop] = []

    def _hops(self, destination: str) -> list[_Hop]:
        """In its own layer the destination alone listens, so only its rows and their columns count."""
        net, last = self.network, self.network.layer_of[destination] - 1
        for i in range(len(self._shared) + 1, last):
            self._shared.append(_Hop(net, net.G(i), self._senders[i - 1], net.ports(i + 1, "rx")))
        rows = net.G(last)[net.rows[destination]]
        heard = np.flatnonzero(rows.any(axis=0))
        senders = [self._senders[last - 1][q] for q in heard.tolist()]
        hearers = [Port(destination, p) for p in range(len(rows))]
        return [*self._shared[: last - 1], _Hop(net, rows[:, heard], senders, hearers)]

    def paths(self, destination: str, enough: int | None) -> tuple[list[tuple[Move, ...]], set[str]]:
        """Augment until there are `enough` paths, or until the search fails: then give the nodes reached."""
        hops = self._hops(destination)
        tableaux = [hop.blank.copy() for hop in hops]
        paths: list[tuple[Move, ...]] = []
        while len(paths) != enough:
            came_by = self._reach(hops, tableaux, destination)
            if destination not in came_by:
                return paths, set(came_by)
            path, node = [], destination
            while pivot := came_by[node]:
                i, row, column = pivot
                tableaux[i].pivot(row, column)
                path.append(hops[i].move(row, column))
                node = path[-1].leave.node
            paths.append(tuple(reversed(path)))
        return paths, set()

    def largest(self, destination: str) -> tuple[list[tuple[Move, ...]], Cut]:
        """The paths of a largest flow, and the minimum cut at which the search then fails."""
        net, (paths, reached) = self.network, self.paths(destination, None)
        # Later nodes, and any others in the destination's layer that hear a node reached, join the source's
        # side. There they send only to each other, and add nothing to the rank.
        last = net.layer_of[destination]
        beside = {v for u in reached if net.layer_of[u] == last - 1 for v in self._hearers.get(u, ())}
        later = {node.name for layer in net.layers[last:] for node in layer}
        return paths, Cut(net, frozenset(reached | later | beside - {destination}))

    @cached_property
    def _hearers(self) -> dict[str, list[str]]:
        return {u: [v for _, v in links] for u, links in groupby(self.network.links, itemgetter(0))}

    def _reach(self, hops: list[_Hop], tableaux: list[Tableau], destination: str) -> dict[str, _Pivot | None]:
        """Find a shortest path. It has no shortcuts, so no pivot on it disturbs another.

        A path's length is the number of hops plus its detour: 1 for each move within a layer, and 2 for each
        move back. So take moves in order of detour, and among equals go deep first: most nodes are never met.
        """
        came_by: dict[str, _Pivot | None] = {self.network.source: None}
        unseen = [(1 << len(hop.ports)) - 1 for hop in hops]
        waiting: list[tuple[int, int, int, slice, int]] = []  # detour, age, hop, columns and rows
        v, detour, layer_of = self.network.source, 0, self.network.layer_of
        while v != destination:
            for by_rx in (0, 1):
                if (i := layer_of[v] - 1 - by_rx) >= 0 and (place := hops[i].places.get(v)):
                    unseen[i] &= ~place[1]
                    heappush(waiting, (detour + by_rx, -len(came_by), i, place[0], ~hops[i].senders))
                    heappush(waiting, (detour + by_rx + 1, -len(came_by), i, place[0], hops[i].senders))
            while waiting:
                detour, _, i, columns, rows = waiting[0]
                supports = tableaux[i].support[columns]
                if rows := reduce(or_, supports, 0) & rows & unseen[i]:
                    break
                heappop(waiting)
            else:
                break
            row = (rows & -rows).bit_length() - 1  # the lowest
            bit, column = 1 << row, columns.start
            while not tableaux[i].support[column] & bit:
                column += 1
            v = hops[i].ports[row].node
            came_by[v] = i, row, column
        return came_by
