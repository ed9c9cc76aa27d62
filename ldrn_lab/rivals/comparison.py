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
from ..network.layers import Network, require_network
from ..probability import Estimate
from ..support import limits
from ..support.errors import InputError, NoCodeError, require_int
from ..support.progress import progress
from .algebra import algebraic
from .moduli import circular_shift, ebrahimi_fragouli, shift_rounds
from .randomised import random_linear, rotational
from .searches import ROUNDS, exhaustive, forwarding
from .subsets import without_flows


class PastLimit(str):
    """The note of a scheme that did not finish because of this package's limits. It may yet have a code."""


class Result(NamedTuple):
    """What `compare` measured for one scheme.

    Attributes
    ----------
    rate : Fraction or None
        The symbols that its code carries in a round. None if it built no code.
    rounds : int or None
        The uses of the network that its code takes together. None if it built no code.
    success : Estimate or None
        In how many of its runs every destination could decode. None if it built no code.
    seconds : float
        The mean time to build a code, or the time that it took to give up.
    note : str
        Why it built no code. Empty if it built one.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> result = lab.rivals.compare(lab.examples.butterfly(), trials=1)["time sharing"]
    >>> result.rate, result.rounds, result.success.frequency
    (Fraction(3, 2), 2, 1.0)
    """

    rate: Fraction | None
    rounds: int | None
    success: Estimate | None
    seconds: float
    note: str = ""


class Formulas(NamedTuple):
    """The values that `formulas` gives. They are bounds from the paper, and not measurements.

    A number of operations is an O(·) expression, with its constants set to 1 and its logarithms to base 2.

    Attributes
    ----------
    rounds : int
        The rounds of the paper's construction: the least k with q^k > g.
    operations : float
        The running time of the paper's construction.
    ebrahimi_fragouli_rounds : float or None
        The rounds that the paper quotes for Ebrahimi and Fragouli. None if that has no value, as when g ≤ q.
    ebrahimi_fragouli_operations : float
        The running time that the paper quotes for them.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> bounds = lab.rivals.formulas(lab.examples.tight(2))
    >>> bounds.rounds, bounds.ebrahimi_fragouli_rounds
    (2, None)
    """

    rounds: int
    operations: float
    ebrahimi_fragouli_rounds: float | None
    ebrahimi_fragouli_operations: float


class _Scheme(NamedTuple):
    """How to build a scheme's code from a seed, and how many times to do so."""

    build: Callable[[int], Code]
    runs: int = 1


