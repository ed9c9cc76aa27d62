"""Plausible wrong answers get a useful message. The lessons' own solutions are tried in test_lessons.py."""

import math

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.course.checking import CHECKERS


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


def test_a_verdict_escapes_the_answer():
    assert "&lt;i&gt;" in lab.check("levels", "<i>")._repr_html_()
