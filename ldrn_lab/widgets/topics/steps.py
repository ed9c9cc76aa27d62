"""Steps: the construction port by port, with Case 1 and Case 2."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...multicast.record import Construction, Step, all_ports
from ...views import cards, codes, frame, steps, thetas, updates
from ...views.kit.canvas import Act, Canvas, act_attribute
from ...views.kit.transfer import transfer_matrices
from ...views.kit.words import counted
from ..controls import button, field, select
from ..entries import entered_at
from ..session import EVERY_FLOW, Bench, at_port, quiet, told
from ..settings import mode_buttons, rate_menu, rounds_menu
from .lines import moved_lines, same_port
from .topic import Topic

LONG_NEWS = 120  # letters. After news this long, the caption has no room for the rate and the rounds.


class Steps(Topic):
    def frames(self, state: Bench) -> int:
        return len(state.steps)

    def position(self, state: Bench) -> int:
        return state.step

    def at_frame(self, state: Bench, index: int) -> Bench:
        return at_port(state, index)

    def where(self, state: Bench) -> str:
        """The total counts every port, even those that a stuck construction never reaches."""
        return f"Step {state.step + 1} of {len(all_ports(state.network))}"

    def controls(self, state: Bench) -> str:
        """A setting of another view is shown here too, once it has been changed."""
        parts = [mode_buttons(state)]
        if len(state.network.destinations) > 2:
            flows = {t: f"flow to {t}" for t in state.network.destinations} | {EVERY_FLOW: "the cards' flows"}
            shown = EVERY_FLOW if state.focus == EVERY_FLOW else state.followed
            parts.append(select("Flow shown", "focus", flows, shown, bare=True))
        if state.mode == "freeze" or state.message != Bench.message:  # only a frozen code can garble it
            live = f'data-live maxlength="200" {act_attribute(["message"])}'
            parts.append(field("Message", "message", state.message, extra=live))
        if state.mode != "freeze":
            parts.append(rate_menu(state) if state.rate else "")
            parts.append(rounds_menu(state) if state.rounds else "")
            parts.append(button("Redraw", ("redraw",)) if state.rule == "random" else "")
        return "".join(parts)

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        net, (build, code, _, _) = state.network, state.outcome
        if build is None:
            frame.top(c, places, net, state.window, overlay(state))
            words = "A saved code has no steps to show." if code else "There is no code to show."
            frame.notice(c, places.middle._replace(width=430), words)
        else:
            step = build.steps[state.step]
            if state.asking or not draw_closeup(c, places, state.closeup, step):
                if state.mode == "choose":
                    thetas.chooser(c, places.network, step, state.veiled)
                    transfer_matrices(c, net, places.matrices, state.window, step.port)
                else:
                    frame.top(c, places, net, state.window, overlay(state))
                card = cards.card_before if state.asking else cards.card
                cards.side_by_side(c, places.middle, step, state.names, card)
            if not state.asking:
                draw_strip(c, places, state, build)
        if build or code:
            codes.decoded(c, places.corner, code, state.rows, state.message)

    def caption(self, state: Bench) -> list[str]:
        build, code = state.outcome.build, state.outcome.code
        if build is None and code is None:
            return without_code(state)
        if state.asking:
            return [f"Which θ may port {state.steps[-1].port} use? Click a cell to try it, or press Reveal."]
        if build is None:
            assert code
            return ["This is the file's own code.", codes.verdict(code), "Redesign builds a new one."]
        step = build.steps[state.step]
        story = updates.step_sentence(step, state.names)
        if code is None:
            return _when_stuck(state, story)
        if state.frozen:
            hint = "" if state.news or code.failures() else "Click a matrix entry."
            return ["The code is frozen.", hint, codes.verdict(code), "" if state.news else story]
        if state.mode == "choose":
            ask = (
                thetas.about_slice(step.choice.conditions, step.weights)
                or "Click a cell of the grid to choose θ."
            )
            return ["" if state.news else _summary(build), story, codes.verdict(code), ask]
        others = len(state.network.destinations) - len(state.names)
        more = f"The flow menu leads to {counted(others, 'more card')}." if others and not state.news else ""
        summary = "" if len(state.news) > LONG_NEWS else _summary(build)
        return [summary, updates.renumbering(step), story, codes.verdict(code), more]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        if after.mode != "choose" or after.veiled or not (before.steps and after.steps):
            return after
        old, new = before.steps[before.step], after.steps[after.step]
        if not same_port(old, new):
            return after
        return told(after, f"{moved_lines(old.choice.conditions, new.choice.conditions)}.")

    def on_theta(self, state: Bench, *theta: int) -> Bench:
        """Later choices by hand are dropped, since this one changes what is allowed there."""
        port = state.steps[state.step].port
        if dict(state.thetas).get(port) == theta:
            return state
        earlier = {step.port for step in state.steps[: state.step]}
        kept = [choice for choice in state.thetas if choice[0] in earlier]
        return replace(quiet(state), thetas=(*kept, (port, theta)), index=state.step)

    def on_coordinate(self, state: Bench, _row: int, n: int, typed: str | None = None) -> Bench:
        step = state.steps[state.step]
        return self.on_theta(state, *entered_at(step.weights.tolist(), n, typed, step.hop.field.order))


def overlay(state: Bench) -> frame.Overlay:
    """The port at work and a destination's flow, or else the cut that holds the code back.

    A click on a destination shows its flow. In the Steps view, another click shows those of both cards.
    """
    build, cut = state.outcome.build, state.outcome.cut or state.cut
    if build is None:
        return frame.Overlay(side=cut.nodes if cut else None)

    def act_of(name: str) -> Act | None:
        if name not in state.network.destinations or len(state.network.destinations) == 1:
            return None
        again = state.view == "steps" and name == state.followed and state.focus != EVERY_FLOW
        return ("focus", EVERY_FLOW if again else name)

    names = state.names if state.focus == EVERY_FLOW else (state.followed,)
    flows = [] if cut else [build.flows[t] for t in names]
    return frame.Overlay(
        flows, side=cut.nodes if cut else None, port=build.steps[state.step].port, node_act=act_of
    )


def draw_strip(
    c: Canvas, places: frame.Layout, state: Bench, build: Construction, trial: Step | None = None
) -> None:
    """With a `trial` of another θ at this port, the strip has that θ's det H, and none for later steps."""
    dets = steps.dets(build, state.rows, state.step)
    if trial is not None and not np.array_equal(trial.weights, build.steps[state.step].weights):
        place = state.step - steps.in_view(state.network, state.step).start
        for t, row in dets.items():
            det = int(trial.plain(t).det) if t in trial else None
            row[place:] = [
                None if det is None else steps.Det(str(det), det != 0),
                *[None] * len(row[place + 1 :]),
            ]
    frame.strip(c, places, state.network, dets, state.step)


