"""The workbench off the lessons' path, and as one of ipywidgets' widgets."""

import pickle
import subprocess
import sys

import ipywidgets
import pytest

import ldrn_lab as lab
from ldrn_lab.widgets.projector import Projector
from ldrn_lab.widgets.showing import as_widget

from .acting import do, offered, said, set_in


def test_the_step_and_the_network_are_traits(net):
    bench, slider, seen = lab.workbench(net), ipywidgets.IntSlider(max=10), []
    ipywidgets.link((bench, "step"), (slider, "value"))
    bench.observe(lambda change: seen.append(change.name), ["step", "network", "code"])
    assert slider.value == 6
    slider.value = 2
    assert "Step 3 of 11" in bench._html and seen == ["step"]
    do(bench, "step", 1)
    assert slider.value == 3
    bench.step = -1
    assert slider.value == 10
    seen.clear()
    bench.network = lab.examples.crosstalk()
    assert sorted(seen) == ["code", "network", "step"] and slider.value == bench.step < 10
    do(bench, "undo")
    assert bench.network == net and ipywidgets.VBox([slider, bench]).children[1] is bench


def test_a_bad_value_changes_nothing(net):
    bench = lab.workbench(net)
    with pytest.raises(lab.InputError, match="step.*11"):
        bench.step = 11
    with pytest.raises(lab.InputError, match="must be a Network"):
        bench.network = "net"
    with pytest.raises(Exception, match="read-only"):
        bench.code = None
    assert (bench.step, bench.network) == (6, net)


def test_two_linked_workbenches_show_a_frozen_code_beside_a_new_one(net):
    free, frozen = lab.workbench(net), lab.workbench(net)
    do(frozen, "mode", "freeze")
    ipywidgets.link((free, "network"), (frozen, "network"))
    do(free, "entry", 2, 0, 0)
    assert not free.code.failures() and frozen.code.failures() == ["t1", "t2"]


def test_a_panel_needs_no_jupyter():
    script = """import sys
sys.modules["anywidget"] = sys.modules["ipywidgets"] = sys.modules["traitlets"] = None
from ldrn_lab.examples import four_layers
from ldrn_lab.widgets.workbench import Workbench, opening
panel = Workbench(opening(four_layers()))
panel.receive(["entry", 2, 1, 1])
print(panel.code.rate)"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2\n"


def test_the_menus_show_the_settings_in_force(net):
    bench = lab.workbench(net)
    set_in(bench, "cuts", "rate", 3)
    do(bench, "edit")
    do(bench, "port", "tx", 1, 0, 2)
    do(bench, "remove_port", "tx", 1, 0, 2)
    do(bench, "edit")
    assert "selected>rate 3<" in bench._html and bench.code is None


def test_a_stuck_run_counts_every_port_and_blames_the_right_thing():
    bench = lab.workbench(lab.examples.tight(2))
    assert "use 2 rounds" in set_in(bench, "rounds", "rounds", 1) and "Step 4 of 5" in bench._html
    do(bench, "mode", "choose")
    do(bench, "goto", 0)
    sentence = do(bench, "theta", 0, 0)
    assert "Choose an allowed θ" in sentence and "rounds" not in sentence


def test_the_cards_follow_a_destination_that_is_still_ahead():
    links = {("s", "t1"): 1, ("s", "t2"): 1, ("s", "a"): 1, ("a", "t3"): 1}
    bench = lab.workbench(lab.Network([["s"], ["t1", "t2", "a"], ["t3"]], links, ["t1", "t2", "t3"]))
    bench.step = 1
    assert "for t3" in said(bench) and "selected>flow to t3<" in bench._html
    do(bench, "focus", value="t2")
    assert "selected>flow to t2<" in bench._html


def test_the_projector_gives_nothing_away_and_outlives_a_reload(tmp_path):
    demo = as_widget(Projector(lab.examples.tight(2), tmp_path / "state"))
    do(demo, "mode", "choose")
    assert set_in(demo, "rounds", "rounds", 1).startswith("Which θ may port b.0 use?")
    assert "forbidden" not in do(demo, "theta", 1)
    assert "each of the 2 values" in do(demo, "veil")
    again = as_widget(Projector(lab.examples.tight(2), tmp_path / "state"))
    assert again._html == demo._html


@pytest.mark.parametrize("experiment", [1, 2, 3])
def test_the_tour_explains_only_the_click_that_it_asked_for(experiment):
    tour = lab.widgets.tour()
    for n in range(1, experiment + 1):
        do(tour, "experiment", n)
    done = []
    for act in [act for act, _ in offered(tour) if act[0] == "entry"]:
        do(tour, "reset")
        if experiment == 2:
            do(tour, "mode", "freeze")
        do(tour, *act)
        if "✓ Done" in tour._html:
            done.append(act)
    assert done == [["entry", 2, 1, 1] if experiment == 3 else ["entry", 2, 0, 0]]


@pytest.mark.parametrize(
    ("name", "trait", "value", "bad"),
    [
        ("crosstalk", "sends", (1, 1), (2, 0)),
        ("cuts", "cut", lab.cut(lab.examples.crosstalk(), ["s", "a"]), ["s"]),
        ("cuts", "network", lab.examples.butterfly(), 3),
        ("deterministic", "step", 2, 99),
        ("flow_search", "step", 1, 99),
        ("pick_flow", "flow", lab.find_flow(lab.examples.crosstalk(), "t2"), None),
        ("probability", "order", 16, 6),
        ("probability", "network", lab.examples.fan(), "fan"),
        ("rounds", "network", lab.examples.fan(), None),
        ("workbench", "view", "chance", "odds"),
        ("relay_channel", "gains", (2, 2, 1), (5, 0, 0)),
        ("rivals", "rounds", 3, 0),
        ("rounds", "rounds", 3, 9),
        ("signals", "bits", (0,) * 8, (1,)),
        ("update", "v", (1, 2, 3), (1, 2, 4)),
    ],
)
def test_every_widget_has_a_main_value_to_set_and_observe(name, trait, value, bad):
    widget, seen = getattr(lab.widgets, name)(), []
    before = widget._html
    widget.observe(lambda change: seen.append(change.new), trait)
    setattr(widget, trait, value)
    assert seen == [value] and widget._html != before
    with pytest.raises(lab.InputError):
        setattr(widget, trait, bad)
    assert getattr(widget, trait) == value
    assert pickle.loads(pickle.dumps(widget.panel)).html == widget._html


@pytest.mark.parametrize("editing", [False, True])
def test_a_tall_window_adds_only_the_height_that_a_network_needs(editing):
    def proportion(net):
        panel = lab.workbench(net).panel
        if editing:
            panel.receive(["edit"])
        panel.resize(900, 1600)
        picture = panel._draw(panel.state)
        return picture._height / picture.width

    assert proportion(lab.examples.four_layers()) < 2 / 3
    assert proportion(lab.examples.random(4, 6, 6, 2)) > 1
