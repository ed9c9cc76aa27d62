"""The relay channel, beside one of its steps folded into three layers."""

from __future__ import annotations

from ..meshes.mesh import Mesh
from ..network.layers import Network, Port
from .kit.canvas import Act, Area, Canvas
from .kit.diagram import Diagram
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
        diagram.draw(side=side | {"before"} if side else None, node_act=acts.get)
        labels = (("tx", "before", 0, "old register"), ("tx", "before", 2, "new bits"))
        for port_side, node, first, words in (
            *labels,
            ("rx", "after", 0, "new register"),
            ("rx", "after", 2, "t hears"),
        ):
            top = diagram.at(port_side, Port(node, first))[1]
            box = diagram.boxes[node]
            x, outwards = (box.x - 5, -1) if node == "before" else (box.x + box.width + 5, 1)
            c.lines([(x, top - 8, x, top + diagram.pitch + 8)], weight=2, opacity=0.5)
            for n, word in enumerate(words.split()):
                y = top + diagram.pitch / 2 - 8 + 16 * n
                c.text(x + 5 * outwards, y, word, size=13, anchor="end" if outwards < 0 else "start")
    return c.picture(HEIGHT, caption)
