"""One destination's card: F × A = H, always whole. Where digits do not fit, entries are coloured cells."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from ..algebra.field import Ints
from ..multicast.record import Step, Update
from . import frame
from .kit.canvas import Act, Area, Canvas
from .kit.grids import LEGIBLE, Crop, Labels, Marks, cells, grid
from .kit.styles import ASSUMED, BAD, CHOSEN, Style, colour_of, highlight

HEADINGS = {1: "Case 1: a row is replaced", 2: "Case 2: a row and a column are added"}
SIGN = 22  # the room for × or =
BADGE = 12  # and for the + beside a new row, which may be level with the =
When = Literal["before", "after"]


class _Equation:
    """F × A = H, before or after an update, laid out in the middle of a band."""

    def __init__(self, c: Canvas, update: Update, band: Area, *, largest: float, spare: int = 0) -> None:
        """Cells are at most `largest` wide. Beside H, room is left for `spare` more matrices as wide as H."""
        self.c = c
        self.update = update
        self.colour = colour_of(update.everyone, update.destination)
        R, L = update.F.shape
        longest = max(len(c.names.port(port)) for port in (*update.rows, *update.columns))
        self.label = 8 + 6.5 * longest  # the room for the names of a matrix's rows
        self.drop = 12 if longest <= 3 else 21  # F starts lower than A, to leave room for its columns' names
        margins = 2 * (self.label + SIGN) + BADGE + 24 * spare
        across = L + (2 + spare) * R
        self.cell = min(
            largest, (band.width - margins) / across, band.height / L, (band.height - self.drop) / R
        )
        self.digits = self.cell >= LEGIBLE
        if not self.digits:  # coloured cells have no names, and so need no room for them
            self.label = self.drop = 0
            margins = 2 * SIGN + BADGE + 24 * spare
            self.cell = min(LEGIBLE, (band.width - margins) / across, band.height / L)
        self.width = across * self.cell + margins
        self.at_F = band.x + (band.width - self.width) / 2 + self.label
        self.at_A = self.at_F + L * self.cell + SIGN + self.label
        self.at_H = self.at_A + R * self.cell + BADGE + SIGN
        self.right = self.at_H + R * self.cell

    def draw(self, top: float, when: When, clickable: bool = False) -> None:
        """A click on a `clickable` matrix of cells asks for a close-up."""
        c, u, cell = self.c, self.update, self.cell
        R, L = u.F.shape
        if when == "after":
            self._mark_changes(top)
        for letter, x in zip("FAH", (self.at_F, self.at_A, self.at_H), strict=True):
            y = top if letter == "A" else top + self.drop  # H is level with F, whose rows it shares
            matrix, labels, marks = _matrix(u, letter, when)
            name = f"{letter} {when}"
            rows, columns = matrix.shape
            title = letter if self.digits else f"{letter} {rows}×{columns}"
            c.title(x + columns * cell / 2, top - 10, title, size=13 if self.digits else 11.5)
            if self.digits:
                labels = labels._replace(width=self.label - 4, by="none" if letter == "H" else "port")
                grid(c, x, y, matrix, cell=cell, name=name, labels=labels, marks=marks, crop=Crop(L, L))
                continue
            act = closeup_act(u, letter) if clickable else None
            with c.control(act, f"Show the digits of {letter}", tip=clickable):
                cells(c, Area(x, y, columns * cell, rows * cell), matrix, self.colour, name=name)
        middle = top + self.drop + R * cell / 2
        c.text(self.at_A - self.label - SIGN / 2 + 2, middle, "×", size=18, anchor="middle")
        c.text(self.at_H - SIGN / 2, middle, "=", size=18, anchor="middle")

    def _mark_changes(self, top: float) -> None:
        """The row of A that is new, and in Case 2 the column of F."""
        c, u, cell = self.c, self.update, self.cell
        side = len(u.rows) * cell
        offset = u.position * cell
        style = highlight(self.colour, tint=0.3, weight=3)
        c.box(self.at_A, top + offset, side, cell, style=style)
        if u.case == 2:
            c.box(self.at_F + offset, top + self.drop, cell, side, style=style)
            for x, y in (
                (self.at_F + offset + cell / 2, top + self.drop + side + 7),
                (self.at_A + side + 7, top + offset + cell / 2),
            ):
                c.dot(x, y, radius=7, fill=self.colour)
                c.text(x, y, "+", anchor="middle", colour="#fff", bold=True)

    def strike(self, x: float, y: float) -> None:
        """Cross out the row that starts there."""
        right = x + len(self.update.rows) * self.cell
        line = (x - 1, y + self.cell * 0.9, right + 1, y + self.cell * 0.1)
        self.c.lines([line], colour=self.colour, weight=1.5, opacity=0.6)  # the digits must stay legible

    def draw_replaced(self, top: float, height: float) -> None:
        """Behind a rule, and level with the new row of A, what was there before."""
        c, u, cell = self.c, self.update, self.cell
        x, y = self.right + 24, top + u.position * cell
        wide = len(u.rows) * cell
        c.lines([(x - 12, top - 16, x - 12, top + height)], opacity=0.25)
        c.text(x + wide / 2, top - 10, "old row", size=12, anchor="middle", faint=True, italic=True)
        if u.case == 2:
            c.text(x + wide / 2, y + cell / 2, "none", size=12, anchor="middle", faint=True, italic=True)
            return
        old = np.asarray(u.replaced)[None]
        name = "The row that was replaced"
        if self.digits:
            grid(c, x, y, old, cell=cell, name=name, marks=Marks(assumed=[0]), crop=Crop(*old.shape))
            self.strike(x, y)
        else:
            cells(c, Area(x, y, wide, cell), old, self.colour, name=name)


def _matrix(u: Update, letter: str, when: When) -> tuple[Ints, Labels, Marks]:
    """F, A or H, with its labels. Before a Case 2 update, the port has no column of F and no row of A."""
    if letter == "H":
        return np.asarray(u.H if when == "after" else u.H_before), Labels(u.rows, by="port"), Marks()
    kept = [n for n in range(len(u.columns)) if when == "after" or u.case == 1 or n != u.position]
    ports = [u.columns[n] for n in kept]
    if letter == "F":
        return np.asarray(u.F)[:, kept], Labels(u.rows, ports, by="port"), Marks()
    A = np.array(u.A)
    first_assumed = u.position + 1
    if when == "before":
        A[u.position] = u.replaced
        first_assumed = u.position
    return (
        A[kept],
        Labels(ports, by="port", side=lambda _: "tx"),
        Marks(assumed=range(first_assumed, len(kept))),
    )


def closeup_act(update: Update, letter: str) -> Act:
    """The act that enlarges F, A or H. A close-up opens near the port's own column of F, or row of A."""
    first = max(0, update.position - 4)
    return "closeup", update.destination, letter, first if letter == "A" else 0, first if letter == "F" else 0


