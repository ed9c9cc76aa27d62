"""Reading and judging one value that a student gave, or that their function returned."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ..algebra.field import GF, FieldArray
from ..algebra.matrices import as_matrix, as_vector
from ..flow.theorem import Flow
from ..network.layers import Network
from ..support.errors import Explained, InputError, shown


class Form(NamedTuple):
    """An array over GF(order), or with neither a plain number."""

    order: int = 0
    shape: tuple[int, ...] = ()


class Wrong(Explained, AssertionError):
    """An answer fails. The message says on which input, and which condition broke."""


class Blank(Wrong):
    """There is no answer yet. If it is to be worked by hand, `form` says what it looks like."""

    form: Form | None = None


@dataclass(frozen=True, eq=False)
class Reply:
    """A student's value. Each reader returns it in a standard form, or raises `Wrong`.

    For a function's reply, `inputs` are what it was given, and `names` says what the student calls each.
    """

    value: Any
    inputs: dict[str, Any] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        """The value as it was typed: 4.15, and not 83/20."""
        return _short(self.value)

    def fail(self, reason: str) -> NoReturn:
        lines = [f"{self.names.get(name, name)} = {written(value)}" for name, value in self.inputs.items()]
        raise Wrong("\n".join([reason, *(["The input was:", *lines] if lines else [])]))

    def require(self, condition: Any, reason: str) -> None:
        """Fail with this reason unless the condition holds."""
        if not condition:
            self.fail(reason)

    def expect(self, wanted: Any, name: str = "The answer") -> None:
        """Read the value in the form of `wanted`, and require the two to be equal.

        The message shows `wanted`, so for a value worked by hand, use `require`.
        `wanted` is a galois array, a truth value or a number. A dict stands for a tuple, and names its
        parts. Anything else is compared as it is, with lists, tuples and arrays alike.
        """
        if isinstance(wanted, dict):
            for part, (key, value) in zip(self.parts(*wanted), wanted.items(), strict=True):
                part.expect(value, key)
            return
        got: Any
        if order := getattr(type(wanted), "order", None):
            if wanted.ndim == 2:
                got = self.matrix(order, wanted.shape, name)
            else:
                got = self.vector(order, len(wanted), name) if wanted.ndim else self.element(order, name)
        elif isinstance(wanted, bool | np.bool_):
            got = self.truth()
        elif isinstance(wanted, Real):
            got = self.number()
        else:
            got = self.value if wanted is None else self.present(_short(wanted))
        if _listed(got) != _listed(wanted):
            self.fail(f"{name} should be {_short(wanted)}, but it is {got.tolist() if order else self}.")

    def same(self, got: Any, wanted: Any, name: str) -> None:
        """Require something that was worked out from the value to equal `wanted`."""
        if not np.array_equal(got, wanted):
            self.fail(f"{name} should be {_short(wanted)}, but it is {_short(got)}.")

    def spot(self, got: Any, slips: dict[str, Any]) -> None:
        """For a value worked by hand: if it is just what some slip leads to, fail with that slip's advice."""
        for advice, value in slips.items():
            self.require(_listed(got) != _listed(value), advice)

    def present(self, what: str, form: Form | None = None) -> Any:
        if self.value is ...:
            blank = Blank(f"There is no answer yet. It should be {what}.")
            blank.form = form
            raise blank
        if self.value is None:
            start = "Your function returned None" if self.inputs else "The answer is None"
            self.fail(f"{start}, where {what} was wanted.")
        return self.value

    def instance(self, kind: Any, what: str) -> Any:
        if not isinstance(self.present(what), kind):
            self._refuse(what)
        return self.value

    def truth(self) -> bool:
        return bool(self.instance(bool | np.bool_, "True or False"))

    def number(self, what: str = "a number") -> Fraction:
        """The value as an exact fraction."""
        value = self.present(what, Form())
        value = value.item() if isinstance(value, np.ndarray | np.generic) and value.ndim == 0 else value
        if isinstance(value, Rational):
            return Fraction(value)
        if not isinstance(value, Real) or not np.isfinite(float(value)):
            self._refuse(what)
        return Fraction(float(value)).limit_denominator(10**6)

    def parts(self, *names: str) -> list[Reply]:
        """The value as a tuple, with a reply for each of these names."""
        what = f"the {len(names)} values ({', '.join(names)})"
        if len(self.instance(tuple | list, what)) != len(names):
            self._refuse(what)
        return [replace(self, value=part) for part in self.value]

    def matrix(self, order: int, shape: tuple[int, int], name: str = "The matrix") -> FieldArray:
        """The value as a galois matrix of this shape over GF(order)."""
        value = self.present("a {} × {} matrix".format(*shape), Form(order, shape))
        return self._read(order, lambda: as_matrix(value, order, name, shape))

    def vector(self, order: int, length: int, name: str = "The vector") -> FieldArray:
        """The value as a galois vector of this length over GF(order)."""
        value = self.present(f"a vector of length {length}", Form(order, (length,)))
        return self._read(order, lambda: as_vector(value, order, name, length))

    def element(self, order: int, name: str = "The answer") -> FieldArray:
        self.number(f"one element of GF({order})")
        return self.vector(order, 1, name)[0]

    def _refuse(self, what: str) -> NoReturn:
        self.fail(f"The answer should be {what}, not {shown(self.value)}.")

    def _read(self, order: int, read: Callable[[], Any]) -> FieldArray:
        try:
            return GF(order)(read())
        except InputError as error:
            reason = str(error)
        if "must be a whole number" in reason and GF(order).degree == 1:
            reason += (
                f" In GF({order}), take each result modulo {order}, and divide by multiplying by the inverse."
            )
        if np.isscalar(self.value):
            reason = reason.replace(", row 1, column 1", "")
        elif isinstance(self.value, list | tuple) and all(map(np.isscalar, self.value)):
            reason = reason.replace("row 1, column", "entry")
        self.fail(reason)


