"""Largest flows, and so the capacity."""

from __future__ import annotations

from ..network.layers import Network
from ..support.errors import NoCodeError, whole
from ..support.progress import progress
from .search import Move, Search
from .theorem import Flow, flow_of, last_layer


def find_flow(network: Network, destination: str) -> Flow:
    """A largest flow to one node, with its augmenting paths and a minimum cut.

    >>> from ldrn_lab import examples
    >>> flow = find_flow(examples.four_layers(), "t1")
    >>> flow.rate, flow.cut.rank
    (3, 3)
    """
    last_layer(network, destination)
    paths, cut = Search(network).largest(destination)
    flow = flow_of(network, destination, paths)
    vars(flow)["cut"] = cut  # found already
    return flow


def find_flows(network: Network, rate: int | None = None) -> dict[str, Flow]:
    """A flow to every destination, all of one rate: by default the capacity, which must not be 0."""
    wanted = None if rate is None else whole(rate, "The rate", 1)
    found, weakest = _paths_to_all(network, wanted)
    best = len(found[weakest])
    if best == 0:
        raise NoCodeError(f"The capacity is 0: nothing that the source sends can reach {weakest}.")
    if wanted is not None and best < wanted:
        raise NoCodeError(
            f"The rate {wanted} is above the capacity: a cut of rank {best} holds back {weakest}."
        )
    return {t: flow_of(network, t, paths[:best]) for t, paths in found.items()}


def capacity(network: Network) -> int:
    """The multicast capacity: the smallest rank of a cut between the source and any destination."""
    found, weakest = _paths_to_all(network, None)
    return len(found[weakest])


def code_rate(network: Network) -> int:
    """The capacity, for a scheme that has nothing to do if it is 0."""
    return find_flows(network)[network.destinations[0]].rate


def bottleneck(network: Network) -> Flow:
    """A largest flow to the destination that sets the capacity."""
    return find_flow(network, _paths_to_all(network, None)[1])


def _paths_to_all(network: Network, enough: int | None) -> tuple[dict[str, list[tuple[Move, ...]]], str]:
    """No search goes beyond the smallest capacity met so far. Also names who has that capacity."""
    search, found = Search(network), {}
    for t in progress(network.destinations, "Flows"):
        found[t], _ = search.paths(t, enough)
        enough = len(found[t])
    return found, min(found, key=lambda t: len(found[t]))
