"""SVG primitives. All text passes through here, and is escaped here.

A faint element gets a fill-opacity or a stroke-opacity. With a plain opacity, a browser paints it apart from
the others, and a picture with hundreds of those is slow to repaint.
"""

from __future__ import annotations

import json
import math
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import lru_cache
from html import escape
from itertools import accumulate
from urllib.parse import quote

import numpy as np
from numpy.typing import ArrayLike

from ...network.layers import Port
from .names import names_of
from .picture import LIVE_END, LIVE_START, Area, Part, Picture, legal, typeset
from .styles import BAD, BUTTON, GOOD, IDLE_BUTTON, INK, PAPER, Style

__all__ = ["WIDTH", "Act", "Area", "Canvas", "act_attribute", "hover_id", "square", "stamped"]

WIDTH = 860  # what JupyterLab leaves at 1280 × 720 with its sidebar open

Act = Sequence[str | int | None]  # what a click asks a widget to do: a name, then arguments


@lru_cache(maxsize=8192)
def hover_id(side: str, port: Port) -> str:
    """The id that everything about one port carries, so that pointing at one such thing lights them all."""
    return f"{side[0]}{quote(port.node)}.{port.number}"


def act_attribute(act: Act) -> str:
    return f'data-act="{escape(json.dumps(list(act)))}"'


def stamped(shape: str, where: ArrayLike, x: float, y: float, across: float, down: float) -> str:
    """An SVG path with a `shape` for each true entry of a matrix, whose entries are `across` by `down`."""
    return "".join(f"M{x + k * across:.1f} {y + r * down:.1f}{shape}" for r, k in np.argwhere(where).tolist())


def square(side: float) -> str:
    """A shape to stamp."""
    return f"h{side:g}v{side:g}h{-side:g}z"


@lru_cache(maxsize=8192, typed=True)  # from one frame to the next, most elements stay as they were
def _element(tag: str, inside: str, /, **attributes: object) -> str:
    listed = "".join(
        f' {name.replace("_", "-")}="{round(value, 2) if isinstance(value, float) else value}"'
        for name, value in attributes.items()
        if value is not None and value != ""
    )
    return f"<{tag}{listed}>{inside}</{tag}>"


def _signs_that_fit(line: str, letters: float) -> int:
    """How many of a line's signs fit the room of so many letters. A vector has many narrow ones."""
    widths = accumulate(0.65 if sign in " ,.()" else 1 for sign in line)
    return max(2, sum(width <= letters for width in widths))


