"""Pictures of the two updates. Each shows F × A = H before and after, so that what changes can be seen."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..multicast.record import Step, Update
from ..network.layers import Port
from ..support.errors import InputError, shown
from .kit.canvas import WIDTH, Area, Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import ASSUMED, BAD, CHOSEN, EMPTY_CARD, FOCUS, GOOD, Style, colour_of, highlight
from .kit.words import listed, polynomial, vector

CARD_WIDTH, MOST = WIDTH / 2, 5  # MOST is the number of rows or columns that a card shows of a matrix
TONES = {1: FOCUS, 2: GOOD}
LABEL = 30  # the room for the names of a matrix's rows


class Matrices:
    """An update's matrices, drawn with their ports' names. A large one is cut to the part that changes."""

    def __init__(self, c: Canvas, update: Update, cell: float) -> None:
        self.c, self.update, self.cell, self.tone = c, update, cell, TONES[update.case]
        self.first = max(0, min(update.position - MOST // 2, len(update.columns) - MOST))
        self.offset = (update.position - self.first) * cell  # of the row and the column that change
        self.square, self.long = (min(MOST, size) * cell for size in update.F.shape)

    def _grid(self, x: float, y: float, matrix: Any, labels: str = "port", **options: Any) -> None:
        grid(self.c, x, y, matrix, cell=self.cell, most=(MOST, MOST), labels=labels, **options)

    def F(self, x: float, y: float, after: bool) -> None:
        u, q = self.update, self.update.position
        kept = [n for n in range(len(u.columns)) if after or u.case == 1 or n != q]
        if after and u.case == 2:
            self.c.box(
                x + self.offset, y, self.cell, self.square, style=highlight(self.tone, tint=0.3, weight=3)
            )
            self.c.badge(x + self.offset + self.cell / 2, y + self.square + 7, "+", self.tone)
        columns, entries = [u.columns[n] for n in kept], np.asarray(u.F)[:, kept]
        self._grid(
            x,
            y,
            entries,
            rows=u.rows,
            columns=columns,
            start=(0, self.first),
            name="F after" if after else "F before",
        )

    def A(self, x: float, y: float, after: bool, *, labels: str = "port", gap: bool = False) -> None:
        """Before a Case 2 update the port has no row. With `gap`, its place is left open."""
        c, u, q, top = self.c, self.update, self.update.position, y + self.offset
        entries, rows = np.array(u.A), list(u.columns)
        entries[q] = u.A[q] if after else u.replaced
        if after:
            c.box(x, top, self.square, self.cell, style=highlight(self.tone, tint=0.3, weight=3))
        if after and u.case == 2:
            c.badge(x + self.square + 7, top + self.cell / 2, "+", self.tone)
        absent = not after and u.case == 2
        if absent and not gap:
            entries, rows = np.delete(entries, q, axis=0), rows[:q] + rows[q + 1 :]
        self._grid(
            x,
            y,
            entries,
            rows=rows,
            side=lambda _: "tx",
            labels=labels,
            assumed=range(q + after, len(rows)),
            hidden=q if absent and gap else None,
            start=(self.first, 0),
            name="A after" if after else "A before",
        )
        if not after and u.case == 1:
            c.lines(
                [(x - 1, top + self.cell - 4, x + self.square + 1, top + 4)],
                colour=self.tone,
                weight=1.5,
                opacity=0.8,
            )

    def H(self, x: float, y: float, after: bool, labels: str = "port") -> None:
        u = self.update
        self._grid(
            x,
            y,
            u.H if after else u.H_before,
            rows=u.rows,
            labels=labels,
            name="H after" if after else "H before",
        )


def _frame(c: Canvas, area: Area, update: Update) -> None:
    """A card's edge, its heading, and along its foot what became of det H."""
    x, y, width, height = area
    good, colour = bool(update.det != 0), colour_of(update.everyone, update.destination)
    c.box(
        x + 2,
        y + 2,
        width - 4,
        height - 4,
        style=highlight(colour if good else BAD, tint=0.03, weight=1.2 if good else 2.5, radius=8),
    )
    c.text(x + 12, y + 17, update.destination, size=16, colour=colour, bold=True, fit=130)
    heading = "Case 1: a row is replaced" if update.case == 1 else "Case 2: a row and a column are added"
    wide = 7.1 * len(heading) + 10
    c.box(x + width - wide - 8, y + 7, wide, 20, style=Style(TONES[update.case], tint=1, radius=10))
    c.text(
        x + width - wide / 2 - 8,
        y + 17,
        heading,
        size=13.5,
        anchor="middle",
        colour="#222" if update.case == 1 else "#fff",
        bold=True,
    )
    before, after = c.spell(int(update.det_before)), c.spell(int(update.det))
    verdict = f"det H: {before} → {after}, {'nonsingular' if good else 'singular'}"
    c.verdict(x + width - 26 - 7.1 * len(verdict), y + height - 14, good, verdict)


def _heading(c: Canvas, x: float, y: float, words: str) -> None:
    c.text(x, y, words, size=13, anchor="middle", bold=True)


