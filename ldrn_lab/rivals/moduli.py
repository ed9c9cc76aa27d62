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
from ..network.layers import Network, require_network
from ..support import limits
from ..support.errors import InputError, require_int
from ..support.progress import progress


def ebrahimi_fragouli(network: Network) -> Code:
    """The paper's weights modulo the first monic irreducible h, by degree, with which everyone decodes.

    The code takes deg h rounds. That is never more than the paper takes, since its own modulus passes the
    test. Ebrahimi and Fragouli find the weights by matrix completion, where this calls `construct`.

    Parameters
    ----------
    network : Network
        The network to code for.

    Returns
    -------
    Code
        A code at capacity. Its `modulus` holds the coefficients of h, from D⁰ up.

    Raises
    ------
    InputError
        If a limit of `construct` is passed.
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.combination(6, 3)
    >>> code = lab.rivals.ebrahimi_fragouli(net)
    >>> code.rounds, code.modulus
    (3, (1, 1, 0, 1))
    >>> lab.construct(net).rounds
    5
    """
    build = construct(network)
    field = arithmetic(network.order)
    weights = _weights(build.code)

    def code_modulo(h: Sequence[int]) -> Code:
        k = len(h) - 1
        table = _remainders(field, h, build.rounds)
        encoders = {name: over_rounds(field, h, field.matmul(each, table)) for name, each in weights.items()}
        return Code(network, k * build.rate, k, encoders, modulus=h)

    codes = map(code_modulo, _irreducibles(field))
    return next(code for code in codes if min(code.ranks().values()) == code.symbols)


def circular_shift(network: Network, rounds: int) -> Code:
    """A rotational code of rate R(k − 1)/k by construction, where R is the capacity and k is `rounds`.

    Let m be the order of q modulo k. Each weight θ of the paper's code over GF(q^m) becomes a polynomial that
    equals θ, or a conjugate of it, at every root of D^k − 1 but 1. The source leaves the message's last round
    empty, so that root is not needed.

    Parameters
    ----------
    network : Network
        A network over GF(q), with g destinations.
    rounds : int
        The number k. It must be a prime other than the field's characteristic, with g < q^m ≤ 2²⁰.

    Returns
    -------
    Code
        A code whose relays only add up multiples of cyclic shifts of what they hear.

    Raises
    ------
    InputError
        If k does not qualify. The message says why, and lists the numbers that do.
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.tight(2)
    >>> [str(lab.rivals.circular_shift(net, k).rate) for k in (3, 5, 7, 11)]
    ['4/3', '8/5', '12/7', '20/11']
    """
    k = require_int(rounds, "The number of rounds", 1, limits.ROUNDS)
    reason = _why_unsuitable(require_network(network), k)
    if reason:
        choices = ", ".join(map(str, shift_rounds(network))) or "none, within this package's limits"
        raise InputError(f"circular_shift: {reason}. The rounds that suit this network are: {choices}.")
    m = len(_orbit(network.order, k, 1))
    extension = extend(network, m)
    field = extension.base
    build = construct(network, rounds=m)
    symbols = (k - 1) * build.rate
    check_code_size(network, symbols, k)
    modulus = cyclic_modulus(field, k)
    table = _interpolation(extension, k)
    encoders = {
        name: over_rounds(field, modulus, _sparsest(field, field.matmul(weights, table)))
        for name, weights in _weights(build.code).items()
    }
    encoders[network.source] = encoders[network.source][:, :symbols]  # without the message's last round
    return Code(network, symbols, k, encoders)


def cyclic_modulus(field: Field, k: int) -> tuple[int, ...]:
    """The coefficients of D^k − 1. Modulo this polynomial, multiplying by D shifts k rounds cyclically."""
    minus_one = int(field.subtract(0, 1))
    return (minus_one, *[0] * (k - 1), 1)


def shift_rounds(network: Network) -> list[int]:
    """The numbers of rounds that `circular_shift` accepts for this network."""
    return [k for k in range(1, limits.ROUNDS + 1) if not _why_unsuitable(network, k)]


def _why_unsuitable(network: Network, k: int) -> str:
    """Why `circular_shift` cannot use k rounds. It is empty if it can."""
    q = network.order
    g = len(network.destinations)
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
    weights = {}
    for name, matrix in code.encoders.items():
        blocks = matrix.reshape(k, len(matrix) // k, k, -1)  # round out × tx × round in × rx
        weights[name] = blocks[:, :, 0].transpose(1, 2, 0)
    return weights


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
        # A reducible polynomial of degree k has an irreducible factor of degree at most k / 2.
        tables = [_remainders(field, h, k + 1) for h in found if 2 * (len(h) - 1) <= k]
        for number in progress(range(field.order**k), f"Moduli of degree {k}"):
            h = (*digits(number, field.order, k).tolist(), 1)
            remainders = (field.dot(table.T, np.array(h)) for table in tables)
            if all(remainder.any() for remainder in remainders):
                found.append(h)
                yield h


def _orbit(q: int, k: int, r: int) -> set[int]:
    """The residues r, rq, rq², ... modulo k. If β has order k, these powers of β are conjugates."""
    return {r * pow(q, i, k) % k for i in range(k)}


def _interpolation(extension: Extension, k: int) -> Ints:
    """The m × k table that takes θ to a polynomial c over GF(q) with c(β^r) = θ, for one r of each orbit.

    β has order k. Conjugation settles c at the rest of each orbit, and c is left without a term in D^(k−1).
    """
    base = extension.base
    m = extension.rounds
    powers = _roots_of_unity(extension.field, k)
    leaders = sorted({min(_orbit(base.order, k, r)) for r in range(1, k)})
    # Row j holds D^j at each β^r, written over GF(q). So c times this matrix gives the values of c.
    values = np.hstack([extension.coefficients(powers[r * np.arange(k - 1) % k]) for r in leaders])
    table = base.matmul(np.tile(identity(m), len(leaders)), left_inverse(base, values))
    return np.pad(table, ((0, 0), (0, 1)))


def _roots_of_unity(field: Field, k: int) -> Ints:
    """The powers 1, β, ..., β^(k−1) of an element β whose order is the prime k."""
    if isinstance(field, PowerField):
        return field.exp[np.arange(k) * ((field.order - 1) // k)]
    beta = next(x for x in count(2) if pow(x, k, field.order) == 1)
    return np.array([pow(beta, j, field.order) for j in range(k)])


def _sparsest(field: Field, polynomials: Ints) -> Ints:
    """Subtract each polynomial's commonest coefficient from all of them. That changes only its value at 1."""
    # For each coefficient, count those of the same polynomial that equal it.
    counts = (polynomials[..., None] == polynomials[..., None, :]).sum(axis=-1)
    commonest = np.take_along_axis(polynomials, counts.argmax(axis=-1)[..., None], axis=-1)
    return field.subtract(polynomials, commonest)
