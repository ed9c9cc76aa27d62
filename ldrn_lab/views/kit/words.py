"""Small pieces of the sentences under pictures."""

from collections.abc import Iterable
from typing import Any

LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def listed(names: Iterable[object], most: int = 5) -> str:
    """
    >>> listed("abc"), listed("abcd", 2)
    ('a, b and c', 'a, b and 2 more')
    """
    words = [str(name) for name in names]
    words = words if len(words) <= most + 1 else [*words[:most], f"{len(words) - most} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def vector(values: Any, most: int = 8) -> str:
    entries = [str(int(value)) for value in values]
    return "(" + ", ".join(entries if len(entries) <= most else [*entries[:most], "…"]) + ")"


def polynomial(coefficients: Any) -> str:
    """From the coefficients of 1, D, D² and so on.

    >>> polynomial([1, 0, 2])
    '2D² + 1'
    """
    raised = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
    powers = ["", "D", *("D" + str(n).translate(raised) for n in range(2, len(coefficients)))]
    terms = [
        (str(c) if c != 1 or not power else "") + power
        for c, power in zip(coefficients, powers, strict=False)
        if c
    ]
    return " + ".join(reversed(terms)) or "0"
