"""Lesson 05: the probability that a random θ is allowed."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count, product
from operator import mul
from typing import Self

import numpy as np

from ....support.dice import Dice
from ....views.kit.words import listed, terms
from ..reply import Reply
from .formulas import IN_WORDS, equal, root, row, solving, table
from .kind import Kind, Matrix, Parts, Vector

THETAS = [r"\theta_0", r"\theta_1", r"\theta_2"]


def _written(factor: Vector) -> str:
    """A factor is its constant, and then its slope in each entry of θ."""
    return terms(factor, ["", *THETAS[: len(factor) - 1]])


def _value(factor: Vector, theta: Vector, p: int) -> int:
    return sum(map(mul, factor, (1, *theta))) % p


class PointOnLine(Kind):
    """A θ with no zero entry that makes a factor 0."""

    p: int
    factor: Vector

    title = "A point on a forbidden line"
    label = "θ"
    hint = (
        r"Choose every entry but $\theta_0$, and solve for $\theta_0$. If that comes out as 0, choose again."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        p, weights = dice.pick([(5, 2), (7, 2), (11, 2), (5, 3), (7, 3)])
        return cls(p, (dice.pick(range(p)), *dice.several(range(1, p), weights)))

    def is_instructive(self) -> bool:
        """The order of θ's entries matters, and a θ of ones is not the answer."""
        return self.factor[1] != self.factor[-1] and sum(self.factor) % self.p != 0

    def _rest(self, last: int) -> Vector:
        """The entries after θ0 that the solution tries: `last`, with a 1 before it if there is room."""
        return (1, last) if len(self.factor) == 4 else (last,)

    def _left_over(self, rest: Vector) -> int:
        """The factor without its term in θ0."""
        return _value(self.factor, (0, *rest), self.p)

    def _at(self, theta: Sequence[int], times: str) -> str:
        """The factor, with θ's entries in place of its symbols."""
        pairs = zip(self.factor[1:], theta, strict=True)
        return terms(self.factor, ["", *(f"{times if slope > 1 else ''}{entry}" for slope, entry in pairs)])

    def answer(self) -> list[int]:
        rest = next(rest for rest in map(self._rest, count(1)) if self._left_over(rest))
        return [root(self._left_over(rest), self.factor[1], self.p), *rest]

    def question(self) -> Parts:
        theta = row(THETAS[: len(self.factor) - 1])
        return [
            f"Over GF({self.p}), a destination has the factor ${_written(self.factor)}$. Give a "
            rf"$\theta = {theta}$ that it forbids, with no entry 0."
        ]

    def working(self) -> Parts:
        (constant, slope, *others), p, theta = self.factor, self.p, self.answer()
        steps: Parts = [
            r"A destination forbids the $\theta$ that make its factor 0. That is one equation, so we can "
            r"choose every entry but $\theta_0$, and solve for $\theta_0$."
        ]
        for rest in map(self._rest, range(1, theta[-1] + 1)):
            chosen = listed(f"${name} = {entry}$" for name, entry in zip(THETAS[1:], rest, strict=False))
            sums = (constant + int(np.dot(others, rest)), self._left_over(rest))
            factor = equal(*(_written((total, slope)) for total in sums))
            again = "" if sums[1] else " The question rules that out, so we choose again."
            steps.append(
                f"Try {chosen}. The factor is ${factor}$, which is 0 when "
                f"{solving(sums[1], slope, THETAS[0], p)}.{again}"
            )
        total = int(np.dot(self.factor, (1, *theta)))
        check = self._at(theta, r" \cdot ")
        return [
            *steps,
            rf"So $\theta = {row(theta)}$. To check it, the factor is ${check} = {total} = 0$ in GF({p}). "
            "Other choices give other right answers.",
        ]

    def judge(self, reply: Reply) -> None:
        p = self.p
        theta = tuple(reply.vector(p, len(self.factor) - 1, "θ").tolist())
        value = _value(self.factor, theta, p)
        reason = f"The factor is then {self._at(theta, '·')} = {value} in GF({p}), so that θ is allowed."
        if _value(self.factor, theta[::-1], p) == 0:
            reason += f" Are θ0 and θ{len(theta) - 1} the other way round?"
        reply.require(value == 0, reason)
        reply.require(all(theta), "That θ is forbidden, but it has a 0. Find one in which no entry is 0.")


