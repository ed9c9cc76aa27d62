"""The opening puzzle, which starts with one control and adds one thing at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .. import examples
from ..flow.largest import find_flow
from ..multicast.construction import construct
from ..network.layers import Network
from ..views import puzzle as view
from ..views.kit.canvas import Act
from ..views.kit.picture import Picture
from .controls import button, group, prompt
from .crosstalk import sending_buttons
from .entries import entered_in
from .panel import Panel, Request, State
from .recording import AGAIN, often, once
from .showing import Widget, as_widget

WIRE = ("entry", 2, 3, 0)  # the click on G2 that cuts the wire from a to t2, or puts it back
CHOOSING, CUTTING, MATRIX, PRODUCTS, MENDING = range(5)


@dataclass(frozen=True, kw_only=True)
class Attempt(State):
    """How far the reader has got. The stage is the `index`."""

    sent: tuple[tuple[int, ...], ...] = ((1, 0), (1, 1), (1, 1))  # the coding vectors of a, b and c
    is_chosen: bool = True  # has the reader said what b sends?
    has_asked: bool = False  # has the algorithm been run on this network?
    is_solved: bool = False  # has this stage's task been done?

    @property
    def scene(self) -> view.Scene:
        return view.Scene(self.network, np.array(self.sent, dtype=np.int64), self.is_chosen)

    @property
    def has_wire(self) -> bool:
        return bool(self.network.G(2)[WIRE[2:]])


class Stage(NamedTuple):
    """A task, and what is said once it has been done."""

    task: str
    moral: str
    done: Callable[[Attempt], bool]
    wanted: Act = ()  # the control to ring


STAGES = (
    Stage(
        "The source s must get two pictures to both listeners, t1 and t2. You are relay b. You hear both, "
        "but can send only one picture. Where wires meet, pictures add up, and two filled pixels cancel.",
        "Only the sum suits both listeners. Adding a picture a second time takes it away again, so each of "
        "them can undo the mixing. Relays that send sums are using a code.",
        lambda state: state.is_chosen and not state.scene.lost(),
    ),
    Stage(
        "Radio links come and go. Press Cut, on the wire from a to t2. The relays go on sending what they "
        "sent before. Will t2 still get both pictures?",
        "Without that wire, t2 hears the same sum twice. A code that suits one network can fail on another.",
        lambda state: not state.has_wire,
        WIRE,
    ),
    Stage(
        "The matrix G2 lists the wires that leave the relays. It has a column for each relay, and a row for "
        "each numbered circle where a listener hears. The ringed 0 is the wire that you cut. Click it.",
        "Each 1 in this transfer matrix is a wire, and each 0 is a wire that is missing. Click any entry, to "
        "see its wire come or go.",
        lambda state: state.has_wire,
        WIRE,
    ),
    Stage(
        "The matrix A says how much heart and house each relay sends, and F is a listener's two rows of G2. "
        "H = F × A is what that listener hears. As with pixels, 1 + 1 = 0. "
        "Click the ringed entry, and watch H.",
        "A listener gets both pictures just when its H is nonsingular, which means that det H is not 0. So "
        "a code must keep every H nonsingular at once.",
        lambda state: bool(state.scene.lost()),
        WIRE,
    ),
    Stage(
        "With that wire cut, your code fails. Trial and error would find another here, but a large network "
        "has too many codes to try. The paper's algorithm needs no such search. Let it choose.",
        "If each listener could get the message with the relays working for it alone, then one code serves "
        "them all at once, and the algorithm finds it quickly. Change any entry of G2, and ask again.",
        lambda state: state.has_asked and not state.scene.lost(),
        ("mend",),
    ),
)


def _start(stage: int) -> Attempt:
    net = examples.crosstalk()
    if stage in (MATRIX, MENDING):
        net = entered_in(net, *WIRE[1:])
    return Attempt(network=net, index=stage, is_chosen=stage != CHOOSING)


def _beyond_help(net: Network) -> list[str]:
    """The destinations that could not get both pictures even if they were served alone."""
    return [t for t in net.destinations if find_flow(net, t).rate < 2]


def _fate(scene: view.Scene, t: str) -> str:
    heard = [view.named(row) for row in scene.H(t) if row.any()]
    if t not in scene.lost():
        return f"{t} can work out both pictures."
    if not heard:
        return f"{t} hears nothing."
    if len(heard) == 1:
        return f"{t} hears only {heard[0]}."
    if heard[0] == heard[1]:
        return f"{t} hears {heard[0]} twice."
    return f"One of the pictures that {t} hears is a multiple of the other."


def _caption(state: Attempt) -> str:
    scene = state.scene
    a, b, c = map(view.named, scene.A)
    if not state.is_chosen:
        return (
            "The source and the relays show what they send, and the listeners show what they hear. Relay a "
            "sends the heart, and c sends heart + house. Press a button to choose what b sends."
        )
    fates = " ".join(_fate(scene, t) for t in state.network.destinations)
    if state.index == CHOOSING:
        mixed = view.named(scene.H("t2")[1])
        return f"b sends {b}. At t2, the heart from a is added to that, which gives {mixed}. {fates}"
    if not state.has_asked:
        return f"b sends {b}. {fates}"
    if scene.lost():
        return (
            f"No code can help: with these wires, {_beyond_help(state.network)[0]} could not get two "
            "pictures even with the relays working for it alone. Change an entry of G2, and ask again."
        )
    choice = f"The algorithm chose: a sends {a}, b sends {b}, and c sends {c}."
    if scene.A.max() > 1:
        return (
            f"{choice} It never undoes a choice, and got stuck with plain sums, so it took the pixels in "
            "pairs. Here 2 and 3 are labels for ways to stir a pair."
        )
    if state.network == _start(MENDING).network:
        return f"{choice} The house by itself works now, because a's heart is no longer added to it at t2."
    return f"{choice} {fates}"


class Puzzle(Panel[Attempt]):
    """The widget that `puzzle` returns."""

    _walks = [
        [often("send", "stage", "entry", "mend"), once("entry"), AGAIN],
        [often("send", "stage", "entry", "mend"), once("entry"), once("mend")],
    ]

    def __init__(self) -> None:
        super().__init__(_start(CHOOSING))

    def _likely(self, state: Attempt, act: Request) -> bool:
        return act[0] != "entry" or (tuple(act) == WIRE and not state.has_asked)

    def _draw(self, state: Attempt) -> Picture:
        return view.puzzle(
            state.scene,
            self.opening.network,
            _caption(state),
            cut=WIRE if state.index == CUTTING and state.has_wire else None,
            matrix=state.index >= MATRIX,
            cards=state.index >= PRODUCTS,
        )

    def _bars(self, state: Attempt) -> list[str]:
        n, stage = state.index, STAGES[state.index]
        if not state.is_solved:
            words = prompt(f"{n + 1} of {len(STAGES)}.", stage.task, wanted=stage.wanted)
        elif n == MENDING:
            words = prompt("✓ The theorem.", stage.moral, done=True)
        else:
            onward = ("stage", n + 1)
            words = prompt("✓", stage.moral, button("Next", onward, kind="main"), done=True, wanted=onward)
        return [words, self._controls(state) + self._end_buttons(state)]

    def _controls(self, state: Attempt) -> str:
        if state.index == MENDING:
            return button("Let the algorithm choose", ("mend",), kind="big")
        if state.index != CHOOSING:
            return ""
        return sending_buttons(view.named, state.sent[1] if state.is_chosen else None)

    def _end_buttons(self, state: Attempt) -> str:
        """The first stage has none, since its four buttons can undo each other."""
        if state.index == CHOOSING:
            return ""
        back = button("Back", ("stage", state.index - 1))
        return group(back, button("Reset", ("reset",)), kind="group end")

    def answer(self, state: Attempt, act: Request) -> Attempt:
        """A stage stays solved while the reader explores it. The first follows the button that is down."""
        after = super().answer(state, act)
        stays = after.is_solved and after.index != CHOOSING
        return replace(after, is_solved=stays or STAGES[after.index].done(after))

    def _on_send(self, state: Attempt, *row: int) -> Attempt:
        return replace(state, sent=(state.sent[0], row, state.sent[2]), is_chosen=True)

    def _on_stage(self, state: Attempt, stage: int) -> Attempt:
        return _start(stage)

    def _on_entry(self, state: Attempt, hop: int, row: int, column: int, typed: str | None = None) -> Attempt:
        return replace(state, network=entered_in(state.network, hop, row, column, typed), has_asked=False)

    def _on_mend(self, state: Attempt) -> Attempt:
        if _beyond_help(state.network):
            return replace(state, has_asked=True)
        X = construct(state.network, rounds="fewest").steps[-1].X
        return replace(state, sent=tuple(map(tuple, X.tolist())), has_asked=True)


def puzzle() -> Widget:
    """The course's opening puzzle: be the relay, then cut a wire, watch F·A, and let the algorithm mend it.

    Returns
    -------
    Widget
        A widget, which has `network`. It starts with four buttons, and adds one thing at each of five stages.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.widgets.puzzle().network == lab.examples.crosstalk()
    True
    """
    return as_widget(Puzzle())
