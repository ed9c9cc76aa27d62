"""What the views of one port share: the menu of ports, and the cases with nothing to show."""

from __future__ import annotations

from collections.abc import Collection

from ...multicast.record import Step
from ...views import frame, products, thetas
from ...views.kit.canvas import Canvas
from ...views.kit.names import names_of
from ...views.kit.words import listed
from ..controls import select
from ..session import Bench
from .steps import draw_strip, overlay, without_code


def port_menu(state: Bench) -> str:
    names = names_of(tuple(state.network.nodes))
    ports = {n: names.port(step.port) for n, step in enumerate(state.steps)}
    return select("Port", "goto", ports, state.step) if ports else ""


def open_step(state: Bench) -> Step | None:
    """The step on show, provided that every H is nonsingular before it, so that a θ can be chosen."""
    step = state.steps[state.step] if state.steps else None
    return step if step is not None and step.before.det.all() else None


def why_closed(state: Bench) -> list[str]:
    """Why there is no such step."""
    if state.saved:
        return ["This is the file's own code, which has no steps. Redesign builds a new one."]
    if not state.steps:
        return without_code(state)
    step = state.steps[state.step]
    lost = listed(t for t, det in zip(step, step.before.det, strict=True) if not det)
    return [
        f"The code is frozen, and H is singular for {lost} before port {step.port} is reached.",
        "Redesign mends it.",
    ]


def draw_closed(c: Canvas, places: frame.Layout, state: Bench) -> None:
    """The network and its matrices, with no port to work on."""
    frame.top(c, places, state.network, state.window, overlay(state))
    build = state.outcome.build
    frame.notice(
        c,
        places.middle._replace(width=430),
        "No θ can be chosen here." if build else "There is no code to show.",
    )
    if build:
        draw_strip(c, places, state, build)


def carded(state: Bench, step: Step, places: frame.Layout, singular: Collection[str]) -> list[str]:
    """The destinations that get a card. If not all fit, the chosen one comes first, and then the singular."""
    _, room = thetas.beside_plane(places.middle)
    wanted = sorted(step, key=lambda t: (t != state.focus, t not in singular))[
        : products.most_cards(step, room.width)
    ]
    return [t for t in step if t in wanted]


def about_stuck(state: Bench) -> str:
    """A sentence on where the construction stops, if it does."""
    if state.outcome.code is not None or state.stuck_here:
        return ""
    return f"The construction gets stuck later, at port {state.steps[-1].port}."
