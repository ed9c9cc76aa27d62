"""What the views of one port share: its menu, its strip and cards, and what an edit does there."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ...multicast.invariant import Conditions
from ...multicast.record import Step
from ...views import cards, frame, products, steps, thetas
from ...views.kit.canvas import Act, Canvas
from ...views.kit.names import names_of
from ...views.kit.words import listed
from ..controls import select
from ..session import EVERY_FLOW, Bench
from .topic import Topic


def port_menu(state: Bench) -> str:
    names = names_of(tuple(state.network.nodes))
    ports = {n: names.port(step.port) for n, step in enumerate(state.steps)}
    return select("Port", "goto", ports, state.step) if ports else ""


def is_open(state: Bench) -> bool:
    """Is there a step on show, with every H nonsingular before it, so that a θ can be chosen?"""
    return bool(state.steps and state.current.before.det.all())


class Closed(Topic):
    """The picture and the caption that take a view's place while it has no port to work on."""

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        frame.top(c, places, state.network, state.window, overlay(state))
        words = "No θ can be chosen here." if state.steps else "There is no code to show."
        frame.notice(c, places.middle._replace(width=430), words)
        if state.steps:
            draw_strip(c, places, state)

    def caption(self, state: Bench) -> list[str]:
        if state.saved:
            return ["This is the file's own code, which has no steps. Redesign builds a new one."]
        if not state.steps:
            return without_code(state)
        step = state.current
        lost = listed(t for t, det in zip(step, step.before.det, strict=True) if not det)
        singular = f"H is singular for {lost} before port {step.port} is reached"
        return [f"The code is frozen, and {singular}.", "Redesign mends it."]


def overlay(state: Bench) -> frame.Overlay:
    """The port at work and a destination's flow, or else the cut that holds the code back.

    A click on a destination shows its flow. In the Steps view, another click shows those of both cards.
    """
    build, cut = state.outcome.build, state.outcome.cut or state.cut
    side = cut.nodes if cut else None
    if build is None:
        return frame.Overlay(side=side)

    def act_of(name: str) -> Act | None:
        if name not in state.network.destinations or len(state.network.destinations) == 1:
            return None
        again = state.view == "steps" and name == state.followed and state.focus != EVERY_FLOW
        return ("focus", EVERY_FLOW if again else name)

    names = state.names if state.focus == EVERY_FLOW else (state.followed,)
    flows = [] if cut else [build.flows[t] for t in names]
    return frame.Overlay(flows, side=side, port=state.current.port, node_act=act_of)


def draw_strip(c: Canvas, places: frame.Layout, state: Bench, trial: Step | None = None) -> None:
    """With a `trial` of another θ at this port, the strip has that θ's det H, and none for later steps."""
    assert state.outcome.build
    dets = steps.dets(state.outcome.build, state.rows, state.step)
    if trial is not None and not np.array_equal(trial.weights, state.current.weights):
        place = state.step - steps.in_view(state.network, state.step).start
        for t, row in dets.items():
            row[place:] = [None] * len(row[place:])
            if t in trial:
                det = int(trial.plain(t).det)
                row[place] = steps.Det(str(det), det != 0)
    frame.strip(c, places, state.network, dets, state.step)


def draw_closeup(c: Canvas, places: frame.Layout, state: Bench, step: Step) -> bool:
    """Draw the part of a card that the reader has enlarged, if there is one, and say whether there is."""
    if not state.closeup or state.closeup[0] not in step:
        return False
    t, letter, row, column = state.closeup
    update = step.plain(str(t))
    with c.part(places.upper) as area:
        cards.enlarged(c, area, update, step.hop.field.order, str(letter), (int(row), int(column)))
    return True


def without_code(state: Bench) -> list[str]:
    """Why there is no code."""
    blocked = state.outcome.cut is not None
    return [state.outcome.problem, "Click an entry of G to add a wire, or press Edit." if blocked else ""]


def carded(state: Bench, step: Step, places: frame.Layout, singular: Collection[str]) -> list[str]:
    """The destinations that get a card. If not all fit, the chosen one comes first, and then the singular."""
    _, room = thetas.beside_plane(places.middle)
    ranked = sorted(step, key=lambda t: (t != state.focus, t not in singular))
    wanted = ranked[: products.most_cards(step, room.width)]
    return [t for t in step if t in wanted]


def about_stuck(state: Bench) -> str:
    """A sentence on where the construction stops, if it does."""
    if state.outcome.code is not None or state.stuck_here:
        return ""
    return f"The construction gets stuck later, at port {state.steps[-1].port}."


def same_port(before: Step, after: Step) -> bool:
    """Are two steps about one port, over one field, with as many entries in θ?"""
    same_field = before.hop.field is after.hop.field
    return before.port == after.port and same_field and len(before.weights) == len(after.weights)


def _line(at: Conditions, l: int) -> tuple[int, ...] | None:
    """What destination l forbids, in a form in which equal sets of θ look equal. None means nothing."""
    if l not in at.strict:
        return None
    lead = next(weight for weight in at.omega[l].tolist() if weight)
    return (*at.field.divide(at.omega[l], lead).tolist(), int(at.field.divide(at.omega0[l], lead)))


def moved_lines(before: Conditions, after: Conditions) -> str:
    """Which destinations forbid something else than they did, as a sentence with no full stop."""
    lines = [_line(after, l) for l in range(len(after.destinations))]
    moved = [l for l, line in enumerate(lines) if line != _line(before, l)]
    shape = {1: "value", 2: "line"}.get(len(after.heard), "values of θ")
    clauses = []
    for l in moved[:2]:
        twins = [t for other, t in enumerate(after.destinations) if other != l and lines[other] == lines[l]]
        if lines[l] is None:
            what = "nothing"
        else:
            what = f"the same {shape} as {listed(twins, 2)}" if twins else f"{thetas.equation(after, l)} = 0"
        clauses.append(f"{after.destinations[l]} now forbids {what}")
    if len(moved) > 2:
        others = listed((after.destinations[l] for l in moved[2:]), 2)
        clauses.append(f"what {others} may forbid has changed too")
    return "; ".join(clauses) or f"At port {after.port}, every destination forbids what it did before"