def tall_card(c: Canvas, area: Area, update: Update) -> None:
    """F × A = H twice: before the step, and under it after."""
    (R, L), (x, y, width, height) = (min(MOST, size) for size in update.F.shape), area
    m = Matrices(
        c, update, cell=min(28, (width - 2 * LABEL - 108) / (L + 2 * R), ((height - 52) / 2 - 44) / L)
    )
    _frame(c, area, update)
    left = x + (width - m.long - 2 * m.square - 2 * LABEL - 58) / 2 + 12
    for done, top in ((False, y + 66), (True, y + 40 + height / 2)):
        middle, at_A, at_H = (
            top + m.square / 2,
            left + m.long + LABEL + 18,
            left + m.long + m.square + 2 * LABEL + 58,
        )
        c.text(x + 12, top - 26, "after" if done else "before", size=13, faint=True, italic=True)
        for place, letter in (
            (left + m.long / 2, "F"),
            (at_A + m.square / 2, "A"),
            (at_H + m.square / 2, "H"),
        ):
            _heading(c, place, top - (26 if letter == "F" else 10), letter)
        m.F(left, top, done)
        c.text(at_A - LABEL - 6, middle, "×", size=18, anchor="middle")
        m.A(at_A, top, done)
        c.text(at_H - LABEL - 9, middle, "=", size=18, anchor="middle")
        m.H(at_H, top, done)
    c.lines([(x + 10, y + height / 2 + 2, x + width - 10, y + height / 2 + 2)], opacity=0.2)


def card(c: Canvas, area: Area, update: Update) -> None:
    """The same on one line, for the workbench: F once, then A before and after, then the new H."""
    (R, L), (x, y, width, height) = (min(MOST, size) for size in update.F.shape), area
    m = Matrices(
        c, update, cell=min(26, (width - 2 * LABEL - 92) / (L + 3 * R), (height - 74) / L, (height - 98) / R)
    )
    _frame(c, area, update)
    left, top = x + (width - m.long - 3 * m.square - 2 * LABEL - 68) / 2 + LABEL, y + 48
    old = left + m.long + LABEL + 12
    new = old + m.square + 26
    at_H, middle = new + m.square + 30, top + 12 + m.square / 2
    for place, words in (
        (left + m.long / 2, "F after" if update.case == 2 else "F"),
        (old + m.square / 2, "A before"),
        (new + m.square / 2, "A after"),
        (at_H + m.square / 2, "H after"),
    ):
        _heading(c, place, top - 9, words)
    m.F(left, top + 12, after=True)
    c.text(old - LABEL - 3, middle, "×", size=18, anchor="middle")
    m.A(old, top, after=False, gap=True)
    level = top + m.offset + m.cell / 2
    if update.case == 2:
        c.text(
            old - 4, level, update.columns[update.position], size=min(13, m.cell * 0.56), anchor="end", fit=31
        )
        c.text(
            old + m.square / 2,
            level,
            "no row" if m.square > 38 else "–",
            size=12,
            anchor="middle",
            faint=True,
            italic=True,
        )
    c.pointer(old + m.square + 4, level, new - 5, level, colour=m.tone, weight=3)
    m.A(new, top, after=True, labels="none")
    c.text(at_H - 10, middle, "=", size=18, anchor="middle")
    m.H(at_H, top + 12, after=True, labels="none")
    factor = "H was singular" if update.factor is None else f"factor 1 + vγ = {int(update.factor)}"
    c.text(x + 12, y + height - 14, factor, bold=True)


def key(c: Canvas, x: float, y: float) -> None:
    """What the two looks of A's rows mean."""
    for left, style, words in ((x, CHOSEN, "chosen row"), (x + 112, ASSUMED, "assumed row")):
        c.box(left, y - 7, 28, 14, style=style)
        c.text(left + 33, y, words, size=12.5, italic=style is ASSUMED)


def cards(
    c: Canvas, y: float, step: Step, names: Sequence[str], *, height: float, tall: bool = False
) -> None:
    """A card for each of one or two destinations, side by side."""
    for n, t in enumerate(names):
        with c.part(Area(x=n * CARD_WIDTH, y=y, width=CARD_WIDTH, height=height)) as area:
            if t in step:
                (tall_card if tall else card)(c, area, step.plain(t))
                continue
            c.box(area.x + 2, y + 2, CARD_WIDTH - 4, height - 4, style=EMPTY_CARD)
            words = f"{t} lies in layer {step.hop.network.layer_of[t]}. No port from there on can affect it."
            c.paragraph(area.x + 14, y + 22, words, width=CARD_WIDTH - 30)


def tall_height(updates: Sequence[Update]) -> float:
    return 140 + 2 * min(112, 28 * max(len(update.columns) for update in updates))


def pages(names: tuple[str, ...]) -> list[tuple[str, ...]]:
    """The destinations, in pairs whose cards fit side by side."""
    return [names[n : n + 2] for n in range(0, len(names), 2)]


