"""Matrices drawn as grids."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...algebra.field import Ints, arithmetic
from ...algebra.linalg import rank
from ...network.layers import Network, Port
from .canvas import Act, Area, Canvas, hover_id, square, stamped
from .styles import ASSUMED, CHOSEN, CLEAR, INK, NONZERO, ZERO, Style, colour_of, highlight
from .words import counted

GAP = 4  # between the blocks of a matrix
LEGIBLE = 14  # the smallest cell that gets a digit
MOST_CELLS = 64  # along each side of a matrix without digits. Beyond that, a cell stands for several entries.
MOST_PORTS = 6  # the rows or columns that `submatrices` draws of a submatrix
SMALLEST_CELL = 17  # of such a submatrix
NUMBER_ROOM = 16  # beside a matrix, for the numbers of its rows' ports
SIDED_MARGIN = 50  # beside such a submatrix, for a label like a.rx0

LabelKind = Literal["node", "port", "none"]


class Labels(NamedTuple):
    """The ports that a matrix's rows and columns stand for, and how they are written beside it."""

    rows: Sequence[Port] = ()
    columns: Sequence[Port] = ()
    by: LabelKind = "node"  # a label for each node's block, a label for each port, or no labels
    destinations: Sequence[str] = ()  # their rows are labelled in their colours
    width: float = 31  # the room for a row's label
    # Says "rx" or "tx" of a port. Without it, rows are receive ports and columns are transmit ports.
    side: Callable[[Port], str] | None = None
    sided: bool = False  # a port's label says its side, as in a.rx0
    numbered: bool = False  # under its node's label, each row and column has its port's number


class Marks(NamedTuple):
    """The rows and the column of a matrix that look unlike the others."""

    column: int | None = None  # is highlighted
    assumed: Collection[int] | None = None  # these rows are dashed, and then all other rows are solid
    entries: Mapping[tuple[int, int], str] = {}  # by row and column, the colour of each highlighted one


class Crop(NamedTuple):
    """How many rows and columns of a large matrix are drawn, and from where."""

    rows: int = 12
    columns: int = 12
    first_row: int = 0
    first_column: int = 0

    def around(self, row: int, column: int) -> Crop:
        """The page of this size that has that entry."""
        return Crop(self.rows, self.columns, row - row % self.rows, column - column % max(1, self.columns))

    def in_view(self, matrix: Ints) -> tuple[range, range]:
        """The rows and the columns that are drawn."""
        rows = _in_view(matrix.shape[0], self.rows, self.first_row)
        return rows, _in_view(matrix.shape[1], self.columns, self.first_column)


NO_LABELS = Labels()
NO_MARKS = Marks()
USUAL_CROP = Crop()


def grid(
    c: Canvas,
    x: float,
    y: float,
    matrix: ArrayLike,
    *,
    cell: float = 26,
    wide: float | None = None,
    name: str = "",
    act: Act | None = None,
    labels: Labels = NO_LABELS,
    marks: Marks = NO_MARKS,
    crop: Crop = USUAL_CROP,
) -> tuple[float, float]:
    """Draw a matrix with its top left corner at (x, y), and return its width and height.

    `cell` is the side of an entry, or its height if it has to be `wide`. `name` is what a screen reader calls
    the matrix. A click on an entry sends `act`, with the entry's row and column added.
    """
    drawing = _Grid(c, Area(x, y, wide or cell, cell), np.asarray(matrix), crop, labels, marks)
    drawing.highlight()
    # Entries that can be clicked are read out one by one, so they need no description of the whole.
    with c.group(name) if act else c.spoken(drawing.description(name)):
        drawing.draw_entries(name, act)
    if labels.by != "none":
        with c.unspoken():
            drawing.label_rows()
            drawing.label_columns()
    drawing.dot_cropped_edges()
    return drawing.width, drawing.height


