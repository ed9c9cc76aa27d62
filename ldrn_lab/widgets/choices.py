"""The widgets of lessons 04 to 06: one update, one random draw, and the deterministic rule."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from .. import examples
from ..algebra.linalg import invert
from ..flow.largest import capacity
from ..multicast.choice import Choice
from ..multicast.construction import StuckError, construct
from ..multicast.record import Step
from ..network.layers import Network
from ..support.errors import InputError, shown
from ..views.chances import chances
from ..views.closeup import closeup
from ..views.lemma import frame_count, lemma
from ..views.networks import no_capacity
from ..views.picture import Picture
from .controls import select
from .panel import Panel, State, entered_at, given


@dataclass(frozen=True, kw_only=True)
class Vectors(State):
    destination: str
    alpha: tuple[int, ...]
    v: tuple[int, ...]


class Closeup(Panel[Vectors]):
    def __init__(self, step: Step) -> None:
        self._step, self._field = step, step.hop.field
        super().__init__(self._on_destination(None, next(iter(step))))

    def _H(self, state: Vectors) -> np.ndarray:
        return np.array(self._step[state.destination].H_before, dtype=np.int64)

    def _draw(self, state: Vectors) -> Picture:
        case = self._step[state.destination].case
        return closeup(self._field, self._H(state), np.array(state.alpha), np.array(state.v), case)

    def _controls(self, state: Vectors) -> str:
        options = {t: f"{t} (Case {1 if p is not None else 2})" for t, p in self._step.choice.matched.items()}
        return select(f"The update at port {self._step.port} for", "destination", options, state.destination)

    def _on_destination(self, _: Vectors | None, t: str) -> Vectors:
        update = self._step[t]
        return Vectors(
            network=self._step.hop.network,
            destination=t,
            alpha=(*update.alpha.tolist(),),
            v=(*update.v.tolist(),),
        )

    def _on_alpha(self, state: Vectors, row: int, _: int, typed: str | None = None) -> Vectors:
        return replace(state, alpha=entered_at(state.alpha, row, typed, self._field.order))

    def _on_v(self, state: Vectors, _: int, column: int, typed: str | None = None) -> Vectors:
        return replace(state, v=entered_at(state.v, column, typed, self._field.order))

    def _on_gamma(self, state: Vectors, row: int, _: int, typed: str | None = None) -> Vectors:
        field, H = self._field, self._H(state)
        gamma = field.dot(invert(field, H[None])[0][0], np.array(state.alpha)).tolist()
        return replace(
            state, alpha=(*field.dot(H, np.array(entered_at(gamma, row, typed, field.order))).tolist(),)
        )


def update(step: Step | None = None) -> Closeup:
    """A close-up of one step's H + α·v, in which α, v and γ can be changed."""
    if step is not None and not isinstance(step, Step):
        raise InputError(
            f"update takes one of a construction's steps, like build.steps[6], not {shown(step)}."
        )
    return Closeup(step or construct(examples.four_layers()).steps[6])


# For each family and g: how to make the network, and the step to look at.
FAMILIES: dict[str, dict[int, tuple[Callable[[], Network], int]]] = {
    "four layers, port b.1": {2: (examples.four_layers, 6)},
    "four layers, port c.0": {2: (examples.four_layers, 7)},
    "tight, port b.0": {q: (partial(examples.tight, q), 3) for q in (2, 3, 4, 5)},
    "C(n, 2), last source port": {
        n * (n - 1) // 2: (partial(examples.combination, n), n - 1) for n in (3, 4, 5, 6)
    },
}


@cache
def _by_field(family: str, g: int) -> dict[int, Choice]:
    """That port's choice over each field in which the construction gets that far."""
    make, index = FAMILIES[family][g]
    net, found = make(), {}
    for k in (k for k in range(1, 8) if net.order**k <= 256):
        try:
            steps = construct(net, rounds=k).steps
        except StuckError as stuck:
            steps = stuck.partial.steps
        if index < len(steps):
            found[net.order**k] = steps[index].choice
    return found


@dataclass(frozen=True, kw_only=True)
class Odds(State):
    family: str
    g: int
    order: int
    trials: int


class Chances(Panel[Odds]):
    @property
    def choice(self) -> Choice:
        return _by_field(self._state.family, self._state.g)[self._state.order]

    def _draw(self, state: Odds) -> Picture:
        return chances(_by_field(state.family, state.g), state.order, state.trials)

    def _controls(self, state: Odds) -> str:
        return (
            select("Port", "family", list(FAMILIES), state.family)
            + select("g", "g", list(FAMILIES[state.family]), state.g)
            + select("|F|", "order", list(_by_field(state.family, state.g)), state.order)
            + select("Draws", "trials", (20, 200, 2000, 20000), state.trials)
        )

    def _on_family(self, state: Odds, family: str) -> Odds:
        return _odds(family, min(FAMILIES[family]), state.trials)

    def _on_g(self, state: Odds, g: int) -> Odds:
        return _odds(state.family, g, state.trials)

    def _on_order(self, state: Odds, order: int) -> Odds:
        return replace(state, order=order)

    def _on_trials(self, state: Odds, trials: int) -> Odds:
        return replace(state, trials=trials)


def _odds(family: str, g: int, trials: int) -> Odds:
    order = min(size for size in _by_field(family, g) if size > g)
    return Odds(network=FAMILIES[family][g][0](), family=family, g=g, order=order, trials=trials)


def probability() -> Chances:
    """The space of θ at a port, and the chance of an allowed draw as g and |F| change. Has `.choice`."""
    return Chances(_odds(next(iter(FAMILIES)), 2, 200))


@dataclass(frozen=True, kw_only=True)
class AtPort(State):
    step: int


class Lemma(Panel[AtPort]):
    def __init__(self, network: Network) -> None:
        self._steps = cache(lambda net: construct(net).steps if capacity(net) else ())
        super().__init__(self._start(network))

    @property
    def choice(self) -> Choice:
        return self._choice(self._state)

    def _choice(self, state: AtPort) -> Choice:
        return self._steps(state.network)[state.step].choice

    def _start(self, net: Network) -> AtPort:
        """Open at the port where Lemma 2 has the most to do."""
        workings = [step.choice.working for step in self._steps(net)[:64]]
        effort = [
            (sum(scale is not None for _, scale in each.trail), len(each.forbidden)) for each in workings
        ]
        return AtPort(network=net, step=effort.index(max(effort)) if effort else 0)

    def _frames(self, state: AtPort) -> int:
        return frame_count(self._choice(state)) if self._steps(state.network) else 0

    def _draw(self, state: AtPort) -> Picture:
        if not self._steps(state.network):
            return no_capacity(state.network)
        return lemma(self._choice(state), state.index)

    def _controls(self, state: AtPort) -> str:
        ports = {n: str(step.port) for n, step in enumerate(self._steps(state.network))}
        return self._example_menu(state) + select("Port", "port", ports, state.step, bool(ports))

    def _on_example(self, state: AtPort, name: str) -> AtPort:
        return self._start(self._examples[name])

    def _on_port(self, state: AtPort, step: int) -> AtPort:
        return replace(state, step=step, index=0)


def deterministic(network: Network | None = None) -> Lemma:
    """Build w one vector at a time, then strike out values of σ. `.choice` is the port's."""
    return Lemma(given(network))
