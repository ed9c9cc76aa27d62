"""A construction's record. Only the choices θ are stored: F_l, A_l and H follow from their definitions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..algebra.field import GF, FieldArray, Ints
from ..algebra.linalg import identity, invert, zeros
from ..flow.theorem import Flow
from ..network.code import Code
from ..network.layers import Network, Port
from ..support.display import Drawn
from ..support.errors import known
from ..support.names import ByName, named
from .choice import Choice
from .invariant import Hop
from .rounds import Extension


class Before(NamedTuple):
    """Every destination's H before a step, with its inverse and its determinant."""

    H: Ints
    inverse: Ints
    det: Ints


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
    everyone: tuple[str, ...]  # all of the network's destinations
    rows: tuple[Port, ...]  # F's and H's: the flow's receive ports in the next layer
    replaced: FieldArray  # what the port was assumed to send

    def __repr__(self) -> str:
        return f"<Update for {self.destination} at {self.columns[self.position]}: Case {self.case}>"


@dataclass(frozen=True, eq=False, repr=False)
class Step(Drawn, Mapping[str, Update]):
    """The choice at one transmit port, and by destination the updates that follow from it."""

    hop: Hop
    X: Ints  # the coding vectors of all the layer's transmit ports
    place: int  # this port's row of X
    weights: Ints  # θ, as plain integers
    draws: int

    @property
    def layer(self) -> int:
        return self.hop.i

    @property
    def port(self) -> Port:
        return self.hop.ports[self.place]

    @property
    def theta(self) -> FieldArray:
        return self.hop.field.array(self.weights)

    @property
    def x(self) -> FieldArray:
        """The port's coding vector."""
        return self.hop.field.array(self.X[self.place])

    @cached_property
    def choice(self) -> Choice:
        return Choice(self.hop.conditions(self.place, self.before.inverse))

    @cached_property
    def before(self) -> Before:
        """Where the invariant stood before this step."""
        H = self.hop.H(self.X, self.place)
        return Before(H, *invert(self.hop.field, H))

    def __getitem__(self, destination: str) -> Update:
        return self._update(destination, self.hop.field.array)

    def plain(self, destination: str) -> Update:
        """The update on plain integers, which spares a picture the making of a large galois field."""
        return self._update(destination, np.asarray)

    def _update(self, destination: str, wrap: Callable[[Any], Any]) -> Update:
        hop, q, field, at = self.hop, self.place, self.hop.field, self.choice.conditions
        destination = named(destination)
        if destination not in hop.destinations:
            raise KeyError(f"{destination!r} is not a destination beyond layer {hop.i}: {hop.destinations}")
        l = hop.destinations.index(destination)
        columns, F, A = hop.matrices(self.X, q + 1, l)
        H, (H_before, _, det_before) = field.matmul(F, A), self.before
        regular, hearers = det_before[l] != 0, hop.network.ports(hop.i + 1, "rx")
        return Update(
            destination=destination,
            case=1 if l in at.matched else 2,
            columns=tuple(hop.ports[column] for column in columns),
            position=q,
            F=wrap(F),
            A=wrap(A),
            H=wrap(H),
            H_before=wrap(H_before[l]),
            alpha=wrap(at.alpha[l]),
            v=wrap(field.subtract(self.X[q], at.replaced[l])),
            gamma=wrap(at.gamma[l]) if regular else None,
            factor=wrap(at.factors(self.weights)[l]) if regular else None,
            det=wrap(invert(field, H[None])[1][0]),
            det_before=wrap(det_before[l]),
            everyone=at.everyone,
            rows=tuple(hearers[row] for row in hop.P_next[l]),
            replaced=wrap(at.replaced[l]),
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self.hop.destinations)

    def __len__(self) -> int:
        return len(self.hop.destinations)

    def __contains__(self, destination: object) -> bool:
        return named(destination) in self.hop.destinations

    def __repr__(self) -> str:
        return f"<Step at port {self.port}: θ = {tuple(self.weights.tolist())}>"


@dataclass(frozen=True, eq=False, repr=False)
class Construction(Drawn):
    """The result of `construct`: one step for each transmit port, and the code that they add up to."""

    network: Network
    extension: Extension  # GF(q^rounds)
    flows: Mapping[str, Flow]
    thetas: tuple[Ints, ...]  # each step's θ, as plain integers
    tries: tuple[int, ...]  # and how many were tried there

    def __post_init__(self) -> None:
        object.__setattr__(self, "flows", ByName(self.flows))

    @property
    def field(self) -> type[FieldArray]:
        """The galois class of GF(q^rounds), in which the coding vectors lie."""
        return GF(self.extension.field.order)

    @property
    def rounds(self) -> int:
        return self.extension.rounds

    @property
    def rate(self) -> int:
        return next(iter(self.flows.values())).rate

    @property
    def draws(self) -> int:
        """How many θ were tried, over all ports."""
        return sum(self.tries)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        steps: list[Step] = []
        Y, i = identity(self.rate), 1
        while len(steps) < len(self.thetas):
            hop = Hop(self.network, self.extension, self.flows, i, Y)
            X = zeros(len(hop.ports), self.rate)
            for q, theta in enumerate(self.thetas[len(steps) : len(steps) + len(X)]):
                if theta.any():
                    X[q] = hop.field.dot(theta[:, None], hop.heard(q), axis=0)
                steps.append(Step(hop, X, q, theta, self.tries[len(steps)]))
            Y, i = hop.received(X), i + 1
        return tuple(steps)

    def determinants(self, destination: str) -> FieldArray:
        """det H after each step, as long as the destination lies ahead."""
        destination = known(destination, self.flows, "determinants", "destination")
        return self.extension.field.array(
            [det for det in self.dets_after(destination, self.steps) if det is not None]
        )

    def dets_after(self, destination: str, steps: Sequence[Step]) -> list[int | None]:
        """det H after each of some steps; None once the destination is passed."""
        hops = {step.hop: step.X for step in steps if destination in step}
        dets = {hop: hop.determinants(X, destination) for hop, X in hops.items()}
        return [dets[step.hop][step.place] if destination in step else None for step in steps]

    @cached_property
    def code(self) -> Code:
        """The same choices as matrices over the network's own field."""
        return self.extension.code(self.network, self.rate, self.thetas)

    def __repr__(self) -> str:
        return (
            f"<Construction of rate {self.rate} in {self.rounds} round(s), "
            f"over GF({self.extension.field.order}): {len(self.thetas)} steps>"
        )
