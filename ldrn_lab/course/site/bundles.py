"""The files of a site that are not pages: scripts, styles, licences, and the course as a download."""

# Some of Jupyter's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from importlib.metadata import distribution
from pathlib import Path

import nbformat
from pygments.formatters import HtmlFormatter

from ...widgets.panel import SCRIPT, STYLE
from ..folders import NOTEBOOKS
from .deck import WEB, installed
from .pages import without_outputs
from .runtime import ON_DEMAND, PYODIDE, WHEELS, runtime_files, zipped

PACKAGE = Path(__file__).resolve().parents[2]
SCRIPTS = (
    *("page", "storage", "backup", "python", "pictures", "recording", "widgets", "typed", "forms"),
    *("editor", "outputs", "report", "cells", "lesson", "practice", "search", "access", "site"),
)
NOTICE = """This site was made with ldrn-lab (MIT licence). It carries copies of these projects.

MathJax, Apache 2.0: MathJax.txt
reveal.js, MIT: reveal.js.txt
"""
LIVE_NOTICE = f"""CodeMirror, MIT: CodeMirror.txt
Pyodide {PYODIDE.version}, Mozilla Public License 2.0: https://www.mozilla.org/MPL/2.0/
  Its source is at https://github.com/pyodide/pyodide
  It holds CPython, under the PSF licence: https://docs.python.org/3/license.html
{", ".join(pin.name for pin in WHEELS)}:
  each has its licence in a .dist-info folder, inside python/packages.zip or its own zip in python/.
Some Python modules have been compiled to bytecode, and files that a page never needs are left out.
"""


def assets(live: bool) -> dict[str, bytes]:
    """What the pages load. On a `live` site, that includes Python."""
    files: dict[str, bytes] = {}
    if live:
        files = runtime_files(zipped(_package())) | {"worker.js": (WEB / "worker.js").read_bytes()}
    # A page opened from a file cannot import a module, so the scripts are joined into a plain one.
    scripts = [
        f"const LIVE = {json.dumps(_manifest(files) if live else None)};",
        files.pop("highlighter.js", b"").decode(),
        SCRIPT.replace("export default", "const panel ="),
    ]
    scripts += [(WEB / f"{name}.js").read_text("utf-8") for name in SCRIPTS]
    light, dark = (
        HtmlFormatter(style=name).get_style_defs(".highlight") for name in ("xcode", "github-dark")
    )
    style = f"{light}@media screen and (prefers-color-scheme:dark){{{dark}}}{STYLE}"
    mathjax = installed("django-static-mathjax", "mathjax/static/mathjax/es5")
    patterns = ("tex-chtml.js", "input/tex/extensions/*.js", "output/chtml/fonts/woff-v2/*.woff")
    for path in (path for pattern in patterns for path in mathjax.glob(pattern)):
        files[f"mathjax/{path.relative_to(mathjax).as_posix()}"] = path.read_bytes()
    return files | {
        "site.js": "\n".join(scripts).encode(),
        "site.css": style.encode() + (WEB / "cells.css").read_bytes() + (WEB / "site.css").read_bytes(),
        "mathjax/config.js": (WEB / "mathjax.js").read_bytes(),
        "licences/MathJax.txt": (mathjax.parent / "LICENSE").read_bytes(),
        "licences/reveal.js.txt": installed("pyreveal", "pyreveal/revealjs/LICENSE").read_bytes(),
        "licences/README.txt": (NOTICE + LIVE_NOTICE if live else NOTICE).encode(),
    }


def _manifest(files: Mapping[str, bytes]) -> dict[str, object]:
    """What the worker needs to know. The `version` ends each address, so no cache mixes two exports."""
    return {
        "version": version_of(files),
        "onDemand": ON_DEMAND,
        "bytes": sum(
            len(files[f"python/{name}"]) for name in ("packages.zip", "pyodide.asm.wasm", "python_stdlib.zip")
        ),
    }


def version_of(files: Mapping[str, bytes]) -> str:
    """A short name that changes whenever one of the files does."""
    return hashlib.sha256(b"".join(files[name] for name in sorted(files))).hexdigest()[:12]


def course_download(notebooks: Iterable[Path]) -> bytes:
    """A zip that pip installs. It holds this package, and the site's own notebooks."""
    ours = distribution("ldrn-lab")
    files = _package()
    for path in NOTEBOOKS.glob("labs/*.ipynb"):
        files[f"ldrn_lab/notebooks/labs/{path.name}"] = path.read_bytes()
    for path in notebooks:
        files[f"ldrn_lab/notebooks/{path.name}"] = nbformat.writes(
            without_outputs(nbformat.read(path, 4))
        ).encode()
    files["LICENSE"] = (ours.read_text("licenses/LICENSE") or "").encode()
    needed = [line for line in ours.requires or () if "extra ==" not in line]
    files["pyproject.toml"] = f"""[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"

[project]
name = "ldrn-lab"
version = "{ours.version}"
requires-python = "{ours.metadata["Requires-Python"]}"
dependencies = {json.dumps(needed, indent=4)}
scripts = {{ ldrn-lab = "ldrn_lab.cli:main" }}
""".encode()
    return zipped({f"ldrn-lab/{name}": data for name, data in files.items()})


def _package() -> dict[str, bytes]:
    paths = (path for path in PACKAGE.rglob("*") if path.is_file() and path.suffix not in (".pyc", ".ipynb"))
    return {path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in paths}
