"""The workbench for a lecture: it fills the window, outlives a reload, and lets the room guess θ."""

from __future__ import annotations

import pickle
from dataclasses import replace
from pathlib import Path

from ..files.loading import write
from ..network.code import Code
from ..network.layers import Network
from .controls import button
from .frame import opening
from .panel import Request
from .session import Bench
from .workbench import Workbench

UNDONE = 20  # how many acts can still be undone after a reload


class Projector(Workbench):
    """A reload starts a new kernel, so each state is kept in `memory`, a file in a private folder."""

    projected = True
    _undo_skips = Workbench._undo_skips | {"veil"}  # noqa: SLF001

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
        if (state.view, state.mode) != ("steps", "choose"):
            return super()._controls(state)
        veil = button("Reveal" if state.veiled else "Hide", ("veil",), title="Reveal or hide the forbidden θ")
        return veil + super()._controls(state)

    def _on_veil(self, state: Bench) -> Bench:
        return replace(state, veiled=not state.veiled)

    def answer(self, state: Bench, act: Request) -> Bench:
        """Each port is a new question."""
        new = super().answer(state, act)
        return replace(new, veiled=True) if act[0] in ("step", "first", "goto") else new
