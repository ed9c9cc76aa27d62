from itertools import pairwise

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.flow.theorem import flow_of

from ..oracles import cut_rank, irregular, min_cut


@pytest.mark.parametrize("order", [2, 3, 4])
def test_flows_meet_the_least_cut(order):
    for net in (irregular(seed, order) for seed in range(40)):
        capacities = [min_cut(net, t) for t in net.destinations]
        assert lab.capacity(net) == min(capacities)
        for t, least in zip(net.destinations, capacities, strict=True):
            flow = lab.find_flow(net, t)
            assert flow.rate == least == flow.cut.rank == cut_rank(net, flow.cut.nodes)
            assert net.source in flow.cut.nodes and t not in flow.cut.nodes
            assert not flow.violations()
            assert not least or t not in lab.forward(flow).failures()


@pytest.mark.parametrize(
    ("name", "move"), [("sender", "take over"), ("hearer", "hand over"), ("back", "go back")]
)
def test_each_rerouting_move(name, move):
    net = lab.examples.reroute(name)
    flow = lab.find_flow(net, "t")
    assert flow.rate == min_cut(net, "t") == 2
    assert move in [each.kind for each in flow.paths[1]]


def congested(seed, order):
    """Narrow relays between a wide source and a wide destination, so that paths get in each other's way."""
    chance = np.random.default_rng(seed)
    relays = [[lab.Node(f"v{i}{j}", *chance.integers(1, 3, 2).tolist()) for j in range(5)] for i in range(3)]
    layers = [[lab.Node("s", 0, 8)], *relays, [lab.Node("t1", 8)]]
    links = {
        (u.name, v.name): chance.integers(1, order, (v.rx, u.tx)) * (chance.random((v.rx, u.tx)) < 0.3)
        for before, after in pairwise(layers)
        for u in before
        for v in after
    }
    return lab.Network(layers, links, ["t1"], order)


def test_certificates_on_networks_that_need_rerouting():
    kinds = set()
    for net in (congested(seed, (2, 3, 9)[seed % 3]) for seed in range(90)):
        flow = lab.find_flow(net, "t1")
        assert flow.rate == cut_rank(net, flow.cut.nodes)
        assert not any(flow_of(net, "t1", flow.paths[: n + 1]).violations() for n in range(flow.rate))
        kinds |= {move.kind for path in flow.paths for move in path}
    assert len(kinds) == 4


@pytest.mark.parametrize(
    ("receive", "transmit", "broken"),
    [
        ({"a": [0], "t1": [0]}, {"s": [0], "a": [0]}, set()),
        ({"a": [0], "t1": [1]}, {"s": [0], "b": [0]}, {1}),
        ({"a": [0], "b": [0], "t1": [0]}, {"s": [0], "a": [0], "b": [0]}, {2, 4}),
        ({"a": [0], "t2": [1]}, {"s": [0], "a": [0]}, {3}),
        ({"a": [0], "t1": [0]}, {"s": [1], "a": [0]}, {4}),
    ],
)
def test_the_validator_names_the_property(receive, transmit, broken):
    assert {
        each.number for each in lab.Flow(lab.examples.tight(2), "t1", receive, transmit).violations()
    } == broken


def test_mistaken_names_and_ports(net):
    with pytest.raises(lab.InputError, match="Did you mean 't1'"):
        lab.find_flow(net, "T1")
    with pytest.raises(lab.InputError, match="range.2"):
        lab.Flow(net, "t1", {"a": [2]}, {})
    with pytest.raises(lab.InputError, match="must hold the source"):
        lab.cut(net, ["a"])
