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
from ..support.errors import InputError, require_choice, require_int, short_repr

# The matrices of a link from a node with one transmit port to the top, or the bottom, of two receive ports.
_TOP = "[1; 0]"
_BOTTOM = "[0; 1]"


@cache
def four_layers() -> Network:
    """The running example, shaped like the paper's Figure 1.

    It has capacity 3, but forwarding alone gets only 2.

    Returns
    -------
    Network
        Over GF(2): the source s, relays a and b, relays c and d, and destinations t1 and t2.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.four_layers()
    >>> len(net.layers), net.destinations
    (4, ('t1', 't2'))
    >>> lab.capacity(net)
    3
    """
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
    """A network small enough to work both cases of Section 3 by hand.

    Port b.0 is in t1's flow, and disturbs t2's. If the source sends w0 and w1 as they are, then a hears w0,
    b hears w0 and w1, and c hears w0 + w1. t1 hears a and b; t2 hears c, and a + b.

    Returns
    -------
    Network
        Over GF(2): the source s, relays a, b and c, and destinations t1 and t2.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.crosstalk()
    >>> net.links["b", "t2"].tolist()
    [[0], [1]]
    >>> lab.capacity(net)
    2
    """
    links = {
        ("s", "a"): "[1 0]",
        ("s", "b"): "[1 0; 0 1]",
        ("s", "c"): "[1 1]",
        ("a", "t1"): _TOP,
        ("b", "t1"): _BOTTOM,
        ("a", "t2"): _BOTTOM,
        ("b", "t2"): _BOTTOM,
        ("c", "t2"): _TOP,
    }
    return Network([["s"], ["a", "b", "c"], ["t1", "t2"]], links, ["t1", "t2"])


def fan() -> Network:
    """Four destinations that all hear one relay, m.

    Each destination forbids some choices of θ at m's transmit port. Three of them forbid lines through θ = 0.

    Returns
    -------
    Network
        Over GF(5): the source s, relays a, b, c and m, and destinations t1 to t4.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.fan()
    >>> net.order, net.destinations
    (5, ('t1', 't2', 't3', 't4'))
    >>> lab.capacity(net)
    2
    """
    links = {
        ("s", "a"): "[1 0]",
        ("s", "b"): "[0 1]",
        ("s", "c"): "[1 1]",
        ("s", "m"): "[1 0; 0 1]",
        ("b", "t1"): _TOP,
        ("a", "t2"): _TOP,
        ("c", "t3"): _TOP,
        ("a", "t4"): _TOP,
        ("b", "t4"): _BOTTOM,
        ("m", "t1"): _BOTTOM,
        ("m", "t2"): _BOTTOM,
        ("m", "t3"): _BOTTOM,
        ("m", "t4"): "[1; 2]",
    }
    names = ["t1", "t2", "t3", "t4"]
    return Network([["s"], ["a", "b", "c", "m"], names], links, names, field=5)


def tight(q: int = 2) -> Network:
    """A network over GF(q) with q destinations, which no one-round linear code serves at capacity.

    The paper's construction needs a field with more elements than there are destinations, and this shows
    that as many are not enough. Relays a, b and c hear x1, x2 and x1 + x2. t1 hears a and b; for each λ ≠ 0,
    another destination hears c and a + λb.

    Parameters
    ----------
    q : int, default 2
        The order of the field, a prime power, and also the number of destinations.

    Returns
    -------
    Network
        A network of capacity 2, with destinations t1 to tq.

    Raises
    ------
    InputError
        If `q` is not a prime power, or is above the limit on destinations.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.tight(3)
    >>> lab.capacity(net)
    2
    >>> lab.construct(net).code.rounds
    2
    """
    q = checked_order(q, "q", limits.DESTINATIONS)
    top, bottom = [[1], [0]], [[0], [1]]
    links = {
        ("s", "a"): [[1, 0]],
        ("s", "b"): [[0, 1]],
        ("s", "c"): [[1, 1]],
        ("a", "t1"): top,
        ("b", "t1"): bottom,
    }
    names = [f"t{n}" for n in range(1, q + 1)]
    for scale, t in enumerate(names[1:], 1):
        links["a", t] = bottom
        links["b", t] = [[0], [scale]]
        links["c", t] = top
    return Network([["s"], ["a", "b", "c"], names], links, names, q)


def reroute(move: str = "back") -> Network:
    """A network of capacity 2 in which the first path that the search finds blocks the second.

    Parameters
    ----------
    move : {"back", "sender", "hearer"}, default "back"
        The move by which the search for a flow must reroute the first path: going back a layer, changing
        a port that sends, or changing a port that hears.

    Returns
    -------
    Network
        Over GF(2), with the source s and one destination, t.

    Raises
    ------
    InputError
        If `move` is none of the three.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> [lab.capacity(lab.examples.reroute(move)) for move in ("back", "sender", "hearer")]
    [2, 2, 2]
    """
    move = require_choice(move, ("sender", "hearer", "back"), "reroute", "move")
    if move == "sender":
        relays = [["a", "b"]]
        links = {("s", "a"): "[1 0]", ("s", "b"): "[0 1]", ("a", "t"): "[1 0; 0 1]", ("b", "t"): _TOP}
    elif move == "hearer":
        relays = [["a", "b"]]
        links = {("s", "a"): "[0 1; 1 0]", ("s", "b"): "[0 1]", ("a", "t"): _BOTTOM, ("b", "t"): _TOP}
    else:
        relays = [["a", "b"], ["c", "d"]]
        links = {
            ("s", "a"): "[0 1; 0 0]",
            ("s", "b"): "[1 0]",
            ("a", "c"): "[1 1; 1 1]",
            ("a", "d"): "[0 1; 0 0]",
            ("b", "c"): _BOTTOM,
            ("c", "t"): _BOTTOM,
            ("d", "t"): _TOP,
        }
    return Network([["s"], *relays, ["t"]], links, ["t"])


