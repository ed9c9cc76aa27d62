"""The picture of a cut, with what crosses it."""

from __future__ import annotations

import numpy as np

from ..flow.largest import bottleneck
from ..network.cuts import Cut
from ..network.layers import Network, require_network
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram, Overlay
from .kit.grids import MOST_PORTS, Submatrix, submatrices
from .kit.picture import Picture
from .kit.words import counted, listed


def cut(value: Cut, remark: str = "") -> Picture:
    """The source's side shaded, beside each hop's crossing matrix. The caption ends in `remark`."""
    c = Canvas(value.network.nodes)
    with c.part(Area(x=0, y=0, width=440, height=260)) as area:
        Diagram(c, require_network(value.network), area).draw(Overlay(side=value.nodes))
    crossing(c, Area(x=450, y=0, width=410, height=264), value)
    return c.picture(264, " ".join(filter(None, [description(value), remark, about_size(value)])))


def submatrices_of(value: Cut) -> list[Submatrix]:
    """What crosses the cut in each hop."""
    return [Submatrix(i, *value.crossing(i)) for i in range(1, len(value.network.hops) + 1)]


def crossing(c: Canvas, area: Area, value: Cut, sided: bool = False) -> None:
    """Each hop's crossing matrix with its rank, as a part of the picture."""
    shown = [_without_zeros(submatrix) for submatrix in submatrices_of(value) if submatrix.entries.any()]
    with c.part(area):
        title = "What crosses the cut, hop by hop" if shown else "No wire crosses the cut."
        submatrices(c, area, title, require_network(value.network), shown, sided)


def total(value: Cut) -> str:
    """The cut's rank, as the sum of its hops' shares unless they are many."""
    if 2 <= len(value.ranks) <= 8:
        return f"{' + '.join(map(str, value.ranks))} = {value.rank}"
    return str(value.rank)


def description(value: Cut) -> str:
    wires = sum(int(np.count_nonzero(submatrix.entries)) for submatrix in submatrices_of(value))
    side = listed((name for name in value.network.nodes if name in value.nodes), 8)
    return (
        f"The source's side (shaded) holds {side}. "
        f"The cut is crossed by {counted(wires, 'wire')} (thick), and its rank is {total(value)}."
    )


def about_size(value: Cut) -> str:
    """A sentence on what the picture leaves out of a large matrix, if it leaves out anything."""
    nonzero = [submatrix for submatrix in submatrices_of(value) if submatrix.entries.any()]
    if any(_too_large(_without_zeros(submatrix)) for submatrix in nonzero):
        return "A matrix goes on past its dotted edge."
    return "Ports that no crossing wire touches are left out." if any(map(_too_large, nonzero)) else ""


def scores(c: Canvas, area: Area, value: Cut, least: int, is_minimum: bool | None) -> None:
    """The cut's rank in large type, and how the hunt for a minimum cut stands, once it has begun."""
    x, y, width, _ = area
    with c.part(area._replace(height=130)):
        c.text(x + 10, y + 14, "The rank of this cut", bold=True)
        c.text(x + 10, y + 48, total(value), size=min(26, 1.9 * width / len(total(value))), bold=True)
        if is_minimum is not None:
            words = "a minimum cut" if is_minimum else "not a minimum cut"
            c.verdict(x + 10, y + 86, is_minimum, words, size=15)
            c.text(x + 10, y + 112, f"The least rank so far is {least}.")


def _too_large(submatrix: Submatrix) -> bool:
    return max(len(submatrix.rows), len(submatrix.columns)) > MOST_PORTS


def _without_zeros(submatrix: Submatrix) -> Submatrix:
    """If a submatrix is too large to draw whole, drop the rows and columns that add nothing to its rank."""
    if not _too_large(submatrix):
        return submatrix
    rows = np.flatnonzero(submatrix.entries.any(axis=1)).tolist()
    columns = np.flatnonzero(submatrix.entries.any(axis=0)).tolist()
    entries = submatrix.entries[np.ix_(rows, columns)]
    hearers, senders = [submatrix.rows[n] for n in rows], [submatrix.columns[n] for n in columns]
    return Submatrix(submatrix.hop, hearers, senders, entries)


def no_capacity(net: Network) -> Picture:
    return cut(bottleneck(net).cut, remark="So the capacity is 0, and there is no code to show.")
