"""A linear deterministic network with any links at all: within a layer, backwards, or in cycles."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ..algebra.field import Ints, arithmetic, checked_order
from ..algebra.linalg import identity, zeros
from ..algebra.matrices import MatrixLike
from ..network.layers import BaseNetwork, Network, Node, Port, check_size, checked_names, with_port_counts
from ..support import limits
from ..support.errors import InputError, require_choice, require_int, short_repr

if TYPE_CHECKING:
    from galois import FieldArray


class Mesh(BaseNetwork):
    """A network with a matrix on each link, and no layers. Immutable.

    In each step every node sends x, and then hears y = G·x. What it sends may depend on earlier steps only.
    The paper has only layered networks; lesson 11 shows how its algorithm reaches these too.

    Parameters
    ----------
    nodes : list of str or Node
        Every node. One that is given by its name takes its port counts from its links.
    links : dict
        The matrix of each pair (sender, hearer), as for a `Network`, but between any two nodes.
    source : str
        The node that has the message.
    destinations : list of str
        The nodes that must decode it.
    field : int or galois class, default 2
        The field of the symbols and the matrices' entries, or its order.

    Attributes
    ----------
    nodes : mapping of str to Node
        Every node, by its name.
    source : str
        The source's name.
    destinations : tuple of str
        The destinations' names, in the order given.
    links : mapping of (str, str) to array
        The matrix of each link that is not zero, as plain read-only integers.
    order : int
        The number of elements in the field.
    field : galois class
        The field. `mesh.field(matrix)` turns plain integers into an array that calculates in it.

    Raises
    ------
    InputError
        If a name is unknown or given twice, a matrix has the wrong shape or an entry outside the field, or
        the mesh is larger than the limits allow.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> links = {("s", "r"): "[1 0; 0 1]", ("r", "t"): "[1; 0]", ("s", "t"): "[0 0; 1 0]"}
    >>> lab.capacity(lab.Mesh(["s", "r", "t"], links, "s", ["t"]))
    2
    """

    def __init__(
        self,
        nodes: Sequence[str | Node],
        links: Mapping[tuple[str, str], MatrixLike],
        source: str,
        destinations: Iterable[str],
        field: int = 2,
    ) -> None:
        order = checked_order(field)
        if not isinstance(nodes, list | tuple):
            raise InputError(f"nodes must be a list, like ['s', 't'], not {short_repr(nodes)}.")
        require_int(len(nodes), "The number of nodes", 2, limits.NODES)
        names = checked_names(nodes, "nodes", ())
        links = _with_known_ends(links, names)
        everyone = with_port_counts([nodes], links, order)[0]
        source = require_choice(source, names, "The source")
        # One step is a hop from all the nodes to all the nodes.
        check_size([everyone, everyone], "The mesh")
        super().__init__((everyone, everyone), links, source, destinations, order)

    def link(self, sender: str, hearer: str) -> FieldArray:
        """The block of G from one node to another.

        Parameters
        ----------
        sender, hearer : str
            Any two nodes.

        Returns
        -------
        galois.FieldArray
            A copy of the link's matrix, which is zero if the nodes have no link.

        Raises
        ------
        InputError
            If a node is unknown.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> lab.Mesh(["s", "t"], {("s", "t"): "[1 0; 1 1]"}, "s", ["t"]).link("s", "t").tolist()
        [[1, 0], [1, 1]]
        """
        u, v = _known_ends(sender, hearer, self.nodes)
        return arithmetic(self.order).array(self.block(u, v))

    def G(self, i: int = 1) -> Ints:
        """G, as read-only integers. Every step is the same hop, so `i` makes no difference."""
        return self.hops[0]

    def ports(self, i: int, side: str) -> list[Port]:
        """All ports of one side, "rx" or "tx", in the order of G's rows or columns."""
        return super().ports(1, side)

    def _hop_from(self, sender: str) -> int:
        return 1

    def unfold(self, steps: int) -> Network:
        """That many steps as the hops of a layered network, in which r@2 is node r after two steps.

        Memory ports carry all that a node has heard, or all that the source has yet to send, to its next
        self. They come after the node's real ports.

        Parameters
        ----------
        steps : int
            The number of steps, 1 or more.

        Returns
        -------
        Network
            It has `steps` + 1 layers. The first holds only the source, and the last only the destinations.
            Its capacity is the most symbols that the mesh can deliver in those steps.

        Raises
        ------
        InputError
            If `steps` is not a whole number, or the network would be larger than the limits allow.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> mesh = lab.Mesh(["s", "r", "t"], {("s", "r"): [[1]], ("r", "t"): [[1]]}, "s", ["t"])
        >>> net = mesh.unfold(3)
        >>> net.destinations, lab.capacity(net)
        (('t@3',), 2)
        """
        steps = require_int(steps, "The number of steps", 1, limits.LAYERS - 1)
        require_int(steps * len(self.nodes), "The number of nodes, once unfolded,", limit=limits.NODES)
        layers = [self._unfolded_layer(j, steps) for j in range(steps + 1)]
        nodes = [list(layer.values()) for layer in layers]
        check_size(nodes)
        links: dict[tuple[str, str], Ints] = {}
        for j in range(steps):
            links |= self._unfolded_links(layers[j], layers[j + 1], j, steps)
        return Network(nodes, links, [f"{t}@{steps}" for t in self.destinations], self.order)

    def _memory_ports(self, name: str, j: int, steps: int) -> int:
        """How many ports join a node after j steps to itself after one more."""
        if name == self.source:
            return (steps - 1 - j) * self.nodes[name].tx
        return j * self.nodes[name].rx

    def _unfolded_layer(self, j: int, steps: int) -> dict[str, Node]:
        """The nodes after j steps, by their names in the mesh."""
        if j == 0:
            return {self.source: Node(f"{self.source}@0", 0, steps * self.nodes[self.source].tx)}
        is_last = j == steps
        layer = {}
        for name in self.destinations if is_last else self.nodes:
            rx = self._memory_ports(name, j - 1, steps)
            if name != self.source:  # the source knows the message, and has no need to listen
                rx += self.nodes[name].rx
            tx = 0 if is_last else self.nodes[name].tx + self._memory_ports(name, j, steps)
            layer[name] = Node(f"{name}@{j}", rx, tx)
        return layer

    def _unfolded_links(
        self, senders: Mapping[str, Node], hearers: Mapping[str, Node], j: int, steps: int
    ) -> dict[tuple[str, str], Ints]:
        """The links from the layer after j steps to the next: the mesh's own, and each node's memory."""
        links = {}
        to_itself = [(name, name) for name in self.nodes if (name, name) not in self.links]
        for u, v in [*self.links, *to_itself]:
            if u not in senders or v not in hearers:
                continue
            matrix = zeros(hearers[v].rx, senders[u].tx)
            if v != self.source and (u, v) in self.links:
                matrix[: self.nodes[v].rx, : self.nodes[u].tx] = self.links[u, v]
            remembered = self._memory_ports(u, j, steps) if u == v else 0
            if remembered:
                matrix[-remembered:, -remembered:] = identity(remembered)
            links[senders[u].name, hearers[v].name] = matrix
        return links

    def __reduce__(self) -> tuple[object, ...]:
        nodes = tuple(self.nodes.values())
        return Mesh, (nodes, dict(self.links), self.source, self.destinations, self.order)

    def __repr__(self) -> str:
        return (
            f"<Mesh over GF({self.order}): {len(self.nodes)} nodes, {len(self.destinations)} destination(s)>"
        )


def _known_ends(sender: object, hearer: object, names: Collection[str]) -> tuple[str, str]:
    """The names of a link's two ends, provided that both are nodes."""
    place = f"Link {sender} → {hearer}"
    return require_choice(sender, names, place), require_choice(hearer, names, place)


def _with_known_ends(links: object, names: Collection[str]) -> dict[tuple[str, str], MatrixLike]:
    """The links that a user gave, provided that each key is a pair of nodes."""
    if isinstance(links, Mapping) and all(isinstance(ends, tuple) and len(ends) == 2 for ends in links):
        return {_known_ends(u, v, names): matrix for (u, v), matrix in links.items()}
    raise InputError(f"links must be a dict like {{('s', 't'): [[1]]}}, not {short_repr(links)}.")


def as_mesh(network: Network | Mesh) -> Mesh:
    """A layered network is a mesh too, in which all hops work at once."""
    if isinstance(network, Mesh):
        return network
    if not isinstance(network, Network):
        raise InputError(f"This must be a Mesh or a Network, not {short_repr(network)}.")
    return Mesh(
        list(network.nodes.values()), network.links, network.source, network.destinations, network.order
    )
