"""Matrices drawn as grids."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from ...algebra.field import Ints, arithmetic
from ...algebra.linalg import rank
from ...graphs.wired import PASS_THROUGH
from ...network.layers import Network, Port
from .canvas import Act, Area, Canvas, link
from .styles import ASSUMED, BUTTON, CHOSEN, CLEAR, IDLE_BUTTON, NONZERO, ZERO, colour_of, highlight
from .words import counted

GAP = 4  # between the blocks of a matrix


def grid(
    c: Canvas,
    x: float,
    y: float,
    matrix: Any,
    *,
    cell: float = 26,
    rows: Sequence[Port] = (),
    columns: Sequence[Port] = (),
    side: Callable[[Port], str] | None = None,
    labels: str = "node",
    label_width: float = 31,
    column: int | None = None,
    assumed: Collection[int] | None = None,
    hidden: int | None = None,
    act: Act | None = None,
    name: str = "",
    most: tuple[int, int] = (12, 12),
    start: tuple[int, int] = (0, 0),
    destinations: Sequence[str] = (),
) -> tuple[float, float]:
    """Draw a matrix, or a window on it, and return its width and height.

    `rows` and `columns` are its receive and transmit ports, unless `side` says otherwise. Their `labels`
    go by "node", by "port" or are "none". One `column` may be marked, `assumed` rows look unlike the others,
    and a `hidden` row is a gap. A click on an entry sends `act` with the entry's place added.
    """
    entries = np.asarray(matrix)
    shown = [_window(*sizes) for sizes in zip(entries.shape, most, start, strict=True)]
    gap, values = GAP * (labels == "node"), entries[: shown[0].stop, : shown[1].stop].tolist()
    ys, xs = _places(y, shown[0], rows, cell, gap), _places(x, shown[1], columns, cell, gap)
    width, height = (
        max(xs.values(), default=x - cell) + cell - x,
        max(ys.values(), default=y - cell) + cell - y,
    )
    row_links = {r: link(side(rows[r]) if side else "rx", rows[r]) if rows else "" for r in ys}
    column_links = {k: link(side(columns[k]) if side else "tx", columns[k]) if columns else "" for k in xs}
    row_names = {r: rows[r] if rows else r for r in ys if r != hidden}
    if column in xs:
        c.box(xs[column], y, cell, height, style=highlight())
    speech = [
        f"{name or 'Matrix'}.",
        *([f"Columns {', '.join(str(columns[k]) for k in xs)}."] if columns else []),
    ]
    for r, row in row_names.items():
        spelled = ", ".join(c.spell(int(values[r][k])) for k in xs)
        speech.append(f"Row {row}{', assumed' * (r in (assumed or ()))}: {spelled}.")
    with c.spoken("" if act else " ".join(speech)):
        for r, row in row_names.items():
            top, guess = ys[r], r in (assumed or ())
            if guess:
                c.box(x + 1, top + 1.5, width - 2, cell - 3, style=ASSUMED)
            for k, left in xs.items():
                value = int(values[r][k])
                written = c.spell(value)
                label = f"{name}, row {row}, column {columns[k] if columns else k}: {written}" if act else ""
                style = CLEAR if guess else CHOSEN if assumed is not None else NONZERO if value else ZERO
                with c.control(
                    act and (*act, r, k), label, entry=True, links=f"{row_links[r]} {column_links[k]}".strip()
                ):
                    c.box(left + 0.75, top + 0.75, cell - 1.5, cell - 1.5, style=style)
                    size = min(cell * 0.62, cell * 1.6 / len(written))
                    c.text(
                        left + cell / 2,
                        top + cell / 2,
                        written,
                        size=size,
                        anchor="middle",
                        bold=value != 0 and not guess,
                        faint=value == 0,
                        italic=guess,
                    )
    by_port, size = labels == "port", min(13, cell * 0.56) if labels == "port" else 13
    for r, label, first, last in _labels(ys, rows if labels != "none" else (), by_port):
        with c.control(None, "", links=row_links[r] * by_port):
            if r != hidden:
                tone = colour_of(destinations, rows[r].node)
                c.text(
                    x - 4,
                    (first + last + cell) / 2,
                    label,
                    size=size,
                    anchor="end",
                    colour=tone,
                    fit=label_width,
                )
    for k, label, first, last in _labels(xs, columns if labels != "none" else (), by_port):
        with c.control(None, "", links=column_links[k] * by_port):
            fitted = min(size, max(8, cell * 2.05 / len(label))) if by_port else size
            c.text(
                (first + last + cell) / 2,
                y - 8,
                label,
                size=fitted,
                anchor="middle",
                fit=last - first + cell + GAP,
            )
    # A dotted edge says that the matrix goes on.
    right, bottom = x + width + 3, y + height + 3
    edges = [
        (x, y - 2, x + width, y - 2),
        (x, bottom, x + width, bottom),
        (x - 2, y, x - 2, y + height),
        (right, y, right, y + height),
    ]
    cut = [
        more
        for part, size in zip(shown, entries.shape, strict=True)
        for more in (part.start > 0, part.stop < size)
    ]
    c.lines([edge for edge, more in zip(edges, cut, strict=True) if more], weight=2, dash="2 4", opacity=0.7)
    return width, height


def _short(node: str) -> str:
    return node.split(">")[0] if node.startswith(PASS_THROUGH) else node


def _window(size: int, most: int, start: int) -> range:
    start = max(0, min(start, size - most))
    return range(start, min(size, start + most))


def _places(origin: float, shown: range, ports: Sequence[Port], cell: float, gap: float) -> dict[int, float]:
    steps = (cell + gap * bool(ports and ports[a].node != ports[b].node) for a, b in pairwise(shown))
    return dict(zip(shown, accumulate(steps, initial=origin), strict=False))


def _labels(
    places: dict[int, float], ports: Sequence[Port], by_port: bool
) -> list[tuple[int, str, float, float]]:
    """Each label's first port and its words, and the first and last place that it covers."""
    runs = [
        list(run) for _, run in groupby(places if ports else (), lambda n: n if by_port else ports[n].node)
    ]
    return [
        (n, port_label(ports[n]) if by_port else _short(ports[n].node), places[n], places[run[-1]])
        for run in runs
        for n in run[:1]
    ]


