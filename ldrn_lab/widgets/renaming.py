"""Renaming a node changes no matrix, so the reader keeps all that they had chosen, frozen or loaded."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from ..flow.search import Move
from ..flow.theorem import Flow
from ..graphs import editing
from ..network.code import Code
from ..network.layers import Network, Port
from .session import Bench, quiet

T = TypeVar("T")


def renamed(state: Bench, old: str, new: str) -> Bench:
    """The state in which a node has another name, and so have the small relays that are named after it."""
    net = editing.renamed(state.network, old, new)
    names = dict(zip(state.network.nodes, net.nodes, strict=True))

    def port(at: Port) -> Port:
        return Port(names[at.node], at.number)

    def keys(by_node: Mapping[str, T]) -> dict[str, T]:
        return {names[name]: value for name, value in by_node.items()}

    def flow(value: Flow, on: Network) -> Flow:
        return Flow(on, names[value.destination], keys(value.receive), keys(value.transmit))

    frozen, saved = state.frozen, state.saved
    if frozen:
        on = editing.renamed(frozen.network, old, new)
        flows = {names[t]: flow(each, on) for t, each in frozen.flows.items()}
        frozen = replace(frozen, network=on, flows=flows)
    if saved:
        on = editing.renamed(saved.network, old, new)
        encoders, decoders = keys(saved.encoders), keys(saved.decoders)
        saved = Code(on, saved.symbols, saved.rounds, encoders, decoders, saved.modulus)
    return replace(
        quiet(state),
        network=net,
        frozen=frozen,
        saved=saved,
        thetas=tuple((port(at), theta) for at, theta in state.thetas),
        weights=tuple((port(at), theta) for at, theta in state.weights),
        focus=state.focus and names.get(state.focus),
        side=state.side and frozenset(names[name] for name in state.side),
        picked=state.picked and flow(state.picked, net),
        paths=tuple(tuple(Move(kind, port(a), port(b)) for kind, a, b in path) for path in state.paths),
        closeup=(),
    )
