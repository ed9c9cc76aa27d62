"""The D-transform: k rounds over GF(q) as one round over GF(q^k) (end of Section 3 of the paper).

A port's k symbols are the coefficients of a polynomial in D, taken modulo an irreducible polynomial of
degree k. Coefficients are listed from D^0 upwards throughout.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ..algebra.field import Field, Ints, PowerField, arithmetic, digits
from ..algebra.linalg import identity
from ..network.code import Code, check_code_size
from ..network.layers import Network
from ..support import limits
from ..support.errors import InputError, whole


def fewest_rounds(order: int, destinations: int) -> int:
    """The least k with q^k > g, which is ⌈log_q(g + 1)⌉.

    >>> [fewest_rounds(2, g) for g in (1, 2, 3, 4)]
    [1, 2, 2, 3]
    """
    rounds = 1
    while order**rounds <= destinations:
        rounds += 1
    return rounds


def companion(base: Field, modulus: Sequence[int]) -> Ints:
    """The matrix that multiplies a column of coefficients by D, modulo a monic polynomial."""
    matrix = np.eye(len(modulus) - 1, k=-1, dtype=np.int64)
    matrix[:, -1] = base.subtract(0, np.array(modulus[:-1]))
    return matrix


def over_rounds(base: Field, modulus: Sequence[int], polynomials: Ints) -> Ints:
    """A matrix of polynomials (rows × columns × k) as the matrix Σ_t C^t ⊗ T_t that acts on k rounds.

    Here C is the companion matrix, and T_t holds the coefficients of D^t.
    """
    height, width, k = polynomials.shape
    powers = _companion_powers(base, tuple(modulus))
    blocks = base.matmul(polynomials.reshape(-1, k), powers).reshape(height, width, k, k)
    return blocks.transpose(2, 0, 3, 1).reshape(k * height, k * width)


def by_port(matrix: Any, k: int) -> Any:
    """A matrix that acts on k rounds, sorted by port, so that each polynomial's block is in one piece."""
    height, width = matrix.shape
    return matrix.reshape(k, height // k, k, width // k).transpose(1, 0, 3, 2).reshape(height, width)


@cache
def _companion_powers(base: Field, modulus: tuple[int, ...]) -> Ints:
    k, C = len(modulus) - 1, companion(base, modulus)
    powers = [identity(k)]
    while len(powers) < k:
        powers.append(base.matmul(C, powers[-1]))
    return np.reshape(powers, (k, k * k))


class Extension:
    """GF(q^k) as galois numbers it, and its dictionary to polynomials in D over GF(q)."""

    def __init__(self, order: int, rounds: int) -> None:
        self.base, self.field, self.rounds = arithmetic(order), arithmetic(order**rounds), rounds
        base, field = self.base, self.field
        # GF(4)'s 2 is not GF(16)'s 2. Conway polynomials are made to fit together, though: the small
        # field's generator is the large field's, raised to the power (q^k − 1)/(q − 1).
        self.embedding = np.arange(order)
        if isinstance(base, PowerField) and isinstance(field, PowerField):
            self.embedding[1:] = field.exp[base.log[1:] * ((field.order - 1) // (order - 1))]
        # D is the large field's x, whose number is p. List every polynomial in it, in base-q order.
        D = field.p if rounds > 1 else 0
        elements, power = self.embedding, D
        for _ in range(1, rounds):
            elements = field.add(field.multiply(self.embedding, power)[:, None], elements).ravel()
            power = int(field.multiply(power, D))
        self._numbers = np.empty_like(elements)
        self._numbers[elements] = np.arange(len(elements))
        self.modulus = (*base.subtract(0, self.coefficients(power)).tolist(), 1)

    def __reduce__(self) -> tuple[Any, ...]:
        return _extension_of, (self.base.order, self.rounds)  # and not its tables

    def coefficients(self, elements: Ints | int) -> Ints:
        """Each element's k coefficients over GF(q), along a new last axis."""
        return digits(self._numbers[elements], self.base.order, self.rounds)

    def code(self, network: Network, rate: int, thetas: Sequence[Ints]) -> Code:
        """Each transmit port's θ over GF(q^k), in order, as a code over GF(q). Ports left over are silent."""
        k, encoders, done = self.rounds, {}, 0
        check_code_size(network, k * rate, k)
        for name, _, tx in network.nodes.values():
            rows, done = thetas[done : done + tx], done + tx
            if 0 < tx == len(rows) and (theta := np.array(rows)).any():
                encoders[name] = over_rounds(self.base, self.modulus, self.coefficients(theta))
        return Code(network, k * rate, k, encoders, modulus=self.modulus if k > 1 else None)


def extend(network: Network, rounds: int | None) -> Extension:
    """The field of that many rounds: by default the fewest that the paper's bound allows."""
    order = network.order
    rounds = fewest_rounds(order, len(network.destinations)) if rounds is None else rounds
    rounds = whole(rounds, "The number of rounds", 1, limits.ROUNDS)
    if order**rounds > limits.EXTENSION_ORDER:
        raise InputError(
            f"{rounds} rounds over GF({order}) make a field of order {order}^{rounds}, above the limit of "
            f"{limits.EXTENSION_ORDER}. Use at most {fewest_rounds(order, limits.EXTENSION_ORDER) - 1}."
        )
    return _extension_of(order, rounds)


@cache
def _extension_of(order: int, rounds: int) -> Extension:
    return Extension(order, rounds)
