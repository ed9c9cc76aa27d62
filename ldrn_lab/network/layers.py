"""The linear deterministic relay network (Section 1 of the paper)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..algebra.field import GF, Ints, arithmetic, checked_order
from ..algebra.linalg import zeros
from ..algebra.matrices import MatrixLike, as_matrix
from ..support import limits
from ..support.display import Drawn
from ..support.errors import InputError, require_choice, require_int, short_repr
from ..support.names import ByName, as_name
from ..support.values import Immutable, lock

if TYPE_CHECKING:
    from galois import FieldArray


class Node(NamedTuple):
    """A node with stated port counts. A node that is given by a bare name takes them from its links.

    In one use of the network, a node hears one symbol on each receive port and sends one on each transmit
    port.

    Parameters
    ----------
    name : str
        Visible text, which no other node has.
    rx : int, default 0
        The number of receive ports, and so of rows in the matrix of each link to this node.
    tx : int, default 0
        The number of transmit ports, and so of columns in the matrix of each link from this node.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.Network([[lab.Node("s", tx=2)], [lab.Node("t", rx=3)]], {}, ["t"])
    >>> net.transfer(1).shape
    (3, 2)
    """

    name: str
    rx: int = 0
    tx: int = 0


class Port(NamedTuple):
    """One of a node's ports, counted from 0."""

    node: str
    number: int

    def __str__(self) -> str:
        return f"{self.node}.{self.number}"


