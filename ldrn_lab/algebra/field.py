"""Finite-field arithmetic on plain integer arrays.

galois defines the fields and is the array type that users hold. Each of its operations costs tens of
microseconds, though, so the inner loops run here, on the same integers.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import limits
from ..support.errors import InputError, whole

Ints = NDArray[np.int64]
SMALL_FIELD = 16  # the largest of the course's own fields
FieldArray = Any  # a galois.FieldArray; galois is imported only when one is needed


def prime_power(order: int, place: str = "The field's order") -> tuple[int, int]:
    """The p and m with order = p^m.

    >>> prime_power(9)
    (3, 2)
    """
    p = next((d for d in range(2, math.isqrt(order) + 1) if order % d == 0), order)
    m = round(math.log(order, p))
    if p**m != order:
        raise InputError(f"{place} must be a prime or a power of a prime (2, 3, 4, 5, 7, 8, 9), not {order}.")
    return p, m


def checked_order(order: Any, place: str = "The field's order", limit: int = limits.FIELD_ORDER) -> int:
    order = whole(order_of(order, "The field"), place, 2, limit)
    prime_power(order, place)
    return order


@cache
def GF(order: int) -> type[FieldArray]:
    """galois.GF(order), without the seconds of compiling that galois spends on a new field.

    galois keeps one class for each field, which the user's own code shares. One that exists already keeps its
    mode. A new one of up to 16 elements stays in "python-calculate" mode, which suits the course's small
    matrices. A larger one gets galois's default, in which each operation is compiled when it is first used.
    """
    import galois

    p, degree = prime_power(checked_order(order, limit=limits.EXTENSION_ORDER))
    made = {
        each.order: each
        for each in galois.FieldArray.__subclasses__()
        if each.order in (p, order)
        and is_standard(each)
        and (each.degree > 1 or each.primitive_element == galois.primitive_root(p))
    }
    if order in made:
        return made[order]
    with _uncompiled(p) if degree > 1 else nullcontext():
        field = galois.GF(order, compile="python-calculate")
    if order > SMALL_FIELD:
        field.compile("auto")
    return field


@contextmanager
def _uncompiled(p: int) -> Iterator[None]:
    """Making a polynomial or an extension field calculates in GF(p). That is not worth compiling for."""
    import galois

    mode = GF(p).ufunc_mode
    galois.GF(p, compile="python-calculate")  # not .compile: galois's first call for GF(2) would undo that
    try:
        yield
    finally:
        GF(p).compile(mode)


@cache
def standard_polynomial(order: int) -> tuple[int, ...]:
    """The Conway polynomial, which is galois's default for GF(p^m), from the constant upwards."""
    import galois

    p, degree = prime_power(order)
    with _uncompiled(p):
        return tuple(galois.conway_poly(p, degree).coeffs.tolist()[::-1])


def is_standard(field: Any) -> bool:
    """Does this galois class give its integers the meaning that they have here?"""
    return field.degree == 1 or tuple(field.irreducible_poly.coeffs.tolist()[::-1]) == standard_polynomial(
        field.order
    )


def order_of(field: Any, place: str) -> Any:
    """The order of a galois class, which must be the standard one. Anything else is returned as it is."""
    if not hasattr(field, "irreducible_poly"):
        return field
    if not is_standard(field):
        raise InputError(
            f"{place} is over GF({field.order}) modulo {field.irreducible_poly}, "
            "where the same integers mean "
            f"other elements. Use lab.GF({field.order}), which is modulo {GF(field.order).irreducible_poly}."
        )
    return field.order


class Field:
    """GF(p): the integers modulo a prime. Every operation broadcasts, as numpy's do."""

    def __init__(self, order: int) -> None:
        self.order = order
        self.p, self.degree = prime_power(order)
        self._reciprocals = self._reciprocal_table()

    def __reduce__(self) -> tuple[Any, ...]:
        return arithmetic, (self.order,)  # and not its tables

    def _reciprocal_table(self) -> Ints:
        return np.array([0] + [pow(a, -1, self.p) for a in range(1, self.p)])

    def add(self, a: Any, b: Any) -> Ints:
        return a ^ b if self.p == 2 else (a + b) % self.p

    def subtract(self, a: Any, b: Any) -> Ints:
        return a ^ b if self.p == 2 else (a - b) % self.p

    def multiply(self, a: Any, b: Any) -> Ints:
        return a & b if self.p == 2 else a * b % self.p

    def divide(self, a: Any, b: Any) -> Ints:
        """a / b, and 0 where b is 0, so that one singular matrix does not spoil a whole stack."""
        return self.multiply(a, self._reciprocals[b])

    def dot(self, a: Any, b: Any, axis: int = -1) -> Ints:
        """The sum of a·b along one axis."""
        return (a * b).sum(axis) % self.p

    def matmul(self, a: Ints, b: Ints) -> Ints:
        """The product of two matrices, or of two stacks of them."""
        # Floats reach BLAS, and are exact here: a sum of under 2^21 terms, each under 2^32.
        return (a.astype(float) @ b.astype(float)).astype(np.int64) % self.p

    def array(self, values: Any) -> FieldArray:
        """A galois array holding a copy of `values`."""
        return GF(self.order)(np.array(values, dtype=np.int64))


