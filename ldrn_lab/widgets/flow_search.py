"""Watching the search for a flow."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from .. import examples
from ..flow.largest import find_flow
from ..network.layers import Network
from ..views import flow_search as view
from ..views.kit.picture import Picture
from .flow_panel import FlowPanel, Route
from .panel import Stepped, given
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget


class FlowSearch(FlowPanel, Stepped[Route]):
    """The widget that `flow_search` returns."""

    _walks = [["destination", "step*"], ["example", "step*"]]

    @staticmethod
    @lru_cache(maxsize=32)
    def start(net: Network, t: str) -> Route:
        """Open just before the first path that has to re-route another, if there is one."""
        flow = find_flow(net, t)
        rerouting = (n for n, path in enumerate(flow.paths) if any(move.kind != "forward" for move in path))
        first = next(rerouting, 0)
        return Route(network=net, flow=flow, index=view.frames(flow).index((first, 0)))

    def _frames(self, state: Route) -> int:
        return len(view.frames(state.flow))

    def _draw(self, state: Route) -> Picture:
        frame = view.frames(state.flow)[state.index]
        return view.search(state.flow, *frame)


def flow_search(network: Network | None = None) -> Widget:
    """Step through the search for a flow, move by move, to the cut that ends it.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.reroute("sender")`.

    Returns
    -------
    Widget
        A widget, whose traits `network` and `step` can be set. Its `flow` is the one that the search
        ends with.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> flow = lab.widgets.flow_search(lab.examples.butterfly()).flow
    >>> flow.rate, flow.cut.rank
    (2, 2)
    """
    net = given(network, examples.reroute("sender"))
    return as_widget(FlowSearch(FlowSearch.start(net, net.destinations[0])))
