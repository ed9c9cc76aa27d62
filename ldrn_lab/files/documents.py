"""The JSON formats ldrn-network/1 and ldrn-code/1. docs/formats.md describes them."""

from __future__ import annotations

import json
import re
from typing import Any

from ..network.code import Code
from ..network.layers import Network, Node
from ..support.errors import InputError, known, shown

NETWORK, CODE = "ldrn-network/1", "ldrn-code/1"


def dumps(value: Network | Code) -> str:
    """JSON with a layer, a link or a matrix to a line."""
    if not isinstance(value, Network | Code):
        hint = " Save its .code." if hasattr(value, "code") else ""
        raise InputError(f"Only a Network or a Code can be saved, not {shown(value)}.{hint}")
    return (
        _layout(_network_document(value) if isinstance(value, Network) else _code_document(value), "") + "\n"
    )


def loads(text: str) -> Network | Code:
    try:
        document = json.loads(text, object_pairs_hook=_no_repeats)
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
    return _code(document) if _format(document, "The file") == CODE else _network(document, "The network")


def _network_document(net: Network) -> dict[str, Any]:
    return {
        "format": NETWORK,
        "field": net.order,
        "layers": [
            [{k: v for k, v in node._asdict().items() if v} for node in layer] for layer in net.layers
        ],
        "links": [{"from": u, "to": v, "matrix": matrix.tolist()} for (u, v), matrix in net.links.items()],
        "destinations": list(net.destinations),
    }


def _code_document(code: Code) -> dict[str, Any]:
    return {
        "format": CODE,
        "network": _network_document(code.network),
        "symbols": code.symbols,
        "rounds": code.rounds,
        **({"modulus": list(code.modulus)} if code.modulus else {}),
        "encoders": {name: matrix.tolist() for name, matrix in code.encoders.items()},
        "decoders": {name: matrix.tolist() for name, matrix in code.decoders.items()},
    }


def _layout(value: Any, indent: str, key: str = "") -> str:
    inner = indent + "  "
    if isinstance(value, dict) and value:
        parts = [
            f"{_layout(k, inner)}: {_layout(v, inner, k if 'format' in value else '')}"
            for k, v in value.items()
        ]
        return f"{{\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}}}"
    if key in ("layers", "links") and isinstance(value, list) and value:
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


def _format(document: Any, place: str) -> str:
    name = _object(document, place, ("format",), None)["format"]
    if isinstance(name, str) and re.fullmatch(r"ldrn-(network|code)/([2-9]|[1-9]\d+)", name):
        raise InputError(f"{place} has the format {name!r}, newer than this release reads. Update ldrn-lab.")
    return known(name, (NETWORK, CODE), place, "format")


def _object(value: Any, place: str, needed: tuple[str, ...], optional: tuple[str, ...] | None = ()) -> Any:
    """A JSON object with the `needed` keys, and beyond those only `optional` ones (None allows any)."""
    if not isinstance(value, dict):
        raise InputError(f"{place} must be an object with the keys {list(needed)}, not {shown(value)}.")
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


def _network(document: Any, place: str) -> Network:
    known(_format(document, place), (NETWORK,), place, "format")
    _object(document, place, ("format", "field", "layers", "destinations"), ("links",))
    layers: list[list[Node]] = []
    for i, layer in enumerate(_list(document["layers"], "layers"), 1):
        layers.append([])
        for j, node in enumerate(_list(layer, f"Layer {i}"), 1):
            where = f"Layer {i}, node {j}"
            name = _name(_object(node, where, ("name",), ("rx", "tx"))["name"], f"{where}: name")
            layers[-1].append(Node(name, node.get("rx", 0), node.get("tx", 0)))
    links = {}
    for n, link in enumerate(_list(document.get("links", []), "links"), 1):
        _object(link, f"Link {n}", ("from", "to", "matrix"))
        ends = _name(link["from"], f"Link {n}: from"), _name(link["to"], f"Link {n}: to")
        if ends in links:
            raise InputError(
                f"Link {n}: {ends[0]} → {ends[1]} is given twice, but a pair of nodes has one matrix."
            )
        links[ends] = link["matrix"]
    names = [_name(name, "A destination") for name in _list(document["destinations"], "destinations")]
    return Network(layers, links, names, document["field"])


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
