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


def polynomial(coefficients: Sequence[int]) -> str:
    """From the coefficients of 1, D, D² and so on.

    >>> polynomial([1, 0, 2])
    '2D² + 1'
    """
    terms = []
    for power, coefficient in enumerate(coefficients):
        if not coefficient:
            continue
        if power == 0:
            terms.append(str(coefficient))
            continue
        factor = "" if coefficient == 1 else str(coefficient)
        exponent = "" if power == 1 else str(power).translate(RAISED)
        terms.append(f"{factor}D{exponent}")
    return " + ".join(reversed(terms)) or "0"
