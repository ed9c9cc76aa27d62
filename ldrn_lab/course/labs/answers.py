"""Carrying answers out of a student's kernel as plain data, so that no code of theirs comes along."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import SupportsFloat, TypeAlias

import numpy as np

from ...algebra.field import GF
from ...flow.theorem import Flow
from ...network.code import Code
from ...network.layers import Network, Node
from ...support.errors import short_repr
from ..exercises.writing import field_order

Plain: TypeAlias = "None | bool | int | float | str | list[Plain]"  # what JSON can carry

# How to make each kind of value from its parts.
_MAKERS: dict[str, Callable[..., object]] = {
    "list": lambda *parts: list(parts),
    "tuple": lambda *parts: parts,
    "set": lambda *parts: set(parts),
    "frozenset": lambda *parts: frozenset(parts),
    "dict": lambda *pairs: dict(pairs),
    "Fraction": Fraction,
    "Node": Node,
    "Network": Network,
    "Flow": Flow,
    "Code": Code,
    "array": lambda shape, entries: np.reshape(entries, shape),
    "field": lambda order, entries: GF(order)(entries.astype(int)),
    "Decimal": Decimal,
    "blank": lambda: ...,
}


def flattened(value: object) -> Plain:
    """A value for JSON. A list starts with the name of what it stands for.

    A value of another library's type is read as `Reply` reads it: by its `tolist`, or as a number. What is
    left over, no checker of ours accepts, and it becomes text.
    """
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, Real) and not isinstance(value, Rational) and np.isfinite(float(value)):
        return float(value)
    parts = _mathematical_parts(value) or _python_parts(value)
    if parts:
        return [flattened(part) for part in parts]
    if hasattr(value, "tolist"):
        return flattened(value.tolist())
    if isinstance(value, SupportsFloat):
        with suppress(TypeError, ValueError):  # a sympy expression may hold a symbol
            return ["Decimal", repr(float(value))]
    return short_repr(value)


def _mathematical_parts(value: object) -> list[object]:
    """For an array or one of our own objects, its maker's name and arguments. For others, nothing."""
    if isinstance(value, np.ndarray):
        order = field_order(value)
        if order:
            return ["field", order, value.view(np.ndarray)]
        return ["array", value.shape, value.tolist()]
    if isinstance(value, Node):
        return ["Node", *value]
    if isinstance(value, Flow):
        return ["Flow", value.network, value.destination, value.receive, value.transmit]
    for kind in (Network, Code):
        if isinstance(value, kind):
            return [kind.__name__, *value.__reduce__()[1]]
    return []


def _python_parts(value: object) -> list[object]:
    """For a fraction, a container or a blank, its maker's name and arguments. For others, nothing."""
    if value is ...:
        return ["blank"]
    if isinstance(value, Rational):
        return ["Fraction", int(value.numerator), int(value.denominator)]
    if isinstance(value, Mapping):
        return ["dict", *value.items()]
    if isinstance(value, list | range):
        return ["list", *value]
    for kind in (tuple, frozenset, set):
        if isinstance(value, kind):
            return [kind.__name__, *value]
    return []


def rebuilt(data: Plain) -> object:
    """The value, made afresh by our own constructors."""
    if not isinstance(data, list):
        return data
    maker, *parts = data
    return _MAKERS[str(maker)](*map(rebuilt, parts))
