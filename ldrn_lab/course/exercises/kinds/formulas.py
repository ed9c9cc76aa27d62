"""Small pieces of LaTeX for questions and their solutions. A formula comes without its dollar signs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from ....views.kit.words import listed, terms

IN_WORDS = {2: "two", 3: "three", 4: "four", 6: "six"}


def row(entries: Iterable[object]) -> str:
    return f"({', '.join(map(str, entries))})"


def matrix(entries: ArrayLike) -> str:
    """A matrix, or a vector as a column."""
    lines = (" & ".join(map(str, np.atleast_1d(line))) for line in np.asarray(entries))
    return r"\begin{pmatrix} " + r" \\ ".join(lines) + r" \end{pmatrix}"


def table(corner: str, rows: Sequence[object], columns: Sequence[object], entries: ArrayLike) -> str:
    """A matrix with labels down its side and along its top."""
    head = " & ".join(map(str, [corner, *columns]))
    lines = (
        " & ".join(map(str, [name, *line])) for name, line in zip(rows, np.asarray(entries), strict=True)
    )
    body = r" \\ ".join(lines)
    return rf"\begin{{array}}{{c|{'c' * len(columns)}}} {head} \\ \hline {body} \end{{array}}"


def named(names: Iterable[object]) -> list[str]:
    """Ports' names, as the labels of a table."""
    return [rf"\text{{{name}}}" for name in names]


def side_by_side(*formulas: str) -> str:
    """The formulas on a line of their own, with its dollar signs."""
    return "$$" + r" \qquad ".join(formulas) + "$$"


def equal(*steps: object) -> str:
    """A chain of equal things, without the steps at which nothing happens.

    >>> equal("2 + 2", 4, 4)
    '2 + 2 = 4'
    """
    return " = ".join(step for step, _ in groupby(map(str, steps)))


def dot(left: Sequence[int], right: Sequence[int], p: int) -> str:
    r"""The product of two vectors, worked out modulo p.

    >>> print(dot([3, 2], [1, 2], 5))
    3 \cdot 1 + 2 \cdot 2 = 7 = 2
    """
    total = int(np.dot(left, right))
    return equal(" + ".join(rf"{a} \cdot {b}" for a, b in zip(left, right, strict=True)), total, total % p)


def det(entries: ArrayLike, p: int) -> int:
    """The determinant modulo p of a matrix that is small enough to work by hand.

    >>> det([[1, 2], [3, 4]], 5)
    3
    """
    return round(float(np.linalg.det(np.asarray(entries, dtype=int)))) % p


def determinant(entries: ArrayLike, p: int) -> str:
    """That of a 2 × 2 matrix, worked out modulo p."""
    (a, b), (c, d) = np.asarray(entries)
    return equal(rf"{a} \cdot {d} - {b} \cdot {c}", a * d - b * c, (a * d - b * c) % p)


def sums_heard(
    hearers: Iterable[str], senders: Sequence[str], G: ArrayLike, sent: ArrayLike
) -> Iterator[str]:
    """A sentence for each row of G·sent over GF(2), which adds up the rows that a port hears."""
    for name, wires in zip(hearers, np.asarray(G), strict=True):
        wired = np.flatnonzero(wires).tolist()
        rows = np.asarray(sent)[wired]
        total = equal(" + ".join(map(row, rows)), row(rows.sum(axis=0) % 2))
        yield f"`{name}` hears {listed(f'`{senders[n]}`' for n in wired)}: ${total}$."


def dividing(a: int, p: int) -> str:
    """A sentence that says how to divide by a modulo p. It is empty for 1, which needs no words."""
    inverse = pow(a, -1, p)
    product = dot([a], [inverse], p)
    return f"Dividing by {a} is multiplying by {inverse}, because ${product}$. " if a != 1 else ""


def root(constant: int, slope: int, p: int) -> int:
    """The x at which constant + slope·x is 0 modulo p."""
    return -constant * pow(slope, -1, p) % p


def solving(constant: int, slope: int, symbol: str, p: int) -> str:
    """Words that solve constant + slope·symbol = 0, to follow "when"."""
    if constant == 0:
        return f"${symbol} = 0$"
    moved = f"${terms([slope], [symbol])} = -{constant} = {p - constant}$"
    if slope == 1:
        return moved
    inverse = pow(slope, -1, p)
    return (
        f"{moved}. Multiply by {inverse}, the inverse of {slope}: "
        f"${symbol} = {dot([inverse], [p - constant], p)}$"
    )
