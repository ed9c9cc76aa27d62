"""Other ways to multicast. Each scheme returns a `Code`. docs/rivals.md says how each differs from its source."""

from .algebra import algebraic, transfer_determinants
from .comparison import compare, formulas
from .randomised import random_linear, rotational
from .searches import exhaustive, forwarding

__all__ = [
    "algebraic",
    "compare",
    "exhaustive",
    "formulas",
    "forwarding",
    "random_linear",
    "rotational",
    "transfer_determinants",
]
