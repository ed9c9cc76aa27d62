"""Flows: the sets of ports in Theorem 1 (Section 2 of the paper)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import rank
from ..network.cuts import Cut
from ..network.layers import Network, Port, require_network
from ..support.display import Drawn
from ..support.errors import InputError, require_choice, require_int, short_repr
from ..support.names import ByName, as_name
from .search import MOVES, Path, Search


class Violation(NamedTuple):
    """One of Theorem 1's four properties, and how a flow breaks it.

    Attributes
    ----------
    number : int
        The property, from 1 to 4.
    reason : str
        Where and how it is broken.
    """

    number: int
    reason: str


@dataclass(frozen=True, repr=False)
class Flow(Drawn):
    """The receive ports P̂ and the transmit ports Q̂ that each node uses for one destination (Theorem 1).

    These sets are a flow of rate R when they have four properties:

    1. Each relay uses as many receive ports as transmit ports.
    2. Each layer before the destination's uses R of each.
    3. In its own layer, the destination uses R receive ports, and the other nodes use none.
    4. In each hop, the submatrix G_i(P̂, Q̂) is nonsingular.

    A relay's n-th listed receive port is matched with its n-th listed transmit port. The source's
    receive ports and the destination's transmit ports, which the paper adds for uniform notation, are
    left out. A flow made by hand may break the properties: ask `violations`. `find_flow` finds one that
    keeps them.

    Parameters
    ----------
    network : Network
        A layered network.
    destination : str
        The name of any node but the source.
    receive : dict of str to list of int
        P̂: by node, the receive ports that it uses, counted from 0. A node that uses none can be left out.
    transmit : dict of str to list of int
        Q̂: the same for the transmit ports.
    paths : tuple of tuple of Move, optional
        The augmenting paths that built the flow. Leave them out of a flow made by hand.

    Attributes
    ----------
    network : Network
        The network that the flow runs through.
    destination : str
        The node at which it ends.
    receive, transmit : mapping of str to tuple of int
        P̂ and Q̂ by node, in the network's order.
    rate : int
        R, the number of transmit ports that the source uses.
    paths : tuple of tuple of Move
        The augmenting paths, one for each unit of rate, if a search found the flow.
    cut : Cut
        A minimum cut between the source and the destination.

    Raises
    ------
    InputError
        If a node or a port does not exist, a port is listed twice, or a node lies in a layer in which this
        flow cannot receive or transmit.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.tight(2)
    >>> flow = lab.Flow(net, "t1", receive={"a": [0], "t1": [1]}, transmit={"s": [0], "a": [0]})
    >>> flow.rate
    1
    >>> flow.violations()
    [Violation(number=4, reason="G2's submatrix is singular: rank 0 of 1")]
    """

    network: Network
    destination: str
    receive: Mapping[str, Sequence[int]]
    transmit: Mapping[str, Sequence[int]]
    paths: tuple[Path, ...] = field(default=(), compare=False)  # how it was found is not what it is

    def __post_init__(self) -> None:
        last = last_layer(self.network, self.destination)
        receive = _checked_ports(self.network, self.receive, "receive", "rx", layers=range(2, last + 1))
        transmit = _checked_ports(self.network, self.transmit, "transmit", "tx", layers=range(1, last))
        # The class is frozen, so plain assignment is refused.
        object.__setattr__(self, "destination", as_name(self.destination))
        object.__setattr__(self, "receive", receive)
        object.__setattr__(self, "transmit", transmit)

    def __hash__(self) -> int:
        return hash((self.destination, frozenset(self.receive.items()), frozenset(self.transmit.items())))

    @property
    def rate(self) -> int:
        """R, the number of transmit ports that the source uses."""
        return len(self.transmit.get(self.network.source, ()))

    @cached_property
    def cut(self) -> Cut:
        """A minimum cut. When its rank equals the rate, it proves that no flow is larger."""
        _, cut = Search(self.network).largest(self.destination)
        return cut

    def violations(self) -> list[Violation]:
        """The ways in which these ports break Theorem 1.

        Returns
        -------
        list of Violation
            Each has the `number` of a property and the `reason`. The list is empty for a true flow.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> net = lab.examples.tight(2)
        >>> lab.find_flow(net, "t1").violations()
        []
        >>> lab.Flow(net, "t1", receive={"t1": [0]}, transmit={"s": [0], "a": [0]}).violations()[0]
        Violation(number=1, reason='a uses 0 receive but 1 transmit ports')
        """
        found = self.miscounts()
        for i in range(1, self.network.layer_of[self.destination]):
            G = self.submatrix(i)
            height, width = G.shape
            if height != width:
                found.append(Violation(4, f"G{i}'s submatrix is {height} × {width}, not square"))
                continue
            G_rank = rank(arithmetic(self.network.order), G)
            if G_rank < height:
                found.append(Violation(4, f"G{i}'s submatrix is singular: rank {G_rank} of {height}"))
        return found

    def miscounts(self) -> list[Violation]:
        """The violations of properties 1 to 3, which need no algebra."""
        net = self.network
        R = self.rate
        last = net.layer_of[self.destination]
        found = []
        for name in {**self.receive, **self.transmit}:
            heard = len(self.receive.get(name, ()))
            sent = len(self.transmit.get(name, ()))
            if heard != sent and 1 < net.layer_of[name] < last:
                found.append(Violation(1, f"{name} uses {heard} receive but {sent} transmit ports"))
        for i in range(2, last):
            heard = len(self.places(i, "rx"))
            sent = len(self.places(i, "tx"))
            if heard != R or sent != R:
                reason = f"layer {i} uses {heard} receive and {sent} transmit ports, not {R} each"
                found.append(Violation(2, reason))
        for node in net.layers[last - 1]:
            heard = len(self.receive.get(node.name, ()))
            due = R if node.name == self.destination else 0
            if heard != due:
                reason = f"{node.name} uses {heard} of its receive ports, and should use {due}"
                found.append(Violation(3, reason))
        return found

    def places(self, i: int, side: str) -> list[int]:
        """P̂_i (side "rx") or Q̂_i (side "tx") as places among layer i's ports, in matching order.

        So they number rows of G_(i−1), or columns of G_i. P̂_1 is the message itself.
        """
        return self._places[side][i]

    @cached_property
    def _places(self) -> dict[str, list[list[int]]]:
        """Every answer of `places`, by side and then by layer. There is no layer 0, so that list is empty."""
        net = self.network

        def by_layer(used: Mapping[str, Sequence[int]], spans: Mapping[str, slice]) -> list[list[int]]:
            places: list[list[int]] = [[] for _ in range(len(net.layers) + 1)]
            for name, numbers in used.items():
                start = spans[name].start
                places[net.layer_of[name]] += [start + n for n in numbers]
            return places

        P = by_layer(self.receive, net.rows)
        P[1] = list(range(self.rate))
        return {"rx": P, "tx": by_layer(self.transmit, net.columns)}

    def submatrix(self, i: int) -> Ints:
        """G_i(P̂, Q̂), which property 4 wants nonsingular."""
        rows = self.places(i + 1, "rx")
        columns = self.places(i, "tx")
        return self.network.G(i)[np.ix_(rows, columns)]

    def __repr__(self) -> str:
        return f"<Flow of rate {self.rate} to {self.destination}>"


def last_layer(network: Network, destination: str) -> int:
    """K, the destination's layer. The destination must be a node of the network, and not its source."""
    name = require_choice(destination, require_network(network).nodes, "The destination")
    if name == network.source:
        raise InputError(f"The destination must not be the source, {short_repr(destination)}.")
    return network.layer_of[destination]


