"""Lesson 02: cuts."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from ....flow import largest
from ....network import cuts
from ....network.layers import Network
from .. import samples
from ..asking import Slips, examine
from ..reply import Reply
from .common import RANKS_OVER_THE_REALS, judge_proof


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
    slips: Slips = {
        RANKS_OVER_THE_REALS: partial(_by_hop, rank),
        f"You add up the links' own ranks. {join}": lambda net, side: _by_link(
            lambda G: rank(net.field(G)), net, side
        ),
        f"You add up the links' own ranks, over the reals. {join}": partial(_by_link, rank),
        "You count wires, but a cut's capacity is a rank.": partial(_by_hop, np.count_nonzero),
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


def proof_cut_bound(answer: object, _: Generator) -> None:
    steps = {
        "E": "counts the values of the crossing signal",
        "B": "turns that into a count of what the destination can hear",
        "F": "compares that count with the number of messages",
        "C": "concludes something about R",
    }
    false = {
        "A": "The lesson's first network has four wires across its cut, and rank 1.",
        "D": "A relay may do anything with what it hears. Only the channel is linear.",
    }
    judge_proof(answer, steps, false)
