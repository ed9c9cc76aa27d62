"""Lesson 07: the D-transform.

Only users' older copies of the lesson call `multiply_by_hand` and `relay_matrix`.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from .... import examples
from ....algebra.field import GF, arithmetic
from ....algebra.linalg import identity
from ....multicast import rounds
from ....network.code import Code
from ..asking import compare
from ..kinds.lesson07_d_transform import Modulus, Reduction
from ..reply import Reply
from ..samples import FieldArray, drawn, sizes


def companion(answer: object, rng: Generator) -> None:
    def model(modulus: list[int], p: int) -> FieldArray:
        return GF(p)(rounds.companion(arithmetic(p), modulus))

    # A 1 × 1 matrix shows too little, so those come last.
    cases = sorted(sizes((5, 3, 2), most=4), key=lambda size: size[1] == 1)
    inputs = ({"modulus": [*drawn(rng, field, k).tolist(), 1], "p": field.order} for field, k in cases)
    slips = {
        "Yours is the transpose. Column t is D times D^t.": lambda modulus, p: model(modulus, p).T,
        "Your last column lacks its minus sign.": lambda modulus, p: model(
            [-f % p for f in modulus[:-1]] + [1], p
        ),
        "Your last column is upside down.": lambda modulus, p: model([*modulus[-2::-1], 1], p),
    }
    compare(answer, inputs, model, "The matrix", slips)


def fewest_rounds(answer: object, _: Generator) -> None:
    def model(p: int, g: int) -> int:
        return rounds.fewest_rounds(p, g)

    edges = {(p**k + step, p) for p in (2, 3, 5, 7) for k in range(1, 7) for step in (-1, 0, 1)}
    inputs = [{"p": p, "g": g} for g, p in sorted(edges | {(1, 3), (1, 5)})]
    slips = {
        "You accept {p}^k = {g}, but the field must be larger than {g}.": lambda p, g: model(p, g - 1),
        "You accept {p}^k = {g}, even with k = 0. The field must be larger.": lambda p, g: (
            model(p, g - 1) if g > 1 else 0
        ),
        "You use powers of 2, whatever {p} is.": lambda p, g: model(2, g),
        "Your logarithm is to base e, and not {p}.": lambda p, g: math.ceil(math.log(g + 1)),
        (
            "In floating point, a logarithm can land just above a whole number. Count up with integers."
        ): lambda p, g: math.ceil(math.log(g + 1, p)),
        (
            "In floating point, a logarithm can land just below a whole number. Count up with integers."
        ): lambda p, g: int(math.log(g, p)) + 1,
    }
    compare(answer, inputs, model, "k", slips)


def proof_no_inverse(answer: object, _: Generator) -> None:
    """A nonzero polynomial that has no inverse modulo 1 + D² + D⁴, over GF(2)."""
    reply = Reply(answer)
    polynomial = reply.vector(2, 4, "The polynomial")
    reply.require(polynomial.any(), "0 has no inverse in a field either. Find a polynomial that is not 0.")
    field = GF(2)
    multiples = field(Modulus(2, (1, 0, 1, 0, 1)).times(polynomial.tolist()))
    if np.linalg.det(multiples) != 0:
        inverse = np.linalg.solve(multiples, field([1, 0, 0, 0])).tolist()
        reply.fail(f"That one has the inverse {inverse}. Try to write the modulus as a product.")


def multiply_by_hand(answer: object, _: Generator) -> None:
    """(D² + 1)·(D² + D) modulo D³ + D + 1, over GF(2). Two different slips lead to [0, 1, 1]."""
    advice = (
        "Your list stands for D² + D. That comes either from dropping D³ and D⁴ without reducing them, "
        "or from listing the remainder with D² first."
    )
    reply = Reply(answer)
    reply.spot(reply.vector(2, 3, "The list of coefficients"), {advice: [0, 1, 1]})
    Reduction(Modulus(2, (1, 1, 0, 1)), (1, 0, 1), (0, 1, 1)).judge(reply)


def relay_matrix(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    encoders = {"s": identity(4), "a": identity(2), "b": reply.matrix(3, (2, 2)), "c": identity(2)}
    code = Code(examples.tight(3), 4, 2, encoders)
    for t in code.failures():
        reply.fail(f"With that matrix, {t} receives only rank {code.ranks()[t]} of 4.")
