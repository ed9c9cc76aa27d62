"""Making a graph acyclic while keeping as much max-flow as we can.

An orientation is an order of the nodes; only links that point forwards survive. One destination loses
nothing, since some maximum flow has no cycle. Several may want a link in opposite directions. Then we merge
their flows greedily, and improve the best merge by a seeded local search of bounded length.
"""

from __future__ import annotations

import random
from collections.abc import Iterable
from itertools import pairwise

import networkx as nx

from ..support.progress import progress

EFFORT = 300_000  # the local search stops after about this many links have passed through a max-flow


def useful_part(arcs: nx.DiGraph, source: str, destinations: Iterable[str]) -> nx.DiGraph:
    """The destinations, and the links that lie on some walk from the source to one."""
    targets = set(destinations)
    onward = nx.DiGraph(edge for edge in arcs.edges if edge[1] != source)
    onward.add_nodes_from([source, *targets])
    helpful = {v for layer in nx.bfs_layers(onward.reverse(copy=False), list(targets)) for v in layer}
    keep = helpful & (nx.descendants(onward, source) | {source})
    part = nx.DiGraph()
    part.add_nodes_from(v for v in arcs if v in keep or v in targets or v == source)
    part.add_edges_from(
        (u, v, data) for u, v, data in arcs.edges(data=True) if {u, v} <= keep and v != source
    )
    return part


def max_flows(arcs: nx.DiGraph, source: str, destinations: Iterable[str]) -> dict[str, int]:
    """networkx's max-flow to each destination on its own."""
    residual = nx.flow.build_residual_network(arcs, "capacity")
    return {
        t: nx.flow.edmonds_karp(arcs, source, t, residual=residual).graph["flow_value"] for t in destinations
    }


def widest_needed(arcs: nx.DiGraph, source: str, destinations: Iterable[str]) -> int:
    """The largest max-flow, or any that no link exceeds. It is at least 1."""
    enough, widest = 1, max((capacity for *_, capacity in arcs.edges(data="capacity")), default=1)
    for t, inflow in progress(list(arcs.in_degree(destinations, "capacity")), "Max-flows"):
        if enough < min(inflow, widest):
            enough = max(enough, max_flows(upstream(arcs, source, t), source, [t])[t])
    return enough


def upstream(arcs: nx.DiGraph, source: str, t: str) -> nx.DiGraph:
    """The source, and the links with a path to t, which are often few."""
    part = nx.DiGraph()
    part.add_nodes_from([source, t])
    part.add_edges_from(arcs.in_edges([t, *nx.ancestors(arcs, t)], data=True))
    return part


def orient(arcs: nx.DiGraph, source: str, offered: dict[str, int]) -> nx.DiGraph:
    """The acyclic part of `arcs` with the largest least max-flow that we find, and then the largest sum."""
    targets, ideal = sorted(offered, key=offered.__getitem__), (min(offered.values()), sum(offered.values()))

    def score(order: list[str]) -> tuple[int, int]:
        kept = max_flows(_forwards(arcs, order), source, targets).values()
        return min(kept), sum(kept)

    best, order = (-1, -1), [source]
    generator = random.Random(0)
    tries = min(1500, 1 + EFFORT // (len(targets) * arcs.number_of_edges()))
    for attempt in progress(range(tries), "Orienting"):
        if attempt % 50 == 0 or attempt < min(len(targets), 4):
            trial = _merged(arcs, source, generator.sample(targets, len(targets)) if attempt else targets)
        else:
            trial = order.copy()
            moved = trial.pop(generator.randrange(1, len(trial)))
            trial.insert(generator.randrange(1, len(order)), moved)
        if (value := score(trial)) >= best:
            best, order = value, trial
        if best == ideal:
            break
    return _forwards(arcs, order)


def _forwards(arcs: nx.DiGraph, order: list[str]) -> nx.DiGraph:
    place = {v: n for n, v in enumerate(order)}
    part = nx.DiGraph()
    part.add_nodes_from(arcs)
    part.add_edges_from((u, v, data) for u, v, data in arcs.edges(data=True) if place[u] < place[v])
    return part


def _merged(arcs: nx.DiGraph, source: str, targets: list[str]) -> list[str]:
    """An order that follows each destination's flow, as far as earlier ones allow."""
    fixed = nx.DiGraph()
    fixed.add_nodes_from(arcs)
    for t in progress(targets, "Merging flows"):
        later = {v: nx.descendants(fixed, v) for v in fixed}
        free = nx.DiGraph()
        free.add_nodes_from(arcs)
        for u, v, capacity in arcs.edges(data="capacity"):
            if u not in later[v]:  # every link costs something, so the cheapest flow has no cycle
                free.add_edge(u, v, capacity=capacity, weight=1 if fixed.has_edge(u, v) else 2)
        for u, amounts in nx.max_flow_min_cost(free, source, t).items():
            for v in amounts:
                if amounts[v] and not nx.has_path(fixed, v, u):
                    fixed.add_edge(u, v)
    for t in targets:  # a flow that was cut short must not leave its destination with nothing
        if not nx.has_path(fixed, source, t) and nx.has_path(arcs, source, t):
            reached = nx.descendants(fixed, source) | {source}
            for u, v in pairwise(nx.shortest_path(arcs, source, t)):
                if v not in reached:
                    fixed.remove_edges_from(list(fixed.out_edges(v)))
                    fixed.add_edge(u, v)
    distance = nx.single_source_shortest_path_length(arcs, source)
    return list(nx.lexicographical_topological_sort(fixed, key=lambda v: distance.get(v, len(arcs))))
