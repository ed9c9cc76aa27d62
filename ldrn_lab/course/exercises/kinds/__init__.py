"""The kinds of problem that are worked by hand, with one file for each lesson.

A lesson's exercise is one instance of its kind, and `lab.practice` draws others. A seed must give the same
problem for ever, because homework sheets and readers' saved answers name it. So do not change what a kind's
`draw`, `is_instructive` or slips' values compute. The words may change.
"""

from .kind import Kind
from .lesson01_model import CodingVectors, Equation
from .lesson02_cuts import CutRank
from .lesson03_flows import FindFlow, Pivot
from .lesson04_updates import Product, Singular
from .lesson05_probability import Chance, FieldSize, PointOnLine
from .lesson06_deterministic import Blend, Scale
from .lesson07_d_transform import Blocks, Multiplier, Reduction

__all__ = ["KINDS", "Kind"]

KINDS: dict[str, type[Kind]] = {
    "solve-gf4": Equation,
    "coding-vectors": CodingVectors,
    "cut-by-hand": CutRank,
    "flow-by-hand": FindFlow,
    "pivot-by-hand": Pivot,
    "product-by-hand": Product,
    "singular-by-hand": Singular,
    "line-by-hand": PointOnLine,
    "chance-by-hand": Chance,
    "field-size": FieldSize,
    "lambda-by-hand": Blend,
    "sigma-by-hand": Scale,
    "reduce-by-hand": Reduction,
    "matrix-by-hand": Multiplier,
    "blocks-by-hand": Blocks,
}
