"""One code for several channels, and the fewest rounds, against ranks that galois works out."""

import numpy as np
import pytest

import ldrn_lab as lab

from ..oracles import irregular, min_cut


def variants(seed):
    """A network, and up to three others in which some links are drawn afresh."""
    net, rng = irregular(seed), np.random.default_rng(seed)
    nets = [net]
    for _ in range(seed % 4):
        links = {
            ends: rng.integers(net.order, size=G.shape) if rng.random() < 0.3 else G
            for ends, G in net.links.items()
        }
        nets.append(lab.Network(net.layers, links, net.destinations, net.order))
    return nets


@pytest.mark.parametrize(
    ("rule", "rounds"), [("deterministic", None), ("random", None), ("deterministic", "fewest")]
)
def test_every_network_delivers_the_least_capacity(rule, rounds):
    built = 0
    for nets in map(variants, range(60)):
        least = min(min_cut(net, t) for net in nets for t in net.destinations)
        if least == 0:
            with pytest.raises(lab.NoCodeError, match=r"networks\[\d\]: The capacity is 0"):
                lab.robust_code(nets)
            continue
        code = lab.robust_code(nets, rule=rule, rounds=rounds)
        assert code.rate == least and code.network == nets[0]
        for net in nets:
            assert set(code.on(net, new_decoders=True).send(b"robust").values()) == {b"robust"}
        built += len(nets) > 1
    assert built > 10


def test_one_network_gives_constructs_code(net, build):
    assert all(
        np.array_equal(matrix, build.code.encoders[name])
        for name, matrix in lab.robust_code([net]).encoders.items()
    )


def test_a_rule_sees_every_pair(net):
    def rule(choice):
        assert choice.destinations[-1] == "t2 in network 1"
        assert all(
            np.array_equal(choice.heard @ choice.gamma[t], choice.omega[t]) for t in choice.destinations
        )
        return "deterministic"

    assert lab.robust_code([net, net.with_link("a", "c", "[1 0; 0 1]")], rule=rule).rounds == 3


def test_bad_networks_are_refused_first(net):
    wider = lab.Network([[lab.Node("s", 0, 4)], *net.layers[1:]], {}, net.destinations)
    for networks, words in (
        ([net, wider], r"networks\[1\] must have the same nodes and ports.*tx=4.*tx=3"),
        ([net, lab.Network(net.layers, net.links, net.destinations, 3)], "same field"),
        ([net] * 501, "is 1002, above the limit of 1000"),
        ([], "number of networks"),
        (net, "a list of networks"),
    ):
        with pytest.raises(lab.InputError, match=words):
            lab.robust_code(networks)


@pytest.mark.parametrize(("n", "rounds"), [(3, 1), (4, 2), (5, 2), (6, 3), (9, 3)])
def test_the_fewest_rounds_of_a_combination_network(n, rounds):
    """C(n, 2) needs n directions in a plane, and a plane over GF(q) has q + 1."""
    build = lab.construct(lab.examples.combination(n, 2), rounds="fewest")
    assert build.rounds == rounds and build.code.failures() == []


def test_the_rules_fewest_rounds_are_not_the_fewest_possible():
    net = lab.examples.four_layers()
    assert lab.construct(net, rounds="fewest").rounds == lab.robust_code([net], rounds="fewest").rounds == 2
    code = lab.rivals.exhaustive(net)
    assert (code.rounds, code.rate, code.failures()) == (1, lab.capacity(net), [])
