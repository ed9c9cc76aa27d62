"""Lesson 10, whose steps build on each other. Its records and their inputs come first, then the steps.

A port is a name like "a.tx0". A step that fails is blamed on an earlier step, if that one fails too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import replace
from functools import wraps
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from ... import examples
from ...algebra.field import GF, FieldArray, arithmetic, digits
from ...algebra.linalg import rank
from ...flow.largest import capacity, find_flow
from ...flow.theorem import Flow, flow_of
from ...multicast.construction import construct
from ...multicast.rounds import Extension, companion, fewest_rounds, over_rounds
from ...network.code import Code
from ...network.layers import Network
from ..asking import compare, examine
from ..reply import Blank, Reply, Wrong, written
from ..samples import drawn, nonsingular


class Table(NamedTuple):
    matrix: FieldArray
    rows: list[str]
    columns: list[str]


class Leg(NamedTuple):
    matched: dict[str, str]
    P: list[str]


class Condition(NamedTuple):
    constant: FieldArray
    omega: FieldArray
    safe: FieldArray


Checker = Callable[[Any, Generator], None]
Move = tuple[int, str, str]
_STEPS: dict[str, tuple[Checker, tuple[str, ...]]] = {}  # by the student's name for each, in order


def _step(name: str, *calls: str) -> Callable[[Checker], Checker]:
    """Mark the checker of the lesson's next function, which calls some earlier ones."""

    def register(checker: Checker) -> Checker:
        needs = {*calls, *(earlier for call in calls for earlier in _STEPS[call][1])}
        _STEPS[name] = checker, tuple(step for step in _STEPS if step in needs)

        @wraps(checker)
        def blaming(answer: Any, rng: Generator) -> None:
            try:
                checker(answer, rng)
            except Blank:
                raise
            except Wrong:
                _blame(_STEPS[name][1], getattr(answer, "__globals__", {}), rng)
                raise

        return blaming

    return register


def _blame(needs: tuple[str, ...], notebook: dict[str, Any], rng: Generator) -> None:
    for name in filter(notebook.__contains__, needs):
        start = f"This step needs your {name}, from Exercise {list(_STEPS).index(name) + 1}"
        try:
            _STEPS[name][0](notebook[name], rng)
        except Blank:
            raise Wrong(f"{start}, which is still blank. Write that first, or paste its solution.") from None
        except Wrong as wrong:
            raise Wrong(f"{start}. Mend that first: {wrong}") from None


def _require_untouched(function: Any, reply: Reply) -> None:
    function(*(copies := deepcopy(reply.inputs)).values())
    for name, value in reply.inputs.items():
        if written(copies[name]) != written(value):
            reply.fail(f"Your function changed the {reply.names[name]} that it was given. Work on a copy.")


def _by_name(reply: Reply, names: Any, what: str) -> dict[str, Reply]:
    found = reply.instance(dict, what)
    for name in names:
        reply.require(name in found, f"The answer should be {what}, but {name!r} is not among its keys.")
    for name in found:
        reply.require(name in names, f"The answer should be {what}, so {name!r} should not be a key.")
    return {name: replace(reply, value=found[name]) for name in names}


# Part 1: flows


def _owner(port: str) -> str:
    return port.rpartition(".")[0]


def _number(port: str) -> int:
    return int(port.rpartition("x")[2])


def _ports(net: Network, i: int, side: str) -> list[str]:
    return [f"{node}.{side}{n}" for node, n in net.ports(i, side)]


def _tableau(net: Network, i: int, rows: list[str], columns: list[str]) -> Table:
    """Solve G·x − y = 0 for the ports in `rows`."""
    G, names = net.transfer(i), _ports(net, i, "tx") + _ports(net, i + 1, "rx")
    equations: FieldArray = np.hstack([G, -net.field.Identity(len(G))])[
        :, [*map(names.index, rows + columns)]
    ]
    return Table(-equations.row_reduce()[:, len(rows) :], rows, columns)


