"""The JSON formats of networks, codes, meshes and streams. docs/formats.md describes them."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..algebra.field import Ints
from ..meshes.mesh import Mesh
from ..meshes.stream import Stream
from ..network.code import Code
from ..network.layers import Network, Node
from ..support.errors import InputError, require_choice, short_repr

NETWORK = "ldrn-network/1"
CODE = "ldrn-code/1"
MESH = "ldrn-mesh/1"
STREAM = "ldrn-stream/1"
FORMATS = (NETWORK, CODE, MESH, STREAM)

Saved = Network | Code | Mesh | Stream
Document = dict[str, Any]  # a JSON object, whose values are checked by whatever is made from them


def dumps(value: Saved) -> str:
    """JSON with a layer, a link or a matrix to a line."""
    if not isinstance(value, Saved):
        hint = " Save its .code." if hasattr(value, "code") else ""
        raise InputError(f"Only a Network, Code, Mesh or Stream can be saved, not {short_repr(value)}.{hint}")
    document = _code_document(value) if isinstance(value, Code | Stream) else _network_document(value)
    return _layout(document, "") + "\n"


def loads(text: str) -> Saved:
    """The network, code, mesh or stream that `dumps` wrote."""
    return from_document(json_document(text))


def json_document(text: str) -> object:
    """Parse JSON, and say in plain words what is wrong if it cannot be parsed."""
    try:
        return json.loads(text, object_pairs_hook=_no_repeats)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}"):
            found = "the file is cut short"
        else:
            found = f"it has {short_repr(text[error.pos : error.pos + 20])}"
        raise InputError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON ({error.msg}): {found}."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("The JSON passes the limit on nesting, or of 4300 digits in a number.") from None


def from_document(document: object) -> Saved:
    """What some parsed JSON describes, according to its "format"."""
    readers: dict[str, Callable[[object], Saved]] = {
        NETWORK: _network,
        MESH: _mesh,
        CODE: _code,
        STREAM: _stream,
    }
    return readers[_format(document, "The file", FORMATS)](document)


# Writing


def _network_document(net: Network | Mesh) -> Document:
    """A network or a mesh as JSON's own types."""
    document: Document
    if isinstance(net, Mesh):
        nodes = _node_documents(net.nodes.values())
        document = {"format": MESH, "field": net.order, "source": net.source, "nodes": nodes}
    else:
        layers = [_node_documents(layer) for layer in net.layers]
        document = {"format": NETWORK, "field": net.order, "layers": layers}
    document["links"] = [
        {"from": u, "to": v, "matrix": matrix.tolist()} for (u, v), matrix in net.links.items()
    ]
    document["destinations"] = list(net.destinations)
    return document


def _node_documents(nodes: Iterable[Node]) -> list[Document]:
    """Each node's name and port counts. A count of 0 is left out."""
    return [{key: value for key, value in node._asdict().items() if value} for node in nodes]


def _code_document(code: Code | Stream) -> Document:
    """A code or a stream, with its network, as JSON's own types."""
    document: Document = {
        "format": STREAM if isinstance(code, Stream) else CODE,
        "network": _network_document(code.network),
        "symbols": code.symbols,
        "rounds": code.rounds,
    }
    if isinstance(code, Stream):
        document["encoders"] = _as_lists(code.encoders)
        document["memory"] = _as_lists(code.memory)
        # A destination that cannot decode has no delay, and 0 is no more wrong than any other.
        document["delays"] = {t: delay or 0 for t, delay in code.delays.items()}
    else:
        if code.modulus:
            document["modulus"] = list(code.modulus)
        document["encoders"] = _as_lists(code.encoders)
        document["decoders"] = _as_lists(code.decoders)
    return document


def _as_lists(matrices: Mapping[str, Ints]) -> Document:
    """Each node's matrix as a list of rows."""
    return {name: matrix.tolist() for name, matrix in matrices.items()}


def _layout(value: object, indent: str, key: str = "") -> str:
    """JSON with a line for each key, and for each item of the format's own lists. `key` is the value's."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        opening, closing = "{", "}"
        lines = []
        for name, item in value.items():
            format_key = name if "format" in value else ""  # elsewhere "links" could be a node's name
            lines.append(f"{_layout(name, inner)}: {_layout(item, inner, format_key)}")
    elif key in ("layers", "nodes", "links") and isinstance(value, list) and value:
        opening, closing = "[", "]"
        lines = [json.dumps(item, ensure_ascii=False) for item in value]
    else:
        return json.dumps(value, ensure_ascii=False)
    body = f",\n{inner}".join(lines)
    return f"{opening}\n{inner}{body}\n{indent}{closing}"


# Reading


def _no_repeats(pairs: list[tuple[str, object]]) -> Document:
    """An object's keys and values. Left to itself, json would keep the last of two equal keys."""
    found: Document = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"The key {short_repr(key)} is given twice in one object; keys must differ.")
        found[key] = value
    return found


