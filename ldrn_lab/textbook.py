"""The whole paper in one file, on plain galois arrays. Start reading here.

It follows the paper's order: cuts (Section 1), flows (Section 2), the multicast code (Section 3) and rounds.
`multicast`, at the end, puts them together, and `code_hop` shows how one port is chosen. Nothing here is made
fast, and input is not checked: the folders network/, flow/ and multicast/ do that. Lesson 10 has you write
these functions yourself.

A port is named like "a.tx0" or "a.rx1". Hops count from 0, so hop i has the paper's matrix G_(i+1). (The
folders count from 1, as the paper does.) As in the paper, q is a port, but in GF(q) it is the field's size.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .algebra.field import GF
from .network.code import Code
from .network.layers import Network
from .support.errors import NoCodeError

if TYPE_CHECKING:
    from galois import FieldArray

__all__ = ["multicast"]

# Section 1. The network, and the capacity of a cut.


class Table(NamedTuple):
    """A matrix, with a port's name for each row and each column."""

    matrix: FieldArray
    rows: list[str]
    columns: list[str]


def owner(port: str) -> str:
    """The node of a port: owner("a.tx1") is "a"."""
    return port.rpartition(".")[0]


def number(port: str) -> int:
    """The number of a port: number("a.tx1") is 1."""
    return int(port.rpartition("x")[2])


def hops(net: Network) -> list[Table]:
    """Each hop's matrix G. The first is the hop that leaves the source."""
    Q = [[f"{u.name}.tx{n}" for u in layer for n in range(u.tx)] for layer in net.layers]
    P = [[f"{v.name}.rx{n}" for v in layer for n in range(v.rx)] for layer in net.layers]
    return [Table(net.transfer(i), P[i], Q[i - 1]) for i in range(1, len(net.layers))]


def part(G: Table, rows: list[str], columns: list[str]) -> FieldArray:
    """The paper's G(rows, columns)."""
    return G.matrix[np.ix_([G.rows.index(p) for p in rows], [G.columns.index(q) for q in columns])]


def cut_rank(net: Network, side: set[str]) -> int:
    """The rank of all that the nodes in `side` send to the others. No code can carry more across the cut."""
    total = 0
    for G in hops(net):
        hearers = [p for p in G.rows if owner(p) not in side]
        senders = [q for q in G.columns if owner(q) in side]
        total += int(np.linalg.matrix_rank(part(G, hearers, senders)))
    return total


# Section 2. A flow to each destination (Theorem 1).
#
# The paper leaves the search to earlier work, so this one is lesson 03's. Each hop keeps a tableau, which
# starts as G. A port is in use when it has changed sides there, from column to row or from row to column.

Move = tuple[int, str, str]  # a hop's number, the port of a column, and the port of a row


class Leg(NamedTuple):
    """One hop of a flow."""

    matched: dict[str, str]  # each transmit port q in use, with the receive port p_l that it would copy
    P: list[str]  # the receive ports in use at the far end


def pivot(T: FieldArray, r: int, c: int) -> FieldArray:
    """The tableau after the input of column c trades places with the output of row r."""
    solved = -T[r] / T[r, c]
    solved[c] = T[r, c] ** -1
    new = T.copy()
    new[:, c] = 0
    for i in range(len(T)):
        new[i] += T[i, c] * solved
    new[r] = solved
    return new


def trade(table: Table, leave: str, enter: str) -> Table:
    """A pivot by ports' names. It gives a new Table, in which the two names have changed sides."""
    r, c = table.rows.index(enter), table.columns.index(leave)
    rows, columns = list(table.rows), list(table.columns)
    rows[r], columns[c] = leave, enter
    return Table(pivot(table.matrix, r, c), rows, columns)


