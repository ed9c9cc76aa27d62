"""Tables of links and adjacency matrices, as people and spreadsheets save them."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..graphs.edges import Edge, EdgeList, clean, from_edges
from ..graphs.headings import VALUES, column_roles, is_measure, role
from ..graphs.values import is_numeric
from ..support.errors import InputError, short_repr
from .directions import direction_in

_DELIMITERS = ",;\t| "
_TITLE_LINES = 50  # the most lines that are searched for a header
_NO_LINK = re.compile(r"-?|0+([.,]0*)?")  # an entry of a matrix that is blank, a dash or 0


class Row(NamedTuple):
    """A row's cells, and the number of the line on which it ends, counted from 1."""

    line: int
    cells: list[str]


class _Header(NamedTuple):
    """The line that names a table's columns, counted from 1, with its delimiter and those names."""

    line: int
    delimiter: str
    names: list[str]

    def column(self, end: str) -> int:
        """The one column whose name means `end`, which is "from" or "to"."""
        columns = [n for n, meaning in enumerate(column_roles(self.names)) if meaning == end]
        if len(columns) != 1:
            twins = [self.names[n] for n in columns]
            raise InputError(
                f"Line {self.line} is ambiguous: the columns {twins} all mean {end!r}. Keep one."
            )
        return columns[0]


def read_table(text: str) -> EdgeList | None:
    """One link a row, under a header that names the columns. None if there is no such header."""
    lines = text.split("\n")
    header = _find_header(lines)
    if header is None:
        return None
    ends = (header.column("from"), header.column("to"))
    rows = [row for row in csv_rows(lines, header.line, header.delimiter) if _has_data(row.cells)]
    nodes = {cells[end] for _, cells in rows if cells != header.names for end in ends if end < len(cells)}
    if len(header.names) > 2 or nodes.isdisjoint(header.names):  # a repeated header, unless it can be a link
        rows = [row for row in rows if row.cells != header.names]
    if not rows:
        raise InputError(f"There are no links below the header in line {header.line}.")
    _refuse_links_above(header, lines, ends, nodes)
    _check_rows(rows, header, lines, ends)

    sender, hearer = ends
    attributes = _attribute_names(header.names, ends)
    if {"type", "direction", "one-way", "two-way"}.isdisjoint(map(role, header.names)):
        direction_in((line.lstrip("#% \t") for line in lines[: header.line - 1]), can_choose=False)
    edges = []
    for line, cells in rows:
        by_column = dict(enumerate(cells))
        values = {name: by_column.get(column, "") for column, name in attributes.items()}
        edges.append(Edge(cells[sender], cells[hearer], values, f"Line {line}"))
    return from_edges(edges)._replace(is_table=True)


def _find_header(lines: list[str]) -> _Header | None:
    """The first line that has a column for "from" and one for "to"."""
    # Spaces come late, since a title may well say "from" and "to"; and so may a comment.
    for in_comment, delimiters in ((False, _DELIMITERS[:-1]), (False, " "), (True, _DELIMITERS[:-1])):
        for (n, line), delimiter in product(enumerate(lines[:_TITLE_LINES], 1), delimiters):
            if line.lstrip().startswith("#") != in_comment or line.rstrip().endswith("}"):
                continue
            cells = csv_cells(line[:10_000].replace('"', ""), delimiter)
            roles = column_roles(cells)
            if "from" not in roles or "to" not in roles:
                continue
            if delimiter == " " and _is_title(cells, lines[n:]):
                continue
            if in_comment and delimiter == "\t" and cells[0] != "#" and " " not in "".join(cells[1:]):
                continue  # an edge list, which may be undirected
            first_row = next((row for row in lines[n:] if row.strip()[:1] not in "#%"), delimiter)
            if line.lstrip()[0] in "#%" and delimiter not in first_row:
                continue  # an edge list, whose comment has other delimiters than its links
            return _Header(n, delimiter, next(csv_rows([line], 0, delimiter)).cells)
    return None


def _is_title(words: list[str], lines_below: list[str]) -> bool:
    """Is a line of words, with "from" and "to" among them, a sentence and not a header?"""
    roles = column_roles(words)
    if all(roles):
        return False
    next_row = next((csv_cells(line, " ") for line in lines_below if line.strip()), [])
    return set(roles[:2]) != {"from", "to"} or len(next_row) != len(words) or any(map(is_numeric, words))


def _refuse_links_above(header: _Header, lines: list[str], ends: tuple[int, int], nodes: set[str]) -> None:
    """The lines above the header are skipped as a title, so none of them may be a link."""
    known = {*nodes, *header.names} - {""}
    for n, line in enumerate(lines[: header.line - 1], 1):
        cells = csv_cells(line, header.delimiter)
        if len(cells) == len(header.names) and all(cells[end] in known for end in ends):
            raise InputError(
                f"Line {n}, {short_repr(line)}, looks like a link, but the header must come first."
            )


