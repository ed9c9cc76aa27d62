"""The D-transform on the tight network."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

from .. import examples
from ..algebra.field import all_vectors
from ..algebra.linalg import identity
from ..multicast.rounds import extend
from ..network.code import Code
from ..views.kit.picture import Picture
from ..views.kit.words import polynomial
from ..views.rounds import delays, expression
from .controls import select
from .entries import entered_at
from .panel import State, Stepped
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget


@dataclass(frozen=True, kw_only=True)
class Ring(State):
    """Polynomials in D, as their coefficients from D⁰ up, and the message that is sent."""

    modulus: tuple[int, ...]
    multiplier: tuple[int, ...]  # relay b's weight
    message: tuple[int, ...]

    @property
    def k(self) -> int:
        """The number of rounds."""
        return len(self.multiplier)

    @property
    def code(self) -> Code:
        """The code in which b multiplies by its weight, and every other node forwards."""
        from .. import symbolic  # sympy is slow to import

        k = self.k
        b = symbolic.multiplier(expression(self.multiplier), expression(self.modulus), self.network.order)
        encoders = {"s": identity(2 * k), "a": identity(k), "b": b, "c": identity(k)}
        return Code(self.network, 2 * k, k, encoders, modulus=self.modulus)


@lru_cache
def _moduli(p: int, k: int) -> dict[tuple[int, ...], str]:
    """Every monic polynomial of degree k over GF(p), with its label in the menu."""
    from .. import symbolic  # sympy is slow to import

    labels = {}
    for lower_terms in all_vectors(p, k).tolist():
        modulus = (*lower_terms, 1)
        labels[modulus] = polynomial(modulus)
        if len(symbolic.factors(expression(modulus), p)) > 1:
            labels[modulus] += " (splits)"
    return labels


@lru_cache
def _ring(p: int, k: int) -> Ring:
    """The first state for k rounds over GF(p). Relay b's weight is D in GF(4), and otherwise 1."""
    net = examples.tight(p)
    multiplier = (0, 1) if p == k == 2 else (1,) + (0,) * (k - 1)
    message = (1, 0, 0, 1, 1, 1, 0, 1)[: 2 * k]
    return Ring(network=net, modulus=extend(net, k).modulus, multiplier=multiplier, message=message)


class Rounds(Stepped[Ring]):
    """The widget that `rounds` returns."""

    _walks = [
        ["p [23]", "k [12]", "modulus", "multiplier", "step*"],
        ["step*", "symbol*"],
        ["p", "k", "step*"],
        ["p 2", "k 3", "multiplier", "step*"],
    ]

    @property
    def code(self) -> Code:
        """The code on show, which may fail."""
        return self.state.code

    @property
    def rounds(self) -> int:
        """k. Setting it starts afresh, with an irreducible modulus."""
        return self.state.k

    @rounds.setter
    def rounds(self, k: int) -> None:
        self._set("rounds", k, "k", k)

    def _frames(self, state: Ring) -> int:
        return 2 * state.k + 2

    def _draw(self, state: Ring) -> Picture:
        return delays(state.code, state.modulus, state.multiplier, state.message, state.index)

    def _settings(self, state: Ring) -> str:
        p = state.network.order
        k = state.k
        most_rounds = 3 if p == 5 else 4
        multipliers = {tuple(m): polynomial(m) for m in all_vectors(p, k).tolist()}
        return (
            select("p", "p", (2, 3, 5), p)
            + select("k", "k", range(1, most_rounds + 1), k)
            + select("Modulus", "modulus", _moduli(p, k), state.modulus)
            + select("b's weight", "multiplier", multipliers, state.multiplier)
        )

    def _on_p(self, state: Ring, p: int) -> Ring:
        return _ring(p, min(3, state.k))

    def _on_k(self, state: Ring, k: int) -> Ring:
        return _ring(state.network.order, k)

    def _on_modulus(self, state: Ring, modulus: list[int]) -> Ring:
        return replace(state, modulus=tuple(modulus), index=self._frames(state) - 1)

    def _on_multiplier(self, state: Ring, multiplier: list[int]) -> Ring:
        return replace(state, multiplier=tuple(multiplier), index=self._frames(state) - 1)

    def _on_symbol(self, state: Ring, n: int, _row: int, _column: int, typed: str | None = None) -> Ring:
        return replace(state, message=entered_at(state.message, n, typed, state.network.order))


def rounds() -> Widget:
    """Send a message through the tight network in k rounds, with any modulus and any weight at relay b.

    This is the D-transform: k symbols in a row are read as one polynomial in D.

    Returns
    -------
    Widget
        A widget, which has `network`. Its traits `rounds` and `step` can be set. Its `code` is the code on
        show, at first two rounds over GF(2).

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> code = lab.widgets.rounds().code
    >>> code.rounds, code.modulus, code.failures()
    (2, (1, 1, 1), [])
    """
    return as_widget(Rounds(_ring(p=2, k=2)))
