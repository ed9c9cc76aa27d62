"""Meshes and streams, against every cut, the relay channel's formula, networkx and a simulator of our own."""

import copy
import itertools
import pickle
from itertools import permutations, product

import networkx as nx
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.algebra.field import arithmetic
from ldrn_lab.meshes import blocks
from ldrn_lab.meshes.capacity import minimum_cuts

from .. import oracles


def tangled(seed, order):
    """Links in any direction, loops, nodes without ports, and a source that hears."""
    chance = np.random.default_rng([seed, order])
    nodes = [lab.Node("s", int(chance.integers(2)), int(chance.integers(1, 4)))]
    for j in range(chance.integers(2, 5)):
        nodes.append(lab.Node(f"v{j}", *chance.choice(4, 2, p=[0.05, 0.3, 0.35, 0.3]).tolist()))
    links = {
        (u.name, v.name): chance.integers(order, size=(v.rx, u.tx))
        for u, v in product(nodes, repeat=2)
        if u.tx and v.rx and chance.random() < 0.55
    }
    names = chance.permutation([node.name for node in nodes[1:]])[: chance.integers(1, 4)].tolist()
    return lab.Mesh(nodes, links, "s", names, order)


def relay(sr, rt, st):
    links = {
        ends: np.eye(4, k=n - 4, dtype=int) for ends, n in zip(("sr", "rt", "st"), (sr, rt, st), strict=True)
    }
    return lab.Mesh(["s", "r", "t"], {tuple(ends): G for ends, G in links.items()}, "s", ["t"])


def decodes(stream, t, delay):
    """Does what t hears up to step `delay` fix step 0's symbols? By the format's definition, in galois."""
    mesh, k, m = stream.network, stream.rounds, stream.symbols
    F, width = mesh.field, m * (delay + 1)
    held, heard = {v.name: F.Zeros((k * v.rx, width)) for v in mesh.nodes.values()}, []
    for step in range(delay + 1):
        held[mesh.source] = F.Identity(width)[step * m : (step + 1) * m]
        y = {v.name: F.Zeros((k * v.rx, width)) for v in mesh.nodes.values()}
        for (u, v), G in mesh.links.items():
            if u in stream.encoders:
                y[v] += F(np.kron(np.eye(k, dtype=int), G)) @ F(stream.encoders[u]) @ held[u]
        heard.append(y[t])
        held = {v: y[v] + F(stream.memory[v]) @ held[v] if v in stream.memory else y[v] for v in y}
    T = np.vstack(heard)
    return oracles.rank(F, T) - oracles.rank(F, T[:, m:]) == m


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_capacity_and_streams_meet_every_cut(order):
    streamed = 0
    for seed in range(30):
        mesh = tangled(seed, order)
        least = {t: oracles.min_cut(mesh, t) for t in mesh.destinations}
        assert lab.capacity(mesh) == min(least.values())
        for t, cut in minimum_cuts(mesh).items():
            assert t not in cut.nodes and cut.rank == oracles.cut_rank(mesh, cut.nodes) == least[t]
        if not min(least.values()):
            with pytest.raises(lab.NoCodeError, match="capacity is 0"):
                lab.stream(mesh)
            continue
        stream, streamed = lab.stream(mesh, rule=("deterministic", "random")[seed % 2]), streamed + 1
        assert stream.rate == min(least.values())
        assert set(stream.send(b"\0any\xff").values()) == {b"\0any\xff"}
        for t, delay in stream.delays.items():
            assert decodes(stream, t, delay) and not (delay and decodes(stream, t, delay - 1))
    assert streamed >= 10


def test_the_relay_channel_meets_its_formula():
    for sr, rt, st in product(range(5), repeat=3):
        mesh, formula = relay(sr, rt, st), min(max(sr, st), max(rt, st))
        assert lab.capacity(mesh) == formula
        if formula:
            stream = lab.stream(mesh)
            assert stream.rate == formula and stream.send("héllo")["t"] == "héllo"


def test_unfolding_only_approaches_the_capacity():
    assert [lab.capacity(relay(4, 3, 1).unfold(steps)) for steps in range(1, 7)] == [1, 4, 7, 10, 13, 16]
    assert lab.construct(relay(4, 3, 1).unfold(3)).code.send("hi")["t@3"] == "hi"
    for mesh in (tangled(seed, 3) for seed in range(12)):
        carried = lab.capacity(mesh.unfold(6))
        assert 6 * lab.capacity(mesh) - len(mesh.G()) <= carried <= 6 * lab.capacity(mesh)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_wired_meshes_reach_the_max_flow(kind):
    for seed in range(12):
        chance, graph = np.random.default_rng(seed), kind(nx.path_graph("sabcde", kind))
        graph.add_edges_from(pair for pair in permutations("sabcde", 2) if chance.random() < 0.25)
        nx.set_edge_attributes(graph, {edge: int(chance.integers(1, 3)) for edge in graph.edges}, "capacity")
        stream = lab.stream(lab.wired(graph, "s", ["c", "d", "e"], mesh=True))
        assert stream.rate == min(nx.maximum_flow_value(graph, "s", t) for t in "cde")
        assert set(stream.send("flow").values()) == {"flow"}


