import json
import random
import re
from html import unescape

import pytest

import ldrn_lab as lab
from ldrn_lab import widgets
from ldrn_lab.files.documents import dumps
from ldrn_lab.views.kit.styles import BAD

from ..oracles import DATA, irregular


def do(widget, *act, value=None, data=None):
    """Act as the browser would, and give the sentence that the widget then shows."""
    assert list(act) in [each for each, _ in offered(widget)]
    widget._receive(list(act), value, *([data] if data else []))
    return unescape(re.search(r'role="status">(.*?)</div>', widget._html, re.S)[1])


def offered(widget):
    for after in widget._html.split(' data-act="')[1:]:
        act, rest = after.split('"', 1)
        options = re.findall(
            r'<option value="([^"]*)"', rest.split("</select>")[0] * rest.startswith("><option")
        )
        yield json.loads(unescape(act)), [json.loads(unescape(option)) for option in options]


def test_redesign_keeps_the_invariant_and_shows_a_cut_that_falls(net):
    bench = lab.workbench(net)
    assert "capacity stays 3" in do(bench, "entry", 2, 0, 0)
    assert bench.network.link("a", "c")[0, 0] == 1 and bench.code.network == bench.network
    assert all(bench.construction.determinants(t).all() for t in net.destinations)
    do(bench, "undo")
    assert "falls from 3 to 2: the cut around s and a" in do(bench, "entry", 2, 1, 1)
    do(bench, "reset")
    assert bench.network == net
    do(bench, "undo")
    assert bench.code.rate == 2


def test_a_frozen_code_shows_who_is_lost(net):
    bench = lab.workbench(net)
    do(bench, "mode", "freeze")
    assert "t2 (only 4 independent symbols of 6 in 2 rounds)" in do(bench, "entry", 2, 0, 0)
    assert bench.construction.determinants("t2")[-1] == 0
    assert "Every destination decodes" in do(bench, "mode", "redesign")


def test_choosing_by_hand(net):
    bench = lab.workbench(net)
    do(bench, "mode", "choose")
    assert "H singular, for t2" in do(bench, "theta", 1, 0)
    assert bench.code is None and bench.construction.steps[-1]["t2"].det == 0
    do(bench, "theta", 0, 3)
    assert bench.construction.steps[6].theta.tolist() == [0, 3] and not bench.code.failures()


def test_settings_and_typed_entries(net):
    bench = lab.workbench(net)
    assert "Stuck at port b.1" in do(bench, "rounds", value=1)
    assert "not 7" in do(bench, "entry", 1, 0, 0, value="7")
    do(bench, "field", value=16)
    do(bench, "entry", 1, 0, 0, value="12")
    do(bench, "rate", value=2)
    assert (bench.network.transfer(1)[0, 0], bench.code.rate, bench.code.rounds) == (12, 2, 1)


def test_editing_with_no_code(net):
    bench = lab.workbench(net)
    do(bench, "edit")
    do(bench, "add", value={"name": "t3", "layer": "4"})
    assert "capacity is 0" in do(bench, "ports", "t3", value={"rx": "2", "tx": "0", "destination": True})
    do(bench, "sender", value="c")
    do(bench, "hearer", value="t3")
    assert "2 × 2" in do(bench, "matrix", "c", "t3", value={"matrix": "1 0"})
    do(bench, "matrix", "c", "t3", value={"matrix": "1\t0\n0\t1\n"})
    assert bench.code.send("hi")["t3"] == "hi"
    assert "limit" in do(bench, "ports", "t3", value={"rx": "1e9", "tx": "0", "destination": True})
    do(bench, "remove", "t3", value={})
    assert bench.network == net
    form = {"file": "mine.json", "source": "", "destinations": "", "limit": 8e6}
    assert "limit of 8000000" in do(bench, "load", value=form)
    do(bench, "load", value=form, data=(DATA / "tight-gf3.json").read_bytes())
    assert bench.network == lab.examples.tight(3)


def test_a_large_network_gets_a_summary():
    bench = lab.workbench(lab.examples.random(20, 16, 16, 60))
    assert "too many ports to draw" in bench._html and len(bench._html) < 100_000
    assert ["build"] in [act for act, _ in offered(bench)] and bench.code is None


