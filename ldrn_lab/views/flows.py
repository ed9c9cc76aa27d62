"""The picture of a flow, finished or not."""

from __future__ import annotations

from collections.abc import Callable

from ..algebra.field import arithmetic
from ..algebra.linalg import rank
from ..flow.theorem import Flow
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
    c, net, violations, blocks = Canvas(), value.network, value.violations(), _blocks(value)
    with c.part(Area(x=0, y=0, width=440, height=260)) as area:
        Diagram(c, net, area).draw([value], port_act=port_act)
    checklist, field = bool(port_act or violations), arithmetic(net.order)
    dependent = [i for i, _, _, G in blocks if rank(field, G) < min(G.shape)]
    unfinished = bool(port_act and violations and not dependent)
    with c.part(Area(x=440, y=0, width=420, height=300 if checklist else 264)):
        c.text(470, 14, "Each hop's matrix, on the ports in use", bold=True)
        submatrices(c, net, blocks, x=460, y=24, width=390)
        for n, words in enumerate(PROPERTIES if checklist else (), 1):
            good, y = all(violation.number != n for violation in violations), 202 + 22 * n
            if good or not port_act or n == 4 and dependent:
                c.verdict(456, y, good, words, size=13.5)
            else:
                c.dot(461, y, radius=5, fill="none", stroke=INK)
                c.text(472, y, words, size=13.5, faint=True)
    sending = [Port(name, n) for name, used in value.transmit.items() for n in used]
    if port_act and (deaf := [port for port in sending if not _audible(value, port)]):
        caption = (
            f"{deaf[0]} has no wire to a port that this flow can use. Free it, and try another. "
            "You may have to free earlier ports too."
        )
    elif unfinished:
        caption = f"Not finished yet. {_next_click(value)}"
    elif port_act and dependent:
        caption = (
            f"The ports in use in hop {dependent[0]} are not independent: the rank is too low. "
            "Click a filled port to free it, even one from earlier, and try another."
        )
    elif violations:
        faults = "; ".join(f"{reason} (property {number})" for number, reason in violations[:2])
        caption = f"The source sends on R = {counted(value.rate, 'port')}, but this is not a flow: {faults}."
    else:
        caption = (
            f"A flow of rate {value.rate} to {value.destination}. Filled ports are in use, "
            "and dashed lines match each relay's receive ports with its transmit ports."
        )
    return c.picture(302 if checklist else 264, caption)


def _audible(value: Flow, port: Port) -> bool:
    """Has this transmit port a wire to any port that the destination's flow could use?"""
    net, t = value.network, value.destination
    i = net.layer_of[port.node]
    column = net.G(i)[:, net.columns[port.node].start + port.number]
    return bool(column[net.rows[t] if i + 1 == net.layer_of[t] else slice(None)].any())


def _next_click(value: Flow) -> str:
    """The first place, from the source onwards, where the counts do not balance."""
    net, t = value.network, value.destination
    for i in range(2, net.layer_of[t] + 1):
        heard, sent = len(value.places(i, "rx")), len(value.places(i - 1, "tx"))
        if heard != sent:
            where = (
                f"a receive port (on the left) of {t if i == net.layer_of[t] else f'a node in layer {i}'}"
                if heard < sent
                else f"a transmit port (on the right) in layer {i - 1}"
            )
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


def _blocks(value: Flow) -> list[Block]:
    net = value.network
    blocks: list[Block] = []
    for i in range(1, net.layer_of[value.destination]):
        P, Q = net.ports(i + 1, "rx"), net.ports(i, "tx")
        rows, columns = [P[n] for n in value.places(i + 1, "rx")], [Q[n] for n in value.places(i, "tx")]
        blocks.append((i, rows, columns, value.submatrix(i)))
    return blocks
