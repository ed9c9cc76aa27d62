"""Edge lists, as people and spreadsheets save them."""

from __future__ import annotations

import csv
import difflib
import io
import re
from collections.abc import Iterator

from ..graphs.edges import VALUES, Edge, EdgeList, clean, of_edges
from ..support.errors import InputError, shown

_WORDS = {
    "from": "from source src sender tail start origin transmitter tx u node1 fromnode sourcenode",
    "to": "to target dst dest destination receiver hearer head end sink rx v node2 tonode targetnode",
    "capacity": "capacity capacities cap bandwidth",
    "gain": "gain gains levels bitlevels",
    "snr_db": "snrdb",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_DELIMITERS = ",;\t| "
_TITLE_LINES = 50


def read_table(text: str) -> EdgeList:
    """One directed link a row, under a header that names the columns."""
    lines = text.split("\n")
    start, delimiter, header = _find_header(lines)
    roles = [_role(cell) for cell in header]
    for role in _WORDS:
        if roles.count(role) > 1:
            twins = [cell for cell, its in zip(header, roles, strict=True) if its == role]
            raise InputError(
                f"Line {start + 1} is ambiguous: the columns {twins} all mean {role!r}. Keep one."
            )
    values = [role for role in VALUES if role in roles]
    if len(values) > 1:
        raise InputError(f"Line {start + 1} is ambiguous: it has the columns {values}. Keep one.")
    rows = [(n, cells) for n, cells in _rows(lines, start + 1, delimiter) if any(cells)]
    rows = [(n, cells) for n, cells in rows if cells != header and not _is_comment(cells)]
    if not rows:
        raise InputError(f"There are no links below the header in line {start + 1}.")
    if not values:
        _refuse_unnamed_numbers(header, rows, start + 1)
    needed = max(n for n, role in enumerate(roles) if role) + 1
    edges = []
    for n, cells in rows:
        row = dict(zip(roles, cells, strict=False))
        if any(cells[len(header) :]):
            raise InputError(
                f"Line {n} has more cells than the header's {len(header)}: {shown(lines[n - 1])}. "
                f"Put quotes round a name or a decimal that holds {delimiter!r}."
            )
        if not row.get("from") or not row.get("to") or len(cells) < needed and n == len(lines):
            short = n == rows[-1][0] and len(cells) < needed
            hint = " Is the file cut short?" if short else " If it is a total or a note, remove it."
            raise InputError(
                f"Line {n} must fill the columns {header[:needed]}, not {shown(lines[n - 1])}.{hint}"
            )
        edges.append(Edge(row["from"], row["to"], {key: row.get(key, "") for key in values}, f"Line {n}"))
    return of_edges(edges)


def _role(cell: str) -> str | None:
    """What a header cell means, whatever its case, punctuation or unit."""
    word, bare = (re.sub(r"[\W_]", "", text.casefold()) for text in (cell, re.sub(r"[(\[].*", "", cell)))
    return _ROLES.get(word) or _ROLES.get(bare)


def _find_header(lines: list[str]) -> tuple[int, str, list[str]]:
    for delimiters in (_DELIMITERS[:-1], " "):  # spaces last: a title may well say "from" and "to"
        for n, line in enumerate(lines[:_TITLE_LINES]):
            for delimiter in delimiters:
                cells = next(_rows([line[:10_000].replace('"', "")], 0, delimiter), (0, []))[1]
                roles = [_role(cell) for cell in cells]
                if "from" in roles and "to" in roles and (delimiter != " " or all(roles)):
                    return n, delimiter, next(_rows([line], 0, delimiter))[1]
    first = next(line for line in lines if line.strip())
    raise InputError(
        f"No header names the columns, so their meaning is ambiguous; the file starts {shown(first)}. "
        "An edge list needs a line like 'from,to,capacity', 'from,to,gain' or 'from,to,snr_db'."
    )


def _rows(lines: list[str], start: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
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
    return cells[0] == "#" or cells[0].startswith("#") and not any(cells[1:])


def _refuse_unnamed_numbers(header: list[str], rows: list[tuple[int, list[str]]], line: int) -> None:
    """Counting every link as 1 beside a column of numbers would be a silent misreading."""
    for n, cell in enumerate(header):
        column = [cells[n] for _, cells in rows if len(cells) > n and cells[n]]
        is_index = cell.casefold() in ("", "id", "#", "index", "no") and n == 0
        if not _role(cell) and not is_index and column and all(re.match(r"[-+−]?\.?\d", c) for c in column):
            near = difflib.get_close_matches(cell.casefold(), VALUES, n=1)
            raise InputError(
                f"Line {line}: the column {shown(cell)} is ambiguous: "
                "its numbers could be a capacity, a gain "
                f"or an snr_db. Give it one of those names.{f' Did you mean {near[0]!r}?' if near else ''}"
            )
