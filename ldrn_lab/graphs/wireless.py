"""Wireless networks in the deterministic model of Avestimehr, Diggavi and Tse."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable

import numpy as np

from ..algebra.field import Ints
from ..meshes.mesh import Mesh
from ..network.layers import Network, Node, check_size
from ..support import limits
from ..support.errors import InputError, require_int
from .doubts import mention_dropped
from .edges import HOW_TO_STREAM, Edge, EdgeList, GraphLike, edge_list, terminals, warn
from .values import measured, number

Gains = dict[tuple[str, str], int]  # by sender and hearer


class NoLayersError(InputError):
    """Sound radio links that only a mesh can hold. The message's first line names one of them."""


def wireless(
    graph: GraphLike,
    source: Hashable,
    destinations: Iterable[Hashable] | Hashable,
    *,
    field: int = 2,
    mesh: bool = False,
) -> Network | Mesh:
    """Turn radio links into a relay network, in the deterministic model.

    A link of gain n delivers its sender's top n bits at the bottom of its hearer's, and a hearer gets the
    sum of all that reaches it. Every node has as many ports as the largest gain, the most significant
    first. A node's layer is its distance from the source, and nodes out of the source's reach are dropped.

    Parameters
    ----------
    graph : networkx graph or list of tuples
        A networkx graph whose links have a `gain` (in bit levels) or an `snr_db`, or a list of
        (from, to, gain) or (from, to, {"snr_db": ...}). An SNR gives n = ⌈½·log2 SNR⌉ levels, and at
        least 0: the convention for a real Gaussian channel.
    source : node
        The radio that has the message, by its name or its networkx id.
    destinations : list of nodes, or one node
        The radios that want the message.
    field : int, default 2
        The order q of the field, a prime power.
    mesh : bool, default False
        Make a `Mesh` of all the radios, which needs no layers. An undirected link is then full duplex:
        a radio hears while it sends.

    Returns
    -------
    Network or Mesh
        A `Mesh` if `mesh` is true, and otherwise a `Network`.

    Raises
    ------
    InputError
        If the source or a destination is not in the graph, a link is given twice or does not have exactly
        one of a gain and an SNR, or the result would pass a limit on size. Without `mesh`, also if a link
        does not go from one layer to the next.

    Examples
    --------
    The second link is the weaker, so t hears only the top two of a's three bits.

    >>> import ldrn_lab as lab
    >>> net = lab.wireless([("s", "a", 3), ("a", "t", 2)], "s", ["t"])
    >>> net.links["a", "t"].tolist()
    [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
    >>> lab.capacity(net)
    2
    >>> lab.capacity(lab.wireless([("s", "t", {"snr_db": 20})], "s", ["t"]))
    4
    """
    listed = measured(edge_list(graph, "gain"), kind="wireless")
    source, destinations = terminals(listed, source, destinations)
    if mesh:
        return _mesh(listed, source, destinations, field)
    return _network(listed, source, destinations, field)


def _mesh(listed: EdgeList, source: str, destinations: tuple[str, ...], field: int) -> Mesh:
    """All the radios and all their links."""
    gains = link_gains(listed)
    nodes = _radios(listed.nodes, source, gains)
    check_size([nodes, nodes], "The mesh")  # as large as one hop from every node to every node
    return Mesh(nodes, _shifts(gains), source, destinations, field)


def _network(listed: EdgeList, source: str, destinations: tuple[str, ...], field: int) -> Network:
    """The radios in layers. A destination that the source cannot reach goes in the last."""
    depth, gains = _layering(listed, source, destinations)
    last = max(1, *depth.values())
    require_int(last + 1, "The number of layers", limit=limits.LAYERS)
    depth = dict.fromkeys(destinations, last) | depth
    # Whoever gives a link a gain of 0 means to cut its hearer off.
    cut_off = {edge.hearer for edge in listed.edges if "gain" in edge.values and link_gain(edge) == 0}
    dropped = [name for name in listed.nodes if name not in depth and name not in cut_off]
    mention_dropped(dropped, "the source cannot reach them")
    layers: list[list[Node]] = [[] for _ in range(last + 1)]
    for node in _radios([name for name in listed.nodes if name in depth], source, gains):
        layers[depth[node.name]].append(node)
    check_size(layers)
    return Network(layers, _shifts(gains), destinations, field)