def moves(tables: list[Table], node: str) -> list[Move]:
    """One move for each nonzero entry in a column that this node owns. It leads to the row's owner."""
    found = []
    for hop, table in enumerate(tables):
        for c, leave in enumerate(table.columns):
            for r, enter in enumerate(table.rows):
                if owner(leave) == node and table.matrix[r, c] != 0:
                    found.append((hop, leave, enter))
    return found


def search(tables: list[Table], source: str) -> dict[str, Move | None]:
    """For each node that can be reached, the last move of a shortest path to it."""
    came_by: dict[str, Move | None] = {source: None}
    queue = [source]
    while queue:
        for hop, leave, enter in moves(tables, queue.pop(0)):
            if owner(enter) not in came_by:
                came_by[owner(enter)] = (hop, leave, enter)
                queue.append(owner(enter))
    return came_by


def augment(tables: list[Table], source: str, t: str) -> list[Table] | None:
    """The tableaux of a flow with one more symbol. If there is none, the nodes reached are a minimum cut."""
    came_by = search(tables, source)
    if t not in came_by:
        return None
    tables = list(tables)
    move = came_by[t]
    while move is not None:  # walk back; the path is a shortest one, so no pivot makes another's entry 0
        hop, leave, enter = move
        tables[hop] = trade(tables[hop], leave, enter)
        move = came_by[owner(leave)]
    return tables


def read_flow(net: Network, tables: list[Table]) -> list[Leg]:
    """The flow that these tableaux hold. The source "receives" the message, on ports s.rx0, s.rx1, ..."""
    legs: list[Leg] = []
    for G, table in zip(hops(net), tables, strict=False):
        Q = [q for q in G.columns if q in table.rows]  # the ports that have changed sides
        P = [p for p in G.rows if p in table.columns]
        before = legs[-1].P if legs else [f"{net.source}.rx{n}" for n in range(len(Q))]
        legs.append(Leg(dict(zip(Q, before, strict=True)), P))
    return legs


def find_flows(net: Network) -> dict[str, list[Leg]]:
    """A flow to each destination, all at the largest rate R that every one of them can have."""
    tables = {t: hops(net)[: net.layer_of[t] - 1] for t in net.destinations}
    while True:
        larger = {}
        for t in tables:
            grown = augment(tables[t], net.source, t)
            if grown is None:
                return {t: read_flow(net, tables[t]) for t in tables}
            larger[t] = grown
        tables = larger


# Section 3. One code for all the flows.
#
# y[node] has a row for each receive port of the node: the coding vector that the port hears. A transmit port
# sends x = θ·y[node], and θ is ours to choose. Each destination t keeps F[t]·A[t] nonsingular throughout.


class Condition(NamedTuple):
    """One destination's demand on θ: constant + omega @ θ must not be 0. At θ = safe, it is 1."""

    constant: FieldArray  # the paper's ω_0
    omega: FieldArray  # its ω_p, for each receive port p of the node
    safe: FieldArray


def start(G: Table, leg: Leg, y: dict[str, FieldArray]) -> tuple[FieldArray, FieldArray]:
    """F and A before any port of this hop is chosen: the flow's part of G, and what it would forward."""
    F = part(G, leg.P, list(leg.matched))
    A = np.vstack([y[owner(p)][number(p)] for p in leg.matched.values()])
    return F, A


def facts(G: Table, leg: Leg, q: str, heard: FieldArray) -> tuple[int | None, FieldArray, FieldArray]:
    """What port q is to one destination: its row of A (None in Case 2), its column α, and the safe θ."""
    alpha = part(G, leg.P, [q])[:, 0]
    safe = type(heard).Zeros(len(heard))
    if q not in leg.matched:  # Case 2: the flow assumed that q is silent
        return None, alpha, safe
    safe[number(leg.matched[q])] = 1  # Case 1: it assumed that q copies y(p_l)
    return list(leg.matched).index(q), alpha, safe


