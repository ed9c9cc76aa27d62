"""Lesson 04: the two updates of F·A."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ..asking import compare
from ..samples import FieldArray, drawn, nonsingular, sizes
from .common import judge_proof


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


def proof_factor(answer: object, _: Generator) -> None:
    steps = {
        "C": "brings in the column β",
        "F": "gets rid of H",
        "A": "turns the equation between columns into one between numbers",
        "D": "concludes that the factor is 0",
    }
    false = {
        "B": "A determinant is not additive. With H = I, α = (1, 0) and v = (−1, 0), the new H is singular.",
        "E": "α is a column, and has no inverse.",
    }
    judge_proof(answer, steps, false)
