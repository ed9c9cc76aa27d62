"""Reading and judging one value that a student gave, or that their function returned."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, TypeVar, overload

import numpy as np

from ...algebra.field import GF
from ...algebra.matrices import as_matrix, as_vector
from ...support.errors import Explained, InputError, short_repr, shortened
from .writing import as_lists, field_order, written, written_briefly

if TYPE_CHECKING:
    from galois import FieldArray

T = TypeVar("T")
LONGEST_REASON = 1200


class Form(NamedTuple):
    """What an answer looks like: an array of this shape over GF(order). `Form()` is a plain number."""

    order: int = 0
    shape: tuple[int, ...] = ()
    letters: str = ""  # if there are any, the answer is some of these, in order


class Wrong(Explained, AssertionError):
    """An answer fails. The message says on which input, and which condition broke."""

    inputs: Mapping[str, object] = {}  # of the call that failed, under the student's names
    share = 0.0  # how much of a task with separate parts is right


class Blank(Wrong):
    """There is no answer yet. If it is to be worked by hand, `form` says what it looks like."""

    form: Form | None = None


def _equal(got: object, wanted: object) -> bool:
    """Lists, tuples and arrays are alike, and a float may be off by a rounding error."""
    got, wanted = (
        each.tolist() if isinstance(each, np.ndarray | np.generic) else each for each in (got, wanted)
    )
    try:
        if isinstance(wanted, list | tuple):
            return isinstance(got, list | tuple) and len(got) == len(wanted) and all(map(_equal, got, wanted))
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
        What the student gave, or what their function returned. `...` stands for no answer yet.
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
        return shortened(lambda: written_briefly(self.value), LONGEST_REASON // 2)

    def fail(self, reason: str) -> NoReturn:
        """Fail the answer with this reason, followed by the function's inputs if there were any."""
        lines = [shortened(lambda: reason, LONGEST_REASON)]
        if self.inputs:
            lines.append("The input was:")
        for name, value in self.inputs.items():
            lines.append(f"{self.names.get(name, name)} = {written(value)}")
        wrong = Wrong("\n".join(lines))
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
            The right answer: a galois array, a truth value or a number. A dict stands for a tuple, and its
            keys name the parts. Anything else is compared as it is, with lists, tuples and arrays alike.
            A float may be off by one part in a billion.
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
            for part, key in zip(self.parts(*wanted), wanted, strict=True):
                part.expect(wanted[key], key)
            return
        if (
            isinstance(wanted, Real)
            and isinstance(self.value, float | np.floating)
            and _equal(self.value, wanted)
        ):
            return  # before `number` rounds it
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
            that `4 / 3` is exactly four thirds.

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
        value = self.present(what, Form())
        if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
            value = value.item()
        if isinstance(value, Rational):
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
        self.present(f"a {shape[0]} × {shape[1]} matrix", Form(order, shape))
        return self._read_array(order, lambda value: as_matrix(value, order, name, shape))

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
        self.present(f"a vector of length {length}", Form(order, (length,)))
        return self._read_array(order, lambda value: as_vector(value, order, name, length))

    def element(self, order: int, name: str = "The answer") -> FieldArray:
        """The value as one element of GF(order)."""
        self.present(f"one element of GF({order})", Form(order))
        self.number(f"one element of GF({order})")
        return self.vector(order, 1, name)[0]

    def _refuse(self, what: str) -> NoReturn:
        self.fail(f"The answer should be {what}, not {short_repr(self.value)}.")

    def _read_like(self, wanted: object, name: str) -> object:
        """The value, read by the method that suits the right answer."""
        order = field_order(wanted)
        if order and isinstance(wanted, np.ndarray):
            if wanted.ndim == 0:
                return self.element(order, name)
            if wanted.ndim == 2:
                return self.matrix(order, (wanted.shape[0], wanted.shape[1]), name)
            return self.vector(order, len(wanted), name)
        if isinstance(wanted, bool | np.bool_):
            return self.truth()
        if isinstance(wanted, Real):
            return self.number()
        if wanted is None:
            return self.value
        return self.present(written_briefly(wanted))

    def _read_array(self, order: int, read: Callable[..., object]) -> FieldArray:
        """The result of `read(value)` as a galois array. Bad input fails the answer."""
        try:
            return GF(order)(read(self.value))
        except InputError as error:
            reason = str(error)
        if "must be a whole number" in reason and isinstance(self.value, str):
            reason += " Give numbers and not text, with commas between them, as in [1, 0]."
        elif "must be a whole number" in reason and GF(order).degree == 1:
            reason += (
                f" In GF({order}), take each result modulo {order}, and divide by multiplying by the inverse."
            )
        if np.isscalar(self.value):
            reason = reason.replace(", row 1, column 1", "")
        elif isinstance(self.value, list | tuple) and all(map(np.isscalar, self.value)):
            reason = reason.replace("row 1, column", "entry")
        self.fail(reason)
