"""The chance that one random draw is allowed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from .. import examples
from ..multicast.choice import Choice
from ..multicast.construction import StuckError, construct
from ..network.layers import Network
from ..views.kit.picture import Picture
from ..views.probability import odds
from .controls import select
from .panel import Panel, State
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget


class Example(NamedTuple):
    """A port to look at."""

    make_network: Callable[[], Network]
    step: int  # the port's place among the construction's steps


# The examples of each family, by their number g of destinations.
FAMILIES = {
    "four layers, port b.1": {2: Example(examples.four_layers, 6)},
    "four layers, port c.0": {2: Example(examples.four_layers, 7)},
    "tight, port b.0": {q: Example(partial(examples.tight, q), 3) for q in (2, 3, 4, 5)},
    "C(n, 2), last source port": {
        n * (n - 1) // 2: Example(partial(examples.combination, n), n - 1) for n in (3, 4, 5, 6)
    },
}
MAX_ORDER = 256  # of a field in the menu


@cache
def _by_field(family: str, g: int) -> dict[int, Choice]:
    """That port's choice over each field in which the construction gets that far, by the field's order."""
    example = FAMILIES[family][g]
    net = example.make_network()
    choices = {}
    for k in range(1, 8):
        order = net.order**k
        if order > MAX_ORDER:
            break
        try:
            steps = construct(net, rounds=k).steps
        except StuckError as stuck:
            steps = stuck.partial.steps
        if example.step < len(steps):
            choices[order] = steps[example.step].choice
    return choices


@dataclass(frozen=True, kw_only=True)
class Setting(State):
    """What the four menus are set to."""

    family: str
    g: int
    order: int
    trials: int


class Odds(Panel[Setting]):
    """The widget that `probability` returns."""

    @property
    def choice(self) -> Choice:
        """The choice of θ at the port on show, over the field on show."""
        return _by_field(self.state.family, self.state.g)[self.state.order]

    @property
    def order(self) -> int:
        """|F|, which can be set to any order in the menu."""
        return self.state.order

    @order.setter
    def order(self, order: int) -> None:
        self._set("order", order, "order", order)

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
    """Open an example over the smallest field with |F| > g."""
    net = FAMILIES[family][g].make_network()
    order = min(size for size in _by_field(family, g) if size > g)
    return Setting(network=net, family=family, g=g, order=order, trials=trials)


def probability() -> Widget:
    """See every θ at a port, and the chance that a random one is allowed as g and |F| change.

    Returns
    -------
    Widget
        A widget, which has `network`. Its `choice` is that of the port on show. Its trait `order` can be
        set.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> print(lab.widgets.probability().choice.port)
    b.1
    """
    first_family = next(iter(FAMILIES))
    return as_widget(Odds(_setting(first_family, g=2, trials=200)))
