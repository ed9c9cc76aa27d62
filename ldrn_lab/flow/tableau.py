"""One hop's tableau in the search for a flow.

Ports are numbered within the hop: transmit ports first, then receive ports. At any time each port is a
*column* or a *row*. At first the columns are the transmit ports and the entries are G_i. A pivot swaps a
column with a row; the ports that have changed sides are the flow's Q̂ and P̂, and G_i(P̂, Q̂) stays
nonsingular.

A column is stored as the linear relation that expresses its port in terms of the rows, with a slot for
every port. A pivot is then plain Gaussian elimination, and no slot ever moves.
"""

from __future__ import annotations

import copy

import numpy as np

from ..algebra.field import Field, Ints
from ..algebra.linalg import clear, identity


class Tableau:
    """`support[c]` has bit r set when entry (r, c) is nonzero, and its own bit. It is 0 if c is a row."""

    def __init__(self, field: Field, G: Ints) -> None:
        hearers, senders = G.shape
        self.field = field
        self.support = [column << senders | 1 << c for c, column in enumerate(_bits(G.T))] + [0] * hearers
        if field.order != 2:
            self.relations = np.hstack([field.subtract(0, identity(senders)), G.T])
            self.ports = list(range(senders))  # whose relation each line of `relations` is

    def pivot(self, row: int, column: int) -> None:
        if self.field.order == 2:  # the support is the whole relation, and elimination is XOR
            relation, bit = self.support[column], 1 << row
            self.support = [other ^ relation if other & bit else other for other in self.support]
            self.support[row] = relation
        else:
            line = self.ports.index(column)
            self.ports[line] = row
            changed = self.relations[:, row].nonzero()[0]
            relation = self.field.divide(self.relations[line], self.relations[line, row])
            clear(self.field, self.relations[None], relation[None], row)
            self.relations[line] = relation
            for n, support in zip(changed, _bits(self.relations[changed]), strict=True):
                self.support[self.ports[n]] = support
        self.support[column] = 0

    def copy(self) -> Tableau:
        twin = copy.copy(self)
        twin.support = self.support.copy()
        if self.field.order != 2:
            twin.relations, twin.ports = self.relations.copy(), self.ports.copy()
        return twin


def _bits(matrix: Ints) -> list[int]:
    """Each row's nonzero places, as the bits of one integer."""
    packed = np.packbits(matrix != 0, axis=1, bitorder="little")
    data, size = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[n * size : (n + 1) * size], "little") for n in range(len(packed))]


def exchanged(field: Field, entries: Ints, row: int, column: int) -> Ints:
    """One pivot as a textbook writes it, for pictures: the row's port and the column's trade places."""
    lead, down = entries[row, column], entries[:, column]
    across = field.divide(field.subtract(0, entries[row]), lead)
    new = field.add(entries, field.multiply(down[:, None], across))
    new[row], new[:, column] = across, field.divide(down, lead)
    new[row, column] = field.divide(1, lead)
    return new
