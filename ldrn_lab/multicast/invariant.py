"""The invariant and its two updates: the paper's one idea, in the paper's order and letters.

A layer's transmit ports are chosen one at a time. Destination l assumes that those still to come will follow
its flow, and has two matrices, with a row of A_l and a column of F_l for each port in Q'_l:

    A_l   the coding vectors of the ports in Q'_l, chosen or assumed
    F_l   G_i on those ports' columns, and on the rows of the flow's receive ports in the next layer

The invariant is that H = F_l·A_l is nonsingular. The loop stores neither matrix, but only H⁻¹, which the
paper works out afresh at each port. Let α be port q's column of G_i, on the rows of F_l. When q gets x(q):

    Case 1   q is in the flow, matched with p_l. x(q) replaces the row y(p_l).    v = x(q) − y(p_l)
    Case 2   q is not. It joins Q'_l: A_l gains x(q), and F_l gains α.            v = x(q)

Either way H becomes H + α·v. With γ = H⁻¹α, that is nonsingular just when 1 + vγ ≠ 0.

A port can only mix what its node hears, so x(q) = θ·heard, and θ is what has to be chosen.

Arrays hold plain integers, and all destinations at once. In the shapes, g counts the destinations beyond
the hop, and R is the rate. Destination l is number l along the axis of length g.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..algebra.field import Field, Ints
from ..algebra.linalg import apply, invert, zeros
from ..flow.theorem import Flow
from ..network.layers import Network, Port
from .rounds import Extension


class Hop:
    """The hop from layer i to layer i + 1, as the destinations beyond it see it.

    A port is known here by its place among its layer's receive ports or transmit ports. Methods that take
    X want the coding vectors x(q) of the layer's transmit ports, one a row.

    Attributes
    ----------
    Y : array of shape (receive ports, R)
        The coding vectors y(p) of layer i.
    G : array of shape (receive ports of layer i + 1, transmit ports)
        G_i, over the field of the coding vectors.
    ports : list of Port
        The transmit ports of layer i.
    destinations : tuple of str
        The g destinations that lie beyond layer i.
    P, Q : arrays of shape (g, R)
        Each flow's receive and transmit ports in layer i. P[l, n] is matched with Q[l, n].
    P_next : array of shape (g, R)
        Each flow's receive ports in layer i + 1.
    alphas : array of shape (transmit ports, g, R)
        α for each port q and destination l: column q of G, on the rows P_next[l].
    matched : list of dict
        matched[q][l] is p_l, numbered within its node, if q is in flow l (Case 1).
    """

    def __init__(
        self, network: Network, extension: Extension, flows: Mapping[str, Flow], i: int, Y: Ints
    ) -> None:
        self.network = network
        self.extension = extension
        self.field = extension.field
        self.flows = flows
        self.i = i
        self.Y = Y
        self.G = extension.embedding[network.G(i)]
        self.ports = network.ports(i, "tx")
        self.destinations = tuple(t for t in flows if network.layer_of[t] > i)

        P = [flows[t].places(i, "rx") for t in self.destinations]
        Q = [flows[t].places(i, "tx") for t in self.destinations]
        self.P = np.array(P)
        self.Q = np.array(Q)
        self.P_next = np.array([flows[t].places(i + 1, "rx") for t in self.destinations])
        self.alphas = self.G.T[:, self.P_next]
        self.matched: list[dict[int, int]] = [{} for _ in self.ports]
        for l in range(len(self.destinations)):
            for p, q in zip(P[l], Q[l], strict=True):
                node = self.ports[q].node
                self.matched[q][l] = p - network.rows[node].start

    def first_F(self) -> Ints:
        """Every F_l before any port is chosen: the flow's own submatrix, nonsingular by Theorem 1."""
        rows = self.P_next[:, :, None]  # (g, R, 1)
        columns = self.Q[:, None, :]  # (g, 1, R)
        F: Ints = self.G[rows, columns]  # (g, R, R): entry [l, m, n] is G[P_next[l, m], Q[l, n]]
        return F

    def first_H(self) -> Ints:
        """Every F_l·A_l before any port is chosen. A_l is nonsingular by condition (∗)."""
        A = self.Y[self.P]  # (g, R, R): what each flow would forward
        return self.field.matmul(self.first_F(), A)

    def heard(self, q: int) -> Ints:
        """The coding vectors y(p) that port q's node hears, one a row."""
        if self.i == 1:  # the source hears the whole message
            return self.Y
        node = self.ports[q].node
        return self.Y[self.network.rows[node]]

    def conditions(self, q: int, H_inverse: Ints) -> Conditions:
        """What the invariant asks of port q, given every H⁻¹ from just before it."""
        return Conditions(
            field=self.field,
            port=self.ports[q],
            everyone=self.network.destinations,
            destinations=self.destinations,
            heard=self.heard(q),
            matched=self.matched[q],
            alpha=self.alphas[q],
            H_inverse=H_inverse,
        )

    def received(self, X: Ints) -> Ints:
        """y_(i+1) = G_i·x_i. With nothing left assumed, the invariant is condition (∗) for that layer."""
        speaking = X.any(axis=1)  # silent ports add nothing
        return self.field.matmul(self.G[:, speaking], X[speaking])

    def following(self, X: Ints) -> Hop:
        """The next hop, once this one's ports send X."""
        return Hop(self.network, self.extension, self.flows, self.i + 1, self.received(X))

    # The construction needs no more than the above. The rest rebuilds its matrices for the record.

    def matrices(self, X: Ints, chosen: int, l: int) -> tuple[list[int], Ints, Ints]:
        """Q'_l, F_l and A_l, once the first `chosen` ports have their rows of X."""
        columns = sorted({*self.Q[l].tolist(), *range(chosen)})
        F = self.G[self.P_next[l]][:, columns]
        A = self._padded_A(X, chosen)[l, columns]
        return columns, F, A

    def H(self, X: Ints, chosen: int) -> Ints:
        """Every F_l·A_l, once the first `chosen` ports have their rows of X."""
        return self.field.matmul(self.G[self.P_next], self._padded_A(X, chosen))

    def _padded_A(self, X: Ints, chosen: int) -> Ints:
        """Every A_l, with a zero row for each port that is not in Q'_l."""
        g = len(self.destinations)
        A = zeros(g, *X.shape)
        every_l = np.arange(g)[:, None]
        A[every_l, self.Q] = self.Y[self.P]  # assumed: row Q[l, n] of A_l is y(P[l, n])
        A[:, :chosen] = X[:chosen]  # chosen: the same for every destination
        return A

    def determinants(self, X: Ints, destination: str) -> Iterator[int]:
        """One destination's det H after each port in turn. Only one H is held at a time."""
        field = self.field
        l = self.destinations.index(destination)
        assumed = zeros(*X.shape)
        assumed[self.Q[l]] = self.Y[self.P[l]]
        H = field.matmul(self.G[self.P_next[l]], assumed)
        (inverse,), (det,) = invert(field, H[None])  # a stack of one
        for alpha, v in zip(self.alphas[:, l], field.subtract(X, assumed), strict=True):
            if alpha.any() and v.any():
                H = field.add(H, outer(field, alpha, v))
                gamma = field.dot(inverse, alpha)
                factor = field.add(1, field.dot(v, gamma))
                if det != 0 and factor != 0:  # Sherman–Morrison, as in Conditions.update
                    row = field.divide(field.dot(inverse.T, v), factor)
                    inverse = field.subtract(inverse, outer(field, gamma, row))
                    det = field.multiply(det, factor)
                else:  # a singular H has no inverse to update
                    (inverse,), (det,) = invert(field, H[None])
            yield int(det)


