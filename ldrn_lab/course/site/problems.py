"""Practice problems as the site shows them. Python makes them in the browser, and the export makes a few."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from html import escape
from urllib.parse import quote

from ..exercises.kinds import KINDS
from ..exercises.practice import Problem, practice
from .verdicts import form, possible_answers, recorded

RECORDED = 3  # problems of each kind, for a page that has no Python
SEEDS = range(900_001, 900_041)  # from which they are chosen, far from any that homework is likely to have
FEW_ANSWERS = 700  # Their verdicts are recorded too, so a problem with more possible answers comes last.


def card(problem: Problem, verdicts: str = "") -> dict[str, object]:
    """The problem's seed, and its HTML: the question, a form for the answer, the hint and the solution."""
    call = f'lab.practice("{problem.name}", seed={problem.seed})'
    place = f'data-exercise="{problem.name}" data-seed="{problem.seed}"'
    html = (
        f'<p class="heading"><b>{escape(problem.title)}</b><code>{call}</code></p>{problem.question.html()}'
        f"{form(problem.numbers.checker(), problem.numbers.label, place, verdicts)}"
        f"<details><summary>Hint</summary>{problem.hint.html()}</details>"
        f'<details class="working"><summary>Solution</summary>{problem.solution.html()}</details>'
    )
    return {"seed": problem.seed, "html": html}


def _recorded_cards(name: str) -> list[dict[str, object]]:
    different = {problem.numbers: problem for problem in (practice(name, seed) for seed in SEEDS)}
    cheapest = sorted(different, key=lambda numbers: max(possible_answers(numbers.checker()), FEW_ANSWERS))
    return [card(different[numbers], recorded(numbers.checker())) for numbers in cheapest[:RECORDED]]


def recorded_problems() -> dict[str, bytes]:
    """A script for each kind, which web/practice.js loads when it is first wanted."""
    files = {}
    for name in KINDS:
        cards = json.dumps(_recorded_cards(name))
        files[f"problems/{name}.js"] = f'RECORDED_PROBLEMS["{name}"] = {cards};'.encode()
    return files


def mixed_practice(exercises: Mapping[str, Sequence[str]]) -> str:
    """The place for a problem, and a table of the kinds. `exercises` has each page's, in order."""
    pages = {name: page for page in reversed(list(exercises)) for name in exercises[page]}  # each one's first
    rows = "".join(
        f'<tr data-kind="{name}" data-page="{escape(quote(pages[name]))}">'
        f'<td><a href="{escape(quote(pages[name]))}">{escape(pages[name].split("-")[0])}</a></td>'
        f"<td>{escape(kind.title)}</td><td data-outcome></td>"
        f'<td><button aria-label="Practise: {escape(kind.title)}">Practise</button></td></tr>'
        for name, kind in KINDS.items()
        if name in pages
    )
    head = "<tr><th>Lesson</th><th>Kind of problem</th><th>Last time</th><td></td></tr>"
    return f'<div class="practice mixed"><table><thead>{head}</thead><tbody>{rows}</tbody></table></div>'
