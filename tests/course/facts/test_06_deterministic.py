import pytest

import ldrn_lab as lab

from ...widgets.acting import do
from .prose import combination, factor, listed, row, says, table_row


@pytest.fixture(scope="module")
def choice():
    return lab.construct(lab.examples.fan()).steps[-1].choice


def test_the_table_of_the_fan(choice):
    for t, port in choice.matched.items():
        safe = [int(n == port) for n in range(2)]
        assert says("06", table_row(t, factor(choice, t), choice.omega0[t], row(choice.omega[t]), row(safe)))
    assert says("06", f"(2, 2) is marked {listed(choice.forbidden_by([2, 2]))}, because")
    at_risk = [t for t, constant in choice.omega0.items() if constant == 0]
    assert says("06", f"Here those are {listed(at_risk)}, whose")


def test_along_the_direction(choice):
    factors = [
        combination([choice.omega0[t], omega @ choice.w], ["", r"\sigma"])
        for t, omega in choice.omega.items()
    ]
    assert says("06", f"The direction {row(choice.w)} serves")
    assert says("06", table_row(*factors))
    (shared,) = {int(choice.forbidden[t]) for t in ("t1", "t2", "t3")}
    assert says(
        "06", rf"The first three forbid \sigma = {shared}. And t4 forbids \sigma = {choice.forbidden['t4']},"
    )
    left = [sigma for sigma in choice.field.elements if not choice.forbidden_by(sigma * choice.w)]
    assert says("06", f"That leaves {listed(left)}.")
    assert says("06", rf"weights are {left[0]} \cdot {row(choice.w)} = {row(left[0] * choice.w)}.")


def test_the_papers_symbols():
    choice = lab.construct(lab.examples.fan()).steps[-1].choice
    assert says("06", table_row("a slope", listed(choice.w @ gamma for gamma in choice.gamma.values())))
    assert says("06", rf"\frac{{1 - 1}}{{2}} = {choice.forbidden['t1']},")
    assert says("06", rf"\frac{{4}}{{4}} = {choice.forbidden['t4']}.")


def test_the_rule_where_weights_and_coding_vectors_differ():
    step = lab.construct(lab.examples.four_layers()).steps[6]
    at = step.choice
    assert str(step.port) == "b.1"
    w = at.w @ at.heard
    (slope,) = {int(w @ at.gamma[t]) for t in at.gamma} | {int(at.omega[t] @ at.w) for t in at.omega}
    assert says("06", rf"d = {row(at.w)} gives \boldsymbol w = {row(w)}. Both slopes are {slope},")
    assert says("06", f"(5) strikes out {at.forbidden['t1']}, and (6) strikes out {at.forbidden['t2']}.")
    assert says("06", rf"\sigma = {step.theta[0]} gives \boldsymbol u = {row(step.x)}.")


def test_a_line_that_runs_parallel_to_the_direction():
    widget = lab.widgets.deterministic(lab.examples.fan())
    assert "factor is 0 for t4" in [do(widget, "pick", 1) for _ in range(3)][-1]
    assert "Done. σ = 1" in do(widget, "entry", 2, 7, 3)
    choice = widget.choice
    first, second = choice.omega["t4"].tolist()
    assert says("06", rf"so that its \omega becomes ({first}, {second}).")
    assert says("06", f"Its slope is {2 * first} + {second} = 0, so its factor is 1 whatever")
    assert {int(choice.factors([2 * sigma % 5, sigma])["t4"]) for sigma in range(5)} == {1}
