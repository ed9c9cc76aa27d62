"""The choice to be made at one transmit port q: which x(q) = θ·heard keeps every H nonsingular?"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ..algebra.field import GF, Ints
from ..algebra.matrices import MatrixLike, as_vector
from ..network.layers import Port
from ..support.errors import require_kind
from ..support.values import Value
from .invariant import Conditions
from .rules import Working, work_out

if TYPE_CHECKING:
    from galois import FieldArray


@dataclass(frozen=True, eq=False, repr=False)
class Choice(Value):
    """What a rule knows at one transmit port q (Section 3 of the paper).

    The port sends x(q) = θ @ heard. That multiplies destination t's det H by the factor
    1 + vγ = omega0[t] + omega[t] @ θ, and θ is allowed when no factor is 0.

    A rule of your own is given a choice, and `step.choice` is the one that a step faced. Vectors are galois
    arrays, and dicts go by destination.

    Attributes
    ----------
    field : galois array class
        The field F of θ and of the coding vectors.
    port : Port
        The transmit port q.
    destinations : tuple of str
        The destinations that lie in a later layer than the port.
    heard : matrix
        The coding vectors y(p) of the node's receive ports, one a row.
    matched : dict of str to int or None
        In Case 1, the row of `heard` that the flow would forward: the paper's p_l. In Case 2, None.
    gamma : dict of str to vector
        γ = H⁻¹α, where α is the port's column of G_i on the flow's rows.
    omega : dict of str to vector
        ω_p = y(p)·γ, for each row of `heard`.
    omega0 : dict of str to element
        ω_0, the factor when the port is silent.
    w : vector
        The deterministic rule's w, as coefficients of `heard`. That rule's θ is σ·w.
    forbidden : dict of str to element
        The σ that each destination rules out, if it rules out any.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> choice = lab.construct(lab.examples.four_layers()).steps[6].choice
    >>> choice.matched
    {'t1': 0, 't2': None}
    >>> print(choice.gamma["t1"], choice.w)
    [0 1 0] [1 0]
    >>> {t: int(sigma) for t, sigma in choice.forbidden.items()}
    {'t1': 0, 't2': 1}
    """

    conditions: Conditions  # the same, on plain integers

    @property
    def field(self) -> type[FieldArray]:
        """The field F of θ and of the coding vectors."""
        return GF(self.conditions.field.order)

    @property
    def port(self) -> Port:
        """The transmit port q that is being chosen."""
        return self.conditions.port

    @property
    def destinations(self) -> tuple[str, ...]:
        """The destinations that lie in a later layer than this port."""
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
        """Each destination's γ = H⁻¹α, where α is the port's column of G_i on the flow's rows."""
        return self._by_destination(self.conditions.gamma)

    @property
    def omega(self) -> dict[str, FieldArray]:
        """Each destination's ω_p = y(p)·γ, for each row of `heard`. Its factor is ω_0 + ω @ θ."""
        return self._by_destination(self.conditions.omega)

    @property
    def omega0(self) -> dict[str, FieldArray]:
        """Each destination's ω_0: its factor 1 + vγ when the port is silent."""
        return self._by_destination(self.conditions.omega0)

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

    def factors(self, theta: MatrixLike) -> dict[str, FieldArray]:
        """Each destination's 1 + vγ for this θ: what its det H would be multiplied by.

        Parameters
        ----------
        theta : vector
            A weight for each row of `heard`: a list, an array, or text such as "1 0".

        Returns
        -------
        dict of str to element
            The factors, whose product is the paper's τ.

        Raises
        ------
        InputError
            If θ has the wrong length, or an entry that is not in the field.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> choice = lab.construct(lab.examples.four_layers()).steps[6].choice
        >>> {t: int(factor) for t, factor in choice.factors([2, 0]).items()}
        {'t1': 2, 't2': 3}
        """
        return self._by_destination(self.conditions.factors(self.checked(theta)))

    def forbidden_by(self, theta: MatrixLike) -> list[str]:
        """The destinations whose H this θ would make singular.

        Parameters
        ----------
        theta : vector
            A weight for each row of `heard`: a list, an array, or text such as "1 0".

        Returns
        -------
        list of str
            The destinations whose factor is 0. The list is empty if θ is allowed.

        Raises
        ------
        InputError
            If θ has the wrong length, or an entry that is not in the field.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> choice = lab.construct(lab.examples.four_layers()).steps[6].choice
        >>> choice.forbidden_by([0, 0]), choice.forbidden_by([1, 0]), choice.forbidden_by([2, 0])
        (['t1'], ['t2'], [])
        """
        factors = self.conditions.factors(self.checked(theta))
        return [t for t, factor in zip(self.destinations, factors, strict=True) if factor == 0]

    def checked(self, theta: object) -> Ints:
        """A user's θ, as plain integers."""
        order = self.conditions.field.order
        return as_vector(theta, order, f"θ at port {self.port}", len(self.conditions.heard))

    def _by_destination(self, values: Ints) -> dict[str, FieldArray]:
        """Each destination's row of an array, as a galois array."""
        return {t: self.field(value) for t, value in zip(self.destinations, values, strict=True)}

    def _contents(self) -> tuple[object, ...]:
        c = self.conditions
        return (c.field.order, c.port, c.destinations), c.heard, c.matched, c.alpha, c.H_inverse

    def __repr__(self) -> str:
        return f"<Choice at port {self.port} over GF({self.conditions.field.order})>"


def conditions_of(choice: Choice) -> Conditions:
    """The conditions on θ, provided that the user's argument is a choice, and not a step or a network."""
    return require_kind(choice, Choice, "The choice", "a Choice, such as build.steps[6].choice").conditions