def _legs(flow: Flow) -> list[Leg]:
    net, legs = flow.network, []
    before = [f"{net.source}.rx{n}" for n in range(flow.rate)]
    for i in range(1, net.layer_of[flow.destination]):
        Q, P = (
            [_ports(net, layer, side)[n] for n in flow.places(layer, side)]
            for layer, side in ((i, "tx"), (i + 1, "rx"))
        )
        legs.append(Leg(dict(zip(Q, before, strict=True)), P))
        before = P
    return legs


def _networks() -> Iterator[Network]:
    yield Network([["s"], ["t"]], {("s", "t"): "[1]"}, ["t"])
    yield Network([["s"], ["t"]], {("s", "t"): "[2 1; 1 2]"}, ["t"], 3)
    yield from (examples.reroute(move) for move in ("sender", "hearer", "back"))
    # One name begins another. The weaker destination comes last, and then first, and the other relays.
    links = {("s", "a"): "[1 0; 0 2]", ("s", "ab"): "[2 2]", ("a", "t"): "[1 1; 2 2]", ("ab", "t"): "[2; 1]"}
    yield from (Network([["s"], ["a", "ab"], ["t"]], links, order, 3) for order in (["a", "t"], ["t", "a"]))
    yield examples.four_layers()


def _searches() -> Iterator[tuple[list[Table], Flow, bool]]:
    """The tableaux of each flow on the way to a largest one, and whether it is the largest."""
    mazes = [examples.random(4, 3, 3, 1, field=3, density=0.25, seed=seed) for seed in (1, 2)]
    for net in (*_networks(), *mazes):
        paths = find_flow(net, t := net.destinations[0]).paths
        for rate in range(len(paths) + 1):
            flow, tables = flow_of(net, t, paths[:rate]), []
            for i, leg in enumerate(_legs(flow), 1):
                swap = dict(zip([*leg.matched, *leg.P], [*leg.P, *leg.matched], strict=True))
                sides = _ports(net, i + 1, "rx"), _ports(net, i, "tx")
                tables.append(_tableau(net, i, *([swap.get(port, port) for port in side] for side in sides)))
            yield tables, flow, rate == len(paths)


def _moves(tables: list[Table]) -> list[Move]:
    return [
        (hop, columns[c], rows[r])
        for hop, (matrix, rows, columns) in enumerate(tables)
        for r, c in np.argwhere(matrix != 0)
    ]


def _names(reply: Reply, names: Any, among: list[str], what: str) -> list[str]:
    listed = list(replace(reply, value=names).instance(list | tuple, "a list of ports' names"))
    for name in listed:
        reply.require(
            isinstance(name, str) and name in among, f"{what} has {name!r}, which is not in {among}."
        )
        reply.require(listed.count(name) == 1, f"{what} has {name!r} twice.")
    return listed


def _require_flow(reply: Reply, net: Network, t: str, used: list[str], rate: int) -> None:
    sides: dict[bool, dict[str, list[int]]] = {True: {}, False: {}}
    for port in used:
        sides[port.rpartition(".")[2].startswith("rx")].setdefault(_owner(port), []).append(_number(port))
    flow = Flow(net, t, sides[True], sides[False])
    for number, reason in flow.violations():
        reply.fail(
            f"The ports in use for {t} are {used}. They break Theorem 1's property {number}: {reason}."
        )
    reply.require(flow.rate == rate, f"The flow to {t} should have rate {rate}, but it has {flow.rate}.")


