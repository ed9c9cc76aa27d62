"""What a link's attributes mean: the one rule for every file format, and for graphs from Python."""

from __future__ import annotations

import difflib
import math
import re
import unicodedata
from functools import lru_cache
from numbers import Integral, Real
from typing import Any

from ..support.errors import InputError, several, shown
from .edges import Edge, EdgeList, in_any_case, warn

VALUES = ("capacity", "gain", "snr_db")
_WORDS = {
    "from": "from source src sender tail start origin transmitter tx u node1 fromnode sourcenode fromnodeid",
    "to": "to target dst dest destination receiver hearer head end sink rx v node2 tonode targetnode "
    "tonodeid",
    "capacity": "capacity capacities cap bandwidth",
    "gain": "gain gains levels bitlevels",
    "snr_db": "snrdb",
    "id": "id edgeid linkid key index no unnamed0",
    "type": "type edgetype linktype",
    "direction": "direction dir directionality",
    "one-way": "directed isdirected oneway",
    "two-way": "undirected bidirectional bidirected twoway mutual",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_TWO_WAY = {"undirected", "mutual", "bidirectional", "bidirected", "two-way", "both", "<->", "↔"}
_ONE_WAY = {"directed", "unidirectional", "one-way", "forward", "->", "→"}
_TRUTH = {"true": True, "yes": True, "1": True, "1.0": True}
_TRUTH |= {"false": False, "no": False, "0": False, "0.0": False}
_CHOOSE = "choose it with --capacity NAME (capacity= in Python)"


@lru_cache(1024)
def role(name: str) -> str | None:
    """What a column's or an attribute's name means, whatever its case, punctuation or unit.

    >>> role("Bandwidth (Gb/s)"), role("SNR [dB]"), role("weight")
    ('capacity', 'snr_db', None)
    """
    word, bare = (re.sub(r"[\W_]", "", text.casefold()) for text in (name, re.sub(r"[(\[].*", "", name)))
    return _ROLES.get(word) or _ROLES.get(bare) or ("id" if name in ("", "#") else None)


def measured(graph: EdgeList, capacity: str | None = None, kind: str | None = None) -> EdgeList:
    """The graph with each link's direction settled, and its values under the names in VALUES.

    `kind` is "wired" or "wireless", and by default follows from the attributes. `capacity` names the
    attribute that holds the capacities. Numbers that are left unused get a warning.
    """
    if graph.kind:
        return graph
    names = list(dict.fromkeys(name for edge in graph.edges for name in edge.values))
    if capacity is not None:
        meaning = {in_any_case(str(capacity), names, "The capacity", "column or attribute"): "capacity"}
    else:
        meaning = {name: its for name in names if (its := role(name)) in VALUES and its}
    if graph.is_table and len(meaning) > 1:
        raise InputError(f"The columns {shown(list(meaning))} are ambiguous. Keep one, or {_CHOOSE}.")
    kind = kind or ("wireless" if {*meaning.values()} - {"capacity"} else "wired")
    meaning = {name: its for name, its in meaning.items() if (its == "capacity") == (kind == "wired")}
    edges, unused = [], dict[str, list[Any]]()
    for edge in graph.edges:
        used = _used(edge, meaning)
        for name, value in edge.values.items():
            if name not in used.values() and not is_blank(value):
                unused.setdefault(name, []).append(value)
        values = {its: edge.values[name] for its, name in used.items()}
        edges.append(edge._replace(values=values, two_way=is_two_way(edge)))
    if capacity is None:
        _mention(unused, bool(meaning), graph.is_table or kind == "wireless")
    if kind == "wired" and meaning and (blank := [edge.place for edge in edges if not edge.values]):
        warn(f"A link whose capacity is blank counts 1. {several(blank, '; ')}.")
    _mention_directions(graph.edges, [name for name in names if role(name) == "type"])
    if held := [name for name in graph.node_attributes if name in meaning or role(name) in VALUES]:
        warn(f"Only links have a capacity or a gain here, so the nodes' {shown(held[0])} is not used.")
    return graph._replace(edges=edges, kind=kind)


def is_two_way(edge: Edge) -> bool:
    """A link's own attributes, such as Gephi's Type, come before what its graph says."""
    for name, value in edge.values.items():
        its = role(name)
        if its not in ("type", "direction", "one-way", "two-way") or is_blank(value):
            continue
        word = str(value).strip().casefold()
        if word in _TWO_WAY | _ONE_WAY:
            return word in _TWO_WAY
        if its in ("one-way", "two-way") and word in _TRUTH:
            return _TRUTH[word] == (its == "two-way")
        if its != "type":  # a type may as well be "fibre"
            choices = "'directed' or 'undirected'" if its == "direction" else "true or false"
            raise InputError(f"{edge.place}: {shown(name)} must be {choices}, not {shown(value)}.")
    return edge.two_way


def is_blank(value: Any) -> bool:
    return value is None or isinstance(value, str) and not value.strip()


def is_numeric(value: Any) -> bool:
    """Is this a number, perhaps with a unit? A date is not."""
    if isinstance(value, str):
        return bool(re.fullmatch(r"[-+−<>~]? ?\.?\d[\d.,\s'’]*+([eE][-+]?\d+)?\D*", value.strip()))
    return hasattr(value, "__float__") and not isinstance(value, bool)


def number(edge: Edge, key: str) -> float | int:
    """One of an edge's values as a finite number. Text may have a decimal comma or grouped thousands."""
    value = given = edge.values[key]
    if isinstance(value, str):
        text = re.sub(
            r"(?<=\d)[\s'’](?=\d{3}\b)", "", unicodedata.normalize("NFKC", value).strip().replace("−", "-")
        )
        if key == "snr_db":
            text = re.sub(r"(?i)\s*db$", "", text)
        elif re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
            raise InputError(
                f"{edge.place}: the {key} {shown(given)} is ambiguous, since the mark may group thousands or "
                "start decimals. Write it with digits only."
            )
        if re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+", text):
            text = re.sub("[.,]", "", text)
        value = (
            float(text.replace(",", "."))
            if re.fullmatch(r"[-+]?(\d++[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", text)
            else None
        )
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not isinstance(value, Integral)
        and not math.isfinite(value)
    ):
        raise InputError(f"{edge.place}: the {key} must be a finite number, not {shown(given)}.")
    return int(math.floor(value)) if value == math.floor(value) else float(value)


