"""Rounds: a message crosses the network round by round, under any modulus and any weights."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import cycle, islice

import numpy as np

from ...algebra.field import Ints, digits
from ...algebra.linalg import identity, left_inverse
from ...multicast.moduli import Polynomial, Quotient, reweighted, splittings
from ...multicast.record import Construction
from ...multicast.rounds import fewest_rounds, over_rounds
from ...multicast.rules import allowed_thetas
from ...network.code import Code
from ...network.layers import Port
from ...views import cards, frame, thetas
from ...views import rounds as view
from ...views.codes import starved
from ...views.kit.canvas import Canvas
from ...views.kit.words import counted, listed, polynomial
from ..controls import select
from ..entries import entered, entered_at
from ..panel import Place
from ..session import Bench, Weights, quiet, told
from ..settings import redesign_button, rounds_menu
from . import ports
from .topic import Topic, destination_menu

# Another modulus is offered only up to these sizes. Its products are tabled, and its determinants are slow.
MOST_SYMBOLS, MOST_RATE = 256, 12
MESSAGE = (1, 0, 0, 1, 1, 1, 0, 1)  # the first one, repeated as need be
PORT_CARD = 232  # its width


def _moduli(build: Construction) -> dict[Polynomial, tuple[Polynomial, ...]]:
    """The moduli that the reader may choose, each with its factors."""
    own = build.extension.modulus
    small = build.rounds > 1 and build.extension.field.order <= MOST_SYMBOLS and build.rate <= MOST_RATE
    return splittings(build.network.order, build.rounds) if small else {own: (own,)}


def on_show(state: Bench) -> Construction:
    """The construction with the reader's modulus and weights. It has a θ at every port, even if stuck."""
    build = state.outcome.build
    assert build
    return _on_show(build, state.modulus if state.modulus in _moduli(build) else None, state.weights)


@lru_cache(maxsize=32)
def _on_show(build: Construction, modulus: Polynomial | None, weights: Weights) -> Construction:
    net = build.network

    def fits(node: str, theta: tuple[Polynomial, ...]) -> bool:
        size = build.rate if node == net.source else net.nodes[node].rx
        in_field = all(len(each) == build.rounds and max(each) < net.order for each in theta)
        return 0 < size == len(theta) and in_field

    return reweighted(build, modulus, {port: theta for port, theta in weights if fits(port.node, theta)})


def _symbols(state: Bench, build: Construction) -> tuple[int, ...]:
    """The message as a `Code` takes it: all of round 0, then all of round 1, and so on."""
    size, symbols = build.rate * build.rounds, state.symbols
    if symbols and len(symbols) == size and max(symbols) < state.network.order:
        return symbols
    return tuple(islice(cycle(MESSAGE), size))


def _by_symbol(build: Construction, symbols: Ints | tuple[int, ...]) -> Ints:
    """The same, with a row of k coefficients for each of its R symbols."""
    return np.reshape(symbols, (build.rounds, build.rate)).T


def _written(build: Construction, symbols: Ints | tuple[int, ...]) -> str:
    words = [polynomial(row) for row in _by_symbol(build, symbols).tolist()]
    return f"({', '.join(words[:6] + ['…'] * (len(words) > 6))})"


def _shown(state: Bench, build: Construction) -> str:
    """Whose F·A is drawn: the reader's choice, or else the first that cannot decode."""
    if state.focus in state.network.destinations:
        return str(state.focus)
    ahead = list(build.steps[state.step])
    return [*(t for t in starved(build.code) if t in ahead), *ahead][0]


def with_weights(state: Bench, port: Port, theta: tuple[Polynomial, ...]) -> Bench:
    """The state in which the reader has given one port these weights."""
    return replace(state, weights=tuple(sorted((dict(state.weights) | {port: theta}).items())))


def _last_tick(state: Bench) -> int:
    """Each hop has a tick for each of its rounds, and one for when it is over."""
    build = on_show(state)
    return build.steps[-1].layer * (build.rounds + 1) - 1


def _moment(state: Bench) -> view.Moment:
    k = on_show(state).rounds
    hops, t = divmod(min(state.tick, _last_tick(state)), k + 1)
    return view.Moment(hops + 1, t if t < k else None)


def story(state: Bench) -> str:
    """What is happening just now."""
    hop, t = _moment(state)
    if t is None:
        return f"Hop {hop} is over. Each node has heard whole symbols, and adds them up with its weights."
    sending = f"Round {t} of hop {hop}: one symbol of GF({state.network.order}) leaves each port."
    term = f"coefficient of {polynomial([0] * t + [1])}" if t else "constant term"
    return f"{sending} It is the {term} of that port's polynomial." if on_show(state).rounds > 1 else sending