class BaseNetwork(Immutable, Drawn, ABC):
    """What a `Network` and a `Mesh` have in common: a row of hops, each from some nodes to some nodes.

    A network has a hop from each layer to the next. A mesh has just one, from all its nodes to all of them.
    """

    order: int
    nodes: Mapping[str, Node]
    source: str
    destinations: tuple[str, ...]
    hops: tuple[Ints, ...]  # G_1, G_2, ... as read-only integers
    rows: dict[str, slice]  # where each node's receive ports lie among its hop's rows
    columns: dict[str, slice]  # where each node's transmit ports lie among its hop's columns
    _groups: tuple[tuple[Node, ...], ...]  # each hop goes from one of these to the next
    _ports: dict[
        tuple[int, str], list[Port]
    ]  # the answers of `ports` so far, for which the searches ask often

    def __init__(
        self,
        groups: tuple[tuple[Node, ...], ...],
        links: Mapping[tuple[str, str], MatrixLike],
        source: str,
        destinations: Iterable[str],
        order: int,
    ) -> None:
        nodes = ByName({node.name: node for group in groups for node in group})
        hops = tuple(
            zeros(sum(v.rx for v in hearers), sum(u.tx for u in senders))
            for senders, hearers in pairwise(groups)
        )
        vars(self).update(
            order=order,
            nodes=nodes,
            source=source,
            destinations=checked_destinations(destinations, nodes, source),
            hops=hops,
            rows=port_slices(groups, "rx"),
            columns=port_slices(groups, "tx"),
            _groups=groups,
            _ports={},
        )
        for (u, v), matrix in links.items():
            self.block(u, v)[:] = self._checked_link(u, v, matrix)
        lock(hops)

    @property
    def field(self) -> type[FieldArray]:
        """The galois class of the network's symbols."""
        return GF(self.order)

    @cached_property
    def links(self) -> Mapping[tuple[str, str], Ints]:
        """The nonzero blocks, as read-only integer arrays."""
        found = {}
        for i, G in enumerate(self.hops, 1):
            hearers = self.ports(i + 1, "rx")
            for u in self._groups[i - 1]:
                nonzero_rows = np.flatnonzero(G[:, self.columns[u.name]].any(axis=1)).tolist()
                for v in dict.fromkeys(hearers[row].node for row in nonzero_rows):
                    found[u.name, v] = self.block(u.name, v)
        return ByName(found)

    # The rest of the package computes with these plain-integer forms.

    def G(self, i: int) -> Ints:
        """G_i, as read-only integers."""
        return self.hops[i - 1]

    def block(self, sender: str, hearer: str) -> Ints:
        """One link's part of its hop's matrix, as read-only integers."""
        return self.G(self._hop_from(sender))[self.rows[hearer], self.columns[sender]]

    def ports(self, i: int, side: str) -> list[Port]:
        """P_i (side "rx") or Q_i (side "tx"), in the order of G's rows or columns."""
        if (i, side) not in self._ports:
            nodes = self._groups[i - 1]
            self._ports[i, side] = [Port(node.name, n) for node in nodes for n in range(getattr(node, side))]
        return list(self._ports[i, side])

    @abstractmethod
    def _hop_from(self, sender: str) -> int:
        """The number of the hop in which a node sends."""

    def _checked_link(self, sender: str, hearer: str, matrix: object) -> Ints:
        """A link's matrix as integers, provided that it fits the field and the ports of both nodes."""
        shape = self.nodes[hearer].rx, self.nodes[sender].tx
        return as_matrix(matrix, self.order, f"The matrix of {sender} → {hearer}", shape)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A corner of each matrix tells most edits apart, and costs little however large the network is."""
        corners = [G[:32, :32].tobytes() for G in self.hops]
        return hash((self.order, self._groups, self.destinations, *corners))

    def __eq__(self, other: object) -> bool:
        return other is self or (
            isinstance(other, BaseNetwork)
            and (self.order, self.source, self.destinations)
            == (other.order, other.source, other.destinations)
            and self._groups == other._groups
            and all(map(np.array_equal, self.hops, other.hops))
        )


class Network(BaseNetwork):
    """A linear deterministic relay network: layers of nodes, with a matrix on each link. Immutable.

    If the nodes of layer i send the vector x_i, those of layer i + 1 hear y_{i+1} = G_i·x_i. Each link's
    matrix is one block of the transfer matrix G_i. Layers are numbered from 1, as in the paper.

    Parameters
    ----------
    layers : list of lists of str or Node
        The nodes of each layer. The first layer holds the source alone. A node that is given by its name
        takes its port counts from its links.
    links : dict
        The matrix of each pair (sender, hearer), where the hearer is in the layer after the sender's. It has
        a row for each of the hearer's receive ports, and a column for each of the sender's transmit ports.
        Give it as nested lists, an array, or text such as "[1 0; 1 1]". A missing link is zero.
    destinations : list of str
        The nodes that must decode the message, t_1 to t_g. They may be in any layer but the first.
    field : int or galois class, default 2
        The field of the symbols and the matrices' entries, or its order.

    Attributes
    ----------
    layers : tuple of tuples of Node
        The nodes of each layer, with their port counts. Layer i is `layers[i - 1]`.
    nodes : mapping of str to Node
        Every node, by its name.
    layer_of : mapping of str to int
        The number of each node's layer.
    source : str
        The name of the one node in layer 1.
    destinations : tuple of str
        The destinations' names, in the order given.
    links : mapping of (str, str) to array
        The matrix of each link that is not zero, as plain read-only integers.
    order : int
        The number of elements in the field.
    field : galois class
        The field. `net.field(matrix)` turns plain integers into an array that calculates in it.
    graph_max_flow : mapping of str to int
        If the network was made from a wired graph with cycles, each destination's max-flow in that graph.

    Raises
    ------
    InputError
        If a name is unknown or given twice, a link does not join adjacent layers, a matrix has the wrong
        shape or an entry outside the field, or the network is larger than the limits allow.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> links = {("s", "a"): "[1 0; 1 1]", ("a", "t"): [[1, 1]]}
    >>> net = lab.Network([["s"], ["a"], ["t"]], links, destinations=["t"])
    >>> net.nodes["t"]
    Node(name='t', rx=1, tx=0)
    >>> lab.capacity(net)
    1
    """

    layers: tuple[tuple[Node, ...], ...]
    layer_of: Mapping[str, int]
    graph_max_flow: Mapping[str, int] = ByName({})  # of the wired graph that it was made from
    _instead = "Try with_link."

    def __init__(
        self,
        layers: Sequence[Sequence[str | Node]],
        links: Mapping[tuple[str, str], MatrixLike],
        destinations: Iterable[str],
        field: int = 2,
    ) -> None:
        order = checked_order(field)
        layer_of = _number_layers(layers)
        if not isinstance(links, Mapping):
            raise InputError(f"links must be a dict like {{('s', 't'): [[1]]}}, not {short_repr(links)}.")
        links = {as_name(ends): matrix for ends, matrix in links.items()}
        for ends in links:
            _check_ends(ends, layer_of)
        layer_nodes = with_port_counts(layers, links, order)
        check_size(layer_nodes)
        vars(self).update(layers=layer_nodes, layer_of=ByName(layer_of))
        super().__init__(layer_nodes, links, layer_nodes[0][0].name, destinations, order)

    def transfer(self, i: int) -> FieldArray:
        """The transfer matrix G_i, from layer i to layer i + 1.

        Parameters
        ----------
        i : int
            The senders' layer, counted from 1.

        Returns
        -------
        galois.FieldArray
            A copy of G_i. Its rows are the receive ports P_{i+1}, and its columns the transmit ports Q_i.

        Raises
        ------
        InputError
            If there is no layer i, or it is the last.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> net = lab.Network([["s"], ["a", "b"]], {("s", "a"): [[1, 0]], ("s", "b"): [[1, 1]]}, ["a"])
        >>> net.transfer(1).tolist()
        [[1, 0], [1, 1]]
        """
        i = require_int(i, "The layer i", 1, len(self.hops))
        return arithmetic(self.order).array(self.G(i))

    def link(self, sender: str, hearer: str) -> FieldArray:
        """The block of G_i from one node to another.

        Parameters
        ----------
        sender, hearer : str
            A node, and one in the next layer.

        Returns
        -------
        galois.FieldArray
            A copy of the link's matrix, which is zero if the nodes have no link.

        Raises
        ------
        InputError
            If a node is unknown, or the hearer is not in the layer after the sender's.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> lab.Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, ["t"]).link("s", "t").tolist()
        [[1, 0], [1, 1]]
        """
        _check_ends((sender, hearer), self.layer_of)
        return arithmetic(self.order).array(self.block(as_name(sender), as_name(hearer)))

    def with_link(self, sender: str, hearer: str, matrix: MatrixLike) -> Network:
        """A copy of the network in which one link has a new matrix.

        Parameters
        ----------
        sender, hearer : str
            A node, and one in the next layer.
        matrix : nested lists, array or str
            The new matrix. It must fit the ports that the two nodes already have.

        Returns
        -------
        Network
            The changed network. This one stays as it is.

        Raises
        ------
        InputError
            If the nodes are not in adjacent layers, or the matrix does not fit their ports or the field.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> net = lab.Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, ["t"])
        >>> lab.capacity(net), lab.capacity(net.with_link("s", "t", "[1 1; 1 1]"))
        (2, 1)
        """
        _check_ends((sender, hearer), self.layer_of)
        sender, hearer = as_name((sender, hearer))
        i = self.layer_of[sender]
        hops = (*self.hops[: i - 1], self.G(i).copy(), *self.hops[i:])

        # The copy shares all that is unchanged, so that none of it has to be checked again.
        changed = object.__new__(Network)
        vars(changed).update(vars(self), hops=hops)
        for stale in ("_hash", "links", "graph_max_flow"):
            vars(changed).pop(stale, None)
        changed.block(sender, hearer)[:] = self._checked_link(sender, hearer, matrix)
        lock(hops)
        return changed

    def _hop_from(self, sender: str) -> int:
        return self.layer_of[sender]

    def __reduce__(self) -> tuple[type[Network], tuple[object, ...], dict[str, object]]:
        origin: dict[str, object] = {"graph_max_flow": self.graph_max_flow}
        return Network, (self.layers, dict(self.links), self.destinations, self.order), origin

    def __repr__(self) -> str:
        return (
            f"<Network over GF({self.order}): {len(self.nodes)} nodes in {len(self.layers)} layers, "
            f"{len(self.destinations)} destination(s)>"
        )


def checked_destinations(names: object, nodes: Collection[str], source: str) -> tuple[str, ...]:
    """The destinations, given as a list or as one name, provided that they differ and none is the source."""
    names = as_name(names)
    if not isinstance(names, Iterable):
        raise InputError(f"destinations must be a list of names, not {short_repr(names)}.")
    listed = [names] if isinstance(names, str) else [as_name(name) for name in names]
    require_int(len(listed), "The number of destinations", 1, limits.DESTINATIONS)
    for n, name in enumerate(listed):
        if require_choice(name, nodes, "destinations") == source:
            raise InputError(f"destinations: the source {short_repr(name)} cannot be a destination.")
        if name in listed[:n]:
            raise InputError(f"destinations: {short_repr(name)} is given twice.")
    return tuple(listed)


def check_size(layers: Sequence[Sequence[Node]], what: str = "") -> None:
    """Refuse layers whose matrices would be too large to allocate. An error names `what`, or the layer."""
    entries = 0
    sent = 0  # the transmit ports of the layer before
    for i, layer in enumerate(layers, 1):
        for node in layer:
            place = f"Node {short_repr(node.name)}"
            require_int(node.rx, f"{place}: rx, the number of ports,", limit=limits.NODE_PORTS)
            require_int(node.tx, f"{place}: tx, the number of ports,", limit=limits.NODE_PORTS)
        place = what or f"Layer {i}"
        heard = require_int(sum(v.rx for v in layer), f"{place}'s total of rx", limit=limits.LAYER_PORTS)
        entries += heard * sent
        sent = require_int(sum(u.tx for u in layer), f"{place}'s total of tx", limit=limits.LAYER_PORTS)
    require_int(entries, "The number of entries in the transfer matrices", limit=limits.ENTRIES)


def _number_layers(layers: object) -> dict[str, int]:
    """The number of each node's layer, provided that the layers and the names are sound."""
    if not isinstance(layers, list | tuple) or not all(isinstance(layer, list | tuple) for layer in layers):
        raise InputError(f"layers must be a list of lists, like [['s'], ['t']], not {short_repr(layers)}.")
    require_int(len(layers), "The number of layers", 2, limits.LAYERS)
    require_int(sum(map(len, layers)), "The number of nodes", limit=limits.NODES)
    if len(layers[0]) != 1:
        raise InputError(f"Layer 1 must hold the source alone, but it has {len(layers[0])} nodes.")
    layer_of: dict[str, int] = {}
    for i, layer in enumerate(layers, 1):
        layer_of |= dict.fromkeys(checked_names(layer, f"Layer {i}", layer_of), i)
    return layer_of


