"""Minimum cuts of a wired graph as it was typed, before any node is dropped or any link oriented."""

from __future__ import annotations

from collections.abc import Sequence

import networkx as nx

from ..support.progress import progress
from .edges import EdgeList
from .orientation import upstream
from .wired import link_capacities


def wired_cuts(graph: EdgeList, source: str, destinations: Sequence[str]) -> dict[str, set[str]]:
    """By destination, the source's side of a minimum cut of a measured graph."""
    arcs = nx.DiGraph()
    arcs.add_nodes_from(graph.nodes)
    for (u, v), capacity in link_capacities(graph).items():
        if v != source:
            arcs.add_edge(u, v, capacity=capacity)
    cuts = {}
    for t in progress(destinations, "The graph's cuts"):
        part = upstream(arcs, source, t)
        _, (_, far_side) = nx.minimum_cut(part, source, t, flow_func=nx.flow.edmonds_karp)
        cuts[t] = set(graph.nodes) - far_side
    return cuts
