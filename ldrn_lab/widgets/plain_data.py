"""A widget's state as JSON's own types, and back again."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ..files.documents import Saved, dumps, from_document
from ..views.kit.transfer import Window


def plain(value: object) -> object:
    """A network or a code becomes what its file holds, and a tuple or a set becomes a list."""
    if isinstance(value, Saved):
        return _file_contents(value)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, frozenset):
        value = tuple(sorted(value))
    return [plain(item) for item in value] if isinstance(value, tuple) else value


@lru_cache(maxsize=64)
def _file_contents(value: Saved) -> object:
    return json.loads(dumps(value))


def revived(data: Any, model: object) -> Any:
    """The value that `plain` turned into this data. It has the type of the `model`."""
    if isinstance(model, Saved):
        return from_document(data)
    if isinstance(model, Window):
        return Window(*data)
    return frozenset(map(_tuples, data)) if isinstance(model, frozenset) else _tuples(data)


def _tuples(data: object) -> object:
    return tuple(map(_tuples, data)) if isinstance(data, list) else data
