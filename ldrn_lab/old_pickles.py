"""Opens the steps, updates and choices that commit a3f0e08, of version 0.1.0, pickled. It has no other job.

Those classes have since moved, and store their attributes under other names. `support/moved.py` sends the
old modules' names here. Each class below takes the stored attributes, and turns into today's class.
"""

from __future__ import annotations

from typing import Any

from .algebra.field import arithmetic
from .multicast import choice, invariant, record
from .multicast.rounds import extend

Stored = dict[str, Any]  # an object's attributes, as the pickle has them

Conditions = invariant.Conditions  # it has only moved


def _become(old: object, new_class: type, attributes: Stored) -> None:
    """Change an object in place, since other objects of the pickle may hold it already."""
    vars(old).update(attributes)
    old.__class__ = new_class


class Field:
    """A field was stored with its tables. Today's tables take their place."""

    def __setstate__(self, stored: Stored) -> None:
        field = arithmetic(stored["order"])
        _become(self, type(field), vars(field))


PowerField = Field


class Hop:
    """A hop did not store its extension, which follows from its field, or the flows beyond its own ports."""

    def __setstate__(self, stored: Stored) -> None:
        network = stored["network"]
        rounds = stored["field"].degree // arithmetic(network.order).degree
        _become(self, invariant.Hop, stored | {"extension": extend(network, rounds), "flows": {}})


class Choice:
    def __setstate__(self, stored: Stored) -> None:
        _become(self, choice.Choice, {"conditions": stored["_conditions"]})


class Step:
    def __setstate__(self, stored: Stored) -> None:
        step = record.Step(stored["_hop"], stored["_X"], stored["_q"], stored["_theta"], stored["draws"])
        _become(self, record.Step, vars(step))


class Update:
    """An update did not store the row that it replaced, which is x(q) − v, or the names of F's rows."""

    def __setstate__(self, stored: Stored) -> None:
        attributes = dict(stored)
        attributes["everyone"] = attributes.pop("_everyone")
        attributes["replaced"] = stored["A"][stored["position"]] - stored["v"]
        attributes["rows"] = ()
        _become(self, record.Update, attributes)
