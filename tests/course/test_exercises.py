"""Plausible wrong answers get a useful message. The lessons' own solutions are tried in test_lessons.py."""

import math
import re
from itertools import combinations, product

import galois
import nbformat
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.course.exercises import asking
from ldrn_lab.course.exercises.checkers import CHECKERS
from ldrn_lab.course.exercises.kinds import KINDS
from ldrn_lab.course.running import run

from .mutants import NOTEBOOKS, sources


def real_rank(net, side):
    return sum(np.linalg.matrix_rank(G) for (u, v), G in net.links.items() if u in side and v not in side)


def overwritten_first(F, A, n, x):
    A[n] = x
    return F, A, x - A[n]


def plain_multiples(a, b):
    c = a[0]
    for i in range(1, len(a)):
        if c @ b[i] == 0:
            c = next(new for n in range(type(a).order) if all(b[:i] @ (new := n * c + a[i]) != 0))
    return c


def plain_rotation(weights):
    one = type(weights).Identity(len(weights))
    return sum((int(w) * np.roll(one, j, axis=0) for j, w in enumerate(weights)), one - one)


def unsigned_companion(modulus, p):
    return np.column_stack([np.eye(len(modulus) - 1, k=-1)[:, :-1], modulus[:-1]])


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("solve-gf4", 7, "from 0 to 3"),
        ("shift", lambda q, n: np.eye(q, k=q - n), "moves bits up"),
        ("coding-vectors", np.zeros((3, 4)), "transpose would fit"),
        ("cut-by-hand", 14, "three blocks"),
        ("cut-rank", real_rank, "over the reals"),
        ("cut-rank", lambda net, side: None, "returned None"),
        ("cut-rank", lambda net: 1, "raised TypeError"),
        ("capacity", lambda net: net.nodes[net.source].tx, "has rank 1"),
        ("capacity", lambda net: lab.find_flow(net, net.destinations[0]).rate, "has rank 1 for t"),
        ("flow-by-hand", lab.Flow(lab.examples.four_layers(), "t2", {}, {"s": [0]}), "Property 2"),
        ("is-flow", lambda flow: all(v.number == 4 for v in flow.violations()), "property 4"),
        ("is-flow", lambda flow: all(v.number == 1 for v in flow.violations()), "property 1"),
        ("is-flow", lambda flow: all(v.number == 3 for v in flow.violations()), "property 3"),
        ("case-1", overwritten_first, "before overwriting"),
        ("case-2", lambda F, A, n, alpha, x: (F, A, x), "must have the shape 1 × 2"),
        ("case-2", lambda F, A, n, alpha, x: (F, A), "3 values"),
        ("factor", lambda H, alpha, v: type(H)(1) + v @ alpha, "in place of γ"),
        ("chance-by-hand", 0.4, "union bound"),
        ("omega", lambda heard, gamma, p: (1, heard @ gamma), "always 1"),
        ("field-size", 2**18, "a smaller one"),
        ("lemma-2", lambda a, b: a[0], "with b[1] is 0"),
        ("lemma-2", lambda a, b: [1, 1, 1], "no combination"),
        ("lemma-2", plain_multiples, "plain integer"),
        ("factor", lambda H, alpha, v: 1 + v @ alpha, "plain integer"),
        ("sigma", lambda omega0, slopes: 1, "makes omega0"),
        ("rule", lambda choice: choice.w, "makes the factor 0"),
        ("companion", unsigned_companion, "minus sign"),
        ("fewest-rounds", lambda p, g: math.ceil(math.log(g + 1, p)), "floating point"),
        ("fewest-rounds", lambda p, g: math.ceil(math.log2(g + 1)), "powers of 2"),
        ("factor", lambda H, alpha, v: v @ np.linalg.solve(H, alpha), "without the 1"),
        ("sigma", lambda constants, m: 1, "makes constants[0] + m[0]·σ"),
        ("lemma-2", lambda safe, w: safe[0], "return safe[0]"),
        ("levels", 4.15, "4.15 is half the logarithm"),
        ("levels", 4, "between 18.1 and 24.1 dB"),
        ("chance-by-hand", 0.6, "0.6 would mean that 15 of the 25"),
        ("sharing-by-hand", 5 / 3, "1.66667…"),
        ("shifts-by-hand", [1, 1, 0, 1, 0], "three copies"),
        ("shifts-by-hand", [1, 0, 1, 0, 0], "from D⁰ upwards"),
        ("shifts-by-hand", [1, 1, 0, 0, 0], "another element"),
        ("multiply-by-hand", [0, 1, 1], "either"),
        ("reduce-by-hand", [1, 0, 0], "from D⁰ upwards"),
        ("reduce-by-hand", [1, 1, 1], "dropped D³"),
        ("reduce-by-hand", [1, 0, 1], "stands for D² + 1."),
        ("product-by-hand", [[1, 1], [2, 0]], "1 + 1 = 0"),
        ("pivot-by-hand", [[3, 2], [3, 1]], "still the old one"),
        ("matrix-by-hand", [[2, 1], [1, 2]], "took D² as 1"),
        ("blocks-by-hand", [[1, 0, 1, 1], [0, 1, 1, 0]], "order of port"),
        ("blocks-by-hand", [[0, 1, 1, 0], [1, 0, 1, 1]], "Column 0"),
        ("cut-by-hand", 5, "form one block"),
        ("singular-by-hand", [0, 1], "vγ = 1"),
        ("line-by-hand", [3, 4], "other way round"),
        ("field-size", 1024, "200 · 6 / 1024"),
        ("reduce-by-hand", [2, 2, 1], "entry 1: an entry of GF(2)"),
        ("pivot-by-hand", [[3, -3], [9, -8]], "modulo 5"),
        ("rotation", plain_rotation, "multiplies by the plain integer 2"),
        ("sharing-by-hand", 4, "A rate is for one round"),
        ("relay-matrix", [[0, 1], [1, 0]], "only rank 3"),
        ("diamond", lambda sa, sb, ad, bd: min(sa, ad) + min(sb, bd), "A minimum cut"),
        ("needs-coding", lab.wired([("s", t, 2) for t in "abc"], "s", list("abc")), "Forwarding alone"),
    ],
)
def test_a_wrong_answer_is_explained(name, answer, words):
    verdict = lab.check(name, answer)
    assert not verdict and words in verdict.message


