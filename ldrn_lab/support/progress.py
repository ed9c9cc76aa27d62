"""A progress bar that appears only when work turns out to be slow."""

import sys
import time
from collections.abc import Collection, Iterator
from itertools import chain
from typing import TypeVar

T = TypeVar("T")
PATIENCE = 1.5  # seconds


def progress(items: Collection[T], label: str) -> Iterator[T]:
    """Yield `items`. Quick loops pay for neither the bar nor its import."""
    deadline, rest = time.monotonic() + PATIENCE, iter(items)
    for done, item in enumerate(rest):
        if time.monotonic() > deadline:
            from tqdm import tqdm

            # In a notebook, stderr is painted red, and nbgrader takes it for a failure.
            stream = sys.stdout if hasattr(sys.stdout, "pub_thread") else sys.stderr
            # A notebook cannot move its cursor up, so a bar within a bar must share its line.
            yield from tqdm(
                chain([item], rest), label, len(items), leave=False, file=stream, initial=done, position=0
            )
            return
        yield item
