"""Prints the lines of Python in each part of the package, without docstrings, comments and blank lines."""

from __future__ import annotations

import ast
import io
import tokenize
from collections import Counter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "ldrn_lab"
GROUPS = {
    "The paper": "algebra network flow multicast textbook probability symbolic support examples",
    "Other networks and schemes": "files graphs meshes rivals",
    "Pictures and widgets": "views widgets",
    "The course": "course",
}


def lines_of_code(path: Path) -> int:
    text = path.read_text("utf-8")
    lines: set[int] = set()
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.string.strip() and token.type != tokenize.COMMENT:
            lines.update(range(token.start[0], token.end[0] + 1))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and node.value.value != ...:
            lines.difference_update(range(node.lineno, (node.end_lineno or 0) + 1))
    return len(lines)


def sizes() -> dict[str, int]:
    counts: Counter[str] = Counter()
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        group = next((name for name, parts in GROUPS.items() if part in parts.split()), "The rest")
        counts[group] += lines_of_code(path)
    return {name: counts[name] for name in [*GROUPS, "The rest"]} | {"All": counts.total()}


if __name__ == "__main__":
    for group, count in sizes().items():
        print(f"| {group} | {count:,} |")