def step_sentence(step: Step, names: Sequence[str]) -> str:
    at, theta, dets = step.choice.conditions, step.weights, step.before.det
    sends = (
        f"sends x = {vector(step.X[step.place])}, with θ = {vector(theta)}"
        if theta.any()
        else "stays silent (θ = 0)"
    )
    tries = f" on draw {step.draws}" if step.draws > 1 else ""
    if not dets.all():
        lost = [t for t, det in zip(at.destinations, dets, strict=True) if not det]
        return f"Port {step.port} {sends}. H was singular before this step for {listed(lost)}."
    factors = dict(zip(at.destinations, at.factors(theta).tolist(), strict=True))
    if lost := [t for t, factor in factors.items() if not factor]:
        return f"Port {step.port} {sends}. That multiplies det H by 0 for {listed(lost)}: H is singular."
    effects = listed(f"by {factors[t]} for {t}" for t in names if t in factors)
    return (
        f"Port {step.port} {sends}{tries}. "
        + (f"That multiplies det H {effects}, so every" if effects else "Every")
        + " H stays nonsingular."
    )


KEY = " In A, solid rows are chosen and dashed rows are assumed."


def step(value: Step) -> Picture:
    return _step(Canvas(), value, step_sentence(value, pages(tuple(value))[0]))


def polynomials(step: Step) -> Picture:
    """A step's picture, with each symbol written as a polynomial in D and not as galois's number for it."""
    if not isinstance(step, Step):
        raise InputError(f"polynomials takes one of a construction's steps, not {shown(step)}.")
    c = Canvas(spell=lambda symbol: polynomial(step.hop.extension.coefficients(symbol)))
    return _step(c, step, f"Port {step.port} sends x = ({', '.join(map(c.spell, step.X[step.place]))}).")


def _step(c: Canvas, value: Step, sentence: str) -> Picture:
    names = pages(tuple(value))[0]
    height = tall_height([value.plain(t) for t in names])
    cards(c, 0, value, names, height=height, tall=True)
    more = f" Only {listed(names)} are drawn." if len(names) < len(value) else ""
    return c.picture(height, sentence + KEY + more)


def update(value: Update) -> Picture:
    c, height, port = Canvas(), tall_height([value]), value.columns[value.position]
    with c.part(Area(x=0, y=0, width=CARD_WIDTH, height=height)) as area:
        tall_card(c, area, value)
    gamma = "undefined" if value.gamma is None else vector(value.gamma)
    factor = "undefined" if value.factor is None else int(value.factor)
    lines = {
        f"α = {vector(value.alpha)}": f"the column of {port} in F",
        f"v = {vector(value.v)}": (
            f"sent {vector(value.A[value.position])} − assumed {vector(value.replaced)}"
        ),
        f"γ = {gamma}": "solves Hγ = α, with H from before",
        f"1 + vγ = {factor}": "the factor by which det H is multiplied",
    }
    with c.part(Area(x=CARD_WIDTH, y=0, width=CARD_WIDTH, height=220)):
        for n, (equation, meaning) in enumerate(lines.items()):
            c.text(CARD_WIDTH + 24, 22 + 52 * n, equation, size=17, bold=True, fit=400)
            c.text(CARD_WIDTH + 24, 42 + 52 * n, meaning, faint=True, fit=400)
    return c.picture(max(height, 220), f"Case {value.case} for {value.destination} at port {port}.{KEY}")


def product(c: Canvas, area: Area, update: Update) -> None:
    """F × A = H as it stands before the step, with no hint of the step."""
    u, (x, y, width, height) = update, area
    kept = [n for n in range(len(u.columns)) if u.case == 1 or n != u.position]
    ports: list[Port] = [u.columns[n] for n in kept]
    A, colour = np.array(u.A), colour_of(u.everyone, u.destination)
    A[u.position] = u.replaced
    R, L = min(MOST, len(u.rows)), min(MOST, len(kept))
    cell = min(32, (width - 170) / (L + 2 * R), (height - 76) / L)
    c.box(x + 2, y + 2, width - 4, height - 4, style=highlight(colour, tint=0.03, weight=1.2, radius=8))
    c.text(x + 12, y + 17, u.destination, size=16, colour=colour, bold=True, fit=130)
    left = x + (width - (L + 2 * R) * cell - 116) / 2 + 16
    common: dict[str, Any] = {"cell": cell, "labels": "port", "most": (MOST, MOST)}
    for letter, matrix, sign, options in (
        ("F", np.asarray(u.F)[:, kept], "×", {"rows": u.rows, "columns": ports}),
        ("A", A[kept], "=", {"rows": ports, "side": lambda _: "tx", "assumed": range(u.position, len(kept))}),
        ("H", u.H_before, "", {"rows": u.rows}),
    ):
        used, _ = grid(c, left, y + 60, matrix, name=letter, **common, **options)
        c.text(left + used / 2, y + 32, letter, size=16, anchor="middle", bold=True)
        c.text(left + used + 14, y + 60 + R * cell / 2, sign, size=18, anchor="middle")
        left += used + 58
