"""A whole construction at a glance: det H after each of its steps."""

from __future__ import annotations

from collections.abc import Sequence

from ..multicast.record import Construction
from ..network.layers import Network, Port
from .kit.canvas import WIDTH, Act, Area, Canvas, link
from .kit.grids import port_label
from .kit.picture import Picture
from .kit.styles import BAD, CLEAR, INK, colour_of, outline, tile
from .kit.words import counted


def all_ports(net: Network) -> list[Port]:
    """The ports that a complete construction visits."""
    return [
        port for i in range(1, max(net.layer_of[t] for t in net.destinations)) for port in net.ports(i, "tx")
    ]


def strip(
    c: Canvas, area: Area, build: Construction, names: Sequence[str], current: int | None = None
) -> None:
    """det H after every step, a row a destination."""
    x, y, width, height = area
    ports, most = all_ports(build.network), 160
    first = (current or 0) // most * most
    shown = range(first, min(len(ports), first + most))
    left, pitch = x + 56, min(24, (height - 21) / len(names))
    wide = min(56, (width - 62) / len(shown))
    labelled = wide >= 6.5 * max(len(port_label(ports[n])) for n in shown)
    dets = {t: build.dets_after(t, build.steps[shown.start : shown.stop]) for t in names}
    c.text(left - 8, y + 9, "det H", size=13, anchor="end", bold=True)
    for row, t in enumerate(names):
        tone = colour_of(build.network.destinations, t)
        c.text(left - 8, y + 18 + (row + 0.5) * pitch, t, anchor="end", colour=tone, bold=True, fit=48)
    for k, n in enumerate(shown):
        act: Act | None = ("goto", n) if n < len(build.steps) else None
        with c.control(act, f"Step {n + 1}, port {ports[n]}", links=link("tx", ports[n])):
            c.box(left + k * wide, y, wide, 18 + pitch * len(names), style=CLEAR)
            if labelled:
                c.text(
                    left + (k + 0.5) * wide,
                    y + 9,
                    port_label(ports[n]),
                    size=12,
                    anchor="middle",
                    faint=n != current,
                    bold=n == current,
                    fit=wide,
                )
            for row, t in enumerate(names):
                det, top = dets[t][k] if act else None, y + 18 + row * pitch
                tone = INK if det is None else colour_of(build.network.destinations, t) if det else BAD
                tall = pitch - 2 if det != 0 or wide >= 14 else 4  # too narrow for a number: a zero is a gap
                c.box(
                    left + k * wide + 0.5,
                    top + pitch - 1 - tall,
                    wide - 1,
                    tall,
                    style=tile(tone, tint=0.04 if det is None else 0.22 if det else 0.6),
                )
                if det is not None and wide >= 14:
                    c.text(
                        left + (k + 0.5) * wide,
                        top + pitch / 2,
                        det,
                        size=min(14, wide * 1.6 / len(str(det))),
                        anchor="middle",
                        bold=det == 0,
                    )
    if not labelled:
        c.text(
            left,
            y + 9,
            f"after steps {shown.start + 1} to {shown.stop}, of {len(ports)}",
            size=12,
            faint=True,
        )
    if current is not None:
        c.box(
            left + (current - first) * wide, y + 17, wide, pitch * len(names) + 2, style=outline(weight=2.5)
        )


def strip_width(net: Network, most: float) -> float:
    return min(most, max(430, 62 + 30 * len(all_ports(net))))


def construction(build: Construction) -> Picture:
    c, names = Canvas(), build.network.destinations[:6]
    height = 22 + 24 * len(names)
    with c.part(Area(x=0, y=0, width=strip_width(build.network, WIDTH), height=height)) as area:
        strip(c, area, build, names)
    return c.picture(
        height + 2,
        f"A construction of rate {build.rate} over GF({build.extension.field.order}), which takes "
        f"{counted(build.rounds, 'round')}. "
        f"The strip has det H after each of its {counted(len(build.steps), 'step')}.",
    )
