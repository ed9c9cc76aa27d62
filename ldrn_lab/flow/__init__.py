"""Section 2 of the paper: Theorem 1's flows, the search for a largest one, and forwarding along it."""

from .forwarding import forward
from .largest import capacity, find_flow
from .search import Move
from .theorem import Flow, Violation

__all__ = ["Flow", "Move", "Violation", "capacity", "find_flow", "forward"]
