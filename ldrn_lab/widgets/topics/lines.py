"""What a change of the network does to the values of θ that each destination forbids at one port."""

from __future__ import annotations

from ...multicast.invariant import Conditions
from ...multicast.record import Step
from ...views import thetas
from ...views.kit.words import listed


def same_port(before: Step, after: Step) -> bool:
    """Are two steps about one port, over one field, with as many entries in θ?"""
    same_field = before.hop.field is after.hop.field
    return before.port == after.port and same_field and len(before.weights) == len(after.weights)


def _line(at: Conditions, l: int) -> tuple[int, ...] | None:
    """What destination l forbids, in a form in which equal sets of θ look equal. None means nothing."""
    if l not in at.strict:
        return None
    lead = next(weight for weight in at.omega[l].tolist() if weight)
    return (*at.field.divide(at.omega[l], lead).tolist(), int(at.field.divide(at.omega0[l], lead)))


def moved_lines(before: Conditions, after: Conditions) -> str:
    """Which destinations forbid something else than they did, as a sentence with no full stop."""
    lines = [_line(after, l) for l in range(len(after.destinations))]
    moved = [l for l, line in enumerate(lines) if line != _line(before, l)]
    shape = {1: "value", 2: "line"}.get(len(after.heard), "values of θ")
    clauses = []
    for l in moved[:2]:
        twins = [t for other, t in enumerate(after.destinations) if other != l and lines[other] == lines[l]]
        if lines[l] is None:
            what = "nothing"
        else:
            what = f"the same {shape} as {listed(twins, 2)}" if twins else f"{thetas.equation(after, l)} = 0"
        clauses.append(f"{after.destinations[l]} now forbids {what}")
    if len(moved) > 2:
        clauses.append(
            f"what {listed((after.destinations[l] for l in moved[2:]), 2)} may forbid has changed too"
        )
    return "; ".join(clauses) or f"At port {after.port}, every destination forbids what it did before"
