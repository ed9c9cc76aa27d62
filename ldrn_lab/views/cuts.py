"""The picture of a cut, with what crosses it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..flow.largest import bottleneck
from ..network.cuts import Cut
from ..network.layers import Network, require_network
from .kit.canvas import Act, Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import MOST_PORTS, Block, submatrices
from .kit.picture import Picture
from .kit.words import counted, listed


def cut(value: Cut, node_act: Callable[[str], Act | None] = lambda name: None, remark: str = "") -> Picture:
    """The source's side shaded, beside each hop's crossing matrix. The caption ends in `remark`."""
    c = Canvas(value.network.nodes)
    net = require_network(value.network)
    blocks = [Block(i, *value.crossing(i)) for i in range(1, len(net.layers))]
    nonzero = [block for block in blocks if block.entries.any()]
    shown = [_without_zeros(block) for block in nonzero]
    if any(map(_too_large, shown)):
        remark += " A matrix goes on past its dotted edge."
    elif any(map(_too_large, nonzero)):
        remark += " Ports that no crossing wire touches are left out."
    with c.part(Area(x=0, y=0, width=440, height=260)) as area:
        Diagram(c, net, area).draw(side=value.nodes, node_act=node_act)
    with c.part(Area(x=450, y=0, width=410, height=264)):
        c.text(470, 14, "What crosses the cut, hop by hop", bold=True)
        submatrices(c, net, shown, x=460, y=36, width=390)
    wires = sum(int(np.count_nonzero(block.entries)) for block in blocks)
    total = str(value.rank)
    if 2 <= len(value.ranks) <= 8:
        total = f"{' + '.join(map(str, value.ranks))} = {total}"
    side = listed((name for name in net.nodes if name in value.nodes), 8)
    return c.picture(
        264,
        f"The source's side (shaded) holds {side}. "
        f"The cut is crossed by {counted(wires, 'wire')} (thick), "
        f"and its rank is {total}. {remark.strip()}".strip(),
    )


def _too_large(block: Block) -> bool:
    return max(len(block.rows), len(block.columns)) > MOST_PORTS


def _without_zeros(block: Block) -> Block:
    """If a block is too large to draw whole, drop the rows and columns that add nothing to its rank."""
    if not _too_large(block):
        return block
    rows = np.flatnonzero(block.entries.any(axis=1)).tolist()
    columns = np.flatnonzero(block.entries.any(axis=0)).tolist()
    entries = block.entries[np.ix_(rows, columns)]
    return Block(block.hop, [block.rows[n] for n in rows], [block.columns[n] for n in columns], entries)


def no_capacity(net: Network) -> Picture:
    return cut(bottleneck(net).cut, remark="So the capacity is 0, and there is no code to show.")
