"""The crosstalk example: what relay b sends, and what that does to each destination."""

from __future__ import annotations

import numpy as np

from ..algebra.field import Ints, all_vectors
from ..multicast.record import Step
from ..network.layers import Port
from . import cards, updates
from .kit.canvas import WIDTH, Area, Canvas
from .kit.diagram import Diagram, Overlay
from .kit.grids import Labels, Marks, grid
from .kit.picture import Picture
from .kit.styles import BAD, BAND, DASHES, FOCUS, INK, PAPER, Style, colour_of, highlight
from .kit.words import listed, terms, vector

HALF = updates.CARD_WIDTH
TAG = Style(PAPER, tint=1, stroke=FOCUS, weight=1.5, radius=8)


def spelled(row: Ints) -> str:
    """A binary coding vector as a sum of the message's bits."""
    return terms(row, ("w₀", "w₁"))


def _heard(step: Step) -> dict[str, Ints]:
    """The destinations' coding vectors, when b sends what this step chose, and a and c forward."""
    net = step.hop.network
    X = step.X.copy()
    X[-1] = step.hop.heard(len(X) - 1)[0]
    return {t: step.hop.received(X)[net.rows[t]] for t in net.destinations}


def _draw_network(c: Canvas, step: Step, height: float, chosen: bool, flows: bool) -> None:
    """The network with what the source sends and the destinations hear, and the flows or what relays send."""
    net = step.hop.network
    with c.part(Area(x=0, y=0, width=HALF, height=height)):
        diagram = Diagram(c, net, Area(x=14, y=0, width=350, height=height - 4))
        diagram.draw(Overlay(list(step.hop.flows.values()) if flows else (), port=step.port))
        for n, row in enumerate(np.eye(2, dtype=np.int64)):
            _, y = diagram.at("tx", Port("s", n))
            c.text(20, y, spelled(row), size=15, anchor="end", bold=True)
        if not flows:
            _label_relays(c, diagram, step, chosen)
        for t, rows in _heard(step).items():
            for n, row in enumerate(rows):
                words = spelled(row)
                if n == 1 and not chosen:  # port 1 of each destination hears b
                    words = "?" if t == "t1" else "w₀ + ?"
                _, y = diagram.at("rx", Port(t, n))
                c.text(358, y, words, size=15, colour=colour_of(net.destinations, t), bold=True)


def _label_relays(c: Canvas, diagram: Diagram, step: Step, chosen: bool) -> None:
    for q, port in enumerate(step.hop.ports):
        x, y = diagram.at("tx", port)
        if port == step.port:  # a's wire to t2 passes beside this port, so the label hangs below it
            words = spelled(step.X[q]) if chosen else "?"
            width = 12 + 7.5 * len(words)
            c.lines([(x, y + 8, x, y + 25)], colour=FOCUS, weight=2.5)
            c.box(x=x + 10 - width, y=y + 25, width=width, height=22, style=TAG)
            c.text(x + 10 - width / 2, y + 35, words, size=15, anchor="middle", bold=True)
        else:  # above a's wires, and below c's
            c.text(x + 11, y + (13 if q else -12), spelled(step.hop.heard(q)[0]), size=15, bold=True)


def _draw_heard_pairs(c: Canvas, x: float, pairs: list[list[int]], chosen: bool) -> int | None:
    """One destination's column. Returns the number of another message that sounds like message 0, if any."""
    twin = None
    if chosen and pairs[0] in pairs[1:]:
        twin = pairs.index(pairs[0], 1)
    for n, pair in enumerate(pairs):
        if twin is not None:  # each two messages that sound alike have rings of their own kind
            ring = highlight(BAD)._replace(dash="" if n in (0, twin) else "4 3")
            c.box(x=x - 36, y=58 + 38 * n, width=72, height=30, style=ring)
        c.text(x, 73 + 38 * n, vector(pair) if chosen else f"({pair[0]}, ?)", size=18, anchor="middle")
    if chosen:
        c.verdict(x - 54, 228, twin is None, "can decode" if twin is None else "cannot decode", size=15)
    return twin


