import re

import ldrn_lab as lab

from ...oracles import cut_rank
from ...widgets.acting import do
from .prose import joined, listed, row, says, table_row


def test_the_cut_round_s_and_a(net):
    ranks = lab.cut(net, ["s", "a"]).ranks
    total = cut_rank(net, {"s", "a"})
    assert says("02", f"here {joined(ranks, ' + ')} = {total}.")
    assert says("02", table_row("two equal rows", ranks[0]))
    assert says("02", table_row("two independent columns", ranks[1]))
    assert says("02", rf"It has {2 ** ranks[0]} \cdot {2 ** ranks[1]} = {2**total} possible values")


def test_the_cut_round_s_a_and_c(net):
    first, second, third = lab.cut(net, ["s", "a", "c"]).ranks
    assert says("02", f"the two rows are equal: rank {first}. From a to d they are equal too: rank {second}.")
    assert says("02", f"From c there are two independent columns: rank {third}.")


def test_hunting_for_a_minimum(net):
    hunt = lab.widgets.cuts(net)
    before, after = hunt.cut, lab.cut(net, ["s", "b"])
    wires = re.search(r"(\d+) wires", hunt.picture().caption)[1]
    assert says(
        "02", f"opens with {listed(node for node in 'sabcd' if node in before.nodes)} on the source's side"
    )
    assert says("02", f"where {wires} wires cross and the rank is {cut_rank(net, before.nodes)}.")
    assert says("02", f"It stays at {cut_rank(net, after.nodes)}.")
    assert says("02", f"its rank falls from {before.ranks[1]} to {after.ranks[1]}.")
    assert says("02", f"now cross, and they have rank {after.ranks[0]}.")
    assert "not a minimum" not in hunt.picture().caption
    assert "not a minimum" in do(hunt, "cross", "a")
    assert "no cut has less" in do(hunt, "cross", "b")
    assert says("02", "until the caption says that no cut has less")


def test_one_more_wire_lowers_the_rank(net):
    hunt = lab.widgets.cuts(net)
    assert "from a.1 to d.1 is now 1" in do(hunt, "entry", 2, 3, 1)
    G = hunt.network.transfer(2)
    assert (G[3] == G[1] + G[2]).all() and says("02", f"The last row becomes {row(G[3])}, which is the sum")
    before, after = (cut_rank(each, hunt.cut.nodes) for each in (net, hunt.network))
    assert says("02", f"the rank falls from {before} to {after}. Another pipe")


def test_the_number_of_cuts(net):
    free = len(net.nodes) - 2
    assert says("02", f"With {free} nodes free to move, we have 2^{free} for each destination")
