"""Wired graphs as relay networks: the setting of Jaggi et al., which the paper generalises."""

from __future__ import annotations

import logging
from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

from ..network.layers import Network, Node, check_size
from ..support import limits
from ..support.errors import InputError, shown, whole
from ..support.names import ByName
from .edges import Edge, EdgeList, edge_list, number, terminals

PASS_THROUGH = "~"  # starts the name of a node that only carries a link across a layer


def wired(graph: Any, source: Any, destinations: Any, *, field: int = 2) -> Network:
    """The network in which each unit of a link's `capacity` is a port at either end.

    `graph` is any networkx graph, or a list of (from, to) and (from, to, capacity). A link with no
    capacity counts 1, and parallel links add up. Self-loops and nodes that cannot help are dropped.

    An acyclic graph keeps every max-flow. Any other is oriented first, which may cost capacity when there
    are several destinations: the result's `graph_max_flow` has what the graph itself offers each.

    >>> from ldrn_lab import capacity
    >>> capacity(wired([("s", "a", 2), ("a", "t", 3), ("s", "t")], "s", ["t"]))
    3
    """
    listed = edge_list(graph, "capacity")
    source, destinations = terminals(listed, source, destinations)
    capacities = _capacities(listed)  # bad input is refused before the wait for networkx

    import networkx as nx

    from .orientation import max_flows, orient, useful_part

    arcs = nx.DiGraph()
    arcs.add_nodes_from(listed.nodes)
    arcs.add_weighted_edges_from(((u, v, c) for (u, v), c in capacities.items() if c), "capacity")
    arcs = useful_part(arcs, source, destinations)
    if nx.is_directed_acyclic_graph(arcs):
        return _layered(arcs, source, destinations, field)
    for v, ports in arcs.in_degree(destinations, "capacity"):  # refuse before the search, not after it
        whole(ports, f"The capacity into {v}, in ports (try a larger unit),", limit=limits.NODE_PORTS)
    offered = max_flows(arcs, source, destinations)
    arcs = useful_part(orient(arcs, source, offered), source, destinations)
    network = _layered(arcs, source, destinations, field)
    vars(network)["graph_max_flow"] = ByName(offered)
    if note := orientation_note(network, max_flows(arcs, source, destinations)):
        logging.getLogger("ldrn_lab").warning(note)
    return network


def orientation_note(network: Network, kept: dict[str, int]) -> str:
    """What orienting the graph cost, if anything."""
    offered = network.graph_max_flow.items()
    losses = [f"{t} keeps {kept[t]} of the graph's max-flow {flow}" for t, flow in offered if kept[t] < flow]
    return f"Orienting the graph cost capacity: {'; '.join(losses)}." if losses else ""


def _capacities(listed: EdgeList) -> Counter[tuple[str, str]]:
    total: Counter[tuple[str, str]] = Counter()
    for edge in listed.edges:
        if edge.sender != edge.hearer:
            capacity = _capacity(edge)
            total[edge.sender, edge.hearer] += capacity
            if not listed.directed:
                total[edge.hearer, edge.sender] += capacity
    return total


def _capacity(edge: Edge) -> int:
    if edge.values.get("capacity") in (None, ""):
        return 1
    capacity = number(edge, "capacity")
    if capacity > limits.NODE_PORTS:
        raise InputError(
            f"{edge.place}: the capacity {shown(edge.values['capacity'])} is above the limit of "
            f"{limits.NODE_PORTS}, since each unit becomes a port. Use a larger unit, "
            "such as Gbit/s for bit/s."
        )
    return whole(capacity, f"{edge.place}: the capacity")


def _layered(arcs: Any, source: str, destinations: tuple[str, ...], field: int) -> Network:
    """Put each node one layer past its latest sender, and carry longer links through small nodes."""
    import networkx as nx

    depth = {source: 0}
    for v in nx.topological_sort(arcs):
        depth.setdefault(v, 1 + max((depth[u] for u in arcs.pred[v]), default=0))
    whole(max(depth.values()) + 1, "The number of layers", limit=limits.LAYERS)
    carriers = sum(depth[v] - depth[u] - 1 for u, v in arcs.edges)
    whole(len(depth) + carriers, "The number of nodes, with pass-through ones,", limit=limits.NODES)
    hops: list[tuple[str, str, int]] = []
    for u, v, capacity in arcs.edges(data="capacity"):
        route = [u]
        for layer in range(depth[u] + 1, depth[v]):
            name = f"{PASS_THROUGH}{u}>{v}:{layer + 1}"
            while name in depth:
                name += "'"
            depth[name] = layer
            route.append(name)
        hops += [(a, b, capacity) for a, b in pairwise([*route, v])]
    layers = _untangled(depth, hops)
    height = {name: n for layer in layers for n, name in enumerate(layer)}
    hops.sort(key=lambda hop: (height[hop[0]], height[hop[1]]))
    rx: Counter[str] = Counter()
    tx: Counter[str] = Counter()
    first_ports = []
    for u, v, capacity in hops:
        first_ports.append((rx[v], tx[u]))
        rx[v] += capacity
        tx[u] += capacity
    nodes = [[Node(name, rx[name], tx[name]) for name in layer] for layer in layers]
    try:
        check_size(nodes)
    except InputError as error:
        raise InputError(f"{error} Each unit of capacity becomes a port: try a larger unit.") from None
    links = {}
    for (u, v, capacity), (row, column) in zip(hops, first_ports, strict=True):
        links[u, v] = np.zeros((rx[v], tx[u]), dtype=np.uint8)
        links[u, v][row + np.arange(capacity), column + np.arange(capacity)] = 1
    return Network(nodes, links, destinations, field)


def _untangled(depth: dict[str, int], hops: list[tuple[str, str, int]]) -> list[list[str]]:
    """The layers, each node placed level with its neighbours so that few wires cross in a drawing."""
    layers: list[list[str]] = [[] for _ in range(max(depth.values()) + 1)]
    neighbours: dict[str, list[str]] = {name: [] for name in depth}
    for name in depth:
        layers[depth[name]].append(name)
    for u, v, _ in hops:
        neighbours[u].append(v)
        neighbours[v].append(u)
    level = dict.fromkeys(depth, 0.5)
    for layer in [*layers, *reversed(layers), *layers]:
        layer.sort(key=lambda name: sum(level[n] for n in neighbours[name]) / max(1, len(neighbours[name])))
        level |= {name: (n + 0.5) / len(layer) for n, name in enumerate(layer)}
    return layers
