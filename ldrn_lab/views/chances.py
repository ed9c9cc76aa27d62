"""The chance that one random draw is allowed: exact, simulated and bounded, as the field grows."""

from __future__ import annotations

from collections.abc import Mapping

from .. import probability
from ..multicast.choice import Choice
from .canvas import FOCUS, GOOD, INK, Canvas
from .choices import plane, vetoes
from .picture import PAPER, Picture


def chances(choices: Mapping[int, Choice], order: int, trials: int) -> Picture:
    """`choices` has one port's choice over several fields, by order. That of `order` is drawn in full."""
    c, at = Canvas(), choices[order].conditions
    plane(c, (4, 8, 290, 246), at)
    vetoes(c, 12, 272, 330, at, 3)
    left, width, bottom, height = 420, 420, 280, 236

    def place(size: int, chance: float) -> tuple[float, float]:
        return left + width * (list(choices).index(size) + 0.5) / len(choices), bottom - height * max(
            0, chance
        )

    c.box(place(order, 0)[0] - 24, bottom - height - 6, 48, height + 34, FOCUS, 0.14, FOCUS, 1)
    for tick in (0, 0.25, 0.5, 0.75, 1):
        c.lines([(left, bottom - height * tick, left + width, bottom - height * tick)], opacity=0.2)
        c.text(left - 8, bottom - height * tick, f"{tick:g}", 13, "end")
    exact = {size: probability.exact(choice) for size, choice in choices.items()}
    bound = {size: probability.bound(choice) for size, choice in choices.items()}
    runs = {size: probability.simulate(choice, trials) for size, choice in choices.items()}
    c.lines([[value for size in choices for value in place(size, float(bound[size]))]], INK, 2, "6 4")
    for size in choices:
        x, y = place(size, float(exact[size]))
        low, high = (place(size, end)[1] for end in runs[size].interval)
        c.dot(x, y, 5.5, GOOD)
        c.lines(
            [(x + 13, low, x + 13, high), (x + 9, low, x + 17, low), (x + 9, high, x + 17, high)], weight=1.5
        )
        c.dot(x + 13, place(size, runs[size].frequency)[1], 3.2, PAPER, INK)
        c.text(x, bottom + 16, size, 14, "middle", bold=size == order)
    c.text(left + width / 2, bottom + 40, "|F|, the size of the field", 14, "middle")
    c.dot(left + 4, 16, 5.5, GOOD)
    c.text(left + 15, 16, "exact")
    c.dot(left + 78, 16, 3.2, PAPER, INK)
    c.text(left + 88, 16, "simulated, 95% interval")
    c.lines([(left + 256, 16, left + 284, 16)], INK, 2, "6 4")
    c.text(left + 290, 16, "bound, 1 − g/|F|")
    if exact[order] == bound[order]:
        why = "It is attained: every destination forbids its full share, and no two forbid the same θ."
    else:
        reasons = ["some destinations forbid nothing"] * (len(at.strict) < len(at.destinations))
        share = 1 - exact[order]
        reasons += ["some θ are forbidden more than once"] * (share * order < len(at.strict))
        why = f"It is loose, because {' and '.join(reasons)}."
    return c.picture(
        332,
        f"At port {at.port} over GF({order}), a draw is allowed with probability exactly {exact[order]}. "
        "Simulation: "
        f"{runs[order]}. The bound is 1 − {len(at.destinations)}/{order} = {bound[order]}. {why}",
    )
