"""Section 3 of the paper: the multicast code. Start at `invariant`, which has the one idea."""

from .construction import StuckError, construct

__all__ = ["StuckError", "construct"]
