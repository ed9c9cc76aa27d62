"""Section 3 of the paper: the multicast code. Start at `invariant`, which has the one idea."""

from .construction import construct

__all__ = ["construct"]
