"""The workbench: its controls, and what they do. The editor's are in `editor`."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from ..files.documents import dumps
from ..graphs.editing import with_entry
from ..multicast.construction import RULES, Rounds
from ..multicast.record import Construction
from ..multicast.rounds import fewest_rounds
from ..network.code import Code
from ..network.layers import Network, require_network
from ..support import limits
from ..support.errors import require_int
from ..views import latex
from ..views.editor import Selection, editor
from ..views.kit.canvas import act_attribute
from ..views.kit.names import names_of
from ..views.kit.picture import Picture
from ..views.kit.transfer import Window
from ..views.workbench import View, bench
from .captions import caption, losses
from .controls import button, field, group, on_escape, select
from .editor import Editor
from .entries import entered, entered_at
from .links import from_link
from .panel import Download, Request, given
from .session import EVERY_FLOW, MODES, Bench, at_telling_step, edited, loaded, quiet, same_shape
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget

ORDERS = {2, 3, 4, 5, 7, 8, 9, 16, 256}  # of the fields in the menu
_drawn = lru_cache(maxsize=32)(bench)  # many states differ only in their caption


class Workbench(Editor):
    """The widget that `workbench` returns."""

    roomy = True
    _looks = {"step", "goto", "focus", "window", "closeup", "message", "link", *Editor.LOOKS}
    _caption_kind = "long"
    _walks = [
        ["mode (redesign|freeze)", "entry", "again"],
        ["mode choose", "step*", "theta|coordinate"],
        ["mode (redesign|freeze)", "step*", "entry", "step*"],
        ["mode choose", "theta", "step*"],
        ["field|rule|rate|rounds|focus", "step*"],
        ["example", "focus|window"],
        ["example (?!random, 6)", "step*"],
    ]
    _slow = {"entry", "example", "field", "rule", "rate", "rounds", "redraw", "message", "edit", "new"}

    @property
    def network(self) -> Network:
        """The network on show. Setting one with the same nodes and ports keeps the step and a frozen code."""
        return self.state.network

    @network.setter
    def network(self, network: Network) -> None:
        if same_shape(require_network(network), self.network):
            state = edited(self.state, network, "The matrices have changed.")
        else:
            state = loaded(self.state, network)
        self.show(_with_losses(self.state, state))

    @property
    def step(self) -> int:
        """The step on show, as an index into `construction.steps`. It is 0 if there are no steps."""
        return self.state.step

    @step.setter
    def step(self, index: int) -> None:
        count = max(1, len(self.state.steps))
        index = require_int(index, "The workbench's step", -count, count - 1) % count
        if index != self.step:
            self.show(self._on_goto(self.state, index), undoable=False)

    @property
    def construction(self) -> Construction | None:
        """The construction on show, which may have got stuck. None if the capacity is too low."""
        return self.state.outcome.build

    @property
    def code(self) -> Code | None:
        """The code on show, if the construction got through."""
        return self.state.outcome.code

    def picture(self) -> Picture:
        """What the widget shows now, without the editor's buttons."""
        return self._draw(replace(self.state, editing=None))

    def answer(self, state: Bench, act: Request) -> Bench:
        """Whatever the act is, the caption says so if it drops something of the reader's."""
        new = super().answer(state, act)
        return new if act[0] in ("undo", "reset", "experiment") else _with_losses(state, new)

    def _draw(self, state: Bench) -> Picture:
        net, outcome = state.network, state.outcome
        if state.editing is None:
            view = View(
                step=state.step,
                names=state.names,
                flows=state.names if state.focus == EVERY_FLOW else (state.followed,),
                window=state.window,
                closeup=state.closeup,
                message=state.message,
                cut=outcome.cut or state.cut,
                choosing=state.mode == "choose",
                veiled=state.veiled,
                asking=state.asking,
                room=self.room,
            )
            drawing = _drawn(net, outcome.build, outcome.code, view)
        else:
            drawing = editor(net, state.editing, state.window, state.cut, self.room)
        return replace(drawing, caption=names_of(tuple(net.nodes)).sentence(self._caption(state)))

    def _caption(self, state: Bench) -> str:
        return caption(state)

    def _frames(self, state: Bench) -> int:
        return len(state.steps) if state.editing is None else 0

    def _where(self, state: Bench) -> str:
        """The total counts every port, even those that a stuck construction never reaches."""
        net = state.network
        last = max(net.layer_of[t] for t in net.destinations)
        return f"Step {state.step + 1} of {sum(G.shape[1] for G in net.hops[: last - 1])}"

    def _modes(self, state: Bench) -> str:
        buttons = []
        for mode, label in MODES.items():
            possible = mode != "freeze" or state.outcome.code is not None
            buttons.append(button(label, ("mode", mode), possible, pressed=mode == state.mode))
        return group(*buttons)

    def _settings(self, state: Bench) -> str:
        """Each menu offers what suits the network, and also whatever is in force."""
        net, free = state.network, state.mode != "freeze"
        rate, rounds = state.rate or 0, state.rounds or 0
        if state.saved:
            rounds = state.saved.rounds
        most_rounds = min(8, fewest_rounds(net.order, limits.EXTENSION_ORDER) - 1)
        orders = {q: f"GF({q})" for q in sorted({*ORDERS, net.order})}
        rates = {
            R: f"rate {R}" if R else "rate: most"
            for R in sorted({*range(net.nodes[net.source].tx + 1), rate})
        }
        counts = {k: f"rounds: {k or 'auto'}" for k in (0, "fewest", *range(1, most_rounds + 1), rounds)}
        parts = (
            self._example_menu(state, bare=True),
            self._modes(state),
            select("Field", "field", orders, net.order, bare=True),
            select("Rule", "rule", RULES, state.rule, free, bare=True),
            select("Rate", "rate", rates, rate, free, bare=True),
            select("Rounds", "rounds", counts, rounds, free, bare=True),
        )
        return "".join(parts)

    def _controls(self, state: Bench) -> str:
        if state.editing is not None:
            return self._editor_buttons(state.editing)
        live = f'data-live maxlength="200" {act_attribute(["message"])}'
        parts = [field("Message", "message", state.message, extra=live)]
        if len(state.network.destinations) > 1:
            flows = {t: f"flow to {t}" for t in state.network.destinations}
            flows[EVERY_FLOW] = "both flows" if len(flows) == 2 else "the cards' flows"
            shown = EVERY_FLOW if state.focus == EVERY_FLOW else state.followed
            parts.append(select("Flow shown", "focus", flows, shown, bare=True))
        if state.rule == "random" and state.mode != "freeze":
            parts.append(button("Redraw", ("redraw",)))
        if state.waiting:
            parts.append(button("Build", ("build",)))
        if state.closeup:
            parts.append(on_escape(("closeup",)))
        parts.append(group(button("New", ("new",)), button("Edit", ("edit",))))
        return "".join(parts)

    def _formats(self, state: Bench) -> dict[str, str]:
        kinds = {"network": "Network as JSON"}
        if state.outcome.code:
            kinds["code"] = "Code as JSON"
        kinds |= super()._formats(state)
        kinds["matrices"] = "Matrices as LaTeX"
        if state.steps:
            kinds["step"] = "Step as LaTeX"
            kinds["solution"] = "Worked solution as LaTeX"
        return kinds

    def _file(self, kind: str) -> Download:
        if kind in ("network", "code"):
            return Download(f"{kind}.json", dumps(getattr(self, kind)).encode())
        if kind in ("matrices", "step", "solution"):
            value: object = self.network if kind == "matrices" else self.construction
            if kind == "step":
                value = self.state.steps[self.step]
            return Download(f"{kind}.tex", latex(value, document=True).encode())
        return super()._file(kind)

    def _on_undo(self, state: Bench) -> Bench:
        """The message is no edit, so it stays. So does the editor, open or shut."""
        editing = None if state.editing is None else Selection()
        return replace(self.history.pop(), message=state.message, editing=editing)

    def _on_reset(self, state: Bench) -> Bench:
        if same_shape(state.network, self.opening.network) or state.network in self._examples.values():
            return self.opening
        news = f"This is the opening network again. Undo brings back yours. {self.opening.news}"
        return replace(self.opening, news=news.strip())

    def _on_example(self, state: Bench, name: str) -> Bench:
        return self._replaced(state, self._examples[name]) if name else state

    def _on_link(self, state: Bench, link: str) -> Bench:
        """No control has this act. It is the first of a page that was opened from a shared link."""
        self.opening = from_link(link)
        return self.opening

    def _on_entry(self, state: Bench, i: int, row: int, column: int, typed: str | None = None) -> Bench:
        net = state.network
        sender, hearer = net.ports(i, "tx")[column], net.ports(i + 1, "rx")[row]
        value = entered(net.G(i)[row, column], typed, net.order)
        if state.editing is not None:
            state = replace(state, editing=Selection(wire=(sender, hearer)))
        news = f"The entry from {sender} to {hearer} is now {value}."
        return edited(state, with_entry(net, sender, hearer, value), news)

    def _on_mode(self, state: Bench, mode: str) -> Bench:
        state = replace(quiet(state), closeup=())
        if mode == "freeze":
            return replace(state, mode=mode, frozen=state.frozen or state.outcome.build)
        if mode == "choose":  # the grid of θ is not in the editor
            return replace(state, mode=mode, frozen=None, saved=None, editing=None)
        return replace(state, mode=mode, frozen=None, saved=None, thetas=())

    def _on_rule(self, state: Bench, rule: str) -> Bench:
        return _rebuilt(replace(state, rule=rule))

    def _on_redraw(self, state: Bench) -> Bench:
        return _rebuilt(replace(state, seed=state.seed + 1))

    def _on_rate(self, state: Bench, rate: int) -> Bench:
        return _rebuilt(replace(state, rate=rate or None))

    def _on_rounds(self, state: Bench, rounds: Rounds) -> Bench:
        return _rebuilt(replace(state, rounds=rounds or None))

    def _on_build(self, state: Bench) -> Bench:
        return replace(state, build_anyway=True)

    def _on_theta(self, state: Bench, *theta: int) -> Bench:
        """Later choices by hand are dropped, since this one changes what is allowed there."""
        port = state.steps[state.step].port
        if dict(state.thetas).get(port) == theta:
            return state
        earlier = {step.port for step in state.steps[: state.step]}
        kept = [choice for choice in state.thetas if choice[0] in earlier]
        return replace(quiet(state), thetas=(*kept, (port, theta)), index=state.step)

    def _on_coordinate(self, state: Bench, _row: int, n: int, typed: str | None = None) -> Bench:
        step = state.steps[state.step]
        return self._on_theta(state, *entered_at(step.weights.tolist(), n, typed, step.hop.field.order))

    def _on_goto(self, state: Bench, index: int) -> Bench:
        """The matrices follow the step, so that its port's column is in view."""
        layer = state.steps[index].layer
        window = Window(layer, state.window.row if state.window.hop == layer else None)
        return replace(quiet(state), index=index, window=window)

    def _on_focus(self, state: Bench, destination: str) -> Bench:
        return replace(state, focus=destination, closeup=())

    def _on_window(self, state: Bench, hop: int, row: int | None, column: int | None) -> Bench:
        return replace(state, window=Window(hop, row, column))

    def _on_closeup(self, state: Bench, *where: str | int) -> Bench:
        return replace(state, closeup=where)

    def _on_message(self, state: Bench, message: str) -> Bench:
        return replace(state, message=message)


