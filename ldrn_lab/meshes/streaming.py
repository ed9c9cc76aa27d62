"""A stream at a mesh's capacity: the paper's construction, run on the folded network."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..multicast.choice import Choice
from ..multicast.construction import RULES, Rounds, Rule, StuckError, construct, extensions_to_try
from ..network.code import Code, code_entries
from ..network.layers import Network, Node
from ..support import limits
from ..support.errors import InputError, NoCodeError, require_int
from .capacity import capacity
from .folding import DUMMY, Folding
from .mesh import Mesh, as_mesh
from .stream import Stream

SMALL_MEMORY = 200  # if the memories hold no more symbols than this, each is tested to see if it is needed


def stream(
    mesh: Mesh | Network,
    *,
    rate: int | None = None,
    rounds: Rounds = None,
    rule: Rule = "deterministic",
    seed: int = 0,
) -> Stream:
    """A stream that every destination decodes, by default at the capacity.

    One step of the mesh is folded into three layers, and the paper's algorithm codes those. Lesson 11 shows
    why that code can be repeated for ever. The options are those of `construct`.

    Parameters
    ----------
    mesh : Mesh or Network
        The network. A layered one is taken as a mesh in which all hops work at once.
    rate : int, optional
        The symbols to send for each use of the network. The default is the capacity.
    rounds : int or "fewest", optional
        k, the uses of the network in one step. The default is the least k with q^k > g, for a field of order
        q and g destinations. "fewest" is the least k at which the rule gets through. Some other stream may
        need fewer rounds.
    rule : "deterministic", "random" or function, default "deterministic"
        How θ is chosen at each port of the folded network. A function's choice has the mesh's own names. A
        relay's ports beyond its real ones write to its register, and `heard` has a row for each place there.
    seed : int, default 0
        The seed of the random rule.

    Returns
    -------
    Stream
        The code, with the delay of each destination.

    Raises
    ------
    NoCodeError
        If the capacity is 0, or the rate is above it.
    StuckError
        If the rule finds no allowed θ at some port.
    InputError
        If an option is not valid, or the mesh needs more registers than the limits allow.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> relay = lab.wireless([("s", "r", 4), ("r", "t", 3), ("s", "t", 1)], "s", ["t"], mesh=True)
    >>> found = lab.stream(relay)
    >>> int(found.rate), found.delays["t"], found.send("hello")["t"]
    (3, 2, 'hello')
    """
    mesh = as_mesh(mesh)
    check_stream_size(mesh, 1, rounds)  # before the search for the capacity
    return stream_and_draws(mesh, capacity(mesh), rate, rounds, rule, seed)[0]


def stream_and_draws(
    mesh: Mesh, most: int, rate: int | None, rounds: Rounds, rule: Rule, seed: int
) -> tuple[Stream, int]:
    """The same for a mesh whose capacity is `most`, with the number of θ that were tried."""
    folding = Folding(mesh)
    if most == 0:
        raise NoCodeError("The capacity is 0: some destination hears nothing of what the source sends.")
    rate = most if rate is None else require_int(rate, "The rate", 1)
    if rate > most:
        raise NoCodeError(f"The rate {rate} is above the capacity, which is {most}.")
    check_stream_size(mesh, rate, rounds)
    if callable(rule):
        rule = partial(_ask_in_real_names, rule, folding)
    try:
        build = construct(folding.network(rate), rounds=rounds, rule=rule, seed=seed)
    except StuckError as stuck:
        raise _with_real_names(stuck, folding) from None
    return _without_needless_memory(_as_stream(folding, build.code, rate)), build.draws


def check_stream_size(mesh: Mesh, rate: int, rounds: Rounds) -> None:
    """Refuse a mesh whose folded code would be too large."""
    folding = Folding(mesh)
    folded = folding.network(rate)
    g = len(mesh.destinations)
    k = extensions_to_try(folded, rounds, g)[0].rounds
    if code_entries(folded, k * (folding.size + rate), k) > limits.ENTRIES:
        raise InputError(
            f"This network is too large to stream: its relays hold {folding.size} symbols, and with {g} "
            f"destination(s) in {k} round(s), the work passes the limit of {limits.ENTRIES} entries. Use "
            "fewer destinations, rounds or links, or code it in layers, without a stream."
        )


def _ask_in_real_names(rule: Callable[[Choice], object], folding: Folding, choice: Choice) -> object:
    """A user's rule sees the mesh's own names.

    It is not asked about the dummy, whose matrix is never used.
    """
    if choice.port.node == DUMMY:
        return "deterministic"
    names = folding.mesh.destinations
    port = folding.real_port(choice.port)
    choice = Choice(replace(choice.conditions, port=port, everyone=names, destinations=names))
    answer = rule(choice)
    return answer if isinstance(answer, str) and answer in RULES else choice.checked(answer)


def _with_real_names(stuck: StuckError, folding: Folding) -> StuckError:
    """The same error, with the mesh's names for nodes in place of the folded network's."""
    port = folding.real_port(stuck.port)
    text = str(stuck).replace(f"port {stuck.port}", f"port {port} of the folded network")
    for t in folding.mesh.destinations:
        text = text.replace(f" for {t},", f" {t},").replace(f" for {t}.", f" {t}.")
    return StuckError(text, port, stuck.partial)


def _as_stream(folding: Folding, code: Code, rate: int) -> Stream:
    """The stream that a code for the folded network stands for. The dummy's matrix is not needed."""
    mesh = folding.mesh
    encoders = {}
    memory = {}
    for name, kept in folding.kept.items():
        matrix = code.encoders.get(folding.alias(name))
        if matrix is None:
            continue
        if name == mesh.source:
            encoders[name] = matrix
        else:
            encoders[name], memory[name] = _split_encoder(matrix, mesh.nodes[name], kept, code.rounds)
    encoders = {name: matrix for name, matrix in encoders.items() if matrix.any()}
    memory = {name: U for name, U in memory.items() if name in encoders and U.any()}
    return Stream(mesh, code.rounds * rate, code.rounds, encoders, memory)


