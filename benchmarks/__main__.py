"""Time both sides of every comparison in one run, and print the table of docs/performance.md."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from statistics import median

import galois
import numpy as np

import ldrn_lab as lab
from ldrn_lab.flow.largest import find_flows
from tools import browser

from . import baseline, costs, interactive
from .timing import Row, peak, seconds

SIZES = {"lab": (6, 4, 4, 6), "large": (12, 8, 8, 15), "huge": (20, 16, 16, 31), "deep": (120, 8, 8, 15)}
HUGE = f"""import resource, sys, time, ldrn_lab as lab
net = lab.examples.random{SIZES["huge"]}
lab.GF(32)
start = time.perf_counter()
assert lab.construct(net).code.rate == 16
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - start, peak / 1e6)"""


def versus(ours: float, theirs: float) -> str:
    return f"{theirs / ours:.0f}× ({ours * 1000:.1f} ms against {theirs * 1000:,.0f} ms)"


def rows() -> Iterator[Row]:
    # A child starts with its parent's peak memory, so this goes first, while the parent is small.
    took, megabytes = map(float, subprocess.check_output([sys.executable, "-c", HUGE]).split())
    yield "Huge size: flows, construction and code", f"{took:.2f} s, {megabytes:.0f} MB", "2 s, 500 MB"

    fields = {"lab": galois.GF(8), "large": galois.GF(16)}  # made first, so that they keep galois's own mode
    nets = {name: lab.examples.random(*SIZES[name]) for name in ("lab", "large", "deep")}
    for name, runs, target in (("lab", 5, "60×"), ("large", 1, "500×")):
        net, scalars, flows = nets[name], fields[name], find_flows(nets[name])
        assert scalars.ufunc_mode == "jit-lookup"
        _, heard = baseline.construction(nets["lab"], find_flows(nets["lab"]), scalars)()  # warms galois up
        assert all(np.linalg.matrix_rank(heard[t]) == heard[t].shape[1] for t in nets["lab"].destinations)
        ours = seconds(partial(lab.construct, net, flows=flows.values()))
        yield (
            f"Construction against the baseline, {name} size",
            versus(ours, seconds(baseline.construction(net, flows, scalars), runs)),
            target,
        )

    find = partial(lab.find_flow, nets["lab"], "t1")
    try:
        methods = baseline.sage_flows(nets["lab"], "t1", find().rate)
        assert all(method() for method in methods)
        result = versus(seconds(find, 99), min(seconds(method) for method in methods))
    except ImportError:
        result = "Sage is not installed"
    yield "One flow against Sage, lab size", result, "50×"

    large, deep = (partial(lab.construct, nets[name]) for name in ("large", "deep"))
    slower = median(seconds(deep, 1) / seconds(large, 3) for _ in range(9))
    yield (
        "Large size with ten times the layers",
        f"{slower:.1f}× the time, {peak(deep) / peak(large):.1f}× the memory",
        "12× each",
    )

    yield from costs.rows()

    if browser.CHROMIUM:
        example, lab_size, field = interactive.clicks()
        yield "Click to repaint, running example", f"{example:.0f} ms", "80 ms"
        yield "Click to repaint, lab size", f"{lab_size:.0f} ms", "150 ms"
        yield "Slowest change of field", f"{field:.0f} ms", "500 ms"
        took, largest, click = interactive.site()
        yield "Site: export", f"{took:.0f} s", "120 s"
        yield "Site: largest page", f"{largest:.1f} MB", "2 MB"
        yield "Site: click to repaint", f"{click:.0f} ms", "30 ms"
    cells = ("import galois, ipywidgets", "import ldrn_lab as lab\nlab.workbench()")
    bare, live = map(
        median, zip(*([interactive.first_cell(cell) for cell in cells] for _ in range(7)), strict=True)
    )
    yield (
        "Fresh kernel to a live workbench",
        f"{live / bare:.2f}× ({live:.2f} s against {bare:.2f} s)",
        "1.5×",
    )


if __name__ == "__main__":
    print("| Work | Measured | Target |\n|---|---|---|")
    for row in rows():
        print("| " + " | ".join(row) + " |", flush=True)
