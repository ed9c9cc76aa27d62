"""Lesson 01: the model."""

from __future__ import annotations

from typing import Self

import numpy as np

from ....algebra.field import Ints
from ....network.layers import Network, Node, port_names
from ....support.dice import Dice
from ....views.kit.words import listed
from ..reply import Reply
from .formulas import equal, matrix, row, side_by_side, sums_heard, table
from .kind import Kind, Parts
from .networks import drawn_network, hop_tables

# The tables of GF(4).
PLUS = [[0, 1, 2, 3], [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]]
TIMES = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


def _times_x_plus(slope: int, constant: int, x: object = "x") -> str:
    product = [rf"{slope} \cdot {x}" if slope > 1 else str(x)] if slope else []
    return " + ".join([*product, *([str(constant)] if constant else [])]) or "0"


class Equation(Kind):
    """a·(x + e) + b = c·x + d in GF(4). A term that is 0 is left out of the question."""

    a: int
    e: int
    b: int
    c: int
    d: int

    title = "An equation in GF(4)"
    label = "x"
    hint = (
        "Subtracting is the same as adding. Gather the terms with $x$ on one side, and the rest on the other."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        return cls(dice.pick([2, 3]), dice.pick([0, 0, 1, 2, 3]), *dice.several(range(4), 3))

    def _gathered(self) -> tuple[int, int]:
        """The slope and the constant, once the equation reads slope·x = constant."""
        return PLUS[self.a][self.c], PLUS[self.d][PLUS[TIMES[self.a][self.e]][self.b]]

    def is_instructive(self) -> bool:
        """It ends in a real division, its bracket is not 0, and arithmetic modulo 4 gets it wrong."""
        slope, constant = self._gathered()
        if slope < 2 or constant in (0, slope) or self.b == self.d or not (self.b or self.e):
            return False
        x = self.answer()
        return x != self.e and (self.a * (x + self.e) + self.b - self.c * x - self.d) % 4 != 0

    def answer(self) -> int:
        slope, constant = self._gathered()
        return TIMES[slope].index(constant)

    def _sides(self, x: object = "x") -> tuple[str, str]:
        inner = f"({x} + {self.e})" if self.e else x
        return _times_x_plus(self.a, self.b, inner), _times_x_plus(self.c, self.d, x)

    def _values(self, x: int) -> tuple[int, int, int]:
        """At this x: the product on the left, the whole left side, and the right side."""
        product = TIMES[self.a][PLUS[x][self.e]]
        return product, PLUS[product][self.b], PLUS[TIMES[self.c][x]][self.d]

    def question(self) -> Parts:
        return [
            f"Solve ${' = '.join(self._sides())}$ in GF(4). Here are the field's tables.",
            side_by_side(table("+", range(4), range(4), PLUS), table(r"\cdot", range(4), range(4), TIMES)),
        ]

    def working(self) -> Parts:
        a, e, b, c, d = self.a, self.e, self.b, self.c, self.d
        (slope, constant), x = self._gathered(), self.answer()
        left = PLUS[TIMES[a][e]][b]  # the constant on the left, once the bracket is gone
        steps: Parts = []
        if e:
            opened = equal(_times_x_plus(a, TIMES[a][e]) + (f" + {b}" if b else ""), _times_x_plus(a, left))
            steps.append(
                rf"Multiply out the bracket. As ${a} \cdot {e} = {TIMES[a][e]}$, the left side is ${opened}$."
            )
        moves = []
        if c:
            moves.append(f"Add ${_times_x_plus(c, 0)}$ to both sides, and use ${a} + {c} = {slope}$.")
        if left:
            moves.append(f"Add {left} to both sides, and use ${d} + {left} = {constant}$.")
        start = (
            ["In GF(4), anything added to itself is 0, so we take a term away by adding it."] if moves else []
        )
        steps.append(" ".join([*start, *moves, rf"That leaves ${slope} \cdot x = {constant}$."]))
        left_side, right_side = (equal(side, self._values(x)[1]) for side in self._sides(x))
        return [
            *steps,
            f"In row {slope} of the multiplication table, the {constant} stands in column {x}. So $x = {x}$.",
            f"To check it, put {x} back in. The left side is ${left_side}$, and the right side is "
            f"${right_side}$.",
        ]

    def judge(self, reply: Reply) -> None:
        x = int(reply.element(4))
        product, left, right = self._values(x)
        inner = f"(x + {self.e})" if self.e else "x"
        added = f", and adding {self.b} gives {left}" if self.b else ""
        wanted = f". But the right side is {right}" if self.c else f", not {right}"
        reply.require(
            left == right, f"With x = {x}, the tables give {self.a}·{inner} = {product}{added}{wanted}."
        )


class CodingVectors(Kind):
    """What the third layer of a network over GF(2) hears, when the second forwards."""

    network: Network

    title = "Follow the coding vectors"
    label = "Y"
    hint = (
        "The rows of $G_1$ are the vectors that the relays hear, and so send. Each row of $G_2$ says which "
        "add up."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        symbols, hearers = dice.pick([(3, (2, 2)), (3, (2, 1)), (3, (1, 2)), (2, (2, 2))])
        senders = dice.pick([(2, 2), (2, 2), (2, 1), (1, 2)])
        layers = [
            [Node("s", 0, symbols)],
            [Node(name, ports, ports) for name, ports in zip("ab", senders, strict=True)],
            [Node(name, ports) for name, ports in zip("cd", hearers, strict=True)],
        ]
        return cls(drawn_network(dice, layers, 2))

    def _plain_sums(self) -> Ints:
        return self.network.G(2) @ self.network.G(1)

    def is_instructive(self) -> bool:
        """At least two ports hear a sum, and the ports hear at least three different things."""
        different = {tuple(heard) for heard in self.answer()}
        return int((self.network.G(2).sum(axis=1) > 1).sum()) >= 2 and len(different) >= 3

    def answer(self) -> list[list[int]]:
        return list((self._plain_sums() % 2).tolist())

    def slips(self) -> dict[str, object]:
        return {"Those are sums of plain integers. In GF(2), 1 + 1 = 0.": self._plain_sums().tolist()}

    def question(self) -> Parts:
        net = self.network
        message = ", ".join(f"w_{n}" for n in range(net.nodes["s"].tx))
        hearers = listed(f"`{name}`" for name in port_names(net, 3, "rx"))
        return [
            f"This network is over GF(2). The source sends ${message}$, one symbol from each port in order. "
            "The relays `a` and `b` forward: each copies a receive port to the transmit port with the same "
            "number.",
            net,
            hop_tables(net),
            f"Find the coding vectors that {hearers} hear. Give them in that order, as the rows of a matrix.",
        ]

    def working(self) -> Parts:
        net, senders = self.network, port_names(self.network, 2, "tx")
        sent = listed(
            f"`{name}` sends ${row(vector)}$" for name, vector in zip(senders, net.G(1), strict=True)
        )
        return [
            f"The relays hear the rows of $G_1$, and forward them. So {sent}.",
            "A receive port hears the sum of the transmit ports that have a 1 in its row of $G_2$. We add "
            "entry by entry, with $1 + 1 = 0$.",
            *sums_heard(port_names(net, 3, "rx"), senders, net.G(2), net.G(1)),
            f"$$Y = {matrix(self.answer())}$$",
        ]

    def judge(self, reply: Reply) -> None:
        net = self.network
        reply.spot(reply.value, self.slips())
        got = reply.matrix(2, (len(net.G(2)), net.nodes["s"].tx), "Y").tolist()
        for port, given, right, wires in zip(net.ports(3, "rx"), got, self.answer(), net.G(2), strict=True):
            senders = [net.ports(2, "tx")[n] for n in np.flatnonzero(wires)]
            heard = f"the sum of {listed(senders)}, modulo 2" if senders[1:] else f"{senders[0]} alone"
            reply.require(given == right, f"The row for {port} is not {given}. That port hears {heard}.")
