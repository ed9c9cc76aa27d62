"""Pictures of the two updates. Each shows F × A = H before and after, so that what changes can be seen."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..multicast.record import Step, Update
from ..support.errors import require_kind
from .cards import side_by_side, tall_card, tall_height
from .kit.canvas import WIDTH, Area, Canvas
from .kit.picture import Picture
from .kit.words import listed, polynomial, vector

CARD_WIDTH = WIDTH / 2


def pages(names: tuple[str, ...], size: int) -> list[tuple[str, ...]]:
    """The destinations, in groups that are shown together."""
    return [names[n : n + size] for n in range(0, len(names), size)]


def step_sentence(step: Step, names: Sequence[str]) -> str:
    at = step.choice.conditions
    theta = step.weights
    dets = step.before.det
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
    lost = [t for t, factor in factors.items() if not factor]
    if lost:
        return f"Port {step.port} {sends}. That multiplies det H by 0 for {listed(lost)}: H is singular."
    effects = listed(f"by {factors[t]} for {t}" for t in names if t in factors)
    return (
        f"Port {step.port} {sends}{tries}. "
        + (f"That multiplies det H {effects}, so every" if effects else "Every")
        + " H stays nonsingular."
    )


def renumbering(step: Step) -> str:
    """A sentence on how G's entries are written in F, if the larger field has other numbers for them."""
    extension = step.hop.extension
    entries = [n for n in np.unique(step.hop.network.G(step.layer)).tolist() if extension.embedding[n] != n]
    if not entries:
        return ""
    numbers = extension.embedding[entries].tolist()
    return f"GF({extension.field.order}) writes G's {listed(entries, 3)} as {listed(numbers, 3)}."


KEY = " In A, solid rows are chosen and dashed rows are assumed."


def step(value: Step) -> Picture:
    sentence = f"{step_sentence(value, list(value)[:2])} {renumbering(value)}".strip()
    return _step(Canvas(value.hop.network.nodes), value, sentence)


def polynomials(step: Step) -> Picture:
    """Draw a step with each symbol written as a polynomial in D.

    `draw` writes a symbol of the extension field as galois's number for it, such as 3 for D + 1 in GF(4).
    As a polynomial, its coefficient of D^t is what the port sends in round t.

    Parameters
    ----------
    step : Step
        One of a construction's `steps`.

    Returns
    -------
    Picture
        F × A = H before and after the step, for its first two destinations.

    Raises
    ------
    InputError
        If `step` is not a step.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> step = lab.construct(lab.examples.tight(2)).steps[3]
    >>> print(lab.plots.polynomials(step).caption[:26])
    Port b.0 sends x = (0, D).
    """
    require_kind(step, Step, "The step", "one of a construction's steps, such as build.steps[6]")
    extension = step.hop.extension
    c = Canvas(
        step.hop.network.nodes, spell=lambda symbol: polynomial(extension.coefficients(symbol).tolist())
    )
    return _step(c, step, f"Port {step.port} sends x = ({', '.join(map(c.spell, step.X[step.place]))}).")


def _step(c: Canvas, value: Step, sentence: str) -> Picture:
    names = list(value)[:2]
    height = max(tall_height(value.plain(t)) for t in names)
    side_by_side(c, Area(x=0, y=0, width=CARD_WIDTH * len(names), height=height), value, names, tall_card)
    more = f" Only {listed(names)} are drawn." if len(names) < len(value) else ""
    return c.picture(height, sentence + KEY + more)


def update(value: Update) -> Picture:
    c = Canvas([*value.everyone, *(port.node for port in (*value.columns, *value.rows))])
    height = tall_height(value)
    port = value.columns[value.position]
    with c.part(Area(x=0, y=0, width=CARD_WIDTH, height=height)) as area:
        tall_card(c, area, value, type(value.F).order)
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
