"""Schemes that take the paper's weights, which are polynomials in D, to another modulus."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from ..algebra.field import Field, Ints, PowerField, arithmetic, digits
from ..algebra.linalg import identity, left_inverse
from ..multicast.construction import construct
from ..multicast.rounds import Extension, companion, extend, over_rounds
from ..network.code import Code, check_code_size
from ..network.layers import Network
from ..network.mesh import layered
from ..support import limits
from ..support.errors import InputError, whole
from ..support.progress import progress


def ebrahimi_fragouli(network: Network) -> Code:
    """The paper's weights modulo the first monic irreducible h, by degree, with which everyone decodes.

    The code's `modulus` is h, and it takes deg h rounds: never more than the paper, whose own modulus passes.
    Ebrahimi and Fragouli find the weights by matrix completion, where this calls `construct`.

    >>> from ldrn_lab import examples
    >>> code = ebrahimi_fragouli(examples.combination(6, 3))
    >>> code.rounds, code.modulus
    (3, (1, 1, 0, 1))
    """
    build, field = construct(network), arithmetic(network.order)
    weights = _weights(build.code)

    def modulo(h: Sequence[int]) -> Code:
        k, table = len(h) - 1, _remainders(field, h, build.rounds)
        encoders = {name: over_rounds(field, h, field.matmul(each, table)) for name, each in weights.items()}
        return Code(network, k * build.rate, k, encoders, modulus=h)

    codes = map(modulo, _irreducibles(field))
    return next(code for code in codes if min(code.ranks().values()) == code.symbols)


def circular_shift(network: Network, rounds: int) -> Code:
    """A rotational code of rate R(k − 1)/k by construction, where R is the capacity and k is `rounds`.

    k must be a prime other than the characteristic, with q^m > g for the order m of q modulo k. Each weight θ
    of the paper's code over GF(q^m) becomes a polynomial that equals θ, or a conjugate of it, at every root
    of D^k − 1 but 1. The source leaves the message's last round empty, so that root is not needed.

    >>> from ldrn_lab import examples
    >>> [str(circular_shift(examples.tight(2), k).rate) for k in (3, 5, 7, 11)]
    ['4/3', '8/5', '12/7', '20/11']
    """
    k = whole(rounds, "The number of rounds", 1, limits.ROUNDS)
    if flaw := _flaw(layered(network), k):
        choices = ", ".join(map(str, shift_rounds(network))) or "none, within this package's limits"
        raise InputError(f"circular_shift: {flaw}. The rounds that suit this network are: {choices}.")
    extension = extend(network, len(_orbit(network.order, k, 1)))
    build, field = construct(network, rounds=extension.rounds), extension.base
    check_code_size(network, symbols := (k - 1) * build.rate, k)
    cyclic, table = (int(field.subtract(0, 1)), *[0] * (k - 1), 1), _interpolation(extension, k)
    encoders = {
        name: over_rounds(field, cyclic, _sparsest(field, field.matmul(each, table)))
        for name, each in _weights(build.code).items()
    }
    return Code(network, symbols, k, encoders | {network.source: encoders[network.source][:, :symbols]})


def shift_rounds(network: Network) -> list[int]:
    """The numbers of rounds that `circular_shift` accepts for this network."""
    return [k for k in range(1, limits.ROUNDS + 1) if not _flaw(network, k)]


def _flaw(network: Network, k: int) -> str:
    """Why k does not qualify, if it does not."""
    q, g = network.order, len(network.destinations)
    if k == 1 or any(k % d == 0 for d in range(2, k)):
        return f"the number of rounds must be a prime, not {k}"
    if q % k == 0:
        return f"the number of rounds must not be {k}, which is the characteristic of GF({q})"
    m = len(_orbit(q, k, 1))
    if q**m <= g:
        return (
            f"{k} rounds give the field GF({q**m}), which must have more elements than the {g} destinations"
        )
    if q**m > limits.EXTENSION_ORDER:
        return f"{k} rounds need a field of order {q}^{m}, above the limit of {limits.EXTENSION_ORDER}"
    return ""


def _weights(code: Code) -> dict[str, Ints]:
    """Each node's polynomials, tx × rx × k. A block's first column is its weight times 1."""
    k = code.rounds
    return {
        name: matrix.reshape(k, len(matrix) // k, k, -1)[:, :, 0].transpose(1, 2, 0)
        for name, matrix in code.encoders.items()
    }


def _remainders(field: Field, modulus: Sequence[int], powers: int) -> Ints:
    """Row t is D^t modulo a monic polynomial, so that coefficients times this table are their remainder."""
    C = companion(field, modulus)
    rows = [identity(len(C))[0]]
    while len(rows) < powers:
        rows.append(field.dot(C, rows[-1]))
    return np.array(rows)


def _irreducibles(field: Field) -> Iterator[tuple[int, ...]]:
    """The monic irreducible polynomials, by a sieve: by degree, and then as numbers in base q."""
    found: list[tuple[int, ...]] = []
    for k in count(1):
        divisors = [_remainders(field, h, k + 1) for h in found if 2 * (len(h) - 1) <= k]
        for number in progress(range(field.order**k), f"Moduli of degree {k}"):
            h = (*digits(number, field.order, k).tolist(), 1)
            if all(field.dot(table.T, np.array(h)).any() for table in divisors):
                found.append(h)
                yield h


def _orbit(q: int, k: int, r: int) -> set[int]:
    return {r * pow(q, i, k) % k for i in range(k)}


def _interpolation(extension: Extension, k: int) -> Ints:
    """The m × k table that takes θ to a polynomial c over GF(q) with c(β^r) = θ, for one r of each orbit.

    β has order k. Conjugation settles c at the rest of each orbit, and c is left without a term in D^(k−1).
    """
    field, base, m = extension.field, extension.base, extension.rounds
    if isinstance(field, PowerField):
        powers = field.exp[np.arange(k) * ((field.order - 1) // k)]
    else:
        beta = next(x for x in count(2) if pow(x, k, field.order) == 1)
        powers = np.array([pow(beta, j, field.order) for j in range(k)])
    leaders = sorted({min(_orbit(base.order, k, r)) for r in range(1, k)})
    values = np.hstack([extension.coefficients(powers[r * np.arange(k - 1) % k]) for r in leaders])
    table = base.matmul(np.tile(identity(m), len(leaders)), left_inverse(base, values))
    return np.pad(table, ((0, 0), (0, 1)))


def _sparsest(field: Field, polynomials: Ints) -> Ints:
    """Subtract each polynomial's commonest coefficient from all of them. That changes only its value at 1."""
    commonest = (polynomials[..., None] == polynomials[..., None, :]).sum(axis=-1).argmax(axis=-1)
    return field.subtract(polynomials, np.take_along_axis(polynomials, commonest[..., None], axis=-1))
