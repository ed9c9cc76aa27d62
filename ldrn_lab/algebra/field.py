"""Finite-field arithmetic on plain integer arrays.

galois defines the fields and is the array type that users hold. Each of its operations costs tens of
microseconds, though, so the inner loops run here, on the same integers. `GF(q)` gives galois's class, and
`arithmetic(q)` gives ours.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, TypeGuard, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import limits
from ..support.errors import InputError, require_int

if TYPE_CHECKING:
    from galois import FieldArray

Ints = NDArray[np.int64]  # an array of field elements, each held as the integer that galois gives it
Elements = Ints | np.int64 | int  # such an array, or one element
Bytes = NDArray[np.uint8]

SMALL_FIELD = 16  # the largest of the course's own fields
MOST_TERMS = 2**20  # a matrix product over GF(p^m) is split in two if it has more terms than this


def prime_power(order: int, place: str = "The field's order") -> tuple[int, int]:
    """The p and m with order = p^m.

    >>> prime_power(9)
    (3, 2)
    """
    divisors = (d for d in range(2, math.isqrt(order) + 1) if order % d == 0)
    p = next(divisors, order)  # the least divisor is a prime
    m = round(math.log(order, p))
    if p**m != order:
        raise InputError(f"{place} must be a prime or a power of a prime (2, 3, 4, 5, 7, 8, 9), not {order}.")
    return p, m


def checked_order(order: object, place: str = "The field's order", limit: int = limits.FIELD_ORDER) -> int:
    """The order of a field that a user gave as a number or as a galois class."""
    if is_galois_class(order):
        order = standard_order(order, "The field")
    number = require_int(order, place, 2, limit)
    prime_power(number, place)
    return number


@cache
def GF(order: int) -> type[FieldArray]:
    """The finite field with `order` elements, as a galois array class. The paper calls its field 𝔽.

    This is `galois.GF(order)`, without the seconds of compiling that galois spends on a new field. An element
    of GF(p^m) is written as the integer whose base-p digits are its polynomial's coefficients.

    Parameters
    ----------
    order : int
        The number of elements: a prime or a power of a prime, up to 2^20.

    Returns
    -------
    type[galois.FieldArray]
        The class, with galois's default polynomial. Call it on integers to make an array, on which `+`, `*`,
        `@` and `np.linalg` calculate in the field.

    Raises
    ------
    InputError
        If no field has that order, or if it is above the limit.

    Notes
    -----
    galois keeps one class for each field, which your own code shares. One that exists already keeps its
    mode. A new one of up to 16 elements stays in "python-calculate" mode, which suits the course's small
    matrices; for large ones, call `GF(q).compile("auto")`. A larger field gets galois's default, in which
    each operation is compiled when it is first used.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> F = lab.GF(4)
    >>> (F([1, 2, 3]) + F(2)).tolist()
    [3, 0, 1]
    >>> (F([1, 2, 3]) * F(2)).tolist()
    [2, 3, 1]
    """
    import galois

    p, degree = prime_power(checked_order(order, limit=limits.EXTENSION_ORDER))
    existing = _existing_classes(p, order)
    if order in existing:
        return existing[order]
    field: type[FieldArray]
    if degree == 1:
        field = galois.GF(order, compile="python-calculate")
    else:
        with _uncompiled(p):
            field = galois.GF(order, compile="python-calculate")
    if order > SMALL_FIELD:
        field.compile("auto")
    return field


def _existing_classes(p: int, order: int) -> dict[int, type[FieldArray]]:
    """By order, the default classes for GF(p) and GF(order) that galois has made so far."""
    import galois

    found = {}
    for field in galois.FieldArray.__subclasses__():
        if field.order not in (p, order) or not is_standard(field):
            continue
        if field.degree > 1 or field.primitive_element == galois.primitive_root(p):
            found[field.order] = field
    return found


@contextmanager
def _uncompiled(p: int) -> Iterator[None]:
    """Keep galois from compiling GF(p) for the few sums that a new polynomial or extension field needs."""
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


def is_galois_class(value: object) -> TypeGuard[type[FieldArray]]:
    """Is this one of galois's fields? The answer is found without importing galois, which is slow."""
    return hasattr(value, "irreducible_poly")


def is_standard(field: type[FieldArray]) -> bool:
    """Does this galois class give its integers the meaning that they have here?"""
    if field.degree == 1:
        return True
    coefficients = tuple(field.irreducible_poly.coeffs.tolist()[::-1])
    return coefficients == standard_polynomial(field.order)


