"""HTML controls. Each carries the act that it asks for; all text is escaped here."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from ..views.kit.canvas import Act, act_attribute


def button(
    label: str,
    act: Act,
    enabled: bool = True,
    *,
    pressed: bool | None = None,
    kind: str = "",
    title: str = "",
) -> str:
    state = "" if pressed is None else f' aria-pressed="{str(pressed).lower()}"'
    named = f' title="{escape(title)}" aria-label="{escape(title)}"' if title else ""
    action = act_attribute(act) if enabled else "disabled"
    return f'<button class="{kind}" {action}{state}{named}>{escape(label)}</button>'


def select(
    label: str,
    act: str | Act,
    options: Mapping[Any, str] | Iterable[Any],
    current: Any,
    enabled: bool = True,
    bare: bool = False,
) -> str:
    """A menu of values, or of values with their labels. A `bare` one shows no label beside it."""
    labels = options if isinstance(options, Mapping) else {value: str(value) for value in options}
    items = "".join(
        f'<option value="{escape(json.dumps(value))}"{" selected" * (value == current)}>'
        f"{escape(text)}</option>"
        for value, text in labels.items()
    )
    action = act_attribute([act] if isinstance(act, str) else act) if enabled else "disabled"
    menu = f'<select aria-label="{escape(label)}" {action}>{items}</select>'
    return menu if bare else f"<label>{escape(label)}{menu}</label>"


def field(label: str, name: str, value: object = "", kind: str = "text", extra: str = "") -> str:
    """An input. The buttons of its form send its value under `name`."""
    state = "checked" * bool(value) if kind == "checkbox" else f'value="{escape(str(value))}"'
    return f'<label>{escape(label)}<input type="{kind}" name="{name}" {state} {extra}></label>'


def group(*parts: str, kind: str = "group") -> str:
    return f'<div class="{kind}">{"".join(parts)}</div>'


def menu(label: str, buttons: Iterable[str]) -> str:
    """Buttons that drop down. Unlike a `select`, it does nothing until one of them is pressed."""
    return (
        f'<details class="menu"><summary>{escape(label)}</summary>{group(*buttons, kind="items")}</details>'
    )
