"""What the lessons' prose says about the examples. Stored outputs pin what the cells print."""

import re
from fractions import Fraction
from itertools import product

import nbformat
import networkx as nx
import numpy as np
import pytest
import sympy

import ldrn_lab as lab
from ldrn_lab.course.folders import lessons
from ldrn_lab.graphs.wireless import levels
from ldrn_lab.rivals.moduli import shift_rounds
from ldrn_lab.rivals.subsets import kept_sets
from ldrn_lab.symbolic import D, coefficients, multiplier
from ldrn_lab.views.plots import gaussian_bound

from ..oracles import cut_rank
from ..widgets.test_widgets import do


def test_01_the_tables_of_gf4():
    all_ = lab.GF(4).elements
    assert (all_[:, None] + all_).tolist() == [[0, 1, 2, 3], [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]]
    assert (all_[:, None] * all_).tolist() == [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]
    field = lab.GF(5)
    assert [field(3) + field(4), -field(1), field(2) * field(3), field(1) / field(2)] == [2, 4, 1, 3]


def test_01_amplitudes_and_levels():
    a, b = 0b1011 / 16, 0b1101 / 16
    assert (a, b, 4 * b, 16 * a + 4 * b) == (0.6875, 0.8125, 0b1101 / 4, 14.25) and 14.25 == 0b111001 / 4
    assert [(a * 2**n, int(a * 2**n)) for n in (1, 2, 4)] == [(1.375, 0b1), (2.75, 0b10), (11, 0b1011)]
    widget = lab.widgets.signals()
    assert "c hears 1000" in widget.picture().caption
    assert widget.network.G(2)[:4, 4:].tolist() == [[0] * 4, [0] * 4, [1, 0, 0, 0], [0, 1, 0, 0]]
    assert "c hears 1101" in do(widget, "gain", "b", "c", value=3)


def test_01_the_running_example(net):
    assert net.G(1).tolist() == [[0, 0, 1], [1, 0, 0], [1, 1, 0], [1, 1, 0]]
    assert net.G(2)[1].tolist() == [0, 1, 0, 1]
    assert np.linalg.matrix_rank(net.transfer(2) @ net.transfer(1)) == 3


def test_02_cuts(net):
    assert [cut_rank(net, set(side)) for side in ("s", "sa", "sab", "sb", "sac")] == [3, 3, 4, 4, 4]
    ranks = [tuple(lab.cut(net, list(side)).ranks) for side in ("sa", "sab", "sb", "sac")]
    assert ranks == [(1, 2, 0), (0, 4, 0), (2, 2, 0), (1, 1, 2)]
    assert 2 ** (len(net.nodes) - 2) == 32 and 2 ** (32 - 2) > 10**9
    hunt = lab.widgets.cuts(net)
    assert hunt.cut.nodes == set("sab") and "7 wires" in hunt.picture().caption
    assert "not a minimum" not in hunt.picture().caption and "not a minimum" in do(hunt, "node", "a")
    assert "no cut has less" in do(hunt, "node", "b")


def test_03_one_message_along_the_flow(net):
    heard, _ = lab.forward(flow := lab.find_flow(net, "t1")).trace([1, 0, 1])
    along = [[int(heard[v][0, p]) for v in names for p in flow.receive[v]] for names in ("ab", "cd", ["t1"])]
    assert along == [[1, 1, 1], [0, 0, 1], [0, 1, 1]]
    cut = lab.find_flow(net.with_link("a", "c", np.zeros((2, 2))), "t1").cut
    assert (cut.nodes, cut.ranks) == ({"s", "a"}, (1, 1, 0))
    assert lab.examples.reroute("sender").transfer(2).tolist() == [[1, 0, 1], [0, 1, 0]]