def standard_order(field: type[FieldArray], place: str) -> int:
    """The order of a galois class, provided that it has the standard polynomial."""
    if not is_standard(field):
        raise InputError(
            f"{place} is over GF({field.order}) modulo {field.irreducible_poly}, "
            "where the same integers mean other elements. "
            f"Use lab.GF({field.order}), which is modulo {GF(field.order).irreducible_poly}."
        )
    return int(field.order)


class Field:
    """GF(p): the integers modulo a prime. Every operation broadcasts, as numpy's do.

    In GF(2), a sum or a difference is XOR and a product is AND, which are quicker than a remainder.
    """

    def __init__(self, order: int) -> None:
        self.order = order
        self.p, self.degree = prime_power(order)
        self._reciprocals = self._reciprocal_table()

    def __reduce__(self) -> tuple[Callable[[int], Field], tuple[int]]:
        """A pickle holds only the order. The tables are made again when it is opened."""
        return arithmetic, (self.order,)

    def _reciprocal_table(self) -> Ints:
        """1/a at each index a, and 0 at index 0."""
        return np.array([0] + [pow(a, -1, self.p) for a in range(1, self.p)])

    def add(self, a: Elements, b: Elements) -> Ints:
        """a + b."""
        return cast(Ints, a ^ b if self.p == 2 else (a + b) % self.p)

    def subtract(self, a: Elements, b: Elements) -> Ints:
        """a − b."""
        return cast(Ints, a ^ b if self.p == 2 else (a - b) % self.p)

    def multiply(self, a: Elements, b: Elements) -> Ints:
        """a·b, entry by entry."""
        return cast(Ints, a & b if self.p == 2 else a * b % self.p)

    def divide(self, a: Elements, b: Elements) -> Ints:
        """a / b, and 0 where b is 0, so that one singular matrix does not spoil a whole stack."""
        return self.multiply(a, self._reciprocals[b])

    def dot(self, a: Ints, b: Elements, axis: int = -1) -> Ints:
        """The sum of a·b along one axis."""
        sums: Ints = (a * b).sum(axis)
        return sums % self.p

    def matmul(self, a: Ints, b: Ints) -> Ints:
        """The product of two matrices, or of two stacks of them."""
        # numpy multiplies floats much faster than integers. They are exact up to 2^53, and each entry here
        # is a sum of fewer than 2^21 terms, each under 2^32.
        product: NDArray[np.float64] = a.astype(float) @ b.astype(float)
        sums = product.astype(np.int64)
        return sums & 1 if self.p == 2 else sums % self.p

    def array(self, values: ArrayLike) -> FieldArray:
        """A galois array holding a copy of `values`."""
        return GF(self.order)(np.array(values, dtype=np.int64))


