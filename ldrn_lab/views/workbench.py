"""The Steps view's own parts: a card for each destination, the grid of θ, and what is decoded."""

from __future__ import annotations

from collections.abc import Sequence

from ..multicast.record import Step
from ..network.code import Code
from . import cards, codes, frame, thetas
from .kit.canvas import Area, Canvas


def card_row(c: Canvas, band: Area, step: Step, names: Sequence[str], asking: bool) -> None:
    """A card for each of one or two destinations. While `asking`, none shows how the step turns out."""
    width = band.width / len(names)
    draw = cards.card_before if asking else cards.card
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


def chooser(c: Canvas, area: Area, step: Step, veiled: bool) -> None:
    """The grid of θ, with θ's entries and who forbids what, unless that is `veiled`."""
    at, theta = step.choice.conditions, step.weights
    with c.part(area):
        grid = Area(x=area.x + 2, y=8, width=area.width * 0.5, height=area.height - 8)
        left = area.x + 16 + thetas.plane(c, grid, at, theta, act=("theta",), veiled=veiled).width
        room = area.x + area.width - left
        c.text(left, 16, f"Port {c.names.port(step.port)}", size=15, bold=True, fit=room)
        thetas.entries(c, Area(left, 30, room, 26), at, theta, ("coordinate",))
        if veiled:
            c.paragraph(left, 80, "Which cells would make an H singular?", width=room, size=15)
        else:
            thetas.vetoes(c, left, 80, width=room + 16, at=at, most=int((area.height - 70) / 21))


def decoded(c: Canvas, area: Area, code: Code | None, names: Sequence[str], message: str) -> None:
    """What each destination makes of the message, and the key to the cards."""
    sent = code.send(message) if code else None
    lines: list[tuple[bool | None, str]] = []
    for t in names:
        name = c.names.node(t, letters=10)
        if sent:
            lines.append((codes.arrived(sent, t), f"{name} decodes {codes.quoted(sent[t])}"))
        else:
            lines.append((None, f"{name}: the code is unfinished"))
    with c.part(area):
        frame.outcomes(c, area, lines)
        cards.key(c, area.x + area.width - 228, area.y + 9)
