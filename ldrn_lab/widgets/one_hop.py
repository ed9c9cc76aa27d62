"""The crosstalk example, in which the reader chooses what relay b sends."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import examples
from ..algebra.field import all_vectors
from ..multicast.construction import StuckError, construct
from ..multicast.record import Step
from ..support.errors import InputError, shown
from ..views import one_hop
from ..views.kit.picture import Picture
from .controls import button, group
from .panel import Panel, State


@dataclass(frozen=True, kw_only=True)
class Sent(State):
    matrices: bool
    theta: tuple[int, ...] | None = None

    @property
    def step(self) -> Step:
        """Port b.0's, with the reader's θ."""
        try:
            build = construct(
                self.network,
                rounds=1,
                rule=lambda choice: self.theta if self.theta and choice.port.node == "b" else "deterministic",
            )
        except StuckError as stuck:
            build = stuck.partial
        return next(step for step in build.steps if step.port.node == "b")


class OneHop(Panel[Sent]):
    def _draw(self, state: Sent) -> Picture:
        return (one_hop.matrices if state.matrices else one_hop.messages)(
            state.step, chosen=state.theta is not None
        )

    def _controls(self, state: Sent) -> str:
        options = {(*theta,): one_hop.spelled(np.array(theta)) for theta in all_vectors(2, 2).tolist()} | {
            (0, 0): "nothing"
        }
        return "<b>b sends:</b>" + group(
            *(
                button(words, ("send", *theta), pressed=theta == state.theta, kind="big")
                for theta, words in options.items()
            )
        )

    def _on_send(self, state: Sent, *theta: int) -> Sent:
        return replace(state, theta=theta)


def crosstalk(*, matrices: bool = False, sends: tuple[int, int] | None = None) -> OneHop:
    """Choose what b `sends`, and see who loses the message: in a table, or in the `matrices` F, A and H."""
    theta = None if sends is None else tuple(sends) if isinstance(sends, tuple | list) else ()
    if theta not in (None, (0, 0), (0, 1), (1, 0), (1, 1)):
        raise InputError(f"sends must be two bits, like (0, 1) for w₁, not {shown(sends)}.")
    return OneHop(Sent(network=examples.crosstalk(), matrices=matrices, theta=theta))
