import json
import os

import networkx as nx
import pytest

import ldrn_lab as lab

from ..oracles import DATA, irregular

NAMES = ["NA", "1", "São Paulo", "<b>", "a_1$"]
CLEAN = "from,to,capacity\ns,São Paulo,2\nSão Paulo,t,3\ns,t,1\n"


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", " , ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,\n")),
        CLEAN.replace(",", ";").replace("2", "2,0"),
        f"```csv\n{CLEAN}```\n",
        CLEAN.replace("2", "２．０"),
        "Links from s to t\n\n" + CLEAN,
        CLEAN.replace("from,to,capacity", "Source,TARGET,Capacity (Gb/s)"),
        CLEAN.replace("ã", "a\u0303"),
    ],
)
def test_an_ordinary_file_reads_like_a_clean_one(load, content):
    assert load(content, "s", ["t"]) == lab.wired(
        [("s", "São Paulo", 2), ("São Paulo", "t", 3), ("s", "t", 1)], "s", ["t"]
    )


def test_names_stay_text(load):
    net = load("from,to\n" + "".join(f"s,{name}\n" for name in NAMES), "s", NAMES)
    assert list(net.destinations) == NAMES


def test_wireless_lists(load):
    assert load("from;to;SNR (dB)\ns;t;12,5\n", "s", ["t"]) == load("from,to,gain\ns,t,3\n", "s", ["t"])


def test_gml_that_networkx_refuses(load):
    text = """graph [ node [ id 0 label "Zürich" ]
    node [ id 1 label "Hub" ] node [ id 2 label "Hub" ] node [ id 3 ]
    edge [ source 0 target 1 ] edge [ source 1 target 0 ]
    edge [ source 1 target 3 capacity 5 ] edge [ source 2 target 3 ] ]"""
    with pytest.raises(nx.NetworkXError):
        nx.parse_gml(text)
    net = load(text, "Zürich", ["3"], name="map.gml")
    assert list(net.nodes) == ["Zürich", "1", "3"] and lab.capacity(net) == 2


def test_graphml_with_parallel_links(load):
    graph = nx.MultiGraph([("s", "t"), ("s", "t", {"capacity": 3})])
    assert lab.capacity(load("\n".join(nx.generate_graphml(graph)), "s", ["t"], name="map.graphml")) == 4


TEXT = json.dumps(json.loads((DATA / "four-layers.json").read_text()))
FIRST = '{"from": "s", "to": "a", "matrix": [[0, 0, 1], [1, 0, 0]]}'


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"field": 2', '"field": 6', "power of a prime.*6"),
        ("[[0, 0, 1], [1, 0, 0]]", "[[0, 1], [0, 0], [1, 0]]", "s → a.*2 × 3.*transpose would fit"),
        (FIRST, f"{FIRST}, {FIRST}", "Link 2.*twice"),
        ('"from": "s", "to": "a"', '"from": "s", "to": "c"', "s → c must join adjacent layers"),
        ('["t1", "t2"]', '["t1", "T2"]', "unknown node 'T2'. Did you mean 't2'"),
        ('"links"', '"link"', "unknown key 'link'. Did you mean 'links'"),
        ("network/1", "network/2", "newer"),
        (TEXT, TEXT[:200], "cut short"),
        (TEXT, "", "empty"),
        ('"tx": 3', '"tx": 1000000000', "1000000000, above the limit of 1024"),
    ],
    ids=range(10),
)
def test_broken_network_files(load, old, new, words):
    assert old in TEXT
    with pytest.raises(lab.InputError, match=f"net.json: .*{words}"):
        load(TEXT.replace(old, new), name="net.json")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to,capacity\ns,t,1e10\n", "Line 2.*limit of 1024.*unit"),
        ("from,to,capacity\ns,t,1.5\n", "Line 2.*whole number.*1.5"),
        ("from,to,capacity\ns,t,1.000\n", "ambiguous"),
        ("from,to,weight\ns,t,3\n", "'weight' is ambiguous"),
        ("from,to,gain\ns,t,1\ns,t,2\n", "Line 3.*twice"),
        ("from,to,capacity\ns,t,1\ns", "cut short"),
        ("from,to,capacity\ns,t,1\nTotal,,1\n", "Line 3.*If it is a total"),
        ("s,t,1\n", "No header"),
        ("from,to,capacity,bandwidth\ns,t,1,2\n", "ambiguous.*--capacity"),
        ("from,to,direction\ns,t,up\n", "Line 2.*'directed' or 'undirected'.*up"),
    ],
)
def test_broken_edge_lists(load, content, words):
    with pytest.raises(lab.InputError, match=words):
        load(content, "s", ["t"])


def test_too_many_rounds(net):
    for rounds in (21, 10**9):
        with pytest.raises(lab.InputError, match="limit of"):
            lab.construct(net, rounds=rounds)


def test_round_trips(tmp_path):
    for seed in range(20):
        lab.save(net := irregular(seed, 4), tmp_path / f"{seed}.json")
        assert lab.load_network(tmp_path / f"{seed}.json") == net


def test_the_first_format_of_a_code_still_opens(tmp_path):
    code = lab.load_code(DATA / "code-1.json")
    assert (code.network, code.modulus, code.send("kept")["t2"]) == (lab.examples.tight(2), (1, 1, 1), "kept")
    lab.save(code, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads((DATA / "code-1.json").read_text())


def test_saving_never_loses_a_file(tmp_path, net, monkeypatch):
    path = tmp_path / "mine.json"
    path.write_text("mine")
    with pytest.raises(lab.InputError, match="overwrite=True"):
        lab.save(net, path)

    def full_disk(_):
        raise OSError(28, "No space left")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(lab.InputError, match="No space"):
        lab.save(net, path, overwrite=True)
    assert path.read_text() == "mine" and list(tmp_path.iterdir()) == [path]