def _listed(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return [_listed(part) for part in value] if isinstance(value, list | tuple) else value


def _short(value: Any) -> str:
    return written(_listed(value) if isinstance(value, np.ndarray) else value)


def written(value: Any) -> str:
    """A value in a form that can be typed back in."""
    if isinstance(value, Network):
        links = {ends: G.tolist() for ends, G in value.links.items()}
        layers = ", ".join(
            "[" + ", ".join(f"lab.Node{tuple(node)}" for node in layer) + "]" for layer in value.layers
        )
        return f"lab.Network([{layers}], {links}, {list(value.destinations)}, field={value.order})"
    if isinstance(value, Flow):
        return (
            f"lab.Flow({written(value.network)}, {value.destination!r}, {dict(value.receive)}, "
            f"{dict(value.transmit)})"
        )
    if isinstance(value, np.ndarray):
        return (
            f"lab.GF({order})({value.tolist()})"
            if (order := getattr(type(value), "order", None))
            else str(value.tolist())
        )
    if isinstance(value, type) and hasattr(value, "order"):
        return f"lab.GF({value.order})"
    if isinstance(value, np.generic):
        return written(value.item())
    if isinstance(value, float) and len(repr(value)) > 14:
        return f"{value:.6g}" + "…" * (float(f"{value:.6g}") != value)
    if isinstance(value, tuple):
        name = type(value).__name__ * hasattr(value, "_fields")
        return name + "(" + ", ".join(map(written, value)) + "," * (len(value) == 1) + ")"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {written(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list):
        apart = ",\n    " if value and hasattr(value[0], "_fields") else ", "  # a record to a line
        return "[" + apart.join(map(written, value)) + "]"
    if hasattr(value, "omega"):
        return (
            f"{value!r} with matched = {value.matched}, "
            f"the constants omega0 = {_plain(value.omega0)}, and omega = {_plain(value.omega)}."
        )
    if isinstance(value, set | frozenset) and value:
        return "{" + ", ".join(sorted(map(written, value))) + "}"
    return str(value) if isinstance(value, Fraction) else repr(value)


def _plain(arrays: dict[str, Any]) -> dict[str, Any]:
    return {name: array.tolist() for name, array in arrays.items()}
