"""Results, worked solutions and problem sheets as LaTeX, for a lecturer's own use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...flow.theorem import Flow
from ...multicast.choice import Choice
from ...multicast.record import Construction, Step, Update
from ...network.code import Code
from ...network.cuts import Cut
from ...network.layers import Network
from ...support.errors import InputError, short_repr
from ..kit.tex_document import Block, complete_document, mathematics_mode, text_mode
from ..passage import Posed
from . import problems, results, solution
from .notation import bracketed, integer_matrix
from .sizes import check_size, shapes_of

__all__ = ["integer_matrix", "latex"]

RULE = (
    "latex takes a matrix, network, cut, flow, choice, step, update, construction, code or problem, "
    "or a list of one or more problems, networks and constructions"
)
# Each takes a value of the type that it is listed under.
_WRITERS: dict[type, Callable[[Any], list[Block]]] = {
    Network: results.network,
    Cut: results.cut,
    Flow: results.flow,
    Choice: results.choice,
    Update: results.update,
    Step: results.step,
    Code: results.code,
    Construction: solution.worked,
}


def latex(value: object, *, document: bool = False, solutions: bool = True) -> str:
    r"""Write a result as LaTeX, with its working, or write some problems as a question sheet or its key.

    Parameters
    ----------
    value : matrix, vector, Network, Cut, Flow, Choice, Step, Update, Construction, Code, problem, or list
        A network gives each G_i with its ports' names. An update gives α, v, γ, F A = H and the old H. A step
        gives its θ and coding vector x, and then all of its updates. A construction gives a worked solution:
        the flows, a minimum cut, the steps and the code. A θ is derived if it is the one that the
        deterministic rule gives, and is otherwise checked. Steps that change no H share a line.

        A list or tuple of problems, networks and constructions gives numbered problems. There a network asks
        for a code at its capacity, in the fewest rounds with which the deterministic rule gets through.
    document : bool, default False
        Whether to write a complete file for pdflatex, which breaks pages and shrinks wide matrices. That of a
        network or a construction has a drawing of the network, for which it needs TikZ.
    solutions : bool, default True
        Whether each question is followed by its solution. With False, a network or a construction by itself
        gives its question too.

    Returns
    -------
    str
        Without `document`, a result is LaTeX for mathematics mode, without dollar signs, that needs only the
        amsmath package. Problems and questions are for text mode instead, to `\input` in a file of your own,
        which must load amsmath, amssymb, graphicx and tikz.

    Raises
    ------
    InputError
        If `value` is none of these, or has no question although `solutions` is False, or the LaTeX would be
        too long, or a page would have to hold too large a matrix.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> print(lab.latex([[1, 0], [1, 1]]))
    \left[\begin{array}{cc}1 & 0 \\ 1 & 1\end{array}\right]
    >>> lab.latex(lab.construct(lab.examples.crosstalk()), document=True).splitlines()[0]
    '\\documentclass{article}'
    >>> homework = [lab.examples.crosstalk(), lab.examples.fan()]
    >>> "Solution" in lab.latex(homework), "Solution" in lab.latex(homework, solutions=False)
    (True, False)
    """
    if isinstance(value, Posed) or (not solutions and isinstance(value, Network | Construction)):
        value = [value]
    if isinstance(value, list | tuple) and any(map(problems.is_meant_as_one, value)):
        blocks = problems.sheet(value, solutions)
        return complete_document(blocks) if document else text_mode(blocks)
    if not solutions:
        raise InputError(
            "With solutions=False, latex takes a problem, a network or a construction, "
            f"or a list of one or more of them, not {short_repr(value)}."
        )
    if write := _WRITERS.get(type(value)):
        check_size(shapes_of(value), document)
        return complete_document(write(value)) if document else mathematics_mode(write(value))
    matrix = integer_matrix(value, RULE)
    check_size([matrix.shape], document)
    return complete_document([bracketed(matrix)]) if document else bracketed(matrix)
