"""What all widgets share: an immutable state, undo and reset, stepping and saving.

A `Panel` takes an act and gives HTML. It knows nothing of Jupyter, so it has three callers: the adapter in
`jupyter`, the site's recorder, and the Python that runs in a reader's browser.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from html import escape
from importlib.resources import files
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from .. import examples
from ..network.layers import Network, require_network
from ..support.errors import InputError, NoCodeError, require_int, short_repr
from ..views.kit.canvas import act_attribute
from ..views.kit.names import names_of
from ..views.kit.picture import FORMATS, Picture, Room
from ..views.kit.styles import BAD, COLOURS, GOOD
from ..views.kit.transfer import Window
from . import network_menu, own_networks
from .controls import button, group, menu, option_list, select
from .plain_data import plain, revived
from .recording import ANYTHING, Recorder, Recording, Walk, offered

_WEB = files(__package__) / "web"
_SCRIPTS = ("panel.js", "redraw.js", "controls.js", "keyboard.js", "room.js")
_JOINED = "\n".join((_WEB / name).read_text("utf-8") for name in _SCRIPTS)
# anywidget takes one module. The function round it keeps its names apart from those of the site's scripts.
SCRIPT = f"export default (() => {{\n{_JOINED}\nreturn {{ initialize, render }};\n}})();\n"
# No colour has enough contrast for small type on both white and black. So coloured words are mixed with the
# page's own text colour.
STYLE = (_WEB / "panel.css").read_text("utf-8") + "".join(
    f'.sheet text[fill="{colour}"] {{ fill: color-mix(in srgb, {colour} 70%, currentColor); }}\n'
    for colour in (*COLOURS, GOOD, BAD)
)
PICTURES = {kind: f"Picture as {kind.upper()}" for kind in FORMATS}  # what every widget can save

Request = Sequence[Any]  # an act as the browser sends it: a name, then whatever its method takes


@dataclass(frozen=True, kw_only=True)
class State:
    """All that a widget shows. Each kind of widget adds its own fields."""

    network: Network
    index: int = 0  # the frame shown
    window: Window = Window()  # on the transfer matrices, if they are too large to show whole
    found: network_menu.Found | None = None  # what the Network menu found last


class Download(NamedTuple):
    """A file for the browser to save."""

    name: str
    data: bytes


class Place(NamedTuple):
    """How far a widget has come through its steps."""

    step: int = 0  # the one on show
    steps: int = 0
    words: str = ""  # beside the buttons
    kind: str = ""  # the buttons' CSS class


S = TypeVar("S", bound=State)


class Panel(Generic[S]):
    """A subclass draws a state in `_draw`, and answers the act ("name", ...) with a new one in `_on_name`.

    Its public properties are the widget's main values. In Jupyter each of them becomes a trait, which can be
    observed, and also set and linked if the property has a setter.
    """

    roomy: ClassVar[bool] = False  # does the picture adapt to the room on the screen?
    projected: ClassVar[bool] = False  # does the widget fill the window?
    _undo_skips: ClassVar[set[str]] = {"step", "first", "window"}  # acts that only change what is in view
    _caption_kind: ClassVar[str] = ""
    _walks: ClassVar[Sequence[Walk]] = [[ANYTHING]]  # what the site records; by default, everything
    _slow: ClassVar[set[str]] = set()  # acts that it tries only on those walks

    def __init__(self, state: S) -> None:
        self.opening = state
        self.state = state
        self.history: list[S] = []
        self.room = Room()
        self.downloads: list[Download] = []  # whoever shows the panel takes these away
        self._problem = ""  # why the last act was refused
        self.html = self.page(state)

    @property
    def network(self) -> Network:
        """The network as it is now."""
        return self.state.network

    def picture(self) -> Picture:
        """What the widget shows now."""
        return self._draw(self.state)

    def receive(self, act: Request, value: object = None, *uploads: bytes) -> bool:
        """Carry out an act, and say whether it was. One that is not on the page came from a stale click."""
        if act_attribute(act) not in self.html:
            return False
        before, history = self.state, list(self.history)
        request = list(act) if value is None else [*act, value, *uploads]
        try:
            after = self._carried_out(before, self.answer(before, request), request)
            self.show(after, undoable=act[0] not in {"undo", *self._undo_skips})
        except (InputError, NoCodeError, KeyboardInterrupt) as error:
            self.state, self.history = before, history
            self._problem = str(error) or "Interrupted. Nothing was changed."
            self.html = self.page(before, self._problem)
            return False
        return True

    def show(self, state: S, undoable: bool = True) -> None:
        """Go to a new state."""
        history = self.history
        if undoable and self.differ(self.state, state):
            self.history = [*history, self.state]
        try:
            self.html = self.page(state)
        except BaseException:  # a state that cannot be drawn is not entered
            self.history = history
            raise
        self.state, self._problem = state, ""

    def differ(self, one: S, other: S) -> bool:
        """Do two states differ in something that Undo takes back?"""
        return self._significant(one) != self._significant(other)

    def choose(self, name: str, value: object, act: list[object]) -> None:
        """Set a main value by the act that a reader would use. So it takes just the values on the page."""
        if np.array_equal(np.asarray(getattr(self, name), dtype=object), np.asarray(value, dtype=object)):
            return
        choices = [json.loads(each) for each in offered(self.html)]
        request = next((each for each in choices if each == act), None)
        if request is None:
            raise InputError(f"{name} must be a value that the widget offers, not {short_repr(value)}.")
        self.show(self.answer(self.state, request))

    def resize(self, width: int, height: int) -> None:
        """Draw the same state for another size of screen."""
        self.room = Room.within(width, height)
        self.html = self.page(self.state, self._problem)

    def look_again(self) -> None:
        """Redraw whatever depends on more than the state, such as the reader's networks in a menu."""

    def answer(self, state: S, act: Request) -> S:
        """The state that an act leads to."""
        new: S = getattr(self, f"_on_{act[0]}")(state, *act[1:])
        return new

    def page(self, state: S, problem: str = "") -> str:
        """The whole widget as HTML. A `problem` takes the caption's place."""
        picture = self._draw(state)
        parts = [group(bar, kind="bar") for bar in self._bars(state) if bar]
        parts.append(self._sheet(state, picture))
        kind = f"{self._caption_kind} problem" if problem else self._caption_kind
        caption = names_of(tuple(state.network.nodes)).sentence(problem or picture.caption)
        parts.append(f'<div class="caption {kind}" role="status">{escape(caption)}</div>')
        return "".join(parts)

    def frames(self) -> list[Picture]:
        """The picture at each step, for a widget that has steps."""
        return [self._draw(self._at_frame(self.state, n)) for n in range(self._place(self.state).steps)]

    def frame_on_show(self) -> int:
        """Which of those it is."""
        return self._place(self.state).step

    def document(self, state: S) -> dict[str, object]:
        """A state as JSON's own types, for the site to store. A released field must keep its name."""
        document = {field.name: plain(getattr(state, field.name)) for field in fields(state)}
        if state.found is None:  # a recording knows a stored state by its exact text, which must not change
            del document["found"]
        return document

    def from_document(self, document: dict[str, Any]) -> S:
        """The state that such a document describes. The opening state gives the types, and fills any gaps."""
        names = [field.name for field in fields(self.opening) if field.name in document]
        values = {name: revived(document[name], getattr(self.opening, name)) for name in names}
        values["found"] = network_menu.stored_find(document.get("found"))
        return replace(self.opening, **values)

    def recording(self) -> Recording:
        """The states that the site can show without Python, and the acts between them."""
        recorder = Recorder(self.page, self.answer, self._likely, self._significant, self.document)
        return recorder.record(self.state, self._walks, {"undo", "save", *self._slow}, self._undo_skips)

    # What a subclass may fill in.

    def _draw(self, state: S) -> Picture:
        raise NotImplementedError

    def _sheet(self, state: S, picture: Picture) -> str:
        """What stands between the controls and the caption."""
        return picture.element(live=True)

    def _bars(self, state: S) -> list[str]:
        """The rows of controls."""
        return [self._stepper(state) + self._controls(state) + self._end_buttons(state)]

    def _controls(self, state: S) -> str:
        return ""

    def _place(self, state: S) -> Place:
        return Place()

    def _at_frame(self, state: S, index: int) -> S:
        return replace(state, index=index)

    def _carried_out(self, before: S, after: S, act: Request) -> S:
        """The last word on an act that a reader really made, and that is not just being recorded."""
        return after

    def _file(self, kind: str) -> Download:
        return Download(f"picture.{kind}", self.picture().encoded(kind))

    def _significant(self, state: S) -> S:
        """The part of a state whose changes Undo takes back."""
        return state

    def _likely(self, state: S, act: Request) -> bool:
        """Is this act worth recording for the site, where there are too many to record them all?"""
        return True

    # The controls that most widgets have, and their acts.

    def _stepper(self, state: S) -> str:
        index, count, words, kind = self._place(state)
        if count == 0:
            return ""
        disabled = " disabled" if count == 1 else ""
        buttons = group(
            button("|◀", ("first",), index > 0, kind="first", title="First step"),
            button("◀", ("step", -1), index > 0, kind="back", title="Back"),
            f'<button class="play" aria-label="Play or pause"{disabled}></button>',
            button("▶", ("step", 1), index < count - 1, kind="next", title="Next"),
            kind=f"group {kind}",
        )
        return buttons + group(words, kind="where")

    def _saving(self, state: S) -> list[str]:
        """The buttons of the Save menu."""
        return save_buttons(PICTURES)

    def _end_buttons(self, state: S) -> str:
        return group(
            button("Undo", ("undo",), bool(self.history), kind="undo"),
            button("Reset", ("reset",)),
            menu("Save…", self._saving(state)),
            '<button class="screen" title="Full screen" aria-label="Full screen"></button>',
            kind="group end",
        )

    def _on_step(self, state: S, by: int) -> S:
        return self._at_frame(state, self._place(state).step + by)

    def _on_first(self, state: S) -> S:
        return self._at_frame(state, 0)

    def _on_undo(self, state: S) -> S:
        return self.history.pop()

    def _on_reset(self, state: S) -> S:
        return self.opening

    def _on_save(self, state: S, kind: str) -> S:
        self.downloads.append(self._file(kind))
        return state


