"""Pictures of meshes, and of symbols on their way through a stream."""

from __future__ import annotations

import cmath
import math
from collections.abc import Collection, Sequence

import numpy as np

from ..algebra.field import Ints, arithmetic
from ..algebra.linalg import identity, rank
from ..network.cuts import Cut
from ..network.mesh import Mesh
from ..network.stream import Stream
from .kit.canvas import Area, Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import BAD, BAND, GOOD, INK, Style, colour_of, highlight
from .kit.words import LOWERED, counted, listed

HALF, HEIGHT, MOST_NODES = 430, 230, 16
STEPS = 7  # of a stream, that a picture follows


def _map(c: Canvas, mesh: Mesh, side: Collection[str] = ()) -> None:
    """The nodes in a ring, the source on the left, and an arrow with its rank for each link."""
    with c.part(Area(x=0, y=0, width=HALF, height=HEIGHT)):
        if len(mesh.nodes) > MOST_NODES:
            c.text(8, 14, f"{counted(len(mesh.nodes), 'node')}: too many to draw", bold=True)
            return
        names = sorted(mesh.nodes, key=lambda name: name != mesh.source)
        turns = (cmath.exp(1j * (math.pi + 2 * math.pi * n / len(names))) for n in range(len(names)))
        at = {
            name: complex(215 + 160 * turn.real, 115 + 88 * turn.imag)
            for name, turn in zip(names, turns, strict=True)
        }
        if len(names) == 3:  # a relay channel is usually drawn with its relay on top
            at = dict(zip(names, (60 + 180j, 215 + 45j, 370 + 180j), strict=True))
        for (u, v), G in mesh.links.items():
            if u != v:
                way = (at[v] - at[u]) / abs(at[v] - at[u])
                start, end = (
                    point + 3j * way * ((v, u) in mesh.links)
                    for point in (at[u] + 20 * way, at[v] - 20 * way)
                )
                crossing = u in side and v not in side
                c.pointer(
                    start.real,
                    start.imag,
                    end.real,
                    end.imag,
                    colour=BAD if crossing else INK,
                    weight=2.6 if crossing else 1.3,
                )
                if len(mesh.links) <= 8:
                    label = (start + end) / 2 + 13j * way
                    c.text(
                        label.real,
                        label.imag,
                        rank(arithmetic(mesh.order), G),
                        size=16,
                        anchor="middle",
                        bold=True,
                        halo=True,
                    )
        for name, point in at.items():
            tone = colour_of(mesh.destinations, name)
            c.box(
                point.real - 17,
                point.imag - 17,
                34,
                34,
                style=Style(
                    tone if name not in side else INK,
                    tint=0.42 if name in side else 0.07,
                    stroke=tone,
                    radius=17,
                ),
            )
            c.text(
                point.real,
                point.imag,
                name,
                size=15 if len(name) < 4 else 12,
                anchor="middle",
                colour=tone,
                bold=True,
                fit=96,
                halo=len(name) > 3,
            )


def _matrix(c: Canvas, mesh: Mesh, title: str, cut: Cut | None = None) -> None:
    rows, columns, G = cut.crossing(1) if cut else (mesh.ports(1, "rx"), mesh.ports(1, "tx"), mesh.G())
    with c.part(Area(x=HALF, y=0, width=HALF, height=HEIGHT)):
        c.text(HALF + 60, 12, title, bold=True)
        grid(
            c,
            HALF + 60,
            42,
            G,
            cell=22,
            rows=rows,
            columns=columns,
            name=title,
            most=(8, 12),
            destinations=mesh.destinations,
        )


def mesh(value: Mesh) -> Picture:
    _map(c := Canvas(), value)
    _matrix(c, value, "G, from all that send to all that hear")
    ranks = " The number beside a link is its matrix's rank." * (len(value.links) <= 8)
    return c.picture(
        HEIGHT, f"A mesh over GF({value.order}), from {value.source} to {listed(value.destinations)}.{ranks}"
    )


def cut(value: Cut) -> Picture:
    assert isinstance(net := value.network, Mesh)
    _map(c := Canvas(), net, value.nodes)
    _matrix(c, net, "What crosses the cut", value)
    side = listed((name for name in net.nodes if name in value.nodes), 8)
    return c.picture(
        HEIGHT, f"The source's side (shaded) holds {side}. What crosses the cut has rank {value.rank}."
    )


def verdict(value: Stream) -> str:
    if failures := value.failures():
        return f"{listed(failures)} cannot decode within the stream's delay."
    return (
        "Every destination decodes. In steps, the delay is "
        + listed(f"{delay} at {t}" for t, delay in value.delays.items())
        + "."
    )


