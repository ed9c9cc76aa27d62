"""An exercise that is worked by hand, as a form for the site, with a checker's verdicts recorded."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import permutations, product

import numpy as np

from ...algebra.field import prime_power
from ...support.errors import InputError
from ...widgets.recording import packed
from ..exercises.checking import check, grade
from ..exercises.reply import Blank, Form, Wrong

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
    recorded = {
        "verdicts": {key: verdict.html() for key, verdict in verdicts.items()},
        "right": right,
        "negatives": _negatives(wanted),
    }
    kind, advice = "number", "Type a number, such as 12, 0.25, 3/4 or 2^10."
    box = f'<input aria-label="{label}" autocomplete="off" autocapitalize="off" size="12">'
    if wanted.letters:
        kind, advice = (
            "letters",
            f"Type letters from {wanted.letters[0]} to {wanted.letters[-1]}, each at most once.",
        )
    elif wanted.shape:
        rows, columns = (1, *wanted.shape)[-2:]
        entries = "".join(
            f'<input aria-label="{label}, row {r}, column {c}" inputmode="numeric" autocomplete="off">'
            for r, c in np.ndindex(rows, columns)
        )
        box = f'<span class="entries" data-columns="{columns}" style="--columns:{columns}">{entries}</span>'
        kind = "matrix" if len(wanted.shape) == 2 else "vector"
        advice = f"Fill in each entry with a whole number from 0 to {wanted.order - 1}."
    elif wanted.order:
        advice = f"Type a whole number from 0 to {wanted.order - 1}."
    return (
        f'<form class="answer" {attributes} data-kind="{kind}" data-packed="{packed(recorded)}" '
        f'data-advice="{advice}"><code>{label} =</code>{box}<button>Check</button>'
        f'<div role="status">{advice}</div></form>'
    )


def _answer_form(exercise: str) -> Form | None:
    """The shape and field of the answer, which a checker tells when it is given a blank."""
    try:
        grade(exercise, ...)
    except Blank as blank:
        return blank.form
    except (Wrong, InputError):
        pass
    return None


def _negatives(wanted: Form) -> dict[int, int]:
    """In a prime field, an entry such as −1 stands for its remainder."""
    if not wanted.shape or prime_power(wanted.order)[1] > 1:
        return {}
    return {n: n % wanted.order for n in range(1 - wanted.order, 0)}


def _answers(wanted: Form) -> Iterator[tuple[str, object]]:
    """Each possible answer, under the key that exercises.js makes of what is typed."""
    if wanted.letters:
        for count in range(1, len(wanted.letters) + 1):
            for letters in permutations(wanted.letters, count):
                yield "".join(letters), "".join(letters)
    elif wanted.shape:
        for entries in product(range(wanted.order), repeat=math.prod(wanted.shape)):
            yield ",".join(map(str, entries)), np.reshape(entries, wanted.shape).tolist()
    else:
        fractions = [n / d for d in (*range(2, 13), 16, 25, 32, 49, 64, 100) for n in range(6 * d) if n % d]
        for number in dict.fromkeys([*range(-10, 201), *(2**n for n in range(25)), *fractions]):
            yield f"{number:.6f}".rstrip("0").rstrip("."), number
