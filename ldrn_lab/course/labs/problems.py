"""One student's by-hand problems: the crosstalk network's shape, with entries of their own.

Sheets may be printed again at any time, so the same secret and identifier must give the same problems for
ever. The only source of chance is SHA-256. Do not change what is drawn, or in which order.

The difficulty is equal because every entry is nonzero, and the same determinants vanish for everyone, up to
a swap of a with c, and apart from the one that decides the cut's rank.
"""

from __future__ import annotations

import hmac
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, count
from typing import NamedTuple

import numpy as np

from ...algebra.field import Ints, arithmetic
from ...flow.theorem import Flow
from ...multicast.construction import StuckError, construct
from ...multicast.record import Step
from ...multicast.rounds import over_rounds
from ...network.layers import Network
from ..exercises.kinds.formulas import det

P = 7
LAYERS = [["s"], ["a", "b", "c"], ["t1", "t2"]]
SIDE = ("s", "a", "c", "t2")  # of the cut


class Line(NamedTuple):
    """A destination's factor at the weights σθ, which is constant + slope·σ."""

    constant: int
    slope: int
    root: int  # the forbidden σ, which makes the factor 0


@dataclass(frozen=True)
class Problems:
    """The numbers on one student's sheet, and the working that the key shows."""

    before: Step  # at port a.0
    step: Step  # at port b.0, where t1 is in Case 1 and t2 in Case 2
    modulus: tuple[int, ...]  # from the constant upwards, as each of the weights is
    weights: Ints

    @property
    def network(self) -> Network:
        return self.step.hop.network

    def cut_blocks(self) -> tuple[Ints, Ints]:
        """The matrices that cross the cut: from s to b, and from a and c to t1."""
        return self.network.G(1)[1:3], self.network.G(2)[:2, ::2]

    def flow_blocks(self, relay: str) -> tuple[Ints, Ints]:
        """The two hops' matrices of a flow to t1 through b's receive port 0, and through a or c."""
        rows, columns = ([0, 1], [0, 1]) if relay == "a" else ([1, 3], [1, 2])
        return self.network.G(1)[rows], self.network.G(2)[:2, columns]

    def line(self, t: str) -> Line:
        choice = self.step.choice
        constant = int(choice.omega0[t])
        slope = int(choice.omega[t] @ self.step.theta)
        return Line(constant, slope, root=-constant * pow(slope, -1, P) % P)

    def block(self, port: int) -> Ints:
        """The 2 × 2 matrix that multiplies by one port's weight, over two rounds."""
        return over_rounds(arithmetic(P), self.modulus, self.weights[None, port : port + 1])

    def encoder(self) -> Ints:
        """Relay b's whole 2 × 4 matrix, with both ports of round 0 first."""
        return over_rounds(arithmetic(P), self.modulus, self.weights[None])


def problems(secret: bytes, identifier: str) -> Problems:
    """Draw numbers until they make problems of the usual difficulty."""
    chance = _nonzero_symbols(secret, identifier)

    def drawn(*shape: int) -> Ints:
        return np.reshape([next(chance) for _ in range(int(np.prod(shape)))], shape)

    useless_row = 3 * (next(chance) % 2)  # of G1: a's or c's, which will be a multiple of b.0's
    cut_has_rank_3 = next(chance) % 2 == 1
    singular_blocks = 2 if cut_has_rank_3 else 1
    multiples = (n for n in chance if n > 1)  # a plain copy would be easier to spot
    while True:
        G1 = drawn(4, 2)
        G2 = drawn(4, 3)
        theta = drawn(2)
        modulus = (*drawn(2).tolist(), 1)
        weights = drawn(2, 2)
        G1[useless_row] = G1[1] * next(multiples) % P
        if cut_has_rank_3:
            G2[:2, 2] = G2[:2, 0] * next(multiples) % P
        sent_by_b = theta @ G1[1:3] % P
        if _count_singular_blocks(G1, G2) != singular_blocks or _has_root(modulus) or not all(sent_by_b):
            continue
        with suppress(StuckError):
            before, step = _steps(G1, G2, theta)
            if all(step[t].factor != 1 and np.all(step[t].gamma) for t in step):
                return Problems(before, step, modulus, weights)


def _count_singular_blocks(G1: Ints, G2: Ints) -> int:
    """Among the 2 × 2 blocks of G1, and those of each destination's two rows of G2."""
    blocks = [G1[list(pair)] for pair in combinations(range(4), 2)]
    blocks += [rows[:, pair] for rows in (G2[:2], G2[2:]) for pair in combinations(range(3), 2)]
    return sum(det(block, P) == 0 for block in blocks)


def _has_root(quadratic: Sequence[int]) -> bool:
    constant, linear, square = quadratic
    return any((constant + linear * x + square * x * x) % P == 0 for x in range(P))


def _nonzero_symbols(secret: bytes, identifier: str) -> Iterator[int]:
    """Endless numbers from 1 to 6. Bytes from 252 = 42 × 6 upwards are dropped, so all are equally likely."""
    for n in count():
        block = hmac.digest(secret, f"sheet:{n}:{identifier}".encode(), "sha256")
        yield from (1 + byte % (P - 1) for byte in block if byte < 252)


def _steps(G1: Ints, G2: Ints, theta: Ints) -> Sequence[Step]:
    """Those of a and b, when s and a forward, and b uses θ."""
    links = {("s", "a"): G1[:1], ("s", "b"): G1[1:3], ("s", "c"): G1[3:]}
    links |= {
        (u, t): G2[2 * m : 2 * m + 2, [n]] for n, u in enumerate("abc") for m, t in enumerate(LAYERS[2])
    }
    net = Network(LAYERS, links, LAYERS[2], P)
    flows = [
        Flow(net, t, {"a": [0], relay: [port], t: [0, 1]}, {"s": [0, 1], "a": [0], relay: [0]})
        for t, relay, port in (("t1", "b", 1), ("t2", "c", 0))
    ]
    chosen = {"s.0": (1, 0), "s.1": (0, 1), "a.0": (1,), "b.0": theta}
    return construct(net, flows=flows, rule=lambda at: chosen.get(str(at.port), "deterministic")).steps[2:4]
