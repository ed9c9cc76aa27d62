"""Lesson 10: the whole paper from scratch, in steps that build on each other.

Where one reply is right, the model is the function in textbook.py. The tests' oracles are independent of it.

When a step fails, the earlier steps that it calls are checked too, since the mistake may be in one of them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import replace
from functools import wraps
from types import FrameType
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from .... import examples, textbook
from ....algebra.field import GF, arithmetic, digits
from ....meshes.capacity import capacity
from ....multicast.rounds import Extension, by_port, companion, fewest_rounds, over_rounds
from ....network.code import Code
from ....network.layers import Network, port_names
from ....textbook import Condition, Leg, Move, Table, number, owner, part
from ..asking import Slips, ask, compare, examine
from ..diagnosis import watching
from ..kinds.networks import flow_through
from ..reply import Blank, Reply, Wrong
from ..samples import FieldArray, drawn, nonsingular
from ..scratch_samples import (
    Search,
    moves_of,
    some_conditions,
    some_hops,
    some_networks,
    some_searches,
    tableau_of,
)
from ..writing import written

Checker = Callable[[object, Generator], None]


class _Step(NamedTuple):
    """One function of the lesson: its checker, and all the earlier steps that it relies on, in order."""

    checker: Checker
    needs: tuple[str, ...]


_STEPS: dict[str, _Step] = {}  # by the student's name for each, in order


def _step(name: str, *calls: str) -> Callable[[Checker], Checker]:
    """Register the checker of the student's function `name`, which calls these earlier functions."""

    def register(checker: Checker) -> Checker:
        needs = {*calls, *(earlier for call in calls for earlier in _STEPS[call].needs)}
        _STEPS[name] = _Step(checker, tuple(step for step in _STEPS if step in needs))

        @wraps(checker)
        def with_earlier_steps(answer: object, rng: Generator) -> None:
            try:
                checker(answer, rng)
            except Blank:
                raise
            except Wrong:
                _check_earlier_steps(_STEPS[name].needs, getattr(answer, "__globals__", {}), rng)
                raise

        return with_earlier_steps

    return register


def _check_earlier_steps(needs: tuple[str, ...], notebook: Mapping[str, object], rng: Generator) -> None:
    """Fail with the first of these earlier steps that is blank or wrong in the student's notebook."""
    for name in needs:
        if name not in notebook:
            continue
        start = f"This step needs your {name}, from Exercise {list(_STEPS).index(name) + 1}"
        try:
            _STEPS[name].checker(notebook[name], rng)
        except Blank:
            raise Wrong(f"{start}, which is still blank. Write that first, or paste its solution.") from None
        except Wrong as wrong:
            wrong.preface(f"{start}. Mend that first:")
            raise wrong from None


def _require_untouched(function: object, reply: Reply) -> None:
    """Call the function again, and require that it leaves its arguments as they were."""
    assert callable(function)  # it has been called already, to give this reply
    copies = deepcopy(reply.inputs)
    function(*copies.values())
    for name, value in reply.inputs.items():
        if written(copies[name]) != written(value):
            reply.fail(f"Your function changed the {reply.names[name]} that it was given. Work on a copy.")


def _require_galois(reply: Reply, like: FieldArray, name: str) -> None:
    """Require the value to be an array over the same field as `like`."""
    reply.require(
        type(reply.value) is type(like),
        f"{name} should be a galois array over the inputs' field, since later steps compute with it.",
    )


def _expect_galois(reply: Reply, wanted: dict[str, FieldArray]) -> None:
    """Require a tuple of these named arrays, each over the right field."""
    reply.expect(wanted)
    for name, each in zip(wanted, reply.parts(*wanted), strict=True):
        _require_galois(each, wanted[name], name)


# Part 1: flows


