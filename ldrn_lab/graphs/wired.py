"""Wired graphs as relay networks: the setting of Jaggi et al., which the paper generalises."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..algebra.field import Ints
from ..meshes.folding import Folding
from ..meshes.mesh import Mesh
from ..network.layers import Network, Node, check_size
from ..support import limits
from ..support.errors import InputError, require_int, short_repr
from ..support.names import ByName
from .doubts import mention_dropped
from .edges import HOW_TO_STREAM, Edge, EdgeList, GraphLike, edge_list, terminals, warn
from .values import measured, number

if TYPE_CHECKING:
    import networkx as nx

PASS_THROUGH = "~"  # starts the name of a node that only carries a link across a layer


class Cable(NamedTuple):
    """A link that joins `capacity` ports of its sender to as many of its hearer, one to one."""

    sender: str
    hearer: str
    capacity: int


def wired(
    graph: GraphLike,
    source: Hashable,
    destinations: Iterable[Hashable] | Hashable,
    *,
    field: int = 2,
    capacity: str | None = None,
    mesh: bool = False,
) -> Network | Mesh:
    """Turn a wired graph into a relay network.

    A wired graph is the special case of the paper's model with no broadcast and no interference. Each unit
    of a link's capacity becomes a port at either end, and the two ports are joined to nothing else. A link
    that skips layers is carried across them by pass-through nodes, whose names start with "~".

    An acyclic graph keeps every max-flow. Any other is oriented first, which may cost capacity when there
    are several destinations: the result's `graph_max_flow` then has what the graph itself offers each.

    Parameters
    ----------
    graph : networkx graph or list of tuples
        Any networkx graph, or a list of (from, to) and (from, to, capacity). A link with no capacity
        counts 1, and parallel links add up. Self-loops are dropped. So are nodes on no route from the source
        to a destination, with a warning.
    source : node
        The node that has the message, by its name or its networkx id.
    destinations : list of nodes, or one node
        The nodes that want the message.
    field : int, default 2
        The order q of the field, a prime power.
    capacity : str, optional
        The links' attribute that holds their capacities, such as "weight". By default it is the one
        called "capacity", "bandwidth" or the like.
    mesh : bool, default False
        Make a `Mesh`, which has no layers and keeps every max-flow of any graph. An undirected link is then
        full duplex: it carries its capacity both ways at once.

    Returns
    -------
    Network or Mesh
        A `Mesh` if `mesh` is true, and otherwise a `Network`.

    Raises
    ------
    InputError
        If the source or a destination is not in the graph, a capacity is not a whole number from 0 up,
        or the result would pass a limit on size.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.wired([("s", "a", 2), ("a", "t", 3), ("s", "t")], "s", ["t"])
    >>> lab.capacity(net)
    3
    >>> [[node.name for node in layer] for layer in net.layers]
    [['s'], ['a', '~s>t:2'], ['t']]

    In a ring of five nodes, there are two ways round.

    >>> import networkx as nx
    >>> lab.capacity(lab.wired(nx.cycle_graph(5), 0, [2]))
    2
    """
    listed = measured(edge_list(graph, "capacity"), capacity, "wired")
    source, destinations = terminals(listed, source, destinations)
    arcs = capacity_graph(listed)

    from .orientation import useful_part, widest_needed

    arcs = useful_part(arcs, source, destinations)
    dropped = [name for name in listed.nodes if name not in arcs]
    mention_dropped(dropped, "no route from the source to a destination passes through them")
    make = _mesh if mesh else _network
    try:
        return make(arcs, source, destinations, field)
    except InputError:  # too large as it stands, but no link needs more than the largest max-flow
        enough = widest_needed(arcs, source, destinations)
        _refuse_too_wide(listed, arcs, enough)
        wide = [data for _, _, data in arcs.edges(data=True) if data["capacity"] > enough]
        if not wide:
            raise
    for data in wide:
        data["capacity"] = enough
    network = make(arcs, source, destinations, field)
    warn(f"To fit the limit on ports, {len(wide)} link(s) were trimmed to {enough}. No max-flow changes.")
    return network


def _refuse_too_wide(listed: EdgeList, arcs: nx.DiGraph, enough: int) -> None:
    """Name a link that needs too many ports even when it is trimmed to `enough`."""
    for edge in listed.edges:
        if arcs.has_edge(edge.sender, edge.hearer) and min(enough, link_capacity(edge)) > limits.NODE_PORTS:
            raise InputError(
                f"{edge.place}: the capacity {short_repr(edge.values['capacity'])} is above the limit of "
                f"{limits.NODE_PORTS}, since each unit becomes a port. Use a larger unit, "
                "such as Gbit/s for bit/s."
            ) from None


def _mesh(arcs: nx.DiGraph, source: str, destinations: tuple[str, ...], field: int) -> Mesh:
    """The graph as it stands, with no layers."""
    cables = [Cable(*arc) for arc in arcs.edges(data="capacity")]
    # A mesh is as large as one hop from all of its nodes to all of its nodes.
    layers, links = _plug_in([list(arcs), list(arcs)], cables, "The mesh")
    nodes = layers[0]
    mesh = Mesh(nodes, links, source, destinations, field)
    Folding(mesh)  # refuses too many registers now, while wide links can still be trimmed
    return mesh


def _network(arcs: nx.DiGraph, source: str, destinations: tuple[str, ...], field: int) -> Network:
    """The graph in layers, oriented first if it has a cycle."""
    import networkx as nx

    from .orientation import max_flows, orient, useful_part

    if nx.is_directed_acyclic_graph(arcs):
        return _layered(arcs, source, destinations, field)
    for v, ports in arcs.in_degree(destinations, "capacity"):  # refuse before the search, not after it
        require_int(ports, f"The capacity into {v}, in ports,", limit=limits.NODE_PORTS)
    offered = max_flows(arcs, source, destinations)
    forwards = useful_part(orient(arcs, source, offered), source, destinations)
    network = _layered(forwards, source, destinations, field)
    vars(network)["graph_max_flow"] = ByName(offered)
    kept = max_flows(forwards, source, destinations)
    note = orientation_note(network, kept)
    if note:
        warn(note)
    rate = min(offered.values())
    if min(kept.values()) < rate:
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
    if not losses:
        return ""
    return f"Orienting the graph cost capacity: {'; '.join(losses)}."


def capacity_graph(graph: EdgeList) -> nx.DiGraph:
    """A measured graph's capacity from each node to each other, where it is not 0."""
    total: Counter[tuple[str, str]] = Counter()
    for edge in graph.edges:
        if edge.sender != edge.hearer:
            capacity = link_capacity(edge)
            total[edge.sender, edge.hearer] += capacity
            if edge.two_way:
                total[edge.hearer, edge.sender] += capacity

    import networkx as nx  # only now, so that bad input is refused before the wait for it

    arcs = nx.DiGraph()
    arcs.add_nodes_from(graph.nodes)
    arcs.add_weighted_edges_from(((u, v, c) for (u, v), c in total.items() if c > 0), "capacity")
    return arcs


