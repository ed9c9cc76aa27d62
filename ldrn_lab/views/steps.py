"""A whole construction at a glance: det H after each of its steps."""

from __future__ import annotations

from collections.abc import Sequence

from ..multicast.record import Construction
from ..network.layers import Network, Port
from .kit.canvas import WIDTH, Act, Area, Canvas, link
from .kit.picture import Picture
from .kit.styles import BAD, CLEAR, INK, colour_of, outline, tile
from .kit.words import counted


def all_ports(net: Network) -> list[Port]:
    """The ports that a complete construction visits."""
    return [
        port for i in range(1, max(net.layer_of[t] for t in net.destinations)) for port in net.ports(i, "tx")
    ]


def strip(
    c: Canvas,
    area: Area,
    build: Construction,
    names: Sequence[str],
    current: int | None = None,
    clickable: bool = True,
) -> None:
    """det H after every step, a row a destination."""
    x, y, width, height = area
    ports = all_ports(build.network)
    most = 160  # steps in view at once
    first = (current or 0) // most * most
    shown = range(first, min(len(ports), first + most))
    left = x + 56
    pitch = min(24, (height - 21) / len(names))
    wide = min(56, (width - 62) / len(shown))
    labelled = wide >= 6.5 * max(len(c.names.port(ports[n])) for n in shown)
    dets = {t: build.dets_after(t, build.steps[shown.start : shown.stop]) for t in names}
    c.text(left - 8, y + 9, "det H", size=13, anchor="end", bold=True)
    for row, t in enumerate(names):
        tone = colour_of(build.network.destinations, t)
        c.text(
            left - 8, y + 18 + (row + 0.5) * pitch, c.names.node(t, 6), anchor="end", colour=tone, bold=True
        )
    for k, n in enumerate(shown):
        act: Act | None = ("goto", n) if clickable and n < len(build.steps) else None
        with c.control(act, f"Step {n + 1}, port {ports[n]}", links=link("tx", ports[n])):
            c.box(left + k * wide, y, wide, 18 + pitch * len(names), style=CLEAR)
            if labelled:
                c.text(
                    left + (k + 0.5) * wide,
                    y + 9,
                    c.names.port(ports[n]),
                    size=12,
                    anchor="middle",
                    faint=n != current,
                    bold=n == current,
                )
            for row, t in enumerate(names):
                det = dets[t][k] if n < len(build.steps) else None
                cell = Area(left + k * wide, y + 18 + row * pitch, wide, pitch)
                _draw_det(c, cell, left + (k + 0.5) * wide, det, colour_of(build.network.destinations, t))
    if not labelled:
        which = f"steps {shown.start + 1} to {shown.stop}, of {len(ports)}"
        if len(shown) == len(ports):
            which = f"each of the {len(ports)} steps"
        c.text(left, y + 9, f"after {which}", size=12, faint=True)
    if current is not None:
        c.box(
            left + (current - first) * wide, y + 17, wide, pitch * len(names) + 2, style=outline(weight=2.5)
        )


def _draw_det(c: Canvas, cell: Area, middle: float, det: int | None, colour: str) -> None:
    """One cell of the strip. `det` is None for a step that has not been taken."""
    x, y, width, height = cell
    room_for_number = width >= 14
    filled = height - 2
    if det is None:
        style = tile(INK, tint=0.04)
    elif det != 0:
        style = tile(colour, tint=0.22)
    else:
        style = tile(BAD, tint=0.6)
        if not room_for_number:  # then a zero shows as a gap
            filled = 4
    c.box(x + 0.5, y + height - 1 - filled, width - 1, filled, style=style)
    if det is not None and room_for_number:
        size = min(14, width * 1.6 / len(str(det)))
        c.text(middle, y + height / 2, det, size=size, anchor="middle", bold=det == 0)


def strip_width(net: Network, most: float) -> float:
    return min(most, max(430, 62 + 30 * len(all_ports(net))))


def construction(build: Construction) -> Picture:
    c = Canvas(build.network.nodes)
    names = build.network.destinations[:6]
    height = 22 + 24 * len(names)
    field = f"over GF({build.extension.field.order})"
    with c.part(Area(x=0, y=0, width=strip_width(build.network, WIDTH), height=height + 16)) as area:
        strip(c, area._replace(height=height), build, names)
        c.text(56, height + 8, field, size=12, faint=True)
    return c.picture(
        height + 18,
        f"A construction of rate {build.rate} {field}, which takes "
        f"{counted(build.rounds, 'round')}. "
        f"The strip has det H after each of its {counted(len(build.steps), 'step')}.",
    )
