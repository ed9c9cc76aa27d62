"""The space of θ at one port, with the part of it that each destination forbids."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..multicast.choice import Choice
from ..multicast.invariant import Conditions
from ..multicast.record import Step
from .kit.canvas import Act, Area, Canvas
from .kit.grids import Crop, grid, text_width
from .kit.picture import Picture
from .kit.styles import FOCUS, INK, NONZERO, colour_of, outline, tile
from .kit.words import indexed, listed, terms, vector

SIDE = 16  # the most values of a coordinate that are drawn


def equation(at: Conditions, l: int) -> str:
    """Destination l's factor, as a function of θ."""
    symbols = ["", *map(coordinate, range(len(at.heard)))]
    return terms([at.omega0[l], *at.omega[l]], symbols, times="·")


def axes(at: Conditions) -> list[int]:
    """The one or two coordinates of θ that the grid has as its axes.

    The first is in the most destinations' conditions. The second is in the most of those that are left.
    """
    matters = at.omega != 0  # by destination and coordinate
    coordinates = range(len(at.heard))
    if len(coordinates) <= 2:
        return list(coordinates)
    first = int(matters.sum(axis=0).argmax())
    left = matters[~matters[:, first]]
    second = max(
        (p for p in coordinates if p != first), key=lambda p: (left[:, p].sum(), matters[:, p].sum())
    )
    return sorted([first, second])


def coordinate(p: int) -> str:
    return indexed("θ", p)


class Plane(NamedTuple):
    """Where a grid of θ has been drawn."""

    width: float
    cell: float
    axes: list[int]
    centres: dict[tuple[int, ...], tuple[float, float]]  # of each cell, by its values on the axes

    def centre(self, theta: Ints) -> tuple[float, float] | None:
        """The middle of the cell that agrees with θ on the axes, if that cell is in view."""
        return self.centres.get(tuple(theta[self.axes].tolist()))


def beside_plane(band: Area) -> tuple[Area, Area]:
    """A band, split into a place for the grid and the rest."""
    width = min(band.height + 10, 0.235 * band.width)
    return band._replace(width=width), band._replace(x=band.x + width, width=band.width - width)


def plane(
    c: Canvas,
    area: Area,
    at: Conditions,
    theta: Ints | None = None,
    *,
    act: Act | None = None,
    veiled: bool = False,
    direction: Ints | None = None,
) -> Plane:
    """A cell for each θ, marked by whoever forbids it unless that is `veiled`.

    With more than two coordinates, this is the slice through `theta` along the `axes`. A single coordinate is
    wrapped into rows. `theta` is marked, and a click on a cell sends `act` with that cell's θ. With two
    coordinates, the multiples of a `direction` are ringed.
    """
    x, y, width, height = area
    size, order, along = len(at.heard), at.field.order, axes(at)
    if size == 0:
        c.paragraph(x + 8, y + 16, "This node hears nothing, so there is no θ to choose.", width=width - 16)
        return Plane(width, 0, along, {})
    thetas = _thetas_in_view(order, zeros(size) if theta is None else theta, along)
    down, across, _ = thetas.shape
    largest = 72 if act else 40 if direction is None else 54
    cell = min(largest, (width - 38) / across, (height - 38) / down)
    forbids = at.factors(thetas % order) == 0  # by row, column and destination
    centres = {}
    with c.group("The grid of θ"), c.unspoken():
        for r, k in np.ndindex(down, across):
            here = thetas[r, k].tolist()
            if here[0] >= order:  # the last row of a wrapped coordinate may be short
                continue
            left, top = x + 34 + k * cell, y + r * cell
            centres[tuple(here[p] for p in along)] = (left + cell / 2, top + cell / 2)
            who = [] if veiled else [at.destinations[l] for l in forbids[r, k].nonzero()[0]]
            status = "not revealed" if veiled else f"forbidden by {listed(who)}" if who else "allowed"
            with c.control(act and (*act, *here), f"θ = {vector(here, 24)}, {status}"):
                _cell(c, Area(left, top, cell, cell), who, at.everyone, here[0] if size == 1 else None)
        drawn = Plane(34 + across * cell, cell, along, centres)
        if direction is not None and size == 2 and order <= SIDE and direction.any():
            _direction(c, at, direction, x + 34 + cell / 2, y + (down - 0.5) * cell, cell)
        if theta is not None and (centre := drawn.centre(theta)):
            corner = centre[0] - cell / 2 + 1, centre[1] - cell / 2 + 1
            c.box(*corner, cell - 2, cell - 2, style=outline(INK if act else FOCUS, weight=3))
        if size > 1:
            _number_axes(c, x, y, across, cell, coordinate(along[1]))
    title = f"{coordinate(along[0])} in GF({order})"
    if len(centres) < order ** len(along):
        title += ", in part"
    elif size > 2:  # the other coordinates stay as they are in every cell
        title += ", a slice"
    middle = x + max(34 + across * cell / 2, 3.6 * len(title))
    c.title(middle, y + down * cell + (26 if size > 1 else 12), title, size=13)
    return drawn


def about_slice(at: Conditions, theta: Ints) -> str:
    """A sentence on what the grid leaves out, if it leaves out any coordinate."""
    along = axes(at)
    if len(along) == len(theta):
        return ""
    others = "0" if not np.delete(theta, along).any() else "as they are"
    return (
        f"θ has {len(theta)} entries, so the grid is a slice: {listed(map(coordinate, along))} matter most, "
        f"and the rest stay {others}."
    )