@_step("pivot")
def scratch_pivot(answer: Any, rng: Generator) -> None:
    def pivoted(T: FieldArray, r: int, c: int) -> FieldArray:
        new = T - np.outer(T[:, c], T[r]) / T[r, c]
        new[r], new[:, c], new[r, c] = -T[r] / T[r, c], T[:, c] / T[r, c], T[r, c] ** -1
        return new

    def judge(reply: Reply, T: FieldArray, r: int, c: int) -> None:
        wanted, got = pivoted(T, r, c), reply.matrix(type(T).order, T.shape, "The tableau")
        reply.same(got[r], wanted[r], f"Row {r}, the solved row,")
        for i in range(len(T)):
            reply.same(got[i], wanted[i], f"Row {i}, after substituting,")
        _require_untouched(answer, reply)

    matrices = [GF(5)(T) for T in ([[2]], [[2, 1]], [[2], [4]], [[2, 1], [4, 1]])]
    matrices += [GF(7)([[2, 0, 3], [5, 4, 6], [1, 3, 0]]), drawn(rng, GF(2), 2, 4), drawn(rng, GF(4), 4, 2)]
    examine(
        answer, [{"T": T, "r": r, "c": c} for T in matrices for r, c in np.argwhere(T != 0).tolist()], judge
    )


@_step("moves")
def scratch_moves(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, tables: list[Table], node: str) -> None:
        wanted = [move for move in _moves(tables) if _owner(move[1]) == node]
        got = [_move(reply, move) for move in reply.instance(list | tuple | set, "a list of moves")]
        for move in got:
            if (move[0], move[2], move[1]) in _moves(tables):
                reply.fail(f"The move {move} is backwards. It leaves by the column and enters by the row.")
            reply.require(move in wanted, f"{move} is no nonzero entry in a column that {node} owns.")
            reply.require(got.count(move) == 1, f"The move {move} is listed twice.")
        for move in wanted:
            reply.require(move in got, f"The move {move} is missing.")

    inputs = (
        {"tables": tables, "node": node} for tables, flow, _ in _searches() for node in flow.network.nodes
    )
    examine(answer, inputs, judge)


def _move(reply: Reply, move: Any) -> Move:
    kinds = (int | np.integer, str, str)
    reply.require(
        isinstance(move, tuple | list) and len(move) == 3 and all(map(isinstance, move, kinds)),
        f"A move should be like (0, 's.tx0', 'a.rx0'), not {written(move)}.",
    )
    return int(move[0]), move[1], move[2]


@_step("search", "moves")
def scratch_search(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, tables: list[Table], source: str) -> None:
        moves, far = _moves(tables), {source: 0}
        while ring := {
            _owner(enter): far[_owner(leave)] + 1
            for _, leave, enter in moves
            if _owner(leave) in far and _owner(enter) not in far
        }:
            far |= ring
        came_by = _by_name(reply, far, f"a dict of the nodes that can be reached ({', '.join(far)})")
        reply.require(came_by.pop(source).value is None, f"The source, {source}, should have None.")
        for node, noted in came_by.items():
            move = _move(reply, noted.value)
            reply.require(move in moves and _owner(move[2]) == node, f"{move} is no move into {node}.")
            reply.require(
                far.get(_owner(move[1])) == far[node] - 1,
                f"{node} can be reached in {far[node]} move(s), but no such path ends with {move}. "
                "So your search does not go nearest first.",
            )

    examine(answer, ({"tables": tables, "source": "s"} for tables, _, _ in _searches()), judge)


@_step("augment", "pivot", "search")
def scratch_augment(answer: Any, rng: Generator) -> None:
    for tables, flow, largest in _searches():
        given = {"tables": tables, "source": "s", "t": flow.destination}
        examine(answer, [given], _augmented(answer, flow, largest))


