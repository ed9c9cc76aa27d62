"""A widget's states and the acts between them, recorded so that a page can answer clicks with no Python.

A *walk* says which states to record. It is a row of stages, each of which may be skipped. A stage is a
regular expression for the start of an act, written as words: "mode", "gain b c" or "node|minimum". With a
final * it may be repeated, and "again" is the act before once more. Afterwards, every other act that happens
to lead from one recorded state to another is recorded too.
"""

from __future__ import annotations

import base64
import gzip
import json
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from html import unescape
from typing import Any

from ..support.errors import InputError, NoCodeError

MOST = 6000  # states, however large a lecturer's own network is
Walk = Sequence[str]


def packed(value: Any) -> str:
    """JSON, compressed, as text for an attribute. site.js unpacks it."""
    return base64.b64encode(gzip.compress(_json(value).encode(), mtime=0)).decode()


def _json(value: Any) -> str:
    """As JavaScript's JSON.stringify writes it."""
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


@cache
def _offered(html: str) -> list[str]:
    """The acts of some buttons, entries and menus. A menu has one for each option."""
    found = []
    for after in html.split(' data-act="')[1:]:
        act, rest = after.split('"', 1)
        menu = rest.split("</select>")[0] if rest.startswith("><option") else ""
        values = [[json.loads(unescape(value))] for value in re.findall('value="([^"]*)"', menu)]
        found += [_json(json.loads(unescape(act)) + value) for value in values or [[]]]
    return found


@cache
def _words(act: str) -> str:
    return " ".join(map(str, json.loads(act)))


class _Numbering(dict[Any, int]):
    def __missing__(self, key: Any) -> int:
        return self.setdefault(key, len(self))


@dataclass
class Recorder:
    """`page` draws a state and `answer` acts on one. A repeated stage takes only `likely` acts."""

    page: Callable[[Any], str]
    answer: Callable[[Any, list[Any]], Hashable]
    likely: Callable[[Any, list[Any]], bool]
    states: list[Any] = field(default_factory=list)
    numbers: dict[Any, int] = field(default_factory=dict)
    frames: list[list[int]] = field(default_factory=list)  # each state's page, as numbers of pieces
    pieces: _Numbering = field(default_factory=_Numbering)
    moves: list[dict[str, int | None]] = field(default_factory=list)  # from each state, by act

    def record(self, opening: Hashable, walks: Iterable[Walk], slow: Collection[str]) -> dict[str, Any]:
        """The recording. `slow` acts are tried only where a walk asks for them."""
        self._add(opening)
        for walk in walks:
            self._walk([0], walk, "")
        for n, moves in enumerate(self.moves):
            for act in [act for act, to in moves.items() if to is None]:
                if _words(act).split()[0] not in slow:
                    self._follow(n, act, explore=False)
        marks, acts = _Numbering(), _Numbering()
        pieces = [
            [marks[mark] for mark in re.split("(?=<(?:g|option|button) )", piece)] for piece in self.pieces
        ]
        # A move is kept as a difference between states' numbers, since those repeat and so compress well.
        leaps = [
            [each for act, to in moves.items() if to is not None for each in (acts[act], to - n)]
            for n, moves in enumerate(self.moves)
        ]
        return {"marks": [*marks], "pieces": pieces, "frames": self.frames, "acts": [*acts], "moves": leaps}

    def _add(self, state: Any) -> None:
        pieces = self.page(state).replace("<svg ", "\0<svg ").replace("<div ", "\0<div ").split("\0")
        self.numbers[state] = len(self.states)
        self.states.append(state)
        self.frames.append([self.pieces[piece] for piece in pieces])
        self.moves.append(dict.fromkeys(act for piece in pieces for act in _offered(piece)))

    def _follow(self, n: int, act: str, explore: bool = True) -> int | None:
        explore = explore and len(self.states) < MOST
        if self.moves[n][act] is None:
            try:
                state = self.answer(self.states[n], json.loads(act))
                if explore and state not in self.numbers:
                    self._add(state)
            except (InputError, NoCodeError):
                return None
            self.moves[n][act] = self.numbers.get(state)
        return self.moves[n][act]

    def _walk(self, group: list[int], stages: Walk, last: str) -> None:
        """One act is taken from a whole group of states at once, so that the widget's caches stay warm."""
        if not stages or len(self.states) >= MOST:
            return
        stage, rest = stages[0], stages[1:]
        pattern = re.compile(
            re.escape(_words(last)) + "$" if stage == "again" and last else stage.rstrip("*")
        )
        if stage.endswith("*"):
            group, seen = list(group), set(group)
            for n in group:
                for act in self.moves[n]:
                    wanted = pattern.match(_words(act)) and self.likely(self.states[n], json.loads(act))
                    if wanted and (to := self._follow(n, act)) is not None:
                        group += [to] * (to not in seen)
                        seen.add(to)
            return self._walk(group, rest, last)
        self._walk(group, rest, last)
        able = defaultdict(list)
        for n in group:
            for act in self.moves[n]:
                if pattern.match(_words(act)):
                    able[act].append(n)
        for act, starts in able.items():
            ends = {self._follow(n, act) for n in starts}
            self._walk(sorted(to for to in ends if to is not None), rest, act)
