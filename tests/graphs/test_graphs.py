from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import ldrn_lab as lab


def links(text):
    return [(u, v, int(c)) for u, v, c in map(str.split, text.split(","))]


def rates(net):
    return [lab.find_flow(net, t).rate for t in net.destinations]


@pytest.mark.parametrize(
    ("edges", "destinations", "published"),
    [
        # Yeung, Information Theory and Network Coding; then Cormen et al., Introduction to Algorithms.
        ("s 1 1, s 2 1, 1 3 1, 2 3 1, 3 4 1, 1 t1 1, 2 t2 1, 4 t1 1, 4 t2 1", ["t1", "t2"], [2, 2]),
        ("s 1 2, s 2 1, s 3 3, 2 1 1, 3 2 1, 1 t1 4, 1 t2 3, 3 t1 2, 3 t2 3", ["t1", "t2"], [5, 6]),
        ("s a 16, s b 13, a b 10, b a 4, a c 12, c b 9, b d 14, d c 7, c t 20, d t 4", ["t"], [23]),
    ],
)
def test_published_max_flows(edges, destinations, published):
    net = lab.wired(links(edges), "s", destinations)
    assert rates(net) == published
    assert not lab.construct(net).code.failures()


def test_the_butterfly_example_is_the_wired_graph():
    pairs = ("s a", "s b", "a t1", "a c", "b c", "b t2", "c d", "d t1", "d t2")
    assert lab.examples.butterfly(3) == lab.wired(
        [pair.split() for pair in pairs], "s", ["t1", "t2"], field=3
    )


def weighted(graph, seed):
    for (u, v), capacity in zip(graph.edges, np.random.default_rng(seed).integers(1, 4, 99), strict=False):
        graph[u][v]["capacity"] = int(capacity)
    return graph


@pytest.mark.parametrize("seed", range(15))
def test_max_flows_against_networkx(seed):
    acyclic = weighted(nx.DiGraph(nx.gnp_random_graph(8, 0.5, seed).edges), seed)
    acyclic.add_nodes_from(range(8))
    assert rates(lab.wired(acyclic, 0, [4, 6, 7])) == [
        nx.maximum_flow_value(acyclic, 0, t) for t in (4, 6, 7)
    ]
    for directed in (True, False):
        cyclic = weighted(nx.gnp_random_graph(8, 0.4, seed, directed), seed)
        assert rates(lab.wired(cyclic, 0, [7])) == [nx.maximum_flow_value(cyclic, 0, 7)]


def test_parallel_links_add_and_useless_nodes_go():
    graph = nx.MultiDiGraph([("s", "t"), ("s", "t"), ("t", "t"), ("s", "dead end"), ("stray", "t")])
    net = lab.wired(graph, "s", ["t"])
    assert list(net.nodes) == ["s", "t"] and rates(net) == [2]


def test_a_loss_from_orienting_is_reported(caplog):
    net = lab.wired(nx.cycle_graph("sab"), "s", ["a", "b"])
    assert sorted(rates(net)) == [1, 2] and dict(net.graph_max_flow) == {"a": 2, "b": 2}
    assert "keeps 1 of the graph's max-flow 2" in caplog.text


def test_point_to_point():
    assert [lab.capacity(lab.wireless([("s", "t", n)], "s", ["t"])) for n in range(5)] == [0, 1, 2, 3, 4]


def test_the_diamond_for_all_gains():
    for sa, sb, ad, bd in product(range(5), repeat=4):
        net = lab.wireless([("s", "a", sa), ("s", "b", sb), ("a", "d", ad), ("b", "d", bd)], "s", ["d"])
        assert lab.capacity(net) == min(max(sa, sb), max(ad, bd), sa + bd, sb + ad)


def test_a_link_that_breaks_the_layering_is_named():
    with pytest.raises(lab.InputError, match="(?s)a → d breaks the layering.*mesh=True and call lab.stream"):
        lab.wireless([("s", "a", 2), ("a", "d", 2), ("s", "d", 1)], "s", ["d"])


def test_a_node_given_as_an_integer_is_asked_for_as_one():
    net = lab.wired([(0, 1, 2), (1, 2, 3)], 0, 2)
    assert (lab.find_flow(net, 2).rate, lab.cut(net, [0, 1]).rank, net.link(1, 2).shape) == (2, 3, (3, 3))
    assert lab.construct(net).code.send("hi")[2] == "hi"
    assert (
        lab.stream(lab.wireless([(0, 1, 2), (1, 2, 2), (0, 2, 1)], 0, [2], mesh=True)).send("hi")[2] == "hi"
    )
    labelled = nx.DiGraph([(0, 1)])
    nx.set_node_attributes(labelled, {0: "Oslo", 1: "Rome"}, "label")
    assert lab.wired(labelled, 0, [1]) == lab.wired(labelled, "Oslo", ["Rome"])


@pytest.mark.parametrize("seed", range(10))
def test_a_wired_mesh_keeps_every_max_flow(seed):
    graph = weighted(nx.gnp_random_graph(7, 0.45, seed, directed=seed % 2), seed)
    mesh = lab.wired(graph, 0, [4, 5, 6], mesh=True)
    assert lab.capacity(mesh) == min(nx.maximum_flow_value(graph, 0, t) for t in (4, 5, 6))


def test_the_relay_channel_for_all_gains():
    for sr, rd, sd in product(range(4), repeat=3):
        mesh = lab.wireless([("s", "r", sr), ("r", "d", rd), ("s", "d", sd)], "s", ["d"], mesh=True)
        assert lab.capacity(mesh) == min(max(sr, sd), max(rd, sd))


def test_links_are_trimmed_only_to_fit(caplog):
    assert lab.wired(links("s a 600, a t 2"), "s", ["t"]).nodes["a"].rx == 600 and not caplog.text
    assert lab.wired(links("s a 600, a t 2"), "s", ["t"], mesh=True).nodes["a"].rx == 2
    assert "trimmed to 2" in caplog.text
    assert rates(lab.wired(links("s a 5000, a t 2, a u 7, s u 1"), "s", ["t", "u"])) == [2, 8]
    with pytest.raises(lab.InputError, match="registers.*above the limit of 512"):
        lab.wired(links("s a 600, a t 600"), "s", ["t"], mesh=True)


@pytest.mark.parametrize("build", [lab.wired, lab.wireless])
@pytest.mark.parametrize("kind", [str, Path])
def test_a_file_given_as_a_graph_is_sent_to_the_function_that_reads_files(build, kind):
    with pytest.raises(lab.InputError, match=r"links\.csv.*call lab\.load_network"):
        build(kind("links.csv"), "s", ["t"])
