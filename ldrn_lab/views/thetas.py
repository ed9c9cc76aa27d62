"""The space of θ at one port, with the part of it that each destination forbids."""

from __future__ import annotations

import math

import numpy as np

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..multicast.choice import Choice
from ..multicast.invariant import Conditions
from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import INK, colour_of, outline, tile
from .kit.words import LOWERED, listed

SIDE = 16  # the most values of a coordinate that are drawn


def equation(at: Conditions, l: int) -> str:
    """Destination l's factor, as a function of θ."""
    terms = []
    for p, weight in enumerate(at.omega[l].tolist()):
        if weight:
            coordinate = f"θ{str(p).translate(LOWERED)}"
            terms.append(coordinate if weight == 1 else f"{weight}·{coordinate}")
    if at.omega0[l] or not terms:
        terms.insert(0, str(at.omega0[l]))
    return " + ".join(terms)


def plane(
    c: Canvas,
    area: Area,
    at: Conditions,
    theta: Ints | None = None,
    *,
    veiled: bool = False,
    direction: Ints | None = None,
) -> float:
    """A cell for each θ, marked by whoever forbids it unless that is `veiled`. Returns the width used.

    With more than two coordinates, this is the slice through `theta` along the first two. A single
    coordinate is wrapped into rows. If `theta` is given it is marked, and the cells can be clicked. With two
    coordinates, the multiples of a `direction` are ringed.
    """
    x, y, width, height = area
    size = len(at.heard)
    order = at.field.order
    if size == 0:
        return 0
    thetas = _thetas_in_view(order, zeros(size) if theta is None else theta)
    down, across, _ = thetas.shape
    cell = min(40 if direction is None else 54, (width - 34) / across, (height - 36) / down)
    forbids = at.factors(thetas % order) == 0  # by row, column and destination
    for r, k in np.ndindex(down, across):
        here = thetas[r, k].tolist()
        if here[0] >= order:  # the last row of a wrapped coordinate may be short
            continue
        left, top = x + 34 + k * cell, y + r * cell
        if veiled:
            who = []
            status = "not revealed"
        else:
            who = [at.destinations[l] for l in forbids[r, k].nonzero()[0]]
            status = f"forbidden by {listed(who)}" if who else "allowed"
        with c.control(None if theta is None else ("theta", *here), f"θ = {tuple(here)}, {status}"):
            _cell(c, Area(left, top, cell, cell), who, at.everyone, here[0] if size == 1 else None)
        if theta is not None and here == theta.tolist():
            c.box(left + 1, top + 1, cell - 2, cell - 2, style=outline(INK, weight=3))
    if direction is not None and size == 2 and order <= SIDE and direction.any():
        _direction(c, at, direction, x + 34 + cell / 2, y + (down - 0.5) * cell, cell)
    if size > 1:
        _number_axes(c, x, y, across, cell)
    values_drawn = across if size > 1 else across * down
    title = f"θ₀ in GF({order})" if values_drawn >= order else f"θ₀ in GF({order}), the first values"
    if size == 1 and down > 1:
        title = f"One weight in GF({order}), listed row by row"
    if size > 2:  # the other coordinates stay as they are in every cell
        title += f", at θ₂ = {thetas[0, 0, 2]}" if size == 3 else ", one slice"
    below = 26 if size > 1 else 12
    c.text(x + 34 + across * cell / 2, y + down * cell + below, title, anchor="middle", bold=True)
    width_used: float = 34 + across * cell
    return width_used


def _thetas_in_view(order: int, theta: Ints) -> Ints:
    """The θ of each cell, by row and column. Coordinates after the first two are those of `theta`."""
    if len(theta) > 1:
        side = min(order, SIDE)
        thetas = np.tile(theta, (side, side, 1))
        thetas[:, :, 0] = np.arange(side)
        thetas[:, :, 1] = np.arange(side)[::-1, None]  # θ₁ grows upwards
        return thetas
    # A single coordinate is one row. A long one is wrapped, at a length that divides the common orders.
    if order <= 9:
        across = order
    elif order % 3 == 0:
        across = 9
    else:
        across = 5 if order % 5 == 0 else 8
    down = min(math.ceil(order / across), 9)
    return np.arange(down * across).reshape(down, across, 1)