class Canvas:
    """Collects a drawing. Whatever is drawn inside `part`s can be stacked on a narrow screen.

    `nodes` are those that it may have to label. `spell` says how a field's element is written in it, given
    galois's number for it.
    """

    def __init__(self, nodes: Iterable[str] = (), spell: Callable[[int], str] = str) -> None:
        self.names = names_of(tuple(nodes))
        self.spell = spell
        self._elements: list[str] = []
        self._parts: list[Part] = []
        self._labelled = False  # are we inside something whose label a screen reader says for it?
        self._stops: int | None = None  # how many controls the open group has so far, if one is open

    def picture(self, height: float, caption: str, width: float = WIDTH) -> Picture:
        """The finished drawing. If anything was drawn outside the parts, it is all one part."""
        caption = self.names.sentence(caption)
        if self._parts and not self._elements:
            return Picture(tuple(self._parts), width, height, caption)
        body = "".join([*(part.body for part in self._parts), *self._elements])
        return Picture((Part(Area(0, 0, width, height), body),), width, height, caption)

    @contextmanager
    def part(self, area: Area, continued: bool = False) -> Iterator[Area]:
        """A piece that can stand alone. Parts should not overlap, and at most 440 wide suits a phone.

        A `continued` part counts as one with the part before it, but may be set apart from it on a phone.
        """
        start = len(self._elements)
        yield area
        self._parts.append(Part(area, "".join(self._elements[start:]), continued))
        del self._elements[start:]

    def paste(self, svg: str) -> None:
        """Add SVG that another library drew."""
        self._elements.append(svg)

    def add(self, tag: str, inside: str = "", /, **attributes: object) -> None:
        self._elements.append(_element(tag, inside, **attributes))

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
        italic: bool = False,
    ) -> None:
        """One line, centred on the height y, and cut short to the width `fit`."""
        line = legal(self.names.plain(str(words)))
        room = len(line) if fit is None else _signs_that_fit(line, fit / (size * (0.56 if bold else 0.52)))
        if len(line) <= room:
            inside = typeset(line, size)
        else:  # pointing at the text shows all of it
            inside = f"{escape(line[: max(1, room - 2)])}…<title>{escape(line)}</title>"
        self.add(
            "text",
            inside,
            aria_hidden="true" if self._labelled else None,
            x=x,
            y=y + 0.35 * size,
            font_size=size,
            fill=colour,
            text_anchor=None if anchor == "start" else anchor,
            font_weight="bold" if bold else None,
            font_style="italic" if italic else None,
            fill_opacity=0.62 if faint else None,
            **({"stroke": PAPER, "stroke_width": 3, "paint_order": "stroke"} if halo else {}),
        )

    def title(self, x: float, y: float, words: object, *, size: float = 15, colour: str = INK) -> None:
        """A bold line, centred on (x, y)."""
        self.text(x, y, words, size=size, anchor="middle", colour=colour, bold=True)

    def boxed(self, area: Area, words: object, style: Style, size: float, fit: float | None = None) -> None:
        """A box with some bold words in its middle."""
        self.box(*area, style=style)
        self.text(*area.centre, words, size=size, anchor="middle", bold=True, fit=fit)

    def paragraph(self, x: float, y: float, words: str, *, width: float, size: float = 14) -> None:
        """Wrapped text."""
        for line in textwrap.wrap(words, int(width / (size * 0.49))):
            self.text(x, y, line, size=size)
            y += size * 1.35

    def box(self, x: float, y: float, width: float, height: float, style: Style) -> None:
        paint = {"fill": style.fill, "fill_opacity": style.tint}
        if style.stroke:
            paint |= {"stroke": style.stroke, "stroke_width": style.weight, "stroke_dasharray": style.dash}
        self.add("rect", x=x, y=y, width=width, height=height, rx=style.radius, **paint)

    def dot(self, x: float, y: float, *, radius: float, fill: str = INK) -> None:
        self.add("circle", cx=x, cy=y, r=radius, fill=fill)

    def ring(self, x: float, y: float, *, radius: float, fill: str, stroke: str, weight: float = 1.3) -> None:
        """A dot with an edge."""
        self.add("circle", cx=x, cy=y, r=radius, fill=fill, stroke=stroke, stroke_width=weight)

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
            stroke = {"stroke": colour, "stroke_width": weight, "stroke_dasharray": dash}
            self.add("path", d=d, fill="none", **stroke, stroke_opacity=opacity)

    def verdict(
        self, x: float, y: float, good: bool, words: str, *, size: float = 14, fit: float | None = None
    ) -> None:
        """A tick or a cross, then some words."""
        if good:
            colour = GOOD
            strokes: list[Sequence[float]] = [(x, y, x + 4, y + 4, x + 11, y - 5)]
        else:
            colour = BAD
            strokes = [(x + 1, y - 5, x + 10, y + 4), (x + 1, y + 4, x + 10, y - 5)]
        self.lines(strokes, colour=colour, weight=2.2)
        self.text(x + 16, y, words, size=size, colour=colour, bold=True, fit=fit)

    @contextmanager
    def control(
        self, act: Act | None, label: str, entry: bool = False, hover: str = "", tip: bool = False
    ) -> Iterator[None]:
        """Make what is drawn inside clickable, or with some ports' ids in `hover` alone, pointable.

        An `entry` takes digits. With `tip`, pointing at it shows its label.
        """
        label = legal(self.names.plain(label))
        attributes = f' data-link="{hover}"' if hover else ""
        focusable = bool(act or (hover and label))
        if focusable:
            role = 'role="button"' if act else 'role="img"'
            attributes += f' tabindex="{self._next_tabindex()}" {role} aria-label="{escape(label)}"'
        if act:
            kind = ' class="entry"' if entry else ""
            attributes = f" {act_attribute(act)}{kind}{attributes}"
        self._elements.append(f"<g{attributes}>" if attributes else "")
        with self.unspoken(focusable):
            yield
        if tip:
            self.add("title", escape(label))
        self._elements.append("</g>" if attributes else "")

    def pointable(self, hover: str) -> AbstractContextManager[None]:
        """Pointing at what is drawn inside lights everything that shares one of the ids in `hover`."""
        return self.control(None, "", hover=hover)

    def _next_tabindex(self) -> int:
        """Tab stops at every control outside a group, and at the first one inside."""
        if self._stops is None:
            return 0
        self._stops += 1
        return 0 if self._stops == 1 else -1

    @contextmanager
    def group(self, name: str) -> Iterator[None]:
        """The controls inside are one Tab stop, and the arrow keys move between them."""
        if self._stops is not None or not name:  # a group inside another is a part of it
            yield
            return
        self._elements.append(f'<g role="group" class="arrows" aria-label="{escape(legal(name))}">')
        self._stops = 0
        yield
        self._stops = None
        self._elements.append("</g>")

    @contextmanager
    def unspoken(self, hidden: bool = True) -> Iterator[None]:
        """A screen reader skips the text inside, because some label says the same."""
        before = self._labelled
        self._labelled = before or hidden
        yield
        self._labelled = before

    @contextmanager
    def live_only(self) -> Iterator[None]:
        """What is drawn inside is left out of a still or saved picture, as a scroll button should be."""
        self._elements.append(LIVE_START)
        yield
        self._elements.append(LIVE_END)

    def button(self, area: Area, words: str, act: Act | None, label: str = "") -> None:
        """A button, which is idle if it has no act. `label` is its name, if the words are only a sign."""
        with self.live_only(), self.control(act, label or words), self.unspoken():
            self.box(*area, style=BUTTON if act else IDLE_BUTTON)
            self.text(*area.centre, words, size=13, anchor="middle", faint=not act)

    def target(self, x: float, y: float, *, radius: float) -> None:
        """An invisible disc, which makes a small control large enough for a finger."""
        self.add("circle", cx=x, cy=y, r=radius, fill_opacity=0)

    @contextmanager
    def spoken(self, words: str) -> Iterator[None]:
        """A screen reader says `words`, if there are any, in place of what is drawn inside."""
        words = legal(self.names.plain(words))
        self._elements.append(
            f'<g role="img" aria-label="{escape(words)}"><g aria-hidden="true">' if words else ""
        )
        yield
        self._elements.append("</g></g>" if words else "")

    def arrow(
        self, line: Sequence[float], colour: str = INK, weight: float = 2, opacity: float | None = None
    ) -> None:
        """A straight arrow, given as x1, y1, x2, y2."""
        x1, y1, x2, y2 = line
        angle = math.atan2(y2 - y1, x2 - x1)
        barb = 3 + 1.6 * weight  # the length of each side of the head
        one_side = (x2 - barb * math.cos(angle + 0.6), y2 - barb * math.sin(angle + 0.6))
        other_side = (x2 - barb * math.cos(angle - 0.6), y2 - barb * math.sin(angle - 0.6))
        head = (*one_side, x2, y2, *other_side)
        self.lines([line, head], colour=colour, weight=weight, opacity=opacity)
