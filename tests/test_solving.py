"""`solve` on graphs and meshes, and `verify` on streams."""

import json
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.cli import main

from .oracles import DATA, rank

ENDS = "--source s --destinations t"


@pytest.fixture
def run(capsys, caplog):
    def run(command, path, options=""):
        caplog.clear()
        status = main([command, str(path), *(options.split() if isinstance(options, str) else options)])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out.startswith("{") else out, err + caplog.text

    return run


@pytest.mark.parametrize(
    ("name", "options", "right", "words"),
    [
        ("undirected_type.csv", ENDS, 3, ""),
        ("bandwidth.gml", ENDS, 3, ""),
        ("weight.graphml", ENDS, 1, "'weight'. For a capacity, choose it with --capacity"),
        ("weight.graphml", f"{ENDS} --capacity weight", 3, ""),
        ("default_for_all.graphml", ENDS, 3, ""),
        ("nested.graphml", ENDS, 1, "passes through them: 'g'"),
        ("empty_cell.csv", ENDS, 1, "blank counts 1. Line 2"),
        ("empty_default.graphml", ENDS, 3, ""),
        ("gephi_id.csv", f"{ENDS} --capacity Weight", 2, ""),
        ("json_title.csv", ENDS, 1, ""),
        ("mixed.graphml", ENDS, 2, ""),
        ("padded_boolean.graphml", ENDS, 1, ""),
        ("node_link.json", ENDS, 3, ""),
        ("small.gexf", ENDS, 3, ""),
        ("networkx.edgelist", ENDS, 3, "# undirected"),
        ("matrix.csv", ENDS, 3, ""),
        ("small.net", f"{ENDS} --capacity weight", 3, ""),
        ("dimacs.max", "", 3, ""),
        ("snap.txt", "--source 1 --destinations 3", 1, ""),
        ("wide_source.csv", ENDS, 3, "trimmed to 3"),
        ("relay_channel.csv", ENDS, 3, "the file is streamed"),
        ("link_in_layer.csv", ENDS, 3, "the file is streamed"),
        ("two_way_line.csv", ENDS, 2, "the file is streamed"),
        ("idle_radios.csv", ENDS, 2, "the file is streamed"),
    ],
)
def test_awkward_files_with_and_without_streaming(run, tmp_path, name, options, right, words):
    status, result, said = run("solve", DATA / "inputs" / name, f"{options} --json")
    assert (status, result["capacity"], result["rate"]) == (0, right, right)
    assert words in said and bool(words) == bool(said)
    saved = tmp_path / "stream.json"
    status, streamed, _ = run(
        "solve", DATA / "inputs" / name, [*options.split(), "--json", "--stream", f"-o{saved}"]
    )
    assert (status, streamed["rate"], streamed.keys()) == (0, right, result.keys())
    [(t, own)] = streamed["destinations"].items()
    assert own.keys() == {*result["destinations"][t], "delay"}
    assert json.loads(saved.read_text())["delays"] == {t: own["delay"]}
    assert run("verify", saved)[0] == 0 and lab.load_code(saved).send("hello")[t] == "hello"


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("gephi_id.csv", "", ": 'Weight' is ambiguous"),
        ("gephi_id.csv", "--capacity wieght", "Did you mean 'Weight'"),
        ("rssi_log.csv", "", "RSSI needs a noise floor"),
        ("small.dot", "", "DOT. That format is not read here. Convert it"),
    ],
)
def test_refusals_give_the_right_advice(run, name, options, words):
    status, out, said = run("solve", DATA / "inputs" / name, f"{ENDS} {options}")
    assert (status, out) == (2, "") and words in said


@pytest.mark.parametrize(("name", "side"), [("cut_dead_end.csv", "sx"), ("cut_cycle.csv", "sab")])
def test_graph_cut_counts_the_links_that_were_dropped(run, name, side):
    assert run("solve", DATA / "inputs" / name, f"{ENDS} --json")[1]["destinations"]["t"]["graph_cut"] == [
        *side
    ]


def solved(run, tmp_path, graph, extra):
    nx.write_gml(graph, tmp_path / "a.gml")
    return run("solve", tmp_path / "a.gml", f"--source 0 --destinations 3 4 5 --json {extra}")[1][
        "destinations"
    ]


@pytest.mark.parametrize("seed", range(20))
def test_graph_cut_against_networkx(run, tmp_path, seed):
    chance, graph = random.Random(seed), nx.gnp_random_graph(9, 0.3, seed, directed=seed % 2)
    nx.set_edge_attributes(graph, {edge: chance.randint(1, 3) for edge in graph.edges}, "capacity")
    for t, own in solved(run, tmp_path, graph, "--stream" * (seed % 4 > 1)).items():
        side = {*map(int, own["graph_cut"])}
        cost = sum(c for *_, c in nx.edge_boundary(graph, side, data="capacity"))
        assert 0 in side and int(t) not in side and cost == nx.maximum_flow_value(graph, 0, int(t))


