import ldrn_lab as lab
from ldrn_lab import textbook

from .prose import cells, factor, row, says, table_row


def test_the_number_of_steps():
    steps = sum("exercise" in cell.metadata.get("tags", ()) for cell in cells("10"))
    assert says("10", f"There are {steps} steps")


def test_the_pivot():
    before = lab.GF(5)([[2, 1], [4, 1]])
    assert says(
        "10", f"{before.tolist()} with r = 0 and c = 0 gives {textbook.pivot(before, 0, 0).tolist()}."
    )


def test_the_conditions_at_b():
    step = lab.construct(lab.examples.crosstalk(), rounds=1).steps[3]
    choice = step.choice
    for t, update in step.items():
        safe = [int(n == choice.matched[t]) for n in range(2)]
        vectors = map(row, (update.gamma, choice.omega[t], safe))
        assert says(
            "10", table_row(t, update.H_before.tolist(), *vectors, choice.omega0[t], factor(choice, t))
        )


def test_the_shapes_of_the_code_for_crosstalk():
    code = textbook.multicast(lab.examples.crosstalk())
    assert says("10", f"| {code.rounds}, as 2^{code.rounds} > 2 |")
    assert says("10", 'encoders["b"] is {} × {}'.format(*code.encoders["b"].shape))
    assert says("10", 'decoders["t1"] is {} × {}'.format(*code.decoders["t1"].shape))
