"""The workbench's editor: the acts by which a network is drawn on its picture, pasted or loaded.

An act names a node by its layer and its place there, so that a click still lands after the node is renamed.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..flow.largest import largest_flows
from ..graphs import editing
from ..network.layers import Network, Port
from ..support.errors import InputError
from ..views import codes
from ..views.editor import SIDES, Selection
from ..views.kit.diagram import SidedPort, ports_of
from ..views.kit.names import names_of, passes_through
from ..views.kit.picture import Picture
from ..views.kit.transfer import Window
from ..views.kit.words import counted, listed
from . import forms
from .controls import button, group, on_escape
from .renaming import renamed
from .session import Bench, edited, quiet, replaced

LONG_NEWS = 240  # letters. News this long fills the caption, and so goes without the advice on what to add.
Typed = Mapping[str, str]  # what a form's inputs hold, by name


class Editor:
    """The editor's buttons, picture and caption, and a method `on_name` for each of its acts."""

    UNDO_SKIPS = {"edit", "form", "sender", "hearer", "cancel"}  # acts that only change what is in view

    def controls(self, selection: Selection) -> str:
        labels = forms.LABELS.items()
        openers = [button(label, ("form", name), pressed=selection.form == name) for name, label in labels]
        done = button("Done", ("edit",), kind="main")
        return done + button("New", ("new",)) + group(*openers) + on_escape(("cancel",))

    def sheet(self, net: Network, selection: Selection, picture: Picture) -> str:
        """The form that is open, and under it the picture."""
        # A wide network scrolls, since ports that were drawn smaller would be hard to hit.
        width = f"calc({picture.width - 10:.0f}px / var(--zoom, 1))"  # a full screen is magnified already
        least = f'<div style="min-width:{width}">{picture.element(live=True)}</div>'
        return group(forms.open_form(net, selection), group(least, kind="drawing"), kind="editor")

    def caption(self, state: Bench, selection: Selection) -> list[str]:
        """What the caption says after the news."""
        if selection.port:
            side, port = selection.port
            other = "a receive port, on the left edge of a later node,"
            if side == "rx":
                other = "a transmit port, on the right edge of an earlier node,"
            chosen = f"{SIDES[side].capitalize()} port {port} is chosen."
            return [
                f"{chosen} Now click {other} to add or remove the wire between them.",
                "A dashed + makes a new port for the wire, and × removes this port.",
            ]
        if selection.node:
            return [f"Type a new name for {selection.node}, and press Enter. Escape leaves it as it is."]
        if state.waiting:
            return [state.outcome.problem]
        if state.mode == "freeze" and state.outcome.code:
            return ["The code is frozen.", codes.verdict(state.outcome.code)]
        if len(state.news) > LONG_NEWS:
            return []
        return [_next_to_add(state.network)]

    def on_edit(self, state: Bench) -> Bench:
        return replace(quiet(state), editing=Selection() if state.editing is None else None, closeup=())

    def on_new(self, state: Bench) -> Bench:
        blank = editing.blank(state.network.order)
        return replace(replaced(state, blank), editing=Selection(), mode="redesign")

    def on_cancel(self, state: Bench) -> Bench:
        return _selecting(state)

    # Layers and nodes.

    def on_add_layer(self, state: Bench, i: int) -> Bench:
        net = editing.with_layer(state.network, i)
        name = net.layers[i][0].name
        news = f"Layer {i + 1} is new, with the node {name}."
        if net.G(i).any():
            news += f" The wires that crossed here now run through {name}."
        return _changed(state, net, news)

    def on_remove_layer(self, state: Bench, i: int) -> Bench:
        nodes = [node for node in state.network.layers[i - 1] if not passes_through(node.name)]
        ports = [port for node in nodes for port in ports_of(node)]
        held = f", with {listed(node.name for node in nodes)}" if nodes else ""
        news = f"Layer {i} is removed{held}.{_effect_on_frozen(state, ports)}"
        return _changed(state, editing.without_layer(state.network, i), news)

    def on_add_node(self, state: Bench, i: int) -> Bench:
        net = editing.with_node(state.network, i)
        name = net.layers[i - 1][-1].name
        role = "destination" if name in net.destinations else "relay"
        return _changed(state, net, f"{name} is a new {role}.")

    def on_node(self, state: Bench, i: int, place: int) -> Bench:
        """Select a node. If a port is chosen already, wire it to a free port of the node, or to a new one."""
        net, selection = state.network, _selection(state)
        node = net.layers[i - 1][place]
        if selection.port is None or net.layer_of[selection.port[1].node] == i:
            return _selecting(state, node="" if selection.node == node.name else node.name)
        side = "rx" if selection.port[0] == "tx" else "tx"
        _ends(net, selection.port, (side, Port(node.name, 0)))  # refuses a wire that would run backwards
        wired = net.G(i - 1)[net.rows[node.name]] if side == "rx" else net.G(i)[:, net.columns[node.name]].T
        free = [number for number, entries in enumerate(wired) if not entries.any()]
        if free:
            return self.on_port(state, side, i, place, free[0])
        return self.on_add_port(state, side, i, place)

    def on_rename(self, state: Bench, i: int, place: int, typed: str) -> Bench:
        old, new = _name(state, i, place), typed.strip()
        if new == old:
            return _selecting(state)
        changed = renamed(state, old, new)
        news = f"{old} is now called {new}."
        short = names_of(tuple(changed.network.nodes)).node(new)
        if short != new:
            news += f" Where that does not fit, it is written {short}."
        # The node stays selected, since a click on one of its buttons may be what ended the typing.
        return replace(changed, news=news, editing=Selection(new))

    def on_enter_name(self, state: Bench, i: int, place: int, typed: str) -> Bench:
        """Enter also closes the box. If the name is refused, the box stays open, and the caption says why."""
        return replace(self.on_rename(state, i, place, typed), editing=Selection())

    def on_role(self, state: Bench, i: int, place: int) -> Bench:
        name = _name(state, i, place)
        wanted = name not in state.network.destinations
        net = editing.with_role(state.network, name, wanted)
        return _changed(state, net, f"{name} is {'now' if wanted else 'no longer'} a destination.")

    def on_remove_node(self, state: Bench, i: int, place: int) -> Bench:
        node = state.network.layers[i - 1][place]
        net = editing.without_node(state.network, node.name)
        news = f"{node.name} is removed."
        if len(net.layers) < len(state.network.layers):
            news = f"{node.name} is removed, and so is its layer, which had no other node."
        return _changed(state, net, news + _effect_on_frozen(state, ports_of(node)))

    # Ports and wires.

    def on_port(self, state: Bench, side: str, i: int, place: int, number: int) -> Bench:
        """Choose one end of a wire. With the other end chosen already, add or remove the wire."""
        clicked = (side, Port(_name(state, i, place), number))
        chosen = _selection(state).port
        if chosen is None or chosen[0] == side:
            return _selecting(state, port=None if clicked == chosen else clicked)
        return _rewired(state, state.network, *_ends(state.network, chosen, clicked))

    def on_add_port(self, state: Bench, side: str, i: int, place: int) -> Bench:
        """The new port ends the wire that was begun, if it can. Otherwise it begins one."""
        node = state.network.layers[i - 1][place]
        port = Port(node.name, getattr(node, side))
        net = editing.with_ports(state.network, node.name, side, port.number + 1)
        chosen = _selection(state).port
        layers = {side: i} | ({chosen[0]: net.layer_of[chosen[1].node]} if chosen else {})
        if chosen and chosen[0] != side and layers["tx"] < layers["rx"]:
            return _rewired(state, net, *_ends(net, chosen, (side, port)))
        news = f"{node.name} has {counted(port.number + 1, f'{SIDES[side]} port')}."
        return replace(edited(state, net, news), editing=Selection(port=(side, port)))

    def on_remove_port(self, state: Bench, side: str, i: int, place: int, number: int) -> Bench:
        port = Port(_name(state, i, place), number)
        news = f"The {SIDES[side]} port {port} is removed.{_effect_on_frozen(state, [(side, port)])}"
        return _changed(state, editing.without_port(state.network, side, port), news)

    # The forms.

    def on_form(self, state: Bench, name: str) -> Bench:
        return _selecting(state, form="" if _selection(state).form == name else name)

    def on_sender(self, state: Bench, name: str) -> Bench:
        return _selecting(state, form="matrix", link=(name, ""))

    def on_hearer(self, state: Bench, name: str) -> Bench:
        sender, _ = forms.chosen_link(state.network, _selection(state))
        return _selecting(state, form="matrix", link=(sender, name))

    def on_matrix(self, state: Bench, u: str, v: str, typed: Typed) -> Bench:
        net = editing.with_matrix(state.network, u, v, typed["matrix"])
        rows, columns = net.block(u, v).shape
        new = edited(state, net, f"{u} → {v} has a new {rows} × {columns} matrix.")
        return replace(new, window=Window(net.layer_of[u]))

    def on_order(self, state: Bench, typed: Typed) -> Bench:
        order = typed["order"].strip()
        return self.on_field(state, int(order) if order.isdecimal() and len(order) < 30 else order)

    def on_field(self, state: Bench, order: object) -> Bench:
        net = editing.with_field(state.network, order)
        news = f"The field is now GF({net.order})."
        if any(G.max(initial=0) >= net.order for G in state.network.hops):
            news += f" Entries are reduced modulo {net.order}."
        return edited(state, net, news)

    def on_load(self, state: Bench, typed: Typed, data: bytes | None = None) -> Bench:
        value, notes = forms.read_upload(typed, data)
        new = replaced(state, value, f"Loaded {typed['file']}.")
        return replace(new, news=" ".join([new.news, *(note for note in notes if note not in new.news)]))


