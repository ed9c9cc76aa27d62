"""Results as LaTeX, for a lecturer's own notes. Each kind of result becomes a list of displayed lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any
from unicodedata import normalize

import numpy as np

from ..algebra.field import Ints
from ..algebra.matrices import as_integers
from ..flow.theorem import Flow
from ..multicast.choice import Choice
from ..multicast.record import Construction, Step, Update
from ..multicast.rounds import Extension
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import BaseNetwork, Network, Port
from ..support.errors import InputError, require_int, short_repr
from ..support.limits import ENTRIES, Limit
from .flows import blocks_of
from .kit.names import Names, names_of
from .kit.tex_document import Section, complete_document, escaped
from .kit.words import counted, polynomial

RULE = "latex takes a matrix, network, cut, flow, choice, step, update, construction or code"
# Rows or columns of one matrix in a document. A larger one is illegible on a page, and can overflow TeX.
SIDE = Limit(64, "Use a smaller network. In Python, you can also leave out document=True.")
DOCUMENT_ENTRIES = 2_000_000  # of all its matrices together
MATRICES = 100_000  # vectors included, whether in a document or not

Shape = tuple[int, ...]  # a matrix's rows and columns


def latex(value: object, *, document: bool = False) -> str:
    r"""Write a result as LaTeX, with its working.

    Parameters
    ----------
    value : matrix, vector, Network, Cut, Flow, Choice, Step, Update, Construction or Code
        A network gives each G_i with its ports' names. An update gives α, v, γ, F A = H and the old H. A step
        gives its θ and coding vector x, and then all of its updates. A construction gives a worked solution:
        the network, the flows, every step and the code.
    document : bool, default False
        Whether to write a complete file for pdflatex, which breaks pages and shrinks wide matrices. That of a
        network or a construction has a drawing of the network, for which it needs TikZ.

    Returns
    -------
    str
        By default, LaTeX for mathematics mode, without dollar signs. It needs only the amsmath package.

    Raises
    ------
    InputError
        If `value` is none of these, or the LaTeX would be too long, or a document would hold a matrix too
        large for any page.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> print(lab.latex([[1, 0], [1, 1]]))
    \left[\begin{array}{cc}1 & 0 \\ 1 & 1\end{array}\right]
    >>> lab.latex(lab.construct(lab.examples.crosstalk()), document=True).splitlines()[0]
    '\\documentclass{article}'
    """
    _check_size(_shapes(value), document)
    write = _WRITERS.get(type(value))
    drawn = value if isinstance(value, Network) else None
    if isinstance(value, Construction):
        sections, drawn = _solution(value), value.network
    elif write:
        sections = [Section("", write(value))]
    elif document:
        sections = [Section("", [_matrix(value)])]
    else:
        return _matrix(value)
    if document:
        return complete_document(sections, drawn)
    lines = []
    for title, body in sections:
        lines += [_text(f"{title}."), *body] if title else body
    return "\\begin{aligned}\n" + " \\\\\n".join(f"&{line}" for line in lines) + "\n\\end{aligned}"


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


def _check_size(shapes: Iterable[Shape], document: bool) -> None:
    """Stop at the first limit that is passed, since even counting all the matrices could take long."""
    most = DOCUMENT_ENTRIES if document else ENTRIES
    entries = 0
    for matrices, (rows, columns) in enumerate(shapes, 1):
        if document:
            require_int(max(rows, columns), "In a LaTeX document, the side of a matrix", limit=SIDE)
        entries += rows * columns
        if entries > most or matrices > MATRICES:
            limit = f"{most} entries" if entries > most else f"{MATRICES} matrices"
            raise InputError(
                f"The LaTeX would be above the limit of {limit}. "
                "Write one step or one matrix at a time, or use a smaller network."
            )


def _shapes(value: object) -> Iterator[Shape]:
    """The shape of each matrix that would be written, found without working any of them out."""
    match value:
        case Network():
            yield from (G.shape for G in value.hops)
        case Cut():
            crossings = (value.crossing(i).matrix for i in range(1, len(value.network.hops) + 1))
            yield from (matrix.shape for matrix in crossings if matrix.size)
        case Flow():
            yield from ((len(block.rows), len(block.columns)) for block in blocks_of(value))
        case Choice():
            at = value.conditions
            yield from [at.heard.shape, *[(len(at.heard), 1)] * len(at.destinations)]
        case Update():
            yield from _update_shapes(len(value.rows), len(value.columns), value.case == 1)
        case Step():
            yield from _step_shapes(value.place, value.weights, value.hop.Q.tolist())
        case Code():
            yield from (matrix.shape for matrix in value.encoders.values())
            for t in value.network.destinations:
                yield value.symbols, value.rounds * value.network.nodes[t].rx
        case Construction():
            yield from _solution_shapes(value)
        case _:
            yield integer_matrix(value, RULE).shape


def _update_shapes(rate: int, columns: int, is_in_flow: bool) -> list[Shape]:
    """Those of α and γ, of v and the rows that it is the difference of, of both H, and of F and A."""
    vectors = [(rate, 1)] * 2 + [(1, rate)] * (3 if is_in_flow else 1)
    return [*vectors, (rate, rate), (rate, rate), (rate, columns), (columns, rate)]


def _step_shapes(place: int, theta: Ints, flows: Sequence[Sequence[int]]) -> Iterator[Shape]:
    """`flows` has each destination's transmit ports in the step's layer."""
    rate = len(flows[0])
    yield from [(1, len(theta)), (1, rate)]
    for ports in flows:
        assumed = sum(q > place for q in ports)
        yield from _update_shapes(rate, place + 1 + assumed, place in ports)


def _solution_shapes(build: Construction) -> Iterator[Shape]:
    net = build.network
    for part in (net, *build.flows.values()):
        yield from _shapes(part)
    thetas = iter(build.thetas)
    for i, G in enumerate(net.hops, 1):
        flows = [flow.places(i, "tx") for t, flow in build.flows.items() if net.layer_of[t] > i]
        for place, theta in zip(range(G.shape[1]), thetas, strict=False):
            yield from _step_shapes(place, theta, flows)
    if not _is_stuck(build):
        yield from _shapes(build.code)


def _text(words: str) -> str:
    return rf"\text{{{escaped(words)}}}"


def _matrix(value: object) -> str:
    matrix = integer_matrix(value, RULE)
    rows = r" \\ ".join(" & ".join(map(str, row)) for row in matrix.tolist())
    return rf"\left[\begin{{array}}{{{'c' * max(1, matrix.shape[1])}}}{rows}\end{{array}}\right]"


def _column(vector: object) -> str:
    return _matrix(np.asarray(vector)[:, None])


def _labelled(names: Names, matrix: Ints, rows: Sequence[Port], columns: Sequence[Port]) -> str:
    """A matrix with its ports' names along the top and down the side."""
    head = " & ".join(["", *(_text(names.plain(str(port))) for port in columns)])
    body = r" \\ ".join(
        " & ".join([_text(names.plain(str(port))), *map(str, row)])
        for port, row in zip(rows, matrix.tolist(), strict=True)
    )
    return rf"\begin{{array}}{{r|{'c' * max(1, len(columns))}}}{head} \\ \hline {body}\end{{array}}"


