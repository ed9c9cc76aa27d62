"""The deterministic rule at work: W, then w by Lemma 2, then σ."""

from __future__ import annotations

from ..algebra.linalg import identity
from ..multicast.choice import Choice
from .kit.canvas import Canvas
from .kit.picture import Picture
from .kit.styles import (
    BAD,
    GOOD,
    Style,
    colour_of,
    highlight,
)
from .kit.words import listed, vector

ROWS = 8  # the most destinations drawn


def frame_count(choice: Choice) -> int:
    return 2 + len(choice.working.trail) + len(choice.working.forbidden)


def lemma(choice: Choice, index: int) -> Picture:
    c, at, (W, trail, w, forbidden, sigma) = Canvas(), choice.conditions, choice.working
    field, names = at.field, at.destinations
    built, struck = min(index, len(trail)), list(forbidden.items())[: max(0, index - len(trail))]
    last, now = index == frame_count(choice) - 1, trail[built - 1][0] if built else w * 0
    focus = None if last or not index else struck[-1][0] if struck else W[built - 1]
    products, letter = field.dot(at.omega, now), "w" if built == len(trail) and index else "c"
    first = max(0, min((focus or 0) - ROWS // 2, len(names) - ROWS))
    columns = {
        "": 12,
        "case": 80,
        "ω (each y(p)·γ)": 130,
        "in W?": 300,
        f"{letter}·ω": 450,
        "factor 1 + vγ": 560,
        "forbids": 750,
    }
    for title, x in columns.items():
        c.text(x, 14, title, size=14, faint=True)
    for row, l in enumerate(range(first, min(len(names), first + ROWS))):
        y, tone = 42 + 27 * row, colour_of(at.everyone, names[l])
        c.box(
            x=4,
            y=y - 13,
            width=852,
            height=26,
            style=highlight(weight=1.5) if l == focus else Style(tint=0.04),
        )
        c.text(12, y, names[l], size=15, colour=tone, bold=True, fit=62)
        c.text(90, y, 1 if l in at.matched else 2, size=15)
        c.text(130, y, vector(at.omega[l]), size=15, fit=164)
        reason = f"yes: y({at.matched[l]})·γ = {at.omega[l, at.matched[l]]}" if l in at.matched else "no"
        c.text(300, y, reason if l in W else reason.replace("yes", "no"), size=15, bold=l in W)
        if built and l in W:
            c.verdict(450, y, bool(products[l]), str(products[l]), size=15)
        elif built:
            c.text(466, y, products[l], size=15, faint=True)
        if struck or last:
            c.text(560, y, f"{at.omega0[l]} + {products[l]}·σ", size=15)
        if l in dict(struck) or last:
            c.text(
                750,
                y,
                f"σ = {forbidden[l]}" if l in forbidden else "nothing",
                size=15,
                colour=tone,
                bold=l in forbidden,
            )
    y = 52 + 27 * min(ROWS, len(names))
    c.text(12, y + 12, f"{letter} = {vector(now, 5)}" if built or last else "", size=17, bold=True)
    c.text(236, y + 12, "σ:", size=17, bold=True)
    for value in range(min(field.order, 16)):
        x, who = 262 + 37 * value, [names[l] for l, bad in struck if bad == value]
        chosen = last and value == sigma
        c.box(
            x=x,
            y=y - 4,
            width=33,
            height=32,
            style=highlight(GOOD, tint=0.2, weight=3) if chosen else Style(tint=0.07),
        )
        c.text(x + 16.5, y + 12, value, size=16, anchor="middle", bold=chosen, faint=bool(who))
        if who:
            c.lines([(x + 3, y + 25, x + 30, y - 1)], colour=BAD, weight=2.5)
            c.text(
                x + 16.5,
                y + 40,
                who[0] if len(who) == 1 else f"by {len(who)}",
                size=12,
                anchor="middle",
                fit=40,
            )
    if last and sigma is None:
        caption = f"GF({field.order}) has no value left. The rule is only sure to work when |F| > g."
    elif last:
        caption = (
            f"The least value left is σ = {sigma}, so θ = σ·w = {vector(field.multiply(sigma, w))}. "
            f"The factors are then {vector(at.factors(field.multiply(sigma, w)))}, and none is 0."
        )
    elif struck:
        l, bad = struck[-1]
        caption = (
            f"{names[l]}'s factor is {at.omega0[l]} + {products[l]}·σ. That is 0 just when σ = {bad}, "
            f"so {bad} is struck out."
        )
    elif not index:
        members = (
            f"W holds {listed(names[l] for l in W)}: the" if W else "W is empty, so w = 0. It would hold the"
        )
        caption = (
            f"At port {at.port}, over GF({field.order}), "
            f"{members} destinations in Case 1 whose matched y(p)·γ is not 0."
        )
    else:
        t, p, scale = names[W[built - 1]], at.matched[W[built - 1]], trail[built - 1][1]
        if built == 1:
            caption = (
                f"Start from c = {vector(now)}, which picks y({p}), the vector that {t}'s flow forwards. "
                f"It serves {t}, "
                f"because {t} is in W."
            )
        elif scale is None:
            caption = f"c·ω is already nonzero for {t}, so c stays as it is."
        else:
            caption = (
                f"c·ω was 0 for {t}. Replace c by λ·c + {vector(identity(len(w))[p])}, "
                f"which serves {t} whatever λ is. "
                f"λ = {scale} is the least value that keeps "
                f"{listed(names[l] for l in W[: built - 1])} served."
            )
        caption += " All of W is served, so this c is w." * (built == len(W))
    return c.picture(y + 52, caption)