def _names(reply: Reply, names: object, among: list[str], what: str) -> list[str]:
    """Read `names` as a list of different ports, all from `among`."""
    listed = list(replace(reply, value=names).instance(list | tuple, "a list of ports' names"))
    for name in listed:
        reply.require(
            isinstance(name, str) and name in among, f"{what} has {name!r}, which is not in {among}."
        )
        reply.require(listed.count(name) == 1, f"{what} has {name!r} twice.")
    return listed


def _require_flow(reply: Reply, net: Network, t: str, used: list[str], rate: int, why: str) -> None:
    """Require the ports in `used` to be a flow to t of this rate. `why` follows the rate in the message."""
    flow = flow_through(net, t, used)
    for _, reason in flow.violations():
        reply.fail(f"The ports in use for {t} are {used}. They are no flow: {reason}.")
    reply.require(flow.rate == rate, f"The flow to {t} should have rate {rate}{why}, but it has {flow.rate}.")


@_step("pivot")
def scratch_pivot(answer: object, rng: Generator) -> None:
    def unsigned(T: FieldArray, r: int, c: int) -> FieldArray:
        T[r, np.arange(T.shape[1]) != c] *= -1  # the pivot changes these signs back
        return textbook.pivot(T, r, c)

    def judge(reply: Reply, T: FieldArray, r: int, c: int) -> None:
        wanted = textbook.pivot(T, r, c)
        got = reply.matrix(type(T).order, T.shape, "The tableau")
        reply.same(got[r], wanted[r], f"Row {r}, the solved row,")
        for i in range(len(T)):
            reply.same(got[i], wanted[i], f"Row {i}, after substituting,")
        _require_galois(reply, T, "The tableau")
        _require_untouched(answer, reply)

    matrices = [GF(5)(T) for T in ([[2]], [[2, 1]], [[2], [4]], [[2, 1], [4, 1]])]
    matrices += [GF(7)([[2, 0, 3], [5, 4, 6], [1, 3, 0]]), drawn(rng, GF(2), 2, 4), drawn(rng, GF(4), 4, 2)]
    inputs = [{"T": T, "r": r, "c": c} for T in matrices for r, c in np.argwhere(T != 0).tolist()]
    advice = "A minus is missing: solving moves the row's other terms to the other side."
    examine(answer, inputs, judge, {advice: unsigned})


@_step("moves")
def scratch_moves(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, tables: list[Table], node: str) -> None:
        moves = moves_of(tables)
        wanted = [move for move in moves if owner(move[1]) == node]
        got = [_move(reply, move) for move in reply.instance(list | tuple | set, "a list of moves")]
        for move in got:
            if (move[0], move[2], move[1]) in moves:
                reply.fail(f"The move {move} is backwards. It leaves by the column and enters by the row.")
            reply.require(move in wanted, f"{move} is no nonzero entry in a column that {node} owns.")
            reply.require(got.count(move) == 1, f"The move {move} is listed twice.")
        for move in wanted:
            reply.require(move in got, f"The move {move} is missing.")

    inputs = (
        {"tables": tables, "node": node} for tables, flow, _ in some_searches() for node in flow.network.nodes
    )
    examine(answer, inputs, judge)


def _move(reply: Reply, move: object) -> Move:
    """Read a move: a hop's number, the port that it leaves by, and the port that it enters by."""
    if isinstance(move, tuple | list) and len(move) == 3:
        hop, leave, enter = move
        if isinstance(hop, int | np.integer) and isinstance(leave, str) and isinstance(enter, str):
            return int(hop), leave, enter
    reply.fail(f"A move should be like (0, 's.tx0', 'a.rx0'), not {written(move)}.")


def _distances(moves: list[Move], source: str) -> dict[str, int]:
    """The fewest moves from the source to each node that can be reached."""
    distance = {source: 0}
    while True:
        next_ring = {
            owner(enter): distance[owner(leave)] + 1
            for _, leave, enter in moves
            if owner(leave) in distance and owner(enter) not in distance
        }
        if not next_ring:
            return distance
        distance |= next_ring


