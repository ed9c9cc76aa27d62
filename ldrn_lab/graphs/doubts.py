"""Warnings about graphs that can be read, but may not say what their authors meant."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable

from ..support.errors import short_list, short_repr
from .edges import Edge, EdgeList, warn
from .headings import role

# These marks do tell names apart: the sign and the ends of each number, and a prime after a name.
_NUMBERS_AND_PRIMES = re.compile(r"(?<!\w)-\d+|\d+|'(?!\w)")


def mention_lookalikes(names: Iterable[str]) -> None:
    """Name the nodes that may be one node, spelled in two ways."""
    groups: dict[tuple[str, ...], list[str]] = {}
    for name in names:
        groups.setdefault((_letters(name), *_NUMBERS_AND_PRIMES.findall(name)), []).append(name)
    alike = [short_list(map(short_repr, group), " and ") for group in groups.values() if len(group) > 1]
    if alike:
        warn(
            "Names that differ only in case, accents or punctuation are different nodes: "
            f"{short_list(alike, '; ')}. If they are one node, spell it in one way."
        )


def _letters(text: str) -> str:
    """Text in lower case, without accents, punctuation or spaces."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return "".join(each for each in plain if unicodedata.category(each)[0] not in "PZ")


def mention_dropped(names: Collection[str], reason: str) -> None:
    """Name the nodes that are left out of the network."""
    if names:
        warn(f"{len(names)} node(s) were dropped, since {reason}: {short_list(map(short_repr, names))}.")


def mention_decibels(text: str, graph: EdgeList) -> None:
    """A file may give its unit in a title or a comment, where no heading shows it."""
    found = re.search(r"\b(dB[mi]?|[Dd]ecibels?)\b", text)
    if found and any(edge.values for edge in graph.edges):
        headings = {name for edge in graph.edges for name in edge.values}
        is_explained = any(found[0] in name for name in (*headings, *graph.nodes, *graph.node_attributes))
        if not is_explained and {"snr_db", "unit"}.isdisjoint(map(role, headings)):
            warn(f"The file says {found[0]!r}, but only an SNR that is called 'snr_db' is read as decibels.")


def mention_both_orders(edges: list[Edge]) -> None:
    """Some programs save an undirected link once from each end, which here makes two parallel links."""
    seen = set()
    repeats = []
    for edge in edges:
        if edge.two_way and edge.sender != edge.hearer:
            if (edge.hearer, edge.sender) in seen:
                repeats.append(edge.place)
            seen.add((edge.sender, edge.hearer))
    if repeats:
        warn(
            f"{len(repeats)} undirected link(s) are listed in both orders, and so count twice. If each is "
            "one link that was saved twice, keep one order, or make the graph directed. "
            f"{short_list(repeats, '; ')}."
        )
