"""The workbench's picture: network and matrices above, a card for each destination, then the strip."""

from __future__ import annotations

from collections.abc import Sequence

from ..multicast.record import Construction
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network
from . import codes, steps, thetas
from .kit.canvas import WIDTH, Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import Window, grid, transfer_matrices
from .kit.picture import Picture
from .kit.styles import (
    EMPTY_CARD,
)

TOP, HEIGHT = 200, 436


def bench(
    net: Network,
    build: Construction | None,
    code: Code | None,
    caption: str,
    *,
    index: int,
    names: Sequence[str],
    window: Window,
    message: str,
    cut: Cut | None,
    choosing: bool,
    editing: bool,
) -> Picture:
    c, step = Canvas(), build.steps[index] if build else None
    port = step.port if step else None
    flows = [build.flows[t] for t in names] if build and not cut else []
    Diagram(c, net, Area(x=0, y=0, width=400, height=TOP - 4)).draw(
        flows, side=cut.nodes if cut else None, port=port
    )
    if step and choosing and not editing:
        at = step.choice.conditions
        used = thetas.plane(c, Area(x=412, y=10, width=214, height=TOP - 10), at, step.weights)
        c.text(428 + used, 24, "θ =", size=16, bold=True)
        grid(
            c,
            460 + used,
            10,
            step.weights[None],
            cell=min(28, (390 - used) / max(1, len(step.weights))),
            act=("coordinate",),
            name="θ",
            most=(1, 64),
        )
        thetas.vetoes(c, 428 + used, 62, width=WIDTH - 426 - used, at=at, most=6)
    else:
        transfer_matrices(c, net, Area(x=406, y=0, width=WIDTH - 412, height=TOP), window, port)
    if editing:
        return c.picture(TOP + 4, caption)
    if build and step is not None:
        steps.cards(c, TOP + 2, step, names)
        outcomes = dict.fromkeys(names, (False, "no code yet"))
        if code:
            sent = code.send(message)
            outcomes = {t: (codes.arrived(sent, t), codes.quoted(sent[t])) for t in names}
        below = TOP + steps.CARD_HEIGHT + 6
        c.text(WIDTH - 218, below + 9, "decodes the message as", size=12, faint=True)
        steps.strip(
            c, Area(x=0, y=below, width=WIDTH, height=HEIGHT - below - 3), build, names, index, outcomes
        )
    else:
        c.box(x=2, y=TOP + 2, width=WIDTH - 4, height=HEIGHT - TOP - 6, style=EMPTY_CARD._replace(tint=0.04))
        c.text(
            WIDTH / 2, (TOP + HEIGHT) / 2, "There is no code to show.", size=18, anchor="middle", faint=True
        )
    return c.picture(HEIGHT, caption)
