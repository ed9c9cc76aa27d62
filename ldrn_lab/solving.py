"""The work of `ldrn-lab solve` and `ldrn-lab verify`, and what they print."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NotRequired, TypedDict

from .files.loading import Contents, check_writable, load, load_code, naming, save, to_network
from .flow.largest import find_flows, largest_flows
from .flow.theorem import Flow
from .graphs.edges import EdgeList
from .graphs.wired import capacity_graph
from .graphs.wireless import NoLayersError, wireless
from .meshes.capacity import minimum_cuts
from .meshes.mesh import Mesh, as_mesh
from .meshes.stream import Stream
from .meshes.streaming import check_stream_size, stream_and_draws
from .multicast.construction import StuckError, construct, extensions_to_try
from .multicast.rounds import fewest_rounds
from .network.code import Code, check_code_size, code_entries
from .network.layers import Network
from .support import limits
from .support.errors import InputError, NoCodeError


class Finding(TypedDict):
    """What `solve` reports of one destination. docs/reference.md describes the keys."""

    capacity: int
    cut: list[str]
    graph_max_flow: NotRequired[int]
    graph_cut: NotRequired[list[str]]
    delay: NotRequired[int | None]


Findings = dict[str, Finding]  # by destination


class Report(TypedDict):
    """What `solve --json` prints. It has `symbols` and `draws` if a code was built, and else `error`."""

    field: int
    capacity: int
    destinations: Findings
    rate: int
    rounds: int
    symbols: NotRequired[int]
    draws: NotRequired[int]
    error: NotRequired[str]
    stuck_at: NotRequired[str]


def solve(options: Namespace) -> None:
    """Find the capacity of a file's network, build a code for it, check the code, and report."""
    contents = load(options.file, options.encoding, options.capacity)
    if options.output:
        _check_replaceable(options.output)
    with naming(options.file):
        net = _network(contents, options)
        _check_size(net, contents, options)
        found, largest = _survey(net)
    if isinstance(contents, EdgeList):
        survey_graph = _survey_wired if contents.kind == "wired" else _survey_wireless
        survey_graph(contents, net, found, with_cuts=options.json)
    capacity = _capacity(found)
    report = Report(
        field=net.order,
        capacity=capacity,
        destinations=found,
        rate=capacity if options.rate is None else options.rate,
        rounds=fewest_rounds(net.order, len(net.destinations))
        if options.rounds in (None, "fewest")
        else options.rounds,
    )
    try:
        code, draws = _build(net, capacity, largest, options)
        if isinstance(code, Stream):
            for t, delay in code.delays.items():
                found[t]["delay"] = delay
        if failures := code.failures():
            raise NoCodeError(f"The code that was built fails at {', '.join(failures)}. Please report this.")
    except NoCodeError as error:
        report["error"] = str(error)
        if isinstance(error, StuckError):
            report["stuck_at"] = str(error.port)
        _print_report(net, report, options.json)
        raise
    if options.output:
        save(code, options.output, overwrite=True)
    report["rounds"] = code.rounds
    report["symbols"] = code.symbols
    report["draws"] = draws
    _print_report(net, report, options.json)


def verify(options: Namespace) -> None:
    """Say whether every destination decodes a saved code or stream, and if one does not, why."""
    code = load_code(options.file)
    if code.failures():
        reasons = _stream_faults(code) if isinstance(code, Stream) else _code_faults(code)
        why = ", ".join(f"{t} ({reason})" for t, reason in reasons.items())
        raise NoCodeError(f"{options.file}: the message is not recovered at {why}.")
    if isinstance(code, Stream):
        longest = max(delay or 0 for delay in code.delays.values())
        print(
            f"A stream of {code.symbols} symbol(s) in each step of {code.rounds} round(s), rate {code.rate}. "
            f"Every destination decodes, with a delay of at most {longest} step(s)."
        )
    else:
        print(
            f"{code.symbols} symbol(s) in {code.rounds} round(s), rate {code.rate}. "
            "Every destination decodes."
        )


def _code_faults(code: Code) -> dict[str, str]:
    """Why each destination that fails does so: too little reaches it, or its decoder is wrong."""
    ranks = code.ranks()
    return {
        t: f"rank {ranks[t]} of {code.symbols}" if ranks[t] < code.symbols else "wrong decoder"
        for t in code.failures()
    }


def _stream_faults(stream: Stream) -> dict[str, str]:
    """Why each destination that fails does so: it can never decode, or not with the stated delay."""
    true_delays = Stream(stream.network, stream.symbols, stream.rounds, stream.encoders, stream.memory).delays
    reasons = {}
    for t in stream.failures():
        if true_delays[t] is None:
            reasons[t] = "with any delay"
        else:
            reasons[t] = f"its delay is {true_delays[t]}, not {stream.delays[t]}"
    return reasons


def _check_replaceable(output: Path) -> None:
    """`solve` writes over an empty file, a code or a stream, and over nothing else."""
    with naming(output):
        check_writable(output)
    if output.exists() and output.stat().st_size:
        try:
            load_code(output)
        except InputError:
            raise InputError(
                f"{output} exists and is not a code or a stream, so it is kept. Choose another name."
            ) from None


def _network(contents: Contents, options: Namespace) -> Network | Mesh:
    """The network that the options ask for. Radio links that have no layers become a mesh."""
    try:
        net = to_network(contents, options.source, options.destinations, options.field, mesh=options.stream)
    except NoLayersError as error:
        _note(f"{str(error).splitlines()[0]} So the file is streamed, as with --stream.")
        net = to_network(contents, options.source, options.destinations, options.field, mesh=True)
    if isinstance(net, Mesh) and isinstance(contents, EdgeList) and not contents.directed:
        _note("Undirected links count as full duplex: each carries both ways at once.")
    return net