class PowerField(Field):
    """GF(p^m), whose elements are polynomials in x. An element's base-p digits are its coefficients.

    To add, add the digits modulo p, which for p = 2 is XOR. To multiply, add the logarithms: galois's
    polynomials are primitive, so every nonzero element is a power of x.

    Attributes
    ----------
    exp : array
        x^n at index n. It goes twice round the nonzero elements, so that a sum of two logarithms needs no
        remainder, and it ends in zeros.
    log : array
        The n with x^n = a, at index a. `log[0]` is so large that any sum with it lands among those zeros.
    """

    def __init__(self, order: int) -> None:
        p, m = prime_power(order)
        nonzero = order - 1
        coefficients = _powers_of_x(order)  # shape (order − 1, m)
        self._place_values = p ** np.arange(m)  # digits @ place values is the element
        powers = coefficients @ self._place_values
        self.exp: Ints = np.concatenate([powers, powers, np.zeros(2 * nonzero + 1, dtype=np.int64)])
        self.log: Ints = np.full(order, 2 * nonzero)
        self.log[powers] = np.arange(nonzero)
        if p != 2:
            self._digits = np.zeros((order, m), dtype=np.int32)  # row a has the digits of a
            self._digits[powers] = coefficients
        super().__init__(order)

    def _reciprocal_table(self) -> Ints:
        # x^(order − 1) = 1, so 1/x^n = x^(order − 1 − n).
        return np.concatenate([[0], self.exp[self.order - 1 - self.log[1:]]])

    def _from_digits(self, digit_sums: NDArray[np.integer]) -> Ints:
        """The elements whose digits, once reduced modulo p, lie along the last axis."""
        return digit_sums % self.p @ self._place_values

    def add(self, a: Elements, b: Elements) -> Ints:
        if self.p == 2:
            return cast(Ints, a ^ b)
        return self._from_digits(self._digits[a] + self._digits[b])

    def subtract(self, a: Elements, b: Elements) -> Ints:
        if self.p == 2:
            return cast(Ints, a ^ b)
        return self._from_digits(self._digits[a] - self._digits[b])

    def multiply(self, a: Elements, b: Elements) -> Ints:
        products: Ints = self.exp[self.log[a] + self.log[b]]
        return products

    def dot(self, a: Ints, b: Elements, axis: int = -1) -> Ints:
        terms = self.multiply(a, b)
        if self.p == 2:
            sums: Ints = np.bitwise_xor.reduce(terms, axis)
            return sums
        # The digits lie along a new last axis, so `axis` has to be counted from the front.
        return self._from_digits(self._digits[terms].sum(axis % terms.ndim))

    def matmul(self, a: Ints, b: Ints) -> Ints:
        half = a.shape[-1] // 2
        terms = max(a.size * b.shape[-1], b.size * a.shape[-2])
        if half and terms > MOST_TERMS:  # to save memory, use [A₁ A₂]·[B₁; B₂] = A₁·B₁ + A₂·B₂
            first = self.matmul(a[..., :half], b[..., :half, :])
            second = self.matmul(a[..., half:], b[..., half:, :])
            return self.add(first, second)
        # The shapes (rows, inner, 1) and (1, inner, columns) give every term, to be summed over "inner".
        return self.dot(a[..., None], b[..., None, :, :], axis=-2)


def _powers_of_x(order: int) -> NDArray[np.int32]:
    """Row n has the coefficients of x^n in GF(order), from the constant upwards, for n < order − 1."""
    p, m = prime_power(order)
    # A row of coefficients times this matrix is that element times x. Each coefficient moves up one place,
    # and x^m is replaced by its remainder modulo the field's polynomial.
    advance = np.eye(m, k=1, dtype=np.int32)
    advance[-1] = -np.array(standard_polynomial(order)[:-1], dtype=np.int32) % p
    powers = np.eye(1, m, dtype=np.int32)  # x^0
    while len(powers) < order - 1:
        # With n powers known, `advance` multiplies by x^n, so each pass doubles the table.
        missing = order - 1 - len(powers)
        powers = np.vstack([powers, powers[:missing] @ advance % p])
        advance = advance @ advance % p
    return powers


@cache
def arithmetic(order: int) -> Field:
    """The arithmetic of GF(order).

    >>> int(arithmetic(4).multiply(2, 2))
    3
    """
    _, degree = prime_power(order)
    return Field(order) if degree == 1 else PowerField(order)


def digits(numbers: ArrayLike, base: int, count: int) -> Ints:
    """The `count` lowest digits of each number, least significant first, along a new last axis.

    >>> digits([6, 1], 2, 3).tolist()
    [[0, 1, 1], [1, 0, 0]]
    """
    place_values = base ** np.arange(count)
    return np.asarray(numbers, dtype=np.int64)[..., None] // place_values % base


def all_vectors(order: int, length: int) -> Ints:
    """Every vector of that length over GF(order), one a row, starting with zero."""
    return digits(np.arange(order**length), order, length)


def bytes_to_symbols(data: Bytes, order: int, length: int) -> Ints:
    """An array of bytes as symbols, in columns of that length. The last is filled up with zeros."""
    symbols = digits(data, order, _symbols_per_byte(order)).ravel()
    padded = np.pad(symbols, (0, -len(symbols) % length))
    return padded.reshape(-1, length).T


def symbols_to_bytes(columns: Ints, order: int, count: int) -> Bytes:
    """The first `count` bytes that such columns stand for. This undoes `bytes_to_symbols`."""
    width = _symbols_per_byte(order)
    symbols = columns.T.ravel()[: count * width]
    values: Ints = symbols.reshape(-1, width) @ order ** np.arange(width)
    return values.astype(np.uint8)


def _symbols_per_byte(order: int) -> int:
    """The fewest symbols that can stand for any of a byte's 256 values."""
    return next(n for n in range(1, 9) if order**n >= 256)
