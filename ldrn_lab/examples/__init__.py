"""Ready-made networks."""

from .catalogue import butterfly, combination, four_layers, random, reroute, tight
from .per_student import personal

__all__ = ["butterfly", "combination", "four_layers", "personal", "random", "reroute", "tight"]
