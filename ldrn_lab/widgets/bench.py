"""The workbench."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import ClassVar

from ..files.documents import dumps
from ..multicast.construction import RULES
from ..multicast.record import Construction
from ..multicast.rounds import fewest_rounds
from ..network.code import Code
from ..network.layers import Network
from ..support import limits
from ..views import latex
from ..views.bench import bench
from ..views.kit.canvas import act_attribute
from ..views.kit.grids import Window
from ..views.kit.picture import Picture
from .controls import button, field, group, select
from .editor import Editor
from .panel import entered, entered_at, given
from .recording import Walk
from .session import Bench, edited, loaded, opened

MODES = {"redesign": "Redesign", "freeze": "Freeze the code", "choose": "Choose it yourself"}
_drawn = lru_cache(maxsize=32)(bench)  # many states differ only in their caption


class Workbench(Editor):
    _looks: ClassVar[set[str]] = {
        "step",
        "goto",
        "page",
        "window",
        "message",
        "edit",
        "node",
        "sender",
        "hearer",
    }
    _caption_kind = "long"
    _walks: ClassVar[Sequence[Walk]] = [
        ["mode (redesign|freeze)", "entry", "again"],
        ["mode choose", "step*", "theta|coordinate"],
        ["mode (redesign|freeze)", "step*", "entry", "step*"],
        ["mode choose", "theta", "step*"],
        ["field|rule|rate|rounds", "step*"],
        ["example", "page|window"],
        ["example (?!random, 6)", "step*"],
    ]
    _slow: ClassVar[set[str]] = {"entry", "example", "field", "rule", "rate", "rounds", "redraw", "message"}

    @property
    def construction(self) -> Construction | None:
        """The construction on show, which may have got stuck. None if the capacity is too low."""
        return self._state.outcome.build

    @property
    def code(self) -> Code | None:
        """The code on show, if the construction got through."""
        return self._state.outcome.code

    def _frames(self, state: Bench) -> int:
        return len(state.outcome.build.steps) if state.outcome.build else 0

    def _draw(self, state: Bench) -> Picture:
        build, code, _, cut = state.outcome
        drawing = _drawn(
            state.network,
            build,
            code,
            index=state.step,
            names=state.names,
            window=state.window,
            message=state.message,
            cut=cut or state.cut,
            choosing=state.mode == "choose",
            editing=state.editing,
            veiled=state.veiled,
        )
        return replace(drawing, caption=state.caption)

    def _modes(self, state: Bench) -> str:
        able = bool(state.outcome.code)
        return group(
            *(
                button(label, ("mode", mode), able or mode != "freeze", pressed=mode == state.mode)
                for mode, label in MODES.items()
            )
        )

    def _settings(self, state: Bench) -> str:
        net, free = state.network, state.mode != "freeze"
        orders = {q: f"GF({q})" for q in sorted({2, 3, 4, 5, 7, 8, 9, 16, 256, net.order})}
        rates = {0: "rate: most"} | {R: f"rate {R}" for R in range(1, net.nodes[net.source].tx + 1)}
        most = min(8, fewest_rounds(net.order, limits.EXTENSION_ORDER) - 1)
        rounds = {0: "rounds: auto"} | {k: f"rounds: {k}" for k in range(1, most + 1)}
        parts = (
            self._example_menu(state, bare=True),
            self._modes(state),
            select("Field", "field", orders, net.order, bare=True),
            select("Rule", "rule", RULES, state.rule, free, bare=True),
            select("Rate", "rate", rates, state.rate or 0, free, bare=True),
            select("Rounds", "rounds", rounds, state.rounds or 0, free, bare=True),
        )
        return "".join(parts)

    def _controls(self, state: Bench) -> str:
        live = f'data-live maxlength="200" {act_attribute(["message"])}'
        extras = [field("Message", "message", state.message, extra=live)]
        if len(state.pages) > 1:
            pages = {n: ", ".join(names) for n, names in enumerate(state.pages)}
            extras.append(select("Destinations shown", "page", pages, state.open_page, bare=True))
        if state.rule == "random" and not state.frozen:
            extras.append(button("Redraw", ("redraw",)))
        if state.waiting:
            extras.append(button("Build", ("build",)))
        return "".join(extras) + button("Edit", ("edit",), pressed=state.editing)

    def _downloads(self, state: Bench) -> dict[str, str]:
        build, code, _, _ = state.outcome
        kinds = {"network": "Network as JSON"} | ({"code": "Code as JSON"} if code else {})
        return (
            kinds
            | super()._downloads(state)
            | {"matrices": "Matrices as LaTeX"}
            | ({"step": "Step as LaTeX"} if build else {})
        )

    def _file(self, kind: str) -> tuple[str, bytes]:
        if kind in ("network", "code"):
            return f"{kind}.json", dumps(getattr(self, kind)).encode()
        if kind in ("matrices", "step"):
            value = (
                self.construction.steps[self._state.step]
                if kind == "step" and self.construction
                else self.network
            )
            return f"{kind}.tex", f"\\[\n{latex(value)}\n\\]\n".encode()
        return super()._file(kind)

    def _on_example(self, state: Bench, name: str) -> Bench:
        return loaded(state, self._examples[name]) if name else state

    def _on_entry(self, state: Bench, i: int, row: int, column: int, typed: str | None = None) -> Bench:
        net = state.network
        (u, q), (v, p) = net.ports(i, "tx")[column], net.ports(i + 1, "rx")[row]
        block = net.block(u, v).copy()
        block[p, q] = entered(block[p, q], typed, net.order)
        return edited(
            state, net.with_link(u, v, block), f"The entry from {u}.{q} to {v}.{p} is now {block[p, q]}."
        )

    def _on_mode(self, state: Bench, mode: str) -> Bench:
        frozen = (state.frozen or state.outcome.build) if mode == "freeze" else None
        thetas, saved = () if mode == "redesign" else state.thetas, state.saved if mode == "freeze" else None
        editing = state.editing and mode != "choose"  # the grid of θ needs the room
        return replace(_quiet(state), mode=mode, frozen=frozen, saved=saved, thetas=thetas, editing=editing)

    def _on_rule(self, state: Bench, rule: str) -> Bench:
        return _rebuilt(replace(state, rule=rule))

    def _on_redraw(self, state: Bench) -> Bench:
        return _rebuilt(replace(state, seed=state.seed + 1))

    def _on_rate(self, state: Bench, rate: int) -> Bench:
        return _rebuilt(replace(state, rate=rate or None))

    def _on_rounds(self, state: Bench, rounds: int) -> Bench:
        return _rebuilt(replace(state, rounds=rounds or None))

    def _on_build(self, state: Bench) -> Bench:
        return replace(state, patient=True)

    def _on_theta(self, state: Bench, *theta: int) -> Bench:
        """Later choices by hand are dropped, since this one changes what is allowed there."""
        done = (
            [step.port for step in state.outcome.build.steps[: state.step + 1]] if state.outcome.build else []
        )
        kept = [(port, chosen) for port, chosen in state.thetas if port in done[:-1]]
        return replace(_quiet(state), thetas=(*kept, (done[-1], theta)), index=state.step, page=None)

    def _on_coordinate(self, state: Bench, _: int, n: int, typed: str | None = None) -> Bench:
        assert state.outcome.build
        step = state.outcome.build.steps[state.step]
        return self._on_theta(state, *entered_at(step.weights.tolist(), n, typed, step.hop.field.order))

    def _on_goto(self, state: Bench, index: int) -> Bench:
        """The matrices follow the step into the next layer."""
        assert state.outcome.build
        old, new = (state.outcome.build.steps[n].layer for n in (state.step, index))
        return replace(_quiet(state), index=index, window=state.window if old == new else Window(new))

    def _on_page(self, state: Bench, page: int) -> Bench:
        return replace(state, page=page)

    def _on_window(self, state: Bench, *window: int) -> Bench:
        return replace(state, window=Window(*window))

    def _on_message(self, state: Bench, message: str) -> Bench:
        return replace(state, message=message)


def _quiet(state: Bench) -> Bench:
    return replace(state, news="", cut=None)


def _rebuilt(state: Bench) -> Bench:
    state = replace(_quiet(state), thetas=(), page=None)
    return state if state.outcome.code else opened(state)


def workbench(network: Network | None = None) -> Workbench:
    """Change a network's matrices, step through the construction, and watch each F_l·A_l stay nonsingular.

    The widget's `network`, `construction` and `code` are always the ones on show.
    """
    net = given(network)
    return Workbench(loaded(Bench(network=net), net))
