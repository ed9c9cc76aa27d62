"""The hunt for a minimum cut."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from ..flow.largest import find_flow
from ..network.cuts import Cut
from ..network.layers import Network
from ..views import min_cuts
from ..views.kit.picture import Picture
from .controls import button, select
from .panel import Panel, State, given


@dataclass(frozen=True, kw_only=True)
class Hunt(State):
    destination: str
    side: frozenset[str]
    best: int  # the least rank met so far
    begun: bool = False  # until a first move, the caption keeps quiet about other cuts


class Cuts(Panel[Hunt]):
    _walks = [
        ["destination", "node|minimum*"],
        ["example", "destination", "minimum"],
        ["example butterfly", "node|minimum*"],
        ["example", "node"],
        ["example (cross|tight|re-route)", "node|minimum*"],
    ]

    @property
    def cut(self) -> Cut:
        return Cut(self.network, self._state.side)

    def _draw(self, state: Hunt) -> Picture:
        net, t = state.network, state.destination
        least = _minimum(net, t).rank
        if Cut(net, state.side).rank == least:
            remark = f"This is a minimum cut for {t}: no cut has less."
        else:
            remark = f"This is not a minimum cut for {t}. The least rank that you have met is {state.best}."
        remark = remark if state.begun else "Click a node to move it across."
        return min_cuts.cut(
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
        return _moved(state, _minimum(state.network, state.destination).nodes)


@lru_cache(maxsize=32)
def _minimum(net: Network, t: str) -> Cut:
    return find_flow(net, t).cut


def _moved(state: Hunt, side: frozenset[str]) -> Hunt:
    return replace(state, side=side, begun=True, best=min(state.best, Cut(state.network, side).rank))


@lru_cache(maxsize=32)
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
