"""The algebraic view of Koetter and Médard, which Kim and Médard carried over to relay networks."""

from __future__ import annotations

import math
from itertools import accumulate, combinations, pairwise
from typing import Any

import numpy as np

from ..algebra.field import Field, prime_power
from ..flow.largest import code_rate, find_flows
from ..multicast.rounds import extend
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import InputError, whole
from ..support.progress import progress

COEFFICIENTS, RATE, TERMS = 64, 4, 2_000_000  # limits
_Terms = dict[tuple[int, ...], int]


def transfer_determinants(network: Network) -> dict[str, Any]:
    """Each destination's det(message → what it hears), as a sympy polynomial in every coefficient θ.

    The symbol b_1_0 is the weight that b's transmit port 1 gives its receive port 0. A destination listens
    on the R ports that its flow uses.

    >>> from ldrn_lab import examples
    >>> len(transfer_determinants(examples.tight(2))["t1"].terms())
    2
    """
    import sympy

    found = _determinants(network).items()
    return {t: sympy.Poly.from_dict(dict(det), *det.ring.symbols, modulus=network.order) for t, det in found}


def _determinants(network: Network) -> dict[str, Any]:
    """The same in sympy's sparse form, which is far quicker with many variables."""
    import sympy

    if prime_power(network.order)[1] != 1:
        raise InputError(
            f"The algebraic view has the limit that the field be prime, unlike GF({network.order})."
        )
    flows = find_flows(network)
    R = whole(flows[network.destinations[0]].rate, "For the algebraic view, the capacity", limit=RATE)
    shapes = _shapes(network, R)
    whole(sum(tx * rx for tx, rx in shapes.values()), "The number of coefficients", limit=COEFFICIENTS)
    names = [sympy.Symbol(f"{name}_{q}_{p}") for name, shape in shapes.items() for q, p in np.ndindex(shape)]
    ring, *symbols = sympy.ring(names, sympy.ZZ)  # reduced modulo p as we go
    thetas = iter(symbols)

    def times(matrix: Any, rows: list[list[Any]]) -> list[list[Any]]:
        result = [
            [
                sum((w * y[c] for w, y in zip(line, rows, strict=True)), ring.zero).trunc_ground(
                    network.order
                )
                for c in range(R)
            ]
            for line in matrix
        ]
        whole(sum(len(entry) for row in result for entry in row), "The number of terms", limit=TERMS // 100)
        return result

    heard = {network.source: [[ring(int(r == c)) for c in range(R)] for r in range(R)]}
    for i, (senders, hearers) in enumerate(pairwise(network.layers), 1):
        X = []
        for name, _, _ in senders:
            tx, rx = shapes[name]
            X += times([[next(thetas) for _ in range(rx)] for _ in range(tx)], heard[name])
        Y = times(network.G(i).tolist(), X)
        heard |= {name: Y[network.rows[name]] for name, _, _ in hearers}
    determinants = {}
    for t in progress(network.destinations, "Determinants"):
        rows = [heard[t][p] for p in flows[t].receive[t]]
        whole(
            math.prod(sum(map(len, row)) for row in rows),
            f"The number of products in {t}'s determinant",
            limit=TERMS,
        )
        # Laplace's expansion: the minors of the rows so far, by their columns.
        minors: dict[tuple[int, ...], Any] = {(): ring.one}
        for n, row in enumerate(rows, 1):
            minors = {
                columns: ring.add(
                    *(
                        (-1) ** (n + j + 1) * row[c] * minors[columns[:j] + columns[j + 1 :]]
                        for j, c in enumerate(columns)
                    )
                ).trunc_ground(network.order)
                for columns in combinations(range(R), n)
            }
        determinants[t] = minors[tuple(range(R))]
    return determinants


def algebraic(network: Network) -> Code:
    """A code from a point at which no transfer determinant vanishes.

    A determinant has degree at most 1 in each coefficient, so at most one value of it turns the whole
    polynomial into zero. With |F| > g, the coefficients can therefore be fixed one after another.
    """
    extension, determinants = extend(network, None), _determinants(network).values()
    field, R = extension.field, code_rate(network)
    remaining = [{powers: int(c) % field.p for powers, c in det.items()} for det in determinants]
    shapes, point = _shapes(network, R).values(), []
    for _ in range(sum(tx * rx for tx, rx in shapes)):
        for value in range(field.order):
            if all(tried := [_substitute(field, terms, value) for terms in remaining]):
                break
        remaining = tried
        point.append(value)
    ends = accumulate((rx for tx, rx in shapes for _ in range(tx)), initial=0)
    return extension.code(network, R, [np.array(point[a:b], dtype=np.int64) for a, b in pairwise(ends)])


def _shapes(network: Network, R: int) -> dict[str, tuple[int, int]]:
    return {
        name: (tx, R if name == network.source else rx)
        for layer in network.layers[:-1]
        for name, rx, tx in layer
    }


def _substitute(field: Field, terms: _Terms, value: int) -> _Terms:
    """Put `value` for the first variable."""
    result: _Terms = {}
    for (power, *rest), c in terms.items():
        result[tuple(rest)] = int(
            field.add(result.get(tuple(rest), 0), field.multiply(c, value) if power else c)
        )
    return {powers: c for powers, c in result.items() if c}
