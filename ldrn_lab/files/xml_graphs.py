"""GraphML and GEXF.

GraphML has a reader of its own here because networkx's drops nested graphs and some defaults, and refuses
a graph that has both directed and undirected links.
"""

from __future__ import annotations

import io
import re
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..graphs.edges import Edge, EdgeList, edge_list, node_names, warn
from ..support.errors import InputError, shown
from .graph_files import TO_CSV, machine_number, through_networkx

_GEXF = "http://www.gexf.net/1.2draft"


def read_xml(text: str) -> EdgeList:
    if "<!ENTITY" in text:
        raise InputError("XML must not define entities (<!ENTITY): they can expand past any limit.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))  # the text is decoded already
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"The file is not well-formed XML ({error}). Is it cut short?") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("graphml", "gexf"):
        raise InputError(
            f"This is XML of the kind {shown(root.tag)}, but only GraphML and GEXF are read. {TO_CSV}"
        )
    if len(graphs := root.findall("graph")) != 1:
        raise InputError(f"The file must hold one <graph>, not {len(graphs)}.")
    for kind, needed in (("node", ("id",)), ("edge", ("source", "target"))):
        for n, element in enumerate(root.iter(kind), 1):
            if missing := [name for name in needed if name not in element.attrib]:
                raise InputError(f"Every {kind} needs {missing[0]!r}, but {kind} {n} has none.")
    return _graphml(root) if root.tag == "graphml" else _gexf(root)


def _graphml(root: Element) -> EdgeList:
    if root.find(".//hyperedge") is not None:
        raise InputError("A link must have two ends, but the file has a <hyperedge>. Make it a node.")
    keys = {key.get("id"): key for key in root.findall("key")}

    def typed(key: Element, text: str | None) -> tuple[str, Any]:
        text, is_text = (text or "").strip(), key.get("attr.type", "string") == "string"
        return key.get("attr.name") or key.get("id", ""), text if is_text else machine_number(text)

    def defaults(*domains: str) -> dict[str, Any]:
        given = (key for key in keys.values() if key.get("for", "all") in domains)
        return dict(typed(key, text) for key in given if (text := key.findtext("default", "").strip()))

    def data(element: Element) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for item in element.findall("data"):
            if item.get("key") not in keys:
                raise InputError(f"Each <data> needs a <key>, but {shown(item.get('key'))} has none.")
            if not len(item):
                found.update([typed(keys[item.get("key")], item.text)])
            elif label := item.findtext(".//NodeLabel") or item.findtext(".//EdgeLabel"):  # from yEd
                found["label"] = label
        return found

    nodes = {node.attrib["id"]: data(node) for node in root.iter("node")}
    for edge in root.iter("edge"):
        for end in ("source", "target"):
            nodes.setdefault(edge.attrib[end], {})
    names = node_names({node: values.get("label") for node, values in nodes.items()})
    edges, usual = [], defaults("edge", "all")
    two_way: dict[Element, bool] = {}
    for graph in root.iter("graph"):  # a nested graph comes after its parent, whose default it may keep
        default = graph.get("edgedefault", "undirected" if two_way.get(graph, True) else "directed")
        if default not in ("directed", "undirected"):
            raise InputError(f"edgedefault must be 'directed' or 'undirected', not {shown(default)}.")
        two_way |= dict.fromkeys(graph.findall("*/graph"), default == "undirected")
        for edge in graph.findall("edge"):
            own = {name: value for name, value in edge.attrib.items() if name not in ("source", "target")}
            own = {name: value for name, value in own.items() if not name.endswith("port")}
            u, v = names[edge.attrib["source"]], names[edge.attrib["target"]]
            edges.append(Edge(u, v, own | usual | data(edge), "", default == "undirected"))
    if len(edges) < len(list(root.iter("edge"))):
        raise InputError("Every <edge> must lie directly inside a <graph>.")
    held = [*defaults("node"), *(name for values in nodes.values() for name in values)]
    return EdgeList(list(names.values()), edges, node_attributes=tuple(dict.fromkeys(held)))


def _gexf(root: Element) -> EdgeList:
    """networkx reads the links as directed and distinct, since it refuses a mixture and merges equal ids."""
    import networkx as nx

    graph, links = root.findall("graph")[0], list(root.iter("edge"))
    if graph.get("mode") == "dynamic":
        warn("The graph changes with time. All its links are taken to be there at once.")
    kinds = [link.attrib.pop("type", graph.get("defaultedgetype", "undirected")) for link in links]
    if odd := {*kinds} - {"directed", "undirected", "mutual"}:
        raise InputError(f"A link's type must be directed, undirected or mutual, not {shown(min(odd))}.")
    for n, link in enumerate(links):
        link.set("id", str(n))
    for attribute in root.iter("attribute"):
        if attribute.get("title") in ("id", "key", "networkx_key"):
            attribute.set("title", "edge id")
    graph.set("defaultedgetype", "directed")
    root.set("xmlns", _GEXF)
    for node in list(root.iter("node")):  # how a node is drawn varies between versions, and does not matter
        node[:] = [child for child in node if child.tag in ("attvalues", "nodes")]
    with through_networkx("The file is not valid GEXF"):
        read = nx.read_gexf(io.BytesIO(ElementTree.tostring(root)))
    if read.number_of_edges() < len(links):
        raise InputError("Every <edge> must lie in the graph's one <edges>.")
    listed = edge_list(read, "capacity")
    edges = [edge._replace(two_way=kinds[int(edge.values["id"])] != "directed") for edge in listed.edges]
    return EdgeList(listed.nodes, edges, node_attributes=listed.node_attributes)
