"""Flows: the sets of ports in Theorem 1 (Section 2 of the paper)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import rank
from ..network.cuts import Cut
from ..network.layers import Network, Port
from ..network.mesh import layered
from ..support.display import Drawn
from ..support.errors import InputError, known, shown, whole
from ..support.names import ByName, named
from .search import MOVES, Move, Search


class Violation(NamedTuple):
    """One of Theorem 1's four properties, and how a flow breaks it."""

    number: int
    reason: str


@dataclass(frozen=True, repr=False)
class Flow(Drawn):
    """The receive ports P̂ and the transmit ports Q̂ that each node uses for one destination.

    A relay's n-th listed receive port is matched with its n-th listed transmit port. The source's
    receive ports and the destination's transmit ports, which the paper adds for uniform notation, are
    left out. A flow made by hand may break Theorem 1: ask `violations`.

    >>> from ldrn_lab import examples
    >>> Flow(examples.tight(2), "t1", {"a": [0], "t1": [1]}, {"s": [0], "a": [0]}).violations()
    [Violation(number=4, reason="G2's submatrix is singular: rank 0 of 1")]
    """

    network: Network
    destination: str
    receive: Mapping[str, Sequence[int]]
    transmit: Mapping[str, Sequence[int]]
    paths: tuple[tuple[Move, ...], ...] = ()

    def __post_init__(self) -> None:
        last = last_layer(self.network, self.destination)
        object.__setattr__(self, "destination", named(self.destination))
        for name, side, layers in (("receive", "rx", range(2, last + 1)), ("transmit", "tx", range(1, last))):
            object.__setattr__(self, name, _checked(self.network, getattr(self, name), name, side, layers))

    def __hash__(self) -> int:
        return hash((self.destination, frozenset(self.receive.items()), frozenset(self.transmit.items())))

    @property
    def rate(self) -> int:
        return len(self.transmit.get(self.network.source, ()))

    @cached_property
    def cut(self) -> Cut:
        """A minimum cut. When its rank equals the rate, it proves that no flow is larger."""
        return Search(self.network).largest(self.destination)[1]

    def violations(self) -> list[Violation]:
        """The ways in which this breaks Theorem 1; none if it is a flow."""
        found = self.miscounts()
        for i in range(1, self.network.layer_of[self.destination]):
            height, width = (G := self.submatrix(i)).shape
            if height != width:
                found.append(Violation(4, f"G{i}'s submatrix is {height} × {width}, not square"))
            elif (r := rank(arithmetic(self.network.order), G)) < height:
                found.append(Violation(4, f"G{i}'s submatrix is singular: rank {r} of {height}"))
        return found

    def miscounts(self) -> list[Violation]:
        """Properties 1 to 3, which need no algebra."""
        net, t, R = self.network, self.destination, self.rate
        last, found = net.layer_of[t], []
        for name in {**self.receive, **self.transmit}:
            heard, sent = len(self.receive.get(name, ())), len(self.transmit.get(name, ()))
            if heard != sent and 1 < net.layer_of[name] < last:
                found.append(Violation(1, f"{name} uses {heard} receive but {sent} transmit ports"))
        for i in range(2, last):
            heard, sent = len(self.places(i, "rx")), len(self.places(i, "tx"))
            if not heard == sent == R:
                found.append(
                    Violation(2, f"layer {i} uses {heard} receive and {sent} transmit ports, not {R} each")
                )
        for node in net.layers[last - 1]:
            heard, due = len(self.receive.get(node.name, ())), R if node.name == t else 0
            if heard != due:
                found.append(
                    Violation(3, f"{node.name} uses {heard} of its receive ports, and should use {due}")
                )
        return found

    def places(self, i: int, side: str) -> list[int]:
        """P̂_i or Q̂_i as places among layer i's ports, in matching order. P̂_1 is the message itself."""
        return self._places[side][i]

    @cached_property
    def _places(self) -> dict[str, list[list[int]]]:
        net = self.network
        places: dict[str, list[list[int]]] = {
            side: [[] for _ in range(len(net.layers) + 1)] for side in ("rx", "tx")
        }
        places["rx"][1] += range(self.rate)
        for side, used, where in (("rx", self.receive, net.rows), ("tx", self.transmit, net.columns)):
            for name, numbers in used.items():
                start = where[name].start
                places[side][net.layer_of[name]] += [start + n for n in numbers]
        return places

    def submatrix(self, i: int) -> Ints:
        """G_i(P̂, Q̂), which property 4 wants nonsingular."""
        return self.network.G(i)[np.ix_(self.places(i + 1, "rx"), self.places(i, "tx"))]

    def __repr__(self) -> str:
        return f"<Flow of rate {self.rate} to {self.destination}>"


def last_layer(network: Network, destination: str) -> int:
    """K, the destination's layer."""
    if known(destination, layered(network).nodes, "The destination") == network.source:
        raise InputError(f"The destination must not be the source, {shown(destination)}.")
    return network.layer_of[destination]


def flow_of(network: Network, destination: str, paths: Iterable[tuple[Move, ...]]) -> Flow:
    """The flow that some augmenting paths build."""
    paths = tuple(paths)
    used: dict[str, set[Port]] = {"rx": set(), "tx": set()}
    for kind, leave, enter in chain.from_iterable(paths):
        leaves, enters = MOVES[kind]
        used[leaves] ^= {leave}
        used[enters] ^= {enter}
    receive, transmit = (
        {node: [n for _, n in ports] for node, ports in groupby(sorted(side), itemgetter(0))}
        for side in used.values()
    )
    return Flow(network, destination, receive, transmit, paths)


def toggled(flow: Flow, ports: Iterable[tuple[str, Port]]) -> Flow:
    """The flow with some ports, each "rx" or "tx", put in or taken out. It may break Theorem 1."""
    used = {"rx": dict(flow.receive), "tx": dict(flow.transmit)}
    for side, (node, n) in ports:
        used[side][node] = sorted({*used[side].get(node, ())} ^ {n})
    return Flow(flow.network, flow.destination, used["rx"], used["tx"])


def _checked(
    network: Network, ports: Mapping[str, Sequence[int]], what: str, side: str, layers: range
) -> Mapping[str, tuple[int, ...]]:
    if not isinstance(ports, Mapping):
        raise InputError(f"{what} must be a dict like {{'a': [0, 1]}}, not {shown(ports)}.")
    checked = {}
    for name, used in ports.items():
        name = known(name, network.nodes, what)
        count = getattr(network.nodes[name], side)
        if isinstance(used, str) or not np.iterable(used):
            raise InputError(f"{what}: {name}'s ports must be a list, like [0] or [0, 1], not {shown(used)}.")
        numbers = tuple(n if type(n) is int else whole(n, f"{what}: a port of {name}") for n in used)
        if not numbers:
            continue
        if network.layer_of[name] not in layers:
            raise InputError(
                f"{what}: {name} is in layer {network.layer_of[name]}, where this flow cannot {what}."
            )
        if len(set(numbers)) < len(numbers) or min(numbers) < 0 or max(numbers) >= count:
            raise InputError(f"{what}: {name}'s ports must differ and lie in range({count}), not {numbers}.")
        checked[name] = numbers
    where = network.rows if side == "rx" else network.columns
    in_order = sorted(checked, key=lambda name: (network.layer_of[name], where[name].start))
    return ByName({name: checked[name] for name in in_order})
