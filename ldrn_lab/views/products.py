"""F × A = H in little room, with no names of ports, for the views that show several products at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints
from ..multicast.record import Step
from .cards import border, closeup_act
from .kit.canvas import Act, Area, Canvas
from .kit.grids import LEGIBLE, Crop, cells, digits, grid, text_width
from .kit.styles import colour_of, highlight

SIGN = 15  # the room for × or =
LARGEST = 26  # the height of an entry, if there is room
SMALLEST = LEGIBLE - 1


class Product(NamedTuple):
    """One destination's F·A = H, just after one port has been chosen."""

    F: Ints
    A: Ints
    H: Ints
    position: int  # the port's row of A
    block: int = 1  # how many rows and columns stand for each symbol


def _widths(c: Canvas, product: Product, cell: float) -> list[float]:
    """How wide an entry of F, of A and of H must be, so that its longest word can be read."""
    size = max(9.5, min(13, cell * 0.55))
    longest = [max(text_width(c.spell(n)) for n in np.unique(matrix).tolist()) for matrix in product[:3]]
    return [max(cell, 4 + size * letters) for letters in longest]


def _cell_for_digits(c: Canvas, product: Product, area: Area) -> float | None:
    """The largest height of an entry at which all three matrices fit, unless it is too small to read."""
    R, L = product.F.shape
    for cell in range(min(LARGEST, int(area.height / max(R, L))), SMALLEST - 1, -1):
        if np.dot(_widths(c, product, cell), (L, R, R)) + 2 * SIGN <= area.width:
            return cell
    return None


def draw(c: Canvas, area: Area, product: Product, colour: str, enlarge: Callable[[str], Act | None]) -> None:
    """The product, in the middle of an area.

    If the digits do not fit, F and A become coloured cells, and if need be H too. A click on such a matrix
    sends `enlarge(letter)`.
    """
    R, L = product.F.shape
    inside = Area(area.x, area.y + 16, area.width, area.height - 16)
    cell = _cell_for_digits(c, product, inside)
    if cell:
        heights, widths = [cell] * 3, _widths(c, product, cell)
    else:
        of_H = _widths(c, product, 18)[2]
        H_fits = R * of_H <= inside.width * 0.55 and inside.height >= R * 18
        room, across = (inside.width - R * of_H, L + R) if H_fits else (inside.width, L + 2 * R)
        small = min(SMALLEST - 1, (room - 2 * SIGN) / across, inside.height / max(R, L))
        heights, widths = [small, small, 18 if H_fits else small], [small, small, of_H if H_fits else small]
    x = area.x + (area.width - float(np.dot(widths, (L, R, R))) - 2 * SIGN) / 2
    for letter, matrix, height, width in zip("FAH", product[:3], heights, widths, strict=True):
        place = Area(x, inside.y, width * matrix.shape[1], height * len(matrix))
        if letter == "A":
            top, tall = place.y + product.position * product.block * height, product.block * height
            c.box(x, top, place.width, tall, style=highlight(colour, tint=0.25, weight=2))
        _matrix(c, place, matrix, letter, product.block, colour, enlarge(letter))
        x += place.width + SIGN
        with c.unspoken():
            c.title(place.x + place.width / 2, area.y + 7, letter, size=13)
            if letter != "H":
                sign = "×" if letter == "F" else "="
                c.text(x - SIGN / 2, inside.y + R * heights[0] / 2, sign, size=16, anchor="middle")


def _matrix(
    c: Canvas, place: Area, matrix: Ints, letter: str, block: int, colour: str, act: Act | None
) -> None:
    """One of the three, with a line between its blocks."""
    x, y, width, height = place
    rows, columns = matrix.shape
    if height / rows < SMALLEST:
        with c.control(act, f"Show the digits of {letter}", tip=act is not None):
            cells(c, place, matrix, colour, name=letter)
        return
    if block > 1 and matrix.max() < 10:
        digits(c, place, matrix, name=letter)
    else:
        grid(c, x, y, matrix, cell=height / rows, wide=width / columns, name=letter, crop=Crop(rows, columns))
    if block > 1:
        tops = [y + height * r / rows for r in range(0, rows + 1, block)]
        lefts = [x + width * k / columns for k in range(0, columns + 1, block)]
        rules = [(x, top, x + width, top) for top in tops] + [(left, y, left, y + height) for left in lefts]
        c.lines(rules, weight=0.9, opacity=0.6)


def verdict_on(det: int, short: bool = False) -> str:
    return f"{'det' if short else 'det H ='} {det}, {'nonsingular' if det else 'singular'}"


def card(c: Canvas, area: Area, colour: str, heading: str, good: bool, verdict: str) -> Area:
    """A card's edge, its heading and its verdict. Gives the area that is left for the product."""
    x, y, width, height = area
    border(c, area, colour, good)
    size = 14 if width > 250 else 11.5
    c.text(x + 9, y + 14, heading, size=size, colour=colour, bold=True, fit=width + 4)
    c.verdict(x + 9, y + height - 13, good, verdict, size=min(13, size + 0.5), fit=width - 20)
    return Area(x + 6, y + 23, width - 12, height - 45)


def most_cards(step: Step, width: float) -> int:
    """How many destinations' cards go side by side: as many as keep their digits, but from two to four."""
    R = step.X.shape[1]
    columns = min(len(step.hop.ports), R + step.place + 1)
    return min(len(step), max(2, min(4, int(width / ((columns + 2 * R) * LEGIBLE + 2 * SIGN + 12)))))


def cards(c: Canvas, band: Area, step: Step, headings: Sequence[tuple[str, str]]) -> None:
    """A card for each of some destinations, under its heading. Each card is a part of the picture."""
    width = min(band.width / len(headings), 430)
    for n, (t, heading) in enumerate(headings):
        update = step.plain(t)
        det, colour = int(update.det), colour_of(update.everyone, t)
        product = Product(update.F, update.A, update.H, update.position)
        with c.part(band._replace(x=band.x + n * width, width=width)) as area:
            inside = card(c, area, colour, heading, det != 0, verdict_on(det, short=width <= 190))
            draw(c, inside, product, colour, partial(closeup_act, update))
