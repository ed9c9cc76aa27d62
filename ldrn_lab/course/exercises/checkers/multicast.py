"""Lessons 04 to 06."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from .... import probability
from ....algebra.field import GF, all_vectors
from ....multicast.choice import Choice
from .. import samples
from ..asking import compare, examine
from ..reply import Reply
from ..samples import drawn, nonsingular, sizes

if TYPE_CHECKING:
    from galois import FieldArray


def product_by_hand(answer: object, _: Generator) -> None:
    """F·A over GF(2), for the matrices below."""
    reply = Reply(answer)
    F = np.array([[0, 0, 1], [1, 1, 0]])
    A = np.array([[1, 0], [1, 0], [1, 1]])
    slips = {
        "Those are sums of plain integers. In GF(2), 1 + 1 = 0.": F @ A,
        "Two equal rows cancel in GF(2): 1 + 1 is 0, not 1.": F @ A > 0,
        "That is A·F. Each row of F·A is a row of F times A.": A @ F % 2,
        "That is the transpose. Each row of F·A is a row of F times A.": (F @ A % 2).T,
    }
    reply.spot(answer, slips)
    for n, row in enumerate(reply.matrix(2, (2, 2), "F·A").tolist()):
        reply.require(
            row == (F[n] @ A % 2).tolist(),
            f"Row {n} is not {row}. It is the sum of the rows of A that {F[n].tolist()} picks out.",
        )


def singular_by_hand(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    field = GF(5)
    new = field([[1, 2], [0, 1]]) + np.outer(field([1, 1]), reply.vector(5, 2, "v"))
    det = np.linalg.det(new)
    reply.require(
        det == 0,
        f"Then H + αv = {new.tolist()}, whose determinant is {det}. As det H = 1, that is your factor "
        f"1 + vγ. So your v gives vγ = {det - field(1)}, where −1 is needed. Here γ solves Hγ = α.",
    )


def case_1(answer: object, rng: Generator) -> None:
    def model(F: FieldArray, A: FieldArray, n: int, x: FieldArray) -> dict[str, FieldArray]:
        after = A.copy()
        after[n] = x
        return {"F": F, "A": after, "v": x - A[n]}

    inputs = (
        {
            "F": drawn(rng, field, R, R + 1),
            "A": drawn(rng, field, R + 1, R),
            "n": n,
            "x": drawn(rng, field, R),
        }
        for field, R in sizes((5, 4, 2), each=1)
        for n in range(R + 1)
    )
    slips = {
        "Your v is always 0. Work it out before overwriting the old row.": lambda F, A, n, x: (
            model(F, A, n, x) | {"v": x - x}
        ),
        "Your v is the old row minus the new one.": lambda F, A, n, x: model(F, A, n, x) | {"v": A[n] - x},
        "Your v forgets the row that leaves {A}.": lambda F, A, n, x: model(F, A, n, x) | {"v": x},
        "You return {A} unchanged.": lambda F, A, n, x: model(F, A, n, x) | {"A": A},
    }
    compare(answer, inputs, model, slips=slips)


def case_2(answer: object, rng: Generator) -> None:
    def model(
        F: FieldArray, A: FieldArray, n: int, alpha: FieldArray, x: FieldArray
    ) -> dict[str, FieldArray]:
        wide, tall = np.insert(np.array(F), n, alpha, axis=1), np.insert(np.array(A), n, x, axis=0)
        return {"F": type(F)(wide), "A": type(F)(tall), "v": x}

    def inputs() -> Iterator[dict[str, object]]:
        for field, R in sizes((5, 4, 2), each=1):
            width = R + 1 if R > 1 else 1
            for n in range(width + 1):
                F, A, alpha, x = (drawn(rng, field, *shape) for shape in ((R, width), (width, R), (R,), (R,)))
                yield {"F": F, "A": A, "n": n, "alpha": alpha, "x": x}

    slips = {
        "You put the new column and row last, and not at {n}.": lambda F, A, n, alpha, x: model(
            F, A, len(A), alpha, x
        ),
        "You put {x} last, where it does not meet {alpha}.": lambda F, A, n, alpha, x: (
            model(F, A, n, alpha, x) | {"A": np.vstack([A, x])}
        ),
        "Your v takes a row away, but in Case 2 no row leaves {A}.": lambda F, A, n, alpha, x: (
            model(F, A, n, alpha, x) | {"v": x - A[n]}
        ),
    }
    compare(answer, inputs(), model, slips=slips)


def factor(answer: object, rng: Generator) -> None:
    def model(H: FieldArray, alpha: FieldArray, v: FieldArray) -> FieldArray:
        return type(H)(1) + v @ np.linalg.solve(H, alpha)

    inputs = (
        {"H": nonsingular(rng, field, R), "alpha": drawn(rng, field, R), "v": drawn(rng, field, R)}
        for field, R in sizes((5, 4, 3, 2))
    )
    slips = {
        "You return vγ, without the 1.": lambda H, alpha, v: model(H, alpha, v) - type(H)(1),
        "You use {alpha} in place of γ, which solves Hγ = α.": lambda H, alpha, v: type(H)(1) + v @ alpha,
        "Your γ is H·α, but γ solves Hγ = α.": lambda H, alpha, v: type(H)(1) + v @ H @ alpha,
        "You have swapped {alpha} and {v}, or transposed {H}.": lambda H, alpha, v: model(H, v, alpha),
        "You return the new determinant, and not its ratio to the old.": lambda H, alpha, v: (
            model(H, alpha, v) * np.linalg.det(H)
        ),
    }
    compare(answer, inputs, model, "The factor", slips)


def line_by_hand(answer: object, _: Generator) -> None:
    """Over GF(5), a θ with no zero entry that makes 2 + θ0 + 3·θ1 zero."""
    reply = Reply(answer)
    a, b = reply.vector(5, 2, "θ").tolist()
    value = (2 + a + 3 * b) % 5
    reason = f"The factor is then 2 + {a} + 3·{b} = {value} in GF(5), so that θ is allowed."
    if (2 + b + 3 * a) % 5 == 0:
        reason += " Are θ0 and θ1 the other way round?"
    reply.require(value == 0, reason)
    reply.require(a and b, "That θ is forbidden, but it has a 0. Find one in which neither entry is 0.")


def chance_by_hand(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    got = reply.number("a probability")
    a, b = all_vectors(5, 2).T
    product_of_factors = a * b * (1 + a + b) % 5
    wanted = Fraction(int(np.count_nonzero(product_of_factors)), 25)
    slips = {
        f"{reply} is the union bound. It counts twice each point where two lines cross.": Fraction(2, 5),
        f"{reply} is the chance that some factor is 0. You want the chance that none is.": 1 - wanted,
        f"{reply} would be right if the three factors were independent. They are not.": Fraction(4, 5) ** 3,
    }
    reply.spot(got, slips)
    reply.require(0 <= got <= 1, f"A probability lies between 0 and 1, and {reply} does not.")
    reply.require(
        got == wanted,
        f"{reply} would mean that {float(got * 25):g} of the 25 values of θ lie on none of the three lines. "
        "The grid shows another count.",
    )


def omega(answer: object, rng: Generator) -> None:
    def model(heard: FieldArray, gamma: FieldArray, p: int | None) -> dict[str, FieldArray]:
        slopes = heard @ gamma
        one = type(gamma)(1)
        return {"The constant": one if p is None else one - slopes[p], "omega": slopes}

    inputs = (
        {"heard": drawn(rng, field, ports, R), "gamma": drawn(rng, field, R), "p": p}
        for field, ports in sizes((5, 4, 3), each=1)
        for R in (1, 2, 3)
        for p in (None, *range(ports))
    )
    slips = {
        "Your constant is always 1, but in Case 1 a row leaves.": lambda heard, gamma, p: model(
            heard, gamma, None
        ),
        "You take {p} = 0 for None. Test `{p} is None`.": lambda heard, gamma, p: model(
            heard, gamma, p or None
        ),
        "You add the row that leaves. Subtract it.": lambda heard, gamma, p: (
            model(heard, -gamma, p) | {"omega": heard @ gamma}
        ),
    }
    compare(answer, inputs, model, slips=slips)


def chance(answer: object, rng: Generator) -> None:
    def count(choice: Choice) -> int:
        return int(choice.field.order ** len(choice.heard))

    slips = {
        "You return the share that is forbidden.": lambda choice: 1 - probability.exact(choice),
        "You return a count. Divide it by the number of θ.": lambda choice: (
            probability.exact(choice) * count(choice)
        ),
    }
    inputs = ({"choice": choice} for choice in samples.choices(rng, 2) if count(choice) <= 27)
    compare(answer, inputs, probability.exact, "The share of θ that nobody forbids", slips)


def field_size(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    size = reply.number("a power of 2")
    risk = 6 * 200
    reply.require(
        size >= 2 and size.denominator == 1 and int(size).bit_count() == 1,
        f"The size should be a power of 2, not {reply}.",
    )
    reply.require(
        risk / size <= Fraction(1, 100),
        f"With |F| = {reply}, the union bound on failure, over all ports and destinations, is "
        f"200 · 6 / {reply} = {float(risk / size):.3g}. That is above 0.01.",
    )
    reply.require(2 * risk / size > Fraction(1, 100), f"{reply} is enough, but a smaller one is too.")


def lambda_by_hand(answer: object, _: Generator) -> None:
    """Over GF(5), a λ with which λ·(1, 2) + (1, 0) serves each ω below."""
    reply = Reply(answer)
    scale = int(reply.element(5, "λ"))
    a, b = theta = (scale + 1) % 5, 2 * scale % 5
    for n, (x, y) in enumerate([(3, 2), (0, 1), (1, 2)], 1):
        reply.require(
            (x * a + y * b) % 5,
            f"With λ = {scale}, the new θ is {theta}. Destination {n} has ω = {x, y}, so its ω·θ is 0.",
        )


def sigma_by_hand(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    sigma = reply.element(5, "σ")
    for n, (omega0, slope) in enumerate(GF(5)([[0, 2], [1, 4], [3, 1], [1, 3]]), 1):
        reply.require(
            omega0 + slope * sigma != 0,
            f"With σ = {sigma}, factor {n} is {omega0} + {slope}·{sigma} = 0 in GF(5).",
        )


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
            banned = field(rng.permutation([x for x in range(field.order) if x != left]))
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

    slips = {
        "You never try σ = 0, and it can be the only one left.": lambda omega0, slopes: first(
            omega0, slopes, 1
        ),
        "You strike out constant / slope, without its minus sign.": lambda omega0, slopes: first(
            -omega0, slopes
        ),
        "You accept a σ as soon as one factor is not 0. All must be.": lambda omega0, slopes: next(
            x for x in type(slopes).elements if any(omega0 + slopes * x != 0)
        ),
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
