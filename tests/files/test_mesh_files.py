import json

import numpy as np
import pytest

import ldrn_lab as lab

from ..oracles import DATA

STREAM = json.dumps(json.loads((DATA / "stream-1.json").read_text()))


def test_the_first_formats_of_a_mesh_and_a_stream_still_open(tmp_path):
    mesh, stream = lab.load_network(DATA / "mesh-1.json"), lab.load_code(DATA / "stream-1.json")
    links = {("s", "r"): "[1 0; 0 1]", ("r", "t"): "[1; 0]", ("s", "t"): "[0 0; 1 0]"}
    assert mesh == lab.Mesh(["s", "r", "t"], links, "s", ["t"]) == lab.load_network(DATA / "stream-1.json")
    assert (stream.rate, stream.delays["t"], stream.send("kept")["t"]) == (2, 1, "kept")
    for name, value in (("mesh-1.json", mesh), ("stream-1.json", stream)):
        lab.save(value, tmp_path / name)
        assert json.loads((tmp_path / name).read_text()) == json.loads((DATA / name).read_text())


def test_a_stream_that_fails_is_saved_and_still_fails(tmp_path):
    lab.save(lab.Stream(lab.load_network(DATA / "mesh-1.json"), 2, 1, {}, {}), tmp_path / "silent.json")
    assert lab.load_code(tmp_path / "silent.json").failures() == ["t"]


def test_a_saved_network_opens_as_a_mesh_and_a_meshs_ends_can_be_replaced(net):
    mesh = lab.load_network(DATA / "four-layers.json", mesh=True)
    assert isinstance(mesh, lab.Mesh) and lab.capacity(mesh) == lab.capacity(net)
    other = lab.load_network(DATA / "mesh-1.json", "r", "t", field=3)
    assert (other.source, other.order, lab.capacity(other)) == ("r", 3, 1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("stream/1", "stream/2", "newer"),
        ("mesh/1", "mesh/2", "newer"),
        ("mesh/1", "network/1", "must have the format 'ldrn-mesh/1'"),
        ('"source": "s"', '"source": "x"', "The source: unknown node 'x'"),
        ('{"t": 1}', "null", "delays must be an object"),
        ('{"t": 1}', "{}", "'t' has none"),
        ('{"t": 1}', '{"t": -1}', "delay of t.*-1"),
        ('"memory"', '"memories"', "needs the key 'memory'"),
        ('"r": [[0, 1]]', '"r": [[0, 1, 1]]', "encoder.*r.*1 × 2"),
        ('"tx": 2', '"tx": 1000000000', "above the limit of 1024"),
        ('"symbols": 2', '"symbols": 1000000000', "above the limit"),
    ],
)
def test_broken_streams(load, old, new, words):
    assert old in STREAM
    with pytest.raises(lab.InputError, match=f"a.json: .*{words}"):
        load(STREAM.replace(old, new), name="a.json")


@pytest.mark.parametrize(
    "make", [lab.examples.four_layers, lambda: lab.wired([("s", "a"), ("a", "c")], "s", "c", mesh=True)]
)
def test_new_destinations_may_be_any_sequence(tmp_path, make):
    lab.save(make(), path := tmp_path / "saved.json")
    assert lab.load_network(path, destinations=np.array(["a", "c"])).destinations == ("a", "c")
    assert lab.load_network(path, destinations=[]).destinations == make().destinations
