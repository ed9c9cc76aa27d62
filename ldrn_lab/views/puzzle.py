"""The opening puzzle: two small pictures cross the crosstalk network, and arrive whole or scrambled.

A pixel is a bit. Two pixels side by side are a symbol of GF(4), so that a relay can use the weights 2 and 3
as well. The weights 0 and 1 treat each pixel by itself.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import identity, invert, left_inverse
from ..network.layers import Network, Port
from . import products
from .kit.canvas import Act, Area, Canvas, square, stamped
from .kit.diagram import Diagram, Overlay
from .kit.grids import Labels, grid
from .kit.picture import Picture
from .kit.styles import BAD, INK, PAPER, Style, colour_of
from .kit.words import terms

NAMES = ("heart", "house")
_ART = """
    .##....##.  ....##....
    ####..####  ...####.#.
    ##########  ..#######.
    ##########  .########.
    ##########  ##########
    .########.  .#......#.
    ..######..  .#.##.#.#.
    ...####...  .#.##...#.
    ....##....  .#.##...#.
    ..........  .########.
"""
PIXELS = np.array([[sign == "#" for sign in "".join(_ART.split()[n::2])] for n in range(2)], dtype=np.int64)
SIDE = 10  # pixels
HALF, TOP, BOTTOM = 430, 236, 160  # the width of the upper parts, their height, and that of the lower parts
HOP_TIME = 700  # milliseconds for a picture to cross one hop


class Scene(NamedTuple):
    """The network, and the coding vector of each relay. The source sends the two pictures as they are."""

    network: Network
    A: Ints
    is_chosen: bool  # until it is, b and the destinations show a question mark

    def F(self, t: str) -> Ints:
        return self.network.G(2)[self.network.rows[t]]

    def H(self, t: str) -> Ints:
        return arithmetic(4).matmul(self.F(t), self.A)

    def det(self, t: str) -> int:
        return int(invert(arithmetic(4), self.H(t)[None])[1][0])

    def lost(self) -> list[str]:
        """The destinations that cannot get both pictures back."""
        return [t for t in self.network.destinations if self.det(t) == 0]


def named(row: Ints) -> str:
    """A coding vector in words.

    >>> named(np.array([1, 2])), named(np.array([0, 0]))
    ('heart + 2·house', 'nothing')
    """
    return terms(row, NAMES, times="·") if row.any() else "nothing"


def pixels(row: Ints) -> Ints:
    """The picture on a port that has this coding vector."""
    symbols = arithmetic(4).matmul(row[None], PIXELS[:, ::2] + 2 * PIXELS[:, 1::2])[0]
    return np.stack([symbols % 2, symbols // 2], axis=1).reshape(SIDE, SIDE)


def _image(c: Canvas, x: float, y: float, row: Ints | None, size: float, **motion: str) -> None:
    """A picture with its middle at (x, y), or a question mark for None. `motion` can animate it."""
    left, top, step = x - size / 2, y - size / 2, size / (SIDE + 2)
    edge = f"M{left:.1f} {top:.1f}{square(size)}"
    c.add("path", d=edge, fill=PAPER, stroke=INK, stroke_width=0.7, **motion)
    if row is None:
        c.text(x, y, "?", size=size * 0.6, anchor="middle", bold=True)
        return
    c.add("path", d=stamped(square(step), np.pad(pixels(row), 1), left, top, step, step), fill=INK, **motion)


def _replay_key(scene: Scene) -> str:
    """An element with a new key is put in afresh by the browser, and so plays its animation again."""
    return "".join(map(str, [*scene.network.G(2).flat, *scene.A.flat]))


def _cross(c: Canvas, diagram: Diagram, scene: Scene) -> None:
    """A copy of each port's picture slides along each of its wires, one hop after the other."""
    net = scene.network
    for i, sent in enumerate((identity(2), scene.A), 1):
        for wire in diagram.wires(i):
            x1, y1, x2, y2 = wire.line
            row = sent[net.ports(i, "tx").index(wire.sender)]
            style = f"--x:{x2 - x1:.0f}px;--y:{y2 - y1:.0f}px;animation-delay:{(i - 1) * HOP_TIME}ms"
            if row.any():
                _image(c, x1, y1, row, 24, **{"class": "crossing"}, style=style, data_key=_replay_key(scene))


