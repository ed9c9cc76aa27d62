"""Sentences that belong to no one view: what an act has dropped, and in the editor, what to do next."""

from __future__ import annotations

from ..flow.largest import largest_flows
from ..network.layers import Network
from ..views import codes
from ..views.editor import Selection
from ..views.kit.words import listed
from .session import Bench

LONG_NEWS = 240  # letters. News this long fills the caption, and so goes without the advice on what to add.


def losses(before: Bench, after: Bench) -> str:
    """What the reader had chosen, frozen, drawn or loaded, and an act has dropped."""
    lost = []
    for kind, old, new in (("θ", before.thetas, after.thetas), ("weights", before.weights, after.weights)):
        ports = [port for port, _ in old if port not in dict(new)]
        if ports and [value for _, value in old] != [value for _, value in new]:  # else only renamed
            lost.append(f"the {kind} that you chose at {listed(ports, 3)}")
    if before.saved and not after.saved:
        lost.append("the code from your file")
    if before.frozen and not after.frozen and before.network != after.network:
        lost.append("the frozen code, which fits only the nodes, ports and field that it was made for")
    return f"This drops {listed(lost)}. Undo takes you back." if lost else ""


def while_editing(state: Bench, selection: Selection) -> list[str]:
    """What the editor's caption says after the news."""
    if selection.port:
        side, port = selection.port
        if side == "tx":
            this, other = "Transmit", "a receive port, on the left edge of a later node,"
        else:
            this, other = "Receive", "a transmit port, on the right edge of an earlier node,"
        return [
            f"{this} port {port} is chosen. Now click {other} to add or remove the wire between them.",
            "A dashed + makes a new port for the wire, and × removes this port.",
        ]
    if selection.node:
        return [f"Type a new name for {selection.node}, and press Enter. Escape leaves it as it is."]
    if state.waiting:
        return [state.outcome.problem]
    if state.mode == "freeze" and state.outcome.code:
        return ["The code is frozen.", codes.verdict(state.outcome.code)]
    if len(state.news) > LONG_NEWS:
        return []
    return [next_to_add(state.network)]


def next_to_add(net: Network) -> str:
    """What a half-built network lacks most."""
    if not net.links:
        return (
            "There are no wires yet. Add the layers and nodes that you need with the + buttons. "
            "For a wire, click a port on a node's right edge, and then one on a later node's left edge. "
            "A dashed + is a new port, at which a wire can start or end. Click a node to rename it. "
            "By keyboard, the arrows move and Enter presses."
        )
    reached = {net.source}
    for u, v in net.links:  # these come layer by layer
        if u in reached:
            reached.add(v)
    unreached = [name for name in net.nodes if name not in reached]
    if unreached:
        return (
            f"Nothing from {net.source} reaches {listed(unreached, 3)} yet. Add a wire: click a port on "
            f"a node's right edge, and then one on the left edge of {unreached[0]}."
        )
    useful = {*net.destinations, *(u for u, _ in net.links)}
    idle = [name for name in net.nodes if name not in useful]
    if idle:
        return f"No wire leaves {idle[0]} yet. Add one, or click {idle[0]} to make it a destination."
    rates = listed(f"{flow.rate} for {t}" for t, flow in largest_flows(net).items())
    return (
        f"The best rate is {rates}. Click two ports to add or remove a wire, or a node to rename or remove "
        "it. Press Done to step through the code."
    )
