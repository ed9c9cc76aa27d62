"""GraphML and GEXF.

GraphML has a reader of its own here because networkx's drops nested graphs and some defaults, and refuses
a graph that has both directed and undirected links.
"""

from __future__ import annotations

import io
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..graphs.edges import Edge, EdgeList, edge_list, node_names, warn
from ..support.errors import InputError, short_repr
from .graph_files import TO_CSV, machine_number, through_networkx

_GEXF = "http://www.gexf.net/1.2draft"
_Keys = dict[str | None, Element]  # GraphML declares each attribute in a <key>; these are by their ids


def read_xml(text: str) -> EdgeList:
    """The graph in a GraphML or GEXF file."""
    if "<!ENTITY" in text:
        raise InputError("XML must not define entities (<!ENTITY): they can expand past any limit.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))  # the text is decoded already
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"The file is not well-formed XML ({error}). Is it cut short?") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]  # without its namespace
    if root.tag not in ("graphml", "gexf"):
        raise InputError(
            f"This is XML of the kind {short_repr(root.tag)}, but only GraphML and GEXF are read. {TO_CSV}"
        )
    _check_structure(root)
    return _graphml(root) if root.tag == "graphml" else _gexf(root)


def _check_structure(root: Element) -> None:
    """Both formats need one graph, an id on each node, and two ends on each edge."""
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise InputError(f"The file must hold one <graph>, not {len(graphs)}.")
    for kind, needed in (("node", ("id",)), ("edge", ("source", "target"))):
        for n, element in enumerate(root.iter(kind), 1):
            for name in needed:
                if name not in element.attrib:
                    raise InputError(f"Every {kind} needs {name!r}, but {kind} {n} has none.")


def _graphml(root: Element) -> EdgeList:
    """All the nodes and links, with those of nested graphs. A link's end need not be declared as a node."""
    if root.find(".//hyperedge") is not None:
        raise InputError("A link must have two ends, but the file has a <hyperedge>. Make it a node.")
    keys = {key.get("id"): key for key in root.findall("key")}
    nodes = {node.attrib["id"]: _data(node, keys) for node in root.iter("node")}
    for edge in root.iter("edge"):
        for end in ("source", "target"):
            nodes.setdefault(edge.attrib[end], {})
    names = node_names({node: values.get("label") for node, values in nodes.items()})
    edges = _graphml_links(root, keys, names)
    on_nodes = _defaults(keys, "node")
    for values in nodes.values():
        on_nodes |= values
    return EdgeList(list(names.values()), edges, node_attributes=tuple(on_nodes))


def _graphml_links(root: Element, keys: _Keys, names: dict[str, str]) -> list[Edge]:
    """The links of every graph in the file. `names` has the nodes' names by their ids."""
    defaults = _defaults(keys, "edge", "all")
    inherited: dict[Element, str] = {}  # for each nested graph, its parent's edgedefault
    edges = []
    for graph in root.iter("graph"):  # a parent comes before the graphs inside it
        direction = graph.get("edgedefault", inherited.get(graph, "undirected"))
        if direction not in ("directed", "undirected"):
            raise InputError(f"edgedefault must be 'directed' or 'undirected', not {short_repr(direction)}.")
        inherited |= dict.fromkeys(graph.findall("*/graph"), direction)
        for edge in graph.findall("edge"):
            own = {
                name: value
                for name, value in edge.attrib.items()
                if name not in ("source", "target") and not name.endswith("port")
            }
            u, v = names[edge.attrib["source"]], names[edge.attrib["target"]]
            edges.append(Edge(u, v, own | defaults | _data(edge, keys), two_way=direction == "undirected"))
    if len(edges) < len(list(root.iter("edge"))):
        raise InputError("Every <edge> must lie directly inside a <graph>.")
    return edges


def _data(element: Element, keys: _Keys) -> dict[str, object]:
    """The attributes that a node or an edge gives in its <data> children."""
    values: dict[str, object] = {}
    for item in element.findall("data"):
        key = keys.get(item.get("key"))
        if key is None:
            raise InputError(f"Each <data> needs a <key>, but {short_repr(item.get('key'))} has none.")
        if len(item) == 0:
            values[_key_name(key)] = _key_value(key, item.text or "")
        else:  # yEd keeps a drawing here, with the label inside it
            label = item.findtext(".//NodeLabel") or item.findtext(".//EdgeLabel")
            if label:
                values["label"] = label
    return values


def _defaults(keys: _Keys, *domains: str) -> dict[str, object]:
    """The default values of the keys that are declared for these kinds of element."""
    values: dict[str, object] = {}
    for key in keys.values():
        text = key.findtext("default", "")
        if key.get("for", "all") in domains and text.strip():
            values[_key_name(key)] = _key_value(key, text)
    return values


def _key_name(key: Element) -> str:
    """The name of the attribute that a key declares."""
    return key.get("attr.name") or key.get("id", "")


def _key_value(key: Element, text: str) -> str | float:
    """A value, as text or as a number according to its key's type."""
    if key.get("attr.type", "string") == "string":
        return text.strip()
    return machine_number(text.strip())


def _gexf(root: Element) -> EdgeList:
    """networkx reads the links as directed and distinct, since it refuses a mixture and merges equal ids."""
    import networkx as nx

    graph = root.findall("graph")[0]
    links = list(root.iter("edge"))
    if graph.get("mode") == "dynamic":
        warn("The graph changes with time. All its links are taken to be there at once.")
    kinds = [link.attrib.pop("type", graph.get("defaultedgetype", "undirected")) for link in links]
    odd = set(kinds) - {"directed", "undirected", "mutual"}
    if odd:
        raise InputError(f"A link's type must be directed, undirected or mutual, not {short_repr(min(odd))}.")
    for n, link in enumerate(links):
        link.set("id", str(n))  # by which its kind is found again below
    for attribute in root.iter("attribute"):
        attribute.set(
            "type", "string"
        )  # networkx refuses a bad number, such as null, even one that we never use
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
    edges = []
    for edge in listed.edges:
        values = {
            name: machine_number(each) if isinstance(each, str) else each
            for name, each in edge.values.items()
        }
        edges.append(edge._replace(values=values, two_way=kinds[int(str(values["id"]))] != "directed"))
    return EdgeList(listed.nodes, edges, node_attributes=listed.node_attributes)