class PowerField(Field):
    """GF(p^m), by logarithm tables. An element's base-p digits are its polynomial's coefficients."""

    def _reciprocal_table(self) -> Ints:
        p, m, cycle = self.p, self.degree, self.order - 1
        self._places = p ** np.arange(m)
        # galois's polynomials are primitive, so the powers of x are all the nonzero elements.
        times_x = np.eye(m, k=1, dtype=np.int32)
        times_x[-1] = -np.array(standard_polynomial(self.order)[:-1], dtype=np.int32) % p
        powers = np.eye(1, m, dtype=np.int32)
        while len(powers) < cycle:
            powers = np.vstack([powers, powers[: cycle - len(powers)] @ times_x % p])
            times_x = times_x @ times_x % p
        exp = powers @ self._places
        # log 0 lies so far out that any sum with it lands among the zeros that end the table.
        self.log = np.full(self.order, 2 * cycle)
        self.log[exp] = np.arange(cycle)
        self.exp = np.concatenate([exp, exp, np.zeros(2 * cycle + 1, dtype=np.int64)])
        if p != 2:
            self._digits = np.zeros((self.order, m), dtype=np.int32)
            self._digits[exp] = powers
        return np.concatenate([[0], self.exp[cycle - self.log[1:]]])

    def add(self, a: Any, b: Any) -> Ints:
        return a ^ b if self.p == 2 else (self._digits[a] + self._digits[b]) % self.p @ self._places

    def subtract(self, a: Any, b: Any) -> Ints:
        return a ^ b if self.p == 2 else (self._digits[a] - self._digits[b]) % self.p @ self._places

    def multiply(self, a: Any, b: Any) -> Ints:
        return self.exp[self.log[a] + self.log[b]]

    def dot(self, a: Any, b: Any, axis: int = -1) -> Ints:
        terms = self.multiply(a, b)
        if self.p == 2:
            return np.bitwise_xor.reduce(terms, axis)
        return self._digits[terms].sum(axis % terms.ndim) % self.p @ self._places

    def matmul(self, a: Ints, b: Ints) -> Ints:
        half = a.shape[-1] // 2
        if half and max(a.size * b.shape[-1], b.size * a.shape[-2]) > 2**20:  # bounds the memory
            first = self.matmul(a[..., :half], b[..., :half, :])
            return self.add(first, self.matmul(a[..., half:], b[..., half:, :]))
        return self.dot(a[..., None], b[..., None, :, :], axis=-2)


@cache
def arithmetic(order: int) -> Field:
    """The arithmetic of GF(order).

    >>> int(arithmetic(4).multiply(2, 2))
    3
    """
    return Field(order) if prime_power(order)[1] == 1 else PowerField(order)


def digits(numbers: Any, base: int, count: int) -> Ints:
    """The `count` lowest digits of each number, least significant first, along a new last axis."""
    return np.asarray(numbers, dtype=np.int64)[..., None] // base ** np.arange(count) % base


def all_vectors(order: int, length: int) -> Ints:
    """Every vector of that length over GF(order), one a row, starting with zero."""
    return digits(np.arange(order**length), order, length)


def spelled(data: Any, order: int, length: int) -> Ints:
    """An array of bytes as symbols, in columns of that length. The last is filled up with zeros."""
    symbols = digits(data, order, _per_byte(order)).ravel()
    return np.pad(symbols, (0, -len(symbols) % length)).reshape(-1, length).T


def unspelled(columns: Ints, order: int, count: int) -> Any:
    """The first `count` bytes that such columns spell."""
    width = _per_byte(order)
    return (columns.T.ravel()[: count * width].reshape(-1, width) @ order ** np.arange(width)).astype(
        np.uint8
    )


def _per_byte(order: int) -> int:
    return next(n for n in range(1, 9) if order**n > 255)
