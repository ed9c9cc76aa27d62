"""Chance: how likely a random θ is to be allowed at one port."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ... import probability
from ...algebra.field import Ints
from ...multicast.choice import Choice
from ...multicast.record import Step
from ...support import limits
from ...views import frame, thetas, updates
from ...views import probability as view
from ...views.kit.canvas import Canvas
from ...views.kit.words import counted, listed, vector
from ..controls import button, group, select
from ..entries import entered_at
from ..session import Bench, quiet, told
from ..settings import possible_rounds, redesign_button, rule_menu
from . import ports
from .topic import Topic, change, destination_menu

MOST_INTERSECTIONS = 1000  # that a click has time to count
LARGEST_FIELD = 256  # in the menu, unless the network's own field or the paper's is larger


def fields(state: Bench) -> dict[int, int]:
    """The order of the field for each number of rounds in the menu."""
    q, build = state.network.order, state.outcome.build
    small = [k for k in possible_rounds(state) if q**k <= LARGEST_FIELD]
    return {k: q**k for k in sorted({1, *small, build.rounds if build else 1})}


@lru_cache(maxsize=64)
def _exact(choice: Choice) -> Fraction | None:
    work = probability.intersections(choice.conditions)
    return probability.exact(choice) if work <= MOST_INTERSECTIONS else None


def _odds(state: Bench) -> view.Odds:
    """The same port always gets the same draws, so that a change of G judges those very θ anew."""
    step, generator = state.current, np.random.default_rng([state.seed, state.step])
    draws = generator.integers(step.hop.field.order, size=(state.draws, len(step.weights)), dtype=np.int64)
    allowed = np.asarray(step.choice.conditions.factors(draws).all(axis=1))
    return view.Odds(_exact(step.choice), probability.bound(step.choice), draws, allowed)


def _theta(state: Bench) -> Ints:
    """The θ that is being tried, which at first is the code's own."""
    trial, step = state.trial, state.current
    fits = trial and len(trial) == len(step.weights) and max(trial) < step.hop.field.order
    return np.array(trial, dtype=np.int64) if fits else step.weights


class Chance(Topic):
    def is_open(self, state: Bench) -> bool:
        return ports.is_open(state)

    def controls(self, state: Bench) -> str:
        build = state.outcome.build
        if build is None:
            return redesign_button(state)
        more = ports.is_open(state) and state.draws + 100 <= limits.DRAWS
        orders = {k: str(order) for k, order in fields(state).items()}
        many = len(state.network.destinations) > 2
        draws = button("Draw one θ", ("draw", 1), more, kind="next") + button("Draw 100", ("draw", 100), more)
        parts = (
            ports.port_menu(state),
            select("|F|", "rounds", orders, build.rounds, state.mode != "freeze"),
            group(draws),
            destination_menu(state, "Destination", state.followed) if many else "",
            rule_menu(state),
            redesign_button(state),
        )
        return "".join(parts)

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        step, theta, odds = state.current, _theta(state), _odds(state)
        trial = step.with_theta(theta)
        if not ports.draw_closeup(c, places, state, trial):
            frame.top(c, places, state.network, state.window, ports.overlay(state))
            names = ports.carded(state, step, places, step.choice.forbidden_by(theta))
            view.grid_and_cards(c, places.middle, trial, names, odds, state.fresh)
        ports.draw_strip(c, places, state, trial)
        view.bars(c, places.corner, odds)

    def caption(self, state: Bench) -> list[str]:
        step = state.current
        at, theta = step.choice.conditions, _theta(state)
        singular = step.choice.forbidden_by(theta)
        verdict = f"makes F·A singular for {listed(singular)}" if singular else "keeps every F·A nonsingular"
        tried = f"θ = {vector(theta)} {verdict}."
        if state.news:
            return [tried, ports.about_stuck(state)]
        remark = thetas.about_slice(at, theta) or updates.renumbering(step) or ports.about_stuck(state)
        return [*_about_the_chance(step), tried, remark or "Click another θ, or an entry of G."]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        if not (ports.is_open(before) and ports.is_open(after)):
            return after
        old, new = before.current, after.current
        if old.port != new.port:
            verb = "stops at" if after.stuck_here else "gets on to"
            return told(after, f"The construction now {verb} port {new.port}.")
        was, now = _exact(old.choice), _exact(new.choice)
        chance = "" if was is None or now is None else f"the chance {change(was, now)}"
        if not ports.same_port(old, new):
            return told(after, chance and f"At port {new.port}, {chance}.")
        moved = ports.moved_lines(old.choice.conditions, new.choice.conditions)
        return told(after, f"{moved}, and {chance}." if chance else f"{moved}.")

    def on_trial(self, state: Bench, *theta: int) -> Bench:
        return replace(quiet(state), trial=theta)

    def on_trial_entry(self, state: Bench, _row: int, n: int, typed: str | None = None) -> Bench:
        order = state.current.hop.field.order
        return self.on_trial(state, *entered_at(_theta(state).tolist(), n, typed, order))

    def on_draw(self, state: Bench, count: int) -> Bench:
        state = replace(quiet(state), draws=state.draws + count, fresh=count)
        exact, _, draws, allowed = _odds(state)
        so_far = f"Of {counted(state.draws, 'draw')} so far, the destinations allow {allowed.sum()}"
        expected = "" if exact is None else f", and the exact chance is {exact}"
        key = "The latest are on the grid: a green dot if allowed, and a ring if forbidden."
        sliced = "Each lands by two of its entries, and the others count too." if draws.shape[1] > 2 else ""
        if state.current.hop.field.order > thetas.SIDE:
            sliced = "The grid has only the first values, so many land outside it."
        return told(replace(state, trial=tuple(draws[-1].tolist())), f"{so_far}{expected}.", key, sliced)


def _about_the_chance(step: Step) -> list[str]:
    """The exact chance and the bound, and why they differ if they do."""
    at = step.choice.conditions
    exact, bound, order = _exact(step.choice), probability.bound(step.choice), at.field.order
    place = f"At port {at.port} over GF({order})"
    the_bound = f"The bound is 1 − {len(at.destinations)}/{order} = {str(bound).replace('-', '−')}"
    if exact is None:
        uncounted = "too many conditions meet to count the exact chance here. Draw to estimate it."
        return [f"{place}, {uncounted}", f"{the_bound}."]
    if exact == 0:
        more = "A larger field, from more rounds, leaves room."
        return [f"{place}, every θ is forbidden, so the chance is exactly 0.", f"{the_bound}.", more]
    reasons = []
    if len(at.strict) < len(at.destinations):
        reasons.append("some destinations forbid nothing")
    if 1 - exact < Fraction(len(at.strict), order):
        reasons.append("some θ are forbidden more than once")
    why = "It is attained: no θ is forbidden twice."
    if reasons:
        why = f"It is loose, because {' and '.join(reasons)}."
    return [f"{place}, a draw is allowed with probability exactly {exact}.", f"{the_bound}.", why]
