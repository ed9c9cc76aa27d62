"""The drawing of a network: nodes with their ports, wires for nonzero entries, and what lies on top."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from ...flow.theorem import Flow
from ...graphs.wired import PASS_THROUGH
from ...network.layers import Network, Node, Port
from .canvas import Act, Area, Canvas, link
from .styles import BAD, DASHES, FOCUS, INK, PAPER, Style, colour_of
from .words import counted

NAME_ROOM = 20
FOCUS_RADIUS = 7.5  # of the ring round the port at work
POINTABLE = 50  # the most wires in a hop that can be told apart


def weighted(net: Network) -> bool:
    """Does some wire multiply by more than 1?"""
    return net.order > 2 and any(G.max(initial=0) > 1 for G in net.hops)


class Diagram:
    """A network laid out in an area. If it does not `fit`, `draw` gives a summary by layer instead."""

    def __init__(self, c: Canvas, net: Network, area: Area) -> None:
        self.c, self.net, self.area = c, net, area
        x, y, width, height = area
        self.header = NAME_ROOM if self._pitch(NAME_ROOM) >= 11 else 0
        self.pitch = min(34, self._pitch(self.header))
        self.node_width = min(
            40 if weighted(net) else 64, width / len(net.layers) * 0.55
        )  # weights need room
        self.spacing = (width - self.node_width - 24) / (len(net.layers) - 1)
        self.fits = self.pitch >= 5 and self.spacing >= 40
        self.boxes: dict[str, Area] = {}
        for i, layer in enumerate(net.layers if self.fits else ()):
            sizes = [max(1, rx, tx) * self.pitch for _, rx, tx in layer]
            heads = [self._head(node, self.header) for node in layer]
            # The built-in sum rounds differently from Python 3.12 on, and stored pictures must not vary.
            spare = (height - math.fsum(sizes + heads)) / max(1, len(layer))
            top = y - spare / 2
            for node, size, head in zip(layer, sizes, heads, strict=True):
                top += spare + head
                wide = 12 if self._small(node.name) else self.node_width
                self.boxes[node.name] = Area(
                    x + 12 + i * self.spacing + (self.node_width - wide) / 2, top, wide, size
                )
                top += size

    def _small(self, name: str) -> bool:
        return name.startswith(PASS_THROUGH)

    def _head(self, node: Node, header: float) -> float:
        return 3 if self._small(node.name) else header + 3

    def _pitch(self, header: float) -> float:
        return min(
            (self.area[3] - 4 - sum(self._head(node, header) for node in layer))
            / sum(max(1, v.rx, v.tx) for v in layer)
            for layer in self.net.layers
            if layer
        )

    def at(self, side: str, port: Port) -> tuple[float, float]:
        x, y, width, height = self.boxes[port.node]
        count = getattr(self.net.nodes[port.node], side)
        return x + width * (side == "tx"), y + height / 2 + (port.number - (count - 1) / 2) * self.pitch

    def draw(
        self,
        flows: Sequence[Flow] = (),
        *,
        side: Collection[str] | None = None,
        port: Port | None = None,
        node_act: Callable[[str], Act | None] = lambda name: None,
        port_act: Callable[[str, Port], Act | None] | None = None,
        values: Mapping[tuple[str, Port], object] | None = None,
    ) -> None:
        """Show some `flows`, the source's `side` of a cut, the `port` at work, or `values` on ports."""
        if not self.fits:
            return self._summary()
        c, net, weights, crossing = self.c, self.net, [], []
        for i in range(1, len(net.layers)):
            wires = self._wires(i, range(net.G(i).shape[0]), range(net.G(i).shape[1]))
            if len(wires) > POINTABLE:
                c.lines([wire for wire, _, _ in wires], weight=1.1, opacity=0.12)
            for wire, q, p in wires if len(wires) <= POINTABLE else ():
                with c.control(None, "", links=f"{link('rx', p)} {link('tx', q)}"):
                    c.lines([wire], weight=1.2, opacity=0.4)
                    c.lines([wire], weight=7, opacity=0)  # something to point at
            weights.append(([wire for wire, _, _ in wires], net.G(i)[net.G(i) != 0].tolist()))
            if side is not None:
                crossing += [wire for wire, u, v in wires if u.node in side and v.node not in side]
        for name, (x, y, width, height) in self.boxes.items():
            inside, tone = side is not None and name in side, colour_of(net.destinations, name)
            with c.control(node_act(name), f"Node {name}, on the {'source' if inside else 'far'} side"):
                c.box(
                    x,
                    y,
                    width,
                    height,
                    style=Style(
                        INK if inside else tone,
                        tint=0.42 if inside else 0.07,
                        stroke=tone,
                        weight=1 + (tone != INK) * 0.8,
                        radius=6,
                    ),
                )
        used: dict[tuple[str, Port], str] = {}
        for n, flow in enumerate(flows):
            self._flow(flow, (n - (len(flows) - 1) / 2) * min(3.2, self.pitch / 4), DASHES[n % len(DASHES)])
            for kind, ports in (("rx", flow.receive), ("tx", flow.transmit)):
                tone = colour_of(net.destinations, flow.destination) if len(flows) == 1 else INK
                used |= {(kind, Port(name, number)): tone for name in ports for number in ports[name]}
        c.lines(crossing, colour=BAD, weight=2.4)  # over the flows, which would hide it
        self._weights(weights)
        if port:
            c.dot(*self.at("tx", port), radius=FOCUS_RADIUS, fill=FOCUS, stroke=INK)
        radius = min(8 if port_act else 4.5, self.pitch * 0.27)
        for name, rx, tx in net.nodes.values():
            for key in [("rx", Port(name, n)) for n in range(rx)] + [
                ("tx", Port(name, n)) for n in range(tx)
            ]:
                if values and key in values:
                    c.dot(*self.at(*key), radius=10, fill=PAPER, stroke=FOCUS, weight=2)
                    c.text(*self.at(*key), values[key], size=14, anchor="middle", bold=True)
                    continue
                label = (
                    f"{'Receive' if key[0] == 'rx' else 'Transmit'} port {key[1]}"
                    + f", {'used' if key in used else 'free'}" * bool(flows)
                )
                with c.control(port_act(*key) if port_act else None, label, links=link(*key)):
                    c.dot(
                        *self.at(*key),
                        radius=radius * (0.6 if self._small(name) else 1),
                        fill=used.get(key, PAPER),
                        stroke=used.get(key, INK),
                        weight=1,
                    )
                if self.pitch >= 18 and self.node_width >= 40 and not self._small(name):
                    (x, y), inward = self.at(*key), (FOCUS_RADIUS if key == ("tx", port) else radius) + 6
                    c.text(
                        x + (inward if key[0] == "rx" else -inward),
                        y,
                        key[1].number,
                        size=11,
                        anchor="middle",
                        halo=bool(flows),
                    )
            self._name(name)

    def arrow(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        """An arrow between two ports. Between two in one column it bows out, towards the hop."""
        (x1, y1), (x2, y2) = start, end
        sending = any(abs(x + width - x1) < 1 for x, _, width, _ in self.boxes.values())
        xm, ym = (x1 + x2) / 2 + (abs(x1 - x2) < 1) * (70 if sending else -70), (y1 + y2) / 2
        angle = math.atan2(y2 - ym, x2 - xm)

        def back(distance: float, turn: float = 0) -> str:
            return (
                f"{x2 - distance * math.cos(angle + turn):.1f} {y2 - distance * math.sin(angle + turn):.1f}"
            )

        shaft = f"M{x1:.1f} {y1:.1f}Q{xm:.1f} {ym:.1f} {back(14)}"
        self.c.add("path", d=shaft, fill="none", stroke=FOCUS, stroke_width=4)
        self.c.add("path", d=f"M{back(4)} {back(20, 0.36)} {back(20, -0.36)}Z", fill=FOCUS)

    def _weights(self, hops: list[tuple[list[list[float]], list[int]]]) -> None:
        """Write every weight but 1 on its own wire. If one has no clear spot, write none, and say so."""
        spots = [_clear_spots(wires, weights) for wires, weights in hops]
        if any(found is None for found in spots):
            x, y, _, height = self.area
            return self.c.text(x + 2, y + height - 9, "weights not shown", size=12, bold=True, halo=True)
        for x, y, weight in (spot for found in spots for spot in found or ()):
            self.c.dot(x, y, radius=7, fill=PAPER, stroke=INK, weight=0.8)
            self.c.text(x, y, weight, size=11 if weight < 10 else 9, anchor="middle", bold=True)

    def _name(self, name: str) -> None:
        if self._small(name):
            return
        x, y, width, height = self.boxes[name]
        middle, tone = x + width / 2, colour_of(self.net.destinations, name)
        room = min(self.spacing - 6, 2 * (middle - self.area[0]), 2 * (self.area[0] + self.area[2] - middle))
        place, size = (
            (y - 10, 15 if len(name) < 5 else 13 if self.spacing > 80 else 10)
            if self.header
            else (y + height / 2, 11)
        )
        self.c.text(
            middle, place, name, size=size, anchor="middle", colour=tone, bold=True, fit=room, halo=True
        )

    def _wires(
        self, i: int, rows: Sequence[int], columns: Sequence[int], shift: float = 0
    ) -> list[tuple[list[float], Port, Port]]:
        P, Q = self.net.ports(i + 1, "rx"), self.net.ports(i, "tx")
        ends, starts = [self.at("rx", P[r]) for r in rows], [self.at("tx", Q[k]) for k in columns]
        return [
            (
                [starts[k][0], starts[k][1] + shift, ends[r][0], ends[r][1] + shift],
                Q[columns[k]],
                P[rows[r]],
            )
            for r, k in np.argwhere(self.net.G(i)[list(rows)][:, list(columns)]).tolist()
        ]

    def _flow(self, flow: Flow, shift: float, dash: str) -> None:
        tone, weight = colour_of(self.net.destinations, flow.destination), min(2.2, self.pitch / 6)
        for i in range(1, self.net.layer_of[flow.destination]):
            wires = self._wires(i, flow.places(i + 1, "rx"), flow.places(i, "tx"), shift)
            self.c.lines([wire for wire, _, _ in wires], colour=tone, weight=weight, dash=dash)
        matchings = []
        for name, sent in flow.transmit.items():
            for p, q in zip(flow.receive.get(name, ()), sent, strict=False):
                (x1, y1), (x2, y2) = self.at("rx", Port(name, p)), self.at("tx", Port(name, q))
                inset = (
                    0.26 * (self.pitch >= 18 and x2 - x1 >= 56) * ((x2 - x1) + (y2 - y1) * 1j)
                )  # clear of the digits
                matchings.append(
                    (x1 + inset.real, y1 + inset.imag + shift, x2 - inset.real, y2 - inset.imag + shift)
                )
        self.c.lines(matchings, colour=tone, weight=weight * 0.85, dash="4 3")

    def _summary(self) -> None:
        c, net, (x, y, width, height) = self.c, self.net, self.area
        title = f"{counted(len(net.nodes), 'node')} in {len(net.layers)} layers: too many ports to draw"
        c.text(x + 8, y + 12, title, bold=True)
        room, column = int((height - 50) / 18), min(80, (width - 16) / 5)
        numbers = list(range(1, len(net.layers) + 1))
        rows: list[Sequence[object]] = [("layer", "nodes", "receive", "transmit", "nonzeros")]
        for i in numbers if len(numbers) <= room else [*numbers[: room - 2], 0, numbers[-1]]:
            layer = net.layers[i - 1]
            entries = np.count_nonzero(net.G(i)) if 0 < i < len(numbers) else ""
            rows.append(
                (i, len(layer), sum(v.rx for v in layer), sum(v.tx for v in layer), entries)
                if i
                else ["…"] * 5
            )
        for n, row in enumerate(rows):
            for k, value in enumerate(row):
                c.text(x + column * (k + 0.8), y + 36 + 18 * n, value, size=13, anchor="end", faint=n == 0)


def _clear_spots(wires: list[list[float]], weights: list[int]) -> list[tuple[float, float, int]] | None:
    """For each weight but 1, the point of its wire that lies farthest from other wires and weights."""
    heavy = [n for n, weight in enumerate(weights) if weight != 1]
    if heavy and (len(wires) > POINTABLE or max(weights) > 99):
        return None
    ends = np.array(wires).reshape(-1, 2, 2) @ [1, 1j]
    along = ends[:, 1] - ends[:, 0]
    spots: list[tuple[float, float, int]] = []
    for n in heavy:
        points = ends[n, 0] + along[n] * np.linspace(13 / abs(along[n]), 1 - 13 / abs(along[n]), 21)
        gaps = abs(((points[:, None] - ends[:, 0]) * abs(along) / along).imag)
        gaps[:, n] = 16
        room = np.min([gaps.min(axis=1), *(abs(points - complex(x, y)) - 9 for x, y, _ in spots)], axis=0)
        best = int((room - abs(np.arange(21) - 10) / 100).argmax())
        if room[best] < 5:
            return None
        spots.append((float(points[best].real), float(points[best].imag), weights[n]))
    return spots
