"""Lesson 04: the two updates of F·A."""

from __future__ import annotations

from typing import Self

import numpy as np

from ....algebra.field import Ints, arithmetic
from ....algebra.linalg import rank
from ....support.dice import Dice
from ....views.kit.words import listed, terms
from ..reply import Reply
from .formulas import (
    det,
    determinant,
    dividing,
    equal,
    matrix,
    named,
    root,
    row,
    side_by_side,
    solving,
    sums_heard,
    table,
)
from .kind import Kind, Matrix, Parts, Vector

PORTS = ("a.0", "b.0", "c.0", "d.0")
HEARERS = ("t.0", "t.1", "t.2")


class Product(Kind):
    """One destination's update over GF(2), when the transmit port at `place` decides what to send."""

    F: Matrix  # after the update
    A: Matrix
    place: int
    assumed: Vector | None  # the row that leaves A in Case 1. In Case 2 there is none.

    title = "Update F and A"
    label = "H"
    hint = (
        "In Case 1, one row of $A$ is replaced. In Case 2, $A$ gains a row, and $F$ gains that port's column "
        "of $G$. Each row of $F$ says which rows of $A$ to add up."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        rate = dice.pick([2, 2, 3])
        F, A = dice.matrix([0, 1], rate, rate + 1), dice.matrix([0, 1], rate + 1, rate)
        return cls(F, A, dice.pick(range(1, rate + 1)), dice.pick([None, dice.several([0, 1], rate)]))

    def _before(self) -> tuple[list[str], Ints, Ints]:
        """The ports that F has columns for, F and A, before the update."""
        ports, F, A = list(PORTS[: len(self.A)]), np.array(self.F), np.array(self.A)
        if self.assumed is None:
            del ports[self.place]
            return ports, np.delete(F, self.place, axis=1), np.delete(A, self.place, axis=0)
        A[self.place] = self.assumed
        return ports, F, A

    def is_instructive(self) -> bool:
        """Every port is heard and sends something, and the update changes an H that a flow could give."""
        _, F, A = self._before()
        is_busy = np.any(self.F, axis=0).all() and np.any(self.A, axis=1).all() and A.any(axis=1).all()
        H = F @ A % 2
        # The ports that are still to decide are in the flow, so their rows and columns are independent.
        independent = (H, A[self.place :], F.T[self.place :])
        is_real = all(rank(arithmetic(2), rows) == len(rows) for rows in independent if len(rows))
        return bool(is_busy) and is_real and H.tolist() != self.answer()

    def answer(self) -> list[list[int]]:
        return list((np.dot(self.F, self.A) % 2).tolist())

    def slips(self) -> dict[str, object]:
        F, A = np.array(self.F), np.array(self.A)
        return {
            "Those are sums of plain integers. In GF(2), 1 + 1 = 0.": (F @ A).tolist(),
            "Two equal rows cancel in GF(2): 1 + 1 is 0, not 1.": np.minimum(F @ A, 1).tolist(),
            "That is A·F. Each row of F·A is a row of F times A.": (A @ F % 2).tolist(),
            "That is the transpose. Each row of F·A is a row of F times A.": (F @ A % 2).T.tolist(),
        }

    def _message(self) -> list[str]:
        return [f"w_{n}" for n in range(len(self.F))]

    def _tables(self, ports: list[str], F: Ints | Matrix, A: Ints | Matrix) -> str:
        hearers, senders = named(HEARERS[: len(F)]), named(ports)
        return side_by_side(table("F", hearers, senders, F), table("A", senders, self._message(), A))

    def question(self) -> Parts:
        port, hearers = PORTS[self.place], named(HEARERS[: len(self.F)])
        return [
            "Over GF(2), a destination `t` hears the layer before it through this matrix.",
            f"$${table('G', hearers, named(PORTS[: len(self.A)]), self.F)}$$",
            f"Port `{port}` is about to decide what it sends. It is "
            f"{'not ' if self.assumed is None else ''}in the flow of `t`, which has these matrices so far.",
            self._tables(*self._before()),
            f"Now `{port}` sends ${terms(self.A[self.place], self._message())}$. Update $F$ and $A$, and "
            "give the new $H = FA$.",
        ]

    def working(self) -> Parts:
        port, sent, H = PORTS[self.place], row(self.A[self.place]), self.answer()
        if self.assumed is None:
            change = (
                f"The port is not in the flow, so this is Case 2. $A$ gains the row ${sent}$, which is the "
                f"coding vector that `{port}` sends. In the same position, $F$ gains the port's column of "
                "$G$."
            )
        else:
            change = (
                f"The port is in the flow, so this is Case 1. In $A$, the row ${row(self.assumed)}$ that was "
                f"assumed for `{port}` gives way to ${sent}$, the coding vector that it sends. $F$ does not "
                "change."
            )
        fate = "nonsingular, so `t` can still decode" if det(H, 2) else "singular, so `t` forbids this choice"
        return [
            change,
            self._tables(list(PORTS[: len(self.A)]), self.F, self.A),
            "Each row of $H$ is the sum of the rows of $A$ that a row of $F$ picks out, with $1 + 1 = 0$.",
            *sums_heard(HEARERS[: len(H)], PORTS, self.F, self.A),
            f"$$H = {matrix(H)}$$",
            f"This $H$ is {fate}.",
        ]

    def judge(self, reply: Reply) -> None:
        reply.spot(reply.value, self.slips())
        got = reply.matrix(2, (len(self.F), len(self.F)), "F·A").tolist()
        _, F, A = self._before()
        reply.require(got != (F @ A % 2).tolist(), "That is H as it was before. Update F and A first.")
        for n, right in enumerate(self.answer()):
            reply.require(
                got[n] == right,
                f"Row {n} is not {got[n]}. It is the sum of the rows of A that {list(self.F[n])} picks out.",
            )


class Singular(Kind):
    """A row v that makes the 2 × 2 matrix H + αv singular."""

    p: int
    H: Matrix
    alpha: Vector

    title = "Make H singular"
    label = "v"
    hint = r"Solve $H\gamma = \alpha$ first. Then you need $v\gamma = -1$."

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        p = dice.pick([5, 7])
        return cls(p, dice.matrix(range(p), 2, 2), dice.several(range(1, p), 2))

    def _adjugate(self) -> Ints:
        (a, b), (c, d) = self.H
        return np.array([[d, -b], [-c, a]])

    def _gamma(self) -> list[int]:
        return list((pow(det(self.H, self.p), -1, self.p) * self._adjugate() @ self.alpha % self.p).tolist())

    def _after(self, v: list[int]) -> Ints:
        return np.array((np.outer(self.alpha, v) + self.H) % self.p)

    def is_instructive(self) -> bool:
        """Both entries of v count, and α will not do in place of γ."""
        if np.count_nonzero(self.H) < 3 or det(self.H, self.p) == 0:
            return False
        return all(entry not in (0, own) for entry, own in zip(self._gamma(), self.alpha, strict=True))

    def answer(self) -> list[int]:
        return [root(1, self._gamma()[0], self.p), 0]

    def question(self) -> Parts:
        return [
            rf"Over GF({self.p}), let $H = {matrix(self.H)}$ and $\alpha = {matrix(self.alpha)}$. Find a "
            r"surprise $v$, which is a row of two numbers, that makes $H + \alpha v$ singular."
        ]

    def working(self) -> Parts:
        p, gamma, v, old = self.p, self._gamma(), self.answer(), det(self.H, self.p)
        scale, adjugate = str(pow(old, -1, p)) if old > 1 else "", self._adjugate()
        scaled = [scale + matrix(column) for column in (adjugate @ self.alpha, adjugate @ self.alpha % p)]
        every = listed((f"${row([root(1 + gamma[1] * n, gamma[0], p), n])}$" for n in range(p)), most=p)
        return [
            r"The determinant is multiplied by the factor $1 + v\gamma$, where $\gamma = H^{-1}\alpha$. So "
            rf"we find $\gamma$ first. Here $\det H = {determinant(self.H, p)}$. {dividing(old, p)}To "
            r"invert a $2 \times 2$ matrix, swap its diagonal entries, change the signs of the other two, "
            "and divide by its determinant.",
            rf"$$\gamma = {scale}{matrix(adjugate)}{matrix(self.alpha)} = {equal(*scaled, matrix(gamma))}$$",
            f"So the factor is ${terms([1, *gamma], ['', 'v_0', 'v_1'])}$. We may choose $v_1$ freely, so "
            f"take $v_1 = 0$. The factor is then 0 when {solving(1, gamma[0], 'v_0', p)}.",
            rf"So $v = {row(v)}$. To check it, $H + \alpha v = {matrix(self._after(v))}$, whose determinant "
            f"is ${determinant(self._after(v), p)}$.",
            f"Each $v_1$ has its own $v_0$, so the right answers are {every}.",
        ]

    def judge(self, reply: Reply) -> None:
        p, old = self.p, det(self.H, self.p)
        new = self._after(reply.vector(p, 2, "v").tolist())
        factor = det(new, p) * pow(old, -1, p) % p
        link = (
            "As det H = 1, that is" if old == 1 else f"Dividing it by det H = {old} gives {factor}, which is"
        )
        reply.require(
            factor == 0,
            f"Then H + αv = {new.tolist()}, whose determinant is {det(new, p)}. {link} your factor 1 + vγ. "
            f"So your v gives vγ = {(factor - 1) % p}, where −1 is needed. Here γ solves Hγ = α.",
        )
