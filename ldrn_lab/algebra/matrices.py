"""Matrices and vectors as people type them, checked and turned into integer arrays."""

import re
from numbers import Real
from typing import Any

import numpy as np

from ..support.errors import InputError, shown
from .field import Ints, order_of, prime_power


def as_matrix(value: Any, order: int, place: str, shape: tuple[int, int] | None = None) -> Ints:
    """Read a list, an array, MATLAB's notation or rows pasted from a spreadsheet.

    >>> as_matrix("[1 0; -1 2.0]", 3, "G").tolist()
    [[1, 0], [2, 2]]
    """
    _check_field(value, order, place)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "biu":
        matrix = np.array(value, dtype=np.int64)
        if matrix.size and not 0 <= matrix.min() <= matrix.max() < order:
            matrix = _entries(value.tolist(), order, place)
    else:
        rows, flat = _rows(value, place)
        matrix = _entries(rows, order, place)
        if flat and shape == (matrix.size, 1):
            matrix = matrix.T
    if shape is None or matrix.shape == shape:
        return matrix
    if matrix.size == 0 and 0 in shape:
        return matrix.reshape(shape)
    hint = " Its transpose would fit." if matrix.shape == shape[::-1] else ""
    raise InputError(
        f"{place} must have the shape {shape[0]} × {shape[1]} (rows × columns), "
        f"not {matrix.shape[0]} × {matrix.shape[1]}.{hint}"
    )


def as_vector(value: Any, order: int, place: str, length: int) -> Ints:
    matrix = as_matrix(value, order, place)
    if matrix.size != length or min(matrix.shape) > 1:
        got = matrix.size if min(matrix.shape) <= 1 else "a {} × {} matrix".format(*matrix.shape)
        raise InputError(f"{place} must be a vector of length {length}, not {got}.")
    return matrix.ravel()


def _check_field(value: Any, order: int, place: str, depth: int = 2) -> None:
    """A galois array must be over this very field, and so must the rows and entries of a list."""
    if isinstance(value, list | tuple):
        for part in value if depth and not {*map(type, value)} <= {int} else ():
            _check_field(part, order, place, depth - 1)
    elif hasattr(type(value), "irreducible_poly") and order_of(type(value), place) != order:
        raise InputError(f"{place} is over GF({type(value).order}), but the field here is GF({order}).")


def _rows(value: Any, place: str) -> tuple[list[list[Any]], bool]:
    """The rows, and whether they came as a flat list, which may as well be a column."""
    if isinstance(value, str):
        return _split(value), False
    value = _plain(value)
    if isinstance(value, Real):
        return [[value]], True
    if not isinstance(value, list | tuple):
        raise InputError(f"{place} must be a list, an array or text like '[1 0; 0 1]', not {shown(value)}.")
    rows = [_plain(row) for row in value]
    if rows and all(isinstance(row, list | tuple) for row in rows):
        return rows, False
    return [rows], True


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else value


def _split(text: str) -> list[list[str]]:
    text = re.sub(r"\]\s*,?\s*\[", "\n", text.strip("\ufeff \r\n;"))
    bracketed = text.startswith("[")
    lines = [line for line in text.strip("[]").splitlines() if line.strip(" \t;")]
    if not bracketed and "\t" in text:  # a spreadsheet's cells, where a comma is a decimal comma
        return [line.replace(",", ".").split("\t") for line in lines]
    if not bracketed and len(lines) > 1 and all(";" in line.strip("; ") for line in lines):
        return [line.replace(",", ".").strip("; ").split(";") for line in lines]
    rows = [row.strip().rstrip(",") for line in lines for row in line.split(";")]
    return [re.split(r"\s*,\s*|\s+", row) for row in rows if row]


def _entries(rows: list[list[Any]], order: int, place: str) -> Ints:
    width = len(rows[0]) if rows else 0
    for i, row in enumerate(rows, 1):
        if len(row) != width:
            raise InputError(f"{place}: rows must be equally long, but row {i} has {len(row)}, not {width}.")
    entries = [
        [
            entry if type(entry) is int and 0 <= entry < order else _entry(entry, order, place, i, j)
            for j, entry in enumerate(row, 1)
        ]
        for i, row in enumerate(rows, 1)
    ]
    return np.array(entries, dtype=np.int64).reshape(len(rows), width)


def _entry(entry: Any, order: int, place: str, i: int, j: int) -> int:
    entry = _plain(entry)
    try:
        number = float(entry.replace("−", "-") if isinstance(entry, str) else entry)
    except (TypeError, ValueError, OverflowError):
        number = float("nan")
    least = 1 - order if prime_power(order)[1] == 1 else 0
    if isinstance(entry, bool) or not number.is_integer() or not least <= number < order:
        raise InputError(
            f"{place}, row {i}, column {j}: an entry of GF({order}) must be a whole number "
            f"from 0 to {order - 1}, not {shown(entry)}."
        )
    return int(number) % order
