"""Measuring time and memory."""

import gc
import time
import tracemalloc
from collections.abc import Callable
from statistics import median
from typing import NamedTuple


class Row(NamedTuple):
    """A line of the table in docs/performance.md."""

    work: str
    measured: str
    target: str


def seconds(work: Callable[[], object], runs: int = 9) -> float:
    """The median time that the work takes."""
    times = []
    for _ in range(runs):
        gc.collect()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def peak(work: Callable[[], object]) -> int:
    """The most bytes that the work holds at once."""
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most
