"""Formats with a link to a line and no header: networkx's and SNAP's edge lists, Pajek and DIMACS."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..graphs.edges import Edge, EdgeList, attributes, clean, from_edges, node_names, warn
from ..graphs.headings import column_roles, is_measure
from ..graphs.values import is_numeric
from ..support import limits
from ..support.errors import InputError, require_int, short_repr
from .directions import direction_in
from .graph_files import TO_CSV, through_networkx

_PAJEK_SECTIONS = ("network", "arcs", "edges", "arcslist", "edgeslist", "matrix")  # and one of vertices
# A column's name in a comment, such as "capacity", "gain (dB)" or "gain in dB".
_NAME_AND_UNIT = re.compile(
    r"(?i)\w[^\s,;|(\[<>→]*(?:\s?[(\[][^)\]]{0,50}[)\]]| (?:in )?(?:db\w?|[kmg]?hz)\b)?"
)
_Line = tuple[int, str]  # its number, and its text


class _PajekLink(NamedTuple):
    """A link whose ends are still as the file gives them: a vertex's number, or its label."""

    sender: str
    hearer: str
    values: dict[str, object]
    line: int
    two_way: bool


def read_edge_list(text: str) -> EdgeList:
    """Two names a line, then a dict or numbers. A comment may name the columns, or say "undirected"."""
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    comments = [line.lstrip("#% \t") for _, line in lines if line[0] in "#%"]
    links = [(n, _without_remark(line)) for n, line in lines if line[0] not in "#%"]
    if not links:
        raise InputError("The file has comments, but no links.")

    header = _named_columns(comments, width=len(links[0][1].split()))
    ends = column_roles(header[:2])
    columns = header[2:] or ["weight"]
    columns += [f"column{n}" for n in range(len(columns) + 3, 100)]
    two_way = direction_in(comments)
    hearer_first = ends == ["to", "from"]

    edges = []
    for n, line in links:
        u, v, values = _read_link(line, n, columns)
        if hearer_first:
            u, v = v, u
        edges.append(Edge(u, v, values, f"Line {n}", bool(two_way)))
    if two_way is None and set(ends) != {"from", "to"}:
        warn(
            "The file does not say whether its links are directed, so each goes from its first node to its "
            "second. If they go both ways, start the file with the line '# undirected'."
        )
    has_dicts = any("{" in line for _, line in links)
    return from_edges(edges)._replace(is_table=not has_dicts, third_column="" if has_dicts else columns[0])


def _named_columns(comments: list[str], width: int) -> list[str]:
    """The names in the last comment that names the columns, or none. A link has `width` columns."""
    guess: list[str] = []
    for comment in reversed(comments):
        for text in (comment, comment.partition(":")[2]):  # it may start with a word such as "Columns:"
            names = _NAME_AND_UNIT.findall(text)
            if set(column_roles(names[:2])) == {"from", "to"}:
                return names
            if not guess and len(names) == width and any(map(is_measure, names[2:])):
                guess = names
    if guess:
        warn(f"The comment {short_repr(' '.join(guess))} was taken to name the columns.")
    return guess


def _without_remark(line: str) -> str:
    """A line without the comment at its end. A # inside quotes or braces starts none."""
    return re.sub(r"\s#[^'\"}]*$", "", line).rstrip()


def _read_link(line: str, n: int, columns: list[str]) -> tuple[str, str, dict[str, object]]:
    """The two names in line n of an edge list, and its attributes. `columns` names the bare numbers."""
    import networkx as nx

    before_dict, brace, _ = line.partition("{")
    delimiter = None  # any white space
    if brace and before_dict.endswith(","):
        delimiter = ","
    elif "\t" in before_dict:
        delimiter = "\t"
    line = re.sub(r"\t\s+", "\t", line)
    cells = line.split(delimiter)
    ends, rest = cells[:2], cells[2:]
    has_dict = bool(rest) and rest[0].startswith("{")
    has_numbers = all(map(is_numeric, rest)) and not any(end.endswith((",", ";")) for end in ends)
    if len(ends) < 2 or not (has_dict or has_numbers):
        raise InputError(
            f"No header names the columns, and line {n} is not two names and their numbers: "
            f"{short_repr(line)}. A table needs a line like 'from,to,capacity', 'from,to,gain' or "
            "'from,to,snr_db'. A matrix needs the same names along its top and down its side."
        )
    layout = True if brace else [(name, str) for name in columns[: len(rest)]]  # True means a dict
    with through_networkx(f"Line {n}, {short_repr(line)}, is not a link"):
        [(u, v, data)] = nx.parse_edgelist([line], None, delimiter, nx.DiGraph, data=layout).edges.data()
        return clean(u), clean(v), attributes(data)


