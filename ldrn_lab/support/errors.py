"""The package's exceptions, and the checks that word most of its messages."""

from __future__ import annotations

import difflib
import linecache
import os
import traceback
from collections.abc import Callable, Collection, Iterable
from numbers import Integral, Real
from pathlib import Path
from types import FrameType
from typing import TypeGuard, TypeVar, cast

from .names import as_name

Name = TypeVar("Name", bound=str)
Value = TypeVar("Value")

LONGEST_VALUE = 60  # the most characters of one value that a message quotes
LONGEST_LIST = 8  # the most items of a list that a message gives

_PACKAGE = Path(__file__).parents[1]
_STANDARD_LIBRARY = Path(traceback.__file__).parent  # in a browser it is a zip, which sysconfig does not know
_LIBRARIES = (f"{_PACKAGE}{os.sep}", f"{_STANDARD_LIBRARY}{os.sep}", "<frozen")


def is_user_code(frame: FrameType) -> bool:
    """Is this code the user's own, and neither ours nor a library's?"""
    filename = str(frame.f_globals.get("__file__") or frame.f_code.co_filename)
    installed = any(folder in ("site-packages", "dist-packages") for folder in Path(filename).parts)
    return not installed and not filename.startswith(_LIBRARIES)


def describe_line(frame: FrameType, number: int) -> str:
    """A line's number, the function that it is in and, where Python has kept it, its text."""
    description = f"Line {number}"
    function = frame.f_code.co_name
    if not function.startswith("<"):  # "<module>" or "<lambda>" would tell the reader nothing
        description += f", in {function}"
    text = linecache.getline(frame.f_code.co_filename, number).strip()
    if text:
        description += f": {text}"
    return description


class Explained(Exception):
    """An error whose message says it all. IPython shows it under the user's own lines, and none of ours."""

    def _render_traceback_(self) -> list[str]:
        lines = [
            describe_line(frame, number)
            for frame, number in traceback.walk_tb(self.__traceback__)
            if is_user_code(frame)
        ]
        kind = "AssertionError" if isinstance(self, AssertionError) else type(self).__name__
        return [*lines, f"{kind}: {self}"]


class InputError(Explained, ValueError):
    """Bad input, or input that is larger than a limit allows.

    The message names the place, the rule and the value. This is a `ValueError`, so code that catches those
    catches it too.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> try:
    ...     lab.Network([["s"], ["t"]], {("s", "t"): [[1, 2]]}, ["t"])
    ... except lab.InputError as error:
    ...     print(error)
    The matrix of s → t, row 1, column 2: an entry of GF(2) must be a whole number from 0 to 1, not 2.
    """


class NoCodeError(Explained):
    """A sound request that has no answer: the capacity is 0, or the rate is above it.

    No code carries more symbols in a use of the network than the rank of a minimum cut (Section 1 of the
    paper). `StuckError` is a kind of `NoCodeError`.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.Network([["s"], ["t"]], {("s", "t"): [[1]]}, ["t"])
    >>> try:
    ...     lab.stream(net, rate=2)
    ... except lab.NoCodeError as error:
    ...     print(error)
    The rate 2 is above the capacity, which is 1.
    """


def short_repr(value: object) -> str:
    """A value as it appears in a message: quoted, and never long."""
    return shortened(lambda: repr(value), LONGEST_VALUE)


def shortened(write: Callable[[], str], most: int) -> str:
    """The start of some text about a user's value. Python refuses to write some values, such as 10**5000."""
    try:
        text = write()
    except Exception:
        return "a value that is too large or too odd to show"
    return text if len(text) <= most else text[: most - 3] + "..."


def short_list(texts: Iterable[str], separator: str = ", ") -> str:
    """A list as it appears in a message: the first eight, and a count of the rest."""
    listed = list(texts)
    text = separator.join(listed[:LONGEST_LIST])
    if len(listed) > LONGEST_LIST:
        text += f" and {len(listed) - LONGEST_LIST} more"
    return text


def _is_whole_number(value: object) -> TypeGuard[float]:
    """3 and 3.0 are whole numbers, in Python's types or numpy's. True is not."""
    if isinstance(value, bool):
        return False
    return isinstance(value, Integral) or (isinstance(value, Real) and float(value).is_integer())


def require_int(value: object, place: str, least: int = 0, limit: int | None = None, remedy: str = "") -> int:
    """`value` as an int, provided that it is a whole number from `least` to `limit`.

    `place` says what the value is, and begins the error's message. A `Limit` has a remedy of its own, and
    `remedy` replaces that.

    >>> require_int(3.0, "rate")
    3
    """
    if not _is_whole_number(value) or value < least:
        raise InputError(f"{place} must be a whole number, {least} or more, not {short_repr(value)}.")
    if limit is not None and value > limit:
        remedy = remedy or getattr(limit, "remedy", "")
        raise InputError(f"{place} is {short_repr(int(value))}, above the limit of {limit}. {remedy}".strip())
    return int(value)


def require_kind(value: Value, kind: type, place: str, wanted: str) -> Value:
    """`value`, provided that it is an instance of `kind`, which `wanted` describes to the user.

    >>> require_kind([1], list, "The ports", "a list")
    [1]
    """
    if not isinstance(value, kind):
        raise InputError(f"{place} must be {wanted}, not {short_repr(value)}.")
    return value


def require_choice(
    name: object, names: Collection[Name], place: str, kind: str = "node", *, list_all: bool = False
) -> Name:
    """`name` as text, provided that it is among `names`. Otherwise the error suggests the nearest.

    With `list_all`, the error lists every one of the names as well.

    >>> require_choice(2, ["1", "2"], "The source")
    '2'
    """
    text = as_name(name)
    if isinstance(text, str) and text in names:
        return cast(Name, text)
    raise InputError(f"{place}: unknown {kind} {short_repr(name)}. {_suggestion(name, names, list_all)}")


def _suggestion(unknown: object, names: Collection[str], list_all: bool) -> str:
    """A sentence that offers the name most like an unknown one, or else lists the first few names."""
    by_lower_case = {name.casefold(): name for name in names}
    nearest = difflib.get_close_matches(str(unknown)[:200].casefold(), by_lower_case, n=1, cutoff=0.5)
    choices = [short_repr(name) for name in list(names)[: None if list_all else LONGEST_LIST]]
    if len(choices) < len(names):
        choices.append("...")
    listing = f"The choices are: {', '.join(choices) or 'none'}."
    if not nearest:
        return listing
    offer = f"Did you mean {short_repr(by_lower_case[nearest[0]])}?"
    return f"{offer} {listing}" if list_all else offer
