"""Lessons 04 to 06."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.random import Generator

from ... import probability
from ...algebra.field import GF, FieldArray, all_vectors
from ...multicast.choice import Choice
from ...multicast.construction import construct
from .. import samples
from ..asking import ask
from ..reply import Reply
from ..samples import drawn, nonsingular, sizes


def singular_by_hand(answer: Any, _: Generator) -> None:
    reply, F = Reply(answer), GF(5)
    new = F([[1, 2], [0, 1]]) + np.outer(F([1, 1]), reply.vector(5, 2, "v"))
    reply.require(
        np.linalg.det(new) == 0,
        f"Then H + αv = {new.tolist()}, whose determinant is {np.linalg.det(new)}, not 0.",
    )


def case_1(answer: Any, rng: Generator) -> None:
    for field, R in sizes(each=2):
        F, A, x = drawn(rng, field, R, R + 1), drawn(rng, field, R + 1, R), drawn(rng, field, R)
        n = int(rng.integers(R + 1))
        reply, after = ask(answer, F=F, A=A, n=n, x=x), A.copy()
        after[n] = x
        new_F, new_A, v = reply.parts("F", "A", "v")
        reply.same(new_F.matrix(field.order, F.shape, "F"), F, "F", "Case 1 leaves F alone.")
        reply.same(new_A.matrix(field.order, A.shape, "A"), after, "A", "Only row n changes.")
        reply.same(
            v.vector(field.order, R, "v"),
            x - A[n],
            "v",
            "It is the new row minus the old one: work it out before overwriting.",
        )


def case_2(answer: Any, rng: Generator) -> None:
    for field, R in sizes(each=2):
        F, A, alpha, x = (drawn(rng, field, *shape) for shape in ((R, R), (R, R), (R,), (R,)))
        n = int(rng.integers(R + 1))
        reply = ask(answer, F=F, A=A, n=n, alpha=alpha, x=x)
        new_F, new_A, v = reply.parts("F", "A", "v")
        wide, tall = np.insert(np.array(F), n, alpha, axis=1), np.insert(np.array(A), n, x, axis=0)
        reply.same(new_F.matrix(field.order, wide.shape, "F"), field(wide), "F", "α becomes column n.")
        reply.same(
            new_A.matrix(field.order, tall.shape, "A"), field(tall), "A", "x becomes row n, to meet α."
        )
        reply.same(v.vector(field.order, R, "v"), x, "v", "No row leaves A.")


def factor(answer: Any, rng: Generator) -> None:
    for F, R in sizes():
        H, alpha, v = nonsingular(rng, F, R), drawn(rng, F, R), drawn(rng, F, R)
        reply, ratio = (
            ask(answer, H=H, alpha=alpha, v=v),
            np.linalg.det(H + np.outer(alpha, v)) / np.linalg.det(H),
        )
        reply.same(
            reply.element(F.order), ratio, "The factor, which is det(H + αv) / det H,", "γ solves Hγ = α."
        )


def chance_by_hand(answer: Any, _: Generator) -> None:
    reply, (a, b) = Reply(answer), all_vectors(5, 2).T
    got, wanted = reply.number("a probability"), Fraction(int(np.count_nonzero(a * b * (1 + a + b) % 5)), 25)
    reply.require(
        got != 1 - Fraction(3, 5), "2/5 is the union bound. It counts twice each point where two lines cross."
    )
    reply.require(
        got == wanted,
        f"It is not {got}. Draw the 5 × 5 grid, cross out the three lines, and count what is left.",
    )


def omega(answer: Any, rng: Generator) -> None:
    for F, R in sizes():
        heard, gamma, p = drawn(rng, F, 2, R), drawn(rng, F, R), (None, 0, 1)[rng.integers(3)]
        reply = ask(answer, heard=heard, gamma=gamma, p=p)
        constant, slopes = reply.parts("omega0", "omega")
        omega0, omegas = constant.element(F.order, "omega0"), slopes.vector(F.order, 2, "omega")
        for theta in F([[0, 0], [1, 0], [0, 1]]):
            v = theta @ heard - (F.Zeros(R) if p is None else heard[p])
            reply.same(omega0 + omegas @ theta, F(1) + v @ gamma, f"At θ = {theta.tolist()}, ω0 + ω·θ")


def chance(answer: Any, rng: Generator) -> None:
    for choice in samples.choices(rng, 16):
        reply = ask(answer, choice=choice)
        reply.same(
            reply.number("a probability"), probability.exact(choice), "The share of θ that nobody forbids"
        )


def field_size(answer: Any, _: Generator) -> None:
    reply = Reply(answer)
    size, risk = reply.number("a power of 2"), 6 * 200
    reply.require(
        size >= 2 and size.denominator == 1 and int(size).bit_count() == 1,
        f"The size should be a power of 2, not {size}.",
    )
    reply.require(
        risk / size <= Fraction(1, 100),
        f"With |F| = {size}, the union bound on failure is {float(risk / size):.3g}, above 0.01.",
    )
    reply.require(2 * risk / size > Fraction(1, 100), f"{size} is enough, but a smaller one is too.")


def sigma_by_hand(answer: Any, _: Generator) -> None:
    reply, F = Reply(answer), GF(5)
    sigma = reply.element(5)
    for n, (omega0, slope) in enumerate(F([[0, 2], [1, 4], [3, 1], [1, 3]]), 1):
        reply.require(
            omega0 + slope * sigma != 0,
            f"With σ = {sigma}, factor {n} is {omega0} + {slope}·{sigma} = 0 in GF(5).",
        )


def _lemma_inputs(rng: Generator) -> Iterator[tuple[FieldArray, FieldArray]]:
    for F, n in sizes((4, 5), most=4, each=8):
        a, b = drawn(rng, F, n, 3), drawn(rng, F, n, 3)
        a[:, 2] = 0  # so that not every vector is a combination
        for i in range(n):
            while a[i] @ b[i] == 0:
                a[i, :2], b[i] = drawn(rng, F, 2), drawn(rng, F, 3) * F(rng.integers(2, size=3))
        yield a, b
    # Here λ can be neither 0 nor 1.
    yield GF(8)([[0, 0, 1], [1, 0, 0], [1, 0, 0]]), GF(8)([[0, 0, 1], [2, 1, 2], [1, 0, 0]])


def lemma_2(answer: Any, rng: Generator) -> None:
    for a, b in _lemma_inputs(rng):
        reply = ask(answer, a=a, b=b)
        c = reply.vector(type(a).order, 3, "c")
        reply.require(
            np.linalg.matrix_rank(np.vstack([a, c])) == np.linalg.matrix_rank(a),
            f"c = {c.tolist()} is no combination of the rows of a.",
        )
        for i in range(len(b)):
            reply.require(c @ b[i] != 0, f"c = {c.tolist()} has c·b[{i}] = 0.")


def sigma(answer: Any, rng: Generator) -> None:
    for F, n in sizes((5, 8), most=4, each=5):
        omega0, slopes = drawn(rng, F, n), drawn(rng, F, n)
        omega0[slopes == 0] = 1
        reply = ask(answer, omega0=omega0, slopes=slopes)
        got = reply.element(F.order, "σ")
        for l in range(n):
            reply.require(
                omega0[l] + slopes[l] * got != 0, f"σ = {got} makes omega0[{l}] + slopes[{l}]·σ = 0."
            )


def rule(answer: Any, rng: Generator) -> None:
    def checked(choice: Choice) -> Any:
        reply = ask(answer, choice=choice)
        theta = reply.vector(choice.field.order, len(choice.heard), "θ")
        for t in choice.forbidden_by(theta):
            reply.fail(
                f"θ = {theta.tolist()} makes the factor 0 for {t}, "
                f"which is in Case {1 + (choice.matched[t] is None)}."
            )
        return theta

    for net in samples.coded(rng):
        construct(net, rule=checked)
