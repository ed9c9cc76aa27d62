"""The workbench with five experiments to do, one at a time."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any, NamedTuple

from .. import examples
from ..views.kit.words import counted, listed
from .bench import Workbench
from .controls import button
from .session import Bench


class Experiment(NamedTuple):
    step: int  # where it starts
    task: str
    ringed: Callable[[Bench], list[Any]]  # the click to make next
    done: Callable[[Bench], bool]
    moral: str


_ADD = ["entry", 2, 0, 0]
EXPERIMENTS = (
    Experiment(
        0,
        "Press ▶ (or Play) until step 11. Each step chooses what one port sends. "
        "Follow the yellow ring through the network, and the yellow box along the rows of det H.",
        lambda state: ["step", 1],
        lambda state: state.step == 10,
        "No det H was ever 0, so no part of the message was lost on the way. Both destinations decode.",
    ),
    Experiment(
        10,
        "Add a wire to the network: click the ringed entry, at the top left of G2. "
        "Will both destinations still decode?",
        lambda state: _ADD,
        lambda state: state.mode == "redesign" and state.network != examples.four_layers(),
        "The algorithm built a new code for the new network, and again no det H is 0.",
    ),
    Experiment(
        10,
        "The network is back as it was. This time, add the wire without telling the relays: "
        "press Freeze the code, and then click the same entry of G2.",
        lambda state: _ADD if state.frozen else ["mode", "freeze"],
        lambda state: bool(state.outcome.code and state.outcome.code.failures()),
        "For t2, det H ends at 0, so its message is gone for good. t1's det H is not 0, so it could "
        "recover the message, if it knew of the new wire. It solves its old equations, and gets nonsense.",
    ),
    Experiment(
        10,
        "The network is back as it was, and the code is no longer frozen. Now take a wire away: "
        "click the ringed 1, in the second row and second column of G2.",
        lambda state: ["entry", 2, 1, 1],
        lambda state: bool(state.outcome.build and state.outcome.build.rate < 3),
        "Only 2 bits a round can leave the dark nodes, s and a: both ports of b hear the same sum, "
        "and only one transmit port of a has wires. The message still arrives, but more slowly.",
    ),
    Experiment(
        6,
        "Be the algorithm. Press Choose it yourself. Each cell of the grid is one way for b's transmit "
        "port 1 to weight and add what b's ports hear. Click a blank cell, and then one marked t2. "
        "The equations can wait.",
        lambda state: (
            ["mode", "choose"]
            if state.mode != "choose"
            else ["theta", 1, 0]
            if state.thetas
            else ["theta", 0, 3]
        ),
        lambda state: bool(state.thetas and not state.outcome.code),
        "A marked cell makes that destination's det H = 0. "
        "All that the algorithm does is to pick a blank cell at every port.",
    ),
)


@dataclass(frozen=True, kw_only=True)
class Visit(Bench):
    experiment: int = 0
    done: bool = False

    @property
    def caption(self) -> str:
        """The workbench's, without the words that the tour has not explained."""
        build, code, _, _ = self.outcome
        if build is None:
            return "Nothing gets through this network."
        step = build.steps[self.step]
        terms = [
            f"{weight} × " * (weight != 1)
            + (f"what {step.port.node}.{n} hears" if step.layer > 1 else f"part {n} of the message")
            for n, weight in enumerate(step.weights.tolist())
            if weight
        ]
        sends = f"sends {', plus '.join(terms)}" if terms else "stays silent"
        lost = [t for t in step if step.plain(t).det == 0]
        story = f"Transmit port {step.port} {sends}. After that, " + (
            f"det H is 0 for {listed(lost)}." if lost else "no det H is 0."
        )
        if code is None:
            return f"{story} The algorithm cannot get past step {len(build.steps)}."
        outcome = (
            f"The message is garbled at {listed(code.failures())}."
            if code.failures()
            else "Both destinations decode."
        )
        whole = "The frozen code tries to carry" if self.frozen else "The finished code carries"
        return f"{story} {whole} {counted(build.rate, 'bit')} a round. {outcome}"


def _visit(n: int) -> Visit:
    return Visit(network=examples.four_layers(), index=EXPERIMENTS[n].step, experiment=n)


class Tour(Workbench):
    _walks = [
        ["experiment*", "mode (redesign|freeze)", "entry", "again"],
        ["experiment*", "mode", "step*", "entry 2 (0 0|1 1)", "step*"],
        ["experiment*", "mode choose", "theta*"],
        ["step*", "entry"],
    ]

    def _settings(self, state: Any) -> str:
        n, now = state.experiment, EXPERIMENTS[state.experiment]
        last = n + 1 == len(EXPERIMENTS)
        onward = ["experiment", (n + 1) % len(EXPERIMENTS)]
        title, words = (
            ("✓ Done.", now.moral) if state.done else (f"Experiment {n + 1} of {len(EXPERIMENTS)}.", now.task)
        )
        wanted = escape(
            json.dumps([] if state.done and last else onward if state.done else now.ringed(state))
        )
        return (
            f'<div class="prompt{" done" * state.done}" data-wanted="{wanted}" '
            f'aria-live="polite"><span><b>{title}</b> {words}</span>'
            + button("Start again" if last else "Next experiment" if state.done else "Skip", onward)
            + "</div>"
        )

    def _controls(self, state: Bench) -> str:
        return self._modes(state)

    def _answer(self, state: Bench, act: Sequence[Any]) -> Bench:
        new: Any = super()._answer(state, act)
        return replace(new, done=True) if not new.done and EXPERIMENTS[new.experiment].done(new) else new

    def _on_experiment(self, state: Bench, n: int) -> Bench:
        return _visit(n)

    def _on_reset(self, state: Any) -> Bench:
        """Back to the start of this experiment, and not of the tour."""
        return _visit(state.experiment)


def tour() -> Tour:
    """The workbench on the running example, with five prompts that notice when they have been done."""
    return Tour(_visit(0))
