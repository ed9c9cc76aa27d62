"""Wireless networks in the deterministic model of Avestimehr, Diggavi and Tse."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..algebra.field import Ints
from ..network.layers import Network, Node, check_size
from ..network.mesh import Mesh
from ..support import limits
from ..support.errors import InputError, whole
from .edges import HOW_TO_STREAM, Edge, EdgeList, edge_list, terminals, warn
from .values import measured, number

Gains = dict[tuple[str, str], int]


class NoLayersError(InputError):
    """Sound radio links that only a mesh can hold. The message's first line names one of them."""


def wireless(
    graph: Any, source: Any, destinations: Any, *, field: int = 2, mesh: bool = False
) -> Network | Mesh:
    """The network in which a link of gain n delivers its sender's top n bits at the bottom of its hearer's.

    `graph` is a networkx graph whose links have a `gain` (bit levels) or an `snr_db`, or a list of
    (from, to, gain) or (from, to, {"snr_db": ...}). An SNR gives n = ⌈½·log2 SNR⌉ levels, and at least 0:
    the convention for a real Gaussian channel. Every node has as many ports as the largest gain, the most
    significant first. A node's layer is its distance from the source; nodes out of its reach are dropped.
    With `mesh`, the result is a `Mesh` of all the radios, which needs no layers. An undirected link is then
    full duplex: a radio hears while it sends.

    >>> wireless([("s", "a", 3), ("a", "t", 2)], "s", ["t"]).links["a", "t"].tolist()
    [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
    """
    listed = measured(edge_list(graph, "gain"), kind="wireless")
    make = _mesh if mesh else _network
    return make(listed, *terminals(listed, source, destinations), field)


def _mesh(listed: EdgeList, source: str, destinations: tuple[str, ...], field: int) -> Mesh:
    gains = link_gains(listed)
    nodes = _radios(listed.nodes, source, gains)
    check_size([nodes, nodes], "The mesh")
    return Mesh(nodes, _shifts(gains), source, destinations, field)


def _network(listed: EdgeList, source: str, destinations: tuple[str, ...], field: int) -> Network:
    import networkx as nx

    every = link_gains(listed)
    given = nx.DiGraph(list(every))
    given.add_node(source)
    depth = nx.single_source_shortest_path_length(given, source)
    gains, unused = {}, []
    for edge in listed.edges:
        u, v = edge[:2]
        if u in depth and (u, v) in every:
            u, v = sorted((u, v), key=depth.__getitem__) if edge.two_way else (u, v)
            if depth[v] != depth[u] + 1:
                route = " → ".join(nx.shortest_path(given, source, v))
                raise NoLayersError(
                    f"{edge.place} breaks the layering: a link must go to the next layer, but {u} is in "
                    f"layer {depth[u] + 1}, and {v} is in layer {depth[v] + 1} (by {route}).\n"
                    f"A mesh needs no layers: {HOW_TO_STREAM}."
                )
            gains[u, v] = every[u, v]
            if edge.two_way and u != source and (v,) != destinations and given.in_degree(v) > 1:
                unused.append(f"{v} → {u}")
    if unused:
        warn(
            f"Two-way radio links are used only away from the source, so {unused[0]}, for one, is not. "
            f"To use them both ways, {HOW_TO_STREAM}."
        )
    last = max(1, *depth.values())
    whole(last + 1, "The number of layers", limit=limits.LAYERS)
    depth = dict.fromkeys(destinations, last) | depth
    layers: list[list[Node]] = [[] for _ in range(last + 1)]
    for node in _radios([name for name in listed.nodes if name in depth], source, gains):
        layers[depth[node.name]].append(node)
    check_size(layers)
    return Network(layers, _shifts(gains), destinations, field)


def _radios(names: list[str], source: str, gains: Gains) -> list[Node]:
    q, senders = max(gains.values(), default=0), {u for u, _ in gains}
    deaf = {source} - {v for _, v in gains}
    return [Node(name, q * (name not in deaf), q * (name in senders)) for name in names]


def _shifts(gains: Gains) -> dict[tuple[str, str], Ints]:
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
        u, v = edge[:2]
        for ends in dict.fromkeys([(u, v), (v, u)] if edge.two_way else [(u, v)]):
            if ends in gains:
                raise InputError(f"{edge.place} is given twice, but a pair of radios has one gain.")
            gains[ends] = link_gain(edge)
    return {(u, v): gain for (u, v), gain in gains.items() if gain and u != v}


def link_gain(edge: Edge) -> int:
    """A measured link's gain, in bit levels."""
    given = list(edge.values)
    if len(given) != 1:
        raise InputError(
            f"{edge.place} needs either a gain or an snr_db, but has {'both' if given else 'neither'}."
        )
    value = number(edge, given[0])
    gain = value if given == ["gain"] else levels(max(-1.0, min(value, 1e12)))
    return whole(gain, f"{edge.place}: the gain in bit levels", limit=limits.NODE_PORTS)
