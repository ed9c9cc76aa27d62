"""The graded labs. A checker with a third argument is about the student's own network."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from ...algebra.field import all_vectors, arithmetic
from ...flow.forwarding import forward
from ...flow.largest import find_flow
from ...flow.theorem import Flow, flow_of
from ...multicast.construction import construct
from ...multicast.rounds import companion, over_rounds
from ...network.code import Code
from ...network.cuts import cut
from ...network.layers import Network
from .. import samples
from ..asking import ask
from ..reply import Reply
from ..samples import drawn, nonsingular, sizes
from .multicast import rule


def minimum_cuts(answer: Any, rng: Generator) -> None:
    for net in samples.networks(rng):
        t = net.destinations[-1]
        reply, least = ask(answer, net=net, t=t), find_flow(net, t).rate
        got = [
            frozenset(Reply(side, reply.inputs).instance(set | frozenset, "a list of sets"))
            for side in reply.instance(list, "a list of sets")
        ]
        wanted = [frozenset(side) for side in samples.sides(net, t) if cut(net, side).rank == least]
        for side in got:
            reply.require(
                side in wanted, f"{sorted(side)} is not the source's side of a cut of rank {least}."
            )
        for side in wanted:
            reply.require(
                got.count(side) == 1,
                f"{sorted(side)} is a minimum cut, but you list it {got.count(side)} times.",
            )


def _extensions(flow: Flow) -> Iterator[Flow]:
    """The flows that keep all of this one's ports, and add one more on each side of one node a layer."""
    net, t = flow.network, flow.destination

    def free(name: str, side: str) -> list[int]:
        return [
            n
            for n in range(getattr(net.nodes[name], side))
            if n not in (flow.receive if side == "rx" else flow.transmit).get(name, ())
        ]

    relays = [
        [(v, p, q) for v, _, _ in layer for p in free(v, "rx") for q in free(v, "tx")]
        for layer in net.layers[1 : net.layer_of[t] - 1]
    ]
    for first, last, route in product(free(net.source, "tx"), free(t, "rx"), product(*relays)):
        receive = {v: (*flow.receive.get(v, ()), p) for v, p, _ in [*route, (t, last, 0)]}
        transmit = {v: (*flow.transmit.get(v, ()), q) for v, _, q in [*route, (net.source, 0, first)]}
        if not (
            larger := Flow(net, t, {**flow.receive, **receive}, {**flow.transmit, **transmit})
        ).violations():
            yield larger


def greedy_step(answer: Any, rng: Generator) -> None:
    for net in samples.networks(rng, 4):
        t = net.destinations[0]
        paths = find_flow(net, t).paths
        for flow in (flow_of(net, t, paths[:n]) for n in range(len(paths) + 1)):
            reply = ask(answer, flow=flow)
            got = reply.instance(Flow, "a lab.Flow")
            reply.require(
                (got.network, got.destination) == (net, t) and not got.violations(),
                f"The result is no flow to {t}: {got.violations()}.",
            )
            for old, new in ((flow.receive, got.receive), (flow.transmit, got.transmit)):
                reply.require(
                    all({*old[v]} <= {*new.get(v, ())} for v in old),
                    "A greedy step must keep every port that is in use.",
                )
            reply.same(got.rate, flow.rate + any(_extensions(flow)), "The rate")


def blocked_flow(answer: Any, _: Generator, net: Network) -> None:
    reply = Reply(answer)
    blocked, largest = (part.instance(Flow, "a lab.Flow") for part in reply.parts("blocked", "largest"))
    for flow, name, rate in ((blocked, "blocked", 1), (largest, "largest", 2)):
        reply.require(
            (flow.network, flow.destination) == (net, "t"), f"{name} should go to t in your own network."
        )
        reply.require(not flow.violations(), f"{name} is no flow: {flow.violations()}.")
        reply.same(flow.rate, rate, f"The rate of {name}")
    reply.require(
        not any(_extensions(blocked)),
        "A second path can be added to your blocked flow without moving the first.",
    )


def forwarding_matrix(answer: Any, rng: Generator) -> None:
    for net in samples.networks(rng):
        flow = find_flow(net, net.destinations[0])
        for name in sorted(set(flow.transmit) - {net.source}):
            crossed = Flow(
                net, flow.destination, flow.receive, {**flow.transmit, name: flow.transmit[name][::-1]}
            )
            for each in (flow, crossed):
                reply, wanted = ask(answer, flow=each, name=name), forward(each).encoders[name]
                reply.same(np.array(reply.matrix(net.order, wanted.shape)), wanted, "The matrix")


def new_inverse(answer: Any, rng: Generator) -> None:
    for F, R in sizes(most=4):
        H, alpha, v = nonsingular(rng, F, R), drawn(rng, F, R), drawn(rng, F, R)
        if np.linalg.det(new := H + np.outer(alpha, v)) != 0:
            reply = ask(answer, H_inverse=np.linalg.inv(H), alpha=alpha, v=v)
            reply.same(reply.matrix(F.order, (R, R)) @ new, F.Identity(R), "Your matrix times H + αv")


