"""Opening a widget that the site stored as a list of clicks, as it did before `ldrn-widget/1`.

Each click is carried out with the meaning that it had then, so the same network, code and step come back.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from .. import examples
from ..multicast.moduli import Polynomial
from ..multicast.rounds import extend
from ..network.layers import Network, Port
from ..support import limits
from ..support.errors import InputError, NoCodeError
from .entries import entered_at
from .frame import opening
from .panel import Panel, Request
from .session import Bench, at_port, same_shape, without_picks, without_routes
from .topics.rounds import MESSAGE, with_weights

# The acts that Undo skipped. The workbench and the tour had more.
_SKIPPED = {"step", "goto", "window"}
_WORKBENCH_SKIPPED = _SKIPPED | {"focus", "closeup", "message", "edit", "form", "sender", "hearer", "cancel"}
Click = Callable[[Panel[Any], Any, Request], Any]  # gives the state that an old act leads to


def replay(panel: Panel[Any], clicks: Iterable[Request]) -> str:
    """Carry out the clicks, and draw only the result. Gives a warning if any had to be left out."""
    kind = type(panel).__name__
    click = _CLICKS.get(kind, _renamed)
    skipped = _WORKBENCH_SKIPPED if click is _workbench else _SKIPPED
    state = _ring(2, 2) if kind == "Rounds" else panel.state
    warning = ""
    for act in clicks:
        if act[0] == "link":  # the page has opened it already
            continue
        try:
            new = click(panel, state, act)
        except (InputError, NoCodeError, LookupError, TypeError, ValueError, AttributeError, StopIteration):
            warning = "This widget has changed since you last used it, so some of your clicks are left out."
            continue
        if act[0] != "undo" and act[0] not in skipped and panel.differ(state, new):
            panel.history.append(state)
        state = new
    panel.show(state, undoable=False)
    return warning


def _renamed(panel: Panel[Any], state: Any, act: Request) -> Any:
    """In most widgets, only some acts' names have changed."""
    name, *arguments = act
    kind = type(panel).__name__
    if name == "destination" and isinstance(state, Bench):  # this began afresh, even at the same destination
        is_first = arguments[0] == state.network.destinations[0]
        return replace(without_routes(state), focus=None if is_first else arguments[0])
    if (kind, name) == ("Lemma", "port"):
        return without_picks(at_port(state, arguments[0]))
    if name == "goto":  # these widgets offered it only for the first step
        return panel.answer(state, ["first"])
    return panel.answer(state, [{"node": "cross", "port": "use"}.get(name, name), *arguments])


def _workbench(panel: Panel[Bench], state: Bench, act: Request) -> Bench:
    """A change of the network used to drop each θ that was chosen by hand, and a new name a frozen code."""
    name = act[0]
    new = panel.answer(state, act)
    if name in ("rename", "enter_name"):
        if same_shape(new.network, state.network):
            return new
        old_name = state.network.layers[act[1] - 1][act[2]].name
        pairs = zip(state.thetas, new.thetas, strict=True)
        thetas = tuple(now for (port, _), now in pairs if port.node in (old_name, now[0].node))
        mode = "redesign" if new.mode == "freeze" else new.mode
        return replace(new, thetas=thetas, frozen=None, saved=None, mode=mode, focus=state.focus)
    changed = new.network != state.network and name not in ("undo", "reset")
    return replace(new, thetas=()) if changed else new


# The widget for the chance had a menu of ports. For each: its network for each g, and the port's step.
_FAMILIES: dict[str, dict[int, tuple[Callable[[], Network], int]]] = {
    "four layers, port b.1": {2: (examples.four_layers, 6)},
    "four layers, port c.0": {2: (examples.four_layers, 7)},
    "tight, port b.0": {q: (partial(examples.tight, q), 3) for q in (2, 3, 4, 5)},
    "C(n, 2), last source port": {
        n * (n - 1) // 2: (partial(examples.combination, n), n - 1) for n in (3, 4, 5, 6)
    },
}


def _odds(panel: Panel[Bench], state: Bench, act: Request) -> Bench:
    name, *arguments = act
    if name == "family":
        family = _FAMILIES[arguments[0]]
        make, step = family[min(family)]
    elif name == "g":
        family = next(
            each
            for each in _FAMILIES.values()
            if (state.network, state.step) in [(make(), n) for make, n in each.values()]
        )
        make, step = family[arguments[0]]
    elif name == "order":
        return replace(state, rounds=next(k for k in range(1, 9) if state.network.order**k == arguments[0]))
    elif name == "trials":
        return replace(state, draws=min(arguments[0], limits.DRAWS))
    else:
        return panel.answer(state, act)
    return replace(opening(make(), "chance"), index=step, draws=state.draws)


def _ring(p: int, k: int) -> Bench:
    """The widget for the rounds had the tight network, in which every node but b forwarded."""
    zero, one = (0,) * k, (1,) + (0,) * (k - 1)
    weights: dict[Port, tuple[Polynomial, ...]] = {Port(relay, 0): (one,) for relay in "abc"}
    weights |= {Port("s", 0): (one, zero), Port("s", 1): (zero, one)}
    if p == k == 2:
        weights[Port("b", 0)] = ((0, 1),)
    state = opening(examples.tight(p), "rounds")
    return replace(state, index=3, rounds=k, weights=tuple(sorted(weights.items())))


def _rounds(panel: Panel[Bench], state: Bench, act: Request) -> Any:
    name, *arguments = act
    p, k = state.network.order, int(state.rounds or 0)
    if name == "reset":
        return _ring(2, 2)
    if name in ("p", "k"):
        return _ring(arguments[0], min(3, k)) if name == "p" else _ring(p, arguments[0])
    if name == "modulus":
        is_own = tuple(arguments[0]) == extend(state.network, k).modulus
        return replace(state, modulus=None if is_own else tuple(arguments[0]), tick=2 * k + 1)
    if name == "multiplier":
        return replace(with_weights(state, Port("b", 0), (tuple(arguments[0]),)), tick=2 * k + 1)
    if name == "symbol":
        n, _, _, *typed = arguments
        symbols = state.symbols or MESSAGE[: 2 * k]
        return replace(state, symbols=entered_at(symbols, n, typed[0] if typed else None, p))
    return _renamed(panel, state, act)


_CLICKS: dict[str, Click] = {"Workbench": _workbench, "Tour": _workbench, "Odds": _odds, "Rounds": _rounds}
