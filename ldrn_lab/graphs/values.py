"""What a link's attributes mean: the one rule for every file format, and for graphs from Python."""

from __future__ import annotations

import difflib
import math
import re
import unicodedata
from numbers import Integral, Real

from ..support.errors import InputError, short_list, short_repr
from .doubts import mention_both_orders, mention_lookalikes
from .edges import Edge, EdgeList, in_any_case, warn
from .headings import MEASURES, POWER, SNR, VALUES, is_measure, is_usual_unit, role, unit, unit_conflict

_TWO_WAY = {"undirected", "mutual", "bidirectional", "bidirected", "two-way", "both", "<->", "↔"}
_ONE_WAY = {"directed", "unidirectional", "one-way", "forward", "->", "→"}
_DIRECTIONS = _TWO_WAY | _ONE_WAY
_TRUTH = {"true": True, "yes": True, "1": True, "1.0": True}
_TRUTH |= {"false": False, "no": False, "0": False, "0.0": False}
_NUMBER_AND_UNIT = re.compile(r"[-+−<>~]? ?\.?\d[\d.,\s'’]*+([eE][-+]?\d+)?\D*")
_NUMBER = re.compile(r"[-+]?(\d++[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")  # 12, 1.5, 1,5 or 2e3
_SPACE_IN_THOUSANDS = re.compile(r"(?<=\d)[\s'’](?=\d{3}\b)")  # in 1 000 or 1'000
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1,000 or 1.000
_GROUPED_MILLIONS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+")  # 1,000,000 or 1.000.000
_CHOOSE = "choose it with --capacity NAME (capacity= in Python)"


def measured(graph: EdgeList, capacity: str | None = None, kind: str | None = None) -> EdgeList:
    """The graph with each link's direction settled, and its values under the names in VALUES.

    `kind` is "wired" or "wireless", and by default follows from the attributes. `capacity` names the
    attribute that holds the capacities. Numbers that are left unused get a warning.
    """
    if graph.kind:
        return graph
    names = list(dict.fromkeys(name for edge in graph.edges for name in edge.values))
    if capacity == "weight" and graph.third_column:
        capacity = graph.third_column
    meaning = _meanings(names, capacity)
    if graph.is_table and len(meaning) > 1:
        raise InputError(f"The columns {short_repr(list(meaning))} are ambiguous. Keep one, or {_CHOOSE}.")
    if not kind and capacity is None:
        _refuse_misleading(names, meaning)
    if not kind:
        kind = "wired" if set(meaning.values()) <= {"capacity"} else "wireless"
    wanted = ("capacity",) if kind == "wired" else ("gain", "snr_db")
    meaning = {name: value for name, value in meaning.items() if value in wanted}

    edges, unused = _measure_links(graph.edges, meaning)

    if capacity is None:
        _mention_unused(graph, unused, has_values=bool(meaning), strict=graph.is_table or kind == "wireless")
        _mention_units(graph.edges, meaning)
    if kind == "wired" and meaning:
        _mention_blanks(edges)
    if kind == "wired":
        mention_both_orders(edges)
    _mention_noise(edges)
    mention_lookalikes(graph.nodes)
    _mention_directions(graph.edges, [name for name in names if role(name) == "type"])
    on_nodes = [name for name in graph.node_attributes if name in meaning or role(name) in VALUES]
    if on_nodes:
        name = short_repr(on_nodes[0])
        warn(f"Only links have a capacity or a gain here, so the nodes' {name} is not used.")
    return graph._replace(edges=edges, kind=kind)


def is_two_way(edge: Edge) -> bool:
    """A link's own attributes, such as Gephi's Type, come before what its graph says."""
    for name, value in edge.values.items():
        meaning = role(name)
        if meaning not in ("type", "direction", "one-way", "two-way") or is_blank(value):
            continue
        word = str(value).strip().casefold()
        if word in _DIRECTIONS:
            return word in _TWO_WAY
        if meaning == "two-way" and word in _TRUTH:
            return _TRUTH[word]
        if meaning == "one-way" and word in _TRUTH:
            return not _TRUTH[word]
        if meaning != "type":  # a type may as well be "fibre"
            choices = "'directed' or 'undirected'" if meaning == "direction" else "true or false"
            raise InputError(f"{edge.place}: {short_repr(name)} must be {choices}, not {short_repr(value)}.")
    return edge.two_way