def _selection(state: Bench) -> Selection:
    return state.editing or Selection()


def _selecting(state: Bench, **chosen: Any) -> Bench:
    """The state in which just these parts of a `Selection` are chosen."""
    return replace(quiet(state), editing=Selection(**chosen))


def _name(state: Bench, i: int, place: int) -> str:
    return state.network.layers[i - 1][place].name


def _changed(state: Bench, net: Network, news: str) -> Bench:
    return replace(edited(state, net, news), editing=Selection())


def _ends(net: Network, one: SidedPort, other: SidedPort) -> tuple[Port, Port]:
    """A wire's transmit port and its receive port, whichever was clicked first."""
    ports = dict([one, other])
    sender, hearer = ports["tx"], ports["rx"]
    start, end = net.layer_of[sender.node], net.layer_of[hearer.node]
    if end <= start:
        raise InputError(
            f"A wire runs from a transmit port to a receive port in a later layer, but {sender.node} is in "
            f"layer {start} and {hearer.node} is in layer {end}. Click another port, or press Escape."
        )
    return sender, hearer


def _rewired(state: Bench, net: Network, sender: Port, hearer: Port) -> Bench:
    """Add the wire between two ports of `net`, or remove it if it is there."""
    i = net.layer_of[sender.node]
    if editing.has_wire(net, sender, hearer):
        net, news, entry = editing.without_wire(net, sender, hearer), "is removed", 0
    else:
        net, news, entry = editing.with_wire(net, sender, hearer), "is added", 1
    if net.layer_of[hearer.node] == i + 1:
        news += f", so its entry of G{i} is {entry}"
    elif entry:
        news += ". A signal moves one layer at a time, so a small relay carries it across each layer between"
    new = edited(state, net, f"The wire from {sender} to {hearer} {news}.")
    return replace(new, editing=Selection(wire=(sender, hearer)), window=Window(i))


