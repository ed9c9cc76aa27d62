"""Lesson 03: flows."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

import numpy as np
from numpy.random import Generator

from ....flow.theorem import Flow
from .. import samples
from ..asking import compare, examine
from ..reply import Reply
from ..samples import FieldArray, drawn, nonsingular, sizes
from .common import RANKS_OVER_THE_REALS, judge_proof


def decode(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, R in sizes((5, 4, 2), each=1):
            for hops in (1, 2, 3):
                blocks = [nonsingular(rng, field, R) for _ in range(hops)]
                heard = drawn(rng, field, R)
                heard[-1] = rng.integers(1, field.order)
                yield {"blocks": blocks, "heard": heard}

    def undo(blocks: list[FieldArray], heard: FieldArray) -> FieldArray:
        return reduce(lambda y, G: np.linalg.solve(G, y), blocks[::-1], heard)

    def apply(blocks: list[FieldArray], heard: FieldArray) -> FieldArray:
        return reduce(lambda x, G: G @ x, blocks, heard)

    slips = {
        "Your function starts with the first hop. It should start with the last.": lambda blocks, heard: undo(
            blocks[::-1], heard
        ),
        "You send {heard} through the hops again. Undo each one.": apply,
        "You multiply by each block. Undo it, by solving.": lambda blocks, heard: apply(blocks[::-1], heard),
        "You undo only the last hop.": lambda blocks, heard: undo(blocks[-1:], heard),
        "You undo only the first hop.": lambda blocks, heard: undo(blocks[:1], heard),
    }
    compare(answer, inputs(), undo, "The message", slips)


def is_flow(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, flow: Flow) -> None:
        got = reply.truth()
        violations = flow.violations()
        if got and violations:
            number, reason = violations[0]
            reply.fail(f"You returned True, but property {number} fails: {reason}.")
        reply.require(got or violations, "You returned False, but all four properties hold.")

    def real(flow: Flow) -> bool:
        blocks = map(flow.submatrix, range(1, flow.network.layer_of[flow.destination]))
        return not flow.miscounts() and all(not G.size or np.linalg.matrix_rank(G) == len(G) for G in blocks)

    slips = {
        "You count ports, but never test the ranks.": lambda flow: not flow.miscounts(),
        "You never compare a relay's two counts.": lambda flow: all(v.number == 1 for v in flow.violations()),
        RANKS_OVER_THE_REALS: real,
    }
    examine(answer, [{"flow": flow} for flow in samples.flows(rng)], judge, slips)


def proof_flow_equals_cut(answer: object, _: Generator) -> None:
    steps = {
        "D": "says which cut we mean",
        "A": "says what that cut does to the tableaux",
        "F": "bounds one hop's share of the rank",
        "B": "adds up the hops",
    }
    false = {
        "C": "In the example, six wires cross the cut, and two of them leave the free port s.tx1.",
        "E": "In the example, one hop has a share of 0, though R is 2.",
    }
    judge_proof(answer, steps, false)
