"""The widget that shows the Rounds view alone."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from .. import examples
from ..network.code import Code
from ..network.layers import Network
from ..views.kit.picture import Picture
from .frame import Frame, opening
from .panel import Stepped, given
from .recording import AGAIN, often, once
from .session import Bench
from .showing import as_widget
from .topics import rounds as topic
from .topics import topic_of

if TYPE_CHECKING:
    from .jupyter import Widget


class Rounds(Frame, Stepped[Bench]):
    """The widget that `rounds` returns."""

    _walks = [
        [often("weight"), once(("modulus", [1, 0, 1])), often("weight"), once("focus")],
        [once("focus"), often("step")],
        [once(("rounds", 1)), once(("entry", 2)), AGAIN],
        [once("weight"), once(("example", "tight, GF(3)")), once(("rounds", 1)), often("weight")],
    ]

    @property
    def code(self) -> Code | None:
        """The code on show, which may fail. It is None at capacity 0."""
        return topic_of(self.state).code(self.state)

    @property
    def rounds(self) -> int:
        """k, or 0 if there is no code. Setting it starts afresh, with an irreducible modulus."""
        return self.code.rounds if self.code else 0

    @rounds.setter
    def rounds(self, k: int) -> None:
        self._set("rounds", k, "rounds", k)

    def frames(self) -> list[Picture]:
        """A slide has room for just the network and the port's card, and says just what is happening."""
        pictures = [picture.only(0, 2) for picture in super().frames()]
        stories = [topic.Rounds().story(self._at_frame(self.state, n)) for n in range(len(pictures) - 1)]
        return [
            replace(each, caption=story) for each, story in zip(pictures, stories, strict=False)
        ] + pictures[-1:]


def rounds(network: Network | None = None) -> Widget:
    """Send a message through a network in k rounds, and see F·A = H as polynomials in D and as blocks.

    This is the D-transform: k symbols in a row are read as one polynomial in D. Change k, the modulus, a
    port's weights or an entry of a transfer matrix, and see who can still decode.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.tight(2)`.

    Returns
    -------
    Widget
        A widget, whose traits `network`, `rounds` and `step` can be set. `step` says how far the message has
        come. Its `code` is the code on show.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> code = lab.widgets.rounds().code
    >>> code.rounds, code.modulus, code.failures()
    (2, (1, 1, 1), [])
    """
    return as_widget(Rounds(opening(given(network, examples.tight(2)), "rounds")))