def draw_closeup(c: Canvas, places: frame.Layout, closeup: tuple[str | int, ...], step: Step) -> bool:
    """Draw the part of a card that the reader has enlarged, if there is one, and say whether there is."""
    if not closeup or closeup[0] not in step:
        return False
    t, letter, row, column = closeup
    with c.part(places.upper) as area:
        cards.enlarged(
            c, area, step.plain(str(t)), step.hop.field.order, str(letter), (int(row), int(column))
        )
    return True


def without_code(state: Bench) -> list[str]:
    """Why there is no code."""
    blocked = state.outcome.cut is not None
    return [state.outcome.problem, "Click an entry of G to add a wire, or press Edit." if blocked else ""]


def _when_stuck(state: Bench, story: str) -> list[str]:
    hidden = state.veiled and state.mode == "choose"
    if not state.stuck_here:
        return [story, "" if hidden else f"It gets stuck at step {len(state.steps)}."]
    if hidden:  # the full reason would say whether any other θ does better
        return [story, "Try another cell, or press Reveal."]
    return [state.outcome.problem]


def _summary(build: Construction) -> str:
    summary = f"Rate {build.rate}, with {counted(build.rounds, 'round')}"
    if build.rounds == 1:
        return f"{summary}."
    small, large = build.network.order, build.extension.field.order
    return f"{summary} of GF({small}) at a time, which act as one of GF({large})."