def _layering(listed: EdgeList, source: str, destinations: tuple[str, ...]) -> tuple[dict[str, int], Gains]:
    """Each radio's distance from the source, and the gains of the links from one layer to the next."""
    import networkx as nx

    all_gains = link_gains(listed)
    arcs = nx.DiGraph(list(all_gains))
    arcs.add_node(source)
    depth = nx.single_source_shortest_path_length(arcs, source)
    gains = {}
    unused = []
    for edge in listed.edges:
        u, v = edge.sender, edge.hearer
        if u not in depth or (u, v) not in all_gains:
            continue
        if edge.two_way and depth[v] < depth[u]:
            u, v = v, u
        if depth[v] != depth[u] + 1:
            route = " → ".join(nx.shortest_path(arcs, source, v))
            raise NoLayersError(
                f"{edge.place} breaks the layering: a link must go to the next layer, but {u} is in "
                f"layer {depth[u] + 1}, and {v} is in layer {depth[v] + 1} (by {route}).\n"
                f"A mesh needs no layers: {HOW_TO_STREAM}."
            )
        gains[u, v] = all_gains[u, v]
        # The way back is of no use if it leads to the source, if it leaves the only destination,
        # or if v hears nobody but u.
        if edge.two_way and u != source and destinations != (v,) and arcs.in_degree(v) > 1:
            unused.append(f"{v} → {u}")
    if unused:
        warn(
            f"Two-way radio links are used only away from the source, so {unused[0]}, for one, is not. "
            f"To use them both ways, {HOW_TO_STREAM}."
        )
    return depth, gains


def _radios(names: list[str], source: str, gains: Gains) -> list[Node]:
    """Nodes with a port for each bit level. Only senders transmit; the source hears only if it is sent to."""
    q = max(gains.values(), default=0)
    senders = {u for u, _ in gains}
    hearers = {v for _, v in gains}
    nodes = []
    for name in names:
        rx = q if name != source or name in hearers else 0
        tx = q if name in senders else 0
        nodes.append(Node(name, rx, tx))
    return nodes


def _shifts(gains: Gains) -> dict[tuple[str, str], Ints]:
    """Each link's matrix."""
    q = max(gains.values(), default=0)
    return {ends: shift(q, gain) for ends, gain in gains.items()}


def shift(q: int, gain: int) -> Ints:
    """S^(q − gain), where S moves every bit one level down."""
    return np.eye(q, k=gain - q, dtype=np.int64)


def levels(snr_db: float) -> int:
    """⌈½·log2 SNR⌉, and at least 0: one level for each 6.02 dB.

    >>> [levels(snr) for snr in (-3, 0, 6, 7, 20)]
    [0, 0, 1, 2, 4]
    """
    return max(0, math.ceil(snr_db / (20 * math.log10(2)) - 1e-9))


def link_gains(graph: EdgeList) -> Gains:
    """A measured graph's gain from each node to each other, where it is not 0."""
    gains = {}
    for edge in graph.edges:
        directions = [(edge.sender, edge.hearer)]
        if edge.two_way and edge.sender != edge.hearer:
            directions.append((edge.hearer, edge.sender))
        for ends in directions:
            if ends in gains:
                raise InputError(f"{edge.place} is given twice, but a pair of radios has one gain.")
            gains[ends] = link_gain(edge)
    return {(u, v): gain for (u, v), gain in gains.items() if gain and u != v}


def link_gain(edge: Edge) -> int:
    """A measured link's gain, in bit levels."""
    if len(edge.values) != 1:
        found = "both" if edge.values else "neither"
        raise InputError(f"{edge.place} needs either a gain or an snr_db, but has {found}.")
    if "gain" in edge.values:
        gain = number(edge, "gain")
    else:
        snr_db = number(edge, "snr_db")
        gain = levels(max(-1.0, min(snr_db, 1e12)))  # a huge integer would overflow a float
    return require_int(gain, f"{edge.place}: the gain in bit levels", limit=limits.NODE_PORTS)
