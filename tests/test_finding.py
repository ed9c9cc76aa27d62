"""`examples.find`, against brute force on plain integers. Each network has rate 2, over a prime field."""

import hashlib
from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import ldrn_lab as lab

from .oracles import min_cut

KINDS = ["rerouting", "both-cases", "coding", "rounds"]
MESSAGE = np.eye(2, dtype=int)


found = cache(lab.examples.find)


@pytest.fixture(params=[50, pytest.param(200, marks=pytest.mark.slow)])
def networks(request):
    """A function that gives the networks of so many seeds."""
    return lambda needs: [found(needs, seed=seed) for seed in range(request.param)]


def has_rank_2(rows, p):
    return any((a * d - b * c) % p for (a, b), (c, d) in combinations(np.array(rows).tolist(), 2))


def wire(net, sender, hearer):
    """The entry from a transmit port to a receive port, each given as (node, number)."""
    link = net.links.get((sender[0], hearer[0]))
    return 0 if link is None else int(link[hearer[1], sender[1]])


def ports(nodes, side):
    return [(node.name, n) for node in nodes for n in range(getattr(node, side))]


def hear(net, sent, hearer):
    return sum(wire(net, sender, hearer) * x for sender, x in sent.items()) % net.order


def some_code_works(net, options):
    """Try every code of one round in which a port with n inputs takes its weights from `options(n)`."""

    def works_from(i, heard):
        if i == len(net.layers) - 1:
            return all(has_rank_2(heard[t], net.order) for t in net.destinations)
        if not has_rank_2(np.vstack(list(heard.values())), net.order):
            return False
        senders = ports(net.layers[i], "tx")
        choices = [[np.dot(theta, heard[u]) for theta in options(len(heard[u]))] for u, _ in senders]
        for vectors in product(*choices):
            sent = dict(zip(senders, vectors, strict=True))
            onward = {v.name: [hear(net, sent, p) for p in ports([v], "rx")] for v in net.layers[i + 1]}
            if works_from(i + 1, onward):
                return True
        return False

    return works_from(0, {"s": MESSAGE})


def copying(n):
    return [np.zeros(n, int), *np.eye(n, dtype=int)]


def any_bits(n):
    return product((0, 1), repeat=n)


def flows_of_rate_2(net, t):
    """The ports of every flow of rate 2, by Theorem 1's definition, as sets of (side, node, number)."""
    hops = []
    for senders, hearers in zip(net.layers[:-1], [*net.layers[1:-1], [net.nodes[t]]], strict=True):
        pairs = product(combinations(ports(senders, "tx"), 2), combinations(ports(hearers, "rx"), 2))
        hops.append(
            [(Q, P) for Q, P in pairs if has_rank_2([[wire(net, q, p) for q in Q] for p in P], net.order)]
        )
    for chosen in product(*hops):
        nodes = [[node for node, _ in side] for hop in chosen for side in hop]
        if nodes[1:-1:2] == nodes[2::2]:  # each relay sends on as many ports as it hears on
            yield {("tx", *q) for Q, _ in chosen for q in Q} | {("rx", *p) for _, P in chosen for p in P}


def forbidding_cases(net, build):
    """For each port, the cases of the destinations for which some θ there makes F·A singular."""
    heard = {"s": MESSAGE}
    thetas = {step.port: np.array(step.theta) for step in build.steps}
    for senders, hearers in zip(net.layers, net.layers[1:], strict=False):
        sent = {}
        for port in ports(senders, "tx"):
            cases = set()
            for flow in build.flows.values():
                assumed = {}
                for u in senders:
                    inputs = range(2) if u.name == "s" else flow.receive.get(u.name, ())
                    for p, q in zip(inputs, flow.transmit.get(u.name, ()), strict=True):
                        assumed[u.name, q] = heard[u.name][p]
                listening = [(v.name, p) for v in hearers for p in flow.receive.get(v.name, ())]
                for theta in product(range(net.order), repeat=len(heard[port[0]])):
                    A = assumed | sent | {port: np.dot(theta, heard[port[0]])}
                    if not has_rank_2([hear(net, A, p) for p in listening], net.order):
                        cases.add(1 if port in assumed else 2)
            yield cases
            sent[port] = np.dot(thetas[port], heard[port[0]])
        heard = {v.name: [hear(net, sent, p) for p in ports([v], "rx")] for v in hearers}


def test_no_flow_keeps_the_first_path_of_a_network_that_needs_rerouting(networks):
    for net in networks("rerouting"):
        first, second = lab.find_flow(net, "t1").paths
        used = {("tx", *move.leave) for move in first} | {("rx", *move.enter) for move in first}
        flows = list(flows_of_rate_2(net, "t1"))
        assert flows and not any(used <= flow for flow in flows)
        assert lab.construct(net).flows["t1"].paths == (first, second)
    kinds = {move.kind for net in networks("rerouting") for move in lab.find_flow(net, "t1").paths[1]}
    assert kinds >= {"forward", "take over", "hand over"}


def test_both_cases_forbid_a_theta_at_one_port(networks):
    for net in networks("both-cases"):
        build = lab.construct(net)
        assert build.rounds == 1 and {1, 2} in forbidding_cases(net, build)