def checked_names(nodes: Sequence[object], place: str, taken: Container[str]) -> dict[str, None]:
    """The nodes' names, as a dict's keys, provided that they are text, differ, and are not `taken`."""
    names: dict[str, None] = {}
    for node in nodes:
        name = as_name(node.name if isinstance(node, Node) else node)
        if not isinstance(name, str) or not name.strip() or not _can_be_saved(name):
            raise InputError(f"{place}: a node's name must be visible text, not {short_repr(name)}.")
        if name in taken or name in names:
            raise InputError(f"{place}: the name {short_repr(name)} is given twice; names must differ.")
        names[name] = None
    return names


def _can_be_saved(name: str) -> bool:
    """Control characters and lone surrogates fit in neither SVG nor UTF-8."""
    return not any(c < " " or "\ud800" <= c <= "\udfff" for c in name)


def _check_ends(ends: object, layer_of: Mapping[str, int]) -> None:
    """Refuse a link's key unless it names a node and then one in the next layer."""
    if not isinstance(ends, tuple) or len(ends) != 2:
        raise InputError(f"A link's key must be a pair (sender, hearer), not {short_repr(ends)}.")
    place = "Link {} → {}".format(*ends)
    i, j = (layer_of[require_choice(name, layer_of, place)] for name in ends)
    if j != i + 1:
        raise InputError(f"{place} must join adjacent layers, but it goes from layer {i} to layer {j}.")


