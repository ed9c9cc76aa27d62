"""Each view's numbers, as they are shown after random clicks, against galois, sympy and plain enumeration."""

import random
import re
from fractions import Fraction
from functools import cache

import galois
import numpy as np
import pytest
import sympy

import ldrn_lab as lab
from ldrn_lab.multicast.moduli import Ring, splittings

from ..oracles import cut_rank, min_cut
from .acting import do, offered, random_act, said, set_in, spoken

D = sympy.Symbol("D")
NETWORKS = {
    "running": lab.examples.four_layers(),
    "fan": lab.examples.fan(),
    "GF(4)": lab.examples.random(3, 2, 2, 2, field=4, seed=1),
    "GF(7)": lab.examples.random(3, 2, 2, 3, field=7, density=0.4, seed=2),
    "tight": lab.examples.tight(3),
}
on_each_network = pytest.mark.parametrize("net", NETWORKS.values(), ids=NETWORKS)
LEAVING = ("edit", "example", "field", "reset", "python", "picking", "closeup")


def clicking(widget, count, without=()):
    """Yields after each random click, of which a third are on G."""
    chance = random.Random(repr(widget.network))
    for _ in range(count):
        act, value = random_act(widget, chance, without=(*LEAVING, *without))
        if chance.random() < 1 / 3:
            act, value = (
                chance.choice([each for each, _ in offered(widget) if each[0].startswith("entry")]),
                None,
            )
        do(widget, *act, value=value)
        yield act


def chosen(widget, menu):
    """The label of a menu's chosen option."""
    return re.search(rf'aria-label="{re.escape(menu)}".*?selected>(.*?)<', widget._html)[1]


least_cut = cache(min_cut)


def products(widget, field):
    """Each F, A and H on show."""
    return [tuple(map(field, each)) for each in zip(*(spoken(widget, name) for name in "FAH"), strict=True)]


def test_every_view_shows_all_of_G_and_shares_the_network_the_port_and_undo(net):
    bench = lab.workbench()
    bench.step = 8
    networks = [net]
    for n, view in enumerate(["cuts", "flows", "steps", "chance", "rule", "rounds"]):
        do(bench, "view", view)
        entries = [act for act, _ in offered(bench) if act[0] == "entry"]
        assert (bench.view, bench.step, bench.network, len(entries)) == (view, 8, networks[-1], 52)
        assert "is now" in do(bench, *entries[7 * n])
        networks.append(bench.network)
    for earlier in reversed(networks[:-1]):
        do(bench, "undo")
        assert (bench.network, bench.view) == (earlier, "rounds")


def test_the_opening_screen_has_few_controls():
    bars = lab.workbench()._html.split('<div class="sheet"')[0]
    shown = re.sub('<div class="items">.*?</div>|<button class="first".*?</button>', "", bars)
    assert len(re.findall("<(?:button|select|input|summary)", shown)) == 18


@pytest.mark.parametrize(
    "name", ["cuts", "pick_flow", "flow_search", "probability", "deterministic", "rounds", "rivals"]
)
def test_a_widget_whose_network_was_set_can_be_recorded(name):
    widget = getattr(lab.widgets, name)()
    widget.network = lab.examples.random(2, 1, 1, 1, density=1)
    assert chosen(widget, "Network") == "edited" and widget.panel.recording()["frames"]


@pytest.mark.parametrize("view", ["cuts", "flows", "steps", "chance", "rule", "rounds"])
def test_a_wire_can_be_added_at_capacity_0(view):
    bench = lab.workbench(lab.Network([["s"], ["t"]], {("s", "t"): [[0]]}, ["t"]))
    bench.view = view
    assert bench.code is None and re.search("capacity is 0|rank is 0|path from s to t", said(bench))
    assert re.search("rose from 0 to 1|rises from 0 to 1", do(bench, "entry", 1, 0, 0))
    assert bench.code.rate == 1


@on_each_network
def test_cuts(net):
    widget = lab.widgets.cuts(net)
    before = widget.cut
    for act in clicking(widget, 25):
        rank = cut_rank(widget.network, widget.cut.nodes)
        assert re.search(rf">(?:[\d +]+= )?{rank}</text>", widget._html.split("The rank of this cut")[1])
        if "minimum cut for" in said(widget):
            t = chosen(widget, "Destination")
            assert ("no cut has less" in said(widget)) == (rank == least_cut(widget.network, t))
        if act[0] == "entry":
            old = cut_rank(before.network, before.nodes)
            assert widget.cut.nodes == before.nodes
            assert (f"rank stays {rank}" if old == rank else f"from {old} to {rank}.") in said(widget)
        before = widget.cut


