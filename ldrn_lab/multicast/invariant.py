"""The invariant and its two updates: the paper's one idea, in the paper's order and letters.

A layer's transmit ports are chosen one at a time. Destination l assumes that those still to come will follow
its flow, and keeps two matrices, with a row of A_l and a column of F_l for each port in Q'_l:

    A_l   the coding vectors of the ports in Q'_l, chosen or assumed
    F_l   G_i on those ports' columns, and on the rows of the flow's receive ports in the next layer

The invariant is that H = F_l·A_l is nonsingular. When port q, whose column of G_i is α, gets the vector x(q):

    Case 1   q is in the flow, matched with p_l. x(q) replaces the row y(p_l).    v = x(q) − y(p_l)
    Case 2   q is not. It joins Q'_l: A_l gains x(q), and F_l gains α.            v = x(q)

Either way H becomes H + α·v. With γ = H⁻¹α, that is nonsingular just when 1 + vγ ≠ 0.

Arrays hold plain integers, and all destinations at once: axis 0 is l.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from ..algebra.field import Field, Ints
from ..algebra.linalg import apply, invert, zeros
from ..flow.theorem import Flow
from ..network.layers import Network, Port
from .rounds import Extension


class Hop:
    """The hop from layer i, as the destinations beyond it see it. Y holds layer i's coding vectors."""

    def __init__(
        self, network: Network, extension: Extension, flows: Mapping[str, Flow], i: int, Y: Ints
    ) -> None:
        self.network, self.extension, self.field, self.i, self.Y = network, extension, extension.field, i, Y
        self.flows, self.destinations = flows, tuple(t for t in flows if network.layer_of[t] > i)
        self.ports = network.ports(i, "tx")
        self.G = extension.embedding[network.G(i)]
        # Row l of each holds flow l's ports. P[l, n] is matched with Q[l, n].
        P, Q, P_next = (
            [flows[t].places(layer, side) for t in self.destinations]
            for layer, side in ((i, "rx"), (i, "tx"), (i + 1, "rx"))
        )
        self.P, self.Q, self.P_next = np.array(P), np.array(Q), np.array(P_next)
        self.alphas = self.G.T[:, self.P_next]  # α for each q and l
        self.matched: list[dict[int, int]] = [{} for _ in self.ports]
        for l in range(len(P)):
            for p, q in zip(P[l], Q[l], strict=True):
                self.matched[q][l] = p - network.rows[self.ports[q].node].start

    def first_F(self) -> Ints:
        """Every F_l before any port is chosen: the flow's own submatrix, nonsingular by Theorem 1."""
        return self.G[self.P_next[:, :, None], self.Q[:, None]]

    def first_H(self) -> Ints:
        """Every F_l·A_l before any port is chosen. A_l is nonsingular by condition (∗)."""
        return self.field.matmul(self.first_F(), self.Y[self.P])

    def matrices(self, X: Ints, chosen: int, l: int) -> tuple[list[int], Ints, Ints]:
        """Q'_l, F_l and A_l, once the first `chosen` ports have their rows of X."""
        columns = sorted({*self.Q[l].tolist(), *range(chosen)})
        return columns, self.G[self.P_next[l]][:, columns], self._padded_A(X, chosen)[l, columns]

    def H(self, X: Ints, chosen: int) -> Ints:
        """Every F_l·A_l at that same moment."""
        return self.field.matmul(self.G[self.P_next], self._padded_A(X, chosen))

    def _padded_A(self, X: Ints, chosen: int) -> Ints:
        """Every A_l, with a zero row for each port that is not in Q'_l."""
        A = zeros(len(self.P), *X.shape)
        A[np.arange(len(A))[:, None], self.Q] = self.Y[self.P]
        A[:, :chosen] = X[:chosen]
        return A

    def heard(self, q: int) -> Ints:
        """The coding vectors y(p) that port q's node hears, one a row."""
        return self.Y if self.i == 1 else self.Y[self.network.rows[self.ports[q].node]]

    def conditions(self, q: int, H_inverse: Ints) -> Conditions:
        """What the invariant asks of port q."""
        names = self.network.destinations, self.destinations
        return Conditions(
            self.field, self.ports[q], *names, self.heard(q), self.matched[q], self.alphas[q], H_inverse
        )

    def received(self, X: Ints) -> Ints:
        """y_(i+1) = G_i·x_i. With nothing left assumed, the invariant is condition (∗) for that layer."""
        speaking = X.any(axis=1)
        return self.field.matmul(self.G[:, speaking], X[speaking])

    def determinants(self, X: Ints, destination: str) -> list[int]:
        """One destination's det H after each port."""
        field, l = self.field, self.destinations.index(destination)
        A = zeros(*X.shape)
        A[self.Q[l]] = self.Y[self.P[l]]
        changes = field.multiply(self.alphas[:, l, :, None], field.subtract(X, A)[:, None])
        stack = list(accumulate(changes, field.add, initial=field.matmul(self.G[self.P_next[l]], A)))
        return invert(field, np.array(stack[1:]))[1].tolist()


