"""The choice to be made at one transmit port q: which x(q) = θ·heard keeps every H nonsingular?"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..algebra.field import GF, FieldArray, Ints
from ..algebra.matrices import as_vector
from ..network.layers import Port
from ..support.display import Drawn
from .invariant import Conditions
from .rules import Working, work_out


@dataclass(frozen=True, repr=False)
class Choice(Drawn):
    """What a rule knows at one transmit port. Vectors are galois arrays; dicts go by destination."""

    conditions: Conditions  # the same, on plain integers

    @property
    def field(self) -> type[FieldArray]:
        return GF(self.conditions.field.order)

    @property
    def port(self) -> Port:
        return self.conditions.port

    @property
    def destinations(self) -> tuple[str, ...]:
        """Those that lie in a later layer than this port."""
        return self.conditions.destinations

    @property
    def heard(self) -> FieldArray:
        """The coding vectors y(p) of the node's receive ports, one a row. x(q) is θ @ heard."""
        return self.field(self.conditions.heard)

    @property
    def matched(self) -> dict[str, int | None]:
        """p_l as a row of `heard` in Case 1, and None in Case 2."""
        return {t: self.conditions.matched.get(l) for l, t in enumerate(self.destinations)}

    @property
    def gamma(self) -> dict[str, FieldArray]:
        return self._named(self.conditions.gamma)

    @property
    def omega(self) -> dict[str, FieldArray]:
        return self._named(self.conditions.omega)

    @property
    def omega0(self) -> dict[str, FieldArray]:
        return self._named(self.conditions.omega0)

    @property
    def w(self) -> FieldArray:
        """The deterministic rule's w, as coefficients of `heard`. That rule's θ is σ·w."""
        return self.field(self.working.w)

    @property
    def forbidden(self) -> dict[str, FieldArray]:
        """The value of σ that each destination rules out, if it rules out any."""
        return {self.destinations[l]: self.field(sigma) for l, sigma in self.working.forbidden.items()}

    @cached_property
    def working(self) -> Working:
        """The deterministic rule's working at this port."""
        return work_out(self.conditions)

    def factors(self, theta: Any) -> dict[str, FieldArray]:
        """Each destination's 1 + vγ for this θ."""
        return self._named(self.conditions.factors(self.checked(theta)))

    def forbidden_by(self, theta: Any) -> list[str]:
        """The destinations whose H this θ would make singular."""
        factors = self.conditions.factors(self.checked(theta))
        return [t for t, factor in zip(self.destinations, factors, strict=True) if factor == 0]

    def checked(self, theta: Any) -> Ints:
        """A user's θ, as plain integers."""
        return as_vector(
            theta, self.conditions.field.order, f"θ at port {self.port}", len(self.conditions.heard)
        )

    def _named(self, values: Ints) -> dict[str, FieldArray]:
        return {t: self.field(value) for t, value in zip(self.destinations, values, strict=True)}

    def __repr__(self) -> str:
        return f"<Choice at port {self.port} over GF({self.conditions.field.order})>"
