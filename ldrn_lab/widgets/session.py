"""The workbench's state, and what follows from it: the construction, the code, and the story so far."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..flow.largest import bottleneck, largest_flows
from ..graphs.wired import orientation_note
from ..multicast.choice import Choice
from ..multicast.construction import StuckError, construct
from ..multicast.record import Construction
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network, Port
from ..support.errors import NoCodeError
from ..views import codes, updates
from ..views.kit.grids import Window
from ..views.kit.words import counted, listed
from .panel import State

WORK = 60_000_000  # matrix entries times destinations, above which a code is built only on request
Thetas = tuple[tuple[Port, tuple[int, ...]], ...]


class Outcome(NamedTuple):
    build: Construction | None
    code: Code | None
    problem: str = ""
    cut: Cut | None = None


@lru_cache(maxsize=128)
def _build(
    net: Network, rule: str, seed: int, rate: int | None, rounds: int | None, thetas: Thetas
) -> Outcome:
    chosen = dict(thetas)

    def by_hand(choice: Choice) -> Any:
        return chosen.get(choice.port, rule)

    try:
        build = construct(net, rate=rate, rounds=rounds, rule=by_hand if thetas else rule, seed=seed)
    except StuckError as stuck:
        return Outcome(stuck.partial, None, str(stuck))
    except NoCodeError as error:
        return Outcome(
            None,
            None,
            f"{error} Its wires are drawn thick, and the source's side is shaded.",
            bottleneck(net).cut,
        )
    return Outcome(build, build.code)


@lru_cache(maxsize=128)
def _kept(frozen: Construction, net: Network) -> Outcome:
    return Outcome(replace(frozen, network=net), frozen.code.on(net))


@dataclass(frozen=True, kw_only=True)
class Bench(State):
    mode: str = "redesign"
    rule: str = "deterministic"
    seed: int = 0
    rate: int | None = None
    rounds: int | None = None
    thetas: Thetas = ()  # chosen by hand
    frozen: Construction | None = None
    patient: bool = False  # build the code however large the network is
    saved: Code | None = None  # a code from a file, which is kept as it is
    page: int | None = None  # by default, the first on which something is wrong
    window: Window = Window()
    message: str = "hello"
    news: str = ""  # what the last edit did
    cut: Cut | None = None  # the one that the last edit lowered
    editing: bool = False
    veiled: bool = False  # the grid of θ does not show who forbids what
    node: str = ""  # these two are selected in the editor
    link: tuple[str, str] | None = None

    @property
    def waiting(self) -> bool:
        net = self.network
        return not self.patient and sum(G.size + 2000 for G in net.hops) * len(net.destinations) > WORK

    @cached_property
    def outcome(self) -> Outcome:
        if self.waiting:
            return Outcome(
                None, None, "This network is large, and its code may take a while. Press Build to start."
            )
        if self.saved:
            return Outcome(None, self.saved.on(self.network))
        if self.frozen:
            return _kept(self.frozen, self.network)
        return _build(self.network, self.rule, self.seed, self.rate, self.rounds, self.thetas)

    @property
    def step(self) -> int:
        return min(self.index, len(self.outcome.build.steps) - 1) if self.outcome.build else 0

    @property
    def pages(self) -> list[tuple[str, ...]]:
        return updates.pages(self.network.destinations)

    @property
    def names(self) -> tuple[str, ...]:
        return self.pages[self.open_page]

    @cached_property
    def open_page(self) -> int:
        if self.page is not None or len(self.pages) == 1:
            return min(self.page or 0, len(self.pages) - 1)
        build, code, _, _ = self.outcome
        lost = code.failures() if code and (self.frozen or self.saved) else []
        if build and not code:
            lost = build.steps[-1].choice.forbidden_by(build.steps[-1].weights)
        return next((n for n, names in enumerate(self.pages) if {*names} & {*lost}), 0)

    @property
    def caption(self) -> str:
        build, code, problem, _ = self.outcome
        if build is None:
            kept = (
                f"This is the file's own code. {codes.verdict(code)} Redesign builds a new one."
                if code
                else problem
            )
            return f"{self.news} {kept}".strip()
        story = updates.step_sentence(build.steps[self.step], self.names)
        if code is None:
            last = self.step == len(build.steps) - 1
            later = f"{story} It gets stuck at step {len(build.steps)}."
            return f"{self.news} {problem if last else later}".strip()
        if self.frozen:
            hint = "" if self.news or code.failures() else "Click a matrix entry. "
            return (
                f"{self.news} The code is frozen. {hint}{codes.verdict(code)} {'' if self.news else story}"
            ).strip()
        summary = f"Rate {build.rate}, with {counted(build.rounds, 'round')}"
        summary += (
            f" of GF({self.network.order}) at a time, which act as one of GF({build.extension.field.order})."
            if build.rounds > 1
            else "."
        )
        ask = (
            "Click a cell at the top right to choose θ." if self.mode == "choose" and not self.editing else ""
        )
        return " ".join(filter(None, (self.news, summary, story, codes.verdict(code), ask)))


def opened(state: Bench) -> Bench:
    """Go to where the construction is stuck, or else to a step where both cases matter or a port mixes."""
    build, code, _, _ = state.outcome
    if build is None or code is None:
        return replace(state, index=len(build.steps) - 1 if build else 0)
    scores = []
    for step in build.steps[:24]:
        at = step.choice.conditions
        strict = set(at.strict)
        scores.append(
            (
                bool(strict - set(at.matched)) and bool(at.matched),
                np.count_nonzero(step.weights) > 1,
                len(strict),
            )
        )
    index = scores.index(max(scores))
    return replace(state, index=index, window=Window(build.steps[index].layer))


def loaded(state: Bench, value: Network | Code, news: str = "") -> Bench:
    """Start afresh on another network, or on a saved code."""
    net, saved = (value.network, value) if isinstance(value, Code) else (value, None)
    if net.graph_max_flow:
        news += " " + orientation_note(net, {t: flow.rate for t, flow in largest_flows(net).items()})
    mode = "freeze" if saved else "redesign" if state.mode == "freeze" else state.mode
    return opened(
        Bench(
            network=net,
            saved=saved,
            mode=mode,
            rule=state.rule,
            message=state.message,
            editing=state.editing,
            veiled=state.veiled,
            news=news.strip(),
        )
    )


def edited(state: Bench, net: Network, news: str) -> Bench:
    """The state after a change to the network, with the news of what that did to the capacity."""
    old = state.network
    if (net.layers, net.order, net.destinations) != (old.layers, old.order, old.destinations):
        mode = "redesign" if state.mode == "freeze" else state.mode
        state = replace(
            state,
            frozen=None,
            saved=None,
            mode=mode,
            window=Window(),
            rounds=state.rounds if net.order == old.order else None,
        )
    new = replace(state, network=net, thetas=(), news=news, cut=None, page=None)
    if new.mode == "freeze" or new.waiting or state.waiting:
        return new
    before, after = _capacity(state), _capacity(new)
    if after >= before:
        change = f"stays {after}" if after == before else f"rises from {before} to {after}"
        return replace(
            new,
            news=f"{news} The capacity {change}"
            + (", and the code is rebuilt." if new.outcome.code else "."),
        )
    flow = bottleneck(net)
    side = listed(name for name in net.nodes if name in flow.cut.nodes)
    why = f"the cut around {side} (shaded) has rank {after} for {flow.destination}"
    return replace(new, news=f"{news} The capacity falls from {before} to {after}: {why}.", cut=flow.cut)


def _capacity(state: Bench) -> int:
    build = state.outcome.build
    return build.rate if build and state.rate is None and not state.frozen else bottleneck(state.network).rate
