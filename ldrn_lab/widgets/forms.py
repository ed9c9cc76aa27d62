"""The editor's forms, for what cannot be clicked: a pasted matrix, a file, and a field of any order."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from html import escape
from itertools import pairwise
from logging.handlers import BufferingHandler
from pathlib import PurePath

from ..files.loading import for_workbench, naming, parse
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import InputError
from ..views.editor import Selection
from ..views.kit.canvas import act_attribute
from ..views.kit.names import names_of
from .controls import button, field, form, select

LABELS = {"matrix": "Paste a matrix…", "load": "Load a file…", "order": "Other field…"}
MOST_ENTRIES = 4096  # of a matrix that is written out in the box


def open_form(net: Network, selection: Selection) -> str:
    """The HTML of whichever form is open."""
    if selection.form == "matrix":
        return _matrix_form(net, selection)
    if selection.form == "order":
        order = field("A field of order", "order", net.order, "number", 'min="2"')
        return form(net.order, order, button("Change field", ("order",)))
    if selection.form == "load":
        return form(
            "load",
            "<span>For a graph, first give</span>",
            field("its source", "source"),
            field("destinations", "destinations", extra='placeholder="t1, t2"'),
            field("capacity column", "capacity", extra='placeholder="optional"'),
            f'<input type="file" aria-label="Load a file" {act_attribute(["load"])}>',
        )
    return ""


def _hearers(net: Network) -> dict[str, list[str]]:
    """For each node that has a layer after it, that layer's names."""
    layers = [[node.name for node in layer] for layer in net.layers]
    return {u: after for before, after in pairwise(layers) for u in before if after}


def chosen_link(net: Network, selection: Selection) -> tuple[str, str]:
    """The link whose matrix is in the box. Until the reader chooses one, it is the first."""
    hearers = _hearers(net)
    u, v = selection.link
    if u not in hearers:
        u = next(iter(hearers))
    return u, v if v in hearers[u] else hearers[u][0]


def _matrix_form(net: Network, selection: Selection) -> str:
    hearers = _hearers(net)
    if not hearers:
        return form("", "No two nodes lie in neighbouring layers, so there is no link to give a matrix.")
    u, v = chosen_link(net, selection)
    names = names_of(tuple(net.nodes))
    block = net.block(u, v)
    rows = block.tolist() if block.size <= MOST_ENTRIES else []
    text = "\n".join(" ".join(map(str, row)) for row in rows).strip()
    return form(
        (u, v, text),
        select("From", "sender", {name: names.plain(name) for name in hearers}, u),
        select("to", "hearer", {name: names.plain(name) for name in hearers[u]}, v),
        f'<textarea name="matrix" aria-label="Matrix" spellcheck="false">{escape(text)}</textarea>',
        button("Set matrix", ("matrix", u, v)),
        "<span>It is {} × {}. A larger one adds ports.</span>".format(*block.shape),
    )


def read_upload(typed: Mapping[str, str], data: bytes | None) -> tuple[Network | Code, list[str]]:
    """What a file from the browser holds, and the warnings that reading it gave."""
    with naming(typed["file"]), _warnings() as records:
        if data is None:
            raise InputError(
                f"A file sent from the browser has a limit of {typed['limit']} bytes. Use lab.load_network."
            )
        suffix = PurePath(typed["file"]).suffix
        if re.search(rb'"format"\s*:\s*"ldrn-', data.replace(b"\0", b"")):
            # One of our own files. The boxes are for graphs, and may be left over from one.
            return for_workbench(parse(data, suffix), None, None), []
        separator = ";" if ";" in typed["destinations"] else ","  # for names that have commas in them
        destinations = [name.strip() for name in typed["destinations"].split(separator) if name.strip()]
        contents = parse(data, suffix, capacity=typed.get("capacity", "").strip() or None)
        network = for_workbench(contents, typed["source"].strip() or None, destinations or None)
        return network, [record.getMessage() for record in records]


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
