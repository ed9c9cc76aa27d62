"""Compiles what the pages import, so that no reader's browser has to.

Bytecode differs between versions of Python. So web/compile.mjs runs this in the site's own Pyodide.
"""

from __future__ import annotations

import importlib.util
import marshal
import sys
import zipfile
from collections import defaultdict
from collections.abc import Callable, Mapping
from fnmatch import fnmatch
from functools import partial
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType

from ... import check, examples
from ...widgets.frame import opening
from ...widgets.workbench import Workbench
from .runtime import ON_DEMAND, zipped
from .worker import prepare

UNUSED = (  # patterns for the files that a page never needs
    *("*.pyi", "*.pxd", "*.h", "*.a", "*.pyc", "*.dist-info/RECORD"),
    *("*/tests/*", "numpy/_core/*_tests.*", "numpy/f2py/*"),
    "numpy/linalg/lapack_lite.*",  # an old interface, which numpy itself does not import
    *("ldrn_lab/course/labs/*", "ldrn_lab/course/site/web/*"),
)


def archives(packages: str) -> dict[str, bytes]:
    """Zips of the standard library, of each package that is fetched on demand, and of the other packages."""
    prepare([], print)
    Workbench(opening(examples.four_layers()))
    check("rule", lambda choice: [0] * len(choice.heard))
    stdlib = next(path for path in sys.path if path.endswith(".zip"))
    with zipfile.ZipFile(stdlib) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    # Every visit downloads this one, so it loses its docstrings.
    zips = {"python_stdlib.zip": _archive(stdlib, files, partial(_compile, files, stdlib))}

    sys.dont_write_bytecode = False  # so that these large packages are compiled only once
    for name in ON_DEMAND:
        importlib.import_module(name)
    importlib.import_module("ldrn_lab.symbolic").update(1)[2].inv(method="ADJ").det().simplify()
    groups: dict[str, dict[str, bytes]] = defaultdict(dict)
    for path in Path(packages).rglob("*"):
        name = str(path.relative_to(packages))
        if path.is_file() and not any(fnmatch(name, pattern) for pattern in UNUSED):
            group = next((each for each in ON_DEMAND if name.startswith(each)), "packages")
            groups[group][name] = path.read_bytes()
    return zips | {f"{group}.zip": _archive(packages, files, _load) for group, files in groups.items()}


def _compile(files: Mapping[str, bytes], folder: str, path: str) -> CodeType:
    return compile(files[path.removeprefix(f"{folder}/")], path, "exec", dont_inherit=True, optimize=2)


def _load(path: str) -> CodeType | None:
    return SourceFileLoader("", path).get_code("")


def _archive(folder: str, files: Mapping[str, bytes], code_of: Callable[[str], CodeType | None]) -> bytes:
    """In it, bytecode takes the place of each module that has been imported."""
    imported = {str(getattr(module, "__file__", "")) for module in list(sys.modules.values())}
    compiled = {}
    for name, data in files.items():
        path = f"{folder}/{name}"
        if path in imported and name.endswith(".py"):
            compiled[f"{name}c"] = importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code_of(path))
        else:
            compiled[name] = data
    return zipped(compiled)
