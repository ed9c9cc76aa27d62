"""Another problem like one of the lessons' exercises, as often as the reader likes."""

from __future__ import annotations

import secrets
from dataclasses import dataclass
from functools import cached_property
from html import escape

from ...network.layers import Network
from ...support.dice import Dice
from ...support.errors import require_choice, require_int
from ...views.passage import Passage
from .checking import Verdict, answer_form, check
from .kinds import KINDS, Kind

FRESH_SEEDS = 1_000_000  # a seed that is not given is drawn from so many, to be short enough to type


@dataclass(frozen=True, repr=False)
class Problem:
    """A problem to work by hand. A notebook shows its question, and keeps its solution out of sight.

    You get one from `practice`, and do not build it yourself.

    Attributes
    ----------
    name : str
        The name of the exercise that it is like.
    seed : int
        With the name, this gives the same problem again.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> problem = lab.practice("sigma-by-hand", seed=1)
    >>> problem.title, problem.answer
    ('Scale the direction', 3)
    """

    name: str
    seed: int

    @cached_property
    def numbers(self) -> Kind:
        """The problem's own numbers, as an instance of its kind."""
        return KINDS[self.name].another(Dice(self.name, self.seed))

    @property
    def title(self) -> str:
        """What kind of problem it is, in a few words."""
        return self.numbers.title

    @property
    def question(self) -> Passage:
        """The question alone. `str` gives it as text, with its formulas in LaTeX."""
        return Passage(tuple(self.numbers.question()))

    @property
    def hint(self) -> Passage:
        """How to begin."""
        return Passage((self.numbers.hint,))

    @property
    def solution(self) -> Passage:
        """The working, with this problem's own numbers. A notebook typesets it."""
        return Passage(tuple(self.numbers.working()))

    @property
    def answer(self) -> object:
        """The answer that the solution reaches. `check` accepts any other right one too."""
        return self.numbers.answer()

    @property
    def network(self) -> Network | None:
        """The network that the question is about, or None if it has none."""
        return next((part for part in self.question.parts if isinstance(part, Network)), None)

    def check(self, answer: object) -> Verdict:
        """Say whether an answer is right and, if it is not, why.

        Parameters
        ----------
        answer : object
            A number, a list, a list of rows, or text such as "13/25" or "[1 0; 0 1]". For a flow, it is a
            `Flow` in the problem's `network`, or the names of the relays' ports, such as "a.rx0 a.tx1".

        Returns
        -------
        Verdict
            It is true if the answer is right, and its `message` says what is wrong.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> lab.practice("sigma-by-hand", seed=1).check(1)
        Not yet right. With σ = 1, factor 4 is 3 + 2·1 = 0 in GF(5).
        """
        return check(self.numbers.checker(), answer)

    def _how_to_check(self) -> str:
        """Python that runs as it stands. It gives this problem again, and shows the form of its answer."""
        form = answer_form(self.numbers.checker())
        assert form is not None
        pattern = '"a.rx? a.tx? ..."' if form.choices else "?"
        for length in reversed(form.shape):
            pattern = f"[{', '.join([pattern] * length)}]"
        comment = "" if pattern == "?" else f"  # in the form {pattern}"
        return f'problem = lab.practice("{self.name}", seed={self.seed})\nproblem.check(...){comment}'

    def _repr_html_(self) -> str:
        return (
            f"<p><b>{escape(self.title)}</b></p>{self.question.html()}"
            f"<details><summary>Hint</summary>{self.hint.html()}</details>"
            "<p>Copy these two lines into a new cell, and put your answer in place of the dots. To see the "
            "working, change the second line to <code>problem.solution</code>.</p>"
            f"<pre>{escape(self._how_to_check())}</pre>"
        )

    def __repr__(self) -> str:
        return f"{self.title} ({self.name}, seed {self.seed})\n\n{self.question}"

    def __reduce__(self) -> tuple[object, ...]:
        """A pickle holds only the name and the seed, so it outlives any change to how numbers are kept."""
        return Problem, (self.name, self.seed)


def practice(name: str, seed: int | None = None) -> Problem:
    """Make a fresh problem of the same kind as an exercise that is worked by hand in lessons 01 to 07.

    Parameters
    ----------
    name : str
        The exercise's name: "solve-gf4", "coding-vectors", "cut-by-hand", "flow-by-hand", "pivot-by-hand",
        "product-by-hand", "singular-by-hand", "line-by-hand", "chance-by-hand", "field-size",
        "lambda-by-hand", "sigma-by-hand", "reduce-by-hand", "matrix-by-hand" or "blocks-by-hand".
    seed : int, optional
        The same seed gives the same problem, on every machine and in every release. By default a new seed
        is drawn.

    Returns
    -------
    Problem
        A notebook shows its question. It has `check(answer)`, `hint`, `solution`, `answer` and `seed`, and
        `latex` turns a list of them into a homework sheet and its key.

    Raises
    ------
    InputError
        If `name` is none of these, or the seed is no whole number from 0 up.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> problem = lab.practice("pivot-by-hand", seed=7)
    >>> problem.check(problem.answer)
    Correct.
    >>> problem == lab.practice("pivot-by-hand", problem.seed)
    True
    """
    name = require_choice(name, KINDS, "practice", "exercise", list_all=True)
    return Problem(name, secrets.randbelow(FRESH_SEEDS) if seed is None else require_int(seed, "The seed"))
