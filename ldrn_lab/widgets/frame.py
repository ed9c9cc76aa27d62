"""The frame round every view: the Network menu, the editor, the clicks on G, Undo and Save.

The workbench is a frame with tabs for all six views. A lesson's widget is a frame with one view.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from html import escape
from typing import Any, ClassVar

from ..examples.finding import mixes
from ..files.documents import dumps
from ..files.python_source import as_python
from ..multicast.choice import Choice
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network, require_network
from ..support.errors import require_int
from ..views import frame, latex
from ..views.editor import Selection, editor
from ..views.kit.canvas import Canvas
from ..views.kit.names import names_of
from ..views.kit.picture import Picture
from ..views.kit.transfer import Window
from . import links, network_menu, own_networks
from .controls import button, group, on_escape, select, tabs
from .editor import Editor
from .entries import entered_in, wire_at
from .keeper import Keeper
from .panel import PICTURES, Download, OnAnyNetwork, Place, Request, save_buttons
from .session import (
    NO_PORT,
    Bench,
    at_port,
    edited,
    loaded,
    losses,
    quiet,
    replaced,
    same_shape,
    told,
    without_routes,
)
from .settings import Settings
from .topics import drawn_topic, topic_of

ORDERS = {2, 3, 4, 5, 7, 8, 9, 16, 256}  # of the fields in the menu
NEW = "draw a new one…"  # the Network menu's last option
FOUND_VIEWS = {"rerouting": "flows", "both-cases": "steps", "coding": "steps", "rounds": "rounds"}
EDITOR, SETTINGS = Editor(), Settings()


class Frame(OnAnyNetwork[Bench]):
    """An act goes to the frame's own `_on_name`, or to `on_name` of the view, the settings or the editor."""

    roomy = True
    views: ClassVar[Mapping[str, str]] = {}  # those that have a tab, with their labels
    _undo_skips = {"step", "first", "goto", "view", "picking", "focus", "window", "closeup", "message"}
    _undo_skips |= {"python", *Editor.UNDO_SKIPS}
    _caption_kind = "long"
    _slow = {"entry", "entry_in", "field", "rule", "rate", "rounds", "redraw", "message", "edit"}
    _slow |= {"closeup", "python", "own"}

    def __init__(self, state: Bench) -> None:
        self._keeper = Keeper()
        super().__init__(_with_port(state))

    @property
    def network(self) -> Network:
        """The network on show. Setting one with the same nodes and ports keeps the reader's place."""
        return self.state.network

    @network.setter
    def network(self, network: Network) -> None:
        before = self.state
        if same_shape(require_network(network), before.network):
            after = _edited(before, network, "The matrices have changed.")
        else:
            after = loaded(before, network)
        self.show(told(_with_port(after), losses(before, after)))

    def picture(self) -> Picture:
        """What the widget shows now, without the editor's buttons."""
        return self._draw(replace(self.state, editing=None))

    def answer(self, state: Bench, act: Request) -> Bench:
        """Whatever the act is, the caption says so if it drops something of the reader's."""
        name, *arguments = act
        if state.listing and name != "python":
            state = replace(state, listing=False)
        if hasattr(self, f"_on_{name}"):
            new = super().answer(state, act)
        else:
            part = next(part for part in (topic_of(state), SETTINGS, EDITOR) if hasattr(part, f"on_{name}"))
            new = getattr(part, f"on_{name}")(state, *arguments)
        if name in ("undo", "reset", "experiment", "entry_in"):
            return _with_port(new)
        return told(_with_port(new), losses(state, new))

    def open_link(self, link: str) -> None:
        """Start from the state that a shared link describes. Reset leads back to it."""
        self.show(_with_port(links.from_link(link)), undoable=False)
        self.opening = self.state

    def document(self, state: Bench) -> dict[str, object]:
        """What a link holds, and what the reader was looking at just then."""
        cut = state.cut and sorted(state.cut.nodes)
        looking = {"news": state.news, "cut": cut, "window": list(state.window), "built": state.build_anyway}
        return links.document(state) | looking | {"editing": state.editing is not None}

    def from_document(self, document: dict[str, Any]) -> Bench:
        state = links.from_data(document)
        return replace(
            state,
            news=str(document["news"]),
            cut=document["cut"] and Cut(state.network, frozenset(document["cut"])),
            window=Window(*document["window"]),
            build_anyway=bool(document["built"]),
            editing=Selection() if document["editing"] else None,
        )

    # The picture.

    def _draw(self, state: Bench) -> Picture:
        net = state.network
        if state.editing is None:
            c, places = Canvas(net.nodes), frame.layout(net, self.room)
            drawn_topic(state).draw(c, places, state)
            drawing = c.picture(places.height, "", places.width)
        else:
            drawing = editor(net, state.editing, state.window, state.cut, self.room)
        return replace(drawing, caption=names_of(tuple(net.nodes)).sentence(self._caption(state)))

    def _caption(self, state: Bench) -> str:
        """The news of the last act, and then what the picture shows."""
        editing = state.editing
        shown = drawn_topic(state).caption(state) if editing is None else EDITOR.caption(state, editing)
        return " ".join(filter(None, [state.news, *shown]))

    def _sheet(self, state: Bench, picture: Picture) -> str:
        if state.editing is None:
            sheet = picture.element(live=True)
        else:
            sheet = EDITOR.sheet(state.network, state.editing, picture)
        return sheet + _listing(state.network) if state.listing else sheet

    def _place(self, state: Bench) -> Place:
        return topic_of(state).place(state)

    def _at_frame(self, state: Bench, index: int) -> Bench:
        return topic_of(state).at_frame(state, index)

    # The controls.

    def _bars(self, state: Bench) -> list[str]:
        if state.editing is None:
            controls = self._stepper(state) + self._controls(state)
        else:
            controls = EDITOR.controls(state.editing)
        return [self._settings(state) + self._end_buttons(state), controls]

    def _settings(self, state: Bench) -> str:
        """Beside the tabs, the menus have no room for their labels."""
        orders = {q: f"GF({q})" for q in sorted({*ORDERS, state.network.order})}
        parts = (
            self._network_menu(state, bare=bool(self.views), more=[NEW]),
            select("Field", "field", orders, state.network.order, bare=bool(self.views)),
            button("Edit", ("edit",), pressed=state.editing is not None),
            tabs("View", "view", self.views, state.view) if self.views else "",
        )
        return "".join(parts)

    def _controls(self, state: Bench) -> str:
        build = button("Build", ("build",), kind="main") if state.coded and state.waiting else ""
        return topic_of(state).controls(state) + build + (on_escape(("closeup",)) if state.closeup else "")

    def _saving(self, state: Bench) -> list[str]:
        files, formulas = {"network": "Network as JSON"}, {"matrices": "Matrices as LaTeX"}
        if state.coded and topic_of(state).code(state):
            files["code"] = "Code as JSON"
        if state.coded and state.steps:
            formulas |= {"step": "Step as LaTeX", "solution": "Worked solution as LaTeX"}
        is_kept = own_networks.name_of(state.network) is not None
        own = "Remove it from the Network menu" if is_kept else "Keep it in the Network menu"
        downloads = save_buttons(files | PICTURES | formulas)
        return [button("Network as Python", ("python",)), *downloads, button(own, ("own", not is_kept))]

    def _file(self, kind: str) -> Download:
        state = self.state
        if kind in ("network", "code"):
            code = topic_of(state).code(state) if kind == "code" else None
            return Download(f"{kind}.json", dumps(code or state.network).encode())
        if kind in ("matrices", "step", "solution"):
            value: object = state.network if kind == "matrices" else state.outcome.build
            if kind == "step":
                value = state.current
            return Download(f"{kind}.tex", latex(value, document=True).encode())
        return super()._file(kind)

    # The acts.

    def _significant(self, state: Bench) -> Bench:
        """Choosing a port or a node in the editor is no change that Undo should take back."""
        return replace(quiet(state), editing=None, window=Window(), listing=False)

    def _on_undo(self, state: Bench) -> Bench:
        """The message is no edit, so it stays. So does the editor, open or shut."""
        editing = None if state.editing is None else Selection()
        earlier = replace(self.history.pop(), message=state.message, editing=editing, listing=False)
        if earlier.view == state.view or earlier.network == state.network:
            return earlier  # in the view where the act was made, since no other may show it
        earlier = replace(quiet(earlier), view=state.view, picking=state.picking, closeup=())
        if same_shape(earlier.network, state.network):
            earlier = replace(earlier, index=state.index)
        return told(earlier, "The last change to the network is undone.")

    def _on_reset(self, state: Bench) -> Bench:
        opening = replace(self.opening, view=state.view)
        if same_shape(state.network, opening.network) or network_menu.name_of(state.network, state.found):
            return opening
        news = f"This is the opening network again. Undo brings back yours. {opening.news}"
        return replace(opening, news=news.strip())

    def _start(self, state: Bench, net: Network) -> Bench:
        return replaced(state, net)

    def _start_found(self, state: Bench, found: network_menu.Found) -> Bench:
        """Open where the property shows. It is a property of the deterministic rule's construction."""
        new = replace(replaced(state, found.network, found.news), found=found, rule="deterministic")
        if self.views:
            new = replace(new, view=FOUND_VIEWS[found.needs], picking=False, editing=None)
        if found.needs == "coding" and new.view == "steps":
            index = next(n for n, step in enumerate(new.steps) if mixes(step))
            return told(at_port(new, index), new.news)
        return new

    def _on_example(self, state: Bench, name: str) -> Bench:
        return EDITOR.on_new(state) if name == NEW else super()._on_example(state, name)

    def _on_view(self, state: Bench, view: str) -> Bench:
        return replace(quiet(state), view=view, editing=None, closeup=())

    def _on_picking(self, state: Bench, by_hand: bool) -> Bench:
        return replace(quiet(state), picking=by_hand)

    def _on_entry(self, state: Bench, i: int, row: int, column: int, typed: str | None = None) -> Bench:
        net = entered_in(state.network, i, row, column, typed)
        sender, hearer = wire_at(net, i, row, column)
        if state.editing is not None:
            state = replace(state, editing=Selection(wire=(sender, hearer)))
        return _edited(state, net, f"The entry from {sender} to {hearer} is now {net.G(i)[row, column]}.")

    def _on_goto(self, state: Bench, index: int) -> Bench:
        return at_port(state, require_int(index, "The step", 0, len(state.steps) - 1))

    def _on_focus(self, state: Bench, destination: str) -> Bench:
        new = replace(state, focus=destination, closeup=())
        if new.destination != state.destination:
            new = without_routes(new)
        return new if state.view == "steps" else quiet(new)

    def _on_closeup(self, state: Bench, *where: str | int) -> Bench:
        return replace(state, closeup=where)

    def _on_python(self, state: Bench) -> Bench:
        return replace(state, listing=not state.listing)

    def _on_own(self, state: Bench, _keep: bool) -> Bench:
        return quiet(state)  # the keeper does the rest

    def _carried_out(self, before: Bench, after: Bench, act: Request) -> Bench:
        return told(after, self._keeper.keep(before, after, act))


