"""The D-transform on the tight network: k rounds of base-field symbols, beside one round of polynomials."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .. import symbolic
from ..algebra.field import all_vectors
from ..algebra.linalg import identity
from ..network.code import Code
from ..network.layers import Port
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import BLANK, colour_of, outline
from .kit.words import listed, polynomial


def expression(coefficients: Sequence[int]) -> object:
    return sum(int(c) * symbolic.D**t for t, c in enumerate(coefficients))


def _twin(code: Code, t: str, message: Sequence[int]) -> list[int]:
    """Another message that sounds the same to t: this one, plus one of which t hears nothing."""
    p, nonzero = code.network.order, all_vectors(code.network.order, code.symbols)[1:]
    heard = np.array([code.trace(unit)[0][t].ravel().tolist() for unit in identity(code.symbols)])
    silent = nonzero[~(nonzero @ heard % p).any(axis=1)]
    return ((message + silent[0]) % p).tolist()


def delays(
    code: Code, modulus: Sequence[int], multiplier: Sequence[int], message: Sequence[int], index: int
) -> Picture:
    """Frames: the k rounds of the first hop, b's multiplication, the k rounds of the second, and decoding."""
    c, net, k = Canvas(), code.network, code.rounds
    p, (heard, sent) = net.order, code.trace(message)
    # The right-hand column is worked out separately, by sympy, and never looks at the rounds.
    f, first = expression(modulus), [expression(message[n::2]) for n in range(2)]
    second = net.G(1) @ np.array(first, dtype=object) * [1, expression(multiplier), 1]
    third = net.G(2) @ second
    rows = [("tx", Port("s", 0), "w₀", first[0]), ("tx", Port("s", 1), "w₁", first[1])]
    rows += [
        ("tx", port, f"{port.node} sends", x) for port, x in zip(net.ports(2, "tx"), second, strict=True)
    ]
    rows += [("rx", port, f"{port} hears", y) for port, y in zip(net.ports(3, "rx"), third, strict=True)]
    height, hop, turn = max(310, 70 + 23 * len(rows)), 1 + (index > k), index % (k + 1)
    values: dict[tuple[str, Port], object] = {}
    for side, table, i in (("tx", sent, hop), ("rx", heard, hop + 1)) if turn < k else ():
        values |= {(side, port): int(table[port.node][turn, port.number]) for port in net.ports(i, side)}
    with c.part(Area(x=0, y=0, width=360, height=height)):
        Diagram(c, net, Area(x=0, y=0, width=340, height=height - 96)).draw(values=values)
        c.text(8, height - 58, "b applies this matrix", bold=index == k)
        c.text(8, height - 38, f"to multiply by {polynomial(multiplier)}:", bold=index == k, fit=215)
        grid(c, 226, height - 48 - 10.5 * k, code.encoders["b"], cell=21, name="b's matrix")
    with c.part(Area(x=370, y=0, width=490, height=height)):
        left, right, ranks = 452, 452 + 30 * k + 28, code.ranks()
        c.text(left + 15 * k, 10, "round", size=13, anchor="middle", faint=True)
        c.text(right, 10, "the same, as one symbol", size=13, faint=True)
        c.text(right, 28, f"modulo {polynomial(modulus)}", size=13, bold=True)
        for t in range(k):
            c.text(left + 30 * t + 12, 28, t, size=13, anchor="middle", bold=t == turn)
        for n, (side, port, label, value) in enumerate(rows):
            y, relay = 52 + 23 * n + 8 * (n >= 2) + 8 * (n >= 5), 2 <= n < 5
            symbols = (sent if side == "tx" else heard)[port.node][:, port.number]
            known = k if n < 2 else k * (index >= k) if relay else max(0, min(k, index - k))
            c.text(left - 8, y, label, anchor="end", colour=colour_of(net.destinations, port.node))
            for t in range(k):
                if t < known:
                    act = ("symbol", 2 * t + n) if n < 2 else None
                    grid(
                        c,
                        left + 30 * t,
                        y - 11.5,
                        [[int(symbols[t])]],
                        cell=23,
                        act=act,
                        name=f"{label} in round {t}",
                    )
                else:
                    c.box(x=left + 30 * t + 1, y=y - 10.5, width=21, height=21, style=BLANK)
                if t == turn and (n >= 2) == (hop == 2):
                    c.box(x=left + 30 * t, y=y - 11.5, width=23, height=23, style=outline())
            if known == k:
                c.text(right, y, polynomial(symbolic.coefficients(value, f, p)), size=15)
            if index == 2 * k + 1 and side == "rx" and port.number == 0:
                whole = ranks[port.node] == 2 * k
                c.verdict(min(736, right + 45 * k), y + 11, whole, "decodes" if whole else "cannot decode")
    parts = symbolic.factors(f, p)
    if len(parts) == 1:
        ring = (
            f"The modulus {polynomial(modulus)} does not split into smaller polynomials, "
            f"so the symbols form the field GF({p**k})."
        )
    else:
        ring = (
            f"{polynomial(modulus)} = {''.join(f'({polynomial(part)})' for part in parts)} splits, "
            "so this is no field."
        )
    if turn < k:
        event = (
            f"Round {turn} of hop {hop}: one symbol of GF({p}) leaves each port. "
            f"It is the coefficient of {polynomial([0] * turn + [1])}."
        )
    elif index == k:
        before, after = (polynomial(table["b"][:, 0].tolist()) for table in (heard, sent))
        event = (
            f"b now has the whole symbol, {before}. That times its weight, {polynomial(multiplier)}, "
            f"is {after}. a and c only forward."
        )
    elif failures := code.failures():
        one, other = (
            f"({polynomial(w[0::2])}, {polynomial(w[1::2])})"
            for w in (message, _twin(code, failures[0], message))
        )
        event = (
            f"With the weight {polynomial(multiplier)}, {listed(failures)} cannot decode: "
            f"{failures[0]} hears the same for (w₀, w₁) = {one} as for {other}."
        )
    else:
        event = (
            f"With the weight {polynomial(multiplier)}, "
            f"every destination decodes {2 * k} {'bits' if p == 2 else 'symbols'} in {k} rounds."
        )
    return c.picture(height, f"{ring} {event}" if index == 2 * k + 1 else event)
