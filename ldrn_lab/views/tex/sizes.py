"""The limits on LaTeX, which are checked before anything is written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...algebra.field import Ints
from ...flow.theorem import Flow
from ...multicast.choice import Choice
from ...multicast.record import Construction, Step, Update
from ...network.code import Code
from ...network.cuts import Cut
from ...network.layers import Network
from ...support.errors import InputError, require_int
from ...support.limits import ENTRIES, Limit
from ..flows import submatrices_of
from .solution import is_stuck

# Rows or columns of one matrix in a document. A larger one is illegible on a page, and can overflow TeX.
SIDE = Limit(64, "Use a smaller network. In Python, you can also leave out document=True.")
DOCUMENT_ENTRIES = 2_000_000  # of all its matrices together
MATRICES = 100_000  # vectors included, whether in a document or not

Shape = tuple[int, ...]  # a matrix's rows and columns


def check_size(shapes: Iterable[Shape], document: bool) -> None:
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


def shapes_of(value: object) -> Iterator[Shape]:
    """The shape of each matrix that would be written, found without working any of them out."""
    match value:
        case Network():
            yield from (G.shape for G in value.hops)
        case Cut():
            crossings = (value.crossing(i).matrix for i in range(1, len(value.network.hops) + 1))
            yield from (matrix.shape for matrix in crossings if matrix.size)
        case Flow():
            yield from ((len(submatrix.rows), len(submatrix.columns)) for submatrix in submatrices_of(value))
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
    """Which steps change nothing is not known before the work, so every step is counted in full."""
    net = build.network
    for part in (net, *build.flows.values()):
        yield from shapes_of(part)
    thetas = iter(build.thetas)
    for i, G in enumerate(net.hops, 1):
        flows = [flow.places(i, "tx") for t, flow in build.flows.items() if net.layer_of[t] > i]
        for place, theta in zip(range(G.shape[1]), thetas, strict=False):
            yield from _step_shapes(place, theta, flows)
    if not is_stuck(build):
        yield from shapes_of(build.code)
