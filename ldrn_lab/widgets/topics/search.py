"""Flows: the search, move by move. The reader may watch it, or make each pivot."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from ...flow import by_hand
from ...flow.search import Move, Path, hop_of
from ...flow.search import Search as FastSearch
from ...flow.theorem import Flow, flow_of
from ...network.layers import Network
from ...support.errors import InputError
from ...views import cuts, frame
from ...views import flow_search as view
from ...views.kit.canvas import Area, Canvas
from ...views.kit.styles import colour_of
from ...views.kit.words import counted, listed
from ..panel import Place
from ..session import Bench, quiet, told
from .picking import entries_of, largest_flow
from .topic import Topic, change, flow_controls

# The last two moments have these in place of a number of moves.
FAILED = -1
CUT = -2


class Moment(NamedTuple):
    """How far a search has come."""

    done: int  # how many paths are complete
    moves: int  # and how many moves of the next have been made


def found(state: Bench) -> Flow:
    """The flow that the search ends with."""
    return _found(state.network, state.destination, state.paths)


@lru_cache(maxsize=32)
def _found(net: Network, t: str, start: tuple[Path, ...]) -> Flow:
    return flow_of(net, t, FastSearch(net).paths(t, None, start).paths) if start else largest_flow(net, t)


def moments(flow: Flow) -> list[Moment]:
    during = [Moment(n, moves) for n, path in enumerate(flow.paths) for moves in range(len(path) + 1)]
    return [*during, *(Moment(len(flow.paths), end) for end in (0, FAILED, CUT))]


def _rerouting(flow: Flow) -> list[int]:
    """The paths that have to re-route an earlier one."""
    return [n for n, path in enumerate(flow.paths) if any(move.kind != "forward" for move in path)]


def _route(net: Network, path: Path) -> list[str]:
    """The nodes that a path visits."""
    return [net.source, *(move.enter.node for move in path)]


def _start(flow: Flow) -> int:
    """The view opens just before the first path that has to re-route another, if there is one."""
    return moments(flow).index(Moment(next(iter(_rerouting(flow)), 0), 0))


class Progress(NamedTuple):
    """The search as it stands at one moment."""

    flow: Flow  # that it will end with
    moment: Moment

    @property
    def path(self) -> Path:
        """The moves of the path under way."""
        return self.flow.paths[self.moment.done][: self.moment.moves] if self.moment.moves > 0 else ()

    @property
    def made(self) -> list[Move]:
        """Every move so far."""
        return [*chain(*self.flow.paths[: self.moment.done]), *self.path]

    @property
    def holder(self) -> str:
        """The node that holds the extra symbol."""
        return self.path[-1].enter.node if self.path else self.flow.network.source

    @property
    def next_move(self) -> Move | None:
        return next(iter([*chain(*self.flow.paths)][len(self.made) :]), None)

    def ready_to_move(self) -> Progress:
        """The same, unless a path has just ended. Then the next one begins."""
        if self.holder != self.flow.destination:
            return self
        return self._replace(moment=Moment(self.moment.done + 1, 0))


class Search(Topic):
    def place(self, state: Bench) -> Place:
        count = len(moments(found(state)))
        step = _start(found(state)) if state.moment is None else min(state.moment, count - 1)
        return Place(step, count, f"Step {step + 1} of {count}")

    def at_frame(self, state: Bench, index: int) -> Bench:
        return replace(quiet(state), moment=None if index == _start(found(state)) else index)

    def _progress(self, state: Bench) -> Progress:
        return Progress(found(state), moments(found(state))[self.place(state).step])

    def controls(self, state: Bench) -> str:
        return flow_controls(state)

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        net, now = state.network, self._progress(state)
        flow, (done, moves) = now
        so_far = flow_of(net, flow.destination, [*flow.paths[:done], now.path])
        side = flow.cut.nodes if moves in (FAILED, CUT) else None
        overlay = frame.Overlay([so_far], side=side, moves=now.path, entries=entries_of(so_far))
        frame.top(c, places, net, state.window, overlay)
        lower = places.lower
        if moves == CUT:
            area = lower._replace(y=lower.y + 6, width=max(490, 150 * len(net.hops)))
            cuts.crossing(c, area, flow.cut, sided=True)
            return
        with c.part(lower._replace(width=490, height=24)):
            colour = colour_of(net.destinations, flow.destination)
            c.text(10, lower.y + 13, f"Rate {done}", size=16, colour=colour, bold=True)
            route = " → ".join(_route(net, now.path)[-7:])
            key = "Tableaux: columns are inputs, rows are outputs"
            title = f"Path {done + 1}:  {route}" if now.path else key
            c.text(84, lower.y + 13, title, size=15, bold=bool(now.path), faint=not now.path, fit=400)
        _draw_tableaux(c, lower, now)

    def caption(self, state: Bench) -> list[str]:
        now = self._progress(state)
        t, (done, moves) = state.destination, now.moment
        reached = listed(name for name in state.network.nodes if name in now.flow.cut.nodes)
        if now.path:
            return [_move_sentence(now.path[-1], t)]
        source = state.network.nodes[state.network.source]
        if moves != CUT and done == source.tx:
            end = "so the search for another path cannot even start" if moves else "so no flow is larger"
            return [f"The flow has rate {done}. Every port of {source.name} is in use, {end}."]
        if moves == FAILED:
            return [
                f"No further path reaches {t}. The search gets only as far as {reached} (shaded).",
                "A move to any other node would need a yellow entry of a tableau, and they are all 0.",
            ]
        if moves == CUT:
            return [
                f"The nodes reached, {reached}, make a cut of rank {now.flow.cut.rank}.",
                "That is the flow's rate, so no flow is larger and no cut is smaller.",
            ]
        if state.news:
            return ["Press ▶ to follow the search from here."]
        start = "No port is in use yet, so each tableau is the hop's own matrix."
        if done:
            start = f"The flow has rate {done}, from {counted(done, 'path')}. Its ports are filled."
        aim = f"The search looks for a path from {source.name} to {t}."
        return [start, aim, "Click a pivot in a shaded column, or press ▶."]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        """The reader stays at the same path and move, or at the end if they were there."""
        old, (done, moves) = self._progress(before)
        new = found(after)
        if moves < 0 or done >= new.rate:
            moment = Moment(new.rate, min(moves, 0))
        else:
            moment = Moment(done, min(moves, len(new.paths[done])))
        return told(replace(after, moment=moments(new).index(moment)), *_compared(old, new))

    def on_pivot(self, state: Bench, i: int, row: int, column: int, _typed: str | None = None) -> Bench:
        """Any move along a shortest path is right, even if the search would have made another."""
        now = self._progress(state).ready_to_move()
        net, t, (done, moves) = state.network, state.destination, now.moment
        tableaux = by_hand.tables(net, t, now.made)
        move = by_hand.move_at(net, i, tableaux[i], row, column)
        ways = by_hand.ways_to(net, t, tableaux)
        _refuse_unless_right(now, move, int(tableaux[i].entries[row, column]), ways)
        if move != now.next_move:
            state = replace(state, paths=(*now.flow.paths[:done], (*now.path, move, *ways[move.enter.node])))
        return told(self.at_frame(state, moments(found(state)).index(Moment(done, moves + 1))), "Right.")


def _refuse_unless_right(now: Progress, move: Move, entry: int, ways: dict[str, Path]) -> None:
    """Say what is wrong with a pivot, if anything is."""
    column, row = view.move_names(move)
    holder, onward, t = now.holder, move.enter.node, now.flow.destination
    layer_of, passes = now.flow.network.layer_of, f"That passes the symbol to {onward}"
    if entry == 0:
        why = f"That entry is 0, so the equation of {row} cannot be solved for {column}."
    elif move.leave.node != holder:
        why = f"{column} is not a port of {holder}, which holds the extra symbol. Use a shaded column."
    elif onward == holder:
        why = f"{row} is a port of {holder} too, so the symbol would stay where it is."
    elif onward != t and layer_of[onward] == layer_of[t]:
        why = f"{passes}, but in that layer only {t} may listen."
    elif holder not in ways:
        why = f"{passes}, but no moves lead on to {t}. The flow is a largest one already."
    elif onward not in ways:
        why = f"{passes}, which is a dead end: no moves lead from there to {t}."
    elif len(ways[onward]) >= len(ways[holder]):
        why = (
            f"{passes}, which is {counted(len(ways[onward]), 'move')} from {t}, "
            f"and so no nearer than {holder}. "
            "The search takes a shortest path, since on a longer one a pivot can spoil a later pivot."
        )
    else:
        return
    raise InputError(f"Not that one. {why}")


def _draw_tableaux(c: Canvas, area: Area, now: Progress) -> None:
    """The tableaux as they stand. The one that the last pivot changed is also drawn as it was before."""
    net, failed, coming = now.flow.network, now.moment.moves == FAILED, now.next_move
    tableaux = by_hand.tables(net, now.flow.destination, now.made)
    changed = hop_of(net, now.path[-1]) if now.path else None
    wanted = hop_of(net, coming) if coming else changed or 1
    spare = view.width_of(tableaux[changed]) + view.ARROW if changed else 0
    left = area.x
    for i in view.hops_in_view(tableaux, [wanted, changed or wanted], area.width - spare):
        table, ringed = tableaux[i], None
        if i == changed:
            old = by_hand.table(net, i, now.made[:-1])
            ringed = old.place_of(now.path[-1])
            view.before(c, (left, area.y), net, i, old, ringed)
            left += spare
        # The next pivot must be in view.
        centre = table.place_of(coming) if coming and i == wanted else ringed
        view.tableau(
            c,
            (left, area.y),
            net,
            i,
            table,
            title=f"hop {i}, after" if ringed else f"hop {i}",
            shown=centre,
            ringed=ringed,
            holder="" if failed else now.ready_to_move().holder,
            near=now.flow.cut.nodes if failed else (),
            act=("pivot", i),
        )
        left += view.width_of(table)


def _move_sentence(move: Move, t: str) -> str:
    column, row = view.move_names(move)
    story = {
        "forward": f"Forward: the transmit port {column} and the receive port {row} come into use.",
        "take over": f"Take over: the transmit port {column} does the job of {row}, which stops sending.",
        "hand over": f"Hand over: the receive port {column} stops listening, and {row} listens instead.",
        "go back": f"Go back: the receive port {column} stops listening, and {row} stops sending.",
    }[move.kind]
    node = move.enter.node
    onward = f"The path has reached {t}." if node == t else f"Now node {node} holds the extra symbol."
    return f"{story} The ringed entry is not 0, so the two can trade places. {onward}"


def _compared(old: Flow, new: Flow) -> list[str]:
    """What a change to the network has done to the search."""
    rate = f"The largest flow's rate {change(old.rate, new.rate)}."
    differing = [n for n, (was, now) in enumerate(zip(old.paths, new.paths, strict=False)) if was != now]
    if differing:
        n = differing[0]
        route = _route(new.network, new.paths[n])
        how = f"now goes {' → '.join(route[:9])}"
        if route == _route(old.network, old.paths[n]):
            how = "now uses other ports"
        if n in _rerouting(new):
            how += ", and has to re-route an earlier one"
        elif n in _rerouting(old):
            how += ", and no longer has to re-route"
        return [f"Path {n + 1} {how}.", rate]
    if old.rate == new.rate:
        return ["The search finds the same paths as before.", rate]
    if new.rate < old.rate:
        return [f"No moves lead to {new.destination} for path {new.rate + 1}.", rate]
    rerouted = ", by re-routing" if old.rate in _rerouting(new) else ""
    return [f"Path {old.rate + 1} now gets through{rerouted}.", rate]
