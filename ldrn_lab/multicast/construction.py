"""The multicast construction (Section 3 of the paper).

`_code_layers` goes through the layers, and `_code_hop` through one layer's transmit ports. To see how
one port is chosen, read `_code_hop`, and then `deterministic` in `rules`, which proposes the θ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, NoReturn

import numpy as np

from ..algebra.field import Ints
from ..algebra.linalg import identity, invert, zeros
from ..flow.largest import find_flows
from ..flow.theorem import Flow
from ..network.code import check_code_size
from ..network.layers import Network, Port, require_network
from ..support.errors import (
    InputError,
    NoCodeError,
    require_choice,
    require_int,
    require_kind,
    short_list,
    short_repr,
)
from ..support.progress import progress
from . import rules
from .choice import Choice
from .invariant import Conditions, Hop
from .record import Construction
from .rounds import Extension, extend, fewest_rounds

RULES = ("deterministic", "random")
Rule = str | Callable[[Choice], object]  # what a user's function returns is checked at each port
Rounds = int | Literal["fewest"] | None
_Proposer = Callable[[Conditions], Iterable[Ints]]  # a rule of any kind, as the values of θ to try in turn


class StuckError(NoCodeError):
    """The rule found no θ at some port that keeps every destination's H nonsingular.

    The paper's deterministic rule is never stuck when |F| > g. So this means too few rounds, or a rule of
    your own that gave a forbidden θ.

    Parameters
    ----------
    message : str
        Why the port could not be chosen.
    port, partial
        As the attributes.

    Attributes
    ----------
    port : Port
        The transmit port that could not be chosen.
    partial : Construction
        The steps so far, with the failed one last.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> try:
    ...     lab.construct(lab.examples.tight(2), rounds=1)
    ... except lab.StuckError as error:
    ...     print(error.partial.steps[-1].port == error.port)
    True
    """

    def __init__(self, message: str, port: Port, partial: Construction) -> None:
        super().__init__(message)
        self.port = port
        self.partial = partial

    def __reduce__(self) -> tuple[type[StuckError], tuple[str, Port, Construction]]:
        return StuckError, (str(self), self.port, self.partial)


def construct(
    network: Network,
    *,
    rate: int | None = None,
    rounds: Rounds = None,
    rule: Rule = "deterministic",
    seed: int = 0,
    flows: Iterable[Flow] | None = None,
) -> Construction:
    """Build a multicast code, one transmit port at a time (Section 3 of the paper).

    Each port's coding vector is chosen so that every destination's H = F_l·A_l stays nonsingular. With g
    destinations and rate R, a port costs O(g·R²), beside the rule's own work.

    Parameters
    ----------
    network : Network
        A layered network over GF(q).
    rate : int, optional
        R, the symbols sent in each use of the network. By default it is the capacity.
    rounds : int or "fewest", optional
        k, so that the coding vectors lie in GF(q^k). By default it is the least k with q^k > g, which always
        works. "fewest" tries k = 1, 2, … and keeps the first at which the rule gets through. That is not
        always the fewest possible: `four_layers()` takes two rounds, and yet has a code of one.
    rule : {"deterministic", "random"} or function, default "deterministic"
        How θ is chosen at each port. A function takes a `Choice` and returns θ, or returns one of those two
        names to leave the port to that rule.
    seed : int, default 0
        The seed of the random rule's draws.
    flows : iterable of Flow, optional
        A flow to each destination, all of one rate. By default they are searched for.

    Returns
    -------
    Construction
        The `steps`, one for each transmit port, and the `code` that they add up to.

    Raises
    ------
    InputError
        If an argument is bad, a given flow breaks Theorem 1, or the work would pass a limit.
    NoCodeError
        If the capacity is 0, or the rate is above it.
    StuckError
        At a port where the rule finds no allowed θ.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> build = lab.construct(lab.examples.four_layers())
    >>> build.rate, build.rounds, build.code.send(b"hello")["t2"]
    (3, 2, b'hello')

    A rule of your own may keep a port silent whenever every destination allows that:

    >>> def quiet(choice):
    ...     silence = [0] * len(choice.heard)
    ...     return "random" if choice.forbidden_by(silence) else silence
    >>> lab.construct(lab.examples.four_layers(), rule=quiet).code.failures()
    []
    """
    g = len(require_network(network).destinations)
    extensions = extensions_to_try(network, rounds, g)
    _proposer(rule, seed)  # refuses a bad rule or seed before any work is done
    fewest = extensions[0].rounds
    # If even a code of rate 1 would be too large, refuse before the search for flows.
    check_code_size(network, symbols=fewest, rounds=fewest)
    flow_to = find_flows(network, rate) if flows is None else _checked_flows(network, flows, rate)
    R = flow_to[network.destinations[0]].rate
    message = identity(R)  # the coding vectors that the source hears
    starts = (Hop(network, extension, flow_to, 1, message) for extension in extensions)
    return first_to_get_through(starts, R, rule, seed)


def extensions_to_try(network: Network, rounds: Rounds, g: int) -> list[Extension]:
    """The fields that `rounds` asks for, smallest first, when there are g conditions at a port."""
    enough = fewest_rounds(network.order, g)
    if isinstance(rounds, str):
        if rounds != "fewest":
            raise InputError(
                f'The number of rounds must be a whole number or "fewest", not {short_repr(rounds)}.'
            )
        return [extend(network, k) for k in range(1, enough + 1)]
    return [extend(network, enough if rounds is None else rounds)]


def first_to_get_through(starts: Iterable[Hop], R: int, rule: Rule, seed: int) -> Construction:
    """Each start is the source's hop, over a larger field than the one before."""
    for hop in starts:
        k = hop.extension.rounds
        # The decoders have more entries than the destinations' H, so this limits the loop's memory too.
        check_code_size(hop.network, symbols=k * R, rounds=k)
        try:
            return _code_layers(hop, _proposer(rule, seed))
        except StuckError as error:
            stuck = error
    raise stuck


