"""A network as the Python that makes it, to paste into a cell."""

from __future__ import annotations

from ..network.layers import Network, Node
from ..support.errors import require_int
from ..support.limits import Limit

MOST_ENTRIES = Limit(20_000, "Save it as JSON, and read that with lab.load_network.")


def as_python(net: Network) -> str:
    """Source code that gives the network the name `net`.

    >>> print(as_python(Network([["s"], ["t"]], {("s", "t"): [[1, 1]]}, ["t"])))
    import ldrn_lab as lab
    <BLANKLINE>
    net = lab.Network(
        layers=[
            [lab.Node('s', tx=2)],
            [lab.Node('t', rx=1)],
        ],
        links={
            ('s', 't'): [[1, 1]],
        },
        destinations=['t'],
        field=2,
    )
    """
    entries = sum(matrix.size for matrix in net.links.values())
    require_int(entries, "For a network that is written as Python, the number of entries", limit=MOST_ENTRIES)
    return "\n".join(
        [
            "import ldrn_lab as lab\n\nnet = lab.Network(\n    layers=[",
            *(f"        [{', '.join(map(_node, layer))}]," for layer in net.layers),
            "    ],\n    links={",
            *(f"        {ends!r}: {matrix.tolist()}," for ends, matrix in net.links.items()),
            f"    }},\n    destinations={list(net.destinations)!r},\n    field={net.order},\n)",
        ]
    )


def _node(node: Node) -> str:
    counts = [f"{side}={count}" for side, count in (("rx", node.rx), ("tx", node.tx)) if count]
    return f"lab.Node({', '.join([repr(node.name), *counts])})"
