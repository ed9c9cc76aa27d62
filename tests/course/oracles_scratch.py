"""What each step of lesson 10 asks for, from the definitions. test_mutants.py has the rules."""

from collections import namedtuple
from functools import cache
from itertools import pairwise, product

import networkx as nx
import numpy as np

import ldrn_lab as lab

from .. import oracles as slow

Table = namedtuple("Table", "matrix rows columns")
Leg = namedtuple("Leg", "matched P")
Condition = namedtuple("Condition", "constant omega safe")


def _any(rng, field, *shape):
    return field(rng.integers(field.order, size=shape))


def _trials(orders=(2, 3, 4, 5, 7, 9), each=6):
    """A generator, a field and three sizes."""
    rng = np.random.default_rng(2937)
    for order in orders * each:
        yield rng, lab.GF(order), *rng.integers(1, 5, 3).tolist()


def _owner(port):
    return port.split(".")[0]


def _hops(net):
    return [
        Table(
            net.transfer(i),
            [f"{v.name}.rx{n}" for v in after for n in range(v.rx)],
            [f"{u.name}.tx{n}" for u in before for n in range(u.tx)],
        )
        for i, (before, after) in enumerate(pairwise(net.layers), 1)
    ]


def _part(G, rows, columns):
    return G.matrix[[G.rows.index(p) for p in rows]][:, [G.columns.index(q) for q in columns]]


@cache
def _networks():
    """Networks, each with its destinations' minimum cuts."""
    nets = [slow.irregular(seed, 2 + seed % 2) for seed in range(100, 130)]
    nets += [lab.examples.reroute(move) for move in ("sender", "hearer", "back")]
    nets += [lab.examples.tight(2), lab.examples.combination(4, 2)]
    return [(net, {t: slow.min_cut(net, t) for t in net.destinations}) for net in nets]


def _require_flow(net, t, used, rate):
    """`used` has the transmit and the receive ports of each hop."""
    assert len(used) == net.layer_of[t] - 1
    at = [net.source] * rate
    for G, (Q, P) in zip(_hops(net), used, strict=False):
        assert sorted(map(_owner, Q)) == sorted(at) and len(P) == slow.rank(net.field, _part(G, P, Q)) == rate
        at = list(map(_owner, P))
    assert at == [t] * rate


def _mazes():
    """Sparse tables whose ports belong to any nodes, and their moves as a graph."""
    for rng, field, *_ in _trials((2, 5), 15):
        tables, graph = [], nx.MultiDiGraph()
        graph.add_nodes_from("sabcdef")
        for hop in range(3):
            rows, columns = (
                [f"{node}.{side}{n}" for n, node in enumerate(rng.choice(list(graph), 5))]
                for side in ("rx", "tx")
            )
            tables.append(
                Table(_any(rng, field, 5, 5) * (rng.random((5, 5)) < 0.3).astype(int), rows, columns)
            )
            for r, c in zip(*tables[-1].matrix.nonzero(), strict=True):
                graph.add_edge(_owner(columns[c]), _owner(rows[r]), (hop, columns[c], rows[r]))
        yield tables, graph


def _conditions():
    for rng, field, ports, *_ in _trials((3, 4, 5), 40):
        conditions = []
        for _ in range(field.order - 1):
            omega, safe = _any(rng, field, ports), field.Zeros(ports)
            if rng.random() < 0.7:
                safe[p := rng.integers(ports)] = 1
                omega[p] = 1 if rng.random() < 0.6 else omega[p]  # with 1, the destination is at risk
            conditions.append(Condition(field(1) - omega @ safe, omega, safe))
        yield conditions
    # Every pair of destinations at a node of one port, over GF(3). Some leave only θ = 0.
    field = lab.GF(3)
    kinds = [Condition(field(1) - field(w * s), field([w]), field([s])) for w in range(3) for s in range(2)]
    yield from map(list, product(kinds, repeat=2))


def _coded_hops():
    """One hop between relays of two ports, with random flows that are nonsingular so far."""
    for rng, field, *_ in _trials((3, 4, 5), 12):
        Q, P = [f"{u}.tx{n}" for u in "abc" for n in range(2)], [f"t.rx{n}" for n in range(5)]
        G, y, legs = Table(_any(rng, field, 5, 6), P, Q), {u: _any(rng, field, 2, 2) for u in "abc"}, {}
        while len(legs) < field.order - 1:
            ports = [(u, rng.integers(2), rng.integers(2)) for u in rng.permutation(list("abc"))[:2]]
            leg = Leg({f"{u}.tx{q}": f"{u}.rx{p}" for u, q, p in ports}, rng.permutation(P)[:2].tolist())
            F, A = _part(G, leg.P, leg.matched), np.vstack([y[u][p] for u, _, p in ports])
            if np.linalg.det(F @ A) != 0:
                legs[f"t{len(legs)}"] = leg, F, A
            elif not legs:
                y = {u: _any(rng, field, 2, 2) for u in "abc"}
        yield G, legs, y


def scratch_pivot(pivot):
    for rng, field, height, width, _ in _trials():
        T, inputs = _any(rng, field, height, width), field.Identity(width)
        for r, c in np.argwhere(T != 0).tolist():
            new_inputs, new_outputs, given = inputs.copy(), T.copy(), T.copy()
            new_inputs[c], new_outputs[r] = T[r], inputs[c]
            assert np.array_equal(pivot(given, r, c) @ new_inputs, new_outputs) and np.array_equal(given, T)


