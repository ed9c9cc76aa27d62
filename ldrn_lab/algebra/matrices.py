"""Matrices and vectors as people type them, checked and turned into integer arrays."""

import re
from collections.abc import Sequence
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..support.errors import InputError, short_repr
from ..support.typed_text import DECIMAL, LONGEST_NUMBER, plain_text, split_name
from .field import Ints, is_galois_class, prime_power, standard_order

# What a user may give for a matrix or a vector: nested lists, an array, or text such as "[1 0; 0 1]".
MatrixLike = ArrayLike
# A matrix's rows, whose entries and lengths have not been checked yet.
Rows = Sequence[Sequence[object]]

_TOO_LARGE = 2**63  # for an array of integers

# An array as galois, NumPy or SymPy prints it, or as Python makes it: GF([1, 0], order=2^2), np.array([1]).
_ORDER = r"[0-9]{1,7}(?:(?:\^|\*\*)[0-9]{1,2})?"
_CALL = re.compile(
    rf"(?:\w+\.)*(?:array|[mM]atrix|GF\((?P<field>{_ORDER})\)|GF(?P<named>[0-9]{{1,7}})?)"
    rf"\((?P<entries>.*?)(?:,\s*order=(?P<order>{_ORDER}))?(?:,\s*dtype=[\w.]+)?\)",
    re.DOTALL,
)


class EntryError(InputError):
    """One entry of a matrix is no whole number, or is not in the field."""


def as_matrix(value: object, order: int, place: str, shape: tuple[int, int] | None = None) -> Ints:
    """Read a list, an array, MATLAB's notation or rows pasted from a spreadsheet, as a matrix over GF(order).

    `place` says what the matrix is, and begins any error's message. If `shape` is given, the matrix must
    have it.

    >>> as_matrix("G = [1 0; -1 2.0]", 3, "G").tolist()
    [[1, 0], [2, 2]]
    """
    _check_field(value, order, place)
    matrix, is_flat = _read(value, order, place)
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


def as_integers(value: object, place: str) -> Ints:
    """Read a matrix that has no field, in any form that `as_matrix` takes. Any whole numbers will do.

    >>> as_integers("[7 -1]", "The matrix").tolist()
    [[7, -1]]
    """
    return _read(value, None, place)[0]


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
        _require_order(standard_order(kind, place), order, place)


def _require_order(own_order: int, order: int | None, place: str) -> None:
    if order and own_order != order:
        raise InputError(f"{place} is over GF({own_order}), but the field here is GF({order}).")


def _read(value: object, order: int | None, place: str) -> tuple[Ints, bool]:
    """The matrix, and whether it came as one flat list, which may as well be a column."""
    if isinstance(value, np.ndarray) and value.ndim == 2 and _needs_no_reading(np.asarray(value), order):
        return np.array(value, dtype=np.int64), False
    if isinstance(value, str):
        typed = _split_text(_unwrap(value, order, place))
        return _checked_entries(typed, order, place, is_flat=len(typed) == 1), False
    value = _as_python(value)
    if isinstance(value, Real):
        value = [value]
    if not isinstance(value, list | tuple):
        raise InputError(
            f"{place} must be a list, an array or text like '[1 0; 0 1]', not {short_repr(value)}."
        )
    items = [_as_python(item) for item in value]
    rows = [item for item in items if isinstance(item, list | tuple)]
    is_flat = not items or len(rows) < len(items)
    return _checked_entries([items] if is_flat else rows, order, place, is_flat), is_flat


def _needs_no_reading(array: np.ndarray, order: int | None) -> bool:
    """Are all entries whole and in range? This is far quicker than reading them one at a time."""
    if array.dtype.kind not in "biuf" or (array.dtype.kind == "f" and (array != array.round()).any()):
        return False
    least, limit = (0, order) if order else (1 - _TOO_LARGE, _TOO_LARGE)
    return not array.size or least <= array.min().item() <= array.max().item() < limit


def _as_python(value: object) -> object:
    """An array or a range as nested lists, and a NumPy number as Python's. Anything else is kept."""
    if isinstance(value, type):  # a class of arrays has their methods, but no entries
        return value
    if hasattr(value, "tolist"):
        return value.tolist()
    is_table_or_image = hasattr(value, "__array__") or hasattr(value, "__array_interface__")
    return np.asarray(value).tolist() if is_table_or_image or isinstance(value, range) else value


