"""Section 2 of the paper: Theorem 1's flows, the search for a largest one, and forwarding along it."""

from .forwarding import forward
from .search import capacity, find_flow
from .theorem import Flow, Move, Violation

__all__ = ["Flow", "Move", "Violation", "capacity", "find_flow", "forward"]