class AtOnePort(Frame):
    """What the workbench shares with the widgets of the Chance and Rule views."""

    @property
    def step(self) -> int:
        """The port on show, as an index into the construction's steps. It is 0 if there are no steps."""
        return self.state.step

    @step.setter
    def step(self, index: int) -> None:
        count = max(1, len(self.state.steps))
        index = require_int(index, "The widget's step", -count, count - 1) % count
        if index != self.step:
            self.show(at_port(self.state, index), undoable=False)

    @property
    def choice(self) -> Choice | None:
        """The choice of θ at the port on show, or None if there are no steps."""
        return self.state.current.choice if self.state.steps else None


def _with_port(state: Bench) -> Bench:
    """The first view that shows a port of a network chooses which."""
    return topic_of(state).first_port(state) if state.index == NO_PORT and state.coded else state


def _edited(state: Bench, net: Network, news: str) -> Bench:
    """The state after a change to the matrices, with what the view has to say of it."""
    after = edited(state, net, news)
    return after if after is state or state.editing is not None else topic_of(state).after_edit(state, after)


def _listing(net: Network) -> str:
    """A box that lies over the picture, with the network as Python."""
    source = f'<textarea readonly aria-label="The network as Python">{escape(as_python(net))}</textarea>'
    close = button("Close", ("python",)) + on_escape(("python",))
    buttons = f'<button class="copy main">Copy</button>{close}'
    return group(group("<b>Paste this into a cell.</b>", buttons, kind="bar"), source, kind="listing")


def opening(value: Network | Code, view: str = "steps") -> Bench:
    """The state in which a frame opens."""
    net = value.network if isinstance(value, Code) else value
    return loaded(Bench(network=net, view=view), value)
