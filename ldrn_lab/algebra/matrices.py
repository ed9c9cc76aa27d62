"""Matrices and vectors as people type them, checked and turned into integer arrays."""

import math
import re
from collections.abc import Sequence
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ..support.errors import InputError, short_repr
from .field import Ints, is_galois_class, prime_power, standard_order

# What a user may give for a matrix or a vector: nested lists, an array, or text such as "[1 0; 0 1]".
MatrixLike = ArrayLike
# A matrix's rows, whose entries and lengths have not been checked yet.
Rows = Sequence[Sequence[object]]


def as_matrix(value: object, order: int, place: str, shape: tuple[int, int] | None = None) -> Ints:
    """Read a list, an array, MATLAB's notation or rows pasted from a spreadsheet, as a matrix over GF(order).

    `place` says what the matrix is, and begins any error's message. If `shape` is given, the matrix must
    have it.

    >>> as_matrix("[1 0; -1 2.0]", 3, "G").tolist()
    [[1, 0], [2, 2]]
    """
    _check_field(value, order, place)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "biu":
        # An array of booleans or integers is read an entry at a time only if some entry is out of range.
        matrix = np.array(value, dtype=np.int64)
        if matrix.size and not 0 <= matrix.min() <= matrix.max() < order:
            matrix = _checked_entries(value.tolist(), order, place)
    else:
        rows, is_flat = _read_rows(value, place)
        matrix = _checked_entries(rows, order, place)
        if is_flat and shape == (matrix.size, 1):
            matrix = matrix.T
    if shape is None or matrix.shape == shape:
        return matrix
    if matrix.size == 0 and 0 in shape:
        return matrix.reshape(shape)
    message = (
        f"{place} must have the shape {shape[0]} × {shape[1]} (rows × columns), "
        f"not {matrix.shape[0]} × {matrix.shape[1]}."
    )
    if matrix.shape == shape[::-1]:
        message += " Its transpose would fit."
    raise InputError(message)


def as_vector(value: object, order: int, place: str, length: int) -> Ints:
    """Read a row or a column of that length, in any form that `as_matrix` takes."""
    matrix = as_matrix(value, order, place)
    height, width = matrix.shape
    if height > 1 and width > 1:
        raise InputError(f"{place} must be a vector of length {length}, not a {height} × {width} matrix.")
    if matrix.size != length:
        raise InputError(f"{place} must be a vector of length {length}, not {matrix.size}.")
    return matrix.ravel()


def _check_field(value: object, order: int, place: str, depth: int = 2) -> None:
    """Refuse a galois array over another field, even as a row or an entry, `depth` lists down."""
    if isinstance(value, list | tuple):
        only_plain_integers = set(map(type, value)) <= {int}
        if depth > 0 and not only_plain_integers:
            for part in value:
                _check_field(part, order, place, depth - 1)
        return
    kind = type(value)
    if is_galois_class(kind):
        own_order = standard_order(kind, place)
        if own_order != order:
            raise InputError(f"{place} is over GF({own_order}), but the field here is GF({order}).")


def _read_rows(value: object, place: str) -> tuple[Rows, bool]:
    """The rows, and whether they came as one flat list, which may as well be a column."""
    if isinstance(value, str):
        return _split_text(value), False
    value = _without_numpy(value)
    if isinstance(value, Real):
        return [[value]], True
    if not isinstance(value, list | tuple):
        raise InputError(
            f"{place} must be a list, an array or text like '[1 0; 0 1]', not {short_repr(value)}."
        )
    items = [_without_numpy(item) for item in value]
    rows = [item for item in items if isinstance(item, list | tuple)]
    if items and len(rows) == len(items):
        return rows, False
    return [items], True


def _without_numpy(value: object) -> object:
    """An array as nested lists, and a numpy number as Python's. Anything else is kept."""
    return value.tolist() if hasattr(value, "tolist") else value


def _split_text(text: str) -> list[list[str]]:
    """Split a typed or pasted matrix into its rows, and each row into its entries."""
    text = text.strip("\ufeff \r\n;")  # some editors begin a file with U+FEFF
    text = re.sub(r"\]\s*,?\s*\[", "\n", text)  # in "[[1, 0], [0, 1]]", a row ends at "], ["
    lines = [line for line in text.strip("[]").splitlines() if line.strip(" \t;")]

    # A spreadsheet puts tabs or semicolons between its cells, and then a comma is a decimal comma.
    if not text.startswith("["):
        if "\t" in text:
            return [line.replace(",", ".").split("\t") for line in lines]
        if len(lines) > 1 and all(";" in line.strip("; ") for line in lines):
            return [line.replace(",", ".").strip("; ").split(";") for line in lines]

    # In MATLAB's notation, a semicolon ends a row, and commas or spaces lie between its entries.
    rows = [row.strip().rstrip(",") for line in lines for row in line.split(";")]
    return [re.split(r"\s*,\s*|\s+", row) for row in rows if row]


def _checked_entries(rows: Rows, order: int, place: str) -> Ints:
    """The rows as an array, provided that they are equally long and hold only elements of GF(order)."""
    width = len(rows[0]) if rows else 0
    for i, row in enumerate(rows, 1):
        if len(row) != width:
            raise InputError(f"{place}: rows must be equally long, but row {i} has {len(row)}, not {width}.")
    # Nearly every entry is a plain integer in range, and is taken as it is.
    entries = [
        entry if type(entry) is int and 0 <= entry < order else _read_entry(entry, order, place, i, j)
        for i, row in enumerate(rows, 1)
        for j, entry in enumerate(row, 1)
    ]
    return np.array(entries, dtype=np.int64).reshape(len(rows), width)


def _read_entry(entry: object, order: int, place: str, i: int, j: int) -> int:
    """The element in row i and column j. It may be text or a float, and in a prime field negative."""
    entry = _without_numpy(entry)
    number = _as_float(entry)
    _, degree = prime_power(order)
    least = 1 - order if degree == 1 else 0
    if isinstance(entry, bool) or not number.is_integer() or not least <= number < order:
        raise InputError(
            f"{place}, row {i}, column {j}: an entry of GF({order}) must be a whole number "
            f"from 0 to {order - 1}, not {short_repr(entry)}."
        )
    return int(number) % order


def _as_float(entry: object) -> float:
    """The number that an entry stands for, or NaN if there is none."""
    if isinstance(entry, str):
        entry = entry.replace("−", "-")  # the minus sign of typeset text
    try:
        return float(entry)  # type: ignore[arg-type]  # float() itself decides what it can read
    except (TypeError, ValueError, OverflowError):
        return math.nan
