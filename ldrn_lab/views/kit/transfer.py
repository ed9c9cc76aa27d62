"""The transfer matrices G_1, G_2, ..., with entries that can be clicked."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...algebra.field import Ints
from ...network.layers import Network, Port
from .canvas import Act, Area, Canvas
from .grids import GAP, NO_MARKS, NUMBER_ROOM, Crop, Labels, Marks, grid

_MARGIN = 38  # before each transfer matrix, for the labels of its rows
_HEADING = 40  # above it, for its name and the labels of its columns
_SMALLEST = 18  # the side of an entry, below which a window on the matrices is better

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
    """The matrices in block form, as many as fit, with the column of `port` or some `entries` marked.

    They are one part of the picture. On a phone each matrix can go on a line of its own.
    """
    marks = _marks(net, port, entries or {})
    for cell in range(26, _SMALLEST - 1, -1):
        places = _places(net, area, cell)
        if places:
            for i, place in enumerate(places, 1):
                with c.part(place, continued=i > 1):
                    corner = place.x + _MARGIN, place.y
                    _transfer_matrix(c, net, i, corner, cell, marks.get(i, NO_MARKS), ("entry", i))
            return
    with c.part(area):
        _scrolling_matrices(c, net, area._replace(width=area.width - 40), window, marks)


def least_height(net: Network) -> int:
    """The height that the tallest matrix needs, if it is to be drawn whole."""
    tallest = max(
        len(G) * _SMALLEST + GAP * len(hearers) for G, hearers in zip(net.hops, net.layers[1:], strict=True)
    )
    return _HEADING + tallest


def _marks(net: Network, port: Port | None, entries: Mapping[Entry, str]) -> dict[int, Marks]:
    """What to mark, by hop."""
    if port:
        return {net.layer_of[port.node]: Marks(column=net.columns[port.node].start + port.number)}
    by_hop: dict[int, dict[tuple[int, int], str]] = {}
    for (i, row, column), colour in entries.items():
        by_hop.setdefault(i, {})[row, column] = colour
    return {i: Marks(entries=marked) for i, marked in by_hop.items()}


def _places(net: Network, area: Area, cell: float) -> list[Area]:
    """Where the matrices go if they are set like words in lines. The list is empty if they do not fit."""
    places = []
    x, y, bottom = area.x, area.y, area.y
    for G, senders, hearers in zip(net.hops, net.layers, net.layers[1:], strict=False):
        width = _MARGIN + max(1, G.shape[1]) * cell + GAP * max(0, len(senders) - 1)
        height = _HEADING + len(G) * cell + GAP * max(0, len(hearers) - 1)
        if x + width > area.x + area.width - 6:
            x, y = area.x, bottom + 6
        places.append(Area(x, y, width, height + 2))
        x += width
        bottom = max(bottom, y + height)
        if x > area.x + area.width - 6 or bottom > area.y + area.height - 2:
            return []
    return places


def _transfer_matrix(
    c: Canvas,
    net: Network,
    i: int,
    corner: tuple[float, float],
    cell: float,
    marks: Marks,
    act: Act,
    crop: Crop | None = None,
) -> float:
    """Draw G_i under its name, and return its width. If only a `crop` is drawn, its ports are numbered."""
    x, y = corner
    G, name = net.G(i), f"G{i}"
    rows, columns = net.ports(i + 1, "rx"), net.ports(i, "tx")
    labels = Labels(rows, columns, destinations=net.destinations, numbered=crop is not None)
    crop = crop or Crop(*G.shape)
    top = y + _HEADING + (8 if labels.numbered else 0)
    width, _ = grid(c, x, top, G, cell=cell, name=name, act=act, labels=labels, marks=marks, crop=crop)
    if len(G) > crop.rows or G.shape[1] > crop.columns:
        name += f", part of {len(G)} × {G.shape[1]}"
    with c.unspoken():
        size = min(15, (width + _MARGIN) / (0.55 * len(name)))
        c.title(x + width / 2, y + 11, name, size=size)
    return width


def _scrolling_matrices(c: Canvas, net: Network, area: Area, window: Window, marks: dict[int, Marks]) -> None:
    """What `window` shows of the transfer matrices, with buttons to the right of `area` that move it."""
    cell, margin = 20, _MARGIN + NUMBER_ROOM
    fewest_ports = min((node.rx for layer in net.layers[1:] for node in layer if node.rx), default=1)
    most_rows = int((area.height - 52) / (cell + GAP / fewest_ports))
    left = area.x + margin
    focus = _focus(net.G(window.hop), marks.get(window.hop, NO_MARKS))
    page = _page(Crop(most_rows, int((area.width - margin) / (cell + GAP))).around(*focus), window)
    last_hop = window.hop
    for i in range(window.hop, len(net.layers)):
        if i > window.hop and left + (cell + GAP) * net.G(i).shape[1] > area.x + area.width:
            break  # only the first matrix may lose columns
        # A click says which page it was made on, so that the page stays, whatever the click changes.
        act = ("entry_in", window.hop, page.first_row, page.first_column, i)
        left += margin + _transfer_matrix(c, net, i, (left, area.y), cell, marks.get(i, NO_MARKS), act, page)
        last_hop = i
    with c.group("Move the window on the transfer matrices"):
        _scroll_buttons(c, net, area.x + area.width, area.y, window.hop, last_hop, page)


def _focus(G: Ints, marks: Marks) -> tuple[int, int]:
    """The marked entry, or the first wire in the marked column, or else the top left corner."""
    if marks.column is None:
        return next(iter(marks.entries), (0, 0))
    return min(G[:, marks.column].nonzero()[0].tolist(), default=0), marks.column


def _page(in_focus: Crop, window: Window) -> Crop:
    """The rows and columns that the window asks for, or else those of the page in focus."""
    row = in_focus.first_row if window.row is None else window.row
    column = in_focus.first_column if window.column is None else window.column
    return in_focus._replace(first_row=row, first_column=column)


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
        act = ("window", *target) if possible else None
        c.button(Area(x + 6, y + 28 + 27 * n, width=29, height=23), sign, act, f"Show {label}")
