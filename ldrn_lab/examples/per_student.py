"""A network of each student's own, for the graded labs.

The same identifier must give the same network for ever, so this module stands alone: its templates are
its own, and its only source of chance is SHA-256. Do not change what it computes.
"""

from __future__ import annotations

import hashlib
import unicodedata
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from ..algebra.linalg import zeros
from ..network.layers import Network
from ..support.errors import InputError, require_choice, short_repr


class _Template(NamedTuple):
    """A network that makes one point. Scaling its ports and adding idle ones keeps the point."""

    field: int  # a prime
    layers: str  # the nodes' names, with a slash between layers
    links: dict[str, list[list[int]]]  # by "sender hearer"


class _Side(NamedTuple):
    """What becomes of the template's ports on one side of a node."""

    size: int  # the number of ports, with the idle one
    numbers: list[int]  # each of the template's ports' new number
    scales: list[int]  # and the factor, not 0, by which its entries are multiplied


_TEMPLATES = {
    "rerouting": _Template(
        7,
        "s/a b/c d/t",
        {
            "s a": [[0, 1], [0, 0]],
            "s b": [[1, 0]],
            "a c": [[1, 1], [1, 1]],
            "a d": [[0, 1], [0, 0]],
            "b c": [[0], [1]],
            "c t": [[0], [1]],
            "d t": [[1], [0]],
        },
    ),
    "coding": _Template(
        7,
        "s/a b c/t1 t2 t3",
        {
            "s a": [[1, 0]],
            "s b": [[0, 1]],
            "s c": [[1, 0], [0, 1]],
            "a t1": [[1], [0]],
            "c t1": [[0], [1]],
            "b t2": [[1], [0]],
            "c t2": [[0], [1]],
            "a t3": [[1], [0]],
            "b t3": [[0], [1]],
            "c t3": [[0], [1]],
        },
    ),
    "rounds": _Template(
        3,
        "s/a b c/t1 t2 t3",
        {
            "s a": [[1, 0]],
            "s b": [[0, 1]],
            "s c": [[1, 1]],
            "a t1": [[1], [0]],
            "b t1": [[0], [1]],
            "c t2": [[1], [0]],
            "a t2": [[0], [1]],
            "b t2": [[0], [1]],
            "c t3": [[1], [0]],
            "a t3": [[0], [1]],
            "b t3": [[0], [2]],
        },
    ),
}


def plain_identifier(identifier: object) -> str:
    """The form in which identifiers are compared."""
    return unicodedata.normalize("NFC", str(identifier)).strip().lower()


def personal(identifier: str | int, point: str) -> Network:
    """A student's own network, for the graded labs.

    Everyone gets the same shape, with their own entries, and with an idle port on each side of each relay.
    An identifier gives the same network on every machine and in every release.

    Parameters
    ----------
    identifier : str or int
        The student's name or number. Letter case and outer spaces are ignored.
    point : {"rerouting", "coding", "rounds"}
        What it takes to reach capacity: rerouting a path, coding at a relay, or two rounds.

    Returns
    -------
    Network
        A network of capacity 2. It is over GF(3) for "rounds", and otherwise over GF(7).

    Raises
    ------
    InputError
        If `identifier` is blank or is neither text nor an integer, or `point` is none of the three.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> net = lab.examples.personal("Ada", "coding")
    >>> lab.capacity(net)
    2
    >>> net == lab.examples.personal(" ada ", "coding")
    True
    >>> net == lab.examples.personal("Bo", "coding")
    False
    """
    template = _TEMPLATES[require_choice(point, _TEMPLATES, "personal", "point")]
    if not isinstance(identifier, str | int) or not plain_identifier(identifier):
        raise InputError(f"The identifier must be some text or a number, not {short_repr(identifier)}.")
    hashes = _hashes(point, plain_identifier(identifier))
    p = template.field
    layers = [layer.split() for layer in template.layers.split("/")]
    relays = {name for layer in layers[1:-1] for name in layer}
    rx: dict[str, _Side] = {}
    tx: dict[str, _Side] = {}
    links = {}
    for ends, block in template.links.items():
        u, v = ends.split()
        if v not in rx:  # the order in which the sides take their hashes must not change
            rx[v] = _draw_side(hashes, len(block), p, add_idle=v in relays)
        if u not in tx:
            tx[u] = _draw_side(hashes, len(block[0]), p, add_idle=u in relays)
        rows, columns = rx[v], tx[u]
        matrix = zeros(rows.size, columns.size)
        for i, line in enumerate(block):
            for j, entry in enumerate(line):
                matrix[rows.numbers[i], columns.numbers[j]] = rows.scales[i] * entry * columns.scales[j] % p
        links[u, v] = matrix
    return Network(layers, links, layers[-1], p)


def _hashes(point: str, name: str) -> Iterator[int]:
    """An endless supply of large numbers that look random, and depend only on the point and the name."""
    for n in count():
        yield int(hashlib.sha256(f"{point}:{n}:{name}".encode()).hexdigest(), 16)


def _draw_side(hashes: Iterator[int], ports: int, p: int, add_idle: bool) -> _Side:
    """Choose where the idle port goes, if there is to be one, and then a scale for each of the others."""
    size = ports + 1 if add_idle else ports
    numbers = list(range(size))
    if add_idle:
        numbers.remove(next(hashes) % size)
    scales = [1 + next(hashes) % (p - 1) for _ in numbers]
    return _Side(size, numbers, scales)
