"""The ldrn-lab command. Exit 0 is success, 1 a sound question whose answer is no, and 2 bad input."""

from __future__ import annotations

import argparse
import io
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .files.loading import for_workbench, load, naming
from .multicast.construction import RULES
from .network.code import Code
from .solving import solve, verify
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
    text = argparse.ArgumentParser(add_help=False)
    text.add_argument("--encoding", help="the file's encoding, if it is not UTF-8, UTF-16 or Windows-1252")
    graph = argparse.ArgumentParser(add_help=False, parents=[text])
    graph.add_argument("--source", metavar="NAME", help="a graph's source")
    graph.add_argument("--destinations", metavar="NAME", nargs="+", help="a graph's destinations")
    graph.add_argument("--field", metavar="Q", type=int, help="the field's order (default for a graph: 2)")
    graph.add_argument("--capacity", metavar="NAME", help="the column or attribute that holds the capacities")
    folder = argparse.ArgumentParser(add_help=False)
    folder.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=Path(LESSONS), help=f"default: {LESSONS}"
    )

    command("open", _open, "copy the lessons to a working folder and open them in JupyterLab", folder, server)
    command("copy", _copy, "copy the lessons to a working folder, keeping what was changed there", folder)
    solver = command("solve", solve, "find a network's capacity, build a code and check it", graph)
    solver.add_argument(
        "file", metavar="FILE", help="a network or a mesh (JSON), or a graph: CSV, GML, GraphML and others"
    )
    solver.add_argument(
        "--stream",
        action="store_true",
        help="use every link at once, with no layers; two-way ones are full duplex",
    )
    solver.add_argument("--rate", metavar="R", type=int, help="symbols a round (default: the capacity)")
    solver.add_argument("--rounds", metavar="K", type=int, help="default: the least k with q^k > g")
    solver.add_argument("--method", choices=RULES, default=RULES[0])
    solver.add_argument("--seed", metavar="N", type=int, default=0, help="for the random method")
    solver.add_argument(
        "-o", "--output", metavar="CODE", type=Path, help="save the code or stream; replaces no other file"
    )
    solver.add_argument("--json", action="store_true", help="print the result as JSON")
    command("verify", verify, "simulate a saved code or stream").add_argument("file", metavar="CODE")
    demo = command("demo", _demo, "open the workbench alone, for a projector", graph, server)
    demo.add_argument("file", metavar="NETWORK", nargs="?", help="default: the running example")
    labs = command(
        "labs", _labs, "write the graded labs, and for a roster, sheets to be worked by hand", text
    )
    labs.add_argument("folder", metavar="DIR", type=Path)
    labs.add_argument("--roster", metavar="CSV", type=Path, help="the class list")
    labs.add_argument("--id-column", metavar="NAME", help="the roster's column of identifiers")
    export = command("export", _export, "write the static site and slides")
    export.add_argument("folder", metavar="DIR", type=Path)
    export.add_argument(
        "--from",
        dest="own",
        metavar="LESSONS",
        type=Path,
        help="a folder of your own lessons or lecture.ipynb",
    )
    return parser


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

    value = None
    if options.file:
        contents = load(options.file, options.encoding, options.capacity)
        with naming(options.file):
            value = for_workbench(contents, options.source, options.destinations, options.field)
    return demo(value.network if isinstance(value, Code) else value, options.port, not options.no_browser)


def _labs(options: argparse.Namespace) -> None:
    from .course.labs import write_labs
    from .course.labs.roster import Student, read_roster

    students: list[Student] = []
    if options.roster:
        students, column = read_roster(options.roster, options.id_column, options.encoding)
        print(f"Read {len(students)} student(s), with identifiers from {column!r}.", file=sys.stderr)
    elif options.id_column or options.encoding:
        raise InputError("--id-column and --encoding describe a roster, but --roster was not given.")
    print("\n".join(write_labs(options.folder, students)), file=sys.stderr)


def _export(options: argparse.Namespace) -> None:
    from .course.site import export

    print("\n".join(export(options.folder, options.own)), file=sys.stderr)