@on_each_network
def test_a_picked_flow_breaks_just_when_its_matrix_turns_singular(net):
    widget, outcomes = lab.widgets.pick_flow(net), set()
    for act in [act for act, _ in offered(widget) if act[0] == "entry"]:
        widget.network = net
        do(widget, "largest")
        ports = dict(widget.flow.transmit)
        broken = "breaks the flow" in do(widget, *act)
        singular = np.linalg.det(net.field(widget.flow.submatrix(act[1]))) == 0
        assert broken == singular and dict(widget.flow.transmit) == ports
        outcomes.add(broken)
    assert False in outcomes and (True in outcomes or net.order > 2)


@on_each_network
def test_the_search_ends_at_the_least_cut_whatever_is_clicked(net):
    widget = lab.widgets.flow_search(net)
    for _ in clicking(widget, 30):
        assert not widget.flow.violations()
        assert widget.flow.rate == least_cut(widget.network, widget.flow.destination)


@pytest.mark.parametrize(
    "net", [*NETWORKS.values(), *map(lab.examples.reroute, ["sender", "hearer", "back"])]
)
def test_a_reader_who_tries_pivots_at_random_is_led_to_a_largest_flow(net):
    widget, chance = lab.widgets.flow_search(net), random.Random(1)
    widget.step = 0
    while True:
        pivots = [act for act, _ in offered(widget) if act[0] == "pivot"]
        chance.shuffle(pivots)
        if not any(do(widget, *act).startswith("Right.") for act in pivots):
            break
    assert "has reached" in widget.picture().caption and widget.step == len(widget.panel.frames()) - 4
    assert not widget.flow.violations() and widget.flow.rate == least_cut(net, net.destinations[0])


def test_a_wrong_pivot_is_explained_and_another_right_one_is_followed(net):
    widget = lab.widgets.flow_search()  # its first path goes through a.tx0 and t.rx0
    assert "That entry is 0" in do(widget, "pivot", 1, 0, 1)
    assert "a.tx1 is not a port of s" in do(widget, "pivot", 2, 1, 1)
    assert "Right. Forward" in do(widget, "pivot", 1, 1, 1)
    assert "s, which is a dead end" in do(widget, "pivot", 1, 1, 1)
    assert "Right. Take over" in do(widget, "pivot", 2, 0, 2)
    widget = lab.widgets.flow_search(net)
    do(widget, "pivot", 1, 2, 0)
    assert "s, which is 3 moves from t1, and so no nearer than b" in do(widget, "pivot", 1, 2, 0)
    do(widget, "pivot", 2, 0, 2)
    assert "only t1 may listen" in do(widget, "pivot", 3, 3, 0)
    assert widget.flow.paths[0][0].enter.node == "b" != lab.find_flow(net, "t1").paths[0][0].enter.node


def test_the_search_points_at_nothing_when_the_source_has_no_free_port():
    widget = lab.widgets.flow_search()
    for step in (-3, -2):
        widget.step = step
        assert "Every port of s is in use" in said(widget) and not re.search(
            "yellow|shaded column", said(widget)
        )


def test_choosing_keeps_G_and_the_theta_when_G_changes(net):
    bench = lab.workbench()
    do(bench, "mode", "choose")
    assert "singular, for t2" in do(bench, "theta", 1, 0)
    assert "t2 now forbids nothing" in do(bench, "entry", 2, 0, 3)
    assert bench.construction.steps[6].theta.tolist() == [1, 0] and not bench.code.failures()


def test_redesign_says_that_the_capacity_has_fallen():
    bench = lab.workbench()
    do(bench, "mode", "freeze")
    do(bench, "entry", 2, 1, 1)
    assert "has fallen from 3 to 2" in do(bench, "mode", "redesign")


def test_a_larger_field_says_how_it_writes_G():
    bench = lab.workbench(lab.examples.tight(4))
    bench.step = 3
    x = lab.GF(16)([6, 7])
    assert x[0] ** 2 == x[1] == x[0] + lab.GF(16)(1)  # as 2 and 3 do in GF(4)
    assert "GF(16) writes G's 2 and 3 as 6 and 7." in said(bench)


def in_strip(bench):
    """det H for each destination, in the strip's column for the port on show."""
    column = re.search(f'aria-label="Step {bench.step + 1}, port (.*?)"', bench._html)[1]
    return [int(det) for det in re.findall(r"(\d+) for", column)]