def _names(net: BaseNetwork) -> Names:
    return names_of(tuple(net.nodes))


def _side_by_side(*parts: str) -> str:
    return r",\quad ".join(parts)


def _network(net: Network) -> list[str]:
    names = _names(net)
    lines = [_text(f"Over GF({net.order}):")]
    for i, G in enumerate(net.hops, 1):
        lines.append(f"G_{{{i}}} = {_labelled(names, G, net.ports(i + 1, 'rx'), net.ports(i, 'tx'))}")
    return lines + [_text(names.meaning(name)) for name in net.nodes if names.plain(name) != name]


def _cut(cut: Cut) -> list[str]:
    names = _names(cut.network)
    side = ", ".join(_text(names.plain(name)) for name in cut.network.nodes if name in cut.nodes)
    lines = [rf"\Omega = \{{{side}\}}" + _text(f", over GF({cut.network.order})")]
    for i, rank in enumerate(cut.ranks, 1):
        hearers, senders, matrix = cut.crossing(i)
        if matrix.size:
            part = _labelled(names, matrix, hearers, senders)
            lines.append(rf"{_text('Of ')}G_{{{i}}}{_text(':')}\quad {part}\quad {_text(f'has rank {rank}')}")
    return [*lines, _text(f"The cut has rank {cut.rank}.")]


