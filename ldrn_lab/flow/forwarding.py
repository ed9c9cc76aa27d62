"""The forwarding scheme (Section 2 of the paper)."""

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import InputError, NoCodeError, shown
from .theorem import Flow


def forward(*flows: Flow) -> Code:
    """The one-round code in which each node copies a receive port to the transmit port matched with it.

    One flow gives the paper's unicast scheme, which its destination always decodes. Several flows are laid
    on top of each other, the first taking any port that two of them want, and that may well fail.

    >>> from ldrn_lab import examples, find_flow
    >>> forward(find_flow(examples.four_layers(), "t1")).failures()
    ['t2']
    """
    if not flows or not all(isinstance(flow, Flow) and flow.network == flows[0].network for flow in flows):
        raise InputError(f"forward takes one or more flows of the same network, not {shown(flows)}.")
    net, rate = flows[0].network, max(flow.rate for flow in flows)
    if rate == 0:
        raise NoCodeError(f"The flow to {flows[0].destination} has rate 0, so there is nothing to forward.")
    encoders: dict[str, Ints] = {}
    for flow in reversed(flows):
        for number, reason in flow.violations():
            raise InputError(f"The flow to {flow.destination} breaks property {number}: {reason}.")
        for name, sent in flow.transmit.items():
            heard, width = (
                (range(flow.rate), rate) if name == net.source else (flow.receive[name], net.nodes[name].rx)
            )
            encoder = encoders.setdefault(name, zeros(net.nodes[name].tx, width))
            encoder[list(sent)] = 0
            encoder[list(sent), list(heard)] = 1
    return Code(_serving(net, flows), rate, 1, encoders)


def _serving(net: Network, flows: tuple[Flow, ...]) -> Network:
    """The network, with any flow's end that is not yet a destination made one."""
    names = tuple(dict.fromkeys([*net.destinations, *(flow.destination for flow in flows)]))
    return net if names == net.destinations else Network(net.layers, net.links, names, net.order)
