"""Lessons 01 to 03."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from .... import examples
from ....algebra.field import GF
from ....flow import largest
from ....flow.theorem import Flow
from ....graphs import wireless
from ....network import cuts
from ....network.layers import Network
from .. import samples
from ..asking import compare, examine
from ..reply import Reply
from ..samples import drawn, nonsingular, sizes

if TYPE_CHECKING:
    from galois import FieldArray

_REALS = "Your ranks are over the reals. Wrap each plain array in the network's field first."


def solve_gf4(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    field = GF(4)
    x = reply.element(4)
    left = field(2) * x + field(3)
    reply.require(
        left == 2, f"With x = {x}, the tables give 2·x = {field(2) * x}, and adding 3 gives {left}, not 2."
    )


def one_plus_sum(answer: object, rng: Generator) -> None:
    """1 + v[0] + v[1] + ..., for a galois vector that may be empty."""

    def model(v: FieldArray) -> FieldArray:
        return sum(v, start=type(v)(1))

    vectors = [
        GF(5)([2]),
        GF(4)([1]),
        GF(4)([2]),
        GF(5)([]),
        GF(4)([]),
        GF(2)([1, 1]),
        GF(5)([3, 4]),
        GF(4)([2, 3]),
    ]
    vectors += [drawn(rng, field, n + 2) for field, n in sizes((2, 3, 4, 7, 8), each=1)]
    slips = {
        "You left out the 1.": lambda v: model(v) - type(v)(1),
        "You left out {v}[0].": lambda v: model(v[1:]),
        "You left out the last entry of {v}.": lambda v: model(v[:-1]),
        "You add plain integers and take a remainder, which is right only in a prime field.": lambda v: (
            (1 + sum(v.tolist())) % type(v).order
        ),
        "You add plain integers. Add the field's elements.": lambda v: 1 + sum(v.tolist()),
    }
    compare(answer, [{"v": v} for v in vectors], model, "The sum", slips)


def shift(answer: object, _: Generator) -> None:
    inputs = [{"q": q, "n": n} for q in range(1, 6) for n in range(q, -1, -1)]
    slips = {
        "Yours moves bits up. Rows are what is heard.": lambda q, n: GF(2)(wireless.shift(q, n).T),
        "Yours moves bits down by {n}, but {n} is how many survive.": lambda q, n: GF(2)(
            wireless.shift(q, q - n)
        ),
        "Yours keeps the top {n} bits, but leaves them at the top.": lambda q, n: np.diag(np.arange(q) < n),
    }
    compare(answer, inputs, lambda q, n: GF(2)(wireless.shift(q, n)), "The matrix", slips)


def coding_vectors(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    net = examples.four_layers()
    reply.spot(answer, {"Those are sums of plain integers. In GF(2), 1 + 1 = 0.": net.G(2) @ net.G(1)})
    got = reply.matrix(2, (4, 3), "Y")
    wanted = net.transfer(2) @ net.transfer(1)
    for port, row, right, weights in zip(net.ports(3, "rx"), got, wanted, net.G(2), strict=True):
        senders = " and ".join(
            str(q) for q, weight in zip(net.ports(2, "tx"), weights, strict=True) if weight
        )
        reply.require(
            (row == right).all(),
            f"The row for {port} is not {row.tolist()}. That port hears the sum of {senders}, modulo 2.",
        )


def cut_by_hand(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    net = examples.four_layers()
    side = {"s", "a", "c"}
    got = reply.number("the rank, a whole number")
    wires = _by_hop(np.count_nonzero, net, side)
    apart = _by_link(lambda G: np.linalg.matrix_rank(net.field(G)), net, side)
    slips = {
        f"{wires} wires cross this cut, but its capacity is a rank.": wires,
        "That is the sum of the links' own ranks. But c's links to t1 and t2 form one block.": apart,
    }
    reply.spot(got, slips)
    reply.require(
        got == cuts.cut(net, side).rank,
        f"The rank is not {reply}. It is the sum over three blocks: s → b, a → d, and c → t1 and t2.",
    )


def _by_hop(measure: Callable[..., int], net: Network, side: set[str]) -> int:
    """Add up a measure, such as the rank, of the one block that crosses the cut in each hop."""
    blocks = (cuts.cut(net, side).crossing(i)[2] for i in range(1, len(net.layers)))
    return sum(measure(block) for block in blocks if block.size)


def _by_link(measure: Callable[..., int], net: Network, side: set[str]) -> int:
    """Add up a measure of each link that crosses the cut."""
    return sum(measure(G) for (u, v), G in net.links.items() if u in side and v not in side)


def cut_rank(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, net: Network, side: set[str]) -> None:
        cut = cuts.cut(net, side)
        reply.require(
            reply.number("the rank") == cut.rank,
            f"The cut has rank {cut.rank} (by hop, {list(cut.ranks)}), but you returned {reply}.",
        )

    rank = np.linalg.matrix_rank
    join = "Join each hop's links into one matrix before taking its rank."
    inputs = (
        {"net": net, "side": side}
        for net in samples.networks(rng, 4)
        for side in samples.sides(net, net.destinations[0])
    )
    slips = {
        _REALS: lambda net, side: _by_hop(rank, net, side),
        f"You add up the links' own ranks. {join}": lambda net, side: _by_link(
            lambda G: rank(net.field(G)), net, side
        ),
        f"You add up the links' own ranks, over the reals. {join}": lambda net, side: _by_link(
            rank, net, side
        ),
        "You count wires, but a cut's capacity is a rank.": lambda net, side: _by_hop(
            np.count_nonzero, net, side
        ),
    }
    examine(answer, inputs, judge, slips)


def capacity(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, net: Network) -> None:
        got = reply.number("the capacity")
        flow = largest.bottleneck(net)
        reply.require(
            got <= flow.rate,
            f"You returned {reply}, but the cut {sorted(flow.cut.nodes)} has rank {flow.rate} for "
            f"{flow.destination}.",
        )
        reply.require(
            got == flow.rate,
            f"You returned {reply}, but every cut that keeps a destination out has rank {flow.rate} or more.",
        )

    def rates(net: Network) -> list[int]:
        return [largest.find_flow(net, t).rate for t in net.destinations]

    slips = {
        "You look only at the first destination.": lambda net: rates(net)[0],
        "You look only at the last destination.": lambda net: rates(net)[-1],
        "You take the best destination, but all must decode.": lambda net: max(rates(net)),
        "You keep every destination on the far side, but the others may lie on either side.": lambda net: min(
            cuts.cut(net, side).rank
            for side in samples.sides(net, net.destinations[0])
            if side.isdisjoint(net.destinations)
        ),
    }
    links = {("s", "t1"): "[1 0 0]", ("s", "t2"): "[0 1 0; 0 0 1]"}  # cutting off both costs more than either
    apart = Network([["s"], ["t1", "t2"]], links, ["t1", "t2"])
    examine(answer, ({"net": net} for net in (apart, *samples.networks(rng))), judge, slips)


def flow_by_hand(answer: object, _: Generator) -> None:
    reply = Reply(answer)
    flow = reply.instance(Flow, "a lab.Flow")
    reply.require(
        (flow.network, flow.destination) == (examples.four_layers(), "t2"),
        "The flow should go to t2, in the running example.",
    )
    for number, reason in flow.violations():
        reply.fail(f"Property {number} fails: {reason}.")
    reply.require(flow.rate == 3, f"That is a flow, but its rate is {flow.rate}, not 3.")


def pivot_by_hand(answer: object, _: Generator) -> None:
    """Over GF(5), y0 = 2·x0 + x1 and y1 = 3·x0 + x1. Give x0 and y1 in terms of y0 and x1."""
    reply = Reply(answer)
    field = GF(5)
    got = reply.matrix(5, (2, 2), "The tableau")
    slips = {
        "That is the transpose. The rows are x0 and y1, and the columns y0 and x1.": [[3, 4], [2, 2]],
        "x1 changes sign when it crosses to the other side of y0 = 2·x0 + x1.": [[3, 3], [4, 0]],
        "The row for x0 is right, but the row for y1 is still the old one. Put your x0 into it.": [
            [3, 2],
            [3, 1],
        ],
    }
    reply.spot(got, slips)
    for row, name in enumerate(("x0", "y1")):
        for x in field([[0, 1], [1, 0]]):
            y = field([[2, 1], [3, 1]]) @ x
            said = got[row] @ field([y[0], x[1]])
            true = (x[0], y[1])[row]
            reply.require(
                said == true,
                f"Try x0 = {x[0]} and x1 = {x[1]}, so that y0 = {y[0]} and y1 = {y[1]}. "
                f"Your tableau then says that {name} = {got[row, 0]}·{y[0]} + {got[row, 1]}·{x[1]} = {said}.",
            )


def is_flow(answer: object, rng: Generator) -> None:
    def judge(reply: Reply, flow: Flow) -> None:
        got = reply.truth()
        violations = flow.violations()
        if got and violations:
            number, reason = violations[0]
            reply.fail(f"You returned True, but property {number} fails: {reason}.")
        reply.require(got or violations, "You returned False, but all four properties hold.")

    def real(flow: Flow) -> bool:
        blocks = map(flow.submatrix, range(1, flow.network.layer_of[flow.destination]))
        return not flow.miscounts() and all(not G.size or np.linalg.matrix_rank(G) == len(G) for G in blocks)

    slips = {
        "You count ports, but never test the ranks.": lambda flow: not flow.miscounts(),
        "You never compare a relay's two counts.": lambda flow: all(v.number == 1 for v in flow.violations()),
        _REALS: real,
    }
    examine(answer, [{"flow": flow} for flow in samples.flows(rng)], judge, slips)


def decode(answer: object, rng: Generator) -> None:
    def inputs() -> Iterator[dict[str, object]]:
        for field, R in sizes((5, 4, 2), each=1):
            for hops in (1, 2, 3):
                blocks = [nonsingular(rng, field, R) for _ in range(hops)]
                heard = drawn(rng, field, R)
                heard[-1] = rng.integers(1, field.order)
                yield {"blocks": blocks, "heard": heard}

    def undo(blocks: list[FieldArray], heard: FieldArray) -> FieldArray:
        return reduce(lambda y, G: np.linalg.solve(G, y), blocks[::-1], heard)

    def apply(blocks: list[FieldArray], heard: FieldArray) -> FieldArray:
        return reduce(lambda x, G: G @ x, blocks, heard)

    slips = {
        "Your function starts with the first hop. It should start with the last.": lambda blocks, heard: undo(
            blocks[::-1], heard
        ),
        "You send {heard} through the hops again. Undo each one.": apply,
        "You multiply by each block. Undo it, by solving.": lambda blocks, heard: apply(blocks[::-1], heard),
        "You undo only the last hop.": lambda blocks, heard: undo(blocks[-1:], heard),
        "You undo only the first hop.": lambda blocks, heard: undo(blocks[:1], heard),
    }
    compare(answer, inputs(), undo, "The message", slips)
