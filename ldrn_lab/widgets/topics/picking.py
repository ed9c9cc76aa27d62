"""Flows: picking one by hand, port by port."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from ...flow.largest import find_flow
from ...flow.theorem import Flow, flow_of, toggled
from ...network.layers import Network, Port
from ...views import flows, frame
from ...views.kit.canvas import Act, Canvas
from ...views.kit.styles import colour_of
from ...views.kit.transfer import Entry
from ...views.kit.words import listed
from ..controls import button
from ..session import Bench, quiet, told
from .topic import Topic, change, changed_hops, flow_controls

MOST_MARKED = 64  # the entries of a flow of higher rate are not marked in G

largest_flow = lru_cache(maxsize=32)(find_flow)


def picked(state: Bench) -> Flow:
    """The ports picked so far, even if they break a rule."""
    return state.picked or _pattern(state.network, state.destination)


@lru_cache(maxsize=32)
def _pattern(net: Network, t: str) -> Flow:
    """One path is there as a pattern to follow, unless it is one that blocks the next."""
    paths = largest_flow(net, t).paths
    helpful = len(paths) > 1 and all(move.kind == "forward" for move in paths[1])
    return flow_of(net, t, paths[:1] if helpful else ())


def entries_of(flow: Flow) -> dict[Entry, str]:
    """The entries of G between a flow's ports, in its destination's colour."""
    net = flow.network
    entries: dict[Entry, str] = {}
    for hop, rows, columns, _ in flows.submatrices_of(flow) if flow.rate <= MOST_MARKED else ():
        entries |= frame.marked(net, hop, rows, columns, colour_of(net.destinations, flow.destination))
    return entries


class Picking(Topic):
    def controls(self, state: Bench) -> str:
        buttons = button("Clear", ("clear",)) + button("Show a largest flow", ("largest",))
        return flow_controls(state) + buttons

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        net, flow = state.network, picked(state)
        last = net.layer_of[flow.destination]

        def act_of(side: str, port: Port) -> Act | None:
            layers = range(1, last) if side == "tx" else range(2, last + 1)  # where a flow can use a port
            return ("use", side, *port) if net.layer_of[port.node] in layers else None

        overlay = frame.Overlay([flow], entries=entries_of(flow), port_act=act_of)
        frame.top(c, places, net, state.window, overlay)
        lower = places.lower._replace(y=places.lower.y + 6, height=places.lower.height - 6)
        with c.part(lower._replace(width=lower.width - 410)) as area:
            flows.used_matrices(c, area, flow)
        with c.part(lower._replace(x=lower.width - 410, width=410, height=130)) as area:
            c.text(area.x + 10, area.y + 14, f"Is it a flow of rate R = {flow.rate}?", bold=True)
            flows.checklist(c, area.x + 10, area.y + 44, flow, picking=True)

    def caption(self, state: Bench) -> list[str]:
        flow = picked(state)
        if flow.violations():
            return [flows.advice(flow)]
        most = largest_flow(state.network, flow.destination).rate
        more = f"Rate {most} is possible: to add a symbol, click a free port of {state.network.source}."
        description = "" if state.news else flows.description(flow)
        return [description, "No flow is larger." if flow.rate == most else more]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        old = picked(before)
        new = replace(old, network=after.network, paths=())
        hops = changed_hops(flows.submatrices_of(old), flows.submatrices_of(new))
        was_dependent, dependent = flows.dependent_hops(old), flows.dependent_hops(new)
        broken = [i for i in dependent if i not in was_dependent]
        if not hops:
            why = "That is not between two ports in use, so your choice of ports is as good as it was."
        elif broken:
            lost = "" if old.violations() else ", and so breaks the flow"
            why = f"That lowers the rank of hop {listed(broken)}'s matrix on the ports in use{lost}."
        elif len(dependent) < len(was_dependent):
            why = f"That gives hop {listed(hops)}'s matrix on the ports in use its full rank."
        else:
            rank = "is still too low" if hops[0] in dependent else "is still full"
            why = f"That changes hop {listed(hops)}'s matrix on the ports in use, but its rank {rank}."
        rates = [largest_flow(state.network, new.destination).rate for state in (before, after)]
        largest = f"The rate of a largest flow {change(*rates)}." if broken or rates[0] != rates[1] else ""
        return told(replace(after, picked=new), why, largest)

    def on_use(self, state: Bench, side: str, name: str, number: int) -> Bench:
        return replace(quiet(state), picked=toggled(picked(state), [(side, Port(name, number))]))

    def on_clear(self, state: Bench) -> Bench:
        return replace(quiet(state), picked=Flow(state.network, state.destination, {}, {}))

    def on_largest(self, state: Bench) -> Bench:
        return replace(quiet(state), picked=largest_flow(state.network, state.destination))
