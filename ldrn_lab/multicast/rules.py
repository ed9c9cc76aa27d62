"""The paper's two rules for choosing θ. A rule yields proposals; the first that is allowed is taken.

The randomized rule draws θ until one is allowed. The deterministic rule has three steps:

1. W holds the destinations in Case 1 that have y(p_l)·γ_l ≠ 0. Only they could object to silence.
2. Lemma 2 mixes their y(p_l) into one vector w that has w·γ_l ≠ 0 for every l in W.
3. The port sends σw. Each destination rules out at most one σ, so one is left if |F| > g.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..algebra.field import Field, Ints, all_vectors
from ..algebra.linalg import zeros
from .invariant import Conditions

SEARCH_LIMIT = 2**16  # the most values of θ that are ever tried one by one


class Stage(NamedTuple):
    """Lemma 2's combination c, after one more pair a_i, b_i has been taken in."""

    c: Ints
    scale: int | None  # the λ that was used, or None if c was kept as it was


class Working(NamedTuple):
    """The deterministic rule's working. Vectors are held as coefficients of what the node hears."""

    W: list[int]
    trail: list[Stage]  # one stage for each member of W
    w: Ints
    forbidden: dict[int, int]  # for each destination l that rules out a σ, that σ
    sigma: int | None  # None if the field is too small for one to be left


def lemma2(field: Field, a: Ints, b: Ints) -> list[Stage]:
    """Given rows with a_i·b_i ≠ 0, build a combination c of the a_i with every c·b_i ≠ 0.

    Keep c while it serves the next b. Otherwise take λc + a_i, which serves b_i whatever λ is, and fails
    each earlier b_j for just one λ. Returns c and λ after each i, stopping short if no λ is left.
    """
    c = a[0]
    trail = [Stage(c, None)]
    products = field.dot(b, c)  # c·b_j, for every j
    for i in range(1, len(a)):
        scale = None
        if products[i] == 0:
            ruled_out = _roots(field, slopes=products[:i], constants=field.dot(b[:i], a[i]))
            scale = _least_outside(field, set(ruled_out))
            if scale is None:
                break
            c = field.add(field.multiply(scale, c), a[i])
            products = field.dot(b, c)
        trail.append(Stage(c, scale))
    return trail


def work_out(conditions: Conditions) -> Working:
    """W, then w by Lemma 2, then σ by inequalities (5) and (6).

    A relay needs the weights θ, and not the coding vector θ·heard. So we work with weights throughout, and
    (θ·heard)·γ_l becomes θ·ω_l. The weights of y(p_l) are a unit vector, which the textbook calls `safe`.
    """
    field = conditions.field
    size = len(conditions.heard)
    W = [l for l, p in conditions.matched.items() if conditions.omega[l, p] != 0]
    if not W:  # nobody objects to silence
        return Working(W=[], trail=[], w=zeros(size), forbidden={}, sigma=0)

    units = zeros(len(W), size)
    for n, l in enumerate(W):
        units[n, conditions.matched[l]] = 1
    trail = lemma2(field, units, conditions.omega[W])
    w = trail[-1].c

    # At θ = σw, destination l's factor is ω_0 + σ·(ω·w): a line in σ, which has one root unless it is flat.
    slopes = field.dot(conditions.omega, w)
    roots = _roots(field, slopes, conditions.omega0)
    forbidden = {l: roots[l] for l in slopes.nonzero()[0].tolist()}
    if len(trail) < len(W):  # Lemma 2 ran out of λ
        return Working(W, trail, w, forbidden, sigma=None)
    return Working(W, trail, w, forbidden, sigma=_least_outside(field, set(forbidden.values())))


def deterministic(conditions: Conditions) -> Iterator[Ints]:
    """θ = σw. With |F| ≤ g the paper's rule can fail where another θ would do, so then search for one."""
    if not conditions.matched:  # no flow uses the port, so it stays silent
        yield zeros(len(conditions.heard))
        return
    working = work_out(conditions)
    if working.sigma is not None:
        yield conditions.field.multiply(working.sigma, working.w)
        return
    allowed = allowed_thetas(conditions)
    if allowed is not None and len(allowed) > 0:
        yield allowed[0]
    else:
        yield working.w  # the rule's last word: if it is refused, the error says by whom


def random(conditions: Conditions, generator: np.random.Generator) -> Iterator[Ints]:
    """Uniform draws, up to 50·|F| of them.

    If |F| > g, a draw is allowed with probability at least 1 − g/|F| ≥ 1/|F|. So all of them fail with
    probability below e⁻⁵⁰.
    """
    order = conditions.field.order
    for _ in range(50 * order):
        yield generator.integers(order, size=len(conditions.heard))


def allowed_thetas(conditions: Conditions) -> Ints | None:
    """Every θ with τ ≠ 0, one a row, or None if there are too many to try."""
    field = conditions.field
    size = len(conditions.heard)
    if field.order**size > SEARCH_LIMIT:
        return None
    thetas = all_vectors(field.order, size)
    for omega, omega0 in zip(conditions.omega, conditions.omega0, strict=True):
        factors = field.add(omega0, field.dot(thetas, omega))
        thetas = thetas[factors != 0]
    return thetas


def _roots(field: Field, slopes: Ints, constants: Ints) -> list[int]:
    """For each line, the z at which slope·z + constant = 0. Where the slope is 0, it means nothing."""
    roots: list[int] = field.divide(field.subtract(0, constants), slopes).tolist()
    return roots


def _least_outside(field: Field, taken: set[int]) -> int | None:
    """The field's first element that is not taken, or None if they all are."""
    for element in range(field.order):
        if element not in taken:
            return element
    return None
