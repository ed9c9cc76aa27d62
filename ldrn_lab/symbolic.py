"""The paper's algebra on symbols, with sympy: the two updates, τ, and polynomials in D."""

from __future__ import annotations

from typing import Any, NamedTuple

import sympy

from .algebra.field import FieldArray, arithmetic, checked_order, digits, prime_power
from .multicast.choice import Choice
from .support.errors import InputError, shown, whole

__all__ = ["D", "multiplier", "reduce", "tau", "update"]

D = sympy.Symbol("D")


class SymbolicUpdate(NamedTuple):
    """F and A after an update, H from before it, and the α and v for which F·A should be H + α·v."""

    F: Any
    A: Any
    H: Any
    alpha: Any
    v: Any


def update(case: int, rate: int = 2) -> SymbolicUpdate:
    """Case 1 or Case 2 on matrices whose entries are all symbols, laid out as in the paper.

    >>> F, A, H, alpha, v = update(1)
    >>> (F * A - H - alpha * v).expand().is_zero_matrix
    True
    """
    case, R = whole(case, "The case", 1, 2), whole(rate, "The rate", 1, 4)

    def letters(name: str, rows: int, columns: int) -> Any:
        both = name in "fa"
        return sympy.Matrix(
            rows,
            columns,
            lambda r, c: sympy.Symbol(f"{name}_{r + 1}{c + 1}" if both else f"{name}_{r + c + 1}"),
        )

    kept = R - 1 if case == 1 else R
    F, A, alpha, x, y = (
        letters("f", R, kept),
        letters("a", kept, R),
        letters("alpha", R, 1),
        letters("x", 1, R),
        letters("y", 1, R),
    )
    if case == 1:
        return SymbolicUpdate(
            alpha.row_join(F), x.col_join(A), alpha.row_join(F) * y.col_join(A), alpha, x - y
        )
    return SymbolicUpdate(F.row_join(alpha), A.col_join(x), F * A, alpha, x)


def tau(choice: Choice) -> Any:
    """τ at a port, as a product with one factor in θ for each destination that forbids anything.

    Read it modulo p. An element of GF(p^k) appears as its polynomial in D.
    """
    at = choice.conditions
    thetas = sympy.symbols(f"theta_:{len(at.heard)}")

    def element(number: int) -> Any:
        return sum(c * D**n for n, c in enumerate(digits(number, at.field.p, at.field.degree).tolist()))

    factors = [
        element(omega0) + sum(element(w) * theta for w, theta in zip(omega, thetas, strict=True))
        for omega0, omega in zip(at.omega0, at.omega, strict=True)
    ]
    return sympy.Mul(*(factor for factor in factors if factor != 1), evaluate=False)


def reduce(polynomial: Any, modulus: Any, p: int) -> Any:
    """The remainder of a polynomial in D on division by `modulus`, with coefficients from 0 to p − 1.

    >>> reduce(D**2, D**2 + D + 1, 2)
    D + 1
    """
    return _remainder(polynomial, modulus, p).as_expr()


def multiplier(polynomial: Any, modulus: Any, p: int) -> FieldArray:
    """The k × k matrix over GF(p) that multiplies the coefficients of 1, D, D², ... by `polynomial`."""
    k, poly = _poly(modulus, p).degree(), _poly(polynomial, p).as_expr()
    columns = [coefficients(poly * D**t, modulus, p) for t in range(whole(k, "The modulus's degree", 1, 64))]
    return arithmetic(p).array(columns).T


def coefficients(polynomial: Any, modulus: Any, p: int) -> list[int]:
    remainder = _remainder(polynomial, modulus, p)
    return [int(remainder.nth(t)) % p for t in range(_poly(modulus, p).degree())]


def factors(polynomial: Any, p: int) -> list[list[int]]:
    """The irreducible factors, repeated as need be, each as its coefficients from D^0 upwards."""
    found = _poly(polynomial, p).factor_list()[1]
    return [
        [int(c) % p for c in reversed(factor.all_coeffs())] for factor, times in found for _ in range(times)
    ]


def _remainder(polynomial: Any, modulus: Any, p: int) -> Any:
    if _poly(modulus, p).degree() < 1:
        raise InputError(f"The modulus must have degree 1 or more over GF({p}), not {shown(modulus)}.")
    return _poly(polynomial, p).rem(_poly(modulus, p))


def _poly(expression: Any, p: int) -> Any:
    if prime_power(checked_order(p, "p"))[1] != 1:
        raise InputError(f"p must be a prime, not {p}.")
    try:
        return sympy.Poly(sympy.sympify(expression, strict=True), D, modulus=p, symmetric=False)
    except (sympy.BasePolynomialError, sympy.SympifyError):
        raise InputError(
            f"This must be a polynomial in D with whole coefficients, not {shown(expression)}."
        ) from None