def _flow(flow: Flow) -> list[str]:
    net, names = flow.network, _names(flow.network)
    kind = "Ports that are not a flow" if flow.violations() else f"A flow of rate {flow.rate}"
    parts = [
        rf"G_{{{i}}}(\hat P, \hat Q) = {_labelled(names, entries, rows, columns)}"
        for i, rows, columns, entries in blocks_of(flow)
    ]
    pairs = [_side_by_side(*parts[n : n + 2]) for n in range(0, len(parts), 2)]
    return [_text(f"{kind} to {flow.destination}, over GF({net.order}):"), *pairs]


def _choice(choice: Choice) -> list[str]:
    at = choice.conditions
    port = Names([at.port.node]).plain(str(at.port))
    lines = [_text(f"Port {port}, over GF({at.field.order}):") + rf"\quad x = \theta {_matrix(at.heard)}"]
    for l, t in enumerate(at.destinations):
        factor = rf"1 + v\gamma = {at.omega0[l]} + \theta {_column(at.omega[l])} \ne 0"
        lines.append(_text(f"{t} needs ") + factor)
    return lines


def _working(u: Update) -> list[str]:
    v = _matrix(u.v)
    if u.case == 1:
        v = f"{_matrix(u.A[u.position])} - {_matrix(u.replaced)} = {v}"
    terms = [rf"\alpha = {_column(u.alpha)}", f"v = {v}"]
    if u.gamma is not None:
        terms.append(rf"\gamma = H_{{\text{{old}}}}^{{-1}}\alpha = {_column(u.gamma)}")
    factor = [] if u.factor is None else [rf"1 + v\gamma = {int(u.factor)}"]
    return [
        _text(f"{u.destination}, Case {u.case}:") + r"\quad " + _side_by_side(*terms),
        _side_by_side(
            rf"\quad H_{{\text{{old}}}} = {_matrix(u.H_before)}",
            f"H = F A = {_matrix(u.F)} {_matrix(u.A)} = {_matrix(u.H)}",
        ),
        _side_by_side(
            rf"\quad \det H_{{\text{{old}}}} = {int(u.det_before)}", *factor, rf"\det H = {int(u.det)}"
        ),
    ]


def _update(update: Update) -> list[str]:
    return [_text(f"Over GF({type(update.F).order}):"), *_working(update)]


def _step(step: Step) -> list[str]:
    port = _names(step.hop.network).plain(str(step.port))
    chosen = _side_by_side(rf"\theta = {_matrix(step.weights)}", f"x = {_matrix(step.X[step.place])}")
    lines = [_text(f"Port {port}, over GF({step.hop.field.order}):") + r"\quad " + chosen]
    return lines + [line for t in step for line in _working(step.plain(t))]


def _lone_step(step: Step) -> list[str]:
    """A step, with what a worked solution would have said before it."""
    return [*_renumbering(step.hop.extension, [step.hop.network.G(step.layer)]), *_step(step)]


