"""The D-transform on the tight network: k rounds of base-field symbols, beside one round of polynomials."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..algebra.field import Ints, all_vectors
from ..algebra.linalg import identity
from ..network.code import Code
from ..network.layers import Network, Port
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram, SidedPort
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import BLANK, colour_of, outline
from .kit.words import listed, polynomial

if TYPE_CHECKING:
    from sympy import Expr

LEFT = 452  # where the table's first round begins
PITCH = 30  # from one round of the table to the next

# By side ("rx" or "tx") and then by node, what the ports carry: a row for each round, a column for each port.
Traffic = Mapping[str, Mapping[str, Ints]]


class Row(NamedTuple):
    """A line of the table: what one port carries."""

    label: str
    port: Port
    layer: int  # 1 for the source, 2 for the relays and 3 for the destinations
    symbols: list[int]  # round by round, from the simulator
    as_polynomial: Expr  # worked out separately, by sympy, which never looks at the rounds


class Frame(NamedTuple):
    """A moment of the story: k rounds of hop 1, b's multiplication, k rounds of hop 2, and decoding."""

    number: int
    k: int

    @property
    def hop(self) -> int:
        return 1 if self.number <= self.k else 2

    @property
    def round(self) -> int | None:
        """The round that is being sent, or None once the hop is over."""
        t = self.number % (self.k + 1)
        return t if t < self.k else None

    @property
    def multiplying(self) -> bool:
        return self.number == self.k

    @property
    def decoding(self) -> bool:
        return self.number == 2 * self.k + 1

    def rounds_known(self, layer: int) -> int:
        """How many rounds of a row in this layer are known by now."""
        if layer == 1:
            return self.k
        if layer == 2:
            return self.k if self.number >= self.k else 0
        return max(0, min(self.k, self.number - self.k))


def expression(coefficients: Sequence[int]) -> Expr:
    """The polynomial with these coefficients of 1, D, D² and so on."""
    from .. import symbolic  # sympy is slow to import

    return sum(int(c) * symbolic.D**t for t, c in enumerate(coefficients))


def delays(
    code: Code, modulus: Sequence[int], multiplier: Sequence[int], message: Sequence[int], index: int
) -> Picture:
    """Frame number `index` of sending a message, when relay b multiplies what it hears by `multiplier`."""
    frame = Frame(index, code.rounds)
    heard, sent = code.trace(message)
    traffic = {"rx": heard, "tx": sent}
    rows = _rows(code.network, traffic, multiplier, message)
    height = max(310, 70 + 23 * len(rows))

    c = Canvas()
    with c.part(Area(x=0, y=0, width=360, height=height)):
        diagram = Diagram(c, code.network, Area(x=0, y=0, width=340, height=height - 96))
        diagram.draw(values=_symbols_in_flight(code.network, traffic, frame))
        _draw_encoder(c, code, multiplier, frame, bottom=height)
    with c.part(Area(x=370, y=0, width=490, height=height)):
        _draw_table(c, code, rows, modulus, frame)

    if frame.round is not None:
        caption = _sending_sentence(code.network.order, frame.hop, frame.round)
    elif frame.multiplying:
        caption = _multiplying_sentence(traffic, multiplier)
    else:
        about_modulus = _modulus_sentence(modulus, code.network.order, code.rounds)
        caption = f"{about_modulus} {_decoding_sentence(code, multiplier, message)}"
    return c.picture(height, caption)


def _rows(net: Network, traffic: Traffic, multiplier: Sequence[int], message: Sequence[int]) -> list[Row]:
    """The source's two ports, then the relays' transmit ports, then the destinations' receive ports."""
    from_source = np.array([expression(message[0::2]), expression(message[1::2])], dtype=object)
    from_relays = net.G(1) @ from_source * [1, expression(multiplier), 1]  # the weights of a, b and c
    at_destinations = net.G(2) @ from_relays

    def symbols(side: str, port: Port) -> list[int]:
        return [int(symbol) for symbol in np.asarray(traffic[side][port.node])[:, port.number]]

    rows = []
    for label, port, value in zip(("w₀", "w₁"), net.ports(1, "tx"), from_source, strict=True):
        rows.append(Row(label, port, 1, symbols("tx", port), value))
    for port, value in zip(net.ports(2, "tx"), from_relays, strict=True):
        rows.append(Row(f"{port.node} sends", port, 2, symbols("tx", port), value))
    for port, value in zip(net.ports(3, "rx"), at_destinations, strict=True):
        rows.append(Row(f"{port} hears", port, 3, symbols("rx", port), value))
    return rows


def _symbols_in_flight(net: Network, traffic: Traffic, frame: Frame) -> dict[SidedPort, int]:
    """What is on the ports at both ends of the hop, in the round that is being sent."""
    symbols = {}
    if frame.round is not None:
        for side, layer in (("tx", frame.hop), ("rx", frame.hop + 1)):
            for port in net.ports(layer, side):
                symbols[side, port] = int(traffic[side][port.node][frame.round, port.number])
    return symbols


