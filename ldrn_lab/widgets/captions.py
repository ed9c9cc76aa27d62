"""The sentences under the workbench: what has just happened, and in the editor, what to do next."""

from __future__ import annotations

from ..flow.largest import largest_flows
from ..multicast.record import Construction
from ..network.layers import Network
from ..views import codes, updates
from ..views.editor import Selection
from ..views.kit.words import counted, listed
from .session import Bench

LONG_NEWS = 240  # letters. News this long fills the caption, and so goes without the advice on what to add.


def caption(state: Bench) -> str:
    """The news of the last act, and then what the picture shows."""
    sentences = _while_viewing(state) if state.editing is None else _while_editing(state, state.editing)
    return " ".join(filter(None, [state.news, *sentences]))


def losses(before: Bench, after: Bench) -> str:
    """What the reader had chosen, frozen, drawn or loaded, and an act has dropped."""
    lost = []
    if [theta for _, theta in before.thetas] != [theta for _, theta in after.thetas]:
        ports = [port for port, _ in before.thetas if port not in dict(after.thetas)]
        if ports:
            lost.append(f"the θ that you chose at {listed(ports, 3)}")
    if before.saved and not after.saved:
        lost.append("the code from your file")
    if before.frozen and not after.frozen and before.network != after.network:
        lost.append("the frozen code, which fits only the nodes, ports and field that it was made for")
    return f"This drops {listed(lost)}. Undo takes you back." if lost else ""


def _while_viewing(state: Bench) -> list[str]:
    build, code = state.outcome.build, state.outcome.code
    if build is None and code is None:
        return [state.outcome.problem, "Press Edit to add wires." if state.outcome.cut else ""]
    if state.asking:
        return [f"Which θ may port {state.steps[-1].port} use? Click a cell to try it, or press Reveal."]
    if build is None:
        assert code
        return ["This is the file's own code.", codes.verdict(code), "Redesign builds a new one."]
    story = updates.step_sentence(build.steps[state.step], state.names)
    if code is None:
        return _when_stuck(state, story)
    if state.frozen:
        hint = "" if state.news or code.failures() else "Click a matrix entry."
        return ["The code is frozen.", hint, codes.verdict(code), "" if state.news else story]
    ask = "Click a cell of the grid to choose θ." if state.mode == "choose" else ""
    others = len(state.network.destinations) - len(state.names)
    more = f"The flow menu leads to {counted(others, 'more card')}." if others else ""
    return [_summary(build), story, codes.verdict(code), ask or more]


def _when_stuck(state: Bench, story: str) -> list[str]:
    hidden = state.veiled and state.mode == "choose"
    if not state.stuck_here:
        return [story, "" if hidden else f"It gets stuck at step {len(state.steps)}."]
    if hidden:  # the full reason would say whether any other θ does better
        return [story, "Try another cell, or press Reveal."]
    return [state.outcome.problem]


def _summary(build: Construction) -> str:
    summary = f"Rate {build.rate}, with {counted(build.rounds, 'round')}"
    if build.rounds == 1:
        return f"{summary}."
    small, large = build.network.order, build.extension.field.order
    return f"{summary} of GF({small}) at a time, which act as one of GF({large})."


def _while_editing(state: Bench, selection: Selection) -> list[str]:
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
