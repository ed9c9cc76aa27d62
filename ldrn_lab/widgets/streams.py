"""The relay channel, streaming at its capacity."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ..flow.largest import capacity
from ..graphs.wireless import shift
from ..multicast.streaming import stream
from ..network.layers import Node
from ..network.mesh import Mesh
from ..network.stream import Stream
from ..views import streams
from ..views.kit.picture import Picture
from .controls import select
from .panel import Panel, State

LINKS, LEVELS = (("s", "r"), ("r", "t"), ("s", "t")), 4


@dataclass(frozen=True, kw_only=True)
class Channel(State):
    network: Any  # a Mesh
    gains: tuple[int, ...]


def _channel(gains: tuple[int, ...]) -> Channel:
    nodes = [Node("s", 0, LEVELS), Node("r", LEVELS, LEVELS), Node("t", LEVELS, 0)]
    links = {ends: shift(LEVELS, gain) for ends, gain in zip(LINKS, gains, strict=True)}
    return Channel(network=Mesh(nodes, links, "s", ["t"]), gains=gains)


@cache
def _stream(mesh: Mesh) -> Stream | None:
    return stream(mesh) if capacity(mesh) else None


class Relay(Panel[Channel]):
    _first_step = 0

    @property
    def code(self) -> Stream | None:
        """The stream on show, unless the capacity is 0."""
        return _stream(self._state.network)

    def _frames(self, state: Channel) -> int:
        return streams.STEPS

    def _draw(self, state: Channel) -> Picture:
        found = _stream(state.network)
        return streams.journey(found, state.gains, state.index) if found else streams.nothing(state.network)

    def _controls(self, state: Channel) -> str:
        return "Gains:" + "".join(
            select(f"{u} → {v}", ("gain", n), range(LEVELS + 1), state.gains[n])
            for n, (u, v) in enumerate(LINKS)
        )

    def _on_gain(self, state: Channel, n: int, gain: int) -> Channel:
        return replace(_channel((*state.gains[:n], gain, *state.gains[n + 1 :])), index=state.index)


def relay_channel() -> Relay:
    """Set the relay channel's three gains, and follow symbols through the register until they are decoded."""
    return Relay(_channel((4, 3, 1)))
