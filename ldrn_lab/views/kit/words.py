"""Small pieces of the sentences under pictures."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import SupportsInt

LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def listed(names: Iterable[object], most: int = 5) -> str:
    """Names as a sentence lists them. A long list is cut to `most`.

    >>> listed("abc"), listed("abcd", 2)
    ('a, b and c', 'a, b and 2 more')
    """
    words = [str(name) for name in names]
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most} more"]
    if len(words) <= 1:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def vector(values: Iterable[SupportsInt], most: int = 8) -> str:
    """A vector as a sentence has it. A long one has its runs of zeros counted, and is then cut to `most`.

    So a vector that is not 0 never looks as if it were.

    >>> vector([0, 0, 0, 1]), vector([0] * 20 + [1, 0]), vector(range(1, 10), most=3)
    ('(0, 0, 0, 1)', '(20 zeros, 1, 0)', '(1, 2, 3, …)')
    """
    entries = [str(int(value)) for value in values]
    if len(entries) > most:
        entries = _with_zeros_counted(entries)
    if len(entries) > most:
        entries = [*entries[:most], "…"]
    return f"({', '.join(entries)})"


def _with_zeros_counted(entries: list[str]) -> list[str]:
    shortened = []
    for entry, repeats in groupby(entries):
        run = list(repeats)
        shortened += [f"{len(run)} zeros"] if entry == "0" and len(run) >= 3 else run
    return shortened


def terms(coefficients: Iterable[int], symbols: Iterable[str], times: str = "") -> str:
    """A linear expression, as one would write it. An empty symbol stands for the constant.

    >>> terms([2, 1, 0, 3], ["", "x", "y", "z"]), terms([2, 3], ["", "x"], times="·"), terms([0], ["x"])
    ('2 + x + 3z', '2 + 3·x', '0')
    """
    written = []
    for coefficient, symbol in zip(coefficients, symbols, strict=True):
        if coefficient and symbol:
            written.append(symbol if coefficient == 1 else f"{coefficient}{times}{symbol}")
        elif coefficient:
            written.append(str(coefficient))
    return " + ".join(written) or "0"


def indexed(letter: str, index: int) -> str:
    """A letter with a subscript, such as θ₂."""
    return letter + str(index).translate(LOWERED)


def polynomial(coefficients: Sequence[int]) -> str:
    """From the coefficients of 1, D, D² and so on.

    >>> polynomial([1, 0, 2])
    '2D² + 1'
    """
    powers = ["", "D", *(f"D{n}".translate(RAISED) for n in range(2, len(coefficients)))]
    return terms(coefficients[::-1], reversed(powers[: len(coefficients)]))