def _augmented(answer: Any, flow: Flow, largest: bool) -> Callable[..., None]:
    def judge(reply: Reply, tables: list[Table], source: str, t: str) -> None:
        if largest:
            return reply.require(reply.value is None, f"No path reaches {t}, so the answer should be None.")
        reply.require(reply.value is not None, f"Your function returned None, but a path does reach {t}.")
        net, used, found = flow.network, [], []
        for i, table in enumerate(reply.parts(*(f"hop {n}'s Table" for n in range(len(tables)))), 1):
            matrix, *sides = table.parts(*Table._fields)
            Q, P = _ports(net, i, "tx"), _ports(net, i + 1, "rx")
            rows, columns = (_names(reply, side.value, Q + P, f"Hop {i - 1}") for side in sides)
            reply.require(
                len(rows) == len(P) and sorted(rows + columns) == sorted(P + Q),
                f"Hop {i - 1} should keep its shape, with each port as either a row or a column.",
            )
            used += [q for q in Q if q in rows] + [p for p in P if p in columns]
            found.append((i, matrix, rows, columns))
        _require_flow(reply, net, t, used, flow.rate + 1)
        for i, matrix, rows, columns in found:
            matrix.expect(_tableau(net, i, rows, columns).matrix, f"With rows {rows}, hop {i - 1}'s matrix")
        _require_untouched(answer, reply)

    return judge


@_step("find_flows", "augment")
def scratch_flows(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, net: Network) -> None:
        for t, flow in _by_name(reply, net.destinations, "a dict of flows by destination").items():
            used: list[str] = []
            before = [f"{net.source}.rx{n}" for n in range(capacity(net))]
            pairs = []
            for i, leg in enumerate(flow.parts(*(f"leg {n} to {t}" for n in range(net.layer_of[t] - 1))), 1):
                matched, ends = leg.parts(*Leg._fields)
                Q = list(matched.instance(dict, "a dict of matched ports, as read_flow gives"))
                P = _names(reply, ends.value, _ports(net, i + 1, "rx"), f"Leg {i - 1} to {t}")
                used += _names(reply, Q, _ports(net, i, "tx"), f"Leg {i - 1} to {t}") + P
                pairs.append((matched.value, before))
                before = P
            _require_flow(reply, net, t, used, capacity(net))
            for partners, before in pairs:
                _names(reply, list(partners.values()), before, f"The matching for {t}")
                for q, p in partners.items():
                    reply.require(_owner(q) == _owner(p), f"{q} cannot copy {p}, which is another node's.")

    silent = Network([["s"], ["a", "t"]], {("s", "a"): "[1]", ("s", "t"): "[0]"}, ["a", "t"])
    examine(answer, ({"net": net} for net in (*_networks(), silent)), judge)


# Part 2: coding


def _hops(rng: Generator) -> Iterator[dict[str, Any]]:
    """Hops part of the way through a construction, over a field that is large enough."""
    crosstalk = examples.crosstalk()
    crosstalk = Network(crosstalk.layers, dict(crosstalk.links), crosstalk.destinations, 3)
    dense = [examples.random(3, 2, 2, 2, field=3, density=0.7, seed=seed) for seed in range(4)]
    single = Network([["s"], ["t"]], {("s", "t"): "[0 2]"}, ["t"], 3)
    for net in (single, crosstalk, examples.tight(2), *dense, examples.four_layers()):
        build = construct(net, rule="random" if net in dense else "deterministic")
        flows = {t: _legs(flow) for t, flow in build.flows.items()}
        y = {step.choice.port.node: step.choice.heard for step in build.steps}
        for i in range(len(net.hops), 0, -1):
            G = Table(type(y[net.source])(net.G(i)), _ports(net, i + 1, "rx"), _ports(net, i, "tx"))
            legs = {t: flow[i - 1] for t, flow in flows.items()}
            heard = {u.name: y[u.name] for u in net.layers[i - 1]}
            yield {"G": G, "legs": legs, "y": heard}
            yield {"G": G, "legs": dict(reversed(legs.items())), "y": heard}


