"""The editor's picture: the network with buttons on it, beside its transfer matrices."""

from __future__ import annotations

import json
from html import escape
from typing import NamedTuple

from ..network.cuts import Cut
from ..network.layers import Network, Port
from .frame import marked
from .kit.canvas import Act, Area, Canvas, act_attribute
from .kit.diagram import Diagram, Overlay, SidedPort, height_needed
from .kit.names import passes_through
from .kit.picture import Picture, Room
from .kit.styles import BAD, BAND, BUTTON, FOCUS, INK, PAPER, outline
from .kit.transfer import Entry, Window, transfer_matrices

MATRICES = 236  # the least width of the matrices
COLUMN = 118  # the least width of a layer
HEADER = 34  # above the nodes, for the layers' names and crosses
FOOTER = 34  # below the nodes, for the buttons that add a node or a layer
FOOTROOM = 24  # below each node, for the buttons that add a port
PITCH = 24  # the least distance between two ports
LARGEST = (4000, 3000)  # a network that needs a wider or taller picture is only summed up
SIDES = {"rx": "receive", "tx": "transmit"}


class Selection(NamedTuple):
    """What the reader is working on in the editor."""

    node: str = ""  # its name can be typed
    port: SidedPort | None = None  # one end of a wire, which waits for the other
    wire: tuple[Port, Port] | None = None  # the one that changed last, whose entry is marked
    form: str = ""  # the form that is open
    link: tuple[str, str] = ("", "")  # the sender and the hearer in the form for a matrix


def editor(net: Network, selection: Selection, window: Window, cut: Cut | None, room: Room) -> Picture:
    """The picture fills the room, and outgrows it if the ports would otherwise be too close to click."""
    wide = COLUMN * len(net.layers) + 30 + MATRICES
    tall = HEADER + height_needed(net, PITCH, FOOTROOM) + FOOTER
    drawable = wide <= LARGEST[0] and tall <= LARGEST[1]
    width, height = room.canvas(wide, tall) if drawable else room.canvas()
    if drawable:
        width, height = max(width, wide), max(height, tall)
    split = min(width - MATRICES, 190 * len(net.layers) + 30) if drawable else width / 2
    c = Canvas(net.nodes)
    with c.part(Area(x=0, y=0, width=split, height=height)) as area:
        if drawable:
            with c.group("The network"):
                _Drawing(c, net, area, selection).draw(cut)
        else:
            Diagram(c, net, area).draw_summary()
    area = Area(x=split, y=0, width=width - split + 2, height=height)
    transfer_matrices(c, net, area, window, entries=_entry_of(net, selection.wire))
    return c.picture(height, "", width)


def _entry_of(net: Network, wire: tuple[Port, Port] | None) -> dict[Entry, str]:
    """The entry to mark. A wire that skips a layer has none of its own."""
    if wire is None or net.layer_of[wire[1].node] != net.layer_of[wire[0].node] + 1:
        return {}
    sender, hearer = wire
    return marked(net, net.layer_of[sender.node], [hearer], [sender], FOCUS)


