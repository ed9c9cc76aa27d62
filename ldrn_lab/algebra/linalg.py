"""Gaussian elimination over a finite field."""

import numpy as np

from .field import Field, Ints


def identity(size: int) -> Ints:
    return np.eye(size, dtype=np.int64)


def zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


def eliminate(field: Field, matrix: Ints, row: int, column: int) -> Ints:
    """Pivot in place, so that `column` is 1 in `row` and 0 elsewhere. Returns the rows that changed."""
    pivot = field.divide(matrix[row], matrix[row, column])
    rows = matrix[:, column].nonzero()[0]
    matrix[rows] = field.subtract(matrix[rows], field.multiply(matrix[rows, column, None], pivot))
    matrix[row] = pivot
    return rows


def row_reduce(field: Field, matrix: Ints, columns: int) -> tuple[Ints, dict[int, int]]:
    """Eliminate the first `columns` columns. Returns the result, and the row of each column's pivot."""
    matrix, pivots = matrix.copy(), {}
    unused = np.ones(len(matrix), dtype=bool)
    for column in range(columns):
        candidates = (matrix[:, column] * unused).nonzero()[0]
        if len(candidates):
            pivots[column] = row = int(candidates[0])
            unused[row] = False
            eliminate(field, matrix, row, column)
    return matrix, pivots


def rank(field: Field, matrix: Ints) -> int:
    return len(row_reduce(field, matrix, matrix.shape[1])[1])


def echelon(field: Field, stack: Ints) -> Ints:
    """For each matrix in a stack, the reduced basis of its rows: row c has its pivot in column c, or is 0."""
    count, height, width = stack.shape
    work, each = np.concatenate([stack, zeros(count, 1 + width, width)], axis=1), np.arange(count)
    for c in range(width):
        row = work[each, (work[:, : height + 1, c] != 0).argmax(axis=1)]
        row = field.divide(row, row[:, c, None])  # zero where the column has no pivot
        work = field.subtract(work, field.multiply(work[:, :, c, None], row[:, None]))
        work[:, height + 1 + c] = row
    return work[:, height + 1 :]


def left_inverse(field: Field, matrix: Ints) -> Ints:
    """An L with L·matrix = I if the columns are independent. If not, L recovers what it can."""
    height, width = matrix.shape
    reduced, pivots = row_reduce(field, np.hstack([matrix, identity(height)]), width)
    inverse = zeros(width, height)
    inverse[list(pivots)] = reduced[list(pivots.values()), width:]
    return inverse


def invert(field: Field, stack: Ints) -> tuple[Ints, Ints]:
    """The inverses and determinants of a stack of square matrices. A singular one's inverse is junk."""
    count, size, _ = stack.shape
    work = zeros(count, size, 2 * size)
    work[:, :, :size], work[:, :, size:] = stack, identity(size)
    det, each = np.ones(count, dtype=np.int64), np.arange(count)
    for c in range(size):
        # Where the pivot is 0, add a lower row to it: unlike a swap, that keeps the determinant.
        below = (work[:, c:, c] != 0).argmax(axis=1)
        row = field.add(work[:, c], work[each, c + below] * (below > 0)[:, None])
        det = field.multiply(det, row[:, c])
        row = field.divide(row, row[:, c, None])
        work = field.subtract(work, field.multiply(work[:, :, c, None], row[:, None]))
        work[:, c] = row
    return work[:, :, size:], det