def entries(c: Canvas, area: Area, at: Conditions, theta: Ints, act: Act) -> float:
    """θ's entries, to click. A long θ shows those that matter most, by name. Gives the width used."""
    x, y, width, cell = area
    if 32 + cell * len(theta) <= width:
        c.text(x, y + cell / 2, "θ =", size=16, bold=True)
        return 32 + grid(c, x + 32, y, theta[None], cell=cell, name="θ", act=act, crop=Crop(1, len(theta)))[0]
    pitch, along = cell + 32, axes(at)
    weight = {p: (p in along, theta[p] != 0, at.omega[:, p].any()) for p in range(len(theta))}
    shown = sorted(sorted(weight, key=weight.__getitem__, reverse=True)[: max(2, int(width / pitch))])
    with c.group("θ"), c.unspoken():
        for n, p in enumerate(shown):
            c.text(x + n * pitch + 27, y + cell / 2, coordinate(p), anchor="end", bold=True)
            with c.control((*act, 0, p), f"{coordinate(p)}: {theta[p]}", entry=True):
                size = min(15, (cell - 4) / text_width(str(theta[p])))
                c.boxed(Area(x + n * pitch + 30, y, cell, cell), theta[p], NONZERO, size)
    return pitch * len(shown)


def _thetas_in_view(order: int, theta: Ints, along: list[int]) -> Ints:
    """The θ of each cell, by row and column. Off the axes, its coordinates are those of `theta`."""
    if len(theta) > 1:
        side = min(order, SIDE)
        thetas = np.tile(theta, (side, side, 1))
        thetas[:, :, along[0]] = np.arange(side)
        thetas[:, :, along[1]] = np.arange(side)[::-1, None]  # the second axis grows upwards
        return thetas
    # A single coordinate is one row. A long one is wrapped, at a length that divides the common orders.
    if order <= 5:
        across = order
    elif order % 3 == 0:
        across = 3 if order == 9 else 9
    else:
        across = 5 if order % 5 == 0 else 4 if order <= 16 else 8
    down = min(math.ceil(order / across), 9)
    return np.arange(down * across).reshape(down, across, 1)


def _number_axes(c: Canvas, x: float, y: float, side: int, cell: float, upwards: str) -> None:
    """The values of the two axes, under a square of cells and to its left. Small cells get every fifth."""
    for n in range(0, side, 1 if cell >= 15 else 5):
        c.text(x + 34 + (n + 0.5) * cell, y + side * cell + 10, n, size=12, anchor="middle", faint=True)
        c.text(x + 31, y + (side - n - 0.5) * cell, n, size=12, anchor="end", faint=True)
    c.text(x, y + side * cell / 2, upwards, bold=True)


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
        y = top + cell / 2 - (min(8, cell * 0.2) if who else 0)
        c.text(middle, y, number, size=min(14, cell * 0.42), anchor="middle")
    if who:
        words = " ".join(map(c.names.node, who))
        size = min(14, cell * 0.45, cell * 1.9 / len(words))
        if size < 9.5:  # too small to read
            words = "×"
            size = min(14, cell * 0.9)
        y = top + cell / 2 + (0 if number is None else min(8.5, cell * 0.22))
        c.text(middle, y, words, size=size, anchor="middle", bold=True)


def _direction(c: Canvas, at: Conditions, direction: Ints, x: float, y: float, cell: float) -> None:
    """A ring with its σ on every multiple. θ = 0 lies at (x, y)."""
    across, up = direction.tolist()
    if cell < 40:  # too small to number the rings
        c.arrow((x, y, x + across * cell, y - up * cell), weight=2, opacity=0.3)
    for sigma in range(at.field.order):
        k, r = at.field.multiply(sigma, direction).tolist()
        corner = x + (k - 0.5) * cell + 1.5, y - (r + 0.5) * cell + 1.5
        c.box(*corner, cell - 3, cell - 3, style=outline(INK, weight=2.5, radius=cell / 4))
        if cell >= 40:
            c.text(x + k * cell, y - (r + 0.28) * cell, f"σ = {sigma}", size=11, anchor="middle")


def veto(at: Conditions, l: int, name: str) -> str:
    """What destination l forbids."""
    return f"{name} forbids {equation(at, l)} = 0" if l in at.strict else f"{name} forbids nothing"


def vetoes(c: Canvas, x: float, y: float, width: float, at: Conditions, most: int) -> None:
    """A line for each destination that forbids anything."""
    lines = [(veto(at, l, at.destinations[l]), colour_of(at.everyone, at.destinations[l])) for l in at.strict]
    if len(lines) > most:
        lines[most - 1 :] = [(f"and {len(lines) - most + 1} more destinations", INK)]
    for n, (words, colour) in enumerate(lines or [("Every θ is allowed.", INK)]):
        c.text(x, y + 21 * n, words, size=14, colour=colour, bold=True, fit=width)


def chooser(c: Canvas, area: Area, step: Step, veiled: bool) -> None:
    """The grid of θ, with θ's entries and who forbids what, unless that is `veiled`."""
    at, theta = step.choice.conditions, step.weights
    with c.part(area):
        grid = Area(x=area.x + 2, y=8, width=area.width * 0.5, height=area.height - 8)
        left = area.x + 16 + plane(c, grid, at, theta, act=("theta",), veiled=veiled).width
        room = area.x + area.width - left
        c.text(left, 16, f"Port {c.names.port(step.port)}", size=15, bold=True, fit=room)
        entries(c, Area(left, 30, room, 26), at, theta, ("coordinate",))
        if veiled:
            c.paragraph(left, 80, "Which cells would make an H singular?", width=room, size=15)
        else:
            vetoes(c, left, 80, width=room + 16, at=at, most=int((area.height - 70) / 21))


def choice(value: Choice) -> Picture:
    """The grid of θ, and the equation of what each destination forbids."""
    at = value.conditions
    c = Canvas([*at.everyone, at.port.node])
    height = 208 if len(at.heard) > 1 or at.field.order > 5 else 110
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
