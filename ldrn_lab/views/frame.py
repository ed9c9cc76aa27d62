"""What all of the workbench's views share: the network and its matrices above, and the strip at the foot."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..network.layers import Network, Port
from . import steps
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram, height_needed
from .kit.diagram import Overlay as Overlay
from .kit.picture import Room
from .kit.styles import EMPTY_CARD
from .kit.transfer import Entry, Window, least_height, transfer_matrices

TOP = 192  # the least height of the network
CARD = 172  # the height that a card should have
LOW_CARD = 158  # and the height to which it shrinks, if the transfer matrices then fit whole
STRIP_ROWS = 4  # the most destinations in the strip


class Layout(NamedTuple):
    """Where a view's parts go. They stay there at every step, and in every view."""

    width: float
    height: float
    network: Area
    matrices: Area
    middle: Area
    strip: Area
    corner: Area  # beside the strip

    @property
    def lower(self) -> Area:
        """All that lies under the network, for a view that has no strip."""
        return self.middle._replace(height=self.height - self.middle.y)

    @property
    def upper(self) -> Area:
        """All that lies above the strip, for a close-up."""
        return Area(x=0, y=0, width=self.width, height=self.strip.y)


def layout(net: Network, room: Room) -> Layout:
    """The layout for a network of this shape, on a screen with this room."""
    foot = 62 if len(net.destinations) < STRIP_ROWS else 74
    top = max(TOP, height_needed(net, pitch=14))
    card = max(CARD, 74 + 15 * max(G.shape[1] for G in net.hops))
    width, height = room.canvas(2 * 84 * len(net.layers), top + card + foot)
    spare = height - TOP - CARD - foot
    share = (top - TOP + 20) / (top - TOP + card - CARD + 40)  # most of it goes to whichever lacks more
    top = round(TOP + spare * share)
    if top < least_height(net) <= height - foot - LOW_CARD:
        top = least_height(net)
    split = round(width * (0.472 if len(net.layers) <= 5 else 0.58))
    strip = steps.strip_width(net, most=width - 350)
    return Layout(
        width,
        height,
        network=Area(x=0, y=0, width=split, height=top),
        matrices=Area(x=split, y=0, width=width - split, height=top),
        middle=Area(x=0, y=top, width=width, height=height - foot - top),
        strip=Area(x=0, y=height - foot, width=strip, height=foot),
        corner=Area(x=strip, y=height - foot, width=width - strip, height=foot),
    )


def top(c: Canvas, places: Layout, net: Network, window: Window, overlay: Overlay) -> None:
    """The network, and beside it the transfer matrices, in which every entry can be clicked."""
    with c.part(places.network) as area:
        Diagram(c, net, area._replace(height=area.height - 3)).draw(overlay)
    transfer_matrices(c, net, places.matrices, window, overlay.port, overlay.entries)


def strip(c: Canvas, places: Layout, net: Network, dets: steps.Dets, current: int) -> None:
    """det H for each destination and port. A click on a column chooses that port."""
    with c.part(places.strip) as area:
        steps.strip(c, area, net, dets, current)


def outcomes(c: Canvas, area: Area, lines: Sequence[tuple[bool | None, str]]) -> None:
    """How each destination of the strip fares, level with its row. None means that it is not known."""
    pitch = steps.row_pitch(area, len(lines))
    size = min(14, pitch * 0.92)
    for n, (good, words) in enumerate(lines):
        y = area.y + 18 + (n + 0.5) * pitch
        if good is None:
            c.text(area.x + 26, y, words, size=size, faint=True, fit=area.width - 30)
        else:
            c.verdict(area.x + 10, y, good, words, size=size, fit=area.width - 30)


def notice(c: Canvas, area: Area, words: str) -> None:
    """A card with nothing on it but some words. It is a part of the picture."""
    with c.part(area):
        c.box(*area.inset(2), style=EMPTY_CARD)
        c.paragraph(area.x + 14, area.y + 22, words, width=area.width - 30, size=15)


def marked(
    net: Network, i: int, rows: Sequence[Port], columns: Sequence[Port], colour: str
) -> dict[Entry, str]:
    """The entries of G_i between some receive ports and some transmit ports, all in one colour."""
    places = [net.columns[port.node].start + port.number for port in columns]
    return {(i, net.rows[port.node].start + port.number, k): colour for port in rows for k in places}
