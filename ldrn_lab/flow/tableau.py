"""One hop's tableau, which tells the search how a flow can change and still keep Theorem 1's property 4.

The hop's ports are numbered together: transmit ports first, then receive ports. At any time each port is a
*column* or a *row*. At first the columns are the transmit ports, the rows are the receive ports, and the
entries are G_i. A *pivot* on a nonzero entry makes its column's port a row, and its row's port a column.
The ports that have changed sides are the flow's Q̂ and P̂, and G_i(P̂, Q̂) is always nonsingular.

`exchanged` shows one pivot on the tableau as it is drawn. The search uses a form in which nothing has to
move. There a column is a *relation*: a vector with a slot for every port. It is nonzero in the column's own
slot, 0 in the other columns' slots, and nonzero in a row's slot just where the tableau's entry is. The search
asks only which entries are nonzero, so signs and scale do not matter. A pivot is then one step of Gaussian
elimination, which clears the row's slot in every other relation.

For example, take G = [[2, 3], [4, 5]] over GF(7), and pivot on the 2. The slots are tx0, tx1, rx0 and rx1.

    before    tx0: (6, 0, 2, 4)    tx1: (0, 6, 3, 5)    minus the identity, and then G's columns
    after     rx0: (3, 0, 1, 2)    tx1: (5, 6, 0, 6)    the first divided by 2, and cleared from the second
"""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from typing import Self

import numpy as np

from ..algebra.field import Field, Ints
from ..algebra.linalg import clear, identity
from .bitsets import Bitset, nonzero_places


def exchanged(field: Field, entries: Ints, row: int, column: int) -> Ints:
    """One pivot as a textbook writes it, for pictures: the row's port and the column's trade places.

    The tableau says y = entries·x. Solve the row's equation for the column's unknown, and put the result
    into the other equations.
    """
    pivot = entries[row, column]
    old_column = entries[:, column]
    new_row = field.divide(field.subtract(0, entries[row]), pivot)
    new = field.add(entries, field.multiply(old_column[:, None], new_row))  # adds the outer product
    new[row] = new_row
    new[:, column] = field.divide(old_column, pivot)
    new[row, column] = field.divide(1, pivot)
    return new


class Tableau(ABC):
    """What the search needs of a tableau: to see which entries are nonzero, and to pivot on one.

    Attributes
    ----------
    support : list of Bitset
        For each port that is a column, the nonzero slots of its relation: the port itself, and the rows
        in which the column has a nonzero entry. For a port that is a row, the empty set.
    """

    def __init__(self, G: Ints) -> None:
        hearers, senders = G.shape
        self.support: list[Bitset] = [0] * (senders + hearers)
        for column, rows in enumerate(nonzero_places(G.T)):
            # The shift renumbers G's rows, since the receive ports come after the transmit ports.
            self.support[column] = (rows << senders) | (1 << column)

    @abstractmethod
    def pivot(self, row: int, column: int) -> None:
        """Make the port `row` a column, and the port `column` a row. Their entry must not be 0."""

    def copy(self) -> Self:
        """A tableau whose pivots leave this one as it is."""
        twin = copy.copy(self)
        twin.support = self.support.copy()
        return twin


class BinaryTableau(Tableau):
    """Over GF(2) every nonzero entry is 1. So a support is the whole relation, and XOR subtracts it."""

    def pivot(self, row: int, column: int) -> None:
        relation = self.support[column]
        row_slot = 1 << row
        self.support = [other ^ relation if other & row_slot else other for other in self.support]
        self.support[row] = relation
        self.support[column] = 0


class GeneralTableau(Tableau):
    """Over a larger field the relations are the lines of a matrix, and the supports are read from it."""

    def __init__(self, field: Field, G: Ints) -> None:
        super().__init__(G)
        senders = G.shape[1]
        self.field = field
        self.relations = np.hstack([field.subtract(0, identity(senders)), G.T])  # (columns, all ports)
        self.columns = list(range(senders))  # the port whose relation each line is

    def pivot(self, row: int, column: int) -> None:
        line = self.columns.index(column)
        changed = self.relations[:, row].nonzero()[0]  # the lines that the elimination will touch
        relation = self.field.divide(self.relations[line], self.relations[line, row])
        clear(self.field, self.relations[None], relation[None], row)  # [None] makes a stack of one
        self.relations[line] = relation
        self.columns[line] = row
        for each, support in zip(changed, nonzero_places(self.relations[changed]), strict=True):
            self.support[self.columns[each]] = support
        self.support[column] = 0

    def copy(self) -> Self:
        twin = super().copy()
        twin.relations = self.relations.copy()
        twin.columns = self.columns.copy()
        return twin


def first_tableau(field: Field, G: Ints) -> Tableau:
    """The tableau of a hop that no flow uses yet. Its entries are those of G."""
    if field.order == 2:
        return BinaryTableau(G)
    return GeneralTableau(field, G)