def scratch_moves(moves):
    for tables, graph in _mazes():
        for node in graph:
            assert sorted(moves(tables, node)) == sorted(
                move for *_, move in graph.out_edges(node, keys=True)
            )


def scratch_search(search):
    for tables, graph in _mazes():
        came_by, far = search(tables, "s"), nx.single_source_shortest_path_length(graph, "s")
        assert set(came_by) == set(far) and came_by.pop("s") is None
        for node, move in came_by.items():
            assert graph.has_edge(_owner(move[1]), node, move) and far[_owner(move[1])] == far[node] - 1


def scratch_augment(augment):
    for net, cuts in _networks():
        for t, cut in cuts.items():
            tables = first = _hops(net)[: net.layer_of[t] - 1]
            for rate in range(1, cut + 1):
                tables = augment(tables, net.source, t)
                used = [
                    ([q for q in G.columns if q in table.rows], [p for p in G.rows if p in table.columns])
                    for G, table in zip(first, tables, strict=True)
                ]
                _require_flow(net, t, used, rate)
            assert augment(tables, net.source, t) is None


def scratch_flows(find_flows):
    for net, cuts in _networks():
        flows = find_flows(net)
        assert set(flows) == set(cuts)
        for t, legs in flows.items():
            _require_flow(net, t, legs, min(cuts.values()))


def scratch_start(start):
    for G, legs, y in _coded_hops():
        for leg, F, A in legs.values():
            assert [matrix.tolist() for matrix in start(G, leg, y)] == [F.tolist(), A.tolist()]


def scratch_update(update):
    for rng, field, R, extra, _ in _trials():
        F, A = _any(rng, field, R, R + extra - 1), _any(rng, field, R + extra - 1, R)
        alpha, x, old = _any(rng, field, R), _any(rng, field, R), A.tolist()
        for row in range(len(A)):
            wanted = [F.tolist(), [*old[:row], x.tolist(), *old[row + 1 :]]]
            assert [matrix.tolist() for matrix in update(F, A, row, F[:, row], x)] == wanted
        wider = [[*line, a] for line, a in zip(F.tolist(), alpha.tolist(), strict=True)]
        assert [matrix.tolist() for matrix in update(F, A, None, alpha, x)] == [wider, [*old, x.tolist()]]


def scratch_condition(condition):
    """The factor is the ratio of the determinants after and before."""
    for rng, field, R, extra, ports in _trials():
        F, A = _any(rng, field, R, R + extra - 1), _any(rng, field, R + extra - 1, R)
        alpha, heard = _any(rng, field, R), _any(rng, field, ports, R)
        choices = [field.Zeros(ports), *field.Identity(ports)]
        for safe, theta in product(choices, choices) if (det := np.linalg.det(F @ A)) != 0 else ():
            got, after = condition(F, A, alpha, heard, safe), F @ A + np.outer(alpha, (theta - safe) @ heard)
            assert got.constant + got.omega @ theta == np.linalg.det(after) / det
            assert np.array_equal(got.safe, safe)


def scratch_blend(blend):
    for conditions in _conditions():
        theta = blend(conditions)
        assert all(c.omega @ theta != 0 for c in conditions if c.constant == 0)


def scratch_choose(choose):
    for conditions in _conditions():
        theta = choose(conditions)
        assert all(c.omega @ theta != -c.constant for c in conditions)


def scratch_hop(code_hop):
    for G, legs, y in _coded_hops():
        thetas = code_hop(G, {t: leg for t, (leg, _, _) in legs.items()}, y)
        sent = np.vstack([thetas[q] @ y[_owner(q)] for q in G.columns])
        assert all(np.linalg.det(_part(G, leg.P, G.columns) @ sent) != 0 for leg, _, _ in legs.values())


def scratch_rounds(in_rounds):
    """The matrix must do to coefficients what galois's own product does to elements."""

    def by_round(vectors):
        return np.vstack(vectors.vector().transpose(2, 0, 1)[::-1])

    for rng, field, height, width, _ in _trials((2, 3, 4, 8, 9, 16, 27), 3):
        p, k = field.characteristic, field.degree
        powers = field([[p**n for n in range(k)]])
        C = by_round(powers * field(p if k > 1 else 1))
        M, basis = _any(rng, field, height, width), np.kron(powers, field.Identity(width))
        assert np.array_equal(in_rounds(M, C), by_round(M @ basis))


def scratch_decoder(decoder):
    for rng, field, R, extra, _ in _trials():
        heard, used = _any(rng, field, R + extra - 1, R), rng.permutation(R + extra - 1)[:R].tolist()
        if np.linalg.det(heard[used]) != 0:
            assert np.array_equal(decoder(heard, used) @ heard, field.Identity(R))


def scratch_code(my_code):
    for net, cuts in _networks():
        if R := min(cuts.values()):
            code = my_code(net)
            assert code.rate == R and net.order ** (code.rounds - 1) <= len(cuts) < net.order**code.rounds
            assert delivers(code)


def delivers(code):
    """Follow the definition of a code: each round crosses each link on its own."""
    net, message = code.network, code.network.field.Identity(code.symbols)
    field, heard = net.field, {net.source: message}
    for v in list(net.nodes.values())[1:]:
        heard[v.name] = field.Zeros((code.rounds * v.rx, code.symbols))
        for (u, hearer), link in net.links.items():
            if hearer == v.name and np.size(code.encoders.get(u, [])):
                channel = field(np.kron(np.eye(code.rounds, dtype=int), link))
                heard[v.name] += channel @ field(code.encoders[u]) @ heard[u]
    return all(np.array_equal(field(code.decoders[t]) @ heard[t], message) for t in net.destinations)
