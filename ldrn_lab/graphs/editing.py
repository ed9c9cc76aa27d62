"""Changes to a network's shape. Each gives a new network, and keeps every entry that still has a place."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, count
from string import ascii_lowercase

import numpy as np

from ..algebra.field import Ints, arithmetic, checked_order
from ..algebra.linalg import identity, zeros
from ..algebra.matrices import as_matrix
from ..network.layers import Network, Node, Port, check_size
from ..support.errors import InputError, short_list, short_repr
from .wired import PASS_THROUGH

Links = Mapping[tuple[str, str], Ints]


def blank(order: int) -> Network:
    """A source and one destination, with a port each and no wire."""
    return Network([[Node("s", tx=1)], [Node("t1", rx=1)]], {}, ["t1"], order)


def with_field(net: Network, order: object) -> Network:
    """The same integers as entries of another field, reduced modulo its order where they are too large."""
    q = checked_order(order)
    return Network(net.layers, {ends: G % q for ends, G in net.links.items()}, net.destinations, q)


# Layers and nodes.


def with_node(net: Network, i: int) -> Network:
    """Add a node at the foot of layer i. In the last layer it is a destination, and elsewhere a relay."""
    layers = _layers(net)
    if i < len(layers):
        layers[i - 1].append(Node(_relay_name(net), rx=1, tx=1))
        return _rebuilt(net, layers)
    name = _unused(net, (f"t{n}" for n in count(1)))
    layers[i - 1].append(Node(name, rx=1))
    return _rebuilt(net, layers, destinations=[*net.destinations, name])


def with_layer(net: Network, i: int) -> Network:
    """Put a layer with one node after layer i. Wires that left layer i now run through that node."""
    layers = _layers(net)
    if i == len(layers):
        return with_node(_rebuilt(net, [*layers, []]), i + 1)
    name, G = _relay_name(net), net.G(i)
    wired = G.any(axis=0)  # which of layer i's transmit ports have a wire
    size = max(1, int(wired.sum()))
    links = {(u, v): block for (u, v), block in net.links.items() if net.layer_of[u] != i}
    links |= {(u.name, name): identity(G.shape[1])[wired][:, net.columns[u.name]] for u in layers[i - 1]}
    links |= {(name, v.name): G[net.rows[v.name]][:, wired] for v in layers[i]}
    layers.insert(i, [Node(name, rx=size, tx=size)])
    return _rebuilt(net, layers, links)


def without_layer(net: Network, i: int) -> Network:
    """Remove layer i, with its nodes and their wires. A wire that only passes through the layer stays."""
    layers = _layers(net)
    gone = [node.name for node in layers.pop(i - 1)]
    field, links = arithmetic(net.order), dict(net.links)
    for (u, carrier), into in net.links.items():
        if carrier in gone and carrier.startswith(PASS_THROUGH) and i < len(net.layers):
            for v in net.layers[i]:
                onward = net.block(carrier, v.name)
                if onward.shape[1] == len(into):  # a small relay sends on just what it hears
                    links[u, v.name] = field.add(links.get((u, v.name), 0), field.matmul(onward, into))
    return _without_dead_ends(_rebuilt(net, layers, links, _destinations_but(net, gone)))


def without_node(net: Network, name: str) -> Network:
    """Remove a node and its wires, and also its layer if that leaves it empty."""
    i = net.layer_of[name]
    if len(net.layers[i - 1]) == 1:
        cut_off = {ends: block for ends, block in net.links.items() if name not in ends}
        return without_layer(_rebuilt(net, net.layers, cut_off), i)
    return _without_dead_ends(_without(net, [name]))


def with_role(net: Network, name: str, destination: bool) -> Network:
    """Make a node a destination, or make it none."""
    destinations = [*net.destinations, name] if destination else _destinations_but(net, [name])
    return _rebuilt(net, net.layers, destinations=destinations)


def renamed(net: Network, old: str, new: str) -> Network:
    """Give a node another name. The small relays that carry its long wires are named after it, and follow."""
    if new in net.nodes:
        raise InputError(f"Two nodes cannot have the same name, and {short_repr(new)} is taken.")
    if not new or new.startswith(PASS_THROUGH):
        raise InputError(f"A name must not be empty or start with {PASS_THROUGH}, but it is {new!r}.")

    def follow(name: str) -> str:
        if not name.startswith(PASS_THROUGH):
            return new if name == old else name
        name = name.replace(f"{PASS_THROUGH}{old}>", f"{PASS_THROUGH}{new}>")
        return name.replace(f">{old}:", f">{new}:")

    layers = [[node._replace(name=follow(node.name)) for node in layer] for layer in net.layers]
    links = {(follow(u), follow(v)): block for (u, v), block in net.links.items()}
    return _rebuilt(net, layers, links, [follow(t) for t in net.destinations])


# Ports. `side` is "rx" or "tx".


def with_ports(net: Network, name: str, side: str, number: int) -> Network:
    """Give a node so many ports on one side. Ports are added or removed at the end."""
    old = net.nodes[name]
    new = old._replace(rx=number) if side == "rx" else old._replace(tx=number)
    return _rebuilt(net, [[new if node == old else node for node in layer] for layer in net.layers])


def without_port(net: Network, side: str, port: Port) -> Network:
    """Remove a port and its wires. The ports after it move up."""
    links = dict(net.links)
    for (u, v), block in net.links.items():
        if side == "rx" and v == port.node:
            links[u, v] = np.delete(block, port.number, axis=0)
        if side == "tx" and u == port.node:
            links[u, v] = np.delete(block, port.number, axis=1)
    fewer = with_ports(net, port.node, side, getattr(net.nodes[port.node], side) - 1)
    return _without_dead_ends(_rebuilt(net, fewer.layers, links))


def unwired(net: Network, ports: Iterable[tuple[str, Port]]) -> Network:
    """The same nodes and ports, but with no wire at the ports given."""
    links = {ends: block.copy() for ends, block in net.links.items()}
    for side, port in ports:
        for (u, v), block in links.items():
            if side == "rx" and v == port.node:
                block[port.number] = 0
            if side == "tx" and u == port.node:
                block[:, port.number] = 0
    return _rebuilt(net, net.layers, links)


# Wires, each from a transmit port to a receive port.


def with_entry(net: Network, sender: Port, hearer: Port, value: int) -> Network:
    """Set one entry of a transfer matrix."""
    block = net.block(sender.node, hearer.node).copy()
    block[hearer.number, sender.number] = value
    return net.with_link(sender.node, hearer.node, block)


def has_wire(net: Network, sender: Port, hearer: Port) -> bool:
    """Are two ports joined, either directly or through small relays?"""
    return _carriers(net, sender, hearer) is not None


def with_wire(net: Network, sender: Port, hearer: Port) -> Network:
    """Join two ports. In each layer between them, a new small relay carries the signal on."""
    start = sender
    for i in range(net.layer_of[sender.node] + 1, net.layer_of[hearer.node]):
        name = _unused(net, (f"{PASS_THROUGH}{sender.node}>{hearer.node}:{n}" for n in count(i)))
        layers = _layers(net)
        # It goes above the layer's nodes if its sender stands in the upper half, so that fewer wires cross.
        own_layer = [node.name for node in net.layers[net.layer_of[sender.node] - 1]]
        above = own_layer.index(sender.node) < len(own_layer) / 2
        layers[i - 1].insert(0 if above else len(layers[i - 1]), Node(name, rx=1, tx=1))
        net = with_entry(_rebuilt(net, layers), start, Port(name, 0), 1)
        start = Port(name, 0)
    return with_entry(net, start, hearer, 1)


def without_wire(net: Network, sender: Port, hearer: Port) -> Network:
    """Part two ports that are joined, and remove the small relays between them."""
    carriers = _carriers(net, sender, hearer)
    return _without(net, carriers) if carriers else with_entry(net, sender, hearer, 0)


def with_matrix(net: Network, sender: str, hearer: str, text: str) -> Network:
    """Set a link's matrix from text. If it is larger than the link, the two nodes get more ports."""
    matrix = as_matrix(text, net.order, f"The matrix of {sender} → {hearer}")
    rows, columns = matrix.shape
    if rows >= net.nodes[hearer].rx and columns >= net.nodes[sender].tx:
        net = with_ports(with_ports(net, hearer, "rx", rows), sender, "tx", columns)
    return net.with_link(sender, hearer, text)


