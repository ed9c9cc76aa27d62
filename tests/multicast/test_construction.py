import json
from itertools import groupby

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.files.documents import dumps
from ldrn_lab.multicast.rounds import extend

from ..oracles import irregular, undecoded


def solvable(order, seeds):
    return [net for seed in range(seeds) if lab.capacity(net := irregular(seed, order))]


def check_every_step(build):
    """Follow Section 3 on galois arrays, with the construction's own θ."""
    net, F = build.network, build.field
    heard = {net.source: F.Identity(build.rate)}
    for i, steps in groupby(build.steps, lambda step: step.layer):
        G = F(extend(net, build.rounds).embedding[net.transfer(i)])
        Q = [(u.name, q) for u in net.layers[i - 1] for q in range(u.tx)]
        P = [(v.name, p) for v in net.layers[i] for p in range(v.rx)]
        ahead = [t for t in net.destinations if net.layer_of[t] > i]
        rows, X = {t: {} for t in ahead}, F.Zeros((len(Q), build.rate))
        for t in ahead:
            flow = build.flows[t]
            for u in net.layers[i - 1]:
                pairs = zip(
                    flow.receive.get(u.name, range(build.rate)), flow.transmit.get(u.name, ()), strict=False
                )
                rows[t] |= {Q.index((u.name, q)): heard[u.name][p] for p, q in pairs}
        for q, step in enumerate(steps):
            assert step.port == Q[q] and list(step) == ahead
            if len(step.theta):
                X[q] = step.theta @ heard[step.port.node]
            for t, update in step.items():
                assert update.case == (1 if q in rows[t] else 2)
                rows[t][q] = X[q]
                used = [n for n, (v, p) in enumerate(P) if p in build.flows[t].receive.get(v, ())]
                matrix, A = G[used][:, sorted(rows[t])], np.vstack([rows[t][n] for n in sorted(rows[t])])
                assert np.array_equal(update.F, matrix) and np.array_equal(update.A, A)
                assert np.array_equal(update.H, matrix @ A)
                assert np.array_equal(update.H, update.H_before + np.outer(update.alpha, update.v))
                assert np.array_equal(update.H_before @ update.gamma, update.alpha)
                assert np.linalg.det(matrix @ A) == update.det == update.det_before * update.factor != 0
        Y = G @ X
        heard |= {v.name: Y[[n for n, port in enumerate(P) if port[0] == v.name]] for v in net.layers[i]}
    for t in net.destinations:
        assert build.determinants(t).tolist() == [int(step[t].det) for step in build.steps if t in step]


@pytest.mark.parametrize("rule", ["deterministic", "random"])
@pytest.mark.parametrize("order", [2, 3, 4])
def test_the_invariant_from_its_definition(order, rule):
    for net in [*solvable(order, 12), lab.examples.tight(order), lab.examples.four_layers()]:
        check_every_step(lab.construct(net, rule=rule, seed=order))


@pytest.mark.parametrize("rule", ["deterministic", "random"])
@pytest.mark.parametrize("order", [2, 3, 4, 5, 9])
def test_every_destination_decodes(order, rule):
    for net in [*solvable(order, 25), lab.examples.tight(order)]:
        code = lab.construct(net, rule=rule).code
        assert code.rate == lab.capacity(net)
        assert undecoded(json.loads(dumps(code))) == []
        assert set(code.send(bytes(range(256))).values()) == {bytes(range(256))}


@pytest.mark.parametrize(
    ("order", "g", "rounds"),
    [(2, 1, 1), (2, 2, 2), (2, 3, 2), (2, 4, 3), (2, 7, 3), (2, 8, 4), (3, 2, 1), (3, 3, 2)]
    + [(3, 8, 2), (3, 9, 3)]
    + [(4, 3, 1), (4, 4, 2), (4, 15, 2), (4, 16, 3), (5, 124, 3), (5, 125, 4), (9, 8, 1), (9, 9, 2)],
)  # fmt: skip
def test_rounds_on_both_sides_of_a_power(order, g, rounds):
    build = lab.construct(lab.examples.random(3, 5, 2, g, field=order, density=0.6, seed=1))
    assert (build.rounds, build.field.order) == (rounds, order**rounds)
    assert not build.code.failures()


