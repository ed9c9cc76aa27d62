"""The form that graphs take on their way to a network, whether they came from Python or from a file."""

from __future__ import annotations

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, NamedTuple

from ..network.layers import checked_destinations
from ..support import limits
from ..support.errors import InputError, known, shown, whole

VALUES = ("capacity", "gain", "snr_db")


class Edge(NamedTuple):
    sender: str
    hearer: str
    values: Mapping[str, Any]  # any of VALUES, as given
    where: str = ""  # its place in a file

    @property
    def place(self) -> str:
        return f"{self.where}{', link' if self.where else 'Link'} {self.sender} → {self.hearer}"


class EdgeList(NamedTuple):
    nodes: list[str]
    edges: list[Edge]
    directed: bool = True

    @property
    def is_wireless(self) -> bool:
        return any("gain" in edge.values or "snr_db" in edge.values for edge in self.edges)


def edge_list(graph: Any, value: str) -> EdgeList:
    """From a networkx graph, or from tuples (from, to) and (from, to, value)."""
    if isinstance(graph, EdgeList):
        return graph
    if hasattr(graph, "is_directed"):
        names = node_names({node: data.get("label") for node, data in graph.nodes(data=True)})
        edges = [Edge(names[u], names[v], values_in(data)) for u, v, data in graph.edges(data=True)]
        return EdgeList(list(names.values()), edges, graph.is_directed())
    if isinstance(graph, str) or not isinstance(graph, Iterable):
        raise InputError(f"The graph must be a networkx graph or a list of links, not {shown(graph)}.")
    edges = []
    for n, row in enumerate(graph, 1):
        if not isinstance(row, list | tuple) or len(row) not in (2, 3):
            raise InputError(f"Link {n} must be (from, to) or (from, to, {value}), not {shown(row)}.")
        values = (
            {} if len(row) == 2 else values_in(row[2]) if isinstance(row[2], Mapping) else {value: row[2]}
        )
        edges.append(Edge(clean(row[0]), clean(row[1]), values))
    return of_edges(edges)


def of_edges(edges: list[Edge]) -> EdgeList:
    return EdgeList(list(dict.fromkeys(name for edge in edges for name in edge[:2])), edges)


def values_in(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key).lower(): value for key, value in attributes.items() if str(key).lower() in VALUES}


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


def terminals(graph: EdgeList, source: Any, destinations: Any) -> tuple[str, tuple[str, ...]]:
    """The source's and destinations' names in the graph. Letter case matters only where it must."""
    whole(len(graph.nodes), "The graph's number of nodes", limit=limits.NODES)
    whole(len(graph.edges), "The graph's number of links", limit=limits.GRAPH_LINKS)
    names = dict.fromkeys(graph.nodes)
    if source is None or destinations is None:
        some = ", ".join(graph.nodes[:12]) + (", ..." if len(names) > 12 else "")
        raise InputError(f"A graph needs a source and destinations (--source, --destinations) among: {some}.")

    def find(given: Any, place: str) -> str:
        name = clean(given)
        alike = [name] if name in names else [other for other in names if other.casefold() == name.casefold()]
        return alike[0] if len(alike) == 1 else known(name, names, place)

    listed = (
        destinations
        if isinstance(destinations, Iterable) and not isinstance(destinations, str)
        else [destinations]
    )
    start = find(source, "The source")
    return start, checked_destinations([find(t, "destinations") for t in listed], names, start)


def number(edge: Edge, key: str) -> float | int:
    """One of an edge's values as a finite number. Text may have a decimal comma or grouped thousands."""
    value = given = edge.values[key]
    if isinstance(value, str):
        text = re.sub(
            r"(?<=\d)[\s'’](?=\d{3}\b)", "", unicodedata.normalize("NFKC", value).strip().replace("−", "-")
        )
        if key == "snr_db":
            text = re.sub(r"(?i)\s*db$", "", text)
        elif re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
            raise InputError(
                f"{edge.place}: the {key} {shown(given)} is ambiguous, since the mark may group thousands or "
                "start decimals. Write it with digits only."
            )
        if re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+", text):
            text = re.sub("[.,]", "", text)
        value = (
            float(text.replace(",", "."))
            if re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", text)
            else None
        )
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not isinstance(value, int)
        and not math.isfinite(value)
    ):
        raise InputError(f"{edge.place}: the {key} must be a finite number, not {shown(given)}.")
    return int(math.floor(value)) if value == math.floor(value) else float(value)