def _conditions(rng: Generator) -> Iterator[dict[str, Any]]:
    """Each destination is its ω and its matched port. In the later lists, few values of λ or σ will do."""
    lists: list[tuple[int, list[tuple[list[int], int | None]]]] = [
        (2, [([1], 0)]),
        (2, [([1], None)]),
        (3, [([1], 0), ([2], None)]),
        (3, [([2], None), ([1], 0)]),
        (3, [([1], 0), ([1], None)]),
        (3, [([1, 0], 0), ([0, 1], 1)]),
        (3, [([1, 2], 0), ([0, 1], 1)]),
        (3, [([1, 0], 0), ([2, 1], 1)]),
        (3, [([0, 1], 1), ([1, 2], None)]),
        (4, [([1, 0, 0], 0), ([0, 1, 1], 1), ([0, 0, 1], 2)]),
        (4, [([1, 0, 1], 0), ([0, 1, 0], 1), ([0, 0, 1], 2)]),
        (4, [([1], 0), ([1], None), ([3], None)]),
        (5, [([1, 0, 0, 0], 0), ([0, 1, 0, 4], 1), ([0, 0, 1, 3], 2), ([0, 0, 0, 1], 3)]),
    ]
    for order in (3, 4, 5) * 12:
        omegas = rng.integers(order, size=(order - 1, 3)) * (rng.random((order - 1, 3)) < 0.6)
        ports = rng.integers(3, size=order - 1)
        omegas[np.arange(order - 1), ports] = np.where(rng.random(order - 1) < 0.7, 1, 2)
        lists.append((order, list(zip(omegas.tolist(), ports.tolist(), strict=True))))
    for order, destinations in lists:
        field = GF(order)
        pairs = [(field(omega), field([int(n == p) for n in range(len(omega))])) for omega, p in destinations]
        yield {"conditions": [Condition(field(1) - omega @ safe, omega, safe) for omega, safe in pairs]}


def _part(G: Table, rows: list[str], columns: list[str]) -> FieldArray:
    return G.matrix[np.ix_([*map(G.rows.index, rows)], [*map(G.columns.index, columns)])]


@_step("start")
def scratch_start(answer: Any, rng: Generator) -> None:
    def started(G: Table, leg: Leg, y: dict[str, FieldArray]) -> dict[str, FieldArray]:
        rows = [y[_owner(p)][_number(p)].tolist() for p in leg.matched.values()]
        return {"F": _part(G, leg.P, list(leg.matched)), "A": type(G.matrix)(rows)}

    def by_sender(G: Table, leg: Leg, y: dict[str, FieldArray]) -> dict[str, FieldArray]:
        return started(G, Leg({q: q for q in leg.matched}, leg.P), y)

    inputs = [
        {"G": hop["G"], "leg": leg, "y": hop["y"]} for hop in _hops(rng) for leg in hop["legs"].values()
    ]
    advice = "A's rows come from the receive ports, which are the values of {leg}.matched and not its keys."
    compare(answer, inputs, started, slips={advice: by_sender})


@_step("update")
def scratch_update(answer: Any, rng: Generator) -> None:
    def updated(F: Any, A: Any, row: int | None, alpha: Any, x: Any) -> dict[str, FieldArray]:
        if row is None:
            return {"F": np.vstack([F.T, alpha]).T, "A": np.vstack([A, x])}
        return {"F": F, "A": np.vstack([A[:row], x, A[row + 1 :]])}

    def judge(reply: Reply, **given: Any) -> None:
        reply.expect(updated(**given))
        _require_untouched(answer, reply)

    inputs, field = [], GF(7)
    for R, width in ((1, 1), (1, 2), (2, 2), (2, 3), (3, 4)):
        F, A = drawn(rng, field, R, width), field(rng.integers(1, 4, (width, R)))
        x = field(rng.integers(4, 7, R))
        for row in (*range(width), None):
            alpha = field(rng.integers(1, 7, R)) if row is None else F[:, row].copy()
            inputs.append({"F": F, "A": A, "row": row, "alpha": alpha, "x": x})
    advice = "You treat row 0 as Case 2. Test whether {row} is None, and not whether it is false."
    examine(answer, inputs, judge, {advice: lambda row, **rest: updated(row=row or None, **rest)})


