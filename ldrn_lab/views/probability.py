"""The Chance view's own parts: the grid of θ with the draws on it, each F·A, and the chance as bars."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra.field import Ints
from ..multicast.record import Step
from . import products, thetas
from .kit.canvas import Area, Canvas
from .kit.styles import BAND, GOOD, INK, Style
from .kit.words import vector

MOST_DOTS = 300  # the latest draws, which are drawn on the grid
WAVES = 10  # new draws land in this many groups, one after another
HEADING = 28  # the height of the line above the cards


class Odds(NamedTuple):
    """The chance that one draw is allowed."""

    exact: Fraction | None  # None if it would take too long to count
    bound: Fraction
    draws: Ints  # each θ that has been drawn, one a row
    allowed: NDArray[np.bool_]  # for each of them, whether it is


def grid_and_cards(c: Canvas, band: Area, step: Step, names: Sequence[str], odds: Odds, fresh: int) -> None:
    """`step` has the θ that is being tried. The last `fresh` draws have only just been made."""
    at, theta = step.choice.conditions, step.weights
    left, right = thetas.beside_plane(band)
    with c.part(left):
        plane = thetas.plane(c, left._replace(y=left.y + 4), at, theta, act=("trial",))
        _dots(c, plane, odds, fresh)
    with c.part(right._replace(width=min(right.width, 480), height=HEADING)):
        used = thetas.entries(c, Area(right.x + 8, right.y + 2, 270, 24), at, theta, ("trial_entry",))
        sends = f"so {c.names.port(step.port)} sends x = {vector(step.X[step.place], 5)}"
        c.text(right.x + 18 + used, right.y + 14, sends, fit=470 - used)
    if len(names) < len(step):
        with c.part(Area(right.x + right.width - 170, right.y, 170, HEADING), continued=True) as area:
            words = f"{len(names)} of {len(step)} destinations"
            c.text(area.x + 164, area.y + 14, words, size=13, anchor="end", faint=True)
    headings = [(t, thetas.veto(at, at.destinations.index(t), c.names.node(t))) for t in names]
    products.cards(c, right._replace(y=right.y + HEADING, height=right.height - HEADING), step, headings)


def _dots(c: Canvas, plane: thetas.Plane, odds: Odds, fresh: int) -> None:
    """A dot in its cell for each allowed draw, and a ring for each forbidden one."""
    count = len(odds.draws)
    across, down = np.random.default_rng(0).uniform(-1, 1, (2, MOST_DOTS))
    down = np.sign(down) * 0.29 + down * 0.13  # clear of the name in the middle of a cell
    scatter = np.column_stack([across * 0.38, down]) * plane.cell
    size = min(2, plane.cell / 7) * (1.8 if count <= 10 else 1)
    waves: dict[int, tuple[list[str], list[str]]] = {}  # the old draws are wave −1
    most = min(MOST_DOTS, int(len(plane.centres) * plane.cell / 3))  # more would hide the cells
    for n in range(max(0, count - most), count):
        centre = plane.centre(odds.draws[n])
        if centre is None:
            continue
        x, y = centre + scatter[n % MOST_DOTS]
        place = n - (count - fresh)
        dots, rings = waves.setdefault(-1 if place < 0 else place * WAVES // max(WAVES, fresh), ([], []))
        if odds.allowed[n]:
            dots.append(f"M{x:.1f} {y:.1f}h0")
        else:
            rings.append(f"M{x:.1f} {y - size:.1f}a{size:.1f} {size:.1f} 0 1 0 .1 0z")
    for wave, (dots, rings) in waves.items():
        attributes: dict[str, object] = {"fill": "none", "stroke_linecap": "round", "pointer_events": "none"}
        if wave >= 0:  # a new key makes the browser put in a new element, and so play its landing
            attributes |= {"class": "landing", "data_key": count, "style": f"animation-delay:{70 * wave}ms"}
        for shapes, colour, weight in ((rings, INK, size * 0.45), (dots, GOOD, size * 2.2)):
            if shapes:
                c.add("path", d="".join(shapes), stroke=colour, stroke_width=weight, **attributes)


def bars(c: Canvas, area: Area, odds: Odds) -> None:
    """The bound, the exact chance and the share of the draws, as bars from 0 to 1."""
    allowed, count = int(odds.allowed.sum()), len(odds.draws)
    exact = "too long to count" if odds.exact is None else _number(odds.exact)
    drawn = f"{allowed} of {count}" if count else "none drawn"
    rows = [
        ("bound 1 − g/|F|", odds.bound, _number(odds.bound), Style(INK, tint=0.45)),
        ("exact chance", odds.exact or 0, exact, Style(GOOD, tint=0.9)),
        ("allowed draws", Fraction(allowed, count or 1), drawn, Style(GOOD, tint=0.45)),
    ]
    left, length = area.x + 116, min(260, area.width - 228)
    with c.part(area):
        for n, (name, share, words, style) in enumerate(rows):
            y = area.y + 12 + 19 * n
            c.text(left - 6, y, name, size=13, anchor="end")
            c.box(left, y - 6.5, length, 13, style=BAND._replace(tint=0.08))
            c.box(left, y - 6.5, length * max(0, float(share)), 13, style=style)
            c.text(left + length + 6, y, words, size=13, bold=n == 1)


def _number(chance: Fraction) -> str:
    """A fraction with its decimal. A long fraction is left to the caption."""
    if chance.denominator == 1:
        return str(chance).replace("-", "−")
    decimal = f"{float(chance):.2f}"
    sign = "=" if Fraction(decimal) == chance else "≈"
    words = f"{chance} {sign} {decimal}" if chance.denominator < 1000 else f"about {decimal}"
    return words.replace("-", "−")
