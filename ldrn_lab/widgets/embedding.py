"""From a panel to an element of the site."""

from __future__ import annotations

import base64
import gzip
import pickle
from typing import Any

from .panel import Panel
from .recording import packed


def for_page(panel: Panel[Any], recorded: bool = False) -> str:
    """The HTML from which the site's script makes a live widget. A `recorded` one works without Python."""
    pickled = base64.b64encode(gzip.compress(pickle.dumps(panel), mtime=0)).decode()
    recording = f' data-packed="{packed(panel.recording())}"' if recorded else ""
    return (
        f'<div class="recorded" data-kind="{type(panel).__name__}" data-panel="{pickled}" '
        f'data-roomy="{panel.roomy:d}"{recording}>{panel.picture().figure()}</div>'
    )