def hop_determinants(answer: Any, rng: Generator) -> None:
    for F, R in sizes():
        G, A, X = drawn(rng, F, R, R + 2), nonsingular(rng, F, R), drawn(rng, F, R + 2, R)
        used = sorted(rng.permutation(R + 2)[:R].tolist())
        reply, rows, wanted = ask(answer, G=G, used=used, A=A, X=X), F.Zeros(X.shape), F.Zeros(len(X))
        rows[used] = A
        for q in range(len(X)):
            rows[q] = X[q]
            wanted[q] = np.linalg.det(G @ rows)
        reply.same(reply.vector(F.order, len(X), "The determinants"), wanted, "The determinants")


def bystander(answer: Any, _: Generator, net: Network) -> None:
    reply, steps = Reply(answer), construct(net).steps
    index, values = reply.parts("n", "theta")
    n = index.number("a step's number")
    reply.require(n in range(len(steps)), f"n should be a whole number from 0 to {len(steps) - 1}, not {n}.")
    choice = steps[int(n)].choice
    who = choice.forbidden_by(values.vector(net.order, len(choice.heard), "θ"))
    reply.require(who, f"Nobody forbids that θ at port {choice.port}.")
    for t in who:
        reply.require(choice.matched[t] is None, f"{t} forbids it, but is in Case 1 at port {choice.port}.")


def first_product(answer: Any, rng: Generator) -> None:
    for F, R in sizes():
        G, Y = drawn(rng, F, R, R + 1), drawn(rng, F, R + 1, R)
        P, Q = (rng.permutation(R + 1)[:R].tolist() for _ in range(2))
        reply = ask(answer, G=G, Y=Y, pairs=list(zip(P, Q, strict=True)))
        reply.same(reply.matrix(F.order, (R, R), "H"), G[:, Q] @ Y[P], "H")


def first_allowed(answer: Any, rng: Generator) -> None:
    for choice in samples.choices(rng, 64):
        thetas = choice.field(rng.permutation(all_vectors(choice.field.order, len(choice.heard))))
        reply, n = (
            ask(answer, choice=choice, thetas=thetas),
            next(n for n, theta in enumerate(thetas) if not choice.forbidden_by(theta)),
        )
        theta, draws = reply.parts("theta", "draws")
        reply.same(theta.vector(choice.field.order, thetas.shape[1], "θ"), thetas[n], "θ")
        reply.same(draws.number(), n + 1, "The number of draws")


one_at_a_time = rule


def allowed(answer: Any, rng: Generator) -> None:
    for choice in samples.choices(rng):
        for theta in drawn(rng, choice.field, 4, len(choice.heard)):
            reply = ask(answer, choice=choice, theta=theta)
            reply.same(
                bool(reply.instance(bool | np.bool_, "True or False")),
                not choice.forbidden_by(theta),
                "The answer",
            )


def own_code(answer: Any, _: Generator, net: Network) -> None:
    reply = Reply(answer)
    code = reply.instance(Code, "a lab.Code")
    reply.require(code.network == net, "The code should be for your own network.")
    reply.same((code.rate, code.rounds), (2, construct(net).rounds), "The rate and the number of rounds")
    for t in code.failures():
        reply.fail(f"{t} cannot decode: it receives rank {code.ranks()[t]} of {code.symbols}.")


def irreducible(answer: Any, rng: Generator) -> None:
    import sympy

    moduli = [
        (p, [*low, 1])
        for p, k in ((2, 1), (2, 2), (3, 2), (2, 3), (2, 4))
        for low in all_vectors(p, k).tolist()
    ]
    for p, modulus in moduli + [(p, [*rng.integers(p, size=4).tolist(), 1]) for p in (3, 5) * 10]:
        reply, wanted = (
            ask(answer, modulus=modulus, p=p),
            sympy.Poly(modulus[::-1], sympy.Symbol("D"), modulus=p).is_irreducible,
        )
        reply.same(
            bool(reply.instance(bool | np.bool_, "True or False")),
            wanted,
            "The answer",
            "A polynomial with no root can still split." * (not wanted and len(modulus) > 4),
        )


def encoder(answer: Any, rng: Generator) -> None:
    for F, k in sizes((2, 3)):
        modulus, T, base = [*drawn(rng, F, k).tolist(), 1], drawn(rng, F, k, 2, 3), arithmetic(F.order)
        reply = ask(answer, T=T, C=F(companion(base, modulus)))
        wanted = over_rounds(base, modulus, np.array(T, dtype=np.int64).transpose(1, 2, 0))
        reply.same(
            np.array(reply.matrix(F.order, wanted.shape)),
            wanted,
            "The encoder",
            "Round 0's ports come first.",
        )


def times(answer: Any, rng: Generator) -> None:
    for F, k in sizes((2, 3, 5), most=4):
        a, b, low = (drawn(rng, F, k).tolist() for _ in range(3))
        reply = ask(answer, a=a, b=b, modulus=[*low, 1], p=F.order)
        wanted = over_rounds(arithmetic(F.order), [*low, 1], np.array([[a]])) @ b % F.order
        reply.same(np.array(reply.vector(F.order, k, "The product")), wanted, "The product")
