"""Tables of links and adjacency matrices, as people and spreadsheets save them."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import product

from ..graphs.edges import Edge, EdgeList, clean, of_edges
from ..graphs.values import VALUES, is_numeric, role
from ..support.errors import InputError, shown

_DELIMITERS = ",;\t| "
_TITLE_LINES = 50


def read_table(text: str) -> EdgeList | None:
    """One link a row, under a header that names the columns. None if there is no such header."""
    lines = text.split("\n")
    if not (found := _find_header(lines)):
        return None
    start, delimiter, header = found
    roles = [role(cell) for cell in header]
    for end in ("from", "to"):
        if roles.count(end) != 1:
            twins = [cell for cell, its in zip(header, roles, strict=True) if its == end]
            raise InputError(
                f"Line {start + 1} is ambiguous: the columns {twins} all mean {end!r}. Keep one."
            )
    ends = roles.index("from"), roles.index("to")
    others = {
        n: f"{cell} (column {n + 1})".lstrip() if cell in header[:n] or n and not cell else cell
        for n, cell in enumerate(header)
        if n not in ends
    }
    rows = [(n, cells) for n, cells in csv_rows(lines, start + 1, delimiter) if any(cells)]
    rows = [(n, cells) for n, cells in rows if not _is_comment(cells)]
    nodes = {cells[end] for _, cells in rows if cells != header for end in ends if end < len(cells)}
    if len(header) > 2 or not nodes & {*header}:  # a repeated header, unless it can be a link
        rows = [(n, cells) for n, cells in rows if cells != header]
    if not rows:
        raise InputError(f"There are no links below the header in line {start + 1}.")
    for n, line in enumerate(lines[:start], 1):
        cells = csv_cells(line, delimiter)
        if len(cells) == len(header) and all(cells[end] and cells[end] in {*nodes, *header} for end in ends):
            raise InputError(f"Line {n}, {shown(line)}, looks like a link, but the header must come first.")
    needed = max(n for n, its in enumerate(roles) if its in ("from", "to", *VALUES)) + 1
    edges = []
    for n, cells in rows:
        row = dict(enumerate(cells))
        if any(cells[len(header) :]):
            raise InputError(
                f"Line {n} has more cells than the header's {len(header)}: {shown(lines[n - 1])}. "
                f"Put quotes round a name or a decimal that holds {delimiter!r}."
            )
        if not all(map(row.get, ends)) or len(cells) < needed and n == len(lines):
            short = n == rows[-1][0] and len(cells) < needed
            hint = " Is the file cut short?" if short else " If it is a total or a note, remove it."
            raise InputError(
                f"Line {n} must fill the columns {header[:needed]}, not {shown(lines[n - 1])}.{hint}"
            )
        values = {name: row.get(column, "") for column, name in others.items()}
        edges.append(Edge(row[ends[0]], row[ends[1]], values, f"Line {n}"))
    return of_edges(edges)._replace(is_table=True)


def read_matrix(text: str) -> EdgeList | None:
    """A row for each sender and a column for each hearer, under the same names. None if it is not one."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(_DELIMITERS)]
    lines = [(n, line) for n, line in lines if not line.startswith("# ")]
    for start, delimiter in product(range(min(_TITLE_LINES, len(lines) - 2)), _DELIMITERS):
        top, size = csv_cells(lines[start][1], delimiter), len(lines) - start - 1
        while top and not top[-1]:
            top.pop()
        if len(top) not in (size, size + 1):
            continue
        corner, names = "".join(top[:-size]), top[-size:]
        rows = [(n, csv_cells(line, delimiter) or [""]) for n, line in lines[start + 1 :]]
        if len({*names}) < size or {cells[0] for _, cells in rows} != {*names} or not all(names):
            continue
        if size == 2 and (start or corner and is_numeric(names[1]) or role(names[1]) in ("to", *VALUES)):
            continue  # a short list of links can look like this
        if any(len(cells) <= size for _, cells in rows) and size == 2:
            continue
        value, edges = corner if role(corner) in VALUES else "capacity", []
        for n, (sender, *cells) in rows:
            if len(cells) < size or any(cells[size:]):
                raise InputError(f"Line {n} of the matrix must have {size} entries, not {len(cells)}.")
            for hearer, cell in zip(names, cells, strict=False):
                if not re.fullmatch(r"-?|0+([.,]0*)?", cell):
                    edges.append(Edge(sender, hearer, {value: cell}, f"Line {n}"))
        return EdgeList(names, edges)
    return None


def _find_header(lines: list[str]) -> tuple[int, str, list[str]] | None:
    # Spaces come late, since a title may well say "from" and "to"; and so may a comment.
    for marked, delimiters in ((False, _DELIMITERS[:-1]), (False, " "), (True, _DELIMITERS[:-1])):
        for (n, line), delimiter in product(enumerate(lines[:_TITLE_LINES]), delimiters):
            if line.lstrip().startswith("#") != marked or line.rstrip().endswith("}"):
                continue
            cells = csv_cells(line[:10_000].replace('"', ""), delimiter)
            roles = [role(cell) for cell in cells]
            if "from" not in roles or "to" not in roles:
                continue
            below = next((csv_cells(row, delimiter) for row in lines[n + 1 :] if row.strip()), [])
            plain = {*roles[:2]} == {"from", "to"} and len(below) == len(cells)
            if delimiter == " " and not all(roles) and (not plain or any(map(is_numeric, cells))):
                continue
            if marked and delimiter == "\t" and cells[0] != "#" and all(" " not in c for c in cells[1:]):
                continue  # an edge list, which may be undirected
            return n, delimiter, next(csv_rows([line], 0, delimiter))[1]
    return None


def csv_cells(line: str, delimiter: str) -> list[str]:
    """One line's cells; none if it is not valid CSV."""
    try:
        return next(csv_rows([line], 0, delimiter), (0, []))[1]
    except InputError:
        return []


def csv_rows(lines: list[str], start: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row from `start` on, with the number of the line on which it ends."""
    body = "\n".join(line.strip() if delimiter == " " else line for line in lines[start:])
    body = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', body, flags=re.M) if delimiter != " " else body
    reader = csv.reader(io.StringIO(body), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            yield start + reader.line_num, [clean(cell) for cell in cells]
    except csv.Error as error:
        raise InputError(
            f"Line {start + reader.line_num} is not valid CSV ({error}). Is a quote left open?"
        ) from None


def _is_comment(cells: list[str]) -> bool:
    """A name may start with # too, so a comment is a # line that cannot be a link."""
    return cells[0][:2] in ("#", "# ") or cells[0].startswith("#") and not any(cells[1:])
