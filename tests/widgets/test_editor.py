"""Drawing a network on the workbench's picture."""

import random
from itertools import product

import networkx as nx
import pytest

import ldrn_lab as lab
from ldrn_lab.files.documents import dumps
from ldrn_lab.widgets.links import link_to

from ..oracles import DATA
from .acting import do, offered

BUTTERFLY = [("s", "a"), ("s", "b"), ("a", "c"), ("b", "c"), ("c", "d")]
BUTTERFLY += [("d", "t1"), ("d", "t2"), ("a", "t1"), ("b", "t2")]


def place(bench, name):
    i = bench.network.layer_of[name]
    return i, [node.name for node in bench.network.layers[i - 1]].index(name)


def port(bench, side, name, number=0):
    return do(bench, "port", side, *place(bench, name), number)


def rename(bench, old, new):
    do(bench, "node", *place(bench, old))
    sentence = do(bench, "rename", *place(bench, old), value=new)
    do(bench, "cancel")
    return sentence


def upload(bench, name, data, **boxes):
    form = {"file": name, "source": "", "destinations": "", "limit": 8000000} | boxes
    if ["load"] not in [act for act, _ in offered(bench)]:
        do(bench, "form", "load")
    return do(bench, "load", value=form, data=data)


@pytest.fixture
def bench():
    widget = lab.workbench()
    do(widget, "edit")
    return widget


def test_the_butterfly_is_drawn_from_nothing():
    bench = lab.workbench()
    assert "There are no wires yet" in do(bench, "example", value="draw a new one…")
    assert list(bench.network.nodes) == ["s", "t1"] and bench.network.destinations == ("t1",)
    for act in [("add_layer", 1), ("add_node", 2), ("add_layer", 2), ("add_layer", 3), ("add_node", 5)]:
        do(bench, *act)
    used = dict.fromkeys("sabcd", 0)
    for u, v in BUTTERFLY:
        begun = do(bench, "add_port", "tx", *place(bench, u)) if used[u] else port(bench, "tx", u)
        assert "Now click a receive port" in begun
        sentence = do(bench, "node", *place(bench, v))
        used[u] += 1
    assert "small relay" in sentence and "2 for t1 and 2 for t2" in sentence
    graph = nx.DiGraph((u, v, {"capacity": 1}) for u, v in BUTTERFLY)
    assert bench.code.rate == min(nx.maximum_flow_value(graph, "s", t) for t in ("t1", "t2"))
    assert bench.code.send("hi")["t2"] == "hi"
    port(bench, "rx", "t2", 1)
    assert "removed" in port(bench, "tx", "b", 1) and bench.code.rate == 1
    assert len(bench.network.nodes) == 9  # b's two small relays are gone, and a's two stay
    do(bench, "node", *place(bench, "a"))
    do(bench, "remove_node", *place(bench, "a"))
    assert sorted(bench.network.nodes) == ["b", "c", "d", "s", "t1", "t2"]


def test_two_ports_toggle_their_entry(bench, net):
    port(bench, "tx", "a")
    assert "its entry of G2 is 1" in port(bench, "rx", "c")
    assert bench.network == net.with_link("a", "c", [[1, 0], [0, 1]])
    port(bench, "rx", "c")
    assert "its entry of G2 is 0" in port(bench, "tx", "a") and bench.network == net
    port(bench, "tx", "c")
    assert "c is in layer 3 and a is in layer 2" in port(bench, "rx", "a")


def test_undo_takes_back_edits_and_not_choices_or_the_message(net):
    bench = lab.workbench()
    do(bench, "edit")
    port(bench, "tx", "a")
    port(bench, "rx", "c")
    port(bench, "tx", "b")
    do(bench, "edit")
    do(bench, "mode", "freeze")
    do(bench, "message", value="mine")
    do(bench, "undo")
    do(bench, "undo")
    assert bench.network == net and "mine" in bench._html
    assert ["undo"] not in [act for act, _ in offered(bench)]


