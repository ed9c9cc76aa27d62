"""The D-transform: k rounds over GF(q) as one round over GF(q^k) (end of Section 3 of the paper).

A port's k symbols are the coefficients of a polynomial in D, taken modulo an irreducible polynomial of
degree k. Coefficients are listed from D^0 upwards throughout.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ..algebra.field import Field, Ints, PowerField, arithmetic, digits
from ..algebra.linalg import identity
from ..network.code import Code, check_code_size
from ..network.layers import Network
from ..support import limits
from ..support.errors import InputError, require_int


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
    matrix = np.eye(len(modulus) - 1, k=-1, dtype=np.int64)  # D·D^n is D^(n+1),
    matrix[:, -1] = base.subtract(0, np.array(modulus[:-1]))  # and the modulus says what D^k is
    return matrix


def over_rounds(base: Field, modulus: Sequence[int], polynomials: Ints) -> Ints:
    """A matrix of polynomials (rows × columns × k) as the matrix Σ_t C^t ⊗ T_t that acts on k rounds.

    Here C is the companion matrix, and T_t holds the coefficients of D^t.
    """
    height, width, k = polynomials.shape
    powers = _companion_powers(base, tuple(modulus))
    # blocks[i, j] is the k × k matrix that multiplies by the polynomial in row i and column j.
    blocks = base.matmul(polynomials.reshape(-1, k), powers).reshape(height, width, k, k)
    # A Code lists round 0's ports first, so the axes become (round, row, round, column).
    return blocks.transpose(2, 0, 3, 1).reshape(k * height, k * width)


def by_port(matrix: Ints, k: int) -> Ints:
    """A matrix that acts on k rounds, sorted by port, so that each polynomial's block is in one piece."""
    height, width = matrix.shape
    by_round = matrix.reshape(k, height // k, k, width // k)  # axes (round, port, round, port)
    return by_round.transpose(1, 0, 3, 2).reshape(height, width)


@cache
def _companion_powers(base: Field, modulus: tuple[int, ...]) -> Ints:
    """C^0 to C^(k−1), each flattened into a row."""
    k = len(modulus) - 1
    C = companion(base, modulus)
    powers = [identity(k)]
    while len(powers) < k:
        powers.append(base.matmul(C, powers[-1]))
    return np.reshape(powers, (k, k * k))


def _embedding(base: Field, field: Field) -> Ints:
    """For each element of a small field, its number in a larger field that contains it."""
    numbers = np.arange(base.order)  # a prime field's elements keep their numbers
    if isinstance(base, PowerField) and isinstance(field, PowerField):
        # GF(4)'s 2 is not GF(16)'s 2. Conway polynomials are made to fit together, though: the small
        # field's generator is the large field's, raised to the power (q^k − 1)/(q − 1).
        exponent = (field.order - 1) // (base.order - 1)
        numbers[1:] = field.exp[base.log[1:] * exponent]
    return numbers


class Extension:
    """GF(q^k) as galois numbers it, and its dictionary to polynomials in D over GF(q).

    Attributes
    ----------
    base : Field
        GF(q), the network's own field.
    field : Field
        GF(q^k).
    rounds : int
        k.
    embedding : array
        For each element of `base`, its number in `field`.
    modulus : tuple of int
        The k + 1 coefficients of the irreducible polynomial of which D is a root.
    """

    def __init__(self, order: int, rounds: int) -> None:
        self.base = arithmetic(order)
        self.field = arithmetic(order**rounds)
        self.rounds = rounds
        self.embedding = _embedding(self.base, self.field)

        # D is the large field's x, whose number is p. With one round there are only constants.
        field = self.field
        D = field.p if rounds > 1 else 0
        # values[n] is the element that equals the polynomial whose coefficients are n's digits in base q.
        values = self.embedding
        power = D
        for _ in range(1, rounds):  # add each multiple of the next power of D to each polynomial so far
            terms = field.multiply(self.embedding, power)
            values = field.add(terms[:, None], values).ravel()
            power = int(field.multiply(power, D))
        self._values = values
        self._numbers = np.empty_like(values)  # the same table, read backwards
        self._numbers[values] = np.arange(len(values))
        # Now `power` is D^k. The modulus is D^k less the polynomial of lower degree that equals it.
        lower_terms = self.base.subtract(0, self.coefficients(power))
        self.modulus = (*lower_terms.tolist(), 1)

    def __reduce__(self) -> tuple[Callable[[int, int], Extension], tuple[int, int]]:
        return _extension_of, (self.base.order, self.rounds)  # a pickle need not hold the tables

    def coefficients(self, elements: Ints | int) -> Ints:
        """Each element's k coefficients over GF(q), along a new last axis."""
        return digits(self._numbers[elements], self.base.order, self.rounds)

    def elements(self, coefficients: Ints) -> Ints:
        """The elements whose k coefficients lie along the last axis. This undoes `coefficients`."""
        numbers = coefficients @ self.base.order ** np.arange(self.rounds)
        elements: Ints = self._values[numbers]
        return elements

    def blocks(self, matrix: Ints) -> Ints:
        """A matrix over GF(q^k) as one over GF(q), in which each entry has become its k × k block."""
        return by_port(over_rounds(self.base, self.modulus, self.coefficients(matrix)), self.rounds)

    def code(self, network: Network, rate: int, thetas: Sequence[Ints]) -> Code:
        """Each transmit port's θ over GF(q^k), in order, as a code over GF(q). Ports left over are silent."""
        k = self.rounds
        check_code_size(network, k * rate, k)
        encoders = {}
        start = 0
        for node in network.nodes.values():
            rows = thetas[start : start + node.tx]
            start += node.tx
            if node.tx == 0 or len(rows) < node.tx:
                continue
            weights = np.array(rows)
            if weights.any():
                encoders[node.name] = over_rounds(self.base, self.modulus, self.coefficients(weights))
        return Code(network, k * rate, k, encoders, modulus=self.modulus if k > 1 else None)


def extend(network: Network, rounds: int | None) -> Extension:
    """The field of that many rounds: by default the fewest that the paper's bound allows."""
    order = network.order
    if rounds is None:
        rounds = fewest_rounds(order, len(network.destinations))
    rounds = require_int(rounds, "The number of rounds", 1, limits.ROUNDS)
    if order**rounds > limits.EXTENSION_ORDER:
        raise InputError(
            f"{rounds} rounds over GF({order}) make a field of order {order}^{rounds}, above the limit of "
            f"{limits.EXTENSION_ORDER}. Use at most {fewest_rounds(order, limits.EXTENSION_ORDER) - 1}."
        )
    return _extension_of(order, rounds)


@cache
def _extension_of(order: int, rounds: int) -> Extension:
    """The one Extension of these sizes. Pickles name this function."""
    return Extension(order, rounds)
