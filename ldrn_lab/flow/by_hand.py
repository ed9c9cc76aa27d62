"""The search for a flow as a person makes it: on tableaux that are written out, one pivot at a time.

`search` finds the same paths much faster, but has no tableau to show, and cannot judge another's move.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..network.layers import Network, Port
from .search import KIND_BY_SIDES, Move, Path, hop_of
from .tableau import exchanged


class Table(NamedTuple):
    """One hop's tableau: a row for each output, and a column for each input."""

    outputs: list[Port]
    inputs: list[Port]
    entries: Ints

    def place_of(self, move: Move) -> tuple[int, int]:
        """The row and the column of the entry on which a move pivots."""
        return self.outputs.index(move.enter), self.inputs.index(move.leave)


def table(net: Network, i: int, moves: Iterable[Move]) -> Table:
    """Hop i's tableau after some moves."""
    outputs = net.ports(i + 1, "rx")
    inputs = net.ports(i, "tx")
    entries = net.G(i)
    for move in moves:
        if hop_of(net, move) == i:
            row, column = outputs.index(move.enter), inputs.index(move.leave)
            entries = exchanged(arithmetic(net.order), entries, row, column)
            outputs[row], inputs[column] = move.leave, move.enter
    return Table(outputs, inputs, entries)


def tables(net: Network, destination: str, moves: Sequence[Move]) -> dict[int, Table]:
    """The tableau of each hop up to a destination, after some moves."""
    return {i: table(net, i, moves) for i in range(1, net.layer_of[destination])}


def side_of(net: Network, i: int, port: Port) -> str:
    """Whether a port of hop i's tableau is a transmit port, "tx", or a receive port, "rx"."""
    return "tx" if net.layer_of[port.node] == i else "rx"


def move_at(net: Network, i: int, tableau: Table, row: int, column: int) -> Move:
    """The move that a pivot on one entry of hop i's tableau would be."""
    leave, enter = tableau.inputs[column], tableau.outputs[row]
    return Move(KIND_BY_SIDES[side_of(net, i, leave), side_of(net, i, enter)], leave, enter)


def ways_to(net: Network, destination: str, tableaux: Mapping[int, Table]) -> dict[str, Path]:
    """For each node from which moves lead to the destination, a shortest path of them.

    `tableaux` has the tableau of each hop up to the destination. The search spreads backwards from there.
    """
    last = net.layer_of[destination]
    ways: dict[str, Path] = {destination: ()}
    waiting = deque([destination])
    while waiting:
        node = waiting.popleft()
        for move in _moves_into(net, node, tableaux):
            holder = move.leave.node
            # In its own layer the destination alone listens, so no path goes through its neighbours.
            if holder not in ways and net.layer_of[holder] < last:
                ways[holder] = (move, *ways[node])
                waiting.append(holder)
    return ways


def are_shortest(net: Network, destination: str, paths: Sequence[Path]) -> bool:
    """Could a search have made these paths, one after another?"""
    made: list[Move] = []
    for path in paths:
        holder = net.source
        for n, move in enumerate(path):
            now, i = tables(net, destination, made), hop_of(net, move)
            row, column = now[i].place_of(move)
            is_move = move == move_at(net, i, now[i], row, column) and now[i].entries[row, column] != 0
            shortest = ways_to(net, destination, now).get(holder, ())
            if not is_move or move.leave.node != holder or len(shortest) != len(path) - n:
                return False
            made.append(move)
            holder = move.enter.node
        if holder != destination:
            return False
    return True


def _moves_into(net: Network, node: str, tableaux: Mapping[int, Table]) -> Iterator[Move]:
    """A move for each column that has a nonzero entry in one of a node's rows."""
    for i in (net.layer_of[node] - 1, net.layer_of[node]):  # the hop in which it hears, and then sends
        if i in tableaux:
            rows = [r for r, port in enumerate(tableaux[i].outputs) if port.node == node]
            nonzero = tableaux[i].entries[rows] != 0
            for column in np.flatnonzero(nonzero.any(axis=0)).tolist():
                yield move_at(net, i, tableaux[i], rows[nonzero[:, column].argmax()], column)