def _format(document: object, place: str, allowed: tuple[str, ...]) -> str:
    """The document's format, which must be among those `allowed` in this place."""
    name = _object(document, place, ("format",), None)["format"]
    if isinstance(name, str) and re.fullmatch(r"ldrn-(network|code|mesh|stream)/([2-9]|[1-9]\d+)", name):
        raise InputError(f"{place} has the format {name!r}, newer than this release reads. Update ldrn-lab.")
    if name in FORMATS and name not in allowed:
        raise InputError(f"{place} must have the format {allowed[0]!r}, not {name!r}.")
    return require_choice(name, allowed, place, "format")


def _object(
    value: object, place: str, needed: tuple[str, ...], optional: tuple[str, ...] | None = ()
) -> Document:
    """A JSON object with the `needed` keys, and beyond those only `optional` ones (None allows any)."""
    if not isinstance(value, dict):
        keys = f" with the keys {list(needed)}" if needed else ""
        raise InputError(f"{place} must be an object{keys}, not {short_repr(value)}.")
    if optional is not None:
        for key in value:
            require_choice(key, (*needed, *optional), place, "key")
    for key in needed:
        if key not in value:
            raise InputError(f"{place} needs the key {key!r}, but has only {short_repr(list(value))}.")
    return value


def _list(value: object, place: str) -> list[object]:
    """A JSON list."""
    if not isinstance(value, list):
        raise InputError(f"{place} must be a list, not {short_repr(value)}.")
    return value


def _name(value: object, place: str) -> str:
    """A node's name, which may be written as a number."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{place} must be a node's name, not {short_repr(value)}.")
    return str(value)


def _network(value: object, place: str = "The network") -> Network:
    """The network that a document describes."""
    _format(value, place, (NETWORK,))
    document = _object(value, place, ("format", "field", "layers", "destinations"), ("links",))
    layers = [_nodes(layer, f"Layer {i}") for i, layer in enumerate(_list(document["layers"], "layers"), 1)]
    return Network(layers, _links(document), _destinations(document), document["field"])


def _mesh(value: object, place: str = "The mesh") -> Mesh:
    """The mesh that a document describes."""
    _format(value, place, (MESH,))
    document = _object(value, place, ("format", "field", "source", "nodes", "destinations"), ("links",))
    nodes = _nodes(document["nodes"], "nodes")
    source = _name(document["source"], "The source")
    return Mesh(nodes, _links(document), source, _destinations(document), document["field"])


def _nodes(value: object, place: str) -> list[Node]:
    """The nodes of one layer, or of a mesh."""
    nodes = []
    for j, item in enumerate(_list(value, place), 1):
        where = f"{place}, node {j}"
        node = _object(item, where, ("name",), ("rx", "tx"))
        name = _name(node["name"], f"{where}: name")
        nodes.append(Node(name, node.get("rx", 0), node.get("tx", 0)))
    return nodes


def _links(document: Document) -> dict[tuple[str, str], Any]:
    """Each link's matrix, still unchecked, by its sender and hearer."""
    links = {}
    for n, item in enumerate(_list(document.get("links", []), "links"), 1):
        link = _object(item, f"Link {n}", ("from", "to", "matrix"))
        ends = _name(link["from"], f"Link {n}: from"), _name(link["to"], f"Link {n}: to")
        if ends in links:
            raise InputError(
                f"Link {n}: {ends[0]} → {ends[1]} is given twice, but a pair of nodes has one matrix."
            )
        links[ends] = link["matrix"]
    return links


def _destinations(document: Document) -> list[str]:
    """The destinations' names."""
    return [_name(name, "A destination") for name in _list(document["destinations"], "destinations")]


def _stream(value: object) -> Stream:
    """The stream that a document describes. Keys that we do not know are ignored."""
    needed = ("format", "network", "symbols", "rounds", "encoders", "memory", "delays")
    document = _object(value, "The stream", needed, None)
    mesh = _mesh(document["network"], "The stream's network")
    encoders = _object(document["encoders"], "encoders", (), None)
    memory = _object(document["memory"], "memory", (), None)
    delays = _object(document["delays"], "delays", (), None)
    return Stream(mesh, document["symbols"], document["rounds"], encoders, memory, delays)


def _code(value: object) -> Code:
    """The code that a document describes. Keys that we do not know are ignored."""
    needed = ("format", "network", "symbols", "rounds", "encoders", "decoders")
    document = _object(value, "The code", needed, None)
    network = _network(document["network"], "The code's network")
    decoders = _object(document["decoders"], "decoders", (), None)
    rounds = document["rounds"]
    modulus = document.get("modulus")
    # The modulus only informs the reader, and other programs may write it in other ways.
    if not isinstance(modulus, list) or len(modulus) - 1 != rounds:
        modulus = None
    return Code(network, document["symbols"], rounds, document["encoders"], decoders, modulus)
