"""From a panel to Jupyter's widget. anywidget is imported only here, on first use."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from .panel import Panel

if TYPE_CHECKING:
    from .jupyter import Widget as Widget
else:
    Widget = Any  # so that a function can promise one without loading anywidget


def as_widget(panel: Panel[Any]) -> Widget:
    """A widget that shows the panel. A browser has no anywidget, so there the panel stands for itself."""
    if sys.platform == "emscripten":
        return panel
    from .jupyter import widget_class

    kind: type = type(panel)
    return widget_class(kind)(panel)
