"""Bits on their levels, crossing one wireless hop."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ..algebra.linalg import identity
from ..algebra.matrices import as_vector
from ..graphs.wireless import shift
from ..network.layers import Network
from ..views.kit.picture import Picture
from ..views.signals import levels
from .controls import select
from .entries import entered_at
from .panel import Panel, State
from .recording import often, once
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget

LEVELS = 4  # the bits in a signal, and so the largest gain
GAINS = {("a", "c"): 4, ("b", "c"): 2, ("a", "d"): 1, ("b", "d"): 3}


@dataclass(frozen=True, kw_only=True)
class Sending(State):
    """What the two radios send."""

    bits: tuple[int, ...]  # a's, and then b's


class Signals(Panel[Sending]):
    """The widget that `signals` returns."""

    _walks = [[often("bit"), once(("gain", "b", "c", 3), ("gain", "b", "c", 4))], [once("gain")]]

    @property
    def bits(self) -> tuple[int, ...]:
        """The four bits that a sends, and then b's."""
        return self.state.bits

    @bits.setter
    def bits(self, bits: Sequence[int]) -> None:
        self.show(replace(self.state, bits=tuple(as_vector(bits, 2, "The bits", 2 * LEVELS).tolist())))

    def _draw(self, state: Sending) -> Picture:
        return levels(state.network, np.array(state.bits))

    def _controls(self, state: Sending) -> str:
        menus = []
        for u, v in GAINS:
            gain = int(state.network.block(u, v).sum())  # a shift has a 1 for each bit that gets through
            menus.append(select(f"{u} → {v}", ("gain", u, v), range(LEVELS + 1), gain))
        return "Gains:" + "".join(menus)

    def _on_gain(self, state: Sending, u: str, v: str, gain: int) -> Sending:
        return replace(state, network=state.network.with_link(u, v, shift(LEVELS, gain)))

    def _on_bit(self, state: Sending, q: int, _row: int, _column: int, typed: str | None = None) -> Sending:
        return replace(state, bits=entered_at(state.bits, q, typed, 2))


def signals() -> Widget:
    """Let two radios send to two others: set the gains, flip bits, and see them arrive and collide.

    A link of gain n passes the n strongest bits, and bits that arrive on one level add modulo 2.

    Returns
    -------
    Widget
        A widget. Its `network` has the gains on show, in the hop from a and b to c and d. Its trait `bits`
        can be set.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.widgets.signals().network.block("b", "c").tolist()
    [[0, 0, 0, 0], [0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0]]
    """
    links = {("s", "a"): identity(2 * LEVELS)[:LEVELS], ("s", "b"): identity(2 * LEVELS)[LEVELS:]}
    links |= {ends: shift(LEVELS, gain) for ends, gain in GAINS.items()}
    net = Network([["s"], ["a", "b"], ["c", "d"]], links, ["c", "d"])
    return as_widget(Signals(Sending(network=net, bits=(1, 0, 1, 1, 1, 1, 0, 1))))
