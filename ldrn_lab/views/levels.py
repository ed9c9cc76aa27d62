"""Bits crossing one wireless hop: broadcast, noise and interference."""

from __future__ import annotations

from ..algebra.field import Ints
from ..network.layers import Network
from .kit.canvas import Area, Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import BAD, FOCUS, INK
from .kit.words import listed


def levels(net: Network, x: Ints) -> Picture:
    """The hop from layer 2 of a binary network, as its senders transmit `x`."""
    c, G = Canvas(), net.G(2)
    Q, P, y = net.ports(2, "tx"), net.ports(3, "rx"), G @ x % 2

    def level(n: int) -> float:
        return 42 + 28 * n + 22 * (n >= len(x) // 2)

    with c.part(Area(x=0, y=0, width=420, height=282)):
        for q, port in enumerate(Q):
            wires = [(132, level(q), 270, level(p)) for p in G[:, q].nonzero()[0].tolist()]
            c.lines(
                wires,
                colour=FOCUS if x[q] else INK,
                weight=2.6 if x[q] else 1,
                dash="6 3" * (port.node != Q[0].node),
                opacity=None if x[q] else 0.4,
            )
            grid(c, 104, level(q) - 14, [[x[q]]], cell=28, act=("bit", q), name=f"Bit {port}")
            c.text(98, level(q), port, size=15, anchor="end", bold=True)
            if port.number == 0 or q + 1 == len(Q) or Q[q + 1].number == 0:
                c.text(
                    68, level(q), "weakest" if port.number else "strongest", size=12, anchor="end", faint=True
                )
        collisions = []
        for p, port in enumerate(P):
            terms = x[G[p] != 0]
            grid(c, 270, level(p) - 14, [[y[p]]], cell=28)
            c.text(304, level(p), port, size=15, bold=True)
            if len(terms) > 1:
                c.text(
                    334,
                    level(p),
                    f"= {' + '.join(map(str, terms))}",
                    colour=BAD if terms.all() else INK,
                    bold=bool(terms.all()),
                )
                collisions += [port] * bool(terms.all())
        for middle, title in ((118, "sent"), (284, "heard")):
            c.text(middle, 12, title, size=15, anchor="middle", bold=True)
    with c.part(Area(x=450, y=0, width=400, height=282)):
        for middle, title in ((600, "G"), (746, "sent"), (810, "heard")):
            c.text(middle, 12, title, size=15, anchor="middle", bold=True)
        grid(c, 494, 48, G, cell=26, rows=P, columns=Q)
        for left, sign, column in ((733, "×", x), (797, "=", y)):
            c.text(left - 14 - 4 * (sign == "="), 154, sign, size=18, anchor="middle")
            grid(c, left, 50, column[:, None], cell=26)
    lost = [port for q, port in enumerate(Q) if not G[:, q].any()]
    heard = listed(f"{node.name} hears {''.join(map(str, y[net.rows[node.name]]))}" for node in net.layers[2])
    return c.picture(
        282,
        f"{heard}. "
        + (
            f"At {listed(collisions)} two 1s collide, and 1 + 1 = 0. "
            if collisions
            else "No two 1s land on the same level. "
        )
        + (f"Too weak for anyone to hear: {listed(lost, 8)}." if lost else "Every bit reaches someone."),
    )
