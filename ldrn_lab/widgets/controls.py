"""HTML controls. Each carries the act that it asks for; all text is escaped here."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from html import escape
from typing import TypeVar

from ..views.kit.canvas import Act, act_attribute

T = TypeVar("T")


def button(
    label: str,
    act: Act,
    enabled: bool = True,
    *,
    pressed: bool | None = None,
    kind: str = "",
    title: str = "",
) -> str:
    """A button. `kind` is its CSS class, and `title` says in words what a sign on it means."""
    state = "" if pressed is None else f' aria-pressed="{str(pressed).lower()}"'
    named = f' title="{escape(title)}" aria-label="{escape(title)}"' if title else ""
    action = act_attribute(act) if enabled else "disabled"
    return f'<button class="{kind}" {action}{state}{named}>{escape(label)}</button>'


def select(
    label: str,
    act: str | Act,
    options: Mapping[T, str] | Iterable[T],
    current: object,
    enabled: bool = True,
    bare: bool = False,
    more: str = "",
    tooltip: str = "",
) -> str:
    """A menu of values, or of values with their labels. A `bare` one shows no label beside it.

    `more` is HTML to follow those options, from `option_list`.
    """
    if isinstance(act, str):
        act = [act]
    action = act_attribute(act) if enabled else "disabled"
    if tooltip:
        action = f'title="{escape(tooltip)}" {action}'  # `offered` looks for the options just after the act
    html = f'<select aria-label="{escape(label)}" {action}>{option_list(options, current)}{more}</select>'
    return html if bare else f"<label>{escape(label)}{html}</label>"


def option_list(options: Mapping[T, str] | Iterable[T], current: object, heading: str = "") -> str:
    """Options for a `select`. With a `heading`, they form a group."""
    labels = options if isinstance(options, Mapping) else {value: str(value) for value in options}
    html = ""
    for value, text in labels.items():
        selected = " selected" if value == current else ""
        html += f'<option value="{escape(json.dumps(value))}"{selected}>{escape(text)}</option>'
    return f'<optgroup label="{escape(heading)}">{html}</optgroup>' if heading else html


def field(label: str, name: str, value: object = "", kind: str = "text", extra: str = "") -> str:
    """An input. The buttons of its form send its value under `name`."""
    box = f'<input type="{kind}" name="{name}" value="{escape(str(value))}" {extra}>'
    return f"<label>{escape(label)}{box}</label>"


def group(*parts: str, kind: str = "group") -> str:
    return f'<div class="{kind}">{"".join(parts)}</div>'


def form(key: object, *parts: str) -> str:
    """Inputs and their button. What was typed in them lasts only as long as the `key` stays the same."""
    return f'<div class="form" data-key="{escape(str(key))}">{"".join(parts)}</div>'


def menu(label: str, buttons: Iterable[str]) -> str:
    """Buttons that drop down. Unlike a `select`, it does nothing until one of them is pressed."""
    items = group(*buttons, kind="items")
    return f'<details class="menu"><summary>{escape(label)}</summary>{items}</details>'


def tabs(label: str, act: str, options: Mapping[str, str], current: str) -> str:
    """A row of buttons, of which one is pressed. It is one Tab stop, and the arrow keys move along it."""
    buttons = "".join(
        f'<button {act_attribute((act, name))} aria-pressed="{str(name == current).lower()}" '
        f'tabindex="{0 if name == current else -1}">{escape(words)}</button>'
        for name, words in options.items()
    )
    return f'<div class="group tabs arrows" role="group" aria-label="{escape(label)}">{buttons}</div>'


def prompt(
    title: str, words: str, *buttons: str, done: bool = False, wanted: Act = (), last: bool = False
) -> str:
    """A task, or what to learn from it once it is `done`. The control that has the `wanted` act is ringed."""
    finished = " data-finished" if done and last else ""  # the site then ticks the page in its menu
    text = f"<span><b>{escape(title)}</b> {escape(words, quote=False)}</span>"
    return (
        f'<div class="prompt{" done" if done else ""}" data-wanted="{escape(json.dumps(wanted))}"{finished} '
        f'aria-live="polite">{text}{"".join(buttons)}</div>'
    )


def on_escape(act: Act) -> str:
    """Nothing to see, but the Escape key sends this act."""
    return f'<span hidden class="escape" {act_attribute(act)}></span>'
