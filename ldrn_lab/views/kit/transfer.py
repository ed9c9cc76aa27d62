"""The transfer matrices G_1, G_2, ..., with entries that can be clicked."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...algebra.field import Ints
from ...network.layers import Network, Port
from .canvas import Area, Canvas
from .grids import GAP, NO_MARKS, Crop, Labels, Marks, grid
from .styles import BUTTON, IDLE_BUTTON

_MARGIN = 38  # before each transfer matrix, for the labels of its rows
_HEADING = 40  # above it, for its name and the labels of its columns

Entry = tuple[int, int, int]  # of G_i: i, a row and a column


class Window(NamedTuple):
    """The first hop, row and column in view, when not all of the transfer matrices fit.

    A row or column of None stands for the page that has the marked column or entry.
    """

    hop: int = 1
    row: int | None = None
    column: int | None = None


def transfer_matrices(
    c: Canvas,
    net: Network,
    area: Area,
    window: Window,
    port: Port | None = None,
    entries: Mapping[Entry, str] | None = None,
) -> None:
    """The matrices in block form, as many as fit, with the column of `port` or some `entries` marked."""
    marks = _marks(net, port, entries or {})
    for cell in range(26, 17, -1):
        corners = _corners(net, area, cell)
        if corners:
            for i, (x, y) in enumerate(corners, 1):
                _transfer_matrix(c, net, i, x, y, cell, Crop(*net.G(i).shape), marks.get(i, NO_MARKS))
            return
    _scrolling_matrices(c, net, area._replace(width=area.width - 34), window, marks)


def _marks(net: Network, port: Port | None, entries: Mapping[Entry, str]) -> dict[int, Marks]:
    """What to mark, by hop."""
    if port:
        return {net.layer_of[port.node]: Marks(column=net.columns[port.node].start + port.number)}
    return {
        hop: Marks(entries={(r, k): colour for (i, r, k), colour in entries.items() if i == hop})
        for hop, _, _ in entries
    }


def _corners(net: Network, area: Area, cell: float) -> list[tuple[float, float]]:
    """Where the matrices go if they are set like words in lines. The list is empty if they do not fit."""
    corners = []
    x, y, bottom = area.x, area.y, area.y
    for G, senders, hearers in zip(net.hops, net.layers, net.layers[1:], strict=False):
        width = _MARGIN + max(1, G.shape[1]) * cell + GAP * max(0, len(senders) - 1)
        if x + width > area.x + area.width:
            x, y = area.x, bottom + 6
        corners.append((x + _MARGIN, y))
        x += width
        bottom = max(bottom, y + _HEADING + len(G) * cell + GAP * max(0, len(hearers) - 1))
        if x > area.x + area.width or bottom > area.y + area.height - 2:
            return []
    return corners


def _transfer_matrix(
    c: Canvas, net: Network, i: int, x: float, y: float, cell: float, crop: Crop, marks: Marks
) -> float:
    """Draw G_i under its name, and return its width."""
    labels = Labels(net.ports(i + 1, "rx"), net.ports(i, "tx"), destinations=net.destinations)
    name = f"G{i}"
    width, _ = grid(
        c,
        x,
        y + _HEADING,
        net.G(i),
        cell=cell,
        name=name,
        act=("entry", i),
        labels=labels,
        marks=marks,
        crop=crop,
    )
    c.text(x + width / 2, y + 11, name, size=15, anchor="middle", bold=True)
    return width


def _scrolling_matrices(c: Canvas, net: Network, area: Area, window: Window, marks: dict[int, Marks]) -> None:
    """What `window` shows of the transfer matrices, with buttons to the right of `area` that move it."""
    cell = 20
    most_rows = int((area.height - 44) / 23)
    left = area.x + _MARGIN
    focus = _focus(net.G(window.hop), marks.get(window.hop, NO_MARKS))
    crops = []
    for i in range(window.hop, len(net.layers)):
        most_columns = int((area.x + area.width - left) / (cell + GAP))
        if i > window.hop and most_columns < net.G(i).shape[1]:
            break  # only the first matrix may lose columns
        crops.append(_page(Crop(most_rows, most_columns), window, focus))
        width = _transfer_matrix(c, net, i, left, area.y, cell, crops[-1], marks.get(i, NO_MARKS))
        left = left + width + _MARGIN
    last_hop = window.hop + len(crops) - 1
    _scroll_buttons(c, net, area.x + area.width, area.y, window.hop, last_hop, crops[0])


def _focus(G: Ints, marks: Marks) -> tuple[int, int]:
    """The marked entry, or the first wire in the marked column, or else the top left corner."""
    if marks.column is None:
        return next(iter(marks.entries), (0, 0))
    return min(G[:, marks.column].nonzero()[0].tolist(), default=0), marks.column


def _page(size: Crop, window: Window, focus: tuple[int, int]) -> Crop:
    """The rows and columns that the window asks for, or else those around the entry in focus."""
    row, column = focus
    return size._replace(
        first_row=row - row % size.rows if window.row is None else window.row,
        first_column=column - column % max(1, size.columns) if window.column is None else window.column,
    )


def _scroll_buttons(c: Canvas, net: Network, x: float, y: float, hop: int, last_hop: int, page: Crop) -> None:
    """Buttons that move the window by one hop, or by a `page` of rows or columns."""
    row, column = page.first_row, page.first_column
    row_count = max(len(net.G(i)) for i in range(hop, last_hop + 1))
    column_count = net.G(hop).shape[1]
    moves = {
        "earlier matrices": ("G−", Window(hop - 1), hop > 1),
        "later matrices": ("G+", Window(hop + 1), last_hop < len(net.hops)),
        "up": ("↑", Window(hop, max(0, row - page.rows), column), row > 0),
        "down": ("↓", Window(hop, row + page.rows, column), row + page.rows < row_count),
        "left": ("←", Window(hop, row, max(0, column - page.columns)), column > 0),
        "right": ("→", Window(hop, row, column + page.columns), column + page.columns < column_count),
    }
    for n, (label, (sign, target, possible)) in enumerate(moves.items()):
        with c.control(("window", *target) if possible else None, f"Show {label}"):
            c.box(x + 2, y + 28 + 27 * n, width=29, height=23, style=BUTTON if possible else IDLE_BUTTON)
            c.text(x + 16.5, y + 39.5 + 27 * n, sign, size=13, anchor="middle", faint=not possible)
