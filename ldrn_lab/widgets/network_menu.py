"""What every widget's Network menu offers: the reader's own networks, and the examples."""

from __future__ import annotations

from functools import cache

from .. import examples
from ..network.layers import Network
from ..support.errors import require_choice
from . import own_networks

OPENING = "yours"  # the network that the widget was given, if it has no other name
EDITED = "edited"  # the network on show, if it is none of those in the menu
MINE = "mine: "  # before the name of one of the reader's own


@cache
def catalogue() -> dict[str, Network]:
    """The examples, by their names in the menu."""
    return {
        "four layers": examples.four_layers(),
        "crosstalk": examples.crosstalk(),
        "fan": examples.fan(),
        "butterfly": examples.butterfly(),
        "tight, GF(2)": examples.tight(2),
        "tight, GF(3)": examples.tight(3),
        "C(4, 2)": examples.combination(4, 2),
        "random, 3 layers": examples.random(3, 2, 3, 5, seed=932),
        **{f"re-route: {move}": examples.reroute(move) for move in ("sender", "hearer", "back")},
        "random, 6 layers": examples.random(6, 4, 4, 6),
    }


def name_of(net: Network) -> str | None:
    """A network's name in the menu, if it is the reader's own or an example."""
    if own := own_networks.name_of(net):
        return MINE + own
    return next((name for name, example in catalogue().items() if example == net), None)


def options(opening: Network, current: Network) -> tuple[list[str], str]:
    """The menu's names, and which of them is the network on show."""
    names = [*(MINE + name for name in own_networks.names()), *catalogue()]
    if name_of(opening) is None:
        names.insert(0, OPENING)
    chosen = name_of(current) or (OPENING if current == opening else EDITED)
    return [EDITED, *names] if chosen == EDITED else names, chosen


def named(name: str, opening: Network) -> Network:
    """The network that a name in the menu stands for."""
    if name.startswith(MINE):
        own = require_choice(name.removeprefix(MINE), own_networks.names(), "The Network menu", "network")
        return own_networks.network(own)
    return opening if name == OPENING else catalogue()[name]
