"""The Network menu's group that finds a network with a stated property."""

import json
import re

import pytest

import ldrn_lab as lab
from ldrn_lab.widgets import links, network_menu, saving
from ldrn_lab.widgets.frame import opening
from ldrn_lab.widgets.rivals import Contest, Rivals
from ldrn_lab.widgets.workbench import Workbench

from .acting import do, said
from .test_own_networks import WITH_MENU

find = lab.examples.find


def choose(widget, needs):
    return do(widget, "example", value=f"find: {needs}")


def chosen(widget):
    return re.search(r'aria-label="Network".*? selected>(.*?)<', widget._html)[1]


@pytest.mark.parametrize("name", WITH_MENU)
def test_each_choice_gives_another_network_and_its_call(name):
    widget = getattr(lab.widgets, name)()
    for seed, needs in enumerate([*network_menu.PROPERTIES, "rounds", "coding"]):
        caption = choose(widget, needs)
        assert f'lab.examples.find("{needs}", seed={seed})' in caption and "Undo brings" not in caption
        assert widget.network == find(needs, seed=seed) and chosen(widget) == f"{needs} #{seed}"
    assert "examples.find" not in do(widget, "example", value="fan")
    do(widget, "example", value="found")
    assert widget.network == find("coding", seed=5)


def test_the_network_on_show_is_not_found_again():
    bench = lab.workbench(find("coding"))
    assert "seed=1" in choose(bench, "coding")


def test_the_workbench_opens_where_the_property_shows():
    bench = lab.workbench()
    do(bench, "view", "chance")
    do(bench, "rule", value="random")
    for _ in range(5):
        choose(bench, "both-cases")
        assert bench.view == "steps" and bench.construction == lab.construct(bench.network)
        assert {
            bench.choice.matched[t] is None for t, omega in bench.choice.omega.items() if omega.any()
        } == {
            True,
            False,
        }
        choose(bench, "coding")
        step = bench.construction.steps[bench.step]
        assert bench.view == "steps" and step.layer == 2 and step.weights.all() and len(step.weights) == 2
        choose(bench, "rounds")
        assert bench.view == "rounds" and bench.code.rounds == 2
        choose(bench, "rerouting")
        assert bench.view == "flows" and "Rate 1<" in bench._html


def test_undo_and_reset(net, own_folder):
    bench = lab.workbench()
    choose(bench, "coding")
    choose(bench, "coding")
    do(bench, "edit")
    do(bench, "undo")
    assert bench.network == find("coding") and chosen(bench) == "coding #0"
    assert not own_folder.exists()  # going back to a find is not drawing
    do(bench, "entry", 1, 0, 0)
    assert chosen(bench) != "coding #0"
    do(bench, "reset")
    assert bench.network == net and " #0<" not in bench._html and "examples.find" not in said(bench)


@pytest.mark.parametrize(
    "make", [lambda net: Workbench(opening(net)), lambda net: Rivals(Contest(network=net, rounds=2))]
)
def test_the_seeds_go_on_after_a_reload(make, net):
    panel, reloaded = make(net), make(net)
    assert '"found"' not in saving.saved(panel)
    for _ in range(2):
        assert panel.receive(["example"], "find: rounds")
    saving.restore(reloaded, json.loads(saving.saved(panel)))
    assert reloaded.html == panel.html and reloaded.history == panel.history
    assert reloaded.receive(["example"], "find: rounds") and reloaded.network == find("rounds", seed=2)


def test_a_link_holds_the_find_and_checks_it(net):
    panel = Workbench(opening(net))
    panel.receive(["example"], "find: coding")
    assert links.from_link(links.link_to(panel.state)).found == ("coding", 0)
    for bad in (["magic", 0], ["coding", -1], ["coding"], 3):
        with pytest.raises((ValueError, TypeError)):
            links.from_data(links.document(panel.state) | {"found": bad})


def test_an_unknown_choice_is_told_the_known_ones(net):
    bench = lab.workbench()
    assert "'both-cases', 'coding', 'rounds'" in choose(bench, "magic")
    assert "'four layers', 'crosstalk'" in do(bench, "example", value="magic") and bench.network == net