def _check_size(net: Network | Mesh, contents: Contents, options: Namespace) -> None:
    """Refuse a code that is too large before the search for flows, if its size can be told without one."""
    if isinstance(net, Mesh):
        check_stream_size(net, 1, options.rounds)
        return
    k = extensions_to_try(net, options.rounds, len(net.destinations))[0].rounds
    most = min(net.nodes[t].rx for t in net.destinations)  # the rate cannot be higher
    if (
        isinstance(contents, EdgeList)
        and contents.kind == "wired"
        and code_entries(net, k * most, k) > limits.ENTRIES
    ):
        import networkx as nx

        from .graphs.orientation import max_flows

        cables = nx.DiGraph([(u, v, {"capacity": int(G.sum())}) for (u, v), G in net.links.items()])
        cables.add_nodes_from(net.nodes)
        rate = min(*max_flows(cables, net.source, net.destinations).values(), options.rate or most)
        check_code_size(net, k * rate, k)


def _survey(net: Network | Mesh) -> tuple[Findings, Mapping[str, Flow]]:
    """Each destination's capacity and minimum cut, and for a network in layers its largest flow."""
    found: Findings = {}
    if isinstance(net, Mesh):
        for t, cut in minimum_cuts(net).items():
            found[t] = Finding(capacity=cut.rank, cut=_in_order(cut.nodes, net.nodes))
        return found, {}
    largest = largest_flows(net)
    for t, flow in largest.items():
        found[t] = Finding(capacity=flow.rate, cut=_in_order(flow.cut.nodes, net.nodes))
    return found, largest


def _build(
    net: Network | Mesh, capacity: int, largest: Mapping[str, Flow], options: Namespace
) -> tuple[Code | Stream, int]:
    """A stream for a mesh, or a code for a network in layers, and how many choices of θ it took."""
    if isinstance(net, Mesh):
        return stream_and_draws(net, capacity, options.rate, options.rounds, options.method, options.seed)
    flows = find_flows(net, options.rate, largest).values()
    construction = construct(net, flows=flows, rounds=options.rounds, rule=options.method, seed=options.seed)
    return construction.code, construction.draws


def _survey_wired(graph: EdgeList, net: Network | Mesh, found: Findings, with_cuts: bool) -> None:
    """Add what the graph offers as it was typed."""
    import networkx as nx

    from .graphs.orientation import source_sides

    if isinstance(net, Network):
        for t, flow in net.graph_max_flow.items():
            found[t]["graph_max_flow"] = flow
    elif not nx.is_directed_acyclic_graph(nx.DiGraph(list(net.links))):
        for finding in found.values():
            finding["graph_max_flow"] = finding["capacity"]
    if with_cuts:
        for t, side in source_sides(capacity_graph(graph), net.source, net.destinations).items():
            found[t]["graph_cut"] = _in_order(side, graph.nodes)


def _survey_wireless(graph: EdgeList, net: Network | Mesh, found: Findings, with_cuts: bool) -> None:
    """Add the cuts of the radio links as they were typed.

    Layers leave out only radios that hear nothing, and the way back along two-way links. So the network's
    own cuts serve, unless there are two-way links.
    """
    sides: Mapping[str, Collection[str]] = {t: set(finding["cut"]) for t, finding in found.items()}
    if isinstance(net, Network) and not graph.directed:
        try:
            mesh = as_mesh(wireless(graph, net.source, net.destinations, field=net.order, mesh=True))
            cuts = minimum_cuts(mesh)
        except InputError as error:
            missing = "--stream or graph_cut" if with_cuts else "--stream"
            _note(f"The two-way links are too many for {missing}. {error}")
            return
        sides = {t: cut.nodes for t, cut in cuts.items()}
        rate = min(cut.rank for cut in cuts.values())
        if rate > _capacity(found):
            _note(f"--stream uses the links both ways at once, and reaches rate {rate}.")
    for t, side in sides.items():
        found[t]["graph_cut"] = _in_order(side, graph.nodes)


def _capacity(found: Findings) -> int:
    """The multicast capacity, which is the least of the destinations' own."""
    return min(finding["capacity"] for finding in found.values())


def _in_order(side: Collection[str], names: Collection[str]) -> list[str]:
    """The nodes on one side of a cut, in the order of `names`."""
    return [name for name in names if name in side]


def _note(text: str) -> None:
    """Say something beside the report, so that a program can still read standard output."""
    print(text, file=sys.stderr)


def _print_report(net: Network | Mesh, report: Report, as_json: bool) -> None:
    if as_json:
        print(json.dumps(report))
        return
    shape = "a mesh" if isinstance(net, Mesh) else f"{len(net.layers)} layers"
    print(f"{len(net.nodes)} nodes in {shape} over GF({net.order}). Capacity {report['capacity']}.")
    for t, finding in report["destinations"].items():
        line = f"  {t}: capacity {finding['capacity']}"
        if finding.get("graph_max_flow", 0) > finding["capacity"]:
            line += f" (the graph's max-flow is {finding['graph_max_flow']})"
        if "delay" in finding:
            line += f", delay {finding['delay']} step(s)"
        print(line)
    if "error" in report:
        return
    rate, symbols, rounds = report["rate"], report["symbols"], report["rounds"]
    if isinstance(net, Mesh):
        sent = f"A stream at rate {rate}: {symbols} symbol(s) in each step of {rounds} round(s)"
    else:
        sent = f"Rate {rate}: {symbols} symbol(s) in {rounds} round(s)"
    print(f"{sent}, after {report['draws']} choice(s) of theta. Every destination decodes.")