def _code(code: Code) -> list[str]:
    names = _names(code.network)
    size = f"{counted(code.symbols, 'symbol')} in {counted(code.rounds, 'round')}"
    lines = [_text(f"A code over GF({code.network.order}), of {size}:")]
    for role, matrices in (("encoder", code.encoders), ("decoder", code.decoders)):
        for name, matrix in matrices.items():
            lines.append(_text(f"The {role} of {names.plain(name)} is ") + _matrix(matrix))
    if code.failures():
        lines.append(_text(f"It fails at {', '.join(code.failures())}."))
    return lines


def _polynomial(coefficients: Sequence[int]) -> str:
    return re.sub("[⁰¹²³⁴-⁹]+", lambda power: f"^{{{normalize('NFKC', power[0])}}}", polynomial(coefficients))


def _field(build: Construction) -> list[str]:
    """Which field the steps are worked in, and how its elements are numbered."""
    extension = build.extension
    order, own = extension.field.order, extension.embedding
    lines = [
        _text(f"The rate is {build.rate}, with {counted(build.rounds, 'round')}: we work in GF({order}).")
    ]
    if build.rounds == 1:
        return lines
    if renumbering := _renumbering(extension, build.network.hops):
        lines += [
            *renumbering,
            _text(f"The network, the flows and the code use the numbers of GF({len(own)})."),
            _text(f"The steps, and the polynomials below, use those of GF({order})."),
        ]
    modulus = _polynomial(own[list(extension.modulus)].tolist())
    elements = _text(f"The elements of GF({order}) are polynomials in ") + "D"
    lines.append(elements + _text(f" over GF({len(own)}), modulo ") + modulus + ".")
    others = np.setdiff1d(np.arange(order), own)  # a constant would only be said to equal itself
    numbers = [f"{n} = {_polynomial(own[extension.coefficients(n)].tolist())}" for n in others[:7]]
    more = [r"\dots"] if len(others) > len(numbers) else []
    return [*lines, _text("They are numbered: ") + _side_by_side(*numbers, *more)]


def _renumbering(extension: Extension, hops: Sequence[Ints]) -> list[str]:
    """How the network's own elements are numbered in the larger field, if any has another number there."""
    own = extension.embedding
    if np.array_equal(own, np.arange(len(own))):
        return []
    small, large = f"GF({len(own)})", f"GF({extension.field.order})"
    # Of a large field, only the first elements are listed, and those that the matrices hold.
    listed = sorted(set(range(min(len(own), 16))).union(*(np.unique(G).tolist() for G in hops)))
    lines = [
        _text(f"The network is over {small}, which lies inside {large} but is numbered differently there."),
        r"\text{So an entry of }G_i\text{ takes its new number when it is copied into }F\text{ or }\alpha{:}",
    ]
    for start in range(0, len(listed), 16):
        part = listed[start : start + 16]
        before, after = (" & ".join(map(str, numbers)) for numbers in (part, own[part]))
        rows = rf"{_text(f'in {small}')} & {before} \\ \hline {_text(f'in {large}')} & {after}"
        lines.append(rf"\quad \begin{{array}}{{l|{'c' * len(part)}}}{rows}\end{{array}}")
    return lines


def _solution(build: Construction) -> list[Section]:
    """A construction that got stuck ends with the step that failed."""
    sections = [
        Section("The network", _network(build.network)),
        Section("The flows", [line for flow in build.flows.values() for line in _flow(flow)]),
        Section("The field", _field(build)),
        *(Section(f"Step {n}", _step(step)) for n, step in enumerate(build.steps, 1)),
    ]
    if not _is_stuck(build):
        sections.append(Section("The code", _code(build.code)))
    return sections


def _is_stuck(build: Construction) -> bool:
    last = build.steps[-1]
    return any(last.plain(t).det == 0 for t in last)


# Each takes a value of the type that it is listed under.
_WRITERS: dict[type, Callable[[Any], list[str]]] = {
    Network: _network,
    Cut: _cut,
    Flow: _flow,
    Choice: _choice,
    Update: _update,
    Step: _lone_step,
    Code: _code,
}
