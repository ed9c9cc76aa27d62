"""Pure functions from results to pictures. Widgets, notebooks, figures and the site all use these."""

from collections.abc import Callable
from typing import Any

from ..flow.theorem import Flow
from ..meshes.mesh import Mesh
from ..meshes.stream import Stream
from ..multicast.choice import Choice
from ..multicast.record import Construction, Step, Update
from ..network.code import Code, Delivery
from ..network.cuts import Cut
from ..network.layers import Network
from . import codes, cuts, flows, overview, steps, streams, thetas, updates
from .kit.canvas import Canvas
from .kit.grids import Crop, grid
from .kit.picture import Picture
from .tex import integer_matrix, latex

__all__ = ["draw", "latex"]


def _cut(value: Cut) -> Picture:
    return streams.cut(value) if isinstance(value.network, Mesh) else cuts.cut(value)


# Each view takes a value of the type that it is listed under.
_VIEWS: dict[type, Callable[[Any], Picture]] = {
    Picture: lambda picture: picture,
    Network: overview.network,
    Mesh: streams.mesh,
    Stream: streams.stream,
    Cut: _cut,
    Flow: flows.flow,
    Choice: thetas.choice,
    Update: updates.update,
    Step: updates.step,
    Construction: steps.construction,
    Code: codes.code,
    Delivery: codes.delivery,
}


def draw(value: object) -> Picture:
    """Draw a result, a matrix, or a widget as it is now.

    A result shows this picture by itself at the end of a notebook's cell. Call `draw` to read its caption,
    save it as SVG, PDF or PNG, or keep only some of its parts.

    Parameters
    ----------
    value : result, matrix, widget or Picture
        A result is a network, mesh, cut, flow, construction, step, update, choice, code, stream or delivery.
        A matrix or a vector holds whole numbers, and may be text such as "[1 0; 0 1]". Its first 32 rows and
        columns are drawn.

    Returns
    -------
    Picture
        It has a `caption`, and the methods `save` and `only`.

    Raises
    ------
    InputError
        If `value` is none of these.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.draw([[1, 0, 1], [0, 1, 1]]).caption
    'A 2 × 3 matrix.'
    >>> flow = lab.find_flow(lab.examples.crosstalk(), "t1")
    >>> print(lab.draw(flow).caption[:23])
    A flow of rate 2 to t1.
    """
    for kind, view in _VIEWS.items():
        if isinstance(value, kind):
            return view(value)
    if hasattr(value, "picture"):  # a widget
        picture: Picture = value.picture()
        return picture
    matrix = integer_matrix(value, "draw takes one of this package's results, a widget or a matrix")
    rows, columns = matrix.shape
    c = Canvas()
    width, height = grid(c, 6, 6, matrix, crop=Crop(32, 32))
    return c.picture(height + 12, f"A {rows} × {columns} matrix.", width + 12)
