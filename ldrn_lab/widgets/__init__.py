"""The course's widgets. They hold state and answer events; all drawing is done by `views`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .bench import workbench
from .choices import deterministic, probability, update
from .flows import flow_search, pick_flow
from .model import cuts, signals

if TYPE_CHECKING:
    from .schemes import rivals, rounds

__all__ = [
    "cuts",
    "deterministic",
    "flow_search",
    "pick_flow",
    "probability",
    "rivals",
    "rounds",
    "signals",
    "update",
    "workbench",
]


def __getattr__(name: str) -> Any:
    if name in ("rivals", "rounds"):  # these two need sympy, which the others should not wait for
        return getattr(import_module(".schemes", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
