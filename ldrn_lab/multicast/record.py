"""A construction's record. Only the choices θ are stored: F_l, A_l and H follow from their definitions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..algebra.field import GF, Ints
from ..algebra.linalg import identity, invert, zeros
from ..flow.theorem import Flow
from ..network.code import Code
from ..network.layers import Network, Port
from ..support.errors import require_choice
from ..support.names import ByName, as_name
from ..support.values import HandsOutCopies, Value, lock
from .choice import Choice
from .invariant import Hop
from .rounds import Extension

if TYPE_CHECKING:
    from galois import FieldArray


def all_ports(network: Network) -> list[Port]:
    """The ports that a complete construction visits, in its order."""
    last = max(network.layer_of[t] for t in network.destinations)
    return [port for i in range(1, last) for port in network.ports(i, "tx")]


class Before(NamedTuple):
    """Every destination's H before a step, with its inverse and its determinant."""

    H: Ints
    inverse: Ints
    det: Ints


@dataclass(frozen=True, eq=False, repr=False)
class Update(HandsOutCopies, Value):
    """What one step does for one destination: H = F·A = H_before + α·v (Section 3 of the paper).

    Get one as `step[t]`. Its matrices, vectors and elements are galois arrays.

    Attributes
    ----------
    destination : str
        The destination's name.
    case : int
        1 if the port is in the destination's flow, so that x(q) replaces a row of A. 2 if it is not, so
        that A gains a row and F a column.
    columns : tuple of Port
        Q'_l: the transmit ports of F's columns, and so of A's rows.
    position : int
        The place in `columns` of this step's port: the row of A that changed or is new.
    F : matrix
        F_l after the step: G_i on `columns`, and on the flow's receive ports in the next layer.
    A : matrix
        A_l after the step: the coding vectors of `columns`, chosen or still assumed.
    H : matrix
        F·A after the step.
    H_before : matrix
        F·A before the step.
    alpha : vector
        α, the port's column of F.
    v : vector
        The change in what the port sends: x(q) − y(p_l) in Case 1, and x(q) in Case 2.
    gamma : vector or None
        γ = H_before⁻¹·α. It is None if H_before is singular, as it can be when a code is kept on an edited
        network.
    factor : element or None
        1 + vγ, which equals det / det_before. It is None when `gamma` is.
    det : element
        The determinant of H.
    det_before : element
        The determinant of H_before.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> update = lab.construct(lab.examples.four_layers()).steps[6]["t1"]
    >>> update.case
    1
    >>> bool((update.F @ update.A == update.H).all())
    True
    >>> print(update.det_before, update.factor, update.det)
    1 2 2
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

    def _contents(self) -> tuple[object, ...]:
        place = (self.destination, self.case, self.columns, self.position, type(self.det))  # with the field
        return place, self.F, self.A, self.H_before, self.v

    def __repr__(self) -> str:
        return f"<Update for {self.destination} at {self.columns[self.position]}: Case {self.case}>"


@dataclass(frozen=True, eq=False, repr=False)
class Step(Value, Mapping[str, Update]):
    """The choice at one transmit port, and by destination the updates that follow from it.

    Get one from `construct(net).steps`. `step[t]` is the `Update` for destination t, and a loop over a step
    gives the destinations that lie beyond its port.

    Attributes
    ----------
    layer : int
        The port's layer i, counted from 1.
    port : Port
        The transmit port q.
    theta : vector
        θ, the weight that the port gives to each of its node's receive ports.
    x : vector
        The port's coding vector, x(q) = θ @ choice.heard.
    draws : int
        How many θ the rule tried here, the last included.
    choice : Choice
        What the rule knew when it chose.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> step = lab.construct(lab.examples.four_layers()).steps[6]
    >>> print(step.port, step.theta, step.x)
    b.1 [2 0] [2 2 0]
    >>> {t: step[t].case for t in step}
    {'t1': 1, 't2': 2}
    """

    hop: Hop
    X: Ints  # the coding vectors of all the layer's transmit ports
    place: int  # this port's row of X
    weights: Ints  # θ, as plain integers
    draws: int

    @property
    def layer(self) -> int:
        """The port's layer i, counted from 1."""
        return self.hop.i

    @property
    def port(self) -> Port:
        """The transmit port q that this step chose."""
        return self.hop.ports[self.place]

    @property
    def theta(self) -> FieldArray:
        """θ, the weight that the port gives to each of its node's receive ports."""
        return self.hop.field.array(self.weights)

    @property
    def x(self) -> FieldArray:
        """The port's coding vector, x(q) = θ @ choice.heard."""
        return self.hop.field.array(self.X[self.place])

    @cached_property
    def choice(self) -> Choice:
        """What the rule knew when it chose."""
        return Choice(self.hop.conditions(self.place, self.before.inverse))

    @cached_property
    def before(self) -> Before:
        """Where the invariant stood before this step."""
        H = self.hop.H(self.X, self.place)
        inverse, det = invert(self.hop.field, H)
        lock(H, inverse, det)
        return Before(H, inverse, det)

    def __getitem__(self, destination: str) -> Update:
        return self._update(destination, self.hop.field.array)

    def plain(self, destination: str) -> Update:
        """The update on plain integers, which spares a picture the making of a large galois field."""
        return self._update(destination, np.asarray)

    def with_theta(self, theta: Ints) -> Step:
        """The step as it would have been with another θ, allowed or not."""
        X = self.X.copy()
        X[self.place] = self.hop.field.dot(theta[:, None], self.hop.heard(self.place), axis=0)
        return Step(self.hop, X, self.place, theta, draws=1)

    def _update(self, destination: str, wrap: Callable[[Ints], FieldArray]) -> Update:
        """One destination's update, worked out from the definitions. `wrap` is applied to every array."""
        hop = self.hop
        destination = as_name(destination)
        if destination not in hop.destinations:
            raise KeyError(f"{destination!r} is not a destination beyond layer {hop.i}: {hop.destinations}")
        l = hop.destinations.index(destination)
        q = self.place
        conditions = self.choice.conditions

        columns, F, A = hop.matrices(self.X, q + 1, l)
        H = hop.field.matmul(F, A)
        _, (det,) = invert(hop.field, H[None])  # a stack of one
        gamma = factor = None
        if self.before.det[l] != 0:
            gamma = wrap(conditions.gamma[l])
            factor = wrap(conditions.factors(self.weights)[l])
        hearers = hop.network.ports(hop.i + 1, "rx")
        return Update(
            destination=destination,
            case=1 if l in conditions.matched else 2,
            columns=tuple(hop.ports[column] for column in columns),
            position=q,  # every earlier port is in Q'_l by now
            F=wrap(F),
            A=wrap(A),
            H=wrap(H),
            H_before=wrap(self.before.H[l]),
            alpha=wrap(conditions.alpha[l]),
            v=wrap(hop.field.subtract(self.X[q], conditions.replaced[l])),
            gamma=gamma,
            factor=factor,
            det=wrap(det),
            det_before=wrap(self.before.det[l]),
            everyone=conditions.everyone,
            rows=tuple(hearers[row] for row in hop.P_next[l]),
            replaced=wrap(conditions.replaced[l]),
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self.hop.destinations)

    def __len__(self) -> int:
        return len(self.hop.destinations)

    def __contains__(self, destination: object) -> bool:
        return as_name(destination) in self.hop.destinations

    def _contents(self) -> tuple[object, ...]:
        hop = self.hop
        place = (hop.network, hop.field.order, self.port, self.draws)
        return place, self.weights, self.X[: self.place], hop.Y, hop.P, hop.Q, hop.P_next

    def __repr__(self) -> str:
        return f"<Step at port {self.port}: θ = {tuple(self.weights.tolist())}>"


