"""Other ways to multicast, each returning a `Code`. docs/rivals.md compares each with its source."""

from .algebra import algebraic, transfer_determinants
from .comparison import compare, formulas
from .moduli import circular_shift, ebrahimi_fragouli
from .randomised import random_linear, rotational
from .searches import exhaustive, forwarding
from .subsets import without_flows

__all__ = [
    "algebraic",
    "circular_shift",
    "compare",
    "ebrahimi_fragouli",
    "exhaustive",
    "formulas",
    "forwarding",
    "random_linear",
    "rotational",
    "transfer_determinants",
    "without_flows",
]