def butterfly(field: int = 2) -> Network:
    """The wired butterfly of Ahlswede, Cai, Li and Yeung.

    Both destinations need the one link from c to d, so coding gets rate 2, and forwarding gets 1.

    Parameters
    ----------
    field : int, default 2
        The order q of the field, a prime power.

    Returns
    -------
    Network
        Five layers, with destinations t1 and t2. The nodes whose names start with "~" only carry the two
        side links across a layer.

    Raises
    ------
    InputError
        If `field` is not a prime power, or is too large.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.capacity(lab.examples.butterfly())
    2
    """
    # This is what `wired` makes of the graph. Written out, it spares every widget's menu loading networkx.
    a3, b3, a4, b4 = "~a>t1:3", "~b>t2:3", "~a>t1:4", "~b>t2:4"
    links = {
        # down one side
        ("s", "a"): "[1 0]",
        ("a", a3): "[1 0]",
        (a3, a4): "[1]",
        (a4, "t1"): _TOP,
        # down the other
        ("s", "b"): "[0 1]",
        ("b", b3): "[0 1]",
        (b3, b4): "[1]",
        (b4, "t2"): _BOTTOM,
        # through the middle
        ("a", "c"): "[0 1; 0 0]",
        ("b", "c"): "[0 0; 1 0]",
        ("c", "d"): "[1]",
        ("d", "t1"): "[0 0; 1 0]",
        ("d", "t2"): "[0 1; 0 0]",
    }
    layers = [["s"], ["a", "b"], [a3, "c", b3], [a4, "d", b4], ["t1", "t2"]]
    return Network(layers, links, ["t1", "t2"], field)


def combination(n: int = 4, k: int = 2, field: int = 2) -> Network:
    """The combination network C(n, k).

    The source feeds n relays, one symbol each, and each set of k relays feeds a destination of its own.

    Parameters
    ----------
    n : int, default 4
        The number of relays.
    k : int, default 2
        How many relays each destination hears, from 1 to n.
    field : int, default 2
        The order q of the field, a prime power.

    Returns
    -------
    Network
        A network of capacity k, with relays r1 to rn, and n-choose-k destinations t1, t2, ...

    Raises
    ------
    InputError
        If `n` or `k` is out of range, there would be too many destinations, or `field` is not a prime power.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.combination(5, 3)
    >>> len(net.destinations), lab.capacity(net)
    (10, 3)
    """
    n = require_int(n, "n", 1, limits.NODE_PORTS)
    k = require_int(k, "k", 1, n)
    g = require_int(math.comb(n, k), "The number of destinations", 1, limits.DESTINATIONS)
    relays = [Node(f"r{j}", rx=1, tx=1) for j in range(1, n + 1)]
    names = [f"t{l}" for l in range(1, g + 1)]
    layers = [[Node("s", tx=n)], relays, [Node(t, rx=k) for t in names]]
    check_size(layers)
    links = {("s", relay.name): row for relay, row in zip(relays, identity(n), strict=True)}
    for t, heard in zip(names, combinations(relays, k), strict=True):
        for relay, column in zip(heard, identity(k), strict=True):
            links[relay.name, t] = column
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
    """A network with a random matrix from each node to each node of the next layer.

    Parameters
    ----------
    layers : int, default 4
        The number of layers, counting the source's and the destinations'. It is at least 2.
    nodes : int, default 2
        The number of relays in each layer between those two.
    ports : int, default 2
        The number of ports on each side of a node.
    destinations : int, default 2
        The number of destinations, which make up the last layer.
    field : int, default 2
        The order q of the field, a prime power.
    density : float, default 0.5
        The probability that an entry is not 0. Every other value is then equally likely.
    seed : int, default 0
        The same seed gives the same network.

    Returns
    -------
    Network
        The source is s, relay j of layer i is vi_j, and the destinations are t1, t2, ... The capacity is
        at most `ports`, and may be 0.

    Raises
    ------
    InputError
        If an argument is out of range, or the network would pass a limit on size.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.random(layers=3, nodes=2, ports=4, destinations=3, seed=1)
    >>> list(net.nodes)
    ['s', 'v2_1', 'v2_2', 't1', 't2', 't3']
    >>> net.links["s", "v2_1"].shape
    (4, 4)
    """
    field = checked_order(field)
    ports = require_int(ports, "ports", 1)
    if not isinstance(density, int | float) or not 0 <= density <= 1:
        raise InputError(f"density must be a number from 0 to 1, not {short_repr(density)}.")
    layers = require_int(layers, "layers", 2, limits.LAYERS)
    nodes = require_int(nodes, "nodes", 1)
    require_int((layers - 2) * nodes, "The number of nodes", limit=limits.NODES)
    destinations = require_int(destinations, "destinations", 1, limits.DESTINATIONS)
    names = [f"t{l + 1}" for l in range(destinations)]
    relays = [[Node(f"v{i}_{j + 1}", ports, ports) for j in range(nodes)] for i in range(2, layers)]
    grid = [[Node("s", 0, ports)], *relays, [Node(t, ports) for t in names]]
    check_size(grid)
    generator = np.random.default_rng(require_int(seed, "The seed"))
    links: dict[tuple[str, str], Ints] = {}
    for senders, hearers in pairwise(grid):
        shape = (len(senders), len(hearers), ports, ports)
        entries = generator.integers(1, field, shape)
        blocks = np.where(generator.random(shape) < density, entries, 0)
        for j, sender in enumerate(senders):
            for k, hearer in enumerate(hearers):
                links[sender.name, hearer.name] = blocks[j, k]
    return Network(grid, links, names, field)
