"""Gaussian elimination over a finite field, and the ranks, bases and inverses that it gives.

There is one elimination, and it works on a *stack*: an array of shape (matrices, rows, columns). So one pass
of numpy serves every destination's matrix. For a single matrix, `matrix[None]` is a stack of one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .field import Field, Ints

SMALL = 24  # up to this many rows or columns, it is quicker to treat them all than to skip the zero ones


def identity(size: int) -> Ints:
    """The identity matrix, which is the same in every field."""
    return np.eye(size, dtype=np.int64)


def zeros(*shape: int) -> Ints:
    """An array of zeros that can hold field elements."""
    return np.zeros(shape, dtype=np.int64)


def block_diagonal(blocks: Sequence[Ints]) -> Ints:
    """The matrix with these blocks, which have one shape, down its diagonal."""
    height, width = blocks[0].shape
    matrix = zeros(len(blocks) * height, len(blocks) * width)
    for n, block in enumerate(blocks):
        matrix[n * height : (n + 1) * height, n * width : (n + 1) * width] = block
    return matrix


def apply(field: Field, matrices: Ints, vectors: Ints) -> Ints:
    """Row l of the result is matrix l times row l of `vectors`.

    `vectors` has the shape (count, n). `matrices` is a stack of shape (count, m, n), or one m × n matrix that
    serves every vector. The result has the shape (count, m).
    """
    if vectors.shape[1] > SMALL:  # leave out the places at which every vector is zero
        used = np.flatnonzero(vectors.any(axis=0))
        matrices = matrices[..., used]
        vectors = vectors[:, used]
    return field.dot(matrices, vectors[:, None])


class Reduced(NamedTuple):
    """What elimination finds in a stack. In the first three, index [l, c] is about column c of matrix l.

    Attributes
    ----------
    pivots : array of shape (matrices, columns, width)
        The reduced row whose pivot is in that column, or zeros if the column has no pivot.
    rows : array of shape (matrices, columns)
        Where that row lies. Only the order of these numbers means anything.
    leads : array of shape (matrices, columns)
        The pivot's value before its row was scaled to make it 1, or 0 if the column has no pivot.
    left : array of shape (rows, width)
        The rows that are left with no pivot, of all the matrices together. Some may be zero.
    """

    pivots: Ints
    rows: Ints
    leads: Ints
    left: Ints


def clear(field: Field, stack: Ints, pivots: Ints, column: int) -> None:
    """In place, subtract from every row the multiple of its matrix's pivot row that zeroes `column`.

    `pivots` has one row for each matrix, with 1 in that column. A row of zeros leaves its matrix as it is.
    """
    rows = np.flatnonzero(stack[:, :, column].any(axis=0)) if stack.shape[1] > SMALL else slice(None)
    part = stack[:, rows]
    factors = part[:, :, column, None]  # shape (matrices, rows, 1), to meet pivots of (matrices, 1, width)
    stack[:, rows] = field.subtract(part, field.multiply(factors, pivots[:, None]))


def eliminate(field: Field, stack: Ints, columns: int) -> Reduced:
    """Gauss–Jordan elimination on the first `columns` columns of each matrix in a stack.

    Rows are never swapped. Each column's pivot is in the first row that is nonzero there and has no pivot
    yet. Each matrix gets a spare row of zeros on top, which a column with no pivot picks. That changes
    nothing, so singular and nonsingular matrices can go through the same steps together.
    """
    count, height, width = stack.shape
    work = zeros(count, 1 + height, width)
    work[:, 1:] = stack
    unused = np.ones((count, 1 + height), dtype=np.int64)  # 1 for each row that has no pivot yet

    # The same memory, with the matrices one below another, so that one number picks a row of any of them.
    all_rows = work.reshape(unused.size, width)
    all_unused = unused.ravel()
    spare_rows = np.arange(count) * (1 + height)

    pivot_rows = zeros(columns, count)
    leads = zeros(columns, count)
    for c in range(columns):
        candidates = np.logical_and(work[:, :, c], unused)
        chosen = spare_rows + candidates.argmax(axis=1)  # argmax is the first True, or 0 if there is none
        picked = all_rows.take(chosen, axis=0)  # shape (count, width)
        pivots = field.divide(picked, picked[:, c, None])  # 0/0 is 0 here, so a spare row stays zero
        clear(field, work, pivots, c)
        all_rows[chosen] = pivots  # clearing zeroed these rows too
        all_unused[chosen] = 0
        pivot_rows[c] = chosen
        leads[c] = picked[:, c]
    return Reduced(all_rows[pivot_rows.T], pivot_rows.T, leads.T, all_rows[all_unused != 0])


def ranks(field: Field, stack: Ints) -> Ints:
    """The rank of each matrix in a stack."""
    if stack.shape[2] > stack.shape[1]:  # the transposes have the same ranks, and fewer columns to clear
        stack = stack.transpose(0, 2, 1)
    pivot_counts: Ints = np.count_nonzero(eliminate(field, stack, stack.shape[2]).leads, axis=1)
    return pivot_counts


def rank(field: Field, matrix: Ints) -> int:
    """The rank of one matrix."""
    return int(ranks(field, matrix[None])[0])


def echelon(field: Field, stack: Ints) -> Ints:
    """For each matrix in a stack, the reduced basis of its rows: row c has its pivot in column c, or is 0."""
    return eliminate(field, stack, stack.shape[2]).pivots


def _eliminate_beside_identity(field: Field, stack: Ints) -> Reduced:
    """Reduce [M | I] for each matrix M. The right-hand part then records the row operations."""
    count, height, width = stack.shape
    work = zeros(count, height, width + height)
    work[:, :, :width] = stack
    work[:, :, width:] = identity(height)
    return eliminate(field, work, width)


def left_inverse(field: Field, matrix: Ints) -> Ints:
    """An L with L·matrix = I if the columns are independent. If not, L recovers what it can."""
    width = matrix.shape[1]
    return _eliminate_beside_identity(field, matrix[None]).pivots[0, :, width:]


def invert(field: Field, stack: Ints) -> tuple[Ints, Ints]:
    """The inverses and determinants of a stack of square matrices. A singular one's inverse means nothing."""
    count, _, size = stack.shape
    reduced = _eliminate_beside_identity(field, stack)
    inverses = reduced.pivots[:, :, size:]

    # A determinant is the product of the pivots, times the sign of the order in which their rows came.
    determinants: Ints = np.ones(count, dtype=np.int64)
    for leads in reduced.leads.T:
        determinants = field.multiply(determinants, leads)
    if field.p == 2:  # −1 = 1
        return inverses, determinants
    odd = _inversions(reduced.rows) % 2
    return inverses, np.where(odd, field.subtract(0, determinants), determinants)


def _inversions(orders: Ints) -> Ints:
    """For each row of `orders`, the number of pairs of places i < j whose entries are out of order."""
    greater = orders[:, :, None] > orders[:, None]  # [l, i, j] says whether orders[l, i] > orders[l, j]
    counts: Ints = np.triu(greater).sum(axis=(1, 2))
    return counts
