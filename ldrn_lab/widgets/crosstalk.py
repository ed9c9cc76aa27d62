"""The crosstalk example, in which the reader chooses what relay b sends."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .. import examples
from ..algebra.field import Ints
from ..multicast.choice import Choice
from ..multicast.construction import StuckError, construct
from ..multicast.record import Step
from ..support.errors import InputError, short_repr
from ..views import crosstalk as view
from ..views.kit.picture import Picture
from .controls import button, group
from .panel import Panel, State
from .showing import Widget, as_widget

THETAS = [(0, 0), (1, 0), (0, 1), (1, 1)]  # the weights that b can give to w₀ and w₁


@dataclass(frozen=True, kw_only=True)
class Sent(State):
    """What b sends, and how it is drawn."""

    matrices: bool  # whether to draw F, A and H, in place of the table of messages
    theta: tuple[int, ...] | None = None  # None until the reader chooses

    @property
    def step(self) -> Step:
        """The construction's step at port b.0, with the reader's θ."""

        def rule(choice: Choice) -> tuple[int, ...] | str:
            return self.theta if self.theta is not None and choice.port.node == "b" else "deterministic"

        try:
            build = construct(self.network, rounds=1, rule=rule)
        except StuckError as stuck:
            build = stuck.partial
        return next(step for step in build.steps if step.port.node == "b")


def sending_buttons(label: Callable[[Ints], str], chosen: tuple[int, ...] | None) -> str:
    """A button for each θ that relay b can have."""
    buttons = [
        button(label(np.array(row)), ("send", *row), pressed=row == chosen, kind="big") for row in THETAS
    ]
    return "<b>b sends:</b>" + group(*buttons)


class OneHop(Panel[Sent]):
    """The widget that `crosstalk` returns."""

    @property
    def sends(self) -> tuple[int, ...] | None:
        """b's θ, or None until the reader has chosen one."""
        return self.state.theta

    @sends.setter
    def sends(self, sends: tuple[int, int] | None) -> None:
        self.show(replace(self.state, theta=_checked(sends)))

    def _draw(self, state: Sent) -> Picture:
        draw = view.matrices if state.matrices else view.messages
        return draw(state.step, chosen=state.theta is not None)

    def _controls(self, state: Sent) -> str:
        return sending_buttons(lambda theta: view.spelled(theta) if theta.any() else "nothing", state.theta)

    def _on_send(self, state: Sent, *theta: int) -> Sent:
        return replace(state, theta=theta)


def crosstalk(*, matrices: bool = False, sends: tuple[int, int] | None = None) -> Widget:
    """Choose what relay b sends in the crosstalk example, and see which destination loses the message.

    Parameters
    ----------
    matrices : bool, default False
        Whether to show the paper's matrices F, A and H, in place of a table of messages.
    sends : tuple of two bits, optional
        The θ that b starts with, such as (0, 1) for w₁. By default the choice is left to the reader.

    Returns
    -------
    Widget
        A widget, which has `network`. Its trait `sends` can be set.

    Raises
    ------
    InputError
        If `sends` is not two bits.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> widget = lab.widgets.crosstalk(sends=(0, 1))
    >>> widget.network == lab.examples.crosstalk()
    True
    """
    return as_widget(OneHop(Sent(network=examples.crosstalk(), matrices=matrices, theta=_checked(sends))))


def _checked(sends: object) -> tuple[int, ...] | None:
    if sends is None:
        return None
    if not isinstance(sends, tuple | list) or tuple(sends) not in THETAS:
        raise InputError(f"sends must be two bits, like (0, 1) for w₁, not {short_repr(sends)}.")
    return tuple(map(int, sends))