@_step("search", "moves")
def scratch_search(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, tables: list[Table], source: str) -> None:
        moves = moves_of(tables)
        far = _distances(moves, source)
        came_by = reply.by_key(far, f"a dict of the nodes that can be reached ({', '.join(far)})")
        reply.require(came_by.pop(source).value is None, f"The source, {source}, should have None.")
        for node, noted in came_by.items():
            move = _move(reply, noted.value)
            reply.require(move in moves and owner(move[2]) == node, f"{move} is no move into {node}.")
            reply.require(
                far.get(owner(move[1])) == far[node] - 1,
                f"{node} is at distance {far[node]} from the source, but no path so short ends with {move}. "
                "So your search does not go nearest first.",
            )

    examine(answer, ({"tables": tables, "source": "s"} for tables, _, _ in some_searches()), judge)


@_step("augment", "pivot", "search")
def scratch_augment(answer: object, rng: Generator) -> None:
    for search in some_searches():
        given = {"tables": search.tables, "source": "s", "t": search.flow.destination}
        examine(answer, [given], _augment_judge(answer, search))


def _augment_judge(answer: object, search: Search) -> Callable[..., None]:
    """The judge of one call of `augment`. It needs the flow, which the student is not given."""
    flow = search.flow

    def judge(reply: Reply, tables: list[Table], source: str, t: str) -> None:
        if search.is_largest:
            reply.require(reply.value is None, f"No path reaches {t}, so the answer should be None.")
            return
        reply.require(reply.value is not None, f"Your function returned None, but a path does reach {t}.")
        net = flow.network
        used = []
        found = []
        for i, table in enumerate(reply.parts(*(f"hop {n}'s Table" for n in range(len(tables)))), 1):
            matrix, *sides = table.parts(*Table._fields)
            Q, P = port_names(net, i, "tx"), port_names(net, i + 1, "rx")
            rows, columns = (_names(reply, side.value, Q + P, f"Hop {i - 1}") for side in sides)
            reply.require(
                len(rows) == len(P) and sorted(rows + columns) == sorted(P + Q),
                f"Hop {i - 1} should keep its shape, with each port as either a row or a column.",
            )
            used += [q for q in Q if q in rows] + [p for p in P if p in columns]
            found.append((i, matrix, rows, columns))
        _require_flow(reply, net, t, used, flow.rate + 1, ", one more than before")
        for i, matrix, rows, columns in found:
            matrix.expect(tableau_of(net, i, rows, columns).matrix, f"With rows {rows}, hop {i - 1}'s matrix")
        _require_untouched(answer, reply)

    return judge


@_step("find_flows", "augment")
def scratch_flows(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, net: Network) -> None:
        for t, flow in reply.by_key(net.destinations, "a dict of flows by destination").items():
            used: list[str] = []
            before = [f"{net.source}.rx{n}" for n in range(capacity(net))]
            pairs = []
            for i, leg in enumerate(flow.parts(*(f"leg {n} to {t}" for n in range(net.layer_of[t] - 1))), 1):
                matched, ends = leg.parts(*Leg._fields)
                partners = matched.instance(dict, "a dict of matched ports, as read_flow gives")
                Q = list(partners)
                P = _names(reply, ends.value, port_names(net, i + 1, "rx"), f"Leg {i - 1} to {t}")
                used += _names(reply, Q, port_names(net, i, "tx"), f"Leg {i - 1} to {t}") + P
                pairs.append((partners, before))
                before = P
            _require_flow(reply, net, t, used, capacity(net), ", the most that every destination can have")
            for partners, before in pairs:
                _names(reply, list(partners.values()), before, f"The matching for {t}")
                for q, p in partners.items():
                    reply.require(owner(q) == owner(p), f"{q} cannot copy {p}, which is another node's.")

    silent = Network([["s"], ["a", "t"]], {("s", "a"): "[1]", ("s", "t"): "[0]"}, ["a", "t"])
    examine(answer, ({"net": net} for net in (*some_networks(), silent)), judge)


