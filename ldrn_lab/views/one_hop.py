"""The crosstalk example: what relay b sends, and what that does to each destination."""

from __future__ import annotations

import numpy as np

from ..algebra.field import Ints, all_vectors
from ..multicast.record import Step
from ..network.layers import Port
from . import updates
from .kit.canvas import Area, Canvas
from .kit.diagram import Diagram
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import BAD, BAND, FOCUS, INK, PAPER, Style, colour_of, highlight
from .kit.words import listed, vector

HALF = updates.CARD_WIDTH
TAG = Style(PAPER, tint=1, stroke=FOCUS, weight=1.5, radius=8)


def spelled(row: Ints) -> str:
    """A binary coding vector as a sum of the message's bits."""
    return " + ".join(f"w{'₀₁'[n]}" for n in np.flatnonzero(row)) or "0"


def _heard(step: Step) -> dict[str, Ints]:
    """The destinations' coding vectors, when b sends what this step chose, and a and c forward."""
    net, X = step.hop.network, step.X.copy()
    X[-1] = step.hop.heard(len(X) - 1)[0]
    return {t: step.hop.received(X)[net.rows[t]] for t in net.destinations}


def _network(c: Canvas, step: Step, height: float, chosen: bool, flows: bool) -> None:
    net, heard = step.hop.network, _heard(step)
    with c.part(Area(x=0, y=0, width=HALF, height=height)):
        diagram = Diagram(c, net, Area(x=14, y=0, width=350, height=height - 4))
        diagram.draw(list(step.hop.flows.values()) if flows else (), port=step.port)
        for n, row in enumerate(np.eye(2, dtype=np.int64)):
            c.text(20, diagram.at("tx", Port("s", n))[1], spelled(row), size=15, anchor="end", bold=True)
        for q, port in enumerate(step.hop.ports if not flows else ()):
            x, y = diagram.at("tx", port)
            if port == step.port:  # a's wire to t2 passes beside this port, so the label hangs below it
                words = spelled(step.X[q]) if chosen else "?"
                width = 12 + 7.5 * len(words)
                c.lines([(x, y + 8, x, y + 25)], colour=FOCUS, weight=2.5)
                c.box(x=x + 10 - width, y=y + 25, width=width, height=22, style=TAG)
                c.text(x + 10 - width / 2, y + 35, words, size=15, anchor="middle", bold=True)
            else:  # above a's wires, and below c's
                c.text(x + 11, y + (13 if q else -12), spelled(step.hop.heard(q)[0]), size=15, bold=True)
        for t, rows in heard.items():
            for n, row in enumerate(rows):
                # Port 1 of each destination hears b.
                words = spelled(row) if chosen or n == 0 else "?" if t == "t1" else "w₀ + ?"
                c.text(
                    358,
                    diagram.at("rx", Port(t, n))[1],
                    words,
                    size=15,
                    colour=colour_of(net.destinations, t),
                    bold=True,
                )


def messages(step: Step, chosen: bool) -> Picture:
    """All four messages, and what each destination hears of them. Until b has `chosen`, its part is open."""
    c, heard, every = Canvas(), _heard(step), all_vectors(2, 2)[:, ::-1]
    _network(c, step, height=250, chosen=chosen, flows=False)
    lost = []
    with c.part(Area(x=HALF, y=0, width=HALF, height=250)):
        c.text(HALF + 84, 20, "message", size=15, anchor="middle", bold=True)
        c.text(HALF + 84, 40, "(w₀, w₁)", anchor="middle", faint=True)
        for n, message in enumerate(every):
            c.box(x=HALF + 30, y=56 + 38 * n, width=390, height=34, style=BAND)
            c.text(HALF + 84, 73 + 38 * n, vector(message), size=18, anchor="middle")
        for x, (t, rows) in zip((HALF + 215, HALF + 345), heard.items(), strict=True):
            c.text(x, 20, f"{t} hears", size=15, anchor="middle", colour=colour_of(list(heard), t), bold=True)
            c.text(x, 40, "(port 0, port 1)", anchor="middle", faint=True)
            got = (every @ rows.T % 2).tolist()
            twin = got.index(got[0], 1) if chosen and got.count(got[0]) > 1 else None
            for n, pair in enumerate(got):
                if twin:  # each pair of messages that sound alike has a ring of its own kind
                    c.box(
                        x=x - 36,
                        y=58 + 38 * n,
                        width=72,
                        height=30,
                        style=highlight(BAD)._replace(dash="" if n in (0, twin) else "4 3"),
                    )
                c.text(
                    x, 73 + 38 * n, vector(pair) if chosen else f"({pair[0]}, ?)", size=18, anchor="middle"
                )
            if chosen:
                c.verdict(x - 54, 228, not twin, "cannot decode" if twin else "can decode", size=15)
            if twin:
                lost.append(f"{t} hears the same for the messages (0, 0) and {vector(every[twin])}.")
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


def matrices(step: Step, chosen: bool) -> Picture:
    """The same in F, A and H: as they stand before b's turn, or once it has `chosen`, before and after."""
    c, net, top, height = Canvas(), step.hop.network, 188, 296
    _network(c, step, height=top, chosen=chosen, flows=True)
    with c.part(Area(x=HALF, y=0, width=HALF, height=top)):
        c.text(HALF + 130, 14, "G2", size=15, anchor="middle", bold=True)
        grid(
            c,
            HALF + 85,
            44,
            net.G(2),
            cell=30,
            rows=net.ports(3, "rx"),
            columns=step.hop.ports,
            labels="port",
            column=step.place,
            name="G2",
            destinations=net.destinations,
        )
        updates.key(c, HALF + 200, 156)
        for n, t in enumerate(step):
            c.lines(
                [(HALF + 200, 56 + 24 * n, HALF + 232, 56 + 24 * n)],
                colour=colour_of(net.destinations, t),
                weight=2.4,
                dash="8 3" * n,
            )
            c.text(HALF + 240, 56 + 24 * n, f"the flow to {t}")
        c.dot(HALF + 216, 104, radius=8, fill=FOCUS, stroke=INK)
        c.text(HALF + 240, 104, "the port being chosen")
    if not chosen:
        for n, t in enumerate(step):
            with c.part(Area(x=n * HALF, y=top, width=HALF, height=height / 2)) as area:
                updates.product(c, area, step.plain(t))
        with c.part(Area(x=0, y=top + height / 2, width=HALF, height=50)):
            c.text(
                14,
                top + height / 2 + 24,
                "Press a button above, to see before and after.",
                size=15,
                faint=True,
            )
        return c.picture(
            top + height,
            "Port a.0 is chosen, and it is the turn of b.0. Both H are nonsingular. Point at a port, "
            "a wire or an entry to see it everywhere.",
        )
    updates.cards(c, top, step, list(step), height=height, tall=True)
    lost = [t for t in step if step.plain(t).det == 0]
    outcome = f"H turns singular for {listed(lost)}." if lost else "Both H stay nonsingular."
    x = step.X[step.place]
    return c.picture(
        top + height,
        f"b sends {spelled(x)}, the row {vector(x)}. For t1 it replaces an assumed row. "
        f"For t2 it is a new row, with a new column. {outcome}",
    )
