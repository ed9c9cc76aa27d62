"""Lesson 01: the model."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from ....algebra.field import GF
from ....graphs import wireless
from ..asking import compare
from ..samples import FieldArray, drawn, sizes


def shift(answer: object, _: Generator) -> None:
    def model(q: int, n: int) -> FieldArray:
        return GF(2)(wireless.shift(q, n))

    inputs = [{"q": q, "n": n} for q in range(1, 6) for n in range(q, -1, -1)]
    slips = {
        "Yours moves bits up. Rows are what is heard.": lambda q, n: model(q, n).T,
        "Yours moves bits down by {n}, but {n} is how many survive.": lambda q, n: model(q, q - n),
        "Yours keeps the top {n} bits, but leaves them at the top.": lambda q, n: np.diag(np.arange(q) < n),
    }
    compare(answer, inputs, model, "The matrix", slips)


def one_plus_sum(answer: object, rng: Generator) -> None:
    """1 + v[0] + v[1] + ..., for a galois vector that may be empty."""

    def model(v: FieldArray) -> FieldArray:
        return sum(v, start=type(v)(1))

    vectors = [
        GF(5)([2]),
        GF(4)([1]),
        GF(4)([2]),
        GF(5)([]),
        GF(4)([]),
        GF(2)([1, 1]),
        GF(5)([3, 4]),
        GF(4)([2, 3]),
    ]
    vectors += [drawn(rng, field, n + 2) for field, n in sizes((2, 3, 4, 7, 8), each=1)]
    slips = {
        "You left out the 1.": lambda v: model(v) - type(v)(1),
        "You left out {v}[0].": lambda v: model(v[1:]),
        "You left out the last entry of {v}.": lambda v: model(v[:-1]),
        "You add plain integers and take a remainder, which is right only in a prime field.": lambda v: (
            (1 + sum(v.tolist())) % type(v).order
        ),
        "You add plain integers. Add the field's elements.": lambda v: 1 + sum(v.tolist()),
    }
    compare(answer, [{"v": v} for v in vectors], model, "The sum", slips)
