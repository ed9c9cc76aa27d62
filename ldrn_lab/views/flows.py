"""Pictures of flows, and of the search for one."""

from __future__ import annotations

from collections.abc import Callable

from ..flow.search import MOVES
from ..flow.theorem import Flow, flow_of
from ..network.layers import Port
from .kit.canvas import Act, Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import Block, submatrices
from .kit.picture import Picture
from .kit.styles import (
    colour_of,
)
from .kit.words import counted, listed

PROPERTIES = (
    "1. A relay uses as many transmit ports as receive ports.",
    "2. Every layer carries R symbols.",
    "3. In the last layer, the destination alone hears R.",
    "4. Every hop's submatrix is nonsingular.",
)


def flow(value: Flow, port_act: Callable[[str, Port], Act | None] | None = None) -> Picture:
    """A flow with its submatrices. One that is being picked, or is faulty, gets the checklist too."""
    c, net, violations = Canvas(), value.network, value.violations()
    Diagram(c, net, Area(x=0, y=0, width=440, height=260)).draw([value], port_act=port_act)
    c.text(470, 14, "Each hop's matrix, on the ports in use", bold=True)
    submatrices(c, net, _blocks(value), x=460, y=36, width=390)
    checklist = bool(port_act or violations)
    for n, words in enumerate(PROPERTIES if checklist else (), 1):
        good = all(violation.number != n for violation in violations)
        c.verdict(12 + (n - 1) // 2 * 440, 280 + (n - 1) % 2 * 24, good, words, size=13.5)
    if violations:
        faults = "; ".join(f"{reason} (property {number})" for number, reason in violations[:2])
        caption = f"The source sends on R = {counted(value.rate, 'port')}, but this is not a flow: {faults}."
    else:
        caption = (
            f"A flow of rate {value.rate} to {value.destination}. Filled ports are in use, and dashed lines "
            "match each relay's receive ports with its transmit ports."
        )
    return c.picture(320 if checklist else 264, caption)


def search_frames(value: Flow) -> list[tuple[int, int]]:
    """The moments of a search: how many paths are complete, and how many moves of the next are shown."""
    moments = [(n, moves) for n, path in enumerate(value.paths) for moves in range(len(path) + 1)]
    return [*moments, (len(value.paths), 0), (len(value.paths), -1)]


def search(value: Flow, done: int, moves: int) -> Picture:
    """One of `search_frames`. The last shows the cut."""
    c, net, t = Canvas(), value.network, value.destination
    so_far, diagram = (
        flow_of(net, t, value.paths[:done]),
        Diagram(c, net, Area(x=0, y=0, width=480, height=260)),
    )
    diagram.draw([] if moves < 0 else [so_far], side=value.cut.nodes if moves < 0 else None)
    c.text(510, 14, f"Rate {done}", size=16, colour=colour_of(net.destinations, t), bold=True)
    path = value.paths[done][:moves] if moves > 0 else ()
    for kind, leave, enter in path if diagram.fits else ():
        diagram.arrow(diagram.at(MOVES[kind][0], leave), diagram.at(MOVES[kind][1], enter))
    if path:
        c.text(590, 14, f"Looking for path {done + 1}", faint=True)
        for n, (kind, leave, enter) in list(enumerate(path))[-9:]:
            y, latest = 44 + 24 * (n - max(0, len(path) - 9)), n == moves - 1
            c.text(510, y, f"{n + 1}. {kind}", size=15, bold=latest)
            c.text(630, y, f"{leave} → {enter}", size=15, bold=latest, fit=220)
        kind, leave, enter = path[-1]
        caption = {
            "forward": f"Forward: the free transmit port {leave} can get something new to the free receive "
            f"port {enter}.",
            "take over": f"Take over: {leave} can do the job of the transmit port {enter}. "
            f"That leaves {enter.node} "
            "with a symbol in hand, to send some other way.",
            "hand over": f"Hand over: what the receive port {leave} hears can be heard at {enter} "
            "instead. So "
            f"{leave.node} gives up that port, and {enter.node} now has a symbol in hand.",
            "go back": f"Go back: {leave.node} has a symbol too many, so it stops listening on {leave}, "
            f"and {enter} "
            f"stops sending. That leaves {enter.node} with a symbol in hand, to send some other way.",
        }[kind] + (f" The path has reached {t}." if enter.node == t else "")
    elif moves < 0:
        submatrices(
            c,
            net,
            [(i, *value.cut.crossing(i)) for i, r in enumerate(value.cut.ranks, 1) if r],
            x=500,
            y=36,
            width=350,
        )
        reached = listed(name for name in net.nodes if name in value.cut.nodes)
        caption = (
            f"No further path reaches {t}. The search gets only as far as {reached} (shaded). "
            "That cut has rank "
            f"{value.cut.rank}, the same as the flow's rate, so no flow is larger and no cut is smaller."
        )
    else:
        submatrices(c, net, _blocks(so_far) if done else [], x=500, y=36, width=350)
        caption = (
            f"The flow has rate {done}, from {counted(done, 'path')}. Its ports are filled. Next, "
            "the search looks for one more."
            if done
            else f"No port is in use yet. The search looks for a path from {net.source} to {t}."
        )
    return c.picture(264, caption)


def _blocks(value: Flow) -> list[Block]:
    net = value.network
    blocks: list[Block] = []
    for i in range(1, net.layer_of[value.destination]):
        P, Q = net.ports(i + 1, "rx"), net.ports(i, "tx")
        rows, columns = [P[n] for n in value.places(i + 1, "rx")], [Q[n] for n in value.places(i, "tx")]
        blocks.append((i, rows, columns, value.submatrix(i)))
    return blocks
