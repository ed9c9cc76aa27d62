"""An exercise that is worked by hand, as a form for the site, with a checker's verdicts recorded."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from html import escape
from itertools import combinations, groupby, permutations, product

import numpy as np

from ...widgets.recording import packed
from ..exercises.checkers import Checker
from ..exercises.checking import answer_form, check
from ..exercises.typed import Form


def possible_answers(exercise: str | Checker) -> float:
    """How many arrays or sets of ticks there are to record. It is infinite for an answer that has no form."""
    wanted = answer_form(exercise)
    if wanted is None:
        return math.inf
    return int(2 ** len(wanted.choices) if wanted.choices else wanted.order ** math.prod(wanted.shape))


def recorded(exercise: str | Checker) -> str:
    """The verdicts on an exercise that has a form, packed. It is empty if no right answer is among them."""
    wanted = answer_form(exercise)
    assert wanted is not None
    verdicts = {key: check(exercise, answer) for key, answer in _answers(wanted)}
    right = [key for key, verdict in verdicts.items() if verdict]
    # The page itself shows how it read an answer.
    shown = {key: replace(verdict, read_as="").html() for key, verdict in verdicts.items()}
    return packed({"verdicts": shown, "right": right}) if right else ""


def form(exercise: str | Checker, label: str, attributes: str, verdicts: str) -> str:
    """The HTML. With no `verdicts`, the page asks Python for each one."""
    wanted = answer_form(exercise)
    assert wanted is not None
    advice = _advice(wanted)
    return (
        f'<form class="answer" {attributes} data-wanted="{escape(json.dumps(wanted._asdict()))}" '
        f'data-packed="{verdicts}" data-advice="{advice}">'
        f"<code>{label} =</code>{_boxes(wanted, label)}<button>Check</button>"
        f'<div role="status">{advice}</div></form>'
    )


def _advice(wanted: Form) -> str:
    if wanted.choices:
        return "Tick each one that is used."
    if wanted.letters:
        return f"Type letters from {wanted.letters[0]} to {wanted.letters[-1]}, each at most once."
    if wanted.shape:
        return f"Fill in each entry with a whole number from 0 to {wanted.order - 1}."
    if wanted.order:
        return f"Type a whole number from 0 to {wanted.order - 1}."
    return "Type a number, such as 12, 0.25, 3/4 or 2^10."


def _boxes(wanted: Form, label: str) -> str:
    """One box, or one for each choice, or for each entry of a vector or a matrix."""
    if wanted.choices:
        ticks = ""
        for _, names in groupby(wanted.choices, lambda name: ".rx" in name):  # a row for each side of a layer
            labels = "".join(f'<label><input type="checkbox">{name}</label>' for name in names)
            ticks += f"<span>{labels}</span>"
        return f'<span class="ticks" role="group" aria-label="{label}">{ticks}</span>'
    if not wanted.shape:
        return f'<input aria-label="{label}" autocomplete="off" autocapitalize="off" size="12">'
    rows, columns = (1, *wanted.shape)[-2:]
    entries = "".join(
        f'<input aria-label="{label}, row {r + 1}, column {c + 1}" inputmode="numeric" autocomplete="off">'
        for r, c in np.ndindex(rows, columns)
    )
    return f'<span class="entries" data-columns="{columns}" style="--columns:{columns}">{entries}</span>'


def _answers(wanted: Form) -> Iterator[tuple[str, object]]:
    """Each possible answer, or the likely ones for a number, under the key that web/typed.js gives it."""
    if wanted.letters:
        for count in range(1, len(wanted.letters) + 1):
            for letters in permutations(wanted.letters, count):
                yield "".join(letters), "".join(letters)
    elif wanted.choices:
        for count in range(1, len(wanted.choices) + 1):
            for names in combinations(wanted.choices, count):
                yield " ".join(names), names
    elif wanted.order:
        for entries in product(range(wanted.order), repeat=math.prod(wanted.shape)):
            yield ",".join(map(str, entries)), np.reshape(entries, wanted.shape).tolist()
    else:
        denominators = (*range(2, 13), 16, 25, 32, 49, 64, 100)
        fractions = [Fraction(n, d) for d in denominators for n in range(6 * d)]
        powers = [p**n for p in (2, 3, 5) for n in range(25)]
        chances = [Fraction(p - 1, p) ** n for p in (5, 7) for n in (3, 4)]  # of several independent factors
        for number in dict.fromkeys([*range(-10, 201), *powers, *fractions, *chances]):
            # A key is exact, so no other number can get this one's verdict. A verdict quotes the answer,
            # and 4.15 reads better there than 83/20.
            is_short_decimal = number.denominator > 1 and 100 % number.denominator == 0
            yield str(number), float(number) if is_short_decimal else number
