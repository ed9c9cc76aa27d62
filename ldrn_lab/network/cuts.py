"""Cuts, whose capacity is a rank (Section 1 of the paper)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import rank
from ..support.display import Drawn
from ..support.errors import InputError, known, shown
from ..support.names import named
from .layers import Network, Port
from .mesh import Mesh, layered


@dataclass(frozen=True, repr=False)
class Cut(Drawn):
    """A split of the nodes in two. `nodes` names the source's side."""

    network: Network | Mesh
    nodes: frozenset[str]

    def crossing(self, i: int) -> tuple[list[Port], list[Port], Ints]:
        """The hearers' ports, the senders' ports and the submatrix of G_i that crosses the cut."""
        P, Q = self.network.ports(i + 1, "rx"), self.network.ports(i, "tx")
        rows = [n for n, port in enumerate(P) if port.node not in self.nodes]
        columns = [n for n, port in enumerate(Q) if port.node in self.nodes]
        return [P[n] for n in rows], [Q[n] for n in columns], self.network.G(i)[np.ix_(rows, columns)]

    @cached_property
    def ranks(self) -> tuple[int, ...]:
        """Each hop's share of the rank. The cut's matrix is block diagonal, with one block a hop."""
        field = arithmetic(self.network.order)
        return tuple(rank(field, self.crossing(i)[2]) for i in range(1, len(self.network.hops) + 1))

    @property
    def rank(self) -> int:
        return sum(self.ranks)

    def __repr__(self) -> str:
        return f"<Cut of rank {self.rank}: {[name for name in self.network.nodes if name in self.nodes]}>"


def cut(network: Network | Mesh, nodes: Iterable[str]) -> Cut:
    """The cut that has `nodes` on the source's side.

    >>> from ldrn_lab import examples
    >>> cut(examples.four_layers(), ["s", "a"]).rank
    3
    """
    network = network if isinstance(network, Mesh) else layered(network)
    listed = [nodes] if isinstance(named(nodes), str) else nodes
    side = frozenset(known(name, network.nodes, "The cut") for name in listed)
    if network.source not in side:
        raise InputError(f"The cut's side must hold the source {shown(network.source)}, not {sorted(side)}.")
    return Cut(network, side)
