"""The form that graphs take on their way to a network, whether they came from Python or from a file."""

from __future__ import annotations

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from ..network.layers import checked_destinations
from ..support import limits
from ..support.errors import InputError, known, shown, whole
from ..support.names import ByName

HOW_TO_STREAM = "pass mesh=True and call lab.stream, or run `ldrn-lab solve FILE --stream`"


class Edge(NamedTuple):
    sender: str
    hearer: str
    values: Mapping[str, Any]  # its attributes as given; once measured, only a capacity, gain or snr_db
    where: str = ""  # its place in a file
    two_way: bool = False

    @property
    def place(self) -> str:
        return f"{self.where}{', link' if self.where else 'Link'} {self.sender} → {self.hearer}"


class EdgeList(NamedTuple):
    """A graph as it was given. `values.measured` settles what its attributes mean."""

    nodes: list[str]
    edges: list[Edge]
    kind: str = ""  # "wired" or "wireless", once measured
    is_table: bool = False  # then a column of numbers with no known meaning is refused
    node_attributes: tuple[str, ...] = ()
    ids: Mapping[Any, str] = ByName()  # the names of a networkx graph's nodes
    source: str | None = None  # where the file names its own
    destinations: list[str] | None = None

    @property
    def directed(self) -> bool:
        return not any(edge.two_way for edge in self.edges)


def warn(message: str) -> None:
    logging.getLogger("ldrn_lab").warning(message)


def edge_list(graph: Any, value: str) -> EdgeList:
    """From a networkx graph, or from tuples (from, to) and (from, to, value)."""
    if isinstance(graph, EdgeList):
        return graph
    if hasattr(graph, "is_directed"):
        names = node_names({node: data.get("label") for node, data in graph.nodes(data=True)})
        both = not graph.is_directed()
        edges = [
            Edge(names[u], names[v], attributes(data), "", both) for u, v, data in graph.edges(data=True)
        ]
        if isinstance(usual := graph.graph.get("edge_default"), Mapping):  # networkx leaves these unapplied
            edges = [edge._replace(values={**attributes(usual), **edge.values}) for edge in edges]
        held = dict.fromkeys(str(name) for _, data in graph.nodes(data=True) for name in data)
        return EdgeList(list(names.values()), edges, node_attributes=tuple(held), ids=names)
    if isinstance(graph, str) or not isinstance(graph, Iterable):
        raise InputError(f"The graph must be a networkx graph or a list of links, not {shown(graph)}.")
    edges = []
    for n, row in enumerate(graph, 1):
        if not isinstance(row, list | tuple) or len(row) not in (2, 3):
            raise InputError(f"Link {n} must be (from, to) or (from, to, {value}), not {shown(row)}.")
        given = row[2] if len(row) == 3 else {"capacity": 1} if value == "capacity" else {}
        values = attributes(given) if isinstance(given, Mapping) else {value: given}
        edges.append(Edge(clean(row[0]), clean(row[1]), values))
    return of_edges(edges)


def of_edges(edges: list[Edge]) -> EdgeList:
    return EdgeList(list(dict.fromkeys(name for edge in edges for name in edge[:2])), edges)


def attributes(given: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(name): value for name, value in given.items()}


def clean(name: object) -> str:
    """A name as text, with the differences that nobody can see taken out."""
    text = unicodedata.normalize("NFC", str(name))
    return " ".join(re.sub("[\u200b\ufeff\u200e\u200f]", "", text).split())


def node_names(labels: Mapping[Any, Any]) -> dict[Any, str]:
    """Name each node by its label, or by its id where the label is missing or repeated."""
    given = {node: "" if label is None else clean(label) for node, label in labels.items()}
    counts = Counter(given.values())
    names = {node: label for node, label in given.items() if label and counts[label] == 1}
    taken = set(names.values())
    for node in given:
        if node not in names:
            name = clean(node)
            while not name or name in taken:
                name = f"#{name}"
            names[node] = name
            taken.add(name)
    return {node: names[node] for node in given}


def in_any_case(name: str, names: Collection[str], place: str, kind: str = "node") -> str:
    """`known`, where letter case matters only if it must."""
    alike = [name] if name in names else [other for other in names if other.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else known(name, names, place, kind)


def terminals(graph: EdgeList, source: Any, destinations: Any) -> tuple[str, tuple[str, ...]]:
    """The source's and destinations' names in the graph."""
    whole(len(graph.nodes), "The graph's number of nodes", limit=limits.NODES)
    whole(len(graph.edges), "The graph's number of links", limit=limits.GRAPH_LINKS)
    names = dict.fromkeys(graph.nodes)
    source = graph.source if source is None else source
    destinations = graph.destinations if destinations is None else destinations
    if source is None or destinations is None:
        some = ", ".join(graph.nodes[:12]) + (", ..." if len(names) > 12 else "")
        raise InputError(
            f"A graph needs a source and destinations among: {some}. Name them, and load it again. "
            "On the command line, use --source and --destinations."
        )

    def find(given: Any, place: str) -> str:
        name = clean(given)
        if isinstance(given, Hashable) and given in graph.ids and not (given == name and name in names):
            return graph.ids[given]
        return in_any_case(name, names, place)

    listed = (
        destinations
        if isinstance(destinations, Iterable) and not isinstance(destinations, str)
        else [destinations]
    )
    start = find(source, "The source")
    return start, checked_destinations([find(t, "destinations") for t in listed], names, start)
