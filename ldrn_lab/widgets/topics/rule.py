"""Rule: the deterministic rule at one port, with the reader's own picks of λ and σ."""

from __future__ import annotations

from dataclasses import replace

from ...multicast.choice import Choice
from ...views import deterministic as view
from ...views import frame, thetas
from ...views.deterministic import Stage
from ...views.kit.canvas import Canvas
from ...views.kit.words import listed, vector
from ..controls import button
from ..session import Bench, at_port, quiet, told
from ..settings import redesign_button, rounds_menu
from . import ports
from .topic import Topic, destination_menu

WORDS = (
    "A factor is a constant plus ω·θ, and must not be 0. A destination is at risk if it may forbid θ = 0, "
    "and is served if its slope ω·d is not 0."
)


def _stage(state: Bench) -> tuple[Stage, list[int]]:
    """How far the reader has got, and the picks that they have tried there."""
    order = state.current.hop.field.order
    now = view.stage(state.current.choice, [pick % order for pick in state.lambdas])
    tried = [pick for pick in state.tried if pick < order and (now.waiting is None or now.harmed(pick))]
    return now, tried


def _effort(choice: Choice) -> tuple[int, int]:
    """How often Lemma 2 has to pick a λ at this port, and then how many values of σ are forbidden."""
    working = choice.working
    return sum(scale is not None for _, scale in working.trail), len(working.forbidden)


class Rule(Topic):
    def is_open(self, state: Bench) -> bool:
        return ports.is_open(state)

    def first_port(self, state: Bench) -> Bench:
        """It is the port where Lemma 2 has the most to do."""
        efforts = [_effort(step.choice) for step in state.steps[:64]]
        if not efforts:
            return replace(state, index=0)
        return replace(at_port(state, efforts.index(max(efforts))), news=state.news)

    def controls(self, state: Bench) -> str:
        can_pick = False
        if ports.is_open(state):
            now, tried = _stage(state)
            can_pick = now.least_good() is not None and (not tried or bool(now.harmed(tried[-1])))
        many = len(state.network.destinations) > 2 and bool(state.steps)
        parts = (
            ports.port_menu(state),
            button("Pick for me", ("least",), can_pick, kind="next"),
            destination_menu(state, "Destination", state.followed) if many else "",
            rounds_menu(state) if state.rounds else "",
            redesign_button(state),
        )
        return "".join(parts)

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        step = state.current
        now, tried = _stage(state)
        latest = tried[-1] if tried else None
        trial = step.with_theta(now.result(tried[-1])) if tried and now.waiting is None else None
        if trial is None or not ports.draw_closeup(c, places, state, trial):
            frame.top(c, places, state.network, state.window, ports.overlay(state))
            names = ports.carded(state, step, places, now.harmed(tried[-1]) if tried else ())
            view.lemma(c, places.middle, step, now, latest, names)
        view.picks(c, places.corner, now, tried)
        ports.draw_strip(c, places, state, trial)

    def caption(self, state: Bench) -> list[str]:
        now, tried = _stage(state)
        at, story = now.at, view.story(now, tried[-1] if tried else None)
        if now.least_good() is None:
            letter = "σ" if now.waiting is None else "λ"
            return [
                story if tried else "",
                f"At port {at.port}, each of the {at.field.order} values of {letter} harms some destination.",
                "A good one is certain only if the field has more elements than there are destinations.",
            ]
        if state.news:
            return [story, ports.about_stuck(state)]
        theta = now.result(tried[-1]) if tried else now.theta
        remark = thetas.about_slice(at, theta) or ports.about_stuck(state)
        return [story, remark or ("" if tried or now.lambdas else WORDS)]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        """The reader keeps each λ that is still good, and their σ if it still has a direction to scale."""
        is_open = ports.is_open(before) and ports.is_open(after)
        if not is_open or not ports.same_port(before.current, after.current):
            return after
        was, tried = _stage(before)
        now = view.stage(after.current.choice, was.lambdas)
        scaling = was.waiting is None and now.waiting is None
        after = replace(after, lambdas=now.lambdas, tried=tuple(tried[-1:]) if scaling else ())
        moved = ports.moved_lines(was.at, now.at)
        if len(now.lambdas) < len(was.lambdas) and now.waiting is not None:
            spoilt = was.lambdas[len(now.lambdas)]
            harmed = listed(now.harmed(spoilt))
            return told(after, f"{moved}. Your λ = {spoilt} would no longer serve {harmed}.")
        if scaling and was.theta.tolist() != now.theta.tolist():
            moved += f", and the direction changes from {vector(was.theta)} to {vector(now.theta)}"
        return told(after, f"{moved}.")

    def on_pick(self, state: Bench, value: int) -> Bench:
        now, tried = _stage(state)
        if now.waiting is not None and not now.harmed(value):
            return replace(quiet(state), lambdas=(*now.lambdas, value), tried=())
        return replace(quiet(state), tried=(*sorted(set(tried) - {value}), value))

    def on_least(self, state: Bench) -> Bench:
        now, _ = _stage(state)
        return self.on_pick(state, now.least_good() or 0)
