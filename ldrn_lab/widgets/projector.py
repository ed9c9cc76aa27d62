"""The workbench for a lecture: it fills the window, outlives a reload, and lets the room guess θ."""

from __future__ import annotations

import pickle
from dataclasses import replace
from pathlib import Path

from ..files.loading import write
from ..network.code import Code
from ..network.layers import Network
from .controls import button
from .panel import Request
from .session import Bench
from .workbench import Workbench, opening

UNDONE = 20  # how many acts can still be undone after a reload


class Projector(Workbench):
    """A reload starts a new kernel, so each state is kept in `memory`, a file in a private folder."""

    projected = True
    _looks = Workbench._looks | {"veil"}  # noqa: SLF001

    def __init__(self, network: Network | Code, memory: Path) -> None:
        super().__init__(replace(opening(network), veiled=True))
        self._memory = memory
        if memory.exists():
            *self.history, state = pickle.loads(memory.read_bytes())
            self.show(state, undoable=False)

    def receive(self, act: Request, value: object = None, *uploads: bytes) -> bool:
        taken = super().receive(act, value, *uploads)
        states = [replace(state) for state in (*self.history[-UNDONE:], self.state)]  # without their caches
        write(self._memory, pickle.dumps(states), overwrite=True)
        return taken

    def _controls(self, state: Bench) -> str:
        if state.mode != "choose" or state.editing is not None:
            return super()._controls(state)
        veil = button("Reveal" if state.veiled else "Hide", ("veil",), title="Reveal or hide the forbidden θ")
        return veil + super()._controls(state)

    def _on_veil(self, state: Bench) -> Bench:
        return replace(state, veiled=not state.veiled)

    def _on_goto(self, state: Bench, index: int) -> Bench:
        """Each port is a new question."""
        return replace(super()._on_goto(state, index), veiled=True)
