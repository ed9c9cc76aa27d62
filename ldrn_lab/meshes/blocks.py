"""Running a linear system for a great many steps, a block of steps at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..algebra.field import Field, Ints
from ..algebra.linalg import identity, zeros

Batches = Iterable[Ints]  # a long table with a row a step, in parts, so that it is never held whole
BATCH_ENTRIES = 2**15  # about how many symbols are worked on at once
SMALL_STATE = 32  # symbols


def regrouped(batches: Batches, size: int) -> Iterator[Ints]:
    """The same rows in batches of `size`. Only the last can be shorter.

    >>> [each.tolist() for each in regrouped([np.array([[1], [2], [3]]), np.array([[4], [5]])], 2)]
    [[[1], [2]], [[3], [4]], [[5]]]
    """
    rest = None
    for batch in batches:
        rest = batch if rest is None else np.vstack([rest, batch])
        while len(rest) >= size:
            yield rest[:size]
            rest = rest[size:]
    if rest is not None and len(rest):
        yield rest


def windows(batches: Batches, length: int, size: int) -> Iterator[Ints]:
    """Every run of `length` rows, laid side by side as one row. There are at most `size` in a batch.

    >>> np.vstack(list(windows([np.array([[1], [2], [3], [4]])], 3, 2))).tolist()
    [[1, 2, 3], [2, 3, 4]]
    """
    rows = None
    for batch in regrouped(batches, size):
        rows = batch if rows is None else np.vstack([rows, batch])
        count = len(rows) - length + 1
        if count > 0:
            runs = np.lib.stride_tricks.sliding_window_view(rows, (length, rows.shape[1]))
            yield runs.reshape(count, -1)
            rows = rows[count:]


def respond(field: Field, advance: Ints, output: Ints, inputs: Batches, steps: int) -> Iterator[Ints]:
    """The outputs, a row a step, for inputs of about that many steps. The state starts at zero.

    Both matrices act on a step's input followed by the state: `advance` gives the next state, and `output`
    the step's output. Only the state has to go from each block to the next. The rest is one product for
    many blocks.
    """
    n = len(advance)
    m = advance.shape[1] - n
    ports = len(output)
    # A longer block means fewer states to find, but more arithmetic, which only prime fields do fast.
    symbols_in_block = min(256, max(64, 4 * n)) if field.degree == 1 else 16
    length = max(1, min(steps, symbols_in_block // m))
    advance, output = _over_block(field, advance, output, length)
    from_inputs, from_state = advance[:, : length * m], advance[:, length * m :]
    state = zeros(n, 1)
    for rows in regrouped(inputs, length * max(1, BATCH_ENTRIES // max(output.shape))):
        blocks = np.pad(rows, [(0, -len(rows) % length), (0, 0)]).reshape(-1, length * m).T  # a column each
        states = np.hstack([state, field.matmul(from_inputs, blocks)])
        _accumulate(field, from_state, states)  # now column b is the state before block b
        state = states[:, -1:]
        results = field.matmul(output, np.vstack([blocks, states[:, :-1]]))
        yield results.T.reshape(-1, ports)[: len(rows)]


def _accumulate(field: Field, matrix: Ints, columns: Ints) -> None:
    """From left to right, add to each column the matrix times the column before it."""
    count = columns.shape[1]
    if len(matrix) > SMALL_STATE or field.degree > 1:
        for b in range(1, count):
            columns[:, b] = field.add(columns[:, b], field.matmul(matrix, columns[:, b - 1 : b])[:, 0])
        return
    # With a small matrix over a prime field, the time goes on the calls. So each pass doubles how far back
    # every column reaches.
    reach = 1
    while reach < count:
        columns[:, reach:] = field.add(columns[:, reach:], field.matmul(matrix, columns[:, :-reach]))
        matrix = field.matmul(matrix, matrix)
        reach *= 2


def _over_block(field: Field, advance: Ints, output: Ints, length: int) -> tuple[Ints, Ints]:
    """The same two matrices for `length` steps.

    They act on all those steps' inputs, followed by the state.
    """
    n, size = advance.shape
    m = size - n
    units = identity(length * m + n)
    state = units[length * m :]
    outputs = []
    for step in range(length):
        both = np.vstack([units[step * m : (step + 1) * m], state])
        outputs.append(field.matmul(output, both))
        state = field.matmul(advance, both)
    return state, np.vstack(outputs)
