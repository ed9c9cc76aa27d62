"""Files that would give a wrong capacity in silence get a warning or a refusal, wherever they are loaded."""

import json

import networkx as nx
import pytest

import ldrn_lab as lab
from ldrn_lab.cli import main
from ldrn_lab.widgets.forms import read_upload

from ..oracles import DATA
from .test_graph_formats import WRITERS

FORMATS = ["a.gml", "a.graphml", "a.gexf", "edges.json", "dicts.edgelist"]


def upload(path):
    return read_upload({"file": path.name, "source": "s", "destinations": "t"}, path.read_bytes())


def solve(path, *options):
    return main(["solve", str(path), "--source", "s", "--destinations", "t", "--json", *options])


def line(tmp_path, name, first, second=None, **options):
    """The capacity of s → a → t, saved in the format of that name, with these attributes on its links."""
    WRITERS[name](nx.DiGraph([("s", "a", first), ("a", "t", second or first)]), tmp_path / name)
    return lab.capacity(lab.load_network(tmp_path / name, "s", ["t"], **options))


@pytest.mark.parametrize(
    ("name", "right", "words"),
    [
        ("letter-case.csv", 1, "are different nodes: 'Relay' and 'relay'"),
        ("letter-case.csv", 1, "2 node(s) were dropped"),
        ("below-noise.csv", 0, "1 of the 2 link(s) are at or below 0 dB"),
        ("saved-twice.txt", 2, "2 undirected link(s) are listed in both orders"),
        ("snap-columns.txt", 2, ""),
    ],
)
def test_a_warning_is_given_once_by_every_way_of_loading(capsys, caplog, name, right, words):
    def was_said():
        said = caplog.text
        caplog.clear()
        return said.count(words) == 1 if words else not said

    path = DATA / "inputs" / name
    for mesh in (False, True):
        assert lab.capacity(lab.load_network(path, "s", ["t"], mesh=mesh)) == right and was_said()
        solve(path, *["--stream"] * mesh)
        assert json.loads(capsys.readouterr().out)["capacity"] == right and was_said()
    net, notes = upload(path)
    assert lab.capacity(net) == right and words in " ".join(notes) and bool(notes) == bool(words)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("gain-in-db.csv", "a gain is a number of bit levels, and an SNR in decibels belongs in 'snr_db'"),
        ("lora-bandwidth.csv", "'bandwidth' is ambiguous beside 'rssi', 'snr'"),
        ("rssi-and-snr.csv", "If 'snr' is in decibels, call it 'snr_db'"),
        ("cytoscape.json", "This is Cytoscape's JSON"),
    ],
)
def test_a_refusal_is_given_by_every_way_of_loading(capsys, name, words):
    path = DATA / "inputs" / name
    for mesh in (False, True):
        with pytest.raises(lab.InputError, match=words):
            lab.load_network(path, "s", ["t"], mesh=mesh)
        assert solve(path, *["--stream"] * mesh) == 2 and words in capsys.readouterr().err
    with pytest.raises(lab.InputError, match=words):
        upload(path)


def test_the_advice_works(load):
    text = (DATA / "inputs/rssi-and-snr.csv").read_text()
    assert lab.capacity(load(text.replace("snr", "snr_db"), "s", "t")) == 2
    text = (DATA / "inputs/lora-bandwidth.csv").read_text()
    assert lab.capacity(load(text, "s", "t", capacity="bandwidth")) == 125


@pytest.mark.parametrize(
    "heading",
    [
        *("gain (dB)", "Gain [dBi]", "gain_db", "gainDb", "gain in dB", "levels (decibels)", "gain (linear)"),
        *("bandwidth (kHz)", "Bandwidth [MHz]", "bandwidth_hz", "capacity (%)", "capacity (dB)"),
        *("snr_db (linear)", "snr_db [dBm]"),
    ],
)
def test_a_unit_that_changes_the_meaning_is_refused(tmp_path, load, heading):
    for text in (f"from,to,{heading}\ns,t,9\n", f"{heading},s,t\ns,0,9\nt,0,0\n"):
        with pytest.raises(lab.InputError, match="has the wrong unit"):
            load(text, "s", "t")
    with pytest.raises(lab.InputError, match="has the wrong unit"):
        load(f"# from to {heading}\ns t 9\n", "s", "t")
    for name in FORMATS if heading.isidentifier() else FORMATS[1:]:
        with pytest.raises(lab.InputError, match="has the wrong unit"):
            line(tmp_path, name, {heading: 9})
    with pytest.raises(lab.InputError, match="has the wrong unit"):
        lab.wireless([("s", "t", {heading: 9})], "s", "t")