def test_04_crosstalk_by_hand():
    step = lab.construct(lab.examples.crosstalk(), rounds=1).steps[3]
    one, two = step.values()
    assert (step.x.tolist(), one.case, one.v.tolist(), one.gamma.tolist()) == ([1, 1], 1, [1, 0], [0, 1])
    assert (two.case, two.alpha.tolist(), two.v.tolist(), two.gamma.tolist()) == (2, [0, 1], [1, 1], [1, 1])
    assert (two.H_before.tolist(), two.H.tolist()) == ([[1, 1], [1, 0]], [[1, 1], [0, 1]])
    assert [step.choice.factors(v)["t2"] for v in ([0, 0], [1, 0], [0, 1], [1, 1])] == [1, 0, 0, 1]


def test_04_and_05_port_b1(build):
    step = build.steps[6]
    assert (str(step.port), step.choice.heard.tolist(), step.x.tolist()) == (
        "b.1",
        [[1, 1, 0]] * 2,
        [2, 2, 0],
    )
    found = [(u.case, u.v.tolist(), u.gamma.tolist(), u.F.shape) for u in step.values()]
    assert found == [(1, [3, 3, 0], [0, 1, 0], (3, 4)), (2, [2, 2, 0], [1, 0, 1], (3, 4))]
    assert (step.choice.forbidden_by([0, 0]), step.choice.forbidden_by([1, 0])) == (["t1"], ["t2"])
    assert build.steps[5]["t1"].case == 2 and len(build.steps) == 11
    assert build.steps[7].choice.matched == {"t1": 1, "t2": 0}
    closeup = lab.widgets.update(step)
    assert ["is singular" in do(closeup, "v", 0, 1, value=str(n)) for n in range(4)] == [
        False,
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("b0", "b1", "losers"), [(1, 1, ["t2"]), (1, 0, ["t1"]), (0, 0, ["t1", "t2"]), (0, 1, [])]
)
def test_04_and_07_the_binary_choices_at_b(net, build, b0, b1, losers):
    heard = net.transfer(2) @ net.field([[0, 0, 1], [1, 0, 0], [b0, b0, 0], [b1, b1, 0]])
    assert all(flow == lab.find_flow(net, t) for t, flow in build.flows.items())
    assert [flow.transmit["b"] for flow in build.flows.values()] == [(1,), (0,)]
    assert [t for t, flow in build.flows.items() if np.linalg.det(heard[flow.places(3, "rx")]) == 0] == losers
    assert heard[0].any() == (b0 != b1) and (heard[2] == heard[3]).all() == (not b1)


def test_05_the_fan():
    step = lab.construct(lab.examples.fan()).steps[-1]
    choice, names = step.choice, ["t1", "t2", "t3", "t4"]
    assert [choice.omega0[t] for t in names] == [0, 0, 0, 1]
    for omegas in ([choice.omega[t] for t in names], [step[t].gamma for t in names]):
        assert np.array(omegas).tolist() == [[1, 0], [0, 1], [1, 4], [1, 2]]
    assert [choice.matched[t] for t in names] == [0, 1, 0, None]
    safe = [(1, 0), (0, 1), (0, 0)]
    assert [choice.forbidden_by(theta) for theta in safe] == [["t2"], ["t1"], names[:3]]
    grid = {theta: choice.forbidden_by(theta) for theta in product(range(5), repeat=2)}
    assert {theta for theta in grid if "t4" in grid[theta]} == {(4, 0), (2, 1), (0, 2), (3, 3), (1, 4)}
    assert sum(not who for who in grid.values()) == 10
    for (x, y), who in grid.items():  # what the lesson says that each destination hears
        heard = [[(0, 1), (x, y)], [(1, 0), (x, y)], [(1, 1), (x, y)], [(1 + x, y), (2 * x, 1 + 2 * y)]]
        singular = [(a * d - b * c) % 5 == 0 for (a, b), (c, d) in heard]
        assert singular == [t in who for t in names]
    line = {(x, y) for x, y in product(range(1, 5), repeat=2) if (2 + x + 3 * y) % 5 == 0}
    assert line == {(2, 2), (4, 3), (1, 4)}


