"""The graded labs. A checker with a third argument is about the student's own network."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from ....algebra.field import GF, all_vectors, arithmetic
from ....flow.forwarding import forward
from ....flow.largest import find_flow
from ....flow.theorem import Flow, flow_of
from ....multicast.choice import Choice
from ....multicast.construction import construct
from ....multicast.record import Step
from ....multicast.rounds import by_port, companion, over_rounds
from ....network.code import Code
from ....network.cuts import cut
from ....network.layers import Network
from .. import samples
from ..asking import compare, examine
from ..reply import Reply, Wrong
from ..samples import drawn, nonsingular, sizes
from ..writing import written
from .multicast import rule

if TYPE_CHECKING:
    from galois import FieldArray


def minimum_cuts(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, net: Network, t: str) -> None:
        sides = reply.instance(list, "a list of sets")
        least = find_flow(net, t).rate
        got = [replace(reply, value=side).instance(set | frozenset, "a list of sets") for side in sides]
        wanted = [side for side in samples.sides(net, t) if cut(net, side).rank == least]
        for side in got:
            reply.require(
                side in wanted, f"{written(side)} is not the source's side of a cut of rank {least}."
            )
        for side in wanted:
            reply.require(
                got.count(side) == 1,
                f"{written(side)} is a minimum cut, but you list it {got.count(side)} times.",
            )

    inputs = ({"net": net, "t": t} for net in samples.networks(rng, 3) for t in net.destinations)
    examine(answer, inputs, judge)


def _extensions(flow: Flow) -> Iterator[Flow]:
    """The flows that keep all of this one's ports, and add one more on each side of one node a layer."""
    net = flow.network
    t = flow.destination

    def free(name: str, side: str) -> list[int]:
        used = flow.receive if side == "rx" else flow.transmit
        return [n for n in range(getattr(net.nodes[name], side)) if n not in used.get(name, ())]

    relays = [
        [(v, p, q) for v, _, _ in layer for p in free(v, "rx") for q in free(v, "tx")]
        for layer in net.layers[1 : net.layer_of[t] - 1]
    ]
    for first, last, route in product(free(net.source, "tx"), free(t, "rx"), product(*relays)):
        receive = {v: (*flow.receive.get(v, ()), p) for v, p, _ in [*route, (t, last, 0)]}
        transmit = {v: (*flow.transmit.get(v, ()), q) for v, _, q in [*route, (net.source, 0, first)]}
        larger = Flow(net, t, {**flow.receive, **receive}, {**flow.transmit, **transmit})
        if not larger.violations():
            yield larger


def _require_flow(reply: Reply, flow: Flow, name: str) -> None:
    for number, reason in flow.violations():
        reply.fail(f"{name} is no flow. Property {number} fails: {reason}.")


def greedy_step(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, flow: Flow) -> None:
        got = reply.instance(Flow, "a lab.Flow")
        t = flow.destination
        reply.require((got.network, got.destination) == (flow.network, t), f"The result should go to {t}.")
        _require_flow(reply, got, "The result")
        for old, new in ((flow.receive, got.receive), (flow.transmit, got.transmit)):
            for v in old:
                reply.require({*old[v]} <= {*new.get(v, ())}, f"The result drops a port that {v} was using.")
        rate = flow.rate + 1 if any(_extensions(flow)) else flow.rate
        replace(reply, value=got.rate).expect(rate, "The rate")

    def inputs() -> Iterator[dict[str, Flow]]:
        for net in samples.networks(rng, 4):
            t = net.destinations[0]
            paths = find_flow(net, t).paths
            yield from ({"flow": flow_of(net, t, paths[:n])} for n in range(len(paths) + 1))

    examine(answer, inputs(), judge)


def _judge_parts(answer: object, names: tuple[str, ...], judge: Callable[[str, Reply], None]) -> None:
    """Judge each part of an answer by itself. A failure says what share of them is right."""
    failures = []
    for name, part in zip(names, Reply(answer).parts(*names), strict=True):
        try:
            judge(name, part)
        except Wrong as wrong:
            failures.append(wrong)
    if failures:
        first = failures[0]
        first.args = ("\n".join(map(str, failures)),)
        first.share = 1 - len(failures) / len(names)
        raise first


def blocked_flow(answer: object, _: Generator, net: Network) -> None:
    def judge(name: str, part: Reply) -> None:
        flow = part.instance(Flow, f"a lab.Flow for {name}")
        part.require(
            (flow.network, flow.destination) == (net, "t"), f"{name} should go to t in your own network."
        )
        _require_flow(part, flow, name)
        Reply(flow.rate).expect(1 if name == "blocked" else 2, f"The rate of {name}")
        part.require(
            not any(_extensions(flow)),
            "A second path can be added to your blocked flow without moving the first.",
        )

    _judge_parts(answer, ("blocked", "largest"), judge)


