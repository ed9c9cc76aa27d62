"""Carrying answers out of a student's kernel as plain data, so that no code of theirs comes along."""

from __future__ import annotations

import base64
import pickle
from collections.abc import Callable, Mapping
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from ...algebra.field import GF
from ...flow.theorem import Flow
from ...network.code import Code
from ...network.layers import Network, Node
from ...support.errors import shown
from ..asking import ask
from ..reply import Wrong

MIME = "application/vnd.ldrn-lab.answer+json"
_MAKERS: dict[str, Callable[..., Any]] = {
    **{kind.__name__: lambda *parts, kind=kind: kind(parts) for kind in (list, tuple, set, frozenset, dict)},
    **{kind.__name__: kind for kind in (Fraction, Node, Network, Flow, Code)},
    "array": lambda shape, entries: np.reshape(entries, shape),
    "field": lambda order, entries: GF(order)(entries.astype(int)),
    "blank": lambda: ...,
}


def flattened(value: Any) -> Any:
    """A value for JSON. A list starts with the name of what it stands for."""
    if isinstance(value, np.generic):
        value = value.item()
    if (
        value is None
        or isinstance(value, bool | int | str)
        or isinstance(value, float)
        and np.isfinite(value)
    ):
        return value
    parts = _parts(value)
    return [parts[0], *map(flattened, parts[1:])] if parts else shown(value)


def _parts(value: Any) -> list[Any]:
    if isinstance(value, np.ndarray):
        order = getattr(type(value), "order", None)
        return ["field", order, value.view(np.ndarray)] if order else ["array", value.shape, value.tolist()]
    if isinstance(value, Node):
        return ["Node", *value]
    if isinstance(value, Flow):
        return ["Flow", value.network, value.destination, value.receive, value.transmit]
    if isinstance(value, Network | Code):
        return [(recipe := value.__reduce__())[0].__name__, *recipe[1]]
    if isinstance(value, Rational):
        return ["Fraction", int(value.numerator), int(value.denominator)]
    if isinstance(value, Mapping):
        return ["dict", *value.items()]
    for kind, name in ((list | range, "list"), (tuple, "tuple"), (frozenset, "frozenset"), (set, "set")):
        if isinstance(value, kind):
            return [name, *value]
    return ["blank"] * (value is ...)


def rebuilt(data: Any) -> Any:
    """The value, made afresh by our own constructors."""
    return _MAKERS[data[0]](*map(rebuilt, data[1:])) if isinstance(data, list) else data


def tell(value: Any, inputs: str | None = None) -> None:
    """In the kernel: show the marker a value, or what a function returns for some pickled inputs."""
    from IPython.display import display

    try:
        if inputs is not None:
            given = pickle.loads(base64.b64decode(inputs))
            value = ask(value, **{f"input_{n}": each for n, each in enumerate(given, 1)}).value
        told = {"function": True} if inputs is None and callable(value) else {"value": flattened(value)}
    except Wrong as wrong:
        told = {"wrong": str(wrong)}
    display({MIME: told}, raw=True)
