"""The workbench's picture: network and matrices above, a card for each destination, then the strip."""

from __future__ import annotations

from collections.abc import Sequence

from ..multicast.record import Construction
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network
from . import choices, codes, steps
from .canvas import WIDTH, Canvas
from .diagram import Diagram
from .grids import Window, grid, transfer_matrices
from .picture import Picture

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
    Diagram(c, net, (0, 0, 400, TOP - 4)).draw(flows, side=cut.nodes if cut else None, port=port)
    if step and choosing and not editing:
        at = step.choice.conditions
        used = choices.plane(c, (412, 10, 214, TOP - 10), at, step.weights)
        c.text(428 + used, 24, "θ =", 16, bold=True)
        grid(
            c,
            460 + used,
            10,
            step.weights[None],
            min(28, (390 - used) / max(1, len(step.weights))),
            act=("coordinate",),
            name="θ",
            most=(1, 64),
        )
        choices.vetoes(c, 428 + used, 62, WIDTH - 426 - used, at, 6)
    else:
        transfer_matrices(c, net, (406, 0, WIDTH - 412, TOP), window, port)
    if editing:
        return c.picture(TOP + 4, caption)
    if build and step is not None:
        steps.cards(c, TOP + 2, step, names)
        outcomes = dict.fromkeys(names, (False, "no code yet"))
        if code:
            sent = code.send(message)
            outcomes = {t: (codes.arrived(sent, t), codes.quoted(sent[t])) for t in names}
        below = TOP + steps.CARD_HEIGHT + 6
        c.text(WIDTH - 218, below + 9, "decodes the message as", 12, faint=True)
        steps.strip(c, (0, below, WIDTH, HEIGHT - below - 3), build, names, index, outcomes)
    else:
        c.box(2, TOP + 2, WIDTH - 4, HEIGHT - TOP - 6, tint=0.04, radius=8)
        c.text(WIDTH / 2, (TOP + HEIGHT) / 2, "There is no code to show.", 18, "middle", faint=True)
    return c.picture(HEIGHT, caption)