def own_message(answer: object, rng: Generator, net: Network) -> None:
    """Lab 1 gives a flow, which is forwarded along, and lab 4 a code."""
    scheme, values = Reply(answer).parts("scheme", "message")
    code = scheme.instance(Flow | Code, "a lab.Flow or a lab.Code")
    scheme.require(code.network == net, "The flow or code should be for your own network.")
    if isinstance(code, Flow):
        _require_flow(scheme, code, "That")
        Reply(code.rate).expect(2, "The rate")
        code = forward(code)
    own_code(code, rng, net)
    t = net.destinations[-1]
    message = values.vector(net.order, code.symbols, "The message")
    heard = code.trace(message)[0][t].ravel().tolist()
    wanted = [1, 2, 0, 1][: code.symbols]
    values.require(heard == wanted, f"With your message, {t} would hear {heard}, and not {wanted}.")


def forwarding_matrix(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for net in samples.networks(rng):
            flow = find_flow(net, net.destinations[0])
            for name in sorted(set(flow.transmit) - {net.source}):
                for receive, transmit in product((1, -1), repeat=2):
                    crossed = replace(
                        flow,
                        receive={**flow.receive, name: flow.receive[name][::receive]},
                        transmit={**flow.transmit, name: flow.transmit[name][::transmit]},
                    )
                    yield {"flow": crossed, "name": name}

    def model(flow: Flow, name: str) -> FieldArray:
        return flow.network.field(forward(flow).encoders[name])

    slips = {"Yours is the transpose. Rows are transmit ports.": lambda flow, name: model(flow, name).T}
    compare(answer, inputs(), model, "The matrix", slips)


def new_inverse(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, FieldArray]]:
        for field, R in sizes((5, 4, 3, 2), most=4, each=2):
            H = nonsingular(rng, field, R)
            alpha = drawn(rng, field, R)
            v = drawn(rng, field, R)
            if np.linalg.det(H + np.outer(alpha, v)) != 0:
                yield {"H_inverse": np.linalg.inv(H), "alpha": alpha, "v": v}

    def model(H_inverse: FieldArray, alpha: FieldArray, v: FieldArray) -> FieldArray:
        return np.linalg.inv(np.linalg.inv(H_inverse) + np.outer(alpha, v))

    slips = {
        "Your correction has the wrong sign.": lambda H_inverse, alpha, v: (
            2 * H_inverse - model(H_inverse, alpha, v)
        )
    }
    compare(answer, inputs(), model, "The inverse", slips)


