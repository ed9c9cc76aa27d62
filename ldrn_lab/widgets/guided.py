"""The workbench with five experiments to do, one at a time."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any, NamedTuple

from .. import examples
from .bench import Workbench
from .controls import button
from .session import Bench


class Experiment(NamedTuple):
    step: int  # where it starts
    task: str
    acts: tuple[list[Any], ...]  # the clicks that do it, which are ringed in turn
    done: Callable[[Bench], bool]
    moral: str


_ADD = ["entry", 2, 0, 0]
EXPERIMENTS = (
    Experiment(
        0,
        "Press ▶ (or Play) until step 11. Each step chooses what one port sends. Follow the yellow ring "
        "through the network, and the yellow box along the rows of det H.",
        (["step", 1],),
        lambda state: state.step == 10,
        "No det H was ever 0, so no part of the message was lost on the way. Both destinations decode.",
    ),
    Experiment(
        10,
        "Add a wire to the network: click the ringed entry, at the top left of G2. "
        "Will both destinations still decode?",
        (_ADD,),
        lambda state: state.mode == "redesign" and state.network != examples.four_layers(),
        "The algorithm built a new code for the new network, and again no det H is 0.",
    ),
    Experiment(
        10,
        "This time, do not tell the relays. Press Freeze the code, and then click the same entry of G2.",
        (["mode", "freeze"], _ADD),
        lambda state: bool(state.outcome.code and state.outcome.code.failures()),
        "The old code is wrong for the new network. Where det H ends at 0, "
        "the message is gone for good. Where it does not, enough arrives, "
        "but the old way of decoding it gives nonsense.",
    ),
    Experiment(
        10,
        "Now take a wire away: click the ringed 1, in the second row and second column of G2.",
        (["entry", 2, 1, 1],),
        lambda state: bool(state.outcome.build and state.outcome.build.rate < 3),
        "The network itself is weaker. Only 2 bits a round can leave the shaded nodes, "
        "so no code can do better than rate 2.",
    ),
    Experiment(
        6,
        "Be the algorithm. Press Choose it yourself. Each cell of the grid is one thing that port b.1 "
        "could send. Click a blank cell, and then one marked t2.",
        (["mode", "choose"], ["theta", 1, 0]),
        lambda state: bool(state.thetas and not state.outcome.code),
        "A marked cell makes that destination's det H = 0. "
        "All that the algorithm does is to pick a blank cell at every port.",
    ),
)


@dataclass(frozen=True, kw_only=True)
class Visit(Bench):
    experiment: int = 0
    done: bool = False


def _visit(n: int) -> Visit:
    return Visit(network=examples.four_layers(), index=EXPERIMENTS[n].step, experiment=n)


class Tour(Workbench):
    def _settings(self, state: Any) -> str:
        n, now = state.experiment, EXPERIMENTS[state.experiment]
        todo = [act for act in now.acts if act != ["mode", state.mode]]
        last = n + 1 == len(EXPERIMENTS)
        onward = ["experiment", (n + 1) % len(EXPERIMENTS)]
        title, words = (
            ("✓ Done.", now.moral) if state.done else (f"Experiment {n + 1} of {len(EXPERIMENTS)}.", now.task)
        )
        wanted = escape(json.dumps([] if state.done and last else onward if state.done else todo[0]))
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
