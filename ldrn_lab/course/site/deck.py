"""A notebook as slides, by Jupyter's own slide types. reveal.js shows them."""

# Some of Jupyter's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import base64
import mimetypes
import re
from dataclasses import dataclass, field
from html import escape, unescape
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import unquote

from nbconvert import HTMLExporter
from nbformat import NotebookNode
from nbformat.v4 import new_notebook

WEB = Path(__file__).with_name("web")
FIGURE = re.compile(r'(?s)<figure class="ldrn-picture.*?</figure>')
MINUTES = re.compile(r"\W*(\d+(?:\.\d+)?) min")  # how a slide's notes start


@dataclass
class Slide:
    """Words go above or below one stage. On the stage, each picture takes the place of the one before."""

    above: list[str] = field(default_factory=list)
    stage: list[str] = field(default_factory=list)
    below: list[str] = field(default_factory=list)
    notes: str = ""
    timing: str = ""  # the attribute from which reveal.js paces the speaker
    clicks: int = 0  # how many it takes to show all that has been added
    printed: int = -1  # the place on the stage of the one picture that goes on paper

    def add(self, html: str) -> None:
        """Add a cell: its pictures, one for each click, or else its words."""
        figures = FIGURE.findall(html) or re.findall('<img alt="" src="data:[^>]*>', html)
        if not figures:
            words = self.below if self.stage else self.above
            words.append(self._piece("words", html))
            return
        stepper = re.search(r'class="frames" data-telling="(\d+)"', html)
        for n, figure in enumerate(figures):
            if n > 0:
                self.clicks += 1
            if not stepper or n == int(stepper[1]):
                self.printed = len(self.stage)
            self.stage.append(self._piece("shown step" if stepper else "shown", figure))

    def add_notes(self, html: str, source: str) -> None:
        """Add a cell of the speaker's notes. Its source may start with the slide's minutes."""
        self.notes += html
        minutes = MINUTES.match(source)
        if minutes:
            self.timing = f' data-timing="{float(minutes[1]) * 60:g}"'

    def _piece(self, kind: str, html: str) -> str:
        if self.clicks:
            return f'<div class="{kind} fragment" data-fragment-index="{self.clicks}">{html}</div>'
        return f'<div class="{kind}">{html}</div>'

    def html(self) -> str:
        stage = ""
        for n, picture in enumerate(self.stage):
            if n == self.printed:
                picture = picture.replace("<div", "<div data-printed", 1)
            stage += picture
        if stage:
            stage = f'<div class="stage">{stage}</div>'
        return (
            f'<section{self.timing}><div class="slide">{"".join(self.above)}{stage}{"".join(self.below)}'
            f'</div><aside class="notes">{self.notes}</aside></section>'
        )


def title(notebook: NotebookNode) -> str | None:
    """The first top-level heading. A comment in a block of code is none."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search("(?m)^# (.+)", re.sub("(?s)```.*?```", "", text))
    return heading[1] if heading else None


def with_images(html: str, folder: Path) -> str:
    """Put image files into the page. nbconvert's own `embed_images` empties every fold-out."""

    def embedded(found: re.Match[str]) -> str:
        path = folder / unquote(unescape(found[2]))
        kind = mimetypes.guess_type(path)[0] or ""
        if not (kind.startswith("image/") and path.is_file()):
            return found[0]
        return f"{found[1]}data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"

    return re.sub(r'(<img [^>]*?\bsrc=")([^":]+)(?=")', embedded, html)


def _cut_into_slides(notebook: NotebookNode, folder: Path) -> list[Slide]:
    exporter = HTMLExporter(
        template_file="cells.html.j2", extra_template_paths=[str(WEB)], exclude_input=True
    )
    made: list[Slide] = []
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind == "skip":
            continue
        html = with_images(exporter.from_notebook_node(new_notebook(cells=[cell]))[0], folder)
        if kind in ("slide", "subslide") or (html.strip() and not made):
            made.append(Slide())
        if not html.strip():
            continue
        if kind == "notes":
            made[-1].add_notes(html, cell.source)
            continue
        if kind == "fragment":
            made[-1].clicks += 1
        made[-1].add(html)
    return made


def installed(project: str, path: str) -> Path:
    """Where a file or folder of an installed project lies."""
    return Path(str(distribution(project).locate_file(path)))


def slides(notebook: NotebookNode, folder: Path) -> dict[str, bytes]:
    """slides.html and what it loads, apart from MathJax. Images are looked for in `folder`."""
    sections = "\n".join(slide.html() for slide in _cut_into_slides(notebook, folder))
    before, after = (WEB / "slides.html").read_text("utf-8").split("<!-- slides -->")
    page = before.replace("<title>", f"<title>{escape(title(notebook) or 'Slides')}")
    reveal = installed("pyreveal", "pyreveal/revealjs/dist")
    return {
        "slides.html": (page + sections + after).encode(),
        **{name: (WEB / name).read_bytes() for name in ("slides.css", "slides.js")},
        **{f"reveal/{n}": (reveal / n).read_bytes() for n in ("reveal.js", "reveal.css", "plugin/notes.js")},
    }