@dataclass(frozen=True, eq=False, repr=False)
class Construction(Value):
    """The result of `construct`: one step for each transmit port, and the code that they add up to.

    Attributes
    ----------
    network : Network
        The network that was coded, over GF(q).
    field : galois array class
        GF(q^rounds), in which the coding vectors lie.
    rate : int
        R, the symbols sent in each use of the network.
    rounds : int
        k, the uses of the network that carry one element of `field` through each port.
    flows : mapping of str to Flow
        The flow to each destination.
    steps : tuple of Step
        The steps in the order taken: layer by layer, and port by port.
    draws : int
        How many θ were tried, over all ports.
    code : Code
        The same choices as matrices over the network's own field.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> build = lab.construct(lab.examples.four_layers())
    >>> build
    <Construction of rate 3 in 2 round(s), over GF(4): 11 steps>
    >>> build.steps[6]
    <Step at port b.1: θ = (2, 0)>
    >>> build.code.failures()
    []
    """

    network: Network
    extension: Extension  # GF(q^rounds)
    flows: Mapping[str, Flow]
    thetas: tuple[Ints, ...]  # each step's θ, as plain integers
    tries: tuple[int, ...]  # and how many were tried there

    def __post_init__(self) -> None:
        object.__setattr__(self, "flows", ByName(self.flows))
        lock(self.thetas)

    def _contents(self) -> tuple[object, ...]:
        return (self.network, self.rounds, self.tries), self.flows, self.thetas

    @property
    def field(self) -> type[FieldArray]:
        """The galois class of GF(q^rounds), in which the coding vectors lie."""
        return GF(self.extension.field.order)

    @property
    def rounds(self) -> int:
        """k, the uses of the network that carry one element of `field` through each port."""
        return self.extension.rounds

    @property
    def rate(self) -> int:
        """R, the symbols sent in each use of the network."""
        return next(iter(self.flows.values())).rate

    @property
    def draws(self) -> int:
        """How many θ were tried, over all ports."""
        return sum(self.tries)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """One step for each transmit port, layer by layer. They are replayed from the stored θ."""
        steps: list[Step] = []
        Y = identity(self.rate)
        i = 1
        while len(steps) < len(self.thetas):
            hop = Hop(self.network, self.extension, self.flows, i, Y)
            X = zeros(len(hop.ports), self.rate)
            first = len(steps)
            for q, theta in enumerate(self.thetas[first : first + len(hop.ports)]):
                used = np.flatnonzero(theta)  # a long θ is mostly zeros
                if used.size:
                    X[q] = hop.field.dot(theta[used, None], hop.heard(q)[used], axis=0)  # θ·heard
                steps.append(Step(hop, X, q, theta, self.tries[first + q]))
            lock(X, *vars(hop).values())
            Y = hop.received(X)
            i += 1
        return tuple(steps)

    def determinants(self, destination: str) -> FieldArray:
        """One destination's det H after each step. The invariant is that none of them is 0.

        Parameters
        ----------
        destination : str
            The name of one of the network's destinations.

        Returns
        -------
        galois array
            An element of `field` for each step in a layer before the destination's.

        Raises
        ------
        InputError
            If there is no such destination.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> print(lab.construct(lab.examples.four_layers()).determinants("t1"))
        [1 1 1 1 1 1 2 2 2 2 3]
        """
        destination = require_choice(destination, self.flows, "determinants", "destination")
        dets = self.dets_after(destination, self.steps)
        return self.extension.field.array([det for det in dets if det is not None])

    def dets_after(self, destination: str, steps: Sequence[Step]) -> list[int | None]:
        """det H after each of some steps, given in order; None once the destination is passed."""
        last_place = {step.hop: step.place for step in steps}
        by_hop: dict[Hop, list[int]] = {}
        dets: list[int | None] = []
        for step in steps:
            if destination not in step:
                dets.append(None)
                continue
            if step.hop not in by_hop:
                in_turn = step.hop.determinants(step.X, destination)
                by_hop[step.hop] = list(islice(in_turn, last_place[step.hop] + 1))
            dets.append(by_hop[step.hop][step.place])
        return dets

    @cached_property
    def code(self) -> Code:
        """The same choices as matrices over the network's own field."""
        return self.extension.code(self.network, self.rate, self.thetas)

    def __repr__(self) -> str:
        return (
            f"<Construction of rate {self.rate} in {self.rounds} round(s), "
            f"over GF({self.extension.field.order}): {len(self.thetas)} steps>"
        )
