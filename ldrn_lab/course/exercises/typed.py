"""An answer that was given as text. It is read as it was meant, or refused, and nothing in it is skipped.

The site must read answers without Python, so course/site/web/typed.js follows the same rules. One table of
answers, in tests/course/typed_answers.py, tests both.
"""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import NamedTuple

from ...algebra.matrices import as_integers, as_matrix
from ...support.errors import InputError, short_repr
from ...support.typed_text import DECIMAL, LONGEST_NUMBER, plain_text, split_name

MOST_DIGITS = 100  # of a numerator or a denominator
LARGEST_EXPONENT = 100

_IN_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([, '_])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]+)?")  # 131,072
_MIXED = re.compile(r"([0-9]+) +([0-9]+) */ *([0-9]+)")  # 1 1/3
_OPERAND = r"\([^()]*\)|[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?"
_OPERATION = re.compile(rf"({_OPERAND}) *(/|\^|\*\*) *({_OPERAND})")
_ROUND_BRACKETS = str.maketrans("[]{}\t", "()() ")

_TRANSPOSE_SIGN = re.compile(r"(?<=[\])])(?:\^T|\.T|ᵀ|')\s*$")
_LIST_NUMBER = re.compile(r"([0-9]+)[.):]")
_BETWEEN_LETTERS = re.compile(r"""\b(?:then|and|steps?)\b|=>|<(?!-)|[-\s,;.:>→⇒"'“”‘’()\[\]]""", re.I)


class Form(NamedTuple):
    """What an answer looks like: an array of this shape over GF(order). `Form()` is a plain number."""

    order: int = 0
    shape: tuple[int, ...] = ()
    letters: str = ""  # if there are any, the answer is some of these, in order
    choices: tuple[str, ...] = ()  # or some of these names, in any order

    def __str__(self) -> str:
        if self.letters:
            return f'the letters of the steps in order, such as "{self.letters[:3]}"'
        if len(self.shape) == 2:
            return f"a {self.shape[0]} × {self.shape[1]} matrix"
        if self.shape:
            return f"a vector of length {self.shape[0]}"
        return f"one element of GF({self.order})" if self.order else "a number"


class Reading(NamedTuple):
    """What some text stands for, and how to show that to the student."""

    value: object
    shown: str


def read(text: str, form: Form, name: str = "The answer") -> Reading:
    """Read text as a Fraction, as lists of elements or as a string of letters. Or raise an InputError.

    >>> read("1 1/3", Form())
    Reading(value=Fraction(4, 3), shown='4/3')
    >>> read("v = (–1, 0)", Form(5, (2,)))
    Reading(value=[4, 0], shown='[−1, 0], which is [4, 0] in GF(5)')
    >>> read("a, then c and b", Form(letters="ABC")).value
    'ACB'
    """
    if form.letters:
        return _read_letters(text, form.letters)
    if form.order:
        return _read_array(text, form, name)
    try:
        return _read_number(text)
    except _BadNumber as rule:
        raise InputError(f"{name} must {rule}, not {short_repr(text)}.") from None


class _BadNumber(Exception):
    """The message is the rule that a typed number breaks, to follow the word "must"."""


def _read_number(text: str) -> Reading:
    if len(text) > LONGEST_NUMBER:
        raise _BadNumber(f"have at most {LONGEST_NUMBER} characters")
    _, text = split_name(plain_text(text).strip())
    text = re.sub(r"[.;]$", "", text).translate(_ROUND_BRACKETS)
    number, *others = map(_evaluate, text.split("="))  # as in 13/25 = 0.52
    if any(other != number for other in others):
        raise _BadNumber("have exactly the same value on both sides of =")
    shown = str(number) if "/" in text else _as_decimal(number)
    return Reading(number, shown.replace("-", "−"))


def _evaluate(text: str) -> Fraction:
    """The exact value of a number, a percentage, a fraction or a power."""
    text = text.strip()
    if re.fullmatch(r"[^%]+%", text):
        number = _evaluate(text[:-1]) / 100
    elif re.fullmatch(r"[-+] *[^-+ ].*", text):
        number = _evaluate(text[1:]) * (-1 if text[0] == "-" else 1)
    elif _IN_THOUSANDS.fullmatch(text):
        number = Fraction(re.sub("[, '_]", "", text))
    elif re.fullmatch(DECIMAL, text.replace(",", ".")):
        number = Fraction(text.replace(",", "."))
    elif (mixed := _MIXED.fullmatch(text)) and int(mixed[2]) < int(mixed[3]):
        number = int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3]))
    elif operation := _OPERATION.fullmatch(text):
        number = _operate(_evaluate(operation[1]), operation[2], _evaluate(operation[3]))
    elif text.startswith("(") and text.endswith(")"):
        number = _evaluate(text[1:-1])
    else:
        raise _BadNumber("be one number, such as 12, 0.25, 3/4 or 2^10")
    if max(abs(number.numerator), number.denominator) >= 10**MOST_DIGITS:
        raise _BadNumber(f"come to at most {MOST_DIGITS} digits")
    return number


