"""The paper's two rules for choosing θ. A rule yields proposals; the first that is allowed is taken."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from ..algebra.field import Field, Ints, all_vectors
from ..algebra.linalg import zeros
from .invariant import Conditions

SEARCH_LIMIT = 2**16  # the most values of θ that are ever tried one by one


class Working(NamedTuple):
    """The deterministic rule's working. Vectors are held as coefficients of what the node hears."""

    W: list[int]
    trail: list[tuple[Ints, int | None]]  # Lemma 2's c after each member of W, and the λ used, if any
    w: Ints
    forbidden: dict[int, int]  # l -> the σ that it rules out
    sigma: int | None  # None if the field is too small for one to be left


def lemma2(field: Field, a: Ints, b: Ints) -> list[tuple[Ints, int | None]]:
    """Given rows with a_i·b_i ≠ 0, build a combination c of the a_i with every c·b_i ≠ 0.

    Keep c while it serves the next b. Otherwise take λc + a_i, which serves b_i whatever λ is, and fails
    each earlier b_j for just one λ. Returns c and λ after each i, stopping short if no λ is left.
    """
    trail: list[tuple[Ints, int | None]] = [(a[0], None)]
    c = a[0]
    products = field.dot(b, c)
    for i in range(1, len(a)):
        scale = None
        if products[i] == 0:
            bad = field.divide(field.subtract(0, field.dot(b[:i], a[i])), products[:i])
            if (scale := _least_outside(field, set(bad.tolist()))) is None:
                break
            c = field.add(field.multiply(scale, c), a[i])
            products = field.dot(b, c)
        trail.append((c, scale))
    return trail


def work_out(at: Conditions) -> Working:
    """W, then w by Lemma 2, then σ by inequalities (5) and (6).

    A relay needs θ, not x(q), so y(p_l) is held as the unit vector e_(p_l). Its product with γ_l is then
    a product with the vector ω_l.
    """
    field, size = at.field, len(at.heard)
    W = [l for l, p in at.matched.items() if at.omega[l, p]]
    if not W:
        return Working([], [], zeros(size), {}, 0)
    units = np.equal.outer([at.matched[l] for l in W], np.arange(size)).astype(np.int64)
    trail = lemma2(field, units, at.omega[W])
    w = trail[-1][0]
    slopes = field.dot(at.omega, w)
    roots = field.divide(field.subtract(0, at.omega0), slopes).tolist()
    forbidden = {l: roots[l] for l in slopes.nonzero()[0].tolist()}
    sigma = _least_outside(field, set(forbidden.values())) if len(trail) == len(W) else None
    return Working(W, trail, w, forbidden, sigma)


def deterministic(at: Conditions) -> Iterator[Ints]:
    """θ = σw. With |F| ≤ g the paper's rule can fail where another θ would do, so then search for one."""
    if not at.matched:
        yield zeros(len(at.heard))
        return
    working = work_out(at)
    if working.sigma is not None:
        yield at.field.multiply(working.sigma, working.w)
    else:
        allowed = allowed_thetas(at)
        yield working.w if allowed is None or not len(allowed) else allowed[0]


def random(at: Conditions, generator: np.random.Generator) -> Iterator[Ints]:
    """Uniform draws. If |F| > g, each succeeds with probability 1/|F| or more, so 50·|F| is plenty."""
    for _ in range(50 * at.field.order):
        yield generator.integers(at.field.order, size=len(at.heard))


def allowed_thetas(at: Conditions) -> Ints | None:
    """Every θ with τ ≠ 0, or None if there are too many to try."""
    if at.field.order ** len(at.heard) > SEARCH_LIMIT:
        return None
    thetas = all_vectors(at.field.order, len(at.heard))
    for omega, omega0 in zip(at.omega, at.omega0, strict=True):
        thetas = thetas[at.field.add(omega0, at.field.dot(thetas, omega)) != 0]
    return thetas


def _least_outside(field: Field, taken: set[int]) -> int | None:
    least = next(value for value in count() if value not in taken)
    return least if least < field.order else None
