"""Folding: one step of a mesh as a network of three layers, on which the paper's algorithm can run.

Each relay v keeps a register z_v, with a place for each receive port that it needs. Let n be their total
size.

    Layer 1   a dummy, which hands each relay its register, and the source R new symbols
    Layer 2   the real nodes. A relay has an extra transmit port for each place in its register.
    Layer 3   a node for each destination. It hears every new register, and then what that destination hears.

A new register is what the relay hears, plus what it put on its extra ports. A cut that keeps the real nodes Ω
on the source's side has rank n + rank G(Ω → the rest and t). So a flow has rate n + the mesh's capacity, and
a code at that rate makes (registers, new symbols) → (new registers, what t hears) one-to-one. Lesson 11 shows
why t can then decode. We derived this ourselves, and do not know whether it is published.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import eliminate, identity, zeros
from ..network.cuts import Cut
from ..network.layers import Network, Node, Port
from ..support import limits
from ..support.errors import require_int
from .mesh import Mesh

DUMMY = "the past"  # the real nodes are called "node 0" and so on, so that no name can clash


class Folding:
    """What a mesh needs registers for, and its folded network at any rate.

    Attributes
    ----------
    mesh : Mesh
        The mesh that is folded.
    reached : set of str
        The source, and the nodes that its signals can reach.
    nodes : list of str
        The nodes of layer 2: the source, and each relay on some path from it to a destination.
    kept : dict of str to list of int
        For each of those, the receive ports that have a place in its register.
    size : int
        n, the total size of the registers.
    most : int
        A rate that is no less than the mesh's capacity.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        source = mesh.source
        links = [(u, v) for u, v in mesh.links if v != source and u != v]
        self.reached = _reachable([source], links)
        reach_a_destination = _reachable(mesh.destinations, [(v, u) for u, v in links])
        speakers = {u for u, v in links if u in self.reached and v in reach_a_destination} | {source}
        self.nodes = [name for name in mesh.nodes if name in speakers]
        self._speaking_columns = np.flatnonzero([port.node in speakers for port in mesh.ports(1, "tx")])
        # A port that hears only a combination of its node's other ports needs no place in the register.
        self.kept = {name: [] if name == source else self._independent_ports(name) for name in self.nodes}
        self.size = sum(map(len, self.kept.values()))
        # One more than any destination can hear, so that the dummy is never what limits a flow.
        self.most = min(mesh.nodes[source].tx, 1 + max(mesh.nodes[t].rx for t in mesh.destinations))
        require_int(
            self.size + self.most,
            "The number of symbols in the relays' registers and at the source",
            limit=limits.REGISTERS,
        )
        heard = sum(self.size + mesh.nodes[t].rx for t in mesh.destinations)
        require_int(
            heard,
            "The registers' size times the number of destinations, plus their ports,",
            limit=limits.LAYER_PORTS,
            remedy="Use fewer destinations or links, or code it in layers, without a stream.",
        )

    def _independent_ports(self, name: str) -> list[int]:
        """A node's receive ports that hear more from the speakers than a combination of its earlier ports."""
        G = self.mesh.G()[self.mesh.rows[name], self._speaking_columns]
        by_port = G[:, G.any(axis=0)].T  # a column for each receive port
        reduced = eliminate(arithmetic(self.mesh.order), by_port[None], by_port.shape[1])
        ports: list[int] = np.flatnonzero(reduced.leads[0]).tolist()  # the columns that have a pivot
        return ports

    def alias(self, name: str) -> str:
        """A real node's name in the folded network."""
        return f"node {self.nodes.index(name)}"

    def real_port(self, port: Port) -> Port:
        """A port of the folded network, under its node's own name."""
        return port._replace(node={self.alias(name): name for name in self.nodes}.get(port.node, port.node))

    def network(self, rate: int) -> Network:
        """The folded network in which the source gets `rate` new symbols."""
        mesh = self.mesh
        n = self.size
        register_rows = [mesh.rows[v].start + p for v in self.nodes for p in self.kept[v]]  # rows of G
        dummy_ports = identity(n + rate)  # the dummy sends the n registers' symbols, and then the new ones
        ends = {t: f"for {t}" for t in mesh.destinations}
        middle = []
        links: dict[tuple[str, str], Ints] = {}
        start = 0
        for u in self.nodes:
            alias = self.alias(u)
            size = len(self.kept[u])
            register = slice(start, start + size)  # where u's register lies among all n places
            start += size
            from_dummy = dummy_ports[n:] if u == mesh.source else dummy_ports[register]
            links[DUMMY, alias] = from_dummy
            middle.append(Node(alias, len(from_dummy), mesh.nodes[u].tx + size))

            # u's real ports are heard as in the mesh. Its extra ports add to its own register, and no more.
            sent = mesh.G()[:, mesh.columns[u]]
            to_registers = np.hstack([sent[register_rows], dummy_ports[:n, register]])
            for t, end in ends.items():
                to_destination = np.hstack([sent[mesh.rows[t]], zeros(mesh.nodes[t].rx, size)])
                links[alias, end] = np.vstack([to_registers, to_destination])
        last = [Node(end, n + mesh.nodes[t].rx) for t, end in ends.items()]
        return Network([[Node(DUMMY, 0, n + rate)], middle, last], links, ends.values(), mesh.order)

    def cut(self, folded: Cut, destination: str) -> Cut:
        """The mesh's minimum cut, from one of the folded network's."""
        mesh = self.mesh
        if self.alias(mesh.source) not in folded.nodes:
            return Cut(mesh, frozenset([mesh.source]))
        beyond = {name for name in self.nodes if self.alias(name) not in folded.nodes}
        return Cut(mesh, frozenset(self.reached - beyond - {destination}))


def _reachable(start: Iterable[str], links: list[tuple[str, str]]) -> set[str]:
    """The nodes that can be reached from those in `start`, which are included."""
    onward: dict[str, list[str]] = {u: [] for u, _ in links}
    for u, v in links:
        onward[u].append(v)
    reached = set(start)
    waiting = list(start)
    while waiting:
        new = set(onward.get(waiting.pop(), ())) - reached
        reached |= new
        waiting += new
    return reached
