import re

import numpy as np

import ldrn_lab as lab

from ...widgets.acting import do
from .prose import combination, matrix, row, says, table_row, word


def test_the_tables_of_gf4():
    elements = lab.GF(4).elements
    for table in (elements[:, None] + elements, elements[:, None] * elements):
        assert says("01", r"\hline " + matrix(np.column_stack([elements, table])))


def test_arithmetic_in_gf5():
    field = lab.GF(5)
    assert says("01", f"| 3 + 4 = {field(3) + field(4)} |")
    assert says("01", f"| -1 = {-field(1)} |")
    assert says("01", rf"| 2 \cdot 3 = {field(2) * field(3)} |")
    assert says("01", f"| 1 / 2 = {field(1) / field(2)} |")


def test_amplitudes_and_levels():
    a, b = 0b1011 / 16, 0b1101 / 16
    assert says("01", rf"\tfrac1{{16}} \;=\; {a}.")
    assert says("01", f"the bits 1101, which is the amplitude {b}.")
    for gain in (1, 2, 4):
        arrives = a * 2**gain
        assert says("01", table_row(f"{2**gain} = 2^{gain}", f"{arrives:g}"))
        assert says("01", table_row(f"{int(arrives):b}", word(gain)))
    assert says("01", rf"4 \cdot {b} = {4 * b} |")
    assert says("01", table_row("together", 16 * a + 4 * b))


def test_two_signals_collide():
    widget = lab.widgets.signals()
    heard = re.search(r"c hears (\d+)", widget.picture().caption)[1]
    assert says("01", f"which is why it gets {heard} and not")
    assert says("01", matrix(widget.network.G(2)[:4, 4:]).replace(" & ", "&"))
    heard = re.search(r"c hears (\d+)", do(widget, "gain", "b", "c", value=3))[1]
    assert says("01", f"So c hears 1011 + 0110 = {heard}.")


def test_the_running_example(net):
    for port, vector in zip(net.ports(2, "rx"), net.G(1), strict=True):
        assert says("01", table_row(port, combination(vector), f"{row(vector)} w"))
    for port, wires in zip(net.ports(3, "rx"), net.G(2), strict=True):
        assert says("01", rf"\text{{{port}}} & {matrix([wires])}")
    rank = np.linalg.matrix_rank(net.transfer(2) @ net.transfer(1))
    assert says("01", f"Forwarding has wasted a port, but the rank is still {rank}.")
