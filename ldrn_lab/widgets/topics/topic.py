"""What the frame asks of a view, and the pieces that several views share."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from ...network.code import Code
from ...views.frame import Layout
from ...views.kit.canvas import Canvas
from ...views.kit.grids import Submatrix
from ..controls import button, group, select
from ..panel import Place
from ..session import Bench, at_telling_step

_WAYS = {False: "Search", True: "Pick by hand"}  # to come by a flow


class Topic:
    """A view holds no state. It answers the act ("name", ...) with a new state in a method `on_name`."""

    def is_open(self, state: Bench) -> bool:
        """Is there anything for this view to draw? If not, `draw` and `caption` are not called."""
        return True

    def controls(self, state: Bench) -> str:
        """The controls that this view needs, beside the buttons that step."""
        raise NotImplementedError

    def draw(self, c: Canvas, places: Layout, state: Bench) -> None:
        raise NotImplementedError

    def caption(self, state: Bench) -> list[str]:
        """Sentences on what the picture shows. They follow the news of the last act, if there is any."""
        raise NotImplementedError

    def after_edit(self, before: Bench, after: Bench) -> Bench:
        """An entry of G has changed. Keep the reader's place, and add to the news what that did here."""
        return after

    def first_port(self, state: Bench) -> Bench:
        """Go to the port at which this view opens."""
        return at_telling_step(state)

    def code(self, state: Bench) -> Code | None:
        """The code on show."""
        return state.outcome.code

    # A view that has steps fills in these.

    def place(self, state: Bench) -> Place:
        return Place()

    def at_frame(self, state: Bench, index: int) -> Bench:
        raise NotImplementedError


def destination_menu(state: Bench, label: str, current: str, bare: bool = False) -> str:
    """Nothing, if there is only one destination."""
    destinations = state.network.destinations
    return select(label, "focus", destinations, current, bare=bare) if len(destinations) > 1 else ""


def flow_controls(state: Bench) -> str:
    """What both topics of the Flows view have."""
    ways = [button(label, ("picking", way), pressed=way == state.picking) for way, label in _WAYS.items()]
    return destination_menu(state, "To", state.destination) + group(*ways)


def changed_hops(before: Iterable[Submatrix], after: Iterable[Submatrix]) -> list[int]:
    """The hops in which the same rows and columns of G now hold other entries."""
    pairs = zip(before, after, strict=True)
    return [was.hop for was, now in pairs if not np.array_equal(was.entries, now.entries)]


def change(before: Fraction | int, after: Fraction | int) -> str:
    """How a number has changed, as the end of a sentence.

    >>> change(2, 3), change(2, 2)
    ('rose from 2 to 3', 'stays 2')
    """
    verb = "rose" if after > before else "fell"
    return f"stays {after}" if before == after else f"{verb} from {before} to {after}"
