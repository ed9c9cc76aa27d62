"""The picture of a cut, with what crosses it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..flow.largest import bottleneck
from ..network.cuts import Cut
from ..network.layers import Network
from ..network.mesh import layered
from .kit.canvas import Act, Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import MOST_PORTS, Block, submatrices
from .kit.picture import Picture
from .kit.words import counted, listed


def cut(value: Cut, node_act: Callable[[str], Act | None] = lambda name: None, remark: str = "") -> Picture:
    c, net = Canvas(), layered(value.network)
    blocks = [(i, *value.crossing(i)) for i in range(1, len(net.layers))]
    shown = [_without_zeros(block) for block in blocks if block[3].any()]
    if any(max(block[3].shape) > MOST_PORTS for block in shown):
        remark += " A matrix goes on past its dotted edge."
    elif any(max(block[3].shape) > MOST_PORTS and block[3].any() for block in blocks):
        remark += " Ports that no crossing wire touches are left out."
    with c.part(Area(x=0, y=0, width=440, height=260)) as area:
        Diagram(c, net, area).draw(side=value.nodes, node_act=node_act)
    with c.part(Area(x=450, y=0, width=410, height=264)):
        c.text(470, 14, "What crosses the cut, hop by hop", bold=True)
        submatrices(c, net, shown, x=460, y=36, width=390)
    wires = sum(int(np.count_nonzero(block[3])) for block in blocks)
    total = " + ".join(map(str, value.ranks)) + " = " if len(value.ranks) in range(2, 9) else ""
    side = listed((name for name in net.nodes if name in value.nodes), 8)
    return c.picture(
        264,
        f"The source's side (shaded) holds {side}. "
        f"The cut is crossed by {counted(wires, 'wire')} (thick), "
        f"and its rank is {total}{value.rank}. {remark.strip()}".strip(),
    )


def _without_zeros(block: Block) -> Block:
    """If a block is too large to draw whole, drop the rows and columns that add nothing to its rank."""
    i, rows, columns, G = block
    if max(G.shape) <= MOST_PORTS:
        return block
    heard, sent = map(np.unique, G.nonzero())
    return i, [rows[n] for n in heard], [columns[n] for n in sent], G[np.ix_(heard, sent)]


def no_capacity(net: Network) -> Picture:
    return cut(bottleneck(net).cut, remark="So the capacity is 0, and there is no code to show.")
