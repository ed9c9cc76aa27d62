"""The workbench's picture: network and matrices above, a card for each destination, then the strip."""

from __future__ import annotations

from collections.abc import Sequence

from ..multicast.record import Construction, Step
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network
from . import codes, steps, thetas, updates
from .kit.canvas import WIDTH, Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import Window, grid, transfer_matrices
from .kit.picture import Picture
from .kit.styles import EMPTY_CARD

TOP, CARD, HEIGHT = 192, 172, 426  # the heights of the network, of a card, and of the whole
LEFT = 406  # the network's width


def bench(
    net: Network,
    build: Construction | None,
    code: Code | None,
    *,
    index: int,
    names: Sequence[str],
    window: Window,
    message: str,
    cut: Cut | None,
    choosing: bool,
    editing: bool,
    veiled: bool,
) -> Picture:
    """`choosing` puts the grid of θ in the matrices' place, and `veiled` hides who forbids what on it."""
    c, step = Canvas(), build.steps[index] if build else None
    port = step.port if step else None
    flows = [build.flows[t] for t in names] if build and not cut else []
    with c.part(Area(x=0, y=0, width=LEFT, height=TOP)) as area:
        Diagram(c, net, area._replace(height=TOP - 3)).draw(flows, side=cut.nodes if cut else None, port=port)
    with c.part(Area(x=LEFT, y=0, width=WIDTH - LEFT, height=TOP)) as area:
        if step is not None and choosing and not editing:
            _chooser(c, area, step, veiled)
        else:
            transfer_matrices(c, net, area._replace(width=area.width - 6), window, port)
    if editing:
        return c.picture(TOP + 4, "")
    below, split = TOP + CARD, steps.strip_width(net, most=620)
    if build and step is not None:
        updates.cards(c, TOP, step, names, height=CARD)
        with c.part(Area(x=0, y=below, width=split, height=HEIGHT - below)) as area:
            steps.strip(c, area, build, names, index)
    else:
        with c.part(Area(x=0, y=TOP, width=updates.CARD_WIDTH, height=CARD)) as area:
            c.box(x=2, y=TOP + 2, width=area.width - 4, height=CARD - 4, style=EMPTY_CARD)
            words = "A saved code has no steps to show." if code else "There is no code to show."
            c.text(area.width / 2, TOP + CARD / 2, words, size=18, anchor="middle", faint=True)
    if build or code:
        with c.part(Area(x=split, y=below, width=WIDTH - split, height=HEIGHT - below)) as area:
            _outcomes(c, area, code, names, message)
    return c.picture(HEIGHT, "")


def _chooser(c: Canvas, area: Area, step: Step, veiled: bool) -> None:
    at, theta = step.choice.conditions, step.weights
    left = (
        area.x
        + 22
        + thetas.plane(c, Area(x=area.x + 6, y=8, width=214, height=TOP - 8), at, theta, veiled=veiled)
    )
    room = WIDTH - left
    c.text(left, 24, "θ =", size=16, bold=True)
    grid(
        c,
        left + 32,
        10,
        theta[None],
        cell=min(28, (room - 40) / max(1, len(theta))),
        act=("coordinate",),
        name="θ",
        most=(1, 64),
    )
    if veiled:
        c.paragraph(left, 62, "Which cells would make an H singular?", width=room, size=15)
    else:
        thetas.vetoes(c, left, 62, width=room, at=at, most=6)


def _outcomes(c: Canvas, area: Area, code: Code | None, names: Sequence[str], message: str) -> None:
    x, y, width, _ = area
    sent = code.send(message) if code else None
    for n, t in enumerate(names):
        if sent:
            c.verdict(
                x + 10,
                y + 29 + 22 * n,
                codes.arrived(sent, t),
                f"{t} decodes {codes.quoted(sent[t])}",
                fit=width - 30,
            )
        else:
            c.text(x + 26, y + 29 + 22 * n, f"{t}: the code is unfinished", faint=True, fit=width - 30)
    updates.key(c, x + width - 228, y + 9)