def digits(c: Canvas, area: Area, matrix: Ints, *, name: str) -> None:
    """A matrix of single digits that nobody clicks. It takes few elements, so it is quick to repaint."""
    x, y, width, height = area
    cell = height / len(matrix)
    drawing = _Grid(c, Area(x, y, cell, cell), matrix, Crop(*matrix.shape))
    size = _type_size(cell)
    with c.spoken(drawing.description(name)):
        c.box(x, y, width, height, style=ZERO._replace(radius=0))
        c.add("path", d=stamped(square(cell), matrix, x, y, cell, cell), fill=INK, fill_opacity=0.1)
        for chosen, font in ((matrix == 0, {"fill_opacity": 0.62}), (matrix != 0, {"font_weight": "bold"})):
            places = np.argwhere(chosen).tolist()
            across = " ".join(f"{x + (k + 0.5) * cell:.1f}" for _, k in places)
            down = " ".join(f"{y + (r + 0.5) * cell + 0.35 * size:.1f}" for r, _ in places)
            signs = "".join(map(str, matrix[chosen].tolist()))  # each gets its own x and y
            c.add("text", signs, x=across, y=down, font_size=size, fill=INK, text_anchor="middle", **font)


def _type_size(cell: float) -> float:
    """The size of a digit in an entry. It fills more of a small one."""
    return max(cell * 0.62, min(11, cell * 0.75))


def text_width(written: str) -> float:
    """About how wide an entry is, as a multiple of its size of type. A power is narrow."""
    return sum(0.68 if sign.isascii() else 0.42 for sign in written)


