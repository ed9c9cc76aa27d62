"""The deterministic rule with the reader's own picks: blend a direction with λ, then scale it by σ."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..algebra.field import Ints
from ..algebra.linalg import identity, zeros
from ..multicast.choice import Choice
from ..multicast.invariant import Conditions
from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import BAD, BAND, BUTTON, GOOD, colour_of, highlight
from .kit.words import listed, vector
from .thetas import SIDE, plane

ROWS, LEFT, HEIGHT = 6, 350, 320  # the most destinations drawn, where their table starts, and the height


class Stage(NamedTuple):
    """How far Lemma 2 has got with some values of λ."""

    at: Conditions
    theta: Ints  # the direction so far
    served: list[int]
    waiting: int | None  # the next destination that the direction does not serve

    def safe(self) -> Ints:
        return identity(len(self.theta))[self.at.matched[self.waiting or 0]]

    def result(self, pick: int) -> Ints:
        """λθ + safe while someone is waiting, and after that σθ."""
        scaled = self.at.field.multiply(pick, self.theta)
        return scaled if self.waiting is None else self.at.field.add(scaled, self.safe())

    def harmed(self, pick: int) -> list[str]:
        """Who would no longer be served by that λ, or would get the factor 0 from that σ."""
        at, new = self.at, self.result(pick)
        if self.waiting is None:
            return [t for t, factor in zip(at.destinations, at.factors(new), strict=True) if not factor]
        return [at.destinations[l] for l in self.served if not at.field.dot(at.omega[l], new)]


def stage(choice: Choice, lambdas: Sequence[int]) -> Stage:
    at, W, picks = choice.conditions, choice.working.W, iter(lambdas)
    theta = identity(len(at.heard))[at.matched[W[0]]] if W else zeros(len(at.heard))
    for n, l in enumerate(W):
        if not at.field.dot(at.omega[l], theta):
            now = Stage(at, theta, W[:n], l)
            if (pick := next(picks, None)) is None:
                return now
            theta = now.result(pick)
    return Stage(at, theta, W, None)


def _table(c: Canvas, choice: Choice, theta: Ints, focus: int | None, sigma: int | None = None) -> None:
    """Each destination's factor along the direction θ."""
    at, W = choice.conditions, choice.working.W
    slopes, first = (
        at.field.dot(at.omega, theta),
        max(0, min((focus or 0) - ROWS // 2, len(at.destinations) - ROWS)),
    )
    for x, title in (
        (48, "ω"),
        (140, "safe choice"),
        (250, f"slope at {vector(theta, 3)}"),
        (384, "factor at σθ"),
    ):
        c.text(LEFT + x, 14, title, faint=True)
    for row, l in enumerate(range(first, min(len(at.destinations), first + ROWS))):
        y, t = 42 + 29 * row, at.destinations[l]
        c.box(x=LEFT, y=y - 13.5, width=506, height=27, style=highlight(weight=1.5) if l == focus else BAND)
        c.text(LEFT + 6, y, t, size=15, colour=colour_of(at.everyone, t), bold=True, fit=42)
        c.text(LEFT + 48, y, vector(at.omega[l], 4), size=15, fit=92)
        safe = identity(len(theta))[at.matched[l]] if l in at.matched else 0 * theta
        c.text(LEFT + 140, y, vector(safe, 4), size=15, fit=104)
        if l in W:
            c.verdict(
                LEFT + 250,
                y,
                bool(slopes[l]),
                f"{slopes[l]}, {'served' if slopes[l] else 'not served'}",
                size=15,
            )
        else:
            c.text(LEFT + 266, y, f"{slopes[l]}, not at risk", size=15, faint=True)
        factor = f"{at.omega0[l]} + {slopes[l]}σ"
        if sigma is None:
            c.text(LEFT + 384, y, factor, size=15)
        else:
            value = at.factors(at.field.multiply(sigma, theta))[l]
            c.verdict(LEFT + 384, y, bool(value), f"{factor} = {value}", size=15, fit=112)


def direction(choice: Choice, theta: Any) -> Picture:
    """The grid of θ with one direction's multiples ringed, and each destination's factor along it."""
    c, at, theta = Canvas(), choice.conditions, choice.checked(theta)
    with c.part(Area(x=0, y=0, width=LEFT, height=HEIGHT - 10)):
        plane(c, Area(x=4, y=4, width=LEFT - 20, height=HEIGHT - 14), at, direction=theta)
    with c.part(Area(x=LEFT, y=0, width=510, height=32 + 29 * min(ROWS, len(at.destinations)))):
        _table(c, choice, theta, None)
    dead = [
        t for l, t in enumerate(at.destinations) if not at.omega0[l] and not at.field.dot(at.omega[l], theta)
    ]
    outcome = f"All are forbidden by {listed(dead)}." if dead else "No destination forbids them all."
    return c.picture(HEIGHT - 10, f"The ringed cells are the multiples σθ of θ = {vector(theta)}. {outcome}")


def lemma(choice: Choice, lambdas: Sequence[int], tried: Sequence[int]) -> Picture:
    """`lambdas` were good picks. `tried` are the picks since then: bad ones, or any σ."""
    c, now = Canvas(), stage(choice, lambdas)
    at, scaling, latest = now.at, now.waiting is None, tried[-1] if tried else None
    shown = now.theta if scaling or latest is None else now.result(latest)
    with c.part(Area(x=0, y=0, width=LEFT, height=HEIGHT)):
        plane(c, Area(x=4, y=4, width=LEFT - 20, height=HEIGHT - 14), at, direction=shown)
    with c.part(Area(x=LEFT, y=0, width=510, height=HEIGHT)):
        lost = now.harmed(latest) if latest is not None and not scaling else []
        focus = at.destinations.index(lost[0]) if lost else now.waiting
        _table(c, choice, shown, focus, latest if scaling else None)
        y, letter = 52 + 29 * min(ROWS, len(at.destinations)), "σ" if scaling else "λ"
        formula = (
            f"σ·{vector(now.theta, 5)}" if scaling else f"λ·{vector(now.theta, 5)} + {vector(now.safe(), 5)}"
        )
        c.text(
            LEFT + 6,
            y,
            f"Pick {letter}.  {'The port will use' if scaling else 'The new direction will be'} {formula}",
            size=16,
            bold=True,
            fit=500,
        )
        wide = min(52, 500 / min(SIDE, at.field.order))
        for value in range(min(SIDE, at.field.order)):
            x, harmed = LEFT + 6 + wide * value, now.harmed(value) if value in tried else None
            with c.control(("pick", value), f"{letter} = {value}"):
                c.box(
                    x=x,
                    y=y + 18,
                    width=wide - 5,
                    height=36,
                    style=BUTTON if harmed is None else highlight(BAD if harmed else GOOD),
                )
                c.text(x + wide / 2 - 2.5, y + 36, value, size=18, anchor="middle", bold=True)
            if harmed:
                c.lines([(x + 3, y + 51, x + wide - 8, y + 21)], colour=BAD, weight=2.5)
                c.text(
                    x + wide / 2 - 2.5,
                    y + 65,
                    " ".join(harmed),
                    size=12,
                    anchor="middle",
                    fit=wide,
                )
    return c.picture(HEIGHT, _story(now, lambdas, latest))


def _story(now: Stage, lambdas: Sequence[int], latest: int | None) -> str:
    at, theta = now.at, vector(now.theta)
    if latest is not None:
        new, harmed = vector(now.result(latest)), listed(now.harmed(latest))
        if now.waiting is not None:
            return (
                f"λ = {latest} gives the direction {new}, which no longer serves {harmed}: its slope is 0. "
                f"We are still at {theta}. Pick another λ."
            )
        if harmed:
            return f"σ = {latest} gives {new}, where the factor is 0 for {harmed}. Pick another σ."
        return (
            f"Done. σ = {latest} gives the weights {new}, and no factor is 0. Port {at.port} can send that."
        )
    if not now.served:
        return (
            f"At port {at.port} nobody is at risk, so silence will do: the direction is 0, and any σ is good."
        )
    served = listed(at.destinations[l] for l in now.served)
    start = (
        f"λ = {lambdas[-1]} is good. The direction is now {theta}."
        if lambdas
        else f"Start from {theta}, the safe choice of {at.destinations[now.served[0]]}."
    )
    if now.waiting is None:
        return (
            f"{start} It serves {served}, which is everyone at risk. Now pick σ, "
            "to land on a ringed cell that nobody forbids."
        )
    return (
        f"{start} It serves {served}, but not {at.destinations[now.waiting]}. Pick λ, "
        f"to blend in that destination's safe choice {vector(now.safe())}."
    )
