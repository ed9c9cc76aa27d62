"""Graded lab 4: the D-transform. It also uses lab 1's `own_message` and lab 3's `own_code`."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ....algebra.field import GF, all_vectors, arithmetic
from ....multicast.rounds import by_port, companion, over_rounds
from ..asking import compare
from ..samples import FieldArray, drawn, sizes


def times(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, k in sizes((2, 3, 5), most=4):
            a, b, low = (drawn(rng, field, k).tolist() for _ in range(3))
            yield {"a": a, "b": b, "modulus": [*low, 1], "p": field.order}
        for a, b in (([0, 0], [1, 2]), ([1, 2], [0, 0])):
            yield {"a": a, "b": b, "modulus": [1, 0, 1], "p": 3}

    def model(a: list[int], b: list[int], modulus: list[int], p: int) -> FieldArray:
        return GF(p)(over_rounds(arithmetic(p), modulus, np.array([[a]])) @ b % p)

    compare(answer, inputs(), model, "The product")


def irreducible(answer: object, rng: Generator) -> None:
    import sympy

    def model(modulus: list[int], p: int) -> bool:
        return bool(sympy.Poly(modulus[::-1], sympy.Symbol("D"), modulus=p).is_irreducible)

    def rootless(modulus: list[int], p: int) -> bool:
        return len(modulus) == 2 or all(np.polyval(modulus[::-1], np.arange(p)) % p)

    every = ((2, 1), (3, 1), (2, 2), (3, 2), (5, 2), (2, 3), (3, 3), (2, 4), (3, 4))
    moduli = [(p, low) for p, k in every for low in all_vectors(p, k).tolist()]
    moduli += [(5, low) for low in ([4, 0, 4, 0], *rng.integers(5, size=(8, 4)).tolist())]
    slips = {"You look only for roots, but a polynomial with none can still split.": rootless}
    compare(answer, ({"modulus": [*low, 1], "p": p} for p, low in moduli), model, slips=slips)


def encoder(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, FieldArray]]:
        for field, k in sizes((3, 2, 5), each=1):
            for shape in ((1, 1), (2, 1), (2, 3)):
                C = companion(arithmetic(field.order), [*drawn(rng, field, k).tolist(), 1])
                yield {"T": drawn(rng, field, k, *shape), "C": field(C)}

    def model(T: FieldArray, C: FieldArray) -> FieldArray:
        modulus = [*(-C[:, -1]).tolist(), 1]
        entries = np.array(T, dtype=np.int64).transpose(1, 2, 0)
        return type(C)(over_rounds(arithmetic(type(C).order), modulus, entries))

    advice = "Yours is sorted by port. All of round 0's ports come first."
    compare(answer, inputs(), model, "The encoder", {advice: lambda T, C: by_port(model(T, C), len(C))})
