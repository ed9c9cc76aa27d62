"""The relay channel, streaming at its capacity."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from ..graphs.wireless import shift
from ..meshes.capacity import capacity
from ..meshes.mesh import Mesh
from ..meshes.stream import Stream
from ..meshes.streaming import stream
from ..network.layers import Node
from ..support.errors import InputError, require_int, require_kind, short_repr
from ..views import streams
from ..views.kit.picture import Picture
from .controls import select
from .panel import Place, State, Stepped
from .showing import Widget, as_widget

LINKS = (("s", "r"), ("r", "t"), ("s", "t"))
LEVELS = 4  # the bits in a signal, and so the largest gain


@dataclass(frozen=True, kw_only=True)
class Channel(State):
    """The relay channel with some gains. It has no layers, so its network is a mesh."""

    network: Mesh  # type: ignore[assignment]
    gains: tuple[int, ...]  # in the order of LINKS


def relay_mesh(levels: int, gains: Sequence[int]) -> Mesh:
    """The relay channel whose signals have this many bits. The gains are in the order of LINKS."""
    nodes = [Node("s", 0, levels), Node("r", levels, levels), Node("t", levels, 0)]
    links = {ends: shift(levels, gain) for ends, gain in zip(LINKS, gains, strict=True)}
    return Mesh(nodes, links, "s", ["t"])


def _channel(gains: tuple[int, ...], step: int = 0) -> Channel:
    return Channel(network=relay_mesh(LEVELS, gains), gains=gains, index=step)


@cache
def _stream(mesh: Mesh) -> Stream | None:
    """A code at capacity, unless the capacity is 0."""
    return stream(mesh) if capacity(mesh) else None


class Relay(Stepped[Channel]):
    """The widget that `relay_channel` returns."""

    @property
    def code(self) -> Stream | None:
        """The stream on show, unless the capacity is 0."""
        return _stream(self.state.network)

    @property
    def gains(self) -> tuple[int, ...]:
        """The gains from s to r, from r to t, and from s to t."""
        return self.state.gains

    @gains.setter
    def gains(self, gains: Sequence[int]) -> None:
        listed = list(require_kind(gains, Iterable, "The gains", f"{len(LINKS)} whole numbers"))
        if len(listed) != len(LINKS):
            raise InputError(f"The gains must be {len(LINKS)} whole numbers, not {short_repr(gains)}.")
        checked = tuple(require_int(gain, "A gain", limit=LEVELS) for gain in listed)
        self.show(_channel(checked, self.state.index))

    def _place(self, state: Channel) -> Place:
        step = min(state.index, streams.STEPS - 1)
        return Place(step, streams.STEPS, f"Step {step} of {streams.STEPS - 1}")

    def _draw(self, state: Channel) -> Picture:
        code = _stream(state.network)
        if code is None:
            return streams.nothing(state.network)
        return streams.journey(code, state.gains, state.index)

    def _controls(self, state: Channel) -> str:
        return "Gains:" + "".join(
            select(f"{u} → {v}", ("gain", n), range(LEVELS + 1), state.gains[n])
            for n, (u, v) in enumerate(LINKS)
        )

    def _on_gain(self, state: Channel, n: int, gain: int) -> Channel:
        return _channel((*state.gains[:n], gain, *state.gains[n + 1 :]), state.index)


def relay_channel() -> Widget:
    """Set the relay channel's three gains, and follow symbols through the register until they are decoded.

    The gains start as 4 from s to r, 3 from r to t, and 1 from s to t.

    Returns
    -------
    Widget
        A widget. Its `network` is a `Mesh`, and its `code` is a `Stream`, or None at capacity 0. Its traits
        `gains` and `step` can be set.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.capacity(lab.widgets.relay_channel().network)
    3
    """
    return as_widget(Relay(_channel((4, 3, 1))))
