"""The settings that decide the code. Each view shows the controls that it needs, and all obey them."""

from __future__ import annotations

from dataclasses import replace

from ..multicast.construction import RULES, Rounds
from ..multicast.rounds import fewest_rounds
from ..support import limits
from .controls import button, group, select
from .session import MODES, Bench, at_telling_step, fitted, quiet, told, without_weights

MOST_ROUNDS = 8  # in a menu


def mode_buttons(state: Bench) -> str:
    """Redesign is offered once there is something to come back from."""
    can_freeze = state.outcome.code is not None
    freeze = button(MODES["freeze"], ("mode", "freeze"), can_freeze, pressed=state.mode == "freeze")
    choose = button(MODES["choose"], ("mode", "choose"), pressed=state.mode == "choose")
    return group(freeze, choose, redesign_button(state))


def redesign_button(state: Bench) -> str:
    return "" if state.mode == "redesign" else button(MODES["redesign"], ("mode", "redesign"))


def rule_menu(state: Bench) -> str:
    rules = {rule: f"{rule} rule" for rule in RULES}
    return select("The code's rule", "rule", rules, state.rule, state.mode != "freeze", bare=True)


def rate_menu(state: Bench) -> str:
    rate = state.rate or 0
    most = state.network.nodes[state.network.source].tx
    rates = {R: f"rate {R}" if R else "rate: most" for R in sorted({*range(most + 1), rate})}
    return select("Rate", "rate", rates, rate, state.mode != "freeze", bare=True)


def possible_rounds(state: Bench) -> range:
    """The numbers of rounds that a menu offers."""
    return range(1, min(MOST_ROUNDS, fewest_rounds(state.network.order, limits.EXTENSION_ORDER) - 1) + 1)


def rounds_menu(state: Bench) -> str:
    """It offers what suits the network, and also whatever is in force."""
    rounds = state.saved.rounds if state.saved else state.rounds or 0
    enough = fewest_rounds(state.network.order, len(state.network.destinations))
    names: dict[object, str] = {0: f"the paper's {enough}", "fewest": "the rule's fewest"}
    options = {k: names.get(k, str(k)) for k in (*names, *possible_rounds(state), rounds)}
    tooltip = "The rule's fewest is the first number at which it gets through. Another code may need fewer."
    return select("Rounds", "rounds", options, rounds, state.mode != "freeze", tooltip=tooltip)


class Settings:
    """A method `on_name` for each act that changes a setting."""

    def on_mode(self, state: Bench, mode: str) -> Bench:
        frozen, state = state.frozen, replace(quiet(state), closeup=())
        if mode == "freeze":
            return replace(state, mode=mode, frozen=frozen or state.outcome.build)
        new = replace(state, mode=mode, frozen=None, saved=None)
        # The grid of θ is not in the editor.
        new = replace(new, editing=None) if mode == "choose" else replace(new, thetas=())
        if frozen is None:
            return new
        new = fitted(new, frozen)
        build = new.outcome.build
        if build is None or build.rate == frozen.rate:
            return new
        change = f"{'fallen' if build.rate < frozen.rate else 'risen'} from {frozen.rate} to {build.rate}"
        return told(new, f"The capacity has {change} since the code was frozen.")

    def on_rule(self, state: Bench, rule: str) -> Bench:
        return _rebuilt(replace(state, rule=rule))

    def on_redraw(self, state: Bench) -> Bench:
        return _rebuilt(replace(state, seed=state.seed + 1))

    def on_rate(self, state: Bench, rate: int) -> Bench:
        return _rebuilt(replace(state, rate=rate or None))

    def on_rounds(self, state: Bench, rounds: Rounds) -> Bench:
        return _rebuilt(replace(state, rounds=rounds or None))

    def on_build(self, state: Bench) -> Bench:
        return replace(state, build_anyway=True)

    def on_message(self, state: Bench, message: str) -> Bench:
        return replace(state, message=message)


def _rebuilt(state: Bench) -> Bench:
    """The state under new settings. A view of the whole code shows where it now gets stuck, if it does."""
    state = without_weights(quiet(state))
    if state.view in ("steps", "rounds") and state.outcome.code is None:
        return at_telling_step(state)
    return state
