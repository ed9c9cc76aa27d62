"""A linear deterministic network with any links at all: within a layer, backwards, or in cycles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..algebra.field import GF, FieldArray, Ints, arithmetic, checked_order
from ..algebra.linalg import identity, zeros
from ..algebra.matrices import as_matrix
from ..support import limits
from ..support.display import Drawn
from ..support.errors import InputError, known, shown, whole
from ..support.names import ByName
from .layers import (
    Network,
    Node,
    Port,
    check_size,
    checked_destinations,
    checked_names,
    places,
    reached,
    sized,
)


class Mesh(Drawn):
    """Nodes with a matrix over GF(field) on each link, and no layers. Immutable.

    In each step every node sends x, and then hears y = G·x. What it sends may depend on earlier steps only.
    Nodes and links are given as for a `Network`.

    >>> from ldrn_lab import capacity
    >>> links = {("s", "r"): "[1 0; 0 1]", ("r", "t"): "[1; 0]", ("s", "t"): "[0 0; 1 0]"}
    >>> capacity(Mesh(["s", "r", "t"], links, "s", ["t"]))
    2
    """

    order: int
    nodes: Mapping[str, Node]
    source: str
    destinations: tuple[str, ...]
    hops: tuple[Ints]  # the one matrix G, from all transmit ports to all receive ports
    rows: dict[str, slice]  # where each node's receive ports lie among G's rows
    columns: dict[str, slice]  # and its transmit ports among G's columns

    def __init__(
        self,
        nodes: Sequence[str | Node],
        links: Mapping[tuple[str, str], Any],
        source: str,
        destinations: Iterable[str],
        field: int = 2,
    ) -> None:
        order = checked_order(field)
        if not isinstance(nodes, list | tuple):
            raise InputError(f"nodes must be a list, like ['s', 't'], not {shown(nodes)}.")
        whole(len(nodes), "The number of nodes", 2, limits.NODES)
        names = checked_names(nodes, "nodes", ())
        if not isinstance(links, Mapping) or not all(
            isinstance(ends, tuple) and len(ends) == 2 for ends in links
        ):
            raise InputError(f"links must be a dict like {{('s', 't'): [[1]]}}, not {shown(links)}.")
        given = {
            (known(u, names, f"Link {u} → {v}"), known(v, names, f"Link {u} → {v}")): G
            for (u, v), G in links.items()
        }
        (everyone,), source = sized([nodes], given, order), known(source, names, "The source")
        check_size([everyone, everyone], "The mesh")
        vars(self).update(
            order=order,
            nodes=ByName({node.name: node for node in everyone}),
            source=source,
            destinations=checked_destinations(destinations, names, source),
            rows=places([everyone], "rx"),
            columns=places([everyone], "tx"),
        )
        G = zeros(sum(v.rx for v in everyone), sum(u.tx for u in everyone))
        for (u, v), matrix in given.items():
            shape = self.nodes[v].rx, self.nodes[u].tx
            G[self.rows[v], self.columns[u]] = as_matrix(matrix, order, f"The matrix of {u} → {v}", shape)
        G.flags.writeable = False
        vars(self)["hops"] = (G,)

    @property
    def field(self) -> type[FieldArray]:
        """The galois class of the mesh's symbols."""
        return GF(self.order)

    @cached_property
    def links(self) -> Mapping[tuple[str, str], Ints]:
        """The nonzero blocks, as read-only integer arrays."""
        G, hearers = self.G(), self.ports(1, "rx")
        return ByName(
            ((u, v), G[self.rows[v], self.columns[u]])
            for u in self.nodes
            for v in reached(G[:, self.columns[u]], hearers)
        )

    def link(self, sender: str, hearer: str) -> FieldArray:
        """The block of G from one node to another."""
        u, v = (known(name, self.nodes, f"Link {sender} → {hearer}") for name in (sender, hearer))
        return arithmetic(self.order).array(self.G()[self.rows[v], self.columns[u]])

    def G(self, i: int = 1) -> Ints:
        """G, as read-only integers. Every step is the same hop, so `i` makes no difference."""
        return self.hops[0]

    def ports(self, i: int, side: str) -> list[Port]:
        """All ports of one side, "rx" or "tx", in the order of G's rows or columns."""
        return [Port(node.name, n) for node in self.nodes.values() for n in range(getattr(node, side))]

    def unfold(self, steps: int) -> Network:
        """That many steps as the hops of a layered network, in which r@2 is node r after two steps.

        Memory ports carry all that a node has heard, or all that the source has yet to send, to its next
        self.
        """
        K, source = whole(steps, "The number of steps", 1, limits.LAYERS - 1), self.source
        whole(K * len(self.nodes), "The number of nodes, once unfolded,", limit=limits.NODES)

        def memory(node: Node, j: int) -> int:
            """The ports that join a node after j steps to itself after one more."""
            return (K - 1 - j) * node.tx if node.name == source else j * node.rx

        layers, links = [[Node(f"{source}@0", 0, K * self.nodes[source].tx)]], {}
        for j in range(1, K + 1):
            alive = [self.nodes[t] for t in self.destinations] if j == K else list(self.nodes.values())
            layers.append(
                [
                    Node(
                        f"{v.name}@{j}",
                        v.rx * (v.name != source) + memory(v, j - 1),
                        (v.tx + memory(v, j)) * (j < K),
                    )
                    for v in alive
                ]
            )
        check_size(layers)
        sizes = {node.name: node for layer in layers for node in layer}
        for j in range(K):
            for u, v in {**self.links, **{(name, name): None for name in self.nodes}}:
                if (ends := (f"{u}@{j}", f"{v}@{j + 1}"))[0] in sizes and ends[1] in sizes:
                    links[ends] = matrix = zeros(sizes[ends[1]].rx, sizes[ends[0]].tx)
                    if v != source and (u, v) in self.links:
                        matrix[: self.nodes[v].rx, : self.nodes[u].tx] = self.links[u, v]
                    if u == v and (kept := memory(self.nodes[u], j)):
                        matrix[-kept:, -kept:] = identity(kept)
        return Network(layers, links, [f"{t}@{K}" for t in self.destinations], self.order)

    def __reduce__(self) -> tuple[Any, ...]:
        nodes = tuple(self.nodes.values())
        return Mesh, (nodes, dict(self.links), self.source, self.destinations, self.order)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Mesh is immutable, so {name} cannot be set.")

    def __hash__(self) -> int:
        return hash((self.order, *self.nodes.values(), self.source, self.G()[:32, :32].tobytes()))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Mesh)
            and (self.order, [*self.nodes.values()], self.source, self.destinations)
            == (other.order, [*other.nodes.values()], other.source, other.destinations)
            and np.array_equal(self.G(), other.G())
        )

    def __repr__(self) -> str:
        return (
            f"<Mesh over GF({self.order}): {len(self.nodes)} nodes, {len(self.destinations)} destination(s)>"
        )


def as_mesh(network: Network | Mesh) -> Mesh:
    """A layered network is a mesh too, in which all hops work at once."""
    if isinstance(network, Mesh):
        return network
    if not isinstance(network, Network):
        raise InputError(f"This must be a Mesh or a Network, not {shown(network)}.")
    return Mesh(
        list(network.nodes.values()), network.links, network.source, network.destinations, network.order
    )


def layered(network: Any) -> Network:
    """For what works on layers only."""
    if isinstance(network, Mesh):
        raise InputError(
            "This needs layers, and a mesh has none. lab.stream(mesh) codes it, "
            "and mesh.unfold(steps) gives it layers."
        )
    if not isinstance(network, Network):
        raise InputError(
            f"The network must be a Network, not {shown(network)}. lab.load_network reads a file."
        )
    return network