def is_blank(value: object) -> bool:
    """Is this a missing value, or an empty cell?"""
    return value is None or (isinstance(value, str) and not value.strip())


def is_numeric(value: object) -> bool:
    """Is this a number, perhaps with a unit? A date is not."""
    if isinstance(value, str):
        return bool(_NUMBER_AND_UNIT.fullmatch(value.strip()))
    return hasattr(value, "__float__") and not isinstance(value, bool)


def number(edge: Edge, key: str) -> float | int:
    """One of an edge's values as a finite number. Text may have a decimal comma or grouped thousands."""
    given = edge.values[key]
    value: object = _read_number(given, edge, key) if isinstance(given, str) else given
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{edge.place}: the {key} must be a finite number, not {short_repr(given)}.")
    if value == math.floor(value):
        return int(math.floor(value))
    return float(value)


def _read_number(given: str, edge: Edge, key: str) -> float | None:
    """The number that someone typed as an edge's value, or None if it is not one."""
    text = unicodedata.normalize("NFKC", given).strip().replace("−", "-")
    text = _SPACE_IN_THOUSANDS.sub("", text)
    if key == "snr_db":
        text = re.sub(r"(?i)\s*db$", "", text)
    elif _THOUSANDS_OR_DECIMALS.fullmatch(text):
        raise InputError(
            f"{edge.place}: the {key} {short_repr(given)} is ambiguous, since the mark may group thousands "
            "or start decimals. Write it with digits only."
        )
    if _GROUPED_MILLIONS.fullmatch(text):
        text = re.sub("[.,]", "", text)
    if not _NUMBER.fullmatch(text):
        return None
    return float(text.replace(",", "."))


def _meanings(names: list[str], capacity: str | None) -> dict[str, str]:
    """For each attribute that holds one of VALUES, which one. A chosen `capacity` is the only such."""
    if capacity is not None:
        return {in_any_case(str(capacity), names, "The capacity", "column or attribute"): "capacity"}
    return {
        name: value for name in names for value in VALUES if role(name) == value and not unit_conflict(name)
    }


def _refuse_misleading(names: list[str], meaning: dict[str, str]) -> None:
    """Refuse radio links that would otherwise pass for wired ones."""
    if not meaning and any(map(unit_conflict, names)):
        raise InputError(_advice(names))
    signals = [name for name in names if is_measure(name) and name not in meaning]
    if signals and [name.casefold() for name in meaning] == ["bandwidth"]:
        raise InputError(
            f"{short_repr(*meaning)} is ambiguous beside {short_list(map(short_repr, signals))}, since a "
            f"radio's bandwidth is a range of frequencies. If it is a capacity, {_CHOOSE}. If not, remove "
            f"it. {_advice(signals)}"
        )


def _measure_links(edges: list[Edge], meaning: dict[str, str]) -> tuple[list[Edge], dict[str, list[object]]]:
    """The measured links, and for each attribute the values that were left unused."""
    measured_edges = []
    unused: dict[str, list[object]] = {}
    for edge in edges:
        used = _attributes_used(edge, meaning)
        for name, value in edge.values.items():
            if name not in used.values() and not is_blank(value):
                unused.setdefault(name, []).append(value)
        values = {key: edge.values[name] for key, name in used.items()}
        measured_edges.append(edge._replace(values=values, two_way=is_two_way(edge)))
    return measured_edges, unused


def _attributes_used(edge: Edge, meaning: dict[str, str]) -> dict[str, str]:
    """Which attribute gives each value. Among several, "capacity" itself comes before "bandwidth"."""
    candidates: dict[str, list[str]] = {}
    for name, value in edge.values.items():
        if name in meaning and not is_blank(value):
            candidates.setdefault(meaning[name], []).append(name)
    used = {}
    for key, names in candidates.items():
        best = [name for name in names if name.casefold() == key] or names
        if len(best) > 1:
            raise InputError(f"{edge.place} is ambiguous: {short_repr(names)} all mean {key!r}. Keep one.")
        used[key] = best[0]
    return used


