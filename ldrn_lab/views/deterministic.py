"""The deterministic rule with the reader's own picks: blend a direction with λ, then scale it by σ."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..multicast.choice import Choice, conditions_of
from ..multicast.invariant import Conditions
from ..multicast.record import Step
from . import products
from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import BAD, BAND, BUTTON, GOOD, colour_of, highlight
from .kit.words import listed, vector
from .thetas import SIDE, beside_plane, plane

TABLE = 500  # the width of the table of slopes


class Stage(NamedTuple):
    """How far Lemma 2 has got with some values of λ."""

    at: Conditions
    theta: Ints  # the direction so far
    served: list[int]
    waiting: int | None  # the next destination that the direction does not serve
    lambdas: tuple[int, ...]  # those that led here

    def safe(self) -> Ints:
        """The safe choice of the destination that is waiting."""
        return _safe_choice(self.at, self.waiting or 0)

    def result(self, pick: int) -> Ints:
        """λd + safe while someone is waiting, and after that σd."""
        scaled = self.at.field.multiply(pick, self.theta)
        return scaled if self.waiting is None else self.at.field.add(scaled, self.safe())

    def least_good(self) -> int | None:
        """The pick that the rule makes, or None if the field is too small to have a good one."""
        return next((pick for pick in range(self.at.field.order) if not self.harmed(pick)), None)

    def harmed(self, pick: int) -> list[str]:
        """Who would no longer be served by that λ, or would get the factor 0 from that σ."""
        at = self.at
        new = self.result(pick)
        if self.waiting is None:
            return [t for t, factor in zip(at.destinations, at.factors(new), strict=True) if not factor]
        return [at.destinations[l] for l in self.served if not at.field.dot(at.omega[l], new)]


def _safe_choice(at: Conditions, l: int) -> Ints:
    """The θ that forwards what destination l's flow expects of this port, or 0 if the flow skips the port."""
    theta = zeros(len(at.heard))
    if l in at.matched:
        theta[at.matched[l]] = 1
    return theta


def stage(choice: Choice, lambdas: Sequence[int]) -> Stage:
    """Follow Lemma 2, with one of `lambdas` for each blend, until they run out or everyone is served.

    It also stops at a λ that does harm, as one can after the network has changed.
    """
    at = choice.conditions
    W = choice.working.W
    blends = 0
    theta = _safe_choice(at, W[0]) if W else zeros(len(at.heard))
    for n, l in enumerate(W):
        if not at.field.dot(at.omega[l], theta):
            now = Stage(at, theta, W[:n], l, tuple(lambdas[:blends]))
            if blends == len(lambdas) or now.harmed(lambdas[blends]):
                return now
            theta = now.result(lambdas[blends])
            blends += 1
    return Stage(at, theta, W, None, tuple(lambdas[:blends]))


