"""The choice to be made at one transmit port q: which x(q) = θ·heard keeps every H nonsingular?"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..algebra.field import GF, Field, FieldArray, Ints
from ..algebra.matrices import as_vector
from ..network.layers import Port
from ..support.display import Drawn

if TYPE_CHECKING:
    from .rules import Working


@dataclass(eq=False)
class Conditions:
    """Inequalities (2) and (4) for all destinations at once, on plain integers. Axis 0 is l.

    Everything is computed on demand: at a port that no flow uses, silence needs no arithmetic.
    """

    field: Field
    port: Port
    everyone: tuple[str, ...]  # all of the network's destinations
    destinations: tuple[str, ...]  # those beyond this port
    heard: Ints  # the coding vectors y(p) of the node's receive ports, one a row
    matched: dict[int, int]  # l -> p_l, for the destinations in Case 1
    alpha: Ints
    H_inverse: Ints

    @cached_property
    def gamma(self) -> Ints:
        return self.field.dot(self.H_inverse, self.alpha[:, None])

    @cached_property
    def replaced(self) -> Ints:
        """The row that leaves A_l: y(p_l) in Case 1, and zero in Case 2."""
        rows = np.zeros_like(self.alpha)
        rows[list(self.matched)] = self.heard[list(self.matched.values())]
        return rows

    @cached_property
    def omega(self) -> Ints:
        """ω_p = y(p)·γ_l. Destination l's factor 1 + vγ is ω_0 + Σ ω_p θ_p."""
        return self.field.dot(self.heard, self.gamma[:, None])

    @cached_property
    def omega0(self) -> Ints:
        return self.field.subtract(1, self.field.dot(self.replaced, self.gamma))

    @cached_property
    def strict(self) -> list[int]:
        """The destinations that forbid some θ."""
        return np.flatnonzero(self.omega.any(axis=1)).tolist()

    def factors(self, theta: Ints) -> Ints:
        """Every destination's 1 + vγ, along the last axis, for one θ or a stack of them."""
        return self.field.add(self.omega0, self.field.dot(self.omega, theta[..., None, :]))

    def allow(self, theta: Ints) -> bool:
        """Is τ nonzero?"""
        return self.untouched_by(theta) or bool(self.factors(theta).all())

    def untouched_by(self, theta: Ints) -> bool:
        """Silence at a port that no flow uses changes no H."""
        return not self.matched and not np.count_nonzero(theta)


@dataclass(frozen=True, repr=False)
class Choice(Drawn):
    """What a rule knows at one transmit port. Vectors are galois arrays; dicts go by destination."""

    _conditions: Conditions

    @property
    def field(self) -> type[FieldArray]:
        return GF(self._conditions.field.order)

    @property
    def port(self) -> Port:
        return self._conditions.port

    @property
    def destinations(self) -> tuple[str, ...]:
        """Those that lie in a later layer than this port."""
        return self._conditions.destinations

    @property
    def heard(self) -> FieldArray:
        """The coding vectors y(p) of the node's receive ports, one a row. x(q) is θ @ heard."""
        return self.field(self._conditions.heard)

    @property
    def matched(self) -> dict[str, int | None]:
        """p_l as a row of `heard` in Case 1, and None in Case 2."""
        return {t: self._conditions.matched.get(l) for l, t in enumerate(self.destinations)}

    @property
    def gamma(self) -> dict[str, FieldArray]:
        return self._named(self._conditions.gamma)

    @property
    def omega(self) -> dict[str, FieldArray]:
        return self._named(self._conditions.omega)

    @property
    def omega0(self) -> dict[str, FieldArray]:
        return self._named(self._conditions.omega0)

    @property
    def w(self) -> FieldArray:
        """The deterministic rule's w, as coefficients of `heard`. That rule's θ is σ·w."""
        return self.field(self._working.w)

    @property
    def forbidden(self) -> dict[str, FieldArray]:
        """The value of σ that each destination rules out, if it rules out any."""
        return {self.destinations[l]: self.field(sigma) for l, sigma in self._working.forbidden.items()}

    @cached_property
    def _working(self) -> Working:
        from .rules import work_out

        return work_out(self._conditions)

    def factors(self, theta: Any) -> dict[str, FieldArray]:
        """Each destination's 1 + vγ for this θ."""
        return self._named(self._conditions.factors(self._theta(theta)))

    def forbidden_by(self, theta: Any) -> list[str]:
        """The destinations whose H this θ would make singular."""
        return [t for t, factor in self.factors(theta).items() if factor == 0]

    def _theta(self, theta: Any) -> Ints:
        return as_vector(theta, self.field.order, f"θ at port {self.port}", len(self._conditions.heard))

    def _named(self, values: Ints) -> dict[str, FieldArray]:
        return {t: self.field(value) for t, value in zip(self.destinations, values, strict=True)}

    def __repr__(self) -> str:
        return f"<Choice at port {self.port} over GF({self._conditions.field.order})>"
