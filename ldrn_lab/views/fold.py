"""The relay channel, beside one of its steps folded into three layers."""

from __future__ import annotations

from ..meshes.mesh import Mesh
from ..network.layers import Network, Port
from .kit.canvas import Act, Area, Canvas
from .kit.diagram import Diagram, Overlay
from .kit.picture import Picture
from .streams import draw_map

HEIGHT = 270


def fold(mesh: Mesh, folded: Network, side: frozenset[str] | None, caption: str) -> Picture:
    """With the source's `side` of a cut, both networks show that cut, and r can be clicked."""
    c = Canvas([*folded.nodes, "t"])
    acts: dict[str, Act] = {"r": ("move",)} if side else {}
    draw_map(c, mesh, side or (), acts)
    with c.part(Area(x=400, y=0, width=460, height=HEIGHT)):
        extra_ports = [Port("r", n) for n in range(mesh.nodes["r"].tx, folded.nodes["r"].tx)]
        diagram = Diagram(c, folded, Area(x=450, y=0, width=350, height=HEIGHT), memory=extra_ports)
        diagram.draw(Overlay(side=side | {"before"} if side else None, node_act=acts.get))
        _bracket(c, diagram, "tx", Port("before", 0), "old register")
        _bracket(c, diagram, "tx", Port("before", 2), "new bits")
        _bracket(c, diagram, "rx", Port("after", 0), "new register")
        _bracket(c, diagram, "rx", Port("after", 2), "t hears")
    return c.picture(HEIGHT, caption)


def _bracket(c: Canvas, diagram: Diagram, side: str, first: Port, words: str) -> None:
    """A line beside a port and the next one, on the far side of their node, with words that name them."""
    _, top = diagram.at(side, first)
    box = diagram.boxes[first.node]
    x, gap, anchor = (box.x - 5, -5, "end") if side == "tx" else (box.x + box.width + 5, 5, "start")
    c.lines([(x, top - 8, x, top + diagram.pitch + 8)], weight=2, opacity=0.5)
    for n, word in enumerate(words.split()):
        c.text(x + gap, top + diagram.pitch / 2 - 8 + 16 * n, word, size=13, anchor=anchor)
