"""What the site stores of a widget, and what it stored when a widget was a list of clicks."""

import gzip
import json
import random

import pytest

import ldrn_lab as lab
from ldrn_lab.files.documents import dumps
from ldrn_lab.widgets import links, old_clicks, saving

from ..oracles import DATA
from .acting import do, random_act

NAMES = sorted({*lab.widgets.__all__} - {"rivals"})
# The widgets that earlier sites stored as clicks. The puzzle came later, in time for the first format.
STORED_AS_CLICKS = [
    "changing_channels",
    "crosstalk",
    "cuts",
    "deterministic",
    "flow_search",
    "fold",
    "pick_flow",
    "probability",
    "relay_channel",
    "rounds",
    "signals",
    "tour",
    "update",
    "workbench",
]


def stored(name):
    return json.loads(gzip.decompress((DATA / name).read_bytes()))


def shown(widget, keys):
    """What a widget holds, read through its public traits."""
    readers = {
        "network": lambda: json.loads(dumps(widget.network)),
        "code": lambda: widget.code and {v: E.tolist() for v, E in widget.code.encoders.items() if E.any()},
        "step": lambda: widget.step,
        "cut": lambda: sorted(widget.cut.nodes),
        "flow": lambda: [widget.flow.destination, dict(widget.flow.receive), dict(widget.flow.transmit)],
        "choice": lambda: [
            str(widget.choice.port),
            widget.choice.conditions.field.order,
            widget.choice.conditions.omega.tolist(),
        ],
        "caption": lambda: widget.picture().caption,
    }
    return json.loads(json.dumps({key: readers[key]() for key in keys}))


@pytest.mark.parametrize("name", STORED_AS_CLICKS)
def test_old_clicks_open_as_they_did(name):
    """The file has random clicks on the release that stored them, and what its widgets then held."""
    cases = [case for case in stored("clicks-1.json.gz") if case["widget"] == name]
    assert cases
    for case in cases:
        widget = getattr(lab.widgets, name)()
        clicks = [
            [*click["act"], *([click["value"]] if "value" in click else [])] for click in case["clicks"]
        ]
        assert old_clicks.replay(widget.panel, clicks) == "", clicks
        assert shown(widget, case["shows"]) == case["shows"], clicks


def test_old_links_open_as_they_did():
    cases = [case for case in stored("clicks-1.json.gz") if "link" in case]
    assert len(cases) > 20
    for case in cases:
        bench = lab.workbench()
        bench.panel.open_link(case["link"])
        assert shown(bench, case["shows"]) == case["shows"] and bench.view == "steps"


def test_a_click_that_no_longer_fits_is_left_out_with_a_word(net):
    bench = lab.workbench()
    assert "left out" in old_clicks.replay(
        bench.panel, [["entry", 9, 0, 0], ["nonsense"], ["entry", 2, 0, 0]]
    )
    assert bench.network == net.with_link("a", "c", [[1, 0], [0, 1]])


def wandered(name, seed):
    widget, chance = getattr(lab.widgets, name)(), random.Random(seed)
    for _ in range(12):
        act, value = random_act(widget, chance, without=("edit", "closeup", "python", "draw", "example"))
        do(widget, *act, value=value)
    return widget


@pytest.mark.parametrize("name", [*NAMES, *["workbench"] * 5])
def test_a_stored_state_comes_back_with_its_undo(name, request):
    widget, again = wandered(name, request.node.name), getattr(lab.widgets, name)()
    saving.restore(again.panel, json.loads(saving.saved(widget.panel)))
    assert again.picture() == widget.picture()
    while widget.panel.history and name != "puzzle":  # the puzzle has Back, and no Undo
        assert widget.panel.receive(["undo"]) and again.panel.receive(["undo"])
        assert again.picture() == widget.picture()


def test_states_of_the_first_format_still_open():
    cases = stored("widget-1.json.gz")
    assert {case["widget"] for case in cases} == {*STORED_AS_CLICKS, "puzzle"}
    for case in cases:
        widget = getattr(lab.widgets, case["widget"])()
        saving.restore(widget.panel, case["stored"])
        assert shown(widget, case["shows"]) == case["shows"]
        assert widget.panel.document(widget.panel.state).items() >= case["stored"]["states"][-1].items()


@pytest.mark.parametrize("seed", range(8))
def test_a_link_keeps_the_view_and_the_place_in_it(seed):
    bench, again = wandered("workbench", seed), lab.workbench()
    bench.view = list(bench.panel.views)[seed % 6]
    again.panel.open_link(links.link_to(bench.panel.state))
    assert again.view == bench.view
    assert again.picture().document().split("</desc>")[1] == bench.picture().document().split("</desc>")[1]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: data.update(format="ldrn-widget/2"), "newer site"),
        (lambda data: data.update(states=[]), "damaged"),
        (lambda data: data["states"][0].update(view="<b>"), "damaged"),
        (lambda data: data["states"][0].update(side=["a"]), "damaged"),
        (lambda data: data["states"][0].update(draws=10**9), "damaged"),
        (lambda data: data["states"][0].update(paths=[[["forward", ["s", 0], ["a", 0]]]]), "damaged"),
    ],
)
def test_a_damaged_state_is_refused_and_changes_nothing(change, words):
    bench = lab.workbench()
    data, page = json.loads(saving.saved(bench.panel)), bench.panel.html
    change(data)
    with pytest.raises(lab.InputError, match=words):
        saving.restore(bench.panel, data)
    assert bench.panel.html == page