class OnAnyNetwork(Panel[S]):
    """A widget whose network can be set, or chosen from a menu. A subclass says in `_start` how it opens."""

    _own_names: Sequence[str] = ()  # the reader's own networks, when the menu was last drawn

    @property
    def network(self) -> Network:
        """The network on show. Setting another starts the widget afresh."""
        return self.state.network

    @network.setter
    def network(self, network: Network) -> None:
        if require_network(network) != self.network:
            self.show(self._start(self.state, network))

    def look_again(self) -> None:
        if self._own_names != own_networks.names():
            self.html = self.page(self.state, self._problem)

    def _start(self, state: S, net: Network) -> S:
        """The state in which another network is first shown."""
        raise NotImplementedError

    def _start_found(self, state: S, found: network_menu.Found) -> S:
        """The same for a network that the menu has found."""
        return replace(self._start(state, found.network), found=found)

    def _network_menu(self, state: S, bare: bool = False, more: Sequence[str] = ()) -> str:
        self._own_names = own_networks.names()
        names, current = network_menu.options(self.opening.network, state.network, state.found)
        finds = option_list(network_menu.find_options(state.found), current, network_menu.FIND_HEADING)
        rest = finds + option_list(more, current)
        return select("Network", "example", names, current, bare=bare, more=rest)

    def _on_example(self, state: S, name: str) -> S:
        if name == network_menu.EDITED:
            return state
        if name.startswith(network_menu.FIND):
            needs = name.removeprefix(network_menu.FIND)
            return self._start_found(state, network_menu.next_find(needs, state.found, state.network))
        if name == network_menu.FOUND and state.found:
            return self._start_found(state, state.found)
        return self._start(state, network_menu.named(name, self.opening.network))

    def _on_window(self, state: S, hop: int, row: int | None, column: int | None) -> S:
        return replace(state, window=Window(hop, row, column))

    def _on_entry_in(self, state: S, hop: int, row: int, column: int, *entry: object) -> S:
        """A click on an entry of a matrix that is only partly in view. The same part stays in view."""
        return self.answer(self._on_window(state, hop, row, column), ["entry", *entry])


class Stepped(Panel[S]):
    """A widget with frames to step through."""

    @property
    def step(self) -> int:
        """The frame on show, counted from 0."""
        return self.frame_on_show()

    @step.setter
    def step(self, index: int) -> None:
        count = max(1, self._place(self.state).steps)
        index = require_int(index, "The widget's step", -count, count - 1) % count
        if index != self.step:
            self.show(self._at_frame(self.state, index), undoable=False)


def save_buttons(labels: dict[str, str]) -> list[str]:
    """A button for each kind of file."""
    return [button(label, ("save", kind)) for kind, label in labels.items()]


def set_by_menu(getter: Callable[[Any], object]) -> property:
    """A main value that has a menu, whose act has the same name. It can be set to whatever that offers."""
    name = getter.__name__
    return property(getter, lambda panel, value: panel.choose(name, value, [name, value]))


def given(network: object, default: Network | None = None) -> Network:
    """A widget's argument, or by default the running example."""
    if network is None:
        return default or examples.four_layers()
    return require_network(network)
