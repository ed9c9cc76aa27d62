"""One rank-one update, whose vectors can be changed."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import examples
from ..algebra.linalg import invert
from ..multicast.construction import construct
from ..multicast.record import Step
from ..support.errors import InputError, known, shown
from ..views.closeup import closeup
from ..views.kit.picture import Picture
from .controls import select
from .panel import Panel, State, entered_at


@dataclass(frozen=True, kw_only=True)
class Vectors(State):
    destination: str
    alpha: tuple[int, ...]
    v: tuple[int, ...]


class Closeup(Panel[Vectors]):
    def __init__(self, step: Step, destination: str | None) -> None:
        self._step, self._field = step, step.hop.field
        first = (
            next(iter(step))
            if destination is None
            else known(destination, step, "destination", "destination")
        )
        super().__init__(self._on_destination(None, first))

    def _draw(self, state: Vectors) -> Picture:
        update = self._step.plain(state.destination)
        return closeup(self._field, update.H_before, np.array(state.alpha), np.array(state.v), update.case)

    def _controls(self, state: Vectors) -> str:
        options = {t: f"{t} (Case {1 if p is not None else 2})" for t, p in self._step.choice.matched.items()}
        return select(f"The update at port {self._step.port} for", "destination", options, state.destination)

    def _on_destination(self, _: Vectors | None, t: str) -> Vectors:
        update = self._step.plain(t)
        return Vectors(
            network=self._step.hop.network,
            destination=t,
            alpha=(*update.alpha.tolist(),),
            v=(*update.v.tolist(),),
        )

    def _on_alpha(self, state: Vectors, row: int, _: int, typed: str | None = None) -> Vectors:
        return replace(state, alpha=entered_at(state.alpha, row, typed, self._field.order))

    def _on_v(self, state: Vectors, _: int, column: int, typed: str | None = None) -> Vectors:
        return replace(state, v=entered_at(state.v, column, typed, self._field.order))

    def _on_gamma(self, state: Vectors, row: int, _: int, typed: str | None = None) -> Vectors:
        field, H = self._field, self._step.plain(state.destination).H_before
        gamma = field.dot(invert(field, H[None])[0][0], np.array(state.alpha)).tolist()
        return replace(
            state, alpha=(*field.dot(H, np.array(entered_at(gamma, row, typed, field.order))).tolist(),)
        )


def update(step: Step | None = None, *, destination: str | None = None) -> Closeup:
    """A close-up of one step's H + α·v, in which α, v and γ can be changed."""
    if step is not None and not isinstance(step, Step):
        raise InputError(
            f"update takes one of a construction's steps, like build.steps[6], not {shown(step)}."
        )
    return Closeup(step or construct(examples.four_layers()).steps[6], destination)
