"""GML and GraphML.

GML has a reader of its own here because networkx's refuses much that real files hold: repeated labels,
parallel links that are not declared, and any letter outside ASCII.
"""

from __future__ import annotations

import html
import re
from typing import Any
from xml.etree.ElementTree import ParseError

from ..graphs.edges import Edge, EdgeList, edge_list, node_names, values_in
from ..support.errors import InputError, shown

_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#.*|[^\s\[\]"]+')
_Entry = tuple[str, Any, int]  # a key, its text or its list of entries, and its line


def read_gml(text: str) -> EdgeList:
    graphs = [value for key, value, _ in _parse(text) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"A GML file must hold one 'graph [ ... ]', not {len(graphs)}.")
    labels: dict[str, str | None] = {}
    for fields, line in _records(graphs[0], "node", ("id",)):
        if fields["id"] in labels:
            raise InputError(f"Line {line}: the node id {shown(fields['id'])} is given twice.")
        labels[fields["id"]] = fields.get("label")
    names, edges = node_names(labels), []
    for fields, line in _records(graphs[0], "edge", ("source", "target")):
        for end in ("source", "target"):
            if fields[end] not in names:
                raise InputError(
                    f"Line {line}: the edge's {end} must be a node's id, not {shown(fields[end])}."
                )
        values = {key: _number(value) for key, value in values_in(fields).items()}
        edges.append(Edge(names[fields["source"]], names[fields["target"]], values, f"Line {line}"))
    return EdgeList(list(names.values()), edges, any(entry[:2] == ("directed", "1") for entry in graphs[0]))


def _number(text: str) -> str | float:
    """In GML a point is always a decimal point."""
    return float(text) if re.fullmatch(r"\d+\.\d+", text) else text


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
            key = token.lower()
        elif key is None or token == "]":
            raise InputError(
                f"Line {line}: GML needs a {'value' if key else 'key'} here, not {shown(token)}."
            )
        else:
            value: Any = (
                [] if token == "[" else re.sub(r"&#?\w+;", lambda m: html.unescape(m[0]), token.strip('"'))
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
            if missing := [name for name in needed if name not in fields]:
                raise InputError(
                    f"Line {line}: every {kind} needs {missing[0]!r}, but this has {list(fields)}."
                )
            records.append((fields, line))
    return records


def read_graphml(text: str) -> EdgeList:
    import networkx as nx

    if "<!ENTITY" in text:
        raise InputError("GraphML must not define entities (<!ENTITY): they can expand past any limit.")
    # The text is decoded already. And networkx merges parallel links that share an id or a "key".
    text = re.sub(r"^\s*<\?xml[^>]*>", "", text).replace('attr.name="key"', 'attr.name="key_"')
    text = re.sub(r"""(<edge\b[^>]*?)\sid=("[^"]*"|'[^']*')""", r"\1", text)
    try:
        graph = nx.parse_graphml(text, force_multigraph=True)
    except ParseError as error:
        raise InputError(f"The file is not well-formed XML ({error}). Is it cut short?") from None
    except (nx.NetworkXError, KeyError, ValueError) as error:
        raise InputError(f"The file is not valid GraphML: {error}.") from None
    for *_, data in graph.edges(data=True):
        data.update(graph.graph.get("edge_default", {}) | data)
    return edge_list(graph, "capacity")