def link_capacity(edge: Edge) -> int:
    """A measured link's capacity, which is 1 if it has none."""
    if not edge.values:
        return 1
    return require_int(number(edge, "capacity"), f"{edge.place}: the capacity")


def _layered(arcs: nx.DiGraph, source: str, destinations: tuple[str, ...], field: int) -> Network:
    """Put each node one layer past its latest sender, and carry longer links through small nodes."""
    import networkx as nx

    depth = {source: 0}
    for v in nx.topological_sort(arcs):
        depth.setdefault(v, 1 + max((depth[u] for u in arcs.pred[v]), default=0))
    require_int(max(depth.values()) + 1, "The number of layers", limit=limits.LAYERS)
    carriers = sum(depth[v] - depth[u] - 1 for u, v in arcs.edges)
    require_int(len(depth) + carriers, "The number of nodes, with pass-through ones,", limit=limits.NODES)
    cables: list[Cable] = []
    for u, v, capacity in arcs.edges(data="capacity"):
        route = [u]
        for layer in range(depth[u] + 1, depth[v]):
            name = f"{PASS_THROUGH}{u}>{v}:{layer + 1}"
            while name in depth:
                name += "'"
            depth[name] = layer
            route.append(name)
        cables += [Cable(sender, hearer, capacity) for sender, hearer in pairwise([*route, v])]
    layers = _untangle(depth, cables)
    height = {name: n for layer in layers for n, name in enumerate(layer)}
    cables.sort(key=lambda cable: (height[cable.sender], height[cable.hearer]))
    nodes, links = _plug_in(layers, cables)
    return Network(nodes, links, destinations, field)


def _plug_in(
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
    check_size(nodes, what)
    links: dict[tuple[str, str], Ints] = {}
    for (u, v, capacity), (row, column) in zip(cables, first_ports, strict=True):
        links[u, v] = np.zeros((rx[v], tx[u]), dtype=np.uint8)
        links[u, v][row + np.arange(capacity), column + np.arange(capacity)] = 1
    return nodes, links


def _untangle(depth: dict[str, int], cables: list[Cable]) -> list[list[str]]:
    """The layers, each node placed level with its neighbours so that few wires cross in a drawing."""
    layers: list[list[str]] = [[] for _ in range(max(depth.values()) + 1)]
    neighbours: dict[str, list[str]] = {name: [] for name in depth}
    for name in depth:
        layers[depth[name]].append(name)
    for u, v, _ in cables:
        neighbours[u].append(v)
        neighbours[v].append(u)
    level = dict.fromkeys(depth, 0.5)  # from 0 at the top of the drawing to 1 at the bottom

    def mean_level_of_neighbours(name: str) -> float:
        return sum(level[other] for other in neighbours[name]) / max(1, len(neighbours[name]))

    for layer in [*layers, *reversed(layers), *layers]:  # sweep forwards, backwards and forwards again
        layer.sort(key=mean_level_of_neighbours)
        for n, name in enumerate(layer):
            level[name] = (n + 0.5) / len(layer)
    return layers
