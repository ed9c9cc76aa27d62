"""One link with Gaussian noise: where a word lands, and which levels come out wrong."""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

from .kit.canvas import Area, Canvas
from .kit.picture import Picture
from .kit.styles import BAD, GOOD, INK, tile
from .kit.words import counted

EXAMPLE = "1011011010"  # its first bits are the word on the left
DOTS = 100
REACH, UNIT, AXIS = 8.6, 24, 232  # the amplitudes in view on each side, the pixels for each, and their height


class Link(NamedTuple):
    """A link whose lowest `margin` levels are unused. `noise` is a standard deviation."""

    gain: int
    margin: int
    noise: float

    @property
    def bits(self) -> int:
        return self.gain - self.margin

    @property
    def spacing(self) -> int:
        return 1 << self.margin

    @property
    def chance(self) -> float:
        """That a random word is misread. The two words at the ends have only one neighbour each."""
        both_ways = math.erfc(self.spacing / 2 / self.noise / math.sqrt(2)) if self.noise else 0
        return (1 - 0.5**self.bits) * both_ways

    def flipped(self, word: int, draw: float) -> int:
        """The wrong bits of the nearest word to what arrives. `draw` is the noise in standard deviations."""
        nearest = word + round(draw * self.noise / self.spacing)
        return word ^ min(max(nearest, 0), (1 << self.bits) - 1)


def errors(link: Link, samples: list[tuple[int, float]]) -> Picture:
    """Each level's errors in some words with their draws, and where the first draws take one word."""
    c = Canvas()
    flips = [link.flipped(*sample) for sample in samples]
    with c.part(Area(x=0, y=0, width=430, height=290)):
        _draw_landings(c, link, [draw for _, draw in samples[:DOTS]])
    with c.part(Area(x=460, y=0, width=400, height=290)):
        _draw_levels(c, link, flips)
    return c.picture(
        290,
        f"With {counted(link.margin, 'level')} unused, a word has {counted(link.bits, 'bit')} and the "
        f"amplitudes stand {link.spacing} apart. Noise of size {link.noise} spoiled "
        f"{sum(map(bool, flips))} of {len(flips):,} words. The exact chance is {_chance(link)}.",
    )


def _chance(link: Link) -> str:
    if link.chance >= 0.001:
        return f"{link.chance:.1%}"
    if link.chance >= 1e-9:
        return f"about 1 in {float(f'{1 / link.chance:.2g}'):,.0f}"
    return "less than 1 in a billion" if link.noise else "0"


def _draw_landings(c: Canvas, link: Link, draws: list[float]) -> None:
    """The amplitudes near the example's, and a pile of dots where it arrives."""
    word, last = int(EXAMPLE[: link.bits], 2), (1 << link.bits) - 1
    title = f"The word {EXAMPLE[: link.bits]}, sent {len(draws)} times"
    c.title(215, 12, title)
    half = link.spacing / 2
    band = half + (REACH if word == last else half)  # whatever lands above the last word is read as it
    c.box(215 - UNIT * half, 54, UNIT * band, AXIS - 54, tile(GOOD, tint=0.16))
    wrong = sum(bool(link.flipped(word, draw)) for draw in draws)
    c.verdict(90, 38, True, f"{len(draws) - wrong} in the band")
    c.verdict(230, 38, False, f"{wrong} misread")
    piles = [math.floor(4 * draw * link.noise) for draw in draws]  # four piles to a unit
    rise, heights = min(7, 168 / max(Counter(piles).values())), Counter[int]()
    for pile, draw in zip(piles, draws, strict=True):
        x = 215 + (UNIT * (pile + 0.5) / 4 if link.noise else 0)
        c.dot(x, AXIS - 5 - rise * heights[pile], radius=2.8, fill=BAD if link.flipped(word, draw) else GOOD)
        heights[pile] += 1
    c.lines([(215 - UNIT * REACH, AXIS, 215 + UNIT * REACH, AXIS)])
    steps = int(REACH / link.spacing)
    with c.spoken(f"The word's amplitude is {word * link.spacing}."):
        for other in range(max(0, word - steps), min(last, word + steps) + 1):
            x, amplitude = 215 + UNIT * link.spacing * (other - word), other * link.spacing
            c.lines([(x, AXIS, x, AXIS + 8)], weight=2)
            if link.margin or link.gain < 7 or (other - word) % 2 == 0:  # three digits need more room
                c.text(x, AXIS + 20, amplitude, anchor="middle", bold=other == word, faint=other != word)
    c.text(215, AXIS + 45, "What arrives. Each tick is a word's amplitude.", anchor="middle")


def _draw_levels(c: Canvas, link: Link, flips: list[int]) -> None:
    """A bar for each level, with the strongest at the top."""
    c.title(660, 12, f"Wrong bits in {len(flips):,} random words")
    pitch = min(40, 250 // link.gain)
    for level in range(link.gain):
        y = 34 + pitch * (level + 0.5)
        c.text(524, y, f"level {level}", anchor="end", faint=level >= link.bits)
        if level >= link.bits:
            c.text(540, y, "unused", faint=True, italic=True)
            continue
        wrong = sum(flip >> (link.bits - 1 - level) & 1 for flip in flips)
        width = 480 * wrong / len(flips)
        c.box(534, y - 9, width, 18, tile(BAD, tint=0.75))
        c.text(540 + width, y, wrong, colour=BAD if wrong else INK, bold=bool(wrong))
    c.lines([(534, 34, 534, 34 + pitch * link.gain)])
