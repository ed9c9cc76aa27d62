"""Lesson 03: flows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, combinations, product
from typing import NamedTuple, Self

import numpy as np

from ....algebra.field import Ints, arithmetic
from ....flow.tableau import exchanged
from ....flow.theorem import Flow
from ....network.layers import Network, Node, port_names
from ....support.dice import Dice
from ....support.errors import short_repr
from ....views.kit.words import listed, terms
from ..reply import Reply
from ..typed import Form
from .formulas import det, dividing, equal, named, side_by_side, table
from .kind import Kind, Matrix, Parts
from .networks import dependent_rows, drawn_network, flow_through, hop_tables

Share = dict[str, int]  # how many symbols each node carries

# The rate, the field, and each layer of relays.
_SHAPES = [
    (3, 2, [[Node("a", 2, 2), Node("b", 2, 2)]]),
    (3, 2, [[Node("a", 2, 2), Node("b", 1, 2), Node("c", 2, 1)]]),
    (2, 3, [[Node("a", 2, 1), Node("b", 1, 2), Node("c", 2, 2)]]),
    (2, 3, [[Node("a", 2, 2), Node("b", 1, 1)], [Node("c", 1, 1), Node("d", 2, 2)]]),
]


class Square(NamedTuple):
    """One way to choose ports at both ends of a hop, and the matrix between them."""

    rows: list[str]
    columns: list[str]
    matrix: Ints
    det: int


def _ports_in(squares: Iterable[Square]) -> set[str]:
    return {name for square in squares for name in square.rows + square.columns}


class FindFlow(Kind):
    """A flow that uses every port of the source, and of a destination in the last layer."""

    network: Network
    destination: str

    title = "Find a flow"
    label = "ports"
    hint = (
        "First decide how many symbols each relay carries. Then take one hop at a time, and look for ports "
        "with those counts whose matrix is nonsingular."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        rate, p, relays = dice.pick(_SHAPES)
        return cls(drawn_network(dice, [[Node("s", 0, rate)], *relays, [Node("t", rate)]], p), "t")

    @property
    def _rate(self) -> int:
        return self.network.nodes["s"].tx

    def _shares(self) -> Iterator[Share]:
        """Each way to share the symbols among the relays, so that every layer carries them all."""
        net = self.network
        relays = list(chain(*net.layers[1:-1]))
        for counts in product(*(range(min(relay.rx, relay.tx), -1, -1) for relay in relays)):
            share = {relay.name: count for relay, count in zip(relays, counts, strict=True) if count}
            share |= {"s": self._rate, self.destination: self._rate}
            if all(sum(share.get(node.name, 0) for node in layer) == self._rate for layer in net.layers):
                yield share

    def _squares(self, share: Share, i: int) -> Iterator[Square]:
        """Each choice of ports in hop i that has these counts."""
        net = self.network

        def choices(layer: int, side: str) -> Iterator[list[int]]:
            ports = net.ports(layer, side)
            for places in combinations(range(len(ports)), self._rate):
                nodes = [ports[n].node for n in places]
                if all(nodes.count(node) == share.get(node) for node in nodes):
                    yield list(places)

        hearers, senders = port_names(net, i + 1, "rx"), port_names(net, i, "tx")
        for rows, columns in product(choices(i + 1, "rx"), choices(i, "tx")):
            G = net.G(i)[np.ix_(rows, columns)]
            yield Square([hearers[n] for n in rows], [senders[n] for n in columns], G, det(G, net.order))

    @cached_property
    def _attempts(self) -> list[tuple[Share, list[list[Square]]]]:
        """Each share, with its choices in every hop."""
        hops = range(1, len(self.network.layers))
        return [(share, [list(self._squares(share, i)) for i in hops]) for share in self._shares()]

    def _flows(self) -> Iterator[tuple[Share, tuple[Square, ...]]]:
        for share, hops in self._attempts:
            for squares in product(*([each for each in hop if each.det] for hop in hops)):
                yield share, squares

    def _dead_ends(self) -> Iterator[tuple[Share, int, list[Square]]]:
        """Each share that no flow has, with the first hop in which every choice of ports is singular."""
        for share, hops in self._attempts:
            for i, squares in enumerate(hops, 1):
                if not any(square.det for square in squares):
                    yield share, i, squares
                    break

    def is_instructive(self) -> bool:
        """Some share is a dead end, a guess with the right counts mostly fails, and the flows are few."""
        guesses = sum(len(list(product(*hops))) for _, hops in self._attempts)
        return 0 < len(list(self._flows())) <= min(guesses / 4, 6) and any(self._dead_ends())

    def _relay_ports(self) -> list[str]:
        layers = range(2, len(self.network.layers))
        return [name for i in layers for side in ("rx", "tx") for name in port_names(self.network, i, side)]

    def answer(self) -> Flow:
        _, squares = next(self._flows())
        return flow_through(self.network, self.destination, _ports_in(squares))

    def question(self) -> Parts:
        return [
            f"This network is over GF({self.network.order}). Find a flow of rate {self._rate} to "
            f"`{self.destination}`. It uses every port of `s` and of `{self.destination}`, so say which "
            "receive ports (rx) and which transmit ports (tx) of the relays it uses.",
            self.network,
            hop_tables(self.network),
        ]

    def working(self) -> Parts:
        def carrying(share: Share) -> str:
            relays = [name for name in share if name not in ("s", self.destination)]
            return listed(f"`{name}` carries {share[name]}" for name in relays)

        def ports_of(squares: tuple[Square, ...]) -> str:
            used = _ports_in(squares)
            return listed((f"`{name}`" for name in self._relay_ports() if name in used), most=len(used))

        def shown(square: Square) -> str:
            return table("", named(square.rows), named(square.columns), square.matrix)

        (dead_share, i, singular), *other_dead_ends = self._dead_ends()
        steps: Parts = [
            "A relay uses as many receive ports as transmit ports, so we first decide how many of the "
            f"{self._rate} symbols each relay carries. There are only {len(self._attempts)} ways to do "
            "that, so we can try them all. Each hop then needs a nonsingular matrix between the ports in "
            "use.",
            f"Suppose that {carrying(dead_share)}. In hop {i}, every choice of ports with those counts is "
            "singular, because one of its rows depends on the others.",
        ]
        for square in singular:
            reason = next(dependent_rows(square.matrix, square.rows, self.network.order))
            steps.append(side_by_side(shown(square), reason))
        for dead_share, i, _ in other_dead_ends:
            steps.append(f"If {carrying(dead_share)}, hop {i} fails in the same way.")
        (share, squares), *other_flows = self._flows()
        steps.append(f"But if {carrying(share)}, every hop has a nonsingular choice.")
        for i, square in enumerate(squares, 1):
            steps.append(side_by_side(rf"\text{{Hop {i}:}}", shown(square), rf"\det = {square.det}"))
        if not other_flows:
            return [*steps, f"So the flow uses {ports_of(squares)}. It is the only one."]
        steps.append(f"So one flow uses {ports_of(squares)}. Any of these others will do as well.")
        return [*steps, *(f"{ports_of(squares)}." for _, squares in other_flows)]

    def _read(self, reply: Reply) -> Flow:
        """The answer may be a Flow, or the names of ports, in a list or in one text."""
        choices = self._relay_ports()
        what = f'a lab.Flow, or the names of the relays\' ports that it uses, such as "{choices[0]} a.tx0"'
        reply.present(what, Form(choices=tuple(choices)))
        value = reply.instance(Flow | str | list | tuple | set, what)
        if isinstance(value, Flow):
            return value
        text = value if isinstance(value, str) else " ".join(map(str, value))
        names = [
            word.strip(".") for word in re.findall(r"[^\s,;'\"“”‘’`()\[\]{}]+", text.lower()) if word != "and"
        ]
        # The source and the destination use all their ports, whether or not those are named.
        ends = [f"{end}{n}" for end in ("s.tx", f"{self.destination}.rx") for n in range(self._rate)]
        for name in names:
            reply.require(
                name in choices + ends,
                f"There is no port {short_repr(name)} to choose. The relays' ports are {', '.join(choices)}.",
            )
        return flow_through(self.network, self.destination, names + ends)

    def judge(self, reply: Reply) -> None:
        flow = self._read(reply)
        reply.require(
            (flow.network, flow.destination) == (self.network, self.destination),
            f"The flow should go to {self.destination}, in the network that the question is about.",
        )
        for number, reason in flow.violations():
            reply.fail(f"Property {number} fails: {reason}.")
        reply.require(
            flow.rate == self._rate, f"That is a flow, but its rate is {flow.rate}, not {self._rate}."
        )


class Pivot(Kind):
    """In y = G·x, with two of each, trade x_c with y_r."""

    p: int
    G: Matrix
    r: int
    c: int

    title = "A pivot"
    label = "tableau"
    hint = "To divide by a number, multiply by its inverse. A term changes its sign when it changes sides."

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        p = dice.pick([5, 7])
        return cls(p, dice.matrix(range(1, p), 2, 2), *dice.several([0, 1], 2))

    def is_instructive(self) -> bool:
        return self.G[self.r][self.c] != 1 and bool(np.all(self.answer()))

    def _labels(self, joint: str = "") -> tuple[list[str], list[str]]:
        """Those of the new tableau's rows and columns. The two that trade take each other's places."""
        rows, columns = [f"y{joint}0", f"y{joint}1"], [f"x{joint}0", f"x{joint}1"]
        rows[self.r], columns[self.c] = columns[self.c], rows[self.r]
        return rows, columns

    def _tableau(self, sign: int = 1) -> list[list[int]]:
        """The other x changes sign when it crosses. With `sign` −1, it ends up as it was."""
        G = np.array(self.G)
        G[self.r, 1 - self.c] *= sign
        return list(exchanged(arithmetic(self.p), G % self.p, self.r, self.c).tolist())

    def answer(self) -> list[list[int]]:
        return self._tableau()

    def slips(self) -> dict[str, object]:
        r, c, right = self.r, self.c, self.answer()
        rows, columns = self._labels()
        equation = f"y{r} = " + " + ".join(f"{g}·x{n}" if g > 1 else f"x{n}" for n, g in enumerate(self.G[r]))
        half_done = f"The row for x{c} is right, but the row for y{1 - r} is still the old one."
        return {
            f"That is the transpose. The rows are {listed(rows)}, and the columns {listed(columns)}.": (
                np.transpose(right).tolist()
            ),
            f"x{1 - c} changes sign when it crosses to the other side of {equation}.": self._tableau(-1),
            f"{half_done} Put your x{c} into it.": [right[n] if n == r else list(self.G[n]) for n in (0, 1)],
        }

    def question(self) -> Parts:
        r, c = self.r, self.c
        rows, columns = ([f"${name}$" for name in names] for names in self._labels("_"))
        equations = listed(f"$y_{n} = {terms(line, ['x_0', 'x_1'])}$" for n, line in enumerate(self.G))
        return [
            f"Over GF({self.p}), a hop has the equations {equations}. Trade $x_{c}$ with $y_{r}$: solve the "
            f"equation of $y_{r}$ for $x_{c}$, and substitute that in the other one. Give the new "
            rf"$2 \times 2$ tableau. Its rows are {listed(rows)}, and its columns are {listed(columns)}."
        ]

    def working(self) -> Parts:
        G, r, c, p, T = self.G, self.r, self.c, self.p, np.array(self.answer())
        rows, columns = self._labels("_")

        def line(at_y: int, at_x: int) -> str:
            """An expression in the new columns, y_r and the x that stays."""
            return terms([at_y, at_x] if c == 0 else [at_x, at_y], columns)

        pivot, beside, below, opposite = G[r][c], G[r][1 - c], G[1 - r][c], G[1 - r][1 - c]
        staying, inverse = f"x_{1 - c}", T[r, c]
        moved = equal(
            terms([pivot], [f"x_{c}"]), f"y_{r} - {terms([beside], [staying])}", line(1, p - beside)
        )
        solved = terms(T[r], columns)
        put_in = terms(G[1 - r], [f"({solved})" if n == c else staying for n in (0, 1)])
        multiplied_out = line(below * inverse, below * T[r, 1 - c] + opposite)
        return [
            f"In the equation of $y_{r}$, move ${staying}$ across. It changes sign, and "
            f"$-{beside} = {p - beside}$ in GF({p}).",
            f"$${moved}$$",
            f"{dividing(pivot, p)}We take each result modulo {p}.",
            f"$${equal(f'x_{c}', line(inverse, inverse * (p - beside)), solved)}$$",
            f"Now put that into the equation of $y_{1 - r}$, and gather the terms.",
            f"$${equal(f'y_{1 - r}', put_in, multiplied_out, terms(T[1 - r], columns))}$$",
            "The two new equations are the rows of the tableau.",
            f"$${table('', rows, columns, T)}$$",
        ]

    def judge(self, reply: Reply) -> None:
        got = reply.matrix(self.p, (2, 2), "The tableau").tolist()
        reply.spot(got, self.slips())
        rows, columns = self._labels()
        for name, weights in zip(rows, got, strict=True):
            for x in ((0, 1), (1, 0)):
                y = (np.dot(self.G, x) % self.p).tolist()
                values = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
                known = [values[column] for column in columns]
                said = int(np.dot(weights, known)) % self.p
                reply.require(
                    said == values[name],
                    f"Try x0 = {x[0]} and x1 = {x[1]}, so that y0 = {y[0]} and y1 = {y[1]}. Your tableau "
                    f"then says that {name} = {weights[0]}·{known[0]} + {weights[1]}·{known[1]} = {said}.",
                )