def _with_losses(before: Bench, after: Bench) -> Bench:
    lost = losses(before, after)
    return replace(after, news=f"{after.news} {lost}".strip()) if lost else after


def _rebuilt(state: Bench) -> Bench:
    """The state under new settings. If the construction now gets stuck, it shows where."""
    state = replace(quiet(state), thetas=())
    return state if state.outcome.code else at_telling_step(state)


def workbench(network: Network | Code | None = None) -> Widget:
    """Change a network's matrices, step through the construction, and watch each F_l·A_l stay nonsingular.

    Press New or Edit in it to draw a network of your own.

    Parameters
    ----------
    network : Network or Code, optional
        The network to open with. By default it is `examples.four_layers()`. A code opens frozen, on its
        own network.

    Returns
    -------
    Widget
        An ipywidgets widget. Its traits `network` and `step` can be set, observed and linked, and `step` is
        an index into `construction.steps`. Its traits `construction` and `code` can be observed.

    Raises
    ------
    InputError
        If `network` is neither a layered network nor a code.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> bench = lab.workbench()
    >>> bench.observe(lambda change: print("rate", change.new.rate), "code")
    >>> bench.network = lab.examples.butterfly()
    rate 2
    >>> bench.step = 1
    >>> print(bench.construction.steps[bench.step].port)
    s.1
    """
    return as_widget(Workbench(opening(network)))


def opening(network: Network | Code | None) -> Bench:
    """The state in which a workbench opens."""
    if isinstance(network, Code):
        return loaded(Bench(network=network.network), network)
    net = given(network)
    return loaded(Bench(network=net), net)
