"""The kinds of problem that are worked by hand, with one file for each lesson.

A lesson's exercise is one instance of its kind, and `lab.practice` draws others. A seed must give the same
problem for ever, because homework sheets and readers' saved answers name it. So do not change what a kind's
`draw`, `is_instructive` or slips' values compute. The words may change.
"""

from .... import examples
from .kind import Kind
from .lesson01_model import CodingVectors, Equation
from .lesson02_cuts import CutRank
from .lesson03_flows import FindFlow, Pivot
from .lesson04_updates import Product, Singular
from .lesson05_probability import Chance, FieldSize, PointOnLine
from .lesson06_deterministic import Blend, Scale
from .lesson07_d_transform import Blocks, Modulus, Multiplier, Reduction

__all__ = ["KINDS", "Kind"]

# Each kind, as the problem that its lesson sets.
KINDS: dict[str, Kind] = {
    "solve-gf4": Equation(a=2, e=0, b=3, c=0, d=2),
    "coding-vectors": CodingVectors(examples.four_layers()),
    "cut-by-hand": CutRank(examples.four_layers(), ("s", "a", "c")),
    "flow-by-hand": FindFlow(examples.four_layers(), "t2"),
    "pivot-by-hand": Pivot(5, ((2, 1), (3, 1)), r=0, c=0),
    "product-by-hand": Product(((0, 0, 1), (1, 1, 0)), ((1, 0), (1, 0), (1, 1)), place=1, assumed=None),
    "singular-by-hand": Singular(5, ((1, 2), (0, 1)), (1, 1)),
    "line-by-hand": PointOnLine(5, (2, 1, 3)),
    "chance-by-hand": Chance(5, ((0, 1, 0), (0, 0, 1), (1, 1, 1))),
    "field-size": FieldSize(2, destinations=6, ports=200, percent=1),
    "lambda-by-hand": Blend(5, (1, 2), ((3, 2), (0, 1), (1, 2)), (1, 0)),
    "sigma-by-hand": Scale(5, ((0, 2), (1, 4), (3, 1), (1, 3))),
    "reduce-by-hand": Reduction(Modulus(2, (1, 1, 0, 1)), (1, 0, 1), (1, 1, 0)),
    "matrix-by-hand": Multiplier(Modulus(7, (1, 0, 1)), (2, 1)),
    "blocks-by-hand": Blocks(Modulus(2, (1, 1, 1)), ((1, 0), (1, 1))),
}