def _code_layers(hop: Hop, propose: _Proposer) -> Construction:
    """Code one hop after another, from the source to the last destination."""
    picks: list[_Pick] = []
    X = _code_hop(hop, propose, picks)
    last_layer = max(hop.network.layer_of[t] for t in hop.flows)
    for _ in progress(range(2, last_layer), "Layers"):
        hop = hop.following(X)
        X = _code_hop(hop, propose, picks)
    return _record(hop, picks)


class _Given(list[Ints]):
    """The one θ that a user's rule answered with."""


class _Pick(NamedTuple):
    """What a rule came to at one port."""

    theta: Ints
    tries: int  # how many θ it proposed, this one included
    allowed: bool


def _code_hop(hop: Hop, propose: _Proposer, picks: list[_Pick]) -> Ints:
    """The inductive step: choose a layer's transmit ports, add them to `picks`, and return their x(q)."""
    H_inverse, dets = invert(hop.field, hop.first_H())
    if not dets.all():  # A_l is nonsingular, so F_l is not: a flow that was given breaks Theorem 1
        singular = np.flatnonzero(dets == 0)[0]
        _refuse(hop.flows[hop.destinations[singular]])

    R = hop.Y.shape[1]
    X = zeros(len(hop.ports), R)
    for q in progress(range(len(hop.ports)), f"Ports of layer {hop.i}"):
        conditions = hop.conditions(q, H_inverse)  # ask every destination,
        proposals = propose(conditions)  # let the rule propose (by default, the one θ = σw),
        pick = _first_allowed(conditions, proposals)  # take the first θ that they all allow,
        picks.append(pick)
        if not pick.allowed:
            why = _why_stuck(conditions, pick.theta, hop.network, by_hand=isinstance(proposals, _Given))
            raise StuckError(why, hop.ports[q], _record(hop, picks))
        if not conditions.untouched_by(pick.theta):
            X[q] = conditions.update(pick.theta)  # and update every destination's H_inverse, in place
    return X


