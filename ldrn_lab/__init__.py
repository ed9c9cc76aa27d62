"""Multicast coding for linear deterministic relay networks (Tabatabaei Yazdi and Savari, arXiv:1101.2937).

The names in `__all__` are the public ones; docs/reference.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import examples, probability
from .algebra.field import GF
from .files.loading import load_code, load_network, save
from .flow.forwarding import forward
from .flow.largest import capacity, find_flow
from .flow.theorem import Flow
from .graphs.wired import wired
from .graphs.wireless import wireless
from .multicast.construction import StuckError, construct
from .multicast.streaming import stream
from .network.code import Code
from .network.cuts import cut
from .network.layers import Network, Node
from .network.mesh import Mesh
from .network.stream import Stream
from .support.display import Drawn
from .support.errors import InputError, NoCodeError

if TYPE_CHECKING:
    from . import rivals, symbolic, widgets
    from .course import asking
    from .course.checking import check, grade
    from .views import draw, latex, plots
    from .widgets import workbench

__all__ = [
    "GF",
    "Code",
    "Flow",
    "InputError",
    "Mesh",
    "Network",
    "NoCodeError",
    "Node",
    "Stream",
    "StuckError",
    "asking",
    "capacity",
    "check",
    "construct",
    "cut",
    "draw",
    "examples",
    "find_flow",
    "forward",
    "grade",
    "latex",
    "load_code",
    "load_network",
    "plots",
    "probability",
    "rivals",
    "save",
    "stream",
    "symbolic",
    "widgets",
    "wired",
    "wireless",
    "workbench",
]

# These pull in sympy, matplotlib or ipywidgets, so each is loaded when first used.
_LAZY_MODULES = {
    "asking": ".course.asking",
    "plots": ".views.plots",
    "rivals": ".rivals",
    "symbolic": ".symbolic",
    "widgets": ".widgets",
}
_LAZY_FUNCTIONS = {
    "check": ".course.checking",
    "draw": ".views",
    "grade": ".course.checking",
    "latex": ".views",
    "workbench": ".widgets",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY_MODULES:
        return import_module(_LAZY_MODULES[name], __name__)
    if name in _LAZY_FUNCTIONS:
        return getattr(import_module(_LAZY_FUNCTIONS[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


Drawn.painter = lambda value: __getattr__("draw")(value)


def __dir__() -> list[str]:
    return __all__
