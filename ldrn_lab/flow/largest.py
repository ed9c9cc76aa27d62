"""Largest flows, and so the capacity.

A largest flow to a destination has the rate of the minimum cut (Theorem 1). The multicast capacity is the
least of those rates (Section 1). Each augmenting path adds 1 to the rate, so a flow's first R paths make a
flow of rate R.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..network.layers import Network
from ..support.errors import NoCodeError, require_int
from ..support.names import as_name
from ..support.progress import progress
from .search import Path, Search
from .theorem import Flow, flow_of, last_layer

Paths = Sequence[Path]


def find_flow(network: Network, destination: str) -> Flow:
    """A largest flow to one node: the sets of ports in Theorem 1, at the rate of the minimum cut.

    Parameters
    ----------
    network : Network
        A layered network.
    destination : str
        The name of any node but the source. It need not be one of the network's destinations.

    Returns
    -------
    Flow
        The flow, with the augmenting `paths` that built it, and a minimum `cut`, which proves that no flow
        is larger. Its rate is 0 if nothing that the source sends can reach the node.

    Raises
    ------
    InputError
        If `network` is not a `Network`, or `destination` is the source or is not one of its nodes.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> flow = lab.find_flow(lab.examples.four_layers(), "t1")
    >>> flow.rate, flow.cut.rank
    (3, 3)
    >>> flow.violations()
    []
    """
    last_layer(network, destination)  # checks both arguments
    destination = as_name(destination)
    return _largest(Search(network), destination)


def largest_flows(network: Network) -> dict[str, Flow]:
    """`find_flow` for every destination, at less cost."""
    search = Search(network)
    return {t: _largest(search, t) for t in progress(network.destinations, "Flows")}


def _largest(search: Search, destination: str) -> Flow:
    paths, cut = search.largest(destination)
    flow = flow_of(search.network, destination, paths)
    vars(flow)["cut"] = cut  # the search has found it, so fill in the cached property
    return flow


def find_flows(
    network: Network, rate: int | None = None, largest: Mapping[str, Flow] | None = None
) -> dict[str, Flow]:
    """A flow to every destination, all of one rate: by default the capacity, which must not be 0.

    If the `largest` flows are known, they are cut down, and nothing is searched for.
    """
    wanted = None if rate is None else require_int(rate, "The rate", 1)
    found: Mapping[str, Paths]
    if largest:
        found = {t: flow.paths[:wanted] for t, flow in largest.items()}
    else:
        found = _paths_to_all(network, wanted)
    weakest = _weakest(found)
    best = len(found[weakest])
    if best == 0:
        raise NoCodeError(f"The capacity is 0: nothing that the source sends can reach {weakest}.")
    if wanted is not None and best < wanted:
        raise NoCodeError(
            f"The rate {wanted} is above the capacity: a cut of rank {best} holds back {weakest}."
        )
    return {t: flow_of(network, t, paths[:best]) for t, paths in found.items()}


def layered_capacity(network: Network) -> int:
    """The multicast capacity: the smallest rank of a cut between the source and any destination."""
    return min(len(paths) for paths in _paths_to_all(network, None).values())


def code_rate(network: Network) -> int:
    """The capacity, for a scheme that has nothing to do if it is 0."""
    return find_flows(network)[network.destinations[0]].rate


def bottleneck(network: Network) -> Flow:
    """A largest flow to the destination that sets the capacity."""
    return find_flow(network, _weakest(_paths_to_all(network, None)))


def _paths_to_all(network: Network, enough: int | None) -> dict[str, Paths]:
    """Each destination's paths. No search goes beyond `enough`, or the smallest capacity met so far."""
    search = Search(network)
    found: dict[str, Paths] = {}
    for t in progress(network.destinations, "Flows"):
        found[t] = search.paths(t, enough).paths
        enough = len(found[t])
    return found


def _weakest(found: Mapping[str, Paths]) -> str:
    """The first of the destinations that have the fewest paths."""
    return min(found, key=lambda t: len(found[t]))
