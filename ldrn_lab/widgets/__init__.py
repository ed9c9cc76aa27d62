"""The course's widgets. They hold state and answer events. Each is drawn by the view of the same name."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .bench import workbench
from .closeup import update
from .flows import flow_search, pick_flow
from .guided import tour
from .lemma import deterministic
from .levels import signals
from .min_cuts import cuts
from .odds import probability
from .one_hop import crosstalk
from .schemes import rivals
from .streams import relay_channel

if TYPE_CHECKING:
    from .delays import rounds

__all__ = [
    "crosstalk",
    "cuts",
    "deterministic",
    "flow_search",
    "pick_flow",
    "probability",
    "relay_channel",
    "rivals",
    "rounds",
    "signals",
    "tour",
    "update",
    "workbench",
]


def __getattr__(name: str) -> Any:
    if name == "rounds":  # it needs sympy, which the others should not wait for
        return import_module(".delays", __name__).rounds
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
