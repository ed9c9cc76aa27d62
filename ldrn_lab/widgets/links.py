"""A workbench's network and settings as the end of an address. A link holds data, and never code."""

from __future__ import annotations

import base64
import json
import zlib
from dataclasses import replace

from ..files.documents import Saved, dumps, from_document, json_document
from ..multicast.construction import RULES, construct
from ..multicast.record import Construction
from ..network.code import Code
from ..network.layers import Network, Port, require_network
from ..support import limits
from ..support.errors import InputError, NoCodeError, require_choice, require_int, short_repr
from ..views.kit.transfer import Window
from .session import MODES, Bench, same_shape

VERSION = "link1"  # then a dot, and then JSON, compressed by zlib, in base64 for addresses


def link_to(state: Bench) -> str:
    """What follows the # of the address."""
    document = {
        "network": _document(state.network),
        "mode": state.mode,
        "rule": state.rule,
        "seed": state.seed,
        "rate": state.rate,
        "rounds": state.rounds,
        "thetas": state.thetas,
        "step": state.step,
        "focus": state.focus,
        "message": state.message,
    }
    if state.saved:
        document["code"] = _document(state.saved)
    if state.frozen:
        build = state.frozen
        thetas = [theta.tolist() for theta in build.thetas]
        document["frozen"] = [_document(build.network), build.rate, build.rounds, thetas]
    data = json.dumps(document, separators=(",", ":")).encode()
    text = f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip('=')}"
    if len(text) > limits.LINK_LENGTH or len(data) > limits.LINK_BYTES:
        raise InputError(
            "This network is too large for a link. Choose Save ▸ Network as JSON, and share the file."
        )
    return text


def from_link(text: str) -> Bench:
    """The state that a link describes. It is checked as closely as a file is."""
    try:
        require_int(len(text), "Its length", limit=limits.LINK_LENGTH)
        return _state(json_document(_unpacked(text)))
    except (InputError, NoCodeError) as error:
        raise InputError(f"This link cannot be opened. {error}") from None
    except (ValueError, TypeError, LookupError, zlib.error):
        raise InputError(
            "This link cannot be opened. It is damaged, or only a part of it was copied."
        ) from None


def _document(value: Saved) -> object:
    return json.loads(dumps(value))


def _unpacked(text: str) -> str:
    version, _, code = text.partition(".")
    if version != VERSION:
        raise InputError(
            f"It must start with {VERSION}, not {short_repr(version)}. It may be from a newer site."
        )
    inflater = zlib.decompressobj()
    data = inflater.decompress(base64.urlsafe_b64decode(code + "=="), limits.LINK_BYTES + 1)
    if len(data) > limits.LINK_BYTES:
        raise InputError(f"It holds more than the limit of {limits.LINK_BYTES} bytes.")
    if not inflater.eof:
        raise ValueError
    return data.decode()


def _state(document: object) -> Bench:
    if not isinstance(document, dict):
        raise ValueError
    net = require_network(from_document(document["network"]))
    rate = None if document["rate"] is None else require_int(document["rate"], "The rate", 1)
    rounds = document["rounds"]
    if rounds not in (None, "fewest"):
        rounds = require_int(rounds, "The number of rounds", 1)
    thetas = [
        (
            Port(require_choice(node, net.nodes, "θ"), require_int(n, "A port")),
            tuple(require_int(x, "θ") for x in theta),
        )
        for (node, n), theta in document["thetas"]
    ]
    state = Bench(
        network=net,
        mode=require_choice(document["mode"], MODES, "The mode", "mode"),
        rule=require_choice(document["rule"], RULES, "The rule", "rule"),
        seed=require_int(document["seed"], "The seed"),
        rate=rate,
        rounds=rounds,
        thetas=tuple(thetas),
        index=require_int(document["step"], "The step"),
        focus=None if document["focus"] is None else str(document["focus"]),
        message=str(document["message"])[:200],
        saved=_saved(document["code"], net) if "code" in document else None,
        frozen=_frozen(net, *document["frozen"]) if "frozen" in document else None,
    )
    if (state.mode == "freeze") != bool(state.saved or state.frozen):
        raise ValueError
    return replace(state, window=Window(state.steps[state.step].layer if state.steps else 1))


def _saved(document: object, net: Network) -> Code:
    code = from_document(document)
    if not isinstance(code, Code) or not same_shape(code.network, net):
        raise ValueError
    return code


def _frozen(net: Network, document: object, rate: int, rounds: int, thetas: list[list[int]]) -> Construction:
    """The construction that was frozen, made again from its choices."""
    original = require_network(from_document(document))
    if not same_shape(original, net):
        raise ValueError
    return construct(original, rate=rate, rounds=rounds, rule=lambda choice: thetas.pop(0))
