"""Pictures of codes, and of what they deliver."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..network.code import Code, Delivery
from ..network.layers import Port
from ..network.stream import Stream
from . import streams
from .kit.canvas import WIDTH, Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import colour_of
from .kit.words import counted, listed, vector


def verdict(code: Code) -> str:
    """Who cannot decode, and why."""
    if not (failures := code.failures()):
        return "Every destination decodes."
    ranks, sentences, over = code.ranks(), [], f" in {code.rounds} rounds" * (code.rounds > 1)
    if starved := [
        f"{t} (only {ranks[t]} independent symbols of {code.symbols}{over})"
        for t in failures
        if ranks[t] < code.symbols
    ]:
        sentences.append(f"Too little reaches {listed(starved, 3)} for any decoder.")
    if stale := [t for t in failures if ranks[t] == code.symbols]:
        sentences.append(f"Enough reaches {listed(stale, 3)}, but it would take a new decoder.")
    return " ".join(sentences)


def quoted(message: Any) -> str:
    if isinstance(message, str):
        return f"“{message[:200]}”"
    return (
        repr(bytes(message[:200]))
        if isinstance(message, bytes | bytearray)
        else vector(np.asarray(message), 24)
    )


def arrived(delivery: Delivery, t: str) -> bool:
    got, sent = delivery[t], delivery.message
    return bool(got == sent if isinstance(got, str | bytes) else np.array_equal(got, sent))


def delivery(value: Delivery) -> Picture:
    c, code, names = Canvas(), value.code, list(value)
    c.text(110, 14, "sent", size=15, anchor="end", faint=True)
    c.text(142, 14, quoted(value.message), size=15, fit=700)
    for n, t in enumerate(names[:8], 1):
        c.text(110, 14 + 25 * n, t, size=15, anchor="end", colour=colour_of(names, t), bold=True, fit=104)
        c.verdict(126, 14 + 25 * n, arrived(value, t), quoted(value[t]), size=15, fit=700)
    return c.picture(
        30 + 25 * len(names[:8]),
        f"The message goes {counted(code.symbols, 'bit' if code.network.order == 2 else 'symbol')} at a "
        f"time, in {counted(code.rounds, 'round')} each. "
        f"{(streams.verdict if isinstance(code, Stream) else verdict)(code)}",
    )


def code(value: Code) -> Picture:
    c, left, tallest, cell = Canvas(), 28.0, 0.0, 22
    for n, (name, encoder) in enumerate(value.encoders.items()):
        if left + min(10, encoder.shape[1]) * cell > WIDTH - 90:
            c.text(left, 40, f"and {len(value.encoders) - n} more", faint=True)
            break
        rows, columns = (
            [
                Port(f"r{n * value.rounds // size}", n)
                for n in range(size * (value.rounds > 1 and size % value.rounds == 0))
            ]
            for size in encoder.shape
        )
        width, height = grid(
            c,
            left,
            42,
            encoder,
            cell=cell,
            rows=rows,
            columns=columns,
            name=f"The encoder of {name}",
            most=(10, 10),
        )
        c.text(left + width / 2, 12, name, size=14, anchor="middle", bold=True, fit=width + 24)
        left, tallest = left + width + 40, max(tallest, height)
    return c.picture(
        tallest + 50,
        f"The encoders, over GF({value.network.order}), "
        f"of a code that carries {counted(value.symbols, 'symbol')} in "
        f"{counted(value.rounds, 'round')}: rate {value.rate}. "
        f"{'The blocks r0, r1, … are rounds. ' * (value.rounds > 1)}{verdict(value)}",
    )
