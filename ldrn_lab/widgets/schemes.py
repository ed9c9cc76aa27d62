"""The rival schemes, run side by side."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from ..flow.largest import capacity
from ..network.layers import Network
from ..rivals.comparison import Result, compare
from ..views.kit.picture import Picture
from ..views.min_cuts import no_capacity
from ..views.schemes import schemes
from .controls import button, select
from .panel import Panel, State, given


@dataclass(frozen=True, kw_only=True)
class Contest(State):
    rounds: int
    seed: int = 0
    covered: bool = False


class Rivals(Panel[Contest]):
    _caption_kind = "long"
    _walks = [["uncover", "example|rounds|seed"], ["uncover", "example tight, GF.2", "rounds"]]

    def __init__(self, state: Contest) -> None:
        self._results = lru_cache(lambda net, rounds, seed: compare(net, rounds, seed=seed))
        super().__init__(state)

    @property
    def results(self) -> dict[str, Result]:
        return self._results(self.network, self._state.rounds, self._state.seed)

    def _draw(self, state: Contest) -> Picture:
        if not capacity(state.network):
            return no_capacity(state.network)
        results = self._results(state.network, state.rounds, state.seed)
        return schemes(results, state.covered)

    def _controls(self, state: Contest) -> str:
        if state.covered:
            return button("Show the results", ("uncover",))
        rounds = select(
            "Rounds (for schemes that take a number)", "rounds", (1, 2, 3, 4, 8, 16), state.rounds
        )
        return self._example_menu(state) + rounds + select("Seed", "seed", range(10), state.seed)

    def _on_uncover(self, state: Contest) -> Contest:
        return replace(state, covered=False)

    def _on_example(self, state: Contest, name: str) -> Contest:
        return replace(state, network=self._examples[name])

    def _on_rounds(self, state: Contest, rounds: int) -> Contest:
        return replace(state, rounds=rounds)

    def _on_seed(self, state: Contest, seed: int) -> Contest:
        return replace(state, seed=seed)


def rivals(network: Network | None = None, covered: bool = False) -> Rivals:
    """Run every scheme on one network. `.results` holds the table, which if `covered` waits for a click."""
    return Rivals(Contest(network=given(network), rounds=2, covered=covered))
