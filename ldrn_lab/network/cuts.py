"""Cuts, whose capacity is a rank (Section 1 of the paper)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import rank
from ..support.display import Drawn
from ..support.errors import InputError, require_choice, require_kind, short_repr
from ..support.names import as_name
from .layers import BaseNetwork, Port, require_network


class Crossing(NamedTuple):
    """The part of one G_i that crosses a cut, with the port of each of its rows and columns."""

    hearers: list[Port]
    senders: list[Port]
    matrix: Ints


@dataclass(frozen=True, repr=False)
class Cut(Drawn):
    """A split of the nodes in two, as `lab.cut` gives it.

    Attributes
    ----------
    network : Network or Mesh
        The network whose nodes are split.
    nodes : frozenset of str
        The names on the source's side, which the paper calls Ω.
    rank : int
        The cut's capacity: the rank of the matrix from Ω's transmit ports to the other side's receive ports.
    ranks : tuple of int
        Each hop's share of that rank.
    """

    network: BaseNetwork
    nodes: frozenset[str]

    def crossing(self, i: int) -> Crossing:
        """The submatrix of G_i from the senders on the source's side to the hearers on the other."""
        P = self.network.ports(i + 1, "rx")
        Q = self.network.ports(i, "tx")
        rows = [n for n, port in enumerate(P) if port.node not in self.nodes]
        columns = [n for n, port in enumerate(Q) if port.node in self.nodes]
        matrix = self.network.G(i)[np.ix_(rows, columns)]
        return Crossing([P[n] for n in rows], [Q[n] for n in columns], matrix)

    @cached_property
    def ranks(self) -> tuple[int, ...]:
        """Each hop's share of the rank. The cut's matrix is block diagonal, with one block a hop."""
        field = arithmetic(self.network.order)
        return tuple(rank(field, self.crossing(i).matrix) for i in range(1, len(self.network.hops) + 1))

    @property
    def rank(self) -> int:
        """The most symbols that can cross the cut in one use of the network."""
        return sum(self.ranks)

    def __repr__(self) -> str:
        return f"<Cut of rank {self.rank}: {[name for name in self.network.nodes if name in self.nodes]}>"


def cut(network: BaseNetwork, nodes: Iterable[str]) -> Cut:
    """The cut that has `nodes` on the source's side.

    No code sends more symbols in one use of the network than the cut's rank to a destination beyond it.

    Parameters
    ----------
    network : Network or Mesh
        The network to split.
    nodes : list of str
        The names on the source's side, which the paper calls Ω. The source must be among them.

    Returns
    -------
    Cut
        It has those `nodes`, its `rank`, and in `ranks` each hop's share of the rank.

    Raises
    ------
    InputError
        If a name is unknown, or the source is missing.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.cut(lab.examples.four_layers(), ["s", "a"]).rank
    3
    """
    if not isinstance(network, BaseNetwork):
        network = require_network(network)
    listed = [nodes] if isinstance(as_name(nodes), str) else nodes
    require_kind(listed, Iterable, "The cut", "a list of the names on the source's side")
    side = frozenset(require_choice(name, network.nodes, "The cut") for name in listed)
    if network.source not in side:
        raise InputError(
            f"The cut's side must hold the source {short_repr(network.source)}, not {sorted(side)}."
        )
    return Cut(network, side)
