"""Lesson 10: its solutions as one program, the numbers in its prose, and its checkers' feedback."""

import inspect
import re
from itertools import product

import nbformat
import numpy as np
import pytest

import ldrn_lab as lab
from tools import from_scratch

from .. import oracles

CELLS = nbformat.read(from_scratch.LESSON, 4).cells
CHECKS = {name: check for cell in CELLS for check, name in re.findall(r'check\("(.*)", (\w+)\)', cell.source)}


@pytest.fixture
def lesson():
    """All that the lesson defines in its imports, its ready cells and its solutions."""
    names = {}
    exec(next(cell.source for cell in CELLS if cell.cell_type == "code"), names)
    for cell in CELLS:
        if "ready" in cell.metadata.get("tags", ()):
            exec(cell.source, names)
        for solution in re.findall(r"(?s)<summary>Solution.*?```python\n(.*?)```", cell.source):
            exec(solution, names)
    return names


def run(lesson, start):
    """Run the code cell that holds these words."""
    exec(next(cell.source for cell in CELLS if cell.cell_type == "code" and start in cell.source), lesson)


def listed(arrays):
    return [array.tolist() for array in arrays]


def test_the_lesson_has_the_textbooks_code():
    """If this fails, run `python -m tools.refresh 10`."""
    notebook = nbformat.read(from_scratch.LESSON, 4)
    from_scratch.renew(notebook)
    assert [cell.source for cell in notebook.cells] == [cell.source for cell in CELLS]
    assert [name for cell in CELLS for _, name in from_scratch.SOLUTION.findall(cell.source)] == list(CHECKS)


def test_the_examples_of_part_1(lesson):
    run(lesson, "small =")
    run(lesson, "after_one_path = [")
    small, tables, augment = lesson["small"], lesson["after_one_path"], lesson["augment"]
    assert lesson["pivot"](lab.GF(5)([[2, 1], [4, 1]]), 0, 0).tolist() == [[3, 2], [2, 4]]
    for found, shown in zip(augment(lesson["hops"](small), "s", "t"), tables, strict=True):
        assert np.array_equal(found.matrix, shown.matrix) and found[1:] == shown[1:]
    assert lesson["moves"](tables, "a") == [(0, "a.rx0", "s.tx0"), (1, "a.tx1", "t.rx1")]
    assert lesson["moves"](tables, "b") == [(1, "b.tx0", "a.tx0")]
    assert lesson["search"](tables, "s") == {
        "s": None,
        "b": (0, "s.tx1", "b.rx0"),
        "a": (1, "b.tx0", "a.tx0"),
        "t": (1, "a.tx1", "t.rx1"),
    }
    assert augment(augment(tables, "s", "t"), "s", "t") is None
    assert lesson["find_flows"](small)["t"][1] == ({"a.tx1": "a.rx0", "b.tx0": "b.rx0"}, ["t.rx0", "t.rx1"])


def test_the_examples_of_part_2(lesson):
    run(lesson, "crosstalk =")
    run(lesson, "legs = {")
    G, legs, y, field = (lesson[name] for name in ("G", "legs", "y", "GF2"))
    assert {t: flow[1] for t, flow in lesson["find_flows"](lesson["crosstalk"]).items()} == legs
    wanted = {
        "t1": [[[1, 0], [0, 1]], [[1, 0], [1, 1]], 0, [0, 1], [0, 1]],
        "t2": [[[0, 1, 0], [1, 0, 1]], [[1, 0], [1, 1], [1, 1]], 1, [1, 1], [0, 0]],
    }
    for t, leg in legs.items():
        F, A = lesson["start"](G, leg, y)
        row, alpha, safe = lesson["facts"](G, leg, "b.tx0", y["b"])
        after = lesson["update"](F, A, row, alpha, field([1, 1]))
        assert listed([*after, *lesson["condition"](F, A, alpha, y["b"], safe)]) == wanted[t]

    field, asked, choose = lab.GF(3), [], lesson["choose"]
    at_risk = [lesson["Condition"](field(0), unit, unit) for unit in field.Identity(2)]
    assert lesson["blend"](at_risk).tolist() == [1, 1]
    lesson["choose"] = lambda conditions: (
        asked.append([listed(c[:2]) for c in conditions]) or choose(conditions)
    )
    run(lesson, "G3 =")
    assert listed(lesson["code_hop"](lesson["G3"], legs, lesson["y3"]).values()) == [[1], [0, 2], [1]]
    assert asked == [[[0, [1]], [0, [1]]], [[0, [0, 1]], [1, [1, 2]]], [[1, [0]], [0, [1]]]]


def test_the_examples_of_part_3(lesson):
    C = lesson["companion"](lab.GF(4), lab.GF(2))
    assert lesson["in_rounds"](lab.GF(4)([[1, 2]]), C).tolist() == [[1, 0, 0, 1], [0, 1, 1, 1]]
    assert lesson["decoder"](lab.GF(2)([[1, 1], [1, 1], [0, 1]]), [0, 2]).tolist() == [[1, 0, 1], [0, 0, 1]]
    code = lesson["my_code"](lab.examples.crosstalk())
    assert (code.rounds, code.encoders["b"].shape, code.decoders["t1"].shape) == (2, (2, 4), (4, 4))
    assert not lesson["my_code"](lab.examples.random(5, 3, 3, 6, seed=1)).failures()