def test_05_chances(build):
    choice = build.steps[6].choice
    assert [(choice.omega0[t], choice.omega[t].tolist()) for t in ("t1", "t2")] == [(0, [1, 1]), (1, [1, 1])]
    assert [lab.probability.exact(build.steps[n].choice) for n in (6, 7)] == [Fraction(1, 2), Fraction(9, 16)]
    assert 2 ** len(build.steps) == 2048
    widget = lab.widgets.probability()
    assert "9/16" not in widget.picture().caption
    do(widget, "family", value="tight, port b.0")
    assert [widget.choice.forbidden_by([n]) for n in (0, 1)] == [["t1"], ["t2"]]
    for g in (3, 4, 5):
        do(widget, "g", value=g)
        assert lab.probability.exact(widget.choice) == lab.probability.bound(widget.choice)
    do(widget, "family", value="C(n, 2), last source port")
    do(widget, "g", value=6)
    loose = widget.choice
    assert (lab.probability.bound(loose), lab.probability.exact(loose)) == (Fraction(1, 4), Fraction(21, 32))
    assert loose.field.order == 8 and sum(not any(omega) for omega in loose.omega.values()) == 3


def test_06_the_fan():
    choice = lab.construct(lab.examples.fan()).steps[-1].choice
    assert list(choice.matched.values()) == [0, 1, 0, None]
    assert [int(omega @ choice.field([2, 1])) for omega in choice.omega.values()] == [2, 1, 1, 4]
    assert (choice.w.tolist(), choice.forbidden) == ([2, 1], {"t1": 0, "t2": 0, "t3": 0, "t4": 1})
    assert choice.forbidden_by([2, 2]) == ["t3"]


def test_07_by_hand():
    assert lab.symbolic.reduce(D**4, D**3 + D + 1, 2) == D**2 + D
    assert multiplier(D + 1, D**2 + D + 1, 2).tolist() == [[1, 1], [1, 0]]
    assert lab.construct(lab.examples.tight(2)).code.encoders["b"].tolist() == [[0, 1], [1, 1]]


@pytest.mark.parametrize(
    "p, modulus, weight",
    [(2, [1, 1, 1], [0, 0]), (2, [1, 1, 1], [1, 0]), (2, [1, 0, 1], [0, 1]), (3, [2, 0, 1], [1, 1])],
)
def test_07_the_two_messages_that_are_named_do_sound_the_same(p, modulus, weight):
    widget = lab.widgets.rounds()
    do(widget, "p", value=p)
    do(widget, "modulus", value=modulus)
    said = do(widget, "multiplier", value=weight).replace("2D", "2*D")
    t, *messages = re.search(r"(t\d) hears the same for .* = (.+) as for (.+)\.", said).groups()
    one, other = (sympy.Matrix(sympy.sympify(message, {"D": D})) for message in messages)
    theta, f = (sum(c * D**n for n, c in enumerate(row)) for row in (weight, modulus))
    hears = sympy.Matrix({"t1": [[1, 0], [0, theta]], "t2": [[1, 1], [1, theta]]}[t])
    assert one != other
    assert all(sympy.rem(entry, f, D, modulus=p) == 0 for entry in (hears * (one - other)).expand())


def test_07_multipliers():
    widget = lab.widgets.rounds()

    def working():
        return [m for m in product((0, 1), repeat=2) if "every" in do(widget, "multiplier", value=list(m))]

    assert working() == [(0, 1), (1, 1)]
    do(widget, "modulus", value=[1, 0, 1])
    assert working() == []
    assert "Round 0 of hop 1" in do(widget, "p", value=3) and widget.code.failures()  # no answer on show
    one_round = lab.rivals.exhaustive(lab.examples.four_layers())
    assert one_round.rounds == 1 and not one_round.encoders["b"][0].any()
    assert lab.construct(one_round.network).code.encoders["b"][1::2, ::2].tolist() == [[0, 1], [1, 1]]
    assert multiplier(D, D**2 + 1, 3).tolist() == [[0, 2], [1, 0]]


