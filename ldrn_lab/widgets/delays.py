"""The D-transform on the tight network."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from .. import examples, symbolic
from ..algebra.field import all_vectors
from ..algebra.linalg import identity
from ..multicast.rounds import extend
from ..network.code import Code
from ..views.delays import delays, expression
from ..views.kit.picture import Picture
from ..views.kit.words import polynomial
from .controls import select
from .panel import Panel, State, entered_at


@dataclass(frozen=True, kw_only=True)
class Ring(State):
    modulus: tuple[int, ...]
    multiplier: tuple[int, ...]
    message: tuple[int, ...]

    @property
    def code(self) -> Code:
        k = len(self.multiplier)
        b = symbolic.multiplier(expression(self.multiplier), expression(self.modulus), self.network.order)
        encoders = {"s": identity(2 * k), "a": identity(k), "b": b, "c": identity(k)}
        return Code(self.network, 2 * k, k, encoders, modulus=self.modulus)


@lru_cache
def _moduli(p: int, k: int) -> dict[tuple[int, ...], str]:
    monic = [(*low, 1) for low in all_vectors(p, k).tolist()]
    return {f: polynomial(f) + " (splits)" * (len(symbolic.factors(expression(f), p)) > 1) for f in monic}


@lru_cache
def _ring(p: int, k: int) -> Ring:
    net, multiplier = examples.tight(p), (0, 1) if p == k == 2 else (1, *[0] * (k - 1))
    message = (1, 0, 0, 1, 1, 1, 0, 1)[: 2 * k]
    return Ring(network=net, modulus=extend(net, k).modulus, multiplier=multiplier, message=message)


class Rounds(Panel[Ring]):
    _walks = [
        ["p [23]", "k [12]", "modulus", "multiplier", "step*"],
        ["step*", "symbol*"],
        ["p", "k", "step*"],
        ["p 2", "k 3", "multiplier", "step*"],
    ]

    @property
    def code(self) -> Code:
        return self._state.code

    def _frames(self, state: Ring) -> int:
        return 2 * len(state.multiplier) + 2

    def _draw(self, state: Ring) -> Picture:
        return delays(state.code, state.modulus, state.multiplier, state.message, state.index)

    def _settings(self, state: Ring) -> str:
        p, k = state.network.order, len(state.multiplier)
        multipliers = {tuple(m): polynomial(m) for m in all_vectors(p, k).tolist()}
        return (
            select("p", "p", (2, 3, 5), p)
            + select("k", "k", range(1, 4 if p == 5 else 5), k)
            + select("Modulus", "modulus", _moduli(p, k), state.modulus)
            + select("b's weight", "multiplier", multipliers, state.multiplier)
        )

    def _on_p(self, state: Ring, p: int) -> Ring:
        return _ring(p, min(3, len(state.multiplier)))

    def _on_k(self, state: Ring, k: int) -> Ring:
        return _ring(state.network.order, k)

    def _on_modulus(self, state: Ring, modulus: list[int]) -> Ring:
        return replace(state, modulus=tuple(modulus), index=self._frames(state) - 1)

    def _on_multiplier(self, state: Ring, multiplier: list[int]) -> Ring:
        return replace(state, multiplier=tuple(multiplier), index=self._frames(state) - 1)

    def _on_symbol(self, state: Ring, n: int, _row: int, _column: int, typed: str | None = None) -> Ring:
        return replace(state, message=entered_at(state.message, n, typed, state.network.order))


def rounds() -> Rounds:
    """The tight network over k rounds, with any modulus and any multiplier at relay b. Has `.code`."""
    return Rounds(_ring(2, 2))
