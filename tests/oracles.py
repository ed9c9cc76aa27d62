"""Slow answers from the definitions, on galois arrays. None of the package's algorithms is used."""

from itertools import combinations, pairwise
from pathlib import Path

import numpy as np

import ldrn_lab as lab

DATA = Path(__file__).with_name("data")
ROOT = Path(__file__).parents[1]


def rank(field, matrix):
    return int(np.linalg.matrix_rank(field(matrix))) if np.size(matrix) else 0


def cut_rank(net, side):
    """The rank of one matrix, from all transmit ports on the source's side to all receive ports beyond."""
    senders = [u for u in net.nodes.values() if u.name in side]
    hearers = [v for v in net.nodes.values() if v.name not in side]
    blocks = [
        [net.links.get((u.name, v.name), np.zeros((v.rx, u.tx), int)) for u in senders] for v in hearers
    ]
    return rank(net.field, np.block(blocks))


def min_cut(net, t):
    others = [name for name in net.nodes if name not in (net.source, t)]
    subsets = (some for size in range(len(others) + 1) for some in combinations(others, size))
    return min(cut_rank(net, {net.source, *some}) for some in subsets)


def irregular(seed, order=2):
    """Unequal port counts, nodes without ports, missing links, and destinations in any layer."""
    chance = np.random.default_rng(seed)
    layers = [[lab.Node("s", 0, int(chance.integers(2, 5)))]]
    for i in range(chance.integers(1, 4)):
        ports = chance.choice(4, (chance.integers(1, 3), 2), p=[0.06, 0.24, 0.35, 0.35]).tolist()
        layers.append([lab.Node(f"v{i}{j}", rx, tx) for j, (rx, tx) in enumerate(ports)])
    links = {
        (u.name, v.name): chance.integers(1, order, (v.rx, u.tx)) * (chance.random((v.rx, u.tx)) < 0.55)
        for before, after in pairwise(layers)
        for u in before
        for v in after
        if chance.random() < 0.9
    }
    names = [node.name for layer in layers[1:] for node in layer]
    return lab.Network(layers, links, chance.permutation(names)[: chance.integers(1, 4)].tolist(), order)


def undecoded(document):
    """The destinations that a saved code fails, worked out from the file format's definition alone."""
    net, k = document["network"], document["rounds"]
    F = lab.GF(net["field"])
    message = F.Identity(document["symbols"])
    heard = {net["layers"][0][0]["name"]: message}
    for node in (node for layer in net["layers"][1:] for node in layer):
        heard[node["name"]] = F.Zeros((k * node.get("rx", 0), len(message)))
        for link in net["links"]:
            if link["to"] == node["name"] and np.size(encoder := document["encoders"].get(link["from"], [])):
                channel = F(np.kron(np.eye(k, dtype=int), link["matrix"]))
                heard[node["name"]] += channel @ F(encoder) @ heard[link["from"]]
    return [
        t for t in net["destinations"] if not np.array_equal(F(document["decoders"][t]) @ heard[t], message)
    ]