# Part 2: coding


@_step("start")
def scratch_start(answer: object, rng: Generator) -> None:
    def started(G: Table, leg: Leg, y: dict[str, FieldArray]) -> dict[str, FieldArray]:
        return dict(zip("FA", textbook.start(G, leg, y), strict=True))

    def judge(reply: Reply, **given: Any) -> None:
        _expect_galois(reply, started(**given))

    def by_sender(G: Table, leg: Leg, y: dict[str, FieldArray]) -> dict[str, FieldArray]:
        return started(G, Leg({q: q for q in leg.matched}, leg.P), y)

    inputs = [{"G": hop.G, "leg": leg, "y": hop.y} for hop in some_hops() for leg in hop.legs.values()]
    advice = "A's rows come from the receive ports, which are the values of {leg}.matched and not its keys."
    examine(answer, inputs, judge, {advice: by_sender})


@_step("update")
def scratch_update(answer: object, rng: Generator) -> None:
    def updated(**given: Any) -> dict[str, FieldArray]:
        return dict(zip("FA", textbook.update(**given), strict=True))

    def judge(reply: Reply, **given: Any) -> None:
        _expect_galois(reply, updated(**given))
        _require_untouched(answer, reply)

    field = GF(7)
    inputs: list[dict[str, Any]] = []
    for R, width in ((1, 1), (1, 2), (2, 2), (2, 3), (3, 4)):
        F = drawn(rng, field, R, width)
        A = field(rng.integers(1, 4, (width, R)))
        x = field(rng.integers(4, 7, R))
        for row in (*range(width), None):
            alpha = field(rng.integers(1, 7, R)) if row is None else F[:, row].copy()
            inputs.append({"F": F, "A": A, "row": row, "alpha": alpha, "x": x})
    # A silent port still takes its turn, and so does one that the destination does not hear.
    inputs += [given | {"x": 0 * given["x"]} for given in inputs[:5]]
    inputs.append(inputs[1] | {"alpha": field([0])})
    advice = "You treat row 0 as Case 2. Test whether {row} is None, and not whether it is false."
    examine(answer, inputs, judge, {advice: lambda row, **rest: updated(row=row or None, **rest)})


def _nonsingular_product(
    rng: Generator, field: type[FieldArray], R: int, width: int
) -> tuple[FieldArray, FieldArray]:
    """Random matrices F and A, of R × width and width × R, whose product has full rank."""
    while True:
        F = drawn(rng, field, R, width)
        A = drawn(rng, field, width, R)
        if np.linalg.matrix_rank(F @ A) == R:
            return F, A


@_step("condition")
def scratch_condition(answer: object, rng: Generator) -> None:
    def model(**given: FieldArray) -> dict[str, FieldArray]:
        return textbook.condition(**given)._asdict()

    def unsolved(F: FieldArray, A: FieldArray, **rest: FieldArray) -> dict[str, FieldArray]:
        one = type(F).Identity(len(F))  # with F·A = I, γ is α
        return model(F=one, A=one, **rest)

    def judge(reply: Reply, **given: FieldArray) -> None:
        wanted = model(**given)
        reply.expect(wanted)
        fields = getattr(reply.value, "_fields", None)
        reply.require(
            fields == Condition._fields, "The three values are right. Now wrap them in Condition(...)."
        )
        _expect_galois(reply, wanted)

    inputs = []
    for order, R, width, ports in ((5, 1, 1, 1), (5, 2, 2, 2), (7, 2, 3, 3), (4, 3, 4, 2), (7, 3, 3, 3)):
        field = GF(order)
        for p in (None, *range(ports)):
            F, A = _nonsingular_product(rng, field, R, width)
            alpha, heard = field(rng.integers(1, order, R)), field(rng.integers(1, order, (ports, R)))
            safe = field([int(n == p) for n in range(ports)])
            inputs.append({"F": F, "A": A, "alpha": alpha, "heard": heard, "safe": safe})
    # The destination does not hear the port, or the port's node has heard nothing.
    inputs += [given | {name: 0 * given[name]} for given in inputs[2:4] for name in ("alpha", "heard")]
    slips: Slips = {
        "You used α for γ. First solve FA·γ = α.": unsolved,
        "The constant subtracts ω·safe, and you add it.": lambda safe, **rest: (
            model(safe=-safe, **rest) | {"safe": safe}
        ),
    }
    examine(answer, inputs, judge, slips)


