"""A progress bar that appears only when work turns out to be slow."""

import sys
import time
from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import TypeVar

T = TypeVar("T")
DELAY = 1.5  # the seconds that a loop runs before its bar appears


def progress(items: Collection[T], label: str) -> Iterator[T]:
    """Yield `items`. Quick loops pay for neither the bar nor its import."""
    if sys.platform == "emscripten":  # the site says for itself that Python is working
        yield from items
        return
    deadline = time.monotonic() + DELAY
    remaining = iter(items)
    for done, item in enumerate(remaining):
        if time.monotonic() > deadline:
            yield from _with_bar(chain([item], remaining), label, done, len(items))
            return
        yield item


def _with_bar(remaining: Iterable[T], label: str, done: int, total: int) -> Iterator[T]:
    """Yield the rest of a loop's items, under a bar that starts at `done` of `total`."""
    from tqdm import tqdm

    # In a notebook, stderr is painted red, and nbgrader takes it for a failure.
    in_notebook = hasattr(sys.stdout, "pub_thread")
    stream = sys.stdout if in_notebook else sys.stderr
    pause = 0.1 if in_notebook or stream.isatty() else 5  # a log keeps every bar that is drawn
    # A notebook cannot move its cursor up, so a bar within a bar must share its line, at position 0.
    yield from tqdm(
        remaining,
        desc=label,
        total=total,
        initial=done,
        leave=False,
        file=stream,
        position=0,
        mininterval=pause,
    )
