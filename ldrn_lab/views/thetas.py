"""The space of θ at one port, with the part of it that each destination forbids."""

from __future__ import annotations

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
    terms = [
        f"{'' if w == 1 else f'{w}·'}θ{str(p).translate(LOWERED)}"
        for p, w in enumerate(at.omega[l].tolist())
        if w
    ]
    return " + ".join([str(at.omega0[l])] * bool(at.omega0[l] or not terms) + terms)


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
    size, order = len(at.heard), at.field.order
    if size == 0:
        return 0
    across = min(order, SIDE if size > 1 else 9 if order % 3 == 0 else 5 if order % 5 == 0 else 8)
    down = across if size > 1 else min(-(-order // across), 9)
    cell = min(40 if direction is None else 54, (width - 34) / across, (height - 36) / down)
    thetas = np.tile(zeros(size) if theta is None else theta, (down, across, 1))
    thetas[:, :, 0] = np.arange(across)
    if size > 1:
        thetas[:, :, 1] = np.arange(down)[::-1, None]
    else:
        thetas[:, :, 0] += across * np.arange(down)[:, None]
    vetoes = (at.factors(thetas % order) == 0) & (not veiled)
    for r, k in np.ndindex(down, across):
        here, left, top = thetas[r, k].tolist(), x + 34 + k * cell, y + r * cell
        if here[0] >= order:
            continue
        who = [at.destinations[l] for l in vetoes[r, k].nonzero()[0]]
        label = f"θ = {tuple(here)}, " + (
            f"forbidden by {listed(who)}" if who else "not revealed" if veiled else "allowed"
        )
        with c.control(None if theta is None else ("theta", *here), label):
            _cell(c, Area(left, top, cell, cell), who, at.everyone, here[0] if size == 1 else None)
        if theta is not None and here == theta.tolist():
            c.box(left + 1, top + 1, cell - 2, cell - 2, style=outline(INK, weight=3))
    if direction is not None and size == 2 and order <= SIDE and direction.any():
        _direction(c, at, direction, x + 34 + cell / 2, y + (down - 0.5) * cell, cell)
    for n in range(0, across if size > 1 else 0, 1 if cell >= 15 else 5):
        c.text(x + 34 + (n + 0.5) * cell, y + down * cell + 10, n, size=12, anchor="middle", faint=True)
        c.text(x + 30, y + (down - n - 0.5) * cell, n, size=12, anchor="end", faint=True)
    if size > 1:
        c.text(x, y + down * cell / 2, "θ₁", size=14, bold=True)
    partial = " (the first values)" if order > (across if size > 1 else across * down) else ""
    c.text(
        x + 34 + across * cell / 2,
        y + down * cell + (26 if size > 1 else 12),
        "θ₀" + partial,
        anchor="middle",
        bold=True,
    )
    return 34 + across * cell


def _cell(c: Canvas, area: Area, who: list[str], everyone: tuple[str, ...], number: int | None) -> None:
    """A stripe and a name for each destination that forbids it, and a `number` if the axes give none."""
    left, top, cell, _ = area
    c.box(left + 0.5, top + 0.5, cell - 1, cell - 1, style=tile())
    for n, t in enumerate(who):
        share = (cell - 1) / len(who)
        c.box(
            left + 0.5 + n * share, top + 0.5, share, cell - 1, style=tile(colour_of(everyone, t), tint=0.5)
        )
    middle, names = left + cell / 2, " ".join(who)
    if number is not None:
        c.text(middle, top + cell * (0.3 if who else 0.5), number, size=min(14, cell * 0.42), anchor="middle")
    if who:
        size = min(14, cell * 0.45, cell * 1.9 / len(names))
        words, size = (names, size) if size >= 9.5 else ("×", min(14, cell * 0.9))
        c.text(
            middle,
            top + cell * (0.5 if number is None else 0.72),
            words,
            size=size,
            anchor="middle",
            bold=True,
        )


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
    c, at = Canvas(), value.conditions
    height = 208 if len(at.heard) > 1 or at.field.order > 8 else 110
    with c.part(Area(x=0, y=0, width=350, height=height)):
        plane(c, Area(x=4, y=6, width=340, height=200), at)
    with c.part(Area(x=350, y=0, width=440, height=min(height, 20 + 21 * max(1, len(at.strict))))):
        vetoes(c, 356, 20, width=430, at=at, most=8 if height > 200 else 4)
    several = " Stripes, or a ×, mean more than one." * (len(at.strict) > 1)
    part = " This is the slice in which the other coordinates are 0." if len(at.heard) > 2 else ""
    return c.picture(
        height,
        f"The values of θ at port {at.port}, over GF({at.field.order}). "
        f"A marked cell would make a destination's H singular.{several}{part}",
    )