def _first_allowed(conditions: Conditions, proposals: Iterable[Ints]) -> _Pick:
    """The first proposal that every destination allows, or else the last one made."""
    for tries, theta in enumerate(proposals, 1):
        if conditions.allow(theta):
            return _Pick(theta, tries, True)
    return _Pick(theta, tries, False)


def _record(hop: Hop, picks: list[_Pick]) -> Construction:
    """The construction that has come as far as this hop."""
    thetas = tuple(pick.theta for pick in picks)
    tries = tuple(pick.tries for pick in picks)
    return Construction(hop.network, hop.extension, hop.flows, thetas, tries)


def _proposer(rule: Rule, seed: int) -> _Proposer:
    """A rule's name or a user's function, as a function that gives the values of θ to try at a port."""
    if not callable(rule):
        require_choice(rule, RULES, "The rule", "rule")
    generator = np.random.default_rng(require_int(seed, "The seed"))

    def propose(conditions: Conditions) -> Iterable[Ints]:
        answer: object = rule
        if callable(rule):
            # A user's rule may keep its choice, so that gets an H⁻¹ which later ports do not change.
            snapshot = replace(conditions, H_inverse=conditions.H_inverse.copy())
            answer = rule(Choice(snapshot))
        if isinstance(answer, str):
            if answer == "deterministic":
                return rules.deterministic(conditions)
            if answer == "random":
                return rules.random(conditions, generator)
        return _Given([Choice(conditions).checked(answer)])

    return propose


def _checked_flows(network: Network, flows: Iterable[Flow], rate: int | None) -> dict[str, Flow]:
    """A user's flows, by destination. Property 4 is left to `_code_hop`, which finds it out for free."""
    require_kind(flows, Iterable, "flows", "a list of one Flow for each destination")
    listed = list(flows.values() if isinstance(flows, Mapping) else flows)
    if not all(isinstance(flow, Flow) and flow.network == network for flow in listed):
        raise InputError(f"flows must hold Flow objects of this very network, not {short_repr(listed)}.")
    if sorted(flow.destination for flow in listed) != sorted(network.destinations):
        raise InputError(
            f"flows must hold one flow for each of {network.destinations}, not {short_repr(listed)}."
        )
    R = require_int(listed[0].rate if rate is None else rate, "The rate", 1)
    for flow in listed:
        if flow.rate != R:
            raise InputError(f"flows must all have rate {R}, but {flow.destination}'s has {flow.rate}.")
        if flow.miscounts():
            _refuse(flow)
    flow_to = {flow.destination: flow for flow in listed}
    return {t: flow_to[t] for t in network.destinations}


def _refuse(flow: Flow) -> NoReturn:
    """Say how a user's flow breaks Theorem 1."""
    number, reason = flow.violations()[0]
    raise InputError(f"flows: the one to {flow.destination} breaks property {number}: {reason}.")


def _why_stuck(conditions: Conditions, theta: Ints, network: Network, by_hand: bool) -> str:
    """A StuckError's message: either no θ is allowed, or the rule's own was not."""
    order = conditions.field.order
    allowed = rules.allowed_thetas(conditions)
    if allowed is not None and len(allowed) == 0:
        who = short_list(conditions.destinations[l] for l in conditions.strict)
        why = f"each of the {order ** len(theta)} values of θ over GF({order}) is forbidden by one of {who}"
    else:
        who = short_list(Choice(conditions).forbidden_by(theta))
        why = f"θ = ({', '.join(map(str, theta))}) makes 1 + vγ = 0, and so H singular, for {who}"
    message = f"Stuck at port {conditions.port}: {why}."
    g = len(conditions.everyone)
    if by_hand and (allowed is None or len(allowed) > 0):
        return f"{message} Choose an allowed θ."
    if order <= g:
        message += f" The paper needs |F| > g = {g}: use {fewest_rounds(network.order, g)} rounds."
    return message
