"""The adapter that shows a `Panel` in Jupyter, and gives it ipywidgets' traits."""

from __future__ import annotations

import inspect
import os
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

import anywidget
from IPython.display import JSON
from traitlets import Bool, Bunch, HasTraits, Int, TraitType, Unicode

from ..support.values import same
from ..views.kit.picture import RECORD, Picture
from .embedding import for_page
from .panel import SCRIPT, STYLE, Panel


class PanelValue(TraitType[object, object]):
    """A trait that stands for the panel's property of the same name. The panel alone holds the value."""

    def get(self, widget: HasTraits, cls: object = None) -> object:
        assert isinstance(widget, Widget) and self.name
        return getattr(widget.panel, self.name)

    def set(self, widget: HasTraits, value: object) -> None:
        assert isinstance(widget, Widget) and self.name
        setattr(widget.panel, self.name, value)
        widget.refresh()


_widgets: WeakValueDictionary[str, Widget] = WeakValueDictionary()  # all in this kernel, by their models' ids


def stills(ids: Iterable[str]) -> JSON:
    """What each of these widgets shows now, as a still picture's output. The server asks when it saves."""
    pictures = {name: _widgets[name].picture() for name in ids if name in _widgets}
    outputs = {name: picture._repr_mimebundle_() for name, picture in pictures.items()}
    return JSON(outputs)  # type: ignore[no-untyped-call]


class Widget(anywidget.AnyWidget):
    """One of the course's widgets. It goes into ipywidgets' boxes, and its main values are traits."""

    _esm, _css = SCRIPT, STYLE
    _html = Unicode().tag(sync=True)
    _turn = Int(0).tag(sync=True)  # counts the answers, so that the browser knows when one has come
    _roomy = Bool(False).tag(sync=True)
    _projector = Bool(False).tag(sync=True)
    _ipython_display_ = None  # ipywidgets 7 has one, which would keep `_repr_mimebundle_` from being called

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...  # `widget_class` adds a trait for each main value

    def __init__(self, panel: Panel[Any]) -> None:
        self.panel = panel
        self._announced = {name: getattr(panel, name) for name in _main_values(type(panel))}
        super().__init__(_html=panel.html, _roomy=panel.roomy, _projector=panel.projected)
        self.on_msg(self._on_message)
        _widgets[self.model_id] = self

    def picture(self) -> Picture:
        """What the widget shows now."""
        return self.panel.picture()

    def refresh(self) -> None:
        """Send the panel's page to the browser, and tell the observers of every value that has changed."""
        with self.hold_sync():
            self._html = self.panel.html
            self._turn += 1
        for name in self._announced:
            # An observer may change the widget again, so each value is read just before it is announced.
            old, new = self._announced[name], getattr(self.panel, name)
            if old is not new and not (type(old) is type(new) and same(old, new)):
                self._announced[name] = new
                self.notify_change(Bunch(name=name, old=old, new=new, owner=self, type="change"))

    def _on_message(self, _widget: object, content: dict[str, Any], buffers: list[memoryview]) -> None:
        if "act" not in content:
            if "room" in content:
                self.panel.resize(*content["room"])
            else:  # the reader has come back to this widget
                self.panel.look_again()
            self._html = self.panel.html
            return
        self.panel.receive(content["act"], content.get("value"), *map(bytes, buffers))
        while self.panel.downloads:
            name, data = self.panel.downloads.pop()
            self.send({"download": name}, [data])
        self.refresh()

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, object], dict[str, object]]:
        """Beside the live widget goes a still picture, or for an export what the site or a slide needs."""
        data, metadata = super()._repr_mimebundle_() or ({}, {})
        picture = self.picture()
        data |= picture._repr_mimebundle_()
        purpose = os.environ.get(RECORD)
        if purpose == "site":
            data["text/html"] = for_page(self.panel, recorded=True)
        elif purpose == "slides":
            frames = [frame.figure() for frame in self.panel.frames()]
            telling = self.panel.frame_on_show() or len(frames) - 1  # where it opens, or else the end
            if frames:
                data["text/html"] = f'<div class="frames" data-telling="{telling}">{"".join(frames)}</div>'
        return data, metadata


@cache
def widget_class(kind: type) -> type[Widget]:
    """A subclass of `Widget` with a trait for each of the main values of a kind of panel."""
    members: dict[str, object] = {"__doc__": kind.__doc__}
    for name, value in _main_values(kind).items():
        members[name] = PanelValue(read_only=value.fset is None, help=value.__doc__)
    return type(kind.__name__, (Widget,), members)


def _main_values(kind: type) -> dict[str, property]:
    properties = inspect.getmembers(kind, lambda member: isinstance(member, property))
    return {name: value for name, value in properties if not name.startswith("_")}
