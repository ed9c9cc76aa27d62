"""A relay with several ports: its matrix of polynomials, blown up into a matrix that acts on rounds."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from ..algebra.field import arithmetic
from ..multicast.rounds import by_port, over_rounds
from ..support.errors import InputError, shown, whole
from .kit.canvas import Area, Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import COLOURS, tile
from .kit.words import polynomial

MOST = 6  # rows or columns, once the rounds are spelled out


def relay(weights: Any, modulus: Any, p: int) -> Picture:
    """`weights` has a row of polynomials in D for each transmit port, and a column for each receive port."""
    from .. import symbolic

    table = np.array(weights, dtype=object)
    if table.ndim != 2 or not table.size:
        raise InputError(f"relay takes a matrix of polynomials, like [[1, D]], not {shown(weights)}.")
    entries = np.array([[symbolic.coefficients(entry, modulus, p) for entry in row] for row in table])
    (tx, rx, k), c = entries.shape, Canvas()
    whole(k * max(tx, rx), "The number of rounds times the number of ports", limit=MOST)
    monic = [*symbolic.coefficients(-(symbolic.D**k), modulus, p), 1]
    by_round = over_rounds(arithmetic(p), monic, entries)
    cell, top = min(38, 160 / (k * max(tx, rx))), 78

    def colour(q: int, port: int) -> str:
        return COLOURS[(2 + q * rx + port) % len(COLOURS)]

    with c.part(Area(x=0, y=0, width=270, height=250)):
        c.text(160, 14, "1. Weights are polynomials", size=15, anchor="middle", bold=True)
        for q, port in np.ndindex(tx, rx):
            x, y, side = 80 + port * k * cell, top + q * k * cell, k * cell
            c.box(x + 1, y + 1, side - 2, side - 2, style=tile(colour(q, port), tint=0.35))
            c.text(
                x + side / 2,
                y + side / 2,
                polynomial(entries[q, port].tolist()),
                size=18,
                anchor="middle",
                bold=True,
            )
        for q in range(tx):
            c.text(74, top + (q + 0.5) * k * cell, f"sends {q}", anchor="end")
        for port in range(rx):
            c.text(80 + (port + 0.5) * k * cell, top - 12, f"hears {port}", anchor="middle")
    for x, title, matrix, order in (
        (270, "2. Each becomes a block", by_port(by_round, k), lambda pair: pair[::-1]),
        (565, "3. The same, sorted by round", by_round, None),
    ):
        rows, columns = (sorted(np.ndindex(k, count), key=order) for count in (tx, rx))
        with c.part(Area(x=x, y=0, width=295, height=250)):
            left = x + 112
            c.text(x + 170, 14, title, size=15, anchor="middle", bold=True)
            for (r, (_, q)), (n, (_, port)) in product(enumerate(rows), enumerate(columns)):
                c.box(
                    left + n * cell + 0.5,
                    top + r * cell + 0.5,
                    cell - 1,
                    cell - 1,
                    style=tile(colour(q, port), tint=0.35),
                )
            grid(c, left, top, matrix, cell=cell, name=title)
            for r, (t, q) in enumerate(rows):
                c.text(left - 6, top + (r + 0.5) * cell, f"port {q}, round {t}", size=13, anchor="end")
            for y, word, side in ((top - 30, "port", 1), (top - 12, "round", 0)):
                c.text(left - 6, y, word, size=13, anchor="end", faint=True)
                for n, pair in enumerate(columns):
                    c.text(left + (n + 0.5) * cell, y, pair[side], size=13, anchor="middle")
    return c.picture(
        250,
        "Rows are what the relay sends, and columns what it hears. "
        f"Each polynomial becomes a {k} × {k} block of its own colour. "
        "Sorting rows and columns by round scatters the blocks, since it moves their entries.",
    )
