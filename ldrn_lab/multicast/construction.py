"""The multicast construction (Section 3 of the paper)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NoReturn

import numpy as np

from ..algebra.field import Ints
from ..algebra.linalg import identity, invert, zeros
from ..flow.largest import find_flows
from ..flow.theorem import Flow
from ..network.layers import Network, Port
from ..network.mesh import layered
from ..support import limits
from ..support.errors import InputError, NoCodeError, known, several, shown, whole
from ..support.progress import progress
from . import rules
from .choice import Choice
from .invariant import Conditions, Hop
from .record import Construction
from .rounds import extend, fewest_rounds

RULES = ("deterministic", "random")
Rule = str | Callable[[Choice], Any]


class StuckError(NoCodeError):
    """The construction could not get past `port`. `partial` holds its steps, the failed one last."""

    def __init__(self, message: str, port: Port, partial: Construction) -> None:
        super().__init__(message)
        self.port, self.partial = port, partial

    def __reduce__(self) -> tuple[Any, ...]:
        return StuckError, (str(self), self.port, self.partial)


def construct(
    network: Network,
    *,
    rate: int | None = None,
    rounds: int | None = None,
    rule: Rule = "deterministic",
    seed: int = 0,
    flows: Iterable[Flow] | None = None,
) -> Construction:
    """Choose every port's coding vector so that each destination's H = F_l·A_l stays nonsingular.

    By default the rate is the capacity, and `rounds` is the least k with q^k > g. `rule` is
    "deterministic", "random" (drawing from `seed`), or a function that takes a `Choice` and returns θ, or
    one of those two names to leave the port to that rule. `flows`, one for each destination, replaces
    the search for flows.

    Raises `NoCodeError` if the rate is out of reach, and `StuckError` at a port where the rule finds no
    allowed θ. A port costs O(g·R²), beside the rule's own work.

    >>> from ldrn_lab import examples
    >>> build = construct(examples.four_layers())
    >>> build.rate, build.rounds, build.code.send(b"hello")["t2"]
    (3, 2, b'hello')
    """
    g = len(layered(network).destinations)
    extension = extend(network, rounds)
    propose = _proposer(rule, whole(seed, "The seed"))
    by_name = find_flows(network, rate) if flows is None else _checked(network, flows, rate)
    field, R = extension.field, next(iter(by_name.values())).rate
    whole(g * R * R, "g·R², the number of entries in all the matrices H,", limit=limits.ENTRIES)
    thetas: list[Ints] = []
    draws: list[int] = []

    def so_far() -> Construction:
        return Construction(network, extension, by_name, tuple(thetas), tuple(draws))

    Y = identity(R)  # the coding vectors y(p) of the current layer: at the source, the message itself
    for i in progress(range(1, max(network.layer_of[t] for t in by_name)), "Layers"):
        hop = Hop(network, extension, by_name, i, Y)
        H_inverse, dets = invert(field, hop.first_H())
        for l in np.flatnonzero(dets == 0):  # A_l is nonsingular, so a flow that was given breaks property 4
            _refuse(by_name[hop.destinations[l]])
        X = zeros(len(hop.ports), R)
        for q in progress(range(len(hop.ports)), f"Ports of layer {i}"):
            at = hop.conditions(q, H_inverse)
            theta, tries, allowed = _first_allowed(at, propose(at))
            thetas.append(theta)
            draws.append(tries)
            if not allowed:
                raise StuckError(_why_stuck(at, theta, network), at.port, so_far())
            if not at.untouched_by(theta):
                X[q] = at.update(theta)
        Y = hop.received(X)
    return so_far()


def _first_allowed(at: Conditions, proposals: Iterable[Ints]) -> tuple[Ints, int, bool]:
    """The first θ allowed, or else the last one proposed; how many were tried; and which of the two."""
    for tries, theta in enumerate(proposals, 1):
        if at.allow(theta):
            return theta, tries, True
    return theta, tries, False


def _proposer(rule: Rule, seed: int) -> Callable[[Conditions], Iterable[Ints]]:
    if not callable(rule):
        known(rule, RULES, "The rule", "rule")
    generator = np.random.default_rng(seed)

    def propose(at: Conditions) -> Iterable[Ints]:
        # A user's rule may keep its choice, so that gets an H⁻¹ of its own.
        answer = rule(Choice(replace(at, H_inverse=at.H_inverse.copy()))) if callable(rule) else rule
        if not isinstance(answer, str) or answer not in RULES:
            return [Choice(at).checked(answer)]
        return rules.random(at, generator) if answer == "random" else rules.deterministic(at)

    return propose


def _checked(network: Network, flows: Iterable[Flow], rate: int | None) -> dict[str, Flow]:
    listed = list(flows.values() if isinstance(flows, Mapping) else flows)
    if not all(isinstance(flow, Flow) and flow.network == network for flow in listed):
        raise InputError(f"flows must hold Flow objects of this very network, not {shown(listed)}.")
    by_name = {flow.destination: flow for flow in listed}
    if sorted(flow.destination for flow in listed) != sorted(network.destinations):
        raise InputError(f"flows must hold one flow for each of {network.destinations}, not {shown(listed)}.")
    R = whole(listed[0].rate if rate is None else rate, "The rate", 1)
    for flow in listed:
        if flow.rate != R:
            raise InputError(f"flows must all have rate {R}, but {flow.destination}'s has {flow.rate}.")
        if flow.miscounts():
            _refuse(flow)
    return {t: by_name[t] for t in network.destinations}


def _refuse(flow: Flow) -> NoReturn:
    number, reason = flow.violations()[0]
    raise InputError(f"flows: the one to {flow.destination} breaks property {number}: {reason}.")


def _why_stuck(at: Conditions, theta: Ints, network: Network) -> str:
    size, g, allowed = at.field.order, len(network.destinations), rules.allowed_thetas(at)
    if allowed is not None and not len(allowed):
        who = [at.destinations[l] for l in at.strict]
        why = (
            f"each of the {size ** len(theta)} values of θ over GF({size}) is forbidden by one of "
            f"{several(who)}"
        )
    else:
        who = Choice(at).forbidden_by(theta)
        why = f"θ = {tuple(theta.tolist())} makes 1 + vγ = 0, and so H singular, for {several(who)}"
    advice = (
        f" The paper needs |F| > g = {g}: use {fewest_rounds(network.order, g)} rounds." if size <= g else ""
    )
    return f"Stuck at port {at.port}: {why}.{advice}"
