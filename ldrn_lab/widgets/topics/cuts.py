"""Cuts: the hunt for the cut of least rank."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from ...flow.largest import find_flow
from ...network.cuts import Cut
from ...network.layers import Network
from ...views import cuts, frame
from ...views.kit.canvas import Act, Canvas
from ...views.kit.styles import BAD
from ...views.kit.transfer import Entry
from ..controls import button
from ..session import Bench, quiet, told
from ..settings import rate_menu
from .topic import Topic, change, changed_hops, destination_menu

MOST_MARKS = 4096  # a larger crossing matrix is not marked in G


def cut_of(state: Bench) -> Cut:
    """The reader's cut. Until they move a node, it is one that leaves something to hunt for."""
    if state.side is None:
        return _widest_straight_cut(state.network, state.destination)
    return _cut(state.network, state.side)


_cut = lru_cache(maxsize=32)(Cut)  # so that its rank is worked out once


@lru_cache(maxsize=32)
def _widest_straight_cut(net: Network, t: str) -> Cut:
    layers = range(1, min(8, net.layer_of[t]))
    sides = (frozenset(name for name in net.nodes if net.layer_of[name] <= i) for i in layers)
    return max((Cut(net, side) for side in sides), key=lambda cut: cut.rank)


@lru_cache(maxsize=32)
def _minimum_cut(net: Network, t: str) -> Cut:
    """The cut at which the search for a flow to t ends."""
    return find_flow(net, t).cut


def with_side(state: Bench, side: frozenset[str]) -> Bench:
    """The hunt after a move to the cut with these nodes on the source's side."""
    return replace(quiet(state), side=side, least=min(_least(state), _cut(state.network, side).rank))


def _least(state: Bench) -> int:
    return cut_of(state).rank if state.least is None else state.least


def _is_minimum(state: Bench) -> bool:
    return cut_of(state).rank == _minimum_cut(state.network, state.destination).rank


class Cuts(Topic):
    def controls(self, state: Bench) -> str:
        minimum = button("Show a minimum cut", ("minimum",))
        return destination_menu(state, "Destination", state.destination) + minimum + rate_menu(state)

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        net, cut = state.network, cut_of(state)

        def act_of(name: str) -> Act | None:
            """The source and the destination never change sides."""
            return None if name in (net.source, state.destination) else ("cross", name)

        entries: dict[Entry, str] = {}
        for hop, rows, columns, matrix in cuts.submatrices_of(cut):
            if matrix.size <= MOST_MARKS:
                entries |= frame.marked(net, hop, rows, columns, BAD)
        overlay = frame.Overlay(side=cut.nodes, entries=entries, node_act=act_of)
        frame.top(c, places, net, state.window, overlay)
        lower = places.lower._replace(y=places.lower.y + 6, height=places.lower.height - 6)
        split = 490 if len(net.hops) <= 3 else lower.width - 250
        cuts.crossing(c, lower._replace(width=split), cut)
        verdict = None if state.side is None else _is_minimum(state)
        right = lower._replace(x=split, width=min(340, lower.width - split))
        cuts.scores(c, right, cut, _least(state), verdict)

    def caption(self, state: Bench) -> list[str]:
        cut, t = cut_of(state), state.destination
        if state.side is None:
            hunt = "Click a node to move it across, or an entry of G to change a wire."
        elif _is_minimum(state):
            hunt = f"This is a minimum cut for {t}: no cut has less."
        else:
            hunt = f"This is not a minimum cut for {t}."
        rate = ""
        if state.rate:
            rate = f"Rate {state.rate} {'can' if state.rate <= cut.rank else 'cannot'} cross this cut."
        return ["" if state.news else cuts.description(cut), hunt, rate, cuts.about_size(cut)]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        old = cut_of(before)
        after = replace(after, side=old.nodes)
        new, t = cut_of(after), after.destination
        hops = changed_hops(cuts.submatrices_of(old), cuts.submatrices_of(new))
        if not hops:
            why = "That is not among the marked entries, which cross the cut"
        elif old.rank == new.rank:
            why = "That crosses the cut, but leaves as many independent rows as before"
        else:
            amount = "more" if new.rank > old.rank else "fewer"
            why = f"That crosses the cut, and leaves {amount} independent rows"
        why += f", so the cut's rank {change(old.rank, new.rank)}."
        was, now = (_minimum_cut(state.network, t).rank for state in (before, after))
        least = f"The least rank of any cut for {t} {change(was, now)}."
        return told(after, why, least if was != now else "")

    def on_cross(self, state: Bench, name: str) -> Bench:
        return with_side(state, cut_of(state).nodes ^ {name})

    def on_minimum(self, state: Bench) -> Bench:
        return with_side(state, _minimum_cut(state.network, state.destination).nodes)
