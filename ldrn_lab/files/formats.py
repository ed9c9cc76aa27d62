"""Telling a graph file's format, from its contents first and then from its name."""

from __future__ import annotations

import re

from ..graphs.edges import EdgeList
from ..support.errors import InputError
from .edge_lists import read_dimacs, read_edge_list, read_pajek
from .graph_files import TO_CSV, read_gml, read_node_link
from .tables import read_matrix, read_table
from .xml_graphs import read_xml

# Formats that are not read. Each has a name and advice, and is known by how it starts or by its suffix.
_VIA = "In Python, read it with networkx.{}, and pass the graph to lab.wired or networkx.write_graphml."
_DOT = "Graphviz DOT", "Convert it with Graphviz: gv2gml -o graph.gml FILE."
_GRAPH6 = "graph6 or sparse6", _VIA.format("read_graph6 or read_sparse6")
_ADJACENCY = "an adjacency list", _VIA.format("read_adjlist or read_multiline_adjlist")
_FROM_CYTOSCAPE = "Open it in Cytoscape, and export it as GraphML."
_BINARY = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": ("a workbook or a zip archive", "Save the sheet as CSV, or unpack it."),
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": ("a compressed archive", "Unpack it."),
    rb"\x80[\x02-\x05]": (
        "a Python pickle, which can run code when it is opened",
        "If you trust it, load it in Python and pass the graph to lab.wired.",
    ),
    rb"\x93NUMPY": ("a numpy array", _VIA.format("from_numpy_array(numpy.load(FILE))")),
    rb"MATLAB \d": ("a MATLAB file", TO_CSV),
    rb"\x89HDF": ("an HDF5 file", TO_CSV),
    rb"PAR1[\0-\x1f]|ARROW1\0": ("a Parquet or Arrow table", TO_CSV),
    rb"SQLite format 3": ("an SQLite database", TO_CSV),
    rb"%PDF-|\x89PNG|\xff\xd8\xff": ("a PDF or a picture", "Type its links as CSV: from,to,capacity."),
}
_TEXT = {
    r'(?i)(strict\s+)?(di)?graph\b\s*+("[^"\n]*"|\w+)?\s*\{': _DOT,
    r"(?i)%%MatrixMarket": ("Matrix Market", _VIA.format("from_scipy_sparse_array(scipy.io.mmread(FILE))")),
    r">>(graph|sparse)6<<": _GRAPH6,
    r"LEDA\.GRAPH": ("LEDA", _VIA.format("read_leda")),
    r"\?SNDlib": ("SNDlib's native format", TO_CSV),
    r"(?i)dl[\s,]+n\s*=": ("UCINET DL", "Open it in Gephi, and export it as GraphML."),
    r"(?i)nodedef>": ("GDF", "Open it in Gephi, and export it as GraphML."),
    r"\(tlp ": ("Tulip's TLP", "Open it in Gephi, and export it as GraphML."),
    r"(flowchart|graph) (LR|RL|TD|TB|BT)\b": ("a Mermaid chart", TO_CSV),
    r"<NUMBER OF (ZONES|NODES)>": ("TNTP", TO_CSV),
}
_SUFFIXES = {
    **dict.fromkeys((".dot", ".gv"), _DOT),
    **dict.fromkeys((".g6", ".s6"), _GRAPH6),
    **dict.fromkeys((".adjlist", ".multiline_adjlist"), _ADJACENCY),
    **dict.fromkeys((".yaml", ".yml"), ("YAML", TO_CSV)),
    ".tgf": ("Trivial Graph Format", "Open it in yEd, and save it as GraphML."),
    ".sif": ("Cytoscape's SIF", _FROM_CYTOSCAPE),
    ".metis": ("a METIS graph", TO_CSV),
}
_LEADING_COMMENTS = re.compile(r"(?s)\A(\s+|(#|//|%(?!%))[^\n]*|/\*.*?\*/)*+")


def refuse_binary(data: bytes) -> None:
    """Name a format that is not text, and say how to convert it."""
    for mark, foreign in _BINARY.items():
        if re.match(mark, data):
            raise _unread(*foreign)


def read_graph(text: str, suffix: str) -> EdgeList:
    """The nodes and links of any graph file but JSON, with all the links' attributes as they stand."""
    body = _LEADING_COMMENTS.sub("", text, count=1)
    for mark, foreign in _TEXT.items():
        if re.match(mark, body):
            raise _unread(*foreign)
    if suffix in (".graphml", ".gexf", ".xml") or re.match(r"<(\?xml|!--|!DOCTYPE|graphml|gexf|html)", body):
        return read_xml(text)
    if suffix == ".gml" or re.search(r"(?m)^[ \t]*graph\s*\[", text):
        return read_gml(text)
    if re.match(r"(?i)\*(network|vertices)\b", body):
        return read_pajek(text)
    if re.search(r"(?m)^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$", text):
        return read_dimacs(text)
    graph = read_matrix(text) or read_table(text)
    if graph is not None:
        return graph
    if suffix in _SUFFIXES or re.match(r"#.*\n# GMT ", text):  # the stamp that networkx puts on these
        raise _unread(*_SUFFIXES.get(suffix, _ADJACENCY))
    return read_edge_list(text)


def read_json_graph(document: dict[str, object] | list[object]) -> EdgeList:
    """A node-link graph. Other ways to write a graph as JSON are refused by name."""
    if isinstance(document, dict):
        keys, items = set(document), document.get("edges")
    else:
        keys, items = {key for item in document if isinstance(item, dict) for key in item}, document
    is_node_link = isinstance(document, dict) and "nodes" in keys and keys & {"edges", "links"}
    # Cytoscape wraps each node and each link in "data". It may list them together or apart.
    is_wrapped = isinstance(items, list) and any(
        isinstance(item, dict) and "data" in item and "source" not in item for item in items
    )
    if is_wrapped or ("elements" in keys and not is_node_link):
        raise _unread(
            "Cytoscape's JSON",
            f"{_FROM_CYTOSCAPE} If networkx wrote it, read it with networkx.cytoscape_graph, and pass the "
            "graph to lab.wired.",
        )
    if keys & {"CXVersion", "numberVerification", "metaData"} and not is_node_link:
        raise _unread("Cytoscape's CX", _FROM_CYTOSCAPE)
    if "adjacency" in keys and not is_node_link:
        raise _unread("networkx's adjacency JSON", _VIA.format("adjacency_graph"))
    return read_node_link(document)


def _unread(name: str, advice: str) -> InputError:
    """The error for a format that we know, but do not read."""
    return InputError(f"This is {name}. That format is not read here. {advice}")
