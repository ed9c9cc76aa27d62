"""The chance that one random draw is allowed: exact, simulated and bounded, as the field grows."""

from __future__ import annotations

from collections.abc import Mapping

from .. import probability
from ..multicast.choice import Choice
from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import GOOD, INK, PAPER, highlight
from .thetas import plane, vetoes


def odds(choices: Mapping[int, Choice], order: int, trials: int) -> Picture:
    """`choices` has one port's choice over several fields, by order. That of `order` is drawn in full."""
    c, at = Canvas(), choices[order].conditions
    with c.part(Area(x=0, y=0, width=400, height=332)):
        plane(c, Area(x=4, y=8, width=290, height=246), at)
        vetoes(c, 12, 272, width=330, at=at, most=3)
    exact = {size: probability.exact(choice) for size, choice in choices.items()}
    bound = {size: probability.bound(choice) for size, choice in choices.items()}
    runs = {size: probability.simulate(choice, trials) for size, choice in choices.items()}
    left, width, bottom, height = 460, 390, 280, 236

    def place(size: int, chance: float) -> tuple[float, float]:
        return left + width * (list(choices).index(size) + 0.5) / len(choices), bottom - height * max(
            0, chance
        )

    with c.part(Area(x=420, y=0, width=440, height=332)):
        c.box(
            x=place(order, 0)[0] - 24,
            y=bottom - height - 6,
            width=48,
            height=height + 34,
            style=highlight(tint=0.14, weight=1),
        )
        for tick in (0, 0.25, 0.5, 0.75, 1):
            c.lines([(left, bottom - height * tick, left + width, bottom - height * tick)], opacity=0.2)
            c.text(left - 8, bottom - height * tick, f"{tick:g}", size=13, anchor="end")
        c.lines(
            [[value for size in choices for value in place(size, float(bound[size]))]], weight=2, dash="6 4"
        )
        for size in choices:
            x, y = place(size, float(exact[size]))
            low, high = (place(size, end)[1] for end in runs[size].interval)
            c.dot(x, y, radius=5.5, fill=GOOD)
            c.lines(
                [(x + 13, low, x + 13, high), (x + 9, low, x + 17, low), (x + 9, high, x + 17, high)],
                weight=1.5,
            )
            c.dot(x + 13, place(size, runs[size].frequency)[1], radius=3.2, fill=PAPER, stroke=INK)
            c.text(x, bottom + 16, size, size=14, anchor="middle", bold=size == order)
        c.text(left + width / 2, bottom + 40, "|F|, the size of the field", size=14, anchor="middle")
        c.dot(left - 26, 16, radius=5.5, fill=GOOD)
        c.text(left - 15, 16, "exact")
        c.dot(left + 44, 16, radius=3.2, fill=PAPER, stroke=INK)
        c.text(left + 54, 16, "simulated, 95% interval")
        c.lines([(left + 226, 16, left + 254, 16)], weight=2, dash="6 4")
        c.text(left + 260, 16, "bound, 1 − g/|F|")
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
