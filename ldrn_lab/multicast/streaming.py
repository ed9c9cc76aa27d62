"""A stream at a mesh's capacity: the paper's construction, run on the folded network."""

from __future__ import annotations

from ..algebra.field import Ints
from ..algebra.linalg import zeros
from ..flow.largest import capacity
from ..network.code import Code
from ..network.folding import Folding
from ..network.layers import Network
from ..network.mesh import Mesh, as_mesh
from ..network.stream import Stream
from ..support.errors import NoCodeError, whole
from .construction import Rule, StuckError, construct

THRIFT = 200  # the most symbols in all registers for which each relay's memory is tried without


def stream(
    mesh: Mesh | Network,
    *,
    rate: int | None = None,
    rounds: int | None = None,
    rule: Rule = "deterministic",
    seed: int = 0,
) -> Stream:
    """A stream that every destination decodes, by default at the capacity. The options are `construct`'s.

    >>> from ldrn_lab import wireless
    >>> relay = wireless([("s", "r", 4), ("r", "t", 3), ("s", "t", 1)], "s", ["t"], mesh=True)
    >>> found = stream(relay)
    >>> int(found.rate), found.delays["t"], found.send("hello")["t"]
    (3, 2, 'hello')
    """
    mesh = as_mesh(mesh)
    return stream_and_draws(mesh, capacity(mesh), rate, rounds, rule, seed)[0]


def stream_and_draws(
    mesh: Mesh, most: int, rate: int | None, rounds: int | None, rule: Rule, seed: int
) -> tuple[Stream, int]:
    """The same for a mesh whose capacity is `most`, with the number of θ that were tried."""
    folding = Folding(mesh)
    if most == 0:
        raise NoCodeError("The capacity is 0: some destination hears nothing of what the source sends.")
    if (rate := most if rate is None else whole(rate, "The rate", 1)) > most:
        raise NoCodeError(f"The rate {rate} is above the capacity, which is {most}.")
    try:
        build = construct(folding.network(rate), rounds=rounds, rule=rule, seed=seed)
    except StuckError as stuck:
        real = {folding.alias(name): name for name in folding.nodes}
        port = stuck.port._replace(node=real.get(stuck.port.node, stuck.port.node))
        text = str(stuck).replace(f"port {stuck.port}", f"port {port} of the folded network")
        for t in mesh.destinations:
            text = text.replace(f" for {t},", f" {t},").replace(f" for {t}.", f" {t}.")
        raise StuckError(text, port, stuck.partial) from None
    return _forgetful(_unfolded(folding, build.code, rate)), build.draws


def _unfolded(folding: Folding, code: Code, rate: int) -> Stream:
    """Drop the dummy's matrix, and split each relay's into Θ, for its real ports, and U, for its extra
    ones.
    """
    mesh, k, encoders, memory = folding.mesh, code.rounds, {}, dict[str, Ints]()
    for name, kept in folding.kept.items():
        if (matrix := code.encoders.get(folding.alias(name))) is None:
            continue
        if name == mesh.source:
            encoders[name] = matrix
            continue
        _, rx, tx = mesh.nodes[name]
        full = zeros(k, tx + rx, k, rx)  # by round and port, with zeros for the ports that need no register
        rows = [*range(tx), *(tx + p for p in kept)]
        for place, p in enumerate(kept):
            full[:, rows, :, p] = matrix.reshape(k, len(rows), k, len(kept))[..., place].transpose(1, 0, 2)
        encoders[name], memory[name] = (
            full[:, :tx].reshape(k * tx, k * rx),
            full[:, tx:].reshape(k * rx, k * rx),
        )
    speaking = {name: matrix for name, matrix in encoders.items() if matrix.any()}
    return Stream(
        mesh, k * rate, k, speaking, {name: U for name, U in memory.items() if name in speaking and U.any()}
    )


def _forgetful(found: Stream) -> Stream:
    """Memory is often not needed, and then only adds delay. Drop all of it, or each relay's, if that is no
    worse.
    """

    def slowness(each: Stream) -> tuple[float, float]:
        delays = [float("inf") if delay is None else delay for delay in each.delays.values()]
        return max(delays), sum(delays)

    few = sum(map(len, found.memory.values())) <= THRIFT
    for dropped in [set(found.memory), *({name} for name in found.memory if few)]:
        if dropped & set(found.memory):
            memory = {name: U for name, U in found.memory.items() if name not in dropped}
            found = min(
                Stream(found.network, found.symbols, found.rounds, found.encoders, memory),
                found,
                key=slowness,
            )
    return found
