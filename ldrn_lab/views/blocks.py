"""A relay with several ports: its matrix of polynomials, blown up into a matrix that acts on rounds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..multicast.rounds import by_port, over_rounds
from ..support.errors import InputError, require_int, short_repr
from ..support.limits import Limit
from .kit.canvas import Area, Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import COLOURS, Style, tile
from .kit.words import polynomial

if TYPE_CHECKING:
    from sympy import Expr

MOST = Limit(6, "Draw fewer rounds, or a smaller relay.")  # rows or columns, once the rounds are spelled out
HEIGHT = 250
TOP = 78  # of the matrices


class Slot(NamedTuple):
    """A row or a column of the large matrix: one port, in one round."""

    round: int
    port: int


def relay(weights: Sequence[Sequence[Expr | int]], modulus: Expr, p: int) -> Picture:
    """Draw how a relay's polynomial weights become one matrix over GF(p) that acts on k rounds.

    The picture has three parts: the weights, the k × k block that multiplies by each of them, and the same
    entries sorted by round, as they are in a code's encoder.

    Parameters
    ----------
    weights : matrix of polynomials in D
        A row for each transmit port, and a column for each receive port.
    modulus : polynomial in D
        Products are taken modulo this. Its degree is the number of rounds, k.
    p : int
        The prime order of the network's field.

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If `weights` is not a matrix of polynomials, `modulus` is constant, or the large matrix would have
        more than 6 rows or columns.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> D = lab.symbolic.D
    >>> picture = lab.plots.relay([[D, 1], [0, D + 1]], modulus=D**2 + D + 1, p=2)
    >>> "Each polynomial becomes a 2 × 2 block" in picture.caption
    True
    """
    from .. import symbolic  # sympy is slow to import

    table = np.array(weights, dtype=object)
    if table.ndim != 2 or not table.size:
        raise InputError(f"relay takes a matrix of polynomials, like [[1, D]], not {short_repr(weights)}.")
    coefficients = np.array([[symbolic.coefficients(entry, modulus, p) for entry in row] for row in table])
    tx, rx, k = coefficients.shape
    require_int(k * max(tx, rx), "The number of rounds times the number of ports", limit=MOST)
    monic_modulus = [*symbolic.coefficients(-(symbolic.D**k), modulus, p), 1]
    by_round = over_rounds(arithmetic(p), monic_modulus, coefficients)

    c = Canvas()
    cell = min(38, 160 / (k * max(tx, rx)))
    _draw_polynomials(c, coefficients, cell)
    rows = [Slot(t, port) for port in range(tx) for t in range(k)]
    columns = [Slot(t, port) for port in range(rx) for t in range(k)]
    _draw_large_matrix(c, 270, "2. Each becomes a block", by_port(by_round, k), rows, columns, cell)
    _draw_large_matrix(c, 565, "3. The same, sorted by round", by_round, sorted(rows), sorted(columns), cell)
    return c.picture(
        HEIGHT,
        "Rows are what the relay sends, and columns what it hears. "
        f"Each polynomial becomes a {k} × {k} block of its own colour. "
        "Sorting rows and columns by round scatters the blocks, since it moves their entries.",
    )


def _weight_style(row: int, column: int, columns: int) -> Style:
    """Each weight has a colour, which its block keeps in all three parts."""
    return tile(COLOURS[(2 + row * columns + column) % len(COLOURS)], tint=0.35)


def _draw_polynomials(c: Canvas, coefficients: Ints, cell: float) -> None:
    tx, rx, k = coefficients.shape
    left = 80
    side = k * cell
    with c.part(Area(x=0, y=0, width=270, height=HEIGHT)):
        c.title(160, 14, "1. Weights are polynomials")
        for row, column in np.ndindex(tx, rx):
            block = Area(left + column * k * cell, TOP + row * k * cell, side, side)
            weight = polynomial(coefficients[row, column].tolist())
            c.boxed(block.inset(1), weight, _weight_style(row, column, rx), size=18)
        for row in range(tx):
            c.text(left - 6, TOP + (row + 0.5) * k * cell, f"sends {row}", anchor="end")
        for column in range(rx):
            c.text(left + (column + 0.5) * k * cell, TOP - 12, f"hears {column}", anchor="middle")


def _draw_large_matrix(
    c: Canvas, x: float, title: str, matrix: Ints, rows: Sequence[Slot], columns: Sequence[Slot], cell: float
) -> None:
    """The matrix over GF(p), with each entry in the colour of the weight that it comes from."""
    left = x + 112
    rx = len({column.port for column in columns})
    with c.part(Area(x=x, y=0, width=295, height=HEIGHT)):
        c.title(x + 170, 14, title)
        for r, row in enumerate(rows):
            for n, column in enumerate(columns):
                style = _weight_style(row.port, column.port, rx)
                c.box(left + n * cell + 0.5, TOP + r * cell + 0.5, cell - 1, cell - 1, style=style)
        grid(c, left, TOP, matrix, cell=cell, name=title)
        for r, row in enumerate(rows):
            label = f"port {row.port}, round {row.round}"
            c.text(left - 6, TOP + (r + 0.5) * cell, label, size=13, anchor="end")
        _number_columns(c, left, TOP - 30, "port", [column.port for column in columns], cell)
        _number_columns(c, left, TOP - 12, "round", [column.round for column in columns], cell)


def _number_columns(c: Canvas, left: float, y: float, word: str, numbers: Sequence[int], cell: float) -> None:
    c.text(left - 6, y, word, size=13, anchor="end", faint=True)
    for n, number in enumerate(numbers):
        c.text(left + (n + 0.5) * cell, y, number, size=13, anchor="middle")