def test_08_the_butterfly_adds():
    for rounds in (1, 2):
        steps = lab.construct(lab.examples.butterfly(), rounds=rounds).steps
        assert [step.theta.tolist() for step in steps if str(step.port) == "c.0"] == [[1, 1]]


def test_08_orienting_abilene(caplog):
    cells = nbformat.read(next(path for path in lessons() if path.name.startswith("08")), 4).cells
    names = {"nx": nx}
    exec(next(cell.source for cell in cells if "abilene = " in cell.source), names)
    abilene = names["abilene"]
    assert [abilene.degree[city] for city in ("New York", "Indianapolis", "Atlanta")] == [2, 3, 3]
    lab.wired(abilene, "Denver", ["Indianapolis", "Atlanta", "New York"])
    assert any(caplog.messages[0] in cell.source for cell in cells)


def test_08_decibels_and_the_diamond():
    decibels = [10 * np.log10(snr) for snr in (4, 16, 100, 256)]
    assert np.round(decibels, 2).tolist() == [6.02, 12.04, 20, 24.08]
    assert [levels(snr) for snr in (*decibels, 25, 20, 10, 8, 22)] == [1, 2, 4, 4, 5, 4, 2, 2, 4]
    assert np.round([20 / 6.02, 25 / 6.02, np.log2(101) / 2], 2).tolist() == [3.32, 4.15, 3.33]
    above = []
    for snrs in np.linspace(-20, 30, 501)[:, None] + [20, 10, 8, 22]:
        sa, sb, ad, bd = map(levels, snrs)
        above.append(min(max(sa, sb), max(ad, bd), sa + bd, sb + ad) > gaussian_bound(*snrs))
    assert not any(above[:100]) and np.mean(above[100:]) > 0.9  # the first 10 dB carry no level


def test_08_a_network_on_which_the_model_is_far_out():
    weights = np.array([[1, 1], [1, 0.6]])
    snrs = 20 * np.log10(2**20 * weights)
    middle = [(u, v, {"snr_db": snrs[r, k]}) for r, v in enumerate("cd") for k, u in enumerate("ab")]
    outer = [("s", "a", 40), ("s", "b", 40), ("c", "t", 40), ("d", "t", 40)]
    assert lab.capacity(lab.wireless(outer + middle, "s", ["t"])) == 20
    noises = np.linalg.norm(np.linalg.inv(weights), axis=1)  # after solving for both signals
    assert 36 < np.log2(2**20 / noises).sum() < 37


def test_08_a_map_keeps_to_the_graph():
    cables, places = [("s", "<a>"), ("<a>", "t")], {"s": (0, 0), "<a>": (1, 1), "t": (2, 0)}
    picture = lab.plots.graph(cables, places, {"t": [["s", "<a>", "t"]]})
    assert picture.caption == "3 nodes and 2 links. To t: s → <a> → t." and "<a>" not in picture.document()
    with pytest.raises(lab.InputError, match="t → <a> is not one"):
        lab.plots.graph(cables, places, {"s": [["t", "<a>", "s"]]})
    with pytest.raises(lab.InputError, match="place of t must be two numbers"):
        lab.plots.graph(cables, places | {"t": ("x", 1)})