@pytest.mark.parametrize("name", CHECKERS)
def test_nonsense_fails_cleanly(name):
    net = lab.examples.personal("x", "coding")
    for nonsense in (
        None,
        ...,
        "<b>",
        [],
        [[1], [1, 2]],
        {},
        float("nan"),
        (None, None),
        np.zeros((2, 2, 2)),
    ):
        for answer in (nonsense, lambda *_, value=nonsense: value):
            with pytest.raises(AssertionError):
                lab.grade(name, answer, network=net)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebooks_checkers_are_in_the_file_that_is_named_after_it(path):
    names = {name for name, _, _ in sources(path)} - {"own-code", "own-message"}  # two labs share each
    modules = {KINDS.get(name, CHECKERS[name]).__module__ for name in names}
    files = {module.rpartition(".")[2].removeprefix("lesson") for module in modules}
    assert files <= {path.stem.replace("-", "_")}


def test_a_verdict_escapes_the_answer():
    assert "&lt;i&gt;" in lab.check("levels", "<i>")._repr_html_()


def test_a_mistake_that_is_no_known_slip_gets_no_advice():
    """It equals a slip on the first input that fails, but not on all."""
    verdict = lab.check("decode", lambda blocks, heard: heard if len(heard) > 1 else blocks[0] @ heard)
    assert re.fullmatch(
        r"The message should be \[\d\], but it is \[\d\]\.\nThe input was:\nblocks = .*\nheard = .*",
        verdict.message,
    )


@pytest.mark.parametrize("name", CHECKERS)
def test_each_slip_is_refused_with_its_own_advice(name, monkeypatch):
    slips, names = {}, []

    def note(_, inputs, found):
        slips.update(found)
        names.extend(next(iter(inputs)))
        return ""

    with monkeypatch.context() as patch, pytest.raises(AssertionError):
        patch.setattr(asking, "_advice", note)
        lab.grade(name, lambda *_: "wrong", network=lab.examples.personal("x", "coding"))
    for advice, slip in slips.items():

        def student(*values, slip=slip):
            value = slip(**dict(zip(names, values, strict=True)))
            return tuple(value.values()) if isinstance(value, dict) else value

        assert lab.check(name, student).message.startswith(advice.format(**{name: name for name in names}))


