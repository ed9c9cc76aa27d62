"""The widgets of lesson 03: picking a flow by hand, and watching the search."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from .. import examples
from ..algebra.field import arithmetic
from ..algebra.linalg import rank
from ..flow.largest import find_flow
from ..flow.theorem import Flow, flow_of, toggled
from ..network.layers import Network, Port
from ..views import flows, searching
from ..views.kit.canvas import Act
from ..views.kit.picture import Picture
from .controls import button, select
from .panel import Panel, State, given


@dataclass(frozen=True, kw_only=True)
class Route(State):
    flow: Flow


class _FlowPanel(Panel[Route]):
    @property
    def flow(self) -> Flow:
        return self._state.flow

    @staticmethod
    def opening(net: Network, t: str) -> Route:
        """The state in which the widget first shows a destination."""
        raise NotImplementedError

    def _controls(self, state: Route) -> str:
        return self._example_menu(state) + select(
            "To", "destination", state.network.destinations, state.flow.destination
        )

    def _on_example(self, state: Route, name: str) -> Route:
        return self.opening(self._examples[name], self._examples[name].destinations[0])

    def _on_destination(self, state: Route, t: str) -> Route:
        return self.opening(state.network, t)


class FlowPicker(_FlowPanel):
    _walks = [["destination", "largest|clear", "port"], ["destination", "port*"], ["example", "largest"]]

    def _likely(self, state: Route, act: list[Any]) -> bool:
        """A free port in the next place from the left, as long as nothing is wrong yet."""
        net, flow, (_, side, name, _) = state.network, state.flow, act
        hops = range(1, net.layer_of[flow.destination])
        places = [place for i in hops for place in ((i, "tx"), (i + 1, "rx"))]
        short = next((place for place in places if len(flow.places(*place)) < flow.rate), places[0])
        if (net.layer_of[name], side) != short or act[3] in (
            flow.transmit if side == "tx" else flow.receive
        ).get(name, ()):
            return False
        ahead = any(
            len(used) > len(flow.receive.get(u, ())) for u, used in flow.transmit.items() if u != net.source
        )
        return not ahead and all(
            rank(arithmetic(net.order), G) == min(G.shape) for G in map(flow.submatrix, hops)
        )

    @staticmethod
    @lru_cache(maxsize=32)
    def opening(net: Network, t: str) -> Route:
        """One path is there as a pattern to follow, unless it is one that blocks the next."""
        paths = find_flow(net, t).paths
        helpful = len(paths) > 1 and all(move.kind == "forward" for move in paths[1])
        return Route(network=net, flow=flow_of(net, t, paths[:helpful]))

    def _draw(self, state: Route) -> Picture:
        net, flow = state.network, state.flow
        last, most = net.layer_of[flow.destination], flow.cut.rank

        def act(side: str, port: Port) -> Act | None:
            return (
                ("port", side, *port)
                if 1 + (side == "rx") <= net.layer_of[port.node] <= last - (side == "tx")
                else None
            )

        picture = flows.flow(flow, act)
        remark = (
            " No flow is larger."
            if flow.rate == most
            else f" Rate {most} is possible: to add a symbol, click a free port of {net.source}."
        )
        return picture if flow.violations() else replace(picture, caption=picture.caption + remark)

    def _controls(self, state: Route) -> str:
        return (
            super()._controls(state)
            + button("Clear", ("clear",))
            + button("Show a largest flow", ("largest",))
        )

    def _on_port(self, state: Route, side: str, name: str, number: int) -> Route:
        return replace(state, flow=toggled(state.flow, [(side, Port(name, number))]))

    def _on_clear(self, state: Route) -> Route:
        return replace(state, flow=Flow(state.network, state.flow.destination, {}, {}))

    def _on_largest(self, state: Route) -> Route:
        return replace(state, flow=find_flow(state.network, state.flow.destination))


class FlowSearch(_FlowPanel):
    _walks = [["destination", "step*"], ["example", "step*"]]

    @staticmethod
    @lru_cache(maxsize=32)
    def opening(net: Network, t: str) -> Route:
        """Open just before the first path that has to re-route another, if there is one."""
        flow = find_flow(net, t)
        hard = next(
            (n for n, path in enumerate(flow.paths) if any(move.kind != "forward" for move in path)), 0
        )
        return Route(network=net, flow=flow, index=searching.frames(flow).index((hard, 0)))

    def _frames(self, state: Route) -> int:
        return len(searching.frames(state.flow))

    def _draw(self, state: Route) -> Picture:
        return searching.search(state.flow, *searching.frames(state.flow)[state.index])


def pick_flow(network: Network | None = None) -> FlowPicker:
    """Click ports to make a flow, with Theorem 1's four properties checked live. `.flow` is what you have."""
    net = given(network)
    return FlowPicker(FlowPicker.opening(net, net.destinations[0]))


def flow_search(network: Network | None = None) -> FlowSearch:
    """Step through the search for a flow, move by move, to the cut that ends it."""
    net = given(network, examples.reroute("sender"))
    return FlowSearch(FlowSearch.opening(net, net.destinations[0]))
