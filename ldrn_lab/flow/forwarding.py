"""The forwarding scheme (Section 2 of the paper): each node sets x(Q̂) = y(P̂), and is otherwise silent."""

from collections.abc import Sequence

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import InputError, NoCodeError, short_repr
from .theorem import Flow


def forward(*flows: Flow) -> Code:
    """The one-round code in which each node copies a receive port to the transmit port matched with it.

    One flow gives the paper's unicast scheme (Section 2), which its destination always decodes. Several
    flows are laid on top of each other, and that may well fail. It is why Section 3 is needed.

    Parameters
    ----------
    *flows : Flow
        One or more flows of the same network. Where two of them want a transmit port, the first takes it.

    Returns
    -------
    Code
        A code of one round, at the largest of the flows' rates. Its network counts the end of every flow
        among its destinations.

    Raises
    ------
    InputError
        If there is no flow, if the flows are of different networks, or if one breaks Theorem 1.
    NoCodeError
        If every flow has rate 0.

    Examples
    --------
    A flow to t1 serves t1, and leaves t2 unable to decode.

    >>> import ldrn_lab as lab
    >>> flow = lab.find_flow(lab.examples.four_layers(), "t1")
    >>> lab.forward(flow).failures()
    ['t2']
    """
    if not flows or not all(isinstance(flow, Flow) and flow.network == flows[0].network for flow in flows):
        raise InputError(f"forward takes one or more flows of the same network, not {short_repr(flows)}.")
    net = flows[0].network
    rate = max(flow.rate for flow in flows)
    if rate == 0:
        raise NoCodeError(f"The flow to {flows[0].destination} has rate 0, so there is nothing to forward.")
    encoders: dict[str, Ints] = {}
    for flow in reversed(flows):  # the first flow is written last, over the others
        violations = flow.violations()
        if violations:
            number, reason = violations[0]
            raise InputError(f"The flow to {flow.destination} breaks property {number}: {reason}.")
        for name, sent in flow.transmit.items():
            heard: Sequence[int]
            if name == net.source:  # it hears the message itself
                heard, width = range(flow.rate), rate
            else:
                heard, width = flow.receive[name], net.nodes[name].rx
            encoder = encoders.setdefault(name, zeros(net.nodes[name].tx, width))
            encoder[list(sent)] = 0
            encoder[list(sent), list(heard)] = 1  # a 1 at (q, p) for each matched pair
    return Code(_with_destinations_of(flows, net), rate, 1, encoders)


def _with_destinations_of(flows: tuple[Flow, ...], net: Network) -> Network:
    """The network, with any flow's end that is not yet a destination made one."""
    names = dict.fromkeys([*net.destinations, *(flow.destination for flow in flows)])
    if len(names) == len(net.destinations):
        return net
    return Network(net.layers, net.links, tuple(names), net.order)