@pytest.mark.parametrize(
    ("heading", "right"),
    [
        *((f"capacity ({unit})", 9) for unit in ("Gb/s", "bit/s/Hz", "items per ms", "Berlin", "MW")),
        *(("gain (bits)", 9), ("gain [bit levels]", 9), ("SNR (dB)", 2), ("snr_db (dB)", 2)),
    ],
)
def test_a_unit_that_keeps_the_meaning_is_not_mentioned(load, caplog, heading, right):
    assert lab.capacity(load(f"from,to,{heading}\ns,t,9\n", "s", "t")) == right and not caplog.text


@pytest.mark.parametrize(
    ("text", "right", "words"),
    [
        ("from,to,gain (W)\ns,t,9\n", 9, "are in 'W', but no unit is converted"),
        ("from,to,gain,unit\ns,t,9,dB\n", 9, "are in 'dB', but no unit is converted"),
        ("from,to,capacity,unit\ns,t,1,Gb/s\ns,t,8,Mb/s\n", 9, "are in 'Gb/s', 'Mb/s'"),
        ("Gains in dB\nfrom,to,gain\ns,t,9\n", 9, "The file says 'dB'"),
        ("# from to gain, in decibels\ns t 9\n", 9, "The file says 'decibels'"),
        ("from,to,bandwidth (kHz),snr_db\ns,t,125,9\n", 2, "not used: 'bandwidth (kHz)'"),
        ("from,to,bandwidth (Mb/s),snr\ns,t,9,20\n", 9, "not used: 'snr'"),
    ],
)
def test_a_doubtful_unit_is_mentioned(load, caplog, text, right, words):
    assert lab.capacity(load(text, "s", "t")) == right and words in caplog.text


def test_headings_with_different_units_are_mentioned(tmp_path, caplog):
    assert line(tmp_path, "a.graphml", {"capacity (Gb/s)": 1}, {"capacity (Mb/s)": 8}) == 1
    assert "are in 'Gb/s', 'Mb/s'" in caplog.text


@pytest.mark.parametrize("name", FORMATS)
def test_radio_links_in_every_format(tmp_path, caplog, name):
    for signal in ("snr", "SINR", "rssi", "gain_db"):
        with pytest.raises(lab.InputError, match=f"'Bandwidth' is ambiguous beside '{signal}'"):
            line(tmp_path, name, {"Bandwidth": 125, signal: 8})
    assert line(tmp_path, name, {"rssi": -90, "lsnr": 8}) == 1 and "If 'lsnr' is in decibels" in caplog.text
    assert line(tmp_path, name, {"snr_db": 0.5}, {"snr_db": 0}) == 0 and "1 of the 2 link(s)" in caplog.text


def test_a_matrix_of_signals_is_not_one_of_capacities(load):
    with pytest.raises(lab.InputError, match="If 'SNR' is in decibels"):
        load("SNR,s,t\ns,0,9\nt,0,0\n", "s", "t")


@pytest.mark.parametrize(
    ("one", "other", "are_alike"),
    [
        *(("St. Louis", "st louis", True), ("r-1", "R_1", True), ("São Paulo", "Sao Paulo", True)),
        *(("1.11", "11.1", False), ("(0, 1)", "(0, -1)", False), ("v", "v'", False), ("a+", "a", False)),
    ],
)
@pytest.mark.parametrize("make", [lab.wired, lab.wireless])
def test_names_that_look_alike_stay_apart(caplog, make, one, other, are_alike):
    net = make([("s", one, 1), ("s", other, 1), (one, "t", 1), (other, "t", 1)], "s", "t")
    assert {one, other} < set(net.nodes) and (f"{one!r} and {other!r}" in caplog.text) == are_alike


