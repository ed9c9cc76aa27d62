"""Nodes' names are text, but a node that was given as the integer 2 can be asked for as 2."""

from __future__ import annotations

from collections.abc import ItemsView, Iterable, Iterator, KeysView, Mapping, ValuesView
from numbers import Integral
from typing import TypeVar, cast, overload

K = TypeVar("K")
V = TypeVar("V")


@overload
def as_name(key: str | int) -> str: ...
@overload
def as_name(key: tuple[str | int, str | int]) -> tuple[str, str]: ...
@overload
def as_name(key: object) -> object: ...
def as_name(key: object) -> object:
    """A whole number as the name that it stands for, alone or in a link's pair. Anything else is kept.

    >>> as_name(2), as_name(("s", 2)), as_name(True)
    ('2', ('s', '2'), True)
    """
    if isinstance(key, str | bool):
        return key
    if type(key) is tuple:
        return tuple(map(as_name, key))
    if isinstance(key, Integral):
        return str(int(key))
    return key


class ByName(Mapping[K, V]):
    """A read-only dict whose keys are names, or pairs of names. It can be pickled.

    >>> ByName({"2": "relay"})[2]
    'relay'
    """

    def __init__(self, items: Mapping[K, V] | Iterable[tuple[K, V]] = ()) -> None:
        self._items: dict[K, V] = dict(items)

    def __getitem__(self, key: K) -> V:
        try:
            return self._items[key]
        except KeyError:
            name = cast(K, as_name(key))
            if name not in self._items:
                raise
        return self._items[name]

    def __contains__(self, key: object) -> bool:
        return key in self._items or as_name(key) in self._items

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

    def __or__(self, other: Mapping[K, V]) -> dict[K, V]:
        return self._items | _with_names_as_keys(other)

    def __ror__(self, other: Mapping[K, V]) -> dict[K, V]:
        return _with_names_as_keys(other) | self._items

    def __repr__(self) -> str:
        return repr(self._items)


def _with_names_as_keys(items: Mapping[K, V]) -> dict[K, V]:
    return {cast(K, as_name(key)): value for key, value in items.items()}