def messages(step: Step, chosen: bool) -> Picture:
    """All four messages, and what each destination hears of them. Until b has `chosen`, its part is open."""
    c = Canvas()
    heard = _heard(step)
    all_messages = all_vectors(2, 2)[:, ::-1]
    _draw_network(c, step, height=250, chosen=chosen, flows=False)
    lost = []
    with c.part(Area(x=HALF, y=0, width=HALF, height=250)):
        c.title(HALF + 84, 20, "message")
        c.text(HALF + 84, 40, "(w₀, w₁)", anchor="middle", faint=True)
        for n, message in enumerate(all_messages):
            c.box(x=HALF + 30, y=56 + 38 * n, width=390, height=34, style=BAND)
            c.text(HALF + 84, 73 + 38 * n, vector(message), size=18, anchor="middle")
        for x, (t, rows) in zip((HALF + 215, HALF + 345), heard.items(), strict=True):
            c.title(x, 20, f"{t} hears", colour=colour_of(list(heard), t))
            c.text(x, 40, "(port 0, port 1)", anchor="middle", faint=True)
            twin = _draw_heard_pairs(c, x, (all_messages @ rows.T % 2).tolist(), chosen)
            if twin is not None:
                lost.append(f"{t} hears the same for the messages (0, 0) and {vector(all_messages[twin])}.")
    if not chosen:
        return c.picture(
            250, "a sends w₀, and c sends w₀ + w₁. b hears w₀ and w₁. Press a button to choose what b sends."
        )
    outcome = (
        f"{' '.join(lost)} So the message is lost there."
        if lost
        else "Each destination hears four different pairs, so both can decode."
    )
    return c.picture(250, f"b sends {spelled(step.X[step.place])}. {outcome}")


def _draw_hop_and_key(c: Canvas, step: Step) -> None:
    """G2 with b's column marked, and what the lines and marks of the picture mean."""
    net = step.hop.network
    labels = Labels(net.ports(3, "rx"), step.hop.ports, by="port", destinations=net.destinations)
    c.title(HALF + 130, 14, "G2")
    grid(c, HALF + 85, 44, net.G(2), cell=30, name="G2", labels=labels, marks=Marks(column=step.place))
    cards.key(c, HALF + 200, 156)
    for n, t in enumerate(step):
        y = 56 + 24 * n
        colour = colour_of(net.destinations, t)
        c.lines([(HALF + 200, y, HALF + 232, y)], colour=colour, weight=2.4, dash=DASHES[n])
        c.text(HALF + 240, y, f"the flow to {t}")
    c.ring(HALF + 216, 104, radius=8, fill=FOCUS, stroke=INK)
    c.text(HALF + 240, 104, "the port being chosen")


def matrices(step: Step, chosen: bool) -> Picture:
    """The same in F, A and H: as they stand before b's turn, or once it has `chosen`, before and after."""
    c = Canvas()
    top = 188  # of the cards
    height = 296  # of the cards
    _draw_network(c, step, height=top, chosen=chosen, flows=True)
    with c.part(Area(x=HALF, y=0, width=HALF, height=top)):
        _draw_hop_and_key(c, step)
    if not chosen:
        cards.side_by_side(c, Area(0, top, WIDTH, height / 2), step, list(step), cards.card_before)
        with c.part(Area(x=0, y=top + height / 2, width=HALF, height=50)) as area:
            c.text(14, area.y + 24, "Press a button above, to see before and after.", size=15, faint=True)
        return c.picture(
            top + height,
            "Port a.0 is chosen, and it is the turn of b.0. Both H are nonsingular. Point at a port, "
            "a wire or an entry to see it everywhere.",
        )
    cards.side_by_side(c, Area(0, top, WIDTH, height), step, list(step), cards.tall_card)
    lost = [t for t in step if step.plain(t).det == 0]
    outcome = f"H turns singular for {listed(lost)}." if lost else "Both H stay nonsingular."
    x = step.X[step.place]
    return c.picture(
        top + height,
        f"b sends {spelled(x)}, the row {vector(x)}. For t1 it replaces an assumed row. "
        f"For t2 it is a new row, with a new column. {outcome}",
    )
