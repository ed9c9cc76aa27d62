"""What a picture calls each node. Long names get a short form, and no two nodes ever get the same one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import count

from ...graphs.wired import PASS_THROUGH
from ...network.layers import Port

SHORT = 4  # a name of this many letters needs no short form
CARRIER = "»"  # with a number, it labels a node that only carries a link across a layer
_CARRIED_LINK = re.compile(rf"{PASS_THROUGH}(.*?)>(.*):\d+'*", re.DOTALL)


def passes_through(name: str) -> bool:
    """Was this node added only to carry a link across a layer? Such a node is drawn small."""
    return _CARRIED_LINK.fullmatch(name) is not None


class Names:
    """The labels of some nodes.

    >>> names = Names(["s", "Atlanta", "Athens", "New York", "relay12", "~s>Atlanta:2"])
    >>> list(names.short.values())
    ['s', 'Atl', 'Ath', 'NY', 'r12', '»1']
    >>> names.sentence("Port ~s>Atlanta:2.0 is silent.")
    'Port »1.0 is silent. »1 carries the link from s to Atlanta.'
    """

    def __init__(self, nodes: Iterable[str] = ()) -> None:
        self.short = {name: name for name in nodes}
        self._carriers = [name for name in self.short if passes_through(name)]
        taken = set(self.short)
        carrier_labels = (f"{CARRIER}{n}" for n in count(1))
        numbers = count(2)
        for name in self.short:
            if len(name) > SHORT:
                candidates = carrier_labels if passes_through(name) else _abbreviations(name, numbers)
                self.short[name] = next(label for label in candidates if label not in taken)
                taken.add(self.short[name])

    def node(self, name: str, letters: float = SHORT) -> str:
        """A node's own name if there is room for it, and otherwise its short form."""
        if len(name) <= letters and not passes_through(name):
            return name
        return self.short.get(name, name)

    def port(self, port: Port) -> str:
        return f"{self.node(port.node)}.{port.number}"

    def plain(self, text: str) -> str:
        """The text, with a label wherever it has the internal name of a pass-through node."""
        for name in self._mentioned(text):
            text = text.replace(name, self.short[name])
        return text

    def sentence(self, text: str) -> str:
        """The same, followed by what the first such label stands for."""
        meanings = [self.meaning(name) for name in self._mentioned(text)[:1]]
        return " ".join([self.plain(text), *meanings])

    def meaning(self, name: str) -> str:
        """What a node's label stands for."""
        link = _CARRIED_LINK.fullmatch(name)
        return f"{self.node(name)} carries the link from {link[1]} to {link[2]}." if link else name

    def _mentioned(self, text: str) -> list[str]:
        """The longest come first, since one such name can be the start of another."""
        if PASS_THROUGH not in text:
            return []
        return sorted((name for name in self._carriers if name in text), key=len, reverse=True)


@lru_cache(maxsize=16)
def names_of(nodes: tuple[str, ...]) -> Names:
    return Names(nodes)


def _abbreviations(name: str, numbers: Iterator[int]) -> Iterator[str]:
    """Short forms of a name, with the easiest to guess first."""
    words = re.findall(r"[^\W\d_]+|\d+", name) or ["n"]
    if len(words) > 1 and words[-1].isdigit():
        yield words[0][0] + "_".join(word for word in words if word.isdigit())[-5:]
    elif len(words) > 1:
        yield "".join(word[0] for word in words)[:3]
    letters = "".join(words)
    yield letters[:3]
    yield letters[0] + letters[-2:]
    for number in numbers:
        yield f"{letters[0]}{number}"
