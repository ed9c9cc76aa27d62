"""A construction's weights under any modulus, even one that splits, so that one can see who then fails.

Modulo a polynomial that splits, the polynomials in D are a ring and no field: some that are not 0 multiply
to 0. F·A = H still holds there. H can be inverted just when det H can, which asks for more than det H ≠ 0.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from ..algebra.field import Elements, Ints, PowerField, all_vectors, arithmetic
from ..algebra.linalg import identity, zeros
from ..network.layers import Port
from .record import Construction, Step, all_ports
from .rounds import Extension, over_rounds

Polynomial = tuple[int, ...]  # its coefficients, from D^0 upwards


class Ring(PowerField):
    """The polynomials over GF(q) modulo a monic one of degree k ≥ 2. They cannot be divided.

    An element's digits in base q are its coefficients. So elements add as those of GF(q^k) do.
    """

    def __init__(self, order: int, modulus: Polynomial) -> None:
        k = len(modulus) - 1
        super().__init__(order**k)
        base, everything = arithmetic(order), all_vectors(order, k)
        multipliers = over_rounds(base, modulus, everything[:, None])  # a row for each round and element
        products = base.matmul(multipliers, everything.T).reshape(k, self.order, self.order)
        self._products: Ints = np.tensordot(order ** np.arange(k), products, axes=1)
        self.invertible = (self._products == 1).any(axis=1)  # by element

    def multiply(self, a: Elements, b: Elements) -> Ints:
        products: Ints = self._products[a, b]
        return products

    def determinants(self, stack: Ints) -> Ints:
        """The determinant of each matrix in a stack, by Bird's method, which never divides.

        Start with X = A. Keep X's part above the diagonal, put minus the sum of its later diagonal entries in
        each place on the diagonal, and multiply by A. After n − 1 such passes, the first entry is ±det A.
        """
        n = stack.shape[-1]
        X = stack
        for _ in range(n - 1):
            upper = np.triu(X, 1)
            for row in reversed(range(n - 1)):
                upper[:, row, row] = self.subtract(upper[:, row + 1, row + 1], X[:, row + 1, row + 1])
            X = self.matmul(upper, stack)
        return X[:, 0, 0] if n % 2 else self.subtract(0, X[:, 0, 0])


class Quotient(Extension):
    """k rounds over GF(q) as one round over a `Ring`."""

    field: Ring

    def __init__(self, order: int, modulus: Polynomial) -> None:
        self.base = arithmetic(order)
        self.field = Ring(order, modulus)
        self.rounds = len(modulus) - 1
        self.modulus = modulus
        self.embedding = np.arange(order)
        self._values = self._numbers = np.arange(self.field.order)


_quotient = lru_cache(maxsize=16)(Quotient)


@cache
def splittings(order: int, k: int) -> dict[Polynomial, tuple[Polynomial, ...]]:
    """Every monic polynomial of degree k over GF(order), with its irreducible factors.

    >>> splittings(2, 2)[1, 0, 1], splittings(2, 2)[1, 1, 1]
    (((1, 1), (1, 1)), ((1, 1, 1),))
    """
    field = arithmetic(order)
    monic = [(*lower, 1) for lower in all_vectors(order, k).tolist()]
    found: dict[Polynomial, tuple[Polynomial, ...]] = {modulus: (modulus,) for modulus in monic}
    for degree in range(1, k // 2 + 1):
        for first, first_factors in splittings(order, degree).items():
            for second, second_factors in splittings(order, k - degree).items():
                product = zeros(k + 1)
                for n, coefficient in enumerate(first):
                    places = slice(n, n + len(second))
                    product[places] = field.add(
                        product[places], field.multiply(coefficient, np.array(second))
                    )
                found[tuple(product.tolist())] = tuple(sorted(first_factors + second_factors))
    return found


def reweighted(
    build: Construction, modulus: Polynomial | None, weights: Mapping[Port, Sequence[Polynomial]]
) -> Construction:
    """A construction with a θ at every port, under another `modulus`, and with other `weights` at some ports.

    Nothing is chosen anew, so any H may be singular. Where the construction was stuck, later ports forward.
    """
    net, old = build.network, build.extension
    new = old if modulus in (None, old.modulus) else _quotient(net.order, modulus)
    images = _images(old, new)
    ports = all_ports(net)
    thetas = [*build.thetas, *(_forwarding(build, port) for port in ports[len(build.thetas) :])]
    for n, port in enumerate(ports):
        if port in weights:
            thetas[n] = new.elements(np.array(weights[port], dtype=np.int64))
        elif new is not old:
            thetas[n] = images[thetas[n]]
    return replace(build, extension=new, thetas=tuple(thetas), tries=(1,) * len(thetas))


def _forwarding(build: Construction, port: Port) -> Ints:
    """The θ that the first flow through a port expects of it, or silence if no flow uses it."""
    is_source = port.node == build.network.source
    size = build.rate if is_source else build.network.nodes[port.node].rx
    for flow in build.flows.values():
        sending = list(flow.transmit.get(port.node, ()))
        if port.number in sending:
            hearing = range(size) if is_source else flow.receive[port.node]
            return np.array(identity(size)[hearing[sending.index(port.number)]])
    return zeros(size)


def _images(old: Extension, new: Extension) -> Ints:
    """What each element of a construction's own field becomes under a new modulus.

    All fields of one size are the same but for names. So if the new modulus is irreducible, the old one has
    a root there, and that root takes the place of D. If it splits, each polynomial stays as it is written.
    """
    if not isinstance(new, Quotient):
        return zeros(0)
    ring, everything = new.field, np.arange(new.field.order)
    coefficients = old.coefficients(everything)
    if not ring.invertible[1:].all():
        return new.elements(coefficients)
    powers = [np.ones_like(everything)]  # of every element
    while len(powers) <= new.rounds:
        powers.append(ring.multiply(powers[-1], everything))
    table = np.array(powers).T
    root = np.flatnonzero(ring.dot(table, np.array(old.modulus)) == 0)[0]
    return ring.dot(coefficients, table[root, :-1])


def determinants(build: Construction, destination: str, steps: Sequence[Step]) -> list[int | None]:
    """As `Construction.dets_after`, under any modulus."""
    if not isinstance(build.extension, Quotient):
        return build.dets_after(destination, steps)
    before = [step for step in steps if destination in step]
    stack = [step.hop.H(step.X, step.place + 1)[step.hop.destinations.index(destination)] for step in before]
    found = build.extension.field.determinants(np.array(stack)).tolist() if stack else []
    return [*found, *[None] * (len(steps) - len(before))]


def is_invertible(extension: Extension, element: int) -> bool:
    """Can one divide by this element?"""
    return bool(extension.field.invertible[element]) if isinstance(extension, Quotient) else element != 0