@_step("condition")
def scratch_condition(answer: Any, rng: Generator) -> None:
    def split(gamma: Any, heard: Any, safe: Any, sign: int = 1) -> dict[str, FieldArray]:
        omega = heard @ gamma
        return {"constant": type(omega)(1) - sign * (safe @ omega), "omega": omega, "safe": safe}

    def model(F: Any, A: Any, alpha: Any, **node: Any) -> dict[str, FieldArray]:
        return split(np.linalg.solve(F @ A, alpha), **node)

    def judge(reply: Reply, **given: Any) -> None:
        reply.expect(model(**given))
        fields = getattr(reply.value, "_fields", None)
        reply.require(
            fields == Condition._fields, "The three values are right. Now wrap them in Condition(...)."
        )
        for name, value in zip(Condition._fields, reply.value, strict=True):
            reply.require(type(value) is type(given["F"]), f"{name} should be a galois array, like F.")

    inputs = []
    for order, R, width, ports in ((5, 1, 1, 1), (5, 2, 2, 2), (7, 2, 3, 3), (4, 3, 4, 2), (7, 3, 3, 3)):
        field = GF(order)
        for p in (None, *range(ports)):
            while (
                np.linalg.matrix_rank((F := drawn(rng, field, R, width)) @ (A := drawn(rng, field, width, R)))
                < R
            ):
                pass
            alpha, heard = field(rng.integers(1, order, R)), field(rng.integers(1, order, (ports, R)))
            safe = field([int(n == p) for n in range(ports)])
            inputs.append({"F": F, "A": A, "alpha": alpha, "heard": heard, "safe": safe})
    slips: dict[str, Callable[..., Any]] = {
        "You used α for γ. First solve FA·γ = α.": lambda F, A, alpha, **node: split(alpha, **node),
        "The constant subtracts ω·safe, and you add it.": lambda **given: model(**given, sign=-1),
    }
    examine(answer, inputs, judge, slips)


def _theta(reply: Reply, conditions: list[Condition]) -> FieldArray:
    omega = conditions[0].omega
    theta = reply.vector(type(omega).order, len(omega), "θ")
    reply.require(type(reply.value) is type(omega), "θ should be a galois array, like each omega.")
    return theta


@_step("blend")
def scratch_blend(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, conditions: list[Condition]) -> None:
        theta = _theta(reply, conditions)
        for n, (constant, omega, _) in enumerate(conditions):
            reply.require(
                constant != 0 or omega @ theta != 0,
                f"θ = {theta.tolist()} does not serve condition {n}, which is at risk: "
                f"its ω is {omega.tolist()}, so ω·θ = 0.",
            )

    examine(answer, _conditions(rng), judge)


@_step("choose", "blend")
def scratch_choose(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, conditions: list[Condition]) -> None:
        theta = _theta(reply, conditions)
        for n, (constant, omega, _) in enumerate(conditions):
            reply.require(
                constant + omega @ theta != 0,
                f"θ = {theta.tolist()} makes the factor of condition {n} zero: "
                f"its constant is {int(constant)}, and ω·θ = {int(omega @ theta)}.",
            )

    examine(answer, _conditions(rng), judge)


@_step("code_hop", "start", "update", "condition", "choose")
def scratch_hop(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, G: Table, legs: dict[str, Leg], y: dict[str, FieldArray]) -> None:
        order, sent = type(G.matrix).order, []
        for q, theta in _by_name(reply, G.columns, "a dict with a θ for each transmit port").items():
            sent.append(theta.vector(order, len(y[_owner(q)]), f"θ of {q}") @ y[_owner(q)])
        for t, leg in legs.items():
            heard = _part(G, leg.P, G.columns) @ np.vstack(sent)
            reply.require(
                rank(arithmetic(order), np.array(heard, dtype=np.int64)) == len(leg.P),
                f"With your weights the ports send {np.vstack(sent).tolist()}. Then the flow to {t} hears "
                f"{heard.tolist()}, which is singular.",
            )

    examine(answer, _hops(rng), judge)


# Part 3: rounds