def _unwrap(text: str, order: int | None, place: str) -> str:
    """The text without a name such as "G =", a call such as GF(5)(...), or a sentence's full stop."""
    _, text = split_name(plain_text(text).strip(" \r\n"))
    text = re.sub(r"(?<=[\])}])\.$", "", text).strip(" \r\n;")
    call = _CALL.fullmatch(text)
    if not call:
        return text
    for named in filter(None, call.group("field", "named", "order")):
        base, _, degree = named.replace("**", "^").partition("^")
        _require_order(int(base) ** int(degree or 1), order, place)
    return call["entries"]


def _split_text(text: str) -> list[list[str]]:
    """Split a typed or pasted matrix into its rows, and each row into its entries."""
    # A spreadsheet puts tabs or semicolons between its cells, and then a comma is a decimal comma.
    if not text.startswith(("[", "(", "{")):
        lines = [line for line in text.splitlines() if line.strip(" \t;")]
        if "\t" in text:
            return [line.replace(",", ".").split("\t") for line in lines]
        if len(lines) > 1 and all(";" in line.strip("; ") for line in lines):
            return [line.replace(",", ".").strip("; ").split(";") for line in lines]

    # In MATLAB's notation, a semicolon ends a row, and commas or spaces lie between its entries.
    text = re.sub(r"[\])}]\s*(?:[,;]\s*)?[\[({]", ";", text)  # in "[[1, 0], [0, 1]]", a row ends at "], ["
    text = text.lstrip("[({ \t\r\n").rstrip("])},; \t\r\n")
    rows = [row.strip().rstrip(",") for line in text.splitlines() for row in line.split(";")]
    rows = [re.sub(r"(^|, *)- +", r"\1-", row) for row in rows]  # "- 1" is one entry, but "2 - 1" is not
    return [re.split(r",?\s+and\s+|\s*,\s*|\s+", row) for row in rows if row]


def _checked_entries(rows: Rows, order: int | None, place: str, is_flat: bool) -> Ints:
    """The rows as an array, provided that they are equally long and hold only elements of GF(order)."""
    width = len(rows[0]) if rows else 0
    limit = order or _TOO_LARGE
    entries = []
    for i, row in enumerate(rows, 1):
        for j, entry in enumerate(row, 1):
            # Nearly every entry is a plain integer in range, and is taken as it is.
            number = entry if type(entry) is int and 0 <= entry < limit else _read_entry(entry, order)
            if number is None:
                position = f", row {i}, column {j}"
                if is_flat:
                    position = f", entry {j}" if width > 1 else ""
                raise EntryError(f"{place}{position}: {_rule(order)}, not {short_repr(_as_python(entry))}.")
            entries.append(number)
        if len(row) != width:
            raise InputError(f"{place}: rows must be equally long, but row {i} has {len(row)}, not {width}.")
    return np.array(entries, dtype=np.int64).reshape(len(rows), width)


def _rule(order: int | None) -> str:
    if order:
        return f"an entry of GF({order}) must be a whole number from 0 to {order - 1}"
    return "an entry must be a whole number that fits in 64 bits"


def _read_entry(entry: object, order: int | None) -> int | None:
    """The element that an entry stands for, or None. It may be negative, unless its field is not prime."""
    number = _whole_number(_as_python(entry))
    if number is None or abs(number) >= (order or _TOO_LARGE):
        return None
    if order and number < 0:
        _, degree = prime_power(order)
        return number % order if degree == 1 else None
    return number


def _whole_number(entry: Any) -> int | None:
    """The integer that a number or some text is equal to, if there is one. True and False are no numbers."""
    if isinstance(entry, str):
        text = plain_text(entry).strip()
        if len(text) > LONGEST_NUMBER or not re.fullmatch(f"[-+]?{DECIMAL}", text):
            return None
        entry = int(text) if text.isdecimal() else Fraction(text)
    try:
        is_whole = not isinstance(entry, bool) and entry - int(entry) == 0
    except (TypeError, ValueError, OverflowError):
        return None
    return int(entry) if is_whole else None
