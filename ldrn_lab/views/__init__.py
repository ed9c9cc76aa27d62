"""Pure functions from results to pictures. Widgets, notebooks, figures and the site all use these."""

from collections.abc import Callable
from typing import Any

from ..flow.theorem import Flow
from ..multicast.choice import Choice
from ..multicast.record import Construction, Step, Update
from ..network.code import Code, Delivery
from ..network.cuts import Cut
from ..network.layers import Network
from ..network.mesh import Mesh
from ..network.stream import Stream
from . import codes, flows, min_cuts, overview, steps, streams, thetas, updates
from .kit.canvas import Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .tex import integer_matrix, latex

__all__ = ["draw", "latex"]

_VIEWS: dict[type, Callable[[Any], Picture]] = {
    Picture: lambda picture: picture,
    Network: overview.network,
    Mesh: streams.mesh,
    Stream: streams.stream,
    Cut: lambda cut: (streams if isinstance(cut.network, Mesh) else min_cuts).cut(cut),
    Flow: flows.flow,
    Choice: thetas.choice,
    Update: updates.update,
    Step: updates.step,
    Construction: steps.construction,
    Code: codes.code,
    Delivery: codes.delivery,
}


def draw(value: Any) -> Picture:
    """The picture of a result, a matrix, or a widget as it is now. It can be saved as SVG, PDF or PNG."""
    for kind, view in _VIEWS.items():
        if isinstance(value, kind):
            return view(value)
    if hasattr(value, "picture"):
        return value.picture()
    c, matrix = (
        Canvas(),
        integer_matrix(value, "draw takes one of this package's results, a widget or a matrix"),
    )
    width, height = grid(c, 6, 6, matrix, most=(32, 32))
    return c.picture(height + 12, "A {} × {} matrix.".format(*matrix.shape), width + 12)
