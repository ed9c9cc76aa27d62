"""A construction's record. Only the choices θ are stored: F_l, A_l and H follow from their definitions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from ..algebra.field import GF, FieldArray, Ints
from ..algebra.linalg import identity, invert, zeros
from ..flow.theorem import Flow
from ..network.code import Code
from ..network.layers import Network, Port
from ..support.display import Drawn
from ..support.errors import known
from .choice import Choice, Conditions
from .rounds import Extension


class Hop:
    """The hop from layer i, as the destinations beyond it see it. Y holds layer i's coding vectors."""

    def __init__(
        self, network: Network, extension: Extension, flows: Mapping[str, Flow], i: int, Y: Ints
    ) -> None:
        self.network, self.field, self.i, self.Y = network, extension.field, i, Y
        self.destinations = tuple(t for t in flows if network.layer_of[t] > i)
        self.ports = network._ports(i, "tx")
        self.G = extension.embedding[network._G(i)]
        # Row l of each holds flow l's ports. P[l, n] is matched with Q[l, n].
        P, Q, P_next = (
            [flows[t]._used(layer, side) for t in self.destinations]
            for layer, side in ((i, "rx"), (i, "tx"), (i + 1, "rx"))
        )
        self.P, self.Q, self.P_next = np.array(P), np.array(Q), np.array(P_next)
        self.alphas = self.G.T[:, self.P_next]  # α for each q and l
        self.matched: list[dict[int, int]] = [{} for _ in self.ports]
        for l in range(len(P)):
            for p, q in zip(P[l], Q[l], strict=True):
                self.matched[q][l] = p - network._rx[self.ports[q].node].start

    def heard(self, q: int) -> Ints:
        return self.Y if self.i == 1 else self.Y[self.network._rx[self.ports[q].node]]

    def first_F(self) -> Ints:
        return self.G[self.P_next[:, :, None], self.Q[:, None]]

    def first_H(self) -> Ints:
        """F_l·A_l for every l, before any port of the layer is chosen."""
        return self.field.matmul(self.first_F(), self.Y[self.P])

    def conditions(self, q: int, H_inverse: Ints) -> Conditions:
        names = self.network.destinations, self.destinations
        return Conditions(
            self.field, self.ports[q], *names, self.heard(q), self.matched[q], self.alphas[q], H_inverse
        )

    def received(self, X: Ints) -> Ints:
        """y_(i+1) = G_i·x_i."""
        speaking = X.any(axis=1)
        return self.field.matmul(self.G[:, speaking], X[speaking])

    def padded_A(self, X: Ints, chosen: int) -> Ints:
        """Every A_l once `chosen` ports are done, with a zero row for each port that is not in Q'_l."""
        A = zeros(len(self.P), *X.shape)
        A[np.arange(len(A))[:, None], self.Q] = self.Y[self.P]
        A[:, :chosen] = X[:chosen]
        return A

    def H(self, X: Ints, chosen: int) -> Ints:
        return self.field.matmul(self.G[self.P_next], self.padded_A(X, chosen))

    def determinants(self, X: Ints, destination: str) -> list[int]:
        """One destination's det H after each port."""
        field, l = self.field, self.destinations.index(destination)
        A = zeros(*X.shape)
        A[self.Q[l]] = self.Y[self.P[l]]
        changes = field.multiply(self.alphas[:, l, :, None], field.subtract(X, A)[:, None])
        stack = list(accumulate(changes, field.add, initial=field.matmul(self.G[self.P_next[l]], A)))
        return invert(field, np.array(stack[1:]))[1].tolist()


@dataclass(frozen=True, eq=False, repr=False)
class Update(Drawn):
    """What one step does for one destination: H = F·A = H_before + α·v, as galois arrays.

    `columns` names F's columns, and so A's rows; `position` is the one that changed or is new. `factor`
    is 1 + vγ, which equals det / det_before. It and `gamma` are None if H_before was singular already,
    as it can be when a code is kept on an edited network.
    """

    destination: str
    case: int
    columns: tuple[Port, ...]
    position: int
    F: FieldArray
    A: FieldArray
    H: FieldArray
    H_before: FieldArray
    alpha: FieldArray
    v: FieldArray
    gamma: FieldArray | None
    factor: FieldArray | None
    det: FieldArray
    det_before: FieldArray
    _everyone: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Update for {self.destination} at {self.columns[self.position]}: Case {self.case}>"


