"""The picture of a network: its diagram, and its transfer matrices if they fit."""

from __future__ import annotations

from ..network.layers import Network
from .kit.canvas import WIDTH, Area, Canvas
from .kit.diagram import Diagram, weighted
from .kit.picture import Picture
from .kit.transfer import Window, transfer_matrices
from .kit.words import listed


def network(net: Network) -> Picture:
    c = Canvas(net.nodes)
    small = len(net.layers) <= 4 and max(max(G.shape) for G in net.hops) <= 9
    height = 240 if small and max(map(len, net.hops)) <= 6 else 260
    with c.part(Area(0, 0, 420, 240) if small else Area(0, 0, WIDTH, height)) as area:
        Diagram(c, net, area).draw()
    if small:
        transfer_matrices(c, net, Area(x=430, y=0, width=426, height=260), Window())
    caption = (
        f"A network over GF({net.order}) with {len(net.layers)} layers, "
        f"from {net.source} to {listed(net.destinations)}. "
        "Receive ports are on a node's left, transmit ports on its right, "
        "and a wire is a nonzero matrix entry."
    )
    if weighted(net):
        caption += " Entries other than 1 are written on their wires, if all of them fit."
    return c.picture(height, caption)