def _theta(reply: Reply, conditions: list[Condition]) -> FieldArray:
    """Read the value as a galois vector θ that suits these conditions."""
    omega = conditions[0].omega
    theta = reply.vector(type(omega).order, len(omega), "θ")
    _require_galois(reply, omega, "θ")
    return theta


@_step("blend")
def scratch_blend(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, conditions: list[Condition]) -> None:
        theta = _theta(reply, conditions)
        for n, (constant, omega, _) in enumerate(conditions):
            reply.require(
                constant != 0 or omega @ theta != 0,
                f"θ = {theta.tolist()} does not serve conditions[{n}], which is at risk: "
                f"its ω is {omega.tolist()}, so ω·θ = 0.",
            )

    examine(answer, some_conditions(rng), judge)


@_step("choose", "blend")
def scratch_choose(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, conditions: list[Condition]) -> None:
        theta = _theta(reply, conditions)
        for n, (constant, omega, _) in enumerate(conditions):
            reply.require(
                constant + omega @ theta != 0,
                f"θ = {theta.tolist()} makes the factor of conditions[{n}] zero: "
                f"its constant is {int(constant)}, and ω·θ = {int(omega @ theta)}.",
            )

    examine(answer, some_conditions(rng), judge)


@_step("code_hop", "start", "update", "condition", "choose")
def scratch_hop(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, G: Table, legs: dict[str, Leg], y: dict[str, FieldArray]) -> None:
        order = type(G.matrix).order
        sent = []
        for q, theta in reply.by_key(G.columns, "a dict with a θ for each transmit port").items():
            sent.append(theta.vector(order, len(y[owner(q)]), f"θ of {q}") @ y[owner(q)])
        for t, leg in legs.items():
            heard = part(G, leg.P, G.columns) @ np.vstack(sent)
            reply.require(
                np.linalg.matrix_rank(heard) == len(leg.P),
                f"With your weights the ports send {np.vstack(sent).tolist()}. Then the flow to {t} hears "
                f"{heard.tolist()}, which is singular. Your earlier steps pass their checks, so look at "
                "how this one hands each result to the next.",
            )

    for hop in some_hops():
        try:
            examine(answer, [hop._asdict()], judge)
        except Blank:
            raise
        except Wrong as wrong:
            wrong.preface(_first_singular(answer, hop.G, hop.legs, hop.y))
            raise


def _first_singular(code_hop: object, G: Table, legs: dict[str, Leg], y: dict[str, FieldArray]) -> str:
    """Run the student's function again, and find where an F·A first becomes singular.

    Two products are watched: the true one, which follows from each θ that the student's `choose` gives,
    and the one that their `update` returns.
    """
    advice: list[str] = []
    sent: dict[str, FieldArray] = {}

    def true_H(leg: Leg) -> FieldArray:
        rows = {q: y[owner(p)][number(p)] for q, p in leg.matched.items()} | sent
        return part(G, leg.P, list(rows)) @ np.vstack(list(rows.values()))

    def watch(frame: FrameType, event: str, result: Any) -> None:
        if event != "return" or advice or result is None or not frame.f_back:
            return
        lost = []
        if frame.f_code.co_name == "choose":
            q = G.columns[len(sent)]
            sent[q] = result @ y[owner(q)]
            lost = [t for t, leg in legs.items() if np.linalg.det(true_H(leg)) == 0]
        elif frame.f_code.co_name == "update" and np.linalg.det(result[0] @ result[1]) == 0:
            lost = [name for name in frame.f_back.f_locals.values() if isinstance(name, str) and name in legs]
        if lost and sent:
            advice.append(
                f"F·A first became singular at {list(sent)[-1]}, for {lost[0]}. Up to there, did every "
                "call of `condition` and `update` get that destination's own row, alpha and safe "
                "for that port?"
            )

    watching(watch, lambda: ask(code_hop, G=G, legs=legs, y=y))
    return "".join(advice)


