"""The ldrn-lab command. Exit 0 is success, 1 a sound question whose answer is no, and 2 bad input."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Callable
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from .files.loading import for_workbench, load, naming
from .multicast.construction import RULES
from .solving import solve, verify
from .support.errors import InputError, NoCodeError

if TYPE_CHECKING:
    from .course.labs.enrolment import Enrolment

LESSONS = "ldrn-lessons"
Command = Callable[[argparse.Namespace], int | None]  # returns the exit status, or None for success


def main(arguments: list[str] | None = None) -> int:
    """Run the command with these arguments, or else the program's own, and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console's code page may lack θ, or a node's letters
            stream.reconfigure(errors="backslashreplace")
    if arguments is None:
        arguments = sys.argv[1:]
    if _has_no_command(arguments):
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


def _has_no_command(arguments: list[str]) -> bool:
    """Are there no arguments, or only a command's options, as in `ldrn-lab --no-browser`?"""
    if not arguments:
        return True
    return arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "ldrn-lab",
        description="A course on multicast coding for relay networks. With no command, opens the lessons.",
    )
    parser.add_argument("--version", action="version", version=version("ldrn-lab"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add_command(name: str, run: Command, text: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        command.set_defaults(run=run)
        return command

    command = add_command("open", _open, "copy the lessons to a working folder and open them in JupyterLab")
    _add_working_folder(command)
    _add_server_options(command)

    command = add_command(
        "copy", _copy, "copy the lessons to a working folder, keeping what was changed there"
    )
    _add_working_folder(command)

    command = add_command("solve", solve, "find a network's capacity, build a code and check it")
    _add_graph_options(command)
    _add_solve_options(command)

    command = add_command("verify", verify, "simulate a saved code or stream")
    command.add_argument("file", metavar="CODE")

    command = add_command("demo", _demo, "open the workbench alone, for a projector")
    _add_graph_options(command)
    _add_server_options(command)
    command.add_argument("file", metavar="NETWORK", nargs="?", help="default: the running example")

    command = add_command(
        "labs", _labs, "write the graded labs, and for a roster, sheets to be worked by hand"
    )
    command.add_argument("folder", metavar="DIR", type=Path)
    _add_roster_options(command)

    command = add_command("mark", _mark, "mark a lab's submissions, and write the marks and the feedback")
    command.add_argument("folder", metavar="DIR", type=Path, help="the course's folder")
    command.add_argument("lab", metavar="LAB", help="the lab's name, such as lab2-updates")
    command.add_argument(
        "--from",
        dest="archive",
        metavar="FILE",
        type=Path,
        help="Canvas's or Moodle's zip of all submissions",
    )
    _add_roster_options(command)
    command.add_argument(
        "--grade-column", metavar="NAME", help="the roster's column for this lab's marks; it is remembered"
    )

    command = add_command("export", _export, "write the static site and slides")
    command.add_argument("folder", metavar="DIR", type=Path)
    command.add_argument(
        "--from",
        dest="own",
        metavar="LESSONS",
        type=Path,
        help="a folder of your own lessons or lecture.ipynb",
    )
    command.add_argument(
        "--live", action="store_true", help="let Python run in the reader's browser; needs npm"
    )
    command.add_argument(
        "--repository", metavar="URL", help="where readers get the course (default: a download)"
    )
    return parser


def _add_working_folder(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=Path(LESSONS), help=f"default: {LESSONS}"
    )


def _add_server_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--no-browser", action="store_true", help="only print the address")
    command.add_argument("--port", type=int, help="the port on 127.0.0.1 (default: the first free one)")


def _add_encoding(command: argparse.ArgumentParser) -> None:
    command.add_argument("--encoding", help="the file's encoding, if it is not UTF-8, UTF-16 or Windows-1252")


def _add_roster_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--roster", metavar="CSV", type=Path, help="the class list")
    command.add_argument("--id-column", metavar="NAME", help="the roster's column of identifiers")
    command.add_argument("--name-column", metavar="NAME", help="the roster's column of names")
    _add_encoding(command)


def _add_graph_options(command: argparse.ArgumentParser) -> None:
    _add_encoding(command)
    command.add_argument("--source", metavar="NAME", help="a graph's source")
    command.add_argument("--destinations", metavar="NAME", nargs="+", help="a graph's destinations")
    command.add_argument("--field", metavar="Q", type=int, help="the field's order (default for a graph: 2)")
    command.add_argument(
        "--capacity", metavar="NAME", help="the column or attribute that holds the capacities"
    )


def _rounds(text: str) -> int | str:
    try:
        return text if text == "fewest" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a whole number or fewest, not {text!r}") from None


def _add_solve_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "file", metavar="FILE", help="a network or a mesh (JSON), or a graph: CSV, GML, GraphML and others"
    )
    command.add_argument(
        "--stream",
        action="store_true",
        help="use every link at once, with no layers; two-way ones are full duplex",
    )
    command.add_argument("--rate", metavar="R", type=int, help="symbols a round (default: the capacity)")
    command.add_argument(
        "--rounds",
        metavar="K",
        type=_rounds,
        help="a number, or fewest: the first at which the method gets through, though another code may need "
        "fewer (default: the least k with q^k > g)",
    )
    command.add_argument("--method", choices=RULES, default=RULES[0])
    command.add_argument("--seed", metavar="N", type=int, default=0, help="for the random method")
    command.add_argument(
        "-o", "--output", metavar="CODE", type=Path, help="save the code or stream; replaces no other file"
    )
    command.add_argument("--json", action="store_true", help="print the result as JSON")


# Each command below imports its part of the course itself, so that `solve` and `verify` start quickly.


def _copy(options: argparse.Namespace) -> None:
    from .course.folders import copy_lessons

    _say(*copy_lessons(options.folder))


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
    return demo(value, options.port, not options.no_browser, Path(LESSONS))


def _say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr)


def _class_list(options: argparse.Namespace, lab: str = "") -> Enrolment:
    """The course's students, with those of the roster added, if one was given."""
    from .course.labs.enrolment import Enrolment
    from .course.labs.roster import read_roster

    enrolment = Enrolment.load(options.folder)
    if options.roster:
        roster = read_roster(options.roster, options.id_column, options.encoding, options.name_column)
        _say(
            *enrolment.add(roster, lab, is_chosen=bool(options.id_column), renames=bool(options.name_column))
        )
    for option in ("id_column", "name_column", "encoding"):
        if getattr(options, option) and not options.roster:
            raise InputError(f"--{option.replace('_', '-')} describes a roster, but --roster was not given.")
    return enrolment


def _labs(options: argparse.Namespace) -> None:
    from .course.labs import write_labs

    enrolment = _class_list(options)
    _say(*write_labs(options.folder, enrolment if options.roster else None))


def _mark(options: argparse.Namespace) -> int:
    if not find_spec("nbgrader"):
        raise InputError("Marking needs nbgrader. Run `pip install nbgrader`, or `python3 start.py mark`.")
    from .course.labs.whole_class import lab_in, mark

    lab = lab_in(options.folder, options.lab)
    enrolment = _class_list(options, lab)
    return 0 if mark(options.folder, lab, enrolment, options.archive, options.grade_column, _say) else 1


def _export(options: argparse.Namespace) -> None:
    from .course.site.export import export

    _say(*export(options.folder, options.own, live=options.live, repository=options.repository))
