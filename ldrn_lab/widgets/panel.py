"""What all widgets share: an immutable state, undo and reset, stepping, saving, and a static form."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any, ClassVar, Generic, TypeVar

import anywidget
from traitlets import Bool, Int, Unicode

from .. import examples
from ..network.layers import Network
from ..network.mesh import layered
from ..support.errors import InputError, NoCodeError
from ..views.kit.canvas import act_attribute
from ..views.kit.picture import FORMATS, RECORD, Picture
from .controls import button, group, menu, select
from .recording import Recorder, Walk, packed

SCRIPT, STYLE = (files(__package__).joinpath(name).read_text("utf-8") for name in ("panel.js", "panel.css"))


@cache
def _examples() -> dict[str, Network]:
    return {
        "four layers": examples.four_layers(),
        "crosstalk": examples.crosstalk(),
        "fan": examples.fan(),
        "butterfly": examples.butterfly(),
        "tight, GF(2)": examples.tight(2),
        "tight, GF(3)": examples.tight(3),
        "C(4, 2)": examples.combination(4, 2),
        "random, 3 layers": examples.random(3, 2, 3, 5, seed=932),
        **{f"re-route: {move}": examples.reroute(move) for move in ("sender", "hearer", "back")},
        "random, 6 layers": examples.random(6, 4, 4, 6),
    }


@dataclass(frozen=True, kw_only=True)
class State:
    network: Network
    index: int = 0  # the frame shown


S = TypeVar("S", bound=State)


class Panel(anywidget.AnyWidget, Generic[S]):
    """A subclass draws a state in `_draw`, and answers the act ("name", ...) with a new one in `_on_name`."""

    _esm, _css = SCRIPT, STYLE
    _html = Unicode().tag(sync=True)
    _turn = Int(0).tag(sync=True)
    _projector = Bool(False).tag(sync=True)
    _looks: ClassVar[set[str]] = {"step", "goto"}  # acts that only change the view, and so are not undone
    _caption_kind: ClassVar[str] = ""
    _first_step: ClassVar[int] = 1  # what the first frame is called
    _walks: ClassVar[Sequence[Walk]] = [["(?!undo|save)*"]]  # what the site records; by default, everything
    _slow: ClassVar[set[str]] = set()  # acts that it tries only on those walks

    def __init__(self, state: S) -> None:
        self._opening = self._state = state
        self._history: list[S] = []
        self._examples = _examples()
        if state.network not in self._examples.values():
            self._examples = {"yours": state.network} | self._examples
        super().__init__(_html=self._page(state))
        self.on_msg(lambda _, content, buffers: self._receive(content["act"], content.get("value"), *buffers))

    @property
    def network(self) -> Network:
        """The network as it is now."""
        return self._state.network

    def _draw(self, state: S) -> Picture:
        raise NotImplementedError

    def _settings(self, state: S) -> str:
        """A first row, for a widget whose controls do not fit on one."""
        return ""

    def _controls(self, state: S) -> str:
        return ""

    def _below(self, state: S) -> str:
        return ""

    def _frames(self, state: S) -> int:
        return 0

    def _downloads(self, state: S) -> dict[str, str]:
        return {kind: f"Picture as {kind.upper()}" for kind in FORMATS}

    def _file(self, kind: str) -> tuple[str, bytes]:
        return f"picture.{kind}", self.picture().encoded(kind)

    def picture(self) -> Picture:
        """What the widget shows now."""
        return self._draw(self._state)

    def _example_menu(self, state: S, bare: bool = False) -> str:
        current = next((name for name, net in self._examples.items() if net == state.network), "")
        options = {name: name or "edited" for name in [current] * (not current) + list(self._examples)}
        return select("Network", "example", options, current, bare=bare)

    def _receive(self, act: list[Any], value: Any = None, *buffers: Any) -> None:
        """Carry out an act. One that is no longer on the page came from a stale click, and is dropped."""
        before, history = self._state, list(self._history)
        try:
            if act_attribute(act) in self._html:
                self._state = self._answer(before, [*act, *(() if value is None else (value, *buffers))])
                if self._state != before and act[0] not in {"undo", *self._looks}:
                    self._history.append(before)
            page = self._page(self._state)
        except (InputError, NoCodeError, KeyboardInterrupt) as error:
            self._state, self._history = before, history
            problem = str(error) or "Interrupted. Nothing was changed."
            page = self._page(before, problem)
        with self.hold_sync():
            self._html, self._turn = page, self._turn + 1

    def _answer(self, state: S, act: Sequence[Any]) -> S:
        return getattr(self, f"_on_{act[0]}")(state, *act[1:])

    def _on_step(self, state: S, by: int) -> S:
        return self._on_goto(state, min(state.index, self._frames(state) - 1) + by)

    def _on_goto(self, state: S, index: int) -> S:
        return replace(state, index=index)

    def _on_undo(self, state: S) -> S:
        return self._history.pop()

    def _on_reset(self, state: S) -> S:
        return self._opening

    def _on_save(self, state: S, kind: str) -> S:
        name, data = self._file(kind)
        self.send({"download": name}, [data])
        return state

    def _stepper(self, state: S) -> str:
        count = self._frames(state)
        index = min(state.index, count - 1)
        return group(
            button("|◀", ("goto", 0), index > 0, kind="first", title="First step"),
            button("◀", ("step", -1), index > 0, kind="back", title="Back"),
            f'<button class="play" aria-label="Play or pause"{" disabled" * (count < 2)}></button>',
            button("▶", ("step", 1), index < count - 1, kind="next", title="Next"),
        ) + group(f"Step {index + self._first_step} of {count - 1 + self._first_step}", kind="where")

    def _history_buttons(self, state: S) -> str:
        return group(
            button("Undo", ("undo",), bool(self._history), kind="undo"),
            button("Reset", ("reset",)),
            menu("Save…", (button(label, ("save", kind)) for kind, label in self._downloads(state).items())),
            kind="group end",
        )

    def _page(self, state: S, problem: str = "") -> str:
        picture, settings = self._draw(state), self._settings(state)
        stepper = self._stepper(state) if self._frames(state) else ""
        kind = f"caption {self._caption_kind} {'problem' * bool(problem)}"
        return (
            (group(settings, kind="bar") if settings else "")
            + group(stepper, self._controls(state), self._history_buttons(state), kind="bar")
            + picture.element(live=True)
            + group(self._below(state), kind="below")
            + f'<div class="{kind}" role="status">{escape(problem or picture.caption)}</div>'
        )

    def _likely(self, state: S, act: list[Any]) -> bool:
        """Is this act worth recording for the site, where there are too many to record them all?"""
        return True

    def _recording(self) -> dict[str, Any]:
        recorder = Recorder(self._page, self._answer, self._likely)
        made = recorder.record(self._state, self._walks, {"undo", "save", *self._slow})
        return made | {"looks": sorted(self._looks)}

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = super()._repr_mimebundle_() or ({}, {})
        state, picture, purpose = self._state, self.picture(), os.environ.get(RECORD)
        data |= picture._repr_mimebundle_()
        if purpose == "site":
            data["text/html"] = (
                f'<div class="recorded" data-kind="{type(self).__name__}" '
                f'data-packed="{packed(self._recording())}">{picture.figure()}</div>'
            )
        elif purpose == "slides" and self._frames(state):
            steps = [self._draw(self._on_goto(state, n)).figure() for n in range(self._frames(state))]
            telling = state.index or len(steps) - 1  # the step at which it opens, unless that is the first
            data["text/html"] = f'<div class="frames" data-telling="{telling}">{"".join(steps)}</div>'
        return data, metadata


def entered(old: int, typed: str | None, order: int) -> int:
    """An entry after a click, which counts on, or after typing, of which the digits that fit are kept."""
    if typed is None:
        return (int(old) + 1) % order
    fitting = [int(typed[n:]) for n in range(len(typed)) if int(typed[n:]) < order]
    if not fitting:
        raise InputError(
            f"An entry of GF({order}) must be a whole number from 0 to {order - 1}, not {typed}."
        )
    return fitting[0]


def entered_at(vector: Sequence[int], n: int, typed: str | None, order: int) -> tuple[int, ...]:
    return (*vector[:n], entered(vector[n], typed, order), *vector[n + 1 :])


def number(form: Mapping[str, Any], name: str) -> Any:
    """What was typed in a form's field, as a number if it is one."""
    try:
        value = float(form[name])
        return int(value) if value.is_integer() else value
    except ValueError:
        return form[name]


def given(network: Any, default: Network | None = None) -> Network:
    """A widget's argument, or by default the running example."""
    return (default or examples.four_layers()) if network is None else layered(network)