def border(c: Canvas, area: Area, colour: str, good: bool) -> None:
    """A card's outline, which is thick and red if H is singular."""
    style = highlight(colour if good else BAD, tint=0.03, weight=1.2 if good else 2.5, radius=8)
    c.box(*area.inset(2), style=style)


def _named_border(c: Canvas, area: Area, update: Update, order: int, good: bool = True) -> None:
    """A card's outline, its destination and its field."""
    x, y, width, _ = area
    colour = colour_of(update.everyone, update.destination)
    border(c, area, colour, good)
    name = c.names.node(update.destination, letters=(width - 345) / 9)
    c.text(x + 12, y + 17, name, size=16, colour=colour, bold=True)
    c.text(x + 20 + 9 * len(name), y + 17, f"GF({order})", size=12.5, faint=True)


def _heading_and_foot(c: Canvas, area: Area, update: Update, order: int) -> None:
    """A card's outline, its case, and along its foot what became of det H."""
    x, y, width, height = area
    good = bool(update.det != 0)
    _named_border(c, area, update, order, good)
    heading = HEADINGS[update.case]
    colour = colour_of(update.everyone, update.destination)
    wide = 6.6 * len(heading) + 10
    badge = Area(x + width - wide - 8, y + 7, wide, 20)
    c.boxed(badge, heading, Style(colour, tint=0.22, radius=10), size=13)
    before, after = c.spell(int(update.det_before)), c.spell(int(update.det))
    words = f"det H: {before} → {after}, {'nonsingular' if good else 'singular'}"
    c.verdict(x + width - 26 - 7.1 * len(words), y + height - 14, good, words)


def card(c: Canvas, area: Area, update: Update, order: int) -> None:
    """The workbench's card: the product after the step, and beside it the row that was replaced."""
    band = _band(area)
    equation = _Equation(c, update, band, largest=28, spare=1)
    _heading_and_foot(c, area, update, order)
    equation.draw(band.y, "after", clickable=True)
    equation.draw_replaced(band.y, band.height)
    factor = "H was singular" if update.factor is None else f"factor 1 + vγ = {int(update.factor)}"
    c.text(area.x + 12, area.y + area.height - 14, factor, bold=True)
    if not equation.digits:
        with c.live_only():
            c.text(area.x + 12, band.y + band.height - 4, "Click for digits.", size=12, faint=True, halo=True)


