"""The workbench for a lecture: it fills the window, outlives a reload, and lets the room guess θ."""

from __future__ import annotations

import pickle
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..files.loading import write
from ..network.layers import Network
from .bench import Workbench
from .controls import button
from .session import Bench, loaded

UNDONE = 20  # how many acts can still be undone after a reload


class Projector(Workbench):
    """A reload starts a new kernel, so each state is kept in `memory`, a file in a private folder."""

    _looks = Workbench._looks | {"veil"}  # noqa: SLF001

    def __init__(self, network: Network, memory: Path) -> None:
        super().__init__(replace(loaded(Bench(network=network), network), veiled=True))
        self._memory, self._projector = memory, True
        if memory.exists():
            self._state, self._history = pickle.loads(memory.read_bytes())
            self._html = self._page(self._state)

    def _receive(self, act: list[Any], value: Any = None, *buffers: Any) -> None:
        super()._receive(act, value, *buffers)
        kept = [replace(state) for state in (*self._history[-UNDONE:], self._state)]  # without their caches
        write(self._memory, pickle.dumps((kept.pop(), kept)), overwrite=True)

    def _controls(self, state: Bench) -> str:
        veil = button("Reveal" if state.veiled else "Hide", ("veil",), title="Reveal or hide the forbidden θ")
        return veil * (state.mode == "choose") + super()._controls(state)

    def _on_veil(self, state: Bench) -> Bench:
        return replace(state, veiled=not state.veiled)

    def _on_goto(self, state: Bench, index: int) -> Bench:
        """Each port is a new question."""
        return replace(super()._on_goto(state, index), veiled=True)