def _number_axes(c: Canvas, x: float, y: float, side: int, cell: float) -> None:
    """The values of θ₀ under a square of cells, and of θ₁ to its left. Small cells get every fifth."""
    for n in range(0, side, 1 if cell >= 15 else 5):
        c.text(x + 34 + (n + 0.5) * cell, y + side * cell + 10, n, size=12, anchor="middle", faint=True)
        c.text(x + 30, y + (side - n - 0.5) * cell, n, size=12, anchor="end", faint=True)
    c.text(x, y + side * cell / 2, "θ₁", bold=True)


def _cell(c: Canvas, area: Area, who: list[str], everyone: tuple[str, ...], number: int | None) -> None:
    """A stripe and a name for each destination that forbids it, and a `number` if the axes give none."""
    left, top, cell, _ = area
    c.box(left + 0.5, top + 0.5, cell - 1, cell - 1, style=tile())
    for n, t in enumerate(who):
        stripe = (cell - 1) / len(who)
        style = tile(colour_of(everyone, t), tint=0.5)
        c.box(left + 0.5 + n * stripe, top + 0.5, stripe, cell - 1, style=style)
    middle = left + cell / 2
    if number is not None:
        c.text(middle, top + cell * (0.3 if who else 0.5), number, size=min(14, cell * 0.42), anchor="middle")
    if who:
        words = " ".join(map(c.names.node, who))
        size = min(14, cell * 0.45, cell * 1.9 / len(words))
        if size < 9.5:  # too small to read
            words = "×"
            size = min(14, cell * 0.9)
        y = top + cell * (0.5 if number is None else 0.72)
        c.text(middle, y, words, size=size, anchor="middle", bold=True)


def _direction(c: Canvas, at: Conditions, direction: Ints, x: float, y: float, cell: float) -> None:
    """A ring with its σ on every multiple. θ = 0 lies at (x, y)."""
    across, up = direction.tolist()
    if cell < 40:  # too small to number the rings
        c.pointer(x, y, x + across * cell, y - up * cell, weight=2)
    for sigma in range(at.field.order):
        k, r = at.field.multiply(sigma, direction).tolist()
        c.box(
            x + (k - 0.5) * cell + 1.5,
            y - (r + 0.5) * cell + 1.5,
            cell - 3,
            cell - 3,
            style=outline(INK, weight=2.5, radius=cell / 4),
        )
        if cell >= 40:
            c.text(x + k * cell, y - (r + 0.28) * cell, f"σ = {sigma}", size=11, anchor="middle")


def vetoes(c: Canvas, x: float, y: float, width: float, at: Conditions, most: int = 5) -> None:
    """A line for each destination that forbids anything."""
    lines = [
        (f"{at.destinations[l]} forbids {equation(at, l)} = 0", colour_of(at.everyone, at.destinations[l]))
        for l in at.strict
    ]
    if len(lines) > most:
        lines[most - 1 :] = [(f"and {len(lines) - most + 1} more destinations", INK)]
    for n, (words, colour) in enumerate(lines or [("Every θ is allowed.", INK)]):
        c.text(x, y + 21 * n, words, size=14, colour=colour, bold=True, fit=width)


def choice(value: Choice) -> Picture:
    """The grid of θ, and the equation of what each destination forbids."""
    at = value.conditions
    c = Canvas([*at.everyone, at.port.node])
    height = 208 if len(at.heard) > 1 or at.field.order > 8 else 110
    with c.part(Area(x=0, y=0, width=350, height=height)):
        plane(c, Area(x=4, y=6, width=340, height=200), at)
    with c.part(Area(x=350, y=0, width=440, height=min(height, 20 + 21 * max(1, len(at.strict))))):
        vetoes(c, 356, 20, width=430, at=at, most=8 if height > 200 else 4)
    caption = (
        f"The values of θ at port {at.port}, over GF({at.field.order}). "
        "A marked cell would make a destination's H singular."
    )
    if len(at.strict) > 1:
        caption += " Stripes, or a ×, mean more than one."
    if len(at.heard) > 2:
        caption += " This is the slice in which the other coordinates are 0."
    return c.picture(height, caption)
