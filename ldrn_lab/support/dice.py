"""Random choices that a seed fixes for ever: on every machine, in a browser, and in every release."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Makes random choices, which depend only on the words and numbers that it is given.

    numpy's generators and most methods of `random.Random` may give other numbers in a later version. Python
    promises that `random()` will not, so everything here is built on that one method.

    >>> dice = Dice("example", 1)
    >>> dice.pick([5, 7]), dice.several(range(5), 3), dice.shuffled("abc")
    (7, (4, 3, 4), ['a', 'b', 'c'])
    """

    def __init__(self, purpose: str, seed: int) -> None:
        self._random = random.Random(f"{purpose}:{seed:x}").random

    def pick(self, options: Sequence[T]) -> T:
        """One of the options. List an option twice to make it twice as likely."""
        return options[int(self._random() * len(options))]

    def several(self, options: Sequence[T], count: int) -> tuple[T, ...]:
        """So many picks, which need not differ."""
        return tuple(self.pick(options) for _ in range(count))

    def matrix(self, options: Sequence[T], rows: int, columns: int) -> tuple[tuple[T, ...], ...]:
        """A matrix of picks, row by row."""
        return tuple(self.several(options, columns) for _ in range(rows))

    def shuffled(self, items: Sequence[T]) -> list[T]:
        """The items in a random order."""
        return sorted(items, key=lambda _: self._random())
