"""Pictures of meshes, and of symbols on their way through a stream."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import identity, rank
from ..meshes.mesh import Mesh
from ..meshes.stream import Stream
from ..network.cuts import Cut
from .kit.canvas import Act, Area, Canvas
from .kit.grids import Crop, Labels, Submatrix, grid
from .kit.picture import Picture
from .kit.styles import BAD, BAND, GOOD, INK, Style, colour_of, highlight
from .kit.words import counted, indexed, listed

HALF = 430
HEIGHT = 230
MOST_NODES = 16
MOST_RANKS = 8  # with more links than this, their ranks are not written
STEPS = 7  # of a stream, that a picture follows


def draw_map(c: Canvas, mesh: Mesh, side: Collection[str] = (), acts: Mapping[str, Act] = {}) -> None:
    """The nodes and an arrow for each link. Those on the source's `side` of a cut are shaded.

    A click on a node sends its entry of `acts`, if it has one.
    """
    with c.part(Area(x=0, y=0, width=HALF, height=HEIGHT)):
        if len(mesh.nodes) > MOST_NODES:
            c.text(8, 14, f"{counted(len(mesh.nodes), 'node')}: too many to draw", bold=True)
            return
        places = _places(mesh)
        for u, v in mesh.links:
            if u != v:
                _draw_link(c, mesh, places, u, v, crossing=u in side and v not in side)
        for name, place in places.items():
            with c.control(acts.get(name), f"Node {name} of the mesh"):
                _draw_node(c, place, name, colour_of(mesh.destinations, name), shaded=name in side)


def _places(mesh: Mesh) -> dict[str, complex]:
    """The nodes in a ring, with the source on the left. A place is the complex number x + iy."""
    names = [mesh.source, *(name for name in mesh.nodes if name != mesh.source)]
    if len(names) == 3:  # a relay channel is usually drawn with its relay on top
        return dict(zip(names, (60 + 180j, 215 + 45j, 370 + 180j), strict=True))
    places = {}
    for n, name in enumerate(names):
        angle = math.pi + 2 * math.pi * n / len(names)
        places[name] = complex(215 + 160 * math.cos(angle), 115 + 88 * math.sin(angle))
    return places


def _draw_link(c: Canvas, mesh: Mesh, places: Mapping[str, complex], u: str, v: str, crossing: bool) -> None:
    forward = (places[v] - places[u]) / abs(places[v] - places[u])
    sideways = 1j * forward
    start = places[u] + 20 * forward
    end = places[v] - 20 * forward
    if (v, u) in mesh.links:  # leave room for the arrow that comes back
        start += 3 * sideways
        end += 3 * sideways
    colour, weight = (BAD, 2.6) if crossing else (INK, 1.3)
    c.arrow((start.real, start.imag, end.real, end.imag), colour=colour, weight=weight)
    if len(mesh.links) <= MOST_RANKS:
        label = (start + end) / 2 + 13 * sideways
        link_rank = rank(arithmetic(mesh.order), mesh.links[u, v])
        c.text(label.real, label.imag, link_rank, size=16, anchor="middle", bold=True, halo=True)


def _draw_node(c: Canvas, place: complex, name: str, colour: str, shaded: bool) -> None:
    x, y = place.real, place.imag
    style = Style(colour, tint=0.07, stroke=colour, radius=17)
    if shaded:
        style = style._replace(fill=INK, tint=0.42)
    c.box(x - 17, y - 17, 34, 34, style=style)
    spills_over = len(name) > 3
    size = 12 if spills_over else 15
    c.text(x, y, name, size=size, anchor="middle", colour=colour, bold=True, fit=96, halo=spills_over)


def _draw_matrix(c: Canvas, mesh: Mesh, title: str, submatrix: Submatrix) -> None:
    labels = Labels(submatrix.rows, submatrix.columns, destinations=mesh.destinations)
    with c.part(Area(x=HALF, y=0, width=HALF, height=HEIGHT)):
        c.text(HALF + 60, 12, title, bold=True)
        grid(c, HALF + 60, 42, submatrix.entries, cell=22, name=title, labels=labels, crop=Crop(8, 12))


def mesh(value: Mesh) -> Picture:
    c = Canvas(value.nodes)
    draw_map(c, value)
    whole = Submatrix(1, value.ports(1, "rx"), value.ports(1, "tx"), value.G())
    _draw_matrix(c, value, "G, from all that send to all that hear", whole)
    caption = f"A mesh over GF({value.order}), from {value.source} to {listed(value.destinations)}."
    if len(value.links) <= MOST_RANKS:
        caption += " The number beside a link is its matrix's rank."
    return c.picture(HEIGHT, caption)


def cut(value: Cut) -> Picture:
    net = value.network
    assert isinstance(net, Mesh)
    c = Canvas(net.nodes)
    draw_map(c, net, value.nodes)
    _draw_matrix(c, net, "What crosses the cut", Submatrix(1, *value.crossing(1)))
    side = listed((name for name in net.nodes if name in value.nodes), 8)
    return c.picture(
        HEIGHT, f"The source's side (shaded) holds {side}. What crosses the cut has rank {value.rank}."
    )


def verdict(value: Stream) -> str:
    failures = value.failures()
    if failures:
        return f"{listed(failures)} cannot decode within the stream's delay."
    delays = listed(f"{delay} at {t}" for t, delay in value.delays.items())
    return f"Every destination decodes. In steps, the delay is {delays}."


def stream(value: Stream) -> Picture:
    """A bar for the delay at each of the first eight destinations."""
    c = Canvas()
    delays = list(value.delays.items())[:8]
    longest = max(delay or 0 for _, delay in delays)
    with c.part(Area(x=0, y=0, width=HALF, height=28 + 24 * len(delays))):
        c.text(130, 12, "delay, in steps", faint=True)
        for n, (t, delay) in enumerate(delays):
            y = 38 + 24 * n
            tone = colour_of(value.network.destinations, t)
            c.text(122, y, t, anchor="end", colour=tone, bold=True, fit=118)
            wide = 220 * (delay or 0) / max(1, longest)
            c.box(x=130, y=y - 9, width=wide, height=18, style=Style(tone, tint=0.45))
            c.text(136 + wide, y, "never" if delay is None else delay, bold=True)
    summary = (
        f"A stream of rate {value.rate}: {counted(value.symbols, 'symbol')} in each step of "
        f"{counted(value.rounds, 'round')}."
    )
    return c.picture(28 + 24 * len(delays), f"{summary} {verdict(value)}")


def _symbol(number: int, width: int) -> str:
    """Step 2's symbols are u₂, v₂ and so on."""
    return indexed("uvwx"[number % width], number // width)


def _draw_ports(c: Canvas, x: float, y: float, title: str, rows: Ints, width: int, tone: str) -> None:
    """Some ports' binary coding vectors, as sums of symbols. Those of step 0 are marked."""
    c.text(x + 76, y, title, anchor="middle", colour=tone, bold=True)
    for n, row in enumerate(rows):
        middle = y + 23 + 24 * n
        terms = " + ".join(_symbol(term, width) for term in np.flatnonzero(row).tolist())
        followed = row[:width].any()
        c.text(x + 6, middle, n, size=11, faint=True)
        c.box(x=x, y=middle - 11, width=152, height=22, style=highlight(weight=1) if followed else BAND)
        c.text(x + 76, middle, terms or "0", size=15, anchor="middle", faint=not terms, fit=136)


def _symbols_of_step(step: int, width: int) -> list[str]:
    return [_symbol(step * width + n, width) for n in range(width)]


def _draw_decoded(c: Canvas, width: int, delay: int, now: int) -> None:
    """A box for each step's symbols, which is filled in once t has decoded them."""
    c.text(10, 328, "Decoded at t", bold=True)
    for step in range(STEPS - delay):
        x = 116 + 106 * step
        done = step + delay <= now
        if done:
            style = highlight(GOOD, weight=2.5 if step + delay == now else 1)
            words = " ".join(_symbols_of_step(step, width))
        else:
            style = BAND
            words = "not yet"
        c.box(x=x, y=314, width=100, height=28, style=style)
        c.text(x + 50, 328, words, size=15, anchor="middle", bold=done, faint=not done)


def journey(value: Stream, gains: Sequence[int], index: int) -> Picture:
    """The relay channel in one step: what each node holds, sends and hears, and what t has decoded so far."""
    c = Canvas()
    m = value.symbols
    delay = value.delays["t"] or 0
    s_to_r, r_to_t, s_to_t = gains
    # Sending unit vectors in place of symbols gives the coding vector of every port.
    moments = list(value.run(identity(m * STEPS).reshape(STEPS, m, -1)))
    sent, heard, _ = moments[index]
    held = moments[index - 1].registers["r"] if index else 0 * heard["r"]
    with c.part(Area(x=150, y=0, width=560, height=128)):
        _draw_ports(c, 150, 12, "r hears", heard["r"], m, INK)
        _draw_ports(c, 354, 12, "r's register held", held, m, INK)
        _draw_ports(c, 558, 12, "r sends", sent["r"], m, INK)
        c.arrow((306, 70, 350, 70), opacity=0.6)
        c.text(328, 54, "next", size=12, anchor="middle", faint=True)
        c.text(328, 86, "step", size=12, anchor="middle", faint=True)
        c.arrow((510, 70, 554, 70), opacity=0.6)
    with c.part(Area(x=0, y=128, width=HALF, height=172)):
        _draw_ports(c, 10, 184, "s sends", sent["s"], m, INK)
        c.arrow((120, 172, 190, 128), weight=1 + s_to_r / 2)
        c.text(146, 142, f"gain {s_to_r}", anchor="end")
        c.lines([(170, 244, HALF, 244)], weight=1 + s_to_t / 2)
        c.text(HALF - 8, 232, f"gain {s_to_t}", anchor="end")
    with c.part(Area(x=HALF, y=128, width=HALF, height=172)):
        _draw_ports(c, 698, 184, "t hears", heard["t"], m, colour_of(["t"], "t"))
        c.arrow((670, 128, 740, 172), weight=1 + r_to_t / 2)
        c.text(716, 142, f"gain {r_to_t}")
        c.arrow((HALF, 244, 690, 244), weight=1 + s_to_t / 2)
    with c.part(Area(x=0, y=304, width=860, height=48)):
        _draw_decoded(c, m, delay, index)
    caption = (
        f"The capacity is {m}, and this stream's delay is {counted(delay, 'step')}. "
        f"In step {index}, the new symbols are {listed(_symbols_of_step(index, m))}."
    )
    if index >= delay:
        caption += f" t now has enough to work out {listed(_symbols_of_step(index - delay, m))}."
    else:
        caption += " t cannot yet work out all of step 0's."
    if any(rows[:, :m].any() for rows in (held, *sent.values(), *heard.values())):
        caption += " Yellow marks whatever holds a symbol of step 0."
    return c.picture(352, caption)


def nothing(value: Mesh) -> Picture:
    c = Canvas(value.nodes)
    draw_map(c, value)
    return c.picture(352, "With these gains the capacity is 0, so there is nothing to stream.")
