"""Bits crossing one wireless hop: broadcast, noise and interference."""

from __future__ import annotations

from ..algebra.field import Ints
from ..network.layers import Network, Port
from .kit.canvas import Area, Canvas
from .kit.grids import Labels, grid
from .kit.picture import Picture
from .kit.styles import BAD, FOCUS, INK
from .kit.words import listed


def levels(net: Network, x: Ints) -> Picture:
    """The hop from layer 2 of a binary network, as its senders transmit `x`."""
    c = Canvas()
    G = net.G(2)
    Q, P = net.ports(2, "tx"), net.ports(3, "rx")
    y = G @ x % 2
    # The height at which each level is drawn, with a gap between the two nodes.
    heights = [42 + 28 * n + (22 if n >= len(x) // 2 else 0) for n in range(max(G.shape))]
    with c.part(Area(x=0, y=0, width=420, height=282)):
        _draw_senders(c, Q, G, x, heights)
        _draw_hearers(c, P, G, x, heights)
        c.title(118, 12, "sent")
        c.title(284, 12, "heard")
    with c.part(Area(x=450, y=0, width=400, height=282)):
        for middle, title in ((600, "G"), (746, "sent"), (810, "heard")):
            c.title(middle, 12, title)
        grid(c, 494, 48, G, labels=Labels(P, Q))
        c.text(719, 154, "×", size=18, anchor="middle")
        grid(c, 733, 50, x[:, None])
        c.text(779, 154, "=", size=18, anchor="middle")
        grid(c, 797, 50, y[:, None])

    heard = listed(f"{node.name} hears {''.join(map(str, y[net.rows[node.name]]))}" for node in net.layers[2])
    collisions = [port for p, port in enumerate(P) if _collide(x[G[p] != 0])]
    lost = [port for q, port in enumerate(Q) if not G[:, q].any()]
    interference = "No two 1s land on the same level."
    if collisions:
        interference = f"At {listed(collisions)} two 1s collide, and 1 + 1 = 0."
    noise = f"Too weak for anyone to hear: {listed(lost, 8)}." if lost else "Every bit reaches someone."
    return c.picture(282, f"{heard}. {interference} {noise}")


def _collide(bits: Ints) -> bool:
    """Do the bits that land on one level cancel, because both are 1?"""
    return len(bits) > 1 and bool(bits.all())


def _draw_senders(c: Canvas, Q: list[Port], G: Ints, x: Ints, heights: list[int]) -> None:
    """Each bit that is sent, with its wires. Those of a 1 are lit, and the second sender's are dashed."""
    for q, port in enumerate(Q):
        level = heights[q]
        wires = [(132, level, 270, heights[p]) for p in G[:, q].nonzero()[0]]
        dash = "" if port.node == Q[0].node else "6 3"
        if x[q]:
            c.lines(wires, colour=FOCUS, weight=2.6, dash=dash)
        else:
            c.lines(wires, dash=dash, opacity=0.4)
        grid(c, 104, level - 14, [[x[q]]], cell=28, act=("bit", q), name=f"Bit {port}")
        c.text(98, level, port, size=15, anchor="end", bold=True)
        last_of_its_node = q + 1 == len(Q) or Q[q + 1].number == 0
        if port.number == 0:
            c.text(68, level, "strongest", size=12, anchor="end", faint=True)
        elif last_of_its_node:
            c.text(68, level, "weakest", size=12, anchor="end", faint=True)


def _draw_hearers(c: Canvas, P: list[Port], G: Ints, x: Ints, heights: list[int]) -> None:
    """Each bit that is heard, and the sum that it comes from if several land there."""
    for p, port in enumerate(P):
        level = heights[p]
        bits = x[G[p] != 0]
        grid(c, 270, level - 14, [[bits.sum() % 2]], cell=28)
        c.text(304, level, port, size=15, bold=True)
        if len(bits) > 1:
            collide = _collide(bits)
            total = " + ".join(map(str, bits))
            c.text(334, level, f"= {total}", colour=BAD if collide else INK, bold=collide)
