"""Pictures of networks, cuts and flows."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import rank
from ..flow.largest import bottleneck
from ..flow.search import MOVES
from ..flow.theorem import Flow, flow_of
from ..network.cuts import Cut
from ..network.layers import Network, Port
from .canvas import WIDTH, Act, Canvas, colour_of
from .diagram import Diagram
from .grids import Window, grid, transfer_matrices
from .picture import Picture
from .words import counted, listed

PROPERTIES = (
    "1. A relay uses as many transmit ports as receive ports.",
    "2. Every layer carries R symbols.",
    "3. In the last layer, the destination alone hears R.",
    "4. Every hop's submatrix is nonsingular.",
)
_Block = tuple[int, Sequence[Port], Sequence[Port], Ints]


def network(net: Network) -> Picture:
    c = Canvas()
    narrow = len(net.layers) <= 4 and max(max(G.shape) for G in net.hops) <= 8
    Diagram(c, net, (0, 0, 420, 240) if narrow else (0, 0, WIDTH, 260)).draw()
    if narrow:
        transfer_matrices(c, net, (430, 0, 420, 260), Window())
    return c.picture(
        240 if narrow and max(len(G) for G in net.hops) <= 6 else 260,
        f"A network over GF({net.order}) with {len(net.layers)} layers, "
        f"from {net.source} to {listed(net.destinations)}. "
        "Receive ports are on a node's left, transmit ports on its right, "
        "and a wire is a nonzero matrix entry.",
    )


def cut(value: Cut, node_act: Callable[[str], Act | None] = lambda name: None, remark: str = "") -> Picture:
    c, net = Canvas(), value.network
    Diagram(c, net, (0, 0, 440, 260)).draw(side=value.nodes, node_act=node_act)
    blocks = [(i, *value.crossing(i)) for i in range(1, len(net.layers))]
    c.text(470, 14, "What crosses the cut, hop by hop", bold=True)
    _submatrices(c, net, [block for block in blocks if block[3].any()], 460, 36, 390)
    wires = sum(int(np.count_nonzero(block[3])) for block in blocks)
    total = " + ".join(map(str, value.ranks)) + " = " if len(value.ranks) in range(2, 9) else ""
    side = listed((name for name in net.nodes if name in value.nodes), 8)
    return c.picture(
        264,
        f"The source's side (shaded) holds {side}. "
        f"{counted(wires, 'wire')} {'crosses' if wires == 1 else 'cross'} "
        f"the cut (thick), and its rank is {total}{value.rank}. {remark}".strip(),
    )


def no_capacity(net: Network) -> Picture:
    return cut(bottleneck(net).cut, remark="So the capacity is 0, and there is no code to show.")


def flow(value: Flow, port_act: Callable[[str, Port], Act | None] | None = None) -> Picture:
    """A flow with its submatrices. One that is being picked, or is faulty, gets the checklist too."""
    c, net, violations = Canvas(), value.network, value.violations()
    Diagram(c, net, (0, 0, 440, 260)).draw([value], port_act=port_act)
    c.text(470, 14, "Each hop's matrix, on the ports in use", bold=True)
    _submatrices(c, net, _blocks(value), 460, 36, 390)
    checklist = bool(port_act or violations)
    for n, words in enumerate(PROPERTIES if checklist else (), 1):
        good = all(violation.number != n for violation in violations)
        c.verdict(12 + (n - 1) // 2 * 440, 280 + (n - 1) % 2 * 24, good, words, 13.5)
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
    so_far, diagram = flow_of(net, t, value.paths[:done]), Diagram(c, net, (0, 0, 480, 260))
    diagram.draw([] if moves < 0 else [so_far], side=value.cut.nodes if moves < 0 else None)
    c.text(510, 14, f"Rate {done}", 16, colour=colour_of(net.destinations, t), bold=True)
    path = value.paths[done][:moves] if moves > 0 else ()
    for kind, leave, enter in path if diagram.fits else ():
        diagram.arrow(diagram.at(MOVES[kind][0], leave), diagram.at(MOVES[kind][1], enter))
    if path:
        c.text(590, 14, f"Looking for path {done + 1}", faint=True)
        for n, (kind, leave, enter) in list(enumerate(path))[-9:]:
            y, latest = 44 + 24 * (n - max(0, len(path) - 9)), n == moves - 1
            c.text(510, y, f"{n + 1}. {kind}", 15, bold=latest)
            c.text(630, y, f"{leave} → {enter}", 15, bold=latest, fit=220)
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
        _submatrices(
            c,
            net,
            [(i, *value.cut.crossing(i)) for i, r in enumerate(value.cut.ranks, 1) if r],
            500,
            36,
            350,
        )
        reached = listed(name for name in net.nodes if name in value.cut.nodes)
        caption = (
            f"No further path reaches {t}. The search gets only as far as {reached} (shaded). "
            "That cut has rank "
            f"{value.cut.rank}, the same as the flow's rate, so no flow is larger and no cut is smaller."
        )
    else:
        _submatrices(c, net, _blocks(so_far) if done else [], 500, 36, 350)
        caption = (
            f"The flow has rate {done}, from {counted(done, 'path')}. Its ports are filled. Next, "
            "the search looks for one more."
            if done
            else f"No port is in use yet. The search looks for a path from {net.source} to {t}."
        )
    return c.picture(264, caption)


def _blocks(value: Flow) -> list[_Block]:
    net = value.network
    blocks: list[_Block] = []
    for i in range(1, net.layer_of[value.destination]):
        P, Q = net.ports(i + 1, "rx"), net.ports(i, "tx")
        rows, columns = [P[n] for n in value.places(i + 1, "rx")], [Q[n] for n in value.places(i, "tx")]
        blocks.append((i, rows, columns, value.submatrix(i)))
    return blocks


def _submatrices(c: Canvas, net: Network, blocks: Sequence[_Block], x: float, y: float, width: float) -> None:
    left, most = x + 36, (6, 6)
    cell = max(
        17, min(26, (width - 42 * len(blocks)) / max(1, sum(max(2, min(6, len(b[2]))) for b in blocks)))
    )
    for n, (i, rows, columns, matrix) in enumerate(blocks):
        if left + min(6, len(columns)) * cell > x + width + 8:
            c.text(x + width, y + 218, f"and {counted(len(blocks) - n, 'more hop')}", 13, "end", faint=True)
            break
        used, height = grid(
            c,
            left,
            y + 38,
            matrix,
            cell,
            rows=rows,
            columns=columns,
            most=most,
            destinations=net.destinations,
            by_port=True,
        )
        c.text(left + used / 2, y + 8, f"in G{i}", 14, "middle", faint=True)
        c.text(
            left + used / 2,
            y + 54 + height,
            f"rank {rank(arithmetic(net.order), matrix)}",
            14,
            "middle",
            bold=True,
        )
        left += max(used, 2 * cell) + 38
