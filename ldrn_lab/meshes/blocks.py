"""Running a linear system for a great many steps, a block of steps at a time."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..algebra.field import Field, Ints
from ..algebra.linalg import identity, zeros
from ..support.progress import progress

Table = NDArray[np.unsignedinteger]  # symbols, a row a step, in the smallest type that holds them
BATCH_ENTRIES = 2**17  # about how many symbols are worked on at once


def blank_table(field: Field, steps: int, width: int) -> Table:
    return np.zeros((steps, width), np.min_scalar_type(field.order - 1))


def respond(field: Field, advance: Ints, output: Ints, inputs: Table, label: str) -> Table:
    """The outputs, a row a step. The state starts at zero.

    Both matrices act on a step's input followed by the state: `advance` gives the next state, and `output`
    the
    step's output. Only the state has to go from each block to the next. The rest is one product for many
    blocks.
    """
    steps, m = inputs.shape
    n = len(advance)
    # A longer block means fewer turns of the loop below, but more arithmetic, which only prime fields do
    # fast.
    length = max(1, min(steps, (256 if field.degree == 1 else 16) // m))
    advance, output = _over_block(field, advance, output, length)
    from_inputs, from_state = advance[:, : length * m], advance[:, length * m :]
    outputs = blank_table(field, steps, len(output) // length)
    state = zeros(n, 1)
    batch = length * max(1, BATCH_ENTRIES // max(output.shape))
    for start in progress(range(0, steps, batch), label):
        rows = inputs[start : start + batch].astype(np.int64)
        blocks = np.pad(rows, [(0, -len(rows) % length), (0, 0)]).reshape(-1, length * m).T  # a column each
        added = field.matmul(from_inputs, blocks)
        states = np.empty_like(added)
        for b in range(blocks.shape[1]):
            states[:, b : b + 1] = state
            state = field.add(field.matmul(from_state, state), added[:, b : b + 1])
        results = field.matmul(output, np.vstack([blocks, states]))
        outputs[start : start + batch] = results.T.reshape(-1, outputs.shape[1])[: len(rows)]
    return outputs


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
