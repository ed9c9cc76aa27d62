"""Reading and judging one value that a student gave, or that their function returned."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar, overload

import numpy as np

from ...algebra.field import GF
from ...algebra.matrices import EntryError, as_integers, as_matrix, as_vector
from ...support.errors import Explained, InputError, short_repr, shortened
from . import typed
from .typed import Form
from .writing import as_lists, field_order, written, written_briefly

if TYPE_CHECKING:
    from galois import FieldArray

T = TypeVar("T")
LONGEST_REASON = 1200
LONGEST_MESSAGE = 4000
MOST_BITS = 10_000  # Python refuses to write out a number that is much longer

_readings: ContextVar[dict[str, str]] = ContextVar("readings")


class Wrong(Explained, AssertionError):
    """An answer fails. It is made with the reason, and its message adds the inputs of the failed call."""

    inputs: Mapping[str, object] = {}  # under the student's names
    share = 0.0  # how much of a task with separate parts is right

    @property
    def reason(self) -> str:
        """Which condition broke."""
        return shortened(super().__str__, LONGEST_MESSAGE)

    @property
    def listing(self) -> str:
        """The inputs as lines of Python."""
        lines = (f"{name} = {written(value)}" for name, value in self.inputs.items())
        return shortened(lambda: "\n".join(lines), LONGEST_MESSAGE)

    def preface(self, words: str) -> None:
        """Put some words, such as advice, before the reason."""
        self.args = (f"{words} {self.reason}".strip(),)

    def __str__(self) -> str:
        if not self.inputs:
            return self.reason
        return shortened(lambda: f"{self.reason}\nThe input was:\n{self.listing}", LONGEST_MESSAGE)


class Blank(Wrong):
    """There is no answer yet. If it is to be worked by hand, `form` says what it looks like."""

    form: Form | None = None


@contextmanager
def noting_readings() -> Iterator[dict[str, str]]:
    """Give a dict that comes to hold each answer given as text, with how a `Reply` read it."""
    token = _readings.set(_readings.get({}))  # `check` and the `grade` inside it share one dict
    try:
        yield _readings.get()
    finally:
        _readings.reset(token)


def _read_text(text: str, form: Form, name: str) -> object:
    """What the text stands for. How it was read is noted for the verdict."""
    reading = typed.read(text, form, name)
    _readings.get({})[text] = reading.shown
    return reading.value


def _equal(got: Any, wanted: Any) -> bool:
    """Lists, tuples and arrays are alike, and a float may be off by a rounding error."""
    got, wanted = (
        each.tolist() if isinstance(each, np.ndarray | np.generic) else each for each in (got, wanted)
    )
    try:
        if isinstance(wanted, list | tuple):
            return isinstance(got, list | tuple) and len(got) == len(wanted) and all(map(_equal, got, wanted))
        if isinstance(wanted, Mapping):
            has_the_keys = isinstance(got, Mapping) and got.keys() == wanted.keys()
            return has_the_keys and all(_equal(got[key], wanted[key]) for key in wanted)
        is_inexact = isinstance(wanted, float) or (
            isinstance(got, float) and not isinstance(wanted, Integral)
        )
        if is_inexact and isinstance(got, Real) and isinstance(wanted, Real):
            return math.isclose(got, wanted, rel_tol=1e-9) or (math.isnan(got) and math.isnan(wanted))
        return bool(got == wanted)
    except Exception:  # the student's value may be of any class at all
        return False


@dataclass(frozen=True, eq=False)
class Reply:
    """A student's value, with the means to read it and to judge it.

    `number`, `vector`, `matrix` and `parts` return the value in a standard form. `expect` and `require`
    judge it. Each fails the answer by raising an `AssertionError`, whose message the student reads.

    Parameters
    ----------
    value : object
        What the student gave, or what their function returned. `...` stands for no answer yet. A value
        worked by hand may be text, such as "1 1/3" or "v = (−1, 0)", and the verdict shows how it was read.
    inputs : dict, optional
        For a function's reply, the arguments that it was given, by name. A failure lists them.
    names : dict, optional
        The student's own name for each of those arguments.

    Attributes
    ----------
    value : object
        The value, unread and unchecked.
    inputs : dict
        The function's arguments, under the checker's names. It is empty for a value worked by hand.
    names : dict
        For each of the checker's names, the student's.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> def check_orthogonal(answer, rng):
    ...     reply = lab.asking.Reply(answer)
    ...     v = reply.vector(5, 2)
    ...     reply.require(v @ lab.GF(5)([1, 2]) == 0, f"{reply} is not orthogonal to [1, 2].")
    >>> lab.check(check_orthogonal, [3, 1])
    Correct.
    >>> lab.check(check_orthogonal, [1, 1])
    Not yet right. [1, 1] is not orthogonal to [1, 2].
    """

    value: object
    inputs: dict[str, object] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        """The value as it was typed: 4.15, and not 83/20."""
        if isinstance(self.value, str) and self.value in _readings.get({}):
            return _readings.get()[self.value]
        return shortened(lambda: written_briefly(self.value), LONGEST_REASON // 2)

    def fail(self, reason: str) -> NoReturn:
        """Fail the answer with this reason, followed by the function's inputs if there were any."""
        wrong = Wrong(shortened(lambda: reason, LONGEST_REASON))
        wrong.inputs = {self.names.get(name, name): value for name, value in self.inputs.items()}
        raise wrong

    def require(self, condition: object, reason: str) -> None:
        """Fail the answer unless a condition holds.

        Parameters
        ----------
        condition : bool
            What must be true. Any value with a truth value will do.
        reason : str
            What the student is told if it is false.

        Raises
        ------
        AssertionError
            If the condition is false. The message is `reason`, followed by the function's inputs, if any.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> def check_rate(answer, rng):
        ...     reply = lab.asking.Reply(answer)
        ...     reply.require(reply.number() <= 3, f"No code reaches rate {reply}: a cut has rank 3.")
        >>> lab.check(check_rate, 4)
        Not yet right. No code reaches rate 4: a cut has rank 3.
        """
        if not condition:
            self.fail(reason)

    def expect(self, wanted: object, name: str = "The answer") -> None:
        """Read the value in the form of the right answer, and require the two to be equal.

        The message shows the right answer, so for a value worked by hand, use `require`.

        Parameters
        ----------
        wanted : object
            The right answer: a galois array, a truth value or a number. For a dict, the value may be a dict
            with the same keys. If the keys are strings, it may also be a tuple, whose parts they name.
            Anything else is compared as it is, with lists, tuples and arrays alike. A float may be off by
            one part in a billion.
        name : str, optional
            What the message calls the value.

        Raises
        ------
        AssertionError
            If the value is missing, has another form, or differs from `wanted`.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> def check_update(answer, rng):
        ...     lab.asking.Reply(answer).expect({"The case": 1, "v": lab.GF(5)([4, 0])})
        >>> lab.check(check_update, (1, [4, 0]))
        Correct.
        >>> lab.check(check_update, (1, [1, 0]))
        Not yet right. v should be [4, 0], but it is [1, 0].
        """
        if isinstance(wanted, dict):
            self._expect_dict(wanted, name)
            return
        are_numbers = all(
            isinstance(each, Real) and not isinstance(each, bool) for each in (self.value, wanted)
        )
        if are_numbers and _equal(self.value, wanted):
            return  # `number` would round a float
        got = self._read_like(wanted, name)
        if not _equal(got, wanted):
            right = shortened(lambda: written_briefly(wanted), LONGEST_REASON // 3)
            shown = str(as_lists(got) if field_order(wanted) else self)
            if shown == right:  # they differ only in digits that were left out, or in their types
                right, shown = short_repr(wanted), short_repr(self.value)
            self.fail(f"{name} should be {right}, but it is {shown}.")

    def same(self, got: FieldArray, wanted: FieldArray, name: str) -> None:
        """Require something that was worked out from the value to equal `wanted`."""
        if not np.array_equal(got, wanted):
            self.fail(f"{name} should be {written_briefly(wanted)}, but it is {written_briefly(got)}.")

    def spot(self, got: object, slips: Mapping[str, object]) -> None:
        """For a value worked by hand: if it is just what some slip leads to, fail with that slip's advice."""
        if isinstance(got, str):  # a matrix that has not been read yet, since it may lie outside the field
            with suppress(InputError):
                got = as_integers(got, "The answer")
        for advice, value in slips.items():
            self.require(not _equal(got, value), advice)

    def present(self, what: str, form: Form | None = None) -> object:
        """The value, provided that it is neither `...` nor None. `what` describes the answer wanted."""
        if self.value is ...:
            blank = Blank(f"There is no answer yet. It should be {what}.")
            blank.form = form
            raise blank
        if self.value is None:
            start = "Your function returned None" if self.inputs else "The answer is None"
            self.fail(f"{start}, where {what} was wanted.")
        return self.value

    @overload
    def instance(self, kind: type[T], what: str) -> T: ...

    @overload
    def instance(self, kind: object, what: str) -> Any: ...

    def instance(self, kind: Any, what: str) -> object:
        """The value, provided that it is of this class, or of one in a union such as `list | tuple`."""
        if not isinstance(self.present(what), kind):
            self._refuse(what)
        return self.value

    def truth(self) -> bool:
        """The value as True or False."""
        return bool(self.instance(bool | np.bool_, "True or False"))

    def number(self, what: str = "a number") -> Fraction:
        """Read the value as an exact number, such as a rank, a rate or a probability.

        Parameters
        ----------
        what : str, optional
            What the message says was wanted, if the value is no number.

        Returns
        -------
        fractions.Fraction
            The value. A float becomes the nearest fraction whose denominator is at most a million, so
            that `4 / 3` is exactly four thirds. Text, such as "1 1/3" or "52%", is read exactly.

        Raises
        ------
        AssertionError
            If the value is missing, or is no finite real number.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> lab.asking.Reply(4 / 3).number("a rate")
        Fraction(4, 3)
        """
        self.present(what, Form())
        value = self._from_text(Form())
        if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
            value = value.item()
        if isinstance(value, Rational):
            bits = max(int(value.numerator).bit_length(), int(value.denominator).bit_length())
            self.require(bits <= MOST_BITS, f"The answer should be {what}, but it has thousands of digits.")
            return Fraction(value)
        if not isinstance(value, Real) or not np.isfinite(float(value)):
            self._refuse(what)
        return Fraction(float(value)).limit_denominator(10**6)

    def parts(self, *names: str) -> list[Reply]:
        """Read the value as a tuple or a list of several answers.

        Parameters
        ----------
        *names : str
            What the message calls each part, in order.

        Returns
        -------
        list of Reply
            A reply for each part, with the same `inputs` and `names` as this one.

        Raises
        ------
        AssertionError
            If the value is missing, is no tuple or list, or has another number of parts.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> rate, theta = lab.asking.Reply((2, [1, 4])).parts("rate", "theta")
        >>> rate.number(), theta.vector(5, 2).tolist()
        (Fraction(2, 1), [1, 4])
        """
        what = f"the {len(names)} values ({', '.join(names)})"
        values = self.instance(tuple | list, what)
        if len(values) != len(names):
            self._refuse(what)
        return [replace(self, value=value) for value in values]

    def by_key(self, keys: Collection[T], what: str) -> dict[T, Reply]:
        """Read the value as a dict with just these keys, and give a reply for each."""
        found = self.instance(Mapping, what)
        for key in keys:
            self.require(key in found, f"The answer should be {what}, but {key!r} is not among its keys.")
        for key in found:
            self.require(
                key in keys, f"The answer should be {what}, so {short_repr(key)} should not be a key."
            )
        return {key: replace(self, value=found[key]) for key in keys}

    def letters(self, alphabet: str) -> str:
        """The value as different letters of this alphabet, in order. It may be text or a list."""
        form = Form(letters=alphabet)
        self.present(str(form), form)
        value = self.instance(str | list | tuple, str(form))
        text = " ".join(map(str, value)) if isinstance(value, list | tuple) else value
        with self._failing_on_bad_input(form):
            return str(_read_text(text, form, "The answer"))

    def matrix(self, order: int, shape: tuple[int, int], name: str = "The matrix") -> FieldArray:
        """Read the value as a matrix over a finite field.

        The student may give nested lists, an array, or text such as "[1 0; 0 1]". In a prime field, −1
        and the like stand for their remainders.

        Parameters
        ----------
        order : int
            The size of the field.
        shape : (int, int)
            The numbers of rows and of columns.
        name : str, optional
            What the message calls the matrix.

        Returns
        -------
        galois.FieldArray
            The matrix, over GF(order).

        Raises
        ------
        AssertionError
            If the value is missing, has another shape, or has an entry that is not in the field.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> lab.asking.Reply("[1 0; -1 2]").matrix(3, (2, 2), "H").tolist()
        [[1, 0], [2, 2]]
        """
        return self._array(Form(order, shape), name)

    def vector(self, order: int, length: int, name: str = "The vector") -> FieldArray:
        """Read the value as a vector over a finite field, such as a port's weights θ.

        The student may give a row or a column, in any form that `matrix` reads.

        Parameters
        ----------
        order : int
            The size of the field.
        length : int
            The number of entries.
        name : str, optional
            What the message calls the vector.

        Returns
        -------
        galois.FieldArray
            The vector over GF(order), with one axis.

        Raises
        ------
        AssertionError
            If the value is missing, has another length, or has an entry that is not in the field.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> lab.asking.Reply([[1], [4]]).vector(5, 2, "θ")
        GF([1, 4], order=5)
        """
        return self._array(Form(order, (length,)), name)

    def element(self, order: int, name: str = "The answer") -> FieldArray:
        """The value as one element of GF(order)."""
        return self._array(Form(order), name)

    def _refuse(self, what: str) -> NoReturn:
        self.fail(f"The answer should be {what}, not {short_repr(self.value)}.")

    def _expect_dict(self, wanted: dict[Any, object], name: str) -> None:
        names_parts = wanted and all(isinstance(key, str) for key in wanted)
        if names_parts and not isinstance(self.value, Mapping):
            for key, part in zip(wanted, self.parts(*wanted), strict=True):
                part.expect(wanted[key], key)
        else:
            for key, part in self.by_key(wanted, f"a dict with the keys {short_repr(list(wanted))}").items():
                part.expect(wanted[key], f"{name}, at the key {short_repr(key)},")

    def _read_like(self, wanted: object, name: str) -> object:
        """The value, read by the method that suits the right answer."""
        order = field_order(wanted)
        if order and isinstance(wanted, np.ndarray) and wanted.ndim <= 2:
            return self._array(Form(order, wanted.shape), name)
        if isinstance(wanted, bool | np.bool_):
            return self.truth()
        if isinstance(wanted, Real):
            return self.number()
        if wanted is None:
            return self.value
        return self.present(shortened(lambda: written_briefly(wanted), LONGEST_REASON // 3))

    def _array(self, form: Form, name: str) -> FieldArray:
        """The value as an element, a vector or a matrix."""
        order, shape = form.order, form.shape
        self.present(str(form), form)
        value = self._from_text(form, name)
        if not shape:
            replace(self, value=value).number(str(form))  # [3] is a vector, and not an element
        with self._failing_on_bad_input(form):
            if len(shape) == 2:
                return GF(order)(as_matrix(value, order, name, (shape[0], shape[1])))
            return GF(order)(as_vector(value, order, name, math.prod(shape)).reshape(shape))

    def _from_text(self, form: Form, name: str = "The answer") -> object:
        """What the value stands for, if it was worked by hand and is text. Otherwise, the value itself."""
        if self.inputs or not isinstance(self.value, str):
            return self.value
        with self._failing_on_bad_input(form):
            return _read_text(self.value, form, name)

    @contextmanager
    def _failing_on_bad_input(self, form: Form) -> Iterator[None]:
        """Turn a reader's InputError into a wrong answer."""
        try:
            yield
        except InputError as error:
            reason, p = str(error), form.order
            if isinstance(error, EntryError) and GF(p).degree == 1:
                reason += f" Take each result modulo {p}, and divide by multiplying by the inverse."
            self.fail(reason)
