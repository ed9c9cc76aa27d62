import re

import numpy as np

import ldrn_lab as lab
from ldrn_lab import textbook

from ...widgets.acting import do
from .prose import joined, listed, matrix, prose, row, says, word


def test_one_message_along_the_flow(net):
    flow = lab.find_flow(net, "t1")
    assert says("03", f"The minimum cut to t1 has rank {flow.rate}.")
    heard, _ = lab.forward(flow).trace(message := [1, 0, 1])
    first, second, third = (
        row([int(heard[node][0, port]) for node in layer for port in flow.receive[node]])
        for layer in ("ab", "cd", ["t1"])
    )
    assert says("03", f"w = {row(message)}. The first small matrix turns it into {first}")
    assert says("03", f"the second matrix turns them into {second}. The third turns that into {third}")


def test_the_search_that_fails(net):
    flow = lab.find_flow(net.with_link("a", "c", np.zeros((2, 2))), "t1")
    assert says("03", f"{word(flow.rate).title()} paths will get through")
    assert says(
        "03", f"The nodes reached, {listed(sorted(flow.cut.nodes, reverse=True))}, are one side of a cut"
    )
    assert says(
        "03", f"whose rank is {joined([rank for rank in flow.cut.ranks if rank], ' + ')} = {flow.rate}."
    )


def test_where_greed_gets_stuck():
    net = lab.examples.reroute("sender")
    assert says("03", f"The capacity is {lab.capacity(net)} all the same")
    for table in textbook.augment(textbook.hops(net), "s", "t"):
        assert all(line in unmarked() for line in rows_of(table))


def unmarked():
    """The lesson without the boxes and the bold type of its tableaux."""
    return re.sub(r"\\(?:boxed|mathbf)\{(\d|\\texttt\{[\w.]+\})\}", r"\1", prose("03"))


def rows_of(table):
    """A tableau's rows as the lesson writes them."""
    return [
        rf"\texttt{{{port}}} & {matrix([entries])}"
        for port, entries in zip(table.rows, table.matrix, strict=True)
    ]


def test_the_opening_paths_follow_wires_and_share_no_port(net):
    wires = re.findall(r"(\w+)\.tx(\d) → (\w+)\.rx(\d)", prose("03"))
    assert len({wire[:2] for wire in wires}) == len({wire[2:] for wire in wires}) == 9
    assert all(net.link(u, v)[int(p), int(q)] for u, q, v, p in wires)


def test_the_worked_pivot_and_the_proofs_tableau(net):
    before = textbook.hops(net)[0]
    after = textbook.trade(before, "s.tx0", "b.rx0")
    second = textbook.hops(net.with_link("a", "c", np.zeros((2, 2))))[1]
    failed = textbook.trade(textbook.trade(second, "a.tx0", "d.rx0"), "b.tx0", "c.rx0")
    columns = ["a.tx1", "c.rx0", "d.rx0", "b.tx1"]
    sorted_ = textbook.Table(textbook.part(failed, failed.rows, columns), failed.rows, columns)
    assert all(line in unmarked() for table in (before, after, sorted_) for line in rows_of(table))


def test_the_proofs_first_hop(net):
    failed = textbook.trade(textbook.trade(textbook.hops(net)[0], "s.tx0", "b.rx0"), "s.tx2", "a.rx0")
    (far,) = [port for port in failed.rows if textbook.owner(port) == "b"]
    entries = textbook.part(failed, [far], ["a.rx0", "s.tx1", "b.rx0"])
    assert rows_of(textbook.Table(entries, [far], []))[0] in unmarked()
    assert says("03", f"hop 1, where {word(np.count_nonzero(net.link('s', 'b')))} wires cross the cut")
    GF = lab.GF(5)
    assert says("03", rf"1 became 1 - 3 \cdot 1/2 = {textbook.pivot(GF([[2, 1], [3, 1]]), 0, 0)[1, 1]}.")


def test_the_papers_symbols(net):
    flow = lab.find_flow(net, "t1")
    for name, i, j in (("a", 2, 1), ("b", 2, 2), ("c", 3, 1), ("d", 3, 2)):
        ports = f"P_{i}^1[{j}]: {listed(flow.receive[name])} | Q_{i}^1[{j}]: {listed(flow.transmit[name])} |"
        assert says("03", ports)
    assert says("03", rf"\Big) = \begin{{pmatrix}} {matrix(flow.submatrix(2))} \end")


def test_one_more_wire_spares_the_rerouting():
    search = lab.widgets.flow_search()
    assert "from b.0 to t.1 is now 1" in do(search, "entry", 2, 1, 2)
    assert [(move.kind, move.enter.node) for move in search.flow.paths[1]] == [
        ("forward", "b"),
        ("forward", "t"),
    ]
    first, second = search.flow.submatrix(2).tolist()
    assert says("03", f"in use has the rows {tuple(first)} and {tuple(second)}, so it is nonsingular")