def _draw_encoder(c: Canvas, code: Code, multiplier: Sequence[int], frame: Frame, bottom: float) -> None:
    c.text(8, bottom - 58, "b applies this matrix", bold=frame.multiplying)
    c.text(8, bottom - 38, f"to multiply by {polynomial(multiplier)}:", bold=frame.multiplying, fit=215)
    grid(c, 226, bottom - 48 - 10.5 * frame.k, code.encoders["b"], cell=21, name="b's matrix")


def _draw_table(c: Canvas, code: Code, rows: Sequence[Row], modulus: Sequence[int], frame: Frame) -> None:
    """Each port's k rounds, and to their right the same as one polynomial."""
    from .. import symbolic  # sympy is slow to import

    net = code.network
    k = frame.k
    right = LEFT + PITCH * k + 28
    c.text(LEFT + 15 * k, 10, "round", size=13, anchor="middle", faint=True)
    c.text(right, 10, "the same, as one symbol", size=13, faint=True)
    c.text(right, 28, f"modulo {polynomial(modulus)}", size=13, bold=True)
    for t in range(k):
        c.text(LEFT + PITCH * t + 12, 28, t, size=13, anchor="middle", bold=t == frame.round)
    divisor = expression(modulus)
    ranks = code.ranks() if frame.decoding else {}
    for n, row in enumerate(rows):
        y = 52 + 23 * n + 8 * (row.layer - 1)
        c.text(LEFT - 8, y, row.label, anchor="end", colour=colour_of(net.destinations, row.port.node))
        _draw_rounds(c, y, row, frame)
        if frame.rounds_known(row.layer) == k:
            remainder = symbolic.coefficients(row.as_polynomial, divisor, net.order)
            c.text(right, y, polynomial(remainder), size=15)
        if frame.decoding and row.layer == 3 and row.port.number == 0:
            decodes = ranks[row.port.node] == 2 * k
            c.verdict(min(736, right + 45 * k), y + 11, decodes, "decodes" if decodes else "cannot decode")


def _draw_rounds(c: Canvas, y: float, row: Row, frame: Frame) -> None:
    """A cell for each round: blank until it is known, and ringed while it is being sent."""
    hop = 1 if row.layer == 1 else 2
    for t, symbol in enumerate(row.symbols):
        x = LEFT + PITCH * t
        if t < frame.rounds_known(row.layer):
            act = ("symbol", 2 * t + row.port.number) if row.layer == 1 else None
            grid(c, x, y - 11.5, [[symbol]], cell=23, act=act, name=f"{row.label} in round {t}")
        else:
            c.box(x + 1, y - 10.5, width=21, height=21, style=BLANK)
        if t == frame.round and hop == frame.hop:
            c.box(x, y - 11.5, width=23, height=23, style=outline())


def _sending_sentence(p: int, hop: int, t: int) -> str:
    return (
        f"Round {t} of hop {hop}: one symbol of GF({p}) leaves each port. "
        f"It is the coefficient of {polynomial([0] * t + [1])}."
    )


def _multiplying_sentence(traffic: Traffic, multiplier: Sequence[int]) -> str:
    heard = polynomial(traffic["rx"]["b"][:, 0].tolist())
    sent = polynomial(traffic["tx"]["b"][:, 0].tolist())
    return (
        f"b now has the whole symbol, {heard}. That times its weight, {polynomial(multiplier)}, "
        f"is {sent}. a and c only forward."
    )


def _modulus_sentence(modulus: Sequence[int], p: int, k: int) -> str:
    from .. import symbolic  # sympy is slow to import

    factors = symbolic.factors(expression(modulus), p)
    if len(factors) == 1:
        return (
            f"The modulus {polynomial(modulus)} does not split into smaller polynomials, "
            f"so the symbols form the field GF({p**k})."
        )
    product = "".join(f"({polynomial(factor)})" for factor in factors)
    return f"{polynomial(modulus)} = {product} splits, so this is no field."


def _decoding_sentence(code: Code, multiplier: Sequence[int], message: Sequence[int]) -> str:
    opening = f"With the weight {polynomial(multiplier)}"
    failures = code.failures()
    if not failures:
        unit = "bits" if code.network.order == 2 else "symbols"
        return f"{opening}, every destination decodes {2 * code.rounds} {unit} in {code.rounds} rounds."
    twin = _message_that_sounds_alike(code, failures[0], message)
    return (
        f"{opening}, {listed(failures)} cannot decode: "
        f"{failures[0]} hears the same for (w₀, w₁) = {_as_pair(message)} as for {_as_pair(twin)}."
    )


def _as_pair(message: Sequence[int]) -> str:
    """A message, whose symbols go to the source's two ports in turn, as two polynomials."""
    return f"({polynomial(message[0::2])}, {polynomial(message[1::2])})"


def _message_that_sounds_alike(code: Code, t: str, message: Sequence[int]) -> list[int]:
    """Another message that sounds the same to t: this one, plus one of which t hears nothing."""
    p = code.network.order
    responses = []  # what t hears of each unit message
    for unit in identity(code.symbols):
        heard, _ = code.trace(unit)
        responses.append(heard[t].ravel().tolist())
    nonzero = all_vectors(p, code.symbols)[1:]
    audible = (nonzero @ np.array(responses) % p).any(axis=1)
    silent = nonzero[~audible][0]
    return [int(symbol) for symbol in (message + silent) % p]