def cells(c: Canvas, area: Area, matrix: Ints, colour: str, *, name: str) -> None:
    """A whole matrix with no digits. A zero is blank, and a larger number is darker."""
    c.box(*area, style=ZERO._replace(stroke=colour, weight=0.6, radius=0))
    if not matrix.size:
        return
    pooled = np.asarray(matrix, dtype=np.int64)
    for axis, size in enumerate(matrix.shape):
        starts = np.unique(np.arange(MOST_CELLS) * size // MOST_CELLS)
        pooled = np.maximum.reduceat(pooled, starts, axis=axis)
    shades = -(-4 * pooled // max(1, pooled.max()))  # rounded up, so 0 for a zero, and otherwise 1 to 4
    wide, tall = area.width / shades.shape[1], area.height / shades.shape[0]
    shape = f"h{wide:.1f}v{tall:.1f}h{-wide:.1f}z"
    with c.spoken(f"{name}: {len(matrix)} × {matrix.shape[1]}, with {np.count_nonzero(matrix)} nonzeros."):
        for shade in range(1, 5):
            if path := stamped(shape, shades == shade, area.x, area.y, wide, tall):
                c.add("path", d=path, fill=colour, fill_opacity=0.1 + 0.2 * shade)


class _Axis:
    """The rows of a grid, or its columns: which of them are in view, and where each lies."""

    def __init__(
        self, origin: float, shown: range, ports: Sequence[Port], side: str, cell: float, labels: Labels
    ) -> None:
        self.shown = shown
        self.ports = ports
        self.side = labels.side or (lambda port: side)
        steps = []
        for n, following in pairwise(shown):
            new_block = labels.by == "node" and ports and ports[n].node != ports[following].node
            steps.append(cell + GAP if new_block else cell)
        self.places = dict(zip(shown, accumulate(steps, initial=origin), strict=False))
        self.length = max(self.places.values(), default=origin - cell) + cell - origin
        self.hover = {n: hover_id(self.side(ports[n]), ports[n]) if ports else "" for n in shown}

    def name(self, n: int) -> str:
        return str(self.ports[n] if self.ports else n)

    def headings(self, by: LabelKind) -> list[_Heading]:
        """A heading for each port in view, or for each run of ports of one node."""
        if not self.ports:
            return []
        if by == "port":
            return [_Heading(self.ports[n], place, place, self.hover[n]) for n, place in self.places.items()]
        headings = []
        for _, group in groupby(self.shown, lambda n: self.ports[n].node):
            run = list(group)
            headings.append(_Heading(self.ports[run[0]], self.places[run[0]], self.places[run[-1]], ""))
        return headings


class _Heading(NamedTuple):
    """The label of one row or column, or of several in a run."""

    port: Port  # of the first row or column
    first: float  # where the first row or column lies
    last: float
    hover: str


@dataclass
class _Grid:
    """A matrix that has been laid out, with a method to draw each part of it."""

    c: Canvas
    first: Area  # of the entry at the top left
    matrix: Ints
    crop: Crop
    labels: Labels = NO_LABELS
    marks: Marks = NO_MARKS

    def __post_init__(self) -> None:
        self.x, self.y, self.wide, self.cell = self.first
        rows, columns = self.crop.in_view(self.matrix)
        self.rows = _Axis(self.y, rows, self.labels.rows, "rx", self.cell, self.labels)
        self.columns = _Axis(self.x, columns, self.labels.columns, "tx", self.wide, self.labels)
        self.width, self.height = self.columns.length, self.rows.length
        self.label_size = min(13, self.cell * 0.56) if self.labels.by == "port" else 13

    def highlight(self) -> None:
        if self.marks.column in self.columns.places:
            left = self.columns.places[self.marks.column]
            self.c.box(left, self.y, self.wide, self.height, style=highlight())
        for (row, column), colour in self.marks.entries.items():
            if row in self.rows.places and column in self.columns.places:
                entry = Area(self.columns.places[column], self.rows.places[row], self.wide, self.cell)
                self.c.box(*entry.inset(1), style=highlight(colour, tint=0.26, weight=1.2))

    def description(self, name: str) -> str:
        """The matrix in words, for a screen reader."""
        sentences = [f"{name or 'Matrix'}."]
        if self.columns.ports:
            sentences.append(f"Columns {', '.join(map(self.columns.name, self.columns.shown))}.")
        for r in self.rows.shown:
            entries = ", ".join(self.c.spell(int(self.matrix[r, k])) for k in self.columns.shown)
            remark = ", assumed" if self._is_assumed(r) else ""
            sentences.append(f"Row {self.rows.name(r)}{remark}: {entries}.")
        return " ".join(sentences)

    def draw_entries(self, name: str, act: Act | None) -> None:
        c, cell, wide = self.c, self.cell, self.wide
        for r in self.rows.shown:
            top = self.rows.places[r]
            assumed = self._is_assumed(r)
            if assumed:
                c.box(self.x + 1, top + 1.5, self.width - 2, cell - 3, style=ASSUMED)
            for k, left in self.columns.places.items():
                value = int(self.matrix[r, k])
                written = c.spell(value)
                click, label = None, ""
                if act:
                    click = (*act, r, k)
                    label = f"{name}, row {self.rows.name(r)}, column {self.columns.name(k)}: {written}"
                hover = f"{self.rows.hover[r]} {self.columns.hover[k]}".strip()
                entry = Area(left, top, wide, cell)
                size = min(_type_size(cell), (wide - 4) / text_width(written))
                with c.control(click, label, entry=True, hover=hover):
                    c.box(*entry.inset(0.75), style=self._style(value, assumed))
                    x, y = entry.centre
                    bold, faint = value != 0 and not assumed, value == 0
                    c.text(x, y, written, size=size, anchor="middle", bold=bold, faint=faint, italic=assumed)

    def label_rows(self) -> None:
        names, room, right = self.c.names, self.labels.width, self.x - 4
        if self.labels.numbered:
            for r, top in self.rows.places.items():
                number = self.rows.ports[r].number
                self.c.text(right + 1, top + self.cell / 2, number, size=10, anchor="end", faint=True)
            right -= NUMBER_ROOM
        for port, first, last, hover in self.rows.headings(self.labels.by):
            if self.labels.sided:
                words = f"{names.node(port.node)}.{self._number(port, self.rows)}"
            elif self.labels.by == "port":
                words = names.port(port)
            else:
                words = names.node(port.node, letters=room / 6.8)
            colour = colour_of(self.labels.destinations, port.node)
            y, size = (first + last + self.cell) / 2, min(self.label_size, room / (0.52 * len(words)))
            with self.c.pointable(hover):
                self.c.text(right, y, words, size=size, anchor="end", colour=colour)

    def label_columns(self) -> None:
        """If the ports' names do not fit over their columns, their numbers stand under their nodes' names."""
        c, cell = self.c, self.cell
        y, size = self.y - (11 if self.labels.numbered else 8), self.label_size
        if self.labels.by == "port" or self.labels.numbered:
            headings = self.columns.headings("port")
            short = all(len(c.names.port(heading.port)) <= 3 for heading in headings)
            whole = short and not (self.labels.sided or self.labels.numbered)
            for port, left, _, hover in headings:
                with c.pointable(hover):
                    if whole:
                        c.text(left + cell / 2, y, c.names.port(port), size=size, anchor="middle")
                    else:
                        number = self._number(port, self.columns)
                        c.text(left + cell / 2, y + 2, number, size=10, anchor="middle")
            if whole:
                return
            y, size = y - 9, 11
        # A tableau's columns trade places one at a time, so each has its node's name to itself.
        for port, first, last, _ in self.columns.headings("port" if self.labels.sided else "node"):
            room = last - first + cell + 1
            words = c.names.node(port.node, letters=room / (0.56 * size))
            fitted = min(size, room / (0.58 * len(words)))
            c.text((first + last + cell) / 2, y, words, size=fitted, anchor="middle")

    def _number(self, port: Port, axis: _Axis) -> str:
        return f"{axis.side(port)}{port.number}" if self.labels.sided else str(port.number)

    def dot_cropped_edges(self) -> None:
        """A dotted edge says that the matrix goes on."""
        left, right = self.x, self.x + self.width
        top, bottom = self.y, self.y + self.height
        edges = []
        if self.rows.shown.start > 0:
            edges.append((left, top - 2, right, top - 2))
        if self.rows.shown.stop < len(self.matrix):
            edges.append((left, bottom + 3, right, bottom + 3))
        if self.columns.shown.start > 0:
            edges.append((left - 2, top, left - 2, bottom))
        if self.columns.shown.stop < self.matrix.shape[1]:
            edges.append((right + 3, top, right + 3, bottom))
        self.c.lines(edges, weight=2, dash="2 4", opacity=0.7)

    def _is_assumed(self, row: int) -> bool:
        return self.marks.assumed is not None and row in self.marks.assumed

    def _style(self, value: int, assumed: bool) -> Style:
        if assumed:
            return CLEAR
        if self.marks.assumed is not None:
            return CHOSEN
        return NONZERO if value else ZERO


def _in_view(size: int, most: int, start: int) -> range:
    """At most `most` of `size` places. They begin at `start`, or earlier if that fills the view."""
    start = max(0, min(start, size - most))
    return range(start, min(size, start + most))


class Submatrix(NamedTuple):
    """Some rows and columns of one hop's transfer matrix."""

    hop: int
    rows: Sequence[Port]
    columns: Sequence[Port]
    entries: Ints


def submatrices(
    c: Canvas, area: Area, title: str, net: Network, shown: Sequence[Submatrix], sided: bool
) -> None:
    """Under a title, parts of the G_i side by side, each with its rank.

    Long names label nodes, and not single ports. With `sided`, and if there is room, a port's label says its
    side, as in a.rx0.
    """
    c.text(area.x + 20, area.y + 14, title, bold=True)
    x, y, width = area.x + 10, area.y + 24, area.width - 20
    rows = [port for submatrix in shown for port in submatrix.rows[:MOST_PORTS]]
    columns = [port for submatrix in shown for port in submatrix.columns[:MOST_PORTS]]
    short = all(len(str(port)) <= 4 for port in rows) and all(len(str(port)) <= 3 for port in columns)
    by: LabelKind = "port" if short else "node"
    longest_name = max((len(c.names.plain(port.node)) for port in rows), default=0)
    all_columns = sum(max(2, len(submatrix.columns[:MOST_PORTS])) for submatrix in shown)
    sided = sided and short and (SIDED_MARGIN + 4) * len(shown) + SMALLEST_CELL * all_columns <= width
    top = y + (42 if sided else 38)
    margin = min(66, max(SIDED_MARGIN if sided else 38, 8 + 7 * longest_name))
    cell = max(SMALLEST_CELL, min(26, (width - (margin + 4) * len(shown)) / max(1, all_columns)))
    crop = Crop(MOST_PORTS, MOST_PORTS)
    left = x + margin - 2
    for n, (i, hearers, senders, entries) in enumerate(shown):
        if left + min(MOST_PORTS, len(senders)) * cell > x + width + 8:
            rest = counted(len(shown) - n, "more hop")
            c.text(x + width, y + 212, f"and {rest}", size=13, anchor="end", faint=True)
            break
        labels = Labels(hearers, senders, by=by, destinations=net.destinations, width=margin - 7, sided=sided)
        used, height = grid(c, left, top, entries, cell=cell, name=f"Part of G{i}", labels=labels, crop=crop)
        middle = left + used / 2
        its_rank = rank(arithmetic(net.order), entries)
        c.text(middle, y + 8, f"in G{i}", anchor="middle", faint=True)
        c.text(middle, top + 16 + height, f"rank {its_rank}", anchor="middle", bold=True)
        left += max(used, 2 * cell) + margin
