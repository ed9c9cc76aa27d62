"""The search for a flow, move by move, beside the tableau as it pivots."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from ..algebra.field import Ints, arithmetic
from ..flow.search import MOVES, Move
from ..flow.tableau import exchanged
from ..flow.theorem import Flow, flow_of
from ..network.layers import Network, Port
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import grid, submatrices
from .kit.picture import Picture
from .kit.styles import FOCUS, colour_of, highlight
from .kit.words import counted, listed

HALF, HEIGHT, MOST, CELL = 430, 290, 6, 28
FAILED, CUT = -1, -2  # in place of a number of moves, for the last two frames


class Table(NamedTuple):
    """One hop's tableau: a row for each output, and a column for each input."""

    outputs: list[Port]
    inputs: list[Port]
    entries: Ints


def hop_of(net: Network, move: Move) -> int:
    return net.layer_of[move.leave.node] - (MOVES[move.kind][0] == "rx")


def table(net: Network, i: int, moves: Iterable[Move]) -> Table:
    """Hop i's tableau after some moves."""
    outputs, inputs, entries = net.ports(i + 1, "rx"), net.ports(i, "tx"), net.G(i)
    for move in moves:
        if hop_of(net, move) == i:
            row, column = outputs.index(move.enter), inputs.index(move.leave)
            entries = exchanged(arithmetic(net.order), entries, row, column)
            outputs[row], inputs[column] = move.leave, move.enter
    return Table(outputs, inputs, entries)


def frames(value: Flow) -> list[tuple[int, int]]:
    """The moments of a search: how many paths are complete, and how many moves of the next are shown."""
    moments = [(n, moves) for n, path in enumerate(value.paths) for moves in range(len(path) + 1)]
    return [*moments, *((len(value.paths), end) for end in (0, FAILED, CUT))]


def _table(
    c: Canvas,
    x: float,
    net: Network,
    i: int,
    shown: Table,
    title: str,
    cell: float,
    pivot: tuple[int, int] | None = None,
) -> float:
    y, start = 88, (max(0, pivot[0] - MOST + 1), max(0, pivot[1] - MOST + 1)) if pivot else (0, 0)
    if pivot:
        top, left = y + (pivot[0] - start[0]) * cell, x + (pivot[1] - start[1]) * cell
        c.box(left, top, cell, cell, style=highlight(tint=0.3, weight=3))
        c.box(x=x - 33, y=top + 4, width=32, height=cell - 8, style=highlight(weight=1))
        c.box(x=left, y=y - 17, width=cell, height=17, style=highlight(weight=1))
    width, _ = grid(
        c,
        x,
        y,
        shown.entries,
        cell=cell,
        rows=shown.outputs,
        columns=shown.inputs,
        labels="port",
        side=lambda port: "tx" if net.layer_of[port.node] == i else "rx",
        name=f"Tableau, {title}",
        most=(MOST, MOST),
        start=start,
        destinations=net.destinations,
    )
    c.text(x + width / 2, y - 32, title, anchor="middle", bold=True)
    return width


def _pivot(c: Canvas, net: Network, earlier: list[Move], move: Move) -> None:
    i = hop_of(net, move)
    before = table(net, i, earlier)
    pivot = before.outputs.index(move.enter), before.inputs.index(move.leave)
    width = _table(c, HALF + 48, net, i, before, f"hop {i}, before", CELL, pivot)
    c.pointer(HALF + 60 + width, 116, HALF + 88 + width, 116, colour=FOCUS, weight=3)
    _table(c, HALF + 132 + width, net, i, table(net, i, [*earlier, move]), "after the pivot", CELL, pivot)


def _tables(c: Canvas, net: Network, hops: range, earlier: list[Move]) -> None:
    left = HALF + 44.0
    cell = max(
        20, min(CELL, (HALF - 10 - 42 * len(hops)) / max(1, sum(min(MOST, net.G(i).shape[1]) for i in hops)))
    )
    for i in hops:
        if left + cell * min(MOST, net.G(i).shape[1]) > 2 * HALF:
            break
        left += max(2 * cell, _table(c, left, net, i, table(net, i, earlier), f"hop {i}", cell)) + 42


def search(value: Flow, done: int, moves: int) -> Picture:
    """One of the `frames`. The last shows the cut."""
    c, net, t = Canvas(), value.network, value.destination
    path, earlier = value.paths[done][:moves] if moves > 0 else (), list(chain(*value.paths[:done]))
    with c.part(Area(x=0, y=0, width=HALF, height=HEIGHT)) as area:
        diagram = Diagram(c, net, area._replace(height=HEIGHT - 10))
        diagram.draw(
            [flow_of(net, t, [*value.paths[:done], path])],
            side=value.cut.nodes if moves < 0 else None,
        )
        for kind, leave, enter in path if diagram.fits else ():
            diagram.arrow(diagram.at(MOVES[kind][0], leave), diagram.at(MOVES[kind][1], enter))
    with c.part(Area(x=HALF, y=0, width=HALF, height=HEIGHT)):
        c.text(HALF + 14, 14, f"Rate {done}", size=16, colour=colour_of(net.destinations, t), bold=True)
        if moves == CUT:
            c.text(HALF + 84, 14, "What crosses the cut", faint=True)
            submatrices(
                c,
                net,
                [(i, *value.cut.crossing(i)) for i, r in enumerate(value.cut.ranks, 1) if r],
                x=HALF + 14,
                y=36,
                width=400,
            )
        else:
            c.text(HALF + 84, 14, "Tableaux: columns are inputs, rows are outputs", faint=True)
            if path:
                _pivot(c, net, [*earlier, *path[:-1]], path[-1])
            else:
                _tables(c, net, range(1, net.layer_of[t]), earlier)
        if path:
            route = " → ".join([net.source, *(move.enter.node for move in path)][-7:])
            c.text(
                HALF + 14, HEIGHT - 14, f"Following path {done + 1}:  {route}", size=15, bold=True, fit=410
            )
    return c.picture(HEIGHT, _told(path[-1], t) if path else _status(value, done, moves))


def _told(move: Move, t: str) -> str:
    kind, leave, enter = move
    story = {
        "forward": f"Forward: the transmit port {leave} and the receive port {enter} come into use.",
        "take over": f"Take over: the transmit port {leave} does the job of {enter}, which stops sending.",
        "hand over": f"Hand over: the receive port {leave} stops listening, and {enter} listens instead.",
        "go back": f"Go back: the receive port {leave} stops listening, and {enter} stops sending.",
    }[kind]
    onward = (
        f"The path has reached {t}." if enter.node == t else f"Now node {enter.node} holds the extra symbol."
    )
    return f"{story} The ringed entry is not 0, so the two can trade places. {onward}"


def _status(value: Flow, done: int, end: int) -> str:
    net, t = value.network, value.destination
    reached = listed(name for name in net.nodes if name in value.cut.nodes)
    if end == FAILED:
        return (
            f"No further path reaches {t}. The search gets only as far as {reached} (shaded): "
            "in the columns of their ports, every nonzero entry lies in a row of theirs too."
        )
    if end == CUT:
        return (
            f"The nodes reached, {reached}, make a cut of rank {value.cut.rank}. That is the flow's rate, "
            "so no flow is larger and no cut is smaller."
        )
    if done:
        return (
            f"The flow has rate {done}, from {counted(done, 'path')}. Its ports are filled. Next, "
            "the search looks for one more."
        )
    return (
        "No port is in use yet, so each tableau is the hop's own matrix. "
        f"The search looks for a path from {net.source} to {t}."
    )