@pytest.mark.parametrize("seed", range(24))
def test_graph_cut_of_radios_against_every_cut(run, tmp_path, seed):
    chance, graph = random.Random(seed), nx.empty_graph(7, nx.DiGraph if seed % 2 else nx.Graph)
    layered = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 5), (4, 5), (6, 5)]
    pairs = layered if seed % 3 else chance.sample([*combinations(range(7), 2)], 11)
    graph.add_weighted_edges_from([(u, v, chance.randint(0, 3)) for u, v in pairs], "gain")
    gains = nx.to_numpy_array(graph, weight="gain", dtype=int)

    def cost(side):
        blocks = [[np.eye(3, k=gains[u, v] - 3, dtype=int) for u in side] for v in graph if v not in side]
        return rank(lab.GF(2), np.block(blocks))

    ranks = {(0, *some): cost((0, *some)) for n in range(6) for some in combinations(range(1, 7), n)}
    for t, own in solved(run, tmp_path, graph, "").items():
        least = {side: found for side, found in ranks.items() if int(t) not in side}
        assert least[tuple(map(int, own["graph_cut"]))] == min(least.values())


def test_a_loss_from_orienting_says_what_a_stream_reaches(run):
    ring, ends = DATA / "inputs/two_way_ring.csv", "--source s --destinations a b"
    status, out, said = run("solve", ring, ends)
    assert status == 0 and "Rate 1:" in out and "reaches rate 2" in said and "--stream" in said
    status, out, said = run("solve", ring, f"{ends} --stream")
    assert (status, said) == (0, "") and "A stream at rate 2:" in out and "a: capacity 2, delay" in out


def test_so_does_a_loss_on_two_way_radio_links(run, tmp_path):
    links = ["s,a,2", "s,b,1", "a,c,2", "b,c,2", "b,d,2"]
    (tmp_path / "a.csv").write_text("from,to,gain,type\n" + "".join(f"{link},undirected\n" for link in links))
    options = "--source s --destinations d --json"
    _, result, said = run("solve", tmp_path / "a.csv", options)
    assert result["rate"] == 1 and "--stream uses the links both ways at once, and reaches rate 2" in said
    _, result, said = run("solve", tmp_path / "a.csv", f"{options} --stream")
    assert result["rate"] == 2 and "full duplex" in said


def test_a_graph_too_large_to_stream_still_solves_in_layers(run, monkeypatch):
    monkeypatch.setattr("ldrn_lab.support.limits.REGISTERS", 3)
    ring, ends = DATA / "inputs/two_way_ring.csv", "--source s --destinations a b"
    status, _, said = run("solve", ring, ends)
    assert status == 0 and "would reach rate 2, but takes only smaller graphs" in said
    for path, options in ((ring, f"{ends} --stream"), (DATA / "mesh-1.json", "")):
        status, out, said = run("solve", path, options)
        assert (status, out) == (2, "") and f"{path.name}: " in said and "above the limit of 3" in said


@pytest.mark.parametrize("name", ["mesh-1.json", "stream-1.json", "tight-gf3.json", "code-1.json"])
def test_every_saved_file_streams(run, name):
    status, result, _ = run("solve", DATA / name, "--stream --json --rounds 3")
    assert (status, result["rate"], result["symbols"]) == (0, 2, 6)
    status, result, said = run("solve", DATA / name, "--stream --json --rate 3")
    assert (status, result["capacity"]) == (1, 2) and "above the capacity" in said


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ({}, 0, "rate 2. Every destination decodes, with a delay of at most 1"),
        ({"delays": {"t": 5}}, 0, "at most 5"),
        ({"delays": {"t": 0}}, 1, "t (its delay is 1, not 0)"),
        ({"encoders": {"s": [[1, 0], [0, 1]]}}, 1, "t (with any delay)"),
    ],
)
def test_verify_checks_a_stream_and_its_delay(run, tmp_path, change, status, words):
    (tmp_path / "a.json").write_text(json.dumps(json.loads((DATA / "stream-1.json").read_text()) | change))
    found, out, said = run("verify", tmp_path / "a.json")
    assert found == status and words in out + said


def test_a_mesh_is_not_taken_for_a_stream(run, tmp_path):
    lab.save(lab.load_network(DATA / "mesh-1.json"), path := tmp_path / "mesh.json")
    assert "it is a mesh" in run("verify", path)[2] and "is kept" in run("solve", path, [f"-o{path}"])[2]
    assert isinstance(lab.load_network(path), lab.Mesh)


@pytest.mark.parametrize(
    ("name", "options"), [("mesh-1.json", ""), ("stream-1.json", ""), ("inputs/relay_channel.csv", ENDS)]
)
def test_demo_points_to_streams(run, name, options):
    status, _, said = run("demo", DATA / name, f"{options} --no-browser")
    assert status == 2 and "solve FILE --stream" in said and "lab.stream" in said


def test_a_stuck_stream_names_the_users_nodes(run, tmp_path):
    lab.save(net := lab.examples.combination(4, 2), tmp_path / "a.json")
    status, result, said = run("solve", tmp_path / "a.json", "--stream --json --rounds 1")
    assert status == 1 and result["stuck_at"].partition(".")[0] in net.nodes
    assert f"port {result['stuck_at']} of the folded network" in said and "for t" not in said
