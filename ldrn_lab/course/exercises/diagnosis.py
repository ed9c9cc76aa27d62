"""What went wrong inside a student's function: on which of their lines, and how to say it in galois."""

from __future__ import annotations

import dis
import inspect
import re
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from types import FrameType, TracebackType

import numpy as np

from ...support.errors import describe_line, is_user_code, shortened
from .time_limit import TimedOut


def explain(error: BaseException, function: Callable[..., object], inputs: Mapping[str, object]) -> str:
    """The error that a student's function raised, as a message. `inputs` go by the student's names."""
    calls = _student_calls(error)
    words = shortened(error.__str__, 300)
    start = f"Your function raised {type(error).__name__}"
    if isinstance(error, TypeError) and not calls and not _takes(function, inputs):
        return f"{start}: {words}. It should take ({', '.join(inputs)})."
    lines = _describe_calls(calls)
    advice = _galois_advice(error, calls[-1], inputs) if calls else ""
    if advice:
        return f"{start}. {advice}{lines}"
    if isinstance(error, StopIteration):
        return f"{start}: next() found nothing.{lines}"
    if words:
        return f"{start}: {words}{lines}"
    return f"{start}.{lines}"


def _takes(function: Callable[..., object], inputs: Mapping[str, object]) -> bool:
    """Can the function be called with so many arguments?"""
    try:
        inspect.signature(function).bind(*inputs.values())
    except (TypeError, ValueError):  # the second is for a built-in function that has no signature
        return False
    return True


def _student_calls(error: BaseException) -> list[TracebackType]:
    """The steps of the traceback that are in the student's own code, outermost first."""
    calls = []
    call = error.__traceback__
    while call:
        if is_user_code(call.tb_frame):
            calls.append(call)
        call = call.tb_next
    return calls


def _describe_calls(calls: list[TracebackType]) -> str:
    """The line that raised, after up to three of its callers, since one of them may be at fault."""
    # A comprehension repeats its caller's line. Going outwards, the caller's description replaces it.
    by_number = {}
    for call in reversed(calls[-4:]):
        by_number[call.tb_lineno] = describe_line(call.tb_frame, call.tb_lineno)
    return "".join(f"\n{line}" for line in reversed(by_number.values()))


def plain_multiple(function: Callable[..., object], inputs: Mapping[str, object]) -> str:
    """Advice if the function multiplies an element by a plain integer that galois takes for another.

    That raises nothing, so the only way to know is to watch the call.
    """
    advice: list[str] = []

    def watch(frame: FrameType, event: str, _: object) -> None:
        # Every operation on a galois array goes through its __array_ufunc__.
        if event == "call" and frame.f_code.co_name == "__array_ufunc__" and not advice:
            advice.extend(_advice_on_product(frame, inputs))

    watching(watch, lambda: function(*inputs.values()))
    return "".join(advice)


def watching(watch: Callable[[FrameType, str, object], None], work: Callable[[], object]) -> None:
    """Do some work that may fail, and tell `watch` of every call and return on the way."""
    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        work()
    except BaseException as error:
        if isinstance(error, KeyboardInterrupt | TimedOut):
            raise
    finally:
        sys.setprofile(previous)


def _advice_on_product(operation: FrameType, inputs: Mapping[str, object]) -> Iterator[str]:
    """Advice for each misread integer, if this operation is the student's product in an extension field."""
    caller, line = next(place for place in traceback.walk_stack(operation) if not _in_galois(place[0]))
    if operation.f_locals.get("ufunc") is not np.multiply or not is_user_code(caller):
        return
    field = type(operation.f_locals["self"])
    if getattr(field, "degree", 1) == 1:
        return
    for n in operation.f_locals.get("inputs", ()):
        if isinstance(n, int | np.integer) and field.characteristic <= n < field.order:
            name = _field_name(inputs, field.order)
            yield (
                f"Line {line} multiplies by the plain integer {n}, which galois takes "
                f"as adding {n} copies. For the field's element, write {name}({n}). To get all of "
                f"them, use {name}.elements."
            )


