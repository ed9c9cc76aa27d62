"""Lesson 06: the deterministic rule."""

from __future__ import annotations

from typing import Self

import numpy as np

from ....support.dice import Dice
from ....views.kit.words import listed, terms
from ..reply import Reply
from .formulas import IN_WORDS, dot, equal, root, row, solving
from .kind import Kind, Matrix, Parts, Vector


def _good(lines: Matrix, p: int) -> list[int]:
    """The x at which no constant + slope·x is 0."""
    return [x for x in range(p) if all((constant + slope * x) % p for constant, slope in lines)]


class Blend(Kind):
    """A λ with which λ·direction + safe serves every ω. The last ω is the newcomer's."""

    p: int
    direction: Vector
    omegas: Matrix
    safe: Vector

    title = "Blend in a safe choice"
    label = "λ"
    hint = (
        r"Write down each destination's new slope in terms of $\lambda$. Each rules out at most one "
        r"$\lambda$."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        p, served, size = dice.pick([(5, 3, 2), (5, 3, 2), (5, 3, 3), (5, 4, 2), (7, 4, 2)])
        direction, matched = dice.several(range(1, p), size), dice.pick(range(size))
        # The newcomer is at risk, so its ω is 1 at the port that it is matched with. One other entry is then
        # set so that the direction does not serve it.
        newcomer, other = list(dice.several(range(p), size)), (matched + 1) % size
        newcomer[matched], newcomer[other] = 1, 0
        newcomer[other] = root(int(np.dot(newcomer, direction)), direction[other], p)
        omegas = (*dice.matrix(range(p), served, size), tuple(newcomer))
        return cls(p, direction, omegas, tuple(int(n == matched) for n in range(size)))

    def _slopes(self) -> Matrix:
        """Each destination's slope along the safe choice, and along the old direction."""
        pairs = np.dot(self.omegas, np.transpose([self.safe, self.direction])) % self.p
        return tuple(map(tuple, pairs.tolist()))

    def is_instructive(self) -> bool:
        """Each earlier destination is served, and rules out a λ of its own. One of them rules out 0."""
        earlier, good = self._slopes()[:-1], _good(self._slopes(), self.p)
        return all(old for _, old in earlier) and len(good) == self.p - len(earlier) and good[0] > 0

    def answer(self) -> int:
        return _good(self._slopes(), self.p)[0]

    def question(self) -> Parts:
        *served, newcomer = (rf"$\omega = {row(omega)}$" for omega in self.omegas)
        return [
            f"At a port over GF({self.p}), the direction is ${row(self.direction)}$. A direction serves a "
            r"destination if the slope, its product with that destination's $\omega$, is not 0. This one "
            f"serves {IN_WORDS[len(served)]} destinations, with {listed(served)}. It does not serve one "
            rf"more, with {newcomer}, whose safe choice is ${row(self.safe)}$. Give a $\lambda$ for which "
            rf"$\lambda\,{row(self.direction)} + {row(self.safe)}$ serves them all."
        ]

    def working(self) -> Parts:
        p, good, scale = self.p, _good(self._slopes(), self.p), self.answer()
        steps: Parts = [
            r"A destination's new slope is $\lambda$ times its old slope, plus its slope along the safe "
            "choice."
        ]
        for omega, (constant, old) in zip(self.omegas, self._slopes(), strict=True):
            new = terms([old, constant], [r"\lambda", ""])
            fate = (
                "which is 0 when " + solving(constant, old, r"\lambda", p)
                if old
                else r"whatever $\lambda$ is"
            )
            steps.append(
                rf"For $\omega = {row(omega)}$, the old slope is ${dot(omega, self.direction, p)}$, and the "
                f"safe choice gives {constant}. So the new slope is ${new}$, {fate}."
            )
        blend = np.multiply(scale, self.direction) + self.safe
        bad = [x for x in range(p) if x not in good]
        return [
            *steps,
            rf"So {listed(bad)} are ruled out, which leaves {listed(good)}. With $\lambda = {scale}$, the "
            f"new direction is ${equal(row(blend), row(blend % p))}$.",
        ]

    def judge(self, reply: Reply) -> None:
        scale = int(reply.element(self.p, "λ"))
        theta = (np.multiply(scale, self.direction) + self.safe) % self.p
        for n, omega in enumerate(self.omegas, 1):
            reply.require(
                theta @ omega % self.p,
                f"With λ = {scale}, the new θ is {row(theta)}. Destination {n} has ω = {omega}, so its ω·θ "
                "is 0.",
            )


class Scale(Kind):
    """The one σ at which no factor, constant + slope·σ, is 0."""

    p: int
    factors: Matrix

    title = "Scale the direction"
    label = "σ"
    hint = (
        r"Find the $\sigma$ that makes each factor 0. Mind the minus sign, and divide by multiplying by the "
        "inverse."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        p = dice.pick([5, 7])
        roots, slopes = dice.shuffled(range(p))[1:], dice.several(range(1, p), p - 1)
        return cls(p, tuple((-slope * each % p, slope) for each, slope in zip(roots, slopes, strict=True)))

    def is_instructive(self) -> bool:
        """Somebody forbids silence, and at least two factors need a division."""
        return self.answer() != 0 and sum(constant > 0 and slope > 1 for constant, slope in self.factors) >= 2

    def answer(self) -> int:
        return _good(self.factors, self.p)[0]

    def _written(self) -> list[str]:
        return ["$" + terms(factor, ["", r"\sigma"]) + "$" for factor in self.factors]

    def question(self) -> Parts:
        return [
            f"Over GF({self.p}), {IN_WORDS[len(self.factors)]} destinations have the factors "
            rf"{listed(self._written())}. Each forbids the $\sigma$ that makes its factor 0. Which $\sigma$ "
            "is left?"
        ]

    def working(self) -> Parts:
        steps: Parts = [
            f"The factor {written} is 0 when " + solving(constant, slope, r"\sigma", self.p) + "."
            for written, (constant, slope) in zip(self._written(), self.factors, strict=True)
        ]
        forbidden = listed(x for x in range(self.p) if x != self.answer())
        return [*steps, rf"That strikes out {forbidden}, and leaves $\sigma = {self.answer()}$."]

    def judge(self, reply: Reply) -> None:
        sigma = int(reply.element(self.p, "σ"))
        for n, (constant, slope) in enumerate(self.factors, 1):
            reply.require(
                (constant + slope * sigma) % self.p,
                f"With σ = {sigma}, factor {n} is {constant} + {slope}·{sigma} = 0 in GF({self.p}).",
            )