def stream(value: Stream) -> Picture:
    c, delays = Canvas(), list(value.delays.items())[:8]
    longest = max(delay or 0 for _, delay in delays)
    with c.part(Area(x=0, y=0, width=HALF, height=28 + 24 * len(delays))):
        c.text(130, 12, "delay, in steps", faint=True)
        for n, (t, delay) in enumerate(delays):
            y, tone = 38 + 24 * n, colour_of(value.network.destinations, t)
            c.text(122, y, t, anchor="end", colour=tone, bold=True, fit=118)
            c.box(
                x=130,
                y=y - 9,
                width=(wide := 220 * (delay or 0) / max(1, longest)),
                height=18,
                style=Style(tone, tint=0.45),
            )
            c.text(136 + wide, y, "never" if delay is None else delay, bold=True)
    summary = (
        f"A stream of rate {value.rate}: {counted(value.symbols, 'symbol')} in each step of "
        f"{counted(value.rounds, 'round')}."
    )
    return c.picture(28 + 24 * len(delays), f"{summary} {verdict(value)}")


def _symbol(number: int, width: int) -> str:
    """Step 2's symbols are u₂, v₂ and so on."""
    return "uvwx"[number % width] + str(number // width).translate(LOWERED)


def _column(c: Canvas, x: float, y: float, title: str, rows: Ints, width: int, tone: str) -> None:
    """Some ports' binary coding vectors, as sums of symbols. Those of step 0 are marked."""
    c.text(x + 76, y, title, anchor="middle", colour=tone, bold=True)
    for n, row in enumerate(rows):
        terms = np.flatnonzero(row).tolist()
        c.text(x + 6, y + 23 + 24 * n, n, size=11, faint=True)
        followed = row[:width].any()
        c.box(x=x, y=y + 12 + 24 * n, width=152, height=22, style=highlight(weight=1) if followed else BAND)
        c.text(
            x + 76,
            y + 23 + 24 * n,
            " + ".join(_symbol(term, width) for term in terms) or "0",
            size=15,
            anchor="middle",
            faint=not terms,
            fit=136,
        )


def journey(value: Stream, gains: Sequence[int], index: int) -> Picture:
    """The relay channel in one step: what each node holds, sends and hears, and what t has decoded so far."""
    c, m, delay = Canvas(), value.symbols, value.delays["t"] or 0
    moments = list(value.run(identity(m * STEPS).reshape(STEPS, m, -1)))
    sent, heard, _ = moments[index]
    held = moments[index - 1].registers["r"] if index else 0 * heard["r"]
    with c.part(Area(x=150, y=0, width=560, height=128)):
        for x, title, rows in (
            (150, "r hears", heard["r"]),
            (354, "r's register held", held),
            (558, "r sends", sent["r"]),
        ):
            _column(c, x, 12, title, rows, m, INK)
        c.pointer(306, 70, 350, 70, opacity=0.6)
        c.text(328, 54, "next", size=12, anchor="middle", faint=True)
        c.text(328, 86, "step", size=12, anchor="middle", faint=True)
        c.pointer(510, 70, 554, 70, opacity=0.6)
    with c.part(Area(x=0, y=128, width=HALF, height=172)):
        _column(c, 10, 184, "s sends", sent["s"], m, INK)
        c.pointer(120, 172, 190, 128, weight=1 + gains[0] / 2)
        c.text(146, 142, f"gain {gains[0]}", anchor="end")
        c.lines([(170, 244, HALF, 244)], weight=1 + gains[2] / 2)
        c.text(HALF - 8, 232, f"gain {gains[2]}", anchor="end")
    with c.part(Area(x=HALF, y=128, width=HALF, height=172)):
        _column(c, 698, 184, "t hears", heard["t"], m, colour_of(["t"], "t"))
        c.pointer(670, 128, 740, 172, weight=1 + gains[1] / 2)
        c.text(716, 142, f"gain {gains[1]}")
        c.pointer(HALF, 244, 690, 244, weight=1 + gains[2] / 2)
    with c.part(Area(x=0, y=304, width=860, height=48)):
        c.text(10, 328, "Decoded at t", bold=True)
        for step in range(STEPS - delay):
            done, x = step + delay <= index, 116 + 106 * step
            c.box(
                x=x,
                y=314,
                width=100,
                height=28,
                style=highlight(GOOD, weight=2.5 if step + delay == index else 1) if done else BAND,
            )
            c.text(
                x + 50,
                328,
                " ".join(_symbol(step * m + n, m) for n in range(m)) if done else "not yet",
                size=15,
                anchor="middle",
                bold=done,
                faint=not done,
            )
    names = listed(_symbol(index * m + n, m) for n in range(m))
    ready = listed(_symbol((index - delay) * m + n, m) for n in range(m)) if index >= delay else ""
    outcome = f"t now has enough to work out {ready}." if ready else "t cannot yet work out all of step 0's."
    marked = any(rows[:, :m].any() for rows in (held, *sent.values(), *heard.values()))
    return c.picture(
        352,
        f"The capacity is {m}, and this stream's delay is {counted(delay, 'step')}. In step {index}, "
        f"the new symbols are {names}. {outcome}"
        + " Yellow marks whatever holds a symbol of step 0."
        * marked,
    )


def nothing(value: Mesh) -> Picture:
    _map(c := Canvas(), value)
    return c.picture(352, "With these gains the capacity is 0, so there is nothing to stream.")
