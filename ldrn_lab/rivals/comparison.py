"""All the schemes on one network, measured; and the formulas that the paper quotes."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ..flow.largest import code_rate
from ..multicast.construction import construct
from ..multicast.rounds import fewest_rounds
from ..network.code import Code
from ..network.layers import Network
from ..probability import Estimate
from ..support import limits
from ..support.errors import InputError, NoCodeError, whole
from ..support.progress import progress
from .algebra import algebraic
from .moduli import circular_shift, ebrahimi_fragouli, shift_rounds
from .randomised import random_linear, rotational
from .searches import ROUNDS, exhaustive, forwarding
from .subsets import without_flows


class Result(NamedTuple):
    """One scheme's runs. `seconds` is the mean time to build a code. If none was built, `note` says why."""

    rate: Fraction | None
    rounds: int | None
    success: Estimate | None
    seconds: float
    note: str = ""


class Formulas(NamedTuple):
    """Formulas, not measurements. Operations are O(·) expressions, with constants 1 and logs to base 2."""

    rounds: int
    operations: float
    ebrahimi_fragouli_rounds: float | None  # None where the formula has no value, as when g ≤ q
    ebrahimi_fragouli_operations: float


def compare(
    network: Network, rounds: int | None = None, trials: int = 100, seed: int = 0
) -> dict[str, Result]:
    """Run each scheme, and check its codes in the simulator.

    `rounds` is for time sharing, random linear relays and rotational codes. Circular shifts take the first
    number from there up that suits them, or else the largest, and the other schemes choose their own. Random
    linear relays are run `trials` times, and the paper's random rule a tenth as often.
    """
    most, trials = code_rate(network), whole(trials, "The number of trials", 1)
    k = fewest_rounds(network.order, len(network.destinations)) if rounds is None else rounds
    k, seed = whole(k, "The number of rounds", 1, limits.ROUNDS), whole(seed, "The seed")
    suitable = shift_rounds(network) or [k]
    prime = next((n for n in suitable if n >= k), suitable[-1])
    schemes: dict[str, tuple[int, Callable[[int], Code]]] = {
        "deterministic": (1, lambda _: construct(network).code),
        "random": (-(-trials // 10), lambda n: construct(network, rule="random", seed=n).code),
        "forwarding": (1, lambda _: forwarding(network)),
        "time sharing": (1, lambda _: forwarding(network, min(k, ROUNDS))),
        "random linear": (trials, lambda n: random_linear(network, k, symbols=k * most, seed=n)),
        "rotational": (1, lambda n: rotational(network, k, seed=n)),
        "algebraic": (1, lambda _: algebraic(network)),
        "exhaustive": (1, lambda _: exhaustive(network)),
        "Ebrahimi-Fragouli": (1, lambda _: ebrahimi_fragouli(network)),
        "circular shift": (1, lambda _: circular_shift(network, prime)),
        "without flows": (1, lambda n: without_flows(network, seed=n)),
    }
    # Imports and field tables are paid for once, and belong to no scheme.
    import sympy  # noqa: F401

    for name in ("deterministic", "circular shift", "without flows"):
        _measure(*schemes[name], seed)
    return {name: _measure(*schemes[name], seed) for name in progress(schemes, "Schemes")}


def _measure(runs: int, build: Callable[[int], Code], seed: int) -> Result:
    seconds, successes = 0.0, 0
    for n in progress(range(runs), "Runs"):
        start = time.perf_counter()
        try:
            code = build(seed * runs + n)
        except (InputError, NoCodeError) as error:
            return Result(None, None, None, time.perf_counter() - start, str(error))
        seconds += time.perf_counter() - start
        successes += not code.failures()
    return Result(code.rate, code.rounds, Estimate(successes, runs), seconds / runs)


def formulas(network: Network) -> Formulas:
    """The rounds and running times that the paper states for itself, and for Ebrahimi and Fragouli."""
    q, g, M, R = network.order, len(network.destinations), len(network.layers), code_rate(network)
    m, r = max(map(len, network.layers)), max(max(rx, tx) for _, rx, tx in network.nodes.values())
    size, inside = r * r * m * M + R, g * (math.log(g, q) - 1) * R * M
    return Formulas(
        fewest_rounds(q, g),
        g * m * M * r * (m * r * R + R**3 + g * R + (m * r) ** 2 * math.log2(m * r)),
        math.log(inside, q) if g > q and inside > 1 else None,
        g * size**3 * math.log2(size) + r * r * m * M * size**2 + (g * math.log2(g) * R * M) ** 3,
    )
