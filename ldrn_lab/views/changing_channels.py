"""One code on a channel that changes: the network, det H after each step, and what the guarding costs."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from ..multicast.record import Construction
from . import steps
from .kit.canvas import WIDTH, Area, Canvas
from .kit.diagram import Diagram
from .kit.picture import Picture
from .kit.styles import BAND, COLOURS, FOCUS, highlight
from .kit.transfer import Entry, Window, transfer_matrices

TOP = 220  # the network's height
GUARDED = COLOURS[2]


def changing_channels(
    build: Construction,
    guarded: Collection[Entry],
    change: Entry | None,
    lost: Collection[str],
    costs: Mapping[str, object],
    window: Window,
) -> Picture:
    """`build` is on the network as it is after the `change`. The picture has no caption."""
    net = build.network
    c = Canvas(net.nodes)
    marked = dict.fromkeys(sorted(guarded), GUARDED) | ({change: FOCUS} if change else {})
    with c.part(Area(x=0, y=0, width=406, height=TOP)) as area:
        Diagram(c, net, area._replace(height=TOP - 4)).draw()
    transfer_matrices(c, net, Area(x=406, y=0, width=454, height=TOP), window, entries=marked)
    with c.part(Area(x=406, y=TOP - 6, width=454, height=22), continued=True):
        for x, colour, words in ((444, GUARDED, "guarded"), (540, FOCUS, "changed")):
            c.box(x, TOP - 4, 16, 16, style=highlight(colour, tint=0.26, weight=1.2))
            c.text(x + 22, TOP + 4, words, size=13)
    names = net.destinations[:4]
    height = 22 + 24 * max(len(names), 4)
    with c.part(Area(x=0, y=TOP + 20, width=570, height=height)) as area:
        steps.strip(c, area._replace(width=430), net, steps.dets(build, names), clickable=False)
        for n, t in enumerate(names):
            c.verdict(440, area.y + 30 + 24 * n, t not in lost, "cannot decode" if t in lost else "decodes")
    with c.part(Area(x=590, y=TOP + 20, width=WIDTH - 590, height=height)) as area:
        for n, (name, value) in enumerate(costs.items()):
            y = area.y + 14 + 23 * n
            c.box(area.x, y - 10.5, area.width - 4, 21, style=BAND)
            c.text(area.x + 8, y, name)
            c.text(WIDTH - 12, y, value, anchor="end", bold=True)
    return c.picture(TOP + 24 + height, "")
