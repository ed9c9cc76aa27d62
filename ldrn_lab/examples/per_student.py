"""A network of each student's own, for the graded labs.

The same identifier must give the same network for ever, so this module stands alone: its templates are
its own, and its only source of chance is SHA-256. Do not change what it computes.
"""

from __future__ import annotations

import hashlib
import unicodedata
from itertools import count

from ..algebra.linalg import zeros
from ..network.layers import Network
from ..support.errors import InputError, known, shown

# For each point: the field, the layers, and the links. Scaling ports and adding idle ones keeps the point.
_TEMPLATES: dict[str, tuple[int, str, dict[str, list[list[int]]]]] = {
    "rerouting": (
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
    "coding": (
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
    "rounds": (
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
    """A network of capacity 2 that needs "rerouting", "coding" or two "rounds".

    Everyone gets the same shape, with their own entries, and with an idle port on each side of each relay.
    Letter case and outer spaces in the identifier are ignored.

    >>> personal("Ada", "coding") == personal(" ada ", "coding") != personal("Bo", "coding")
    True
    """
    p, shape, blocks = _TEMPLATES[known(point, _TEMPLATES, "personal", "point")]
    if not isinstance(identifier, str | int) or not (name := plain_identifier(identifier)):
        raise InputError(f"The identifier must be some text or a number, not {shown(identifier)}.")
    hashes = (int(hashlib.sha256(f"{point}:{n}:{name}".encode()).hexdigest(), 16) for n in count())
    layers = [layer.split() for layer in shape.split("/")]
    ports: dict[tuple[str, str], list[tuple[int, int]]] = {}  # each real port's new number and scale

    def placed(node: str, side: str, real: int) -> tuple[list[tuple[int, int]], int]:
        relay = node not in layers[0] + layers[-1]
        if (node, side) not in ports:
            idle = next(hashes) % (real + 1) if relay else real
            ports[node, side] = [(n + (n >= idle), 1 + next(hashes) % (p - 1)) for n in range(real)]
        return ports[node, side], real + relay

    links = {}
    for ends, block in blocks.items():
        u, v = ends.split()
        (rows, height), (columns, width) = placed(v, "rx", len(block)), placed(u, "tx", len(block[0]))
        links[u, v] = zeros(height, width)
        for (row, a), line in zip(rows, block, strict=True):
            for (column, b), entry in zip(columns, line, strict=True):
                links[u, v][row, column] = a * entry * b % p
    return Network(layers, links, layers[-1], p)
