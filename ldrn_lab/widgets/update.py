"""One rank-one update, whose vectors can be changed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .. import examples
from ..algebra.linalg import invert
from ..algebra.matrices import as_vector
from ..multicast.construction import construct
from ..multicast.record import Step
from ..support.errors import require_choice, require_kind
from ..views.closeup import closeup
from ..views.kit.names import names_of
from ..views.kit.picture import Picture
from .controls import select
from .entries import entered_at
from .panel import Panel, State
from .showing import Widget, as_widget


@dataclass(frozen=True, kw_only=True)
class Vectors(State):
    """The column α and the row v of one destination's update, as the reader has set them."""

    destination: str
    alpha: tuple[int, ...]
    v: tuple[int, ...]


class Closeup(Panel[Vectors]):
    """The widget that `update` returns."""

    def __init__(self, step: Step, destination: str | None) -> None:
        self._step = step
        self._field = step.hop.field
        chosen = next(iter(step)) if destination is None else destination
        super().__init__(self._true_vectors(require_choice(chosen, step, "destination", "destination")))

    @property
    def v(self) -> tuple[int, ...]:
        """The row v."""
        return self.state.v

    @v.setter
    def v(self, v: Sequence[int]) -> None:
        checked = as_vector(v, self._field.order, "v", len(self.v))
        self.show(replace(self.state, v=tuple(checked.tolist())))

    def _true_vectors(self, t: str) -> Vectors:
        """The α and v that the construction used for destination t."""
        update = self._step.plain(t)
        alpha = tuple(update.alpha.tolist())
        v = tuple(update.v.tolist())
        return Vectors(network=self._step.hop.network, destination=t, alpha=alpha, v=v)

    def _draw(self, state: Vectors) -> Picture:
        update = self._step.plain(state.destination)
        return closeup(self._field, update.H_before, np.array(state.alpha), np.array(state.v), update.case)

    def _controls(self, state: Vectors) -> str:
        matched = self._step.choice.matched
        options = {t: f"{t} (Case {2 if port is None else 1})" for t, port in matched.items()}
        port = names_of(tuple(state.network.nodes)).plain(str(self._step.port))
        return select(f"The update at port {port} for", "destination", options, state.destination)

    def _on_destination(self, state: Vectors, t: str) -> Vectors:
        return self._true_vectors(t)

    def _on_alpha(self, state: Vectors, row: int, _column: int, typed: str | None = None) -> Vectors:
        return replace(state, alpha=entered_at(state.alpha, row, typed, self._field.order))

    def _on_v(self, state: Vectors, _row: int, column: int, typed: str | None = None) -> Vectors:
        return replace(state, v=entered_at(state.v, column, typed, self._field.order))

    def _on_gamma(self, state: Vectors, row: int, _column: int, typed: str | None = None) -> Vectors:
        """The state holds α alone. So find γ = H⁻¹·α, change its entry, and go back by α = H·γ."""
        field = self._field
        H = self._step.plain(state.destination).H_before
        inverses = invert(field, H[None])[0]  # `invert` works on a stack of matrices
        gamma = field.dot(inverses[0], np.array(state.alpha)).tolist()
        changed = entered_at(gamma, row, typed, field.order)
        alpha = field.dot(H, np.array(changed))
        return replace(state, alpha=tuple(alpha.tolist()))


def update(step: Step | None = None, *, destination: str | None = None) -> Widget:
    """Look closely at one step's rank-one update H + α·v, and change α, v or γ = H⁻¹·α.

    The new matrix is nonsingular just when 1 + v·γ is not zero.

    Parameters
    ----------
    step : Step, optional
        One of a construction's `steps`. By default it is that of port b.1 in `examples.four_layers()`.
    destination : str, optional
        Whose update to show first. By default it is the step's first destination.

    Returns
    -------
    Widget
        A widget, which has `network`. Its trait `v` can be set.

    Raises
    ------
    InputError
        If `step` is not a step, or it has no update for `destination`.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> build = lab.construct(lab.examples.four_layers())
    >>> widget = lab.widgets.update(build.steps[7], destination="t2")
    >>> widget.network == build.network
    True
    """
    if step is None:
        step = construct(examples.four_layers()).steps[6]
    require_kind(step, Step, "The step", "one of a construction's steps, such as build.steps[6]")
    return as_widget(Closeup(step, destination))
