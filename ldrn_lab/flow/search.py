"""The search for the paths that make a largest flow. Where it fails, it has found a minimum cut.

The paper cites an algorithm for Theorem 1. This one is augmenting paths on linking systems, in the line of
Amaudruz–Fragouli and Goemans–Iwata–Zenklusen. Node u leads to node v when some tableau has a nonzero entry
in a column of u's and a row of v's. Pivoting along a path from the source to the destination raises the
rate by one. With n ports a layer, a flow of rate R costs about R·M·n² when its paths are O(M) long.
"""

from __future__ import annotations

from functools import reduce
from heapq import heappop, heappush
from operator import or_
from typing import NamedTuple

from ..algebra.field import arithmetic
from ..network.cuts import Cut
from ..network.layers import Network, Port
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


class Search:
    """What the searches for all destinations share: the first tableaux, and who owns which port."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.blank = [Tableau(arithmetic(network.order), G) for G in network.hops]
        self.moves: dict[_Pivot, Move] = {}  # the destinations' paths mostly agree, so they share these
        self.senders = [(1 << G.shape[1]) - 1 for G in network.hops]  # the transmit ports' bits
        self.owner: list[list[str]] = [[] for _ in self.blank]
        # For each node, its transmit ports and then its receive ports: their hop, places and bits.
        self.ports: dict[str, list[tuple[int, slice, int]]] = {name: [] for name in network.nodes}
        for hop, owner in enumerate(self.owner):
            senders, hearers = network.layers[hop : hop + 2]
            for name, count in [(u.name, u.tx) for u in senders] + [(v.name, v.rx) for v in hearers]:
                mask = (1 << count) - 1 << len(owner)
                self.ports[name].insert(0, (hop, slice(len(owner), len(owner) + count), mask))
                owner += [name] * count

    def paths(self, destination: str, enough: int | None) -> tuple[list[tuple[Move, ...]], set[str]]:
        """Augment until there are `enough` paths, or until the search fails: then give the nodes reached."""
        tableaux = [blank.copy() for blank in self.blank[: self.network.layer_of[destination] - 1]]
        paths: list[tuple[Move, ...]] = []
        while len(paths) != enough:
            came_by = self.reach(tableaux, destination)
            if destination not in came_by:
                return paths, set(came_by)
            path, node = [], destination
            while pivot := came_by[node]:
                hop, row, column = pivot
                tableaux[hop].pivot(row, column)
                path.append(self.moves.get(pivot) or self.moves.setdefault(pivot, self.move(pivot)))
                node = self.owner[hop][column]
            paths.append(tuple(reversed(path)))
        return paths, set()

    def largest(self, destination: str) -> tuple[list[tuple[Move, ...]], Cut]:
        """The paths of a largest flow, and the minimum cut at which the search then fails."""
        net, (paths, reached) = self.network, self.paths(destination, None)
        # A later node on the source's side sends only to later nodes, so it adds nothing to the rank.
        later = {node.name for layer in net.layers[net.layer_of[destination] :] for node in layer}
        return paths, Cut(net, frozenset(later | reached))

    def reach(self, tableaux: list[Tableau], destination: str) -> dict[str, _Pivot | None]:
        """Find a shortest path. It has no shortcuts, so no pivot on it disturbs another.

        A path's length is the number of hops plus its detour: 1 for each move within a layer, and 2 for each
        move back. So take moves in order of detour, and among equals go deep first: most nodes are never met.
        """
        came_by: dict[str, _Pivot | None] = {self.network.source: None}
        unseen = [(1 << len(tableau.support)) - 1 for tableau in tableaux]
        waiting: list[tuple[int, int, int, slice, int]] = []  # detour, age, hop, columns and rows
        v, detour = self.network.source, 0
        while v != destination:
            for hop, columns, mask in self.ports[v]:
                if hop < len(tableaux):  # no flow needs a hop after its destination
                    unseen[hop] &= ~mask
                    senders, by_rx = self.senders[hop], not mask & self.senders[hop]
                    heappush(waiting, (detour + by_rx, -len(came_by), hop, columns, ~senders))
                    heappush(waiting, (detour + by_rx + 1, -len(came_by), hop, columns, senders))
            while waiting:
                detour, _, hop, columns, rows = waiting[0]
                supports = tableaux[hop].support[columns]
                if rows := reduce(or_, supports, 0) & rows & unseen[hop]:
                    break
                heappop(waiting)
            else:
                break
            row = (rows & -rows).bit_length() - 1  # the lowest
            column = next(n for n, support in enumerate(supports, columns.start) if support >> row & 1)
            v = self.owner[hop][row]
            came_by[v] = hop, row, column
        return came_by

    def move(self, pivot: _Pivot) -> Move:
        hop, row, column = pivot
        (leaves, leave), (enters, enter) = self.port(hop, column), self.port(hop, row)
        return Move(_KINDS[leaves, enters], leave, enter)

    def port(self, hop: int, place: int) -> tuple[str, Port]:
        name = self.owner[hop][place]
        if self.network.layer_of[name] == hop + 1:
            return "tx", Port(name, place - self.ports[name][0][1].start)
        return "rx", Port(name, place - self.ports[name][-1][1].start)
