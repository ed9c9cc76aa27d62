"""Formats with a link to a line and no header: networkx's and SNAP's edge lists, Pajek and DIMACS."""

from __future__ import annotations

import re
from typing import Any

from ..graphs.edges import Edge, EdgeList, attributes, clean, node_names, of_edges, warn
from ..graphs.values import is_numeric, role
from ..support import limits
from ..support.errors import InputError, shown, whole
from .graph_files import TO_CSV, through_networkx


def read_edge_list(text: str) -> EdgeList:
    """Two names a line, then a dict or numbers. A comment may name the columns, or say "undirected"."""
    import networkx as nx

    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    comments = [line.lstrip("#% \t") for _, line in lines if line[0] in "#%"]
    headers = [words for words in map(str.split, comments) if {*map(role, words[:2])} == {"from", "to"}]
    header = headers[-1] if headers else ["from", "to"]
    names = [*(header[2:] or ["weight"]), *(f"column{i + 1}" for i in range(max(3, len(header)), 99))]
    said = re.search(r"(?im)\b(un)?directed\b|^a?sym\b", "\n".join(comments))
    two_way = bool(said and said[0].lower() in ("undirected", "sym"))
    edges, is_table = [], True
    for n, line in lines:
        if line[0] in "#%":
            continue
        line = re.sub(r"\s#[^'\"}]*$", "", line).rstrip()
        ends, brace, _ = line.partition("{")
        delimiter = "," if brace and ends.endswith(",") else "\t" if "\t" in ends else None
        line = re.sub(r"\t\s+", "\t", line)
        cells = line.split(delimiter)
        shaped = all(map(is_numeric, cells[2:])) and not any(cell.endswith((",", ";")) for cell in cells[:2])
        if len(cells) < 2 or not (cells[2:] and cells[2].startswith("{") or shaped):
            raise InputError(
                f"No header names the columns, and line {n} is not two names and their numbers: "
                f"{shown(line)}. A table needs a line like 'from,to,capacity', 'from,to,gain' or "
                "'from,to,snr_db'. A matrix needs the same names along its top and down its side."
            )
        columns = True if brace else [(name, str) for name in names[: len(cells) - 2]]
        with through_networkx(f"Line {n}, {shown(line)}, is not a link"):
            [(u, v, data)] = nx.parse_edgelist([line], None, delimiter, nx.DiGraph, data=columns).edges.data()
            u, v = (u, v) if role(header[0]) == "from" else (v, u)
            edges.append(Edge(clean(u), clean(v), attributes(data), f"Line {n}", two_way))
        is_table = is_table and not brace
    if not edges:
        raise InputError("The file has comments, but no links.")
    if not said and not headers:
        warn(
            "The file does not say whether its links are directed, so each goes from its first node to its "
            "second. If they go both ways, start the file with the line '# undirected'."
        )
    return of_edges(edges)._replace(is_table=is_table)


def read_pajek(text: str) -> EdgeList:
    """networkx reads each line alone, since in a whole file it merges equal labels, and arcs with edges."""
    import networkx as nx

    labels: dict[str, Any] = {}
    links, section, row = [], "", 0
    for n, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line[0] in "%#":
            continue
        first, *rest = line.split()
        if first[0] == "*":
            section, row = first[1:].lower(), 0
            if section == "vertices" and not labels:
                count = whole(_integer("".join(rest[:1]), n), f"Line {n}: the count", limit=limits.NODES)
                labels = dict.fromkeys(map(str, range(1, count + 1)))
            elif section not in ("network", "arcs", "edges", "arcslist", "edgeslist", "matrix"):
                raise InputError(f"Line {n}: the file must hold one Pajek network alone, not {shown(line)}.")
            continue
        row += 1
        with through_networkx(f"Line {n}, {shown(line)}, is not valid Pajek"):
            if section == "vertices":
                if row == 1 and first == "0":
                    labels = dict.fromkeys(map(str, range(len(labels))))
                labels[first] = next(iter(nx.parse_pajek(["*vertices 1", line]))) if rest else None
            elif section == "matrix":
                cells = enumerate(map(float, line.split()), 1)
                links += [(str(row), str(v), {"weight": weight}, n, False) for v, weight in cells if weight]
            elif section.endswith("list"):
                links += [(first, v, {}, n, section == "edgeslist") for v in rest]
            else:
                [(u, v, data)] = nx.parse_pajek(["*vertices 0", "*arcs", line]).edges.data()
                if rest[1:] and is_numeric(rest[1]):
                    data.setdefault("weight", rest[1])
                links.append((u, v, data, n, section == "edges"))
    names = node_names(labels)
    names = {label: label for label in names.values()} | names
    for u, v, _, n, _ in links:
        if missing := [end for end in (u, v) if end not in names]:
            raise InputError(f"Line {n}: a link's end must be a vertex's number, not {shown(missing[0])}.")
    edges = [Edge(names[u], names[v], attributes(data), f"Line {n}", both) for u, v, data, n, both in links]
    return EdgeList([names[node] for node in labels], edges)


def read_dimacs(text: str) -> EdgeList:
    """A max-flow problem, which names its own source and sink."""
    nodes: dict[str, None] = {}
    edges, ends, promised = [], dict[str, list[str]](s=[], t=[]), 0
    for n, line in enumerate(text.split("\n"), 1):
        match line.split():
            case ["p", "max", count, arcs] if not nodes:
                size = whole(_integer(count, n), f"Line {n}: the number of nodes", limit=limits.NODES)
                nodes, promised = dict.fromkeys(map(str, range(1, size + 1))), _integer(arcs, n)
            case ["p", problem, *_] if problem != "max":
                raise InputError(
                    f"Line {n}: this is a DIMACS {shown(problem)} problem, and only 'max' is read. {TO_CSV}"
                )
            case ["n", node, "s" | "t" as end] if node in nodes and not (end == "s" and ends["s"]):
                ends[end].append(node)
            case ["a", u, v, capacity] if u in nodes and v in nodes:
                edges.append(Edge(u, v, {"capacity": capacity}, f"Line {n}"))
            case [first, *_] if first[0] not in "c#%":
                raise InputError(
                    f"Line {n} must be 'a FROM TO CAPACITY', 'n NODE t' or the only 'n NODE s', with nodes "
                    f"from 1 to {len(nodes)}, not {shown(line)}."
                )
    if len(edges) != promised:
        raise InputError(f"The 'p' line promises {promised} arcs, but {len(edges)} follow. Is it cut short?")
    return EdgeList(list(nodes), edges, source=next(iter(ends["s"]), None), destinations=ends["t"] or None)


def _integer(text: str, line: int) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise InputError(f"Line {line}: a count must be a whole number, not {shown(text)}.")
    return int(text)
