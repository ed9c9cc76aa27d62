"""The deterministic rule, one move at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

from ..meshes.capacity import capacity
from ..multicast.choice import Choice
from ..multicast.construction import construct
from ..multicast.record import Step
from ..network.layers import Network
from ..views.cuts import no_capacity
from ..views.deterministic import lemma, stage
from ..views.kit.names import names_of
from ..views.kit.picture import Picture
from .controls import button, select
from .panel import OnAnyNetwork, State, given
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget


@dataclass(frozen=True, kw_only=True)
class AtPort(State):
    """The reader's moves through Lemma 2 at one port."""

    step: int  # the port's place among the construction's steps
    lambdas: tuple[int, ...] = ()  # the values of λ that were accepted
    tried: tuple[int, ...] = ()  # the values tried since then, with the latest last


class Lemma(OnAnyNetwork[AtPort]):
    """The widget that `deterministic` returns."""

    _walks = [["pick*"], ["port", "least*", "pick"], ["example", "least*"]]
    _slow = {"example"}

    def __init__(self, network: Network) -> None:
        super().__init__(self._start(network))

    @property
    def choice(self) -> Choice | None:
        """The choice of θ at the port on show, or None if the capacity is 0."""
        if not _steps(self.network):
            return None
        return self._choice(self.state)

    @property
    def step(self) -> int:
        """The port on show, as an index into the construction's steps."""
        return self.state.step

    @step.setter
    def step(self, index: int) -> None:
        self._set("step", index, "port", index)

    def _choice(self, state: AtPort) -> Choice:
        return _steps(state.network)[state.step].choice

    def _start(self, net: Network) -> AtPort:
        """Open at the port where Lemma 2 has the most to do."""
        efforts = [_effort(step.choice) for step in _steps(net)[:64]]
        hardest = efforts.index(max(efforts)) if efforts else 0
        return AtPort(network=net, step=hardest)

    def _draw(self, state: AtPort) -> Picture:
        if not _steps(state.network):
            return no_capacity(state.network)
        return lemma(self._choice(state), state.lambdas, state.tried)

    def _controls(self, state: AtPort) -> str:
        names = names_of(tuple(state.network.nodes))
        ports = {n: names.plain(str(step.port)) for n, step in enumerate(_steps(state.network))}
        can_pick = bool(ports) and not self._finished(state)
        return (
            self._example_menu(state)
            + select("Port", "port", ports, state.step, bool(ports))
            + button("Pick for me", ("least",), can_pick, kind="next")
        )

    def _on_port(self, state: AtPort, step: int) -> AtPort:
        return AtPort(network=state.network, step=step)

    def _finished(self, state: AtPort) -> bool:
        """Does the value that was tried last suit every destination?"""
        if not state.tried:
            return False
        now = stage(self._choice(state), state.lambdas)
        return not now.harmed(state.tried[-1])

    def _on_pick(self, state: AtPort, value: int) -> AtPort:
        now = stage(self._choice(state), state.lambdas)
        picking_lambda = now.waiting is not None
        if picking_lambda and not now.harmed(value):
            return replace(state, lambdas=(*state.lambdas, value), tried=())
        earlier = sorted(set(state.tried) - {value})
        return replace(state, tried=(*earlier, value))

    def _on_least(self, state: AtPort) -> AtPort:
        now = stage(self._choice(state), state.lambdas)
        least = next(value for value in range(now.at.field.order) if not now.harmed(value))
        return self._on_pick(state, least)


@lru_cache(maxsize=16)
def _steps(net: Network) -> Sequence[Step]:
    """The steps of the deterministic construction. There are none if the capacity is 0."""
    return construct(net).steps if capacity(net) else ()


def _effort(choice: Choice) -> tuple[int, int]:
    """How often Lemma 2 has to pick a λ at this port, and then how many values of σ are forbidden."""
    working = choice.working
    blends = sum(scale is not None for _, scale in working.trail)
    return blends, len(working.forbidden)


def deterministic(network: Network | None = None) -> Widget:
    """Carry out the deterministic rule at one port: blend a direction by picking λ, and scale it by σ.

    The widget opens at a port where Lemma 2 has much to do.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget, whose traits `network` and `step` can be set. Its `choice` is that of the port on show, or
        None at capacity 0.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> widget = lab.widgets.deterministic()
    >>> ports = [step.port for step in lab.construct(widget.network).steps]
    >>> widget.choice.port in ports
    True
    """
    return as_widget(Lemma(given(network)))
