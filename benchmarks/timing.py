"""Measuring time and memory."""

import gc
import time
import tracemalloc
from collections.abc import Callable
from statistics import median

Row = tuple[str, str, str]


def seconds(work: Callable[[], object], runs: int = 9) -> float:
    times = []
    for _ in range(runs):
        gc.collect()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def peak(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most
