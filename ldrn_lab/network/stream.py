"""Streams, and their simulator. It knows each node's two matrices and the channel, and nothing of folding."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic, spelled, unspelled
from ..algebra.linalg import eliminate, identity, zeros
from ..support import limits
from ..support.display import Drawn
from ..support.errors import InputError, known, shown, whole
from ..support.names import ByName
from ..support.progress import progress
from .code import Delivery, checked_matrices
from .mesh import Mesh


class Moment(NamedTuple):
    """One step. By node: what it sends, what it hears, and its register afterwards."""

    sent: dict[str, Ints]
    heard: dict[str, Ints]
    registers: dict[str, Ints]


class Decoder(NamedTuple):
    """A step's symbols are `window` times what is heard then and in `delay` more steps, less `past` times the
    registers before that step."""

    delay: int
    window: Ints
    past: Ints


class Stream(Drawn):
    """A code that runs for ever on a mesh. In each step of `rounds` uses, `symbols` new symbols enter.

    Node v sends encoders[v]·z_v, hears y_v, and sets its register z_v to y_v + memory[v]·z_v. The source's
    register is the new symbols. Vectors are laid out as in a `Code`, and a missing matrix is zero. Without
    `delays`, each destination gets the least that it can decode with, or None if it cannot.
    """

    network: Mesh
    symbols: int
    rounds: int
    encoders: Mapping[str, Ints]
    memory: Mapping[str, Ints]

    def __init__(
        self,
        network: Mesh,
        symbols: int,
        rounds: int,
        encoders: Mapping[str, Any],
        memory: Mapping[str, Any],
        delays: Mapping[str, int] | None = None,
    ) -> None:
        if not isinstance(network, Mesh):
            raise InputError(f"A stream's network must be a Mesh, not {shown(network)}.")
        symbols, k = whole(symbols, "symbols", 1), whole(rounds, "rounds", 1, limits.ROUNDS)
        size = symbols + k * max(network.G().shape)
        whole(
            size * size,
            f"The number of entries in one step of {shown(symbols)} symbols in {k} rounds",
            limit=limits.ENTRIES,
        )
        held = {name: k * rx for name, rx, _ in network.nodes.values()}
        sent = {
            name: (k * tx, symbols if name == network.source else held[name])
            for name, _, tx in network.nodes.values()
        }
        vars(self).update(
            network=network,
            symbols=symbols,
            rounds=k,
            encoders=checked_matrices(encoders, "encoder", sent, network.order),
            memory=checked_matrices(
                memory,
                "memory",
                {name: (n, n) for name, n in held.items() if name != network.source},
                network.order,
            ),
        )
        if delays is not None:
            if not isinstance(delays, Mapping):
                raise InputError(f"delays must map destinations to numbers of steps, not {shown(delays)}.")
            stated = {
                known(t, network.destinations, "delays"): whole(L, f"The delay of {t}")
                for t, L in delays.items()
            }
            if missing := [t for t in network.destinations if t not in stated]:
                raise InputError(f"delays: every destination needs one, but {shown(missing[0])} has none.")
            vars(self)["delays"] = ByName(stated)

    @property
    def rate(self) -> Fraction:
        return Fraction(self.symbols, self.rounds)

    @cached_property
    def delays(self) -> Mapping[str, int | None]:
        """How many steps after its own a step's symbols are decoded."""
        return ByName({t: found and found.delay for t, found in self._decoders.items()})

    def failures(self) -> list[str]:
        """The destinations that cannot decode within their delay."""
        return [t for t, found in self._decoders.items() if not found or found.delay > (self.delays[t] or 0)]

    def run(self, messages: Ints) -> Iterator[Moment]:
        """The steps from empty registers. `messages` has a matrix for each, whose columns are separate
        runs.
        """
        registers = {
            v.name: zeros(self.rounds * v.rx, messages.shape[2]) for v in self.network.nodes.values()
        }
        for new in messages:
            yield (moment := self._step(registers | {self.network.source: new}))
            registers = moment.registers

    def _step(self, registers: Mapping[str, Ints]) -> Moment:
        mesh, k, count = self.network, self.rounds, registers[self.network.source].shape[1]
        field, x = arithmetic(mesh.order), zeros(k, mesh.G().shape[1], count)
        for name, encoder in self.encoders.items():
            x[:, mesh.columns[name]] = field.matmul(encoder, registers[name]).reshape(
                k, mesh.nodes[name].tx, count
            )
        y = field.matmul(mesh.G(), x)  # each round crosses the same channel on its own
        heard = {name: y[:, mesh.rows[name]].reshape(k * rx, count) for name, rx, _ in mesh.nodes.values()}
        kept = {
            name: field.add(heard[name], field.matmul(U, registers[name])) for name, U in self.memory.items()
        }
        sent = {name: x[:, mesh.columns[name]].reshape(k * tx, count) for name, _, tx in mesh.nodes.values()}
        return Moment(sent, heard, heard | kept)

    @cached_property
    def _system(self) -> tuple[Ints, dict[str, Ints]]:
        """One step as matrices, from (new symbols, registers) to the next registers, and to what each
        hears.
        """
        mesh = self.network
        relays = [name for name in self.encoders if name != mesh.source]  # nothing else affects another node
        sizes = {mesh.source: self.symbols} | {name: self.rounds * mesh.nodes[name].rx for name in relays}
        units = np.split(identity(sum(sizes.values())), np.cumsum(list(sizes.values()))[:-1])
        idle = {name: zeros(len(U), units[0].shape[1]) for name, U in self.memory.items()}
        _, heard, registers = self._step(idle | dict(zip(sizes, units, strict=True)))
        return np.vstack([units[0][:0], *(registers[name] for name in relays)]), {
            t: heard[t] for t in mesh.destinations
        }

    @cached_property
    def _decoders(self) -> dict[str, Decoder | None]:
        return {t: self._decoder(heard) for t, heard in self._system[1].items()}

    def _decoder(self, heard: Ints) -> Decoder | None:
        """Silverman's structure algorithm, which gives the least delay.

        Each row is some combination of what is heard from now on, as an equation in the new symbols and the
        registers. A row that says nothing of the new symbols is swapped for the same combination a step
        later.
        """
        field, advance, m = arithmetic(self.network.order), self._system[0], self.symbols
        (height, width), rows = heard.shape, np.hstack([heard, identity(len(heard))])
        for delay in range(len(advance) + 1):
            reduced = eliminate(field, rows[None], m)
            if reduced.leads.all():
                return Decoder(delay, reduced.pivots[0, :, width:], reduced.pivots[0, :, m:width])
            useful, idle = reduced.pivots[0, reduced.leads[0] != 0], reduced.left[reduced.left.any(axis=1)]
            if len(useful) + np.count_nonzero(idle[:, m:width].any(axis=1)) < m:
                break
            later = np.hstack(
                [field.matmul(idle[:, m:width], advance), zeros(len(idle), height), idle[:, width:]]
            )
            rows = np.vstack([np.pad(useful, [(0, 0), (0, height)]), later])
        return None

    def send(self, message: str | bytes) -> Delivery:
        """Send text or bytes, a step's symbols at a time. A destination that cannot decode gets nothing."""
        if not isinstance(message, str | bytes | bytearray):
            raise InputError(f"A stream sends text or bytes, not {shown(message)}.")
        data = message.encode(errors="replace") if isinstance(message, str) else bytes(message)
        whole(len(data), "The number of bytes that a stream is asked to simulate", limit=limits.STREAM_BYTES)
        field, (advance, outputs) = arithmetic(self.network.order), self._system
        new = spelled(np.frombuffer(data, np.uint8), field.order, self.symbols)
        able = {t: found for t, found in self._decoders.items() if found}
        steps, step = new.shape[1], np.vstack([advance, *(outputs[t] for t in able)])
        state, heard = zeros(self.symbols + len(advance), 1), []
        for n in progress(range(steps + max((found.delay for found in able.values()), default=0)), "Sending"):
            state[: self.symbols, 0] = new[:, n] if n < steps else 0
            after = field.matmul(step, state)
            state[self.symbols :] = after[: len(advance)]
            heard.append(after[len(advance) :, 0].astype(np.uint16))
        table = np.array(heard, np.uint16).reshape(len(heard), len(step) - len(advance))
        got, start = dict.fromkeys(self.network.destinations, b""), 0
        for t, decoder in able.items():
            own = table[:, start : start + len(outputs[t])]
            got[t] = unspelled(self._decode(decoder, own, steps), field.order, len(data)).tobytes()
            start += len(outputs[t])
        return Delivery(
            self,
            message,
            {t: text.decode(errors="replace") for t, text in got.items()}
            if isinstance(message, str)
            else got,
        )

    def _decode(self, decoder: Decoder, heard: Any, steps: int) -> Ints:
        """The destination follows the registers in a copy of its own, from the symbols that it has
        decoded.
        """
        field, advance, m = arithmetic(self.network.order), self._system[0], self.symbols
        state, decoded = zeros(m + len(advance), 1), zeros(m, steps)
        for n in progress(range(steps), "Decoding"):
            window = heard[n : n + decoder.delay + 1].reshape(-1, 1).astype(np.int64)
            state[:m] = field.subtract(
                field.matmul(decoder.window, window), field.matmul(decoder.past, state[m:])
            )
            decoded[:, n], state[m:] = state[:m, 0], field.matmul(advance, state)
        return decoded

    def __reduce__(self) -> tuple[Any, ...]:
        stated = None if None in self.delays.values() else dict(self.delays)
        return Stream, (
            self.network,
            self.symbols,
            self.rounds,
            dict(self.encoders),
            dict(self.memory),
            stated,
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Stream is immutable, so {name} cannot be set.")

    def __repr__(self) -> str:
        return (
            f"<Stream over GF({self.network.order}): {self.symbols} symbol(s) in each {self.rounds} round(s)>"
        )
