"""A wired graph's max-flows and cuts, and making it acyclic while keeping as much max-flow as we can.

An orientation is an order of the nodes; only links that point forwards survive. One destination loses
nothing, since some maximum flow has no cycle. Several may want a link in opposite directions. Then we merge
their flows greedily, and improve the best merge by a seeded local search of bounded length.
"""

from __future__ import annotations

import random
from collections.abc import Collection, Iterable
from itertools import pairwise

import networkx as nx

from ..support.progress import progress

EFFORT = 300_000  # the local search stops after about this many links have passed through a max-flow
MOST_TRIES = 1500
RESTART_EVERY = 50  # after this many tries, the search merges the flows afresh


def useful_part(arcs: nx.DiGraph, source: str, destinations: Iterable[str]) -> nx.DiGraph:
    """The destinations, and the links that lie on some walk from the source to one."""
    targets = set(destinations)
    onward = nx.DiGraph(edge for edge in arcs.edges if edge[1] != source)
    onward.add_nodes_from([source, *targets])
    backwards = onward.reverse(copy=False)
    reach_a_target = {v for layer in nx.bfs_layers(backwards, list(targets)) for v in layer}
    keep = reach_a_target & _reached(onward, source)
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


def source_sides(arcs: nx.DiGraph, source: str, destinations: Collection[str]) -> dict[str, set[str]]:
    """By destination, the source's side of a minimum cut."""
    onward = nx.restricted_view(arcs, [], list(arcs.in_edges(source))).copy()
    sides = {}
    for t in progress(destinations, "The graph's cuts"):
        _, (_, far_side) = nx.minimum_cut(
            upstream(onward, source, t), source, t, flow_func=nx.flow.edmonds_karp
        )
        sides[t] = set(arcs) - far_side
    return sides


def widest_needed(arcs: nx.DiGraph, source: str, destinations: Iterable[str]) -> int:
    """A capacity, at least 1, to which every link can be trimmed without changing any max-flow.

    The largest max-flow will do. A destination is skipped if it cannot raise the answer, and so are all
    the rest once no link is wider than the answer.
    """
    widest = max((capacity for _, _, capacity in arcs.edges(data="capacity")), default=1)
    enough = 1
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
    targets = sorted(offered, key=lambda t: offered[t])
    ideal = _score(offered)
    best = (-1, -1)
    order = [source]
    generator = random.Random(0)
    tries = min(MOST_TRIES, 1 + EFFORT // (len(targets) * arcs.number_of_edges()))
    for attempt in progress(range(tries), "Orienting"):
        if attempt == 0:
            trial = _merge_flows(arcs, source, targets)
        elif attempt % RESTART_EVERY == 0 or attempt < min(len(targets), 4):
            trial = _merge_flows(arcs, source, generator.sample(targets, len(targets)))
        else:
            trial = _move_one_node(order, generator)
        score = _score(max_flows(_forwards(arcs, trial), source, targets))
        if score >= best:
            best = score
            order = trial
        if best == ideal:
            break
    return _forwards(arcs, order)


def _score(flows: dict[str, int]) -> tuple[int, int]:
    """How good an orientation is. The least max-flow counts first, and their sum breaks ties."""
    return min(flows.values()), sum(flows.values())


def _reached(arcs: nx.DiGraph, source: str) -> set[str]:
    """The source, and every node to which it has a path."""
    return {source, *nx.descendants(arcs, source)}


def _move_one_node(order: list[str], generator: random.Random) -> list[str]:
    """A copy of the order with a random node in a random place. The source stays first."""
    trial = order.copy()
    moved = trial.pop(generator.randrange(1, len(order)))
    trial.insert(generator.randrange(1, len(order)), moved)
    return trial


def _forwards(arcs: nx.DiGraph, order: list[str]) -> nx.DiGraph:
    """All the nodes, and the links that point forwards in the order."""
    place = {v: n for n, v in enumerate(order)}
    part = nx.DiGraph()
    part.add_nodes_from(arcs)
    part.add_edges_from((u, v, data) for u, v, data in arcs.edges(data=True) if place[u] < place[v])
    return part


def _merge_flows(arcs: nx.DiGraph, source: str, targets: list[str]) -> list[str]:
    """An order that follows each destination's flow, as far as earlier ones allow."""
    fixed = nx.DiGraph()  # the links whose direction is settled; they never form a cycle
    fixed.add_nodes_from(arcs)
    for t in progress(targets, "Merging flows"):
        _fix_flow(fixed, arcs, source, t)
    for t in targets:  # a flow that was cut short must not leave its destination with nothing
        if not nx.has_path(fixed, source, t) and nx.has_path(arcs, source, t):
            _fix_path(fixed, arcs, source, t)
    distance = nx.single_source_shortest_path_length(arcs, source)
    return list(nx.lexicographical_topological_sort(fixed, key=lambda v: distance.get(v, len(arcs))))


def _fix_flow(fixed: nx.DiGraph, arcs: nx.DiGraph, source: str, t: str) -> None:
    """Add to `fixed` the links of a maximum flow to t, except those that would close a cycle."""
    later = {v: nx.descendants(fixed, v) for v in fixed}
    allowed = nx.DiGraph()
    allowed.add_nodes_from(arcs)
    for u, v, capacity in arcs.edges(data="capacity"):
        if u not in later[v]:
            # Every link costs something, so the cheapest flow has no cycle. A fixed link costs less.
            cost = 1 if fixed.has_edge(u, v) else 2
            allowed.add_edge(u, v, capacity=capacity, weight=cost)
    for u, amounts in nx.max_flow_min_cost(allowed, source, t).items():
        for v, amount in amounts.items():
            if amount and not nx.has_path(fixed, v, u):
                fixed.add_edge(u, v)


def _fix_path(fixed: nx.DiGraph, arcs: nx.DiGraph, source: str, t: str) -> None:
    """Add to `fixed` a shortest path to t. Each node that it newly reaches gives up its old links out."""
    reached = _reached(fixed, source)
    for u, v in pairwise(nx.shortest_path(arcs, source, t)):
        if v not in reached:
            fixed.remove_edges_from(list(fixed.out_edges(v)))
            fixed.add_edge(u, v)
