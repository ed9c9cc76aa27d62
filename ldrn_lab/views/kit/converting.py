"""SVG to PNG and to vector PDF, on a machine that may have no fonts."""

from __future__ import annotations

import atexit
import base64
import io
import re
import shutil
import tempfile
import unicodedata
from functools import cache
from importlib.metadata import distribution
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

_IN_TEXT = "(?=[^<>]*<(?:/text|/?tspan))"
# These only change the emoji before them: the joiner, the colour selector, the keycap, skin tones and tags.
# Left in the text after a tspan, they or a flag can crash vl-convert, which then never works again.
_MODIFIERS = "\u200d\ufe0f\u20e3\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f"
_FLAG_LETTERS = {0x1F1E6 + n: ord("A") + n for n in range(26)}  # with no font for it, Brazil's flag is BR
_ONLY_PLACES = (
    "<style>* {visibility: hidden; opacity: 1; fill-opacity: 1; stroke: none} "
    ".emoji-place {visibility: visible}</style>"
)


def to_png(svg: str, scale: float) -> bytes:
    return _png(_drawable(svg), scale)


def to_pdf(svg: str) -> bytes:
    return bytes(_converter().svg_to_pdf(_drawable(svg)))


def _png(svg: str, scale: float = 1) -> bytes:
    return bytes(_converter().svg_to_png(svg, scale=scale))


def _drawable(svg: str) -> str:
    """vl-convert's italic font has a blank ·, and it drops text if none of its font families is found."""
    svg = re.sub(f"·{_IN_TEXT}", '<tspan font-style="normal">·</tspan>', svg)
    svg = _emoji_as_images(svg.replace(',serif"', ',serif,DejaVu Serif"'))
    return re.sub(f"[{_MODIFIERS}]", "", svg).translate(_FLAG_LETTERS)


def _emoji_as_images(svg: str) -> str:
    """vl-convert cannot put a colour or bitmap font in a PDF, and among letters it loses flags even in a PNG.

    So hidden squares keep the place of each run of emoji, and an image is laid over them. To learn where the
    squares are, we draw them alone, each run's in a colour that is its number.
    """
    emoji = "".join(filter(_is_emoji, set(re.sub(f"[\0-\x7f{_MODIFIERS}]", "", svg))))
    if not emoji:
        return svg
    images: list[str] = []

    def place(run: re.Match[str]) -> str:
        image, squares = _image(run[0])
        if not squares:
            return "\ufffd"
        images.append(image)
        return (
            '<tspan class="emoji-place" visibility="hidden" font-family="DejaVu Sans" font-size="130%" '
            f'fill="#{len(images):06x}">{"■" * squares}</tspan>'
        )

    svg = re.sub(f"[{emoji}][{emoji}{_MODIFIERS}]*{_IN_TEXT}", place, svg)
    start, end, _ = re.sub(f"[{_MODIFIERS}]", "", svg).rpartition("</svg>")
    pixels = _pixels(start + _ONLY_PLACES + end, scale=2)
    height, width, _ = pixels.shape
    rows, columns = np.nonzero(pixels[:, :, 3] == 255)
    numbers = pixels[rows, columns, :3] @ [1 << 16, 1 << 8, 1]
    for number, image in enumerate(images, 1):
        x, y = columns[numbers == number], rows[numbers == number]
        if x.size:
            start += (
                f'<image x="{(x.min() - 1) / width:.3%}" width="{(np.ptp(x) + 3) / width:.3%}" '
                f'y="{(y.min() - 1) / height:.3%}" height="{(np.ptp(y) + 3) / height:.3%}" href="{image}"/>'
            )
    return start + end


@cache
def _is_emoji(sign: str) -> bool:
    """Does this machine draw the sign in colours of its own, or from a font that a PDF cannot hold?"""
    if not sign.isprintable() and unicodedata.category(sign) not in ("Cn", "Co"):
        return False  # but a sign that is private, or newer than this Python, may well be in a font
    try:
        _converter().svg_to_pdf(_alone(sign))
    except RuntimeError:
        return True
    return _png(_alone(sign, "red")) == _png(_alone(sign, "blue")) != _png(_alone(" "))


@cache
def _image(emoji: str) -> tuple[str, int]:
    """Some emoji as a data URL, and its width in squares, which is 0 if nothing can be drawn."""
    from matplotlib.image import imsave

    pixels = _pixels(_alone(emoji), scale=6)
    rows, columns = np.nonzero(pixels[:, :, 3])
    if not rows.size:
        return "", 0
    file = io.BytesIO()
    imsave(file, pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1].copy(), format="png")
    squares = max(1, round(int(np.ptp(columns)) / 120))  # an emoji is a little wider than its 96 pixels
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}", squares


def _alone(text: str, colour: str = "#222") -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{24 * len(text) + 16}" height="32">'
        f'<text x="8" y="22" font-family="Liberation Sans" font-size="16" fill="{colour}">{text}</text></svg>'
    )


def _pixels(svg: str, scale: float) -> NDArray[np.uint8]:
    """The drawing's rows of red, green, blue and opacity."""
    from matplotlib.image import imread

    return np.asarray(np.rint(255 * imread(io.BytesIO(_png(svg, scale)))), dtype=np.uint8)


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
