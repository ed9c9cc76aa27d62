"""The hunt for a minimum cut."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

from ..flow.largest import find_flow
from ..network.cuts import Cut
from ..network.layers import Network, require_network
from ..support.errors import InputError, short_repr
from ..views import cuts as view
from ..views.kit.canvas import Act
from ..views.kit.picture import Picture
from .controls import button, select
from .panel import OnAnyNetwork, State, given
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget


@dataclass(frozen=True, kw_only=True)
class Hunt(State):
    """How far the reader's hunt has come."""

    destination: str
    side: frozenset[str]  # the nodes on the source's side of the cut
    best: int  # the least rank met so far
    begun: bool = False  # until a first move, the caption keeps quiet about other cuts


class Cuts(OnAnyNetwork[Hunt]):
    """The widget that `cuts` returns."""

    _walks = [
        ["destination", "node|minimum*"],
        ["example", "destination", "minimum"],
        ["example butterfly", "node|minimum*"],
        ["example", "node"],
        ["example (cross|tight|re-route)", "node|minimum*"],
    ]

    @property
    def cut(self) -> Cut:
        """The cut on show."""
        return Cut(self.network, self.state.side)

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
            self.show(_with_side(_new_hunt(net, beyond[0]), cut.nodes))

    def _draw(self, state: Hunt) -> Picture:
        def act_of(name: str) -> Act | None:
            if name in (state.network.source, state.destination):
                return None  # these two never change sides
            return ("node", name)

        cut = Cut(state.network, state.side)
        return view.cut(cut, act_of, _remark(state, cut))

    def _controls(self, state: Hunt) -> str:
        destinations = select("Destination", "destination", state.network.destinations, state.destination)
        return self._example_menu(state) + destinations + button("Show a minimum cut", ("minimum",))

    def _start(self, net: Network) -> Hunt:
        return _new_hunt(net)

    def _on_destination(self, state: Hunt, t: str) -> Hunt:
        return _new_hunt(state.network, t)

    def _on_node(self, state: Hunt, name: str) -> Hunt:
        return _with_side(state, state.side ^ {name})

    def _on_minimum(self, state: Hunt) -> Hunt:
        return _with_side(state, _minimum_cut(state.network, state.destination).nodes)


def _remark(state: Hunt, cut: Cut) -> str:
    """What the caption says of the reader's cut."""
    t = state.destination
    if not state.begun:
        return "Click a node to move it across."
    if cut.rank == _minimum_cut(state.network, t).rank:
        return f"This is a minimum cut for {t}: no cut has less."
    return f"This is not a minimum cut for {t}. The least rank that you have met is {state.best}."


@lru_cache(maxsize=32)
def _minimum_cut(net: Network, t: str) -> Cut:
    """The cut at which the search for a flow to t ends."""
    return find_flow(net, t).cut


def _with_side(state: Hunt, side: frozenset[str]) -> Hunt:
    """The hunt after a move to the cut with these nodes on the source's side."""
    rank = Cut(state.network, side).rank
    return replace(state, side=side, begun=True, best=min(state.best, rank))


@lru_cache(maxsize=32)
def _new_hunt(net: Network, destination: str | None = None) -> Hunt:
    """Start from the early straight cut of largest rank, so that there is something to hunt for."""
    t = destination or net.destinations[0]
    straight_cuts = []
    for i in range(1, min(8, net.layer_of[t])):
        side = frozenset(name for name, layer in net.layer_of.items() if layer <= i)
        straight_cuts.append(Cut(net, side))
    start = max(straight_cuts, key=lambda cut: cut.rank)
    return Hunt(network=net, destination=t, side=start.nodes, best=start.rank)


def cuts(network: Network | None = None) -> Widget:
    """Click nodes to move them across a cut, and hunt for the cut of least rank.

    A cut's rank is that of the transfer matrix across it. No code carries more symbols in a round.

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
    return as_widget(Cuts(_new_hunt(given(network))))
