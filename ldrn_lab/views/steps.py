"""A whole construction at a glance: det H after each of its steps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..multicast.record import Construction, all_ports
from ..network.layers import Network
from .kit.canvas import WIDTH, Act, Area, Canvas, hover_id
from .kit.grids import text_width
from .kit.picture import Picture
from .kit.styles import BAD, CLEAR, INK, colour_of, outline, tile
from .kit.words import counted

MOST_STEPS = 160  # in view at once


class Det(NamedTuple):
    """One cell of the strip."""

    written: str
    good: bool  # is H nonsingular?


Dets = Mapping[str, list[Det | None]]  # by destination and step; None where there is nothing to say


def in_view(net: Network, current: int | None) -> range:
    """The steps that the strip has room for."""
    first = (current or 0) // MOST_STEPS * MOST_STEPS
    return range(first, min(len(all_ports(net)), first + MOST_STEPS))


def dets(build: Construction, names: Sequence[str], current: int | None = None) -> Dets:
    """det H for some destinations, after each step in view that has been taken."""
    shown = in_view(build.network, current)
    steps = build.steps[shown.start : shown.stop]
    return {
        t: [None if det is None else Det(str(det), det != 0) for det in build.dets_after(t, steps)]
        for t in names
    }


def row_pitch(area: Area, rows: int) -> float:
    """How far apart the strip's rows are."""
    return min(24, (area.height - 21) / rows)


def strip(
    c: Canvas, area: Area, net: Network, rows: Dets, current: int | None = None, clickable: bool = True
) -> None:
    """det H after every step, a row a destination."""
    x, y, width, _ = area
    ports, shown = all_ports(net), in_view(net, current)
    left = x + 56
    pitch = row_pitch(area, len(rows))
    wide = min(56, (width - 62) / len(shown))
    labelled = wide >= 6.5 * max(len(c.names.port(ports[n])) for n in shown)
    colours = [colour_of(net.destinations, t) for t in rows]
    with c.group("det H after each step"), c.unspoken():
        c.text(left - 8, y + 9, "det H", size=13, anchor="end", bold=True)
        for row, t in enumerate(rows):
            more = "…" if row == len(rows) - 1 and len(rows) < len(net.destinations) else ""
            middle, size = y + 18 + (row + 0.5) * pitch, min(14, pitch * 0.9)
            name = c.names.node(t, 6) + more
            c.text(left - 8, middle, name, size=size, anchor="end", colour=colours[row], bold=True)
        for k, n in enumerate(shown):
            column = {t: line[k] for t, line in rows.items() if k < len(line)}
            for row, t in enumerate(rows):
                cell = Area(left + k * wide, y + 18 + row * pitch, wide, pitch)
                _draw_det(c, cell, column.get(t), colours[row])
            # A clear button lies over the column, and its only visible label is the port's name.
            act: Act | None = ("goto", n) if clickable and column else None
            values = "".join(f", {det.written} for {t}" for t, det in column.items() if det)
            with c.control(act, f"Step {n + 1}, port {ports[n]}{values}", hover=hover_id("tx", ports[n])):
                c.box(left + k * wide, y, wide, 18 + pitch * len(rows), style=CLEAR)
                if labelled:
                    name, here, middle = c.names.port(ports[n]), n == current, left + (k + 0.5) * wide
                    c.text(middle, y + 9, name, size=12, anchor="middle", faint=not here, bold=here)
    if not labelled:
        which = f"steps {shown.start + 1} to {shown.stop}, of {len(ports)}"
        if len(shown) == len(ports):
            which = f"each of the {len(ports)} steps"
        c.text(left, y + 9, f"after {which}", size=12, faint=True)
    if current is not None:
        start = left + (current - shown.start) * wide
        c.box(start, y + 17, wide, pitch * len(rows) + 2, style=outline(weight=2.5))


def _draw_det(c: Canvas, cell: Area, det: Det | None, colour: str) -> None:
    """One cell of the strip."""
    x, y, width, height = cell
    size = min(14, height * 0.85, (width - 3) / text_width(det.written)) if det else 0
    legible = size >= 8 and width >= 14
    filled = height - 2
    if det is None:
        style = tile(INK, tint=0.04)
    elif det.good:
        style = tile(colour, tint=0.22)
    else:
        style = tile(BAD, tint=0.6)
        if not legible:  # then a singular H shows as a gap
            filled = 4
    c.box(x + 0.5, y + height - 1 - filled, width - 1, filled, style=style)
    if det and legible:
        c.text(*cell.centre, det.written, size=size, anchor="middle", bold=not det.good)


def strip_width(net: Network, most: float) -> float:
    return min(most, max(430, 62 + 30 * len(all_ports(net))))


def construction(build: Construction) -> Picture:
    c = Canvas(build.network.nodes)
    names = build.network.destinations[:6]
    height = 22 + 24 * len(names)
    field = f"over GF({build.extension.field.order})"
    with c.part(Area(x=0, y=0, width=strip_width(build.network, WIDTH), height=height + 16)) as area:
        strip(c, area._replace(height=height), build.network, dets(build, names))
        c.text(56, height + 8, field, size=12, faint=True)
    return c.picture(
        height + 18,
        f"A construction of rate {build.rate} {field}, which takes "
        f"{counted(build.rounds, 'round')}. "
        f"The strip has det H after each of its {counted(len(build.steps), 'step')}.",
    )
