"""The Rounds view's own parts: a message round by round, and F·A = H as polynomials and as blocks."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ..algebra.field import Ints
from ..algebra.linalg import invert
from ..multicast.moduli import determinants, is_invertible
from ..multicast.record import Construction, Step
from ..multicast.rounds import Extension
from . import cards, frame, products, steps
from .kit.canvas import Area, Canvas
from .kit.diagram import SidedPort, Symbols
from .kit.grids import LEGIBLE, Crop, grid
from .kit.styles import BLANK, EMPTY_CARD, INK, NONZERO, colour_of
from .kit.words import indexed, polynomial

FORMS = ("polynomials", "blocks")
ROW = 24  # from one line of the port's card to the next


class Moment(NamedTuple):
    """How far the message has come. Each hop takes k rounds, and then its nodes work out what to send."""

    hop: int
    round: int | None  # the one that is being sent, or None once the hop is over

    def rounds_known(self, hop: int, k: int) -> int:
        """How many rounds have crossed a hop by now. The source's message counts as hop 0."""
        if hop != self.hop:
            return k if hop < self.hop else 0
        return k if self.round is None else self.round + 1

    def is_past(self, hop: int) -> bool:
        """Is that hop over, so that the nodes which heard it have worked out what to send?"""
        return hop < self.hop or (hop == self.hop and self.round is None)


def spelled(extension: Extension, element: int) -> str:
    """An element as a polynomial in D."""
    return polynomial(extension.coefficients(element).tolist())


def _tight(extension: Extension, element: int) -> str:
    """The same with no spaces, for a cell of a matrix."""
    return spelled(extension, element).replace(" ", "")


def traffic(build: Construction, message: Ints) -> dict[SidedPort, list[int]]:
    """What each port carries, round by round, when the source sends these R symbols of the large field."""
    extension = build.extension
    carried: dict[SidedPort, list[int]] = {}
    for hop, X in {step.hop: step.X for step in build.steps}.items():
        sides = (("tx", hop.ports, X), ("rx", build.network.ports(hop.i + 1, "rx"), hop.received(X)))
        for side, ports, coding_vectors in sides:
            rounds = extension.coefficients(extension.field.dot(coding_vectors, message)).tolist()
            carried |= {(side, port): symbols for port, symbols in zip(ports, rounds, strict=True)}
    return carried


def symbols_so_far(build: Construction, message: Ints, now: Moment) -> dict[SidedPort, Symbols]:
    """What to write on each port that the message has reached."""
    shown, k = {}, build.rounds
    for (side, port), rounds in traffic(build, message).items():
        hop = build.network.layer_of[port.node] - (side == "rx")
        ready = side == "tx" and hop == now.hop + 1 and now.round is None  # worked out, but not yet sent
        known = k if ready else now.rounds_known(hop, k)
        if known:
            shown[side, port] = Symbols(rounds[:known], moving=hop == now.hop and now.round is not None)
    return shown


def dets(build: Construction, names: tuple[str, ...], current: int) -> steps.Dets:
    """The strip's cells, as polynomials."""
    shown, extension = steps.in_view(build.network, current), build.extension
    return {
        t: [
            None if det is None else steps.Det(_tight(extension, det), is_invertible(extension, det))
            for det in determinants(build, t, build.steps[shown.start : shown.stop])
        ]
        for t in names
    }


def port_card(c: Canvas, area: Area, step: Step, message: Ints, now: Moment) -> None:
    """A port's weights, each beside the symbol that it multiplies, and under them the sum that it sends."""
    x, y, width, height = area
    extension = step.hop.extension
    heard = extension.field.dot(step.hop.heard(step.place), message).tolist()
    known = now.rounds_known(step.layer - 1, extension.rounds)
    most = int((height - 72) / ROW)
    shown = sorted(sorted(range(len(heard)), key=lambda p: step.weights[p] == 0)[:most])  # the nonzero first
    with c.part(area):
        c.box(*area.inset(2), style=EMPTY_CARD)
        more = f" ({len(shown)} of {len(heard)} weights)" if len(shown) < len(heard) else ""
        c.text(x + 9, y + 14, f"Port {c.names.port(step.port)}{more}", bold=True, fit=width - 4)
        c.text(x + 36, y + 33, "weight", size=11.5, anchor="middle", faint=True)
        c.text(x + 112, y + 33, "rounds = polynomial", size=11.5, faint=True)
        with c.group("The port's weights"):
            for n, p in enumerate(shown):
                top = y + 42 + ROW * n
                name = indexed("w", p) if step.layer == 1 else f"rx{p}"
                _weight(c, Area(x + 8, top, 56, ROW - 2), spelled(extension, step.weights[p]), name, p)
                c.text(x + 67, top + 11, f"× {name}", size=13, fit=48)
                _symbol(c, Area(x + 112, top, width - 116, ROW - 2), extension, heard[p], known, name)
        top = y + 46 + ROW * len(shown)
        c.lines([(x + 8, top - 3, x + width - 8, top - 3)], opacity=0.4)
        c.text(x + 106, top + 11, "sends", size=13, anchor="end", bold=True)
        sent = int(extension.field.dot(step.X[step.place], message))
        ready = extension.rounds if now.is_past(step.layer - 1) else 0
        _symbol(c, Area(x + 112, top, width - 116, ROW - 2), extension, sent, ready, "What it sends")
        _as_matrix(c, Area(x + 8, top + ROW + 2, width - 16, y + height - top - ROW - 8), step)


