"""Lesson 13: rotational codes."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from ....algebra.field import GF
from ..asking import compare
from ..reply import Reply
from ..samples import FieldArray, drawn, sizes


def rotation(answer: object, rng: Generator) -> None:
    def model(weights: FieldArray) -> FieldArray:
        places = np.arange(len(weights))
        return weights[places[:, None] - places]

    vectors = [GF(4)([2]), GF(4)([3, 2, 0])]  # here an element is not the integer with its label
    vectors += [drawn(rng, field, k) for field, k in sizes((5, 3, 2), most=5, each=2)]
    inputs = ({"weights": weights} for weights in sorted(vectors, key=len))
    slips = {
        "Yours is the transpose, which moves symbols earlier.": lambda weights: model(weights).T,
        "Your delay drops what passes the last round. It should wrap round.": lambda weights: np.tril(
            np.array(model(weights))
        ),
    }
    compare(answer, inputs, model, "The matrix", slips)


def flip_by_hand(answer: object, _: Generator) -> None:
    """The word 10011, modulo 1 + D + D² + D³ + D⁴."""
    reply = Reply(answer)
    got = reply.vector(2, 4, "The word").tolist()
    word = np.array([1, 0, 0, 1, 1])
    reply.spot(got, {"You dropped the last bit, but it is 1, so flip all five first.": word[:4]})
    reply.require(
        got == (word ^ word[4])[:4].tolist(), "Add 11111 to the word, and then leave off its last bit."
    )


def shifts_by_hand(answer: object, _: Generator) -> None:
    """1 + D + D³ modulo 1 + D + D² + D³ + D⁴, over GF(2), with two terms."""
    reply = Reply(answer)
    weight = np.array([1, 1, 0, 1, 0])
    got = np.array(reply.vector(2, 5, "The list of coefficients").tolist())
    reply.spot(got, {"The coefficients are right, but list them from D⁰ upwards.": [1, 0, 1, 0, 0]})
    reply.require(
        len({*(got ^ weight).tolist()}) == 1,
        "That is another element of the field. Yours must differ from 11010 by the modulus, 11111.",
    )
    reply.require(
        got.sum() == 2, "That is the right weight, but it adds three copies. Add the modulus to it."
    )
