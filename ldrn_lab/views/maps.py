"""A map of a user's graph, with routes marked on it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from numbers import Real
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..graphs.edges import clean, edge_list
from ..support.errors import InputError, require_kind, short_repr
from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import INK, colour_of
from .kit.words import counted

if TYPE_CHECKING:
    import networkx as nx

_Points = NDArray[np.float64]  # one (x, y), or a row for each of several
_Link = tuple[str, str]
_Name = TypeVar("_Name", bound=Hashable)  # of a node in a user's graph

_MAP_WIDTH, _MAP_HEIGHT = 430, 230


def graph(
    graph: nx.Graph | Iterable[Sequence[Hashable]],
    places: Mapping[_Name, Sequence[float]],
    routes: Mapping[_Name, Sequence[Sequence[_Name]]] | None = None,
) -> Picture:
    """Draw a map of a wired network's graph, with some destinations' routes marked on it.

    Parameters
    ----------
    graph : networkx graph, or list of tuples
        The graph, or its links as ``(from, to)`` or ``(from, to, capacity)``.
    places : dict of node to (x, y)
        Where each node lies, in any unit, with y growing upwards. The map is scaled to fit.
    routes : dict of node to list of routes, optional
        For some destinations, their routes, each as a list of nodes. Each of these destinations gets a map of
        its own.

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If a node's place is missing or is not two numbers, or a route does not follow the graph's links.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> links = [("s", "a"), ("a", "t"), ("s", "t")]
    >>> places = {"s": (0, 0), "a": (1, 1), "t": (2, 0)}
    >>> lab.plots.graph(links, places, {"t": [["s", "a", "t"], ["s", "t"]]})
    3 nodes and 3 links. To t: s → a → t; s → t.
    """
    given = edge_list(graph, "capacity")
    require_kind(places, Mapping, "places", "a dict that gives each node's (x, y)")
    links = [(edge.sender, edge.hearer) for edge in given.edges]
    spots = _in_unit_square(given.nodes, {clean(name): place for name, place in places.items()})
    routes_to = _checked_routes(routes or {})
    maps = routes_to or {"": []}  # with no routes there is one map, for nobody

    c = Canvas()
    for n, (t, ways) in enumerate(maps.items()):
        used = [hop for way in ways for hop in pairwise(way)]
        for u, v in used:
            if (u, v) not in links and (given.directed or (v, u) not in links):
                raise InputError(f"A route to {t} must follow the graph's links, but {u} → {v} is not one.")
        row, column = divmod(n, 2)
        colour = colour_of(list(routes_to), t)
        with c.part(Area(column * _MAP_WIDTH, row * _MAP_HEIGHT, _MAP_WIDTH, _MAP_HEIGHT)) as area:
            at = {name: spot * (330, -150) + (area.x + 50, area.y + 200) for name, spot in spots.items()}
            c.text(area.x + 8, area.y + 12, f"Routes to {t}" if t else "", colour=colour, bold=True, fit=400)
            _draw_links(c, at, links, given.directed)
            for u, v in used:
                c.arrow(_between(at[u], at[v]), colour=colour, weight=3.5)
            _draw_nodes(c, area, at, links, t, colour)
    caption = f"{counted(len(spots), 'node')} and {counted(len(links), 'link')}."
    for t, ways in routes_to.items():
        caption += f" To {t}: {'; '.join(' → '.join(way) for way in ways)}."
    return c.picture(_MAP_HEIGHT * math.ceil(len(maps) / 2), caption)


def _checked_routes(routes: Mapping[_Name, Sequence[Sequence[_Name]]]) -> dict[str, list[list[str]]]:
    require_kind(routes, Mapping, "routes", "a dict like {'t': [['s', 'a', 't']]}")
    checked = {}
    for t, ways in routes.items():
        listed = list(require_kind(ways, Iterable, f"The routes to {t}", "a list of routes"))
        for way in listed:
            require_kind(way, Iterable, f"A route to {t}", "a list of nodes")
        checked[clean(t)] = [list(map(clean, way)) for way in listed]
    return checked


def _between(start: _Points, end: _Points) -> tuple[float, float, float, float]:
    """The line between two nodes, stopping short of both their dots."""
    gap = 9 * (end - start) / max(1, math.dist(start, end))
    x1, y1 = (start + gap).tolist()
    x2, y2 = (end - gap).tolist()
    return x1, y1, x2, y2


def _draw_links(c: Canvas, at: Mapping[str, _Points], links: Sequence[_Link], directed: bool) -> None:
    for u, v in links:
        line = _between(at[u], at[v])
        if directed:
            c.arrow(line, weight=1)
        else:
            c.lines([line], opacity=0.6)


def _draw_nodes(
    c: Canvas, area: Area, at: Mapping[str, _Points], links: Sequence[_Link], destination: str, colour: str
) -> None:
    points_on_links = np.array([np.linspace(at[u], at[v], 40) for u, v in links]).reshape(-1, 2)
    for name, dot in at.items():
        c.dot(*dot, radius=5, fill=colour if name == destination else INK)
        x, y = _label_place(dot, min(100, 7.3 * len(name)), points_on_links, area)
        c.text(x, y, name, size=13, anchor="middle", bold=True, fit=100, halo=True)


def _label_place(dot: _Points, width: float, obstacles: _Points, area: Area) -> tuple[float, float]:
    """The middle of a dot's label: inside the area, and over as few of the `obstacles` as can be."""
    half_size = np.array([width / 2 + 3, 10])
    sides = [(0, -1), (0, 1), *((right, down) for down in (0, -0.7, 0.7, -0.35, 0.35) for right in (1, -1))]
    places = dot + sides * (half_size + 6)
    outside = abs(places[:, 0] - area.x - area.width / 2) + width / 2 > area.width / 2
    covers = (abs(places[:, None] - obstacles) < half_size).all(axis=2)  # by place and obstacle
    best_first = np.lexsort((covers.sum(axis=1), outside))  # the last key counts most
    x, y = places[best_first[0]].tolist()
    return x, y


def _in_unit_square(nodes: Sequence[str], places: Mapping[str, Sequence[float]]) -> dict[str, _Points]:
    """The nodes' places, checked, and scaled into the unit square."""
    for name in nodes:
        place = places.get(name)
        if place is None or not _is_point(place):
            raise InputError(f"The place of {name} must be two numbers, not {short_repr(place)}.")
    points = np.array([places[name] for name in nodes], float).reshape(-1, 2)
    points -= points.min(axis=0, initial=np.inf)
    return dict(zip(nodes, points / points.max(axis=0, initial=1e-9), strict=True))


def _is_point(place: Sequence[float]) -> bool:
    return np.shape(place) == (2,) and all(isinstance(x, Real) and math.isfinite(x) for x in place)
