"""No wrong function passes. Each model solution gets one slip at a time, and meets the student's check.

A mutant that passes must satisfy the exercise's oracle, and some mutant must fail both. The oracle is a
function in any oracles*.py of this folder, named after the exercise with _ for -. It is given the function,
and raises if that is wrong on any of its own inputs. It works from the definitions, and uses none of the
checkers' code.
"""

import warnings
from importlib import import_module
from pathlib import Path

import pytest

import ldrn_lab as lab

from .mutants import NOTEBOOKS, Endless, Fuel, Solution, define, defines, mutants, solutions, sources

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


def graded(checker, function):
    """Say "passed", "refused" or "endless". Any other error is a fault of ours, which a student would see."""
    try:
        with warnings.catch_warnings(action="ignore"):
            lab.grade(checker, function)
    except AssertionError:
        return "refused"
    except Endless:
        return "endless"
    return "passed"


def satisfies(oracle, function):
    try:
        with warnings.catch_warnings(action="ignore"):
            oracle(function)
    except (Exception, Endless):
        return False
    return True


def require_slips_refused(checker, solution, oracle):
    """Require that the checker passes no wrong mutant, and refuses one that the oracle finds wrong."""
    turns = []
    model = fuelled(solution.names[solution.function], float("inf"), turns)
    lab.grade(checker, model)
    oracle(model)
    assert not satisfies(oracle, lambda *_: None), "The oracle accepts anything."

    limit = 5 * max(turns) + 200
    wrongly_passed = []
    rightly_refused = False
    for line, source in mutants(solution.source):
        mutant = fuelled(define(source, dict(solution.names))[solution.function], limit, [])
        outcome = graded(checker, mutant)
        if outcome == "passed" and not satisfies(oracle, mutant):
            wrongly_passed.append(line)
        if outcome == "refused" and not rightly_refused:
            rightly_refused = not satisfies(oracle, mutant)
    assert not wrongly_passed, "These slips are marked right:\n" + "\n".join(wrongly_passed)
    assert rightly_refused, "No mutant was both refused by the checker and wrong by the oracle."


@pytest.mark.parametrize(("path", "exercise"), EXERCISES)
def test_a_model_solution_passes_and_has_an_oracle_and_mutants(path, exercise):
    solution = solutions(path)[exercise]
    lab.grade(exercise, solution.names[solution.function])
    assert exercise in ORACLES, f"Write an oracle for {exercise}."
    assert any(mutants(solution.source)), "Teach mutants.py a slip that this solution can have."


@pytest.mark.slow
@pytest.mark.parametrize(("path", "exercise"), EXERCISES)
def test_wrong_mutants_exist_and_are_refused(path, exercise):
    require_slips_refused(exercise, solutions(path)[exercise], ORACLES[exercise])


def fewest_rounds(source):
    return Solution("fewest-rounds", "f", source, define(source, {}))


def test_the_mutants_expose_a_checker_that_accepts_everything():
    solution = fewest_rounds("def f(p, g):\n    return min(k for k in range(30) if p**k > g)")
    require_slips_refused("fewest-rounds", solution, ORACLES["fewest-rounds"])

    def accept_everything(answer, rng):
        pass

    with pytest.raises(AssertionError, match=r"(?s)marked right.*p \*\* k >= g"):
        require_slips_refused(accept_everything, solution, ORACLES["fewest-rounds"])


@pytest.mark.parametrize("line", ["pass", "unused = 1"], ids=["no mutants", "harmless mutants"])
def test_a_solution_with_no_wrong_mutant_proves_nothing(line):
    source = f"from ldrn_lab.multicast.rounds import fewest_rounds\ndef f(p, g):\n    {line}\n"
    solution = fewest_rounds(source + "    return fewest_rounds(*(p, g))")
    with pytest.raises(AssertionError, match="No mutant was both refused"):
        require_slips_refused("fewest-rounds", solution, ORACLES["fewest-rounds"])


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
    inverses = {line for line, _ in mutants("def f(H):\n    return np.linalg.inv(H)")}
    assert inverses == {"return H", "return np.linalg.inv(H).T"}


def test_an_endless_loop_is_stopped():
    endless = define("def f(p, g):\n    while True:\n        pass", {})["f"]
    assert graded("fewest-rounds", fuelled(endless, 100, [])) == "endless"
