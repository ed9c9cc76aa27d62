"""Other ways to multicast, each returning a `Code`. docs/rivals.md compares each with its source."""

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