# Part 3: rounds


@_step("in_rounds")
def scratch_rounds(answer: object, rng: Generator) -> None:
    def spread(M: FieldArray, C: FieldArray) -> FieldArray:
        p, k = type(C).order, len(C)
        return type(C)(over_rounds(arithmetic(p), Extension(p, k).modulus, digits(M, p, k)))

    def unspread(M: FieldArray, C: FieldArray) -> FieldArray:
        return by_port(spread(M, C), len(C))

    def entrywise(M: FieldArray, C: FieldArray) -> FieldArray:
        places = type(C)(digits(M, type(C).order, len(C)))
        return sum((np.kron(C**n, places[..., n]) for n in range(1, len(C))), np.kron(C**0, places[..., 0]))

    cases = [(2, 2, M) for M in ([[1]], [[2]], [[3]], [[1, 2]], [[2], [3]])]
    cases += [(3, 1, [[2, 1]]), (2, 3, [[4]]), (3, 2, [[5, 7], [6, 1]]), (2, 3, [[7, 0, 2], [5, 6, 3]])]
    cases += [(2, 4, [[9, 14], [3, 0], [8, 5]])]
    inputs = [
        {"M": GF(p**k)(M), "C": GF(p)(companion(arithmetic(p), Extension(p, k).modulus))} for p, k, M in cases
    ]
    advice = "Your blocks are right, but each is in one piece. Spread them out, so that round 0 comes first."
    powers = "{C} ** n acts on each entry. For a matrix's power, use np.linalg.matrix_power."
    compare(answer, inputs, spread, "The matrix", {advice: unspread, powers: entrywise})


@_step("decoder")
def scratch_decoder(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, heard: FieldArray, used: list[int]) -> None:
        matrix = reply.matrix(type(heard).order, heard.T.shape, "The decoder")
        reply.same(matrix @ heard, type(heard).Identity(len(used)), f"{matrix.tolist()} @ heard")
        _require_galois(reply, heard, "The decoder")

    inputs = [{"heard": GF(5)([[2]]), "used": [0]}, {"heard": GF(5)([[0], [2]]), "used": [1]}]
    inputs += [{"heard": GF(5)([[1, 2], [0, 3]]), "used": [0, 1]}]
    inputs += [{"heard": GF(2)([[1, 1], [1, 1], [0, 1]]), "used": [0, 2]}]
    for order, ports, used in ((4, 4, [1, 3]), (3, 3, [2, 0]), (7, 5, [0, 2, 3])):
        heard = drawn(rng, GF(order), ports, len(used))
        heard[used] = nonsingular(rng, GF(order), len(used))
        inputs.append({"heard": heard, "used": used})
    examine(answer, inputs, judge)


@_step("my_code", "find_flows", "code_hop", "in_rounds", "decoder")
def scratch_code(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, net: Network) -> None:
        code = reply.instance(Code, "a lab.Code")
        k = fewest_rounds(net.order, len(net.destinations))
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
    nets = (
        next(some_networks()),
        spare,
        examples.crosstalk(),
        *stars,
        examples.tight(3),
        examples.four_layers(),
    )
    examine(answer, ({"net": net} for net in nets), judge)
