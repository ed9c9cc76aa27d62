"""Graded lab 1: cuts and flows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, product

from numpy.random import Generator

from ....flow.forwarding import forward
from ....flow.largest import find_flow
from ....flow.theorem import Flow, toggled
from ....network.code import Code
from ....network.cuts import cut
from ....network.layers import Network, Port
from .. import samples
from ..asking import compare, examine
from ..reply import Reply
from ..samples import FieldArray
from ..writing import written
from .common import judge_parts
from .lab3_choices import own_code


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
    net, t = flow.network, flow.destination

    def free(name: str, side: str) -> list[tuple[str, Port]]:
        used = (flow.receive if side == "rx" else flow.transmit).get(name, ())
        return [(side, Port(name, n)) for n in range(getattr(net.nodes[name], side)) if n not in used]

    relays = [
        [pair for v in layer for pair in product(free(v.name, "rx"), free(v.name, "tx"))]
        for layer in net.layers[1 : net.layer_of[t] - 1]
    ]
    for path in product(product(free(net.source, "tx"), free(t, "rx")), *relays):
        larger = toggled(flow, chain(*path))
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

    nets = samples.networks(rng, 4)
    inputs = ({"flow": flow} for net in nets for flow in samples.growing_flows(net, net.destinations[0]))
    examine(answer, inputs, judge)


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

    judge_parts(answer, ("blocked", "largest"), judge)


def own_message(answer: object, rng: Generator, net: Network) -> None:
    """A scheme and a message. In lab 1 the scheme is a flow to forward along, and in lab 4 it is a code."""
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
