"""Wireless networks in the deterministic model of Avestimehr, Diggavi and Tse."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..algebra.field import Ints
from ..network.layers import Network, Node, check_size
from ..support import limits
from ..support.errors import InputError, whole
from .edges import Edge, edge_list, number, terminals


def wireless(graph: Any, source: Any, destinations: Any, *, field: int = 2) -> Network:
    """The network in which a link of gain n delivers its sender's top n bits at the bottom of its hearer's.

    `graph` is a networkx graph whose links have a `gain` (bit levels) or an `snr_db`, or a list of
    (from, to, gain) or (from, to, {"snr_db": ...}). An SNR gives n = ⌈½·log2 SNR⌉ levels, and at least 0:
    the convention for a real Gaussian channel. Every node has as many ports as the largest gain, the most
    significant first. A node's layer is its distance from the source; nodes out of its reach are dropped.

    >>> wireless([("s", "a", 3), ("a", "t", 2)], "s", ["t"]).links["a", "t"].tolist()
    [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
    """
    import networkx as nx

    listed = edge_list(graph, "gain")
    source, destinations = terminals(listed, source, destinations)
    given = nx.DiGraph() if listed.directed else nx.Graph()
    given.add_nodes_from(listed.nodes)
    for edge in listed.edges:
        if given.has_edge(edge.sender, edge.hearer):
            raise InputError(f"{edge.place} is given twice, but a pair of radios has one gain.")
        given.add_edge(edge.sender, edge.hearer, edge=edge, gain=_gain(edge))
    given.remove_edges_from([(u, v) for u, v, gain in given.edges(data="gain") if gain == 0 or u == v])
    depth = nx.single_source_shortest_path_length(given, source)
    gains = {}
    for u, v, data in given.edges(data=True):
        if u in depth:
            u, v = (u, v) if listed.directed else sorted((u, v), key=depth.get)
            if depth[v] != depth[u] + 1:
                route = " → ".join(nx.shortest_path(given, source, v))
                raise InputError(
                    f"{data['edge'].place} breaks the layering: a link must go to the next layer, "
                    f"but {u} is in "
                    f"layer {depth[u] + 1}, and {v} is in layer {depth[v] + 1} (by {route})."
                )
            gains[u, v] = data["gain"]
    last = max(1, *depth.values())
    whole(last + 1, "The number of layers", limit=limits.LAYERS)
    depth = dict.fromkeys(destinations, last) | depth
    q, senders = max(gains.values(), default=0), {u for u, _ in gains}
    layers: list[list[Node]] = [[] for _ in range(last + 1)]
    for name in listed.nodes:
        if name in depth:
            layers[depth[name]].append(Node(name, q * (name != source), q * (name in senders)))
    check_size(layers)
    return Network(layers, {ends: shift(q, gain) for ends, gain in gains.items()}, destinations, field)


def shift(q: int, gain: int) -> Ints:
    """S^(q − gain), where S moves every bit one level down."""
    return np.eye(q, k=gain - q, dtype=np.int64)


def levels(snr_db: float) -> int:
    """⌈½·log2 SNR⌉, and at least 0: one level for each 6.02 dB.

    >>> [levels(snr) for snr in (-3, 0, 6, 7, 20)]
    [0, 0, 1, 2, 4]
    """
    return max(0, math.ceil(snr_db / (20 * math.log10(2)) - 1e-9))


def _gain(edge: Edge) -> int:
    given = [key for key in ("gain", "snr_db") if edge.values.get(key) not in (None, "")]
    if len(given) != 1:
        raise InputError(
            f"{edge.place} needs either a gain or an snr_db, but has {'both' if given else 'neither'}."
        )
    value = number(edge, given[0])
    gain = value if given == ["gain"] else levels(max(-1.0, min(value, 1e12)))
    return whole(gain, f"{edge.place}: the gain in bit levels", limit=limits.NODE_PORTS)
