"""The ldrn-lab command. Exit 0 is success, 1 a sound question whose answer is no, and 2 bad input."""

from __future__ import annotations

import argparse
import io
import json
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .files.loading import load_code, load_network, save
from .flow.largest import find_flows, largest_flows
from .flow.theorem import Flow
from .multicast.construction import RULES, StuckError, construct
from .multicast.rounds import fewest_rounds
from .network.layers import Network
from .support.errors import InputError, NoCodeError

LESSONS = "ldrn-lessons"


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console's code page may lack θ, or a node's letters
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version"):
        arguments = ["open", *arguments]
    options = _parser().parse_args(arguments)
    try:
        return options.run(options) or 0
    except (NoCodeError, InputError, OSError) as error:
        print(f"ldrn-lab: {error}", file=sys.stderr)
        return 1 if isinstance(error, NoCodeError) else 2
    except KeyboardInterrupt:
        print("ldrn-lab: interrupted.", file=sys.stderr)
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "ldrn-lab",
        description="A course on multicast coding for relay networks. With no command, opens the lessons.",
    )
    parser.add_argument("--version", action="version", version=version("ldrn-lab"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Any, text: str, *parents: argparse.ArgumentParser) -> argparse.ArgumentParser:
        made = commands.add_parser(name, help=text, description=text, parents=parents, allow_abbrev=False)
        made.set_defaults(run=run)
        return made

    server = argparse.ArgumentParser(add_help=False)
    server.add_argument("--no-browser", action="store_true", help="only print the address")
    server.add_argument("--port", type=int, help="the port on 127.0.0.1 (default: the first free one)")
    graph = argparse.ArgumentParser(add_help=False)
    graph.add_argument("--source", metavar="NAME", help="a graph's source")
    graph.add_argument("--destinations", metavar="NAME", nargs="+", help="a graph's destinations")
    graph.add_argument("--field", metavar="Q", type=int, help="the field's order (default for a graph: 2)")
    graph.add_argument("--encoding", help="the file's encoding, if it is not UTF-8, UTF-16 or Windows-1252")
    folder = argparse.ArgumentParser(add_help=False)
    folder.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=Path(LESSONS), help=f"default: {LESSONS}"
    )

    command("open", _open, "copy the lessons to a working folder and open them in JupyterLab", folder, server)
    command("copy", _copy, "copy the lessons to a working folder, keeping what was changed there", folder)
    solve = command("solve", _solve, "find a network's capacity, build a code and check it", graph)
    solve.add_argument(
        "file", metavar="FILE", help="a network (JSON), an edge list (CSV, TSV), GML or GraphML"
    )
    solve.add_argument("--rate", metavar="R", type=int, help="symbols a round (default: the capacity)")
    solve.add_argument("--rounds", metavar="K", type=int, help="default: the least k with q^k > g")
    solve.add_argument("--method", choices=RULES, default=RULES[0])
    solve.add_argument("--seed", metavar="N", type=int, default=0, help="for the random method")
    solve.add_argument(
        "-o", "--output", metavar="CODE", type=Path, help="save the code; replaces only a code"
    )
    solve.add_argument("--json", action="store_true", help="print the result as JSON")
    command("verify", _verify, "simulate a saved code").add_argument("file", metavar="CODE")
    demo = command("demo", _demo, "open the workbench alone, for a projector", graph, server)
    demo.add_argument("file", metavar="NETWORK", nargs="?", help="default: the running example")
    command("labs", _labs, "write the graded labs").add_argument("folder", metavar="DIR", type=Path)
    command("export", _export, "write the static site and slides").add_argument(
        "folder", metavar="DIR", type=Path
    )
    return parser


def _network(options: argparse.Namespace) -> Network:
    return load_network(
        options.file, options.source, options.destinations, field=options.field, encoding=options.encoding
    )


def _solve(options: argparse.Namespace) -> None:
    net = _network(options)
    if options.output and options.output.exists() and options.output.stat().st_size:
        try:
            load_code(options.output)
        except InputError:
            raise InputError(
                f"{options.output} exists and is not a code, so it is kept. Choose another name."
            ) from None
    largest = largest_flows(net)
    result = _survey(net, largest)
    result["rate"] = result["capacity"] if options.rate is None else options.rate
    result["rounds"] = options.rounds or fewest_rounds(net.order, len(net.destinations))
    try:
        build = construct(
            net,
            flows=find_flows(net, options.rate, largest).values(),
            rounds=options.rounds,
            rule=options.method,
            seed=options.seed,
        )
        if failures := build.code.failures():
            raise NoCodeError(f"The code that was built fails at {', '.join(failures)}. Please report this.")
    except NoCodeError as error:
        stuck = {"stuck_at": str(error.port)} if isinstance(error, StuckError) else {}
        _report(net, result | {"error": str(error)} | stuck, options.json)
        raise
    if options.output:
        save(build.code, options.output, overwrite=True)
    _report(net, result | {"symbols": build.code.symbols, "draws": build.draws}, options.json)


def _survey(net: Network, largest: dict[str, Flow]) -> dict[str, Any]:
    destinations: dict[str, dict[str, Any]] = {}
    for t, flow in largest.items():
        destinations[t] = {
            "capacity": flow.rate,
            "cut": [name for name in net.nodes if name in flow.cut.nodes],
        }
        if t in net.graph_max_flow:
            destinations[t]["graph_max_flow"] = net.graph_max_flow[t]
    capacity = min(found["capacity"] for found in destinations.values())
    return {"field": net.order, "capacity": capacity, "destinations": destinations}


def _report(net: Network, result: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps(result))
        return
    print(
        f"{len(net.nodes)} nodes in {len(net.layers)} layers over GF({net.order}). "
        f"Capacity {result['capacity']}."
    )
    for t, found in result["destinations"].items():
        offered = found.get("graph_max_flow", found["capacity"])
        lost = f" (the graph's max-flow is {offered})" if offered > found["capacity"] else ""
        print(f"  {t}: capacity {found['capacity']}{lost}")
    if "error" not in result:
        print(
            f"Rate {result['rate']}: {result['symbols']} symbol(s) in {result['rounds']} round(s), after "
            f"{result['draws']} choice(s) of theta. Every destination decodes."
        )


def _verify(options: argparse.Namespace) -> None:
    code = load_code(options.file)
    if failures := code.failures():
        ranks = code.ranks()
        why = [
            f"{t} ("
            + (f"rank {ranks[t]} of {code.symbols}" if ranks[t] < code.symbols else "wrong decoder")
            + ")"
            for t in failures
        ]
        raise NoCodeError(f"{options.file}: the message is not recovered at {', '.join(why)}.")
    print(f"{code.symbols} symbol(s) in {code.rounds} round(s), rate {code.rate}. Every destination decodes.")


def _copy(options: argparse.Namespace) -> None:
    from .course.folders import copy_lessons

    for line in copy_lessons(options.folder):
        print(line, file=sys.stderr)


def _open(options: argparse.Namespace) -> int:
    from .course.servers import jupyterlab

    _copy(options)
    return jupyterlab(options.folder, options.port, not options.no_browser)


def _demo(options: argparse.Namespace) -> int:
    from .course.servers import demo

    return demo(_network(options) if options.file else None, options.port, not options.no_browser)


def _labs(options: argparse.Namespace) -> None:
    from .course.labs import write_labs

    print("\n".join(write_labs(options.folder)), file=sys.stderr)


def _export(options: argparse.Namespace) -> None:
    from .course.site import export

    print("\n".join(export(options.folder)), file=sys.stderr)
