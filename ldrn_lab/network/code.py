"""Codes, and the one simulator that runs them. Nothing here knows of flows or extension fields."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..algebra.field import FieldArray, Ints, arithmetic, spelled, unspelled
from ..algebra.linalg import identity, left_inverse, rank
from ..algebra.matrices import as_matrix, as_vector
from ..support import limits
from ..support.display import Drawn
from ..support.errors import InputError, known, shown, whole
from ..support.names import ByName, named
from ..support.progress import progress
from .layers import Network

PACKED = 4096  # above this many bytes, a binary code sends eight messages to a byte
Product = Callable[[Ints, Any], Any]


class Code(Drawn):
    """Matrices over the network's field that carry `symbols` symbols in `rounds` uses of the network.

    A node's vectors list round 0's ports, then round 1's, and so on. Its encoder turns all that it hears
    into all that it sends; the source hears the message, and a node with no encoder is silent. Without
    `decoders`, each destination gets the best one there is. `modulus` is for the reader only.

    >>> net = Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, ["t"])
    >>> Code(net, 2, 1, {"s": "[1 0; 0 1]"}).send("hi")["t"]
    'hi'
    """

    network: Network
    symbols: int
    rounds: int
    modulus: tuple[int, ...] | None
    encoders: Mapping[str, Ints]

    def __init__(
        self,
        network: Network,
        symbols: int,
        rounds: int,
        encoders: Mapping[str, Any],
        decoders: Mapping[str, Any] | None = None,
        modulus: Sequence[int] | None = None,
    ) -> None:
        symbols, k = whole(symbols, "symbols", 1), whole(rounds, "rounds", 1, limits.ROUNDS)
        check_code_size(network, symbols, k)
        if modulus is not None:
            modulus = tuple(as_vector(modulus, network.order, "modulus", k + 1).tolist())
        vars(self).update(network=network, symbols=symbols, rounds=k, modulus=modulus)
        heard = {name: k * rx for name, rx, _ in network.nodes.values()} | {network.source: symbols}
        shapes = {name: (k * tx, heard[name]) for name, _, tx in network.nodes.values()}
        vars(self)["encoders"] = checked_matrices(encoders, "encoder", shapes, network.order)
        if decoders is not None:
            shapes = {t: (symbols, heard[t]) for t in network.destinations}
            vars(self)["decoders"] = checked_matrices(decoders, "decoder", shapes, network.order)
            if missing := [t for t in shapes if t not in self.decoders]:
                raise InputError(f"decoders: every destination needs one, but {shown(missing[0])} has none.")

    @property
    def rate(self) -> Fraction:
        return Fraction(self.symbols, self.rounds)

    @cached_property
    def decoders(self) -> Mapping[str, Ints]:
        field, net = arithmetic(self.network.order), self.network
        found = {t: left_inverse(field, self._end_to_end[t]) for t in progress(net.destinations, "Decoders")}
        return checked_matrices(found, "decoder", {t: matrix.shape for t, matrix in found.items()}, net.order)

    def ranks(self) -> dict[str, int]:
        """How many independent symbols reach each destination. Decoding takes all of them."""
        return {t: rank(arithmetic(self.network.order), matrix) for t, matrix in self._end_to_end.items()}

    def failures(self) -> list[str]:
        """The destinations whose decoder gets some message wrong."""
        field, message = arithmetic(self.network.order), identity(self.symbols)
        arrived = self._end_to_end.items()
        return [t for t, y in arrived if not np.array_equal(field.matmul(self.decoders[t], y), message)]

    def on(self, network: Network) -> Code:
        """The same encoders and decoders, on a network with other matrices."""
        return Code(network, self.symbols, self.rounds, self.encoders, self.decoders, self.modulus)

    def send(self, message: Any) -> Delivery:
        """Send text, bytes, or a vector of `symbols` field elements, and decode it at every destination."""
        field = arithmetic(self.network.order)
        if not isinstance(message, str | bytes | bytearray):
            vector = as_vector(message, field.order, "The message", self.symbols)
            received = self._deliver(vector[:, None])
            return Delivery(self, field.array(vector), {t: field.array(w[:, 0]) for t, w in received.items()})
        data = message.encode(errors="replace") if isinstance(message, str) else bytes(message)
        decoded: dict[str, Any] = self._send_bytes(data)
        if isinstance(message, str):
            decoded = {t: got.decode(errors="replace") for t, got in decoded.items()}
        return Delivery(self, message, decoded)

    def _send_bytes(self, data: bytes) -> dict[str, bytes]:
        """A block at a time, so that the memory needed does not grow with the message."""
        order, n = self.network.order, self.symbols
        packed = order == 2 and len(data) > PACKED
        block = n * max(1, self._batch() // (1 if packed else 8))
        got = {t: io.BytesIO() for t in self.network.destinations}
        for start in progress(range(0, len(data), block), "Sending"):
            part = np.frombuffer(data[start : start + block], np.uint8)
            if packed:  # each of a byte's bits belongs to a message of its own, and XOR serves all eight
                rows = np.pad(part, (0, -len(part) % n)).reshape(n, -1)
                arrived = {t: w.ravel()[: len(part)] for t, w in self._deliver(rows, _xor_product).items()}
            else:
                columns = spelled(part, order, n)
                arrived = {t: unspelled(w, order, len(part)) for t, w in self._deliver(columns).items()}
            for t, values in arrived.items():
                got[t].write(values.tobytes())
        return {t: stream.getvalue() for t, stream in got.items()}

    def trace(self, message: Any) -> tuple[dict[str, FieldArray], dict[str, FieldArray]]:
        """What each node hears, and what each sends, for one vector: a row a round, a column a port."""
        field = arithmetic(self.network.order)
        heard, sent = {}, {}
        for name, y, x in self._run(as_vector(message, field.order, "The message", self.symbols)[:, None]):
            if name != self.network.source:
                heard[name] = field.array(y.reshape(self.rounds, self.network.nodes[name].rx))
            sent[name] = field.array(x[:, :, 0])
        return heard, sent

    def _run(self, messages: Any, product: Product | None = None) -> Iterator[tuple[str, Ints, Ints]]:
        """Push messages, one a column, through the channels. Yields each node, its input and its output."""
        net, k, count = self.network, self.rounds, messages.shape[1]
        times, y = product or arithmetic(net.order).matmul, messages
        for i, layer in enumerate(net.layers, 1):
            x = np.zeros((k, sum(node.tx for node in layer), count), dtype=messages.dtype)
            for name, rx, tx in layer:
                heard = messages if i == 1 else y[:, net.rows[name]].reshape(k * rx, count)
                if name in self.encoders:
                    x[:, net.columns[name]] = times(self.encoders[name], heard).reshape(k, tx, count)
                yield name, heard, x[:, net.columns[name]]
            if i < len(net.layers):
                y = times(net.G(i), x)  # each round crosses the same channel on its own

    def _batch(self) -> int:
        """How many messages go through at once."""
        return max(1, 2**20 // max(self.symbols, *(self.rounds * max(G.shape) for G in self.network.hops)))

    def _deliver(self, messages: Any, product: Product | None = None) -> dict[str, Ints]:
        times, heard = product or arithmetic(self.network.order).matmul, self._run(messages, product)
        decoded = {t: times(self.decoders[t], y) for t, y, _ in heard if t in self.decoders}
        return {t: decoded[t] for t in self.network.destinations}

    @cached_property
    def _end_to_end(self) -> dict[str, Ints]:
        """Each destination's coding vectors."""
        parts: dict[str, list[Ints]] = {t: [] for t in self.network.destinations}
        messages, size = identity(self.symbols), 4 * self._batch()
        for start in progress(range(0, self.symbols, size), "Simulating"):
            for name, heard, _ in self._run(messages[:, start : start + size]):
                parts.get(name, []).append(heard)
        return {t: np.hstack(batches) for t, batches in parts.items()}

    def __reduce__(self) -> tuple[Any, ...]:
        return Code, (
            self.network,
            self.symbols,
            self.rounds,
            dict(self.encoders),
            dict(self.decoders),
            self.modulus,
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Code is immutable, so {name} cannot be set.")

    def __repr__(self) -> str:
        return f"<Code over GF({self.network.order}): {self.symbols} symbol(s) in {self.rounds} round(s)>"


@dataclass(frozen=True, eq=False, repr=False)
class Delivery(Drawn, Mapping[str, Any]):
    """By destination, what was decoded when `code` sent `message`."""

    code: Any  # a Code or a Stream
    message: Any
    _decoded: dict[str, Any]

    def __getitem__(self, destination: str) -> Any:
        return self._decoded[named(destination)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._decoded)

    def __len__(self) -> int:
        return len(self._decoded)

    def __repr__(self) -> str:
        return repr(self._decoded)


def _xor_product(matrix: Ints, rows: Any) -> Any:
    """A binary matrix times rows of packed bits, or times each of a stack of them."""
    result = np.zeros((*rows.shape[:-2], len(matrix), rows.shape[-1]), dtype=rows.dtype)
    for r, line in enumerate(matrix):
        np.bitwise_xor.reduce(rows[..., np.flatnonzero(line), :], axis=-2, out=result[..., r, :])
    return result


def check_code_size(network: Network, symbols: int, rounds: int) -> None:
    """Refuse a code whose encoders and decoders would be too large to allocate."""
    nodes = network.nodes
    relays = sum(rounds * rx * rounds * tx for _, rx, tx in nodes.values())
    ends = rounds * (nodes[network.source].tx + sum(nodes[t].rx for t in network.destinations))
    place = f"The number of entries in a code of {shown(symbols)} symbols in {rounds} rounds"
    whole(relays + symbols * max(ends, symbols), place, limit=limits.ENTRIES)


def checked_matrices(matrices: Any, what: str, shapes: Mapping[str, Any], order: int) -> Mapping[str, Ints]:
    """Read-only matrices by node, each of its shape."""
    if not isinstance(matrices, Mapping):
        raise InputError(f"{what}s must map names to matrices, not {shown(matrices)}.")
    checked = {}
    for name, matrix in matrices.items():
        name = known(name, shapes, f"{what}s")
        shape = shapes[name]
        checked[name] = as_matrix(matrix, order, f"The {what} of {name}", shape)
        checked[name].flags.writeable = False
    return ByName(checked)
