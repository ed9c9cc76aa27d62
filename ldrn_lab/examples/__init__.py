"""Ready-made networks."""

from .catalogue import butterfly, combination, crosstalk, fan, four_layers, random, reroute, tight
from .per_student import personal

__all__ = [
    "butterfly",
    "combination",
    "crosstalk",
    "fan",
    "four_layers",
    "personal",
    "random",
    "reroute",
    "tight",
]