@dataclass(eq=False)
class Conditions:
    """The paper's inequalities (2) and (4) at one port, which sends x(q) = θ·heard.

    Everything is computed on demand: at a port that no flow uses, silence needs no arithmetic.
    """

    field: Field
    port: Port
    everyone: tuple[str, ...]  # all of the network's destinations
    destinations: tuple[str, ...]  # those beyond this port
    heard: Ints  # the coding vectors y(p) of the node's receive ports, one a row
    matched: dict[int, int]  # l -> p_l, for the destinations in Case 1
    alpha: Ints
    H_inverse: Ints

    @cached_property
    def gamma(self) -> Ints:
        """γ_l = H⁻¹α."""
        return apply(self.field, self.H_inverse, self.alpha)

    @cached_property
    def replaced(self) -> Ints:
        """The row that leaves A_l: y(p_l) in Case 1, and zero in Case 2."""
        rows = np.zeros_like(self.alpha)
        rows[list(self.matched)] = self.heard[list(self.matched.values())]
        return rows

    @cached_property
    def omega(self) -> Ints:
        """ω_p = y(p)·γ_l. Destination l's factor 1 + vγ is ω_0 + Σ ω_p θ_p."""
        return apply(self.field, self.heard, self.gamma)

    @cached_property
    def omega0(self) -> Ints:
        """ω_0: the factor when the port is silent."""
        return self.field.subtract(1, self.field.dot(self.replaced, self.gamma))

    @cached_property
    def strict(self) -> list[int]:
        """The destinations that forbid some θ."""
        return np.flatnonzero(self.omega.any(axis=1)).tolist()

    def factors(self, theta: Ints) -> Ints:
        """Every destination's 1 + vγ, along the last axis, for one θ or a stack of them."""
        return self.field.add(self.omega0, self.field.dot(self.omega, theta[..., None, :]))

    def allow(self, theta: Ints) -> bool:
        """Is τ, the product of the factors, nonzero?"""
        return self.untouched_by(theta) or bool(self.factors(theta).all())

    def untouched_by(self, theta: Ints) -> bool:
        """Silence at a port that no flow uses changes no H."""
        return not self.matched and not np.count_nonzero(theta)

    def update(self, theta: Ints) -> Ints:
        """Both cases. Returns x(q), and updates every H⁻¹ in place, after which these conditions are stale.

        By Sherman–Morrison, the new H⁻¹ is H⁻¹ − γ·(v·H⁻¹) / (1 + vγ). It is the old one if α or v is 0.
        """
        field, x = self.field, apply(self.field, self.heard.T, theta[None])[0]
        v = field.subtract(x, self.replaced)
        if len(changed := np.flatnonzero(v.any(axis=1) & self.alpha.any(axis=1))):
            old, factors = self.H_inverse[changed], self.factors(theta)[changed, None]
            row = field.divide(apply(field, old.transpose(0, 2, 1), v[changed]), factors)
            self.H_inverse[changed] = field.subtract(
                old, field.multiply(self.gamma[changed, :, None], row[:, None])
            )
        return x
