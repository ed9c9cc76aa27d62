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
from typing import Any

import numpy as np

from ...algebra.field import Ints, arithmetic
from ...flow.theorem import Flow
from ...multicast.construction import StuckError, construct
from ...multicast.record import Step
from ...multicast.rounds import over_rounds
from ...network.layers import Network

P = 7
LAYERS = [["s"], ["a", "b", "c"], ["t1", "t2"]]
SIDE = ("s", "a", "c", "t2")  # of the cut


def det(matrix: Any) -> int:
    (a, b), (c, d) = np.array(matrix, dtype=int)
    return int(a * d - b * c) % P


@dataclass(frozen=True)
class Problems:
    before: Step  # at port a.0
    step: Step  # at port b.0, where t1 is in Case 1 and t2 in Case 2
    modulus: tuple[int, ...]  # from the constant upwards, as each of the weights is
    weights: Ints

    @property
    def network(self) -> Network:
        return self.step.hop.network

    def cut_blocks(self) -> tuple[Ints, Ints]:
        return self.network.G(1)[1:3], self.network.G(2)[:2, ::2]

    def flow_blocks(self, relay: str) -> tuple[Ints, Ints]:
        """The two hops' matrices of a flow to t1 through b's receive port 0, and through a or c."""
        rows, columns = ([0, 1], [0, 1]) if relay == "a" else ([1, 3], [1, 2])
        return self.network.G(1)[rows], self.network.G(2)[:2, columns]

    def line(self, t: str) -> tuple[int, int, int]:
        """The constant and the slope of t's factor at σθ, and the σ that makes it 0."""
        choice = self.step.choice
        constant, slope = int(choice.omega0[t]), int(choice.omega[t] @ self.step.theta)
        return constant, slope, -constant * pow(slope, -1, P) % P

    def block(self, port: int) -> Ints:
        return over_rounds(arithmetic(P), self.modulus, self.weights[None, port : port + 1])

    def encoder(self) -> Ints:
        return over_rounds(arithmetic(P), self.modulus, self.weights[None])


def problems(secret: bytes, identifier: str) -> Problems:
    chance = _nonzero(secret, identifier)

    def drawn(*shape: int) -> Ints:
        return np.reshape([next(chance) for _ in range(int(np.prod(shape)))], shape)

    useless, narrow = 3 * (next(chance) % 2), next(chance) % 2  # a row of G1, and whether the cut has rank 3
    multiples = (n for n in chance if n > 1)  # a plain copy would be easier to spot
    while True:
        G1, G2, theta, low, weights = drawn(4, 2), drawn(4, 3), drawn(2), drawn(2), drawn(2, 2)
        G1[useless] = G1[1] * next(multiples) % P
        G2[:2, 2] = G2[:2, 0] * next(multiples) % P if narrow else G2[:2, 2]
        blocks = [G1[[*pair]] for pair in combinations(range(4), 2)]
        blocks += [rows[:, pair] for rows in (G2[:2], G2[2:]) for pair in combinations(range(3), 2)]
        splits = any((low[0] + low[1] * x + x * x) % P == 0 for x in range(P))
        if sum(not det(block) for block in blocks) != 1 + narrow or splits or not all(theta @ G1[1:3] % P):
            continue
        with suppress(StuckError):
            before, step = _steps(G1, G2, theta)
            if all(step[t].factor != 1 and np.all(step[t].gamma) for t in step):
                return Problems(before, step, (*low.tolist(), 1), weights)


def _nonzero(secret: bytes, identifier: str) -> Iterator[int]:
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
