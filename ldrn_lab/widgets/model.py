"""The widgets of lessons 01 and 02: signals and cuts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..algebra.linalg import identity
from ..flow.largest import find_flow
from ..graphs.wireless import shift
from ..network.cuts import Cut
from ..network.layers import Network
from ..views import networks
from ..views.picture import Picture
from ..views.signals import signals as draw_signals
from .controls import button, select
from .panel import Panel, State, entered_at, given

LEVELS = 4
GAINS = {("a", "c"): 4, ("b", "c"): 2, ("a", "d"): 1, ("b", "d"): 3}


@dataclass(frozen=True, kw_only=True)
class Sending(State):
    bits: tuple[int, ...]


class Signals(Panel[Sending]):
    def _draw(self, state: Sending) -> Picture:
        return draw_signals(state.network, np.array(state.bits))

    def _controls(self, state: Sending) -> str:
        gains = {ends: int(state.network.block(*ends).sum()) for ends in GAINS}
        return "Gains:" + "".join(
            select(f"{u} → {v}", ("gain", u, v), range(LEVELS + 1), n) for (u, v), n in gains.items()
        )

    def _on_gain(self, state: Sending, u: str, v: str, gain: int) -> Sending:
        return replace(state, network=state.network.with_link(u, v, shift(LEVELS, gain)))

    def _on_bit(self, state: Sending, q: int, _row: int, _column: int, typed: str | None = None) -> Sending:
        return replace(state, bits=entered_at(state.bits, q, typed, 2))


def signals() -> Signals:
    """Two radios send to two others. Set the gains, flip bits, and see them arrive and collide."""
    links = {("s", "a"): identity(2 * LEVELS)[:LEVELS], ("s", "b"): identity(2 * LEVELS)[LEVELS:]}
    links |= {ends: shift(LEVELS, gain) for ends, gain in GAINS.items()}
    return Signals(
        Sending(
            network=Network([["s"], ["a", "b"], ["c", "d"]], links, ["c", "d"]), bits=(1, 0, 1, 1, 1, 1, 0, 1)
        )
    )


@dataclass(frozen=True, kw_only=True)
class Hunt(State):
    destination: str
    side: frozenset[str]
    best: int  # the least rank met so far


class Cuts(Panel[Hunt]):
    @property
    def cut(self) -> Cut:
        return Cut(self.network, self._state.side)

    def _draw(self, state: Hunt) -> Picture:
        net, t = state.network, state.destination
        least = f"The least rank that you have met for {t} is {state.best}"
        remark = least + (
            ", and no cut has less." if state.best == find_flow(net, t).rate else ". There is a smaller one."
        )
        return networks.cut(
            Cut(net, state.side), lambda name: None if name in (net.source, t) else ("node", name), remark
        )

    def _controls(self, state: Hunt) -> str:
        destinations = select("Destination", "destination", state.network.destinations, state.destination)
        return self._example_menu(state) + destinations + button("Show a minimum cut", ("minimum",))

    def _on_example(self, state: Hunt, name: str) -> Hunt:
        return _hunt(self._examples[name])

    def _on_destination(self, state: Hunt, t: str) -> Hunt:
        return _hunt(state.network, t)

    def _on_node(self, state: Hunt, name: str) -> Hunt:
        return _moved(state, state.side ^ {name})

    def _on_minimum(self, state: Hunt) -> Hunt:
        return _moved(state, find_flow(state.network, state.destination).cut.nodes)


def _moved(state: Hunt, side: frozenset[str]) -> Hunt:
    return replace(state, side=side, best=min(state.best, Cut(state.network, side).rank))


def _hunt(net: Network, destination: str | None = None) -> Hunt:
    """Start from the straight cut of largest rank, so that there is something to hunt for."""
    t = destination or net.destinations[0]
    sides = [
        frozenset(v for v, layer in net.layer_of.items() if layer <= i)
        for i in range(1, min(8, net.layer_of[t]))
    ]
    start = max((Cut(net, side) for side in sides), key=lambda cut: cut.rank)
    return Hunt(network=net, destination=t, side=start.nodes, best=start.rank)


def cuts(network: Network | None = None) -> Cuts:
    """Click nodes across a cut, and hunt for the least rank. `.cut` is the cut on show."""
    return Cuts(_hunt(given(network)))
