"""Matrices and steps as LaTeX, for a lecturer's own notes. The output needs amsmath alone."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..multicast.record import Step, Update
from ..network.layers import Network
from ..support.errors import InputError, shown

_ESCAPES = {sign: "\\" + sign for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def latex(value: Any) -> str:
    r"""LaTeX, for mathematics mode, of a matrix, a vector, a network's matrices, a step or an update.

    >>> print(latex([[1, 0], [1, 1]]))
    \left[\begin{array}{cc}1 & 0 \\ 1 & 1\end{array}\right]
    """
    if isinstance(value, Network):
        return _lines(
            [f"&{_text(f'Over GF({value.order}):')}", *(_hop(value, i) for i in range(1, len(value.layers)))]
        )
    if isinstance(value, Update):
        return _lines(_update(value))
    if isinstance(value, Step):
        choice = (
            f"{_text(f'Port {value.port}:')}\\quad \\theta &= {latex(value.theta)},\\quad x = "
            f"{latex(value.x)}"
        )
        return _lines([choice, *(line for update in value.values() for line in _update(update))])
    matrix = integer_matrix(value, "latex takes a matrix, a network, a step or an update")
    rows = r" \\ ".join(" & ".join(map(str, row)) for row in matrix.tolist())
    return rf"\left[\begin{{array}}{{{'c' * max(1, matrix.shape[1])}}}{rows}\end{{array}}\right]"


def integer_matrix(value: Any, rule: str) -> Any:
    try:
        matrix = np.atleast_2d(np.asarray(value))
        if matrix.ndim == 2 and matrix.dtype.kind in "iu":
            return matrix
    except ValueError:  # rows of unequal length
        pass
    raise InputError(f"{rule}, not {shown(value)}.")


def _hop(net: Network, i: int) -> str:
    """G_i, with its ports' names along the top and down the side."""
    rows, columns = (
        [_text(str(port)) for port in ports] for ports in (net.ports(i + 1, "rx"), net.ports(i, "tx"))
    )
    body = r" \\ ".join(
        " & ".join([name, *map(str, row)]) for name, row in zip(rows, net.G(i).tolist(), strict=True)
    )
    head = " & ".join(["", *columns])
    return (
        rf"G_{{{i}}} &= \begin{{array}}{{r|{'c' * max(1, len(columns))}}}{head} \\ \hline {body}\end{{array}}"
    )


def _update(u: Update) -> list[str]:
    factor = "" if u.factor is None else rf"1 + v\gamma = {int(u.factor)},\quad "
    return [
        rf"{_text(f'{u.destination}, Case {u.case}:')}\quad F A &= {latex(u.F)} {latex(u.A)} = {latex(u.H)}",
        rf"&\quad {factor}\det H = {int(u.det)}",
    ]


def _text(words: str) -> str:
    return r"\text{" + "".join(_ESCAPES.get(sign, sign) for sign in words) + "}"


def _lines(lines: list[str]) -> str:
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"
