"""The one state that all views share, what follows from it, and how it changes when the network does."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..flow.largest import bottleneck, largest_flows
from ..flow.search import Path
from ..flow.theorem import Flow
from ..graphs.wired import orientation_note
from ..multicast.choice import Choice
from ..multicast.construction import Rounds, StuckError, construct
from ..multicast.moduli import Polynomial
from ..multicast.record import Construction, Step
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network, Port
from ..support.errors import NoCodeError
from ..views import frame, updates
from ..views.editor import Selection
from ..views.kit.transfer import Window
from ..views.kit.words import listed
from . import network_menu
from .panel import State

LARGE = 60_000_000  # matrix entries times destinations, above which a code is built only on request
MODES = {"redesign": "Redesign", "freeze": "Freeze the code", "choose": "Choose it yourself"}
EVERY_FLOW = ""  # in place of a destination's name, which is never empty
VIEWS = {
    "cuts": "Cuts",
    "flows": "Flows",
    "steps": "Steps",
    "chance": "Chance",
    "rule": "Rule",
    "rounds": "Rounds",
}
NO_PORT = -1  # the index, until a view that shows a port has chosen one
Thetas = tuple[tuple[Port, tuple[int, ...]], ...]
Weights = tuple[tuple[Port, tuple[Polynomial, ...]], ...]


class Outcome(NamedTuple):
    """What the settings lead to. A construction that is stuck has no code, and a saved code no steps."""

    build: Construction | None
    code: Code | None
    problem: str = ""
    cut: Cut | None = None  # the one that is too small for the rate


@lru_cache(maxsize=128)
def _built(net: Network, rule: str, seed: int, rate: int | None, rounds: Rounds, thetas: Thetas) -> Outcome:
    chosen = dict(thetas)

    def by_hand(choice: Choice) -> tuple[int, ...] | str:
        return chosen.get(choice.port, rule)

    try:
        if thetas and rounds == "fewest":  # a θ that was chosen by hand belongs to the field that was on show
            rounds = construct(net, rate=rate, rounds=rounds, rule=rule, seed=seed).rounds
        build = construct(net, rate=rate, rounds=rounds, rule=by_hand if thetas else rule, seed=seed)
    except StuckError as stuck:
        return Outcome(stuck.partial, None, str(stuck))
    except NoCodeError as error:
        problem = f"{error} The source's side is shaded, and any wires across the cut are drawn thick."
        return Outcome(None, None, problem, bottleneck(net).cut)
    return Outcome(build, build.code)


@lru_cache(maxsize=128)
def _kept(frozen: Construction, net: Network) -> Outcome:
    """The same choices of θ, on a network whose matrices may have changed."""
    return Outcome(replace(frozen, network=net), frozen.code.on(net))


@dataclass(frozen=True, kw_only=True)
class Bench(State):
    """Everything that the workbench shows. Its `index` is the port's place among the construction's steps."""

    # What decides the code.
    mode: str = "redesign"
    rule: str = "deterministic"
    seed: int = 0
    rate: int | None = None
    rounds: Rounds = None
    thetas: Thetas = ()  # chosen by hand
    frozen: Construction | None = None
    saved: Code | None = None  # a code from a file, which is kept as it is
    build_anyway: bool = False  # however large the network is

    # What is in view.
    view: str = "steps"
    focus: str | None = None  # the destination that the reader chose; by default, see `followed`
    closeup: tuple[str | int, ...] = ()  # the part of a card that is enlarged
    message: str = "hello"
    news: str = ""  # what the last act did
    cut: Cut | None = None  # the one that the last edit lowered
    veiled: bool = False  # the grid of θ does not show who forbids what
    editing: Selection | None = None  # None unless the editor is open
    listing: bool = False  # the network is written out as Python
    experiment: int = 0  # the one that is under way in the tour

    # The reader's place in each view. Where one of these is None, the view starts from a place of its own.
    side: frozenset[str] | None = None  # Cuts: the nodes on the source's side
    least: int | None = None  # and the least rank that has been met on this network
    picking: bool = False  # Flows: is the flow picked by hand, and not searched for?
    picked: Flow | None = None
    paths: tuple[Path, ...] = ()  # the search's first paths, if the reader has taken other ones than it would
    moment: int | None = None  # how far the search has come
    trial: tuple[int, ...] | None = None  # Chance: the θ that is being tried
    draws: int = 0
    fresh: int = 0  # how many of those the last act made
    lambdas: tuple[int, ...] = ()  # Rule: the values of λ that were accepted
    tried: tuple[int, ...] = ()  # and the values tried since then, with the latest last
    modulus: Polynomial | None = None  # Rounds
    weights: Weights = ()  # those that the reader has changed
    symbols: tuple[int, ...] | None = None  # the message, round by round
    tick: int = 0  # how far it has come

    @property
    def coded(self) -> bool:
        """Does the view show a code? Cuts and flows need none, and so work on a network of any size."""
        return self.view not in ("cuts", "flows")

    @property
    def destination(self) -> str:
        """The one whose cuts and flows are shown."""
        destinations = self.network.destinations
        return self.focus if self.focus and self.focus in destinations else destinations[0]

    @property
    def waiting(self) -> bool:
        """Is the network so large that its code is built only on request?"""
        work = sum(G.size + 2000 for G in self.network.hops) * len(self.network.destinations)
        return work > LARGE and not self.build_anyway

    @cached_property
    def outcome(self) -> Outcome:
        if self.waiting:
            problem = "This network is large, and its code may take a while. Press Build to start."
            return Outcome(None, None, problem)
        if self.saved:
            return Outcome(None, self.saved.on(self.network))
        if self.frozen:
            return _kept(self.frozen, self.network)
        return _built(self.network, self.rule, self.seed, self.rate, self.rounds, self.thetas)

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.outcome.build.steps if self.outcome.build else ()

    @property
    def step(self) -> int:
        """The index of the step on show. An edit can leave fewer steps than there were."""
        return max(0, min(self.index, len(self.steps) - 1))

    @property
    def current(self) -> Step:
        """The step on show, provided that there are any."""
        return self.steps[self.step]

    @property
    def stuck_here(self) -> bool:
        return bool(self.steps) and self.outcome.code is None and self.step == len(self.steps) - 1

    @property
    def asking(self) -> bool:
        """Would the step on show give away, before the lecturer reveals it, that the algorithm is stuck?"""
        if not (self.veiled and self.mode == "choose" and self.stuck_here):
            return False
        return self.steps[-1].port not in dict(self.thetas)

    @cached_property
    def followed(self) -> str:
        """The destination chosen, or else the first that is in trouble, or else the first still ahead."""
        destinations = self.network.destinations
        if self.focus and self.focus in destinations:
            return self.focus
        code = self.outcome.code
        lost: list[str] = []
        if code and self.mode == "freeze":
            lost = code.failures()
        elif self.steps and not code and not self.asking:
            lost = self.steps[-1].choice.forbidden_by(self.steps[-1].weights)
        ahead = list(self.current) if self.steps else []
        return [*(t for t in lost if t in ahead), *ahead, *lost, *destinations][0]

    @property
    def names(self) -> tuple[str, ...]:
        """The destinations whose cards are on show."""
        return self._page(2)

    @property
    def rows(self) -> tuple[str, ...]:
        """The destinations in the strip."""
        return self._page(frame.STRIP_ROWS)

    def _page(self, size: int) -> tuple[str, ...]:
        pages = updates.pages(self.network.destinations, size)
        return next(names for names in pages if self.followed in names)


def quiet(state: Bench) -> Bench:
    """The same state, without the news of the last act."""
    return replace(state, news="", cut=None, fresh=0)


def told(state: Bench, *sentences: str) -> Bench:
    """The same state, with more news."""
    return replace(state, news=" ".join(filter(None, [state.news, *sentences])))


def at_port(state: Bench, index: int) -> Bench:
    """Go to a step of the construction. The matrices follow, so that its port's column is in view."""
    layer = state.steps[index].layer
    window = Window(layer, state.window.row if state.window.hop == layer else None)
    if index != state.step:
        state = without_picks(state)
    return replace(quiet(state), index=index, window=window)


