"""Wired graphs as relay networks: the setting of Jaggi et al., which the paper generalises."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

from ..algebra.field import Ints
from ..network.folding import Folding
from ..network.layers import Network, Node, check_size
from ..network.mesh import Mesh
from ..support import limits
from ..support.errors import InputError, shown, whole
from ..support.names import ByName
from .edges import HOW_TO_STREAM, Edge, EdgeList, edge_list, terminals, warn
from .values import measured, number

PASS_THROUGH = "~"  # starts the name of a node that only carries a link across a layer
Cable = tuple[str, str, int]


def wired(
    graph: Any,
    source: Any,
    destinations: Any,
    *,
    field: int = 2,
    capacity: str | None = None,
    mesh: bool = False,
) -> Network | Mesh:
    """The network in which each unit of a link's `capacity` is a port at either end.

    `graph` is any networkx graph, or a list of (from, to) and (from, to, capacity). A link with no
    capacity counts 1, and parallel links add up. Self-loops and nodes that cannot help are dropped.
    `capacity` names the links' attribute that holds it, such as "weight".

    An acyclic graph keeps every max-flow. Any other is oriented first, which may cost capacity when there
    are several destinations: the result's `graph_max_flow` has what the graph itself offers each.
    With `mesh`, the result is a `Mesh`, which keeps every max-flow of any graph. An undirected link is then
    full duplex: it carries its capacity both ways at once.

    >>> from ldrn_lab import capacity
    >>> capacity(wired([("s", "a", 2), ("a", "t", 3), ("s", "t")], "s", ["t"]))
    3
    """
    listed = measured(edge_list(graph, "capacity"), capacity, "wired")
    source, destinations = terminals(listed, source, destinations)
    capacities = link_capacities(listed)  # bad input is refused before the wait for networkx

    import networkx as nx

    from .orientation import useful_part, widest_needed

    arcs = nx.DiGraph()
    arcs.add_nodes_from(listed.nodes)
    arcs.add_weighted_edges_from(((u, v, c) for (u, v), c in capacities.items()), "capacity")
    arcs = useful_part(arcs, source, destinations)
    make = _mesh if mesh else _network
    try:
        return make(arcs, source, destinations, field)
    except InputError:  # too large as it stands, but no link needs more than the largest max-flow
        enough = widest_needed(arcs, source, destinations)
        for edge in listed.edges:
            if arcs.has_edge(*edge[:2]) and min(enough, link_capacity(edge)) > limits.NODE_PORTS:
                raise InputError(
                    f"{edge.place}: the capacity {shown(edge.values['capacity'])} is above the limit of "
                    f"{limits.NODE_PORTS}, since each unit becomes a port. Use a larger unit, "
                    "such as Gbit/s for bit/s."
                ) from None
        if not (wide := [data for *_, data in arcs.edges(data=True) if data["capacity"] > enough]):
            raise
    for data in wide:
        data["capacity"] = enough
    network = make(arcs, source, destinations, field)
    warn(f"To fit the limit on ports, {len(wide)} link(s) were trimmed to {enough}. No max-flow changes.")
    return network


def _mesh(arcs: Any, source: str, destinations: tuple[str, ...], field: int) -> Mesh:
    (nodes, _), links = _plugged([list(arcs)] * 2, list(arcs.edges(data="capacity")), "The mesh")
    mesh = Mesh(nodes, links, source, destinations, field)
    Folding(mesh)  # refuses too many registers now, while wide links can still be trimmed
    return mesh


def _network(arcs: Any, source: str, destinations: tuple[str, ...], field: int) -> Network:
    import networkx as nx

    from .orientation import max_flows, orient, useful_part

    if nx.is_directed_acyclic_graph(arcs):
        return _layered(arcs, source, destinations, field)
    for v, ports in arcs.in_degree(destinations, "capacity"):  # refuse before the search, not after it
        whole(ports, f"The capacity into {v}, in ports (try a larger unit),", limit=limits.NODE_PORTS)
    offered = max_flows(arcs, source, destinations)
    forwards = useful_part(orient(arcs, source, offered), source, destinations)
    network, kept = _layered(forwards, source, destinations, field), max_flows(forwards, source, destinations)
    vars(network)["graph_max_flow"] = ByName(offered)
    if note := orientation_note(network, kept):
        warn(note)
    if min(kept.values()) < (rate := min(offered.values())):
        try:
            _mesh(arcs, source, destinations, field)
            warn(f"A stream needs no orienting, and reaches rate {rate}: {HOW_TO_STREAM}.")
        except InputError:
            warn(f"A stream (--stream) would reach rate {rate}, but takes only smaller graphs or capacities.")
    return network


def orientation_note(network: Network, kept: dict[str, int]) -> str:
    """What orienting the graph cost, if anything."""
    offered = network.graph_max_flow.items()
    losses = [f"{t} keeps {kept[t]} of the graph's max-flow {flow}" for t, flow in offered if kept[t] < flow]
    return f"Orienting the graph cost capacity: {'; '.join(losses)}." if losses else ""


def link_capacities(graph: EdgeList) -> dict[tuple[str, str], int]:
    """A measured graph's capacity from each node to each other, where it is not 0."""
    total: Counter[tuple[str, str]] = Counter()
    for edge in graph.edges:
        if edge.sender != edge.hearer:
            capacity = link_capacity(edge)
            total[edge.sender, edge.hearer] += capacity
            if edge.two_way:
                total[edge.hearer, edge.sender] += capacity
    return dict(+total)


def link_capacity(edge: Edge) -> int:
    """A measured link's capacity, which is 1 if it has none."""
    return whole(number(edge, "capacity"), f"{edge.place}: the capacity") if edge.values else 1


def _layered(arcs: Any, source: str, destinations: tuple[str, ...], field: int) -> Network:
    """Put each node one layer past its latest sender, and carry longer links through small nodes."""
    import networkx as nx

    depth = {source: 0}
    for v in nx.topological_sort(arcs):
        depth.setdefault(v, 1 + max((depth[u] for u in arcs.pred[v]), default=0))
    whole(max(depth.values()) + 1, "The number of layers", limit=limits.LAYERS)
    carriers = sum(depth[v] - depth[u] - 1 for u, v in arcs.edges)
    whole(len(depth) + carriers, "The number of nodes, with pass-through ones,", limit=limits.NODES)
    hops: list[Cable] = []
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
    return Network(*_plugged(layers, hops), destinations, field)


def _plugged(
    layers: list[list[str]], cables: list[Cable], what: str = ""
) -> tuple[list[list[Node]], dict[tuple[str, str], Ints]]:
    """The nodes and their links' matrices, with each cable on the next free ports at either end."""
    rx: Counter[str] = Counter()
    tx: Counter[str] = Counter()
    first_ports = []
    for u, v, capacity in cables:
        first_ports.append((rx[v], tx[u]))
        rx[v] += capacity
        tx[u] += capacity
    nodes = [[Node(name, rx[name], tx[name]) for name in layer] for layer in layers]
    try:
        check_size(nodes, what)
    except InputError as error:
        raise InputError(f"{error} Each unit of capacity becomes a port: try a larger unit.") from None
    links: dict[tuple[str, str], Any] = {}
    for (u, v, capacity), (row, column) in zip(cables, first_ports, strict=True):
        links[u, v] = np.zeros((rx[v], tx[u]), dtype=np.uint8)
        links[u, v][row + np.arange(capacity), column + np.arange(capacity)] = 1
    return nodes, links


def _untangled(depth: dict[str, int], hops: list[Cable]) -> list[list[str]]:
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