def _draw_table(c: Canvas, area: Area, choice: Choice, theta: Ints, focus: int | None) -> None:
    """Each destination's factor along the direction d. The row of destination number `focus` is marked."""
    at = choice.conditions
    x, top, _, height = area
    rows = min(len(at.destinations), int((height - 28) / 22))
    pitch = min(29, (height - 28) / rows)
    slopes = at.field.dot(at.omega, theta)
    first = max(0, min((focus or 0) - rows // 2, len(at.destinations) - rows))
    headings = {48: "ω", 150: "safe choice", 260: f"slope at {vector(theta, 4)}", 404: "factor at σd"}
    for left, words in headings.items():
        c.text(x + left, top + 14, words, faint=True)
    for l, t in enumerate(at.destinations[first : first + rows], first):
        y = top + 27 + pitch * (l - first + 0.5)
        c.box(x, y - pitch / 2 + 1, TABLE - 4, pitch - 2, style=highlight(weight=1.5) if l == focus else BAND)
        c.text(x + 6, y, c.names.node(t), size=15, colour=colour_of(at.everyone, t), bold=True, fit=42)
        c.text(x + 48, y, vector(at.omega[l], 4), size=15, fit=100)
        c.text(x + 150, y, vector(_safe_choice(at, l), 4), size=15, fit=106)
        if l in choice.working.W:
            served = bool(slopes[l])
            c.verdict(x + 260, y, served, f"{slopes[l]}, {'served' if served else 'not served'}", size=15)
        else:
            c.text(x + 276, y, f"{slopes[l]}, not at risk", size=15, faint=True)
        c.text(x + 404, y, f"{at.omega0[l]} + {slopes[l]}σ", size=15, fit=92)


def direction(choice: Choice, theta: ArrayLike) -> Picture:
    """Draw the values of θ at one port, with the multiples σd of one direction ringed.

    Beside them is each destination's factor 1 + vγ along that direction. The deterministic rule first looks
    for a direction that no destination forbids entirely, and then for a good σ.

    Parameters
    ----------
    choice : Choice
        The choice at a port, such as ``step.choice``.
    theta : vector
        The direction, with one element of the choice's field for each coordinate of θ. The rings are drawn
        if there are two coordinates, and the field has at most 16 elements.

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If `theta` has the wrong length, or an entry that is not in the field.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> choice = lab.construct(lab.examples.crosstalk()).steps[3].choice
    >>> lab.plots.direction(choice, (1, 1))
    The ringed cells are the multiples σd of the direction d = (1, 1). No destination forbids them all.
    """
    at = conditions_of(choice)
    theta = choice.checked(theta)
    c = Canvas()
    with c.part(Area(x=0, y=0, width=350, height=310)):
        plane(c, Area(x=4, y=4, width=334, height=308), at, direction=theta)
    with c.part(Area(x=350, y=0, width=TABLE, height=30 + 29 * min(6, len(at.destinations)))) as area:
        _draw_table(c, area, choice, theta, focus=None)
    slopes = at.field.dot(at.omega, theta)
    against = [t for l, t in enumerate(at.destinations) if at.omega0[l] == 0 and slopes[l] == 0]
    outcome = f"All are forbidden by {listed(against)}." if against else "No destination forbids them all."
    return c.picture(
        310, f"The ringed cells are the multiples σd of the direction d = {vector(theta)}. {outcome}"
    )


def lemma(c: Canvas, band: Area, step: Step, now: Stage, latest: int | None, names: Sequence[str]) -> None:
    """The grid, and beside it the table of slopes. Once a σ is picked, it gives way to each F·A for that σ.

    `latest` is the last pick, if it was a bad λ or any σ. `names` are the destinations that get a card.
    """
    at, direction, focus = now.at, now.theta, now.waiting
    theta = None if latest is None else now.result(latest)
    if now.waiting is not None and latest is not None:  # show where the bad λ leads, and whom it harms
        direction, theta = now.result(latest), None
        focus = at.destinations.index(now.harmed(latest)[0])
    left, right = beside_plane(band)
    with c.part(left):
        marked = direction if theta is None and len(direction) != 2 else theta  # only two entries get rings
        plane(c, left._replace(y=left.y + 4), at, marked, direction=direction)
    if theta is None:
        with c.part(right._replace(x=right.x + 6, width=TABLE)) as area:
            _draw_table(c, area, step.choice, direction, focus)
        return
    slopes, factors = at.field.dot(at.omega, direction), at.factors(theta)
    headings = []
    for t in names:
        l = at.destinations.index(t)
        headings.append((t, f"{c.names.node(t)}: factor {at.omega0[l]} + {slopes[l]}σ = {factors[l]}"))
    products.cards(c, right, step.with_theta(theta), headings)


def picks(c: Canvas, area: Area, now: Stage, tried: Sequence[int]) -> None:
    """A button for each value of λ or σ. One that was tried and did harm is struck out."""
    if now.waiting is None:
        letter, effect = "σ", f"to use σ·{vector(now.theta, 4)}"
    else:
        letter, effect = "λ", f"to get λ·{vector(now.theta, 4)} + {vector(now.safe(), 4)}"
    count = min(SIDE, now.at.field.order)
    pitch = min(48, (area.width - 14) / count)
    y = area.y + 24
    with c.part(area):
        c.text(area.x + 10, area.y + 11, f"Pick {letter}, {effect}", size=15, bold=True, fit=area.width)
        with c.group(f"Pick {letter}"):
            for value in range(count):
                x = area.x + 10 + pitch * value
                harmed = value in tried and now.harmed(value)
                style = highlight(BAD if harmed else GOOD) if value in tried else BUTTON
                outcome = f", which harms {listed(harmed)}" if harmed else ""
                with c.control(("pick", value), f"{letter} = {value}{outcome}"):
                    c.boxed(Area(x, y, width=pitch - 3, height=33), value, style, size=min(18, pitch * 0.6))
                if harmed:
                    c.lines([(x + 3, y + 30, x + pitch - 6, y + 3)], colour=BAD, weight=2.5)


def story(now: Stage, latest: int | None) -> str:
    """What the last pick did, and what to pick next."""
    at, lambdas = now.at, now.lambdas
    theta = vector(now.theta)
    if latest is not None:
        new = vector(now.result(latest))
        harmed = listed(now.harmed(latest))
        again = "" if now.least_good() is None else f" Pick another {'σ' if now.waiting is None else 'λ'}."
        if now.waiting is not None:
            return (
                f"λ = {latest} gives the direction {new}, which no longer serves {harmed}: its slope is 0. "
                f"The picture shows that, but we are still at {theta}.{again}"
            )
        if harmed:
            why = f"where the factor is 0 for {harmed}, so F·A is singular"
            return f"σ = {latest} gives {new}, {why}.{again}"
        return (
            f"Done. σ = {latest} gives the weights {new}, and no factor is 0. "
            f"So every F·A is nonsingular, and port {at.port} can send that."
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
            "so that nobody forbids σ times that direction."
        )
    return (
        f"{start} It serves {served}, but not {at.destinations[now.waiting]}. Pick λ, "
        f"to blend in that destination's safe choice {vector(now.safe())}."
    )
