"""What the name of a column or an attribute means, and whether its unit agrees with that."""

from __future__ import annotations

import re
from functools import lru_cache

VALUES = ("capacity", "gain", "snr_db")
MEASURES = {
    "capacity": "a capacity is a number of symbols in each use of a link",
    "gain": "a gain is a number of bit levels, and an SNR in decibels belongs in 'snr_db'",
    "snr_db": "'snr_db' is an SNR in decibels",
}
SNR = re.compile(r"(?i)snr|sinr|snir|signal[\W_]*to[\W_]*noise")
POWER = re.compile(r"(?i)rss|rsrp|dbm")  # of the signal that a radio receives

_WORDS = {
    "from": "from source src sender tail start origin transmitter tx u node1 fromnode sourcenode fromnodeid",
    "to": "to target dst dest destination receiver hearer head end sink rx v node2 tonode targetnode "
    "tonodeid",
    "capacity": "capacity capacities cap bandwidth",
    "gain": "gain gains levels bitlevels",
    "snr_db": "snrdb",
    "unit": "unit units capacityunit capacityunits bandwidthunit bandwidthunits gainunit gainunits",
    "id": "id edgeid linkid key index no unnamed0",
    "type": "type edgetype linktype",
    "direction": "direction dir directionality",
    "one-way": "directed isdirected oneway",
    "two-way": "undirected bidirectional bidirected twoway mutual",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
# The start of a heading such as "gain (dB)". GML allows no brackets, so there it is gain_db or gainDb.
_QUANTITY = re.compile(r"(?i)\W*(snr[\W_]*db|capacity|capacities|cap|bandwidth|gains?|(bit[\W_]*)?levels)")
_DECIBELS = "db|decibels?"
# Units of a ratio, a power, a frequency, a delay or a length. After "/" or "per", one is part of a rate.
_OTHER_UNITS = "db[a-z]|lin|linear|ratio|%|percent|[kmgt]?hz|(kilo|mega|giga)?hertz|[mµu]s|km"
_USUAL_UNITS = {"capacity": ".*", "gain": r"(bits?)?\W*(levels?)?", "snr_db": f"(in )?({_DECIBELS})|"}


@lru_cache(1024)
def role(name: str) -> str | None:
    """What a column's or an attribute's name means, whatever its case, punctuation or unit.

    >>> role("Bandwidth (Gb/s)"), role("SNR [dB]"), role("weight")
    ('capacity', 'snr_db', None)
    """
    without_unit = re.sub(r"[(\[].*", "", name)
    for text in (name, without_unit):
        word = re.sub(r"[\W_]", "", text.casefold())
        if word in _ROLES:
            return _ROLES[word]
    return "id" if name in ("", "#") else None


def column_roles(names: list[str]) -> list[str | None]:
    """The role of each name in a header. If the two ends are not named plainly, longer names will do.

    >>> column_roles(["# Columns: SrcNId", "target_name", "cap"]), column_roles(["from", "to", "from_id"])
    (['from', 'to', 'capacity'], ['from', 'to', None])
    """
    roles = [role(name) for name in names]
    if "from" in roles and "to" in roles:
        return roles
    for n, name in enumerate(names):
        stem = re.sub(r"(?i)^[#%].*:|(nid|(node|vertex)?[ _-]?(id|name)?)\W*$", "", name[:100])
        if role(stem) in ("from", "to") and role(stem) not in roles:
            roles[n] = role(stem)
    return roles


def unit(name: str) -> str:
    """What a heading has in brackets, if anything."""
    found = re.search(r"[(\[]([^)\]]*)", name)
    return found[1].strip() if found else ""


def is_usual_unit(text: str, value: str) -> bool:
    """Can one of VALUES be measured in this unit? A capacity can be in almost any, such as cars an hour."""
    return not _has_wrong_unit(text, value) and bool(re.fullmatch(_USUAL_UNITS[value], text.casefold()))


def unit_conflict(name: str) -> str:
    """If a heading starts like one of VALUES but has the unit of something else, the rule that it breaks.

    >>> unit_conflict("Bandwidth (MHz)")
    'a capacity is a number of symbols in each use of a link'
    >>> unit_conflict("capacity (bit/s/Hz)")
    ''
    """
    quantity = _QUANTITY.match(name)
    value = quantity and role(quantity[0])
    if quantity and value and _has_wrong_unit(name[quantity.end() :], value):
        return MEASURES[value]
    return ""


def _has_wrong_unit(text: str, value: str) -> bool:
    wrong = _OTHER_UNITS if value == "snr_db" else f"{_DECIBELS}|{_OTHER_UNITS}"
    before_rate = re.split(r"(?i)/|(?<![a-z])per(?![a-z])", text.lstrip(" /"))[0]
    return bool(re.search(f"(?i)(?<![a-z])({wrong})(?![a-z])", before_rate))


def is_measure(name: str) -> bool:
    """Does this name a capacity or the strength of a signal, whether or not we can use it as it stands?"""
    is_radio = SNR.search(name) or POWER.search(name) or re.search(rf"(?i)(?<![a-z])({_DECIBELS})\b", name)
    return role(name) in VALUES or bool(is_radio or unit_conflict(name))
