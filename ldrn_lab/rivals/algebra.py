"""The algebraic view of Koetter and Médard, which Kim and Médard carried over to relay networks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations, islice, pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..algebra.field import Field, prime_power
from ..flow.largest import code_rate, find_flows
from ..multicast.rounds import extend
from ..network.code import Code
from ..network.layers import Network, require_network
from ..support.errors import InputError, require_int
from ..support.limits import SMALLER, Limit
from ..support.progress import progress

if TYPE_CHECKING:
    from sympy import Poly
    from sympy.polys.rings import PolyElement, PolyRing

MAX_COEFFICIENTS = Limit(64, SMALLER)
MAX_RATE = Limit(4, SMALLER)
MAX_TERMS = Limit(20_000, SMALLER)  # in one matrix of polynomials
MAX_PRODUCTS = Limit(2_000_000, SMALLER)  # in one determinant

_Terms = dict[tuple[int, ...], int]  # a polynomial: each term's powers of the variables, and its coefficient
_Matrix = list[list["PolyElement"]]


class _Shape(NamedTuple):
    """The shape of one node's matrix of coefficients."""

    outputs: int
    inputs: int


def transfer_determinants(network: Network) -> dict[str, Poly]:
    """Each destination's det(message → what it hears), as a polynomial in every coefficient θ.

    A code works just when none of these is zero at its coefficients. A destination listens on the R ports
    that its flow uses, where R is the capacity.

    Parameters
    ----------
    network : Network
        A network over a prime field.

    Returns
    -------
    dict of str to sympy.Poly
        The determinant for each destination. The symbol ``b_1_0`` is the weight that b's transmit port 1
        gives its receive port 0.

    Raises
    ------
    InputError
        If the field is not prime, or a limit is passed: capacity 4, 64 coefficients, 20,000 terms in a
        matrix, or 2 million products in a determinant.
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> determinants = lab.rivals.transfer_determinants(lab.examples.tight(2))
    >>> len(determinants["t1"].terms())
    2
    """
    import sympy

    return {
        t: sympy.Poly.from_dict(dict(det), *det.ring.symbols, modulus=network.order)
        for t, det in _sparse_determinants(require_network(network)).items()
    }


def algebraic(network: Network) -> Code:
    """A code from a point at which no transfer determinant vanishes.

    A determinant has degree at most 1 in each coefficient, so at most one value of that coefficient turns the
    whole polynomial into zero. With |F| > g, the coefficients can therefore be fixed one after another.

    Parameters
    ----------
    network : Network
        A network over a prime field.

    Returns
    -------
    Code
        A code at capacity, in as many rounds as the paper's construction takes.

    Raises
    ------
    InputError
        If the field is not prime, or a limit of `transfer_determinants` is passed.
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> code = lab.rivals.algebraic(lab.examples.tight(2))
    >>> code.rounds, code.failures()
    (2, [])
    """
    require_network(network)
    extension = extend(network, None)
    field = extension.field
    polynomials = [
        {powers: int(coefficient) % field.p for powers, coefficient in det.items()}
        for det in _sparse_determinants(network).values()
    ]
    R = code_rate(network)
    thetas = []
    for shape in _shapes(network, R).values():
        for _ in range(shape.outputs):
            theta = []
            for _ in range(shape.inputs):
                value, polynomials = _fix_first_variable(field, polynomials)
                theta.append(value)
            thetas.append(np.array(theta, dtype=np.int64))
    return extension.code(network, R, thetas)


def _shapes(network: Network, R: int) -> dict[str, _Shape]:
    """The shape of each node's matrix, up to the last layer. The source's inputs are the R symbols."""
    return {
        node.name: _Shape(node.tx, R if node.name == network.source else node.rx)
        for layer in network.layers[:-1]
        for node in layer
    }


