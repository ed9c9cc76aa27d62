"""The picture of a flow, finished or not."""

from __future__ import annotations

from ..algebra.field import arithmetic
from ..algebra.linalg import rank
from ..flow.theorem import Flow
from ..network.layers import Port
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram, Overlay
from .kit.grids import Submatrix, submatrices
from .kit.picture import Picture
from .kit.styles import INK
from .kit.words import counted

PROPERTIES = (
    "1. A relay uses as many transmit ports as receive ports.",
    "2. Every layer carries R symbols.",
    "3. In its layer, all R symbols go to the destination.",
    "4. Every hop's submatrix is nonsingular.",
)


def flow(value: Flow) -> Picture:
    """A flow with its submatrices. One that is faulty gets the checklist too."""
    c = Canvas(value.network.nodes)
    faulty = bool(value.violations())
    height = 302 if faulty else 264
    with c.part(Area(x=0, y=0, width=440, height=260)) as area:
        Diagram(c, value.network, area).draw(Overlay([value]))
    with c.part(Area(x=440, y=0, width=420, height=height - 2)):
        used_matrices(c, Area(x=450, y=0, width=410, height=height), value)
        if faulty:
            checklist(c, 456, 224, value, picking=False)
    return c.picture(height, description(value))


def used_matrices(c: Canvas, area: Area, value: Flow) -> None:
    title = "Each hop's matrix, on the ports in use"
    submatrices(c, area, title, value.network, submatrices_of(value), sided=True)


def dependent_hops(value: Flow) -> list[int]:
    """The hops in which the ports in use have too low a rank."""
    field = arithmetic(value.network.order)
    return [i for i, _, _, entries in submatrices_of(value) if rank(field, entries) < min(entries.shape)]


def checklist(c: Canvas, x: float, y: float, value: Flow, picking: bool) -> None:
    """The four properties of a flow. A broken one gets a cross, or an empty ring if it is only pending."""
    broken = {violation.number for violation in value.violations()}
    # While ports are being picked, more clicks can mend anything but dependent ports.
    pending = set(broken) if picking else set()
    if dependent_hops(value):
        pending.discard(4)
    for number, words in enumerate(PROPERTIES, 1):
        if number in pending:
            c.ring(x + 5, y, radius=5, fill="none", stroke=INK)
            c.text(x + 16, y, words, size=13.5, faint=True)
        else:
            c.verdict(x, y, number not in broken, words, size=13.5)
        y += 22


def advice(value: Flow) -> str:
    """What someone who is picking ports should do next, or nothing if the flow is complete."""
    sending = [Port(name, n) for name, used in value.transmit.items() for n in used]
    unheard = [port for port in sending if not _audible(value, port)]
    if unheard:
        return (
            f"The transmit port {unheard[0]} has no wire to a port that this flow can use. Free it, and try "
            "another. You may have to free earlier ports too."
        )
    if dependent := dependent_hops(value):
        return (
            f"The ports in use in hop {dependent[0]} are not independent: the rank is too low. "
            "Click a filled port to free it, even one from earlier, and try another."
        )
    if value.violations():
        return f"Not finished yet. {_next_click(value)}"
    return ""


def description(value: Flow) -> str:
    if violations := value.violations():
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
                    remedy = "Free it."
                elif heard > sum(_audible(value, Port(name, n)) for n in range(tx)):
                    remedy = (
                        "It has no other transmit port that could help, so free one of its receive ports."
                    )
                else:
                    remedy = f"Click one of its {'transmit' if heard > sent else 'receive'} ports."
                return f"{name} listens on {counted(heard, 'port')}, and sends on {sent}. {remedy}"
    return ""


def submatrices_of(value: Flow) -> list[Submatrix]:
    """Each hop's matrix, on the ports that a flow uses."""
    net = value.network
    used: list[Submatrix] = []
    for i in range(1, net.layer_of[value.destination]):
        P, Q = net.ports(i + 1, "rx"), net.ports(i, "tx")
        rows = [P[n] for n in value.places(i + 1, "rx")]
        columns = [Q[n] for n in value.places(i, "tx")]
        used.append(Submatrix(i, rows, columns, value.submatrix(i)))
    return used