def _effect_on_frozen(state: Bench, ports: Iterable[SidedPort]) -> str:
    """What the loss of some ports does to a frozen code, if there is one."""
    code = state.outcome.code if state.mode == "freeze" else None
    if code is None:
        return ""
    verdict = codes.verdict(code.on(editing.unwired(state.network, ports)))
    return f" Under the frozen code, {verdict[0].lower()}{verdict[1:]}"


def _next_to_add(net: Network) -> str:
    """What a half-built network lacks most."""
    if not net.links:
        return (
            "There are no wires yet. Add the layers and nodes that you need with the + buttons. "
            "For a wire, click a port on a node's right edge, and then one on a later node's left edge. "
            "A dashed + is a new port, at which a wire can start or end. Click a node to rename it. "
            "By keyboard, the arrows move and Enter presses."
        )
    reached = {net.source}
    for u, v in net.links:  # these come layer by layer
        if u in reached:
            reached.add(v)
    unreached = [name for name in net.nodes if name not in reached]
    if unreached:
        return (
            f"Nothing from {net.source} reaches {listed(unreached, 3)} yet. Add a wire: click a port on "
            f"a node's right edge, and then one on the left edge of {unreached[0]}."
        )
    useful = {*net.destinations, *(u for u, _ in net.links)}
    idle = [name for name in net.nodes if name not in useful]
    if idle:
        return f"No wire leaves {idle[0]} yet. Add one, or click {idle[0]} to make it a destination."
    rates = listed(f"{flow.rate} for {t}" for t, flow in largest_flows(net).items())
    return (
        f"The best rate is {rates}. Click two ports to add or remove a wire, or a node to rename or remove "
        "it. Press Done to step through the code."
    )
