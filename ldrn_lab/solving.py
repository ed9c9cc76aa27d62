"""The work of `ldrn-lab solve` and `ldrn-lab verify`, and what they print."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections.abc import Collection, Mapping
from typing import Any

from .files.loading import Contents, built, load, load_code, naming, save
from .flow.largest import find_flows, largest_flows, minimum_cuts
from .graphs.edges import EdgeList
from .graphs.wireless import NoLayersError, wireless
from .multicast.construction import StuckError, construct
from .multicast.rounds import fewest_rounds
from .multicast.streaming import stream_and_draws
from .network.code import Code
from .network.layers import Network
from .network.mesh import Mesh, as_mesh
from .network.stream import Stream
from .support.errors import InputError, NoCodeError

Findings = dict[str, dict[str, Any]]  # by destination


def solve(options: Namespace) -> None:
    contents = load(options.file, options.encoding, options.capacity)
    if options.output and options.output.exists() and options.output.stat().st_size:
        try:
            load_code(options.output)
        except InputError:
            raise InputError(
                f"{options.output} exists and is not a code or a stream, so it is kept. Choose another name."
            ) from None
    with naming(options.file):
        net = _network(contents, options)
        if isinstance(net, Mesh):
            least = {t: (cut.rank, cut.nodes) for t, cut in minimum_cuts(net).items()}
        else:
            largest = largest_flows(net)
            least = {t: (flow.rate, flow.cut.nodes) for t, flow in largest.items()}
    found: Findings = {
        t: {"capacity": rank, "cut": _among(net.nodes, side)} for t, (rank, side) in least.items()
    }
    if isinstance(contents, EdgeList):
        (_survey_wired if contents.kind == "wired" else _survey_wireless)(contents, net, found, options.json)
    result = {
        "field": net.order,
        "capacity": _capacity(found),
        "destinations": found,
        "rate": _capacity(found) if options.rate is None else options.rate,
        "rounds": options.rounds or fewest_rounds(net.order, len(net.destinations)),
    }
    code: Code | Stream
    try:
        if isinstance(net, Mesh):
            code, draws = stream_and_draws(
                net, _capacity(found), options.rate, options.rounds, options.method, options.seed
            )
            for t, delay in code.delays.items():
                found[t]["delay"] = delay
        else:
            flows = find_flows(net, options.rate, largest).values()
            build = construct(net, flows=flows, rounds=options.rounds, rule=options.method, seed=options.seed)
            code, draws = build.code, build.draws
        if failures := code.failures():
            raise NoCodeError(f"The code that was built fails at {', '.join(failures)}. Please report this.")
    except NoCodeError as error:
        stuck = {"stuck_at": str(error.port)} if isinstance(error, StuckError) else {}
        _report(net, result | {"error": str(error)} | stuck, options.json)
        raise
    if options.output:
        save(code, options.output, overwrite=True)
    _report(net, result | {"symbols": code.symbols, "draws": draws}, options.json)


def verify(options: Namespace) -> None:
    code = load_code(options.file)
    if code.failures():
        why = ", ".join(f"{t} ({reason})" for t, reason in _reasons(code).items())
        raise NoCodeError(f"{options.file}: the message is not recovered at {why}.")
    sent, wait = f"{code.symbols} symbol(s) in {code.rounds} round(s)", ""
    if isinstance(code, Stream):
        sent = f"A stream of {code.symbols} symbol(s) in each step of {code.rounds} round(s)"
        wait = f", with a delay of at most {max(delay or 0 for delay in code.delays.values())} step(s)"
    print(f"{sent}, rate {code.rate}. Every destination decodes{wait}.")


def _reasons(code: Code | Stream) -> dict[str, str]:
    if isinstance(code, Stream):
        least = Stream(code.network, code.symbols, code.rounds, code.encoders, code.memory).delays
        return {
            t: "with any delay" if least[t] is None else f"its delay is {least[t]}, not {code.delays[t]}"
            for t in code.failures()
        }
    ranks = code.ranks()
    return {
        t: f"rank {ranks[t]} of {code.symbols}" if ranks[t] < code.symbols else "wrong decoder"
        for t in code.failures()
    }


def _network(contents: Contents, options: Namespace) -> Network | Mesh:
    wanted = options.source, options.destinations, options.field
    try:
        net = built(contents, *wanted, options.stream)
    except NoLayersError as error:
        _note(f"{str(error).splitlines()[0]} So the file is streamed, as with --stream.")
        net = built(contents, *wanted, mesh=True)
    if isinstance(net, Mesh) and isinstance(contents, EdgeList) and not contents.directed:
        _note("Undirected links count as full duplex: each carries both ways at once.")
    return net


def _survey_wired(graph: EdgeList, net: Network | Mesh, found: Findings, with_cuts: bool) -> None:
    """Add what the graph offers as it was typed."""
    import networkx as nx

    from .graphs.cuts import wired_cuts

    if isinstance(net, Network):
        for t, flow in net.graph_max_flow.items():
            found[t]["graph_max_flow"] = flow
    elif not nx.is_directed_acyclic_graph(nx.DiGraph(list(net.links))):
        for own in found.values():
            own["graph_max_flow"] = own["capacity"]
    if with_cuts:
        for t, side in wired_cuts(graph, net.source, net.destinations).items():
            found[t]["graph_cut"] = _among(graph.nodes, side)


def _survey_wireless(graph: EdgeList, net: Network | Mesh, found: Findings, with_cuts: bool) -> None:
    """Layers leave out only radios that hear nothing, and the way back along two-way links."""
    sides: Mapping[str, Collection[str]] = {t: set(own["cut"]) for t, own in found.items()}
    if isinstance(net, Network) and not graph.directed:
        try:
            cuts = minimum_cuts(
                as_mesh(wireless(graph, net.source, net.destinations, field=net.order, mesh=True))
            )
        except InputError as error:
            _note(f"The two-way links are too many for --stream{' or graph_cut' * with_cuts}. {error}")
            return
        sides = {t: cut.nodes for t, cut in cuts.items()}
        if (rate := min(cut.rank for cut in cuts.values())) > _capacity(found):
            _note(f"--stream uses the links both ways at once, and reaches rate {rate}.")
    for t, side in sides.items():
        found[t]["graph_cut"] = _among(graph.nodes, side)


def _capacity(found: Findings) -> int:
    return min(own["capacity"] for own in found.values())


def _among(names: Collection[str], side: Collection[str]) -> list[str]:
    return [name for name in names if name in side]


def _note(text: str) -> None:
    print(text, file=sys.stderr)


def _report(net: Network | Mesh, result: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps(result))
        return
    shape, each = ("a mesh", "each step of ") if isinstance(net, Mesh) else (f"{len(net.layers)} layers", "")
    print(f"{len(net.nodes)} nodes in {shape} over GF({net.order}). Capacity {result['capacity']}.")
    for t, found in result["destinations"].items():
        offered = found.get("graph_max_flow", found["capacity"])
        lost = f" (the graph's max-flow is {offered})" if offered > found["capacity"] else ""
        delay = f", delay {found['delay']} step(s)" if "delay" in found else ""
        print(f"  {t}: capacity {found['capacity']}{lost}{delay}")
    if "error" not in result:
        print(
            f"{'A stream at rate' if each else 'Rate'} {result['rate']}: {result['symbols']} symbol(s) in "
            f"{each}{result['rounds']} round(s), after {result['draws']} choice(s) of theta. "
            "Every destination decodes."
        )
