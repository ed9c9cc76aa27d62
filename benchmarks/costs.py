"""Work whose cost must grow no faster than the job: long messages, many destinations, wide links."""

from __future__ import annotations

import contextlib
import io
import random
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import ldrn_lab as lab
from ldrn_lab.cli import main

from .timing import Row, peak, seconds


def _solve_arguments(folder: str, links: list[tuple[str, str, int]], destinations: list[str]) -> list[str]:
    """Write the links to a file, and give the arguments of `ldrn-lab` that solve it."""
    path = Path(folder, f"{len(links)}.csv")
    path.write_text("from,to,capacity\n" + "".join(f"{u},{v},{c}\n" for u, v, c in links))
    return ["solve", str(path), "--json", "--source", "s", "--destinations", *destinations]


def _fan_arguments(folder: str, g: int) -> list[str]:
    """The arguments that solve a graph in which each of g destinations hears 3 of 50 relays."""
    rng = random.Random(0)
    names = [f"t{l}" for l in range(g)]
    links = [("s", f"r{j}", 1) for j in range(50)] + [
        (f"r{j}", t, 1) for t in names for j in rng.sample(range(50), 3)
    ]
    return _solve_arguments(folder, links, names)


def _in_process(arguments: list[str]) -> None:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(arguments) == 0


def _in_subprocess(arguments: list[str]) -> None:
    subprocess.run([sys.executable, "-m", "ldrn_lab", *arguments], check=True, capture_output=True)


def rows() -> Iterator[Row]:
    send = partial(lab.construct(lab.examples.four_layers()).code.send, random.Random(0).randbytes(10**7))
    yield Row(
        "Sending 10 MB on the running example",
        f"{10 / seconds(send, 5):.0f} MB/s, {peak(send) / 1e6:.0f} MB",
        "50 MB/s, 100 MB",
    )
    with TemporaryDirectory() as folder:
        few, many = (seconds(partial(_in_process, _fan_arguments(folder, g)), 3) for g in (50, 500))
        yield Row(
            "`solve`, 500 destinations against 50",
            f"{many / few:.0f}× ({many:.2f} s against {few:.2f} s)",
            "30×",
        )
        yield Row(
            "`solve`, 1000 destinations",
            f"{seconds(partial(_in_subprocess, _fan_arguments(folder, 1000)), 3):.1f} s",
            "10 s",
        )
        wide = _solve_arguments(folder, [("s", "a", 1000), ("a", "t", 1000)], ["t"])
        yield Row(
            "`solve`, s → a → t with capacity 1000",
            f"{seconds(partial(_in_subprocess, wide), 3):.1f} s",
            "3 s",
        )