def _sparse_determinants(network: Network) -> dict[str, PolyElement]:
    """The transfer determinants in sympy's sparse form, which is far quicker with many variables."""
    import sympy

    p, degree = prime_power(network.order)
    if degree != 1:
        raise InputError(
            f"The algebraic view has the limit that the field be prime, unlike GF({network.order})."
        )
    flows = find_flows(network)
    R = flows[network.destinations[0]].rate
    require_int(R, "For the algebraic view, the capacity", limit=MAX_RATE)
    shapes = _shapes(network, R)
    count = sum(shape.outputs * shape.inputs for shape in shapes.values())
    require_int(count, "The number of coefficients", limit=MAX_COEFFICIENTS)
    symbols = [
        sympy.Symbol(f"{name}_{row}_{column}")
        for name, shape in shapes.items()
        for row, column in np.ndindex(shape)
    ]
    ring = sympy.ring(symbols, sympy.ZZ)[0]  # over the integers: each result is reduced modulo p
    heard = _coding_vectors(network, ring, R)
    determinants = {}
    for t in progress(network.destinations, "Determinants"):
        rows = [heard[t][port] for port in flows[t].receive[t]]
        products = math.prod(sum(map(len, row)) for row in rows)
        require_int(products, f"The number of products in {t}'s determinant", limit=MAX_PRODUCTS)
        determinants[t] = _determinant(ring, p, rows)
    return determinants


def _coding_vectors(network: Network, ring: PolyRing, R: int) -> dict[str, _Matrix]:
    """What each node hears, a row for each receive port, when every weight is a variable of `ring`."""
    p = network.order
    shapes = _shapes(network, R)
    variables = iter(ring.gens)
    heard = {network.source: [[ring(int(row == column)) for column in range(R)] for row in range(R)]}
    for i, (senders, hearers) in enumerate(pairwise(network.layers), 1):
        X = []
        for node in senders:
            shape = shapes[node.name]
            weights = [list(islice(variables, shape.inputs)) for _ in range(shape.outputs)]
            X += _multiply(ring, p, weights, heard[node.name], R)
        Y = _multiply(ring, p, network.G(i).tolist(), X, R)
        for node in hearers:
            heard[node.name] = Y[network.rows[node.name]]
    return heard


def _multiply(
    ring: PolyRing, p: int, left: Sequence[Sequence[PolyElement | int]], right: _Matrix, columns: int
) -> _Matrix:
    """The matrix product modulo p. `columns` is the width of `right`, which may have no rows."""

    def entry(weights: Sequence[PolyElement | int], column: int) -> PolyElement:
        terms = (weight * row[column] for weight, row in zip(weights, right, strict=True))
        return sum(terms, ring.zero).trunc_ground(p)

    product = [[entry(weights, column) for column in range(columns)] for weights in left]
    require_int(sum(len(each) for row in product for each in row), "The number of terms", limit=MAX_TERMS)
    return product


def _determinant(ring: PolyRing, p: int, rows: _Matrix) -> PolyElement:
    """The determinant modulo p, by Laplace's expansion along one row after another."""
    size = len(rows)
    minors: dict[tuple[int, ...], PolyElement] = {(): ring.one}  # of the rows so far, by their columns
    for n, row in enumerate(rows):
        larger = {}
        for columns in combinations(range(size), n + 1):
            terms = (
                (-1) ** (n + j) * row[column] * minors[columns[:j] + columns[j + 1 :]]
                for j, column in enumerate(columns)
            )
            larger[columns] = ring.add(*terms).trunc_ground(p)
        minors = larger
    return minors[tuple(range(size))]


def _fix_first_variable(field: Field, polynomials: list[_Terms]) -> tuple[int, list[_Terms]]:
    """The least value of the first variable that turns no polynomial into zero, and what they then become."""
    for value in range(field.order):
        substituted = [_substitute(field, terms, value) for terms in polynomials]
        if all(substituted):
            break
    return value, substituted


def _substitute(field: Field, terms: _Terms, value: int) -> _Terms:
    """Put `value` for the first variable, whose power is 0 or 1 in every term."""
    result: _Terms = {}
    for powers, coefficient in terms.items():
        rest = powers[1:]
        term = field.multiply(coefficient, value) if powers[0] else coefficient
        result[rest] = int(field.add(result.get(rest, 0), term))
    return {powers: coefficient for powers, coefficient in result.items() if coefficient}
