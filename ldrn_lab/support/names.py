"""Nodes' names are text, but a node that was given as the integer 2 can be asked for as 2."""

from __future__ import annotations

from collections.abc import ItemsView, Iterable, Iterator, KeysView, Mapping, ValuesView
from numbers import Integral
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")


def named(key: Any) -> Any:
    """A whole number as the name that it stands for, alone or in a link's pair. Anything else is kept.

    >>> named(2), named(("s", 2)), named(True)
    ('2', ('s', '2'), True)
    """
    if isinstance(key, str | bool):
        return key
    if type(key) is tuple:
        return tuple(map(named, key))
    return str(int(key)) if isinstance(key, Integral) else key


class ByName(Mapping[K, V]):
    """A read-only dict whose keys are names, or pairs of names. It can be pickled.

    >>> ByName({"2": "relay"})[2]
    'relay'
    """

    def __init__(self, items: Mapping[K, V] | Iterable[tuple[K, V]] = ()) -> None:
        self._items: dict[K, V] = dict(items)

    def __getitem__(self, key: Any) -> V:
        try:
            return self._items[key]
        except KeyError:
            if named(key) not in self._items:
                raise
        return self._items[named(key)]

    def __contains__(self, key: object) -> bool:
        return key in self._items or named(key) in self._items

    def __iter__(self) -> Iterator[K]:
        return iter(self._items)

    def __reversed__(self) -> Iterator[K]:
        return reversed(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def keys(self) -> KeysView[K]:
        return self._items.keys()

    def values(self) -> ValuesView[V]:
        return self._items.values()

    def items(self) -> ItemsView[K, V]:
        return self._items.items()

    def copy(self) -> dict[K, V]:
        """A plain dict, which can be changed."""
        return dict(self._items)

    def __or__(self, other: Mapping[Any, Any]) -> dict[K, V]:
        return self._items | {named(key): value for key, value in other.items()}

    def __ror__(self, other: Mapping[Any, Any]) -> dict[K, V]:
        return {named(key): value for key, value in other.items()} | self._items

    def __repr__(self) -> str:
        return repr(self._items)
