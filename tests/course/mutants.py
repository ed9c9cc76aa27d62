"""The notebooks' model solutions, and every version of one that has a single slip."""

import ast
import copy
import re
from dataclasses import dataclass
from functools import cache

import nbformat

from ldrn_lab.course.exercises.time_limit import TimedOut
from ldrn_lab.course.folders import lessons

NOTEBOOKS = [*lessons(), *sorted(lessons()[0].with_name("labs").glob("*.ipynb"))]
CALL = re.compile(r'lab\.(?:check|grade)\("([\w-]+)", (\w+)\)')

OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add, ast.Div],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.MatMult: [ast.Mult],
    ast.BitOr: [ast.BitAnd],
    ast.BitAnd: [ast.BitOr],
    ast.BitXor: [ast.BitOr],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
COMPARISONS = {
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
}
NAMES = {"min": "max", "max": "min", "all": "any", "any": "all", "reversed": "list"}


@dataclass
class Solution:
    """A function exercise. `names` is what its notebook has defined by the end of its solution."""

    exercise: str
    function: str
    source: str
    names: dict


class Endless(TimedOut):
    """Like the real time limit, so that no checker takes it for the student's error."""


class Fuel:
    """Counts the turns of all loops, so that an endless one stops at the same place on any machine."""

    used, limit = 0, float("inf")

    @classmethod
    def burn(cls):
        cls.used += 1
        if cls.used > cls.limit:
            raise Endless
        return True


def define(source, names):
    tree = ast.parse(source)
    for node in list(ast.walk(tree)):
        if isinstance(node, ast.For | ast.While):
            node.body.insert(0, ast.Expr(_parsed("_burn()")))
        elif isinstance(node, ast.comprehension):
            node.ifs.insert(0, _parsed("_burn()"))
    names["_burn"] = Fuel.burn
    exec(compile(ast.fix_missing_locations(tree), "<solution>", "exec"), names)
    return names


def sources(path):
    """Each exercise's name, its variable, and its model solution."""
    cells = nbformat.read(path, 4).cells
    for n, cell in enumerate(cells):
        if cell.cell_type == "code" and (call := CALL.search(cell.source)):
            if "exercise" in cell.metadata.get("tags", ()):
                yield *call.groups(), re.findall(r"(?s)```python\n(.*?)```", cells[n + 1].source)[-1]
            elif "BEGIN SOLUTION" in cells[n - 1].source:
                yield *call.groups(), cells[n - 1].source


def defines(source, name):
    return any(isinstance(node, ast.FunctionDef) and node.name == name for node in ast.parse(source).body)


@cache
def solutions(path):
    """The solutions run after the cell of imports, and the cells tagged `ready`, which hand over code."""
    names, found = {"IDENTIFIER": "a student"}, {}
    for cell in nbformat.read(path, 4).cells:
        ready = "ready" in cell.metadata.get("tags", ())
        if cell.cell_type == "code" and (ready or "import ldrn_lab" in cell.source):
            define(cell.source, names)
    for exercise, function, source in sources(path):
        if defines(source, function):
            found[exercise] = Solution(exercise, function, source, dict(define(source, names)))
    return found


def mutants(source):
    """Each slip, as the line that it changes and the whole source."""
    tree = ast.parse(source)
    original = ast.unparse(tree)
    seen = {original}
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    for parent in [node for function in functions for node in ast.walk(function)]:
        for field, value in ast.iter_fields(parent):
            for n, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
                for new in _slips(child):
                    setattr(parent, field, new if n is None else [*value[:n], new, *value[n + 1 :]])
                    text = ast.unparse(tree)
                    setattr(parent, field, value)
                    if text not in seen:
                        seen.add(text)
                        lines = zip(text.splitlines(), original.splitlines(), strict=False)
                        yield next(line.strip() for line, old in lines if line != old), text


def _parsed(text):
    return ast.parse(text, mode="eval").body


def _with(node, **changes):
    new = copy.copy(node)
    vars(new).update(changes)
    return new


def _without(items):
    return [items[:n] + items[n + 1 :] for n in range(len(items))]


def _slips(node):
    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        yield from (_with(node, op=op()) for op in OPERATORS.get(type(node.op), ()))
    if isinstance(node, ast.For | ast.comprehension):
        yield from (
            _with(node, iter=_parsed(f"[*({ast.unparse(node.iter)})][{part}]")) for part in ("1:", ":-1")
        )
    match node:
        case ast.Compare(left=left, ops=ops, comparators=others):
            for n, old in enumerate(ops):
                yield from (_with(node, ops=[*ops[:n], op(), *ops[n + 1 :]]) for op in COMPARISONS[type(old)])
            if len(ops) > 1:
                yield ast.Compare(left, ops[:-1], others[:-1])
                yield ast.Compare(others[0], ops[1:], others[1:])
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (_parsed(str(value + step)) for step in (1, -1))
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.BinOp(op=ast.Mod(), left=left):
            yield left
        case ast.BinOp(op=ast.Sub() | ast.Div() | ast.MatMult(), left=left, right=right):
            yield _with(node, left=right, right=left)
        case ast.Attribute(attr="T", value=value):
            yield value
        case ast.Call(func=ast.Attribute(attr="inv"), args=[matrix]):
            yield matrix
            yield ast.Attribute(node, "T")
        case ast.BoolOp(values=values):
            yield from (_with(node, values=rest) for rest in _without(values))
        case ast.If() | ast.IfExp():
            yield from (_with(node, test=ast.Constant(value)) for value in (True, False))
        case ast.comprehension(ifs=ifs):
            yield from (_with(node, ifs=rest) for rest in _without(ifs))
        case ast.Slice():
            for end in ("lower", "upper"):
                if bound := getattr(node, end):
                    yield from (
                        _with(node, **{end: _parsed(f"{ast.unparse(bound)} {s}")}) for s in ("+ 1", "- 1")
                    )
        case ast.Call(func=ast.Name(id=name)) if name in NAMES:
            yield _with(node, func=ast.Name(NAMES[name]))