def _mention_blanks(edges: list[Edge]) -> None:
    """Name the links that have no capacity, in a graph where others do."""
    blank = [edge.place for edge in edges if not edge.values]
    if blank:
        warn(f"A link whose capacity is blank counts 1. {short_list(blank, '; ')}.")


def _mention_units(edges: list[Edge], meaning: dict[str, str]) -> None:
    """No unit is converted. So name units that differ between links, or that may not be the value's own."""
    for value in dict.fromkeys(meaning.values()):
        units = set()
        for edge in edges:
            for name, given in edge.values.items():
                if not is_blank(given) and meaning.get(name) == value:
                    units.add(unit(name))
                elif not is_blank(given) and role(name) == "unit":
                    units.add(str(given).strip())
        units.discard("")
        if len(units) > 1 or not all(is_usual_unit(each, value) for each in units):
            listed = short_list(map(short_repr, sorted(units)))
            warn(f"The links' numbers are in {listed}, but no unit is converted: {MEASURES[value]}.")


def _mention_noise(edges: list[Edge]) -> None:
    """Count the radio links whose SNR gives them no bit level."""
    lost = [edge.place for edge in edges if "snr_db" in edge.values and number(edge, "snr_db") <= 0]
    if lost:
        warn(
            f"{len(lost)} of the {len(edges)} link(s) are at or below 0 dB. In this model such a link has no "
            f"bit level above the noise, and carries nothing. {short_list(lost, '; ')}."
        )


def _mention_directions(edges: list[Edge], types: list[str]) -> None:
    """A type may well be "fibre". But where some links' type is their direction, any other is suspect."""
    for name in types:
        words = [str(edge.values.get(name)).strip().casefold() for edge in edges]
        odd = [edge.place for edge, word in zip(edges, words, strict=True) if word not in _DIRECTIONS]
        if 0 < len(odd) < len(edges):
            warn(
                f"A link whose {short_repr(name)} is neither 'directed' nor 'undirected' takes the file's "
                f"default direction. {short_list(odd, '; ')}."
            )


def _may_be_a_measure(name: str, values: list[object]) -> bool:
    """Could these be capacities or gains? Ids, directions and weights that are all 1 cannot."""
    if role(name) in ("id", "one-way", "two-way"):
        return False
    if name.casefold() == "weight" and all(str(value) in ("1", "1.0") for value in values):
        return False
    return any(map(is_numeric, values))


def _mention_unused(graph: EdgeList, unused: dict[str, list[object]], has_values: bool, strict: bool) -> None:
    """Name the numbers that we do not use. With `strict`, refuse to count links as 1 beside them."""
    names = [name for name, values in unused.items() if _may_be_a_measure(name, values)]
    if not names:
        return
    listed = short_list(map(short_repr, names))
    if has_values:
        warn(f"The links also carry numbers that are not used: {listed}. If one is the capacity, {_CHOOSE}.")
        return
    advice = _advice(names)
    if graph.third_column == "weight":
        advice += " The third column is called 'weight' unless a comment names it, as '# from to gain' does."
    if strict and any(all(map(is_numeric, unused[name])) for name in names):
        verb = "is" if len(names) == 1 else "are"
        raise InputError(f"{listed} {verb} ambiguous: we cannot tell what the numbers measure. {advice}")
    warn(f"Every link counts 1, though the links carry numbers: {listed}. {advice}")


def _advice(names: list[str]) -> str:
    """How to make use of attributes with these names."""
    for name in names:
        if SNR.search(name) and not POWER.search(name) and not unit_conflict(name):
            return f"If {short_repr(name)} is in decibels, call it 'snr_db'. If not, convert it first."
    for name in filter(unit_conflict, names):
        rule = unit_conflict(name)
        return f"{short_repr(name)} has the wrong unit: {rule}. If it is a capacity after all, {_CHOOSE}."
    if any(map(POWER.search, names)):
        return "RSSI needs a noise floor to become an SNR: subtract it, in dBm, and call that 'snr_db'."
    advice = (
        f"For a capacity, {_CHOOSE}. For a radio link, call it 'gain' if it counts bit levels, or 'snr_db' "
        "if it is an SNR in decibels."
    )
    near = difflib.get_close_matches(names[0].casefold()[:50], VALUES, n=1, cutoff=0.65)
    if near:
        advice += f" Did you mean {near[0]!r}?"
    return advice
