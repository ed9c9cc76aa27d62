"""Picking a flow by hand, port by port."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from ..algebra.field import arithmetic
from ..algebra.linalg import rank
from ..flow.largest import find_flow
from ..flow.theorem import Flow, flow_of, toggled
from ..network.layers import Network, Port
from ..support.errors import InputError, short_repr
from ..views import flows
from ..views.kit.canvas import Act
from ..views.kit.picture import Picture
from .controls import button
from .flow_panel import FlowPanel, Route
from .panel import given
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget


class FlowPicker(FlowPanel):
    """The widget that `pick_flow` returns."""

    _walks = [["destination", "largest|clear", "port"], ["destination", "port*"], ["example", "largest"]]

    @property
    def flow(self) -> Flow:
        """The ports picked so far, even if they break a rule."""
        return self.state.flow

    @flow.setter
    def flow(self, flow: Flow) -> None:
        if not isinstance(flow, Flow) or flow.destination not in flow.network.destinations:
            raise InputError(f"The widget's flow must be a Flow to a destination, not {short_repr(flow)}.")
        self.show(Route(network=flow.network, flow=flow))

    def _likely(self, state: Route, act: Sequence[object]) -> bool:
        """Does this click take a free port in the next place from the left, with nothing wrong so far?"""
        _, side, name, number = act
        flow = state.flow
        node = str(name)
        if (state.network.layer_of[node], side) != _next_place(flow):
            return False
        used = flow.transmit if side == "tx" else flow.receive
        return number not in used.get(node, ()) and _is_sound_so_far(flow)

    @staticmethod
    @lru_cache(maxsize=32)
    def start(net: Network, t: str) -> Route:
        """One path is there as a pattern to follow, unless it is one that blocks the next."""
        paths = find_flow(net, t).paths
        helpful = len(paths) > 1 and all(move.kind == "forward" for move in paths[1])
        pattern = paths[:1] if helpful else ()
        return Route(network=net, flow=flow_of(net, t, pattern))

    def _draw(self, state: Route) -> Picture:
        net = state.network
        flow = state.flow
        last = net.layer_of[flow.destination]

        def act_of(side: str, port: Port) -> Act | None:
            layers = range(1, last) if side == "tx" else range(2, last + 1)
            if net.layer_of[port.node] not in layers:
                return None  # no flow to this destination uses the port
            return ("port", side, *port)

        picture = flows.flow(flow, act_of)
        if flow.violations():
            return picture
        most = flow.cut.rank
        if flow.rate == most:
            remark = "No flow is larger."
        else:
            remark = f"Rate {most} is possible: to add a symbol, click a free port of {net.source}."
        return replace(picture, caption=f"{picture.caption} {remark}")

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


def _hops(flow: Flow) -> range:
    """The numbers of the hops from the source to the flow's destination."""
    return range(1, flow.network.layer_of[flow.destination])


def _next_place(flow: Flow) -> tuple[int, str]:
    """The first layer and side that is short of ports. If none is, the next symbol starts at the source."""
    for i in _hops(flow):
        for layer, side in ((i, "tx"), (i + 1, "rx")):
            if len(flow.places(layer, side)) < flow.rate:
                return layer, side
    return 1, "tx"


def _is_sound_so_far(flow: Flow) -> bool:
    """Does no relay send more than it hears, and does each hop's submatrix have full rank?"""
    for name, ports in flow.transmit.items():
        if name != flow.network.source and len(ports) > len(flow.receive.get(name, ())):
            return False
    field = arithmetic(flow.network.order)
    submatrices = (flow.submatrix(i) for i in _hops(flow))
    return all(rank(field, G) == min(G.shape) for G in submatrices)


def pick_flow(network: Network | None = None) -> Widget:
    """Click ports to make a flow, with Theorem 1's four properties checked after each click.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget, whose traits `network` and `flow` can be set. The flow holds the ports picked so far, even
        if they break a rule.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> widget = lab.widgets.pick_flow()
    >>> widget.flow.destination, widget.flow.rate
    ('t1', 1)
    """
    net = given(network)
    return as_widget(FlowPicker(FlowPicker.start(net, net.destinations[0])))
