"""What went wrong inside a student's function: on which of their lines, and how to say it in galois."""

from __future__ import annotations

import dis
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import suppress
from types import FrameType, TracebackType
from typing import Any

import numpy as np

from ..support.errors import is_users, quoted


def explain(error: Exception, inputs: dict[str, Any]) -> str:
    """An exception as a message. `inputs` go by the student's names."""
    own, link = [], error.__traceback__
    while link:
        own += [link] * is_users(link.tb_frame)
        link = link.tb_next
    last = own[-1] if own else None
    kind = type(error).__name__
    if last is None and isinstance(error, TypeError) and "argument" in str(error):
        return f"Your function raised {kind}: {error}. It should take ({', '.join(inputs)})."
    # Callers too, since one of them may be at fault. A comprehension repeats its caller's line.
    places = {each.tb_lineno: quoted(each.tb_frame, each.tb_lineno) for each in reversed(own[-4:])}
    line = "".join(f"\n{place}" for place in reversed(places.values()))
    if last and (advice := _galois_advice(error, last, inputs)):
        return f"Your function raised {kind}. {advice}{line}"
    if isinstance(error, StopIteration):
        return f"Your function raised {kind}: next() found nothing.{line}"
    return f"Your function raised {kind}{f': {error}' if str(error) else '.'}{line}"


def plain_multiple(function: Any, inputs: dict[str, Any]) -> str:
    """Advice if the function multiplies an element by a plain integer that galois takes for another.

    That raises nothing, so the only way to know is to watch the call.
    """
    found: list[str] = []

    def watch(frame: FrameType, event: str, _: Any) -> None:
        if event != "call" or frame.f_code.co_name != "__array_ufunc__" or found:
            return
        caller, line = next(each for each in traceback.walk_stack(frame) if not _in_galois(each[0]))
        if frame.f_locals.get("ufunc") is not np.multiply or not is_users(caller):
            return
        field: Any = type(frame.f_locals.get("self"))
        for n in frame.f_locals.get("inputs", ()) if getattr(field, "degree", 1) > 1 else ():
            if isinstance(n, int | np.integer) and field.characteristic <= n < field.order:
                name = _field_name(inputs, field.order)
                found.append(
                    f"Line {line} multiplies by the plain integer {n}, which galois takes "
                    f"as adding {n} copies. For the field's element, write {name}({n}). To get all of "
                    f"them, use {name}.elements."
                )

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        with suppress(Exception):
            function(*inputs.values())
    finally:
        sys.setprofile(previous)
    return "".join(found)


def _galois_advice(error: Exception, link: TracebackType, inputs: dict[str, Any]) -> str:
    text, code = str(error), link.tb_frame.f_code
    frames = [frame for frame, _ in traceback.walk_tb(link) if _in_galois(frame)]
    if not frames:
        return ""
    # A product of two fields' elements fails with words about an integer, so look at the operands too.
    operands = str([type(each) for frame in frames for each in frame.f_locals.get("inputs", ())])
    if len({*re.findall(r"GF\([\d^]+", text + operands)}) > 1:
        source = next((name for name, _ in _fields(inputs)), "the type of an array that you are given")
        return f"It mixes two different fields. Is one left over from another cell? Take it from {source}."
    if any(frame.f_locals.get("ufunc") is np.remainder for frame in frames):
        return "Leave out the %. Sums and products of galois arrays stay in their field by themselves."
    if "NoneType" in text:
        return (
            "Something on the last of these lines is None. Did one of your loops end without finding a value?"
        )
    if "zero-size array to reduction" in text and "sum" in code.co_names:
        field = next((name for name, _ in _fields(inputs)), "field")
        return f"np.sum cannot add up an empty galois array. Write sum(..., {field}(0)) instead."
    if not (order := re.search(r"GF\((\d+)(?:\^(\d+))?", text)):
        return ""
    field = _field_name(inputs, int(order[1]) ** int(order[2] or 1))
    calling = dis.opname[code.co_code[link.tb_lasti]].startswith(("CALL", "PRECALL", "CACHE"))
    if "'add'" in text and "[<class 'int'>" in text and calling and "sum" in code.co_names:
        return f"sum() starts from a plain 0, which is no field element. Write sum(..., start={field}(0))."
    if re.search(r"'(numpy\.)?u?int\d*'", text):
        return f"A plain integer is no field element. Wrap it: write {field}(1) in place of 1."
    if re.search(r"'(numpy\.ndarray|list|tuple)'|float\d", text) and "<class 'float'>" not in text:
        makers = {"eye": "Identity", "identity": "Identity", "zeros": "Zeros", "ones": "Ones"}
        swaps = [f"{field}.{new} for np.{old}" for old, new in makers.items() if old in code.co_names]
        use = f"Use {' and '.join(swaps)}, or wrap" if swaps else "Wrap"
        return f"A plain array does not mix with a galois array. {use} an array of integers in {field}(...)."
    return ""


def _in_galois(frame: FrameType) -> bool:
    return frame.f_globals.get("__name__", "").startswith("galois.")


def _fields(inputs: dict[str, Any]) -> Iterator[tuple[str, int]]:
    """Expressions for the inputs' fields that work inside the student's function, with their orders."""
    for name, value in inputs.items():
        for expression, candidate in (
            (name, value),
            (f"type({name})", type(value)),
            (f"{name}.field", getattr(value, "field", None)),
            (f"{name}.network.field", getattr(getattr(value, "network", None), "field", None)),
        ):
            if isinstance(candidate, type) and isinstance(order := getattr(candidate, "order", None), int):
                yield expression, order
        if hasattr(value, "_fields"):
            yield from _fields({f"{name}.{part}": getattr(value, part) for part in value._fields})
        elif isinstance(value, list | tuple) and value:
            yield from _fields({f"{name}[0]": value[0]})


def _field_name(inputs: dict[str, Any], order: int) -> str:
    for expression, found in _fields(inputs):
        if found == order:
            return expression
    orders = [name for name, value in inputs.items() if type(value) is int and value == order]
    return f"lab.GF({orders[0] if len(orders) == 1 else order})"