def test_no_forwarding_reaches_the_capacity_but_one_round_of_coding_does(networks):
    for net in networks("coding"):
        assert not some_code_works(net, copying)
        build = lab.construct(net)
        assert build.rounds == 1 and build.code.rate == 2
        assert any(np.count_nonzero(step.theta) == 2 for step in build.steps if step.port.node != "s")


def test_no_code_of_one_round_reaches_the_capacity(networks):
    for net in networks("rounds"):
        assert net.order == 2 and not some_code_works(net, any_bits)
        assert lab.construct(net).rounds == 2


def test_the_brute_force_can_also_say_the_opposite():
    links = {("s", "a"): "[1 0]", ("s", "b"): "[0 1]", ("a", "t"): "[1; 0]", ("b", "t"): "[0; 1]"}
    plain = lab.Network([["s"], ["a", "b"], ["t"]], links, ["t"])
    assert some_code_works(plain, copying) and len(list(flows_of_rate_2(plain, "t"))) == 1
    assert {1, 2} not in forbidding_cases(plain, lab.construct(plain))
    assert some_code_works(lab.examples.butterfly(), any_bits)
    assert not some_code_works(lab.examples.butterfly(), copying)


@pytest.mark.parametrize("needs", KINDS)
def test_a_network_is_small_and_has_nothing_idle(needs, networks):
    for net in networks(needs):
        relays = [node for layer in net.layers[1:-1] for node in layer]
        assert list(net.nodes) == ["s", *"abcde"[: len(relays)], *net.destinations]
        assert net.destinations in (("t1", "t2"), ("t1", "t2", "t3"))
        assert all(G.any(axis=0).all() and G.any(axis=1).all() for G in net.hops)
        assert net.nodes["s"].tx == 2 and all(any(flows_of_rate_2(net, t)) for t in net.destinations)
        build = lab.construct(net)
        assert len(build.steps) <= 8 and all(step.weights.any() for step in build.steps)
        for side, used in (("rx", "receive"), ("tx", "transmit")):
            for node, n in ports(relays, side):
                assert any(n in getattr(flow, used).get(node, ()) for flow in build.flows.values())
    for net in networks(needs)[:10]:
        assert {min_cut(net, t) for t in net.destinations} == {2}
        assert set(lab.construct(net).code.send("hello").values()) == {"hello"}


def unlabelled(net):
    """A digest of the wiring without its names, port numbers or constants. Isomorphic wirings share one."""
    graph = nx.Graph()
    for name, node in net.nodes.items():
        graph.add_node(name, kind=str(net.layer_of[name]))
        for side in ("rx", "tx"):
            for _, n in ports([node], side):
                graph.add_node((side, name, n), kind=side)
                graph.add_edge(name, (side, name, n))
    for (u, v), matrix in net.links.items():
        graph.add_edges_from((("tx", u, q), ("rx", v, p)) for p, q in np.argwhere(matrix).tolist())
    return nx.weisfeiler_lehman_graph_hash(graph, node_attr="kind", iterations=6)


@pytest.mark.parametrize("needs", KINDS)
def test_seeds_give_different_wirings(needs, networks):
    wirings = {(net.layers, *((G != 0).tobytes() for G in net.hops)) for net in networks(needs)}
    assert len(wirings) >= 0.95 * len(networks(needs))
    assert len(set(map(unlabelled, networks(needs)))) >= 0.6 * len(networks(needs))


@pytest.mark.parametrize(
    ("needs", "digest"),
    [
        ("rerouting", "072eb08d77512878"),
        ("both-cases", "ee05b75f8f81f6e7"),
        ("coding", "d1e8c05260738e62"),
        ("rounds", "445e20eefc04cbe9"),
    ],
)
def test_a_seed_gives_the_same_network_for_ever(needs, digest):
    """Homework has been set from these. If this fails, mend the code, and do not change the digest."""
    nets = [found(needs, seed=seed) for seed in range(50)]
    plain = [
        (net.order, [list(map(tuple, layer)) for layer in net.layers], [G.tolist() for G in net.hops])
        for net in nets
    ]
    assert hashlib.sha256(repr(plain).encode()).hexdigest()[:16] == digest
    assert lab.examples.find(needs) == lab.examples.find(needs, seed=np.int32(0)) == nets[0]


@pytest.mark.parametrize("needs", ["codign", "", None, 3, ["coding"]])
def test_an_unknown_property_is_told_the_known_ones(needs):
    with pytest.raises(
        lab.InputError, match="unknown property .* 'rerouting', 'both-cases', 'coding', 'rounds'"
    ):
        lab.examples.find(needs)


def test_an_unknown_example_is_told_the_known_ones():
    with pytest.raises(
        AttributeError, match="no example called 'buterfly'.* butterfly, combination, .* tight"
    ):
        lab.examples.buterfly()


@pytest.mark.parametrize("seed", [-1, 1.5, "1", None, True, [1]])
def test_a_bad_seed(seed):
    with pytest.raises(lab.InputError, match="The seed must be a whole number"):
        lab.examples.find("coding", seed=seed)


def test_a_seed_may_be_as_long_as_a_students_number():
    assert lab.examples.find("rounds", seed=2**32 + 1) != lab.examples.find("rounds", seed=1)
