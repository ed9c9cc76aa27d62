"""How likely a random θ is to keep every H nonsingular (Section 3 of the paper)."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .algebra.field import Field, Ints
from .algebra.linalg import identity, invert, rank, zeros
from .flow.largest import find_flows
from .multicast.choice import Choice
from .multicast.invariant import Hop
from .multicast.rounds import extend
from .network.layers import Network
from .network.mesh import layered
from .support.errors import whole
from .support.progress import progress

__all__ = ["bound", "exact", "simulate", "whole_code"]


class Estimate(NamedTuple):
    """A simulated probability."""

    successes: int
    trials: int

    @property
    def frequency(self) -> float:
        return self.successes / self.trials

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% confidence interval, which stays honest near 0 and 1."""
        n, f, z = self.trials, self.frequency, 1.959964
        centre, spread = f + z * z / (2 * n), z * math.sqrt(f * (1 - f) / n + z * z / (4 * n * n))
        return max(0.0, (centre - spread) / (1 + z * z / n)), min(1.0, (centre + spread) / (1 + z * z / n))

    def __repr__(self) -> str:
        low, high = self.interval
        return (
            f"{self.successes} of {self.trials} = {self.frequency:.3f} (95% interval {low:.3f} to {high:.3f})"
        )


def bound(choice: Choice) -> Fraction:
    """The paper's lower bound 1 − g/|F|, counting the destinations that lie beyond the port."""
    return 1 - Fraction(len(choice.destinations), choice.conditions.field.order)


def exact(choice: Choice) -> Fraction:
    """Pr(τ ≠ 0) for a uniform θ, computed without listing the θ.

    >>> from ldrn_lab import construct, examples
    >>> exact(construct(examples.tight(2), rounds=3).steps[3].choice)
    Fraction(3, 4)
    """
    at = choice.conditions
    planes, dimension = len(at.strict), rank(at.field, at.omega)
    subproblems = sum(math.comb(planes, n) for n in range(dimension))
    whole(subproblems, f"The number of intersections to count at port {at.port}", limit=100_000)
    return _outside(at.field, np.column_stack([at.omega, at.omega0]))


def _outside(field: Field, planes: Ints) -> Fraction:
    """The share of all θ that lie on none of the hyperplanes ω·θ + ω_0 = 0, given as rows (ω, ω_0).

    Each hyperplane removes 1/|F| of the space, less what earlier ones took from it; and what they leave
    of it is the same problem in one dimension fewer.
    """
    if not planes.any(axis=1).all():  # 0 = 0 holds everywhere
        return Fraction(0)
    planes = planes[planes[:, :-1].any(axis=1)]  # a nonzero constant vanishes nowhere
    if not len(planes):
        return Fraction(1)
    leads = planes[np.arange(len(planes)), (planes != 0).argmax(axis=1)]
    planes = np.unique(field.divide(planes, leads[:, None]), axis=0)
    if (planes[:, :-1] == planes[0, :-1]).all():  # parallel, so disjoint
        return 1 - Fraction(len(planes), field.order)
    share = Fraction(1)
    for n, plane in enumerate(planes):
        lead = plane.nonzero()[0][0]
        within = field.subtract(planes[:n], field.multiply(planes[:n, lead, None], plane))
        share -= _outside(field, within) / field.order
    return share


def simulate(choice: Choice, trials: int = 10_000, seed: int = 0) -> Estimate:
    """Draw θ at one port many times, and count how often τ ≠ 0."""
    at, generator = choice.conditions, np.random.default_rng(whole(seed, "The seed"))
    successes = 0
    for batch in progress(_batches(trials, at.omega.size), "Draws"):
        thetas = generator.integers(at.field.order, size=(batch, len(at.heard)))
        successes += int(at.factors(thetas).all(axis=1).sum())
    return Estimate(successes, trials)


def whole_code(network: Network, rounds: int | None = None, trials: int = 2000, seed: int = 0) -> Estimate:
    """Run the construction with one draw at each port and no second tries. How often does it get through?"""
    g, flows = len(layered(network).destinations), find_flows(network)
    extension = extend(network, rounds)
    field, R = extension.field, flows[network.destinations[0]].rate
    generator, successes = np.random.default_rng(whole(seed, "The seed")), 0
    for batch in progress(_batches(trials, R * max(g * R, *(max(G.shape) for G in network.hops))), "Codes"):
        Y, alive = np.broadcast_to(identity(R), (batch, R, R)), np.ones(batch, dtype=bool)
        for i in range(1, max(network.layer_of[t] for t in flows)):
            hop = Hop(network, extension, flows, i, Y[0])
            A, X = Y[:, hop.P], zeros(batch, len(hop.ports), R)
            H = field.matmul(hop.first_F(), A)
            for q, port in enumerate(hop.ports):
                heard = Y if i == 1 else Y[:, network.rows[port.node]]
                X[:, q] = field.dot(
                    generator.integers(field.order, size=(*heard.shape[:2], 1)), heard, axis=1
                )
                replaced = (A * np.equal(hop.Q, q)[:, :, None]).sum(axis=2)
                v = field.subtract(X[:, q, None], replaced)
                H = field.add(H, field.multiply(hop.alphas[q, :, :, None], v[:, :, None]))
                alive &= invert(field, H.reshape(-1, R, R))[1].reshape(batch, -1).all(axis=1)
            Y = field.matmul(hop.G, X)
        successes += int(alive.sum())
    return Estimate(successes, trials)


def _batches(trials: int, entries_each: int) -> list[int]:
    size, trials = max(1, 2**18 // max(1, entries_each)), whole(trials, "The number of trials", 1, 10**8)
    return [min(size, trials - start) for start in range(0, trials, size)]
