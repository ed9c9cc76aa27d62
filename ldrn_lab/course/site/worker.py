"""The Python that runs in a reader's browser. web/worker.js calls `prepare` once, and then `answer`."""

from __future__ import annotations

import base64
import gzip
import importlib
import json
import pickle
import sys
from collections.abc import Callable, Collection, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, NotRequired, TypedDict

from ...widgets.links import link_to
from ...widgets.panel import Panel
from ...widgets.workbench import Workbench
from .cells import run_cell

_panels: dict[str, Panel[Any]] = {}


class Event(TypedDict):
    """What a reader did to a widget. The page stores a list of these."""

    act: list[Any]
    value: NotRequired[object]
    files: NotRequired[list[str]]  # in base64


def answer(request: str) -> str:
    """The request is the name of a function below, and then its arguments. Both it and the reply are JSON."""
    name, *arguments = json.loads(request)
    functions: dict[str, Callable[..., object]] = {
        "open": open_panel,
        "act": act,
        "link": link,
        "run": run_cell,
    }
    return json.dumps(functions[name](*arguments))


def open_panel(key: str, pickled: str, past: Sequence[Event]) -> dict[str, object]:
    """Bring a widget to where the reader left it. The pickle is part of the page, and never the reader's."""
    panel = _panels[key] = pickle.loads(gzip.decompress(base64.b64decode(pickled)))
    problems = panel.replay([_request(event) for event in past])
    return {"html": panel.html, "problems": problems}


def act(key: str, event: Event) -> dict[str, object]:
    """The page stores the event if it was `taken`."""
    panel = _panels[key]
    name = event["act"][0]
    taken = False
    if name == "room":
        panel.resize(*event["act"][1:])
    else:
        taken = panel.receive(
            event["act"], event.get("value"), *map(base64.b64decode, event.get("files", ()))
        )
    downloads = [(file, base64.b64encode(data).decode()) for file, data in panel.downloads]
    panel.downloads.clear()
    return {"html": panel.html, "taken": taken and name != "save", "downloads": downloads}


def link(key: str) -> str:
    panel = _panels[key]
    assert isinstance(panel, Workbench)
    return link_to(panel.state)


def _request(event: Event) -> list[object]:
    if event.get("value") is None:
        return event["act"]
    return [*event["act"], event["value"], *map(base64.b64decode, event.get("files", ()))]


# The rest makes the package's dependencies work in WebAssembly.


def prepare(on_demand: Collection[str], fetch: Callable[[str], None]) -> None:
    """`fetch` downloads and unpacks one of the packages that are `on_demand`."""
    sys.meta_path.append(_Fetcher(set(on_demand), fetch))
    sys.modules["numba"] = sys.modules["numba.types"] = _NoNumba("numba")
    import galois

    # galois's compiled modes keep a field's tables in globals, which only numba would keep apart.
    compile_field = galois.Array.compile.__func__
    galois.Array.compile = classmethod(lambda field, mode: compile_field(field, "python-calculate"))
    galois.GF2.compile("python-calculate")


class _Fetcher:
    """Python asks this last, so it hears only of modules that are not there."""

    def __init__(self, names: set[str], fetch: Callable[[str], None]) -> None:
        self.names = names
        self.fetch = fetch

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in self.names:
            return None
        self.fetch(name)
        self.names.remove(name)
        importlib.invalidate_caches()
        return importlib.machinery.PathFinder.find_spec(name)


class _Anything:
    """Stands for one of numba's types. It accepts any attribute, index or call."""

    def __getattr__(self, name: str) -> _Anything:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *arguments: object, **options: object) -> _Anything:
        return self

    __getitem__ = __call__


class _NoNumba(ModuleType):
    """galois imports numba, which has no build for WebAssembly. This one compiles nothing."""

    prange = range
    types = int64 = uint64 = bool_ = _Anything()

    @staticmethod
    def jit(*signature: object, **options: object) -> Callable[[Callable[..., object]], object]:
        def unchanged(function: Callable[..., object]) -> object:
            vars(function)["py_func"] = function
            return function

        return unchanged