def remainder(a, b, modulus, p):
    """Coefficients from D⁰ upwards, by galois."""
    a, b, f = (galois.Poly(each, lab.GF(p), order="asc") for each in (a, b, modulus))
    return (a * b % f).coefficients(f.degree, order="asc").tolist()


def trades(T):
    points = ((x0, x1, 2 * x0 + x1, 3 * x0 + x1) for x0, x1 in product(range(5), repeat=2))
    return all(not ((T @ [y0, x1] - [x0, y1]) % 5).any() for x0, x1, y0, y1 in points)


def columns(weights, modulus, p):
    return [remainder(weight, power, modulus, p) for power in ([1], [0, 1]) for weight in weights]


@pytest.mark.parametrize(
    ("name", "order", "shape", "right"),
    [
        ("pivot-by-hand", 5, (2, 2), trades),
        ("product-by-hand", 2, (2, 2), lambda M: M.tolist() == [[1, 1], [0, 0]]),
        ("line-by-hand", 5, (2,), lambda theta: theta.tolist() in ([1, 4], [2, 2], [4, 3])),
        ("lambda-by-hand", 5, (), lambda scale: scale in (2, 3, 4)),
        ("sigma-by-hand", 5, (), lambda sigma: sigma == 4),
        ("singular-by-hand", 5, (2,), lambda v: ((1 + v[0]) * (1 + v[1]) - (2 + v[1]) * v[0]) % 5 == 0),
        (
            "multiply-by-hand",
            2,
            (3,),
            lambda c: c.tolist() == remainder([1, 0, 1], [0, 1, 1], [1, 1, 0, 1], 2),
        ),
        ("reduce-by-hand", 2, (3,), lambda c: c.tolist() == remainder([1, 0, 1], [1, 1], [1, 1, 0, 1], 2)),
        ("matrix-by-hand", 7, (2, 2), lambda M: M.T.tolist() == [[2, 1], [6, 2]]),
        ("blocks-by-hand", 2, (2, 4), lambda M: M.T.tolist() == columns([[1, 0], [1, 1]], [1, 1, 1], 2)),
        (
            "relay-matrix",
            3,
            (2, 2),
            lambda B: all(round(np.linalg.det(B - x * np.eye(2))) % 3 for x in range(3)),
        ),
    ],
)
def test_of_all_answers_by_hand_just_the_right_ones_pass(name, order, shape, right):
    answers = [np.reshape(each, shape) for each in product(range(order), repeat=math.prod(shape))]
    passed = [each.tolist() for each in answers if lab.check(name, each.tolist())]
    assert passed and passed == [each.tolist() for each in answers if right(each)]


@pytest.mark.parametrize(
    ("faulty", "advice", "mended"),
    [
        ("1 + row.sum(initial=0)", "type(row)(1)", "type(row)(1) + row.sum(initial=0)"),
        ("type(row)(1) + sum(row)", "start=type(row)(0)", "type(row)(1) + sum(row, start=type(row)(0))"),
        ("type(row)(1) + np.sum(row)", "sum(..., type(row)(0))", "type(row)(1) + sum(row, type(row)(0))"),
        (
            "(type(row)(1) + sum(row, type(row)(0))) % 2",
            "Leave out the %",
            "type(row)(1) + sum(row, type(row)(0))",
        ),
        (
            "(np.eye(len(row)) @ row).sum(initial=1)",
            "type(row).Identity for np.eye",
            "(type(row).Identity(len(row)) @ row).sum(initial=1) if len(row) else 1",
        ),
        (
            "sum((int(x) * type(row)(1) for x in row), type(row)(1))",
            "Line 2 multiplies by the plain integer 2",
            "sum((type(row)(int(x)) * type(row)(1) for x in row), type(row)(1))",
        ),
    ],
)
def test_advice_about_galois_fits_the_error_and_works(faulty, advice, mended):
    def verdict(body):
        exec(f"def f(row):\n    return {body}", names := {"np": np})
        return lab.check("one-plus-sum", names["f"])

    assert advice in verdict(faulty).message and "Line 2" in verdict(faulty).message
    assert verdict(mended)