@dataclass(eq=False)
class Conditions:
    """The paper's inequalities (2) and (4) at one port, which sends x(q) = θ·heard.

    Destination l needs its factor 1 + vγ to be nonzero. Since v = θ·heard − replaced, that factor is

        (1 − replaced·γ) + θ·(heard·γ)  =  ω_0 + θ·ω.

    Everything is computed on demand: at a port that no flow uses, silence needs no arithmetic.
    """

    field: Field
    port: Port
    everyone: tuple[str, ...]  # all of the network's destinations
    destinations: tuple[str, ...]  # the g that lie beyond this port
    heard: Ints  # (the node's receive ports, R): their coding vectors y(p)
    matched: dict[int, int]  # p_l, as a row of `heard`, for each l that is in Case 1
    alpha: Ints  # (g, R)
    H_inverse: Ints  # (g, R, R)

    @cached_property
    def gamma(self) -> Ints:
        """γ_l = H⁻¹α, a row for each destination."""
        return apply(self.field, self.H_inverse, self.alpha)

    @cached_property
    def replaced(self) -> Ints:
        """The row that leaves A_l: y(p_l) in Case 1, and zero in Case 2."""
        rows = np.zeros_like(self.alpha)
        rows[list(self.matched)] = self.heard[list(self.matched.values())]
        return rows

    @cached_property
    def omega(self) -> Ints:
        """ω_p = y(p)·γ_l, with a row for each destination l and a column for each receive port p."""
        # apply(field, M, vectors) is M·v, for each destination's own v.
        return apply(self.field, self.heard, self.gamma)

    @cached_property
    def omega0(self) -> Ints:
        """ω_0, for each destination: its factor when the port is silent."""
        return self.field.subtract(1, self.field.dot(self.replaced, self.gamma))

    @cached_property
    def strict(self) -> list[int]:
        """The destinations that forbid some θ: those whose ω is not zero."""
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
        field = self.field
        x: Ints = apply(field, self.heard.T, theta[None])[0]  # θ·heard
        v = field.subtract(x, self.replaced)
        changed = np.flatnonzero(v.any(axis=1) & self.alpha.any(axis=1))  # the l whose α·v is not 0
        if len(changed):
            old = self.H_inverse[changed]
            v_times_old = apply(field, old.transpose(0, 2, 1), v[changed])
            row = field.divide(v_times_old, self.factors(theta)[changed, None])
            self.H_inverse[changed] = field.subtract(old, outer(field, self.gamma[changed], row))
        return x


def outer(field: Field, columns: Ints, rows: Ints) -> Ints:
    """A column times a row, such as α·v, for stacks of each: (..., m) and (..., n) give (..., m, n)."""
    return field.multiply(columns[..., :, None], rows[..., None, :])
