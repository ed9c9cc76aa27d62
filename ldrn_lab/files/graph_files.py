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
from typing import Any

from ..graphs.edges import Edge, EdgeList, edge_list, node_names, warn
from ..graphs.values import VALUES, is_two_way, role
from ..support.errors import InputError, shown

TO_CSV = "Save its links as CSV, under the header from,to,capacity."
_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#.*|[^\s\[\]"]+')
_KEYS = ("graph", "directed", "node", "edge", "id", "label", "source", "target")
_Entry = tuple[str, Any, int]  # a key, its text or its list of entries, and its line


def read_gml(text: str) -> EdgeList:
    graphs = [value for key, value, _ in _parse(text) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"A GML file must hold one 'graph [ ... ]', not {len(graphs)}.")
    said = {key: value for key, value, _ in graphs[0] if key == "directed"}
    two_way = _is_undirected(said.get("directed", False))
    labels: dict[str, str | None] = {}
    held: dict[str, Any] = {}
    for fields, line in _records(graphs[0], "node", ("id",)):
        if fields["id"] in labels:
            raise InputError(f"Line {line}: the node id {shown(fields['id'])} is given twice.")
        labels[fields["id"]] = fields.get("label")
        held |= fields
    names, edges = node_names(labels), []
    for fields, line in _records(graphs[0], "edge", ("source", "target")):
        for end in ("source", "target"):
            if fields[end] not in names:
                raise InputError(
                    f"Line {line}: the edge's {end} must be a node's id, not {shown(fields[end])}."
                )
        u, v = names[fields.pop("source")], names[fields.pop("target")]
        values = {key: machine_number(value) for key, value in fields.items()}
        edges.append(Edge(u, v, values, f"Line {line}", two_way))
    return EdgeList(list(names.values()), edges, node_attributes=tuple(held))


def read_node_link(document: dict[str, Any]) -> EdgeList:
    """networkx reads the links as directed and distinct, so that it neither turns nor merges any."""
    import networkx as nx

    lists = [key for key in ("edges", "links") if key in document]
    if len(lists) != 1 or "nodes" not in document:
        raise InputError(
            "JSON must be a network (with the key 'format') or a node-link graph (with 'nodes', and 'edges' "
            f"or 'links'), but this has {shown(list(document))}. Convert Cytoscape's or adjacency JSON "
            "with networkx.cytoscape_graph or adjacency_graph, and then node_link_data."
        )
    with through_networkx("The file is not valid node-link JSON"):
        links = [{k: v for k, v in link.items() if k != "key"} for link in document[lists[0]]]
        data = {"nodes": document["nodes"], "edges": links}
        graph = nx.node_link_graph(data, directed=True, multigraph=True, edges="edges")
        ids = nx.node_link_graph(data | {"edges": []}, edges="edges")
        for node in graph:
            if node not in ids:
                raise InputError(f"A link's end must be a node's id, not {shown(node)}.")
        for (_, values), given in zip(graph.nodes(data=True), document["nodes"], strict=False):
            if "id" not in given:  # D3 numbers its nodes by their places, and shows their names
                values.setdefault("label", given.get("name"))
    if "directed" not in document:
        warn('The file does not say "directed": true, so its links go both ways.')
    listed, two_way = edge_list(graph, "capacity"), _is_undirected(document.get("directed", False))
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
        reason = f"{shown(error.args[0])} is missing or unknown" if type(error) is KeyError else str(error)
        raise InputError(f"{problem}: {reason[:200].rstrip('.')}.") from None


def machine_number(text: str) -> str | float:
    """In a format that programs write, a point is always a decimal point."""
    return float(text) if re.fullmatch(r"\d+\.\d+", text) else text


def _is_undirected(directed: Any) -> bool:
    try:
        return is_two_way(Edge("", "", {"directed": directed}, two_way=True))
    except InputError:
        raise InputError(f"The graph's 'directed' must be 1 or 0, not {shown(directed)}.") from None


def _parse(text: str) -> list[_Entry]:
    nested: list[list[_Entry]] = [[]]
    key, line, seen = None, 1, 0
    for match in _TOKEN.finditer(text):
        token, line, seen = match[0], line + text.count("\n", seen, match.start()), match.start()
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(nested) > 1:
            nested.pop()
        elif key is None and token[0] not in '[]"':
            key = token.lower() if token.lower() in _KEYS else token
        elif key is None or token == "]":
            raise InputError(
                f"Line {line}: GML needs a {'value' if key else 'key'} here, not {shown(token)}."
            )
        else:
            value: Any = (
                []
                if token == "["
                else re.sub(r"&#?\w{1,32};", lambda m: html.unescape(m[0]), token.strip('"'))
            )
            nested[-1].append((key, value, line))
            key = None
            if token == "[":
                nested.append(value)
    if key or len(nested) > 1:
        raise InputError(f"Line {line}: the file ends before every '[' has its ']'. Is it cut short?")
    return nested[0]


def _records(graph: list[_Entry], kind: str, needed: tuple[str, ...]) -> list[tuple[dict[str, str], int]]:
    records = []
    for key, entries, line in graph:
        if key == kind and isinstance(entries, list):
            fields = {name: value for name, value, _ in entries if isinstance(value, str)}
            plain = [name for name, *_ in entries if name in needed or role(name) in VALUES]
            if odd := [name for name in plain if plain.count(name) > 1 or name not in fields]:
                raise InputError(f"Line {line}: the {kind}'s {shown(odd[0])} must have one plain value.")
            if missing := [name for name in needed if name not in fields]:
                raise InputError(
                    f"Line {line}: every {kind} needs {missing[0]!r}, but this has {list(fields)}."
                )
            records.append((fields, line))
    return records
