"""Ready-made networks."""

from typing import TYPE_CHECKING

from .catalogue import butterfly, combination, crosstalk, fan, four_layers, random, reroute, tight
from .finding import find
from .per_student import personal

__all__ = [
    "butterfly",
    "combination",
    "crosstalk",
    "fan",
    "find",
    "four_layers",
    "personal",
    "random",
    "reroute",
    "tight",
]

if not TYPE_CHECKING:  # a type checker would otherwise accept any name

    def __getattr__(name: str) -> object:
        """Python calls this for a name that is not here."""
        raise AttributeError(f"There is no example called {name!r}. The choices are: {', '.join(__all__)}.")
