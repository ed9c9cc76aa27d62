"""What a click on an entry of a matrix means, and what typing in one means."""

from collections.abc import Sequence

from ..graphs.editing import with_entry
from ..network.layers import Network, Port
from ..support.errors import InputError


def entered(old: int, typed: str | None, order: int) -> int:
    """An entry after a click, which counts on, or after typing, of which the last digits that fit are kept.

    >>> entered(1, None, 2), entered(0, "12", 16), entered(0, "12", 8)
    (0, 12, 2)
    """
    if typed is None:
        return (int(old) + 1) % order
    for start in range(len(typed)):
        if int(typed[start:]) < order:
            return int(typed[start:])
    raise InputError(f"An entry of GF({order}) must be a whole number from 0 to {order - 1}, not {typed}.")


def entered_at(vector: Sequence[int], n: int, typed: str | None, order: int) -> tuple[int, ...]:
    """A vector after a click on its entry n, or after typing there."""
    return (*vector[:n], entered(vector[n], typed, order), *vector[n + 1 :])


def wire_at(net: Network, i: int, row: int, column: int) -> tuple[Port, Port]:
    """The transmit port and the receive port that an entry of G_i joins."""
    return net.ports(i, "tx")[column], net.ports(i + 1, "rx")[row]


def entered_in(net: Network, i: int, row: int, column: int, typed: str | None = None) -> Network:
    """A network after a click on an entry of G_i, or after typing there."""
    value = entered(net.G(i)[row, column], typed, net.order)
    return with_entry(net, *wire_at(net, i, row, column), value)
