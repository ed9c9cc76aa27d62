"""The traits of a frame that shows one port of the construction."""

from __future__ import annotations

from ..multicast.choice import Choice
from ..support.errors import require_int
from .frame import Frame
from .session import at_port


class AtOnePort(Frame):
    """What the workbench shares with the widgets of the Chance and Rule views."""

    @property
    def step(self) -> int:
        """The port on show, as an index into the construction's steps. It is 0 if there are no steps."""
        return self.state.step

    @step.setter
    def step(self, index: int) -> None:
        count = max(1, len(self.state.steps))
        index = require_int(index, "The widget's step", -count, count - 1) % count
        if index != self.step:
            self.show(at_port(self.state, index), undoable=False)

    @property
    def choice(self) -> Choice | None:
        """The choice of θ at the port on show, or None if there are no steps."""
        return self.state.steps[self.step].choice if self.state.steps else None
