"""A widget's state as JSON's own types, and back again."""

from __future__ import annotations

import json
from dataclasses import fields, replace
from functools import lru_cache
from typing import Any, ClassVar, Protocol, TypeVar

from ..files.documents import Saved, dumps, from_document
from ..views.kit.transfer import Window


class Dataclass(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]


S = TypeVar("S", bound=Dataclass)


def plain(value: object) -> object:
    """A network or a code becomes what its file holds, and a tuple or a set becomes a list."""
    if isinstance(value, Saved):
        return _file_contents(value)
    if isinstance(value, frozenset):
        value = tuple(sorted(value))
    return [plain(item) for item in value] if isinstance(value, tuple) else value


@lru_cache(maxsize=64)
def _file_contents(value: Saved) -> object:
    return json.loads(dumps(value))


def document(state: Dataclass) -> dict[str, object]:
    """Each field of a state, under its name. So a field that has been released must keep its name."""
    return {field.name: plain(getattr(state, field.name)) for field in fields(state)}


def like(model: S, stored: dict[str, Any]) -> S:
    """The state that a document describes. `model` says what type each field has, and fills in any gaps."""
    names = [field.name for field in fields(model) if field.name in stored]
    return replace(model, **{name: _revived(stored[name], getattr(model, name)) for name in names})


def _revived(data: Any, model: object) -> object:
    if isinstance(model, Saved):
        return from_document(data)
    if isinstance(model, Window):
        return Window(*data)
    return frozenset(map(_tuples, data)) if isinstance(model, frozenset) else _tuples(data)


def _tuples(data: object) -> object:
    return tuple(map(_tuples, data)) if isinstance(data, list) else data
