"""The workbench with five experiments to do, one at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .. import examples
from ..network.layers import Network
from ..views.kit.canvas import Act
from ..views.kit.words import counted, listed
from .controls import button, prompt
from .entries import entered_in
from .recording import often, once
from .session import Bench
from .settings import mode_buttons
from .showing import Widget, as_widget
from .workbench import Workbench

Click = tuple[str, int, int, int]  # on an entry of a transfer matrix
ADD = ("entry", 2, 0, 0)  # the click on G2 that adds the wire of experiments 2 and 3
REMOVE = ("entry", 2, 1, 1)  # and the one that takes away the wire of experiment 4


class Experiment(NamedTuple):
    """A task, and the explanation that is shown for just as long as the picture bears it out."""

    step: int  # where it starts
    task: str
    moral: str
    next_click: Callable[[Bench], Act]
    done: Callable[[Bench], bool]
    click: Click | None = None  # the entry that it asks to change, if any


@cache
def _after(click: Click | None) -> Network:
    """The running example after a click on an entry, or after none."""
    net = examples.four_layers()
    return entered_in(net, *click[1:]) if click else net


def _frozen_in_time(state: Bench) -> bool:
    return state.frozen is not None and state.frozen.network == _after(None)


def _next_in_freezing(state: Bench) -> Act:
    if _frozen_in_time(state):
        return ADD
    return ("mode", "freeze") if state.network == _after(None) and not state.frozen else ("reset",)


def _next_in_choosing(state: Bench) -> Act:
    if state.mode != "choose":
        return ("mode", "choose")
    if state.step != 6:
        return ("reset",)
    return ("theta", 1, 0) if state.thetas else ("theta", 0, 3)


def _redesigning(click: Act) -> Callable[[Bench], Act]:
    return lambda state: click if state.mode == "redesign" else ("mode", "redesign")


EXPERIMENTS = (
    Experiment(
        step=0,
        task="Press ▶ (or Play) until step 11. Each step chooses what one port sends. "
        "Follow the yellow ring through the network, and the yellow box along the rows of det H.",
        moral="No det H was ever 0, so no part of the message was lost on the way. Both destinations decode.",
        next_click=lambda state: ("step", 1) if state.outcome.code else ("reset",),
        done=lambda state: state.step == 10 and state.outcome.code is not None,
    ),
    Experiment(
        step=10,
        task="Add a wire to the network: click the ringed entry, at the top left of G2. "
        "Will both destinations still decode?",
        moral="The algorithm built a new code for the new network, and again no det H is 0.",
        next_click=_redesigning(ADD),
        done=lambda state: state.mode == "redesign",
        click=ADD,
    ),
    Experiment(
        step=10,
        task="The network is back as it was. This time, add the wire without telling the relays: "
        "press Freeze the code, and then click the same entry of G2.",
        moral="For t2, det H ends at 0, so its message is gone for good. t1's det H is not 0, so it could "
        "recover the message, if it knew of the new wire. It solves its old equations, and gets nonsense.",
        next_click=_next_in_freezing,
        done=lambda state: _frozen_in_time(state) and not state.thetas,
        click=ADD,
    ),
    Experiment(
        step=10,
        task="The network is back as it was, and the code is no longer frozen. Now take a wire away: "
        "click the ringed 1, in the second row and second column of G2.",
        moral="Only 2 bits a round can leave the shaded nodes, s and a: both ports of b hear the same sum, "
        "and only one transmit port of a has wires. The message still arrives, but more slowly.",
        next_click=lambda state: (
            ("reset",) if state.network == _after(REMOVE) else _redesigning(REMOVE)(state)
        ),
        done=lambda state: state.mode == "redesign" and state.cut is not None,
        click=REMOVE,
    ),
    Experiment(
        step=6,
        task="Be the algorithm. Press Choose it yourself, to get a grid. Each cell is one choice of "
        "the weights θ, by which port b.1 multiplies the two symbols that b hears, before it adds them. "
        "Click a blank cell, and then one that t2 forbids.",
        moral="A marked cell makes that destination's det H = 0. "
        "All that the algorithm does is to pick a blank cell at every port.",
        next_click=_next_in_choosing,
        done=lambda state: bool(state.thetas) and state.stuck_here,
    ),
)
ASTRAY = (
    "You changed an entry that this experiment is not about. The caption below says what that did. "
    "Explore as you like, and press Reset to start the experiment again."
)


def _visit(n: int) -> Bench:
    """The state in which an experiment starts."""
    return Bench(network=_after(None), index=EXPERIMENTS[n].step, experiment=n)


class Tour(Workbench):
    """The widget that `tour` returns."""

    views = {}
    _caption_kind = ""  # the prompt takes the room of its third line
    _walks = [
        [often("experiment"), once(("mode", "freeze")), once("entry")],
        [often("step")],
        [often("experiment"), once(("mode", "choose")), often("theta")],
    ]

    @property  # type: ignore[misc]
    def network(self) -> Network:
        """The network on show. The experiments are about one network, so it cannot be set."""
        return self.state.network

    def document(self, state: Bench) -> dict[str, object]:
        return super().document(state) | {"experiment": state.experiment}

    def from_document(self, document: dict[str, Any]) -> Bench:
        experiment = range(len(EXPERIMENTS)).index(document["experiment"])
        return replace(super().from_document(document), experiment=experiment)

    def _bars(self, state: Bench) -> list[str]:
        return [self._prompt(state), self._stepper(state) + mode_buttons(state) + self._end_buttons(state)]

    def _prompt(self, state: Bench) -> str:
        """The prompt, which also says which control to ring."""
        n = state.experiment
        now = EXPERIMENTS[n]
        last = n + 1 == len(EXPERIMENTS)
        onward: Act = ("experiment", (n + 1) % len(EXPERIMENTS))
        title, label = f"Experiment {n + 1} of {len(EXPERIMENTS)}.", "Skip"
        done = state.network == _after(now.click) and now.done(state)
        if done:
            title, label = "✓ Done.", "Next experiment"
            words, wanted = now.moral, () if last else onward
        elif state.network in (_after(None), _after(now.click)):
            words, wanted = now.task, now.next_click(state)
        else:
            words, wanted = ASTRAY, ("reset",)
        onward_button = button("Start again" if last else label, onward)
        return prompt(title, words, onward_button, done=done, wanted=wanted, last=last)

    def _caption(self, state: Bench) -> str:
        """The workbench's, without the words that the tour has not explained."""
        build, code = state.outcome.build, state.outcome.code
        if build is None:
            return "Nothing gets through this network."
        step = build.steps[state.step]
        terms = []
        for n in np.flatnonzero(step.weights):
            heard = f"what receive port {step.port.node}.{n} hears"
            term = heard if step.layer > 1 else f"part {n} of the message"
            terms.append(term if step.weights[n] == 1 else f"{step.weights[n]} × {term}")
        sends = f"sends {', plus '.join(terms)}" if terms else "stays silent"
        lost = [t for t in step if step.plain(t).det == 0]
        effect = f"det H is 0 for {listed(lost)}" if lost else "no det H is 0"
        story = f"Transmit port {step.port} {sends}. After that, {effect}."
        if code is None:
            return f"{story} The algorithm cannot get past step {len(build.steps)}."
        carries = "The frozen code tries to carry" if state.frozen else "The finished code carries"
        outcome = "Both destinations decode."
        if code.failures():
            outcome = f"The message is garbled at {listed(code.failures())}."
        return f"{story} {carries} {counted(build.rate, 'bit')} a round. {outcome}"

    def _on_experiment(self, state: Bench, n: int) -> Bench:
        return _visit(n)

    def _on_reset(self, state: Bench) -> Bench:
        """Back to the start of this experiment, and not of the tour."""
        return _visit(state.experiment)


def tour() -> Widget:
    """The workbench on the running example, with five prompts that notice when they have been done.

    Returns
    -------
    Widget
        An ipywidgets widget, with the traits of `workbench`. Its `network` cannot be set.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> print(lab.widgets.tour().code.rate)
    3
    """
    return as_widget(Tour(_visit(0)))
