"""Changes to a network's shape. Each gives a new network and keeps every entry that still has a place."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..algebra.field import checked_order
from ..support.errors import InputError, known, shown, whole
from .layers import Network, Node, check_size


def with_node(net: Network, name: str, layer: int) -> Network:
    """Add a node with one port on each side. The layer after the last is a new one."""
    layers = [*map(list, net.layers), []]
    layers[whole(layer, "The new node's layer", 2, len(layers)) - 1].append(Node(name, 1, 1))
    return _rebuilt(net, layers, net.destinations)


def without_node(net: Network, name: str) -> Network:
    if known(name, net.nodes, "Remove") == net.source:
        raise InputError(f"A network needs its source, so {shown(name)} cannot be removed.")
    layers = [[node for node in layer if node.name != name] for layer in net.layers]
    return _rebuilt(net, layers, [t for t in net.destinations if t != name])


def with_ports(net: Network, name: str, rx: int, tx: int, destination: bool) -> Network:
    """Give a node new port counts, and say whether it is a destination."""
    new = Node(known(name, net.nodes, "Change"), whole(rx, f"{name}: rx"), whole(tx, f"{name}: tx"))
    layers = [[new if node.name == name else node for node in layer] for layer in net.layers]
    names = dict.fromkeys([*net.destinations, name])
    return _rebuilt(net, layers, [t for t in names if t != name or destination])


def with_field(net: Network, order: int) -> Network:
    """The same integers as entries of another field, reduced modulo its order where they are too large."""
    order = checked_order(order)
    return Network(net.layers, {ends: G % order for ends, G in net.links.items()}, net.destinations, order)


def _rebuilt(net: Network, layers: list[list[Node]], destinations: Sequence[str]) -> Network:
    while not layers[-1]:
        layers.pop()
    check_size(layers)
    nodes, links = {node.name: node for layer in layers for node in layer}, {}
    for (u, v), G in net.links.items():
        if u in nodes and v in nodes:
            kept = G[: nodes[v].rx, : nodes[u].tx]
            links[u, v] = np.pad(kept, [(0, nodes[v].rx - kept.shape[0]), (0, nodes[u].tx - kept.shape[1])])
    return Network(layers, links, destinations, net.order)
