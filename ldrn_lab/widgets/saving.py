"""What the site stores of a widget: its state, and the states that Undo leads back to, as `ldrn-widget/1`."""

from __future__ import annotations

import json
from typing import Any

from ..support.errors import InputError, short_repr
from .panel import Panel

FORMAT = "ldrn-widget/1"
MOST_STATES = 21  # web/widgets.js stores as many while the recording answers
MOST_LETTERS = 100_000  # of the earlier states together, since a browser has little room


def saved(panel: Panel[Any]) -> str:
    """JSON with a list of states, of which the last is the one on show."""
    texts: list[str] = []
    for state in reversed([*panel.history, panel.state][-MOST_STATES:]):
        text = json.dumps(panel.document(state), separators=(",", ":"))
        if texts and sum(map(len, texts[1:])) + len(text) > MOST_LETTERS:
            break
        texts.append(text)
    return f'{{"format":"{FORMAT}","states":[{",".join(reversed(texts))}]}}'


def restore(panel: Panel[Any], stored: dict[str, Any]) -> None:
    """Bring a widget to where it was when `saved` described it. If that fails, it stays as it is."""
    if stored.get("format") != FORMAT:
        raise InputError(
            f"A widget's saved state must have the format {FORMAT}, not {short_repr(stored.get('format'))}. "
            "It may be from a newer site."
        )
    history = panel.history
    try:
        *panel.history, state = map(panel.from_document, stored["states"])
        panel.show(state, undoable=False)
    except Exception as error:  # stored data can be wrong in any way
        panel.history = history
        raise InputError("A widget's saved state is damaged, or no longer fits the widget.") from error