@pytest.mark.parametrize(
    ("body", "start"),
    [
        ('"""Say what it does."""', "Not attempted"),
        ("pass", "Not attempted"),
        ("...", "Not attempted"),
        ("return ...", "Not attempted"),
        ("raise NotImplementedError()", "Not attempted"),
        ("k = p", "Not yet right. Your function returned None"),
        ("for k in range(0): return k", "Not yet right. Your function returned None"),
    ],
)
def test_only_an_empty_body_is_not_attempted(body, start):
    exec(f"def f(p, g):\n    {body}", names := {})
    verdict = repr(lab.check("fewest-rounds", names["f"]))
    assert verdict.startswith(start) and ("g = 1" in verdict) == ("None" in start)


def test_a_kernel_shows_only_the_students_own_lines(tmp_path):
    sources = [
        "import ldrn_lab as lab\ndef total(v):\n    start = 1\n    return start + v[0]",
        'lab.grade("one-plus-sum", total)',
        'def make():\n    return lab.Flow(lab.examples.tight(2), "t1", {"a": 0}, {})\nmake()',
        "lab.construct(lab.examples.tight(2), rate=3)",
    ]
    cells = [nbformat.v4.new_code_cell(source, metadata={"tags": ["raises-exception"]}) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path := tmp_path / "mistakes.ipynb")
    graded, flow, rate = (cell.outputs[0].traceback for cell in run(path, "notebook").cells[1:])
    assert graded[0] == f"Line 1: {sources[1]}" and len(graded) == 2
    assert graded[1].startswith("AssertionError") and "Line 4, in total: return start + v[0]" in graded[1]
    assert [line.split(":")[0] for line in flow] == ["Line 3", "Line 2, in make", "InputError"]
    assert "a's ports must be a list" in flow[-1]
    assert [line.split(":")[0] for line in rate] == ["Line 1", "NoCodeError"]


def test_keeping_every_destination_on_the_far_side_is_named():
    def capacity(net):
        relays = [name for name in net.nodes if name not in (net.source, *net.destinations)]
        subsets = (some for size in range(len(relays) + 1) for some in combinations(relays, size))
        return min(lab.cut(net, {net.source, *some}).rank for some in subsets)

    assert "may lie on either side" in lab.check("capacity", capacity).message


def test_a_rule_that_takes_every_matched_destination_to_be_at_risk_is_refused():
    def rule(choice):
        field, n = choice.field, len(choice.heard)
        theta, earlier = field.Zeros(n), []
        for t in (t for t in choice.destinations if choice.matched[t] is not None):
            earlier.append(choice.omega[t])
            old = theta
            for scale in field.elements if earlier[-1] @ old == 0 else ():
                theta = scale * old + field.Identity(n)[choice.matched[t]]
                if all(omega @ theta != 0 for omega in earlier):
                    break
        return next((s * theta for s in field.elements if not choice.forbidden_by(s * theta)), theta)

    assert "makes the factor 0" in lab.check("rule", rule).message


def test_a_field_left_over_from_another_cell_is_named():
    assert (
        "two different fields"
        in lab.check("one-plus-sum", lambda v: sum(v, lab.GF(7)(1)) if len(v) else 1).message
    )


def test_a_blend_that_wants_one_step_to_serve_every_row_is_refused():
    def blend(safe, omega):
        d = safe[0]
        for i in range(1, len(safe)):
            if d @ omega[i] == 0:
                tries = (scale * d + safe[i] for scale in type(safe).elements)
                d = next((new for new in tries if all(omega @ new != 0)), d)
        return d

    assert not lab.check("lemma-2", blend)


def test_a_network_on_which_a_function_fails_is_drawn():
    assert "What crosses the cut" in lab.check("cut-rank", lambda net, side: 99).html()


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("e, b, f, c", "Correct"),
        ("EBFA", "Step A is false"),
        ("EBC", "has a gap"),
        ("BEFC", "Step B comes too early"),
        ("EEBFC", "only once"),
        (3, "letters"),
    ],
)
def test_a_proofs_steps_get_their_own_feedback(answer, words):
    assert words in repr(lab.check("proof-cut-bound", answer))


def test_a_code_in_a_verdict_can_be_typed_back_in():
    inputs = lab.check("survives", lambda code, changed: True).message.partition("The input was:\n")[2]
    names = {"lab": lab}
    exec(inputs, names)
    assert names["code"].on(names["changed"], new_decoders=True).failures()
