"""From a panel to what shows it: Jupyter's widget, or an element of the site."""

from __future__ import annotations

import base64
import gzip
import pickle
import sys
from typing import TYPE_CHECKING, Any

from .panel import Panel
from .recording import packed

if TYPE_CHECKING:
    from .jupyter import Widget


def as_widget(panel: Panel[Any]) -> Widget:
    """A widget that shows the panel. A browser has no anywidget, so there the panel stands for itself."""
    if sys.platform == "emscripten":
        return panel
    from .jupyter import widget_class

    kind: type = type(panel)
    return widget_class(kind)(panel)


def for_page(panel: Panel[Any], recorded: bool = False) -> str:
    """The HTML from which the site's script makes a live widget. A `recorded` one works without Python."""
    pickled = base64.b64encode(gzip.compress(pickle.dumps(panel), mtime=0)).decode()
    recording = f' data-packed="{packed(panel.recording())}"' if recorded else ""
    return (
        f'<div class="recorded" data-kind="{type(panel).__name__}" data-panel="{pickled}" '
        f'data-roomy="{panel.roomy:d}"{recording}>{panel.picture().figure()}</div>'
    )