def read_pajek(text: str) -> EdgeList:
    """networkx reads each line alone, since in a whole file it merges equal labels, and arcs with edges."""
    import networkx as nx

    labels: dict[str, str | None] = {}  # by each vertex's number
    links: list[_PajekLink] = []
    first_mode = 0  # in a two-mode network, the number of vertices of the first kind
    for heading, rows in _pajek_sections(text):
        n, (section, *counts) = heading[0], heading[1].lower().split()
        if section == "*vertices" and not labels:
            count = require_int(
                _integer(counts[0] if counts else "", n), f"Line {n}: the count", limit=limits.NODES
            )
            if counts[1:] and counts[1].isdecimal():
                first_mode = require_int(
                    _integer(counts[1], n), f"Line {n}: the first mode's size", limit=count
                )
            start = 0 if rows and rows[0][1].split()[0] == "0" else 1  # some files count from 0
            labels = dict.fromkeys(map(str, range(start, start + count)))
        elif section[1:] not in _PAJEK_SECTIONS:
            raise InputError(
                f"Line {n}: the file must hold one Pajek network alone, not {short_repr(heading[1])}."
            )
        if section == "*matrix":
            links += _pajek_matrix(n, rows, list(labels), first_mode)
            continue
        for n, line in rows:
            first, *rest = line.split()
            with through_networkx(f"Line {n}, {short_repr(line)}, is not valid Pajek"):
                if section == "*vertices":
                    labels[first] = next(iter(nx.parse_pajek(["*vertices 1", line]))) if rest else None
                else:
                    links += _pajek_links(line, n, section[1:])
    return _pajek_graph(labels, links)


def _pajek_sections(text: str) -> list[tuple[_Line, list[_Line]]]:
    """Each heading, such as *Arcs, with the lines under it."""
    sections: list[tuple[_Line, list[_Line]]] = [((0, "*network"), [])]
    for n, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("*"):
            sections.append(((n, line), []))
        elif line and line[0] not in "%#":
            sections[-1][1].append((n, line))
    return sections


def _pajek_matrix(start: int, rows: list[_Line], vertices: list[str], first_mode: int) -> list[_PajekLink]:
    """In a two-mode network, the rows are the first kind of vertex, and the columns are the second."""
    senders = hearers = vertices
    if 0 < first_mode < len(vertices) != len(rows):
        senders, hearers = vertices[:first_mode], vertices[first_mode:]
        warn("A two-mode matrix gives no direction, so each link goes from its row's vertex to its column's.")
    if len(rows) != len(senders):
        raise InputError(f"Line {start}: the matrix must have {len(senders)} rows, not {len(rows)}.")
    links = []
    for u, (n, line) in zip(senders, rows, strict=True):
        with through_networkx(f"Line {n}, {short_repr(line)}, is not valid Pajek"):
            weights = [float(word) for word in line.split()]
        if len(weights) != len(hearers):
            raise InputError(
                f"Line {n}: a row of the matrix must have {len(hearers)} entries, not {len(weights)}."
            )
        links += [
            _PajekLink(u, v, {"weight": w}, n, False) for v, w in zip(hearers, weights, strict=True) if w
        ]
    return links


def _pajek_links(line: str, n: int, section: str) -> list[_PajekLink]:
    """The links in line n, which is a vertex and its neighbours, or a single link."""
    import networkx as nx

    words = line.split()
    two_way = section in ("edges", "edgeslist")
    if section.endswith("list"):
        return [_PajekLink(words[0], v, {}, n, two_way) for v in words[1:]]
    [(u, v, data)] = nx.parse_pajek(["*vertices 0", "*arcs", line]).edges.data()
    if len(words) > 2 and is_numeric(words[2]):
        data.setdefault("weight", words[2])
    return [_PajekLink(u, v, attributes(data), n, two_way)]


def _pajek_graph(labels: dict[str, str | None], links: list[_PajekLink]) -> EdgeList:
    """Give the vertices their names. An end that is both a number and a label is taken as the number."""
    by_number = node_names(labels)
    names = {name: name for name in by_number.values()} | by_number
    edges = []
    for link in links:
        where = f"Line {link.line}"
        for end in (link.sender, link.hearer):
            if end not in names:
                raise InputError(f"{where}: a link's end must be a vertex's number, not {short_repr(end)}.")
        edges.append(Edge(names[link.sender], names[link.hearer], link.values, where, link.two_way))
    return EdgeList([names[number] for number in labels], edges)


def read_dimacs(text: str) -> EdgeList:
    """A max-flow problem, which names its own source and sink."""
    nodes: dict[str, None] = {}  # a set that keeps its order
    edges = []
    source = None
    sinks = []
    promised = 0
    for n, line in enumerate(text.split("\n"), 1):
        match line.split():
            case ["p", "max", count, arcs] if not nodes:
                size = require_int(_integer(count, n), f"Line {n}: the number of nodes", limit=limits.NODES)
                nodes = dict.fromkeys(map(str, range(1, size + 1)))
                promised = _integer(arcs, n)
            case ["p", problem, *_] if problem != "max":
                raise InputError(
                    f"Line {n}: this is a DIMACS {short_repr(problem)} problem, and only 'max' is read. "
                    f"{TO_CSV}"
                )
            case ["n", node, "s"] if node in nodes and source is None:
                source = node
            case ["n", node, "t"] if node in nodes:
                sinks.append(node)
            case ["a", u, v, capacity] if u in nodes and v in nodes:
                edges.append(Edge(u, v, {"capacity": capacity}, f"Line {n}"))
            case [first, *_] if first[0] not in "c#%":
                raise InputError(
                    f"Line {n} must be 'a FROM TO CAPACITY', 'n NODE t' or the only 'n NODE s', with nodes "
                    f"from 1 to {len(nodes)}, not {short_repr(line)}."
                )
    if len(edges) != promised:
        raise InputError(f"The 'p' line promises {promised} arcs, but {len(edges)} follow. Is it cut short?")
    return EdgeList(list(nodes), edges, source=source, destinations=sinks or None)


def _integer(text: str, line: int) -> int:
    """A count that a file gives on this line."""
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise InputError(f"Line {line}: a count must be a whole number, not {short_repr(text)}.")
    return int(text)
