"""A widget's states and the acts between them, recorded so that a page can answer clicks with no Python.

A *walk* says which states to record. It is a row of stages, each of which may be skipped. Afterwards, every
other act that happens to lead from one recorded state to another is recorded too.
"""

from __future__ import annotations

import base64
import gzip
import json
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from html import unescape
from typing import Generic, NamedTuple, TypedDict, TypeVar

from ..support.errors import InputError, NoCodeError

MOST_STATES = 6000  # however large a lecturer's own network is
_PIECE_START = re.compile("(?=<(?:svg|div) )")
_SNIPPET_START = re.compile("(?=<(?:g|option|button) )")
S = TypeVar("S", bound=Hashable)


class Stage(NamedTuple):
    """Any act that begins in one of some ways: taken once, or again and again."""

    starts: tuple[tuple[object, ...], ...]
    repeated: bool

    def takes(self, act: Sequence[object]) -> bool:
        begins_so = any(tuple(act[: len(start)]) == start for start in self.starts)
        return begins_so and act[0] not in ("undo", "save")


def once(*starts: str | tuple[object, ...]) -> Stage:
    """One act. Each start is an act's name, or its name and its first arguments.

    >>> stage = once("step", ("entry", 2))
    >>> stage.takes(["entry", 2, 0, 1]), stage.takes(["entry", 1, 0, 1])
    (True, False)
    """
    return Stage(tuple((start,) if isinstance(start, str) else start for start in starts), repeated=False)


def often(*starts: str | tuple[object, ...]) -> Stage:
    """Any number of such acts."""
    return once(*starts)._replace(repeated=True)


AGAIN = Stage((), repeated=False)  # the act before, once more
ANYTHING = often(())
Walk = Sequence[Stage]


class Recording(TypedDict):
    """Each distinct bit of HTML is stored once. State 0 is the one in which the widget opens."""

    snippets: list[str]  # the smallest bits of HTML, such as one button
    pieces: list[list[int]]  # a picture's part or a row of controls, as numbers of snippets
    frames: list[list[int]]  # each state's page, as numbers of pieces
    acts: list[str]  # as JSON
    moves: list[list[int]]  # for each state, in pairs: an act's number, and how many states on it leads
    undo_skips: list[str]  # the names of the acts that Undo does not take back
    alike: list[int]  # for each state, a number. Undo skips a move between states with the same number.
    documents: list[object]  # each state as the page stores it


def packed(value: object) -> str:
    """JSON, compressed, as text for an attribute. The site's script unpacks it."""
    return base64.b64encode(gzip.compress(_json(value).encode(), mtime=0)).decode()


def _json(value: object) -> str:
    """As JavaScript's JSON.stringify writes it."""
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def offered(html: str) -> list[str]:
    """The acts of some buttons, entries and menus. A menu has one for each option."""
    found = []
    for after in html.split(' data-act="')[1:]:
        quoted, rest = after.split('"', 1)
        act = json.loads(unescape(quoted))
        if rest.startswith("><option"):
            values = re.findall('value="([^"]*)"', rest.split("</select>")[0])
            found += [_json([*act, json.loads(unescape(value))]) for value in values]
        else:
            found.append(_json(act))
    return found


_offered_by_piece = lru_cache(maxsize=100_000)(offered)  # most pieces of a page are in many states


@cache
def _parsed(act: str) -> tuple[object, ...]:
    return tuple(json.loads(act))


class _Numbering(dict[str, int]):
    """Gives each new text the next number."""

    def __missing__(self, key: str) -> int:
        return self.setdefault(key, len(self))


@dataclass
class Recorder(Generic[S]):
    """`page` draws a state and `answer` acts on one. A repeated stage takes only `likely` acts."""

    page: Callable[[S], str]
    answer: Callable[[S, list[object]], S]
    likely: Callable[[S, list[object]], bool]
    significant: Callable[[S], S]  # the part of a state whose changes can be undone
    document: Callable[[S], object]
    states: list[S] = field(default_factory=list)
    numbers: dict[S, int] = field(default_factory=dict)
    frames: list[list[int]] = field(default_factory=list)
    pieces: _Numbering = field(default_factory=_Numbering)
    moves: list[dict[str, int | None]] = field(default_factory=list)  # from each state, by act

    def record(
        self, opening: S, walks: Iterable[Walk], slow: Collection[str], undo_skips: Collection[str]
    ) -> Recording:
        """The recording. `slow` acts are tried only where a walk asks for them."""
        self._add(opening)
        for walk in walks:
            self._walk([0], walk, last=())
        for n, moves in enumerate(self.moves):
            for act in moves:
                if _parsed(act)[0] not in slow:
                    self._follow(n, act, explore=False)
        snippets, acts = _Numbering(), _Numbering()
        pieces = [[snippets[each] for each in _SNIPPET_START.split(piece)] for piece in self.pieces]
        leaps: list[list[int]] = [[] for _ in self.moves]
        for n, moves in enumerate(self.moves):
            for act, to in moves.items():
                if to is not None:
                    leaps[n] += [acts[act], to - n]  # differences repeat, and so they compress well
        kinds: dict[S, int] = {}
        alike = [kinds.setdefault(self.significant(state), len(kinds)) for state in self.states]
        return Recording(
            snippets=[*snippets],
            pieces=pieces,
            frames=self.frames,
            acts=[*acts],
            moves=leaps,
            undo_skips=sorted(undo_skips),
            alike=alike,
            documents=[self.document(state) for state in self.states],
        )

    def _add(self, state: S) -> None:
        pieces = _PIECE_START.split(self.page(state))
        self.numbers[state] = len(self.states)
        self.states.append(state)
        self.frames.append([self.pieces[piece] for piece in pieces])
        self.moves.append(dict.fromkeys(act for piece in pieces for act in _offered_by_piece(piece)))

    def _follow(self, n: int, act: str, explore: bool = True) -> int | None:
        """The number of the state that an act leads to. A new state is recorded only when exploring."""
        if self.moves[n][act] is None:
            try:
                state = self.answer(self.states[n], json.loads(act))
                if explore and len(self.states) < MOST_STATES and state not in self.numbers:
                    self._add(state)
            except (InputError, NoCodeError):
                return None
            self.moves[n][act] = self.numbers.get(state)
        return self.moves[n][act]

    def _walk(self, group: list[int], stages: Walk, last: tuple[object, ...]) -> None:
        """One act is taken from a whole group of states at once, so that the widget's caches stay warm."""
        if not stages or len(self.states) >= MOST_STATES:
            return
        stage, rest = stages[0], stages[1:]
        if stage.repeated:
            self._walk(self._reachable(group, stage), rest, last)
            return
        self._walk(group, rest, last)  # the stage is skipped
        if stage == AGAIN and last:
            stage = once(last)
        starts_of = defaultdict(list)
        for n in group:
            for act in self.moves[n]:
                if stage.takes(_parsed(act)):
                    starts_of[act].append(n)
        for act, starts in starts_of.items():
            ends = {self._follow(n, act) for n in starts}
            self._walk(sorted(to for to in ends if to is not None), rest, _parsed(act))

    def _reachable(self, group: list[int], stage: Stage) -> list[int]:
        """The states that some number of likely acts, all of which the stage takes, lead to."""
        reached, seen = list(group), set(group)
        for n in reached:  # the list grows as we go
            for act in self.moves[n]:
                if stage.takes(_parsed(act)) and self.likely(self.states[n], json.loads(act)):
                    to = self._follow(n, act)
                    if to is not None and to not in seen:
                        reached.append(to)
                        seen.add(to)
        return reached