def with_port_counts(
    layers: Sequence[Sequence[str | Node]], links: Mapping[tuple[str, str], MatrixLike], order: int
) -> tuple[tuple[Node, ...], ...]:
    """The layers with every node as a `Node`. A bare name takes its port counts from its first links."""
    bare_names = {as_name(node) for layer in layers for node in layer if not isinstance(node, Node)}
    rx: dict[str, int] = {}
    tx: dict[str, int] = {}
    for (u, v), matrix in links.items():
        sender_needs_count = u in bare_names and u not in tx
        hearer_needs_count = v in bare_names and v not in rx
        if sender_needs_count or hearer_needs_count:
            height, width = as_matrix(matrix, order, f"The matrix of {u} → {v}").shape
            rx.setdefault(v, height)
            tx.setdefault(u, width)

    def as_node(node: str | Node) -> Node:
        if not isinstance(node, Node):
            name = as_name(node)
            return Node(name, rx.get(name, 0), tx.get(name, 0))
        place = f"Node {short_repr(node.name)}"
        return Node(
            as_name(node.name), require_int(node.rx, f"{place}: rx"), require_int(node.tx, f"{place}: tx")
        )

    return tuple(tuple(map(as_node, layer)) for layer in layers)


def port_slices(layers: Sequence[Sequence[Node]], side: str) -> dict[str, slice]:
    """Where each node's ports of one side, "rx" or "tx", lie among its layer's."""
    slices = {}
    for layer in layers:
        start = 0
        for node in layer:
            end = start + getattr(node, side)
            slices[node.name] = slice(start, end)
            start = end
    return slices


def links_of(layers: Sequence[Sequence[Node]], hops: Iterable[Ints]) -> dict[tuple[str, str], Ints]:
    """Each hop's transfer matrix, cut into a block for each pair of a sender and a hearer."""
    rows, columns = port_slices(layers, "rx"), port_slices(layers, "tx")
    return {
        (u.name, v.name): G[rows[v.name], columns[u.name]]
        for (senders, hearers), G in zip(pairwise(layers), hops, strict=True)
        for u in senders
        for v in hearers
    }


def port_name(side: str, port: Port) -> str:
    """A port with its side, "rx" or "tx", so that the two cannot be confused: a.tx0, for example."""
    return f"{port.node}.{side}{port.number}"


def port_names(net: Network, i: int, side: str) -> list[str]:
    """The names of layer i's ports on one side."""
    return [port_name(side, port) for port in net.ports(i, side)]


def require_network(network: object) -> Network:
    """Return `network`, provided that it is a `Network`, with layers."""
    if isinstance(network, BaseNetwork) and not isinstance(network, Network):
        raise InputError(
            "This needs layers, and a mesh has none. lab.stream(mesh) codes it, "
            "and mesh.unfold(steps) gives it layers."
        )
    if not isinstance(network, Network):
        raise InputError(
            f"The network must be a Network, not {short_repr(network)}. lab.load_network reads a file."
        )
    return network
