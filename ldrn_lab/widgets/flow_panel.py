"""What `pick_flow` and `flow_search` share: a flow, and menus for its network and destination."""

from __future__ import annotations

from dataclasses import dataclass

from ..flow.theorem import Flow
from ..network.layers import Network
from .controls import select
from .panel import OnAnyNetwork, State


@dataclass(frozen=True, kw_only=True)
class Route(State):
    """A flow to one destination."""

    flow: Flow


class FlowPanel(OnAnyNetwork[Route]):
    """A widget that shows a flow. A subclass says in `start` which flow it starts from."""

    @property
    def flow(self) -> Flow:
        """The flow that the widget holds."""
        return self.state.flow

    @staticmethod
    def start(net: Network, t: str) -> Route:
        """The state in which the widget first shows a destination."""
        raise NotImplementedError

    def _controls(self, state: Route) -> str:
        destinations = select("To", "destination", state.network.destinations, state.flow.destination)
        return self._example_menu(state) + destinations

    def _start(self, net: Network) -> Route:
        return self.start(net, net.destinations[0])

    def _on_destination(self, state: Route, t: str) -> Route:
        return self.start(state.network, t)
