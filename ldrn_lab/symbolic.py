"""The paper's algebra on symbols, with sympy: the two updates, τ, and polynomials in D.

`D` is the sympy symbol of the D-transform (end of Section 3). A port's symbols in k rounds are the
coefficients of 1, D, ..., D^(k−1).

>>> import ldrn_lab as lab
>>> ((lab.symbolic.D + 1) ** 2).expand()
D**2 + 2*D + 1
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import sympy

from .algebra.field import Field, arithmetic, checked_order, digits, prime_power
from .multicast.choice import Choice, conditions_of
from .support import limits
from .support.errors import InputError, require_int, short_repr

if TYPE_CHECKING:
    from galois import FieldArray

__all__ = ["D", "multiplier", "reduce", "tau", "update"]

D = sympy.Symbol("D")

MOST_DEGREE = limits.Limit(2000, "Use a modulus of lower degree.")  # a polynomial to reduce may have any

Polynomial: TypeAlias = sympy.Expr | int  # in D, with whole coefficients


class SymbolicUpdate(NamedTuple):
    """One update on matrices of symbols. F·A should equal H + α·v.

    Attributes
    ----------
    F, A : sympy.Matrix
        F_l and A_l after the update.
    H : sympy.Matrix
        F_l·A_l before it.
    alpha : sympy.Matrix
        α, the port's column of F.
    v : sympy.Matrix
        The row x − y in Case 1, and x in Case 2.
    """

    F: sympy.Matrix
    A: sympy.Matrix
    H: sympy.Matrix
    alpha: sympy.Matrix
    v: sympy.Matrix


def update(case: int, rate: int = 2) -> SymbolicUpdate:
    """Case 1 or Case 2 on matrices whose entries are all symbols, laid out as in the paper.

    Parameters
    ----------
    case : int
        1, in which x replaces the row y of A; or 2, in which A gains the row x and F the column α.
    rate : int, default 2
        R, from 1 to 4.

    Returns
    -------
    SymbolicUpdate
        `F` and `A` after the update, `H` from before it, `alpha` and `v`.

    Raises
    ------
    InputError
        If the case or the rate is out of its range.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> F, A, H, alpha, v = lab.symbolic.update(1)
    >>> (F * A - H - alpha * v).expand().is_zero_matrix
    True
    """
    case = require_int(case, "The case", 1, 2)
    R = require_int(rate, "The rate", 1, 4)
    others = R - 1 if case == 1 else R  # the other ports in Q'_l, which the update leaves alone
    F = _matrix_of_symbols("f", R, others)
    A = _matrix_of_symbols("a", others, R)
    alpha = _row_of_symbols("alpha", R).T
    x = _row_of_symbols("x", R)
    if case == 1:  # the port comes first, and was assumed to send y
        y = _row_of_symbols("y", R)
        F = alpha.row_join(F)
        return SymbolicUpdate(F=F, A=x.col_join(A), H=F * y.col_join(A), alpha=alpha, v=x - y)
    return SymbolicUpdate(F=F.row_join(alpha), A=A.col_join(x), H=F * A, alpha=alpha, v=x)


def _matrix_of_symbols(letter: str, height: int, width: int) -> sympy.Matrix:
    """A matrix with entries such as f_11, f_12, ..."""
    return sympy.Matrix(height, width, lambda r, c: sympy.Symbol(f"{letter}_{r + 1}{c + 1}"))


def _row_of_symbols(letter: str, length: int) -> sympy.Matrix:
    """A row with entries such as x_1, x_2, ..."""
    return sympy.Matrix([[sympy.Symbol(f"{letter}_{n + 1}") for n in range(length)]])


def tau(choice: Choice) -> sympy.Expr:
    """The paper's τ at a port: the product of the destinations' factors 1 + vγ, as a polynomial in θ.

    Parameters
    ----------
    choice : Choice
        The choice at one port, such as `step.choice`.

    Returns
    -------
    sympy expression
        A product in theta_0, theta_1, ..., with a factor for each destination that forbids anything. Read
        it modulo p. An element of GF(p^k) appears as its polynomial in D.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> choice = lab.construct(lab.examples.four_layers()).steps[6].choice
    >>> lab.symbolic.tau(choice)
    (theta_0 + theta_1)*(theta_0 + theta_1 + 1)
    """
    conditions = conditions_of(choice)
    field = conditions.field
    thetas = sympy.symbols(f"theta_:{len(conditions.heard)}")
    product = []
    for omega0, omega in zip(conditions.omega0, conditions.omega, strict=True):
        terms = [_in_D(field, omega_p) * theta_p for omega_p, theta_p in zip(omega, thetas, strict=True)]
        factor = _in_D(field, omega0) + sum(terms)
        if factor != 1:
            product.append(factor)
    return sympy.Mul(*product, evaluate=False)


def _in_D(field: Field, element: int) -> sympy.Expr:
    """An element of GF(p^k) as a polynomial in D. Its digits in base p are the coefficients."""
    return sum(c * D**n for n, c in enumerate(digits(element, field.p, field.degree).tolist()))


def reduce(polynomial: Polynomial, modulus: Polynomial, p: int) -> sympy.Expr:
    """The remainder of a polynomial in D on division by `modulus`, over GF(p).

    Parameters
    ----------
    polynomial : sympy expression or int
        A polynomial in `D`, with whole coefficients.
    modulus : sympy expression
        Another, of degree k ≥ 1. If it is irreducible, the remainders are the field GF(p^k).
    p : int
        A prime. Coefficients are taken modulo p.

    Returns
    -------
    sympy expression
        The remainder, of degree below k, with coefficients from 0 to p − 1.

    Raises
    ------
    InputError
        If p is not a prime, an argument is not such a polynomial, or the modulus is a constant.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> D = lab.symbolic.D
    >>> lab.symbolic.reduce(D**2, D**2 + D + 1, 2)
    D + 1
    """
    return _remainder(polynomial, modulus, p).as_expr()


def multiplier(polynomial: Polynomial, modulus: Polynomial, p: int) -> FieldArray:
    """The matrix that multiplies by a polynomial: what a relay does to a port's k rounds of symbols.

    Parameters
    ----------
    polynomial : sympy expression or int
        A polynomial in `D`, with whole coefficients.
    modulus : sympy expression
        Another, of degree k ≥ 1. If it is irreducible, the remainders are the field GF(p^k).
    p : int
        A prime. Coefficients are taken modulo p.

    Returns
    -------
    galois array
        A k × k matrix over GF(p). Column n has the coefficients of polynomial·D^n, from D^0 upwards.

    Raises
    ------
    InputError
        If p is not a prime, an argument is not such a polynomial, or k is not from 1 to 64.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> D = lab.symbolic.D
    >>> print(lab.symbolic.multiplier(D, D**2 + D + 1, 2))
    [[0 1]
     [1 1]]
    """
    k = require_int(_over_GF(modulus, p).degree(), "The modulus's degree", 1, limits.ROUNDS)
    factor = reduce(polynomial, modulus, p)
    columns = [coefficients(factor * D**n, modulus, p) for n in range(k)]
    return arithmetic(p).array(columns).T


def coefficients(polynomial: Polynomial, modulus: Polynomial, p: int) -> list[int]:
    """The k coefficients of the remainder on division by `modulus`, from D^0 upwards."""
    remainder = _remainder(polynomial, modulus, p)
    k = _over_GF(modulus, p).degree()
    return [int(remainder.nth(n)) % p for n in range(k)]


def _remainder(polynomial: Polynomial, modulus: Polynomial, p: int) -> sympy.Poly:
    """What is left of a polynomial on division by a modulus that is not a constant."""
    divisor = _over_GF(modulus, p)
    if divisor.degree() < 1:
        raise InputError(f"The modulus must have degree 1 or more over GF({p}), not {short_repr(modulus)}.")
    if _degree_bound(polynomial) <= 64:
        return _over_GF(polynomial, p).rem(divisor)
    # A high power is never multiplied out. Its parts are reduced first, and squaring does the rest.
    if isinstance(polynomial, sympy.Pow):
        base = _remainder(polynomial.base, modulus, p)
        power = _over_GF(1, p)
        for bit in f"{int(polynomial.exp):b}":
            power = (power * power * base ** int(bit)).rem(divisor)
        return power
    assert isinstance(polynomial, sympy.Add | sympy.Mul)
    result, *parts = (_remainder(part, modulus, p) for part in polynomial.args)
    for part in parts:
        result = (result + part if polynomial.is_Add else result * part).rem(divisor)
    return result


def _degree_bound(expression: object) -> int:
    """At least the degree that an expression would have if it were multiplied out."""
    if isinstance(expression, sympy.Add):
        return max(map(_degree_bound, expression.args))
    if isinstance(expression, sympy.Mul):
        return sum(map(_degree_bound, expression.args))
    if isinstance(expression, sympy.Pow) and expression.exp.is_Integer and expression.exp > 0:
        return _degree_bound(expression.base) * int(expression.exp)
    return int(expression == D)


def _over_GF(expression: object, p: int) -> sympy.Poly:
    """A user's expression, checked, as a polynomial in D over GF(p)."""
    _, exponent = prime_power(checked_order(p, "p"))
    if exponent != 1:
        raise InputError(f"p must be a prime, not {p}.")
    require_int(_degree_bound(expression), "The polynomial's degree", limit=MOST_DEGREE)
    try:
        return sympy.Poly(sympy.sympify(expression, strict=True), D, modulus=p, symmetric=False)
    except (sympy.BasePolynomialError, sympy.SympifyError, TypeError):
        raise InputError(
            f"This must be a polynomial in D with whole coefficients, not {short_repr(expression)}."
        ) from None
