"""The chance that one random draw is allowed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

from .. import examples
from ..multicast.choice import Choice
from ..multicast.construction import StuckError, construct
from ..network.layers import Network
from ..views.kit.picture import Picture
from ..views.odds import odds
from .controls import select
from .panel import Panel, State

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
class Setting(State):
    family: str
    g: int
    order: int
    trials: int


class Odds(Panel[Setting]):
    @property
    def choice(self) -> Choice:
        return _by_field(self._state.family, self._state.g)[self._state.order]

    def _draw(self, state: Setting) -> Picture:
        return odds(_by_field(state.family, state.g), state.order, state.trials)

    def _controls(self, state: Setting) -> str:
        return (
            select("Port", "family", list(FAMILIES), state.family)
            + select("g", "g", list(FAMILIES[state.family]), state.g)
            + select("|F|", "order", list(_by_field(state.family, state.g)), state.order)
            + select("Draws", "trials", (20, 200, 2000, 20000), state.trials)
        )

    def _on_family(self, state: Setting, family: str) -> Setting:
        return _setting(family, min(FAMILIES[family]), state.trials)

    def _on_g(self, state: Setting, g: int) -> Setting:
        return _setting(state.family, g, state.trials)

    def _on_order(self, state: Setting, order: int) -> Setting:
        return replace(state, order=order)

    def _on_trials(self, state: Setting, trials: int) -> Setting:
        return replace(state, trials=trials)


def _setting(family: str, g: int, trials: int) -> Setting:
    order = min(size for size in _by_field(family, g) if size > g)
    return Setting(network=FAMILIES[family][g][0](), family=family, g=g, order=order, trials=trials)


def probability() -> Odds:
    """The space of θ at a port, and the chance of an allowed draw as g and |F| change. Has `.choice`."""
    return Odds(_setting(next(iter(FAMILIES)), 2, 200))
