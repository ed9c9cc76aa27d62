"""Streams, and their simulator. It knows each node's two matrices and the channel, and nothing of folding."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..algebra.field import Ints, arithmetic, bytes_to_symbols, symbols_to_bytes
from ..algebra.linalg import eliminate, identity, zeros
from ..algebra.matrices import MatrixLike
from ..network.code import BaseCode, Delivery, as_bytes, check_every_destination, checked_matrices, nonzero
from ..support import limits
from ..support.errors import InputError, require_choice, require_int, short_repr
from ..support.names import ByName
from ..support.progress import progress
from .blocks import BATCH_ENTRIES, Batches, regrouped, respond, windows
from .mesh import Mesh


class Moment(NamedTuple):
    """One step. By node: what it sends, what it hears, and its register afterwards."""

    sent: dict[str, Ints]
    heard: dict[str, Ints]
    registers: dict[str, Ints]


class Decoder(NamedTuple):
    """How a destination decodes one step: its symbols are window·y − past·z.

    Here y is all that it hears in that step and `delay` more, and z is the relays' registers before the step.
    """

    delay: int
    window: Ints
    past: Ints


class System(NamedTuple):
    """One step as matrices. Each acts on the *state*: the new symbols, followed by the relays' registers."""

    advance: Ints  # gives the next registers
    outputs: dict[str, Ints]  # gives what each destination hears


