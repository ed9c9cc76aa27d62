"""Lesson 02: cuts."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ....algebra.field import Ints, arithmetic
from ....algebra.linalg import rank
from ....network.cuts import cut
from ....network.layers import Network, Node, Port, port_name
from ....support.dice import Dice
from ....views.kit.words import counted, listed
from ..reply import Reply
from .formulas import IN_WORDS, equal, named, table
from .kind import Kind, Parts
from .networks import dependent_rows, drawn_network, hop_tables


class Block(NamedTuple):
    """The part of one hop's matrix that crosses a cut."""

    hop: int
    hearers: list[Port]
    senders: list[Port]
    matrix: Ints
    rank: int
    rank_by_links: int  # the sum of its links' own ranks, which may be more


def _nodes(ports: Iterable[Port], style: str = "{}") -> str:
    return listed(style.format(name) for name in dict.fromkeys(port.node for port in ports))


class CutRank(Kind):
    """The rank of the cut that has the nodes `side` on the source's side."""

    network: Network
    side: tuple[str, ...]

    title = "The rank of a cut"
    label = "rank"
    hint = (
        "In each hop, keep the columns of the senders in $\\Omega$, and the rows of the hearers outside it. "
        "What is left of that hop is one block."
    )

    @classmethod
    def draw(cls, dice: Dice) -> Self:
        relays = dice.pick([["ab", "cd"], ["ab", "cd"], ["abc"]])
        layers = [
            [Node("s", 0, dice.pick([2, 3]))],
            *([Node(name, 2, 2) for name in layer] for layer in relays),
            dice.pick([[Node("t", 3)], [Node("t1", 2), Node("t2", 2)]]),
        ]
        side = ["s", *(name for name in "".join(relays) if dice.pick([True, False]))]
        return cls(drawn_network(dice, layers, dice.pick([2, 2, 3])), tuple(side))

    @cached_property
    def _blocks(self) -> list[Block]:
        net, whole = self.network, cut(self.network, self.side)
        blocks = []
        for i, hop_rank in enumerate(whole.ranks, 1):
            hearers, senders, G = whole.crossing(i)
            ends = {(q.node, p.node) for q in senders for p in hearers}
            by_links = sum(rank(arithmetic(net.order), net.block(u, v)) for u, v in ends)
            if G.size:
                blocks.append(Block(i, hearers, senders, G, hop_rank, by_links))
        return blocks

    def is_instructive(self) -> bool:
        """Several blocks cross, none of them is 0 or large, and one falls short of full rank."""
        blocks = self._blocks
        is_short = any(block.rank < min(block.matrix.shape) for block in blocks)
        return (
            len(blocks) > 1 and is_short and all(block.rank and block.matrix.size <= 12 for block in blocks)
        )

    def answer(self) -> int:
        return sum(block.rank for block in self._blocks)

    def slips(self) -> dict[str, object]:
        wires = sum(int(np.count_nonzero(block.matrix)) for block in self._blocks)
        joined = max(self._blocks, key=lambda block: block.rank_by_links - block.rank)
        links = f"the links from {_nodes(joined.senders)} to {_nodes(joined.hearers)}"
        return {
            f"{wires} wires cross this cut, but its capacity is a rank.": wires,
            f"That is the sum of the links' own ranks. But {links} form one block.": sum(
                block.rank_by_links for block in self._blocks
            ),
        }

    def question(self) -> Parts:
        return [
            rf"This network is over GF({self.network.order}). Find the rank of the cut that has "
            rf"$\Omega = \{{{', '.join(named(self.side))}\}}$ on the source's side.",
            self.network,
            hop_tables(self.network),
        ]

    def working(self) -> Parts:
        steps: Parts = [
            r"A wire crosses the cut if it goes from a node in $\Omega$ to a node outside. In each hop, such "
            "wires form one block. We find each block's rank by looking for rows that add nothing to those "
            "above them."
        ]
        for i, hearers, senders, G, block_rank, _ in self._blocks:
            rows = [port_name("rx", port) for port in hearers]
            columns = [port_name("tx", port) for port in senders]
            repeats = listed(f"${each}$" for each in dependent_rows(G, rows, self.network.order))
            found = (
                f"Among its rows, {repeats}. That leaves"
                if repeats
                else "No row depends on the others. It has"
            )
            steps += [
                f"In hop {i}, the block goes from {_nodes(senders, '`{}`')} to {_nodes(hearers, '`{}`')}.",
                f"$${table('', named(rows), named(columns), G)}$$",
                f"{found} {counted(block_rank, 'independent row')}, so its rank is {block_rank}.",
            ]
        total = equal(" + ".join(str(block.rank) for block in self._blocks), self.answer())
        return [*steps, f"No other wire crosses the cut, so its rank is ${total}$."]

    def judge(self, reply: Reply) -> None:
        got = reply.number("the rank, a whole number")
        reply.spot(got, self.slips())
        *first, last = (f"{_nodes(block.senders)} → {_nodes(block.hearers)}" for block in self._blocks)
        count = IN_WORDS[len(self._blocks)]
        reply.require(
            got == self.answer(),
            f"The rank is not {reply}. It is the sum over {count} blocks: {', '.join(first)}, and {last}.",
        )