class Rounds(Topic):
    def is_open(self, state: Bench) -> bool:
        return state.outcome.build is not None

    def code(self, state: Bench) -> Code | None:
        return on_show(state).code if self.is_open(state) else state.outcome.code

    def place(self, state: Bench) -> Place:
        if not self.is_open(state):
            return Place()
        (hop, t), last = _moment(state), _last_tick(state)
        words = f"Hop {hop} is over" if t is None else f"Hop {hop}, round {t}"
        return Place(min(state.tick, last), last + 1, words)

    def at_frame(self, state: Bench, index: int) -> Bench:
        return replace(quiet(state), tick=index)

    def controls(self, state: Bench) -> str:
        if not self.is_open(state):
            return rounds_menu(state) + redesign_button(state)
        build = on_show(state)
        labels = {
            each: polynomial(each) + " (splits)" * (len(factors) > 1)
            for each, factors in _moduli(build).items()
        }
        moduli = select("Modulus", "modulus", labels, build.extension.modulus, len(labels) > 1)
        parts = (
            rounds_menu(state),
            moduli if build.rounds > 1 else "",
            ports.port_menu(state),
            destination_menu(state, "Destination", _shown(state, build), bare=True),
            redesign_button(state),
        )
        return "".join(parts)

    def draw(self, c: Canvas, places: frame.Layout, state: Bench) -> None:
        net, build, now = state.network, on_show(state), _moment(state)
        step, t = build.steps[state.step], _shown(state, build)
        rounds = _by_symbol(build, _symbols(state, build))
        message = build.extension.elements(rounds)
        if state.closeup and state.closeup[0] in step:
            whose, form = map(str, state.closeup[:2])
            view.product_card(c, places.upper, build, step, whose, form, close=True)
        else:
            symbols = view.symbols_so_far(build, message, now)
            frame.top(c, places, net, state.window, ports.overlay(state)._replace(flows=(), symbols=symbols))
            view.port_card(c, places.middle._replace(width=PORT_CARD), step, message, now)
            rest = places.middle._replace(x=PORT_CARD, width=places.width - PORT_CARD)
            if t in step:
                split = round(rest.width * 0.48)
                view.product_card(c, rest._replace(width=split), build, step, t, "polynomials", close=False)
                right = rest._replace(x=rest.x + split, width=rest.width - split)
                view.product_card(c, right, build, step, t, "blocks", close=False)
            else:
                frame.notice(c, rest._replace(width=430), cards.passed(step, t))
        rows = replace(state, focus=t).rows
        frame.strip(c, places, net, view.dets(build, rows, state.step), state.step)
        lost = starved(build.code)
        lines = []
        for each in rows:
            fate = "cannot decode" if each in lost else "will be able to decode"
            if each not in lost and now.is_past(net.layer_of[each] - 1):
                fate = f"decodes {_written(build, _symbols(state, build))}"
            lines.append((each not in lost, f"{c.names.node(each, letters=10)} {fate}"))
        view.message_and_outcomes(c, places.corner, rounds, lines)

    def caption(self, state: Bench) -> list[str]:
        build = on_show(state)
        frozen = "The code is frozen." if state.frozen else ""
        ended = state.tick >= _last_tick(state)
        if state.news:
            stuck = state.outcome.code is None and not state.weights
            return [frozen, _why_stuck(state) if stuck else _verdict(state, build)]
        if ended or state.modulus or state.weights:
            return [frozen, "" if ended else story(state), _about_modulus(build), _verdict(state, build)]
        return [frozen or _why_these_rounds(state, build), story(state)]

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        if after.frozen or not (before.steps and after.steps):
            return after
        was, now = _fewest(before), _fewest(after)
        rate = after.steps[0].X.shape[1]
        if rate != before.steps[0].X.shape[1]:  # so there is nothing to compare
            return told(after, f"At rate {rate}, the rule needs {counted(now, 'round')}.")
        if was == now:
            return told(after, f"The fewest rounds at which the rule gets through are still {now}.")
        first = replace(before if now < was else after, rounds=1, thetas=())
        port = first.steps[-1].port if first.outcome.code is None and 1 in (was, now) else None
        if now < was:
            why = f": it is no longer stuck at port {port}" if port else ""
            return told(after, f"The rule now gets through in {counted(now, 'round')}, and not {was}{why}.")
        why = f": in one round it gets stuck at port {port}" if port else ""
        return told(after, f"The rule now needs {now} rounds, and not {was}{why}.")

    def on_modulus(self, state: Bench, modulus: list[int]) -> Bench:
        own = state.steps[0].hop.extension.modulus
        state = replace(quiet(state), modulus=None if tuple(modulus) == own else tuple(modulus))
        return self.at_frame(state, _last_tick(state))

    def on_weight(self, state: Bench, p: int, typed: str | None = None) -> Bench:
        """A click leads to the next polynomial, in the order 0, 1, D, D + 1 and so on. Other weights stay."""
        build = on_show(state)
        q, k, step = state.network.order, build.rounds, build.steps[state.step]
        theta = [tuple(each) for each in build.extension.coefficients(step.weights).tolist()]
        number = entered(sum(c * q**t for t, c in enumerate(theta[p])), typed, q**k)
        theta[p] = tuple(digits(number, q, k).tolist())
        state = self.at_frame(with_weights(state, step.port, tuple(theta)), _last_tick(state))
        return told(state, f"That weight of port {step.port} is now {polynomial(theta[p])}.")

    def on_symbol(self, state: Bench, n: int, _row: int, t: int, typed: str | None = None) -> Bench:
        build = on_show(state)
        symbols = entered_at(_symbols(state, build), t * build.rate + n, typed, state.network.order)
        return replace(quiet(state), symbols=symbols)


