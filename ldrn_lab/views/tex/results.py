"""Each kind of result by itself: a network, cut, flow, choice, update, step or code."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...algebra.field import Ints
from ...flow.theorem import Flow
from ...multicast.choice import Choice
from ...multicast.record import Step, Update
from ...multicast.rounds import Extension
from ...network.code import Code
from ...network.cuts import Cut
from ...network.layers import Network
from ..flows import submatrices_of
from ..kit.names import Names
from ..kit.tex_document import Block, Prose, escaped
from ..kit.words import counted
from .notation import bracketed, column, labelled, labels, named, side_by_side, text


def network(net: Network) -> list[Block]:
    names = labels(net)
    matrices = [
        f"G_{{{i}}} = {labelled(names, G, net.ports(i + 1, 'rx'), net.ports(i, 'tx'))}"
        for i, G in enumerate(net.hops, 1)
    ]
    meanings = [Prose(escaped(names.meaning(name))) for name in net.nodes if names.plain(name) != name]
    return [net, Prose(f"The transfer matrices, over GF({net.order}):"), matrices, *meanings]


def cut(value: Cut) -> list[Block]:
    net = value.network
    side = named(net, *(name for name in net.nodes if name in value.nodes))
    parts = []
    for i, rank in enumerate(value.ranks, 1):
        hearers, senders, matrix = value.crossing(i)
        if matrix.size:
            part = labelled(labels(net), matrix, hearers, senders)
            parts.append(rf"\text{{Of }}G_{{{i}}}\text{{: }}{part}\text{{ has rank {rank}.}}")
    opening = Prose(rf"Take the cut that has {side} on the source's side, $\Omega$. Over GF({net.order}):")
    return [opening, parts, Prose(f"The cut has rank {value.rank}.")]


def flow(value: Flow) -> list[Block]:
    net = value.network
    kind = "Ports that are not a flow" if value.violations() else f"A flow of rate {value.rate}"
    parts = [
        rf"G_{{{i}}}(\hat P, \hat Q) = {labelled(labels(net), entries, rows, columns)}"
        for i, rows, columns, entries in submatrices_of(value)
    ]
    return [Prose(f"{kind} to {named(net, value.destination)}, over GF({net.order}):"), parts]


def choice(value: Choice) -> list[Block]:
    at = value.conditions
    port = Names([at.port.node]).plain(str(at.port))
    lines: list[Block] = [
        text(f"Port {port}, over GF({at.field.order}):") + rf"\quad x = \theta {bracketed(at.heard)}"
    ]
    for l, t in enumerate(at.destinations):
        factor = rf"1 + v\gamma = {at.omega0[l]} + \theta {column(at.omega[l])} \ne 0"
        lines.append(text(f"{t} needs ") + factor)
    return lines


def _working(u: Update) -> list[str]:
    v = bracketed(u.v)
    if u.case == 1:
        v = f"{bracketed(u.A[u.position])} - {bracketed(u.replaced)} = {v}"
    terms = [rf"\alpha = {column(u.alpha)}", f"v = {v}"]
    if u.gamma is not None:
        terms.append(rf"\gamma = H_{{\text{{old}}}}^{{-1}}\alpha = {column(u.gamma)}")
    factor = [] if u.factor is None else [rf"1 + v\gamma = {int(u.factor)}"]
    return [
        text(f"{u.destination}, Case {u.case}:") + r"\quad " + side_by_side(*terms),
        side_by_side(
            rf"\quad H_{{\text{{old}}}} = {bracketed(u.H_before)}",
            f"H = F A = {bracketed(u.F)} {bracketed(u.A)} = {bracketed(u.H)}",
        ),
        side_by_side(
            rf"\quad \det H_{{\text{{old}}}} = {int(u.det_before)}", *factor, rf"\det H = {int(u.det)}"
        ),
    ]


def update(value: Update) -> list[Block]:
    return [text(f"Over GF({type(value.F).order}):"), *_working(value)]


def step(value: Step) -> list[Block]:
    hop = value.hop
    port = labels(hop.network).plain(str(value.port))
    chosen = side_by_side(rf"\theta = {bracketed(value.weights)}", f"x = {bracketed(value.X[value.place])}")
    return [
        *renumbering(hop.extension, [hop.network.G(value.layer)]),
        text(f"Port {port}, over GF({hop.field.order}):") + r"\quad " + chosen,
        *(line for t in value for line in _working(value.plain(t))),
    ]


def code(value: Code) -> list[Block]:
    net = value.network
    size = f"{counted(value.symbols, 'symbol')} in {counted(value.rounds, 'round')}"
    blocks: list[Block] = [Prose(f"This code over GF({net.order}) sends {size}.")]
    for role, matrices in (("encoders", value.encoders), ("decoders", value.decoders)):
        if matrices:
            parts = [rf"\text{{{named(net, name)}: }}{bracketed(M)}" for name, M in matrices.items()]
            blocks += [Prose(f"Its {role}:"), parts]
    if value.failures():
        blocks.append(Prose(f"It fails at {named(net, *value.failures())}."))
    return blocks


def renumbering(extension: Extension, hops: Sequence[Ints]) -> list[Block]:
    """How the network's own elements are numbered in the larger field, if any has another number there."""
    own = extension.embedding
    if np.array_equal(own, np.arange(len(own))):
        return []
    small, large = f"GF({len(own)})", f"GF({extension.field.order})"
    # Of a large field, only the first elements are listed, and those that the matrices hold.
    listed = sorted(set(range(min(len(own), 16))).union(*(np.unique(G).tolist() for G in hops)))
    tables = []
    for start in range(0, len(listed), 16):
        part = listed[start : start + 16]
        before, after = (" & ".join(map(str, numbers)) for numbers in (part, own[part]))
        rows = rf"{text(f'in {small}')} & {before} \\ \hline {text(f'in {large}')} & {after}"
        tables.append(rf"\begin{{array}}{{l|{'c' * len(part)}}}{rows}\end{{array}}")
    words = (
        f"The network is over {small}, which lies inside {large} but is numbered differently there. "
        r"So an entry of $G_i$ takes its new number when it is copied into $F$ or $\alpha$:"
    )
    return [Prose(words), tables]
