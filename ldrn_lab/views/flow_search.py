"""The search for a flow: the tableaux as they stand, in which the next pivot can be clicked."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import product

from ..flow.by_hand import Table, side_of
from ..flow.search import MOVES, Move
from ..network.layers import Network, port_name
from .kit.canvas import Act, Area, Canvas
from .kit.grids import Crop, Labels, Marks, grid
from .kit.styles import FOCUS, GOOD, highlight

MOST = 6  # the rows or columns that are drawn of a tableau
CELL = 26
MARGIN = 56  # before a tableau, for the names of its rows
TOP = 66  # above it, for its title and the names of its columns
ARROW = 34  # the room between a tableau as it was and as it is
Pivot = tuple[int, int]  # a row and a column


def move_names(move: Move) -> tuple[str, str]:
    """The names of a move's column and of its row."""
    leaving_side, entering_side = MOVES[move.kind]
    return port_name(leaving_side, move.leave), port_name(entering_side, move.enter)


def width_of(tableau: Table) -> float:
    """The room that a tableau takes."""
    return MARGIN + CELL * max(2, min(MOST, len(tableau.inputs))) + 4


def tableau(
    c: Canvas,
    corner: tuple[float, float],
    net: Network,
    i: int,
    table: Table,
    *,
    title: str,
    shown: Pivot | None,
    ringed: Pivot | None,
    holder: str = "",
    near: Collection[str] = (),
    act: Act | None = None,
) -> None:
    """Hop i's tableau, as a part of the picture.

    Of a large one, the page that has the entry `shown` is drawn. One entry may be `ringed`. The columns of
    the node that is the `holder` of the extra symbol are shaded. So is each entry in a column of a `near`
    node and a row of another node.
    """
    x, y = corner[0] + MARGIN, corner[1] + TOP
    crop = Crop(MOST, MOST).around(*(shown or (0, 0)))
    rows, columns = crop.in_view(table.entries)
    near_columns = [k for k in columns if table.inputs[k].node in near]
    far_rows = [r for r in rows if table.outputs[r].node not in near]
    marks = Marks(entries=dict.fromkeys(product(far_rows, near_columns), FOCUS))
    labels = Labels(
        table.outputs,
        table.inputs,
        by="port",
        destinations=net.destinations,
        side=lambda port: side_of(net, i, port),
        sided=True,
        width=MARGIN - 10,
    )
    with c.part(Area(corner[0], corner[1] + 22, width_of(table), TOP - 16 + CELL * len(rows))):
        for k in columns:
            if table.inputs[k].node == holder:
                left = x + (k - columns.start) * CELL
                c.box(left, y - 25, CELL, 25 + CELL * len(rows), style=highlight(tint=0.22, weight=0))
        if ringed and ringed[0] in rows and ringed[1] in columns:
            left, top = x + (ringed[1] - columns.start) * CELL, y + (ringed[0] - rows.start) * CELL
            c.box(left, top, CELL, CELL, style=highlight(GOOD, tint=0, weight=3))
        name = f"Tableau, {title}"
        grid(c, x, y, table.entries, cell=CELL, name=name, act=act, labels=labels, marks=marks, crop=crop)
        c.title(x + CELL * len(columns) / 2 - 8, y - 35, title, size=13)


def before(c: Canvas, corner: tuple[float, float], net: Network, i: int, table: Table, pivot: Pivot) -> None:
    """A tableau as it was before a pivot, and an arrow to its right."""
    tableau(c, corner, net, i, table, title=f"hop {i}, before", shown=pivot, ringed=pivot)
    x, y = corner[0] + width_of(table), corner[1] + TOP
    with c.part(Area(x, y - 44, ARROW, 80), continued=True):
        c.arrow((x + 6, y + 20, x + ARROW - 2, y + 20), colour=FOCUS, weight=3)


def hops_in_view(tableaux: Mapping[int, Table], wanted: Collection[int], width: float) -> list[int]:
    """The hops that are `wanted`, and as many of their neighbours as fit beside them."""
    shown: list[int] = []
    for i in sorted(tableaux, key=lambda i: min(abs(i - each) for each in wanted)):
        width -= width_of(tableaux[i])
        if width < 0 and i not in wanted:
            break
        shown.append(i)
    return sorted(shown)
