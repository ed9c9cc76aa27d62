"""The schemes side by side."""

from __future__ import annotations

from collections.abc import Mapping

from ..rivals.comparison import Formulas, Result
from ..rivals.searches import ROUNDS
from .kit.canvas import Canvas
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


def schemes(results: Mapping[str, Result], formulas: Formulas) -> Picture:
    c, capacity = Canvas(), results["deterministic"].rate or 1
    for x, title in (
        (12, "scheme"),
        (200, f"rate (the capacity is {capacity})"),
        (410, "rounds"),
        (490, "codes that decode"),
    ):
        c.text(x, 12, title, size=14, faint=True)
    c.text(848, 12, "time to build one", size=14, anchor="end", faint=True)
    for n, (name, (rate, rounds, success, seconds, note)) in enumerate(results.items()):
        y = 40 + 29 * n
        c.box(x=4, y=y - 13.5, width=852, height=27, style=BAND)
        c.text(12, y, NAMES.get(name, name), size=15, bold=name in ("deterministic", "random"))
        if rate is None or success is None:
            c.text(200, y, note, size=13, faint=True, fit=650)
            continue
        c.box(x=200, y=y - 8, width=140, height=16, style=outline(INK, weight=0.6))
        c.box(
            x=200,
            y=y - 8,
            width=140 * float(rate / capacity),
            height=16,
            style=Style(GOOD if success.frequency >= 0.5 else BAD, tint=0.55),
        )
        c.text(348, y, rate, size=15, bold=True)
        c.text(430, y, rounds, size=15, anchor="middle")
        c.verdict(490, y, success.frequency >= 0.5, f"{success.successes} of {success.trials}", size=15)
        c.text(
            848, y, f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.1f} s", size=15, anchor="end"
        )
    y, theirs = 44 + 29 * len(results), formulas.ebrahimi_fragouli_rounds
    c.text(12, y, "By formula, not run:", size=14, faint=True)
    about = "rounds undefined, as log g − 1 is too small" if theirs is None else f"about {theirs:.1f} rounds"
    c.text(
        200,
        y,
        f"the paper: {counted(formulas.rounds, 'round')}; order of {formulas.operations:.1e} operations",
    )
    c.text(
        200,
        y + 22,
        f"Ebrahimi–Fragouli: {about}; order of {formulas.ebrahimi_fragouli_operations:.1e} operations",
    )
    sure = {
        name: r.rounds or 0
        for name, r in results.items()
        if r.rate == capacity and r.success and r.success.frequency == 1
    }
    fewest = min(sure, key=sure.__getitem__)
    others = (
        listed((name for name in sure if name not in ("deterministic", "random")), 8) or "no other scheme"
    )
    return c.picture(
        y + 36,
        f"The paper's two rules reach capacity in {counted(formulas.rounds, 'round')}. "
        "Also at capacity in every run: "
        f"{others}. The fewest rounds among these is {sure[fewest]}"
        + (f", by the {fewest} scheme." if sure[fewest] < formulas.rounds else "."),
    )
