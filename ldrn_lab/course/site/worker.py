"""The Python that runs in a reader's browser. web/worker.js calls `prepare` once, and then `answer`."""

from __future__ import annotations

import base64
import gzip
import importlib
import json
import pickle
import sys
import threading
from collections.abc import Callable, Collection
from dataclasses import asdict, replace
from functools import partial
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn, NotRequired, TypedDict

from ...support.errors import InputError
from ...widgets import old_clicks, own_networks, saving
from ...widgets.frame import Frame
from ...widgets.links import link_to
from ...widgets.panel import Panel
from ..exercises.checking import check
from ..exercises.practice import practice
from .cells import Kernel, NotInBrowser
from .outputs import Show, download_link
from .problems import card

_panels: dict[str, Panel[Any]] = {}
_kernel = Kernel()


class Event(TypedDict):
    """What a reader did to a widget."""

    act: list[Any]
    value: NotRequired[object]
    files: NotRequired[list[str]]  # in base64


def answer(request: str, show: Show) -> str:
    """The request is a name, and then a function's arguments. The reply has its `value`, or an `error`.

    Both are JSON. A cell's outputs go to `show` while it runs.
    """
    name, *arguments = json.loads(request)
    functions: dict[str, Callable[..., object]] = {
        "open": open_panel,
        "networks": set_networks,
        "redraw": redraw,
        "act": act,
        "link": link,
        "step": step_towards,
        "run": partial(run_cell, show),
        "check": check_literal,
        "problem": lambda name, seed: card(practice(name, seed)),
    }
    try:
        return json.dumps({"value": functions[name](*arguments)})
    except Exception as error:
        return json.dumps({"error": str(error) if isinstance(error, InputError) else repr(error)})


def step_towards(above: list[str]) -> dict[str, object]:
    return {"done": _kernel.step_towards(above), "errors": list(_kernel.errors.items())}


def run_cell(show: Show, source: str, exercise: str, variable: str) -> dict[str, object]:
    """Files are kept only in the page's memory, so each that the cell writes is offered as a download."""
    before = _files()
    result = _kernel.run(source, show, exercise, variable)
    for path, _ in sorted(_files() - before):
        show("html", download_link(path))
    return asdict(result)


def _files() -> set[tuple[Path, int]]:
    return {(path, path.stat().st_mtime_ns) for path in Path.home().iterdir() if path.is_file()}


def check_literal(exercise: str, literal: str, seed: int | None = None) -> dict[str, object]:
    """The verdict on an answer from a form, which typed.js has read and written as Python.

    With a seed, it is the answer to that problem of the exercise's kind.
    """
    value = eval(literal, {})
    verdict = check(exercise, value) if seed is None else practice(exercise, seed).check(value)
    return {"html": replace(verdict, read_as="").html(), "right": bool(verdict)}  # the form says how


def open_panel(
    key: str, pickled: str, link: str, stored: dict[str, Any] | list[Event] | None, afresh: bool = False
) -> dict[str, object]:
    """Bring a widget to where the reader left it. The pickle never comes from a file or a link.

    `stored` is what `act` last gave to be saved, or the list of clicks that an earlier release stored. A
    widget whose cell has just run opens `afresh`, and then Undo leads back to what was stored.
    """
    panel = _panels[key] = pickle.loads(gzip.decompress(base64.b64decode(pickled)))
    first, problem = panel.state, ""
    try:
        if link:
            panel.open_link(link)
        if isinstance(stored, list):
            problem = old_clicks.replay(panel, [_request(event) for event in stored])
        elif stored:
            saving.restore(panel, stored)
    except InputError as error:
        problem = str(error)
    if afresh and stored:
        panel.show(first)
        return {"saved": saving.saved(panel)}
    return {"problem": problem, "changed": panel.differ(panel.state, panel.opening)}


def set_networks(texts: dict[str, str]) -> None:
    """The reader's own networks, as the page has them now."""
    own_networks.store = texts


def redraw(key: str, room: tuple[int, int] | None) -> str:
    """The widget's page for a screen with this room, or with the least."""
    _panels[key].resize(*room or (0, 0))
    return _panels[key].html


def act(key: str, event: Event) -> dict[str, object]:
    """The page stores what is `saved`, if anything is, and each of the `networks`. None removes one."""
    panel, before = _panels[key], dict(own_networks.store)
    taken = panel.receive(event["act"], event.get("value"), *map(base64.b64decode, event.get("files", ())))
    downloads = [(file, base64.b64encode(data).decode()) for file, data in panel.downloads]
    panel.downloads.clear()
    after = own_networks.store
    networks = {name: after.get(name) for name in {*before, *after} if before.get(name) != after.get(name)}
    saved = saving.saved(panel) if taken and not downloads else None
    reply = {"html": panel.html, "saved": saved, "networks": networks, "downloads": downloads}
    return reply | {"changed": panel.differ(panel.state, panel.opening)}


def link(key: str) -> str:
    panel = _panels[key]
    assert isinstance(panel, Frame)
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
    threading.Thread.start = _no_threads  # type: ignore[method-assign, assignment]
    import galois

    # galois's compiled modes keep a field's tables in globals, which only numba would keep apart.
    compile_field = galois.Array.compile.__func__
    galois.Array.compile = classmethod(lambda field, mode: compile_field(field, "python-calculate"))
    galois.GF2.compile("python-calculate")


def _no_threads(thread: threading.Thread) -> NoReturn:
    raise NotInBrowser("Python has only one thread on this page. To start another, use JupyterLab.")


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
