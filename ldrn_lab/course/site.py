"""The course as a static site and slides, written with nbconvert. They need no kernel and no network."""

from __future__ import annotations

import re
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import nbformat
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from ..widgets.panel import SCRIPT, STYLE
from .folders import checked_folder, deliver, lessons
from .running import run_all

WEB = Path(__file__).with_name("web")
INTRODUCTION = """# ldrn-lab

A course on multicast coding for linear deterministic relay networks, after Tabatabaei Yazdi and Savari,
arXiv:1101.2937. It asks for linear algebra and a little Python, and takes 30 to 45 minutes a lesson.

On these pages you can read everything, step through the animations, and fold out hints and solutions. To
change a network or to check your own answers, run the same lessons in JupyterLab with `ldrn-lab`.

{lessons}

There are also [slides for one lecture](slides.html). Space, Page Down or ↓ goes forward. On a slide with a
stepper, → and ← step it, and go on to the next slide at either end.
"""


def export(folder: Path) -> list[str]:
    checked_folder(folder)
    notebooks = {f"{path.stem}.html": notebook for path, notebook in run_all(lessons(), "site")}
    titles = {
        name: notebook.cells[0].source.splitlines()[0].lstrip("# ") for name, notebook in notebooks.items()
    }
    contents = INTRODUCTION.format(
        lessons="\n".join(f"- [{title}]({name})" for name, title in titles.items())
    )
    pages = {
        "index.html": _notebook([nbformat.v4.new_markdown_cell(contents)]),
        **notebooks,
        "slides.html": _deck(notebooks),
    }
    exporter, files = HTMLExporter(template_file="page.html.j2", extra_template_paths=[str(WEB)]), {}
    for name, notebook in pages.items():
        page, _ = exporter.from_notebook_node(notebook, {"titles": titles, "page": name})
        files[name] = re.sub(r'(href="\d\d-[\w-]+)\.ipynb', r"\1.html", page).encode()
    mathjax = distribution("django-static-mathjax").locate_file("mathjax/static/mathjax/es5/tex-svg.js")
    # A page opened from a file cannot import a module, so the widgets' script is made a plain one.
    script = SCRIPT.replace("export default", "const panel =") + (WEB / "site.js").read_text("utf-8")
    style = STYLE + (WEB / "site.css").read_text("utf-8") + HtmlFormatter().get_style_defs(".highlight")
    return deliver(
        folder,
        files
        | {
            "site.js": script.encode(),
            "site.css": style.encode(),
            "mathjax.js": Path(str(mathjax)).read_bytes(),
        },
    )


def _deck(notebooks: dict[str, Any]) -> Any:
    """The cells marked as slides. One with no heading of its own gets that of its section."""
    cells: list[Any] = []
    heading, fresh = "", False
    for cell in (cell for notebook in notebooks.values() for cell in notebook.cells):
        if own := cell.cell_type == "markdown" and re.match(r"##? (.*)", cell.source):
            heading, fresh = own[1], True
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind not in ("slide", "-"):
            continue
        parts = [nbformat.v4.new_markdown_cell(f"## {heading}")] * (not own and (fresh or kind == "slide"))
        for n, part in enumerate([*parts, cell]):
            opens = {"opens": kind == "slide" and n == 0}
            cells.append(nbformat.from_dict({**part, "id": f"slide{len(cells)}", "metadata": opens}))
        fresh = False
    return _notebook(cells)


def _notebook(cells: list[Any]) -> Any:
    return nbformat.v4.new_notebook(cells=cells)
