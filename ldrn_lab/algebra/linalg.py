"""Gaussian elimination over a finite field. There is one, and it works on a stack of matrices at once."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from .field import Field, Ints

SMALL = 24  # up to this many rows or columns, it is quicker to treat them all than to pick out some


def identity(size: int) -> Ints:
    return np.eye(size, dtype=np.int64)


def zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


def apply(field: Field, matrices: Ints, vectors: Ints) -> Ints:
    """One matrix, or each of a stack, times each row of `vectors`. Long vectors' zeros cost nothing."""
    if vectors.shape[1] > SMALL:
        used = np.flatnonzero(vectors.any(axis=0))
        matrices, vectors = matrices[..., used], vectors[:, used]
    return field.dot(matrices, vectors[:, None])


class Reduced(NamedTuple):
    """What elimination finds. The first three have a line for each matrix, and in it a place for each
    column.
    """

    pivots: Ints  # the reduced row that has its pivot in that column, or zeros
    rows: Ints  # where that row lies; only their order matters
    leads: Ints  # the entry that was pivoted on, or 0
    left: Ints  # the rows that have no pivot, of all the matrices together


def clear(field: Field, stack: Ints, pivots: Ints, column: int) -> None:
    """In place, subtract from every row the multiple of its matrix's pivot row that zeroes `column`."""
    rows = np.flatnonzero(stack[:, :, column].any(axis=0)) if stack.shape[1] > SMALL else slice(None)
    part = stack[:, rows]
    stack[:, rows] = field.subtract(part, field.multiply(part[:, :, column, None], pivots[:, None]))


def eliminate(field: Field, stack: Ints, columns: int) -> Reduced:
    """Gauss–Jordan on the first `columns` columns of each matrix in a stack. No row moves."""
    count, height, width = stack.shape
    work = zeros(count, 1 + height, width)  # a column with no pivot picks the spare zero row on top
    work[:, 1:] = stack
    unused = np.ones((count, 1 + height), dtype=np.int64)
    lines, flags, tops = work.reshape(unused.size, width), unused.ravel(), np.arange(count) * (1 + height)
    rows, leads = zeros(columns, count), zeros(columns, count)
    for c in range(columns):
        rows[c] = at = tops + np.logical_and(work[:, :, c], unused).argmax(axis=1)
        picked = lines.take(at, axis=0)
        leads[c], pivots = picked[:, c], field.divide(picked, picked[:, c, None])
        clear(field, work, pivots, c)
        lines[at], flags[at] = pivots, 0
    return Reduced(lines[rows.T], rows.T, leads.T, lines[flags != 0])


def ranks(field: Field, stack: Ints) -> Ints:
    """The rank of each matrix in a stack."""
    narrow = stack if stack.shape[2] <= stack.shape[1] else stack.transpose(0, 2, 1)
    return np.count_nonzero(eliminate(field, narrow, narrow.shape[2]).leads, axis=1)


def rank(field: Field, matrix: Ints) -> int:
    return int(ranks(field, matrix[None])[0])


def echelon(field: Field, stack: Ints) -> Ints:
    """For each matrix in a stack, the reduced basis of its rows: row c has its pivot in column c, or is 0."""
    return eliminate(field, stack, stack.shape[2]).pivots


def _beside_identity(field: Field, stack: Ints) -> tuple[Ints, Reduced]:
    count, height, width = stack.shape
    work = zeros(count, height, width + height)
    work[:, :, :width], work[:, :, width:] = stack, identity(height)
    reduced = eliminate(field, work, width)
    return reduced.pivots[:, :, width:], reduced


def left_inverse(field: Field, matrix: Ints) -> Ints:
    """An L with L·matrix = I if the columns are independent. If not, L recovers what it can."""
    return _beside_identity(field, matrix[None])[0][0]


def invert(field: Field, stack: Ints) -> tuple[Ints, Ints]:
    """The inverses and determinants of a stack of square matrices. A singular one's inverse is junk."""
    inverses, (_, rows, leads, _) = _beside_identity(field, stack)
    det = reduce(field.multiply, leads.T, np.ones(len(stack), dtype=np.int64))
    if field.p == 2:
        return inverses, det
    swaps = np.triu(rows[:, :, None] > rows[:, None]).sum(axis=(1, 2))
    return inverses, np.where(swaps % 2, field.subtract(0, det), det)
