"""Guarding one code against changes of the channel, and then trying to break it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..flow.largest import find_flows, layered_capacity
from ..graphs.editing import with_entry
from ..multicast.record import Construction
from ..multicast.robust import robust_constructions
from ..multicast.rounds import fewest_rounds
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import require_int
from ..support.limits import Limit
from ..views import changing_channels as view
from ..views.codes import starved
from ..views.kit.picture import Picture
from ..views.kit.transfer import Entry
from ..views.kit.words import counted, listed
from .controls import button, group
from .entries import wire_at
from .panel import OnAnyNetwork, State, given
from .recording import once
from .showing import Widget, as_widget

# Each is a network of its own, on which the code is tried after every click.
MOST_ENTRIES = Limit(150, "Use a smaller network, or call lab.robust_code.")


@dataclass(frozen=True, kw_only=True)
class Guard(State):
    """The changes that the reader guards against, and the one that is being tried."""

    guarded: frozenset[Entry] = frozenset()
    attacking: bool = False
    change: Entry | None = None


@lru_cache(maxsize=8)
def changes(net: Network) -> dict[Entry, Network]:
    """Each network that differs in one entry: a wire is taken away, or a wire of weight 1 is added."""
    count = sum(G.size for G in net.hops)
    require_int(count, "For this widget, the number of entries in the transfer matrices", limit=MOST_ENTRIES)
    return {
        (i, r, k): with_entry(net, *wire_at(net, i, r, k), int(G[r, k] == 0))
        for i, G in enumerate(net.hops, 1)
        for r, k in np.ndindex(G.shape)
    }


_capacity = lru_cache(maxsize=512)(layered_capacity)


@lru_cache(maxsize=64)
def _guarding(net: Network, guarded: frozenset[Entry]) -> tuple[Construction, frozenset[Entry]]:
    """The construction, and the changes that its code survives."""
    networks = [net, *(changes(net)[entry] for entry in sorted(guarded))]
    build = robust_constructions(networks, rate=None, rounds="fewest", rule="deterministic", seed=0)[0]
    survived = (entry for entry, other in changes(net).items() if not starved(build.code.on(other)))
    return build, frozenset(survived)


class ChangingChannels(OnAnyNetwork[Guard]):
    """The widget that `changing_channels` returns."""

    _caption_kind = "long"
    _walks = [[once(("entry", 2, 0, 0), "guard"), once(("attack", 1)), once("entry")], [once("entry")]]
    _slow = {"entry"}

    @property
    def code(self) -> Code:
        """The code on show, on the unchanged network."""
        return _guarding(self.network, self.state.guarded)[0].code

    def _start(self, state: Guard, net: Network) -> Guard:
        return Guard(network=net)

    def _controls(self, state: Guard) -> str:
        phases = group(
            button("Pick changes", ("attack", 0), pressed=not state.attacking),
            button("Try to break the code", ("attack", 1), pressed=state.attacking),
        )
        labels = {"none": "none", "harmless": "all that keep the capacity", "all": "all"}
        return phases + group("Guard:", *(button(label, ("guard", name)) for name, label in labels.items()))

    def _draw(self, state: Guard) -> Picture:
        build, survived = _guarding(state.network, state.guarded)
        net = state.network if state.change is None else changes(state.network)[state.change]
        flows = find_flows(net, build.rate) if _capacity(net) >= build.rate else build.flows
        bound = fewest_rounds(net.order, len(net.destinations) * (len(state.guarded) + 1))
        costs = {
            "changes guarded": len(state.guarded),
            "rate": build.rate,
            "rounds": build.rounds,
            "rounds by the bound": bound,
            "changes survived": f"{len(survived)} of {len(changes(state.network))}",
        }
        seen = replace(build, network=net, flows=flows)
        lost = starved(build.code.on(net))
        picture = view.changing_channels(seen, state.guarded, state.change, lost, costs, state.window)
        return replace(picture, caption=_caption(state, seen, lost))

    def _on_attack(self, state: Guard, attacking: int) -> Guard:
        return replace(state, attacking=bool(attacking), change=None)

    def _on_guard(self, state: Guard, which: str) -> Guard:
        least = {"none": np.inf, "harmless": _capacity(state.network), "all": 1}[which]
        guarded = (entry for entry, net in changes(state.network).items() if _capacity(net) >= least)
        return replace(state, guarded=frozenset(guarded), change=None)

    def _on_entry(self, state: Guard, i: int, row: int, column: int, _typed: str | None = None) -> Guard:
        entry = (i, row, column)
        if state.attacking:
            return replace(state, change=None if entry == state.change else entry)
        return replace(state, guarded=state.guarded ^ {entry})


def _caption(state: Guard, build: Construction, lost: list[str]) -> str:
    net = state.network
    if state.change is None:
        cost = (
            f"The code guards against {counted(len(state.guarded), 'change')}, at rate {build.rate} in "
            f"{counted(build.rounds, 'round')}."
        )
        if build.rate < _capacity(net):
            cost += f" A guarded change lowers the capacity from {_capacity(net)}, so the rate had to fall."
        if state.attacking:
            return f"{cost} The code is now frozen. Click an entry to change the channel there."
        return f"{cost} Click an entry to guard against a change of it, or to stop doing so."
    i, row, column = state.change
    verb = "taken away" if net.G(i)[row, column] else "added"
    sender, hearer = wire_at(net, i, row, column)
    news = f"The wire from {sender} to {hearer} is {verb}."
    if state.change in state.guarded:
        return f"{news} You guarded against that, so no det H is 0, and every destination decodes."
    if (left := _capacity(build.network)) < build.rate:
        return f"{news} The capacity falls to {left}, so no code could keep rate {build.rate}."
    news += " You did not guard against that"
    if lost:
        return f"{news}, and the code breaks: too little reaches {listed(lost)}."
    news += ", but by luck every destination still decodes."
    if not all(build.determinants(t).all() for t in net.destinations):
        news += " A det H is 0 on the way, but the message gets round that by ports outside the flow."
    return news


def changing_channels(network: Network | None = None) -> Widget:
    """Pick the changes of one entry that a code must survive, and then try to break the frozen code.

    Parameters
    ----------
    network : Network, optional
        The network before any change, with at most 150 entries in its transfer matrices. By default it is
        `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget, whose trait `network` can be set. Its `code` is the one from `robust_code`.

    Raises
    ------
    InputError
        If `network` is not a layered network, or is too large.
    NoCodeError
        If its capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> print(lab.widgets.changing_channels().code.rate)
    3
    """
    return as_widget(ChangingChannels(Guard(network=given(network))))
