"""The drawing of a network: nodes with their ports, wires for nonzero entries, and what lies on top."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...flow.search import MOVES, Move
from ...flow.theorem import Flow
from ...network.layers import Network, Node, Port
from .canvas import Act, Area, Canvas, hover_id
from .names import passes_through
from .styles import BAD, CLEAR, DASHES, FOCUS, INK, PAPER, Style, colour_of
from .transfer import Entry
from .words import counted, listed

NAME_ROOM = 20
FOCUS_RADIUS = 7.5  # of the ring round the port at work
MEMORY = "1.5 4"  # the dots of a wire that stands for a node's memory
POINTABLE = 50  # the most wires in a hop that can be told apart


def weighted(net: Network) -> bool:
    """Does some wire multiply by more than 1?"""
    return net.order > 2 and any(G.max(initial=0) > 1 for G in net.hops)


class Wire(NamedTuple):
    """A nonzero entry of a transfer matrix, as a line from a transmit port to a receive port."""

    line: tuple[float, float, float, float]  # x and y of its start, then of its end
    sender: Port
    hearer: Port

    @property
    def joins_copies(self) -> bool:
        """Does it join two copies of one node of an unfolded mesh, such as r@1 and r@2?"""
        node, _, step = self.sender.node.rpartition("@")
        return bool(node) and step.isdecimal() and self.hearer.node == f"{node}@{int(step) + 1}"


class WeightLabel(NamedTuple):
    x: float
    y: float
    weight: int


class Symbols(NamedTuple):
    """What a port has carried so far."""

    rounds: Sequence[int]
    moving: bool  # is the last of them on its way just now?


SidedPort = tuple[str, Port]  # "rx" or "tx", and a port on that side of its node


class Overlay(NamedTuple):
    """What a view draws on the network and on its matrices."""

    flows: Sequence[Flow] = ()
    side: Collection[str] | None = None  # the source's side of a cut
    port: Port | None = None  # the one at work
    moves: Sequence[Move] = ()  # of the search for a flow
    symbols: Mapping[SidedPort, Symbols] = {}
    entries: Mapping[Entry, str] = {}  # the colour of each marked entry
    node_act: Callable[[str], Act | None] = lambda name: None
    port_act: Callable[[str, Port], Act | None] | None = None


PLAIN = Overlay()


class Diagram:
    """A network laid out in an area. If it does not fit, `draw` gives a summary by layer instead."""

    def __init__(
        self, c: Canvas, net: Network, area: Area, footroom: float = 0, memory: Collection[Port] = ()
    ) -> None:
        self.c = c
        self.memory = memory  # transmit ports that only carry what their node keeps for the next step
        self.footroom = footroom  # is kept free under each node
        self.net = net
        self.area = area
        # Names stand above their nodes, unless that would crowd the ports.
        self.header = NAME_ROOM if self._widest_pitch(NAME_ROOM) >= 11 else 0
        self.pitch = min(34, self._widest_pitch(self.header))  # from one port down to the next
        widest_node = 40 if weighted(net) else 64  # weights need room on the wires
        self.node_width = min(widest_node, area.width / len(net.layers) * 0.55)
        self.spacing = (area.width - self.node_width - 24) / (len(net.layers) - 1)  # from layer to layer
        self.fits = self.pitch >= 5 and self.spacing >= 40
        self.numbered = self.pitch >= 18 and self.node_width >= 40  # is there room for the ports' numbers?
        self.boxes: dict[str, Area] = {}
        if self.fits:
            for n, layer in enumerate(net.layers):
                self._place_layer(layer, left=area.x + 12 + n * self.spacing)

    def _place_layer(self, layer: Sequence[Node], left: float) -> None:
        """Spread a layer's nodes evenly from top to bottom."""
        heights = [_rows(node) * self.pitch for node in layer]
        headrooms = [_headroom(node, self.header) for node in layer]
        footrooms = [_footroom(node, self.footroom) for node in layer]
        # The built-in sum rounds differently from Python 3.12 on, and stored pictures must not vary.
        spare = (self.area.height - math.fsum(heights + headrooms + footrooms)) / max(1, len(layer))
        top = self.area.y - spare / 2
        for node, height, headroom, footroom in zip(layer, heights, headrooms, footrooms, strict=True):
            top += spare + headroom
            width = 12 if passes_through(node.name) else self.node_width
            self.boxes[node.name] = Area(left + (self.node_width - width) / 2, top, width, height)
            top += height + footroom

    def middle_of(self, i: int) -> float:
        """The x of layer i's middle."""
        return self.area.x + 12 + (i - 1) * self.spacing + self.node_width / 2

    def _widest_pitch(self, header: float) -> float:
        """How far apart ports can be in the fullest layer, with `header` kept free above each node."""
        room = self.area.height - 4
        layers = [layer for layer in self.net.layers if layer]
        return min((room - _margins(layer, header, self.footroom)) / _rows(*layer) for layer in layers)

    def at(self, side: str, port: Port) -> tuple[float, float]:
        """Where a port is drawn: on its node's left edge for "rx", and on the right edge for "tx"."""
        x, y, width, height = self.boxes[port.node]
        count = getattr(self.net.nodes[port.node], side)
        if side == "tx":
            x += width
        return x, y + height / 2 + (port.number - (count - 1) / 2) * self.pitch

    def draw(self, overlay: Overlay = PLAIN) -> None:
        if not self.fits:
            self.draw_summary()
            return
        flows, source_side = overlay.flows, overlay.side or ()
        hops = [self.wires(i) for i in range(1, len(self.net.layers))]
        # What is drawn later lies on top.
        with self.c.group("The network"), self.c.unspoken():
            for i, wires in enumerate(hops, 1):
                with self.c.spoken(_wires_in_words(i, wires)):
                    self._draw_wires(wires, opacity=0.3 if flows else 0.55)  # under a flow, the others recede
            for name in self.boxes:
                self._draw_node(name, name in source_side, overlay.node_act(name))
            with self.c.spoken(" ".join(map(_flow_in_words, flows))):
                self._draw_flows(flows)
            leaving = (wire for wire in chain(*hops) if wire.sender.node in source_side)
            crossing = [wire for wire in leaving if wire.hearer.node not in source_side]
            self._draw_thick(crossing, BAD, weight=2.4)
            self._draw_weights(hops)
            if overlay.port:
                self.c.ring(*self.at("tx", overlay.port), radius=FOCUS_RADIUS, fill=FOCUS, stroke=INK)
            self._draw_ports_and_names(overlay)
        for move in overlay.moves:
            self._draw_move(move)

    def _draw_move(self, move: Move) -> None:
        """An arrow between two ports. Between two in one column it bows out, towards the hop."""
        leaving_side, entering_side = MOVES[move.kind]
        x1, y1 = self.at(leaving_side, move.leave)
        x2, y2 = self.at(entering_side, move.enter)
        bend_x, bend_y = (x1 + x2) / 2, (y1 + y2) / 2
        if abs(x1 - x2) < 1:
            on_right_edge = any(abs(box.x + box.width - x1) < 1 for box in self.boxes.values())
            bend_x += 70 if on_right_edge else -70
        angle = math.atan2(y2 - bend_y, x2 - bend_x)

        def behind_tip(distance: float, turn: float = 0) -> str:
            x = x2 - distance * math.cos(angle + turn)
            y = y2 - distance * math.sin(angle + turn)
            return f"{x:.1f} {y:.1f}"

        shaft = f"M{x1:.1f} {y1:.1f}Q{bend_x:.1f} {bend_y:.1f} {behind_tip(14)}"
        head = f"M{behind_tip(4)} {behind_tip(20, 0.36)} {behind_tip(20, -0.36)}Z"
        self.c.add("path", d=shaft, fill="none", stroke=FOCUS, stroke_width=4)
        self.c.add("path", d=head, fill=FOCUS)

    def wires(self, i: int, flow: Flow | None = None, shift: float = 0) -> list[Wire]:
        """The wires of G_i row by row, or just those between a flow's ports, moved down by `shift`."""
        P, Q, G = self.net.ports(i + 1, "rx"), self.net.ports(i, "tx"), self.net.G(i)
        rows = flow.places(i + 1, "rx") if flow else list(range(len(P)))
        columns = flow.places(i, "tx") if flow else list(range(len(Q)))
        starts = [self.at("tx", Q[k]) for k in columns]
        ends = [self.at("rx", P[r]) for r in rows]
        wires = []
        for r, k in np.argwhere(G[rows][:, columns]).tolist():
            x1, y1 = starts[k]
            x2, y2 = ends[r]
            wires.append(Wire((x1, y1 + shift, x2, y2 + shift), Q[columns[k]], P[rows[r]]))
        return wires

    def _is_memory(self, wire: Wire) -> bool:
        """Such a wire is no radio link, and is drawn dotted."""
        return wire.joins_copies or wire.sender in self.memory

    def _draw_wires(self, wires: Sequence[Wire], opacity: float) -> None:
        if len(wires) > POINTABLE:
            self.c.lines([wire.line for wire in wires], weight=1.1, opacity=0.12)
            return
        for wire in wires:
            with self.c.pointable(f"{hover_id('rx', wire.hearer)} {hover_id('tx', wire.sender)}"):
                dash = MEMORY if self._is_memory(wire) else ""
                self.c.lines([wire.line], weight=1.2, opacity=opacity, dash=dash)
                self.c.lines([wire.line], weight=7, opacity=0)  # something to point at

    def _draw_thick(self, wires: Sequence[Wire], colour: str, weight: float, dash: str = "") -> None:
        """Some wires again, on top of the others. Those of a memory stay dotted."""
        for memory, pattern in ((False, dash), (True, MEMORY)):
            lines = [wire.line for wire in wires if self._is_memory(wire) == memory]
            self.c.lines(lines, colour=colour, weight=weight, dash=pattern)

    def _draw_node(self, name: str, on_source_side: bool, act: Act | None) -> None:
        colour = colour_of(self.net.destinations, name)
        style = Style(colour, tint=0.07, stroke=colour, weight=1.0 if colour == INK else 1.8, radius=6)
        if on_source_side:
            style = style._replace(fill=INK, tint=0.42)
        label = f"Node {name}, on the source's side" if on_source_side else f"Node {name}"
        with self.c.control(act, label):
            box = self.boxes[name]
            self.c.box(*box, style=style)
            if act and not passes_through(name):  # a click on the name counts too
                self.c.box(box.x, box.y - self.header, box.width, self.header, style=CLEAR)

    def _draw_flows(self, flows: Sequence[Flow]) -> None:
        """Each flow has a colour and a dash, and is shifted a little so that it hides no other."""
        weight = min(2.2, self.pitch / 6)
        for n, flow in enumerate(flows):
            colour = colour_of(self.net.destinations, flow.destination)
            dash = DASHES[n % len(DASHES)]
            shift = (n - (len(flows) - 1) / 2) * min(3.2, self.pitch / 4)
            for i in range(1, self.net.layer_of[flow.destination]):
                self._draw_thick(self.wires(i, flow, shift), colour, weight, dash)
            self.c.lines(self._matchings(flow, shift), colour=colour, weight=weight * 0.85, dash="4 3")

    def _matchings(self, flow: Flow, shift: float) -> list[tuple[float, float, float, float]]:
        """The lines inside the relays, from each receive port of a flow to its matched transmit port."""
        lines = []
        for name, sending in flow.transmit.items():
            for p, q in zip(flow.receive.get(name, ()), sending, strict=False):
                x1, y1 = self.at("rx", Port(name, p))
                x2, y2 = self.at("tx", Port(name, q))
                # In a large node, the line stops short of the ports' numbers.
                inset = min(0.42, 18 / (x2 - x1)) if self.numbered and not passes_through(name) else 0
                dx, dy = inset * (x2 - x1), inset * (y2 - y1)
                lines.append((x1 + dx, y1 + dy + shift, x2 - dx, y2 - dy + shift))
        return lines

    def _draw_weights(self, hops: Sequence[Sequence[Wire]]) -> None:
        """Write every weight but 1 on its own wire. If one has no clear spot, write none, and say so."""
        labels = []
        for wires, G in zip(hops, self.net.hops, strict=True):
            placed = _place_weights(wires, G[G != 0].tolist())
            if placed is None:
                x, y, _, height = self.area
                self.c.text(x + 2, y + height - 9, "weights not shown", size=12, bold=True, halo=True)
                return
            labels += placed
        for x, y, weight in labels:
            self.c.ring(x, y, radius=7, fill=PAPER, stroke=INK, weight=0.8)
            self.c.text(x, y, weight, size=11 if weight < 10 else 9, anchor="middle", bold=True)

    def _draw_ports_and_names(self, overlay: Overlay) -> None:
        flows, port_act = overlay.flows, overlay.port_act
        used = self._colours_of_used_ports(flows)
        radius = min(8 if port_act else 4.5, self.pitch * 0.27)
        for node in self.net.nodes.values():
            small = passes_through(node.name)
            for side, port in ports_of(node):
                label = f"{'Receive' if side == 'rx' else 'Transmit'} port {port}"
                if (side, port) in overlay.symbols:
                    self._draw_symbols(side, port, overlay.symbols[side, port], label)
                    continue
                colour = used.get((side, port))
                if flows:
                    label += ", used" if colour else ", free"
                act = port_act(side, port) if port_act else None
                x, y = self.at(side, port)
                with self.c.control(act, label, hover=hover_id(side, port)):
                    size = radius * 0.6 if small else radius
                    self.c.ring(x, y, radius=size, fill=colour or PAPER, stroke=colour or INK, weight=1)
                    if act:
                        self.c.target(x, y, radius=6 if small else min(14, self.pitch / 2))
                if self.numbered and not small:
                    ringed = side == "tx" and port == overlay.port
                    self._draw_number(side, port, FOCUS_RADIUS if ringed else radius, halo=bool(flows))
            self._draw_name(node.name)

    def _colours_of_used_ports(self, flows: Sequence[Flow]) -> dict[SidedPort, str]:
        """A lone flow fills its ports with its own colour. Several flows fill theirs with ink."""
        colours: dict[SidedPort, str] = {}
        for flow in flows:
            colour = colour_of(self.net.destinations, flow.destination) if len(flows) == 1 else INK
            colours |= dict.fromkeys([*_used(flow, "rx"), *_used(flow, "tx")], colour)
        return colours

    def _draw_symbols(self, side: str, port: Port, symbols: Symbols, label: str) -> None:
        """A port's symbols, round by round, in its place. If they do not fit, only the latest is written."""
        x, y = self.at(side, port)
        label = f"{label} carries {listed(symbols.rounds, 8)}"
        edge, weight = (FOCUS, 2.2) if symbols.moving else (INK, 0.7)
        if self.pitch < 9:  # too small for a digit, so the port is filled if its latest symbol is not 0
            with self.c.control(None, label, hover=hover_id(side, port), tip=True):
                fill = INK if symbols.rounds[-1] else PAPER
                self.c.ring(x, y, radius=self.pitch * 0.4, fill=fill, stroke=edge, weight=min(1.2, weight))
            return
        size = min(13, self.pitch * 0.85)
        words = " ".join(map(str, symbols.rounds))
        if 0.45 * size * len(words) > self.node_width - 8:
            words = str(symbols.rounds[-1])
        width, height = 8 + size * (0.56 * len(words) - 0.28 * words.count(" ")), min(self.pitch - 0.5, 18)
        if not self.header:  # the node's name is inside it
            x += (width / 2 - 3) * (1 if side == "tx" else -1)
        with self.c.control(None, label, hover=hover_id(side, port)):
            style = Style(PAPER, tint=1, stroke=edge, weight=weight, radius=5)
            self.c.box(x - width / 2, y - height / 2, width, height, style=style)
            self.c.text(x, y, words, size=size, anchor="middle", bold=symbols.moving)

    def _draw_number(self, side: str, port: Port, radius: float, halo: bool) -> None:
        """A port's number, inside its node and clear of a dot of that radius."""
        x, y = self.at(side, port)
        inward = radius + 6
        x += inward if side == "rx" else -inward
        self.c.text(x, y, port.number, size=11, anchor="middle", halo=halo)

    def _draw_name(self, name: str) -> None:
        box = self.boxes[name]
        if passes_through(name):
            self.c.text(box.x + box.width + 4, box.y + 2, name, size=11, halo=True)
            return
        x = box.x + box.width / 2
        y = box.y - 10 if self.header else box.y + box.height / 2
        if not self.header:
            size = 11
        elif len(name) < 5:
            size = 15
        elif self.spacing > 80:
            size = 13
        else:
            size = 10
        room = min(self.spacing - 6, 2 * (x - self.area.x), 2 * (self.area.x + self.area.width - x))
        colour = colour_of(self.net.destinations, name)
        words = self.c.names.node(name, letters=room / (0.56 * size))
        self.c.text(x, y, words, size=size, anchor="middle", colour=colour, bold=True, halo=True)

    def draw_summary(self) -> None:
        """A table with a line for each layer, or for the first few and the last."""
        net = self.net
        x, y, width, height = self.area
        last = len(net.layers)
        title = f"{counted(len(net.nodes), 'node')} in {last} layers: too many ports to draw"
        self.c.text(x + 8, y + 12, title, bold=True)
        most_lines = int((height - 50) / 18)
        rows: list[Sequence[object]] = [("layer", "nodes", "receive", "transmit", "nonzeros")]
        if last <= most_lines:
            rows += [_layer_summary(net, i) for i in range(1, last + 1)]
        else:
            rows += [_layer_summary(net, i) for i in range(1, most_lines - 1)]
            rows += [["…"] * 5, _layer_summary(net, last)]
        column_width = min(80, (width - 16) / 5)
        for n, row in enumerate(rows):
            for k, value in enumerate(row):
                right = x + column_width * (k + 0.8)
                self.c.text(right, y + 36 + 18 * n, value, size=13, anchor="end", faint=n == 0)