def without_picks(state: Bench) -> Bench:
    """Forget what the reader has tried at this port."""
    return replace(state, trial=None, draws=0, lambdas=(), tried=())


def without_routes(state: Bench) -> Bench:
    """Forget the reader's cut, flow and search, which belong to one destination."""
    return replace(state, side=None, least=None, picked=None, paths=(), moment=None)


def without_weights(state: Bench) -> Bench:
    """Forget all that the reader chose in one field of coding vectors."""
    return replace(without_picks(state), thetas=(), modulus=None, weights=(), symbols=None, tick=0)


def at_telling_step(state: Bench) -> Bench:
    """Go to where the construction is stuck, or else to an early step that has much to show."""
    if state.outcome.code is None or not state.steps:
        index = max(0, len(state.steps) - 1)
    else:
        rate = len(state.steps[0].X[0])
        early = state.steps[: 24 if rate <= 64 else 1]  # judging a step inverts every H
        interest = [_interest(step) for step in early]
        index = interest.index(max(interest))
    return replace(state, index=index, window=Window(state.steps[index].layer if state.steps else 1))


def _interest(step: Step) -> tuple[bool, bool, int]:
    """Best is a step at which both cases matter, then one that mixes, then one with many conditions."""
    at = step.choice.conditions
    both_cases = bool(at.matched) and any(l not in at.matched for l in at.strict)
    return both_cases, bool(np.count_nonzero(step.weights) > 1), len(at.strict)


