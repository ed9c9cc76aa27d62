"""Small pieces of the sentences under pictures."""

from collections.abc import Iterable, Sequence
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
    entries = [str(int(value)) for value in values]
    if len(entries) > most:
        entries = [*entries[:most], "…"]
    return f"({', '.join(entries)})"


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