def test_an_interrupt_changes_nothing(net, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    bench = lab.workbench(net)
    monkeypatch.setattr("ldrn_lab.widgets.session.construct", interrupt)
    assert "Interrupted" in do(bench, "rounds", value=7)
    assert bench.code.rounds == 2


def wander(widget, moves, seed):
    chance, opening = random.Random(seed), lab.draw(widget)
    for _ in range(moves):
        acts = list(offered(widget))
        name = chance.choice(sorted({act[0] for act, _ in acts} - {"load", "save", "reset", "experiment"}))
        act, options = chance.choice([each for each in acts if each[0][0] == name])
        form = {
            key: chance.choice(["", "0", "1", "2", "3", "4", "x"])
            for key in ("rx", "tx", "name", "layer", "matrix", "order")
        }
        value = chance.choice(options) if options else "é<" if name == "message" else None
        if not options and name in ("ports", "remove", "add", "matrix", "order"):
            value = form | {"destination": chance.random() < 0.5}
        assert do(widget, *act, value=value)
    do(widget, "reset")
    assert lab.draw(widget) == opening


@pytest.mark.parametrize("name", sorted(set(widgets.__all__) - {"rivals"}))
def test_no_sequence_of_clicks_ends_in_a_traceback(name):
    wander(getattr(widgets, name)(), 400 if name == "workbench" else 80, 0)


@pytest.mark.parametrize("name", ["workbench", "cuts", "pick_flow", "flow_search", "deterministic", "rivals"])
def test_widgets_on_awkward_networks(name):
    for net in [lab.Network([["s"], [], ["t"]], {}, ["t"]), *(irregular(seed) for seed in range(8))]:
        wander(getattr(widgets, name)(net), 0 if name == "rivals" else 15, 1)


def test_the_tour_notices_each_experiment_and_nothing_else():
    tour = widgets.tour()
    for clicks in (
        [("step", 1)] * 10,
        [("entry", 2, 0, 0)],
        [("mode", "freeze"), ("entry", 2, 0, 0)],
        [("entry", 2, 1, 1)],
        [("mode", "choose"), ("theta", 2, 0), ("theta", 1, 0)],
    ):
        for click in clicks:
            assert "Done." not in tour._html
            do(tour, *click)
        assert "Done." in tour._html
        do(tour, *next(act for act, _ in offered(tour) if act[0] == "experiment"))
    assert "Experiment 1 of 5" in tour._html and "Step 1 of 11" in tour._html


@pytest.mark.parametrize(
    ("theta", "lost"), [((0, 0), ["t1"]), ((0, 1), ["t2"]), ((1, 0), ["t1", "t2"]), ((1, 1), [])]
)
def test_crosstalk_agrees_with_the_simulator(theta, lost):
    code = lab.Code(lab.examples.crosstalk(), 2, 1, {"s": "[1 0; 0 1]", "a": 1, "b": [theta], "c": 1})
    assert code.failures() == lost
    assert re.findall(r"(t\d) hears the same", do(widgets.crosstalk(), "send", *theta)) == lost
    assert re.findall(r"t\d", do(widgets.crosstalk(matrices=True), "send", *theta).split(". ")[-1]) == lost


def test_the_reader_may_pick_lambda_and_sigma_wrongly():
    lemma = widgets.deterministic(lab.examples.fan())
    said = [do(lemma, "pick", value) for value in (0, 1, 4, 0, 1, 1, 0, 2)]
    wanted = ["serves t1: its", "now (1, 1)", "serves t1: its", "serves t2: its", "now (2, 1)", "0 for t4"]
    for words, sentence in zip(
        [*wanted, "0 for t1, t2 and t3", "Done. σ = 2 gives the weights (4, 2)"], said, strict=True
    ):
        assert words in sentence
    assert not lemma.choice.forbidden_by([4, 2])


def test_a_half_built_flow_is_not_an_error(net):
    picker = widgets.pick_flow(net)
    assert "Not finished yet" in do(picker, "port", "tx", "s", 0) and BAD not in picker._html
    do(picker, "port", "rx", "b", 0)
    do(picker, "port", "tx", "s", 1)
    assert "even one from earlier" in do(picker, "port", "rx", "b", 1) and BAD in picker._html
    assert widgets.pick_flow(lab.examples.personal("ada", "rerouting")).flow.rate == 0


def test_the_picker_never_advises_a_port_that_cannot_help(net):
    picker = widgets.pick_flow(net)
    do(picker, "clear")
    for side, name in (("tx", "s"), ("rx", "b"), ("tx", "b"), ("rx", "c")):
        do(picker, "port", side, name, 0)
        do(picker, "port", side, "a" if name == "b" else name, 1)
    assert "free one of its receive ports" in do(picker, "port", "tx", "c", 0)


def test_the_tour_says_what_each_port_sends(build):
    tour = widgets.tour()
    assert build.steps[6].weights.tolist() == [2, 0]
    assert "b.1 sends 2 × what b.0 hears." in do(tour, "goto", 6)


def test_the_destinations_at_fault_are_the_ones_on_show():
    bench = lab.workbench(lab.examples.combination(4, 2))
    assert "Stuck" in do(bench, "rounds", value=1) and "→ 0, singular" in bench._html


def test_a_loaded_code_is_the_one_on_show():
    broken = lab.Code(lab.examples.tight(2), 2, 1, {"s": "[1 0; 0 1]", "a": 1, "b": 1, "c": 1})
    bench, form = lab.workbench(), {"file": "code.json", "source": "", "destinations": ""}
    do(bench, "edit")
    assert "Too little reaches t2" in do(bench, "load", value=form, data=dumps(broken).encode())
    assert bench.code.failures() == ["t2"]
    assert "Click a cell" in do(bench, "mode", "choose") and "θ = (0, 0)" in bench._html
    assert "Click a cell" not in do(bench, "edit") and not bench.code.failures()


def test_the_editor_shows_a_files_warnings_and_points_to_streams():
    bench = lab.workbench()
    do(bench, "edit")

    def load(name, **fields):
        form = {"file": name, "source": "s", "destinations": "t"} | fields
        return do(bench, "load", value=form, data=(DATA / name).read_bytes())

    assert "Every link counts 1" in load("inputs/weight.graphml") and bench.code.rate == 1
    assert "counts 1" not in load("inputs/weight.graphml", capacity="weight") and bench.code.rate == 3
    for name in ("mesh-1.json", "stream-1.json", "inputs/relay_channel.csv"):
        assert "--stream" in load(name) and bench.code.rate == 3
    said = load("inputs/two_way_ring.csv", destinations="a, b")
    assert said.count("Orienting") == 1 and "reaches rate 2" in said


def test_there_is_no_choice_at_capacity_0():
    assert lab.widgets.deterministic(lab.Network([["s"], ["t"]], {("s", "t"): [[0]]}, ["t"])).choice is None
