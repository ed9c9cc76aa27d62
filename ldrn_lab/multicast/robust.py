"""One code for several channels. The paper does not have this, but its argument carries over as it stands.

Take S networks with the same nodes and ports. Keep F, A and H for each destination in each network. Coding
vectors differ between the networks, but θ is shared. Each of the g·S factors is still ω_0 + ω·θ, and is 1 at
its own safe choice. So both of the paper's rules work unchanged, as soon as |F| > g·S.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..algebra.field import Ints
from ..algebra.linalg import block_diagonal, identity
from ..flow.largest import find_flows
from ..flow.theorem import Flow
from ..network.code import Code, check_code_size
from ..network.layers import Network, require_network
from ..support import limits
from ..support.errors import InputError, NoCodeError, require_int, short_repr
from .construction import Rounds, Rule, extensions_to_try, first_to_get_through
from .invariant import Conditions, Hop
from .record import Construction


def robust_code(
    networks: Iterable[Network],
    *,
    rate: int | None = None,
    rounds: Rounds = None,
    rule: Rule = "deterministic",
    seed: int = 0,
) -> Code:
    """One code whose encoders work on each of several networks, which differ only in their matrices.

    The relays need not know which network they are in. A destination must know, to pick its decoder. The
    code has those of the first network, and `code.on(other, new_decoders=True)` has those of another.

    Parameters
    ----------
    networks : list of Network
        S networks with the same nodes, ports, field and g destinations. g·S may be at most 1000.
    rate : int, optional
        R. By default it is the least of the networks' capacities.
    rounds : int or "fewest", optional
        k. By default it is the least k with q^k > g·S, which always works. "fewest" is the least k at which
        the rule gets through, and is often much smaller. Some other code may need fewer rounds still.
    rule : {"deterministic", "random"} or function, default "deterministic"
        As for `construct`. A function's choice has a destination such as "t1 in network 2" for each pair.
        Its `heard` has the networks' coding vectors side by side, and each γ is zero outside its own part.
    seed : int, default 0
        The seed of the random rule's draws.

    Returns
    -------
    Code
        The code, on the first network.

    Raises
    ------
    InputError
        If the networks differ in more than their matrices, an argument is bad, or a limit would be passed.
    NoCodeError
        If some network has capacity 0, or a capacity below the rate.
    StuckError
        If the rule finds no allowed θ in so few rounds.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.four_layers()
    >>> changed = net.with_link("a", "c", [[1, 0], [0, 1]])
    >>> lab.construct(net).code.on(changed, new_decoders=True).failures()
    ['t2']
    >>> lab.robust_code([net, changed]).on(changed, new_decoders=True).failures()
    []
    """
    return robust_constructions(networks, rate, rounds, rule, seed)[0].code


def robust_constructions(
    networks: Iterable[Network], rate: int | None, rounds: Rounds, rule: Rule, seed: int
) -> list[Construction]:
    """The same choices of θ, as each network sees them along its own flows."""
    nets = _checked(networks)
    pairs = len(nets) * len(nets[0].destinations)
    extensions = extensions_to_try(nets[0], rounds, pairs)
    found = _flows_in_each(nets, rate)
    R = min(flow.rate for flow_to in found for flow in flow_to.values())
    require_int(pairs * R * R, "g·S·R², the number of entries in all the matrices H,", limit=limits.ENTRIES)
    check_code_size(nets[0], extensions[0].rounds * R, extensions[0].rounds)
    flows = [find_flows(net, R, flow_to) for net, flow_to in zip(nets, found, strict=True)]
    starts = (
        JointHop(
            [Hop(net, extension, flow_to, 1, identity(R)) for net, flow_to in zip(nets, flows, strict=True)]
        )
        for extension in extensions
    )
    build = first_to_get_through(starts, R, rule, seed)
    return [replace(build, network=net, flows=flow_to) for net, flow_to in zip(nets, flows, strict=True)]


def _checked(networks: object) -> list[Network]:
    if not isinstance(networks, Iterable) or isinstance(networks, str):
        raise InputError(f"robust_code takes a list of networks, not {short_repr(networks)}.")
    nets: list[Network] = []
    for n, given in enumerate(networks):
        net = require_network(given)
        nets.append(net)
        for what, name in (
            ("field", "order"),
            ("destinations", "destinations"),
            ("nodes and ports", "layers"),
        ):
            if getattr(net, name) != getattr(nets[0], name):
                raise InputError(
                    f"networks[{n}] must have the same {what} as networks[0], but "
                    f"{_difference(net, nets[0], name)}."
                )
        # This is checked as we go, since a generator of networks may never end.
        place = f"With the first {len(nets)} networks, the number g·S of pairs of a destination and a network"
        require_int(
            len(nets) * len(net.destinations), place, limit=limits.DESTINATIONS, remedy="Give fewer networks."
        )
    require_int(len(nets), "The number of networks", 1)
    return nets


def _difference(net: Network, first: Network, name: str) -> str:
    pairs = [(getattr(net, name), getattr(first, name))]
    if name == "layers":
        pairs = [*zip(net.nodes.values(), first.nodes.values(), strict=False), *pairs]
    theirs, ours = next(pair for pair in pairs if pair[0] != pair[1])
    return f"it has {short_repr(theirs)} where that has {short_repr(ours)}"


def _flows_in_each(nets: Sequence[Network], rate: int | None) -> list[dict[str, Flow]]:
    """Each network's flows at this rate, or at its own capacity if there is none."""
    found = []
    for n, net in enumerate(nets):
        try:
            found.append(find_flows(net, rate))
        except NoCodeError as error:
            raise NoCodeError(f"networks[{n}]: {error}") from None
    return found


