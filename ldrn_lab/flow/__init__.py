"""Section 2 of the paper: Theorem 1's flows, the search for a largest one, and forwarding along it.

`ldrn_lab/textbook.py` is the plain version, and the place to start. This folder does the same work fast,
and checks its input. Read its files in this order:

1. `theorem`: what a flow is, and Theorem 1's four properties.
2. `forwarding`: the unicast scheme that a flow gives.
3. `largest`: largest flows, and so the capacity.
4. `tableau`, then `search`: how a largest flow is found. The paper only cites an algorithm for that, and
   Section 3 can be read without these two. They keep sets of ports in integers, as `bitsets` explains.
"""

from .forwarding import forward
from .largest import find_flow
from .search import Move
from .theorem import Flow, Violation

__all__ = ["Flow", "Move", "Violation", "find_flow", "forward"]
