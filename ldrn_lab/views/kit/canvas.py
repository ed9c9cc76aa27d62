"""SVG primitives. All text passes through here, and is escaped here."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import NamedTuple

from .picture import Picture
from .styles import (
    BAD,
    GOOD,
    INK,
    PAPER,
    Style,
)

WIDTH = 860  # what JupyterLab leaves at 1280 × 720 with its sidebar open

Act = Sequence[str | int]  # what a click asks a widget to do: a name, then arguments


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float


def act_attribute(act: Act) -> str:
    return f'data-act="{escape(json.dumps(list(act)))}"'


class Canvas:
    def __init__(self) -> None:
        self.parts: list[str] = []

    def picture(self, height: float, caption: str, width: float = WIDTH) -> Picture:
        return Picture("".join(self.parts), width, height, caption)

    def add(self, tag: str, inside: str = "", /, **attributes: object) -> None:
        listed = "".join(
            f' {name.replace("_", "-")}="{round(value, 2) if isinstance(value, float) else value}"'
            for name, value in attributes.items()
            if value is not None and value != ""
        )
        self.parts.append(f"<{tag}{listed}>{inside}</{tag}>")

    def text(
        self,
        x: float,
        y: float,
        words: object,
        *,
        size: float = 14,
        anchor: str = "start",
        colour: str = INK,
        bold: bool = False,
        faint: bool = False,
        fit: float | None = None,
        halo: bool = False,
    ) -> None:
        """One line, centred on the height y, and cut short to the width `fit`."""
        line = "".join(c if c.isprintable() else "\ufffd" for c in str(words))
        room = len(line) if fit is None else max(2, int(fit / (size * (0.56 if bold else 0.52))))
        inside = (
            escape(line)
            if len(line) <= room
            else f"{escape(line[: max(1, room - 2)])}…<title>{escape(line)}</title>"
        )
        self.add(
            "text",
            inside,
            x=x,
            y=y + 0.35 * size,
            font_size=size,
            fill=colour,
            text_anchor=None if anchor == "start" else anchor,
            font_weight="bold" if bold else None,
            opacity=0.62 if faint else None,
            **({"stroke": PAPER, "stroke_width": 3, "paint_order": "stroke"} if halo else {}),
        )

    def paragraph(
        self, x: float, y: float, words: str, *, width: float, size: float = 14, colour: str = INK
    ) -> float:
        """Wrapped text. Returns the height of the next line."""
        for line in textwrap.wrap(words, int(width / (size * 0.49))):
            self.text(x, y, line, size=size, colour=colour)
            y += size * 1.35
        return y

    def box(self, x: float, y: float, width: float, height: float, style: Style) -> None:
        edge = {"stroke": style.stroke, "stroke_width": style.weight} if style.stroke else {}
        self.add(
            "rect",
            x=x,
            y=y,
            width=width,
            height=height,
            rx=style.radius,
            fill=style.fill,
            fill_opacity=style.tint,
            **edge,
        )

    def dot(
        self,
        x: float,
        y: float,
        *,
        radius: float,
        fill: str = INK,
        stroke: str | None = None,
        weight: float = 1.3,
    ) -> None:
        self.add(
            "circle", cx=x, cy=y, r=radius, fill=fill, stroke=stroke, stroke_width=weight if stroke else None
        )

    def lines(
        self,
        segments: Sequence[Sequence[float]],
        *,
        colour: str = INK,
        weight: float = 1,
        dash: str = "",
        opacity: float | None = None,
    ) -> None:
        """Polylines, each given as x1, y1, x2, y2 and so on."""
        if segments:
            d = "".join("M" + " ".join(f"{value:.1f}" for value in segment) for segment in segments)
            self.add(
                "path",
                d=d,
                fill="none",
                stroke=colour,
                stroke_width=weight,
                stroke_dasharray=dash,
                opacity=opacity,
            )

    def verdict(
        self, x: float, y: float, good: bool, words: str, *, size: float = 14, fit: float | None = None
    ) -> None:
        """A tick or a cross, then some words."""
        colour = GOOD if good else BAD
        tick, cross = (
            [(x, y, x + 4, y + 4, x + 11, y - 5)],
            [(x + 1, y - 5, x + 10, y + 4), (x + 1, y + 4, x + 10, y - 5)],
        )
        self.lines(tick if good else cross, colour=colour, weight=2.2)
        self.text(x + 16, y, words, size=size, colour=colour, bold=True, fit=fit)

    @contextmanager
    def control(self, act: Act | None, label: str, entry: bool = False) -> Iterator[None]:
        """Make what is drawn inside clickable. An `entry` takes typed digits as well."""
        if act:
            kind = ' class="entry"' if entry else ""
            self.parts.append(
                f'<g {act_attribute(act)}{kind} tabindex="0" role="button" aria-label="{escape(label)}">'
            )
        yield
        if act:
            self.parts.append("</g>")