def _check_rows(rows: list[Row], header: _Header, lines: list[str], ends: tuple[int, int]) -> None:
    """Each row must name both ends, and have no more cells than the header."""
    width = len(header.names)
    needed = 1 + max(n for n, name in enumerate(header.names) if n in ends or role(name) in VALUES)
    for n, cells in rows:
        if any(cells[width:]):
            raise InputError(
                f"Line {n} has more cells than the header's {width}: {short_repr(lines[n - 1])}. "
                f"Put quotes round a name or a decimal that holds {header.delimiter!r}."
            )
        has_ends = all(end < len(cells) and cells[end] for end in ends)
        is_short = len(cells) < needed
        if not has_ends or (is_short and n == len(lines)):  # the file's last line, with no line end after it
            if is_short and n == rows[-1].line:
                hint = "Is the file cut short?"
            else:
                hint = "If it is a total or a note, remove it."
            raise InputError(
                f"Line {n} must fill the columns {header.names[:needed]}, "
                f"not {short_repr(lines[n - 1])}. {hint}"
            )


def _attribute_names(names: list[str], ends: tuple[int, int]) -> dict[int, str]:
    """A name for each column but the two ends. A repeated or blank name gets its column's number."""
    attributes = {}
    for n, name in enumerate(names):
        if n in ends:
            continue
        if name in names[:n] or (n > 0 and not name):  # a blank first column is the index that pandas writes
            name = f"{name} (column {n + 1})".lstrip()
        attributes[n] = name
    return attributes


def read_matrix(text: str) -> EdgeList | None:
    """A row for each sender and a column for each hearer, under the same names. None if it is not one."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(_DELIMITERS)]
    lines = [(n, line) for n, line in lines if not line.startswith("# ")]
    for start, delimiter in product(range(min(_TITLE_LINES, len(lines) - 2)), _DELIMITERS):
        size = len(lines) - start - 1
        top = csv_cells(lines[start][1], delimiter)
        while top and not top[-1]:
            top.pop()
        if len(top) not in (size, size + 1):  # the corner may be missing
            continue
        corner = "".join(top[:-size])
        names = top[-size:]
        rows = [Row(n, csv_cells(line, delimiter) or [""]) for n, line in lines[start + 1 :]]
        if len(set(names)) < size or {row.cells[0] for row in rows} != set(names) or not all(names):
            continue
        if size == 2 and (start > 0 or _may_be_three_links(corner, names, rows)):
            continue
        value = corner if is_measure(corner) else "capacity"
        return EdgeList(names, _matrix_links(names, rows, value), is_table=True)
    return None


def _may_be_three_links(corner: str, names: list[str], rows: list[Row]) -> bool:
    """A short list of links, with or without a header, can look like a 2 × 2 matrix."""
    top_is_link = bool(corner) and is_numeric(names[1])
    top_is_header = role(names[1]) in ("to", *VALUES)
    return top_is_link or top_is_header or any(len(row.cells) <= 2 for row in rows)


def _matrix_links(names: list[str], rows: list[Row], value: str) -> list[Edge]:
    """A link for each entry that is not 0. `value` names what the entries measure."""
    size = len(names)
    edges = []
    for n, (sender, *entries) in rows:
        if len(entries) < size or any(entries[size:]):
            raise InputError(f"Line {n} of the matrix must have {size} entries, not {len(entries)}.")
        for hearer, entry in zip(names, entries, strict=False):
            if not _NO_LINK.fullmatch(entry):
                edges.append(Edge(sender, hearer, {value: entry}, f"Line {n}"))
    return edges


def csv_cells(line: str, delimiter: str) -> list[str]:
    """One line's cells; none if it is not valid CSV."""
    try:
        return next(csv_rows([line], 0, delimiter), Row(0, [])).cells
    except InputError:
        return []


def csv_rows(lines: list[str], start: int, delimiter: str) -> Iterator[Row]:
    """The rows that follow the first `start` lines."""
    if delimiter == " ":
        body = "\n".join(line.strip() for line in lines[start:])
    else:  # the csv module refuses spaces after a closing quote
        body = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', "\n".join(lines[start:]), flags=re.M)
    reader = csv.reader(io.StringIO(body), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            yield Row(start + reader.line_num, [clean(cell) for cell in cells])
    except csv.Error as error:
        raise InputError(
            f"Line {start + reader.line_num} is not valid CSV ({error}). Is a quote left open?"
        ) from None


def _has_data(cells: list[str]) -> bool:
    """Is this row neither blank nor a comment? A name may start with # too, if its row can be a link."""
    if not any(cells) or cells[0][:2] in ("#", "# "):
        return False
    return not cells[0].startswith("#") or any(cells[1:])
