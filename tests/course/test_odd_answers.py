"""Whatever a student's function does, `lab.check` gives a short verdict, and a right float is right."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.course.exercises import time_limit
from ldrn_lab.course.exercises.checkers import CHECKERS


def comparing(model, slips=None):
    return lambda answer, rng: lab.asking.compare(
        answer, [{"n": n} for n in (10, 3, 3**20)], model, slips=slips
    )


@pytest.mark.parametrize(
    ("model", "answer", "is_right"),
    [
        (lambda n: 1 / n, lambda n: 1 / n, True),
        (lambda n: 1 / n, lambda n: Fraction(1, n if n < 99 else 3**20), True),
        (lambda n: Fraction(1, n), lambda n: 1 / n, True),
        (lambda n: 0.3 * n, lambda n: (0.1 + 0.2) * n, True),
        (lambda n: np.log2([n, 2 * n]), lambda n: (np.log(n) / np.log(2), np.log2(n) + 1), True),
        (lambda n: float("inf"), lambda n: np.inf, True),
        (lambda n: 1 / n, lambda n: 1 / n + 1e-8, False),
        (lambda n: 1 / n, lambda n: 1 / n if n < 99 else 0, False),
        (lambda n: n**2, lambda n: float(n**2), False),
    ],
)
def test_floats(model, answer, is_right):
    verdict = lab.check(comparing(model), answer)
    assert bool(verdict) == is_right and "0.1, but it is 0.1." not in verdict.message


@pytest.mark.parametrize("words", ["H^{-1}", "x^{2}", "{}", "a } b {", r"\mathbb{F}", "{0: [1]}"])
def test_advice_may_have_braces(words):
    verdict = lab.check(comparing(lambda n: n, {f"Use {words} on {{n}}.": lambda n: 0}), lambda size: 0)
    assert verdict.message.startswith(f"Use {words} on size.")


class Hostile:
    def __repr__(self):
        raise RuntimeError

    __str__ = __bool__ = __repr__

    def __eq__(self, other):
        raise RuntimeError


def raises(error):
    def answer(*_):
        raise error

    return answer


def holds_itself(*_):
    (items := []).append(items)
    return items


ODD = {
    "exit": lambda *_: sys.exit(),
    "base exception": raises(GeneratorExit()),
    "long error": raises(ValueError("x" * 10**7)),
    "odd error": raises(ValueError(Hostile())),
    "huge number": lambda *_: 10**5000,
    "huge numbers": lambda *_: [[10**5000]],
    "long text": lambda *_: "x" * 10**6,
    "long list": lambda *_: list(range(10**5)),
    "holds itself": holds_itself,
    "no repr": lambda *_: Hostile(),
    "print": lambda *_: print("x" * 10**7, file=sys.stderr),
}


@pytest.mark.parametrize("kind", ODD)
def test_an_odd_function_or_value_gets_a_short_verdict(kind, capsys):
    own = [comparing(lambda n: n), comparing(lambda n: [n])]
    names = ["diamond", "new-inverse", "rule", "relay-bound", "minimum-cuts", "is-flow"]
    assert set(names) <= set(CHECKERS)
    for exercise in [*names, *own]:
        answers = (
            [ODD[kind], ODD[kind]()] if kind.startswith(("huge", "holds", "no", "long t")) else [ODD[kind]]
        )
        for answer in answers:
            verdict = lab.check(exercise, answer)
            assert not verdict and len(verdict.message) <= 4000 and verdict.html()
            assert len(capsys.readouterr().out) < 9000


def spins(n):
    while True:
        pass


def swallows(n):
    while True:
        try:
            while True:
                try:  # noqa: SIM105
                    spins(n)
                except:  # noqa: E722
                    pass
        except BaseException:
            continue


def sleeps(n):
    time.sleep(10**6)


@pytest.mark.parametrize(
    ("answer", "in_thread"),
    [(spins, False), (swallows, False), (sleeps, False), (spins, True), (swallows, True)],
)
def test_an_endless_loop_gets_a_verdict(monkeypatch, answer, in_thread):
    def work():
        tracer = sys.gettrace()
        verdict = lab.check(comparing(lambda n: n, {"A slip.": lambda n: 0}), answer)
        assert sys.gettrace() is tracer
        return verdict

    monkeypatch.setattr(time_limit, "SECONDS", 0.3)
    with ThreadPoolExecutor() as pool:  # a second thread has no signals, like a browser
        verdict = pool.submit(work).result() if in_thread else work()
    assert "stopped after 0.3 seconds" in verdict.message and verdict.message.endswith("n = 10")


def test_the_user_can_still_interrupt_and_a_checkers_own_bug_shows():
    with pytest.raises(KeyboardInterrupt):
        lab.check("diamond", raises(KeyboardInterrupt()))
    with pytest.raises(ZeroDivisionError):
        lab.check(comparing(lambda n: n / 0), lambda n: n)


def test_a_number_too_long_for_a_lecturers_message_gets_a_verdict():
    def checker(answer, rng):
        raise AssertionError(f"It is not {answer}.")

    verdict = lab.check(checker, 10**5000)
    assert verdict.outcome == "wrong" and "could not be checked" in verdict.message
    with pytest.raises(ValueError, match="invalid literal"):
        lab.check(lambda answer, rng: int("three"), 3)


def test_digits_that_run_together_get_advice_about_commas():
    assert "Put commas between them" in lab.check("singular-by-hand", "61").message


def test_a_blank_earlier_answer_is_named():
    notebook = {}
    exec('def blend(a):\n    """To do."""\n\ndef rule(choice):\n    return 2 * blend(choice)', notebook)
    assert "needs your blend, which is still blank" in lab.check("rule", notebook["rule"]).message
