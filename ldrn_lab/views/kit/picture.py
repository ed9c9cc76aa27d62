"""What every view returns: a drawing, and a sentence that says what it shows."""

from __future__ import annotations

import os
import re
import textwrap
import unicodedata
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import NamedTuple

from ...files.loading import PathLike, write
from ...support.errors import known, whole
from .converting import to_pdf, to_png
from .styles import PAPER, TEXT

FONT = "Arial,'Liberation Sans',Helvetica,sans-serif"
# Set while lessons are run for storing ("notebook"), or for the static "site" or "slides".
RECORD = "LDRN_LAB_RECORD"
_GAMMA = (
    '<tspan font-family="Times New Roman,Liberation Serif,serif" font-style="italic" '
    'font-size="115%">γ</tspan>'
)  # unlike a y
FORMATS = ("svg", "pdf", "png")


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Part(NamedTuple):
    """Some SVG, and the area of the picture that it fills."""

    area: Area
    body: str


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing that shows itself in a notebook. `caption` is also its alt text."""

    _parts: tuple[Part, ...]
    _width: float
    _height: float
    caption: str

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write the drawing, without its caption, as SVG, PDF or PNG according to the name's ending."""
        kind = known(Path(path).suffix.lower().lstrip("."), FORMATS, str(path), "picture format")
        write(path, self.encoded(kind), overwrite=overwrite)

    def only(self, *numbers: int) -> Picture:
        """Some of its parts, counted from 0, side by side. A network's are its diagram and its matrices."""
        parts, left = [], 0.0
        for n in numbers or [None]:
            area, body = self._parts[whole(n, "A part's number", 0, len(self._parts) - 1)]
            moved = f'<g transform="translate({left - area.x:g} {-area.y:g})">{body}</g>'
            parts.append(Part(area._replace(x=left, y=0), moved))
            left += area.width
        return Picture(tuple(parts), left, max(part.area.height for part in parts), self.caption)

    def encoded(self, kind: str) -> bytes:
        """The contents of an "svg", "pdf" or "png" file."""
        if kind == "svg":
            return self.document().encode()
        return to_pdf(self.document()) if kind == "pdf" else to_png(self.document(), scale=2)

    def element(self, live: bool = False) -> str:
        """The drawing for a web page, in the page's colours. Only a live one can be clicked."""
        width, height, pieces = self._width, self._height, []
        for (x, y, wide, tall), body in self._parts:
            place = f"left:{x / width:.2%};top:{y / height:.2%};width:{wide / width:.2%};--width:{wide:g}px"
            pieces.append(
                f'<svg viewBox="{x:g} {y:g} {wide:g} {tall:g}" font-family="{FONT}" role="group" '
                f'style="position:absolute;overflow:visible;height:auto;{place}">'
                f"{body if live else _still(body)}</svg>"
            )
        size = f"position:relative;width:100%;max-width:{width:g}px;aspect-ratio:{width:g}/{height:g}"
        return f'<div class="sheet" style="{size}">{"".join(pieces)}</div>'

    def document(self, captioned: bool = False) -> str:
        """The drawing as a file, black on white."""
        lines = textwrap.wrap(self.caption, int(self._width / 6.7)) if captioned else []
        width, height = self._width, self._height + 19 * len(lines) + 8 * captioned
        body = re.sub(r"<g (data-|role)[^>]*>", "<g>", "".join(part.body for part in self._parts))
        words = "".join(
            f'<text x="6" y="{self._height + 18 + 19 * n:g}" font-size="14" '
            f'fill="#222">{typeset(line, 14)}</text>'
            for n, line in enumerate(lines)
        )
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
            f'viewBox="0 0 {width:g} {height:g}" font-family="{FONT}" '
            f'color="#222"><desc>{escape(self.caption)}</desc>'
            f'<rect width="100%" height="100%" fill="#fff"/>{body}{words}</svg>\n'
        ).replace(f'"{PAPER}"', '"#fff"')

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        if os.environ.get(RECORD) == "notebook":
            return {"text/plain": self.caption, "image/svg+xml": self.document(captioned=True)}
        return {"text/plain": self.caption, "text/html": self.figure()}

    def figure(self) -> str:
        """The drawing with its caption, as HTML."""
        # The two classes keep MathJax away from a name such as "a_1$".
        return (
            '<figure class="ldrn-picture tex2jax_ignore mathjax_ignore" style="margin:4px 0;'
            f'max-width:860px;color:{TEXT};background:{PAPER}">{self.element()}'
            f'<figcaption style="font-size:14px;line-height:1.35;padding:4px 6px">'
            f"{escape(self.caption)}</figcaption></figure>"
        )

    def __repr__(self) -> str:
        return self.caption


def typeset(line: str, size: float) -> str:
    """Escaped text for SVG. Few fonts have ₀, ⁻ or ⁴, so ordinary signs are lowered or raised."""
    if line.isascii():
        return escape(line)
    pieces, level = [], 0.0
    for n, run in enumerate(re.split("([₀-₉]+|[⁻⁰¹²³⁴-⁹]+)", line)):
        wanted = 0 if n % 2 == 0 else size * (0.22 if "₀" <= run[0] <= "₉" else -0.36)
        if n % 2:
            pieces.append(
                f'<tspan dy="{wanted - level:.1f}" '
                f'font-size="{size * 0.72:.1f}">{unicodedata.normalize("NFKC", run)}</tspan>'
            )
        elif run:
            pieces.append(f'<tspan dy="{-level:.1f}">{escape(run)}</tspan>' if level else escape(run))
        level = wanted if run else level
    return "".join(pieces).replace("γ", _GAMMA)


def _still(body: str) -> str:
    return re.sub(r"<g data-[^>]*>", "<g>", body)
