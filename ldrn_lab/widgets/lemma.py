"""The deterministic rule, one move at a time."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

from ..flow.largest import capacity
from ..multicast.choice import Choice
from ..multicast.construction import construct
from ..network.layers import Network
from ..views.kit.picture import Picture
from ..views.lemma import lemma, stage
from ..views.min_cuts import no_capacity
from .controls import button, select
from .panel import Panel, State, given


@dataclass(frozen=True, kw_only=True)
class AtPort(State):
    step: int
    lambdas: tuple[int, ...] = ()
    tried: tuple[int, ...] = ()


class Lemma(Panel[AtPort]):
    _walks = [["pick*"], ["port", "least*", "pick"], ["example", "least*"]]
    _slow = {"example"}

    def __init__(self, network: Network) -> None:
        self._steps = cache(lambda net: construct(net).steps if capacity(net) else ())
        super().__init__(self._start(network))

    @property
    def choice(self) -> Choice | None:
        """None if the capacity is 0."""
        return self._choice(self._state) if self._steps(self.network) else None

    def _choice(self, state: AtPort) -> Choice:
        return self._steps(state.network)[state.step].choice

    def _start(self, net: Network) -> AtPort:
        """Open at the port where Lemma 2 has the most to do."""
        workings = [step.choice.working for step in self._steps(net)[:64]]
        effort = [
            (sum(scale is not None for _, scale in each.trail), len(each.forbidden)) for each in workings
        ]
        return AtPort(network=net, step=effort.index(max(effort)) if effort else 0)

    def _draw(self, state: AtPort) -> Picture:
        if not self._steps(state.network):
            return no_capacity(state.network)
        return lemma(self._choice(state), state.lambdas, state.tried)

    def _controls(self, state: AtPort) -> str:
        ports = {n: str(step.port) for n, step in enumerate(self._steps(state.network))}
        return (
            self._example_menu(state)
            + select("Port", "port", ports, state.step, bool(ports))
            + button("Pick for me", ("least",), bool(ports) and not self._finished(state), kind="next")
        )

    def _on_example(self, state: AtPort, name: str) -> AtPort:
        return self._start(self._examples[name])

    def _on_port(self, state: AtPort, step: int) -> AtPort:
        return AtPort(network=state.network, step=step)

    def _finished(self, state: AtPort) -> bool:
        return bool(state.tried) and not stage(self._choice(state), state.lambdas).harmed(state.tried[-1])

    def _on_pick(self, state: AtPort, value: int) -> AtPort:
        now = stage(self._choice(state), state.lambdas)
        if now.waiting is None or now.harmed(value):
            return replace(state, tried=(*sorted({*state.tried} - {value}), value))
        return replace(state, lambdas=(*state.lambdas, value), tried=())

    def _on_least(self, state: AtPort) -> AtPort:
        now = stage(self._choice(state), state.lambdas)
        return self._on_pick(
            state, next(value for value in range(now.at.field.order) if not now.harmed(value))
        )


def deterministic(network: Network | None = None) -> Lemma:
    """Blend a direction by picking λ, then scale it by picking σ. `.choice` is the port's."""
    return Lemma(given(network))