def update(
    F: FieldArray, A: FieldArray, row: int | None, alpha: FieldArray, x: FieldArray
) -> tuple[FieldArray, FieldArray]:
    """F and A after a port sends x."""
    if row is None:  # Case 2: F gains a column, and A gains a row
        F = np.column_stack([F, alpha])
        A = np.vstack([A, x])
    else:  # Case 1: x replaces a row of A
        A = A.copy()
        A[row] = x
    return F, A


def condition(
    F: FieldArray, A: FieldArray, alpha: FieldArray, heard: FieldArray, safe: FieldArray
) -> Condition:
    """Inequalities (2) and (4): the update multiplies det F·A by 1 + vγ, where γ = (F·A)⁻¹α.

    v = (θ − safe)·heard is our name for what the port sends, less what it was assumed to send.
    """
    field = type(F)
    gamma = np.linalg.solve(F @ A, alpha)
    omega = heard @ gamma
    return Condition(field(1) - omega @ safe, omega, safe)


def choose_at_random(conditions: list[Condition]) -> FieldArray:
    """The randomized rule, which can stand in for `choose`. A draw fails with probability at most g/|F|."""
    field = type(conditions[0].omega)
    while True:
        theta = field.Random(len(conditions[0].omega))
        if all(c.constant + c.omega @ theta != 0 for c in conditions):
            return theta


def blend(conditions: list[Condition]) -> FieldArray:
    """Lemma 2: the weights of the paper's w, which has wγ ≠ 0 for every destination in W."""
    field = type(conditions[0].omega)
    # W has those with y(p_l)γ ≠ 0. In Case 2 the safe θ is 0, so such a destination is never in W.
    W = [c for c in conditions if c.omega @ c.safe != 0]
    weights = field.Zeros(len(conditions[0].omega))
    so_far = []
    for new in W:
        so_far.append(new)
        if new.omega @ weights == 0:  # every λ suits the new member, and each earlier one rules out one λ
            tries = (lam * weights + new.safe for lam in field.elements)
            weights = next(mix for mix in tries if all(c.omega @ mix != 0 for c in so_far))
    return weights


def choose(conditions: list[Condition]) -> FieldArray:
    """The deterministic rule: send σw. By (5) and (6), each destination rules out at most one σ."""
    weights = blend(conditions)
    tries = (sigma * weights for sigma in type(weights).elements)
    return next(theta for theta in tries if all(c.constant + c.omega @ theta != 0 for c in conditions))


def code_hop(G: Table, legs: dict[str, Leg], y: dict[str, FieldArray]) -> dict[str, FieldArray]:
    """The inductive step: weights θ for every transmit port of one hop."""
    F, A, thetas = {}, {}, {}
    for t in legs:
        F[t], A[t] = start(G, legs[t], y)
    for q in G.columns:
        heard = y[owner(q)]
        conditions = []
        for t in legs:  # ask every destination,
            row, alpha, safe = facts(G, legs[t], q, heard)
            conditions.append(condition(F[t], A[t], alpha, heard, safe))
        thetas[q] = choose(conditions)  # choose one θ,
        for t in legs:  # and update every destination
            row, alpha, safe = facts(G, legs[t], q, heard)
            F[t], A[t] = update(F[t], A[t], row, alpha, thetas[q] @ heard)
    return thetas


