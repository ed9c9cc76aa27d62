"""Pictures of the construction's steps: F × A = H for each destination, and det H along the way."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..multicast.record import Construction, Step, Update
from ..network.layers import Network, Port
from .kit.canvas import WIDTH, Act, Area, Canvas
from .kit.grids import grid, port_label
from .kit.picture import Picture
from .kit.styles import (
    BAD,
    DASHES,
    EMPTY_CARD,
    INK,
    colour_of,
    highlight,
    outline,
    tile,
)
from .kit.words import counted, listed, vector

CARD_HEIGHT = 158
MOST = 5  # rows or columns of a matrix on a card


def card(c: Canvas, area: Area, update: Update, colour: str, dash: str = "") -> None:
    x, y, width, height = area
    good, (R, L), q = bool(update.det != 0), update.F.shape, update.position
    c.box(
        x,
        y,
        width,
        height,
        style=highlight(colour if good else BAD, tint=0.04, weight=1.2 if good else 2.5, radius=8),
    )
    c.lines([(x + 10, y + 15, x + 34, y + 15)], colour=colour, weight=2.4, dash=dash)
    what = "" if width < 380 else ": x replaces a row of A" if update.case == 1 else ": F and A grow"
    name = update.destination if len(update.destination) < 14 else update.destination[:12] + "…"
    c.text(
        x + 40,
        y + 15,
        f"{name} · Case {update.case}{what}",
        size=14,
        colour=colour,
        bold=True,
        fit=width - 30,
    )
    r, l = min(R, MOST), min(L, MOST)
    cell = min(28, (height - 68) / l, (height - 84) / r, (width - 78) / (l + 2 * r))
    left, middle = x + (width - (l + 2 * r) * cell - 62) / 2, y + 42 + (height - 68) / 2
    around = max(0, min(q - MOST // 2, L - MOST))
    for title, matrix, sign, start, row, column in (
        ("F", update.F, "×", (0, around), None, q),
        ("A", update.A, "=", (around, 0), q, None),
        ("new H", update.H, "", (0, 0), None, None),
    ):
        top = middle - min(len(matrix), MOST) * cell / 2
        used, tall = grid(
            c, left, top, matrix, cell=cell, most=(MOST, MOST), start=start, row=row, column=column
        )
        labels = [port_label(port) for port in update.columns[around : around + l]]
        for n, label in enumerate(
            labels if title == "F" and cell >= 21 and max(map(len, labels)) <= 3 else ()
        ):
            c.text(
                left + (n + 0.5) * cell,
                top + tall + 7,
                label,
                size=11,
                anchor="middle",
                faint=n + around != q,
            )
        c.text(left + used / 2, top - 8, title, size=13, anchor="middle", bold=True)
        c.text(left + used + 15, middle, sign, size=18, anchor="middle")
        left += used + 31
    factor = "H was singular" if update.factor is None else f"1 + vγ = {int(update.factor)}"
    c.text(x + 10, y + height - 13, factor, size=14, bold=True)
    verdict = f"det H: {int(update.det_before)} → {int(update.det)}"
    verdict += (", nonsingular" if good else ", singular") if width > 380 else ""
    c.verdict(x + width - 24 - 7.1 * len(verdict), y + height - 13, good, verdict)


def cards(c: Canvas, y: float, step: Step, names: Sequence[str], height: float = CARD_HEIGHT) -> None:
    net, width = step.hop.network, (WIDTH + 4) / max(2, len(names))
    for n, t in enumerate(names):
        area, colour = (
            Area(x=2 + n * width, y=y, width=width - 8, height=height),
            colour_of(net.destinations, t),
        )
        if t in step:
            card(c, area, step[t], colour, DASHES[n % len(DASHES)])
        else:
            c.box(*area, style=EMPTY_CARD)
            c.paragraph(
                area[0] + 12,
                y + 20,
                f"{t} lies in layer {net.layer_of[t]}. No port from there on can affect it.",
                width=width - 30,
            )


def pages(names: tuple[str, ...], rate: int) -> list[tuple[str, ...]]:
    """The destinations, in groups whose cards fit side by side."""
    size = 3 if rate <= 2 else 2
    return [names[n : n + size] for n in range(0, len(names), size)]


def all_ports(net: Network) -> list[Port]:
    """The ports that a complete construction visits."""
    return [
        port for i in range(1, max(net.layer_of[t] for t in net.destinations)) for port in net.ports(i, "tx")
    ]


def strip(
    c: Canvas,
    area: Area,
    build: Construction,
    names: Sequence[str],
    current: int | None = None,
    outcomes: Mapping[str, tuple[bool, str]] | None = None,
) -> None:
    """det H after every step, a row a destination, and at each row's end what it decoded."""
    x, y, width, height = area
    ports, most = all_ports(build.network), 160
    first = (current or 0) // most * most
    shown = range(first, min(len(ports), first + most))
    left, pitch = x + 66, min(24, (height - 18) / len(names))
    wide = min(56, (width - 66 - (230 if outcomes else 8)) / len(shown))
    labelled = wide >= 6.5 * max(len(port_label(ports[n])) for n in shown)
    dets = {t: build.dets_after(t, build.steps[shown.start : shown.stop]) for t in names}
    c.text(left - 8, y + 9, "det H", size=13, anchor="end", bold=True)
    for row, t in enumerate(names):
        middle = y + 18 + (row + 0.5) * pitch
        c.text(
            left - 8,
            middle,
            t,
            size=14,
            anchor="end",
            colour=colour_of(build.network.destinations, t),
            bold=True,
            fit=58,
        )
        if outcomes:
            c.verdict(x + width - 218, middle, *outcomes[t], fit=200)
    for k, n in enumerate(shown):
        act: Act | None = ("goto", n) if n < len(build.steps) else None
        with c.control(act, f"Step {n + 1}, port {ports[n]}"):
            if labelled:
                label = port_label(ports[n])
                c.text(
                    left + (k + 0.5) * wide,
                    y + 9,
                    label,
                    size=12,
                    anchor="middle",
                    faint=n != current,
                    bold=n == current,
                    fit=wide,
                )
            for row, t in enumerate(names):
                det, top = dets[t][k] if act else None, y + 18 + row * pitch
                tone = INK if det is None else colour_of(build.network.destinations, t) if det else BAD
                tall = pitch - 2 if det != 0 or wide >= 14 else 4  # too narrow for a number: a zero is a gap
                c.box(
                    left + k * wide + 0.5,
                    top + pitch - 1 - tall,
                    wide - 1,
                    tall,
                    style=tile(tone, tint=0.04 if det is None else 0.22 if det else 0.6),
                )
                if det is not None and wide >= 14:
                    c.text(
                        left + (k + 0.5) * wide,
                        top + pitch / 2,
                        det,
                        size=min(14, wide * 1.6 / len(str(det))),
                        anchor="middle",
                        bold=det == 0,
                    )
    if not labelled:
        c.text(
            left,
            y + 9,
            f"after steps {shown.start + 1} to {shown.stop}, of {len(ports)}",
            size=12,
            faint=True,
        )
    if current is not None:
        c.box(
            left + (current - first) * wide, y + 17, wide, pitch * len(names) + 2, style=outline(weight=2.5)
        )


