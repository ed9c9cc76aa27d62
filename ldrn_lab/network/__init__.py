"""Section 1 of the paper: the layered network, its cuts, and the codes that run on it."""

from .code import Code
from .cuts import Cut, cut
from .layers import Network, Node, Port

__all__ = ["Code", "Cut", "Network", "Node", "Port", "cut"]
