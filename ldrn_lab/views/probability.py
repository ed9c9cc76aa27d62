"""The chance that one random draw is allowed: exact, simulated and bounded, as the field grows."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .. import probability
from ..multicast.choice import Choice
from ..multicast.invariant import Conditions
from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import GOOD, INK, PAPER, highlight
from .thetas import plane, vetoes

PLOT = Area(x=460, y=44, width=390, height=236)  # the chart, without its axes' labels
BOTTOM = PLOT.y + PLOT.height
HEIGHT = 332


class Chance(NamedTuple):
    """The chance that one draw is allowed, over one field."""

    exact: Fraction
    bound: Fraction
    simulated: probability.Estimate


def odds(choices: Mapping[int, Choice], order: int, trials: int) -> Picture:
    """`choices` has one port's choice over several fields, by order. That of `order` is drawn in full."""
    at = choices[order].conditions
    chances = {
        size: Chance(
            probability.exact(choice), probability.bound(choice), probability.simulate(choice, trials)
        )
        for size, choice in choices.items()
    }
    c = Canvas()
    with c.part(Area(x=0, y=0, width=400, height=HEIGHT)):
        plane(c, Area(x=4, y=8, width=290, height=246), at)
        vetoes(c, 12, 272, width=330, at=at, most=3)
    with c.part(Area(x=420, y=0, width=440, height=HEIGHT)):
        _draw_chart(c, chances, order)
        _draw_key(c, PLOT.x, 16)
    exact, bound, simulated = chances[order]
    return c.picture(
        HEIGHT,
        f"At port {at.port} over GF({order}), a draw is allowed with probability exactly {exact}. "
        f"Simulation: {simulated}. The bound is 1 − {len(at.destinations)}/{order} = {bound}. "
        f"{_about_the_bound(at, chances[order])}",
    )


def _level(chance: float) -> float:
    """The y at which a chance is drawn."""
    return BOTTOM - PLOT.height * chance


def _draw_chart(c: Canvas, chances: Mapping[int, Chance], order: int) -> None:
    xs = {size: PLOT.x + PLOT.width * (n + 0.5) / len(chances) for n, size in enumerate(chances)}
    c.box(xs[order] - 24, PLOT.y - 6, width=48, height=PLOT.height + 34, style=highlight(tint=0.14, weight=1))
    for tick in (0, 0.25, 0.5, 0.75, 1):
        y = _level(tick)
        c.lines([(PLOT.x, y, PLOT.x + PLOT.width, y)], opacity=0.2)
        c.text(PLOT.x - 8, y, f"{tick:g}", size=13, anchor="end")
    bound_line = []
    for size, chance in chances.items():
        if chance.bound >= 0:
            bound_line += [xs[size], _level(float(chance.bound))]
        else:
            c.text(xs[size], BOTTOM - 22, "bound", size=11, anchor="middle", faint=True)
            c.text(xs[size], BOTTOM - 9, "below 0", size=11, anchor="middle", faint=True)
    c.lines([bound_line], weight=2, dash="6 4")
    for size, chance in chances.items():
        x = xs[size]
        low, high = map(_level, chance.simulated.interval)
        error_bar = [(x + 13, low, x + 13, high), (x + 9, low, x + 17, low), (x + 9, high, x + 17, high)]
        c.dot(x, _level(float(chance.exact)), radius=5.5, fill=GOOD)
        c.lines(error_bar, weight=1.5)
        c.dot(x + 13, _level(chance.simulated.frequency), radius=3.2, fill=PAPER, stroke=INK)
        c.text(x, BOTTOM + 16, size, anchor="middle", bold=size == order)
    c.text(PLOT.x + PLOT.width / 2, BOTTOM + 40, "|F|, the size of the field", anchor="middle")


def _draw_key(c: Canvas, x: float, y: float) -> None:
    c.dot(x - 26, y, radius=5.5, fill=GOOD)
    c.text(x - 15, y, "exact")
    c.dot(x + 44, y, radius=3.2, fill=PAPER, stroke=INK)
    c.text(x + 54, y, "simulated, 95% interval")
    c.lines([(x + 226, y, x + 254, y)], weight=2, dash="6 4")
    c.text(x + 260, y, "bound, 1 − g/|F|")


def _about_the_bound(at: Conditions, chance: Chance) -> str:
    if chance.exact == chance.bound:
        return "It is attained: every destination forbids its full share, and no two forbid the same θ."
    reasons = []
    if len(at.strict) < len(at.destinations):
        reasons.append("some destinations forbid nothing")
    if 1 - chance.exact < Fraction(len(at.strict), at.field.order):
        reasons.append("some θ are forbidden more than once")
    return f"It is loose, because {' and '.join(reasons)}."