def _fewest(state: Bench) -> int:
    """The fewest rounds at which the rule gets through. A code that it does not find may need fewer."""
    enough = fewest_rounds(state.network.order, len(state.network.destinations))
    free = replace(state, thetas=())
    return next((k for k in range(1, enough) if replace(free, rounds=k).outcome.code), enough)


def _why_these_rounds(state: Bench, build: Construction) -> str:
    q, g = state.network.order, len(state.network.destinations)
    if state.outcome.code is None:
        return f"{_why_stuck(state)} The later ports just forward."
    enough, fewest = fewest_rounds(q, g), _fewest(state)
    if enough == 1:
        return f"One round is enough, since GF({q}) has more elements than there are destinations."
    paper = f"The paper takes {enough} rounds, to have more weights than {g} destinations can forbid."
    if fewest < enough:
        return f"{paper} Here the rule gets through in {fewest}."
    fewer = enough - 1
    port = replace(state, rounds=fewer, thetas=()).steps[-1].port
    return f"{paper} With {fewer}, the rule gets stuck at port {port}, as the Rounds menu can show you."


def _why_stuck(state: Bench) -> str:
    """Who forbids what, if they are few and leave no θ between them."""
    at = state.steps[-1].choice.conditions
    allowed = allowed_thetas(at)
    if allowed is None or len(allowed) or len(at.strict) > 3:
        return state.outcome.problem
    vetoes = listed(thetas.veto(at, l, at.destinations[l]) for l in at.strict)
    return f"The rule is stuck at port {at.port}: {vetoes}, which leaves no weights in GF({at.field.order})."


def _about_modulus(build: Construction) -> str:
    modulus = build.extension.modulus
    if build.rounds == 1:
        return ""
    factors = _moduli(build)[modulus]
    if len(factors) == 1:
        field = f"GF({build.extension.field.order})"
        if not isinstance(build.extension, Quotient):  # the other views have galois's numbers for this field
            field += f", in which D has the number {build.extension.field.p}"
        return f"The modulus {polynomial(modulus)} does not split, so the symbols form the field {field}."
    product = "".join(f"({polynomial(factor)})" for factor in factors)
    return f"{polynomial(modulus)} = {product} splits, so this is no field. The weights are kept."


def _verdict(state: Bench, build: Construction) -> str:
    lost, symbols = starved(build.code), _symbols(state, build)
    if not lost:
        amount = counted(build.code.symbols, "bit" if state.network.order == 2 else "symbol")
        return f"Every destination decodes {amount} in {counted(build.rounds, 'round')}."
    twin = _message_that_sounds_alike(build, lost[0], symbols)
    return (
        f"{listed(lost)} cannot decode: {lost[0]} hears the same for the message {_written(build, symbols)} "
        f"as for {_written(build, twin)}."
    )


def _message_that_sounds_alike(build: Construction, t: str, symbols: tuple[int, ...]) -> Ints:
    """Another message that sounds the same to t: this one, plus one of which t hears nothing."""
    net, extension, field = build.network, build.extension, build.extension.base
    last = next(step for step in build.steps if step.layer == net.layer_of[t] - 1)
    received = last.hop.received(last.X)[net.rows[t]]
    heard = over_rounds(field, extension.modulus, extension.coefficients(received))
    # A message and what the best decoder makes of it sound alike, so their difference is silent.
    errors = field.subtract(identity(len(symbols)), field.matmul(left_inverse(field, heard), heard))
    return field.add(np.array(symbols), errors[:, errors.any(axis=0).argmax()])