def test_a_new_layer_keeps_the_wires_and_a_removed_port_takes_only_its_own(bench, net):
    assert "now run through e" in do(bench, "add_layer", 2)
    assert (bench.network.transfer(3) @ bench.network.transfer(2) == net.transfer(2)).all()
    do(bench, "undo")
    port(bench, "rx", "t1", 1)
    do(bench, "remove_port", "rx", 4, 0, 1)
    assert (bench.network.transfer(3) == net.transfer(3)[[0, 2, 3, 4, 5]]).all()


def test_a_wire_that_only_passes_through_a_removed_layer_stays(bench):
    do(bench, "example", value="butterfly")
    assert "Layer 3 is removed, with c." in do(bench, "remove_layer", 3)
    assert "Layer 3 is removed, with d." in do(bench, "remove_layer", 3)
    assert set(bench.network.links) == {("s", "a"), ("s", "b"), ("a", "t1"), ("b", "t2")}
    do(bench, "own", False)
    assert "Undo brings back yours" in do(bench, "reset")


def test_a_small_relay_that_is_removed_takes_its_wire_along(bench):
    bench.network = lab.wired([("s", "a"), ("a", "t"), ("s", "t")], "s", ["t"])
    for _ in range(2):  # first a, which leaves the small relay alone in its layer
        do(bench, "node", *place(bench, min(node.name for node in bench.network.layers[1])))
        do(bench, "remove_node", *place(bench, min(node.name for node in bench.network.layers[1])))
    assert list(bench.network.nodes) == ["s", "t"] and not bench.network.links


def test_names_and_roles(bench, net):
    assert "is taken" in rename(bench, "a", "b")
    assert "must not be empty" in rename(bench, "a", " ")
    assert "it is written nb." in rename(bench, "b", "north building")
    rename(bench, "t1", '<b>"Zoë"')
    assert bench.network.destinations == ('<b>"Zoë"', "t2") and "<b>" not in bench._html
    assert all((bench.network.transfer(i) == net.transfer(i)).all() for i in (1, 2, 3))
    do(bench, "node", 3, 0)
    assert "c is now a destination" in do(bench, "role", 3, 0) and bench.code.rate == 2


def test_removing_everything_leaves_no_empty_layer(bench):
    for name in ("a", "b", "c", "d", "t2", "t1"):
        do(bench, "node", *place(bench, name))
        sentence = do(bench, "remove_node", *place(bench, name))
    assert "it has none but t1. First click another node" in sentence
    assert [len(layer) for layer in bench.network.layers] == [1, 1]


def test_a_pasted_matrix_may_add_ports(bench):
    do(bench, "new")
    do(bench, "form", "matrix")
    do(bench, "matrix", "s", "t1", value={"matrix": "1\t0\n1\t1\n"})
    assert bench.network.transfer(1).tolist() == [[1, 0], [1, 1]] and bench.code.rate == 2
    assert "2 × 2" in do(bench, "matrix", "s", "t1", value={"matrix": "1 0"})


def test_nothing_is_dropped_without_a_word(net):
    bench = lab.workbench(net)
    do(bench, "mode", "choose")
    do(bench, "theta", 0, 3)
    do(bench, "edit")
    do(bench, "form", "matrix")
    do(bench, "matrix", "s", "a", value={"matrix": "0 0 1\n1 0 0"})  # as it was
    assert "drops" not in rename(bench, "b", "Bob")
    assert bench.construction.steps[6].theta.tolist() == [0, 3]
    assert "drops" not in do(bench, "entry", 2, 0, 0)
    assert "drops the θ that you chose at Bob.1" in do(bench, "entry", 2, 1, 1)  # the rate falls
    do(bench, "undo")
    do(bench, "undo")
    do(bench, "edit")
    do(bench, "mode", "freeze")
    do(bench, "edit")
    do(bench, "node", 2, 0)
    sentence = do(bench, "remove_node", 2, 0)
    assert "Under the frozen code, too little reaches t1" in sentence and "the frozen code, which" in sentence
    do(bench, "own", False)
    assert "Undo brings back the network" in do(bench, "new")