def hop_determinants(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, R in sizes((5, 4, 3, 2)):
            G = drawn(rng, field, R, R + 2)
            A = nonsingular(rng, field, R)
            X = drawn(rng, field, R + 2, R)
            yield {"G": G, "used": sorted(rng.permutation(R + 2)[:R].tolist()), "A": A, "X": X}

    def model(G: FieldArray, used: list[int], A: FieldArray, X: FieldArray) -> FieldArray:
        rows, determinants = type(G).Zeros(X.shape), type(G).Zeros(len(X))
        rows[used] = A
        for q in range(len(X)):
            rows[q] = X[q]
            determinants[q] = np.linalg.det(G @ rows)
        return determinants

    compare(answer, inputs(), model, "The determinants")


def bystander(answer: object, _: Generator, net: Network) -> None:
    reply = Reply(answer)
    steps = construct(net).steps
    index, values = reply.parts("n", "theta")
    n = index.number("a step's number")
    reply.require(
        n in range(len(steps)), f"n should be a whole number from 0 to {len(steps) - 1}, not {index}."
    )
    choice = steps[int(n)].choice
    who = choice.forbidden_by(values.vector(net.order, len(choice.heard), "θ"))
    reply.require(who, f"Nobody forbids that θ at port {choice.port}.")
    for t in who:
        reply.require(choice.matched[t] is None, f"{t} forbids it, but is in Case 1 at port {choice.port}.")


def _busy_step(net: Network) -> Step:
    """That of the transmit port of c which has wires."""
    return next(step for step in construct(net).steps if step.port.node == "c" and step["t1"].case == 1)


def own_update(answer: object, _: Generator, net: Network) -> None:
    step = _busy_step(net)
    # The construction's own weights are equal here, so its H cannot be copied.
    surprise = step.choice.field([3, 4, 5]) @ step.choice.heard - step.x

    def judge(t: str, part: Reply) -> None:
        wanted = step[t].H + np.outer(step[t].alpha, surprise)
        got = part.matrix(net.order, (2, 2), f"{t}'s H")
        if not np.array_equal(got, wanted):
            added = step[t].H_before + np.outer(step[t].alpha, surprise + step.x)
            slips = {
                f"That is {t}'s H before the update.": step[t].H_before,
                f"That is {t}'s H for the construction's own θ.": step[t].H,
                f"{t} is in Case 1, so the assumed row is replaced. You have added to it.": added,
            }
            part.spot(got, slips)
            part.fail(f"{t}'s new H is not {got.tolist()}.")

    _judge_parts(answer, net.destinations, judge)


def own_vetoes(answer: object, _: Generator, net: Network) -> None:
    choice = _busy_step(net).choice

    def judge(t: str, part: Reply) -> None:
        theta = part.vector(net.order, len(choice.heard), f"The θ for {t}")
        who = choice.forbidden_by(theta)
        part.require(
            list(who) == [t],
            f"Only {t} should forbid {theta.tolist()}, but it is forbidden by {', '.join(who) or 'nobody'}.",
        )

    _judge_parts(answer, net.destinations, judge)


def first_product(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, R in sizes((5, 4, 3, 2)):
            P, Q = (rng.permutation(R + 1)[:R].tolist() for _ in range(2))
            G, Y = drawn(rng, field, R, R + 1), drawn(rng, field, R + 1, R)
            yield {"G": G, "Y": Y, "pairs": list(zip(P, Q, strict=True))}

    def model(G: FieldArray, Y: FieldArray, pairs: list[tuple[int, int]]) -> FieldArray:
        return G[:, [q for _, q in pairs]] @ Y[[p for p, _ in pairs]]

    compare(answer, inputs(), model, "F·A")


def first_allowed(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for choice in samples.choices(rng, 2):
            thetas = choice.field(rng.permutation(all_vectors(choice.field.order, len(choice.heard))))
            needed = draws_needed(choice, thetas)
            yield {"choice": choice, "thetas": thetas[: needed + rng.integers(3)]}

    def draws_needed(choice: Choice, thetas: FieldArray) -> int:
        return next(n for n, theta in enumerate(thetas, 1) if not choice.forbidden_by(theta))

    def model(choice: Choice, thetas: FieldArray, start: int = 1) -> dict[str, object]:
        index = draws_needed(choice, thetas) - 1
        return {"theta": thetas[index], "draws": start + index}

    slips = {"You count draws from 0, but the first is a draw too.": partial(model, start=0)}
    compare(answer, inputs(), model, slips=slips)


one_at_a_time = rule


def allowed(answer: object, rng: Generator) -> None:
    inputs = (
        {"choice": choice, "theta": theta}
        for choice in samples.choices(rng, 3)
        for theta in drawn(rng, choice.field, 4, len(choice.heard))
    )
    compare(answer, inputs, lambda choice, theta: not choice.forbidden_by(theta))


def own_code(answer: object, _: Generator, net: Network) -> None:
    reply = Reply(answer)
    code = reply.instance(Code, "a lab.Code")
    reply.require(code.network == net, "The code should be for your own network.")
    Reply(code.rate).expect(2, "The rate")
    Reply(code.rounds).expect(construct(net).rounds, "The number of rounds")
    for t in code.failures():
        sent = [code.trace(message)[1] for message in np.eye(code.symbols)]
        mute = "".join(
            f" No part of the message gets from {u} to {t}: is one of the ports that {u} uses idle?"
            for u, v in net.links
            if v == t and not any(np.any(net.link(u, t) @ each[u].T) for each in sent)
        )
        reply.fail(f"{t} cannot decode: it receives rank {code.ranks()[t]} of {code.symbols}.{mute}")


def irreducible(answer: object, rng: Generator) -> None:
    import sympy

    def model(modulus: list[int], p: int) -> bool:
        return bool(sympy.Poly(modulus[::-1], sympy.Symbol("D"), modulus=p).is_irreducible)

    def rootless(modulus: list[int], p: int) -> bool:
        return len(modulus) == 2 or all(np.polyval(modulus[::-1], np.arange(p)) % p)

    every = ((2, 1), (3, 1), (2, 2), (3, 2), (5, 2), (2, 3), (3, 3), (2, 4), (3, 4))
    moduli = [(p, low) for p, k in every for low in all_vectors(p, k).tolist()]
    moduli += [(5, low) for low in ([4, 0, 4, 0], *rng.integers(5, size=(8, 4)).tolist())]
    slips = {"You look only for roots, but a polynomial with none can still split.": rootless}
    compare(answer, ({"modulus": [*low, 1], "p": p} for p, low in moduli), model, slips=slips)


def encoder(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, FieldArray]]:
        for field, k in sizes((3, 2, 5), each=1):
            for shape in ((1, 1), (2, 1), (2, 3)):
                C = companion(arithmetic(field.order), [*drawn(rng, field, k).tolist(), 1])
                yield {"T": drawn(rng, field, k, *shape), "C": field(C)}

    def model(T: FieldArray, C: FieldArray) -> FieldArray:
        modulus = [*(-C[:, -1]).tolist(), 1]
        entries = np.array(T, dtype=np.int64).transpose(1, 2, 0)
        return type(C)(over_rounds(arithmetic(type(C).order), modulus, entries))

    advice = "Yours is sorted by port. All of round 0's ports come first."
    compare(answer, inputs(), model, "The encoder", {advice: lambda T, C: by_port(model(T, C), len(C))})


def times(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, k in sizes((2, 3, 5), most=4):
            a, b, low = (drawn(rng, field, k).tolist() for _ in range(3))
            yield {"a": a, "b": b, "modulus": [*low, 1], "p": field.order}

    def model(a: list[int], b: list[int], modulus: list[int], p: int) -> FieldArray:
        return GF(p)(over_rounds(arithmetic(p), modulus, np.array([[a]])) @ b % p)

    compare(answer, inputs(), model, "The product")
