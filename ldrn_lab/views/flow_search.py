"""The search for a flow, move by move, beside the tableau as it pivots."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import chain
from typing import NamedTuple

from ..algebra.field import Ints, arithmetic
from ..flow.search import MOVES, Move
from ..flow.tableau import exchanged
from ..flow.theorem import Flow, flow_of
from ..network.layers import Network, Port
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import Block, Crop, Labels, Marks, grid, submatrices
from .kit.picture import Picture
from .kit.styles import FOCUS, colour_of, highlight
from .kit.words import counted, listed

HALF = 430
HEIGHT = 290
MOST = 6  # the rows or columns that are drawn of a tableau
CELL = 28
# The last two frames have these in place of a number of moves.
FAILED = -1
CUT = -2


class Table(NamedTuple):
    """One hop's tableau: a row for each output, and a column for each input."""

    outputs: list[Port]
    inputs: list[Port]
    entries: Ints


def hop_of(net: Network, move: Move) -> int:
    """The hop whose tableau a move pivots. A receive port belongs to the hop before its layer."""
    leaving_side, _ = MOVES[move.kind]
    layer = net.layer_of[move.leave.node]
    return layer - 1 if leaving_side == "rx" else layer


def table(net: Network, i: int, moves: Iterable[Move]) -> Table:
    """Hop i's tableau after some moves."""
    outputs = net.ports(i + 1, "rx")
    inputs = net.ports(i, "tx")
    entries = net.G(i)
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


def _draw_table(
    c: Canvas,
    x: float,
    net: Network,
    i: int,
    tableau: Table,
    title: str,
    cell: float,
    pivot: tuple[int, int] | None = None,
    near: Collection[str] = (),
) -> float:
    """Draw hop i's tableau, and return the width used.

    The `pivot` and its two labels are marked. So is each entry in a column of a `near` node and a row of
    another node.
    """
    y = 88
    crop = Crop(MOST, MOST)
    if pivot:
        row, column = pivot
        crop = Crop(MOST, MOST, first_row=max(0, row - MOST + 1), first_column=max(0, column - MOST + 1))
        top = y + (row - crop.first_row) * cell
        left = x + (column - crop.first_column) * cell
        c.box(left, top, cell, cell, style=highlight(tint=0.3, weight=3))
        c.box(x=x - 42, y=top + 4, width=41, height=cell - 8, style=highlight(weight=1))
        c.box(x=left, y=y - 25, width=cell, height=24, style=highlight(weight=1))

    def side(port: Port) -> str:
        return "tx" if net.layer_of[port.node] == i else "rx"

    labels = Labels(
        tableau.outputs,
        tableau.inputs,
        by="port",
        destinations=net.destinations,
        side=side,
        sided=True,
        width=38,
    )
    far_rows = [r for r, port in enumerate(tableau.outputs[:MOST]) if port.node not in near]
    near_columns = [k for k, port in enumerate(tableau.inputs[:MOST]) if port.node in near]
    marks = Marks(entries={(r, k): FOCUS for r in far_rows for k in near_columns})
    name = f"Tableau, {title}"
    width, _ = grid(c, x, y, tableau.entries, cell=cell, name=name, labels=labels, marks=marks, crop=crop)
    c.text(x + width / 2, y - 36, title, anchor="middle", bold=True)
    return width


def _draw_pivot(c: Canvas, net: Network, earlier: list[Move], move: Move) -> None:
    """The tableau that a move changes, before and after."""
    i = hop_of(net, move)
    before = table(net, i, earlier)
    after = table(net, i, [*earlier, move])
    pivot = before.outputs.index(move.enter), before.inputs.index(move.leave)
    width = _draw_table(c, HALF + 48, net, i, before, f"hop {i}, before", CELL, pivot)
    c.pointer(HALF + 60 + width, 116, HALF + 88 + width, 116, colour=FOCUS, weight=3)
    _draw_table(c, HALF + 138 + width, net, i, after, "after the pivot", CELL, pivot)