def _galois_advice(error: BaseException, call: TracebackType, inputs: Mapping[str, object]) -> str:
    """Advice for an error that galois raised under the student's line `call`, or "" if we have none.

    galois and NumPy raise a bare TypeError or ValueError for all of these mistakes, so their words are
    what tells one from another.
    """
    frames = [frame for frame, _ in traceback.walk_tb(call) if _in_galois(frame)]
    if not frames:
        return ""
    text = str(error)
    # A product of two fields' elements fails with words about an integer, so look at the operands too.
    operand_types = [type(operand) for frame in frames for operand in frame.f_locals.get("inputs", ())]
    fields_named = set(re.findall(r"GF\([\d^]+", f"{text}{operand_types}"))
    if len(fields_named) > 1:
        source = _first_field_name(inputs, "the type of an array that you are given")
        return f"It mixes two different fields. Is one left over from another cell? Take it from {source}."
    if any(frame.f_locals.get("ufunc") is np.remainder for frame in frames):
        return "Leave out the %. Sums and products of galois arrays stay in their field by themselves."
    if "NoneType" in text:
        return (
            "Something on the last of these lines is None. Did one of your loops end without finding a value?"
        )
    if "zero-size array to reduction" in text and "sum" in call.tb_frame.f_code.co_names:
        field = _first_field_name(inputs, "field")
        return f"np.sum cannot add up an empty galois array. Write sum(..., {field}(0)) instead."
    return _plain_operand_advice(text, call, inputs)


def _plain_operand_advice(text: str, call: TracebackType, inputs: Mapping[str, object]) -> str:
    """Advice if galois's message `text` is about a plain integer or a plain array."""
    named = re.search(r"GF\((?P<prime>\d+)(?:\^(?P<degree>\d+))?", text)
    if not named:
        return ""
    field = _field_name(inputs, int(named["prime"]) ** int(named["degree"] or 1))
    if "'add'" in text and "[<class 'int'>" in text and _may_be_calling_sum(call):
        return f"sum() starts from a plain 0, which is no field element. Write sum(..., start={field}(0))."
    if re.search(r"'(numpy\.)?u?int\d*'", text):
        return f"A plain integer is no field element. Wrap it: write {field}(1) in place of 1."
    if re.search(r"'(numpy\.ndarray|list|tuple)'|float\d", text) and "<class 'float'>" not in text:
        makers = {"eye": "Identity", "identity": "Identity", "zeros": "Zeros", "ones": "Ones"}
        names_used = call.tb_frame.f_code.co_names
        swaps = [f"{field}.{new} for np.{old}" for old, new in makers.items() if old in names_used]
        use = f"Use {' and '.join(swaps)}, or wrap" if swaps else "Wrap"
        return f"A plain array does not mix with a galois array. {use} an array of integers in {field}(...)."
    return ""


def _may_be_calling_sum(call: TracebackType) -> bool:
    """Did the line fail inside a call, and not at a + of its own, in a function that uses `sum`?"""
    code = call.tb_frame.f_code
    instruction = dis.opname[code.co_code[call.tb_lasti]]
    return instruction.startswith(("CALL", "PRECALL", "CACHE")) and "sum" in code.co_names


def _in_galois(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__", "")).startswith("galois.")


def _fields(inputs: Mapping[str, object]) -> Iterator[tuple[str, int]]:
    """Each field that the inputs lead to: an expression for it in the student's function, and its order."""
    for name, value in inputs.items():
        candidates = {
            name: value,
            f"type({name})": type(value),
            f"{name}.field": getattr(value, "field", None),
            f"{name}.network.field": getattr(getattr(value, "network", None), "field", None),
        }
        for expression, candidate in candidates.items():
            order = getattr(candidate, "order", None)
            if isinstance(candidate, type) and isinstance(order, int):
                yield expression, order
        if hasattr(value, "_fields"):
            yield from _fields({f"{name}.{part}": getattr(value, part) for part in value._fields})
        elif isinstance(value, list | tuple) and value:
            yield from _fields({f"{name}[0]": value[0]})


def _first_field_name(inputs: Mapping[str, object], default: str) -> str:
    return next((expression for expression, _ in _fields(inputs)), default)


def _field_name(inputs: Mapping[str, object], order: int) -> str:
    """How the student's function can name GF(order): by one of its inputs, if possible."""
    for expression, its_order in _fields(inputs):
        if its_order == order:
            return expression
    names = [name for name, value in inputs.items() if type(value) is int and value == order]
    return f"lab.GF({names[0] if len(names) == 1 else order})"
