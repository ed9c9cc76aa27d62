"""A workbench's state as data, and that as the end of an address. A link holds data, and never code."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..files.documents import from_document, json_document
from ..flow.by_hand import are_shortest
from ..flow.search import Move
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
_PLACES = (
    "view",
    "side",
    "least",
    "picking",
    "paths",
    "moment",
    "trial",
    "draws",
    "lambdas",
    "tried",
    "modulus",
    "weights",
    "symbols",
    "tick",
    "found",
)


def document(state: Bench) -> dict[str, object]:
    """All that a link holds, as JSON's own types. A place in a view is left out while it has its default."""
    found = {name: plain(getattr(state, name)) for name in _SETTINGS}
    found["step"] = None if state.index == NO_PORT else state.index
    found |= {
        name: plain(getattr(state, name)) for name in _PLACES if getattr(state, name) != getattr(Bench, name)
    }
    if state.picked:
        found["picked"] = [
            state.picked.destination,
            *(_lists(used) for used in (state.picked.receive, state.picked.transmit)),
        ]
    if state.saved:
        found["code"] = plain(state.saved)
    if state.frozen:
        build = state.frozen
        thetas = [theta.tolist() for theta in build.thetas]
        found["frozen"] = [plain(build.network), build.rate, build.rounds, thetas]
    return found


def _lists(used: Mapping[str, Sequence[int]]) -> dict[str, list[int]]:
    return {name: list(numbers) for name, numbers in used.items()}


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
        return (
            replace(state, window=Window(state.steps[state.step].layer))
            if state.coded and state.steps
            else state
        )
    except (InputError, NoCodeError) as error:
        raise InputError(f"This link cannot be opened. {error}") from None
    except (ValueError, TypeError, LookupError, zlib.error):
        raise InputError(
            "This link cannot be opened. It is damaged, or only a part of it was copied."
        ) from None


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
    state = Bench(
        network=net,
        mode=require_choice(stored["mode"], MODES, "The mode", "mode"),
        rule=require_choice(stored["rule"], RULES, "The rule", "rule"),
        seed=require_int(stored["seed"], "The seed"),
        rate=rate,
        rounds=rounds,
        # The release that had no views could leave a θ at a node that had since been renamed.
        thetas=tuple(
            (_port(net, at), _numbers(theta)) for at, theta in stored["thetas"] if at[0] in net.nodes
        ),
        index=NO_PORT if stored["step"] is None else require_int(stored["step"], "The step"),
        focus=None if stored["focus"] is None else str(stored["focus"]),
        message=str(stored["message"])[:200],
        saved=_saved(stored["code"], net) if "code" in stored else None,
        frozen=_frozen(net, *stored["frozen"]) if "frozen" in stored else None,
        view=require_choice(stored.get("view", "steps"), VIEWS, "The view", "view"),
    )
    if (state.mode == "freeze") != bool(state.saved or state.frozen):
        raise ValueError
    return _with_places(state, stored)


def _with_places(state: Bench, stored: dict[str, Any]) -> Bench:
    """The reader's place in each view. A view ignores any numbers that do not fit its port or field."""
    net = state.network
    readers: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(("least", "moment", "tick"), lambda n: require_int(n, "A place")),
        **dict.fromkeys(("trial", "lambdas", "tried", "modulus", "symbols"), _numbers),
        "draws": lambda n: require_int(n, "The number of draws", limit=limits.DRAWS),
        "picking": bool,
        "found": stored_find,
        "side": lambda names: frozenset(require_choice(name, net.nodes, "The cut") for name in names),
        "picked": lambda parts: Flow(net, *parts),
        "paths": lambda paths: tuple(
            tuple(Move(kind, _port(net, a), _port(net, b)) for kind, a, b in path) for path in paths
        ),
        "weights": lambda pairs: tuple((_port(net, at), tuple(map(_numbers, theta))) for at, theta in pairs),
    }
    state = replace(state, **{name: read(stored[name]) for name, read in readers.items() if name in stored})
    t = state.destination
    bad_cut = state.side is not None and (net.source not in state.side or t in state.side)
    if bad_cut or (state.picked and state.picked.destination != t) or not are_shortest(net, t, state.paths):
        raise ValueError
    return state


def _port(net: Network, stored: Sequence[object]) -> Port:
    node, number = stored
    return Port(require_choice(node, net.nodes, "A port"), require_int(number, "A port"))


def _numbers(stored: Sequence[object]) -> tuple[int, ...]:
    return tuple(
        require_int(number, "An element of a field", limit=limits.EXTENSION_ORDER) for number in stored
    )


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