def compare(
    network: Network, rounds: int | None = None, trials: int = 100, seed: int = 0
) -> dict[str, Result]:
    """Run the paper's two rules and every rival scheme, and check their codes in the simulator.

    The row "fewest" is the control for schemes that search for few rounds. It is the paper's own rule, at the
    least number of rounds at which it gets through. Some other code may need fewer.

    Parameters
    ----------
    network : Network
        The network that they all code for.
    rounds : int, optional
        The rounds for time sharing (which takes at most 4), random linear relays and rotational codes. By
        default it is the paper's number. Circular shifts take the first number from there up that suits them,
        or else the largest. The other schemes choose their own.
    trials : int, default 100
        How many times random linear relays are run. The paper's random rule is run a tenth as often, and the
        other schemes once.
    seed : int, default 0
        The seed of every random choice.

    Returns
    -------
    dict of str to Result
        For each scheme's name, its `rate`, `rounds`, `success` and `seconds`. A scheme that passes one of its
        limits, or finds no code, says so in its `note`.

    Raises
    ------
    InputError
        If `rounds`, `trials` or `seed` is not a whole number in range.
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> results = lab.rivals.compare(lab.examples.butterfly(), trials=5)
    >>> for name in ("forwarding", "time sharing", "deterministic"):
    ...     print(name, results[name].rate)
    forwarding 1
    time sharing 3/2
    deterministic 2
    """
    R = code_rate(network)
    trials = require_int(trials, "The number of trials", 1)
    if rounds is None:
        rounds = fewest_rounds(network.order, len(network.destinations))
    k = require_int(rounds, "The number of rounds", 1, limits.ROUNDS)
    seed = require_int(seed, "The seed")
    suitable = shift_rounds(network) or [k]
    prime = next((n for n in suitable if n >= k), suitable[-1])
    schemes = {
        "deterministic": _Scheme(lambda _: construct(network).code),
        "random": _Scheme(lambda n: construct(network, rule="random", seed=n).code, math.ceil(trials / 10)),
        "fewest": _Scheme(lambda _: construct(network, rounds="fewest").code),
        "forwarding": _Scheme(lambda _: forwarding(network)),
        "time sharing": _Scheme(lambda _: forwarding(network, min(k, ROUNDS))),
        "random linear": _Scheme(lambda n: random_linear(network, k, symbols=k * R, seed=n), trials),
        "rotational": _Scheme(lambda n: rotational(network, k, seed=n)),
        "algebraic": _Scheme(lambda _: algebraic(network)),
        "exhaustive": _Scheme(lambda _: exhaustive(network)),
        "Ebrahimi-Fragouli": _Scheme(lambda _: ebrahimi_fragouli(network)),
        "circular shift": _Scheme(lambda _: circular_shift(network, prime)),
        "without flows": _Scheme(lambda n: without_flows(network, seed=n)),
    }
    # Imports and field tables are paid for once, and belong to no scheme. So pay for them before timing any.
    import sympy  # noqa: F401

    for name in ("deterministic", "circular shift", "without flows"):
        _measure(schemes[name], seed)
    return {name: _measure(schemes[name], seed) for name in progress(schemes, "Schemes")}


def _measure(scheme: _Scheme, seed: int) -> Result:
    """Time the scheme's runs, each with a seed of its own, and count those whose code works."""
    seconds = 0.0
    successes = 0
    for run in progress(range(scheme.runs), "Runs"):
        start = time.perf_counter()
        try:
            code = scheme.build(seed * scheme.runs + run)
        except (InputError, NoCodeError) as error:
            note = PastLimit(error) if isinstance(error, InputError) else str(error)
            return Result(None, None, None, time.perf_counter() - start, note)
        seconds += time.perf_counter() - start
        if min(code.ranks().values()) == code.symbols and not code.failures():  # the first test is quicker
            successes += 1
    return Result(code.rate, code.rounds, Estimate(successes, scheme.runs), seconds / scheme.runs)


def formulas(network: Network) -> Formulas:
    """The rounds and running times that the paper states for itself, and for Ebrahimi and Fragouli.

    Neither scheme is run: the network's sizes are put into the paper's formulas.

    Parameters
    ----------
    network : Network
        It gives the field's order q, the g destinations, the M layers, the capacity R, the most nodes m in a
        layer, and the most ports r on one side of a node.

    Returns
    -------
    Formulas
        It has `rounds`, `operations`, `ebrahimi_fragouli_rounds` and `ebrahimi_fragouli_operations`.

    Raises
    ------
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> bounds = lab.rivals.formulas(lab.examples.combination(4, 2))
    >>> bounds.rounds, round(bounds.ebrahimi_fragouli_rounds, 1)
    (3, 5.8)
    """
    require_network(network)
    q = network.order
    g = len(network.destinations)
    M = len(network.layers)
    R = code_rate(network)
    m = max(len(layer) for layer in network.layers)
    r = max(max(node.rx, node.tx) for node in network.nodes.values())

    operations = g * m * M * r * (m * r * R + R**3 + g * R + (m * r) ** 2 * math.log2(m * r))
    size = r * r * m * M + R
    their_operations = (
        g * size**3 * math.log2(size) + r * r * m * M * size**2 + (g * math.log2(g) * R * M) ** 3
    )
    their_field_order = g * (math.log(g, q) - 1) * R * M
    their_rounds = None
    if g > q and their_field_order > 1:
        their_rounds = math.log(their_field_order, q)
    return Formulas(fewest_rounds(q, g), operations, their_rounds, their_operations)