@pytest.mark.parametrize(("order", "rounds"), [(2, 3), (3, 2), (4, 2), (4, 3), (8, 2), (9, 2)])
def test_the_extension_holds_the_base_field(order, rounds):
    extension, small, large = extend(lab.examples.tight(order), rounds), lab.GF(order), lab.GF(order**rounds)
    a, inside = small.elements, large(extension.embedding)
    assert np.array_equal(inside[:, None] * inside, extension.embedding[a[:, None] * a])
    assert np.array_equal(inside[:, None] + inside, extension.embedding[a[:, None] + a])


def test_the_largest_field():
    assert lab.construct(lab.examples.random(field=2**16, density=0.9)).code.send("é")["t2"] == "é"


def test_lower_rates_and_impossible_ones(net):
    assert [lab.construct(net, rate=rate).code.rate for rate in (1, 2)] == [1, 2]
    with pytest.raises(lab.NoCodeError, match="4 is above the capacity"):
        lab.construct(net, rate=4)
    with pytest.raises(lab.NoCodeError, match="capacity is 0"):
        lab.construct(lab.Network([["s"], ["t"]], {}, ["t"]))


@pytest.mark.parametrize("rule", ["deterministic", "random"])
@pytest.mark.parametrize("q", [2, 3, 5])
def test_too_few_rounds_say_where_and_why(q, rule):
    with pytest.raises(lab.StuckError, match=f"port b.0: each of the {q} values.*use 2 rounds") as caught:
        lab.construct(lab.examples.tight(q), rounds=1, rule=rule)
    assert any(update.det == 0 for update in caught.value.partial.steps[-1].values())


def test_too_few_rounds_may_work():
    assert not lab.construct(lab.examples.butterfly(), rounds=1).code.failures()


def test_the_random_rule_is_seeded_and_counts_its_draws(net):
    a, b, c = (lab.construct(net, rule="random", seed=seed) for seed in (3, 3, 4))
    assert dumps(a.code) == dumps(b.code) != dumps(c.code)
    assert a.draws == sum(step.draws for step in a.steps) > len(a.steps)


def test_forbidden_values_are_just_those_that_make_a_factor_zero():
    for step in lab.construct(lab.examples.random(3, 2, 3, 5, seed=932)).steps:
        choice = step.choice
        for sigma in choice.field.elements:
            assert choice.forbidden_by(sigma * choice.w) == [
                t for t, bad in choice.forbidden.items() if bad == sigma
            ]


def test_a_users_rule_and_flows(net):
    with pytest.raises(lab.StuckError, match="s.0.*t1, t2"):
        lab.construct(net, rule=lambda choice: choice.field.Zeros(len(choice.heard)))
    with pytest.raises(lab.InputError, match="θ at port s.0"):
        lab.construct(net, rule=lambda choice: None)
    flows = [lab.find_flow(net, t) for t in net.destinations]
    crossed = lab.Flow(net, "t1", flows[0].receive, {**flows[0].transmit, "a": (1, 0)})
    check_every_step(lab.construct(net, flows=[crossed, flows[1]]))


def test_given_flows_are_checked():
    net = lab.examples.reroute("sender")
    for sent, number in (({"s": [0], "b": [0]}, 1), ({"s": [1], "a": [0]}, 4)):
        with pytest.raises(lab.InputError, match=f"to t breaks property {number}"):
            lab.construct(net, flows=[lab.Flow(net, "t", {"a": [0], "t": [0]}, sent)])


def test_a_kept_code_fails_where_the_definition_says(net, build):
    code = build.code.on(net.with_link("d", "t2", "[1 1; 1 1; 0 1]"))
    assert code.failures() == undecoded(json.loads(dumps(code))) == ["t2"]
    assert code.send("hello")["t1"] == "hello" != code.send("hello")["t2"]
    assert build.code.send(b"")["t1"] == b""


def test_a_wide_dense_network_where_zeros_are_skipped():
    net = lab.examples.random(3, 2, 30, 3, field=5, density=0.1, seed=2)
    code = lab.construct(net, rule="random").code
    assert code.rate > 24 and undecoded(json.loads(dumps(code))) == []


def test_a_choice_that_a_rule_keeps_stays_as_it_was(net, build):
    kept = []
    lab.construct(net, rule=lambda choice: kept.append(choice) or "deterministic")
    assert [choice.gamma["t1"].tolist() for choice in kept] == [
        step["t1"].gamma.tolist() for step in build.steps
    ]
