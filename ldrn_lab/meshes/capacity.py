"""The capacity and the minimum cuts of a mesh, which are found by folding it into layers."""

from ..flow.largest import largest_flows, layered_capacity
from ..network.cuts import Cut
from ..network.layers import Network
from .folding import Folding
from .mesh import Mesh


def capacity(network: Network | Mesh) -> int:
    """The multicast capacity: the smallest rank of a cut between the source and any destination.

    No code has a higher rate, and the paper's algorithm reaches this one. It is found from a largest flow to
    each destination, and not by trying every cut.

    Parameters
    ----------
    network : Network or Mesh
        The network, with its source and destinations.

    Returns
    -------
    int
        The most symbols that every destination can decode for each use of the network.

    Raises
    ------
    InputError
        If this is neither a network nor a mesh, or a mesh needs more registers than the limits allow.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.capacity(lab.examples.butterfly())
    2
    """
    if isinstance(network, Mesh):
        folding = Folding(network)
        return layered_capacity(folding.network(folding.most)) - folding.size
    return layered_capacity(network)


def minimum_cuts(mesh: Mesh) -> dict[str, Cut]:
    """A cut of least rank for each of a mesh's destinations."""
    folding = Folding(mesh)
    flows = largest_flows(folding.network(folding.most)).values()
    return {t: folding.cut(flow.cut, t) for t, flow in zip(mesh.destinations, flows, strict=True)}