def _draw_tables(c: Canvas, net: Network, hops: range, earlier: list[Move], near: Collection[str]) -> None:
    """The tableaux of as many of the hops as fit."""
    columns = {i: min(MOST, net.G(i).shape[1]) for i in hops}
    room = HALF - 10 - 46 * len(hops)
    cell = max(20, min(CELL, room / max(1, sum(columns.values()))))
    left = HALF + 44.0
    for i in hops:
        if left + cell * columns[i] > 2 * HALF:
            break
        width = _draw_table(c, left, net, i, table(net, i, earlier), f"hop {i}", cell, near=near)
        left += max(2 * cell, width) + 46


def search(value: Flow, done: int, moves: int) -> Picture:
    """One of the `frames`: `done` paths are complete, and `moves` moves of the next have been made."""
    c = Canvas(value.network.nodes)
    net = value.network
    t = value.destination
    path = value.paths[done][:moves] if moves > 0 else ()
    earlier = list(chain(*value.paths[:done]))
    with c.part(Area(x=0, y=0, width=HALF, height=HEIGHT)) as area:
        diagram = Diagram(c, net, area._replace(height=HEIGHT - 10))
        flow_so_far = flow_of(net, t, [*value.paths[:done], path])
        diagram.draw([flow_so_far], side=value.cut.nodes if moves in (FAILED, CUT) else None)
        if diagram.fits:
            for move in path:
                leaving_side, entering_side = MOVES[move.kind]
                diagram.arrow(diagram.at(leaving_side, move.leave), diagram.at(entering_side, move.enter))
    with c.part(Area(x=HALF, y=0, width=HALF, height=HEIGHT)):
        c.text(HALF + 14, 14, f"Rate {done}", size=16, colour=colour_of(net.destinations, t), bold=True)
        title = "What crosses the cut" if moves == CUT else "Tableaux: columns are inputs, rows are outputs"
        c.text(HALF + 84, 14, title, faint=True)
        if moves == CUT:
            blocks = [Block(i, *value.cut.crossing(i)) for i, rank in enumerate(value.cut.ranks, 1) if rank]
            submatrices(c, net, blocks, x=HALF + 14, y=36, width=400, sided=True)
        elif path:
            _draw_pivot(c, net, [*earlier, *path[:-1]], path[-1])
            nodes = [net.source, *(move.enter.node for move in path)]
            route = f"Following path {done + 1}:  {' → '.join(nodes[-7:])}"
            c.text(HALF + 14, HEIGHT - 14, route, size=15, bold=True, fit=410)
        else:
            _draw_tables(
                c, net, range(1, net.layer_of[t]), earlier, value.cut.nodes if moves == FAILED else ()
            )
    return c.picture(HEIGHT, _move_sentence(path[-1], t) if path else _status_sentence(value, done, moves))


def _move_sentence(move: Move, t: str) -> str:
    leaving_side, entering_side = MOVES[move.kind]
    enter = move.enter
    column = f"{move.leave.node}.{leaving_side}{move.leave.number}"
    row = f"{enter.node}.{entering_side}{enter.number}"
    story = {
        "forward": f"Forward: the transmit port {column} and the receive port {row} come into use.",
        "take over": f"Take over: the transmit port {column} does the job of {row}, which stops sending.",
        "hand over": f"Hand over: the receive port {column} stops listening, and {row} listens instead.",
        "go back": f"Go back: the receive port {column} stops listening, and {row} stops sending.",
    }[move.kind]
    onward = (
        f"The path has reached {t}." if enter.node == t else f"Now node {enter.node} holds the extra symbol."
    )
    return f"{story} The ringed entry is not 0, so the two can trade places. {onward}"


def _status_sentence(value: Flow, done: int, end: int) -> str:
    net, t = value.network, value.destination
    reached = listed(name for name in net.nodes if name in value.cut.nodes)
    if end == FAILED:
        return (
            f"No further path reaches {t}. The search gets only as far as {reached} (shaded). "
            "A move to any other node would need one of the marked entries, and they are all 0."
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