@dataclass(frozen=True, eq=False, repr=False)
class Step(Drawn, Mapping[str, Update]):
    """The choice at one transmit port, and by destination the updates that follow from it."""

    _hop: Hop
    _X: Ints
    _q: int
    _theta: Ints
    draws: int

    @property
    def layer(self) -> int:
        return self._hop.i

    @property
    def port(self) -> Port:
        return self._hop.ports[self._q]

    @property
    def theta(self) -> FieldArray:
        return self._hop.field.array(self._theta)

    @property
    def x(self) -> FieldArray:
        """The port's coding vector."""
        return self._hop.field.array(self._X[self._q])

    @cached_property
    def choice(self) -> Choice:
        return Choice(self._hop.conditions(self._q, self._before[1]))

    @cached_property
    def _before(self) -> tuple[Ints, Ints, Ints]:
        H = self._hop.H(self._X, self._q)
        return H, *invert(self._hop.field, H)

    def __getitem__(self, destination: str) -> Update:
        hop, q, field, at = self._hop, self._q, self._hop.field, self.choice._conditions
        if destination not in hop.destinations:
            raise KeyError(f"{destination!r} is not a destination beyond layer {hop.i}: {hop.destinations}")
        l = hop.destinations.index(destination)
        columns = sorted({*hop.Q[l].tolist(), *range(q + 1)})
        F, A = hop.G[hop.P_next[l]][:, columns], hop.padded_A(self._X, q + 1)[l, columns]
        H, (H_before, _, det_before) = field.matmul(F, A), self._before
        regular = det_before[l] != 0
        return Update(
            destination=destination,
            case=1 if l in at.matched else 2,
            columns=tuple(hop.ports[column] for column in columns),
            position=q,
            F=field.array(F),
            A=field.array(A),
            H=field.array(H),
            H_before=field.array(H_before[l]),
            alpha=field.array(at.alpha[l]),
            v=field.array(field.subtract(self._X[q], at.replaced[l])),
            gamma=field.array(at.gamma[l]) if regular else None,
            factor=field.array(at.factors(self._theta)[l]) if regular else None,
            det=field.array(invert(field, H[None])[1][0]),
            det_before=field.array(det_before[l]),
            _everyone=at.everyone,
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._hop.destinations)

    def __len__(self) -> int:
        return len(self._hop.destinations)

    def __contains__(self, destination: object) -> bool:
        return destination in self._hop.destinations

    def __repr__(self) -> str:
        return f"<Step at port {self.port}: θ = {tuple(self._theta.tolist())}>"


@dataclass(frozen=True, eq=False, repr=False)
class Construction(Drawn):
    """The result of `construct`: one step for each transmit port, and the code that they add up to."""

    network: Network
    _extension: Extension
    flows: Mapping[str, Flow]
    _thetas: tuple[Ints, ...]
    _draws: tuple[int, ...]

    @property
    def field(self) -> type[FieldArray]:
        """The galois class of GF(q^rounds), in which the coding vectors lie."""
        return GF(self._extension.field.order)

    @property
    def rounds(self) -> int:
        return self._extension.rounds

    @property
    def rate(self) -> int:
        return next(iter(self.flows.values())).rate

    @property
    def draws(self) -> int:
        """How many θ were tried, over all ports."""
        return sum(self._draws)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        steps: list[Step] = []
        Y, i = identity(self.rate), 1
        while len(steps) < len(self._thetas):
            hop = Hop(self.network, self._extension, self.flows, i, Y)
            X = zeros(len(hop.ports), self.rate)
            for q, theta in enumerate(self._thetas[len(steps) : len(steps) + len(X)]):
                if theta.any():
                    X[q] = hop.field.dot(theta[:, None], hop.heard(q), axis=0)
                steps.append(Step(hop, X, q, theta, self._draws[len(steps)]))
            Y, i = hop.received(X), i + 1
        return tuple(steps)

    def determinants(self, destination: str) -> FieldArray:
        """det H after each step, as long as the destination lies ahead."""
        known(destination, self.flows, "determinants", "destination")
        return self._extension.field.array(
            [det for det in self._dets(destination, self.steps) if det is not None]
        )

    def _dets(self, destination: str, steps: Sequence[Step]) -> list[int | None]:
        """det H after each of some steps; None once the destination is passed."""
        hops = {step._hop: step._X for step in steps if destination in step}
        dets = {hop: hop.determinants(X, destination) for hop, X in hops.items()}
        return [dets[step._hop][step._q] if destination in step else None for step in steps]

    @cached_property
    def code(self) -> Code:
        """The same choices as matrices over the network's own field."""
        return self._extension.code(self.network, self.rate, self._thetas)

    def __repr__(self) -> str:
        return (
            f"<Construction of rate {self.rate} in {self.rounds} round(s), "
            f"over GF({self._extension.field.order}): {len(self._thetas)} steps>"
        )
