"""The workbench's picture: network and matrices above, a card for each destination, then the strip."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..multicast.record import Construction, Step
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network
from . import cards, codes, steps, thetas
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram, height_needed
from .kit.grids import Crop, grid
from .kit.picture import Picture, Room
from .kit.styles import EMPTY_CARD
from .kit.transfer import Window, transfer_matrices

TOP = 192  # the least height of the network
CARD = 172  # the least height of a card
FOOT = 62  # the height of the strip


class View(NamedTuple):
    """What the workbench shows of a network and its code."""

    step: int  # an index into the construction's steps
    names: tuple[str, ...]  # the destinations that get a card
    flows: tuple[str, ...]  # those whose flow is drawn
    window: Window
    closeup: tuple[str | int, ...]  # the arguments of the act "closeup" that was last sent
    message: str
    cut: Cut | None
    choosing: bool  # the grid of θ takes the matrices' place
    veiled: bool  # that grid hides who forbids what
    asking: bool  # nothing may show how the step turns out
    room: Room


def bench(net: Network, build: Construction | None, code: Code | None, view: View) -> Picture:
    """The whole picture, without a caption."""
    c = Canvas(net.nodes)
    width, height, top = _sizes(net, view.room)
    below = height - FOOT
    step = build.steps[view.step] if build else None
    if step is not None and view.closeup and view.closeup[0] in step and not view.asking:
        t, letter, row, column = view.closeup
        with c.part(Area(x=0, y=0, width=width, height=below)) as area:
            order = step.hop.field.order
            cards.enlarged(c, area, step.plain(str(t)), order, str(letter), (int(row), int(column)))
    else:
        _network_and_matrices(c, Area(x=0, y=0, width=width, height=top), net, build, view)
        _cards(c, Area(x=0, y=top, width=width, height=below - top), step, code, view)
    split = steps.strip_width(net, most=width - 240)
    if build and not view.asking:
        with c.part(Area(x=0, y=below, width=split, height=FOOT)) as area:
            steps.strip(c, area, build, view.names, view.step)
    if build or code:
        with c.part(Area(x=split, y=below, width=width - split, height=FOOT)) as area:
            _outcomes(c, area, code, view.names, view.message)
    return c.picture(height, "", width)


def _sizes(net: Network, room: Room) -> tuple[float, float, float]:
    """The picture's width and height, and the height of its top part. They stay the same at every step."""
    top = max(TOP, height_needed(net, pitch=14))
    card = max(CARD, 74 + 15 * max(G.shape[1] for G in net.hops))
    width, height = room.canvas(2 * 84 * len(net.layers), top + card + FOOT)
    spare = height - TOP - CARD - FOOT
    share = (top - TOP + 20) / (top - TOP + card - CARD + 40)  # most of it goes to whichever lacks more
    return width, height, round(TOP + spare * share)


def _network_and_matrices(
    c: Canvas, band: Area, net: Network, build: Construction | None, view: View
) -> None:
    step = build.steps[view.step] if build else None
    port = step.port if step else None
    flows = [build.flows[t] for t in view.flows] if build and not view.cut else []
    split = round(band.width * (0.472 if len(net.layers) <= 5 else 0.58))
    with c.part(band._replace(width=split)) as area:
        side = view.cut.nodes if view.cut else None
        Diagram(c, net, area._replace(height=band.height - 3)).draw(flows, side=side, port=port)
    with c.part(band._replace(x=split, width=band.width - split)) as area:
        if step is not None and view.choosing:
            _chooser(c, area, step, view)
        else:
            transfer_matrices(c, net, area._replace(width=area.width - 6), view.window, port)


def _cards(c: Canvas, band: Area, step: Step | None, code: Code | None, view: View) -> None:
    """A card for each of one or two destinations, side by side."""
    if step is None:
        with c.part(band._replace(width=band.width / 2)) as area:
            _empty_card(
                c, area, "A saved code has no steps to show." if code else "There is no code to show."
            )
        return
    width = band.width / len(view.names)
    draw = cards.card_before if view.asking else cards.card
    for n, t in enumerate(view.names):
        with c.part(band._replace(x=n * width, width=width)) as area:
            if t in step:
                draw(c, area, step.plain(t), step.hop.field.order)
            else:
                layer = step.hop.network.layer_of[t]
                _empty_card(c, area, f"{t} lies in layer {layer}. No port from there on can affect it.")


def _empty_card(c: Canvas, area: Area, words: str) -> None:
    c.box(area.x + 2, area.y + 2, area.width - 4, area.height - 4, style=EMPTY_CARD)
    c.paragraph(area.x + 14, area.y + 22, words, width=area.width - 30, size=15)


def _chooser(c: Canvas, area: Area, step: Step, view: View) -> None:
    at = step.choice.conditions
    theta = step.weights
    veiled = view.veiled
    plane = Area(x=area.x + 6, y=8, width=area.width * 0.47, height=area.height - 8)
    used = thetas.plane(c, plane, at, theta, veiled=veiled)
    left = area.x + 22 + used
    room = area.x + area.width - left
    cell = min(28, (room - 40) / max(1, len(theta)))
    c.text(left, 24, "θ =", size=16, bold=True)
    grid(c, left + 32, 10, theta[None], cell=cell, name="θ", act=("coordinate",), crop=Crop(1, 64))
    if veiled:
        c.paragraph(left, 62, "Which cells would make an H singular?", width=room, size=15)
    else:
        thetas.vetoes(c, left, 62, width=room, at=at, most=6)


def _outcomes(c: Canvas, area: Area, code: Code | None, names: Sequence[str], message: str) -> None:
    x, y, width, _ = area
    sent = code.send(message) if code else None
    for n, t in enumerate(names):
        name = c.names.node(t, letters=10)
        if sent:
            c.verdict(
                x + 10,
                y + 29 + 22 * n,
                codes.arrived(sent, t),
                f"{name} decodes {codes.quoted(sent[t])}",
                fit=width - 30,
            )
        else:
            c.text(x + 26, y + 29 + 22 * n, f"{name}: the code is unfinished", faint=True, fit=width - 30)
    cards.key(c, x + width - 228, y + 9)