def _wires_in_words(i: int, wires: Sequence[Wire]) -> str:
    if not 0 < len(wires) <= POINTABLE:
        return f"Hop {i} has {counted(len(wires), 'wire')}."
    return f"Wires of hop {i}: {', '.join(f'{wire.sender} to {wire.hearer}' for wire in wires)}."


def _used(flow: Flow, side: str) -> list[SidedPort]:
    used = flow.receive if side == "rx" else flow.transmit
    return [(side, Port(name, n)) for name, numbers in used.items() for n in numbers]


def _flow_in_words(flow: Flow) -> str:
    sending = listed((port for _, port in _used(flow, "tx")), 24) or "no port"
    listening = listed((port for _, port in _used(flow, "rx")), 24) or "no port"
    return f"The flow to {flow.destination} sends on {sending}, and listens on {listening}."


def _rows(*nodes: Node) -> int:
    """How many ports high some nodes are together."""
    return sum(max(1, node.rx, node.tx) for node in nodes)


def _headroom(node: Node, header: float) -> float:
    return 3 if passes_through(node.name) else header + 3


def _footroom(node: Node, footroom: float) -> float:
    return 0 if passes_through(node.name) else footroom


def _margins(layer: Sequence[Node], header: float, footroom: float) -> float:
    """The height that a layer needs beside that of its nodes."""
    return sum(_headroom(node, header) + _footroom(node, footroom) for node in layer)


