"""Bits on their levels, crossing one wireless hop."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..algebra.linalg import identity
from ..graphs.wireless import shift
from ..network.layers import Network
from ..views.kit.picture import Picture
from ..views.levels import levels
from .controls import select
from .panel import Panel, State, entered_at

LEVELS = 4
GAINS = {("a", "c"): 4, ("b", "c"): 2, ("a", "d"): 1, ("b", "d"): 3}


@dataclass(frozen=True, kw_only=True)
class Sending(State):
    bits: tuple[int, ...]


class Signals(Panel[Sending]):
    _walks = [["bit*", "gain b c [34]"], ["gain", "gain|bit"], ["gain b c [34]", "bit*"], ["bit", "gain"]]

    def _draw(self, state: Sending) -> Picture:
        return levels(state.network, np.array(state.bits))

    def _controls(self, state: Sending) -> str:
        gains = {ends: int(state.network.block(*ends).sum()) for ends in GAINS}
        return "Gains:" + "".join(
            select(f"{u} → {v}", ("gain", u, v), range(LEVELS + 1), n) for (u, v), n in gains.items()
        )

    def _on_gain(self, state: Sending, u: str, v: str, gain: int) -> Sending:
        return replace(state, network=state.network.with_link(u, v, shift(LEVELS, gain)))

    def _on_bit(self, state: Sending, q: int, _row: int, _column: int, typed: str | None = None) -> Sending:
        return replace(state, bits=entered_at(state.bits, q, typed, 2))


def signals() -> Signals:
    """Two radios send to two others. Set the gains, flip bits, and see them arrive and collide."""
    links = {("s", "a"): identity(2 * LEVELS)[:LEVELS], ("s", "b"): identity(2 * LEVELS)[LEVELS:]}
    links |= {ends: shift(LEVELS, gain) for ends, gain in GAINS.items()}
    return Signals(
        Sending(
            network=Network([["s"], ["a", "b"], ["c", "d"]], links, ["c", "d"]), bits=(1, 0, 1, 1, 1, 1, 0, 1)
        )
    )
