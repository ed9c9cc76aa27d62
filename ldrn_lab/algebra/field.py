"""Finite-field arithmetic on plain integer arrays.

galois defines the fields and is the array type that users hold. Each of its operations costs tens of
microseconds, though, so the inner loops run here, on the same integers.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import limits
from ..support.errors import InputError, whole

Ints = NDArray[np.int64]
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
    order = whole(order, place, 2, limit)
    prime_power(order, place)
    return order


@cache
def GF(order: int) -> type[FieldArray]:
    """galois.GF(order), without the seconds of compiling that galois spends on a new field.

    galois keeps one class for each field. One that exists already keeps its mode. A new one is made in
    "python-calculate" mode, which suits small matrices; `GF(q).compile("auto")` suits large ones.
    """
    import galois

    p, _ = prime_power(checked_order(order, limit=limits.EXTENSION_ORDER))
    modes = {made.order: made.ufunc_mode for made in galois.FieldArray.__subclasses__() if made.order}
    if order in modes:
        return galois.GF(order)
    prime = galois.GF(p, compile="python-calculate")
    try:
        return galois.GF(order, compile="python-calculate")
    finally:
        prime.compile(modes.get(p, "python-calculate"))


class Field:
    """GF(p): the integers modulo a prime. Every operation broadcasts, as numpy's do."""

    def __init__(self, order: int) -> None:
        self.order = order
        self.p, self.degree = prime_power(order)
        self._reciprocals = self._reciprocal_table()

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
        times_x[-1] = -np.array(GF(self.order).irreducible_poly.coeffs[:0:-1], dtype=np.int32) % p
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
