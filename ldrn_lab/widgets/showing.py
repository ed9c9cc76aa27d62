"""From a panel to Jupyter's widget.

anywidget is imported only here, on first use, since a browser has none.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .panel import Panel

if TYPE_CHECKING:
    from .jupyter import Widget


def as_widget(panel: Panel[Any]) -> Widget:
    """A widget that shows the panel."""
    from .jupyter import widget_class

    kind: type = type(panel)
    return widget_class(kind)(panel)
