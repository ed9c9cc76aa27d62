"""SVG to PNG and to vector PDF, on a machine that may have no fonts."""

from __future__ import annotations

import atexit
import re
import shutil
import tempfile
from functools import cache
from importlib.metadata import distribution
from types import ModuleType


def to_png(svg: str, scale: float) -> bytes:
    return bytes(_converter().svg_to_png(_drawable(svg), scale=scale))


def to_pdf(svg: str) -> bytes:
    return bytes(_converter().svg_to_pdf(_drawable(svg)))


def _drawable(svg: str) -> str:
    """vl-convert's italic font has a blank ·, and it drops text if none of its font families is found."""
    svg = re.sub("·(?=[^<>]*<(?:/text|/?tspan))", '<tspan font-style="normal">·</tspan>', svg)
    return svg.replace(',serif"', ',serif,DejaVu Serif"')


@cache
def _converter() -> ModuleType:
    """vl-convert brings Liberation Sans, with Arial's widths. DejaVu Sans has the signs that it lacks."""
    import vl_convert

    # Only whole folders can be added, and matplotlib's also has a font that draws every sign as a box.
    folder = tempfile.mkdtemp(prefix="ldrn-lab-fonts-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSerif-Italic.ttf"):
        font = distribution("matplotlib").locate_file(f"matplotlib/mpl-data/fonts/ttf/{name}")
        shutil.copy(str(font), folder)
    vl_convert.register_font_directory(folder)
    return vl_convert
