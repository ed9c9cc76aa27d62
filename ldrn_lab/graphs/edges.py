"""The form that graphs take on their way to a network, whether they came from Python or from a file."""

from __future__ import annotations

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

from ..network.layers import checked_destinations
from ..support import limits
from ..support.errors import InputError, require_choice, require_int, short_repr
from ..support.names import ByName

if TYPE_CHECKING:
    import networkx as nx

GraphLike: TypeAlias = "nx.Graph | EdgeList | Iterable[Sequence[object]]"
NodeId = TypeVar("NodeId", bound=Hashable)  # what a file or a networkx graph calls a node

HOW_TO_STREAM = "pass mesh=True and call lab.stream, or run `ldrn-lab solve FILE --stream`"


class Edge(NamedTuple):
    """One link of a graph, as it was given."""

    sender: str
    hearer: str
    values: Mapping[str, object]  # its attributes as given; once measured, only a capacity, gain or snr_db
    where: str = ""  # its place in a file
    two_way: bool = False

    @property
    def place(self) -> str:
        """How a message names this link."""
        if self.where:
            return f"{self.where}, link {self.sender} → {self.hearer}"
        return f"Link {self.sender} → {self.hearer}"


class EdgeList(NamedTuple):
    """A graph as it was given. `values.measured` settles what its attributes mean."""

    nodes: list[str]
    edges: list[Edge]
    kind: str = ""  # "wired" or "wireless", once measured
    is_table: bool = False  # then a column of numbers with no known meaning is refused
    third_column: str = ""  # of an edge list with no header; it can always be chosen as "weight"
    node_attributes: tuple[str, ...] = ()
    ids: Mapping[Hashable, str] = ByName()  # the names of a networkx graph's nodes
    source: str | None = None  # where the file names its own
    destinations: list[str] | None = None

    @property
    def directed(self) -> bool:
        """Does every link go one way only?"""
        return not any(edge.two_way for edge in self.edges)


def warn(message: str) -> None:
    """Tell the user of something that was assumed or left out."""
    logging.getLogger("ldrn_lab").warning(message)


def edge_list(graph: GraphLike, value: str) -> EdgeList:
    """From a networkx graph, or from tuples (from, to) and (from, to, value).

    `value` says what a tuple's third item is: "capacity" or "gain".
    """
    if isinstance(graph, EdgeList):
        return graph
    if hasattr(graph, "is_directed"):
        return _from_networkx(graph)
    if isinstance(graph, str) or not isinstance(graph, Iterable):
        remedy = " To read a file, call lab.load_network." if isinstance(graph, str | PurePath) else ""
        raise InputError(
            f"The graph must be a networkx graph or a list of links, not {short_repr(graph)}.{remedy}"
        )
    return from_edges([_from_tuple(row, n, value) for n, row in enumerate(graph, 1)])


def _from_networkx(graph: nx.Graph) -> EdgeList:
    names = node_names({node: data.get("label") for node, data in graph.nodes(data=True)})
    two_way = not graph.is_directed()
    defaults = graph.graph.get("edge_default")  # networkx reads these from GraphML, but does not apply them
    defaults = attributes(defaults) if isinstance(defaults, Mapping) else {}
    edges = [
        Edge(names[u], names[v], defaults | attributes(data), two_way=two_way)
        for u, v, data in graph.edges(data=True)
    ]
    node_attributes = dict.fromkeys(str(name) for _, data in graph.nodes(data=True) for name in data)
    return EdgeList(list(names.values()), edges, node_attributes=tuple(node_attributes), ids=names)


def _from_tuple(row: object, n: int, value: str) -> Edge:
    """The nth link of a list. Its third item, if it has one, is a number or a dict of attributes."""
    if not isinstance(row, list | tuple) or len(row) not in (2, 3):
        raise InputError(f"Link {n} must be (from, to) or (from, to, {value}), not {short_repr(row)}.")
    values: Mapping[str, object]
    if len(row) == 2:
        values = {"capacity": 1} if value == "capacity" else {}
    elif isinstance(row[2], Mapping):
        values = attributes(row[2])
    else:
        values = {value: row[2]}
    return Edge(clean(row[0]), clean(row[1]), values)


def from_edges(edges: list[Edge]) -> EdgeList:
    """The graph whose nodes are the ends of these links, in the order in which they first appear."""
    nodes = dict.fromkeys(name for edge in edges for name in (edge.sender, edge.hearer))
    return EdgeList(list(nodes), edges)


def attributes(given: Mapping[Hashable, object]) -> dict[str, object]:
    """A link's attributes, with their names as text."""
    return {str(name): value for name, value in given.items()}


def clean(name: object) -> str:
    """A name as text, with the differences that nobody can see taken out."""
    text = unicodedata.normalize("NFC", str(name))
    return " ".join(re.sub("[\u200b\ufeff\u200e\u200f]", "", text).split())


def node_names(labels: Mapping[NodeId, object]) -> dict[NodeId, str]:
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
    """`require_choice`, but letter case matters only where two names differ in nothing else."""
    if name in names:
        return name
    alike = [other for other in names if other.casefold() == name.casefold()]
    if len(alike) == 1:
        return alike[0]
    return require_choice(name, names, place, kind)


def terminals(graph: EdgeList, source: object, destinations: object) -> tuple[str, tuple[str, ...]]:
    """The source's and destinations' names in the graph."""
    require_int(len(graph.nodes), "The graph's number of nodes", limit=limits.NODES)
    require_int(len(graph.edges), "The graph's number of links", limit=limits.GRAPH_LINKS)
    names = dict.fromkeys(graph.nodes)
    if source is None:
        source = graph.source
    if destinations is None:
        destinations = graph.destinations
    if source is None or destinations is None:
        some = ", ".join(graph.nodes[:12])
        if len(names) > 12:
            some += ", ..."
        raise InputError(
            f"A graph needs a source and destinations among: {some}. Name them, and load it again. "
            "On the command line, use --source and --destinations."
        )

    def find(given: object, place: str) -> str:
        """A node is asked for by its name or by its networkx id. Where text is both, it is the name."""
        name = clean(given)
        is_id = isinstance(given, Hashable) and given in graph.ids
        if is_id and not (given == name and name in names):
            return graph.ids[given]
        return in_any_case(name, names, place)

    if isinstance(destinations, str) or not isinstance(destinations, Iterable):
        destinations = [destinations]
    start = find(source, "The source")
    return start, checked_destinations([find(t, "destinations") for t in destinations], names, start)
