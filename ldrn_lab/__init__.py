"""Multicast coding for linear deterministic relay networks (Tabatabaei Yazdi and Savari, arXiv:1101.2937).

To read the algorithm, start with textbook.py. The names in `__all__` are the public ones;
docs/reference.md describes them.

Examples
--------
>>> import ldrn_lab as lab
>>> net = lab.examples.butterfly()
>>> lab.capacity(net)
2
>>> set(lab.construct(net).code.send("hello").values())
{'hello'}
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from . import examples, probability
from .algebra.field import GF
from .files.loading import load_code, load_network, save
from .flow.forwarding import forward
from .flow.largest import find_flow
from .flow.theorem import Flow
from .graphs.wired import wired
from .graphs.wireless import wireless
from .meshes.capacity import capacity
from .meshes.mesh import Mesh
from .meshes.stream import Stream
from .meshes.streaming import stream
from .multicast.construction import StuckError, construct
from .multicast.robust import robust_code
from .network.code import Code
from .network.cuts import cut
from .network.layers import Network, Node
from .support.display import Displayable, Drawn
from .support.errors import InputError, NoCodeError
from .support.moved import MovedModules

if TYPE_CHECKING:
    from . import rivals, symbolic, textbook, widgets
    from .course.exercises import asking
    from .course.exercises.checking import check, grade
    from .course.exercises.practice import practice
    from .views import draw, latex, plots
    from .widgets.workbench import workbench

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
    "practice",
    "probability",
    "rivals",
    "robust_code",
    "save",
    "stream",
    "symbolic",
    "textbook",
    "widgets",
    "wired",
    "wireless",
    "workbench",
]

# These pull in galois, sympy, matplotlib or ipywidgets, so each is loaded when first used.
_LAZY_MODULES = {
    "asking": ".course.exercises.asking",
    "plots": ".views.plots",
    "rivals": ".rivals",
    "symbolic": ".symbolic",
    "textbook": ".textbook",
    "widgets": ".widgets",
}
_LAZY_FUNCTIONS = {
    "check": ".course.exercises.checking",
    "draw": ".views",
    "grade": ".course.exercises.checking",
    "latex": ".views",
    "practice": ".course.exercises.practice",
    "workbench": ".widgets",
}


def __getattr__(name: str) -> object:
    """Python calls this for a name that the package does not have yet."""
    if name in _LAZY_MODULES:
        return import_module(_LAZY_MODULES[name], __name__)
    if name in _LAZY_FUNCTIONS:
        return getattr(import_module(_LAZY_FUNCTIONS[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__


def _paint(value: Drawn) -> Displayable:
    """Draw a value for a notebook. The views are imported only when the first one is shown."""
    from .views import draw

    return draw(value)


Drawn.painter = _paint
sys.meta_path.append(MovedModules())
