"""What every kind of problem can do."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Self, dataclass_transform

from ....network.layers import Network
from ....support.dice import Dice
from ..reply import Reply

Vector = tuple[int, ...]
Matrix = tuple[Vector, ...]
Parts = list[str | Network]  # of a Passage


@dataclass_transform(frozen_default=True)
class Kind(ABC):
    """A subclass is a kind of problem, and an instance's fields hold the numbers of one problem."""

    title: ClassVar[str]  # in ASCII, since pdflatex prints it
    label: ClassVar[str]  # what stands before the boxes of the site's form
    hint: ClassVar[str]

    def __init_subclass__(cls) -> None:
        """Make each kind a frozen dataclass, since problems are compared, and kept in dicts."""
        dataclass(frozen=True)(cls)

    @classmethod
    @abstractmethod
    def draw(cls, dice: Dice) -> Self:
        """Some random numbers, which may make a poor problem."""

    @abstractmethod
    def is_instructive(self) -> bool:
        """Does the problem have an answer, and does finding it take the idea that it is meant to teach?"""

    @abstractmethod
    def question(self) -> Parts:
        """The question, with all that is needed to answer it away from the lesson."""

    @abstractmethod
    def working(self) -> Parts:
        """The solution, step by step."""

    @abstractmethod
    def answer(self) -> object:
        """One right answer, as a student would write it in Python."""

    @abstractmethod
    def judge(self, reply: Reply) -> None:
        """Raise `Wrong` unless the reply is one of the right answers."""

    def slips(self) -> dict[str, object]:
        """What each common mistake leads to, under its advice."""
        return {}

    def another(self, dice: Dice) -> Self:
        """Draw until the problem is instructive, is not this one, and tells its slips apart."""
        while True:
            problem = self.draw(dice)
            if problem != self and problem.is_instructive():
                values = [problem.answer(), *problem.slips().values()]
                if all(values.count(value) == 1 for value in values):
                    return problem

    def checker(self) -> Callable[[object, object], None]:
        """The problem's judge, in the form that `check` and `grade` take."""
        return lambda answer, _: self.judge(Reply(answer))
