"""The widget that shows the Cuts view alone."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..network.cuts import Cut
from ..network.layers import Network, require_network
from ..support.errors import InputError, short_repr
from .frame import Frame, opening
from .panel import given
from .recording import AGAIN, often, once
from .session import loaded
from .showing import as_widget
from .topics.cuts import cut_of, with_side

if TYPE_CHECKING:
    from .jupyter import Widget


class Cuts(Frame):
    """The widget that `cuts` returns."""

    _walks = [
        [once("focus"), often("cross", "minimum")],
        [once(("example", "butterfly")), often("cross", "minimum")],
        [once(("entry", 2)), AGAIN],
    ]

    @property
    def cut(self) -> Cut:
        """The cut on show."""
        return cut_of(self.state)

    @cut.setter
    def cut(self, cut: Cut) -> None:
        if not isinstance(cut, Cut):
            raise InputError(f"The widget's cut must be one from lab.cut, not {short_repr(cut)}.")
        net = require_network(cut.network)
        beyond = [
            t
            for t in (self.state.destination, *net.destinations)
            if t in net.destinations and t not in cut.nodes
        ]
        if not beyond:
            raise InputError(f"The widget's cut must leave a destination on the far side, unlike {cut}.")
        if cut != self.cut:
            self.show(with_side(replace(loaded(self.state, net), focus=beyond[0]), cut.nodes))


def cuts(network: Network | None = None) -> Widget:
    """Click nodes to move them across a cut, and hunt for the cut of least rank.

    A cut's rank is that of the transfer matrix across it. No code carries more symbols in a round.
    Click an entry of a transfer matrix to see what that does to the rank.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget. Its traits `cut` and `network` are those on show, and can be set, observed and linked.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> widget = lab.widgets.cuts(lab.examples.butterfly())
    >>> widget.cut.rank >= lab.capacity(widget.network)
    True
    """
    return as_widget(Cuts(opening(given(network), "cuts")))