def test_a_saved_code_is_the_one_on_show_whatever_the_boxes_hold(bench):
    broken = lab.Code(lab.examples.tight(2), 2, 1, {"s": "[1 0; 0 1]", "a": 1, "b": 1, "c": 1})
    sentence = upload(bench, "c.json", dumps(broken).encode(), source="x", destinations="t1", capacity="w")
    assert "Too little reaches t2" in sentence and bench.code.failures() == ["t2"]
    do(bench, "edit")
    assert "drops the code from your file" in do(bench, "mode", "choose") and not bench.code.failures()
    assert lab.workbench(broken).code.failures() == ["t2"]


def test_the_editor_shows_a_files_warnings_and_points_to_streams(bench):
    def load(name, **boxes):
        return upload(bench, name, (DATA / name).read_bytes(), **{"source": "s", "destinations": "t"} | boxes)

    assert "limit of 8000000" in upload(bench, "huge.csv", None)
    assert "Every link counts 1" in load("inputs/weight.graphml") and bench.code.rate == 1
    assert "counts 1" not in load("inputs/weight.graphml", capacity="weight") and bench.code.rate == 3
    for name in ("mesh-1.json", "stream-1.json", "inputs/relay_channel.csv"):
        assert "--stream" in load(name) and bench.code.rate == 3
    sentence = load("inputs/two_way_ring.csv", destinations="a, b")
    assert sentence.count("Orienting") == 1 and "reaches rate 2" in sentence


@pytest.mark.parametrize("seed", range(4))
def test_any_clicks_on_the_drawing_can_be_undone(bench, net, seed):
    chance = random.Random(seed)
    names = ["port"] * 5 + ["node", "add_port", "add_node", "add_layer", "role"]
    names += ["remove_port", "remove_node", "remove_layer"]
    for _ in range(120):
        name = chance.choice(names)
        acts = [act for act, _ in offered(bench) if act[0] == name]
        if acts:
            assert do(bench, *chance.choice(acts))
    assert bench.network != net
    while ["undo"] in [act for act, _ in offered(bench)]:
        do(bench, "undo")
    assert bench.network == net


def test_a_new_name_keeps_a_theta_at_a_small_relay_and_a_frozen_code():
    bench = lab.workbench(lab.examples.butterfly())
    bench.step = next(n for n, step in enumerate(bench.construction.steps) if "~a>t1" in step.port.node)
    do(bench, "mode", "choose")
    do(bench, "theta", 3)
    do(bench, "mode", "freeze")
    do(bench, "edit")
    assert "drops" not in rename(bench, "t1", "Oslo")
    assert "drops" not in do(bench, "entry", 1, 0, 1)  # the frozen code still uses that θ
    again = lab.workbench()
    again.panel.open_link(link_to(bench.panel.state))
    for each in (bench, again):
        step = each.construction.steps[each.step]
        assert "~a>Oslo" in step.port.node and step.theta.tolist() == [3]
        assert each.panel.state.frozen and each.code == bench.code


def test_a_new_name_keeps_a_files_code():
    code = lab.construct(lab.examples.tight(2), rule="random").code
    bench = lab.workbench(code)
    do(bench, "edit")
    rename(bench, "b", "Bob")
    assert (bench.code.encoders["Bob"] == code.encoders["b"]).all() and not bench.code.failures()


def test_every_port_and_node_can_be_clicked_after_every_other():
    """The source has a receive port here, and the destination a transmit port."""
    net = lab.Network([[lab.Node("s", 1, 1)], [lab.Node("t", 1, 1)]], {("s", "t"): 1}, ["t"])
    bench = lab.workbench(net)
    do(bench, "edit")
    acts = [act for act, _ in offered(bench) if act[0] in ("port", "node", "add_port")]
    assert ["port", "rx", 1, 0, 0] in acts and ["port", "tx", 2, 0, 0] in acts
    for first, second in product(acts, repeat=2):
        bench.network = net
        do(bench, "cancel")
        assert do(bench, *first) and do(bench, *second)
