"""Lesson 06: the deterministic rule."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from ....algebra.field import GF, all_vectors
from ....multicast.choice import Choice
from .. import samples
from ..asking import Slips, examine
from ..reply import Reply
from ..samples import FieldArray, all_but, drawn, sizes
from .common import judge_proof


def _lemma_inputs(rng: Generator) -> Iterator[dict[str, FieldArray]]:
    """Rows a[i] and b[i] whose products are not 0, as Lemma 2 assumes."""
    yield {"a": GF(5)([[1, 2, 0]]), "b": GF(5)([[1, 1, 1]])}
    # Every way in which two rows can help or harm each other.
    for x, y in all_vectors(3, 2).tolist():
        yield {"a": GF(3)([[1, 0, 0], [0, 1, 0]]), "b": GF(3)([[1, x, 0], [y, 1, 0]])}
    for field, n in sizes((5, 7), most=4, each=4):
        a, b = field.Zeros((n, 3)), field.Zeros((n, 3))  # a's last column stays 0, to leave non-combinations
        for i in range(n):
            while a[i] @ b[i] == 0:
                a[i, :2], b[i] = drawn(rng, field, 2), drawn(rng, field, 3) * rng.integers(2, size=3)
        yield {"a": a, "b": b}
    # The last row forces a blend, and each earlier row rules out one λ. Two are left.
    for field in map(GF, (3, 5, 4)):
        for order in (field.elements, field.elements[::-1]):
            for start in range(field.order):
                banned = np.roll(order, start)[2:]
                a = [[1, 0, 0]] * len(banned)
                b = [[1, int(-x), 0] for x in banned]
                yield {"a": field([*a, [0, 1, 0]]), "b": field([*b, [0, 1, 0]])}
    # Each row in turn is the only one that needs a blend.
    for n in range(1, 4):
        rows = GF(5)([[int(i != n), int(i == n), 0] for i in range(4)])
        yield {"a": rows, "b": rows}
    # Every row needs a blend, so no λ serves the rows whose turn has not come.
    yield {"a": GF(5).Identity(3), "b": GF(5).Identity(3)}


def lemma_2(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, a: FieldArray, b: FieldArray) -> None:
        c = reply.vector(type(a).order, 3)
        names = reply.names
        reply.require(
            np.linalg.matrix_rank(np.vstack([a, c])) == np.linalg.matrix_rank(a),
            f"You returned {c.tolist()}, which is no combination of the rows of {names['a']}.",
        )
        for i in np.flatnonzero(b @ c == 0):
            reply.fail(f"You returned {c.tolist()}, whose product with {names['b']}[{i}] is 0.")

    slips = {
        "You always return {a}[0], and blend nothing in.": lambda a, b: a[0],
        "You always return the last row of {a}.": lambda a, b: a[-1],
        "You add up the rows of {a}, but they can cancel.": lambda a, b: a.sum(axis=0),
    }
    examine(answer, _lemma_inputs(rng), judge, slips)


def _sigma_inputs(rng: Generator) -> Iterator[dict[str, FieldArray]]:
    """Factors omega0[l] + slopes[l]·σ, which some σ keeps from 0."""
    for field, n in sizes((5, 7), most=3, each=3):
        omega0, slopes = drawn(rng, field, n), drawn(rng, field, n)
        omega0[slopes == 0] = 1
        yield {"omega0": omega0, "slopes": slopes}
    for omega0, slopes in (([1], [0]), ([0], [1]), ([1, 0], [0, 1]), ([0, 1], [1, 0])):
        yield {"omega0": GF(3)(omega0), "slopes": GF(3)(slopes)}
    # Each element in turn is the only one left.
    for field in map(GF, (2, 3, 5, 4, 8)):
        for left in range(field.order):
            banned = all_but(rng, field, left)
            slopes = field(rng.integers(1, field.order, size=len(banned)))
            yield {"omega0": -slopes * banned, "slopes": slopes}


def sigma(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, omega0: FieldArray, slopes: FieldArray) -> None:
        got = reply.element(type(slopes).order, "σ")
        names = reply.names
        for l in np.flatnonzero(omega0 + slopes * got == 0):
            reply.fail(f"σ = {got} makes {names['omega0']}[{l}] + {names['slopes']}[{l}]·σ = 0.")

    def first(omega0: FieldArray, slopes: FieldArray, start: int = 0) -> FieldArray:
        return next(x for x in type(slopes).elements[start:] if all(omega0 + slopes * x != 0))

    def unsigned(omega0: FieldArray, slopes: FieldArray) -> FieldArray:
        return first(-omega0, slopes)

    def hasty(omega0: FieldArray, slopes: FieldArray) -> FieldArray:
        return next(x for x in type(slopes).elements if any(omega0 + slopes * x != 0))

    slips: Slips = {
        "You never try σ = 0, and it can be the only one left.": partial(first, start=1),
        "You strike out constant / slope, without its minus sign.": unsigned,
        "You accept a σ as soon as one factor is not 0. All must be.": hasty,
    }
    examine(answer, _sigma_inputs(rng), judge, slips)


def rule(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, choice: Choice) -> None:
        theta = reply.vector(choice.field.order, len(choice.heard), "θ")
        for t in choice.forbidden_by(theta):
            case = 2 if choice.matched[t] is None else 1
            risk = ", ".join(name for name, constant in choice.omega0.items() if constant == 0)
            reply.fail(
                f"θ = {theta.tolist()} makes the factor 0 for {t}, which is in Case {case}. "
                f"At risk here: {risk or 'nobody'}."
            )

    slips = {
        "You always return 0, but a destination in Case 1 can forbid silence.": lambda choice: (
            choice.field.Zeros(len(choice.heard))
        ),
        "You return the direction, without scaling it by σ.": lambda choice: choice.w,
    }
    examine(answer, ({"choice": choice} for choice in samples.choices(rng, 12)), judge, slips)


def proof_lemma_2(answer: object, _: Generator) -> None:
    steps = {
        "B": "deals with a newcomer who is served already",
        "E": "forms the new direction",
        "A": "shows that each earlier destination rules out only one λ",
        "D": "counts the values of λ",
    }
    false = {
        "C": "With the old slope 1 and a safe choice of slope −1, the plain sum has slope 0.",
        "F": "In the fan's first blend, λ = 0 loses t1.",
    }
    judge_proof(answer, steps, false)
