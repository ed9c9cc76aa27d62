from itertools import combinations, islice, product

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab import examples, rivals
from ldrn_lab.rivals.subsets import kept_sets

from ..oracles import irregular
from .test_rivals import works


def on_some_flow(net):
    """Grow every flow a hop at a time, and collect the receive ports of those that end at a destination."""
    R, found, partial = lab.capacity(net), set(), [((), [net.source] * lab.capacity(net))]
    for i in range(1, len(net.layers)):
        sent, heard, G = net.ports(i, "tx"), net.ports(i + 1, "rx"), net.transfer(i)
        hops = [
            (P, [sent[q].node for q in Q])
            for P, Q in product(combinations(range(len(heard)), R), combinations(range(len(sent)), R))
            if np.linalg.matrix_rank(G[np.ix_(P, Q)]) == R
        ]
        partial = [
            ((*path, (i + 1, P)), [heard[p].node for p in P])
            for (path, nodes), (P, senders) in product(partial, hops)
            if nodes == senders
        ]
        found.update(*(path for path, nodes in partial if any(nodes == [t] * R for t in net.destinations)))
    return found


@pytest.mark.parametrize("order", [2, 3, 4])
def test_the_sets_are_those_of_every_flow_and_the_code_keeps_them_independent(order):
    awkward = islice(filter(lab.capacity, (irregular(seed, order) for seed in range(80))), 15)
    for net in (examples.tight(order), examples.butterfly(order), examples.four_layers(), *awkward):
        sets, code = on_some_flow(net), rivals.without_flows(net)
        assert {(i, tuple(P)) for i, each in kept_sets(net).items() for P in each.tolist()} == sets
        assert code.rate == lab.capacity(net) and works(code)
        traces = [code.trace(message)[0] for message in np.eye(code.symbols, dtype=int)]
        for i, P in sets:
            ports = [net.ports(i, "rx")[p] for p in P]
            rows = [np.hstack([heard[port.node][:, port.number] for port in ports]) for heard in traces]
            assert np.linalg.matrix_rank(np.vstack(rows)) == code.symbols


def test_84_sets_in_place_of_5():
    net = examples.random(6, 3, 3, 5, seed=1)
    assert max(map(len, kept_sets(net).values())) == 84 and works(rivals.without_flows(net))


def test_the_seed_decides_the_code():
    first, again, other = (rivals.without_flows(examples.tight(3), seed=n).encoders["s"] for n in (0, 0, 1))
    assert np.array_equal(first, again) and not np.array_equal(first, other)


@pytest.mark.parametrize(
    ("net", "message"),
    [
        (
            examples.random(6, 4, 4, 6),
            "sets of 4 among layer 2's transmit ports is 1820, above the limit of 300",
        ),
        (examples.combination(9, 9), "the capacity is 9, above the limit of 8"),
    ],
)
def test_the_limits(net, message):
    with pytest.raises(lab.InputError, match=message):
        rivals.without_flows(net)


@pytest.mark.parametrize(
    "scheme", [rivals.without_flows, rivals.ebrahimi_fragouli, lambda net: rivals.circular_shift(net, 3)]
)
def test_no_code_at_capacity_0(scheme):
    with pytest.raises(lab.NoCodeError, match="capacity is 0"):
        scheme(lab.Network([["s"], [], ["t"]], {}, ["t"]))
