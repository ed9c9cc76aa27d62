"""The JSON formats of networks, codes, meshes and streams. docs/formats.md describes them."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..algebra.field import Ints
from ..network.code import Code
from ..network.layers import Network, Node
from ..network.mesh import Mesh
from ..network.stream import Stream
from ..support.errors import InputError, known, shown

NETWORK, CODE, MESH, STREAM = FORMATS = "ldrn-network/1", "ldrn-code/1", "ldrn-mesh/1", "ldrn-stream/1"
Saved = Network | Code | Mesh | Stream


def dumps(value: Saved) -> str:
    """JSON with a layer, a link or a matrix to a line."""
    if not isinstance(value, Saved):
        hint = " Save its .code." if hasattr(value, "code") else ""
        raise InputError(f"Only a Network, Code, Mesh or Stream can be saved, not {shown(value)}.{hint}")
    document = _code_document(value) if isinstance(value, Code | Stream) else _network_document(value)
    return _layout(document, "") + "\n"


def loads(text: str) -> Saved:
    return from_document(json_document(text))


def json_document(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_no_repeats)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}")
        found = "the file is cut short" if cut_short else f"it has {shown(text[error.pos : error.pos + 20])}"
        raise InputError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON ({error.msg}): {found}."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("The JSON passes the limit on nesting, or of 4300 digits in a number.") from None


def from_document(document: Any) -> Saved:
    read: dict[str, Callable[[Any], Saved]] = {NETWORK: _network, CODE: _code, MESH: _mesh, STREAM: _stream}
    return read[_format(document, "The file", FORMATS)](document)


def _network_document(net: Network | Mesh) -> dict[str, Any]:
    def listed(nodes: Iterable[Node]) -> list[dict[str, Any]]:
        return [{k: v for k, v in node._asdict().items() if v} for node in nodes]

    head = (
        {"format": MESH, "field": net.order, "source": net.source, "nodes": listed(net.nodes.values())}
        if isinstance(net, Mesh)
        else {"format": NETWORK, "field": net.order, "layers": [listed(layer) for layer in net.layers]}
    )
    return {
        **head,
        "links": [{"from": u, "to": v, "matrix": matrix.tolist()} for (u, v), matrix in net.links.items()],
        "destinations": list(net.destinations),
    }


def _code_document(code: Code | Stream) -> dict[str, Any]:
    def listed(matrices: Mapping[str, Ints]) -> dict[str, Any]:
        return {name: matrix.tolist() for name, matrix in matrices.items()}

    head = {"network": _network_document(code.network), "symbols": code.symbols, "rounds": code.rounds}
    if isinstance(code, Stream):
        delays = {t: delay or 0 for t, delay in code.delays.items()}  # if t cannot decode, any is as wrong
        return {
            "format": STREAM,
            **head,
            "encoders": listed(code.encoders),
            "memory": listed(code.memory),
            "delays": delays,
        }
    return {
        "format": CODE,
        **head,
        **({"modulus": list(code.modulus)} if code.modulus else {}),
        "encoders": listed(code.encoders),
        "decoders": listed(code.decoders),
    }


def _layout(value: Any, indent: str, key: str = "") -> str:
    inner = indent + "  "
    if isinstance(value, dict) and value:
        parts = [
            f"{_layout(k, inner)}: {_layout(v, inner, k if 'format' in value else '')}"
            for k, v in value.items()
        ]
        return f"{{\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}}}"
    if key in ("layers", "nodes", "links") and isinstance(value, list) and value:
        return (
            f"[\n{inner}"
            + f",\n{inner}".join(json.dumps(v, ensure_ascii=False) for v in value)
            + f"\n{indent}]"
        )
    return json.dumps(value, ensure_ascii=False)


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"The key {shown(key)} is given twice in one object; keys must differ.")
        found[key] = value
    return found


def _format(document: Any, place: str, allowed: tuple[str, ...]) -> str:
    name = _object(document, place, ("format",), None)["format"]
    if isinstance(name, str) and re.fullmatch(r"ldrn-(network|code|mesh|stream)/([2-9]|[1-9]\d+)", name):
        raise InputError(f"{place} has the format {name!r}, newer than this release reads. Update ldrn-lab.")
    if name in FORMATS and name not in allowed:
        raise InputError(f"{place} must have the format {allowed[0]!r}, not {name!r}.")
    return known(name, allowed, place, "format")


def _object(value: Any, place: str, needed: tuple[str, ...], optional: tuple[str, ...] | None = ()) -> Any:
    """A JSON object with the `needed` keys, and beyond those only `optional` ones (None allows any)."""
    if not isinstance(value, dict):
        keys = f" with the keys {list(needed)}" if needed else ""
        raise InputError(f"{place} must be an object{keys}, not {shown(value)}.")
    for key in value if optional is not None else ():
        known(key, (*needed, *(optional or ())), place, "key")
    for key in needed:
        if key not in value:
            raise InputError(f"{place} needs the key {key!r}, but has only {shown(list(value))}.")
    return value


def _list(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{place} must be a list, not {shown(value)}.")
    return value


def _name(value: Any, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{place} must be a node's name, not {shown(value)}.")
    return str(value)


def _network(document: Any, place: str = "The network") -> Network:
    _format(document, place, (NETWORK,))
    _object(document, place, ("format", "field", "layers", "destinations"), ("links",))
    layers = [_nodes(layer, f"Layer {i}") for i, layer in enumerate(_list(document["layers"], "layers"), 1)]
    return Network(layers, _links(document), _destinations(document), document["field"])


def _mesh(document: Any, place: str = "The mesh") -> Mesh:
    _format(document, place, (MESH,))
    _object(document, place, ("format", "field", "source", "nodes", "destinations"), ("links",))
    nodes, source = _nodes(document["nodes"], "nodes"), _name(document["source"], "The source")
    return Mesh(nodes, _links(document), source, _destinations(document), document["field"])


def _nodes(value: Any, place: str) -> list[Node]:
    nodes = []
    for j, node in enumerate(_list(value, place), 1):
        where = f"{place}, node {j}"
        name = _name(_object(node, where, ("name",), ("rx", "tx"))["name"], f"{where}: name")
        nodes.append(Node(name, node.get("rx", 0), node.get("tx", 0)))
    return nodes


def _links(document: Any) -> dict[tuple[str, str], Any]:
    links = {}
    for n, link in enumerate(_list(document.get("links", []), "links"), 1):
        _object(link, f"Link {n}", ("from", "to", "matrix"))
        ends = _name(link["from"], f"Link {n}: from"), _name(link["to"], f"Link {n}: to")
        if ends in links:
            raise InputError(
                f"Link {n}: {ends[0]} → {ends[1]} is given twice, but a pair of nodes has one matrix."
            )
        links[ends] = link["matrix"]
    return links


def _destinations(document: Any) -> list[str]:
    return [_name(name, "A destination") for name in _list(document["destinations"], "destinations")]


def _stream(document: Any) -> Stream:
    _object(
        document,
        "The stream",
        ("format", "network", "symbols", "rounds", "encoders", "memory", "delays"),
        None,
    )
    mesh = _mesh(document["network"], "The stream's network")
    tables = (_object(document[key], key, (), None) for key in ("encoders", "memory", "delays"))
    return Stream(mesh, document["symbols"], document["rounds"], *tables)


def _code(document: Any) -> Code:
    _object(document, "The code", ("format", "network", "symbols", "rounds", "encoders", "decoders"), None)
    network = _network(document["network"], "The code's network")
    decoders = _object(document["decoders"], "decoders", (), None)
    modulus, rounds = document.get("modulus"), document["rounds"]
    # The modulus only informs the reader, and other programs may write it in other ways.
    ours = isinstance(modulus, list) and len(modulus) - 1 == rounds
    return Code(
        network, document["symbols"], rounds, document["encoders"], decoders, modulus if ours else None
    )
