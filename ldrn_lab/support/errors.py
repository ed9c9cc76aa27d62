"""The package's exceptions, and the checks that word most of its messages."""

from __future__ import annotations

import difflib
import linecache
import os
import sysconfig
import traceback
from collections.abc import Collection, Iterable
from numbers import Integral, Real
from pathlib import Path
from types import FrameType
from typing import Any

from .names import named

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = (f"{_PACKAGE}{os.sep}", sysconfig.get_path("stdlib") + os.sep, "<frozen")


def is_users(frame: FrameType) -> bool:
    """Is this code the user's own, and neither ours nor a library's?"""
    filename = str(frame.f_globals.get("__file__") or frame.f_code.co_filename)
    installed = {"site-packages", "dist-packages"} & {*Path(filename).parts}
    return not installed and not filename.startswith(_LIBRARIES)


def quoted(frame: FrameType, number: int) -> str:
    """A line's number and, where Python has kept it, its text."""
    name, text = frame.f_code.co_name, linecache.getline(frame.f_code.co_filename, number).strip()
    return f"Line {number}" + f", in {name}" * (name[0] != "<") + f": {text}" * bool(text)


class Explained(Exception):
    """An error whose message says it all. IPython shows it under the user's own lines, and none of ours."""

    def _render_traceback_(self) -> list[str]:
        lines = [quoted(frame, n) for frame, n in traceback.walk_tb(self.__traceback__) if is_users(frame)]
        kind = "AssertionError" if isinstance(self, AssertionError) else type(self).__name__
        return [*lines, f"{kind}: {self}"]


class InputError(Explained, ValueError):
    """Bad input. The message names the place, the rule and the value."""


class NoCodeError(Explained):
    """A sound request that has no answer: the capacity is 0, or the rate is above it."""


def shown(value: object) -> str:
    """A value as it appears in a message: quoted, and never long."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def several(texts: Iterable[str], separator: str = ", ") -> str:
    """A list as it appears in a message: the first eight, and a count of the rest."""
    listed = list(texts)
    return separator.join(listed[:8]) + f" and {len(listed) - 8} more" * (len(listed) > 8)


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
    if isinstance(text := named(name), str) and text in names:
        return text
    folded = {option.casefold(): option for option in names}
    near = difflib.get_close_matches(str(name)[:200].casefold(), folded, n=1, cutoff=0.5)
    some = ", ".join(map(shown, list(names)[:8])) + (", ..." if len(names) > 8 else "")
    advice = f"Did you mean {shown(folded[near[0]])}?" if near else f"The choices are: {some or 'none'}."
    raise InputError(f"{place}: unknown {kind} {shown(name)}. {advice}")