def test_09_rotations_by_hand():
    inputs = np.array([[1, 0, 0], [1, 1, 0]]).T
    outputs = [np.array(multiplier(f, D**3 - 1, 2)) @ inputs % 2 for f in (D, 1 + D, 1 + D + D**2)]
    assert [["".join(map(str, bits)) for bits in out.T] for out in outputs] == [
        ["010", "011"],
        ["110", "101"],
        ["111", "000"],
    ]
    assert ((np.roll([0, 1, 1], 1) + [0, 1, 1]) % 2).tolist() == [1, 1, 0]
    for k in (2, 3, 4, 5):  # b rotates, and its first bit (the second row) is always 0
        relays = {"a": np.eye(k), "b": np.roll(np.eye(k), 1, axis=0), "c": np.eye(k)}
        source = np.delete(np.eye(2 * k), 1, axis=1)
        assert not lab.Code(lab.examples.tight(2), 2 * k - 1, k, relays | {"s": source}).failures()
    assert round(np.prod(1 - 0.5 ** np.arange(1, 40)), 2) == 0.29


def test_09_random_relays_in_16_rounds():
    tight = lab.examples.tight(2)
    for symbols, working in ((32, 0), (24, 99)):
        codes = [lab.rivals.random_linear(tight, 16, symbols=symbols, seed=seed) for seed in range(100)]
        assert sum(not code.failures() for code in codes) == working


def test_09_side_by_side(net):
    widget = lab.widgets.rivals(net, covered=True)
    assert "exhaustive" not in widget.picture().caption and "of 100" not in widget.picture().document()
    assert "1, by exhaustive" in do(widget, "uncover")
    found = {name: (result.rate, result.rounds) for name, result in widget.results.items()}
    names = ("deterministic", "rotational", "algebraic", "exhaustive", "forwarding", "time sharing")
    assert [found[name] for name in names] == [(3, 2), (3, 2), (3, 2), (3, 1), (2, 1), (2.5, 2)]
    names = ("Ebrahimi-Fragouli", "without flows", "circular shift")
    assert [found[name] for name in names] == [(3, 2), (3, 1), (2, 3)]
    assert widget.results["random linear"].success.frequency < 0.05
    do(widget, "example", value="random, 6 layers")
    assert [widget.results[name][:2] for name in ("deterministic", "rotational")] == [(4, 3), (4, 2)]
    assert sum("limit" in result.note for result in widget.results.values()) == 5


def test_09_smaller_moduli_for_pairs_of_four():
    net = lab.examples.combination(4, 2)
    code = lab.construct(net).code
    polynomials = code.encoders["s"][:, :2].reshape(3, 4, 2)  # by power of D, relay and message symbol
    assert polynomials[0].tolist() == [[1, 0], [1, 1], [1, 0], [0, 1]]
    assert np.argwhere(polynomials[1:]).tolist() == [[0, 2, 1]]
    relays = {f"r{n}": 1 for n in range(1, 5)}
    assert all(np.array_equal(code.encoders[name], np.eye(3)) for name in relays)
    for value, failing in ((0, ["t2"]), (1, ["t4"])):
        assert (
            lab.Code(net, 2, 1, relays | {"s": polynomials[0] + value * polynomials[1]}).failures() == failing
        )
    assert lab.rivals.ebrahimi_fragouli(net).modulus == (1, 1, 1)


def test_09_sets_without_flows():
    assert kept_sets(lab.examples.tight(2))[2].tolist() == [[0, 1], [0, 2], [1, 2]]
    dense = lab.examples.random(6, 3, 3, 5, seed=1)
    assert lab.capacity(dense) == 3 and {len(dense.ports(i, "rx")) for i in range(2, 6)} == {9}
    assert [len(sets) for sets in kept_sets(dense).values()].count(84) == 3
    assert (lab.construct(dense).rounds, lab.rivals.without_flows(dense).rounds) == (3, 5)


def test_09_two_rounds_beside_three():
    tight = lab.examples.tight(2)
    for code, column in (
        (lab.construct(tight).code, "10 01 11 10 10 10 01 00"),
        (lab.rivals.circular_shift(tight, 3), "100 010 110 011 100 011 010 111"),
    ):
        heard, sent = code.trace([1, 1, 0, 1])
        ports = np.hstack([sent["a"], sent["c"], heard["b"], sent["b"], heard["t1"], heard["t2"]]).T
        assert " ".join("".join(map(str, port)) for port in ports.tolist()) == column


