"""Stopping a student's function that never returns, even one that catches every exception."""

from __future__ import annotations

import _thread
import signal
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from types import FrameType
from typing import Any

from ...support.errors import is_user_code

SECONDS = 15  # for one call

_SIGNAL = getattr(signal, "SIGUSR1", signal.SIGTERM)  # Windows has few signals
_current: ContextVar[_Timer | None] = ContextVar("timer", default=None)


class TimedOut(BaseException):
    """The time is up. Like an interrupt, this passes through `except Exception`."""

    inputs: Mapping[str, object] = {}  # of the call that was stopped

    def __del__(self) -> None:
        # If the timer is still running, a bare `except:` in the student's code has swallowed this exception.
        # Python stops tracing once a tracer has raised, so start again, and raise on the student's next line.
        if timer := _current.get():
            timer.trace_from(sys._getframe().f_back)  # noqa: SLF001


class _Timer:
    """One deadline, which a signal, a tracer or a monitor enforces."""

    def __init__(self) -> None:
        self.deadline = time.monotonic() + SECONDS
        self.is_over = threading.Event()
        self._is_users: dict[str, bool] = {}  # for each file's name, whether it holds the student's code

    def is_students(self, frame: FrameType) -> bool:
        file = frame.f_code.co_filename
        if file not in self._is_users:
            self._is_users[file] = is_user_code(frame)
        return self._is_users[file]

    def trace(self, frame: FrameType, event: str, _: object) -> Any:
        """Python calls this at each call, and at each line of the functions for which it returns itself."""
        if not self.is_students(frame) or self.is_over.is_set():
            return None
        if event == "line" and time.monotonic() > self.deadline:
            raise TimedOut
        return self.trace

    def trace_from(self, frame: FrameType | None) -> None:
        """Trace new calls, and those under way, from this frame out to the `check` that set the limit."""
        sys.settrace(self.trace)
        while frame and frame.f_globals.get("__name__") != f"{__package__}.checking":
            frame.f_trace = self.trace
            frame = frame.f_back

    def on_signal(self, _: int, frame: FrameType | None) -> None:
        if not self.is_over.is_set() and time.monotonic() > self.deadline:
            raise TimedOut

    def keep_time(self) -> None:
        """Signal the main thread at each deadline. A real signal, which Windows lacks, also ends a sleep."""
        while not self.is_over.wait(max(0.5, self.deadline - time.monotonic())):
            if hasattr(signal, "pthread_kill"):
                signal.pthread_kill(threading.main_thread().ident or 0, _SIGNAL)
            else:
                _thread.interrupt_main(_SIGNAL)


@contextmanager
def _monitored(timer: _Timer) -> Iterator[None]:
    """Look at the time at each line and jump of the student's code. Unlike a tracer, this slows no other."""
    monitoring = vars(sys)["monitoring"]  # new in Python 3.12
    tool = next(tool for tool in range(6) if not monitoring.get_tool(tool))
    events = (monitoring.events.LINE, monitoring.events.JUMP)

    def look(*_: object) -> object:
        if not timer.is_students(sys._getframe(1)):  # noqa: SLF001
            return monitoring.DISABLE
        if time.monotonic() > timer.deadline:
            raise TimedOut
        return None

    monitoring.use_tool_id(tool, "time limit")
    for event in events:
        monitoring.register_callback(tool, event, look)
    monitoring.set_events(tool, sum(events))
    try:
        yield
    finally:
        monitoring.set_events(tool, 0)
        monitoring.free_tool_id(tool)


@contextmanager
def enforced() -> Iterator[None]:
    """Raise TimedOut once SECONDS pass with no `restart`.

    A signal is used if one can be. A browser has none, so it gets a monitor. A second thread gets a tracer.
    """
    timer = _Timer()
    token = _current.set(timer)
    tracer = sys.gettrace()
    in_browser = sys.platform == "emscripten"
    can_signal = not in_browser and threading.current_thread() is threading.main_thread()
    if can_signal:
        handler = signal.signal(_SIGNAL, timer.on_signal)
        thread = threading.Thread(target=timer.keep_time, daemon=True)
        thread.start()
    elif not in_browser:
        sys.settrace(timer.trace)
    try:
        with _monitored(timer) if in_browser else nullcontext():
            yield
    finally:
        timer.is_over.set()
        _current.reset(token)
        if sys.gettrace() is not tracer:
            sys.settrace(tracer)
        if can_signal:
            thread.join()
            signal.signal(_SIGNAL, handler or signal.SIG_DFL)


def restart() -> None:
    """Start the time afresh, for another call."""
    if timer := _current.get():
        timer.deadline = time.monotonic() + SECONDS