def determinants(step, theta):
    """Each destination's det F·A if this step's port used θ, from the definitions."""
    found = {}
    for t, update in step.items():
        A = update.A
        A[update.position] = step.choice.field(theta) @ step.choice.heard
        found[t] = int(np.linalg.det(update.F @ A))
    return found


@on_each_network
def test_the_chance(net):
    bench = lab.workbench(net)
    bench.view, checked = "chance", 0
    for _ in clicking(bench, 16, without=("view", "rounds")):
        if bench.construction is None or len(bench.choice.heard) > 2:
            continue
        step, field = bench.construction.steps[bench.step], bench.choice.field
        cells = re.findall(r'aria-label="θ = \((.*?)\), (.*?)"', bench._html)
        allowed = 0
        for theta, status in cells:
            singular = [t for t, det in determinants(step, eval(f"[{theta}]")).items() if det == 0]
            assert re.findall(r"t\d", status) == singular
            allowed += not singular
        assert len(cells) == field.order ** len(step.theta)
        assert re.search(rf"exact chance</text>.*?>{Fraction(allowed, len(cells))}[ <]", bench._html)
        theta = eval("[" + re.findall(r"θ = \((.*?)\) (?:makes|keeps)", said(bench))[-1] + "]")
        shown = products(bench, field)
        assert shown and all((F @ A == H).all() for F, A, H in shown)
        dets = list(determinants(step, theta).values())
        assert [int(np.linalg.det(H)) for _, _, H in shown] == dets == in_strip(bench)
        checked += 1
    assert checked >= 3


@pytest.mark.parametrize(
    ("net", "chances"),
    [
        (NETWORKS["fan"], {"9/25": 4, "2/5": 29, "11/25": 3, "13/25": 6}),
        (NETWORKS["running"], {"1/2": 16, "9/16": 6, "3/4": 12}),
    ],
)
def test_what_each_click_does_to_the_chance(net, chances):
    widget, found = lab.widgets.probability(net), []
    for act in [act for act, _ in offered(widget) if act[0] == "entry"]:
        sentence = do(widget, *act)
        if "capacity stays" in sentence:
            found.append(re.search(r"the chance (?:stays|\w+ from \S+ to) (\S+)\.", sentence)[1])
        do(widget, "undo")
    assert {chance: found.count(chance) for chance in found} == chances


def test_draws_are_uniform_and_are_judged_anew_when_G_changes():
    widget = lab.widgets.probability(NETWORKS["fan"])
    assert re.search("Of 1 draw so far, the destinations allow [01]", do(widget, "draw", 1))
    for _ in range(20):
        do(widget, "draw", 100)

    def share():
        return int(re.search(r">(\d+) of 2001<", widget._html)[1]) / 2001

    assert share() == pytest.approx(2 / 5, abs=0.035) and 'class="landing"' in widget._html
    do(widget, "entry", 2, 2, 1)
    assert share() == pytest.approx(13 / 25, abs=0.035) and 'class="landing"' not in widget._html


def test_a_long_theta_gets_a_slice_through_the_entries_that_matter():
    bench = lab.workbench(lab.wired([("s", "t", 23)], "s", ["t"]))
    bench.step = 10
    for view in ("chance", "steps"):
        do(bench, "view", view)
        if view == "steps":
            do(bench, "mode", "choose")
        assert "the grid is a slice: θ₀ and θ₁₀ matter most" in said(bench)
        assert bench._html.count("forbidden by t") == 2 and 'aria-label="θ₁₀: 1"' in bench._html


@on_each_network
def test_the_rule_ends_in_the_products_of_its_theta(net):
    bench = lab.workbench(net)
    bench.view, checked = "rule", 0
    for _ in clicking(bench, 25, without=("view",)):
        found = re.search(r"σ = \d+ gives (?:the weights )?\((.*?)\)", said(bench))
        if found:
            step = bench.construction.steps[bench.step]
            dets = list(determinants(step, eval(f"[{found[1]}]")).values())
            shown = products(bench, step.choice.field)
            assert all((F @ A == H).all() for F, A, H in shown)
            assert [int(np.linalg.det(H)) for _, _, H in shown] == dets == in_strip(bench)
            assert ("Done." in said(bench)) == all(dets)
            checked += 1
    assert checked


