"""Lesson 07: the D-transform. A polynomial is the tuple of its coefficients, from that of D⁰ upwards."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple, Self

import numpy as np

from ....algebra.field import Ints, arithmetic
from ....multicast.rounds import by_port, over_rounds
from ....support.dice import Dice
from ....views.kit.words import listed, polynomial, terms
from ..reply import Reply
from .formulas import equal, matrix, row
from .kind import Kind, Matrix, Parts, Vector

POWERS = ["", "D", "D^2", "D^3", "D^4"]


def _written(coefficients: Sequence[int] | Ints) -> str:
    return terms(coefficients, POWERS[: len(coefficients)])


def _has_several_terms(coefficients: Sequence[int]) -> bool:
    return sum(map(bool, coefficients)) > 1


def _as_factor(coefficients: Sequence[int]) -> str:
    return f"({_written(coefficients)})" if _has_several_terms(coefficients) else _written(coefficients)


def _plain_power(n: int) -> str:
    """For a verdict, which is not typeset."""
    return polynomial([0] * n + [1])


class Modulus(NamedTuple):
    """Arithmetic modulo a monic polynomial over GF(p), with the working."""

    p: int
    coefficients: Vector

    @classmethod
    def draw(cls, dice: Dice, sizes: list[tuple[int, int]]) -> Self:
        """One of these p and degrees. The degree is 2 or 3, so a modulus with no root gives a field."""
        p, k = dice.pick(sizes)
        while True:
            coefficients = (*dice.several(range(p), k), 1)
            if all(np.polyval(coefficients[::-1], x) % p for x in range(p)):
                return cls(p, coefficients)

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def __str__(self) -> str:
        return terms(self.coefficients[::-1], POWERS[self.degree :: -1])

    def times(self, *weights: Vector) -> Ints:
        """The matrix that multiplies by a polynomial. For several, their columns are sorted by round."""
        return over_rounds(arithmetic(self.p), self.coefficients, np.array([weights]))

    def power(self, n: int) -> Vector:
        """Dⁿ, reduced."""
        times_D = self.times((0, 1, 0)[: self.degree])
        return tuple((np.linalg.matrix_power(times_D, n)[:, 0] % self.p).tolist())

    def rule(self, highest: int) -> str:
        """Sentences that say what replaces each power from the degree up to `highest`."""
        k, low = self.degree, self.coefficients[:-1]
        moved = f"-{_as_factor(low)}" if self.p > 2 else _written(low)
        words = (
            f"The modulus counts as 0, so ${equal(POWERS[k], moved, _written(self.power(k)))}$ in "
            f"GF({self.p})."
        )
        if highest > k:
            words += f" Then ${POWERS[k + 1]} = {equal(*self.multiplying((0, 1), self.power(k)))}$."
        return words

    def multiplying(self, a: Vector, b: Vector) -> list[str]:
        """The steps of a product: as given, multiplied out, with its high powers replaced, and tidied."""
        k, plain = self.degree, np.convolve(a, b)
        full = plain % self.p
        total = full[:k]
        replaced = [_written(total)] if total.any() else []
        for n in (np.flatnonzero(full[k:]) + k).tolist():
            power = _as_factor(self.power(n))
            replaced.append(power if full[n] == 1 else rf"{full[n]} \cdot {power}")
            total = total + full[n] * np.array(self.power(n))
        if len(replaced) == 1 and full[k:].max(initial=0) == 1:  # a lone power needs no brackets
            replaced = [_written(total)]
        multiplied_out = [rf"{_as_factor(a)} \cdot {_as_factor(b)}", _written(plain), _written(full)]
        return [*multiplied_out, " + ".join(replaced), _written(total), _written(total % self.p)]

    def columns(self, weight: Vector) -> Parts:
        """The working for each column of the matrix that multiplies by `weight`."""
        return [
            f"${equal(*self.multiplying(weight, self.power(t)))}$, which is the column ${row(column)}$."
            for t, column in enumerate(self.times(weight).T)
        ]


class Reduction(Kind):
    """The product of two polynomials, reduced."""

    modulus: Modulus
    a: Vector
    b: Vector

    title = "Multiply and reduce"
    label = "coefficients"
    hint = (
        "Multiply out first. Then replace each power that is too high by what the modulus says that it "
        "equals."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        modulus = Modulus.draw(dice, [(2, 3), (2, 3), (2, 3), (3, 2), (3, 2), (5, 2), (3, 3)])
        return cls(modulus, *dice.matrix(range(modulus.p), 2, modulus.degree))

    def _unreduced(self) -> Ints:
        return np.convolve(self.a, self.b) % self.modulus.p

    def is_instructive(self) -> bool:
        """Each factor has several terms. That the product needs reducing follows from its slips."""
        return _has_several_terms(self.a) and _has_several_terms(self.b)

    def answer(self) -> list[int]:
        return list((self.modulus.times(self.a) @ self.b % self.modulus.p).tolist())

    def slips(self) -> dict[str, object]:
        k, full = self.modulus.degree, self._unreduced()
        high = [_plain_power(n) for n in range(k, len(full)) if full[n]]
        advice = f"Replace {'each' if high[1:] else 'it'} by what the modulus says that it equals."
        return {
            "The coefficients are right, but list them from D⁰ upwards.": self.answer()[::-1],
            f"You dropped {listed(high)}. {advice}": full[:k].tolist(),
        }

    def question(self) -> Parts:
        powers = listed(f"${power or 1}$" for power in POWERS[: self.modulus.degree])
        return [
            f"With coefficients in GF({self.modulus.p}), multiply ${_written(self.a)}$ by "
            f"${_written(self.b)}$, modulo ${self.modulus}$. Give the coefficients of {powers}, in that "
            "order."
        ]

    def working(self) -> Parts:
        given, plain, full, *reducing = self.modulus.multiplying(self.a, self.b)
        highest = int(np.flatnonzero(self._unreduced())[-1])
        return [
            f"Multiply out, gather equal powers, and take each coefficient modulo {self.modulus.p}.",
            f"$${equal(given, plain, full)}$$",
            f"{self.modulus.rule(highest)} Put that in, and gather again.",
            f"$${equal(*reducing)}$$",
            f"From $D^0$ upwards, the coefficients are ${row(self.answer())}$.",
        ]

    def judge(self, reply: Reply) -> None:
        got = reply.vector(self.modulus.p, self.modulus.degree, "The list of coefficients").tolist()
        reply.spot(got, self.slips())
        reply.require(
            got == self.answer(),
            f"Your list stands for {polynomial(got)}. That does not differ from the product by a multiple of "
            f"{polynomial(self.modulus.coefficients)}.",
        )


class Multiplier(Kind):
    """The matrix that multiplies by a polynomial."""

    modulus: Modulus
    weight: Vector

    title = "A polynomial as a matrix"
    label = "matrix"
    hint = "The first column is what $1$ turns into, the next is what $D$ turns into, and so on."

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        modulus = Modulus.draw(dice, [(3, 2), (5, 2), (7, 2), (2, 3)])
        return cls(modulus, dice.several(range(modulus.p), modulus.degree))

    def is_instructive(self) -> bool:
        return _has_several_terms(self.weight)

    def answer(self) -> list[list[int]]:
        return list(self.modulus.times(self.weight).tolist())

    def slips(self) -> dict[str, object]:
        (p, coefficients), k = self.modulus, self.modulus.degree
        low, high = coefficients[:-1], _plain_power(k)
        slips: dict[str, object] = {
            "That is the transpose. Each product goes in a column.": np.transpose(self.answer()).tolist(),
            f"You dropped {high}. Replace it by what the modulus says that it equals.": (
                Modulus(p, (0,) * k + (1,)).times(self.weight).tolist()
            ),
            "That multiplies by D alone.": self.modulus.times(self.modulus.power(1)).tolist(),
        }
        if p > 2:  # with bits, a sign makes no difference
            advice = (
                f"You took {high} as {polynomial(low)}. The modulus says that {polynomial(coefficients)} = 0."
            )
            slips[advice] = Modulus(p, (*(-each % p for each in low), 1)).times(self.weight).tolist()
        return slips

    def question(self) -> Parts:
        k = self.modulus.degree
        return [
            rf"Over GF({self.modulus.p}), with the modulus ${self.modulus}$, find the ${k} \times {k}$ "
            f"matrix that multiplies by ${_written(self.weight)}$. It acts on a column of coefficients, with "
            "that of $1$ on top."
        ]

    def working(self) -> Parts:
        highest = int(np.flatnonzero(self.weight)[-1]) + self.modulus.degree - 1
        powers = listed(f"${power or 1}$" for power in POWERS[: self.modulus.degree])
        return [
            f"The columns are what {powers} turn into. {self.modulus.rule(highest)}",
            *self.modulus.columns(self.weight),
            "Side by side, these columns are the matrix.",
            f"$${matrix(self.answer())}$$",
        ]

    def judge(self, reply: Reply) -> None:
        k = self.modulus.degree
        got = reply.matrix(self.modulus.p, (k, k))
        reply.spot(got, self.slips())
        for t, column in enumerate(got.T.tolist()):
            reply.require(
                column == [line[t] for line in self.answer()],
                f"Your column {t} says that ({polynomial(self.weight)})·{_plain_power(t)} is "
                f"{polynomial(column)}, and it is not.",
            )


class Blocks(Kind):
    """The matrix, over two rounds, of a transmit port that gives two receive ports these weights."""

    modulus: Modulus
    weights: Matrix

    title = "A relay's matrix over two rounds"
    label = "blocks"
    hint = (
        r"Find each weight's $2 \times 2$ matrix. Put the two side by side, and swap the middle two columns."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        modulus = Modulus.draw(dice, [(2, 2), (3, 2), (3, 2), (5, 2)])
        return cls(modulus, dice.matrix(range(modulus.p), 2, 2))

    def is_instructive(self) -> bool:
        """Both ports count, and some weight mixes the rounds."""
        return all(map(any, self.weights)) and any(weight[1] for weight in self.weights)

    def answer(self) -> list[list[int]]:
        return list(self.modulus.times(*self.weights).tolist())

    def slips(self) -> dict[str, object]:
        return {
            "Your columns are in order of port. Sort them by round: both ports of round 0 come first.": (
                by_port(np.array(self.answer()), 2).tolist()
            ),
            "You have swapped the two receive ports.": self.modulus.times(*self.weights[::-1]).tolist(),
        }

    def question(self) -> Parts:
        first, second = map(_written, self.weights)
        return [
            f"A relay over GF({self.modulus.p}) works on two rounds, with the modulus ${self.modulus}$. Its "
            f"one transmit port sends ${first}$ times what receive port 0 hears, plus ${second}$ times what "
            r"receive port 1 hears. Give its $2 \times 4$ matrix. The rows are rounds 0 and 1 of the "
            "transmit port. The columns are sorted by round: both receive ports of round 0, and then both of "
            "round 1."
        ]

    def working(self) -> Parts:
        steps: Parts = [
            r"Each weight is a $2 \times 2$ block, whose columns are what $1$ and $D$ turn into. In a "
            f"polynomial, $1$ marks round 0 and $D$ marks round 1. {self.modulus.rule(2)}"
        ]
        for port, weight in enumerate(self.weights):
            first, second = self.modulus.columns(weight)
            steps.append(f"For port {port}: {first} And {second}")
        return [
            *steps,
            "Side by side, the two blocks have their columns sorted by port.",
            f"$${matrix(by_port(np.array(self.answer()), 2))}$$",
            "To sort them by round, swap the middle two columns. That gives the answer.",
            f"$${matrix(self.answer())}$$",
        ]

    def judge(self, reply: Reply) -> None:
        got = reply.matrix(self.modulus.p, (2, 4))
        reply.spot(got, self.slips())
        for n, (t, port) in enumerate(product((0, 1), repeat=2)):
            column = got[:, n].tolist()
            reply.require(
                column == [line[n] for line in self.answer()],
                f"Column {n} is for round {t} of port {port}. Yours says that "
                f"({polynomial(self.weights[port])})·{_plain_power(t)} is {polynomial(column)}, and it is "
                "not.",
            )
