"""The package's exceptions, and the checks that word most of its messages."""

from __future__ import annotations

import difflib
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the place, the rule and the value."""


class NoCodeError(Exception):
    """A sound request that has no answer: the capacity is 0, or the rate is above it."""


def shown(value: object) -> str:
    """A value as it appears in a message: quoted, and never long."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def whole(value: Any, place: str, least: int = 0, limit: int | None = None) -> int:
    """`value` as an int, provided that it is a whole number in range.

    >>> whole(3.0, "rate")
    3
    """
    integral = isinstance(value, Integral) or isinstance(value, Real) and float(value).is_integer()
    if isinstance(value, bool) or not integral or value < least:
        raise InputError(f"{place} must be a whole number, {least} or more, not {shown(value)}.")
    if limit is not None and value > limit:
        raise InputError(f"{place} is {shown(int(value))}, above the limit of {limit}.")
    return int(value)


def known(name: Any, names: Collection[str], place: str, kind: str = "node") -> str:
    """`name`, provided that it is among `names`. Otherwise the error suggests the nearest."""
    if isinstance(name, str) and name in names:
        return name
    folded = {option.casefold(): option for option in names}
    near = difflib.get_close_matches(str(name)[:200].casefold(), folded, n=1, cutoff=0.5)
    some = ", ".join(map(shown, list(names)[:8])) + (", ..." if len(names) > 8 else "")
    advice = f"Did you mean {shown(folded[near[0]])}?" if near else f"The choices are: {some or 'none'}."
    raise InputError(f"{place}: unknown {kind} {shown(name)}. {advice}")
