"""The schemes side by side."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..rivals.comparison import Formulas, Result
from ..rivals.searches import ROUNDS
from .kit.canvas import WIDTH, Area, Canvas
from .kit.picture import Picture
from .kit.styles import (
    BAD,
    BAND,
    GOOD,
    INK,
    Style,
    outline,
)
from .kit.words import counted, listed

NAMES = {
    "deterministic": "the paper, deterministic",
    "random": "the paper, random",
    "time sharing": f"time sharing (k ≤ {ROUNDS})",
    "rotational": "rotational, best found",
    "exhaustive": "exhaustive search",
}
ROW, HALF = 27, 425  # a row's height, and the width of each of the two tables


def schemes(results: Mapping[str, Result], formulas: Formulas, covered: bool = False) -> Picture:
    """What each scheme achieves, and what it costs. A `covered` table shows only the schemes' names."""
    c, capacity, right = Canvas(), results["deterministic"].rate or 1, WIDTH - HALF
    bottom = 28 + ROW * len(results)
    with c.part(Area(x=0, y=0, width=HALF, height=bottom)):
        c.text(190, 12, f"rate (the capacity is {capacity})", faint=True)
        c.text(HALF - 8, 12, "rounds", anchor="end", faint=True)
        for y, (rate, rounds, success, _, note) in _rows(c, 0, results, covered):
            if rate is None or success is None:
                c.text(190, y, "past this package's limit" if "limit" in note else "no code", faint=True)
                continue
            style = Style(GOOD if success.frequency >= 0.5 else BAD, tint=0.55)
            c.box(x=190, y=y - 8, width=120, height=16, style=outline(INK, weight=0.6))
            c.box(x=190, y=y - 8, width=120 * float(rate / capacity), height=16, style=style)
            c.text(318, y, rate if success.frequency >= 0.5 else f"tried {rate}", size=15, bold=True)
            c.text(HALF - 30, y, rounds, size=15, anchor="middle")
    with c.part(Area(x=right, y=0, width=HALF, height=bottom)):
        c.text(right + 190, 12, "codes that decode", faint=True)
        c.text(WIDTH - 8, 12, "time to build one", anchor="end", faint=True)
        for y, (_, _, success, seconds, _) in _rows(c, right, results, covered):
            if success is None:
                c.text(right + 190, y, "none built", faint=True)
                continue
            count = f"{success.successes} of {success.trials}"
            c.verdict(right + 190, y, success.frequency >= 0.5, count, size=15)
            time = f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.1f} s"
            c.text(WIDTH - 8, y, time, size=15, anchor="end")
    theirs = formulas.ebrahimi_fragouli_rounds
    about = (
        "no estimate of rounds for so few destinations" if theirs is None else f"about {theirs:.1f} rounds"
    )
    for x, name, needed, operations in (
        (0, "The paper", counted(formulas.rounds, "round"), formulas.operations),
        (right, "Ebrahimi–Fragouli", about, formulas.ebrahimi_fragouli_operations),
    ):
        with c.part(Area(x=x, y=bottom, width=HALF, height=64)):
            c.text(x + 8, bottom + 14, f"{name}, worst case by formula:", faint=True)
            c.text(x + 8, bottom + 33, needed)
            c.text(x + 8, bottom + 52, f"of the order of {float(f'{operations:.2g}'):,.0f} operations")
    question = f"Which of these schemes reach the capacity, {capacity}, and in how few rounds?"
    return c.picture(bottom + 64, question if covered else _outcome(results, formulas))


def _rows(c: Canvas, x: float, results: Mapping[str, Result], covered: bool) -> Iterator[tuple[int, Result]]:
    """Draw each row's band and name, and give the height and result of those to be filled in."""
    for n, (name, result) in enumerate(results.items()):
        y = 40 + ROW * n
        c.box(x=x + 2, y=y - 12.5, width=HALF - 4, height=25, style=BAND)
        c.text(x + 8, y, NAMES.get(name, name), bold=name in ("deterministic", "random"))
        if covered:
            c.text(x + 190, y, "?", size=15, faint=True)
        else:
            yield y, result


def _outcome(results: Mapping[str, Result], formulas: Formulas) -> str:
    sure = {
        name: r.rounds or 0
        for name, r in results.items()
        if r.rate == results["deterministic"].rate and r.success and r.success.frequency == 1
    }
    fewest, rivals = min(sure.values()), [name for name in sure if name not in ("deterministic", "random")]
    quickest = listed((name for name in rivals if sure[name] == fewest), 8)
    beyond = listed((name for name, result in results.items() if "limit" in result.note), 8)
    return (
        f"The paper's two rules reach capacity in {counted(formulas.rounds, 'round')}. "
        f"Also at capacity in every run: {listed(rivals, 8) or 'no other scheme'}. "
        + (
            f"Fewest rounds: {fewest}, by {quickest}."
            if fewest < formulas.rounds
            else "None of them takes fewer rounds." * bool(rivals)
        )
        + f" Too large a network for: {beyond}." * bool(beyond)
    )