def flow_of(network: Network, destination: str, paths: Iterable[Path]) -> Flow:
    """The flow that some augmenting paths build. Each move turns two ports from free to used, or back."""
    paths = tuple(paths)
    used: dict[str, set[Port]] = {"rx": set(), "tx": set()}
    for kind, leave, enter in chain.from_iterable(paths):
        leaving_side, entering_side = MOVES[kind]
        used[leaving_side] ^= {leave}  # ^= puts the port in if it is out, and takes it out if it is in
        used[entering_side] ^= {enter}
    return Flow(network, destination, _by_node(used["rx"]), _by_node(used["tx"]), paths)


def _by_node(ports: Iterable[Port]) -> dict[str, list[int]]:
    """Each node's port numbers, in rising order."""
    numbers: dict[str, list[int]] = {}
    for node, number in sorted(ports):
        numbers.setdefault(node, []).append(number)
    return numbers


def toggled(flow: Flow, ports: Iterable[tuple[str, Port]]) -> Flow:
    """The flow with some ports, each "rx" or "tx", put in or taken out. It may break Theorem 1."""
    used = {"rx": dict(flow.receive), "tx": dict(flow.transmit)}
    for side, (node, number) in ports:
        numbers = set(used[side].get(node, ()))
        used[side][node] = sorted(numbers ^ {number})
    return Flow(flow.network, flow.destination, used["rx"], used["tx"])


def _checked_ports(
    network: Network, ports: Mapping[str, Sequence[int]], argument: str, side: str, layers: range
) -> Mapping[str, tuple[int, ...]]:
    """Flow's `receive` or `transmit`, checked and put in the network's order. Its nodes lie in `layers`."""
    if not isinstance(ports, Mapping):
        raise InputError(f"{argument} must be a dict like {{'a': [0, 1]}}, not {short_repr(ports)}.")
    checked = {}
    for name, used in ports.items():
        name = require_choice(name, network.nodes, argument)
        if isinstance(used, str) or not np.iterable(used):
            raise InputError(
                f"{argument}: {name}'s ports must be a list, like [0] or [0, 1], not {short_repr(used)}."
            )
        # A plain int skips the slower check: a large flow has many thousands of them.
        numbers = tuple(
            n if type(n) is int else require_int(n, f"{argument}: a port of {name}") for n in used
        )
        if not numbers:
            continue
        layer = network.layer_of[name]
        if layer not in layers:
            raise InputError(f"{argument}: {name} is in layer {layer}, where this flow cannot {argument}.")
        count = getattr(network.nodes[name], side)
        if len(set(numbers)) < len(numbers) or min(numbers) < 0 or max(numbers) >= count:
            raise InputError(
                f"{argument}: {name}'s ports must differ and lie in range({count}), not {numbers}."
            )
        checked[name] = numbers
    spans = network.rows if side == "rx" else network.columns
    in_order = sorted(checked, key=lambda name: (network.layer_of[name], spans[name].start))
    return ByName({name: checked[name] for name in in_order})
