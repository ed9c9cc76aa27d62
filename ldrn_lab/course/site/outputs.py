"""What a cell on the site prints and displays, in the pieces that the page shows."""

from __future__ import annotations

import base64
import io
import pprint
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Literal

from ...widgets.embedding import for_page
from ...widgets.panel import Panel

Show = Callable[[Literal["text", "html"], str], None]  # adds one piece under the cell, at once

# A loop may print or display without end, so one run of a cell has these limits.
MOST_CHARACTERS = 200_000
MOST_DISPLAYS = 100

# The methods by which a value can show itself in Jupyter, in the order that JupyterLab prefers.
METHODS = {
    "text/html": "_repr_html_",
    "text/latex": "_repr_latex_",
    "image/svg+xml": "_repr_svg_",
    "image/png": "_repr_png_",
}


class Outputs(io.TextIOBase):
    """Takes the place of `sys.stdout`, and of Jupyter's `display`."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.start(None)

    def start(self, show: Show | None) -> None:
        """Begin a cell. With no `show`, whatever it gives is thrown away."""
        self._show = show
        self._characters = self._displays = 0

    def write(self, text: str) -> int:
        room = MOST_CHARACTERS - self._characters
        self._characters += len(text)
        if self._show and text and room >= 0:
            self._show("text", text[:room])
            if len(text) > room:
                self._show("text", f"\n(Only the first {MOST_CHARACTERS:,} characters are shown.)\n")
        return len(text)

    def display(self, *values: object) -> None:
        """Show each value as a notebook does: as a widget, a picture or a formula if it can be one."""
        for value in values:
            self._displays += 1
            if self._show is None or self._displays > MOST_DISPLAYS + 1:
                return
            if self._displays > MOST_DISPLAYS:
                self._show("text", f"(Only the first {MOST_DISPLAYS} values are shown.)\n")
            elif html := _as_html(value):
                self._show("html", html)
            else:
                self.write(f"{_as_text(value)}\n")


def download_link(path: Path) -> str:
    name, data = escape(path.name), base64.b64encode(path.read_bytes()).decode()
    link = f'<a download="{name}" href="data:application/octet-stream;base64,{data}">Download {name}</a>'
    return f'<p class="aside mathjax_ignore">This page cannot write to your disk. {link}</p>'


def _as_text(value: object) -> str:
    """A long list or dict is spread over several lines."""
    if isinstance(value, list | tuple | dict | set):
        return pprint.pformat(value, width=79, sort_dicts=False)
    return repr(value)


def _as_html(value: object) -> str | None:
    if isinstance(value, Panel):
        return for_page(value)
    formats = _call(value, "_repr_mimebundle_")
    for kind, method in METHODS.items():
        content = (isinstance(formats, dict) and formats.get(kind)) or _call(value, method)
        if not content:
            continue
        if kind == "text/latex":
            return f'<div class="formula">{escape(str(content))}</div>'
        if kind == "image/png":
            data = base64.b64encode(content).decode() if isinstance(content, bytes) else content
            return f'<img alt="" src="data:image/png;base64,{data}">'
        return str(content)
    return None


def _call(value: object, method: str) -> object:
    """What one of those methods gives, without the metadata that may follow it. None if there is none."""
    if not callable(getattr(type(value), method, None)):
        return None
    content = getattr(value, method)()
    return content[0] if isinstance(content, tuple) else content