def step_sentence(step: Step, names: Sequence[str]) -> str:
    at, theta, q = step.choice.conditions, step.weights, step.place
    sends = (
        f"sends x = {vector(step.X[q])}, with θ = {vector(theta)}" if theta.any() else "stays silent (θ = 0)"
    )
    tries = f" on draw {step.draws}" if step.draws > 1 else ""
    dets = step.before.det
    if not dets.all():
        lost = [t for t, det in zip(at.destinations, dets, strict=True) if not det]
        return f"Port {step.port} {sends}. H was singular before this step for {listed(lost)}."
    factors = dict(zip(at.destinations, at.factors(theta).tolist(), strict=True))
    if lost := [t for t, factor in factors.items() if not factor]:
        return (
            f"Port {step.port} {sends}. That makes 1 + vγ = 0 for {listed(lost)}, so det H = 0: "
            "H is singular."
        )
    effects = listed(f"by {factors[t]} for {t}" for t in names if t in factors)
    return (
        f"Port {step.port} {sends}{tries}. "
        + (f"That multiplies det H {effects}. " if effects else "")
        + "No factor is 0, so every H stays nonsingular."
    )


def step(value: Step) -> Picture:
    c, names = Canvas(), pages(tuple(value), value.X.shape[1])[0]
    cards(c, 2, value, names, height=184)
    more = f" Only {listed(names)} are drawn." if len(names) < len(value) else ""
    return c.picture(190, step_sentence(value, names) + more)


def update(value: Update) -> Picture:
    c = Canvas()
    card(c, Area(x=2, y=2, width=424, height=184), value, colour_of(value.everyone, value.destination))
    c.text(450, 20, f"F's columns and A's rows: {listed(value.columns, 6)}", fit=400)
    for n, (name, entries) in enumerate((("α", value.alpha), ("v", value.v), ("γ", value.gamma))):
        c.text(
            450,
            56 + 28 * n,
            f"{name} = {'undefined' if entries is None else vector(np.asarray(entries))}",
            size=16,
        )
    return c.picture(
        190,
        f"Case {value.case} for {value.destination} at port {value.columns[value.position]}. "
        "The marked column of F is α, "
        "and the marked row of A is the port's coding vector. "
        f"det H goes from {int(value.det_before)} to {int(value.det)}.",
    )


def construction(build: Construction) -> Picture:
    c, names = Canvas(), build.network.destinations[:6]
    height = 20 + 24 * len(names)
    strip(c, Area(x=0, y=0, width=WIDTH, height=height - 2), build, names)
    return c.picture(
        height + 2,
        f"A construction of rate {build.rate} over GF({build.extension.field.order}), which takes "
        f"{counted(build.rounds, 'round')}. "
        f"The strip has det H after each of its {counted(len(build.steps), 'step')}.",
    )
