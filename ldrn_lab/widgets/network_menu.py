"""What every widget's Network menu offers: the reader's own networks, the examples, and new finds."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from .. import examples
from ..network.layers import Network
from ..support.errors import require_choice, require_int
from . import own_networks

OPENING = "yours"  # the network that the widget was given, if it has no other name
EDITED = "edited"  # the network on show, if it is none of those in the menu
MINE = "mine: "  # before the name of one of the reader's own
FIND = "find: "  # before a property, for a new network that has it
FOUND = "found"  # the network that was found last
FIND_HEADING = "Find a new network in which"
PROPERTIES = {
    "rerouting": "a flow must re-route",
    "both-cases": "Cases 1 and 2 meet",
    "coding": "forwarding falls short",
    "rounds": "one round is too few",
}


class Found(NamedTuple):
    """The arguments of a call to `examples.find`."""

    needs: str
    seed: int

    @property
    def network(self) -> Network:
        return examples.find(self.needs, seed=self.seed)

    @property
    def news(self) -> str:
        call = f'lab.examples.find("{self.needs}", seed={self.seed})'
        return f"In this network {PROPERTIES[self.needs]}. {call} gives it again."


def next_find(needs: str, last: Found | None, current: Network) -> Found:
    """Each find takes the next seed, and skips one that would give the network on show."""
    found = Found(needs, last.seed + 1 if last else 0)
    return next_find(needs, found, current) if found.network == current else found


def stored_find(stored: tuple[str, int] | None) -> Found | None:
    """The find that a link or a saved state holds, provided that it is sound."""
    if stored is None:
        return None
    needs, seed = stored
    return Found(require_choice(needs, PROPERTIES, "The find", "property"), require_int(seed, "The seed"))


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


def name_of(net: Network, found: Found | None = None) -> str | None:
    """A network's name in the menu, if it is the reader's own, the one that was `found`, or an example."""
    if own := own_networks.name_of(net):
        return MINE + own
    if found and found.network == net:
        return FOUND
    return next((name for name, example in catalogue().items() if example == net), None)


def options(opening: Network, current: Network, found: Found | None) -> tuple[list[str], str]:
    """The menu's names, apart from those for finding, and the name of the network on show."""
    names = [*(MINE + name for name in own_networks.names()), *catalogue()]
    if name_of(opening) is None:
        names.insert(0, OPENING)
    chosen = name_of(current, found) or (OPENING if current == opening else EDITED)
    return [EDITED, *names] if chosen == EDITED else names, chosen


def find_options(found: Found | None) -> dict[str, str]:
    """The names for finding, with their labels.

    A browser reports no choice of the option that is chosen already. So the last find has an option of its
    own, and its property can be chosen again.
    """
    labels = {}
    for needs, words in PROPERTIES.items():
        labels[FIND + needs] = words
        if found and found.needs == needs:
            labels[FOUND] = f"{needs} #{found.seed}"
    return labels


def named(name: str, opening: Network) -> Network:
    """The network that one of the names from `options` stands for."""
    if name.startswith(MINE):
        own = require_choice(name.removeprefix(MINE), own_networks.names(), "The Network menu", "network")
        return own_networks.network(own)
    networks = {**catalogue(), OPENING: opening}
    return networks[require_choice(name, networks, "The Network menu", "network", list_all=True)]
