from itertools import product

import numpy as np

import ldrn_lab as lab

from ...widgets.acting import do
from .prose import listed, row, says, table_row, word


def test_crosstalk_by_hand():
    step = lab.construct(lab.examples.crosstalk(), rounds=1).steps[3]
    one, two = step.values()
    assert says("04", f"The coding vector that {step.port} now sends is {row(step.x)}.")
    assert says("04", table_row(f"t1, Case {one.case}", row(step.x), row(step.x - one.v), row(one.v)))
    assert says(
        "04", table_row(f"t2, Case {two.case}", row(step.x), f"silence, {row(step.x - two.v)}", row(two.v))
    )
    assert says("04", f"t1 has \\gamma = {row(one.gamma)}, and")
    assert says("04", f"For t2, \\gamma = {row(two.gamma)}, and")
    assert says("04", rf"so its \alpha has the entries {listed(two.alpha)}.")
    assert says("04", table_row("a.0", "c.0 forwards, and b.0 is silent", listed(map(row, two.H_before))))
    assert says("04", table_row("b.0", "c.0 forwards", listed(map(row, two.H))))
    factors = [step.choice.factors(v)["t2"] for v in ([0, 0], [1, 0], [0, 1], [1, 1])]
    assert says("04", f"The factors are {listed(factors)}.")


def test_port_b1(build):
    step = build.steps[6]
    one, two = step.values()
    (heard,) = set(map(row, step.choice.heard))
    assert says("04", f"it is the turn of {step.port}. That port")
    assert says("04", f"crosstalk: it is Case {one.case} for t1, and Case {two.case} for t2.")
    assert says("04", f"this b hears {heard} on both of its receive ports")
    assert says("04", rf"With \theta = {row(step.theta)}, the port sends 2 \cdot {heard} = {row(step.x)}.")
    assert says("04", f"the surprise is {row(step.x)} - {heard} = {row(one.v)}")
    t1_factor = step.choice.factors(step.theta)["t1"]
    assert says("04", rf"Then v\gamma = {one.v @ one.gamma}, and the factor is {{1 + 3 = {t1_factor}}}")
    assert says("04", f"Its F had {word(one.F.shape[1])} columns already")
    assert says("04", f"one step earlier, was Case {build.steps[5]['t1'].case} for t1")


def test_the_binary_choices_at_b1(net, build):
    choice = build.steps[6].choice
    assert says("04", f"hear a.0 alone | {listed(choice.forbidden_by([0, 0]))}, whose flow")
    assert says("04", f"which hears nothing | {listed(choice.forbidden_by([1, 0]))}, whose flow")
    (first,), (second,) = (flow.transmit["b"] for flow in build.flows.values())
    assert says("04", f"sends on the transmit port b.{first}, and the flow to t2 on b.{second}.")
    assert all(flow == lab.find_flow(net, t) for t, flow in build.flows.items())  # the flows in the pictures


def test_the_close_up_has_one_fatal_value(build):
    closeup = lab.widgets.update(build.steps[6])
    assert [n for n in range(4) if "is singular" in do(closeup, "v", 0, 1, value=str(n))] == [1]


def test_the_fatal_surprises_over_gf5():
    field = lab.GF(5)
    H, alpha = field([[1, 2], [0, 1]]), field([1, 1])
    fatal = [v for v in product(range(5), repeat=2) if np.linalg.det(H + np.outer(alpha, field(v))) == 0]
    assert says("04", rf"\gamma = {row(np.linalg.solve(H, alpha))}, so the fatal rows")
    assert says("04", f"There are {word(len(fatal))} of them, out of 25.")


def test_the_papers_symbols(build):
    first, second = build.steps[6].values()
    assert says("04", table_row("where the port is heard", row(first.alpha), row(second.alpha)))
    assert says("04", table_row("what the port looks like", row(first.gamma), row(second.gamma)))
    for update in (first, second):
        assert says("04", rf"= 1 + {update.v @ update.gamma} = {update.factor} \ne 0")
    assert (build.code.encoders["b"][1::2, ::2] @ [1, 1] % 2).tolist() == [1, 0]
    assert says("04", table_row("b.1 sends", 1, 0, 1))


def test_a_distant_wire_changes_gamma():
    bench = lab.workbench(lab.examples.crosstalk())
    do(bench, "mode", "choose")
    assert "singular, for t2" in do(bench, "theta", 0, 1)
    assert "t2 now forbids 1 + θ₀ = 0" in do(bench, "entry", 1, 3, 0)
    update = bench.construction.steps[bench.step]["t2"]
    first, second = update.H_before
    assert says(
        "04", rf"has the rows {row(first)} and {row(second)}, and \alpha is still {row(update.alpha)}."
    )
    assert says(
        "04", rf"so \gamma = {row(update.gamma)}. Then v\gamma = 0, and the factor is {update.factor}."
    )
    assert bench.code.failures() == []