def test_a_field_that_is_too_small_is_the_same_trouble_in_every_view():
    bench = lab.workbench(lab.examples.tight(2))
    assert "With 1, the rule gets stuck at port b.0" in do(bench, "view", "rounds")
    assert "t1 forbids θ₀ = 0 and t2 forbids 1 + θ₀ = 0" in set_in(bench, "rounds", "rounds", 1)
    assert "every θ is forbidden" in do(bench, "view", "chance")
    assert "each of the 2 values of σ harms" in do(bench, "view", "rule")
    assert ["least"] not in [act for act, _ in offered(bench)]


def as_sympy(text):
    return sympy.sympify(re.sub(r"(\d)D", r"\1*D", text).replace("²", "**2").replace("³", "**3"), {"D": D})


@on_each_network
def test_the_rounds(net):
    widget, checked = lab.widgets.rounds(net), 0
    widget.rounds = 2
    for _ in clicking(widget, 25, without=("rounds", "undo")):
        code = widget.code
        if code is None:
            continue
        message = np.array(re.findall(r'"w., row 0, column \d: (\d+)"', widget._html), dtype=int)
        heard, sent = code.trace(message.reshape(-1, 2).T.ravel())
        for side, node, n, symbols in re.findall(r'"(\w+) port (\w+)\.(\d+) carries (.*?)"', widget._html):
            shown = [int(symbol) for symbol in symbols.split(" and ")]
            assert (heard if side == "Receive" else sent)[node][: len(shown), int(n)].tolist() == shown
        assert re.findall(r">(t\d) cannot decode<", widget._html) == code.failures()
        matrices = list(zip(*(spoken(widget, name) for name in "FAH"), strict=True))
        if len(matrices) < 2:
            continue
        F, A, H = map(net.field, matrices[1])
        verdicts = re.findall(r">det H = (.*?), ([a-z ]+)<", widget._html)
        assert (F @ A == H).all() and int(verdicts[1][0]) == np.linalg.det(H)
        assert (
            (verdicts[0][1] == "nonsingular") == (verdicts[1][1] == "nonsingular") == (np.linalg.det(H) != 0)
        )
        if net.order != 4:  # sympy has only prime fields
            F, A, H = (sympy.Matrix([list(map(as_sympy, row)) for row in each]) for each in matrices[0])
            modulus = as_sympy(chosen(widget, "Modulus").removesuffix(" (splits)"))
            differences = [*(F * A - H), H.det(method="berkowitz") - as_sympy(verdicts[0][0])]
            assert all(sympy.rem(each.expand(), modulus, D, modulus=net.order) == 0 for each in differences)
        checked += 1
    assert checked >= 5


@pytest.mark.parametrize(("q", "k"), [(2, 3), (2, 4), (3, 2), (4, 2), (7, 2)])
def test_any_irreducible_modulus_will_do_and_the_others_are_marked(q, k):
    widget = lab.widgets.rounds(lab.examples.tight(q))
    widget.rounds = k
    for modulus, factors in splittings(q, k).items():
        polynomials = [galois.Poly(each[::-1], field=lab.GF(q)) for each in (modulus, *factors)]
        assert polynomials[0].is_irreducible() == (len(factors) == 1)
        assert galois.prod(*polynomials[1:]) == polynomials[0]
        assert ("does not split" in do(widget, "modulus", value=list(modulus))) == (len(factors) == 1)
        assert widget.code.modulus == modulus and (len(factors) > 1 or not widget.code.failures())


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_determinants_without_division(size):
    ring, modulus = Ring(3, (2, 0, 1)), D**2 + 2
    stack = np.random.default_rng(size).integers(9, size=(4, size, size))
    for matrix, det in zip(stack, ring.determinants(stack), strict=True):
        expected = sympy.Matrix(matrix % 3 + matrix // 3 * D).det(method="berkowitz")
        assert sympy.rem((expected - det % 3 - det // 3 * D).expand(), modulus, D, modulus=3) == 0


@pytest.mark.parametrize("view", ["cuts", "flows", "steps", "chance", "rule", "rounds"])
def test_random_clicks_at_lab_size(view):
    bench = lab.workbench(lab.examples.random(6, 4, 4, 6))
    bench.view = view
    for _ in clicking(bench, 12, without=("view", "rounds")):
        assert len(said(bench)) < 420  # three lines


@pytest.mark.parametrize("name", ["flow_search", "rounds", "workbench"])
def test_the_step_can_be_set_while_the_editor_is_open(name):
    widget = getattr(lab.widgets, name)()
    do(widget, "edit")
    widget.step = 2
    do(widget, "edit")
    assert widget.step == 2
