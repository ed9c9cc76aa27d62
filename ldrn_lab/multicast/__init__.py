"""Section 3 of the paper: one code that serves every destination's flow.

`ldrn_lab/textbook.py` is the plain version, and the place to start. This folder does the same work fast,
checks its input, and keeps a record. Read its files in this order:

1. `invariant`: the one idea. F, A, the two updates, and the inequalities that they put on θ.
2. `rules`: the randomized and the deterministic way to choose θ.
3. `construction`: the loop over layers and ports.
4. `rounds`: k uses of a small field as one use of a large one.
5. `choice` and `record`: what a user can read afterwards, as galois arrays.

The textbook's names have these counterparts:

    start        Hop.first_F, Hop.first_H       blend      rules.lemma2
    facts        Hop.conditions                 choose     rules.work_out
    condition    Conditions.omega, .omega0      code_hop   construction._code_hop
    update       Conditions.update              lift       Extension.embedding
    safe         Conditions.matched, which gives the place of its 1
"""

from .construction import StuckError, construct

__all__ = ["StuckError", "construct"]