def loaded(state: Bench, value: Network | Code, news: str = "") -> Bench:
    """Start afresh on another network, or on a saved code, in the same view."""
    if isinstance(value, Code):
        fresh = Bench(network=value.network, saved=value, mode="freeze")
    else:
        fresh = Bench(network=value, mode="choose" if state.mode == "choose" else "redesign")
    if fresh.network.graph_max_flow:
        rates = {t: flow.rate for t, flow in largest_flows(fresh.network).items()}
        news += " " + orientation_note(fresh.network, rates)
    editing = None if state.editing is None else Selection()
    fresh = replace(fresh, rule=state.rule, message=state.message, veiled=state.veiled, editing=editing)
    fresh = replace(fresh, view=state.view, picking=state.picking, found=state.found)
    return replace(fresh, index=NO_PORT, news=news.strip())


def replaced(state: Bench, value: Network | Code, news: str = "") -> Bench:
    """As `loaded`, with a word on how to get back a network that is neither kept nor a tweaked example."""
    net = state.network
    is_example = any(same_shape(net, example) for example in network_menu.catalogue().values())
    if net.links and not is_example and network_menu.name_of(net, state.found) is None:
        news += " Undo brings back the network that you had."
    return loaded(state, value, news)


def same_shape(one: Network, other: Network) -> bool:
    """Do two networks differ in nothing but their matrices, so that a code for one fits the other?"""
    return (one.layers, one.order, one.destinations) == (other.layers, other.order, other.destinations)


def edited(state: Bench, net: Network, news: str) -> Bench:
    """The state after a change to the network, with the news of what that did to the capacity."""
    if net == state.network:
        return state
    new = replace(quiet(state), network=net, news=news, closeup=())
    adapted = _with_other_matrices if same_shape(net, state.network) else _with_other_shape
    new = adapted(state, new)
    if new.mode == "freeze" or new.waiting or state.waiting or not (new.coded or new.editing is not None):
        return new
    before, after = _capacity(state), _capacity(new)
    if after < before:
        flow = bottleneck(net)
        side = listed(name for name in net.nodes if name in flow.cut.nodes)
        why = f"the cut around {side} (shaded) has rank {after} for {flow.destination}"
        return replace(new, news=f"{news} The capacity falls from {before} to {after}: {why}.", cut=flow.cut)
    if after == 0:
        return new
    change = f"stays {after}" if after == before else f"rises from {before} to {after}"
    rebuilt = ", and the code is rebuilt" if new.editing is None and new.outcome.code else ""
    return replace(new, news=f"{news} The capacity {change}{rebuilt}.")


def _with_other_matrices(old: Bench, new: Bench) -> Bench:
    """The reader keeps their cut, their ports, and every θ and weight that still fits."""
    picked = old.picked and replace(old.picked, network=new.network, paths=())
    new = replace(new, picked=picked, least=None, paths=(), moment=None, lambdas=(), tried=())
    if new.mode == "freeze" or not (old.thetas or old.weights or old.trial or old.modulus or old.symbols):
        return new
    return fitted(new, old.outcome.build)


def fitted(state: Bench, earlier: Construction | None) -> Bench:
    """The state without the reader's θ and weights, if they were chosen for another rate or another field."""
    build = replace(state, thetas=()).outcome.build
    if build and earlier and (build.rate, build.rounds) == (earlier.rate, earlier.rounds):
        return state
    return replace(without_weights(state), tick=state.tick)


def _with_other_shape(old: Bench, new: Bench) -> Bench:
    window = Window(min(old.window.hop, len(new.network.hops)))
    return replace(
        without_routes(without_weights(new)),
        frozen=None,
        saved=None,
        window=window,
        mode="redesign" if new.mode == "freeze" else new.mode,
        rounds=new.rounds if new.network.order == old.network.order else None,
    )


def _capacity(state: Bench) -> int:
    build = state.outcome.build if state.coded else None
    if build and state.rate is None and not state.frozen:
        return build.rate  # which saves a search
    return bottleneck(state.network).rate


def losses(before: Bench, after: Bench) -> str:
    """What the reader had chosen, frozen, drawn or loaded, and an act has dropped."""
    lost = []
    for kind, old, new in (("θ", before.thetas, after.thetas), ("weights", before.weights, after.weights)):
        ports = [port for port, _ in old if port not in dict(new)]
        if ports and [value for _, value in old] != [value for _, value in new]:  # else only renamed
            lost.append(f"the {kind} that you chose at {listed(ports, 3)}")
    if before.saved and not after.saved:
        lost.append("the code from your file")
    if before.frozen and not after.frozen and before.network != after.network:
        lost.append("the frozen code, which fits only the nodes, ports and field that it was made for")
    return f"This drops {listed(lost)}. Undo takes you back." if lost else ""
