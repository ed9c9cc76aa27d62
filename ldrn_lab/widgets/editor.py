"""The workbench's editor: nodes, ports, destinations, matrices and files, with no code."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from html import escape
from logging.handlers import BufferingHandler
from pathlib import PurePath
from typing import Any

from ..files.loading import for_workbench, naming, parse
from ..network import editing
from ..support.errors import InputError
from ..views.kit.canvas import act_attribute
from .controls import button, field, group, select
from .panel import Panel, number
from .session import Bench, edited, loaded

Form = Mapping[str, Any]
NARROW = 'style="width:5.5em"'  # keeps the Load form on one line


def _node(state: Bench) -> str:
    return state.node if state.node in state.network.nodes else list(state.network.nodes)[1]


def _senders(state: Bench) -> dict[str, list[str]]:
    """The nodes that have a layer after them, each with that layer's names."""
    layers = [[node.name for node in layer] for layer in state.network.layers]
    return {u: after for before, after in zip(layers, layers[1:], strict=False) for u in before if after}


def _link(state: Bench) -> tuple[str, str] | None:
    senders, (u, v) = _senders(state), state.link or ("", "")
    u = u if u in senders else next(iter(senders), "")
    return (u, v if v in senders[u] else senders[u][0]) if senders else None


@contextmanager
def _warnings() -> Iterator[list[logging.LogRecord]]:
    """The package's warnings, which a widget has nowhere else to show."""
    logger, handler = logging.getLogger("ldrn_lab"), BufferingHandler(1000)
    handler.setLevel(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield handler.buffer
    finally:
        logger.removeHandler(handler)


class Editor(Panel[Bench]):
    def _below(self, state: Bench) -> str:
        if not state.editing:
            return ""
        net, name = state.network, _node(state)
        _, rx, tx = net.nodes[name]
        forms = [
            (
                "Change",
                select("Node", "node", list(net.nodes), name, bare=True),
                field("receive ports", "rx", rx, "number", 'min="0"'),
                field("transmit ports", "tx", tx, "number", 'min="0"'),
                field("destination", "destination", name in net.destinations, "checkbox"),
                button("Apply", ("ports", name)),
                button("Remove node", ("remove", name)),
            ),
            (
                "Add",
                field("a node named", "name"),
                field("to layer", "layer", len(net.layers), "number", 'min="2"'),
                button("Add node", ("add",)),
            ),
            self._matrix_form(state),
            (
                "Field",
                field("of order", "order", net.order, "number", 'min="2"'),
                button("Change field", ("order",)),
            ),
            (
                "Load",
                field("a graph's source", "source", extra=NARROW),
                field("destinations", "destinations", extra=f'{NARROW} placeholder="t1, t2"'),
                field("capacity column", "capacity", extra=f'{NARROW} placeholder="capacity"'),
                f'<input type="file" aria-label="Load a file" {act_attribute(["load"])}>',
            ),
        ]
        rows = (group(f"<b>{title}</b>", *parts, kind="form") for title, *parts in filter(None, forms))
        return group(*rows, kind="editor")

    def _matrix_form(self, state: Bench) -> tuple[str, ...]:
        if not (link := _link(state)):
            return ()
        block = state.network.block(*link)
        text = "\n".join(" ".join(map(str, row)) for row in block.tolist()) if 0 < block.size <= 4096 else ""
        return (
            "Matrix",
            select("from", "sender", list(_senders(state)), link[0]),
            select("to", "hearer", _senders(state)[link[0]], link[1]),
            f'<textarea name="matrix" aria-label="Matrix" spellcheck="false">{escape(text)}</textarea>',
            button("Set matrix", ("matrix", *link)),
            "<span>{} × {}: type or paste</span>".format(*block.shape),
        )

    def _on_edit(self, state: Bench) -> Bench:
        return replace(state, editing=not state.editing)

    def _on_node(self, state: Bench, name: str) -> Bench:
        return replace(state, node=name)

    def _on_sender(self, state: Bench, name: str) -> Bench:
        return replace(state, link=(name, ""))

    def _on_hearer(self, state: Bench, name: str) -> Bench:
        return replace(state, link=((_link(state) or ("",))[0], name))

    def _on_ports(self, state: Bench, name: str, form: Form) -> Bench:
        net = editing.with_ports(
            state.network, name, number(form, "rx"), number(form, "tx"), form["destination"]
        )
        return edited(state, net, f"{name} is changed.")

    def _on_remove(self, state: Bench, name: str, _: Form) -> Bench:
        return edited(state, editing.without_node(state.network, name), f"{name} is removed.")

    def _on_add(self, state: Bench, form: Form) -> Bench:
        name = form["name"].strip()
        net = editing.with_node(state.network, name, number(form, "layer"))
        return edited(replace(state, node=name), net, f"{name} is added, with no links yet.")

    def _on_matrix(self, state: Bench, u: str, v: str, form: Form) -> Bench:
        return edited(state, state.network.with_link(u, v, form["matrix"]), f"{u} → {v} has a new matrix.")

    def _on_order(self, state: Bench, form: Form) -> Bench:
        return self._on_field(state, number(form, "order"))

    def _on_field(self, state: Bench, order: int) -> Bench:
        net = editing.with_field(state.network, order)
        reduced = any(G.max(initial=0) >= net.order for G in state.network.hops)
        return edited(
            state,
            net,
            f"The field is now GF({order})" + f", and entries are reduced modulo {order}" * reduced + ".",
        )

    def _on_load(self, state: Bench, form: Form, data: memoryview | None = None) -> Bench:
        with naming(form["file"]), _warnings() as records:
            if data is None:
                raise InputError(
                    f"A file sent from the browser has a limit of {form['limit']:.0f} bytes. "
                    "Use lab.load_network."
                )
            # Semicolons separate names that have commas in them.
            names = [
                name.strip()
                for name in form["destinations"].split(";" if ";" in form["destinations"] else ",")
            ]
            ends = form["source"].strip() or None, [name for name in names if name] or None
            capacity = form.get("capacity", "").strip() or None
            value = for_workbench(parse(bytes(data), PurePath(form["file"]).suffix, capacity=capacity), *ends)
        state = loaded(state, value, f"Loaded {form['file']}.")
        notes = [note for record in records if (note := record.getMessage()) not in state.news]
        return replace(state, news=" ".join([state.news, *notes])) if notes else state