class Chance(Kind):
    """The share of the θ with two entries that make no factor 0."""

    p: int
    factors: Matrix

    title = "Count the allowed choices"
    label = "chance"
    hint = "Mark the cells of each line in turn. A cell on several lines is lost only once."

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        p, destinations = dice.pick([(5, 3), (5, 4), (5, 4), (7, 3), (7, 4)])
        slopes = [0, 0, 1, 1, 1, 2, 3, p - 1]  # mostly easy ones
        return cls(p, tuple((dice.pick(range(p)), *dice.several(slopes, 2)) for _ in range(destinations)))

    @cached_property
    def _lines(self) -> list[frozenset[Vector]]:
        thetas = list(product(range(self.p), repeat=2))
        return [
            frozenset(each for each in thetas if not _value(factor, each, self.p)) for factor in self.factors
        ]

    def is_instructive(self) -> bool:
        """The lines are real and different, and at least one of them slants."""
        lines = self._lines
        are_lines = len(set(lines)) == len(lines) and all(len(line) == self.p for line in lines)
        return are_lines and any(all(factor[1:]) for factor in self.factors)

    def answer(self) -> Fraction:
        return 1 - Fraction(len(frozenset().union(*self._lines)), self.p**2)

    def slips(self) -> dict[str, object]:
        g, p = len(self.factors), self.p
        return {
            "That is the union bound. It counts twice each point where two lines cross.": 1 - Fraction(g, p),
            "That is the chance that some factor is 0. You want the chance that none is.": 1 - self.answer(),
            f"That would be right if the {IN_WORDS[g]} factors were independent. They are not.": (
                Fraction(p - 1, p) ** g
            ),
        }

    def question(self) -> Parts:
        factors = listed(f"${_written(factor)}$" for factor in self.factors)
        return [
            f"Over GF({self.p}), {IN_WORDS[len(self.factors)]} destinations have the factors {factors}. What "
            r"is the exact probability that a random $\theta = (\theta_0, \theta_1)$ is allowed, so that no "
            "factor is 0? Sketch the grid, and give a fraction."
        ]

    def working(self) -> Parts:
        p, lines = self.p, dict(zip("ABCD", self._lines, strict=False))
        steps: Parts = [f"Each destination forbids a line of {p} cells. We give each line a letter."]
        for letter, (constant, across, up) in zip(lines, self.factors, strict=True):
            # Solve for θ1 if it is in the factor, and otherwise for θ0.
            if up:
                symbol, slope, others = THETAS[1], up, [constant, across]
            else:
                symbol, slope, others = THETAS[0], across, [constant]
            moved = tuple(-each % p for each in others)
            line = f"${terms([slope], [symbol])} = {_written(moved)}$"
            if slope > 1:
                solved = _written(tuple(root(each, slope, p) for each in others))
                line += (
                    f". Multiplying by {pow(slope, -1, p)}, the inverse of {slope}, gives "
                    f"${symbol} = {solved}$"
                )
            steps.append(f"Line {letter}: the factor ${_written((constant, across, up))}$ is 0 when {line}.")
        upwards = range(p - 1, -1, -1)
        marks = [
            ["".join(name for name in lines if (x, y) in lines[name]) for x in range(p)] for y in upwards
        ]
        cells = [[rf"\text{{{mark}}}" if mark else r"\cdot" for mark in line] for line in marks]
        allowed = int(self.answer() * p**2)
        return [
            *steps,
            r"In the grid, $\theta_0$ runs across and $\theta_1$ runs upwards. A dot is a cell on no line.",
            f"$${table('', upwards, range(p), cells)}$$",
            f"The lines have {len(lines) * p} marks in all, but where they cross they share a cell. So they "
            f"cover only {p**2 - allowed} cells, and leave {allowed} of the {p**2}. The probability is "
            f"${allowed}/{p**2}$, where the union bound promises ${p**2 - len(lines) * p}/{p**2}$.",
        ]

    def judge(self, reply: Reply) -> None:
        got, cells = reply.number("a probability"), self.p**2
        reply.spot(got, self.slips())
        reply.require(0 <= got <= 1, f"A probability lies between 0 and 1, and {reply} does not.")
        reply.require(
            got == self.answer(),
            f"{reply} would mean that {float(got * cells):g} of the {cells} values of θ lie on none of the "
            f"{IN_WORDS[len(self.factors)]} lines. The grid shows another count.",
        )