def test_radios_out_of_reach_are_named_unless_their_gain_is_0(caplog):
    lab.wireless([("s", "t", 1), ("s", "off", 0), ("far", "t", 1)], "s", "t")
    assert caplog.messages == ["1 node(s) were dropped, since the source cannot reach them: 'far'."]


def test_only_undirected_links_in_both_orders_are_mentioned(load, caplog):
    assert lab.capacity(load("# undirected\ns t\ns t\n", "s", "t")) == 2
    assert lab.capacity(load("from,to\ns,t\nt,s\n", "s", "t")) == 1 and not caplog.text
    gml = "graph [ node [ id s ] node [ id t ] edge [ source s target t ] edge [ source t target s ] ]"
    assert lab.capacity(load(gml, "s", "t")) == 2 and "1 undirected link(s)" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "# DstNId SrcNId Capacity\nt s 3\n",
        "# source_id\ttarget_id\tcapacity\ns\tt\t3\n",
        "# Columns: from to capacity\n# Nodes: 2 Edges: 1\ns t 3\n",
        "# Format: <from> <to> <capacity>\ns t 3\n",
        "# from -> to capacity (Gb/s)\ns t 3\n",
        "# from, to, capacity\ns t 3\n",
        "% src;dst;capacity\ns t 3\n",
        "# Columns: SrcNId,DstNId,Capacity\ns,t,3\n",
        "FromNodeName,ToNodeName,Capacity\ns,t,3\n",
        "from,to,from_id,capacity\ns,t,x,3\n",
    ],
)
def test_a_comment_or_a_header_names_the_columns(load, caplog, text):
    assert lab.capacity(load(text, "s", "t")) == 3 and not caplog.text


def test_a_comment_that_may_name_the_columns_is_mentioned(load, caplog):
    assert lab.capacity(load("# i j capacity\ns t 3\n", "s", "t")) == 3
    assert "'i j capacity' was taken to name the columns" in caplog.text
    with pytest.raises(lab.InputError, match="third column is called 'weight' unless a comment names it"):
        load("# my own pipes\ns t 3\n", "s", "t")


def test_the_third_column_can_always_be_chosen_as_weight():
    assert lab.capacity(lab.load_network(DATA / "inputs/snap-columns.txt", "s", "t", capacity="weight")) == 2


NODES = [{"data": {"id": "s"}}, {"data": {"id": "t"}}]
EDGES = [{"data": {"source": "s", "target": "t"}}]


@pytest.mark.parametrize("name", ["a.json", "a.cyjs"])
@pytest.mark.parametrize(
    ("document", "words"),
    [
        (NODES + EDGES, "Cytoscape's JSON"),
        ({"nodes": NODES, "edges": EDGES}, "Cytoscape's JSON"),
        ({"elements": NODES + EDGES}, "Cytoscape's JSON"),
        ({"format_version": "1.0", "elements": {"nodes": NODES, "edges": EDGES}}, "Cytoscape's JSON"),
        ([{"numberVerification": []}, {"nodes": [{"@id": 0}]}], "Cytoscape's CX"),
        ([{"CXVersion": "2.0"}, {"nodes": [{"id": 0}]}], "Cytoscape's CX"),
        (nx.adjacency_data(nx.path_graph("st")), "adjacency JSON.*adjacency_graph"),
        ([{"source": "s", "target": "t"}], "node-link graph.*Save its links as CSV"),
    ],
)
def test_other_layouts_of_json_are_refused_by_name(load, document, words, name):
    with pytest.raises(lab.InputError, match=words):
        load(json.dumps(document), "s", "t", name=name)


def test_a_link_between_ports_is_not_a_header(load):
    assert lab.capacity(load("# directed\na:tx b:rx\nb:rx c\n", "a:tx", "c")) == 1
