"""The course as a static site, written with nbconvert. It needs no kernel and no network."""

from __future__ import annotations

import re
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from nbconvert import HTMLExporter
from nbformat.v4 import new_markdown_cell, new_notebook, new_raw_cell
from pygments.formatters import HtmlFormatter

from ..support.errors import InputError
from ..widgets.panel import SCRIPT, STYLE
from .deck import WEB, slides, title, with_images
from .folders import LECTURE, checked_folder, deliver, lessons
from .running import run_all
from .verdicts import form

CHECK = re.compile(r"""(?m)^lab\.check\(["']([\w-]+)["'], (\w+)\)$""")
IN_JUPYTER = (
    '<p class="aside">Write this one on paper, and compare it with the solution. '
    '<a href="index.html#In-JupyterLab">In JupyterLab</a>, your own code is checked.</p>'
)


def export(folder: Path, own: Path | None = None) -> list[str]:
    """Write the site. The notebooks in `own` are added to ours, and replace those of the same name."""
    checked_folder(folder)
    theirs = [*lessons(own), *own.glob(LECTURE.name)] if own else []
    if own and not theirs:
        raise InputError(
            f"{own} must be a folder with lessons, named like 01-model.ipynb, or with {LECTURE.name}, "
            "but it has none. `ldrn-lab copy` makes such a folder."
        )
    paths = {path.name: path for path in [*lessons(), LECTURE, *theirs]}
    notebooks = dict(run_all([paths[name] for name in sorted(paths)], "site"))
    lecture = paths[LECTURE.name]
    files = slides(notebooks.pop(lecture), lecture.parent) | assets()
    titles = {f"{path.stem}.html": title(notebook) or path.stem for path, notebook in notebooks.items()}
    pages = {LECTURE.with_name("index"): _front(list(notebooks.values())), **notebooks}
    exporter = HTMLExporter(template_file="page.html.j2", extra_template_paths=[str(WEB)])
    for path, notebook in pages.items():
        name = f"{path.stem}.html"
        notebook.cells = [each for cell in notebook.cells for each in _for_readers(cell)]
        page, _ = exporter.from_notebook_node(notebook, {"titles": titles, "page": name})
        files[name] = re.sub(
            r'(href="\d\d-[^"/]+)\.ipynb', r"\1.html", with_images(page, path.parent)
        ).encode()
    return deliver(folder, files)


def _front(notebooks: list[Any]) -> Any:
    """Its workbench is the first that the lessons show."""
    outputs = (output for each in notebooks for cell in each.cells for output in cell.get("outputs", ()))
    shown = (output.get("data", {}).get("text/html", "") for output in outputs)
    bench = next(
        (html for html in shown if html.startswith('<div class="recorded" data-kind="Workbench"')), ""
    )
    before, after = (WEB / "front.md").read_text("utf-8").split("<!-- workbench -->")
    return new_notebook(cells=[new_markdown_cell(before), new_raw_cell(bench), new_markdown_cell(after)])


def _for_readers(cell: Any) -> list[Any]:
    """Leave out what only makes sense with a kernel, and turn a blank to be filled in by hand into a form."""
    if "jupyter" in cell.metadata.get("tags", ()):
        return []
    if cell.cell_type != "code" or "Not attempted" not in str(cell.outputs[-1:]):
        return [cell]
    if (call := CHECK.search(cell.source)) and (html := form(call[1], call[2])):
        return [new_raw_cell(html)]
    cell.source, cell.outputs = CHECK.sub("", cell.source).strip(), []
    return [cell, new_raw_cell(IN_JUPYTER)]


def assets() -> dict[str, bytes]:
    """The scripts, styles and fonts that the pages load."""
    # A page opened from a file cannot import a module, so the widgets' script is made a plain one.
    script = SCRIPT.replace("export default", "const panel =") + (WEB / "site.js").read_text("utf-8")
    light, dark = (
        HtmlFormatter(style=name).get_style_defs(".highlight") for name in ("default", "github-dark")
    )
    style = f"{light}@media screen and (prefers-color-scheme:dark){{{dark}}}{STYLE}"
    mathjax = Path(str(distribution("django-static-mathjax").locate_file("mathjax/static/mathjax/es5")))
    needed = [mathjax / "tex-chtml.js", *mathjax.glob("output/chtml/fonts/woff-v2/*.woff")]
    return {
        "site.js": script.encode(),
        "site.css": style.encode() + (WEB / "site.css").read_bytes(),
        "mathjax/config.js": (WEB / "mathjax.js").read_bytes(),
    } | {f"mathjax/{path.relative_to(mathjax).as_posix()}": path.read_bytes() for path in needed}
