"""The plain version of the paper against cut enumeration, and the fast version against the plain one."""

import numpy as np
import pytest

import ldrn_lab as lab
from benchmarks import baseline
from ldrn_lab import textbook

from . import oracles


def networks(order):
    irregular = [oracles.irregular(seed, order) for seed in range(20)]
    return irregular + [lab.examples.random(4, 2, 2, order + 1, field=order, seed=seed) for seed in range(2)]


@pytest.mark.parametrize("order", [2, 3, 4])
def test_the_code_reaches_the_minimum_cut(order):
    rates, rounds = set(), set()
    for net in networks(order):
        R = min(oracles.min_cut(net, t) for t in net.destinations)
        rates.add(R)
        if R == 0:
            with pytest.raises(lab.NoCodeError):
                textbook.multicast(net)
            continue
        code = textbook.multicast(net)
        rounds.add(code.rounds)
        assert code.rate == R == lab.capacity(net)
        assert order ** (code.rounds - 1) <= len(net.destinations) < order**code.rounds
        assert set(code.send("hello").values()) == {"hello"}
    assert rates >= {0, 1, 2} and rounds >= {1, 2}


def test_a_search_that_fails_has_found_a_minimum_cut():
    for net in networks(2):
        t = net.destinations[0]
        tables = textbook.hops(net)[: net.layer_of[t] - 1]
        while (larger := textbook.augment(tables, net.source, t)) is not None:
            tables = larger
        side = set(textbook.search(tables, net.source))
        side |= {name for name in net.nodes if net.layer_of[name] >= net.layer_of[t] and name != t}
        assert textbook.cut_rank(net, side) == lab.cut(net, side).rank == oracles.min_cut(net, t)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_on_the_same_flows_the_fast_path_chooses_the_same_weights(order):
    mixed = 0
    for net in [*networks(order), lab.examples.four_layers()]:
        if lab.capacity(net) == 0:
            continue
        build = lab.construct(net)
        weights, _ = baseline.construction(net, build.flows, build.field)()
        for step in build.steps:
            node, number = step.port
            if node in weights:
                assert step.theta.tolist() == weights[node][number].tolist()
                mixed += np.count_nonzero(step.theta) > 1
    assert mixed > 0


def test_the_randomized_rule_can_stand_in(monkeypatch):
    monkeypatch.setattr(textbook, "choose", textbook.choose_at_random)
    assert textbook.multicast(lab.examples.four_layers()).failures() == []


@pytest.mark.parametrize(("order", "k"), [(2, 1), (2, 4), (3, 3), (4, 2), (9, 2), (256, 2), (2**16, 1)])
def test_coefficients_add_up_to_their_element_without_a_list_of_the_field(monkeypatch, order, k):
    small, field, lift = lab.GF(order), lab.GF(order**k), textbook.lift
    sizes = []
    monkeypatch.setattr(textbook, "lift", lambda M, field: sizes.append(M.size) or lift(M, field))
    for element in field.Random(5, seed=0):
        found = textbook.coefficients(element, small)
        assert type(found) is small and found.shape == (k,)
        assert (lift(found, field) * field.primitive_element ** np.arange(k)).sum() == element
    assert max(sizes) <= field.degree