@_step("in_rounds")
def scratch_rounds(answer: Any, rng: Generator) -> None:
    def spread(M: FieldArray, C: FieldArray) -> FieldArray:
        order, k = type(C).order, len(C)
        return type(C)(over_rounds(arithmetic(order), Extension(order, k).modulus, digits(M, order, k)))

    def unspread(M: FieldArray, C: FieldArray) -> FieldArray:
        k, (height, width) = len(C), M.shape
        return spread(M, C).reshape(k, height, k, width).transpose(1, 0, 3, 2).reshape(k * height, k * width)

    cases = [(2, 2, M) for M in ([[1]], [[2]], [[3]], [[1, 2]], [[2], [3]])]
    cases += [(3, 1, [[2, 1]]), (2, 3, [[4]]), (3, 2, [[5, 7], [6, 1]]), (2, 3, [[7, 0, 2], [5, 6, 3]])]
    cases += [(2, 4, [[9, 14], [3, 0], [8, 5]])]
    inputs = [
        {"M": GF(p**k)(M), "C": GF(p)(companion(arithmetic(p), Extension(p, k).modulus))} for p, k, M in cases
    ]
    advice = "Your blocks are right, but each is in one piece. Spread them out, so that round 0 comes first."
    compare(answer, inputs, spread, "The matrix", {advice: unspread})


@_step("decoder")
def scratch_decoder(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, heard: FieldArray, used: list[int]) -> None:
        matrix = reply.matrix(type(heard).order, heard.T.shape, "The decoder")
        reply.same(matrix @ heard, type(heard).Identity(len(used)), f"{matrix.tolist()} @ heard")
        reply.require(type(reply.value) is type(heard), "The decoder should be a galois array, like heard.")

    inputs = [{"heard": GF(5)([[2]]), "used": [0]}, {"heard": GF(5)([[0], [2]]), "used": [1]}]
    inputs += [{"heard": GF(5)([[1, 2], [0, 3]]), "used": [0, 1]}]
    inputs += [{"heard": GF(2)([[1, 1], [1, 1], [0, 1]]), "used": [0, 2]}]
    for order, ports, used in ((4, 4, [1, 3]), (3, 3, [2, 0]), (7, 5, [0, 2, 3])):
        heard = drawn(rng, GF(order), ports, len(used))
        heard[used] = nonsingular(rng, GF(order), len(used))
        inputs.append({"heard": heard, "used": used})
    examine(answer, inputs, judge)


@_step("my_code", "find_flows", "code_hop", "in_rounds", "decoder")
def scratch_code(answer: Any, rng: Generator) -> None:
    def judge(reply: Reply, net: Network) -> None:
        code, k = reply.instance(Code, "a lab.Code"), fewest_rounds(net.order, len(net.destinations))
        reply.require(code.network == net, "The code should be for the network that was given.")
        reply.require("decoders" in vars(code), "Give lab.Code your own decoders, after the encoders.")
        reply.require(code.rounds == k, f"The number of rounds should be {k}, but it is {code.rounds}.")
        reply.require(code.rate == capacity(net), f"The rate should be {capacity(net)}, not {code.rate}.")
        for t in code.failures():
            arrives = code.ranks()[t]
            reply.require(
                arrives == code.symbols, f"The encoders bring {t} only rank {arrives} of {code.symbols}."
            )
            reply.fail(f"The whole message reaches {t}, but its decoder gets it wrong.")

    spare = Network([["s"], ["a"], ["t"]], {("s", "a"): "[0; 1]", ("a", "t"): "[0; 1]"}, ["t", "a"], 3)
    names = [[f"t{n + 1}" for n in range(g)] for g in (4, 7)]  # the fewest and the most for three rounds
    stars = [Network([["s"], ends], {("s", t): "[1]" for t in ends}, ends) for ends in names]
    nets = (next(_networks()), spare, examples.crosstalk(), *stars, examples.tight(3), examples.four_layers())
    examine(answer, ({"net": net} for net in nets), judge)
