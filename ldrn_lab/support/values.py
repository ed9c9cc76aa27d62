"""What makes a result a value: equal results compare equal, and no array that one hands out can change it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from .display import Drawn


def lock(*values: object) -> None:
    """Make arrays read-only, and those inside tuples too. Anything else is left alone."""
    for value in values:
        if isinstance(value, np.ndarray):
            value.flags.writeable = False
        elif isinstance(value, tuple):
            lock(*value)


def same(a: object, b: object) -> bool:
    """Like ==, but arrays are compared as wholes, even inside tuples and dicts."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.array_equal(np.asarray(a), np.asarray(b))
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(same, a, b))
    if isinstance(a, Mapping) and isinstance(b, Mapping):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    return bool(a == b)


class Value(Drawn, ABC):
    """An immutable result."""

    @abstractmethod
    def _contents(self) -> tuple[object, ...]:
        """All that makes it what it is. The first item serves as its hash, and so holds no array."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value) or type(other) is not type(self):
            return NotImplemented
        return other is self or same(self._contents(), other._contents())

    def __hash__(self) -> int:
        return hash(self._contents()[0])

    def __setstate__(self, state: dict[str, object]) -> None:
        """A pickle or a copy does not keep an array read-only."""
        vars(self).update(state)
        lock(*state.values())


class Immutable:
    """Refuses every assignment. So `__init__` has to put its attributes straight into `vars(self)`."""

    _instead: ClassVar[str] = ""  # advice on how to get a changed copy

    def __setattr__(self, name: str, value: object) -> None:
        message = f"A {type(self).__name__} is immutable, so {name} cannot be set. {self._instead}"
        raise AttributeError(message.strip())


class HandsOutCopies:
    """Each use of an attribute that is a galois array gets a new copy, which the user is free to change."""

    def __getattribute__(self, name: str) -> Any:
        return copied(super().__getattribute__(name))


def copied(value: object) -> Any:
    """A copy of a galois array, and any other value as it is."""
    return value.copy() if isinstance(value, np.ndarray) and type(value) is not np.ndarray else value
