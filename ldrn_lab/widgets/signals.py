"""Bits on their levels, crossing one wireless hop, and one link with real noise."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..algebra.linalg import identity
from ..algebra.matrices import as_vector
from ..graphs.wireless import shift
from ..network.layers import Network
from ..support.dice import Dice
from ..support.errors import require_kind
from ..views.kit.picture import Picture
from ..views.noise import Link, errors
from ..views.signals import levels
from .controls import button, select
from .entries import entered_at
from .panel import Panel, State, set_by_menu
from .recording import often, once
from .showing import Widget, as_widget

LEVELS = 4  # the bits in a signal, and so the largest gain
GAINS = {("a", "c"): 4, ("b", "c"): 2, ("a", "d"): 1, ("b", "d"): 3}
WORDS = 1000  # sent over the noisy link at a time


@dataclass(frozen=True, kw_only=True)
class Sending(State):
    """What the two radios send."""

    bits: tuple[int, ...]  # a's, and then b's


class Signals(Panel[Sending]):
    """The widget that `signals` returns."""

    _walks = [[often("bit"), once(("gain", "b", "c", 3), ("gain", "b", "c", 4))], [once("gain")]]

    @property
    def bits(self) -> tuple[int, ...]:
        """The four bits that a sends, and then b's."""
        return self.state.bits

    @bits.setter
    def bits(self, bits: Sequence[int]) -> None:
        self.show(replace(self.state, bits=tuple(as_vector(bits, 2, "The bits", 2 * LEVELS).tolist())))

    def _draw(self, state: Sending) -> Picture:
        return levels(state.network, np.array(state.bits))

    def _controls(self, state: Sending) -> str:
        menus = []
        for u, v in GAINS:
            gain = int(state.network.block(u, v).sum())  # a shift has a 1 for each bit that gets through
            menus.append(select(f"{u} → {v}", ("gain", u, v), range(LEVELS + 1), gain))
        return "Gains:" + "".join(menus)

    def _on_gain(self, state: Sending, u: str, v: str, gain: int) -> Sending:
        return replace(state, network=state.network.with_link(u, v, shift(LEVELS, gain)))

    def _on_bit(self, state: Sending, q: int, _row: int, _column: int, typed: str | None = None) -> Sending:
        return replace(state, bits=entered_at(state.bits, q, typed, 2))


@dataclass(frozen=True, kw_only=True)
class Noisy(State):
    """One link with Gaussian noise. Its network is what the model makes of the link."""

    margin: int = 0
    noise: float = 1
    batch: int = 1  # the seed. This one is typical: as in 94% of batches, no draw exceeds 4.

    @property
    def link(self) -> Link:
        return Link(len(self.network.block("a", "c")), self.margin, self.noise)


def _one_link(gain: int) -> Network:
    return Network([["a"], ["c"]], {("a", "c"): identity(gain)}, ["c"])


def _gaussian(dice: Dice) -> float:
    """A draw with standard deviation 1, by the Box–Muller transform."""
    u, v = (n / 2**30 for n in dice.several(range(1, 2**30), 2))
    return math.sqrt(-2 * math.log(u)) * math.cos(math.tau * v)


class NoisyLink(Panel[Noisy]):
    """The widget that `signals(noise=True)` returns."""

    _walks = [[often("gain", "margin", "noise")], [once("again"), once("again"), often("margin")]]

    @set_by_menu
    def gain(self) -> int:
        """The link's levels, from 4 to 10."""
        return self.state.link.gain

    @set_by_menu
    def margin(self) -> int:
        """How many of the lowest levels are unused: at most 4, and fewer than the gain."""
        return self.state.margin

    @set_by_menu
    def noise(self) -> float:
        """The noise's standard deviation: 0, 0.25, 0.5, 1 or 2."""
        return self.state.noise

    def _draw(self, state: Noisy) -> Picture:
        link, dice = state.link, Dice("noise", state.batch)
        draws = [_gaussian(dice) for _ in range(WORDS)]
        return errors(link, list(zip(dice.several(range(1 << link.bits), WORDS), draws, strict=True)))

    def _controls(self, state: Noisy) -> str:
        return (
            select("Unused levels", "margin", range(min(5, state.link.gain)), state.margin)
            + select("Gain", "gain", range(4, 11), state.link.gain)
            + select("Noise", "noise", (0, 0.25, 0.5, 1, 2), state.noise)
            + button("Send again", ("again",))
        )

    def _on_gain(self, state: Noisy, gain: int) -> Noisy:
        return replace(state, network=_one_link(gain), margin=min(state.margin, gain - 1))

    def _on_margin(self, state: Noisy, margin: int) -> Noisy:
        return replace(state, margin=margin)

    def _on_noise(self, state: Noisy, noise: float) -> Noisy:
        return replace(state, noise=noise)

    def _on_again(self, state: Noisy) -> Noisy:
        return replace(state, batch=state.batch + 1)


def signals(*, noise: bool = False) -> Widget:
    """Let two radios send to two others: set the gains, flip bits, and see them arrive and collide.

    A link of gain n passes the n strongest bits, and bits that arrive on one level add modulo 2.

    Parameters
    ----------
    noise : bool, default False
        Whether to show one link with Gaussian noise instead. It counts each level's errors in 1,000 words,
        and the lowest levels can be left unused as a margin.

    Returns
    -------
    Widget
        A widget. Its `network` has the gains on show, in the hop from a and b to c and d. Its trait `bits`
        can be set. With noise, `network` is the one link, and the traits are `gain`, `margin` and `noise`.

    Raises
    ------
    InputError
        If `noise` is not True or False.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.widgets.signals().network.block("b", "c").tolist()
    [[0, 0, 0, 0], [0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0]]
    >>> link = lab.widgets.signals(noise=True)
    >>> link.margin = 3
    >>> lab.draw(link).caption.split(". ")[-1]
    'The exact chance is about 1 in 32,000.'
    """
    if require_kind(noise, bool, "noise", "True or False"):
        return as_widget(NoisyLink(Noisy(network=_one_link(LEVELS))))
    links = {("s", "a"): identity(2 * LEVELS)[:LEVELS], ("s", "b"): identity(2 * LEVELS)[LEVELS:]}
    links |= {ends: shift(LEVELS, gain) for ends, gain in GAINS.items()}
    net = Network([["s"], ["a", "b"], ["c", "d"]], links, ["c", "d"])
    return as_widget(Signals(Sending(network=net, bits=(1, 0, 1, 1, 1, 1, 0, 1))))
