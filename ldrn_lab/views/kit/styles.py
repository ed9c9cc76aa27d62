"""The colours, and the styles that a box can have."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

# JupyterLab's background and text, in either theme. A page that has neither gets dark on white.
PAPER = "var(--jp-layout-color0,#fff)"
TEXT = "var(--jp-content-font-color1,#222)"
INK = "currentColor"
# Mid-tones, legible on white and on black. A destination's place in the network's list fixes its colour.
COLOURS = ("#2b7bd6", "#d1620a", "#a259d9", "#0e9594", "#c9479a", "#8f8a1a", "#6a7fe0", "#a9714b")
DASHES = ("", "8 3", "2 3")
GOOD = "#1f9150"  # green
BAD = "#e0393e"  # red
FOCUS = "#e3a008"  # yellow


def colour_of(destinations: Sequence[str], name: str) -> str:
    return COLOURS[destinations.index(name) % len(COLOURS)] if name in destinations else INK


class Style(NamedTuple):
    """How a box is painted. `tint` is the opacity of its fill, and `weight` the width of its outline."""

    fill: str = INK
    tint: float = 0.06
    stroke: str | None = None
    weight: float = 1.5
    radius: float = 3
    dash: str = ""


def outline(colour: str = FOCUS, *, weight: float = 2, radius: float = 3) -> Style:
    """A ring round something, with no fill."""
    return Style("none", tint=0, stroke=colour, weight=weight, radius=radius)


def highlight(colour: str = FOCUS, *, tint: float = 0.16, weight: float = 2, radius: float = 3) -> Style:
    """A wash of colour, with an edge of the same."""
    return Style(colour, tint=tint, stroke=colour, weight=weight, radius=radius)


def tile(colour: str = INK, *, tint: float = 0.07) -> Style:
    """One of many small cells that touch."""
    return Style(colour, tint=tint, radius=2)


ZERO = Style(tint=0.05)  # a matrix's entry that is 0
NONZERO = Style(tint=0.14)
ASSUMED = Style("none", tint=0, stroke="#8a8a8a", weight=1.2, dash="3 2.5")  # round an assumed row
CHOSEN = Style(tint=0.2)  # and an entry of one that is settled
CLEAR = Style(tint=0)
BLANK = Style(tint=0.03, stroke="#8a8a8a", weight=0.4)  # an entry that is not known yet
BAND = Style(tint=0.05)  # behind a line of a table
EMPTY_CARD = Style(tint=0.03, radius=8)
BUTTON = Style(tint=0.1, stroke=INK, weight=0.7)
IDLE_BUTTON = Style(tint=0.02)