def _network(c: Canvas, scene: Scene, before: Network, cut: Act | None, numbered: bool) -> None:
    """Each node holds what it sends, or a destination what it hears. A wire that has gone is dotted."""
    net = scene.network
    area = Area(x=0, y=0, width=HALF - 10, height=TOP - 4)
    diagram = Diagram(c, net, area)
    diagram.numbered = numbered
    present = diagram.wires(2)
    gone = [wire.line for wire in Diagram(c, before, area).wires(2) if wire not in present]
    c.lines(gone, colour=BAD, weight=2, dash="2 5")
    diagram.draw(Overlay(port=None if scene.is_chosen else Port("b", 0)))
    held = [("tx", "s", identity(2)), *(("tx", name, scene.A[[n]]) for n, name in enumerate("abc"))]
    for side, name, rows in [*held, *(("rx", t, scene.H(t)) for t in net.destinations)]:
        box = diagram.boxes[name]
        for n, row in enumerate(rows):
            hears_b = side == "rx" and scene.F(name)[n, 1]
            is_open = not scene.is_chosen and (name == "b" or hears_b)
            _, y = diagram.at(side, Port(name, n))
            with c.unspoken():
                _image(c, box.x + box.width / 2, y, None if is_open else row, 30)
    if cut:
        x1, y1, x2, y2 = *diagram.at("tx", Port("a", 0)), *diagram.at("rx", Port("t2", 1))
        place = Area(x1 + 0.3 * (x2 - x1) - 19, y1 + 0.3 * (y2 - y1) - 13, 38, 26)
        with c.live_only():
            c.box(*place, style=Style(PAPER, tint=1))  # the wire must not show through the button
        c.button(place, "Cut", cut)
    if scene.is_chosen:
        with c.live_only():
            _cross(c, diagram, scene)


def _listener(c: Canvas, area: Area, scene: Scene, t: str) -> None:
    """What a destination hears on its two ports, and the best that it can make of that."""
    H, is_whole = scene.H(t), t not in scene.lost()
    colour = colour_of(scene.network.destinations, t)
    decoded = arithmetic(4).matmul(left_inverse(arithmetic(4), H), H)
    x, y = area.x, area.y + 58
    c.title(x + 106, area.y + 14, f"{t} hears", colour=colour)
    c.arrow((x + 222, y, x + 256, y))
    arriving = {"class": "arriving", "data_key": _replay_key(scene)} if scene.is_chosen else {}
    for n in range(2):
        is_known = scene.is_chosen or not scene.F(t)[n, 1]
        with c.unspoken():
            _image(c, x + 56 + 100 * n, y, H[n] if is_known else None, 60, **arriving)
            _image(c, x + 306 + 72 * n, y, decoded[n] if scene.is_chosen else None, 60, **arriving)
        words = named(H[n]) if is_known else ""
        c.text(x + 56 + 100 * n, y + 41, words, size=min(14, 190 / max(1, len(words))), anchor="middle")
    c.title(x + 342, area.y + 14, "and works out", colour=colour)
    if scene.is_chosen:
        c.verdict(x + 284, y + 41, is_whole, "both pictures" if is_whole else "message lost")


def _matrix(c: Canvas, scene: Scene) -> None:
    net = scene.network
    labels = Labels(net.ports(3, "rx"), net.ports(2, "tx"), by="port", destinations=net.destinations)
    c.title(22, TOP + 86, "G2")
    grid(c, 76, TOP + 24, net.G(2), cell=30, name="G2", act=("entry", 2), labels=labels)


def _product(c: Canvas, area: Area, scene: Scene, t: str) -> None:
    """F × A = H. A column of F is a relay, and a column of A or H is one of the two pictures."""
    det, colour = scene.det(t), colour_of(scene.network.destinations, t)
    inside = products.card(c, area, colour, f"What {t} hears", det != 0, products.verdict_on(det))
    top, cell = inside.y + 43, 23
    for letter, matrix, x in (("F", scene.F(t), 30), ("A", scene.A, 152), ("H", scene.H(t), 236)):
        left = inside.x + x
        grid(c, left, top, matrix, cell=cell, name=letter)
        with c.unspoken():
            c.title(left + cell * matrix.shape[1] / 2, inside.y + 11, letter, size=14)
            for n in range(matrix.shape[1]):
                if letter == "F":
                    c.text(left + (n + 0.5) * cell, top - 10, "abc"[n], size=13, anchor="middle")
                else:
                    _image(c, left + (n + 0.5) * cell, top - 11, identity(2)[n], 18)
    with c.unspoken():
        for n, relay in enumerate("abc"):
            c.text(inside.x + 143, top + (n + 0.5) * cell, relay, size=13, anchor="middle")
        for sign, x in (("×", 117), ("=", 217)):
            c.text(inside.x + x, top + cell, sign, size=16, anchor="middle")


def puzzle(
    scene: Scene, before: Network, caption: str, *, cut: Act | None, matrix: bool, cards: bool
) -> Picture:
    """The network and the listeners. The rest is optional: a button to `cut` a wire, G2, and each F·A = H."""
    c = Canvas()
    destinations = scene.network.destinations
    with c.part(Area(0, 0, HALF, TOP)):
        _network(c, scene, before, cut, numbered=matrix)
    with c.part(Area(HALF, 0, HALF, TOP)):
        for n, t in enumerate(destinations):
            _listener(c, Area(HALF, n * TOP / 2, HALF, TOP / 2), scene, t)
    if matrix:
        with c.part(Area(0, TOP, 200, BOTTOM)):
            _matrix(c, scene)
    for n, t in enumerate(destinations if cards else ()):
        with c.part(Area(200 + 330 * n, TOP, 330, BOTTOM)) as area:
            _product(c, area, scene, t)
    return c.picture(TOP + BOTTOM if matrix else TOP, caption)