def test_a_layered_network_streams_too():
    stream = lab.stream(lab.examples.four_layers())
    assert (stream.rate, stream.rounds, stream.failures()) == (3, 2, [])


def test_a_broken_stream_says_who_fails():
    good = lab.stream(relay(4, 3, 1))
    silent = lab.Stream(good.network, 3, 1, {"s": good.encoders["s"]}, {})
    assert silent.failures() == ["t"] and silent.delays["t"] is None and silent.send("x")["t"] != "x"
    assert lab.Stream(good.network, 3, 1, good.encoders, good.memory, {"t": 1}).failures() == ["t"]


def test_meshes_and_streams_can_be_copied():
    stream = lab.stream(relay(4, 3, 1))
    for twin in (pickle.loads(pickle.dumps(stream)), copy.deepcopy(stream)):
        assert twin.network == stream.network and twin.delays == stream.delays
        assert twin.send("again")["t"] == "again"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lab.Mesh(["s", "t"], {("s", "x"): [[1]]}, "s", ["t"]), "s → x"),
        (lambda: lab.Mesh(["s", "t"], {("s", "t"): [[2]]}, "s", ["t"]), "from 0 to 1"),
        (lambda: lab.Mesh(["s", "t"], {("s", "t"): [[1]]}, "s", ["s"]), "source"),
        (lambda: lab.construct(relay(4, 3, 1)), "lab.stream"),
        (lambda: lab.find_flow(relay(4, 3, 1), "t"), "unfold"),
        (lambda: lab.workbench(relay(4, 3, 1)), "lab.stream"),
        (lambda: lab.construct("net.json"), "load_network"),
        (lambda: lab.cut("net.json", ["s"]), "load_network"),
        (lambda: lab.probability.whole_code("net.json"), "load_network"),
        (lambda: relay(4, 3, 1).unfold(0), "number of steps"),
        (lambda: lab.stream(relay(4, 3, 1)).send(bytes(2_000_000)), "number of bytes"),
        (lambda: lab.stream(lab.wired(nx.complete_graph(40), 0, [1], mesh=True)), "registers"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(lab.InputError, match=words):
        call()


def test_a_rate_above_the_capacity_is_refused():
    with pytest.raises(lab.NoCodeError, match="above the capacity, which is 3"):
        lab.stream(relay(4, 3, 1), rate=4)


def test_a_rule_sees_the_users_own_names():
    mesh, seen = lab.wired([("s", "r"), ("r", "t"), ("s", "t"), ("t", "u")], "s", ["t", "u"], mesh=True), []

    def rule(choice):
        seen.append(choice.port.node)
        assert list(choice.gamma) == ["t", "u"]
        thetas = itertools.product(range(choice.field.order), repeat=len(choice.heard))
        return next(theta for theta in thetas if not choice.forbidden_by(theta))

    assert lab.stream(mesh, rule=rule).send("hi") == {"t": "hi", "u": "hi"}
    assert set(seen) == {"s", "r", "t"}
    with pytest.raises(lab.InputError, match=r"θ at port [srt]\.0"):
        lab.stream(mesh, rule=lambda choice: [1] * 9)


@pytest.mark.parametrize("order", [2, 4, 9, 257])
@pytest.mark.parametrize("small", [0, 32])
def test_blocks_of_steps_agree_with_one_step_at_a_time(order, small, monkeypatch):
    monkeypatch.setattr(blocks, "SMALL_STATE", small)
    monkeypatch.setattr(blocks, "BATCH_ENTRIES", 600)
    field = lab.GF(order)
    advance, output, inputs = (field.Random(shape, seed=1) for shape in ((3, 7), (2, 7), (300, 4)))
    state, wanted = field.Zeros(3), []
    for row in inputs:
        both = np.concatenate([row, state])
        wanted.append((output * both).sum(axis=1).tolist())
        state = (advance * both).sum(axis=1)
    advance, output, inputs = (np.array(each, dtype=np.int64) for each in (advance, output, inputs))
    batches = blocks.respond(arithmetic(order), advance, output, np.split(inputs, [1, 1, 170]), len(inputs))
    assert np.vstack(list(batches)).tolist() == wanted


@pytest.mark.parametrize(("length", "size"), [(1, 1), (1, 50), (4, 1), (4, 3), (4, 50), (20, 7)])
def test_windows_reach_across_batches(length, size):
    rows = np.arange(40).reshape(20, 2)
    found = np.vstack(list(blocks.windows(np.split(rows, [0, 2, 13]), length, size)))
    assert found.tolist() == [rows[at : at + length].ravel().tolist() for at in range(21 - length)]


@pytest.mark.parametrize(
    ("order", "size"), [(2, 0), (2, 1), (2, 40_001), (3, 20_000), (4, 20_000), (257, 20_000)]
)
def test_a_stream_carries_a_long_message(order, size):
    butterfly = lab.examples.butterfly()
    stream = lab.stream(lab.Network(butterfly.layers, butterfly.links, butterfly.destinations, order))
    message = np.random.default_rng(0).bytes(size)
    assert set(stream.send(message).values()) == {message}
