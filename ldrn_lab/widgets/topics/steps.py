"""Steps: the construction port by port, with Case 1 and Case 2."""

from __future__ import annotations

from dataclasses import replace

from ...multicast.record import Construction, all_ports
from ...views import cards, codes, frame, thetas, updates
from ...views.kit.canvas import Canvas, act_attribute
from ...views.kit.transfer import transfer_matrices
from ...views.kit.words import counted
from ..controls import button, field, select
from ..entries import entered_at
from ..panel import Place
from ..session import EVERY_FLOW, Bench, at_port, quiet, told
from ..settings import mode_buttons, rate_menu, rounds_menu
from . import ports
from .topic import Topic

LONG_NEWS = 120  # letters. After news this long, the caption has no room for the rate and the rounds.


class Steps(Topic):
    def place(self, state: Bench) -> Place:
        """The words count every port, even those that a stuck construction never reaches."""
        words = f"Step {state.step + 1} of {len(all_ports(state.network))}"
        return Place(state.step, len(state.steps), words, kind="by-strip")  # which leads to the first step

    def at_frame(self, state: Bench, index: int) -> Bench:
        return at_port(state, index)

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
            frame.top(c, places, net, state.window, ports.overlay(state))
            words = "A saved code has no steps to show." if code else "There is no code to show."
            frame.notice(c, places.middle._replace(width=430), words)
        else:
            step = state.current
            if state.asking or not ports.draw_closeup(c, places, state, step):
                if state.mode == "choose":
                    thetas.chooser(c, places.network, step, state.veiled)
                    transfer_matrices(c, net, places.matrices, state.window, step.port)
                else:
                    frame.top(c, places, net, state.window, ports.overlay(state))
                card = cards.card_before if state.asking else cards.card
                cards.side_by_side(c, places.middle, step, state.names, card)
            if not state.asking:
                ports.draw_strip(c, places, state)
        if build or code:
            codes.decoded(c, places.corner, code, state.rows, state.message)

    def caption(self, state: Bench) -> list[str]:
        build, code = state.outcome.build, state.outcome.code
        if build is None and code:
            return ["This is the file's own code.", codes.verdict(code), "Redesign builds a new one."]
        if build is None:
            return ports.without_code(state)
        if state.asking:
            return [f"Which θ may port {state.steps[-1].port} use? Click a cell to try it, or press Reveal."]
        step = state.current
        story = updates.step_sentence(step, state.names)
        if code is None:
            return _when_stuck(state, story)
        if state.frozen:
            hint = "" if state.news or code.failures() else "Click a matrix entry."
            return ["The code is frozen.", hint, codes.verdict(code), "" if state.news else story]
        if state.mode == "choose":
            hint = "Click a cell of the grid to choose θ."
            ask = thetas.about_slice(step.choice.conditions, step.weights) or hint
            return ["" if state.news else _summary(build), story, codes.verdict(code), ask]
        others = len(state.network.destinations) - len(state.names)
        more = f"The flow menu leads to {counted(others, 'more card')}." if others and not state.news else ""
        summary = "" if len(state.news) > LONG_NEWS else _summary(build)
        return [summary, updates.renumbering(step), story, codes.verdict(code), more]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        if after.mode != "choose" or after.veiled or not (before.steps and after.steps):
            return after
        old, new = before.current, after.current
        if not ports.same_port(old, new):
            return after
        return told(after, f"{ports.moved_lines(old.choice.conditions, new.choice.conditions)}.")

    def on_theta(self, state: Bench, *theta: int) -> Bench:
        """Later choices by hand are dropped, since this one changes what is allowed there."""
        port = state.current.port
        if dict(state.thetas).get(port) == theta:
            return state
        earlier = {step.port for step in state.steps[: state.step]}
        kept = [choice for choice in state.thetas if choice[0] in earlier]
        return replace(quiet(state), thetas=(*kept, (port, theta)), index=state.step)

    def on_coordinate(self, state: Bench, _row: int, n: int, typed: str | None = None) -> Bench:
        step = state.current
        return self.on_theta(state, *entered_at(step.weights.tolist(), n, typed, step.hop.field.order))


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
