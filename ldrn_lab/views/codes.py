"""Pictures of codes, and of what they deliver."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..meshes.stream import Stream
from ..network.code import Code, Delivery
from ..network.layers import Port
from . import cards, frame, streams
from .kit.canvas import WIDTH, Area, Canvas
from .kit.grids import GAP, LEGIBLE, Crop, Labels, cells, grid
from .kit.picture import Picture
from .kit.styles import INK, colour_of
from .kit.words import counted, listed, vector


def starved(code: Code) -> list[str]:
    """The destinations that no decoder could help, because too little reaches them."""
    return [t for t, rank in code.ranks().items() if rank < code.symbols]


def verdict(code: Code) -> str:
    """Who cannot decode, and why."""
    failures = code.failures()
    if not failures:
        return "Every destination decodes."
    ranks = code.ranks()
    needed = f"{code.symbols} in {code.rounds} rounds" if code.rounds > 1 else f"{code.symbols}"
    short = []
    for t in failures:
        if ranks[t] == 0:
            short.append(f"{t} (nothing at all)")
        elif ranks[t] < code.symbols:
            short.append(f"{t} (only {counted(ranks[t], 'independent symbol')} of {needed})")
    stale = [t for t in failures if ranks[t] == code.symbols]
    sentences = []
    if short:
        sentences.append(f"Too little reaches {listed(short, 3)} for any decoder.")
    if stale:
        sentences.append(f"Enough reaches {listed(stale, 3)}, but it would take a new decoder.")
    return " ".join(sentences)


def quoted(message: object) -> str:
    """The beginning of a message, whether it is text, bytes or a vector."""
    if isinstance(message, str):
        return f"“{message[:200]}”"
    if isinstance(message, bytes | bytearray):
        return repr(bytes(message[:200]))
    return vector(np.asarray(message), 24)


def arrived(delivery: Delivery, t: str) -> bool:
    got, sent = delivery[t], delivery.message
    return bool(got == sent if isinstance(got, str | bytes) else np.array_equal(got, sent))


def decoded(c: Canvas, area: Area, code: Code | None, names: Sequence[str], message: str) -> None:
    """What each destination makes of the message, and the key to the cards."""
    sent = code.send(message) if code else None
    lines: list[tuple[bool | None, str]] = []
    for t in names:
        name = c.names.node(t, letters=10)
        if sent:
            lines.append((arrived(sent, t), f"{name} decodes {quoted(sent[t])}"))
        else:
            lines.append((None, f"{name}: the code is unfinished"))
    with c.part(area):
        frame.outcomes(c, area, lines)
        cards.key(c, area.x + area.width - 228, area.y + 9)


def delivery(value: Delivery) -> Picture:
    """The message, and under it what each of the first eight destinations made of it."""
    c = Canvas()
    code = value.code
    names = list(value)
    c.text(110, 14, "sent", size=15, anchor="end", faint=True)
    c.text(142, 14, quoted(value.message), size=15, fit=700)
    for n, t in enumerate(names[:8], 1):
        c.text(110, 14 + 25 * n, t, size=15, anchor="end", colour=colour_of(names, t), bold=True, fit=104)
        c.verdict(126, 14 + 25 * n, arrived(value, t), quoted(value[t]), size=15, fit=700)
    unit = "bit" if code.network.order == 2 else "symbol"
    outcome = streams.verdict(code) if isinstance(code, Stream) else verdict(code)
    return c.picture(
        30 + 25 * len(names[:8]),
        f"The message goes {counted(code.symbols, unit)} at a time, "
        f"in {counted(code.rounds, 'round')} each. {outcome}",
    )


def _round_labels(size: int, rounds: int) -> list[Port]:
    """Stand-in ports that make `grid` split rows or columns into blocks r0, r1, …, if they are rounds."""
    if rounds == 1 or size % rounds != 0:
        return []
    return [Port(f"r{n * rounds // size}", n) for n in range(size)]


def code(value: Code) -> Picture:
    """Every encoder, set like words in lines. A large one is drawn as cells, without its digits."""
    c = Canvas(value.network.nodes)
    left, top, bottom = 28.0, 0.0, 0.0
    for name, encoder in value.encoders.items():
        rows, columns = encoder.shape
        cell = min(22, 280 / max(1, rows, columns))
        width = max(columns * cell + GAP * value.rounds, 44)
        if left + width > WIDTH:
            left, top = 28.0, bottom + 10
        title = f"The encoder of {name}"
        if cell >= LEGIBLE:
            labels = Labels(_round_labels(rows, value.rounds), _round_labels(columns, value.rounds))
            used, height = grid(
                c, left, top + 42, encoder, cell=cell, name=title, labels=labels, crop=Crop(20, 20)
            )
        else:
            used, height = columns * cell, rows * cell
            cells(c, Area(left, top + 42, used, height), encoder, INK, name=title)
            c.text(left + used / 2, top + 32, f"{rows} × {columns}", size=12, anchor="middle", faint=True)
        c.text(left + used / 2, top + 12, c.names.node(name, (width + 24) / 8), anchor="middle", bold=True)
        left += width + 36
        bottom = max(bottom, top + 42 + height)
    c.text(28, bottom + 14, f"over GF({value.network.order})", size=12, faint=True)
    caption = (
        f"The encoders, over GF({value.network.order}), of a code that carries "
        f"{counted(value.symbols, 'symbol')} in {counted(value.rounds, 'round')}: rate {value.rate}."
    )
    if value.rounds > 1:
        caption += " The blocks r0, r1, … are rounds."
    return c.picture(bottom + 26, f"{caption} {verdict(value)}")
