"""A function is judged by what it returns alone, on inputs that include the corner cases."""

import pickle
from collections import Counter, OrderedDict, defaultdict, deque, namedtuple
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import ldrn_lab as lab

from .mutants import NOTEBOOKS, solutions, sources

Pair = namedtuple("Pair", "items other")


@dataclass(frozen=True)
class Box:
    items: list


class Rows(list):
    pass


def ragged():
    array = np.empty(1, dtype=object)
    array[0] = [1, 2]
    return array


# How to make an input, and how to reach something in it that can be emptied.
CONTAINERS = {
    "named tuple": (lambda: Pair([1, 2], 3), lambda x: x.items),
    "named tuples in a dict": (lambda: {"t": [Pair({1: 2}, 3)]}, lambda x: x["t"][0].items),
    "dataclass": (lambda: Box([1, 2]), lambda x: x.items),
    "namespace": (lambda: SimpleNamespace(items=[1, 2]), lambda x: x.items),
    "subclass of list": (lambda: Rows([[1, 2]]), lambda x: x[0]),
    "ordered dict": (lambda: OrderedDict(a=[1]), lambda x: x["a"]),
    "default dict": (lambda: defaultdict(list, a=[1]), lambda x: x),
    "counter": (lambda: Counter("aab"), lambda x: x),
    "deque": (lambda: deque([1, 2]), lambda x: x),
    "set": (lambda: {1, 2}, lambda x: x),
    "bytearray": (lambda: bytearray(b"ab"), lambda x: x),
    "array of lists": (ragged, lambda x: x[0]),
    "graph": (lambda: nx.path_graph(3), lambda x: x),
    "network": (lab.examples.crosstalk, lambda net: net.rows),
    "flow": (lambda: lab.find_flow(lab.examples.crosstalk(), "t1"), lambda flow: flow.places(1, "tx")),
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_no_function_changes_what_the_model_or_a_later_call_sees(kind):
    make, inside = CONTAINERS[kind]
    given, size = make(), len(inside(make()))

    def checker(answer, rng):
        slips = {"A slip.": lambda x: inside(x).clear()}
        lab.asking.compare(answer, [{"x": given}] * 2, lambda x: len(inside(x)), slips=slips)

    def empties_and_returns(result):
        return lambda x: (result(x), inside(x).clear())[0]

    assert size and not lab.check(checker, empties_and_returns(lambda x: 0))
    assert lab.check(checker, empties_and_returns(lambda x: len(inside(x))))
    assert len(inside(given)) == size


def test_a_function_cannot_change_a_fields_elements():
    def wipes(omega0, slopes):
        type(slopes).elements[:] = 0
        return 0

    assert not lab.check("sigma", wipes) and lab.GF(5).elements.tolist() == [0, 1, 2, 3, 4]


def test_rows_that_are_one_list_arrive_apart_and_a_module_arrives_as_it_is():
    def checker(answer, rng):
        lab.asking.compare(answer, [{"M": [[0]] * 2, "module": np}], lambda M, module: [[1], [0]])

    def corner(M, module):
        M[0][0] = int(module is np)
        return M

    assert lab.check(checker, corner)


def comparing(model):
    return lambda answer, rng: lab.asking.compare(answer, [{"n": n} for n in (1, 2)], model)


MODELS = {
    "names": lambda n: {"a": n, "b": [n]},
    "numbers": lambda n: {0: n, 1: n / 3},
    "pairs": lambda n: {("s", "t"): lab.GF(5)([[n, 1]])},
    "nested": lambda n: {"t1": {0: np.arange(n + 1)}, "t2": None},
    "in a list": lambda n: [{"a": np.arange(n + 1)}],
    "empty at first": lambda n: dict.fromkeys(range(n - 1), 7),
    "counter": lambda n: Counter("ab" * n),
    "three axes": lambda n: lab.GF(5)(np.full((2, 2, 2), n)),
    "empty array": lambda n: lab.GF(5).Zeros((n - 1, 2)),
    "text": lambda n: str(n),
    "set": lambda n: {n, 7},
    "fraction": lambda n: Fraction(n, 3**30),
    "long number": lambda n: n * 10**5000,
}


@pytest.mark.parametrize("kind", MODELS)
def test_a_model_passes_as_its_own_answer_and_another_value_does_not(kind):
    model = MODELS[kind]
    assert lab.check(comparing(model), model)
    verdict = lab.check(comparing(model), lambda n: model(n + 1))
    assert not verdict and verdict.message.endswith("n = 1")


@pytest.mark.parametrize(
    ("kind", "answer", "words"),
    [
        ("names", lambda n: {"b": (n,), "a": n}, "Correct"),
        ("names", lambda n: (n, [n]), "Correct"),
        ("names", lambda n: (0, [n]), "a should be 1, but it is 0"),
        ("names", lambda n: {"a": 0, "b": [n]}, "at the key 'a', should be 1, but it is 0"),
        ("names", lambda n: {"a": n}, "'b' is not among its keys"),
        ("names", lambda n: {"a": n, "b": [n], "c": 0}, "'c' should not be a key"),
        ("numbers", lambda n: [n, n / 3], "should be a dict with the keys [0, 1]"),
    ],
)
def test_a_dict_is_compared_key_by_key(kind, answer, words):
    assert words in repr(lab.check(comparing(MODELS[kind]), answer))


def test_a_function_that_returns_text_has_not_returned_a_number():
    assert "should be a number, not '1'" in lab.check(comparing(lambda n: n), str).message


def test_a_number_too_long_to_write_is_a_wrong_answer_for_a_lecturers_checker_too():
    def checker(answer, rng):
        reply = lab.asking.Reply(answer)
        reply.require(reply.number() == 1, f"It is not {reply.number()}.")

    assert "thousands of digits" in lab.check(checker, 10**5000).message


def allowed(choice, thetas):
    return next(theta for theta in thetas if not choice.forbidden_by(theta))


# Each finds an allowed θ, if there is one that does not use the element x.
WITHOUT = {
    "as σ": lambda choice, x: allowed(
        choice, (s * choice.w for s in choice.field.elements if s != x or not choice.w.any())
    ),
    "as a weight": lambda choice, x: allowed(
        choice,
        (theta for theta in product(range(choice.field.order), repeat=len(choice.heard)) if x not in theta),
    ),
}


@pytest.mark.parametrize("name", ["rule", "one-at-a-time"])
@pytest.mark.parametrize("how", WITHOUT)
@pytest.mark.parametrize("x", [0, 1, 4])
def test_a_rule_that_skips_one_element_fails_at_every_seed(name, how, x):
    for seed in range(3):
        with pytest.raises(AssertionError, match="found nothing"):
            lab.grade(name, lambda choice: WITHOUT[how](choice, x), seed=seed)


def is_zero(value):
    return lab.capacity(value) == 0 if isinstance(value, lab.Network) else not np.any(value)


@pytest.mark.parametrize(
    ("name", "position"),
    [
        ("cut-rank", 0),
        ("capacity", 0),
        ("minimum-cuts", 0),
        ("scratch-update", 3),
        ("scratch-update", 4),
        ("scratch-condition", 2),
        ("scratch-condition", 3),
        ("new-inverse", 1),
        ("new-inverse", 2),
        ("times", 0),
        ("times", 1),
    ],
)
def test_a_function_that_fails_only_on_a_zero_argument_is_refused(name, position):
    path = next(path for path in NOTEBOOKS if name in [exercise for exercise, _, _ in sources(path)])
    solution = solutions(path)[name]
    right = solution.names[solution.function]
    for seed in range(2):
        with pytest.raises(AssertionError, match="returned None"):
            lab.grade(name, lambda *given: None if is_zero(given[position]) else right(*given), seed=seed)


@pytest.mark.parametrize(("answer", "outcome"), [(3, "right"), (2, "wrong"), (..., "blank")])
def test_a_verdict_carries_its_outcome_as_data(answer, outcome):
    verdict = lab.check("solve-gf4", answer)
    assert verdict.outcome == outcome and f'data-verdict="{outcome}"' in verdict.html().partition(">")[0]
    assert pickle.loads(pickle.dumps(verdict)) == verdict


@pytest.mark.parametrize(
    ("words", "outcome"), [("Correct", "right"), ("Not yet right", "wrong"), ("Not attempted", "blank")]
)
def test_a_verdict_that_was_pickled_with_its_outcome_in_words_opens(words, outcome):
    old = lab.check("solve-gf4", 3)
    vars(old).clear()
    vars(old).update(_state=words, message="Why.", _picture="<svg/>")
    opened = pickle.loads(pickle.dumps(old))
    assert opened.outcome == outcome and repr(opened) == f"{words}. Why." and "<svg/>" in opened.html()


def test_an_input_that_is_drawn_is_listed_once_in_a_fold_out():
    def checker(answer, rng):
        lab.asking.Reply(answer, {"net": lab.examples.crosstalk()}).fail("One.\nThe input was:\nTwo.")

    above, folded = lab.check(checker, 1).html().split("<details>")
    assert "Two." in above and "lab.Network" not in above and "net = lab.Network" in folded
