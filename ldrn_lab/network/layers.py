"""The linear deterministic relay network (Section 1 of the paper)."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ..algebra.field import GF, FieldArray, Ints, arithmetic, checked_order
from ..algebra.linalg import zeros
from ..algebra.matrices import as_matrix
from ..support import limits
from ..support.display import Drawn
from ..support.errors import InputError, known, shown, whole
from ..support.names import ByName, named


class Node(NamedTuple):
    """A node with `rx` receive ports and `tx` transmit ports."""

    name: str
    rx: int = 0
    tx: int = 0


class Port(NamedTuple):
    """One of a node's ports, counted from 0."""

    node: str
    number: int

    def __str__(self) -> str:
        return f"{self.node}.{self.number}"


class Network(Drawn):
    """Layers of nodes, with a matrix over GF(field) on each link. Immutable.

    The first layer holds the source alone. A link's matrix has a row for each receive port of its hearer
    and a column for each transmit port of its sender; no link means zero. A node given by its name takes
    its port counts from its links. Layers are numbered from 1, as in the paper.

    >>> net = Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, destinations=["t"])
    >>> net.nodes["t"]
    Node(name='t', rx=2, tx=0)
    """

    order: int
    layers: tuple[tuple[Node, ...], ...]
    nodes: Mapping[str, Node]
    layer_of: Mapping[str, int]
    destinations: tuple[str, ...]
    source: str
    graph_max_flow: Mapping[str, int] = ByName({})  # of the wired graph that it was made from
    hops: tuple[Ints, ...]  # G_1, G_2, ... as read-only integers
    rows: dict[str, slice]  # where each node's receive ports lie among its hop's rows
    columns: dict[str, slice]  # and its transmit ports among the next hop's columns

    def __init__(
        self,
        layers: Sequence[Sequence[str | Node]],
        links: Mapping[tuple[str, str], Any],
        destinations: Iterable[str],
        field: int = 2,
    ) -> None:
        order = checked_order(field)
        layer_of = _number_layers(layers)
        if not isinstance(links, Mapping):
            raise InputError(f"links must be a dict like {{('s', 't'): [[1]]}}, not {shown(links)}.")
        links = {named(ends): matrix for ends, matrix in links.items()}
        for ends in links:
            _check_ends(ends, layer_of)
        grid = sized(layers, links, order)
        check_size(grid)
        vars(self).update(
            order=order,
            layers=grid,
            nodes=ByName({node.name: node for layer in grid for node in layer}),
            layer_of=ByName(layer_of),
            source=grid[0][0].name,
            destinations=checked_destinations(destinations, layer_of, grid[0][0].name),
            rows=places(grid, "rx"),
            columns=places(grid, "tx"),
        )
        hops = [
            zeros(sum(v.rx for v in after), sum(u.tx for u in before))
            for before, after in zip(grid, grid[1:], strict=False)
        ]
        for (u, v), matrix in links.items():
            hops[layer_of[u] - 1][self.rows[v], self.columns[u]] = self._checked(u, v, matrix)
        vars(self)["hops"] = _frozen(hops)

    def transfer(self, i: int) -> FieldArray:
        """G_i, the block matrix from layer i to layer i + 1."""
        return arithmetic(self.order).array(self.G(whole(i, "The layer i", 1, len(self.hops))))

    def link(self, sender: str, hearer: str) -> FieldArray:
        """The block of G_i from one node to another."""
        _check_ends((sender, hearer), self.layer_of)
        return arithmetic(self.order).array(self.block(named(sender), named(hearer)))

    def with_link(self, sender: str, hearer: str, matrix: Any) -> Network:
        """A copy in which one link has a new matrix."""
        _check_ends((sender, hearer), self.layer_of)
        sender, hearer = named((sender, hearer))
        hops, i = list(self.hops), self.layer_of[sender] - 1
        hops[i] = hops[i].copy()
        hops[i][self.rows[hearer], self.columns[sender]] = self._checked(sender, hearer, matrix)
        changed = object.__new__(Network)
        vars(changed).update(vars(self), hops=_frozen(hops))
        for stale in ("_hash", "links", "graph_max_flow"):
            vars(changed).pop(stale, None)
        return changed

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
            for u in self.layers[i - 1]:
                for v in reached(G[:, self.columns[u.name]], hearers):
                    found[u.name, v] = self.block(u.name, v)
        return ByName(found)

    # The rest of the package computes with these plain-integer forms.

    def G(self, i: int) -> Ints:
        """G_i, as read-only integers."""
        return self.hops[i - 1]

    def block(self, sender: str, hearer: str) -> Ints:
        """One link's part of G_i, as read-only integers."""
        return self.G(self.layer_of[sender])[self.rows[hearer], self.columns[sender]]

    def ports(self, i: int, side: str) -> list[Port]:
        """P_i (side "rx") or Q_i (side "tx"), in the order of G's rows or columns."""
        return [Port(node.name, n) for node in self.layers[i - 1] for n in range(getattr(node, side))]

    def _checked(self, u: str, v: str, matrix: Any) -> Ints:
        return as_matrix(matrix, self.order, f"The matrix of {u} → {v}", (self.nodes[v].rx, self.nodes[u].tx))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Network is immutable, so {name} cannot be set. Try with_link.")

    def __reduce__(self) -> tuple[Any, ...]:
        origin = {"graph_max_flow": self.graph_max_flow}
        return Network, (self.layers, dict(self.links), self.destinations, self.order), origin

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A corner of each matrix tells most edits apart, and costs little however large the network is."""
        return hash((self.order, self.layers, self.destinations, *(G[:32, :32].tobytes() for G in self.hops)))

    def __eq__(self, other: object) -> bool:
        return other is self or (
            isinstance(other, Network)
            and (self.order, self.layers, self.destinations)
            == (other.order, other.layers, other.destinations)
            and all(map(np.array_equal, self.hops, other.hops))
        )

    def __repr__(self) -> str:
        return (
            f"<Network over GF({self.order}): {len(self.nodes)} nodes in {len(self.layers)} layers, "
            f"{len(self.destinations)} destination(s)>"
        )


def checked_destinations(names: Any, nodes: Any, source: str) -> tuple[str, ...]:
    names = named(names)
    if not isinstance(names, Iterable):
        raise InputError(f"destinations must be a list of names, not {shown(names)}.")
    listed = [names] if isinstance(names, str) else [named(name) for name in names]
    whole(len(listed), "The number of destinations", 1, limits.DESTINATIONS)
    for n, name in enumerate(listed):
        if known(name, nodes, "destinations") == source:
            raise InputError(f"destinations: the source {shown(name)} cannot be a destination.")
        if name in listed[:n]:
            raise InputError(f"destinations: {shown(name)} is given twice.")
    return tuple(listed)


def check_size(layers: Sequence[Sequence[Node]], what: str = "") -> None:
    """Refuse layers whose matrices would be too large to allocate."""
    entries = sent = 0
    for i, layer in enumerate(layers, 1):
        for node in layer:
            whole(node.rx, f"Node {shown(node.name)}: rx, the number of ports,", limit=limits.NODE_PORTS)
            whole(node.tx, f"Node {shown(node.name)}: tx, the number of ports,", limit=limits.NODE_PORTS)
        heard = whole(
            sum(node.rx for node in layer), f"{what or f'Layer {i}'}'s total of rx", limit=limits.LAYER_PORTS
        )
        entries += heard * sent
        sent = whole(
            sum(node.tx for node in layer), f"{what or f'Layer {i}'}'s total of tx", limit=limits.LAYER_PORTS
        )
    whole(entries, "The number of entries in the transfer matrices", limit=limits.ENTRIES)


def _frozen(hops: list[Ints]) -> tuple[Ints, ...]:
    for G in hops:
        G.flags.writeable = False
    return tuple(hops)


def _number_layers(layers: Any) -> dict[str, int]:
    if not isinstance(layers, list | tuple) or not all(isinstance(layer, list | tuple) for layer in layers):
        raise InputError(f"layers must be a list of lists, like [['s'], ['t']], not {shown(layers)}.")
    whole(len(layers), "The number of layers", 2, limits.LAYERS)
    whole(sum(map(len, layers)), "The number of nodes", limit=limits.NODES)
    if len(layers[0]) != 1:
        raise InputError(f"Layer 1 must hold the source alone, but it has {len(layers[0])} nodes.")
    layer_of: dict[str, int] = {}
    for i, layer in enumerate(layers, 1):
        layer_of |= dict.fromkeys(checked_names(layer, f"Layer {i}", layer_of), i)
    return layer_of


def checked_names(nodes: Sequence[Any], place: str, taken: Container[str]) -> dict[str, None]:
    """The nodes' names, in order, provided that they are text and differ."""
    names: dict[str, None] = {}
    for node in nodes:
        name = named(node.name if isinstance(node, Node) else node)
        if not isinstance(name, str) or not name.strip() or not _writable(name):
            raise InputError(f"{place}: a node's name must be visible text, not {shown(name)}.")
        if name in taken or name in names:
            raise InputError(f"{place}: the name {shown(name)} is given twice; names must differ.")
        names[name] = None
    return names


