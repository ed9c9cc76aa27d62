"""The tools that checkers are written with: put a question to a student's answer, and judge the reply."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NoReturn

import numpy as np
from numpy.random import Generator

from ..algebra.field import GF, FieldArray
from ..algebra.matrices import as_matrix, as_vector
from ..flow.theorem import Flow
from ..network.layers import Network
from ..support.errors import InputError, shown


class Wrong(AssertionError):
    """An answer fails. The message says on which input, and which condition broke."""


class Blank(Wrong):
    """There is no answer yet."""


class Reply:
    """A value that a student gave, or that their function returned for `inputs`."""

    def __init__(self, value: Any, inputs: dict[str, Any] | None = None) -> None:
        self.value, self.inputs = value, inputs or {}

    def fail(self, reason: str) -> NoReturn:
        lines = [f"{name} = {written(value)}" for name, value in self.inputs.items()]
        raise Wrong("\n".join([reason, *(["The input was:", *lines] if lines else [])]))

    def require(self, condition: Any, reason: str) -> None:
        if not condition:
            self.fail(reason)

    def present(self, what: str) -> Any:
        if self.value is None and self.inputs:
            raise Blank("Your function returned None. It needs a return statement that gives its answer.")
        if self.value is None or self.value is ...:
            raise Blank(f"There is no answer yet. It should be {what}.")
        return self.value

    def instance(self, kind: Any, what: str) -> Any:
        self.require(
            isinstance(self.present(what), kind), f"The answer should be {what}, not {shown(self.value)}."
        )
        return self.value

    def number(self, what: str = "a number") -> Fraction:
        value = self.present(what)
        value = value.item() if isinstance(value, np.ndarray | np.generic) and value.ndim == 0 else value
        self.require(
            isinstance(value, Real) and np.isfinite(float(value)),
            f"The answer should be {what}, not {shown(value)}.",
        )
        return (
            Fraction(value)
            if isinstance(value, Rational)
            else Fraction(float(value)).limit_denominator(10**6)
        )

    def parts(self, *names: str) -> list[Reply]:
        what = f"the {len(names)} values ({', '.join(names)})"
        self.require(
            len(self.instance(tuple | list, what)) == len(names),
            f"The answer should be {what}, not {shown(self.value)}.",
        )
        return [Reply(part, self.inputs) for part in self.value]

    def matrix(self, order: int, shape: tuple[int, int], name: str = "The matrix") -> FieldArray:
        value = self.present("a {} × {} matrix".format(*shape))
        return self._read(order, lambda: as_matrix(value, order, name, shape))

    def vector(self, order: int, length: int, name: str = "The vector") -> FieldArray:
        value = self.present(f"a vector of length {length}")
        return self._read(order, lambda: as_vector(value, order, name, length))

    def element(self, order: int, name: str = "The answer") -> FieldArray:
        self.number(f"one element of GF({order})")
        return self.vector(order, 1, name)[0]

    def same(self, got: Any, wanted: Any, name: str, hint: str = "") -> None:
        self.require(
            np.array_equal(got, wanted),
            f"{name} should be {written(wanted)}, but it is {written(got)}. {hint}".strip(),
        )

    def _read(self, order: int, read: Callable[[], Any]) -> FieldArray:
        try:
            return GF(order)(read())
        except InputError as error:
            reason = str(error).replace(", row 1, column 1", "") if np.isscalar(self.value) else str(error)
            self.fail(reason + " Is all the arithmetic done in the field?" * ("an entry of" in reason))


def ask(function: Any, **inputs: Any) -> Reply:
    """Call a student's function, on copies of any arrays."""
    signature = f"a function of ({', '.join(inputs)})"
    Reply(function).instance(Callable, signature)
    try:
        return Reply(
            function(
                *(v.copy() if isinstance(v, np.ndarray | list | dict | set) else v for v in inputs.values())
            ),
            inputs,
        )
    except NotImplementedError:
        raise Blank(f"There is no answer yet. It should be {signature}.") from None
    except Exception as error:
        plain = isinstance(error, StopIteration) or "GF(" in str(error)
        advice = " A plain integer is no field element: write F(1), or loop over F.elements." * plain
        Reply(None, inputs).fail(f"Your function raised {type(error).__name__}({str(error)!r}).{advice}")


def written(value: Any) -> str:
    """A value on one line, in a form that can be typed back in."""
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
    if isinstance(value, list):
        return "[" + ", ".join(map(written, value)) + "]"
    if hasattr(value, "omega"):
        return (
            f"{value!r} with matched = {value.matched}, "
            f"omega0 = {_plain(value.omega0)} and omega = {_plain(value.omega)}"
        )
    if isinstance(value, set):
        return "{" + repr(sorted(value))[1:-1] + "}"
    return str(value) if isinstance(value, Fraction) else repr(value)


def _plain(arrays: dict[str, Any]) -> dict[str, Any]:
    return {name: array.tolist() for name, array in arrays.items()}


def sizes(
    orders: Sequence[int] = (2, 3, 4, 5), most: int = 3, each: int = 3
) -> Iterator[tuple[type[FieldArray], int]]:
    """Fields and sizes to try, smallest first, so that the first failure is the easiest to read."""
    for size in range(1, most + 1):
        for order in orders:
            yield from [(GF(order), size)] * each


def drawn(rng: Generator, field: type[FieldArray], *shape: int) -> FieldArray:
    return field(rng.integers(field.order, size=shape))


def nonsingular(rng: Generator, field: type[FieldArray], size: int) -> FieldArray:
    while np.linalg.matrix_rank(matrix := drawn(rng, field, size, size)) < size:
        pass
    return matrix