def test_the_last_network_needs_all_of_the_paper(lesson, capsys):
    run(lesson, "unseen = ")
    net, trades, trade = lesson["unseen"], [], lesson["trade"]
    lesson["trade"] = lambda table, *ports: trades.append(ports) or trade(table, *ports)
    flows = lesson["find_flows"](net)
    assert ("b.tx0", "a.tx0") in trades
    assert [len(flow[2].matched) for flow in flows.values()] == [2, 2, 2]
    assert min(oracles.min_cut(net, t) for t in net.destinations) == 2
    # In one round, t1 decodes only if the source's matrix is nonsingular, so it may as well be the identity.
    for a0, a1, *bits in product(range(2), repeat=6):
        encoders = {u: [[bit]] for u, bit in zip("bcde", bits, strict=True)}
        assert lab.Code(net, 2, 1, {"s": [[1, 0], [0, 1]], "a": [[a0], [a1]], **encoders}).failures()
    run(lesson, "if lab.check")
    printed = capsys.readouterr().out
    assert "4 bits in 2 rounds" in printed and printed.count("decodes: I wrote the whole paper.") == 3


@pytest.mark.parametrize(
    ("blank", "number", "step"),
    [("pivot", 1, "augment"), ("moves", 2, "search"), ("augment", 4, "find_flows"), ("blend", 9, "my_code")],
)
def test_a_blank_earlier_step_is_named(lesson, blank, number, step):
    run(lesson, f"def {blank}(")
    assert f"your {blank}, from Exercise {number}, which is still blank" in (
        lab.check(CHECKS[step], lesson[step]).message
    )


@pytest.mark.parametrize(
    ("step", "old", "new", "words"),
    [
        ("pivot", "-T[r]", "T[r]", "A minus is missing"),
        ("pivot", "return new", "return np.array(new)", "should be a galois array"),
        ("start", "return F, A", "return F, np.array(A)", "A should be a galois array"),
        ("update", "return F, A", "return F.tolist(), A", "F should be a galois array"),
        ("blend", "field.elements", "range(field.order)", "type(conditions[0].constant).elements"),
        ("blend", "field.elements", "lab.GF(4).elements", "two different fields"),
        (
            "in_rounds",
            "power = small.Identity(k)\n        for coefficient in coefficients(M[i, j], small):",
            "for n, coefficient in enumerate(coefficients(M[i, j], small)):\n            power = C**n",
            "acts on each entry",
        ),
        ("pivot", "T.copy()", "T", "changed the T"),
        ("moves", "(hop, leave, enter)", "(hop, enter, leave)", "backwards"),
        ("moves", "owner(leave) == node", "leave.startswith(node)", "that a owns"),
        ("moves", "!= 0", "== 1", "missing"),
        ("search", "pop(0)", "pop()", "nearest first"),
        ("augment", "tables = list(tables)", "pass", "changed the tables"),
        (
            "find_flows",
            "read_flow(net, tables[t])",
            "read_flow(net, larger.get(t, tables[t]))",
            "should have rate",
        ),
        ("start", "leg.matched.values()", "leg.matched", "not its keys"),
        ("update", "row is None", "not row", "row 0 as Case 2"),
        ("update", "A = A.copy()", "pass", "changed the A"),
        ("condition", "field(1) -", "field(1) +", "you add it"),
        ("condition", "np.linalg.solve(F @ A, alpha)", "alpha", "α for γ"),
        ("blend", "field.elements", "field([1])", "Your function raised"),
        ("choose", "in conditions)", "in conditions if c.constant == 0)", "makes the factor"),
        ("choose", ".elements", ".elements[1:]", "next() found nothing"),
        (
            "update",
            "    if row is None",
            "    if not x.any():\n        return F, A\n    if row is None",
            "should",
        ),
        ("code_hop", "F[t], A[t] = update", "update", "singular"),
        ("in_rounds", "[i::height, j::width]", "[i * k : i * k + k, j * k : j * k + k]", "Spread them out"),
        ("decoder", "np.linalg.inv(heard[used])", "heard[used]", "@ heard should be"),
        ("my_code", "<= len", "< len", "Your function"),
        ("my_code", "encoders, decoders)", "encoders)", "your own decoders"),
    ],
)
def test_a_typical_mistake_is_explained(lesson, step, old, new, words):
    blocks = (block for cell in CELLS for block in re.findall(r"(?s)```python\n(.*?)```", cell.source))
    solution = next(block for block in blocks if block.startswith(f"def {step}("))
    assert old in solution
    exec(solution.replace(old, new), lesson)
    verdict = lab.check(CHECKS[step], lesson[step])
    assert not verdict and words in verdict.message


def test_a_function_cannot_change_the_tables_that_it_is_judged_by():
    def moves(tables, node):
        for table in tables:
            table.matrix[:] = 0
        return []

    assert "is missing" in lab.check("scratch-moves", moves).message


def test_a_right_function_may_use_up_its_inputs():
    def code_hop(G, legs, y):
        thetas = lab.textbook.code_hop(G, legs, y)
        while G.columns:
            G.columns.pop()
        for leg in legs.values():
            leg.matched.clear()
        return thetas

    assert lab.check("scratch-hop", code_hop)


def test_a_stale_alpha_is_traced_to_its_port_and_destination():
    source = inspect.getsource(lab.textbook.code_hop)
    start, _, end = source.rpartition("row, alpha, safe = facts")
    names = dict(vars(lab.textbook), FieldArray=np.ndarray)  # the annotations need that name
    exec(f"{start}row, _, safe = facts{end}", names)
    verdict = lab.check("scratch-hop", names["code_hop"])
    assert re.match(r"F·A first became singular at \w+\.tx\d, for \w+\.", verdict.message)
    assert "<table" in verdict.html()


def test_the_first_cell_still_imports_what_saved_answers_may_use(lesson):
    """The site runs a reader's stored answers under today's first cell."""
    assert lesson["product"] is product and {"namedtuple", "np", "lab"} <= set(lesson)
