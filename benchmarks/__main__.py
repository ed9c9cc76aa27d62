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
# For a process of its own, whose peak memory is then that of the work.
ALONE = """import resource, sys, time, ldrn_lab as lab
def peak():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
{setup}
before = peak()
start = time.perf_counter()
{work}
print(time.perf_counter() - start, peak(), before)"""
# A process starts with its parent's peak memory, so a small one launches the one that is measured.
LAUNCHER = "import subprocess, sys; subprocess.run(sys.argv[1:], check=True)"


def alone(setup: str, work: str) -> str:
    script = ALONE.format(setup=setup, work=work)
    command = [sys.executable, "-c", LAUNCHER, sys.executable, "-c", script]
    took, megabytes, before = map(float, subprocess.check_output(command).split())
    return f"{took:.2f} s, {megabytes:.0f} MB ({before:.0f} MB before)"


def versus(ours: float, theirs: float) -> str:
    return f"{theirs / ours:.0f}× ({ours * 1000:.1f} ms against {theirs * 1000:,.0f} ms)"


def rows() -> Iterator[Row]:
    huge = f"net = lab.examples.random{SIZES['huge']}; lab.GF(32)"
    result = alone(huge, "assert lab.construct(net).code.rate == 16")
    yield Row("Huge size: flows, construction and code", result, "2 s, 500 MB")
    wide = "net = lab.wired([('s', 'a', 1000), ('a', 't', 1000)], 's', ['t'])"
    yield Row("Opening the workbench on 1000 ports", alone(wide, "lab.workbench(net)"), "5 s, 500 MB")
    stream = "stream = lab.stream(lab.examples.butterfly()); data = bytes(range(250)) * 4000"
    yield Row(
        "Streaming 1 MB on the butterfly",
        alone(stream, "assert stream.send(data)['t1'] == data"),
        "3 s, 200 MB",
    )

    fields = {"lab": galois.GF(8), "large": galois.GF(16)}  # made first, so that they keep galois's own mode
    nets = {name: lab.examples.random(*SIZES[name]) for name in ("lab", "large", "deep")}
    for name, runs, target in (("lab", 5, "60×"), ("large", 1, "500×")):
        net = nets[name]
        scalars = fields[name]
        flows = find_flows(net)
        assert scalars.ufunc_mode == "jit-lookup"
        _, heard = baseline.construction(nets["lab"], find_flows(nets["lab"]), scalars)()  # warms galois up
        assert all(np.linalg.matrix_rank(heard[t]) == heard[t].shape[1] for t in nets["lab"].destinations)
        ours = seconds(partial(lab.construct, net, flows=flows.values()))
        yield Row(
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
    yield Row("One flow against Sage, lab size", result, "50×")

    large, deep = (partial(lab.construct, nets[name]) for name in ("large", "deep"))
    slower = median(seconds(deep, 1) / seconds(large, 3) for _ in range(9))
    yield Row(
        "Large size with ten times the layers",
        f"{slower:.1f}× the time, {peak(deep) / peak(large):.1f}× the memory",
        "12× each",
    )

    yield from costs.rows()

    if browser.CHROMIUM:
        example, lab_size, field = interactive.clicks()
        for name, times, target in (("running example", example, "80 ms"), ("lab size", lab_size, "150 ms")):
            by_view = ", ".join(f"{view} {milliseconds:.0f}" for view, milliseconds in times.items())
            yield Row(f"Click to repaint, {name}", f"{by_view} ms", target)
        yield Row("Slowest change of field", f"{field:.0f} ms", "500 ms")
        site = interactive.site()
        yield Row("Site: export, live", f"{site.export_seconds:.0f} s", "120 s")
        yield Row("Site: largest page", f"{site.largest_page_megabytes:.1f} MB", "2 MB")
        yield Row("Site: a recorded click", f"{site.recorded_click_milliseconds:.0f} ms", "30 ms")
        ready = f"{site.ready_seconds:.1f} s, {site.ready_megabytes:.1f} MB"
        yield Row("Site: first visit, until Python is ready", ready, "5 s, 25 MB")
        yield Row("Site: a click that Python answers", f"{site.python_click_milliseconds:.0f} ms", "60 ms")
        typical, repeated, first = site.checks
        yield Row("Site: checking an exercise; and again", f"{typical:.2f} s; {repeated:.2f} s", "1 s")
        slowest = max(first, key=first.__getitem__)
        yield Row("Site: the slowest first check", f"{first[slowest]:.1f} s ({slowest})", "5 s")

    bare_times = []
    live_times = []
    for _ in range(7):  # in turns, so that a busy moment slows both
        bare_times.append(interactive.first_cell("import galois, ipywidgets"))
        live_times.append(interactive.first_cell("import ldrn_lab as lab\nlab.workbench()"))
    bare = median(bare_times)
    live = median(live_times)
    yield Row(
        "Fresh kernel to a live workbench",
        f"{live / bare:.2f}× ({live:.2f} s against {bare:.2f} s)",
        "1.5×",
    )


if __name__ == "__main__":
    print("| Work | Measured | Target |\n|---|---|---|")
    for row in rows():
        print("| " + " | ".join(row) + " |", flush=True)
