"""An exercise that is worked by hand, as a form for the site, with a checker's verdicts recorded."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from html import escape
from itertools import permutations, product

import numpy as np

from ...support.errors import InputError
from ...widgets.recording import packed
from ..exercises.checking import check, grade
from ..exercises.reply import Blank, Wrong
from ..exercises.typed import Form

MAX_ANSWERS = 5000  # An exercise with more possible arrays than this gets an editor.


def form(exercise: str, label: str, attributes: str) -> str | None:
    """The HTML, or None unless the possible answers can be listed, with a right one among them."""
    wanted = _answer_form(exercise)
    if wanted is None or wanted.order ** math.prod(wanted.shape) > MAX_ANSWERS:
        return None
    verdicts = {key: check(exercise, answer) for key, answer in _answers(wanted)}
    right = [key for key, verdict in verdicts.items() if verdict]
    if not right:
        return None
    # The page itself shows how it read an answer.
    shown = {key: replace(verdict, read_as="").html() for key, verdict in verdicts.items()}
    advice = _advice(wanted)
    return (
        f'<form class="answer" {attributes} data-wanted="{escape(json.dumps(wanted._asdict()))}" '
        f'data-packed="{packed({"verdicts": shown, "right": right})}" data-advice="{advice}">'
        f"<code>{label} =</code>{_boxes(wanted, label)}<button>Check</button>"
        f'<div role="status">{advice}</div></form>'
    )


def _advice(wanted: Form) -> str:
    if wanted.letters:
        return f"Type letters from {wanted.letters[0]} to {wanted.letters[-1]}, each at most once."
    if wanted.shape:
        return f"Fill in each entry with a whole number from 0 to {wanted.order - 1}."
    if wanted.order:
        return f"Type a whole number from 0 to {wanted.order - 1}."
    return "Type a number, such as 12, 0.25, 3/4 or 2^10."


def _boxes(wanted: Form, label: str) -> str:
    """One box, or one for each entry of a vector or a matrix."""
    if not wanted.shape:
        return f'<input aria-label="{label}" autocomplete="off" autocapitalize="off" size="12">'
    rows, columns = (1, *wanted.shape)[-2:]
    entries = "".join(
        f'<input aria-label="{label}, row {r + 1}, column {c + 1}" inputmode="numeric" autocomplete="off">'
        for r, c in np.ndindex(rows, columns)
    )
    return f'<span class="entries" data-columns="{columns}" style="--columns:{columns}">{entries}</span>'


def _answer_form(exercise: str) -> Form | None:
    """The shape and field of the answer, which a checker tells when it is given a blank."""
    try:
        grade(exercise, ...)
    except Blank as blank:
        return blank.form
    except (Wrong, InputError):
        pass
    return None


def _answers(wanted: Form) -> Iterator[tuple[str, object]]:
    """Each possible answer, or the likely ones for a number, under the key that web/typed.js gives it."""
    if wanted.letters:
        for count in range(1, len(wanted.letters) + 1):
            for letters in permutations(wanted.letters, count):
                yield "".join(letters), "".join(letters)
    elif wanted.order:
        for entries in product(range(wanted.order), repeat=math.prod(wanted.shape)):
            yield ",".join(map(str, entries)), np.reshape(entries, wanted.shape).tolist()
    else:
        denominators = (*range(2, 13), 16, 25, 32, 49, 64, 100)
        fractions = [Fraction(n, d) for d in denominators for n in range(6 * d)]
        for number in dict.fromkeys([*range(-10, 201), *(2**n for n in range(25)), *fractions]):
            # A key is exact, so no other number can get this one's verdict. A verdict quotes the answer,
            # and 4.15 reads better there than 83/20.
            is_short_decimal = number.denominator > 1 and 100 % number.denominator == 0
            yield str(number), float(number) if is_short_decimal else number