def _carriers(net: Network, sender: Port, hearer: Port) -> list[str] | None:
    """The small relays that a wire between two ports runs through, or None if there is no such wire."""
    i = net.layer_of[sender.node]
    if net.layer_of[hearer.node] == i + 1:
        return [] if net.block(sender.node, hearer.node)[hearer.number, sender.number] else None
    for name, rx, tx in net.layers[i]:
        if name.startswith(PASS_THROUGH) and rx == tx == 1 and has_wire(net, sender, Port(name, 0)):
            rest = _carriers(net, Port(name, 0), hearer)
            if rest is not None:
                return [name, *rest]
    return None


def _without_dead_ends(net: Network) -> Network:
    """Remove the small relays whose wire has lost one of its ends."""
    while True:
        connected = {u for u, _ in net.links} & {v for _, v in net.links}
        kept = {net.source, *net.destinations, *connected}
        dead = [name for name in net.nodes if name.startswith(PASS_THROUGH) and name not in kept]
        if not dead:
            return net
        net = _without(net, dead)


def _without(net: Network, names: Collection[str]) -> Network:
    layers = [[node for node in layer if node.name not in names] for layer in net.layers]
    return _rebuilt(net, layers, destinations=_destinations_but(net, names))


def _destinations_but(net: Network, names: Collection[str]) -> list[str]:
    left = [t for t in net.destinations if t not in names]
    if not left:
        raise InputError(
            f"A network needs a destination, and it has none but {short_list(net.destinations)}. "
            "First click another node, and make that a destination."
        )
    return left


def _layers(net: Network) -> list[list[Node]]:
    return [list(layer) for layer in net.layers]


def _relay_name(net: Network) -> str:
    return _unused(net, chain(ascii_lowercase[:17], (f"r{n}" for n in count(1))))


def _unused(net: Network, names: Iterable[str]) -> str:
    return next(name for name in names if name not in net.nodes)


def _rebuilt(
    net: Network,
    layers: Sequence[Sequence[Node]],
    links: Links | None = None,
    destinations: Sequence[str] | None = None,
) -> Network:
    """A network with new layers. Each link is cut or filled with zeros to fit the ports of its ends."""
    check_size(layers)
    nodes = {node.name: node for layer in layers for node in layer}
    fitted = {}
    for (u, v), block in (net.links if links is None else links).items():
        if u in nodes and v in nodes:
            kept = block[: nodes[v].rx, : nodes[u].tx]
            fitted[u, v] = zeros(nodes[v].rx, nodes[u].tx)
            fitted[u, v][: kept.shape[0], : kept.shape[1]] = kept
    return Network(layers, fitted, destinations or net.destinations, net.order)