def _used(edge: Edge, meaning: dict[str, str]) -> dict[str, str]:
    """Which attribute gives each value. Among several, "capacity" itself comes before "bandwidth"."""
    found: dict[str, list[str]] = {}
    for name, value in edge.values.items():
        if name in meaning and not is_blank(value):
            found.setdefault(meaning[name], []).append(name)
    for its, names in found.items():
        found[its] = [name for name in names if name.casefold() == its] or names
        if len(found[its]) > 1:
            raise InputError(f"{edge.place} is ambiguous: {shown(names)} all mean {its!r}. Keep one.")
    return {its: names[0] for its, names in found.items()}


def _mention_directions(edges: list[Edge], types: list[str]) -> None:
    """A type may well be "fibre". But where some links' type is their direction, any other is suspect."""
    for name in types:
        words = _TWO_WAY | _ONE_WAY
        odd = [edge.place for edge in edges if str(edge.values.get(name)).strip().casefold() not in words]
        if 0 < len(odd) < len(edges):
            warn(
                f"A link whose {shown(name)} is neither 'directed' nor 'undirected' takes the file's "
                f"default direction. {several(odd, '; ')}."
            )


def _mention(unused: dict[str, list[Any]], has_values: bool, strict: bool) -> None:
    """Name the numbers that we do not use. With `strict`, refuse to count links as 1 beside them."""
    names = [
        name
        for name, values in unused.items()
        if role(name) not in ("id", "one-way", "two-way")
        and any(map(is_numeric, values))
        and not (name.casefold() == "weight" and all(str(value) in ("1", "1.0") for value in values))
    ]
    if not names:
        return
    listed = several(map(shown, names))
    if has_values:
        warn(f"The links also carry numbers that are not used: {listed}. If one is the capacity, {_CHOOSE}.")
        return
    advice = f"For a capacity, {_CHOOSE}. For a radio link, call it 'gain' or 'snr_db'."
    if any(re.search(r"rss|rsrp|dbm", name.casefold()) for name in names):
        advice = "RSSI needs a noise floor to become an SNR: subtract it, in dBm, and call that 'snr_db'."
    elif near := difflib.get_close_matches(names[0].casefold()[:50], VALUES, n=1, cutoff=0.65):
        advice += f" Did you mean {near[0]!r}?"
    if strict and any(all(map(is_numeric, unused[name])) for name in names):
        verb = "is" if len(names) == 1 else "are"
        raise InputError(f"{listed} {verb} ambiguous: we cannot tell what the numbers measure. {advice}")
    warn(f"Every link counts 1, though the links carry numbers: {listed}. {advice}")
