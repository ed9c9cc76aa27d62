"""Compiles what every page imports, so that no reader's browser has to.

Bytecode differs between versions of Python. So web/compile.mjs runs this in the site's own Pyodide.
"""

from __future__ import annotations

import importlib.util
import marshal
import sys
import zipfile
from collections.abc import Mapping
from pathlib import Path

from ... import check, examples
from ...widgets.frame import opening
from ...widgets.workbench import Workbench
from .runtime import zipped
from .worker import prepare

UNUSED = (".pyi", ".pxd", ".h", ".a", ".pyc")  # endings of files that nothing needs at run time


def main(packages: str) -> None:
    """Write /tmp/stdlib.zip and /tmp/packages.zip."""
    prepare([], print)
    Workbench(opening(examples.four_layers()))
    check("rule", lambda choice: [0] * len(choice.heard))
    imported = {str(getattr(module, "__file__", "")) for module in list(sys.modules.values())}
    stdlib = next(path for path in sys.path if path.endswith(".zip"))
    with zipfile.ZipFile(stdlib) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    Path("/tmp/stdlib.zip").write_bytes(_archive(stdlib, files, imported, optimize=2))  # with no docstrings
    paths = (path for path in Path(packages).rglob("*") if path.is_file() and path.suffix not in UNUSED)
    files = {
        str(path.relative_to(packages)): path.read_bytes()
        for path in paths
        if not {"tests", "f2py"} & set(path.parts)
    }
    Path("/tmp/packages.zip").write_bytes(_archive(packages, files, imported))


def _archive(folder: str, files: Mapping[str, bytes], imported: set[str], optimize: int = 0) -> bytes:
    """In it, bytecode takes the place of each module that has been imported."""
    compiled = {}
    for name, data in files.items():
        if f"{folder}/{name}" in imported and name.endswith(".py"):
            code = compile(data, f"{folder}/{name}", "exec", dont_inherit=True, optimize=optimize)
            compiled[f"{name}c"] = importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
        else:
            compiled[name] = data
    return zipped(compiled)
