"""Values as they appear in a message, in a form that a student can type back in."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from html import escape

import numpy as np

from ...algebra.field import Ints
from ...flow.theorem import Flow
from ...multicast.choice import Choice
from ...network.code import Code
from ...network.cuts import Cut
from ...network.layers import Network
from ...textbook import Table


def field_order(value: object) -> int | None:
    """The size of a galois array's field, or None for any other value."""
    return getattr(type(value), "order", None)


def as_lists(value: object) -> object:
    """The value with every array and tuple in it made a list, so that == compares the entries."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [as_lists(part) for part in value]
    return value


def written_briefly(value: object) -> str:
    """Like `written`, but an array is only its entries, without its field."""
    return written(value.tolist() if isinstance(value, np.ndarray) else value)


def written(value: object) -> str:
    """A value in a form that can be typed back in."""
    if isinstance(value, Network):
        return _network(value)
    if isinstance(value, Flow):
        return _flow(value)
    if isinstance(value, Code):
        return _code(value)
    if isinstance(value, Choice):
        return _choice(value)
    if isinstance(value, np.ndarray):
        if field_order(value):
            return f"lab.GF({field_order(value)})({value.tolist()})"
        return str(value.tolist())
    if isinstance(value, type) and hasattr(value, "order"):
        return f"lab.GF({value.order})"
    if isinstance(value, np.generic):
        return written(value.item())
    if isinstance(value, float | Fraction):
        return _number(value)
    return _container(value)


def picture_of(inputs: Mapping[str, object]) -> str:
    """HTML that shows a function's inputs, if some are networks or tableaux."""
    drawn = [value for value in inputs.values() if isinstance(value, Network | Flow)]
    sides = [value for value in inputs.values() if isinstance(value, set | frozenset)]
    tables: dict[str, Table] = {}
    for name, value in inputs.items():
        if isinstance(value, Table):
            tables[name] = value
        elif isinstance(value, list):
            tables |= {f"{name}[{n}]": part for n, part in enumerate(value) if isinstance(part, Table)}
    if not drawn and not tables:
        return ""
    from ... import views

    pictures = [
        views.draw(Cut(each, frozenset(sides[0])) if sides and isinstance(each, Network) else each)
        for each in drawn
    ]
    html = "".join(picture.figure() for picture in pictures)
    html += "".join(_table(name, *table) for name, table in tables.items())
    others = [name for name, value in inputs.items() if isinstance(value, str | int)]
    return html + "".join(
        f"<div><code>{escape(f'{name} = {inputs[name]!r}')}</code></div>" for name in others
    )


def _table(name: str, matrix: Ints, rows: list[str], columns: list[str]) -> str:
    lines = [[name, *columns], *([row, *entries] for row, entries in zip(rows, matrix.tolist(), strict=True))]
    body = "".join(f"<tr>{''.join(f'<td>{escape(str(each))}</td>' for each in line)}</tr>" for line in lines)
    return f'<table style="display:inline-table;margin:6px 18px 6px 0">{body}</table>'


def _network(net: Network) -> str:
    layers = []
    for layer in net.layers:
        nodes = ", ".join(f"lab.Node{tuple(node)}" for node in layer)
        layers.append(f"[{nodes}]")
    links = {ends: G.tolist() for ends, G in net.links.items()}
    return f"lab.Network([{', '.join(layers)}], {links}, {list(net.destinations)}, field={net.order})"


def _flow(flow: Flow) -> str:
    ports = f"{dict(flow.receive)}, {dict(flow.transmit)}"
    return f"lab.Flow({_network(flow.network)}, {flow.destination!r}, {ports})"


def _code(code: Code) -> str:
    encoders = {name: matrix.tolist() for name, matrix in code.encoders.items()}
    decoders = {name: matrix.tolist() for name, matrix in code.decoders.items()}
    return f"lab.Code({_network(code.network)}, {code.symbols}, {code.rounds}, {encoders}, {decoders})"


def _choice(choice: Choice) -> str:
    """A choice cannot be typed in, so this gives what a rule reads from it."""
    omega0 = {t: constant.tolist() for t, constant in choice.omega0.items()}
    omega = {t: row.tolist() for t, row in choice.omega.items()}
    return (
        f"{choice!r} with matched = {choice.matched}, the constants omega0 = {omega0}, and omega = {omega}."
    )


def _number(value: float | Fraction) -> str:
    """A fraction as 3/4. A long decimal is cut to six digits, and ends in … if that changes it."""
    if isinstance(value, Fraction):
        return str(value)
    if len(repr(value)) <= 14:
        return repr(value)
    rounded = f"{value:.6g}"
    if float(rounded) == value:
        return rounded
    return rounded + "…"


def _container(value: object) -> str:
    """A tuple, dict, list or set, with each part written out. Anything else is its repr."""
    if isinstance(value, tuple):
        parts = ", ".join(map(written, value))
        if len(value) == 1:
            parts += ","
        if is_named_tuple(value):
            return f"{type(value).__name__}({parts})"
        return f"({parts})"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {written(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list):
        separator = ", "
        if value and is_named_tuple(value[0]):
            separator = ",\n    "  # each record on a line of its own
        return "[" + separator.join(map(written, value)) + "]"
    if isinstance(value, set | frozenset) and value:
        return "{" + ", ".join(sorted(map(written, value))) + "}"
    return repr(value)


def is_named_tuple(value: object) -> bool:
    return hasattr(value, "_fields")