def _as_matrix(c: Canvas, area: Area, step: Step) -> None:
    """The port's weights as the matrix that a real relay applies to its rounds, if there is room for it."""
    matrix = step.hop.extension.blocks(step.weights[None])
    rows, columns = matrix.shape
    cell = min(22, area.height / rows, (area.width - 104) / max(1, columns))
    if rows > 1 and columns and cell >= LEGIBLE:
        c.text(area.x + 98, area.y + cell * rows / 2, "θ as a matrix", size=13, anchor="end")
        grid(c, area.x + 104, area.y, matrix, cell=cell, name="θ as a matrix", crop=Crop(rows, columns))


def _weight(c: Canvas, area: Area, words: str, name: str, p: int) -> None:
    with c.control(("weight", p), f"The weight of {name}: {words}", entry=True):
        style = NONZERO._replace(stroke=INK, weight=0.7)
        c.boxed(area, words, style, size=max(9, min(14, 100 / len(words))), fit=area.width + 14)


def _symbol(c: Canvas, area: Area, extension: Extension, element: int, known: int, name: str) -> None:
    """A cell for each round, blank until it is known, and at last the polynomial that the rounds spell."""
    k = extension.rounds
    cell = min(19, area.width / k)
    top = area.y + (area.height - cell) / 2
    for t in range(known, k):
        c.box(*Area(area.x + cell * t, top, cell, cell).inset(1), style=BLANK)
    if known:
        grid(
            c,
            area.x,
            top,
            extension.coefficients(element)[None, :known],
            cell=cell,
            name=name,
            crop=Crop(1, k),
        )
    room = area.width - cell * k - 4
    if known == k and room > 24:
        words = f"= {spelled(extension, element)}"
        c.text(area.x + cell * k + 4, area.y + 11, words, size=13 if len(words) < 10 else 10, fit=room + 12)


def product_card(
    c: Canvas, area: Area, build: Construction, step: Step, t: str, form: str, close: bool
) -> None:
    """Destination t's F·A = H in one of the `FORMS`. Each form works out its own verdict."""
    extension, hop, k = build.extension, step.hop, build.rounds
    _, F, A = hop.matrices(step.X, step.place + 1, hop.destinations.index(t))
    name, colour = c.names.node(t, letters=8), colour_of(build.network.destinations, t)
    if form == "polynomials":
        product = products.Product(F, A, hop.field.matmul(F, A), step.place)
        det = determinants(build, t, [step])[0] or 0
        good = is_invertible(extension, det)
        heading = f"{name}, modulo {polynomial(extension.modulus)}" if k > 1 else f"{name}, in one round"
        outcome = "nonsingular" if good else "singular" if det == 0 else "has no inverse"
        verdict = f"det H = {spelled(extension, det)}, {outcome}"
        c.spell = partial(_tight, extension)
    else:
        F, A = extension.blocks(F), extension.blocks(A)
        product = products.Product(F, A, extension.base.matmul(F, A), step.place, block=k)
        _, (det,) = invert(extension.base, product.H[None])
        good, verdict = det != 0, products.verdict_on(det)
        heading = f"The same in {k} × {k} blocks, over GF({extension.base.order})"
        if k == 1:
            heading = "In one round, a block is just an entry"
    with c.part(area):
        if close:
            cards.close_button(c, area)
            area = area._replace(width=area.width - 70)
        inside = products.card(c, area, colour, heading, good, verdict)
        products.draw(
            c, inside, product, colour, lambda letter: None if close else ("closeup", t, form, 0, 0)
        )
    c.spell = str


def message_and_outcomes(c: Canvas, area: Area, rounds: Ints, lines: Sequence[tuple[bool, str]]) -> None:
    """The message, to click, and how the destinations fare. `rounds` has a row for each of its symbols."""
    R, k = rounds.shape
    pitch = 26 + 17 * k
    most = max(1, int((area.width - 90) / pitch))
    with c.part(area):
        c.text(area.x + 10, area.y + 9, "message", size=13, bold=True)
        with c.group("The message"):
            for n in range(min(R, most)):
                x, name = area.x + 70 + n * pitch, indexed("w", n)
                c.text(x + 20, area.y + 9, name, size=13, anchor="end")
                grid(c, x + 22, area.y + 1, rounds[n : n + 1], cell=17, name=name, act=("symbol", n))
        if most < R:
            c.text(area.x + 74 + most * pitch, area.y + 9, "…")
        frame.outcomes(c, area, lines)