def height_needed(net: Network, pitch: float, footroom: float = 0) -> float:
    """The height of a diagram whose ports are `pitch` apart."""
    return 4 + max(_margins(layer, NAME_ROOM, footroom) + pitch * _rows(*layer) for layer in net.layers)


def ports_of(node: Node) -> list[SidedPort]:
    receive = [("rx", Port(node.name, n)) for n in range(node.rx)]
    transmit = [("tx", Port(node.name, n)) for n in range(node.tx)]
    return receive + transmit


def _layer_summary(net: Network, i: int) -> Sequence[object]:
    layer = net.layers[i - 1]
    nonzeros = np.count_nonzero(net.G(i)) if i < len(net.layers) else ""
    return i, len(layer), sum(node.rx for node in layer), sum(node.tx for node in layer), nonzeros


def _place_weights(wires: Sequence[Wire], weights: Sequence[int]) -> list[WeightLabel] | None:
    """For each weight but 1, the point of its wire that lies farthest from other wires and weights.

    Returns None if some weight has no clear spot.
    """
    to_write = [n for n, weight in enumerate(weights) if weight != 1]
    if not to_write:
        return []
    if len(wires) > POINTABLE or max(weights) > 99:
        return None
    # A point is the complex number x + iy.
    starts = np.array([complex(*wire.line[:2]) for wire in wires])
    along = np.array([complex(*wire.line[2:]) for wire in wires]) - starts
    off_centre = abs(np.arange(21) - 10) / 100  # of two equally clear spots, the more central wins
    labels: list[WeightLabel] = []
    for n in to_write:
        margin = 13 / abs(along[n])
        spots = starts[n] + along[n] * np.linspace(margin, 1 - margin, 21)
        # A row for each spot, a column for each wire. Turn the wire level, and the distance is the height.
        to_wires = abs(((spots[:, None] - starts) * abs(along) / along).imag)
        to_wires[:, n] = 16  # its own wire is not in the way, and more room than this is no better
        to_labels = [abs(spots - complex(label.x, label.y)) - 9 for label in labels]
        room = np.min([to_wires.min(axis=1), *to_labels], axis=0)
        best = int((room - off_centre).argmax())
        if room[best] < 5:
            return None
        labels.append(WeightLabel(float(spots[best].real), float(spots[best].imag), weights[n]))
    return labels
