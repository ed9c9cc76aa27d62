"""What every view returns: a drawing, and a sentence that says what it shows."""

from __future__ import annotations

import os
import re
import textwrap
from dataclasses import dataclass
from html import escape
from pathlib import Path

from ...files.loading import PathLike, write
from ...support.errors import known
from .styles import PAPER

FONT = "Arial,'Liberation Sans',Helvetica,sans-serif"
# Set while lessons are run for storing ("notebook") or for the static site ("site").
RECORD = "LDRN_LAB_RECORD"
FORMATS = ("svg", "pdf", "png")


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing that shows itself in a notebook. `caption` is also its alt text."""

    _body: str
    _width: float
    _height: float
    caption: str

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write the drawing, without its caption, as SVG, PDF or PNG according to the name's ending."""
        kind = known(Path(path).suffix.lower().lstrip("."), FORMATS, str(path), "picture format")
        write(path, self.encoded(kind), overwrite=overwrite)

    def encoded(self, kind: str) -> bytes:
        """The contents of an "svg", "pdf" or "png" file."""
        if kind == "svg":
            return self.document().encode()
        import vl_convert

        svg = self.document()
        return vl_convert.svg_to_pdf(svg) if kind == "pdf" else vl_convert.svg_to_png(svg, scale=2)

    def element(self, live: bool = False) -> str:
        """The drawing for a web page, in the page's colours. Only a live one can be clicked."""
        size = f"width:100%;height:auto;max-width:{self._width:g}px;display:block"
        role = 'role="group"' if live else f'role="img" aria-label="{escape(self.caption)}"'
        return (
            f'<svg viewBox="0 0 {self._width:g} {self._height:g}" font-family="{FONT}" {role} style="{size}">'
            f"{self._body if live else self._still()}</svg>"
        )

    def document(self, captioned: bool = False) -> str:
        """The drawing as a file, black on white."""
        lines = textwrap.wrap(self.caption, int(self._width / 6.7)) if captioned else []
        width, height = self._width, self._height + 19 * len(lines) + 8 * captioned
        words = "".join(
            f'<text x="6" y="{self._height + 18 + 19 * n:g}" font-size="14" fill="#222">{escape(line)}</text>'
            for n, line in enumerate(lines)
        )
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
            f'viewBox="0 0 {width:g} {height:g}" font-family="{FONT}" '
            f'color="#222"><desc>{escape(self.caption)}</desc>'
            f'<rect width="100%" height="100%" fill="#fff"/>{self._still()}{words}</svg>\n'
        ).replace(f'"{PAPER}"', '"#fff"')

    def _still(self) -> str:
        return re.sub(r"<g data-act=[^>]*>", "<g>", self._body)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        if os.environ.get(RECORD) == "notebook":
            return {"text/plain": self.caption, "image/svg+xml": self.document(captioned=True)}
        return {"text/plain": self.caption, "text/html": self._figure()}

    def _figure(self) -> str:
        # The two classes keep MathJax away from a name such as "a_1$".
        return (
            '<figure class="ldrn-picture tex2jax_ignore mathjax_ignore" style="margin:4px '
            f'0">{self.element()}'
            f'<figcaption style="font-size:14px;line-height:1.35;max-width:860px;padding:4px 6px">'
            f"{escape(self.caption)}</figcaption></figure>"
        )

    def __repr__(self) -> str:
        return self.caption
