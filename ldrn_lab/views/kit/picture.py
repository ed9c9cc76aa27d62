"""What every view returns: a drawing, and a sentence that says what it shows."""

from __future__ import annotations

import os
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from ...files.loading import PathLike, as_path, write
from ...support.errors import require_choice, require_int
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
LIVE_START, LIVE_END = "<!--live-->", "<!--still-->"  # between these lies what only a live widget shows


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(self, margin: float) -> Area:
        """What is left inside a margin on every side."""
        return Area(self.x + margin, self.y + margin, self.width - 2 * margin, self.height - 2 * margin)


class Room(NamedTuple):
    """The pixels that a screen has for a widget's picture. JupyterLab at 1280 × 720 has the least."""

    width: float = 860
    height: float = 446

    @staticmethod
    def within(width: float, height: float) -> Room:
        """What a browser has measured, kept between the least room and that of a very large screen."""
        least = Room()
        return Room(min(max(width, least.width), 4000), min(max(height, least.height), 2400))

    def canvas(self, width: float = 0, height: float = 0) -> Room:
        """The size at which to draw a picture that needs so much, and is then enlarged to fill the room.

        A small network is drawn small, and so appears large. A large one gets all the pixels there are.
        In a tall window, such as a screen on its side, the height that it does not need is left alone.
        """
        least = Room()
        zoom = min(self.width / max(width, least.width), self.height / max(height, least.height))
        wide, tall = self.width / max(1, zoom), self.height / max(1, zoom)
        return Room(round(wide), round(min(tall, max(height, 0.6 * wide))))


class Part(NamedTuple):
    """Some SVG, and the area of the picture that it fills."""

    area: Area
    body: str
    continued: bool = False  # it counts as one with the part before


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing that shows itself in a notebook, in the page's colours.

    You get one from `draw` or from a function of `plots`, and do not build it yourself.

    Attributes
    ----------
    caption : str
        What the drawing shows, in a sentence or two. It stands under the drawing, and is its alt text.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.draw([[1, 0, 1], [0, 1, 1]]).caption
    'A 2 × 3 matrix.'
    """

    _parts: tuple[Part, ...]
    _width: float
    _height: float
    caption: str

    @property
    def width(self) -> float:
        """The drawing's width in pixels."""
        return self._width

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write the drawing, without its caption, as SVG, PDF or PNG according to the name's ending.

        Parameters
        ----------
        path : str or path
            The file to write. Its name ends in ``.svg``, ``.pdf`` or ``.png``.
        overwrite : bool, default False
            Whether to replace a file that holds something else.

        Raises
        ------
        InputError
            If the name has another ending, the file cannot be written, or it already holds something else
            and `overwrite` is false.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "butterfly.svg")
        ...     lab.draw(lab.examples.butterfly()).save(path)
        ...     path.read_bytes()[:4]
        b'<svg'
        """
        kind = require_choice(as_path(path).suffix.lower().lstrip("."), FORMATS, str(path), "picture format")
        write(path, self.encoded(kind), overwrite=overwrite)

    def only(self, *numbers: int) -> Picture:
        """Some of the picture's parts, side by side.

        The parts are the pieces that stack on a narrow screen. Those of a small network are its diagram and
        its matrices, and a step has one for each destination that is drawn.

        Parameters
        ----------
        *numbers : int
            The parts to keep, counted from 0, in the order in which to show them. Give at least one.

        Returns
        -------
        Picture
            A new picture, with the same caption.

        Raises
        ------
        InputError
            If there is no number, or the picture has no part with one of them.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> picture = lab.draw(lab.examples.crosstalk())
        >>> diagram = picture.only(0)
        >>> diagram.caption == picture.caption
        True
        """
        wholes = _joined(self._parts)
        parts = []
        left = 0.0
        for n in numbers or [None]:  # None is refused below, so giving no number is an error too
            area, body, _ = wholes[require_int(n, "A part's number", 0, len(wholes) - 1)]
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
        width, height = self._width, self._height
        pieces = []
        for (x, y, wide, tall), body, _ in self._parts:
            place = f"left:{x / width:.2%};top:{y / height:.2%};width:{wide / width:.2%};--width:{wide:g}px"
            pieces.append(
                f'<svg viewBox="{x:g} {y:g} {wide:g} {tall:g}" font-family="{FONT}" role="none" '
                f'style="position:absolute;overflow:visible;height:auto;{place}">'
                f"{body if live else _still(body)}</svg>"
            )
        size = f"position:relative;width:100%;max-width:{width:g}px;aspect-ratio:{width:g}/{height:g}"
        return f'<div class="sheet" style="{size}">{"".join(pieces)}</div>'

    def document(self, captioned: bool = False) -> str:
        """The drawing as a file, black on white."""
        width, height = self._width, self._height
        lines = []
        if captioned:
            lines = textwrap.wrap(legal(self.caption), int(width / 6.7))
            height = height + 19 * len(lines) + 8
        body = re.sub(r"<g (role|aria)[^>]*>", "<g>", _still("".join(part.body for part in self._parts)))
        words = "".join(
            f'<text x="6" y="{self._height + 18 + 19 * n:g}" font-size="14" '
            f'fill="#222">{typeset(line, 14)}</text>'
            for n, line in enumerate(lines)
        )
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
            f'viewBox="0 0 {width:g} {height:g}" font-family="{FONT}" '
            f'color="#222"><desc>{escape(legal(self.caption))}</desc>'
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


def legal(line: str) -> str:
    """The line without the signs that XML forbids, or that show as nothing. A joiner of emoji is dropped."""
    if line.isprintable():
        return line
    return "".join(sign if sign.isprintable() else "\ufffd" for sign in line.replace("\u200d", ""))


def typeset(line: str, size: float) -> str:
    """Escaped text for SVG. Few fonts have ₀, ⁻ or ⁴, so ordinary signs are lowered or raised."""
    if line.isascii():
        return escape(line)
    pieces = []
    level = 0.0  # how far below the baseline the last piece was
    # Splitting gives ordinary text and small signs in turn.
    for n, run in enumerate(re.split("([₀-₉]+|[⁻⁰¹²³⁴-⁹]+)", line)):
        if n % 2 == 1:
            lowered = "₀" <= run[0] <= "₉"
            wanted = size * (0.22 if lowered else -0.36)
            plain = unicodedata.normalize("NFKC", run)
            pieces.append(f'<tspan dy="{wanted - level:.1f}" font-size="{size * 0.72:.1f}">{plain}</tspan>')
            level = wanted
        elif run and level:
            pieces.append(f'<tspan dy="{-level:.1f}">{escape(run)}</tspan>')
            level = 0.0
        else:
            pieces.append(escape(run))
    return "".join(pieces).replace("γ", _GAMMA)


def _still(body: str) -> str:
    """The same SVG, with nothing to click or point at."""
    body = re.sub(f"{LIVE_START}.*?{LIVE_END}", "", body)
    return re.sub(r"<g data-[^>]*>", "<g>", body).replace('<text aria-hidden="true"', "<text")


def _joined(parts: Sequence[Part]) -> list[Part]:
    """The parts, with each continued one merged into the one before it."""
    wholes: list[Part] = []
    for part in parts:
        if part.continued:
            first = wholes.pop()
            a, b = first.area, part.area
            x, y = min(a.x, b.x), min(a.y, b.y)
            right, bottom = max(a.x + a.width, b.x + b.width), max(a.y + a.height, b.y + b.height)
            part = Part(Area(x, y, right - x, bottom - y), first.body + part.body)
        wholes.append(part)
    return wholes
