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

from collections.abc import Iterable, Mapping

import numpy as np

from ..algebra.field import arithmetic
from ..algebra.linalg import eliminate, identity, zeros
from ..support import limits
from ..support.errors import whole
from .cuts import Cut
from .layers import Network, Node
from .mesh import Mesh

DUMMY = "the past"  # the real nodes are called "node 0" and so on, so that no name can clash


class Folding:
    """What a mesh needs registers for, and its folded network at any rate."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, source = mesh, mesh.source
        links = [(u, v) for u, v in mesh.links if v != source and u != v]
        self.reached = _closure([source], links)
        helpful = _closure(mesh.destinations, [(v, u) for u, v in links])
        speakers = {u for u, v in links if u in self.reached and v in helpful} | {source}
        self.nodes = [name for name in mesh.nodes if name in speakers]
        self._heard = np.array([port.node in speakers for port in mesh.ports(1, "tx")], dtype=bool)
        # A port that hears only a combination of its node's other ports needs no place in the register.
        self.kept = {name: [] if name == source else self._independent(name) for name in self.nodes}
        self.size = sum(map(len, self.kept.values()))
        # One more than any destination can hear, so that the dummy is never what limits a flow.
        self.most = min(mesh.nodes[source].tx, 1 + max(mesh.nodes[t].rx for t in mesh.destinations))
        whole(
            self.size + self.most,
            "The number of symbols in the relays' registers and at the source",
            limit=limits.REGISTERS,
        )
        heard = sum(self.size + mesh.nodes[t].rx for t in mesh.destinations)
        whole(
            heard,
            "The registers' size times the number of destinations, plus their ports,",
            limit=limits.LAYER_PORTS,
        )

    def _independent(self, name: str) -> list[int]:
        G = self.mesh.G()[self.mesh.rows[name]] * self._heard
        rows = G[:, G.any(axis=0)]
        return np.flatnonzero(
            eliminate(arithmetic(self.mesh.order), rows.T[None], len(rows)).leads[0]
        ).tolist()

    def alias(self, name: str) -> str:
        """A real node's name in the folded network."""
        return f"node {self.nodes.index(name)}"

    def network(self, rate: int) -> Network:
        mesh, n, G = self.mesh, self.size, self.mesh.G()
        rows = [mesh.rows[v].start + p for v in self.nodes for p in self.kept[v]]
        inputs, middle, links, done = identity(n + rate), [], {}, 0
        ends = {t: f"for {t}" for t in mesh.destinations}
        for u in self.nodes:
            size, sent = len(self.kept[u]), G[:, mesh.columns[u]]
            links[DUMMY, self.alias(u)] = inputs[n:] if u == mesh.source else inputs[done : done + size]
            middle.append(Node(self.alias(u), len(links[DUMMY, self.alias(u)]), sent.shape[1] + size))
            registers = np.hstack([sent[rows], inputs[:n, done : done + size]])
            for t, end in ends.items():
                own = np.hstack([sent[mesh.rows[t]], zeros(mesh.nodes[t].rx, size)])
                links[self.alias(u), end] = np.vstack([registers, own])
            done += size
        last = [Node(end, n + mesh.nodes[t].rx) for t, end in ends.items()]
        return Network([[Node(DUMMY, 0, n + rate)], middle, last], links, ends.values(), mesh.order)

    def cut(self, folded: Cut, destination: str) -> Cut:
        """The mesh's minimum cut, from one of the folded network's."""
        mesh = self.mesh
        if self.alias(mesh.source) not in folded.nodes:
            return Cut(mesh, frozenset([mesh.source]))
        beyond = {name for name in self.nodes if self.alias(name) not in folded.nodes}
        return Cut(mesh, frozenset(self.reached - beyond - {destination}))


def _closure(start: Iterable[str], links: list[tuple[str, str]]) -> set[str]:
    """The nodes that can be reached from some others."""
    onward: Mapping[str, list[str]] = {u: [] for u, _ in links}
    for u, v in links:
        onward[u].append(v)
    reached, waiting = set(start), list(start)
    while waiting:
        new = set(onward.get(waiting.pop(), ())) - reached
        reached |= new
        waiting += new
    return reached