def lift(M: FieldArray, field: type[FieldArray]) -> FieldArray:
    """An array over a small field, as one over a larger field that contains it."""
    small = type(M)
    if small.degree == 1:  # a prime field's elements keep their numbers
        return field(M.tolist())
    # GF(4)'s 2 is not GF(16)'s 2. But galois's fields fit together: this is the small field's generator.
    generator = field.primitive_element ** ((field.order - 1) // (small.order - 1))
    return (field(M.vector().tolist()) * generator ** np.arange(small.degree)[::-1]).sum(axis=-1)


def construct(
    net: Network, flows: dict[str, list[Leg]], field: type[FieldArray]
) -> tuple[dict[str, FieldArray], dict[str, FieldArray]]:
    """Each hop in turn, over `field`. It gives each node's weights, a row θ for each port, and y."""
    assert field.order > len(flows), f"{field.name} is too small for {len(flows)} destinations. Check k."
    R = len(flows[net.destinations[0]][0].P)
    if R == 0:
        raise NoCodeError("The capacity is 0: some destination hears nothing of the source.")
    weights, y = {}, {net.source: field.Identity(R)}
    for i, G in enumerate(hops(net)[: max(map(len, flows.values()))]):
        G = Table(lift(G.matrix, field), G.rows, G.columns)
        thetas = code_hop(G, {t: flow[i] for t, flow in flows.items() if i < len(flow)}, y)
        arrives = G.matrix @ np.vstack([thetas[q] @ y[owner(q)] for q in G.columns])
        for u in map(owner, G.columns):
            weights[u] = np.vstack([thetas[q] for q in G.columns if owner(q) == u])
        for v in net.layers[i + 1]:
            y[v.name] = arrives[[owner(p) == v.name for p in G.rows]]
    return weights, y


# The end of Section 3. If the network's field is too small, use the network k times.
#
# A port's k symbols are the coefficients of a polynomial in D, which is one element of a field of order q^k.


def coefficients(element: FieldArray, small: type[FieldArray]) -> FieldArray:
    """The k coefficients in the small field, lowest power first, of the polynomial that equals `element`."""
    field = type(element)
    k = field.degree // small.degree
    D = field.primitive_element
    # `vector` gives an element's digits in the prime field, where we solve for the coefficients.
    digits = lift(small.Vector(np.identity(small.degree, dtype=int)), field)  # each has a single digit 1
    terms = field([D**n * digit for n in range(k) for digit in digits])
    return small.Vector(np.linalg.solve(terms.vector().T, element.vector()).reshape(k, small.degree))


def companion(field: type[FieldArray], small: type[FieldArray]) -> FieldArray:
    """The k × k matrix C that multiplies by D. Its column n has the coefficients of D·D^n."""
    k = field.degree // small.degree
    D = field.primitive_element
    return np.column_stack([coefficients(D * D**n, small) for n in range(k)])


def in_rounds(M: FieldArray, C: FieldArray) -> FieldArray:
    """The matrix that does to k rounds of symbols what M does to polynomials: C takes the place of D."""
    small, k = type(C), len(C)
    height, width = M.shape
    result = small.Zeros((k * height, k * width))
    for i, j in np.ndindex(height, width):
        power = small.Identity(k)
        for coefficient in coefficients(M[i, j], small):
            result[i::height, j::width] += coefficient * power  # a Code lists round 0's ports first
            power = power @ C
    return result


def decoder(heard: FieldArray, used: list[int]) -> FieldArray:
    """By condition (∗), the rows that a destination's flow uses are nonsingular. Invert them."""
    matrix = type(heard).Zeros((len(used), len(heard)))
    matrix[:, used] = np.linalg.inv(heard[used])
    return matrix


def multicast(net: Network) -> Code:
    """A code at the network's capacity, in ⌈log_q(g + 1)⌉ rounds, for g destinations over GF(q).

    Parameters
    ----------
    net : Network
        A small network. `lab.construct` does the same work hundreds of times faster.

    Returns
    -------
    Code
        Encoders and decoders over the network's own field.

    Raises
    ------
    NoCodeError
        If the capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.textbook.multicast(lab.examples.crosstalk()).send("hi")["t2"]
    'hi'
    """
    k = 1
    while net.field.order**k <= len(net.destinations):
        k += 1
    field = GF(net.field.order**k)
    C = companion(field, net.field)
    flows = find_flows(net)
    weights, y = construct(net, flows, field)
    R = len(y[net.source])
    encoders = {node: in_rounds(weights[node], C) for node in weights}
    decoders = {t: in_rounds(decoder(y[t], [number(p) for p in flows[t][-1].P]), C) for t in flows}
    return Code(net, k * R, k, encoders, decoders)