def port_label(port: Port) -> str:
    return f"{_short(port.node)}.{port.number}"


class Window(NamedTuple):
    """The first hop, row and column in view, when not all of the transfer matrices fit."""

    hop: int = 1
    row: int = 0
    column: int = 0


def transfer_matrices(c: Canvas, net: Network, area: Area, window: Window, port: Port | None = None) -> None:
    """G_1, G_2, ... in block form, as many as fit, with the column of `port` marked."""
    x, y, width, height = area
    shapes, margin, most_rows = [G.shape for G in net.hops], 38, int((height - 44) / 23)
    needed = sum(columns for _, columns in shapes) or 1
    gaps = GAP * sum(max(0, len(layer) - 1) for layer in net.layers[:-1])
    tallest = max(rows for rows, _ in shapes)
    cell = min(26, (width - gaps - margin * len(shapes)) / needed, (height - 44) / max(1, tallest) - 2)
    whole_fits = cell >= 18
    if whole_fits:
        window, most_rows = Window(), tallest
    else:
        cell, width = 20, width - 34
    left, last = x + margin, window.hop
    for i in range(window.hop, len(net.layers)):
        rows, columns = net.ports(i + 1, "rx"), net.ports(i, "tx")
        room = len(columns) if whole_fits else int((x + width - left) / (cell + GAP))
        if i > window.hop and room < len(columns):
            break
        used, _ = grid(
            c, left, y + 40, net.G(i), cell=cell, rows=rows, columns=columns,
            column=columns.index(port) if port in columns else None, act=("entry", i), name=f"G{i}",
            most=(most_rows, room), start=window[1:], destinations=net.destinations,
        )  # fmt: skip
        c.text(left + used / 2, y + 11, f"G{i}", size=15, anchor="middle", bold=True)
        left, last = left + used + margin, i
        if i == window.hop:
            most_columns = room
    if whole_fits:
        return
    hop, top, first = window
    deepest, widest = max(rows for rows, _ in shapes[hop - 1 : last]), shapes[hop - 1][1]
    moves = {
        "earlier matrices": ("G−", Window(hop - 1), hop > 1),
        "later matrices": ("G+", Window(hop + 1), last < len(shapes)),
        "up": ("↑", Window(hop, max(0, top - most_rows), first), top > 0),
        "down": ("↓", Window(hop, top + most_rows, first), top + most_rows < deepest),
        "left": ("←", Window(hop, top, max(0, first - most_columns)), first > 0),
        "right": ("→", Window(hop, top, first + most_columns), first + most_columns < widest),
    }
    for n, (label, (sign, there, possible)) in enumerate(moves.items()):
        with c.control(("window", *there) if possible else None, f"Show {label}"):
            c.box(
                x=x + width + 2,
                y=y + 28 + 27 * n,
                width=29,
                height=23,
                style=BUTTON if possible else IDLE_BUTTON,
            )
            c.text(x + width + 16.5, y + 39.5 + 27 * n, sign, size=13, anchor="middle", faint=not possible)


MOST_PORTS = 6  # the rows or columns that are drawn of a block
# i, and the rows, columns and entries of a part of G_i
Block = tuple[int, Sequence[Port], Sequence[Port], Ints]


def submatrices(c: Canvas, net: Network, blocks: Sequence[Block], x: float, y: float, width: float) -> None:
    """Parts of the G_i side by side, each with its rank. Long names label blocks, and not single ports."""
    ports = [port for _, rows, columns, _ in blocks for port in (*rows[:MOST_PORTS], *columns[:MOST_PORTS])]
    by_port = all(len(port_label(port)) <= 4 for port in ports)
    margin = min(66, max(38, 8 + 7 * max((len(_short(port.node)) for port in ports), default=0)))
    left, most = x + margin - 2, (MOST_PORTS, MOST_PORTS)
    cell = max(
        17,
        min(
            26,
            (width - (margin + 4) * len(blocks))
            / max(1, sum(max(2, len(b[2][:MOST_PORTS])) for b in blocks)),
        ),
    )
    for n, (i, rows, columns, matrix) in enumerate(blocks):
        if left + min(MOST_PORTS, len(columns)) * cell > x + width + 8:
            c.text(
                x + width,
                y + 218,
                f"and {counted(len(blocks) - n, 'more hop')}",
                size=13,
                anchor="end",
                faint=True,
            )
            break
        used, height = grid(
            c,
            left,
            y + 38,
            matrix,
            cell=cell,
            rows=rows,
            columns=columns,
            most=most,
            destinations=net.destinations,
            labels="port" if by_port else "node",
            label_width=margin - 7,
            name=f"Part of G{i}",
        )
        c.text(left + used / 2, y + 8, f"in G{i}", size=14, anchor="middle", faint=True)
        c.text(
            left + used / 2,
            y + 54 + height,
            f"rank {rank(arithmetic(net.order), matrix)}",
            size=14,
            anchor="middle",
            bold=True,
        )
        left += max(used, 2 * cell) + margin
