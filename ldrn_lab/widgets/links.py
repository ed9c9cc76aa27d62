"""A workbench's state as data, and that as the end of an address. A link holds data, and never code."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..files.documents import from_document, json_document
from ..flow.by_hand import are_shortest
from ..flow.search import Move, Path
from ..flow.theorem import Flow
from ..multicast.construction import RULES, construct
from ..multicast.record import Construction
from ..network.code import Code
from ..network.layers import Network, Port, require_network
from ..support import limits
from ..support.errors import InputError, NoCodeError, require_choice, require_int, short_repr
from ..views.kit.transfer import Window
from .network_menu import stored_find
from .plain_data import plain
from .session import MODES, NO_PORT, VIEWS, Bench, same_shape

VERSION = "link1"  # then a dot, and then JSON, compressed by zlib, in base64 for addresses
_SETTINGS = ("network", "mode", "rule", "seed", "rate", "rounds", "thetas", "focus", "message")


def document(state: Bench) -> dict[str, object]:
    """All that a link holds, as JSON's own types. A place in a view is left out while it has its default."""
    found = {name: plain(getattr(state, name)) for name in _SETTINGS}
    found["step"] = None if state.index == NO_PORT else state.index
    for name in _places(state.network):
        if getattr(state, name) != getattr(Bench, name):
            found[name] = plain(getattr(state, name))
    if flow := state.picked:
        found["picked"] = plain((flow.destination, flow.receive, flow.transmit))
    if state.saved:
        found["code"] = plain(state.saved)
    if build := state.frozen:
        thetas = [theta.tolist() for theta in build.thetas]
        found["frozen"] = [plain(build.network), build.rate, build.rounds, thetas]
    return found


def link_to(state: Bench) -> str:
    """What follows the # of the address."""
    data = json.dumps(document(state), separators=(",", ":")).encode()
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
        state = from_data(json_document(_unpacked(text)))
        return replace(state, window=Window(state.current.layer)) if state.coded and state.steps else state
    except (InputError, NoCodeError) as error:
        reason = str(error)
    except (ValueError, TypeError, LookupError, zlib.error):
        reason = "It is damaged, or only a part of it was copied."
    raise InputError(f"This link cannot be opened. {reason}")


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


def from_data(stored: object) -> Bench:
    """The state that a `document` describes. If it is not one, some error says so."""
    if not isinstance(stored, dict):
        raise ValueError
    net = require_network(from_document(stored["network"]))
    rate = None if stored["rate"] is None else require_int(stored["rate"], "The rate", 1)
    rounds = stored["rounds"]
    if rounds not in (None, "fewest"):
        rounds = require_int(rounds, "The number of rounds", 1)
    # The release that had no views could leave a θ at a node that had since been renamed.
    thetas = [(at, theta) for at, theta in stored["thetas"] if at[0] in net.nodes]
    state = Bench(
        network=net,
        mode=require_choice(stored["mode"], MODES, "The mode", "mode"),
        rule=require_choice(stored["rule"], RULES, "The rule", "rule"),
        seed=require_int(stored["seed"], "The seed"),
        rate=rate,
        rounds=rounds,
        thetas=tuple((_port(net, at), _numbers(theta)) for at, theta in thetas),
        index=NO_PORT if stored["step"] is None else require_int(stored["step"], "The step"),
        focus=None if stored["focus"] is None else str(stored["focus"]),
        message=str(stored["message"])[:200],
        saved=_saved(stored["code"], net) if "code" in stored else None,
        frozen=_frozen(net, *stored["frozen"]) if "frozen" in stored else None,
        picked=Flow(net, *stored["picked"]) if "picked" in stored else None,
        **{name: read(stored[name]) for name, read in _places(net).items() if name in stored},
    )
    if (state.mode == "freeze") != bool(state.saved or state.frozen):
        raise ValueError
    t = state.destination
    bad_cut = state.side is not None and (net.source not in state.side or t in state.side)
    if bad_cut or (state.picked and state.picked.destination != t) or not are_shortest(net, t, state.paths):
        raise ValueError
    return state


def _places(net: Network) -> dict[str, Callable[[Any], Any]]:
    """The reader's place in each view, in the order in which they are stored, and how each is read back.

    A view ignores any numbers that do not fit its port or field.
    """
    return {
        "view": lambda view: require_choice(view, VIEWS, "The view", "view"),
        "side": lambda names: frozenset(require_choice(name, net.nodes, "The cut") for name in names),
        "least": _count,
        "picking": bool,
        "paths": lambda paths: tuple(_path(net, path) for path in paths),
        "moment": _count,
        "trial": _numbers,
        "draws": lambda n: require_int(n, "The number of draws", limit=limits.DRAWS),
        **dict.fromkeys(("lambdas", "tried", "modulus"), _numbers),
        "weights": lambda pairs: tuple((_port(net, at), tuple(map(_numbers, theta))) for at, theta in pairs),
        "symbols": _numbers,
        "tick": _count,
        "found": stored_find,
    }


def _count(stored: object) -> int:
    return require_int(stored, "A place")


def _path(net: Network, stored: Any) -> Path:
    return tuple(Move(kind, _port(net, a), _port(net, b)) for kind, a, b in stored)


def _port(net: Network, stored: Sequence[object]) -> Port:
    node, number = stored
    return Port(require_choice(node, net.nodes, "A port"), require_int(number, "A port"))


def _numbers(stored: Sequence[object]) -> tuple[int, ...]:
    return tuple(require_int(n, "An element of a field", limit=limits.EXTENSION_ORDER) for n in stored)


def _saved(stored: object, net: Network) -> Code:
    code = from_document(stored)
    if not isinstance(code, Code) or not same_shape(code.network, net):
        raise ValueError
    return code


def _frozen(net: Network, stored: object, rate: int, rounds: int, thetas: list[list[int]]) -> Construction:
    """The construction that was frozen, made again from its choices."""
    original = require_network(from_document(stored))
    if not same_shape(original, net):
        raise ValueError
    return construct(original, rate=rate, rounds=rounds, rule=lambda choice: thetas.pop(0))
