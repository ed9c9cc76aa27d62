"""What the lessons' prose says about the examples. Stored outputs pin what the cells print."""

from fractions import Fraction
from itertools import product

import numpy as np

import ldrn_lab as lab
from ldrn_lab.network import editing
from ldrn_lab.symbolic import D, multiplier

from ..oracles import cut_rank
from ..widgets.test_widgets import do


def test_01_the_tables_of_gf4():
    F = lab.GF(4).elements
    assert (F[:, None] + F).tolist() == [[0, 1, 2, 3], [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]]
    assert (F[:, None] * F).tolist() == [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


def test_02_cuts(net):
    assert [cut_rank(net, set(side)) for side in ("s", "sa", "sab", "sac")] == [3, 3, 4, 4]
    for n in range(4):
        assert (
            lab.capacity(lab.Network([["s"], ["t"]], {("s", "t"): 1 - np.eye(4)[n].reshape(2, 2)}, ["t"]))
            == 2
        )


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


def test_05_chances(build):
    assert [lab.probability.exact(build.steps[n].choice) for n in (6, 7)] == [Fraction(1, 2), Fraction(9, 16)]
    loose = lab.construct(lab.examples.combination(6, 2)).steps[5].choice
    assert (lab.probability.bound(loose), lab.probability.exact(loose)) == (
        Fraction(1, 16),
        Fraction(45, 64),
    )


def test_06_the_busy_port():
    choice = lab.widgets.deterministic(lab.examples.random(3, 2, 3, 5, seed=932)).choice
    assert [(c.tolist(), scale) for c, scale in choice.working.trail[:3]] == [([0, 0, 1], None)] * 2 + [
        ([1, 0, 2], 2)
    ]
    assert choice.omega["t2"] @ choice.field([1, 0, 1]) == 0 == choice.omega["t1"][0]
    assert choice.matched["t4"] is None and "t4" in choice.forbidden


def test_07_multipliers():
    widget = lab.widgets.rounds()

    def working():
        return [m for m in product((0, 1), repeat=2) if "every" in do(widget, "multiplier", value=list(m))]

    assert working() == [(0, 1), (1, 1)]
    do(widget, "modulus", value=[1, 0, 1])
    assert working() == []
    do(widget, "p", value=3)
    do(widget, "k", value=4)
    words = do(widget, "modulus", value=[1, 0, 2, 0, 1])
    assert "every destination decodes" in words and "is reducible" in words
    one_round = lab.rivals.exhaustive(lab.examples.four_layers())
    assert one_round.rounds == 1 and not one_round.encoders["b"][0].any()
    assert lab.construct(one_round.network).code.encoders["b"][1::2, ::2].tolist() == [[0, 1], [1, 1]]
    assert multiplier(D, D**2 + 1, 3).tolist() == [[0, 2], [1, 0]]


def test_08_a_second_middle_link_ends_the_need_to_code():
    net = editing.with_ports(editing.with_ports(lab.examples.butterfly(), "c", 2, 2, False), "d", 2, 2, False)
    assert lab.rivals.forwarding(net.with_link("c", "d", np.eye(2))).rate == 2


def test_09_no_rotational_code_reaches_capacity_on_the_tight_network():
    shifts = [multiplier(a + b * D + c * D**2, D**3 - 1, 2) for a, b, c in product((0, 1), repeat=3)]
    relays = ({"s": np.eye(6), "a": a, "b": b, "c": c} for a, b, c in product(shifts, repeat=3))
    assert max(min(lab.Code(lab.examples.tight(2), 6, 3, each).ranks().values()) for each in relays) == 5