def _operate(left: Fraction, operator: str, right: Fraction) -> Fraction:
    """A quotient or a power."""
    if operator != "/" and (right.denominator != 1 or abs(right) > LARGEST_EXPONENT):
        raise _BadNumber(f"have a whole exponent from −{LARGEST_EXPONENT} to {LARGEST_EXPONENT}")
    try:
        return left / right if operator == "/" else left ** int(right)
    except ZeroDivisionError:
        raise _BadNumber("have no division by 0") from None


def _as_decimal(number: Fraction) -> str:
    """The number as a decimal, or as a fraction if it is whole or its decimal never ends."""
    for places in range(1, number.denominator.bit_length()):
        if 10**places % number.denominator == 0:
            digits = str(abs(number) * 10**places).zfill(places + 1)
            return f"{'-' if number < 0 else ''}{digits[:-places]}.{digits[-places:]}"
    return str(number)


def _read_array(text: str, form: Form, name: str) -> Reading:
    """An element, a vector or a matrix. One flat list will do for a matrix, and is taken row by row."""
    text = plain_text(text)
    if "\n" not in text:  # in one line, a tab is only a wide space
        text = text.replace("\t", " ")
    if len(form.shape) == 1:  # a row and a column are the same vector
        text = _TRANSPOSE_SIGN.sub("", text)
    typed = as_integers(text, name)
    is_flat = min(typed.shape) <= 1
    if not is_flat and typed.shape != form.shape:
        raise InputError(f"{name} must be {form}, but {short_repr(text)} is {Form(form.order, typed.shape)}.")
    if typed.size != math.prod(form.shape):
        found = "only one entry. Put commas between them" if typed.size == 1 else f"{typed.size} entries"
        raise InputError(f"{name} must be {form}, but {short_repr(text)} has {found}.")
    elements = as_matrix(text, form.order, name).reshape(form.shape).tolist()
    shown = str(typed.reshape(form.shape).tolist()).replace("-", "−")
    if (typed < 0).any():
        shown += f", which is {elements} in GF({form.order})"
    return Reading(elements, shown)


def _read_letters(text: str, alphabet: str) -> Reading:
    """Letters in order, with or without commas, arrows, "then" or the numbers of a list between them."""
    text = plain_text(text).strip()
    name, rest = split_name(text)
    if set(name.upper()) - {*alphabet, " ", "="}:  # in "E = B", E is a step and not a name
        text = rest
    numbers = _LIST_NUMBER.findall(text)
    if numbers == [str(n + 1) for n in range(len(numbers))]:
        text = _LIST_NUMBER.sub(" ", text)
    steps = f"The steps are {alphabet[0]} to {alphabet[-1]}"
    letters = ""
    for word in _BETWEEN_LETTERS.sub(" ", text).upper().split():
        if set(word) - set(alphabet):
            raise InputError(f"{steps}, and there is no {short_repr(word)}.")
        letters += word
    if not letters:
        raise InputError(f"{steps}, and the answer has none of them.")
    for letter in letters:
        if letters.count(letter) > 1:
            raise InputError(f"Use step {letter} only once.")
    return Reading(letters, ", ".join(letters))
