"""The rival schemes, run side by side."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from ..meshes.capacity import capacity
from ..network.layers import Network
from ..rivals.comparison import Result, compare
from ..views.cuts import no_capacity
from ..views.kit.picture import Picture
from ..views.rivals import schemes
from .controls import button, select
from .panel import OnAnyNetwork, State, given, set_by_menu
from .recording import often, once
from .showing import Widget, as_widget


@dataclass(frozen=True, kw_only=True)
class Contest(State):
    """The terms on which the schemes are compared."""

    rounds: int
    seed: int = 0
    covered: bool = False  # whether the results are hidden until a click


@lru_cache(maxsize=64)
def _results(net: Network, rounds: int, seed: int) -> dict[str, Result]:
    return compare(net, rounds, seed=seed)


class Rivals(OnAnyNetwork[Contest]):
    """The widget that `rivals` returns."""

    _caption_kind = "long"
    _slow = {"example"}
    _walks = [
        [once("uncover"), once("rounds")],
        [once("uncover"), often(("example", "tight, GF(2)"), ("example", "random, 6 layers"))],
    ]

    @set_by_menu
    def rounds(self) -> int:
        """The rounds that a scheme gets if it takes a number."""
        return self.state.rounds

    @property
    def results(self) -> dict[str, Result]:
        """What `rivals.compare` gives for the network, rounds and seed on show. Empty at capacity 0."""
        if not capacity(self.network):
            return {}
        return dict(_results(self.network, self.state.rounds, self.state.seed))

    def _draw(self, state: Contest) -> Picture:
        if not capacity(state.network):
            return no_capacity(state.network)
        results = _results(state.network, state.rounds, state.seed)
        picture = schemes(results, state.covered)
        if state.found and state.found.network == state.network:
            return replace(picture, caption=f"{state.found.news} {picture.caption}")
        return picture

    def _controls(self, state: Contest) -> str:
        if state.covered:
            return button("Show the results", ("uncover",))
        label = "Rounds (for schemes that take a number)"
        rounds = select(label, "rounds", (1, 2, 3, 4, 8, 16), state.rounds)
        return self._network_menu(state) + rounds + select("Seed", "seed", range(10), state.seed)

    def _on_uncover(self, state: Contest) -> Contest:
        return replace(state, covered=False)

    def _start(self, state: Contest, net: Network) -> Contest:
        return replace(state, network=net)

    def _on_rounds(self, state: Contest, rounds: int) -> Contest:
        return replace(state, rounds=rounds)

    def _on_seed(self, state: Contest, seed: int) -> Contest:
        return replace(state, seed=seed)


def rivals(network: Network | None = None, covered: bool = False) -> Widget:
    """Run the paper's rules and every rival scheme on one network, and show the results side by side.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.
    covered : bool, default False
        Whether to hide the results until a click, so that the reader can predict them first.

    Returns
    -------
    Widget
        A widget, whose traits `network` and `rounds` can be set. Its `results` are those of
        `rivals.compare`, at first for two rounds.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> results = lab.widgets.rivals(lab.examples.butterfly()).results
    >>> print(results["forwarding"].rate, results["deterministic"].rate)
    1 2
    """
    return as_widget(Rivals(Contest(network=given(network), rounds=2, covered=covered)))
