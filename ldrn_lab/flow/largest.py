"""Largest flows, and so the capacity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..network.cuts import Cut
from ..network.folding import Folding
from ..network.layers import Network
from ..network.mesh import Mesh
from ..support.errors import NoCodeError, whole
from ..support.names import named
from ..support.progress import progress
from .search import Move, Search
from .theorem import Flow, flow_of, last_layer

Paths = Sequence[tuple[Move, ...]]


def find_flow(network: Network, destination: str) -> Flow:
    """A largest flow to one node, with its augmenting paths and a minimum cut.

    >>> from ldrn_lab import examples
    >>> flow = find_flow(examples.four_layers(), "t1")
    >>> flow.rate, flow.cut.rank
    (3, 3)
    """
    last_layer(network, destination)
    destination = named(destination)
    return _largest(Search(network), destination)


def largest_flows(network: Network) -> dict[str, Flow]:
    """`find_flow` for every destination, at less cost."""
    search = Search(network)
    return {t: _largest(search, t) for t in progress(network.destinations, "Flows")}


def _largest(search: Search, destination: str) -> Flow:
    paths, cut = search.largest(destination)
    flow = flow_of(search.network, destination, paths)
    vars(flow)["cut"] = cut  # found already
    return flow


def find_flows(
    network: Network, rate: int | None = None, largest: Mapping[str, Flow] | None = None
) -> dict[str, Flow]:
    """A flow to every destination, all of one rate: by default the capacity, which must not be 0.

    If the `largest` flows are known, they are cut down, and nothing is searched for.
    """
    wanted = None if rate is None else whole(rate, "The rate", 1)
    found: Mapping[str, Paths] = (
        {t: flow.paths[:wanted] for t, flow in largest.items()} if largest else _paths_to_all(network, wanted)
    )
    best = len(found[weakest := _weakest(found)])
    if best == 0:
        raise NoCodeError(f"The capacity is 0: nothing that the source sends can reach {weakest}.")
    if wanted is not None and best < wanted:
        raise NoCodeError(
            f"The rate {wanted} is above the capacity: a cut of rank {best} holds back {weakest}."
        )
    return {t: flow_of(network, t, paths[:best]) for t, paths in found.items()}


def capacity(network: Network | Mesh) -> int:
    """The multicast capacity: the smallest rank of a cut between the source and any destination."""
    if isinstance(network, Mesh):
        folding = Folding(network)
        return capacity(folding.network(folding.most)) - folding.size
    return min(map(len, _paths_to_all(network, None).values()))


def minimum_cuts(mesh: Mesh) -> dict[str, Cut]:
    """A cut of least rank for each of a mesh's destinations."""
    folding = Folding(mesh)
    flows = largest_flows(folding.network(folding.most)).values()
    return {t: folding.cut(flow.cut, t) for t, flow in zip(mesh.destinations, flows, strict=True)}


def code_rate(network: Network) -> int:
    """The capacity, for a scheme that has nothing to do if it is 0."""
    return find_flows(network)[network.destinations[0]].rate


def bottleneck(network: Network) -> Flow:
    """A largest flow to the destination that sets the capacity."""
    return find_flow(network, _weakest(_paths_to_all(network, None)))


def _paths_to_all(network: Network, enough: int | None) -> dict[str, Paths]:
    """No search goes beyond the smallest capacity met so far."""
    search, found = Search(network), dict[str, Paths]()
    for t in progress(network.destinations, "Flows"):
        found[t], _ = search.paths(t, enough)
        enough = len(found[t])
    return found


def _weakest(found: Mapping[str, Paths]) -> str:
    return min(found, key=lambda t: len(found[t]))
