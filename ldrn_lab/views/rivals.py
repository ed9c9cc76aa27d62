"""The schemes side by side."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..rivals.comparison import PastLimit, Result
from .kit.canvas import WIDTH, Area, Canvas
from .kit.picture import Picture
from .kit.styles import BAD, BAND, GOOD, INK, Style, outline
from .kit.words import counted, listed

NAMES = {  # in the order of the rows
    "deterministic": "the paper, deterministic",
    "random": "the paper, random",
    "fewest": "the paper, rule's fewest",
    "forwarding": "forwarding",
    "time sharing": "time sharing",
    "random linear": "random linear",
    "algebraic": "algebraic",
    "Ebrahimi-Fragouli": "Ebrahimi–Fragouli (ours)",
    "without flows": "without flows (ours)",
    "rotational": "rotational, best found",
    "circular shift": "circular shift",
    "exhaustive": "exhaustive search",
}
PAPERS = ("deterministic", "random", "fewest")  # the paper's own rules
ROW = 27  # a row's height
HALF = 425  # the width of each of the two tables


def schemes(results: Mapping[str, Result], covered: bool = False) -> Picture:
    """What each scheme achieves, and what it costs. A `covered` table shows only the schemes' names."""
    c = Canvas()
    capacity = results["deterministic"].rate or 1
    right = WIDTH - HALF
    bottom = 28 + ROW * len(results)
    with c.part(Area(x=0, y=0, width=HALF, height=bottom)):
        c.text(210, 12, f"rate (capacity {capacity})", faint=True)
        c.text(HALF - 8, 12, "rounds", anchor="end", faint=True)
        for y, (rate, rounds, success, _, note) in _rows(c, 0, results, covered):
            if rate is None or success is None:
                reason = "past this package's limit" if isinstance(note, PastLimit) else "no code"
                c.text(210, y, reason, faint=True)
                continue
            style = Style(GOOD if success.frequency >= 0.5 else BAD, tint=0.55)
            c.box(x=210, y=y - 8, width=100, height=16, style=outline(INK, weight=0.6))
            c.box(x=210, y=y - 8, width=100 * float(rate / capacity), height=16, style=style)
            c.text(316, y, rate if success.frequency >= 0.5 else f"tried {rate}", size=15, bold=True)
            c.text(HALF - 30, y, rounds, size=15, anchor="middle")
    with c.part(Area(x=right, y=0, width=HALF, height=bottom)):
        c.text(right + 210, 12, "codes that decode", faint=True)
        c.text(WIDTH - 8, 12, "time to build", anchor="end", faint=True)
        for y, (_, _, success, seconds, _) in _rows(c, right, results, covered):
            if success is None:
                c.text(right + 210, y, "none built", faint=True)
                continue
            count = f"{success.successes} of {success.trials}"
            c.verdict(right + 210, y, success.frequency >= 0.5, count, size=15)
            time = f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.1f} s"
            c.text(WIDTH - 8, y, time, size=15, anchor="end")
    question = f"Which of these schemes reach the capacity, {capacity}, and in how few rounds?"
    return c.picture(bottom, question if covered else _outcome(results))


def _rows(c: Canvas, x: float, results: Mapping[str, Result], covered: bool) -> Iterator[tuple[int, Result]]:
    """Draw each row's band and name, and give the height and result of those to be filled in."""
    for n, (name, label) in enumerate(NAMES.items()):
        y = 40 + ROW * n
        c.box(x=x + 2, y=y - 12.5, width=HALF - 4, height=25, style=BAND)
        c.text(x + 8, y, label, bold=name in PAPERS)
        if covered:
            c.text(x + 210, y, "?", size=15, faint=True)
        else:
            yield y, results[name]


def _outcome(results: Mapping[str, Result]) -> str:
    capacity = results["deterministic"].rate
    rounds = {  # of the schemes that reached the capacity in every run
        name.replace("-", "–"): result.rounds or 0
        for name, result in results.items()
        if result.rate == capacity and result.success and result.success.frequency == 1
    }
    rivals = [name for name in rounds if name not in PAPERS]
    fewest = min(rounds.values())
    sentences = [
        f"The paper's two rules reach capacity in {counted(rounds['deterministic'], 'round')}.",
        f"Tried from one round up, the deterministic rule takes {rounds['fewest']}.",
        f"Also at capacity in every run: {listed(rivals, 8) or 'no other scheme'}.",
    ]
    comparison = ""
    if fewest < rounds["fewest"]:
        quickest = [name for name in rivals if rounds[name] == fewest]
        comparison = f"Fewest rounds: {fewest}, by {listed(quickest, 8)}."
    elif rivals and fewest > 1:
        comparison = f"None of them takes fewer than {counted(fewest, 'round')}."
    sentences.append(comparison)
    past_limit = [name for name, result in results.items() if isinstance(result.note, PastLimit)]
    if past_limit:
        sentences.append(f"Too large a network for: {listed(past_limit, 8)}.")
    return " ".join(sentences)