class _Drawing:
    """The network's diagram, and the buttons that stand on it."""

    def __init__(self, c: Canvas, net: Network, area: Area, selection: Selection) -> None:
        self.c, self.net, self.area, self.selection = c, net, area, selection
        inner = Area(area.x + 4, HEADER, area.width - 54, area.height - HEADER - FOOTER)
        self.diagram = Diagram(c, net, inner, footroom=FOOTROOM)
        # Acts name a node by its layer and its place in that layer.
        self.places = {
            node.name: (i, place) for i, layer in enumerate(net.layers, 1) for place, node in enumerate(layer)
        }

    def draw(self, cut: Cut | None) -> None:
        for i in range(1, len(self.net.layers) + 1):
            self._layer(i)
        overlay = Overlay(
            side=cut.nodes if cut else None,
            node_act=lambda name: ("node", *self.places[name]),
            port_act=lambda side, port: ("port", side, *self.places[port.node], port.number),
        )
        self.diagram.draw(overlay)
        for name in self.net.nodes:
            if not passes_through(name):
                self._new_ports(name)
        if self.selection.port:
            self._chosen_port(*self.selection.port)
        if self.selection.node:
            self._chosen_node(self.selection.node)

    def _layer(self, i: int) -> None:
        """A band with the layer's number, and the buttons that remove it, add the next or add a node."""
        c, x = self.c, self.diagram.middle_of(i)
        bottom = self.area.height - 18  # far from the crosses, so that a second click removes nothing
        c.box(x - 33, 2, width=66, height=self.area.height - 4, style=BAND._replace(tint=0.035, radius=8))
        c.text(x if i == 1 else x - 9, 15, f"layer {i}", size=12, anchor="middle", faint=True)
        if i > 1:
            self._cross(x + 22, 15, ("remove_layer", i), f"Remove layer {i}")
            self._button(x, bottom, "+ node", 56, ("add_node", i), f"Add a node to layer {i}")
        between = self.diagram.spacing / 2 if i < len(self.net.layers) else 60
        self._button(x + between, bottom, "+ layer", 48, ("add_layer", i), f"Add a layer after layer {i}")

    def _new_ports(self, name: str) -> None:
        """A dashed port with a + in it, under each edge on which the node can have ports."""
        box = self.diagram.boxes[name]
        i, place = self.places[name]
        edges = {"rx": box.x} if i > 1 else {}
        if i < len(self.net.layers):
            edges["tx"] = box.x + box.width
        y = box.y + box.height + 11
        for side, x in edges.items():
            act = ("add_port", side, i, place)
            with self.c.control(act, f"Add a {SIDES[side]} port to {name}", tip=True):
                self.c.add("circle", cx=x, cy=y, r=8, fill=PAPER, stroke=INK, stroke_dasharray="2.5 2")
                self.c.text(x, y, "+", anchor="middle")
                self.c.target(x, y, radius=12)

    def _chosen_port(self, side: str, port: Port) -> None:
        """The port and its wires stand out, since in a dense hop they could not be followed otherwise."""
        x, y = self.diagram.at(side, port)
        i = self.net.layer_of[port.node] - (1 if side == "rx" else 0)
        if 1 <= i < len(self.net.layers):  # a source may have receive ports, which no wire can reach
            own = [wire.line for wire in self.diagram.wires(i) if port in (wire.sender, wire.hearer)]
            self.c.lines(own, colour=FOCUS, weight=2.5)
        self.c.add("circle", cx=x, cy=y, r=8, fill=FOCUS, stroke=INK, pointer_events="none")
        if not passes_through(port.node):
            box = self.diagram.boxes[port.node]
            act = ("remove_port", side, *self.places[port.node], port.number)
            self._cross(box.x + box.width / 2, y, act, f"Remove {SIDES[side]} port {port}")

    def _chosen_node(self, name: str) -> None:
        """A box for the node's name, where the name stood, and beside it the node's buttons."""
        c, box, place = self.c, self.diagram.boxes[name], self.places[name]
        c.box(*box.inset(-3), style=outline(radius=8))
        widths = [84] if name == self.net.source else [84, 104, 62]
        total = sum(widths) + 4 * len(widths) + 4
        x = min(max(2, box.x + box.width / 2 - 46), self.area.width - total - 2)
        y = box.y - 20
        c.box(x, y - 16, width=total, height=32, style=BUTTON._replace(fill=PAPER, tint=1, radius=6))
        if not passes_through(name):
            typing = (
                f'<input class="name" aria-label="Name" value="{escape(name)}" maxlength="60" '
                f'data-key="{escape(name)}" data-opened-by="{escape(json.dumps(["node", *place]))}" '
                f"{act_attribute(('rename', *place))}>"
                f'<span hidden class="enter" {act_attribute(("enter_name", *place))}></span>'
            )
            c.add("foreignObject", typing, x=x + 4, y=y - 13, width=84, height=26)
        if name != self.net.source:
            tick, change = ("☑", "no") if name in self.net.destinations else ("☐", "a")
            if not passes_through(name):
                label = f"Make {name} {change} destination"
                self._button(x + 144, y, f"{tick} destination", 104, ("role", *place), label)
            self._button(x + 231, y, "Remove", 62, ("remove_node", *place), f"Remove {name}")

    def _button(self, x: float, y: float, words: str, width: float, act: Act, label: str) -> None:
        with self.c.control(act, label, tip=True):
            self.c.box(x - width / 2, y - 12, width, 24, style=BUTTON._replace(tint=0.04, radius=6))
            self.c.text(x, y, words, size=12.5, anchor="middle")

    def _cross(self, x: float, y: float, act: Act, label: str) -> None:
        with self.c.control(act, label, tip=True):
            self.c.ring(x, y, radius=8, fill=PAPER, stroke=BAD, weight=1)
            self.c.text(x, y, "×", anchor="middle", colour=BAD, bold=True)
            self.c.target(x, y, radius=11)
