"""The networks that the lessons use."""

from __future__ import annotations

import math
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from ..algebra.field import Ints, checked_order
from ..algebra.linalg import identity
from ..network.layers import Network, Node, check_size
from ..support import limits
from ..support.errors import InputError, known, shown, whole


@cache
def four_layers() -> Network:
    """The running example, shaped like the paper's Figure 1. It has capacity 3; forwarding gets 2."""
    links = {
        ("s", "a"): "[0 0 1; 1 0 0]",
        ("s", "b"): "[1 1 0; 1 1 0]",
        ("a", "c"): "[0 0; 0 1]",
        ("a", "d"): "[1 0; 1 0]",
        ("b", "c"): "[1 1; 0 1]",
        ("b", "d"): "[0 1; 0 0]",
        ("c", "t1"): "[1 0; 0 0; 1 0]",
        ("c", "t2"): "[1 0; 1 1; 1 1]",
        ("d", "t1"): "[0 0; 1 1; 0 1]",
        ("d", "t2"): "[1 1; 1 1; 0 0]",
    }
    return Network([["s"], ["a", "b"], ["c", "d"], ["t1", "t2"]], links, ["t1", "t2"])


def crosstalk() -> Network:
    """Both cases by hand, over GF(2): port b.0 is in t1's flow, and disturbs t2's.

    a hears w0, b hears w0 and w1, and c hears w0 + w1. t1 hears a and b; t2 hears c, and a + b.
    """
    top, bottom = "[1; 0]", "[0; 1]"
    links = {("s", "a"): "[1 0]", ("s", "b"): "[1 0; 0 1]", ("s", "c"): "[1 1]"}
    links |= {
        ("a", "t1"): top,
        ("b", "t1"): bottom,
        ("a", "t2"): bottom,
        ("b", "t2"): bottom,
        ("c", "t2"): top,
    }
    return Network([["s"], ["a", "b", "c"], ["t1", "t2"]], links, ["t1", "t2"])


def fan() -> Network:
    """Over GF(5), four destinations that all hear relay m. Three of them forbid lines through θ = 0."""
    top, bottom = "[1; 0]", "[0; 1]"
    links = {("s", "a"): "[1 0]", ("s", "b"): "[0 1]", ("s", "c"): "[1 1]", ("s", "m"): "[1 0; 0 1]"}
    links |= {("b", "t1"): top, ("a", "t2"): top, ("c", "t3"): top, ("a", "t4"): top, ("b", "t4"): bottom}
    links |= {("m", "t1"): bottom, ("m", "t2"): bottom, ("m", "t3"): bottom, ("m", "t4"): "[1; 2]"}
    names = ["t1", "t2", "t3", "t4"]
    return Network([["s"], ["a", "b", "c", "m"], names], links, names, 5)


def tight(q: int = 2) -> Network:
    """Over GF(q), q destinations of capacity 2, which no one-round linear code serves at rate 2.

    Relays a, b and c hear x1, x2 and x1 + x2. t1 hears a and b; for each λ ≠ 0 another hears c and a + λb.
    """
    q = checked_order(q, "q", limits.DESTINATIONS)
    top, bottom = [[1], [0]], [[0], [1]]
    links = {("s", "a"): [[1, 0]], ("s", "b"): [[0, 1]], ("s", "c"): [[1, 1]]}
    links |= {("a", "t1"): top, ("b", "t1"): bottom}
    names = [f"t{n}" for n in range(1, q + 1)]
    for scale, t in enumerate(names[1:], 1):
        links |= {("a", t): bottom, ("b", t): [[0], [scale]], ("c", t): top}
    return Network([["s"], ["a", "b", "c"], names], links, names, q)


