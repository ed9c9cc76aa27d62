"""An exercise that is worked by hand, as a form for the site, with a checker's verdicts recorded."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from ..support.errors import InputError
from ..widgets.recording import packed
from .checking import check, grade
from .reply import Blank, Form, Wrong

MOST = 5000  # arrays. With more than that, the exercise is left to JupyterLab.


def form(exercise: str, label: str) -> str | None:
    """The HTML, or None unless the answer is a number or a small array, and a right one was recorded."""
    wanted = _wanted(exercise)
    if wanted is None or wanted.order ** math.prod(wanted.shape) > MOST:
        return None
    verdicts = {key: check(exercise, answer) for key, answer in _answers(wanted)}
    if not any(verdicts.values()):
        return None
    said = {key: verdict.html() for key, verdict in verdicts.items()}
    box = f'<input aria-label="{label}" autocomplete="off" size="10">'
    advice = "Type a number, such as 12, 0.25, 3/4 or 2^10."
    if wanted.shape:
        rows, columns = (1, *wanted.shape)[-2:]
        entries = "".join(
            f'<input aria-label="{label}, row {r}, column {c}" inputmode="numeric" autocomplete="off">'
            for r, c in np.ndindex(rows, columns)
        )
        box = f'<span class="entries" style="--columns:{columns}">{entries}</span>'
        advice = f"Fill in each entry with a whole number from 0 to {wanted.order - 1}."
    return (
        f'<form class="answer" data-packed="{packed(said)}" data-advice="{advice}">'
        f'<code>{label} =</code>{box}<button>Check</button><div role="status">{advice}</div></form>'
    )


def _wanted(exercise: str) -> Form | None:
    try:
        grade(exercise, ...)
    except (Wrong, InputError) as error:
        return error.form if isinstance(error, Blank) else None
    return None


def _answers(wanted: Form) -> Iterator[tuple[str, Any]]:
    """Each under its key: the entries with commas between, or a number as site.js spells it."""
    if wanted.shape:
        for entries in product(range(wanted.order), repeat=math.prod(wanted.shape)):
            yield ",".join(map(str, entries)), np.reshape(entries, wanted.shape).tolist()
        return
    fractions = [n / d for d in (*range(2, 13), 16, 25, 32, 49, 64, 100) for n in range(6 * d) if n % d]
    for number in dict.fromkeys([*range(-10, 201), *(2**n for n in range(25)), *fractions]):
        yield f"{number:.6f}".rstrip("0").rstrip("."), number
