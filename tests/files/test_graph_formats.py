"""One rule for every format: the same graph gives the same max-flows, however it was written."""

import gzip
import json
import pickle
import random
import re

import networkx as nx
import pytest

import ldrn_lab as lab
from ldrn_lab.files.loading import parse, to_network

from ..oracles import DATA


def edge_list(graph, path, **options):
    nx.write_edgelist(graph, path, **options)
    path.write_text(f"# {'directed' if graph.is_directed() else 'undirected'}\n{path.read_text()}")


def gephi(graph, path):
    kind = "Directed" if graph.is_directed() else "Undirected"
    rows = [f"{u},{v},{kind},{n},{c}" for n, (u, v, c) in enumerate(graph.edges(data="weight"))]
    path.write_text("\n".join(["Source,Target,Type,Id,weight", *rows]))


WRITERS = {
    "a.gml": nx.write_gml,
    "a.graphml": nx.write_graphml_xml,
    "a.gexf": nx.write_gexf,
    "a.net": nx.write_pajek,
    "edges.json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
    "links.json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
    "dicts.edgelist": edge_list,
    "numbers.edgelist": lambda graph, path: edge_list(graph, path, data=["weight"]),
    "tabs.txt": lambda graph, path: edge_list(graph, path, data=["weight"], delimiter="\t"),
    "gephi.csv": gephi,
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("name", WRITERS)
def test_what_networkx_writes(tmp_path, name, kind):
    for seed in range(3):
        chance, graph = random.Random(seed), kind(nx.path_graph(6, nx.DiGraph))
        graph.add_edges_from(chance.sample(range(6), 2) for _ in range(12))
        summed = nx.DiGraph() if graph.is_directed() else nx.Graph()
        for u, v, data in graph.edges(data=True):
            data["weight"] = chance.randint(1, 4)
            summed.add_edge(u, v, capacity=data["weight"] + summed.get_edge_data(u, v, {}).get("capacity", 0))
        WRITERS[name](graph, tmp_path / name)
        right = nx.maximum_flow_value(summed, 0, 5)
        assert lab.capacity(lab.load_network(tmp_path / name, 0, [5], capacity="weight")) == right
        assert lab.capacity(lab.wired(graph, 0, [5], capacity="weight")) == right
        bare = (tmp_path / name).rename(tmp_path / "no-suffix")
        assert lab.capacity(lab.load_network(bare, 0, 5, capacity="weight", mesh=True)) == right


@pytest.mark.parametrize("name", ["python", "a.gml", "a.graphml", "a.gexf", "edges.json", "dicts.edgelist"])
@pytest.mark.parametrize(
    ("first", "second", "right", "warning"),
    [
        ({"capacity": 4}, {"capacity": 3}, 3, ""),
        ({"Bandwidth": 4.0}, {"Bandwidth": 3.0}, 3, ""),
        ({"weight": 4}, {"weight": 3}, 1, "'weight'. For a capacity, choose it with --capacity"),
        ({"capacity": 4, "cost": 9}, {"capacity": 3, "cost": 9}, 3, "not used: 'cost'"),
        ({"capacity": 4}, {}, 1, "a → t"),
    ],
)
def test_the_same_attributes_mean_the_same_everywhere(tmp_path, caplog, name, first, second, right, warning):
    graph = nx.DiGraph([("s", "a", first), ("a", "t", second)])
    if name == "python":
        net = lab.wired(graph, "s", ["t"])
    else:
        WRITERS[name](graph, tmp_path / name)
        net = lab.load_network(tmp_path / name, "s", ["t"])
    assert lab.capacity(net) == right
    assert warning in caplog.text and bool(warning) == bool(caplog.text)


@pytest.mark.parametrize(
    ("content", "right"),
    [
        ("from,to,directed\nt,s,false\nt,s,true\n", 1),
        ("# Undirected graph\n# FromNodeId\tToNodeId\nt\ts\n", 1),
        ("s a # the first\n# a note\na t\n", 1),
        ("gain\ts\tt\ns\t0\t3\nt\t0\t0\n", 3),
        (",s,t,a\na,0,2,0\ns,0,1,3\nt,9,0,0\n", 3),
        ('*Vertices 2\n1 "s"\n2 "t"\n*Arcs\n1 2\n2 1\n*Edges\n2 1\n', 2),
        ('*Vertices 3\n1 "s"\n2 "a"\n3 "t"\n*Arcslist\n1 2 3\n2 3\n', 2),
        ('{"nodes": [{"name": "s"}, {"name": "t"}], "links": [{"source": 1, "target": 0}]}', 1),
        (
            '<gexf><graph defaultedgetype="directed"><nodes><node id="s"/><node id="t"/></nodes><edges>'
            '<edge source="s" target="t"/><edge source="t" target="s" type="mutual"/>'
            "</edges></graph></gexf>",
            2,
        ),
    ],
)
def test_directions_and_layouts(load, content, right):
    assert lab.capacity(load(content, "s", ["t"], name="graph.txt")) == right


def test_a_misspelt_direction_is_named_but_a_cables_type_is_not(load, caplog):
    assert lab.capacity(load("from,to,type\ns,t,fibre\nt,s,copper\n", "s", ["t"])) == 1 and not caplog.text
    assert lab.capacity(load("from,to,type\nt,s,Undirected\nt,s,Undirectd\n", "s", ["t"])) == 1
    assert "default direction. Line 3, link t → s." in caplog.text


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [
        (gzip.compress(b"s t"), "a.gz", "compressed archive.*Unpack"),
        (pickle.dumps([("s", "t")]), "a.pickle", "pickle"),
        ("%%MatrixMarket matrix coordinate\n2 2 1\n1 2 3\n", "a.mtx", "Matrix Market.*mmread"),
        ("s a t\na t\n", "a.adjlist", "adjacency list.*read_adjlist"),
        ("p sp 2 1\na 1 2 3\n", "a.gr", "DIMACS 'sp'"),
        ("p max 2 2\nn 1 s\nn 2 t\na 1 2 3\n", "a.max", "promises 2 arcs"),
        (json.dumps(nx.cytoscape_data(nx.path_graph("st"))), "a.json", "cytoscape_graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "a.graphml", "hyperedge"),
    ],
    ids=range(8),
)
def test_other_formats_are_named(load, content, name, words):
    with pytest.raises(lab.InputError, match=words):
        load(content, "s", ["t"], name=name)


SCRAPS = [
    *(bytes([mark]) for mark in b"\"'[]{}<>,;\t\n #*-.0\0\xff"),
    *b"-1 1e999 nan 2.5 null true [] {} 99999999999999999999".split(),
    *b"&#x110000; &#xD800; \\ud800 *Arcs *Matrix".split(),
    *"² ٣ \u2028 gain capacity directed label id".encode().split(),
    b"9" * 5000,
    b"[" * 3000,
]


def damaged(data, chance):
    for _ in range(chance.choice([1, 1, 2, 4])):
        pieces = re.findall(rb"\w+|\W", data) or [b""]
        n = chance.randrange(len(pieces))
        other = chance.choice([b"", chance.randbytes(1), chance.choice(pieces), *chance.sample(SCRAPS, 3)])
        if chance.random() < 0.9:
            pieces[n : n + chance.choice([0, 1, 1, 3])] = [other]
        else:
            pieces[n:] = pieces[chance.randrange(len(pieces)) :]
        data = b"".join(pieces)
    return data


@pytest.mark.parametrize(
    "path", [*sorted(DATA.glob("inputs/*")), *sorted(DATA.glob("*-1.json"))], ids=lambda p: p.name
)
def test_any_bytes_give_a_network_or_an_input_error(path):
    chance, refused = random.Random(path.name), 0
    ends = {"dimacs.max": (), "snap.txt": (1, [3])}.get(
        path.name, () if path.parent == DATA else ("s", ["t"])
    )
    for _ in range(150):
        data = damaged(path.read_bytes(), chance)
        try:
            contents = parse(
                data, chance.choice([path.suffix, ""]), None, chance.choice([None] * 5 + ["weight"])
            )
            assert isinstance(to_network(contents, *ends, mesh=chance.random() < 0.3), lab.Network | lab.Mesh)
        except lab.InputError:
            refused += 1
    assert refused
