"""How LaTeX writes a name, a vector, a matrix and a formula."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from unicodedata import normalize

import numpy as np

from ...algebra.field import Ints
from ...algebra.matrices import as_integers
from ...network.layers import BaseNetwork, Port
from ...support.errors import InputError, short_repr
from ..kit.names import Names, names_of
from ..kit.tex_document import escaped
from ..kit.words import listed


def integer_matrix(value: object, rule: str) -> Ints:
    """A user's matrix, in any form that a link takes. If it is no matrix, the error begins with `rule`."""
    reason = ""
    try:
        matrix = as_integers(value, "The matrix")
        if matrix.size or isinstance(value, np.ndarray):  # "" and [] have no shape to draw
            return matrix
    except InputError as error:
        if isinstance(value, str | list | tuple | np.ndarray):  # it may well be meant as a matrix
            reason = f" {error}"
    raise InputError(f"{rule}, not {short_repr(value)}.{reason}")


def text(words: str) -> str:
    return rf"\text{{{escaped(words)}}}"


def labels(net: BaseNetwork) -> Names:
    return names_of(tuple(net.nodes))


def named(net: BaseNetwork, *things: str | Port) -> str:
    """Some nodes or ports, as a sentence lists them."""
    return in_full(escaped(labels(net).plain(str(thing))) for thing in things)


def in_full(phrases: Iterable[str]) -> str:
    """A list in a sentence, which is never cut short."""
    every = list(phrases)
    return listed(every, most=len(every))


def formula(caption: str) -> str:
    """A formula as the pictures write it, such as 2·θ₀ or D² + 1, in LaTeX."""
    caption = re.sub("[⁰¹²³⁴-⁹]+", lambda power: f"^{{{power[0]}}}", caption)
    caption = re.sub("[₀-₉]+", lambda index: f"_{{{index[0]}}}", caption)
    return normalize("NFKC", caption).replace("·", "").replace("θ", r"\theta")


def row(vector: Ints) -> str:
    return f"({', '.join(map(str, vector.tolist()))})"


def bracketed(matrix: Ints) -> str:
    entries = np.atleast_2d(matrix)
    rows = r" \\ ".join(" & ".join(map(str, numbers)) for numbers in entries.tolist())
    return rf"\left[\begin{{array}}{{{'c' * max(1, entries.shape[1])}}}{rows}\end{{array}}\right]"


def column(vector: Ints) -> str:
    return bracketed(vector[:, None])


def labelled(names: Names, matrix: Ints, rows: Sequence[Port], columns: Sequence[Port]) -> str:
    """A matrix with its ports' names along the top and down the side."""
    head = " & ".join(["", *(text(names.plain(str(port))) for port in columns)])
    body = r" \\ ".join(
        " & ".join([text(names.plain(str(port))), *map(str, row)])
        for port, row in zip(rows, matrix.tolist(), strict=True)
    )
    return rf"\begin{{array}}{{r|{'c' * max(1, len(columns))}}}{head} \\ \hline {body}\end{{array}}"


def side_by_side(*parts: str) -> str:
    return r",\quad ".join(parts)
