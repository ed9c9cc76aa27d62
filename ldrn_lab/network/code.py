"""Codes, and the one simulator that runs them. Nothing here knows of flows or extension fields."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..algebra.field import Bytes, Ints, arithmetic, bytes_to_symbols, symbols_to_bytes
from ..algebra.linalg import identity, left_inverse, ranks
from ..algebra.matrices import MatrixLike, as_matrix, as_vector
from ..support import limits
from ..support.display import Drawn
from ..support.errors import InputError, require_choice, require_int, short_repr
from ..support.names import ByName, as_name
from ..support.progress import progress
from ..support.values import HandsOutCopies, Immutable, Value, copied, lock, same
from .layers import Network, require_network

if TYPE_CHECKING:
    from galois import FieldArray

PACKED = 4096  # above this many bytes, a binary code sends eight messages to a byte
BATCH_ENTRIES = 2**20  # about the most symbols that the simulator holds for one layer at a time

# The simulator carries field elements, or bytes that each hold the bits of eight binary messages.
Symbol = TypeVar("Symbol", np.int64, np.uint8)
Product = Callable[[Ints, NDArray[Symbol]], NDArray[Symbol]]  # a matrix times an array of either kind


class BaseCode(Immutable, Value):
    """What a `Code` and a `Stream` have in common."""

    symbols: int
    rounds: int
    encoders: Mapping[str, Ints]

    @property
    def rate(self) -> Fraction:
        """The symbols sent in each use of the network."""
        return Fraction(self.symbols, self.rounds)


class Code(BaseCode):
    """Matrices over the network's field that carry `symbols` symbols in `rounds` uses of the network.

    A node's encoder turns all that it hears into all that it sends, and a destination's decoder turns all
    that it hears into the message. A node's vectors list round 0's ports, then round 1's, and so on.
    `lab.construct` and `lab.forward` make codes, and you can write one by hand. It is immutable.

    Parameters
    ----------
    network : Network
        The network that the code runs on.
    symbols : int
        The length of a message. For the paper's code this is k·R.
    rounds : int
        The number of uses of the network that one message takes, which the paper calls k.
    encoders : dict of str to matrix
        By node, a matrix of k·tx rows and k·rx columns. The source hears the message, so its matrix has
        `symbols` columns. A node with no encoder is silent.
    decoders : dict of str to matrix, optional
        For every destination, a matrix of `symbols` rows and k·rx columns. By default, each destination
        gets the best decoder there is.
    modulus : list of int, optional
        The k + 1 coefficients, from the constant upwards, of the polynomial that defines the extension field
        in which the code was designed. It is for the reader only: the simulator never uses it.

    Attributes
    ----------
    network : Network
        The network that the code runs on.
    symbols : int
        The length of a message.
    rounds : int
        The number of uses of the network that one message takes.
    rate : Fraction
        The symbols sent in each use: `symbols` / `rounds`.
    encoders : mapping of str to array
        Each node's encoder, as plain read-only integers.
    decoders : mapping of str to array
        Each destination's decoder, as plain read-only integers.
    modulus : tuple of int or None
        The extension field's polynomial, if one was given.

    Raises
    ------
    InputError
        If a name is unknown, a matrix does not fit its node or the field, `decoders` leaves out a
        destination, or the code is larger than the limits allow.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, ["t"])
    >>> code = lab.Code(net, symbols=2, rounds=1, encoders={"s": "[1 0; 0 1]"})
    >>> code.decoders["t"].tolist()
    [[1, 0], [1, 1]]
    >>> code.send("hi")["t"]
    'hi'
    """

    network: Network
    modulus: tuple[int, ...] | None

    def __init__(
        self,
        network: Network,
        symbols: int,
        rounds: int,
        encoders: Mapping[str, MatrixLike],
        decoders: Mapping[str, MatrixLike] | None = None,
        modulus: Sequence[int] | None = None,
    ) -> None:
        require_network(network)
        symbols = require_int(symbols, "symbols", 1)
        k = require_int(rounds, "rounds", 1, limits.ROUNDS)
        check_code_size(network, symbols, k)
        if modulus is not None:
            modulus = tuple(as_vector(modulus, network.order, "modulus", k + 1).tolist())
        vars(self).update(network=network, symbols=symbols, rounds=k, modulus=modulus)

        inputs = {node.name: k * node.rx for node in network.nodes.values()}
        inputs[network.source] = symbols
        shapes = {node.name: (k * node.tx, inputs[node.name]) for node in network.nodes.values()}
        vars(self)["encoders"] = checked_matrices(encoders, "encoder", shapes, network.order)
        if decoders is not None:  # these take the place of the cached property below
            shapes = {t: (symbols, inputs[t]) for t in network.destinations}
            vars(self)["decoders"] = checked_matrices(decoders, "decoder", shapes, network.order)
            check_every_destination(self.decoders, network.destinations, "decoders")

    @cached_property
    def decoders(self) -> Mapping[str, Ints]:
        """By destination, the matrix that turns all that it hears into the message."""
        net = self.network
        field = arithmetic(net.order)
        found = {t: left_inverse(field, self._end_to_end[t]) for t in progress(net.destinations, "Decoders")}
        shapes = {t: matrix.shape for t, matrix in found.items()}
        return checked_matrices(found, "decoder", shapes, net.order)

    def ranks(self) -> dict[str, int]:
        """How many independent symbols reach each destination. Decoding takes all of them.

        Returns
        -------
        dict of str to int
            By destination, the rank of the matrix from the message to all that it hears.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> net = lab.Network([["s"], ["t"]], {("s", "t"): "[1 1; 1 1]"}, ["t"])
        >>> lab.Code(net, 2, 1, {"s": "[1 0; 0 1]"}).ranks()
        {'t': 1}
        """
        field = arithmetic(self.network.order)
        found: dict[str, int] = {}
        for _, alike in groupby(self._end_to_end.items(), lambda item: item[1].shape):  # a stack is quicker
            names, matrices = zip(*alike, strict=True)
            found |= dict(zip(names, ranks(field, np.stack(matrices)).tolist(), strict=True))
        return found

    def failures(self) -> list[str]:
        """The destinations whose decoder gets some message wrong.

        Returns
        -------
        list of str
            Their names. It is empty if the code works: the code is linear, so this covers every message.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> lab.construct(lab.examples.butterfly()).code.failures()
        []
        """
        field = arithmetic(self.network.order)
        unchanged = identity(self.symbols)
        return [
            t
            for t, heard in self._end_to_end.items()
            if not np.array_equal(field.matmul(self.decoders[t], heard), unchanged)
        ]

    def on(self, network: Network, *, new_decoders: bool = False) -> Code:
        """The same encoders, on a network with other matrices.

        Parameters
        ----------
        network : Network
            A network with the same nodes, ports and destinations, such as one from `with_link`.
        new_decoders : bool, default False
            Whether the destinations learn of the change, and each gets the best decoder there is. With the
            old decoders, nearly any change makes the code fail.

        Returns
        -------
        Code
            The code as it runs there.

        Raises
        ------
        InputError
            If the code's matrices do not fit that network.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> net = lab.Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, ["t"])
        >>> code = lab.construct(net).code
        >>> code.on(net.with_link("s", "t", "[0 1; 1 0]")).failures()
        ['t']
        >>> code.on(net.with_link("s", "t", "[0 1; 1 0]"), new_decoders=True).failures()
        []
        """
        decoders = None if new_decoders else self.decoders
        return Code(network, self.symbols, self.rounds, self.encoders, decoders, self.modulus)

    def send(self, message: MatrixLike | bytearray) -> Delivery:
        """Send a message through the network, and decode it at every destination.

        Parameters
        ----------
        message : str, bytes or vector
            Text or bytes of any length, or a vector of `symbols` field elements.

        Returns
        -------
        Delivery
            A mapping from each destination to what it decoded: text, bytes or a galois vector, as was sent.

        Raises
        ------
        InputError
            If a vector has the wrong length, or an entry outside the field.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> code = lab.construct(lab.Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, ["t"])).code
        >>> code.send("hello")
        {'t': 'hello'}
        >>> code.send([1, 0])["t"].tolist()
        [1, 0]
        """
        if isinstance(message, str | bytes | bytearray):
            return Delivery.of_bytes(self, message, self._send_bytes(as_bytes(message)))
        field = arithmetic(self.network.order)
        vector = as_vector(message, field.order, "The message", self.symbols)
        decoded = self._deliver(vector[:, None], field.matmul)
        return Delivery(self, field.array(vector), {t: field.array(w[:, 0]) for t, w in decoded.items()})

    def trace(self, message: MatrixLike) -> tuple[dict[str, FieldArray], dict[str, FieldArray]]:
        """What each node hears, and what each sends, for one message.

        Parameters
        ----------
        message : vector
            `symbols` field elements.

        Returns
        -------
        heard, sent : dict of str to galois.FieldArray
            By node, a matrix with a row for each round and a column for each port. The source is only in
            `sent`.

        Raises
        ------
        InputError
            If the vector has the wrong length, or an entry outside the field.

        Examples
        --------
        >>> import ldrn_lab as lab
        >>> net = lab.Network([["s"], ["t"]], {("s", "t"): "[1 0; 1 1]"}, ["t"])
        >>> heard, sent = lab.Code(net, 2, 1, {"s": "[1 0; 0 1]"}).trace([1, 0])
        >>> sent["s"].tolist(), heard["t"].tolist()
        ([[1, 0]], [[1, 1]])
        """
        field = arithmetic(self.network.order)
        vector = as_vector(message, field.order, "The message", self.symbols)
        heard, sent = {}, {}
        for name, y, x in self._run(vector[:, None], field.matmul):
            if name != self.network.source:
                heard[name] = field.array(y.reshape(self.rounds, self.network.nodes[name].rx))
            sent[name] = field.array(x[:, :, 0])
        return heard, sent

    def _run(
        self, messages: NDArray[Symbol], times: Product[Symbol]
    ) -> Iterator[tuple[str, NDArray[Symbol], NDArray[Symbol]]]:
        """The simulator. It pushes messages, one a column, through the layers, multiplying with `times`.

        It yields each node's name, what it hears, of shape (rounds·rx, messages), and what it sends, of shape
        (rounds, tx, messages).
        """
        net = self.network
        k = self.rounds
        count = messages.shape[1]
        y = messages  # after layer 1, all that a layer hears, of shape (rounds, receive ports, messages)
        for i, layer in enumerate(net.layers, 1):
            x = np.zeros((k, sum(node.tx for node in layer), count), dtype=messages.dtype)
            for name, rx, tx in layer:
                heard = messages if i == 1 else y[:, net.rows[name]].reshape(k * rx, count)
                if name in self.encoders:
                    x[:, net.columns[name]] = times(self.encoders[name], heard).reshape(k, tx, count)
                yield name, heard, x[:, net.columns[name]]
            if i < len(net.layers):
                y = times(net.G(i), x)  # each round crosses the same channel on its own

    def _deliver(self, messages: NDArray[Symbol], times: Product[Symbol]) -> dict[str, NDArray[Symbol]]:
        """What each destination decodes from those messages, in the order of the destinations."""
        decoded = {}
        for name, heard, _ in self._run(messages, times):
            if name in self.decoders:
                decoded[name] = times(self.decoders[name], heard)
        return {t: decoded[t] for t in self.network.destinations}

    @cached_property
    def _end_to_end(self) -> dict[str, Ints]:
        """By destination, the matrix from the message to all that it hears. Its rows are coding vectors."""
        field = arithmetic(self.network.order)
        parts: dict[str, list[Ints]] = {t: [] for t in self.network.destinations}
        unit_messages = identity(self.symbols)
        size = 4 * self._batch_size()
        for start in progress(range(0, self.symbols, size), "Simulating"):
            for name, heard, _ in self._run(unit_messages[:, start : start + size], field.matmul):
                if name in parts:
                    parts[name].append(heard)
        return {t: np.hstack(batches) for t, batches in parts.items()}

    def _batch_size(self) -> int:
        """How many messages go through at once."""
        most_ports = max(max(G.shape) for G in self.network.hops)
        return max(1, BATCH_ENTRIES // max(self.symbols, self.rounds * most_ports))

    def _send_bytes(self, data: bytes) -> dict[str, bytes]:
        """What each destination decodes. Bytes go a block at a time, to bound the simulator's memory."""
        if self.network.order == 2 and len(data) > PACKED:
            send_block = self._send_packed
            block_size = self.symbols * self._batch_size()
        else:
            send_block = self._send_as_symbols
            block_size = self.symbols * max(1, self._batch_size() // 8)  # a byte is up to 8 symbols
        decoded = {t: io.BytesIO() for t in self.network.destinations}
        for start in progress(range(0, len(data), block_size), "Sending"):
            block = np.frombuffer(data[start : start + block_size], np.uint8)
            for t, values in send_block(block).items():
                decoded[t].write(values.tobytes())
        return {t: buffer.getvalue() for t, buffer in decoded.items()}

    def _send_as_symbols(self, block: Bytes) -> dict[str, Bytes]:
        """Write each byte as digits, which are symbols of the field, and send those."""
        field = arithmetic(self.network.order)
        decoded = self._deliver(bytes_to_symbols(block, field.order, self.symbols), field.matmul)
        return {t: symbols_to_bytes(w, field.order, len(block)) for t, w in decoded.items()}

    def _send_packed(self, block: Bytes) -> dict[str, Bytes]:
        """Over GF(2), each of a byte's bits can belong to a message of its own, and XOR serves all eight."""
        padded = np.pad(block, (0, -len(block) % self.symbols))
        decoded = self._deliver(padded.reshape(self.symbols, -1), _xor_product)
        return {t: w.ravel()[: len(block)] for t, w in decoded.items()}

    def _contents(self) -> tuple[object, ...]:
        return (self.network, self.symbols, self.rounds), self.modulus, nonzero(self.encoders), self.decoders

    def __reduce__(self) -> tuple[type[Code], tuple[object, ...]]:
        matrices = dict(self.encoders), dict(self.decoders)
        return Code, (self.network, self.symbols, self.rounds, *matrices, self.modulus)

    def __repr__(self) -> str:
        return f"<Code over GF({self.network.order}): {self.symbols} symbol(s) in {self.rounds} round(s)>"


@dataclass(frozen=True, eq=False, repr=False)
class Delivery(HandsOutCopies, Drawn, Mapping[str, Any]):
    """By destination, what was decoded when `code` sent `message`. It is read like a dict.

    Attributes
    ----------
    code : Code or Stream
        What sent the message.
    message : str, bytes or galois.FieldArray
        What was sent. Each destination's result is of the same kind.
    """

    code: Any
    message: Any
    _decoded: Mapping[str, object]

    @classmethod
    def of_bytes(cls, code: Drawn, message: str | bytes | bytearray, decoded: dict[str, bytes]) -> Delivery:
        """The delivery of those decoded bytes, which are read as text if the message was text."""
        if isinstance(message, str):
            return cls(code, message, {t: data.decode(errors="replace") for t, data in decoded.items()})
        return cls(code, bytes(message), decoded)

    def __getitem__(self, destination: str) -> Any:
        return copied(self._decoded[as_name(destination)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mapping) and same(self._decoded, other)

    def __iter__(self) -> Iterator[str]:
        return iter(self._decoded)

    def __len__(self) -> int:
        return len(self._decoded)

    def __repr__(self) -> str:
        return repr(self._decoded)


def nonzero(matrices: Mapping[str, Ints]) -> dict[str, Ints]:
    """A matrix of zeros means the same as none."""
    return {name: matrix for name, matrix in matrices.items() if matrix.any()}


def as_bytes(message: str | bytes | bytearray) -> bytes:
    """A message's bytes. Text is sent as UTF-8."""
    return message.encode(errors="replace") if isinstance(message, str) else bytes(message)


def _xor_product(matrix: Ints, rows: Bytes) -> Bytes:
    """A binary matrix times rows of packed bits, or times each of a stack of them."""
    result = np.zeros((*rows.shape[:-2], len(matrix), rows.shape[-1]), dtype=rows.dtype)
    for r, line in enumerate(matrix):
        np.bitwise_xor.reduce(rows[..., np.flatnonzero(line), :], axis=-2, out=result[..., r, :])
    return result


def code_entries(network: Network, symbols: int, rounds: int) -> int:
    """How many entries a code's encoders and decoders have."""
    nodes = network.nodes
    relay_entries = sum(rounds * rx * rounds * tx for _, rx, tx in nodes.values())
    # The source's encoder and each decoder join the message's symbols to a node's ports in every round.
    end_ports = rounds * (nodes[network.source].tx + sum(nodes[t].rx for t in network.destinations))
    return relay_entries + symbols * max(end_ports, symbols)


def check_code_size(network: Network, symbols: int, rounds: int) -> None:
    """Refuse a code that would be too large to allocate."""
    place = f"The number of entries in a code of {short_repr(symbols)} symbols in {rounds} rounds"
    remedy = (
        "Ask for a lower rate or fewer rounds, or use fewer ports. In a graph, use a larger unit of capacity."
    )
    require_int(code_entries(network, symbols, rounds), place, limit=limits.ENTRIES, remedy=remedy)


def check_every_destination(given: Mapping[str, object], destinations: Sequence[str], place: str) -> None:
    """Refuse decoders or delays that leave out a destination."""
    for t in destinations:
        if t not in given:
            raise InputError(f"{place}: every destination needs one, but {short_repr(t)} has none.")


def checked_matrices(
    matrices: object, what: str, shapes: Mapping[str, tuple[int, int]], order: int
) -> Mapping[str, Ints]:
    """Read-only matrices by node, provided that each has its node's shape. `what` names one in an error."""
    if not isinstance(matrices, Mapping):
        raise InputError(f"{what}s must map names to matrices, not {short_repr(matrices)}.")
    checked = {}
    for key, matrix in matrices.items():
        name = require_choice(key, shapes, f"{what}s")
        checked[name] = as_matrix(matrix, order, f"The {what} of {name}", shapes[name])
    lock(*checked.values())
    return ByName(checked)