def test_09_the_moduli_of_circular_shifts():
    def factors(k):
        whole = sum(D**j for j in range(k)).as_poly(modulus=2)
        return {factor.as_expr() for factor, _ in whole.factor_list()[1]}

    assert [len(factors(k)) for k in (3, 5, 11)] == [1, 1, 1]
    assert factors(7) == {1 + D + D**3, 1 + D**2 + D**3}
    assert shift_rounds(lab.examples.tight(2)) == [3, 5, 7, 11, 13, 17, 19, 23, 31, 41, 43]


def test_09_a_word_has_two_remainders():
    def remainders(word):
        return tuple(tuple(coefficients(word, f, 2)) for f in (1 + D + D**3, 1 + D**2 + D**3))

    assert remainders(1 + D**3) == ((0, 1, 0), (0, 0, 1))
    assert remainders(D + D**4) == ((0, 0, 1), (1, 0, 1))
    assert remainders(D**4) == ((0, 1, 1), (1, 1, 1))
    assert remainders(D**2 + D**4) == ((0, 1, 0), (1, 1, 0))
    assert remainders((1 + D) ** 3)[1] == remainders(1 + (1 + D))[1]
    words = (sum(bit * D**n for n, bit in enumerate(bits)) for bits in product(range(2), repeat=6))
    assert len({*map(remainders, words)}) == 64


def test_09_no_rotational_code_reaches_capacity_on_the_tight_network():
    shifts = [multiplier(a + b * D + c * D**2, D**3 - 1, 2) for a, b, c in product((0, 1), repeat=3)]
    relays = ({"s": np.eye(6), "a": a, "b": b, "c": c} for a, b, c in product(shifts, repeat=3))
    assert max(min(lab.Code(lab.examples.tight(2), 6, 3, each).ranks().values()) for each in relays) == 5


def test_11_the_relay_channel():
    widget = lab.widgets.relay_channel()
    heard = [step.heard["t"] for step in widget.code.run(np.eye(12, dtype=int).reshape(4, 3, 12))]
    named = [
        ["+".join(f"{'uvw'[n % 3]}{n // 3}" for n in np.flatnonzero(row)) for row in step] for step in heard
    ]
    assert named[:3] == [["", "", "", "u0"], ["", "u0", "v0", "w0+u1"], ["", "u1", "v1", "w1+u2"]]
    assert [lab.cut(widget.network, side).rank for side in (["s"], ["s", "r"])] == [4, 3]
    for gain, rate, delay in ((1, 3, 2), (0, 3, 1), (4, 4, 0)):
        do(widget, "gain", 2, value=gain)
        assert (widget.code.rate, widget.code.delays["t"]) == (rate, delay)
    assert lab.capacity(widget.network.unfold(20)) == 80
    do(widget, "reset")
    quick = {"s": np.eye(4, 3, dtype=int), "r": np.diag([1, 1, 0], 1)}
    assert lab.Stream(widget.network, 3, 1, quick, {}).delays["t"] == 1
    assert [lab.capacity(widget.network.unfold(steps)) for steps in (19, 20)] == [55, 58]


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("relay-bound", 5, "added two gains"),
        ("relay-bound", 4, "Neither"),
        ("unfolded-steps", 19, "too little"),
        ("unfolded-steps", 21, "fewer steps"),
        ("folded-capacity", 14, "added the registers"),
        (
            "receive-stream",
            lambda y: [[a[1], a[2], a[3] - b[1]] for a, b in zip(y, y[1:-1], strict=False)],
            "too early",
        ),
        ("receive-stream", lambda y: y[1:-1, 1:], "on top of it"),
    ],
)
def test_11_feedback(name, answer, words):
    assert words in lab.check(name, answer).message