class FieldSize(Kind):
    """The least power of p at which the union bound on failure, with no checking, is at most `percent`."""

    p: int
    destinations: int
    ports: int
    percent: int

    title = "The price of not checking"
    label = "size"
    hint = (
        r"Each port can fail each destination, with a chance of at most $1/|\mathbb F|$. Add up those "
        "chances."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        ports = dice.pick([8, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 250, 300, 500])
        return cls(dice.pick([2, 2, 3, 5]), dice.pick(range(2, 13)), ports, dice.pick([1, 2, 5, 10, 20]))

    def _least(self) -> int:
        """The size at which the bound is just met, if it need not be a power."""
        return self.destinations * self.ports * 100 // self.percent

    def _exponent(self) -> int:
        return next(k for k in count(1) if self.p**k >= self._least())

    def answer(self) -> int:
        return int(self.p ** self._exponent())

    def is_instructive(self) -> bool:
        """The size has to be rounded up, and its power can be found by hand."""
        return self._least() < self.answer() < 600_000

    def question(self) -> Parts:
        return [
            f"A network has $g = {self.destinations}$ destinations and {self.ports} transmit ports. You want "
            rf"to draw $\theta$ once at each port, check nothing, and fail at most {self.percent}% of the "
            "time. Use a union bound: add up the chances of failure over all ports and all destinations. How "
            r"large must the field be, for this bound to be good enough? Its size $|\mathbb F|$ is a power "
            f"of {self.p}. Give the smallest such size, and not its exponent."
        ]

    def working(self) -> Parts:
        p, k, ways, risk = self.p, self._exponent(), self.destinations * self.ports, self.percent / 100
        checked = next(p**n for n in count(1) if p**n > self.destinations)
        return [
            r"At one port, one destination forbids the random $\theta$ with a chance of at most "
            rf"$1/|\mathbb F|$. There are ${self.destinations} \cdot {self.ports} = {ways}$ such ways to "
            rf"fail, so the chance of failure is at most ${ways}/|\mathbb F|$.",
            rf"We need ${ways}/|\mathbb F| \le {risk}$, that is, "
            rf"$|\mathbb F| \ge {ways}/{risk} = {self._least()}$.",
            f"Now ${p}^{{{k - 1}}} = {p ** (k - 1)}$ is too small, and ${p}^{{{k}}} = {p**k}$ is large "
            f"enough. So the size is {p**k}. With checking, any field with more than $g$ elements will do, "
            f"such as GF({checked}).",
        ]

    def judge(self, reply: Reply) -> None:
        size = reply.number(f"a power of {self.p}")
        k = self._exponent()
        reply.require(size != k, f"That is the exponent. Give the size itself, as a power of {self.p}.")
        reply.require(size != self.p ^ k, "In Python, a power is written with **, and not with ^.")
        next_power = next(self.p**n for n in count(1) if self.p**n >= size)
        reply.require(size == next_power, f"The size should be a power of {self.p}, not {reply}.")
        bound = float(self.destinations * self.ports / size)
        reply.require(
            size >= self.answer(),
            f"With |F| = {reply}, the union bound on failure, over all ports and destinations, is "
            f"{self.ports} · {self.destinations} / {reply} = {bound:.3g}. That is above "
            f"{self.percent / 100}.",
        )
        reply.require(size == self.answer(), f"{reply} is enough, but a smaller one is too.")
