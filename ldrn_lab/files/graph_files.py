"""GML and node-link JSON.

GML has a reader of its own here because networkx's refuses much that real files hold: repeated labels,
parallel links that are not declared, and any letter outside ASCII.
"""

from __future__ import annotations

import html
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..graphs.edges import Edge, EdgeList, edge_list, node_names, warn
from ..graphs.headings import VALUES, role
from ..graphs.values import is_two_way
from ..support.errors import InputError, short_repr

TO_CSV = "Save its links as CSV, under the header from,to,capacity."
_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#.*|[^\s\[\]"]+')
_KEYS = ("graph", "directed", "node", "edge", "id", "label", "source", "target")
# GML is a list of entries. Each has a key, its text or another such list in brackets, and its line.
_Entry = tuple[str, "str | list[_Entry]", int]


class _Record(NamedTuple):
    """The plain values of a node or an edge, and the line on which it starts."""

    fields: dict[str, str]
    line: int


def read_gml(text: str) -> EdgeList:
    """The one graph in a GML file."""
    graphs = [value for key, value, _ in _parse(text) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"A GML file must hold one 'graph [ ... ]', not {len(graphs)}.")
    graph = graphs[0]
    settings = {key: value for key, value, _ in graph}
    two_way = _is_undirected(settings.get("directed", False))
    labels: dict[str, str | None] = {}
    on_nodes: dict[str, str] = {}
    for fields, line in _records(graph, "node", ("id",)):
        if fields["id"] in labels:
            raise InputError(f"Line {line}: the node id {short_repr(fields['id'])} is given twice.")
        labels[fields["id"]] = fields.get("label")
        on_nodes |= fields
    names = node_names(labels)
    edges = []
    for fields, line in _records(graph, "edge", ("source", "target")):
        for end in ("source", "target"):
            if fields[end] not in names:
                raise InputError(
                    f"Line {line}: the edge's {end} must be a node's id, not {short_repr(fields[end])}."
                )
        u, v = names[fields.pop("source")], names[fields.pop("target")]
        values = {key: machine_number(value) for key, value in fields.items()}
        edges.append(Edge(u, v, values, f"Line {line}", two_way))
    return EdgeList(list(names.values()), edges, node_attributes=tuple(on_nodes))


def read_node_link(document: Any) -> EdgeList:
    """networkx reads the links as directed and distinct, so that it neither turns nor merges any."""
    import networkx as nx

    lists = [key for key in ("edges", "links") if isinstance(document, dict) and key in document]
    if len(lists) != 1 or "nodes" not in document:
        raise InputError(
            "JSON must be a network (with the key 'format') or a node-link graph (with 'nodes', and 'edges' "
            f"or 'links'), but this has {short_repr(list(document))}. {TO_CSV}"
        )
    with through_networkx("The file is not valid node-link JSON"):
        links = [{k: v for k, v in link.items() if k != "key"} for link in document[lists[0]]]
        data = {"nodes": document["nodes"], "edges": links}
        graph = nx.node_link_graph(data, directed=True, multigraph=True, edges="edges")
        ids = nx.node_link_graph(data | {"edges": []}, edges="edges")
        for node in graph:
            if node not in ids:
                raise InputError(f"A link's end must be a node's id, not {short_repr(node)}.")
        for (_, values), given in zip(graph.nodes(data=True), document["nodes"], strict=False):
            if "id" not in given:  # D3 numbers its nodes by their places, and shows their names
                values.setdefault("label", given.get("name"))
    if "directed" not in document:
        warn('The file does not say "directed": true, so its links go both ways.')
    listed = edge_list(graph, "capacity")
    two_way = _is_undirected(document.get("directed", False))
    return listed._replace(edges=[edge._replace(two_way=two_way) for edge in listed.edges])


@contextmanager
def through_networkx(problem: str) -> Iterator[None]:
    """networkx's readers meet a bad file with almost any exception."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        reason = str(error)
        if type(error) is KeyError:
            reason = f"{short_repr(error.args[0])} is missing or unknown"
        raise InputError(f"{problem}: {reason[:200].rstrip('.')}.") from None


def machine_number(text: str) -> str | float:
    """In a format that programs write, a point is always a decimal point."""
    return float(text) if re.fullmatch(r"\d+\.\d+", text) else text


def _is_undirected(directed: object) -> bool:
    """Read a graph's `directed`, which may be spelled in any way that a link's may."""
    try:
        return is_two_way(Edge("", "", {"directed": directed}, two_way=True))
    except InputError:
        raise InputError(f"The graph's 'directed' must be 1 or 0, not {short_repr(directed)}.") from None


def _parse(text: str) -> list[_Entry]:
    """The outermost entries of a GML file."""
    open_lists: list[list[_Entry]] = [[]]  # the innermost is last
    key = None  # one that is waiting for its value
    for token, line in _tokens(text):
        if token.startswith("#"):
            continue
        if key is None:
            if token == "]" and len(open_lists) > 1:
                open_lists.pop()
            elif token[0] in '[]"':
                raise InputError(f"Line {line}: GML needs a key here, not {short_repr(token)}.")
            else:
                key = token.lower() if token.lower() in _KEYS else token
            continue
        if token == "]":
            raise InputError(f"Line {line}: GML needs a value here, not {short_repr(token)}.")
        if token == "[":
            inner: list[_Entry] = []
            open_lists[-1].append((key, inner, line))
            open_lists.append(inner)
        else:
            open_lists[-1].append((key, _unquote(token), line))
        key = None
    if key or len(open_lists) > 1:
        raise InputError(f"Line {line}: the file ends before every '[' has its ']'. Is it cut short?")
    return open_lists[0]


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    """Each word, quoted text, bracket or comment, with the number of its line."""
    line = 1
    counted_to = 0
    for match in _TOKEN.finditer(text):
        line += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        yield match[0], line


def _unquote(token: str) -> str:
    """A value without its quotes, and with entities such as &eacute; as letters."""
    return re.sub(r"&#?\w{1,32};", lambda entity: html.unescape(entity[0]), token.strip('"'))


def _records(graph: list[_Entry], kind: str, needed: tuple[str, ...]) -> list[_Record]:
    """The graph's nodes, or its edges. Each must have the `needed` keys."""
    records = []
    for key, entries, line in graph:
        if key != kind or not isinstance(entries, list):
            continue
        fields = {name: value for name, value, _ in entries if isinstance(value, str)}
        used = [name for name, _, _ in entries if name in needed or role(name) in VALUES]
        for name in used:
            if used.count(name) > 1 or name not in fields:
                raise InputError(f"Line {line}: the {kind}'s {short_repr(name)} must have one plain value.")
        for name in needed:
            if name not in fields:
                raise InputError(f"Line {line}: every {kind} needs {name!r}, but this has {list(fields)}.")
        records.append(_Record(fields, line))
    return records
