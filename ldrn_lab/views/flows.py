"""The picture of a flow, finished or not."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..algebra.field import arithmetic
from ..algebra.linalg import rank
from ..flow.theorem import Flow, Violation
from ..network.layers import Port
from .kit.canvas import Act, Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import Block, submatrices
from .kit.picture import Picture
from .kit.styles import INK
from .kit.words import counted

PROPERTIES = (
    "1. A relay uses as many transmit ports as receive ports.",
    "2. Every layer carries R symbols.",
    "3. In its layer, the destination alone hears R.",
    "4. Every hop's submatrix is nonsingular.",
)


def flow(value: Flow, port_act: Callable[[str, Port], Act | None] | None = None) -> Picture:
    """A flow with its submatrices. One that is being picked, or is faulty, gets the checklist too."""
    c = Canvas(value.network.nodes)
    net = value.network
    picking = port_act is not None
    violations = value.violations()
    broken = {violation.number for violation in violations}
    blocks = blocks_of(value)
    field = arithmetic(net.order)
    dependent = [block.hop for block in blocks if rank(field, block.entries) < min(block.entries.shape)]
    checklist = picking or bool(broken)
    with c.part(Area(x=0, y=0, width=440, height=260)) as area:
        Diagram(c, net, area).draw([value], port_act=port_act)
    with c.part(Area(x=440, y=0, width=420, height=300 if checklist else 264)):
        c.text(470, 14, "Each hop's matrix, on the ports in use", bold=True)
        submatrices(c, net, blocks, x=460, y=24, width=390, sided=True)
        if checklist:
            # While ports are being picked, more clicks can mend anything but dependent ports.
            pending = set(broken) if picking else set()
            if dependent:
                pending.discard(4)
            _draw_checklist(c, broken, pending)
    advice = _advice(value, bool(broken), dependent) if picking else ""
    return c.picture(302 if checklist else 264, advice or _description(value, violations))


def _draw_checklist(c: Canvas, broken: set[int], pending: set[int]) -> None:
    """The four properties of a flow. A broken one gets a cross, or an empty ring if it is only pending."""
    for number, words in enumerate(PROPERTIES, 1):
        y = 202 + 22 * number
        if number in pending:
            c.dot(461, y, radius=5, fill="none", stroke=INK)
            c.text(472, y, words, size=13.5, faint=True)
        else:
            c.verdict(456, y, number not in broken, words, size=13.5)


def _advice(value: Flow, unfinished: bool, dependent_hops: list[int]) -> str:
    """What someone who is picking ports should do next, or nothing if the flow is complete."""
    sending = [Port(name, n) for name, used in value.transmit.items() for n in used]
    unheard = [port for port in sending if not _audible(value, port)]
    if unheard:
        return (
            f"The transmit port {unheard[0]} has no wire to a port that this flow can use. Free it, and try "
            "another. You may have to free earlier ports too."
        )
    if dependent_hops:
        return (
            f"The ports in use in hop {dependent_hops[0]} are not independent: the rank is too low. "
            "Click a filled port to free it, even one from earlier, and try another."
        )
    if unfinished:
        return f"Not finished yet. {_next_click(value)}"
    return ""


def _description(value: Flow, violations: Sequence[Violation]) -> str:
    if violations:
        faults = "; ".join(f"{reason} (property {number})" for number, reason in violations[:2])
        return f"The source sends on R = {counted(value.rate, 'port')}, but this is not a flow: {faults}."
    return (
        f"A flow of rate {value.rate} to {value.destination}. Filled ports are in use, "
        "and dashed lines match each relay's receive ports with its transmit ports."
    )


def _audible(value: Flow, port: Port) -> bool:
    """Has this transmit port a wire to any port that the destination's flow could use?"""
    net, t = value.network, value.destination
    i = net.layer_of[port.node]
    column = net.G(i)[:, net.columns[port.node].start + port.number]
    if i + 1 == net.layer_of[t]:  # in its own layer, only the destination may listen
        column = column[net.rows[t]]
    return bool(column.any())


def _next_click(value: Flow) -> str:
    """The first place, from the source onwards, where the counts do not balance."""
    net, t = value.network, value.destination
    for i in range(2, net.layer_of[t] + 1):
        heard, sent = len(value.places(i, "rx")), len(value.places(i - 1, "tx"))
        if heard != sent:
            if heard > sent:
                where = f"a transmit port (on the right) in layer {i - 1}"
            elif i == net.layer_of[t]:
                where = f"a receive port (on the left) of {t}"
            else:
                where = f"a receive port (on the left) of a node in layer {i}"
            return (
                f"Layer {i - 1} sends on {counted(sent, 'port')}, and layer {i} listens on {heard}. "
                f"Click {where}."
            )
        for name, _, tx in net.layers[i - 1]:
            heard, sent = len(value.receive.get(name, ())), len(value.transmit.get(name, ()))
            if heard != sent and name != t:
                if i == net.layer_of[t]:
                    advice = "Free it."
                elif heard > sum(_audible(value, Port(name, n)) for n in range(tx)):
                    advice = (
                        "It has no other transmit port that could help, so free one of its receive ports."
                    )
                else:
                    advice = f"Click one of its {'transmit' if heard > sent else 'receive'} ports."
                return f"{name} listens on {counted(heard, 'port')}, and sends on {sent}. {advice}"
    return ""


def blocks_of(value: Flow) -> list[Block]:
    """Each hop's matrix, on the ports that a flow uses."""
    net = value.network
    blocks: list[Block] = []
    for i in range(1, net.layer_of[value.destination]):
        P, Q = net.ports(i + 1, "rx"), net.ports(i, "tx")
        rows = [P[n] for n in value.places(i + 1, "rx")]
        columns = [Q[n] for n in value.places(i, "tx")]
        blocks.append(Block(i, rows, columns, value.submatrix(i)))
    return blocks
