"""The deterministic rule with the reader's own picks: blend a direction with λ, then scale it by σ."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..multicast.choice import Choice, conditions_of
from ..multicast.invariant import Conditions
from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import BAD, BAND, BUTTON, GOOD, colour_of, highlight
from .kit.words import listed, vector
from .thetas import SIDE, plane

ROWS = 6  # the most destinations that are drawn
LEFT = 350  # where their table starts
HEIGHT = 320


class Stage(NamedTuple):
    """How far Lemma 2 has got with some values of λ."""

    at: Conditions
    theta: Ints  # the direction so far
    served: list[int]
    waiting: int | None  # the next destination that the direction does not serve

    def safe(self) -> Ints:
        """The safe choice of the destination that is waiting."""
        return _safe_choice(self.at, self.waiting or 0)

    def result(self, pick: int) -> Ints:
        """λd + safe while someone is waiting, and after that σd."""
        scaled = self.at.field.multiply(pick, self.theta)
        return scaled if self.waiting is None else self.at.field.add(scaled, self.safe())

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
    """Follow Lemma 2, with one of `lambdas` for each blend, until they run out or everyone is served."""
    at = choice.conditions
    W = choice.working.W
    picks = list(lambdas)
    theta = _safe_choice(at, W[0]) if W else zeros(len(at.heard))
    for n, l in enumerate(W):
        if not at.field.dot(at.omega[l], theta):
            now = Stage(at, theta, served=W[:n], waiting=l)
            if not picks:
                return now
            theta = now.result(picks.pop(0))
    return Stage(at, theta, served=W, waiting=None)


def _draw_table(c: Canvas, choice: Choice, theta: Ints, focus: int | None, sigma: int | None = None) -> None:
    """Each destination's factor along the direction d. The row of destination number `focus` is marked."""
    at = choice.conditions
    slopes = at.field.dot(at.omega, theta)
    first = max(0, min((focus or 0) - ROWS // 2, len(at.destinations) - ROWS))
    c.text(LEFT + 48, 14, "ω", faint=True)
    c.text(LEFT + 140, 14, "safe choice", faint=True)
    c.text(LEFT + 250, 14, f"slope at {vector(theta, 4)}", faint=True)
    c.text(LEFT + 384, 14, "factor at σd", faint=True)
    for l, t in enumerate(at.destinations[first : first + ROWS], first):
        y = 42 + 29 * (l - first)
        c.box(x=LEFT, y=y - 13.5, width=506, height=27, style=highlight(weight=1.5) if l == focus else BAND)
        c.text(LEFT + 6, y, t, size=15, colour=colour_of(at.everyone, t), bold=True, fit=42)
        c.text(LEFT + 48, y, vector(at.omega[l], 4), size=15, fit=92)
        c.text(LEFT + 140, y, vector(_safe_choice(at, l), 4), size=15, fit=104)
        if l in choice.working.W:
            served = bool(slopes[l])
            c.verdict(LEFT + 250, y, served, f"{slopes[l]}, {'served' if served else 'not served'}", size=15)
        else:
            c.text(LEFT + 266, y, f"{slopes[l]}, not at risk", size=15, faint=True)
        factor = f"{at.omega0[l]} + {slopes[l]}σ"
        if sigma is None:
            c.text(LEFT + 384, y, factor, size=15)
        else:
            value = at.factors(at.field.multiply(sigma, theta))[l]
            c.verdict(LEFT + 384, y, bool(value), f"{factor} = {value}", size=15, fit=112)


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
    with c.part(Area(x=0, y=0, width=LEFT, height=HEIGHT - 10)):
        plane(c, Area(x=4, y=4, width=LEFT - 20, height=HEIGHT - 14), at, direction=theta)
    with c.part(Area(x=LEFT, y=0, width=510, height=32 + 29 * min(ROWS, len(at.destinations)))):
        _draw_table(c, choice, theta, focus=None)
    slopes = at.field.dot(at.omega, theta)
    against = [t for l, t in enumerate(at.destinations) if at.omega0[l] == 0 and slopes[l] == 0]
    outcome = f"All are forbidden by {listed(against)}." if against else "No destination forbids them all."
    return c.picture(
        HEIGHT - 10, f"The ringed cells are the multiples σd of the direction d = {vector(theta)}. {outcome}"
    )


def lemma(choice: Choice, lambdas: Sequence[int], tried: Sequence[int]) -> Picture:
    """`lambdas` were good picks. `tried` are the picks since then: bad ones, or any σ."""
    now = stage(choice, lambdas)
    latest = tried[-1] if tried else None
    theta = now.theta
    focus = now.waiting
    sigma = None
    if now.waiting is None:
        sigma = latest
    elif latest is not None:  # show where the bad λ would lead, and the first destination that it harms
        theta = now.result(latest)
        harmed = now.harmed(latest)
        if harmed:
            focus = now.at.destinations.index(harmed[0])

    c = Canvas([*now.at.everyone, now.at.port.node])
    with c.part(Area(x=0, y=0, width=LEFT, height=HEIGHT)):
        plane(c, Area(x=4, y=4, width=LEFT - 20, height=HEIGHT - 14), now.at, direction=theta)
    with c.part(Area(x=LEFT, y=0, width=510, height=HEIGHT)):
        _draw_table(c, choice, theta, focus, sigma)
        _draw_picks(c, 52 + 29 * min(ROWS, len(now.at.destinations)), now, tried)
    return c.picture(HEIGHT, _story(now, lambdas, latest))


def _draw_picks(c: Canvas, y: float, now: Stage, tried: Sequence[int]) -> None:
    """A button for each value of λ or σ. One that was tried and did harm is struck out."""
    if now.waiting is None:
        letter = "σ"
        effect = f"The port will use σ·{vector(now.theta, 5)}"
    else:
        letter = "λ"
        effect = f"The new direction is λ·{vector(now.theta, 5)} + {vector(now.safe(), 5)}"
    c.text(LEFT + 6, y, f"Pick {letter}.  {effect}", size=16, bold=True, fit=500)
    count = min(SIDE, now.at.field.order)
    pitch = min(52, 500 / count)
    for value in range(count):
        x = LEFT + 6 + pitch * value
        middle = x + pitch / 2 - 2.5
        harmed = []
        style = BUTTON
        if value in tried:
            harmed = now.harmed(value)
            style = highlight(BAD if harmed else GOOD)
        with c.control(("pick", value), f"{letter} = {value}"):
            c.box(x, y + 18, width=pitch - 5, height=36, style=style)
            c.text(middle, y + 36, value, size=18, anchor="middle", bold=True)
        if harmed:
            c.lines([(x + 3, y + 51, x + pitch - 8, y + 21)], colour=BAD, weight=2.5)
            c.text(middle, y + 65, " ".join(harmed), size=12, anchor="middle", fit=pitch)


def _story(now: Stage, lambdas: Sequence[int], latest: int | None) -> str:
    at = now.at
    theta = vector(now.theta)
    if latest is not None:
        new = vector(now.result(latest))
        harmed = listed(now.harmed(latest))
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