class Stream(BaseCode):
    """A code that runs for ever on a mesh. In each step of `rounds` uses, `symbols` new symbols enter.

    Node v sends encoders[v]·z_v, hears y_v, and sets its register z_v to y_v + memory[v]·z_v. The source's
    register is the new symbols. Vectors are laid out as in a `Code`. `lab.stream` makes streams, and you can
    write one by hand. It is immutable.

    Parameters
    ----------
    network : Mesh
        The mesh that the stream runs on.
    symbols : int
        The number of new symbols in each step.
    rounds : int
        k, the number of uses of the mesh in each step.
    encoders : dict of str to matrix
        By node, a matrix of k·tx rows and k·rx columns. The source's has `symbols` columns. A node with no
        encoder is silent.
    memory : dict of str to matrix
        By node, a square matrix of k·rx rows. The source has none, and a missing one is zero.
    delays : dict of str to int, optional
        For every destination, the delay that it is promised. By default, it is the least that works.

    Attributes
    ----------
    network : Mesh
        The mesh that the stream runs on.
    symbols : int
        The number of new symbols in each step.
    rounds : int
        The number of uses of the mesh in each step.
    rate : Fraction
        The symbols sent in each use: `symbols` / `rounds`.
    encoders : mapping of str to array
        Each node's encoder, as plain read-only integers.
    memory : mapping of str to array
        Each node's memory matrix, as plain read-only integers.
    delays : mapping of str to int or None
        By destination, how many steps after its own a step's symbols are decoded, or None if they never are.

    Raises
    ------
    InputError
        If the network is not a mesh, a name is unknown, a matrix does not fit its node or the field,
        `delays` leaves out a destination, or the stream is larger than the limits allow.

    Examples
    --------
    A relay that repeats what it heard in the step before:

    >>> import ldrn_lab as lab
    >>> mesh = lab.Mesh(["s", "r", "t"], {("s", "r"): [[1]], ("r", "t"): [[1]]}, "s", ["t"])
    >>> repeat = lab.Stream(mesh, symbols=1, rounds=1, encoders={"s": [[1]], "r": [[1]]}, memory={})
    >>> repeat.delays
    {'t': 1}
    """

    network: Mesh
    memory: Mapping[str, Ints]

    def __init__(
        self,
        network: Mesh,
        symbols: int,
        rounds: int,
        encoders: Mapping[str, MatrixLike],
        memory: Mapping[str, MatrixLike],
        delays: Mapping[str, int] | None = None,
    ) -> None:
        if not isinstance(network, Mesh):
            raise InputError(f"A stream's network must be a Mesh, not {short_repr(network)}.")
        symbols = require_int(symbols, "symbols", 1)
        k = require_int(rounds, "rounds", 1, limits.ROUNDS)
        size = symbols + k * max(network.G().shape)
        require_int(
            size * size,
            f"The number of entries in one step of {short_repr(symbols)} symbols in {k} rounds",
            limit=limits.ENTRIES,
        )
        register_sizes = {node.name: k * node.rx for node in network.nodes.values()}
        register_sizes[network.source] = symbols
        encoder_shapes = {v.name: (k * v.tx, register_sizes[v.name]) for v in network.nodes.values()}
        memory_shapes = {name: (n, n) for name, n in register_sizes.items() if name != network.source}
        vars(self).update(  # past __setattr__, which refuses every change
            network=network,
            symbols=symbols,
            rounds=k,
            encoders=checked_matrices(encoders, "encoder", encoder_shapes, network.order),
            memory=checked_matrices(memory, "memory", memory_shapes, network.order),
        )
        if delays is not None:  # these take the place of the cached property below
            vars(self)["delays"] = _checked_delays(delays, network.destinations)

    @cached_property
    def delays(self) -> Mapping[str, int | None]:
        """By destination, how many steps after its own a step's symbols are decoded. None means never."""
        return ByName({t: decoder.delay if decoder else None for t, decoder in self._decoders.items()})

    def failures(self) -> list[str]:
        """The destinations that cannot decode within their delay.

        Returns
        -------
        list of str
            Their names. It is empty if the stream works.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> mesh = lab.Mesh(["s", "r", "t"], {("s", "r"): [[1]], ("r", "t"): [[1]]}, "s", ["t"])
        >>> lab.Stream(mesh, 1, 1, {"s": [[1]], "r": [[1]]}, {}, delays={"t": 0}).failures()
        ['t']
        """
        return [
            t
            for t, decoder in self._decoders.items()
            if decoder is None or decoder.delay > (self.delays[t] or 0)
        ]

    def send(self, message: str | bytes) -> Delivery:
        """Send a message, a step's symbols at a time, and decode it at every destination.

        Parameters
        ----------
        message : str or bytes
            Text or bytes, up to a million bytes.

        Returns
        -------
        Delivery
            A mapping from each destination to the text or bytes that it decoded. A destination that cannot
            decode gets an empty one.

        Raises
        ------
        InputError
            If the message is neither text nor bytes, or is too long.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> mesh = lab.Mesh(["s", "r", "t"], {("s", "r"): [[1]], ("r", "t"): [[1]]}, "s", ["t"])
        >>> lab.stream(mesh).send("hello")
        {'t': 'hello'}
        """
        if not isinstance(message, str | bytes | bytearray):
            raise InputError(f"A stream sends text or bytes, not {short_repr(message)}.")
        data = as_bytes(message)
        require_int(
            len(data), "The number of bytes that a stream is asked to simulate", limit=limits.STREAM_BYTES
        )
        decoded = {
            t: self._carry(data, t, decoder) if decoder and data else b""
            for t, decoder in self._decoders.items()
        }
        return Delivery.of_bytes(self, message, decoded)

    def _carry(self, data: bytes, destination: str, decoder: Decoder) -> bytes:
        """What one destination decodes. Only a few pieces of the message are on their way at any time."""
        field = arithmetic(self.network.order)
        m = self.symbols
        size = m * (1 + BATCH_ENTRIES // (8 * m))  # so many bytes fill whole steps
        pieces = [np.frombuffer(data[at : at + size], np.uint8) for at in range(0, len(data), size)]
        steps_in_piece = bytes_to_symbols(pieces[0], field.order, m).shape[1]
        steps = steps_in_piece * len(pieces)
        message = (bytes_to_symbols(piece, field.order, m).T for piece in progress(pieces, "Sending"))
        sent = chain(message, [zeros(decoder.delay, m)])  # silence, until the last symbols have arrived
        heard = respond(field, self._system.advance, self._system.outputs[destination], sent, steps)
        found = regrouped(self._decode(decoder, heard, steps), steps_in_piece)
        return b"".join(
            symbols_to_bytes(symbols.T, field.order, len(piece)).tobytes()
            for symbols, piece in zip(found, pieces, strict=True)
        )

    def run(self, messages: Ints) -> Iterator[Moment]:
        """Each step in turn, from empty registers. `messages` has the shape (steps, symbols, runs)."""
        runs = messages.shape[2]
        registers = {v.name: zeros(self.rounds * v.rx, runs) for v in self.network.nodes.values()}
        for new_symbols in messages:
            moment = self._step(registers | {self.network.source: new_symbols})
            yield moment
            registers = moment.registers

    def _step(self, registers: Mapping[str, Ints]) -> Moment:
        """One step from those registers, which have a column for each of several separate runs."""
        mesh = self.network
        field = arithmetic(mesh.order)
        k = self.rounds
        runs = registers[mesh.source].shape[1]
        x = zeros(k, mesh.G().shape[1], runs)  # by round, transmit port and run
        for name, encoder in self.encoders.items():
            encoded = field.matmul(encoder, registers[name])
            x[:, mesh.columns[name]] = encoded.reshape(k, mesh.nodes[name].tx, runs)
        y = field.matmul(mesh.G(), x)  # each round crosses the same channel on its own
        sent = {name: x[:, mesh.columns[name]].reshape(k * tx, runs) for name, _, tx in mesh.nodes.values()}
        heard = {name: y[:, mesh.rows[name]].reshape(k * rx, runs) for name, rx, _ in mesh.nodes.values()}
        next_registers = dict(heard)
        for name, U in self.memory.items():
            next_registers[name] = field.add(heard[name], field.matmul(U, registers[name]))
        return Moment(sent, heard, next_registers)

    @cached_property
    def _system(self) -> System:
        """A step is linear, so running it on each unit vector of the state gives its matrices."""
        mesh = self.network
        relays = [name for name in self.encoders if name != mesh.source]  # nothing else affects another node
        sizes = {mesh.source: self.symbols} | {name: self.rounds * mesh.nodes[name].rx for name in relays}
        state_size = sum(sizes.values())
        unit_vectors = identity(state_size)
        registers = {name: zeros(len(U), state_size) for name, U in self.memory.items()}
        start = 0
        for name, size in sizes.items():
            registers[name] = unit_vectors[start : start + size]
            start += size
        moment = self._step(registers)
        no_rows = zeros(0, state_size)  # gives the shape if there is no relay
        advance = np.vstack([no_rows, *(moment.registers[name] for name in relays)])
        return System(advance, {t: moment.heard[t] for t in mesh.destinations})

    @cached_property
    def _decoders(self) -> dict[str, Decoder | None]:
        """By destination, the decoder of least delay, or None if there is none."""
        return {t: self._find_decoder(output) for t, output in self._system.outputs.items()}

    def _find_decoder(self, output: Ints) -> Decoder | None:
        """Silverman's structure algorithm, which gives the least delay.

        A row [a | b | c] is the equation a·(new symbols) + b·(registers) = c·(what is heard from now on).
        The step can be decoded once the parts a have full rank. Until then, each row that says nothing of
        the new symbols is swapped for the same equation a step later, when the registers depend on them.
        """
        field = arithmetic(self.network.order)
        advance = self._system.advance
        ports, state_size = output.shape
        b = slice(self.symbols, state_size)
        c = slice(state_size, None)
        rows = np.hstack([output, identity(ports)])
        for delay in range(len(advance) + 1):
            reduced = eliminate(field, rows[None], self.symbols)
            solved = reduced.pivots[0]
            has_pivot = reduced.leads[0] != 0
            if has_pivot.all():
                return Decoder(delay, window=solved[:, c], past=solved[:, b])
            useful = solved[has_pivot]
            idle = reduced.left[reduced.left.any(axis=1)]  # the rows in which a = 0
            if len(useful) + np.count_nonzero(idle[:, b].any(axis=1)) < self.symbols:
                return None  # too few equations are left, however long the wait
            # Every part c grows by one step's ports: at the front if the row moves on, or else at the end.
            later = np.hstack([field.matmul(idle[:, b], advance), zeros(len(idle), ports), idle[:, c]])
            rows = np.vstack([np.pad(useful, [(0, 0), (0, ports)]), later])
        return None

    def _decode(self, decoder: Decoder, heard: Batches, steps: int) -> Batches:
        """The symbols, a row a step. The destination works out the registers from those it has decoded."""
        field = arithmetic(self.network.order)
        m = self.symbols
        batch = max(1, BATCH_ENTRIES // decoder.window.shape[1])
        from_heard = (field.matmul(y, decoder.window.T) for y in windows(heard, decoder.delay + 1, batch))
        # This takes (window·y, z) to the step's whole state, whose first part is window·y − past·z.
        to_state = identity(self._system.advance.shape[1])
        to_state[:m, m:] = field.subtract(0, decoder.past)
        return respond(field, field.matmul(self._system.advance, to_state), to_state[:m], from_heard, steps)

    def _contents(self) -> tuple[object, ...]:
        return (
            (self.network, self.symbols, self.rounds),
            nonzero(self.encoders),
            nonzero(self.memory),
            self.delays,
        )

    def __reduce__(self) -> tuple[object, ...]:
        delays = None if None in self.delays.values() else dict(self.delays)
        matrices = dict(self.encoders), dict(self.memory)
        return Stream, (self.network, self.symbols, self.rounds, *matrices, delays)

    def __repr__(self) -> str:
        return (
            f"<Stream over GF({self.network.order}): {self.symbols} symbol(s) in each {self.rounds} round(s)>"
        )


def _checked_delays(delays: object, destinations: tuple[str, ...]) -> Mapping[str, int]:
    """The delays that a user stated, provided that each destination has a whole number."""
    if not isinstance(delays, Mapping):
        raise InputError(f"delays must map destinations to numbers of steps, not {short_repr(delays)}.")
    checked = {}
    for key, delay in delays.items():
        t = require_choice(key, destinations, "delays")
        checked[t] = require_int(delay, f"The delay of {t}")
    check_every_destination(checked, destinations, "delays")
    return ByName(checked)
