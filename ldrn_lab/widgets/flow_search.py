"""The widget that shows the Flows view alone, with the search for a flow."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import examples
from ..flow.theorem import Flow
from ..network.layers import Network
from .frame import Frame, opening
from .panel import Stepped, given
from .recording import often, once
from .session import Bench
from .showing import as_widget
from .topics.search import found

if TYPE_CHECKING:
    from .jupyter import Widget


class FlowSearch(Frame, Stepped[Bench]):
    """The widget that `flow_search` returns."""

    _walks = [
        [once(("example", "re-route: hearer"), ("example", "re-route: back")), often("step")],
        [once(("entry", 2, 1, 2)), often("step")],
        [often("step"), once("pivot")],
    ]

    @property
    def flow(self) -> Flow:
        """The flow that the search ends with."""
        return found(self.state)


def flow_search(network: Network | None = None) -> Widget:
    """Step through the search for a flow, move by move, to the cut that ends it.

    Click an entry of a tableau to make the next pivot yourself, or one of a transfer matrix to make the
    search take another way.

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
    return as_widget(FlowSearch(opening(given(network, examples.reroute("sender")), "flows")))