def _writable(name: str) -> bool:
    """Control characters and lone surrogates fit in neither SVG nor UTF-8."""
    return not any(c < " " or "\ud800" <= c <= "\udfff" for c in name)


def _check_ends(ends: Any, layer_of: Mapping[str, int]) -> None:
    if not isinstance(ends, tuple) or len(ends) != 2:
        raise InputError(f"A link's key must be a pair (sender, hearer), not {shown(ends)}.")
    place = "Link {} → {}".format(*ends)
    i, j = (layer_of[known(name, layer_of, place)] for name in ends)
    if j != i + 1:
        raise InputError(f"{place} must join adjacent layers, but it goes from layer {i} to layer {j}.")


def sized(layers: Any, links: Mapping[tuple[str, str], Any], order: int) -> tuple[tuple[Node, ...], ...]:
    """The nodes, each with its port counts. A bare name takes them from its links."""
    layers = [[named(node) for node in layer] for layer in layers]
    bare = {node for layer in layers for node in layer if isinstance(node, str)}
    rx: dict[str, int] = {}
    tx: dict[str, int] = {}
    for (u, v), matrix in links.items():
        if u in bare and u not in tx or v in bare and v not in rx:
            height, width = as_matrix(matrix, order, f"The matrix of {u} → {v}").shape
            rx.setdefault(v, height)
            tx.setdefault(u, width)

    def with_ports(node: str | Node) -> Node:
        if isinstance(node, str):
            return Node(node, rx.get(node, 0), tx.get(node, 0))
        place = f"Node {shown(node.name)}"
        return Node(named(node.name), whole(node.rx, f"{place}: rx"), whole(node.tx, f"{place}: tx"))

    return tuple(tuple(map(with_ports, layer)) for layer in layers)


def reached(columns: Ints, hearers: Sequence[Port]) -> Iterable[str]:
    """The nodes that hear one sender, given its columns of G and the port of each row."""
    return dict.fromkeys(hearers[row].node for row in np.flatnonzero(columns.any(axis=1)).tolist())


def places(layers: Sequence[Sequence[Node]], side: str) -> dict[str, slice]:
    """Where each node's ports lie among its layer's."""
    return {
        node.name: slice(end - getattr(node, side), end)
        for layer in layers
        for node, end in zip(layer, accumulate(getattr(node, side) for node in layer), strict=True)
    }
