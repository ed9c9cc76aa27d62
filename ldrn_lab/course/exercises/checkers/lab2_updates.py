"""Graded lab 2: the two updates of F·A."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ....algebra.field import GF
from ....multicast.construction import construct
from ....network.layers import Network
from ..asking import compare
from ..reply import Reply
from ..samples import FieldArray, drawn, nonsingular, sizes
from .common import judge_parts, wired_step_of_c


def hop_determinants(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, R in sizes((5, 4, 3, 2)):
            G = drawn(rng, field, R, R + 2)
            A = nonsingular(rng, field, R)
            X = drawn(rng, field, R + 2, R)
            yield {"G": G, "used": sorted(rng.permutation(R + 2)[:R].tolist()), "A": A, "X": X}

    def model(G: FieldArray, used: list[int], A: FieldArray, X: FieldArray) -> FieldArray:
        rows, determinants = type(G).Zeros(X.shape), type(G).Zeros(len(X))
        rows[used] = A
        for q in range(len(X)):
            rows[q] = X[q]
            determinants[q] = np.linalg.det(G @ rows)
        return determinants

    compare(answer, inputs(), model, "The determinants")


def new_inverse(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, FieldArray]]:
        for field, R in sizes((5, 4, 3, 2), most=4, each=2):
            H = nonsingular(rng, field, R)
            alpha = drawn(rng, field, R)
            v = drawn(rng, field, R)
            if np.linalg.det(H + np.outer(alpha, v)) != 0:
                yield {"H_inverse": np.linalg.inv(H), "alpha": alpha, "v": v}
        for alpha, v in GF(5)([[[0, 0], [1, 2]], [[1, 2], [0, 0]]]):  # these change nothing
            yield {"H_inverse": GF(5)([[1, 2], [0, 3]]), "alpha": alpha, "v": v}

    def model(H_inverse: FieldArray, alpha: FieldArray, v: FieldArray) -> FieldArray:
        return np.linalg.inv(np.linalg.inv(H_inverse) + np.outer(alpha, v))

    slips = {
        "Your correction has the wrong sign.": lambda H_inverse, alpha, v: (
            2 * H_inverse - model(H_inverse, alpha, v)
        )
    }
    compare(answer, inputs(), model, "The inverse", slips)


def bystander(answer: object, _: Generator, net: Network) -> None:
    reply = Reply(answer)
    steps = construct(net).steps
    index, values = reply.parts("n", "theta")
    n = index.number("a step's number")
    reply.require(
        n in range(len(steps)), f"n should be a whole number from 0 to {len(steps) - 1}, not {index}."
    )
    choice = steps[int(n)].choice
    who = choice.forbidden_by(values.vector(net.order, len(choice.heard), "θ"))
    reply.require(who, f"Nobody forbids that θ at port {choice.port}.")
    for t in who:
        reply.require(choice.matched[t] is None, f"{t} forbids it, but is in Case 1 at port {choice.port}.")


def own_update(answer: object, _: Generator, net: Network) -> None:
    step = wired_step_of_c(net)
    # The construction's own weights are equal here, so its H cannot be copied.
    surprise = step.choice.field([3, 4, 5]) @ step.choice.heard - step.x

    def judge(t: str, part: Reply) -> None:
        wanted = step[t].H + np.outer(step[t].alpha, surprise)
        got = part.matrix(net.order, (2, 2), f"{t}'s H")
        if not np.array_equal(got, wanted):
            added = step[t].H_before + np.outer(step[t].alpha, surprise + step.x)
            slips = {
                f"That is {t}'s H before the update.": step[t].H_before,
                f"That is {t}'s H for the construction's own θ.": step[t].H,
                f"{t} is in Case 1, so the assumed row is replaced. You have added to it.": added,
            }
            part.spot(got, slips)
            part.fail(f"{t}'s new H is not {got.tolist()}.")

    judge_parts(answer, net.destinations, judge)


def first_product(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, R in sizes((5, 4, 3, 2)):
            P, Q = (rng.permutation(R + 1)[:R].tolist() for _ in range(2))
            G, Y = drawn(rng, field, R, R + 1), drawn(rng, field, R + 1, R)
            yield {"G": G, "Y": Y, "pairs": list(zip(P, Q, strict=True))}

    def model(G: FieldArray, Y: FieldArray, pairs: list[tuple[int, int]]) -> FieldArray:
        return G[:, [q for _, q in pairs]] @ Y[[p for p, _ in pairs]]

    compare(answer, inputs(), model, "F·A")