def reroute(move: str = "back") -> Network:
    """Capacity 2, but the first path blocks the second. `move` is "sender", "hearer" or "back"."""
    top, bottom = "[1; 0]", "[0; 1]"
    if known(move, ("sender", "hearer", "back"), "reroute", "move") == "sender":
        links = {("s", "a"): "[1 0]", ("s", "b"): "[0 1]", ("a", "t"): "[1 0; 0 1]", ("b", "t"): top}
    elif move == "hearer":
        links = {("s", "a"): "[0 1; 1 0]", ("s", "b"): "[0 1]", ("a", "t"): bottom, ("b", "t"): top}
    else:
        links = {("s", "a"): "[0 1; 0 0]", ("s", "b"): "[1 0]", ("c", "t"): bottom, ("d", "t"): top}
        links |= {("a", "c"): "[1 1; 1 1]", ("a", "d"): "[0 1; 0 0]", ("b", "c"): bottom}
        return Network([["s"], ["a", "b"], ["c", "d"], ["t"]], links, ["t"])
    return Network([["s"], ["a", "b"], ["t"]], links, ["t"])


def butterfly(field: int = 2) -> Network:
    """The wired butterfly of Ahlswede, Cai, Li and Yeung: coding gets rate 2, and forwarding gets 1."""
    # This is what `wired` makes of the graph. Written out, it spares every widget's menu loading networkx.
    a3, b3, a4, b4 = "~a>t1:3", "~b>t2:3", "~a>t1:4", "~b>t2:4"
    links = {("s", "a"): "[1 0]", ("a", a3): "[1 0]", (a3, a4): "[1]", (a4, "t1"): "[1; 0]"}
    links |= {("s", "b"): "[0 1]", ("b", b3): "[0 1]", (b3, b4): "[1]", (b4, "t2"): "[0; 1]"}
    links |= {("a", "c"): "[0 1; 0 0]", ("b", "c"): "[0 0; 1 0]", ("c", "d"): "[1]"}
    links |= {("d", "t1"): "[0 0; 1 0]", ("d", "t2"): "[0 1; 0 0]"}
    layers = [["s"], ["a", "b"], [a3, "c", b3], [a4, "d", b4], ["t1", "t2"]]
    return Network(layers, links, ["t1", "t2"], field)


def combination(n: int = 4, k: int = 2, field: int = 2) -> Network:
    """C(n, k): the source feeds n relays, and each set of k relays feeds a destination of its own."""
    n = whole(n, "n", 1, limits.NODE_PORTS)
    g = whole(math.comb(n, whole(k, "k", 1, n)), "The number of destinations", 1, limits.DESTINATIONS)
    relays, names = [Node(f"r{j}", 1, 1) for j in range(1, n + 1)], [f"t{l}" for l in range(1, g + 1)]
    layers = [[Node("s", 0, n)], relays, [Node(t, k) for t in names]]
    check_size(layers)
    links = {("s", relay.name): row for relay, row in zip(relays, identity(n), strict=True)}
    for t, heard in zip(names, combinations(relays, k), strict=True):
        links |= {(relay.name, t): column for relay, column in zip(heard, identity(k), strict=True)}
    return Network(layers, links, names, field)


def random(
    layers: int = 4,
    nodes: int = 2,
    ports: int = 2,
    destinations: int = 2,
    *,
    field: int = 2,
    density: float = 0.5,
    seed: int = 0,
) -> Network:
    """Random matrices, each entry nonzero with probability `density`. The last layer is the destinations."""
    field, ports = checked_order(field), whole(ports, "ports", 1)
    if not isinstance(density, int | float) or not 0 <= density <= 1:
        raise InputError(f"density must be a number from 0 to 1, not {shown(density)}.")
    layers, nodes = whole(layers, "layers", 2, limits.LAYERS), whole(nodes, "nodes", 1)
    whole((layers - 2) * nodes, "The number of nodes", limit=limits.NODES)
    names = [f"t{l + 1}" for l in range(whole(destinations, "destinations", 1, limits.DESTINATIONS))]
    relays = [[Node(f"v{i}_{j + 1}", ports, ports) for j in range(nodes)] for i in range(2, layers)]
    grid = [[Node("s", 0, ports)], *relays, [Node(t, ports) for t in names]]
    check_size(grid)
    generator = np.random.default_rng(whole(seed, "The seed"))
    links: dict[tuple[str, str], Ints] = {}
    for senders, hearers in pairwise(grid):
        shape = (len(senders), len(hearers), ports, ports)
        blocks = generator.integers(1, field, shape) * (generator.random(shape) < density)
        links |= {
            (u.name, v.name): blocks[j, k] for j, u in enumerate(senders) for k, v in enumerate(hearers)
        }
    return Network(grid, links, names, field)