class JointHop(Hop):
    """The same hop of every network, as one. Their coding vectors stand side by side."""

    def __init__(self, hops: Sequence[Hop]) -> None:
        vars(self).update(vars(hops[0]))  # the ports, the field and so on are the same in all of them
        self.hops = hops
        self.Y = np.hstack([hop.Y for hop in hops])

    def first_H(self) -> Ints:
        return np.concatenate([hop.first_H() for hop in self.hops])

    def conditions(self, q: int, H_inverse: Ints) -> Conditions:
        g = len(self.destinations)
        return JointConditions(
            field=self.field,
            port=self.ports[q],
            everyone=self._pairs(self.network.destinations),
            destinations=self._pairs(self.destinations),
            heard=self.heard(q),
            matched={n * g + l: p for n, hop in enumerate(self.hops) for l, p in hop.matched[q].items()},
            alpha=np.concatenate([hop.alphas[q] for hop in self.hops]),
            H_inverse=H_inverse,
            hops=self.hops,
            q=q,
        )

    def following(self, X: Ints) -> Hop:
        parts = np.hsplit(X, len(self.hops))
        return JointHop([hop.following(part) for hop, part in zip(self.hops, parts, strict=True)])

    def _pairs(self, destinations: Sequence[str]) -> tuple[str, ...]:
        return tuple(f"{t} in network {n}" for n in range(len(self.hops)) for t in destinations)


@dataclass(eq=False)
class JointConditions(Conditions):
    """Every network's conditions at one port, stacked."""

    hops: Sequence[Hop]
    q: int

    @cached_property
    def _parts(self) -> list[Conditions]:
        """Each holds a view of `H_inverse`, so that its update changes ours."""
        inverses = np.split(self.H_inverse, len(self.hops))
        return [hop.conditions(self.q, inverse) for hop, inverse in zip(self.hops, inverses, strict=True)]

    @cached_property
    def gamma(self) -> Ints:
        return block_diagonal([part.gamma for part in self._parts])

    @cached_property
    def omega(self) -> Ints:
        return np.concatenate([part.omega for part in self._parts])

    @cached_property
    def omega0(self) -> Ints:
        return np.concatenate([part.omega0 for part in self._parts])

    def update(self, theta: Ints) -> Ints:
        return np.concatenate([part.update(theta) for part in self._parts])