def _band(area: Area) -> Area:
    """What a card's heading and foot leave for its matrices."""
    return Area(area.x + 8, area.y + 48, area.width - 20, area.height - 74)


def tall_card(c: Canvas, area: Area, update: Update, order: int) -> None:
    """F × A = H twice: before the step, and under it after."""
    x, y, width, height = area
    half = (height - 56) / 2
    equation = _Equation(c, update, Area(x + 10, y, width - 20, half - 32), largest=28)
    _heading_and_foot(c, area, update, order)
    moments: list[tuple[When, float]] = [("before", y + 30), ("after", y + 30 + half)]
    for when, top in moments:
        c.text(x + 12, top + 10, when, size=13, faint=True, italic=True)
        equation.draw(top + 28, when)
    if update.case == 1:
        equation.strike(equation.at_A, y + 58 + update.position * equation.cell)
    c.lines([(x + 10, y + 30 + half, x + width - 10, y + 30 + half)], opacity=0.2)


def tall_height(update: Update) -> float:
    """Enough for digits, unless the matrices are very long."""
    R, L = update.F.shape
    return 120 + 2 * min(260, max(28 * min(L, 4), 18 * L, 28 * min(R, 4) + 12))


def card_before(c: Canvas, area: Area, update: Update, order: int) -> None:
    """F × A = H as it stands before the step, with no hint of the step."""
    _named_border(c, area, update, order)
    band = _band(area)
    _Equation(c, update, band, largest=32).draw(band.y, "before")


def side_by_side(
    c: Canvas, band: Area, step: Step, names: Sequence[str], draw: Callable[[Canvas, Area, Update, int], None]
) -> None:
    """A card for each of some destinations. `draw` is `card`, `card_before` or `tall_card`."""
    width = band.width / len(names)
    for n, t in enumerate(names):
        area = band._replace(x=n * width, width=width)
        if t in step:
            with c.part(area):
                draw(c, area, step.plain(t), step.hop.field.order)
        else:
            frame.notice(c, area, passed(step, t))


def passed(step: Step, t: str) -> str:
    """Why a destination has no card at this step."""
    return f"{t} lies in layer {step.hop.network.layer_of[t]}. No port from there on can affect it."


def enlarged(c: Canvas, area: Area, update: Update, order: int, letter: str, corner: tuple[int, int]) -> None:
    """A close-up: the whole card if its digits fit, and otherwise a page of one matrix from `corner` on."""
    inside = area._replace(width=area.width - 70)
    close_button(c, area)
    if _Equation(c, update, _band(inside), largest=28, spare=1).digits:
        card(c, inside, update, order)
        return
    _named_border(c, inside, update, order, good=bool(update.det != 0))
    matrix, labels, marks = _matrix(update, letter, "after")
    if letter == "F":
        marks = Marks(column=update.position)
    height, width = matrix.shape
    rows, columns = min(height, int((inside.height - 72) / 20)), min(width, int((inside.width - 70) / 20))
    row, column = min(corner[0], height - rows), min(corner[1], width - columns)
    crop = Crop(rows, columns, row, column)
    labels = labels._replace(width=46)
    grid(c, area.x + 58, area.y + 60, matrix, cell=20, name=letter, labels=labels, marks=marks, crop=crop)
    where = (
        f"rows {row + 1} to {row + rows} of {height}, columns {column + 1} to {column + columns} of {width}"
    )
    c.text(inside.x + inside.width - 14, area.y + 17, f"Part of {letter}: {where}", anchor="end", bold=True)
    pages = {other: (other, 0, 0) for other in "FAH"} | {
        "↑": (letter, max(0, row - rows), column),
        "↓": (letter, min(height - rows, row + rows), column),
        "←": (letter, row, max(0, column - columns)),
        "→": (letter, row, min(width - columns, column + columns)),
    }
    for n, (sign, page) in enumerate(pages.items(), 1):
        act = None if page == (letter, row, column) else ("closeup", update.destination, *page)
        c.button(Area(area.x + area.width - 66, area.y + 14 + 30 * n, width=60, height=24), sign, act)


def close_button(c: Canvas, area: Area) -> None:
    """The button that ends a close-up, in the top right corner."""
    c.button(Area(area.x + area.width - 66, area.y + 6, width=60, height=24), "Close", ("closeup",))


def key(c: Canvas, x: float, y: float) -> None:
    """What the two styles of A's rows mean."""
    for left, style, words in ((x, CHOSEN, "chosen row"), (x + 112, ASSUMED, "assumed row")):
        c.box(left, y - 7, 28, 14, style=style)
        c.text(left + 33, y, words, size=12.5, italic=style is ASSUMED)
