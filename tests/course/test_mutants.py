"""No wrong function passes. Each model solution gets one slip at a time, and meets the student's check.

A mutant that passes must satisfy the exercise's oracle. That is a function in any oracles*.py of this folder,
named after the exercise with _ for -. It is given the function, and raises if that is wrong on any of its
own inputs. It works from the definitions, and uses none of the checkers' code.
"""

import warnings
from importlib import import_module
from pathlib import Path

import pytest

import ldrn_lab as lab

from .mutants import NOTEBOOKS, Endless, Fuel, define, defines, mutants, solutions, sources

ORACLES = {
    name.replace("_", "-"): oracle
    for module in (f"{__package__}.{path.stem}" for path in Path(__file__).parent.glob("oracles*.py"))
    for name, oracle in vars(import_module(module)).items()
    if getattr(oracle, "__module__", None) == module
}
EXERCISES = [
    pytest.param(path, exercise, id=exercise)
    for path in NOTEBOOKS
    for exercise, function, source in sources(path)
    if defines(source, function)
]


def fuelled(function, limit, turns):
    def call(*arguments):
        Fuel.used, Fuel.limit = 0, limit
        try:
            return function(*arguments)
        finally:
            turns.append(Fuel.used)
            Fuel.limit = float("inf")

    return call


def passes(test, *arguments):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            test(*arguments)
    except (Exception, Endless) as error:
        # A check may only refuse. Any other error is a fault of ours, which the student would see.
        if test is lab.grade and not isinstance(error, AssertionError | Endless):
            raise
        return False
    return True


@pytest.mark.parametrize(("path", "exercise"), EXERCISES)
def test_a_mutant_that_passes_is_right(path, exercise, record_property):
    assert exercise in ORACLES, f"Write an oracle for {exercise}."
    solution, oracle, turns = solutions(path)[exercise], ORACLES[exercise], []
    model = fuelled(solution.names[solution.function], float("inf"), turns)
    lab.grade(exercise, model)
    oracle(model)
    assert not passes(oracle, lambda *_: None), "The oracle accepts anything."

    limit, refused, equivalent, wrong = 5 * max(turns) + 200, 0, 0, []
    for line, source in mutants(solution.source):
        mutant = fuelled(define(source, dict(solution.names))[solution.function], limit, [])
        if not passes(lab.grade, exercise, mutant):
            refused += 1
        elif passes(oracle, mutant):
            equivalent += 1
        else:
            wrong.append(line)
    record_property("refused", refused)
    record_property("equivalent", equivalent)
    assert not wrong, "These slips are marked right:\n" + "\n".join(wrong)


def test_every_kind_of_slip_is_made():
    source = "def f(v):\n    return [x + 1 for x in v if x < 3 and x]"
    lines = {line.removeprefix("return ") for line, _ in mutants(source)}
    assert lines >= {
        "[x - 1 for x in v if x < 3 and x]",
        "[x + 0 for x in v if x < 3 and x]",
        "[x + 1 for x in v if x <= 3 and x]",
        "[x + 1 for x in v if x < 3]",
        "[x + 1 for x in v]",
        "[x + 1 for x in [*v][1:] if x < 3 and x]",
        "[x + 1 for x in [*v][:-1] if x < 3 and x]",
    }


def test_an_endless_loop_is_stopped():
    endless = define("def f(p, g):\n    while True:\n        pass", {})["f"]
    assert not passes(lab.grade, "fewest-rounds", fuelled(endless, 100, []))
