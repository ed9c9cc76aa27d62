"""Lessons 01 to 03."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.random import Generator

from ... import examples
from ...algebra.field import GF
from ...flow import largest
from ...flow.theorem import Flow, flow_of
from ...graphs import wireless
from ...network import cuts
from .. import samples
from ..asking import ask
from ..reply import Reply
from ..samples import drawn, nonsingular, sizes


def solve_gf4(answer: Any, _: Generator) -> None:
    reply, F = Reply(answer), GF(4)
    left = F(2) * (x := reply.element(4)) + F(3)
    reply.require(left == 2, f"With x = {x}, the tables give 2·x + 3 = {left}, not 2.")


def shift(answer: Any, _: Generator) -> None:
    for q in range(1, 5):
        for n in range(q, -1, -1):
            reply = ask(answer, q=q, n=n)
            got, wanted = np.array(reply.matrix(2, (q, q))), wireless.shift(q, n)
            hint = "Yours moves bits up. Rows are what is heard." if np.array_equal(got.T, wanted) else ""
            reply.same(got, wanted, "The matrix", hint)


def coding_vectors(answer: Any, _: Generator) -> None:
    reply, net = Reply(answer), examples.four_layers()
    got, wanted = reply.matrix(2, (4, 3), "Y"), net.transfer(2) @ net.transfer(1)
    for port, row, right, weights in zip(net.ports(3, "rx"), got, wanted, net.G(2), strict=True):
        senders = " and ".join(
            str(q) for q, weight in zip(net.ports(2, "tx"), weights, strict=True) if weight
        )
        reply.require(
            (row == right).all(),
            f"The row for {port} is not {row.tolist()}. That port hears the sum of {senders}, modulo 2.",
        )


def cut_by_hand(answer: Any, _: Generator) -> None:
    reply, cut = Reply(answer), cuts.cut(examples.four_layers(), ["s", "a", "c"])
    got, wires = (
        reply.number("the rank, a whole number"),
        sum(np.count_nonzero(cut.crossing(i)[2]) for i in (1, 2, 3)),
    )
    reply.require(got != wires, f"{got} wires cross this cut, but its capacity is a rank.")
    reply.require(
        got == cut.rank,
        f"The rank is not {got}. Add the ranks of three blocks: s → b, a → d, and c → t1 and t2.",
    )


def cut_rank(answer: Any, rng: Generator) -> None:
    for net in samples.networks(rng, 4):
        for side in samples.sides(net, net.destinations[0]):
            reply, cut = ask(answer, net=net, side=side), cuts.cut(net, side)
            got, blocks = reply.number("the rank"), [cut.crossing(i)[2] for i in range(1, len(net.layers))]
            if got != cut.rank:
                real = got == sum(np.linalg.matrix_rank(block) for block in blocks if block.size)
                hint = (
                    " That is the rank over the reals: np.block returns a plain array, "
                    "so wrap it in net.field."
                    if real
                    else " Join each hop's links into one matrix before taking its rank."
                )
                reply.fail(
                    f"The hops have the ranks {list(cut.ranks)}, which add up to {cut.rank}, "
                    f"but you returned {got}.{hint}"
                )


def capacity(answer: Any, rng: Generator) -> None:
    for net in samples.networks(rng):
        reply, flow = ask(answer, net=net), largest.bottleneck(net)
        got = reply.number("the capacity")
        reply.require(
            got <= flow.rate,
            f"You returned {got}, but the cut {sorted(flow.cut.nodes)} has rank {flow.rate} for "
            f"{flow.destination}.",
        )
        reply.require(
            got == flow.rate,
            f"You returned {got}, but every cut that keeps a destination out has rank {flow.rate} or more.",
        )


def flow_by_hand(answer: Any, _: Generator) -> None:
    reply = Reply(answer)
    flow = reply.instance(Flow, "a lab.Flow")
    reply.require(
        (flow.network, flow.destination) == (examples.four_layers(), "t2"),
        "The flow should go to t2, in the running example.",
    )
    for number, reason in flow.violations():
        reply.fail(f"Property {number} fails: {reason}.")
    reply.require(flow.rate == 3, f"That is a flow, but its rate is {flow.rate}, not 3.")


def is_flow(answer: Any, rng: Generator) -> None:
    everything = [0, 1, 2]
    flows = [Flow(samples.ODD, "t", {"t": everything}, {"s": everything})]
    flows.append(
        Flow(examples.tight(2), "t1", {"a": [0], "t2": [1]}, {"s": [0], "a": [0]})
    )  # only property 3 fails
    flows.append(
        Flow(examples.tight(2), "t1", {"a": [0], "t1": [1]}, {"s": [0], "b": [0]})
    )  # only property 1 fails
    for net in samples.networks(rng, 3):
        t = net.destinations[0]
        paths = largest.find_flow(net, t).paths
        for flow in (flow_of(net, t, paths[:n]) for n in range(1, len(paths) + 1)):
            flows.append(flow)
            for name, used in flow.transmit.items():
                moved = [(n + 1) % net.nodes[name].tx for n in used]
                flows += [
                    Flow(net, t, flow.receive, {**flow.transmit, name: ports}) for ports in (moved, used[1:])
                ]
    for flow in sorted(flows, key=lambda flow: len(flow.network.nodes)):
        reply = ask(answer, flow=flow)
        got = reply.instance(bool | np.bool_, "True or False")
        for number, reason in flow.violations() if got else ():
            reply.fail(
                f"You returned True, but property {number} fails: {reason}."
                + " Test each rank, over the field." * ("singular" in reason)
            )
        reply.require(got or flow.violations(), "You returned False, but all four properties hold.")


def decode(answer: Any, rng: Generator) -> None:
    for F, R in sizes(each=2):
        blocks, heard = [nonsingular(rng, F, R) for _ in range(R)], (message := drawn(rng, F, R))
        for block in blocks:
            heard = block @ heard
        reply = ask(answer, blocks=blocks, heard=heard)
        reply.same(
            reply.vector(F.order, R, "The message"),
            message,
            "The message",
            "The last hop must be undone first.",
        )