def _split_encoder(matrix: Ints, relay: Node, kept: list[int], k: int) -> tuple[Ints, Ints]:
    """Split a relay's folded encoder into Θ, for its real transmit ports, and U, for its extra ones.

    In the folded network the register holds only the `kept` ports. In a stream it holds every receive port,
    so the others get zeros.
    """
    _, rx, tx = relay
    outputs = [*range(tx), *(tx + p for p in kept)]
    # Both arrays are indexed by [round sent, transmit port, round heard, place in the register].
    folded = matrix.reshape(k, len(outputs), k, len(kept))
    full = zeros(k, tx + rx, k, rx)
    for place, p in enumerate(kept):
        full[..., p][:, outputs] = folded[..., place]
    return full[:, :tx].reshape(k * tx, k * rx), full[:, tx:].reshape(k * rx, k * rx)


def _without_needless_memory(best: Stream) -> Stream:
    """Memory often only adds delay. Drop all of it, or else each relay's, wherever that is no slower."""
    trials = [set(best.memory)]
    if sum(len(U) for U in best.memory.values()) <= SMALL_MEMORY:
        trials += [{name} for name in best.memory]
    for dropped in trials:
        if dropped.isdisjoint(best.memory):
            continue
        memory = {name: U for name, U in best.memory.items() if name not in dropped}
        simpler = Stream(best.network, best.symbols, best.rounds, best.encoders, memory)
        if _slowness(simpler) <= _slowness(best):
            best = simpler
    return best


def _slowness(found: Stream) -> tuple[float, float]:
    """The longest delay, and to break a tie their sum. A destination that cannot decode waits for ever."""
    delays = [math.inf if delay is None else delay for delay in found.delays.values()]
    return max(delays), sum(delays)
