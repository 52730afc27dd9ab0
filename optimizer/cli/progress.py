"""Shows on a terminal that a long command is at work, on what, and for how long it has been.

A thread looks at which part of the program is running, so no solver has to report on itself.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from itertools import cycle
from threading import Event, Thread, get_ident
from traceback import walk_stack
from typing import Any, TextIO

QUIET_SECONDS = 2.0
_SECONDS_A_FRAME = 0.2
_WIDTH = 50
_STAGES = {
    "numba.core.compiler": "Compiling the solver, for this once",
    "optimizer.inputs": "Reading the inputs",
    "optimizer.reports": "Writing the results",
    "optimizer.mechanics.traffic": "Moving the traffic",
    "optuna": "Trying trade-offs",
    ".search": "Searching for designs",
    "optimizer.checks.rating": "Rating the member",
    "optimizer.costing": "Pricing",
    "optimizer.checks": "Checking",
}
"""By a part of a module's name. The first that is found in the stack names the stage."""


@contextmanager
def shown_when_slow() -> Iterator[None]:
    """The line goes as soon as the command prints anything itself. A pipe or a file never gets it."""
    if not (sys.stderr and sys.stdout and sys.stderr.isatty()):
        yield
        return
    line = _Line(sys.stderr)
    stdout: Any = _Watched(sys.stdout, line)
    stderr: Any = _Watched(sys.stderr, line)
    try:
        with redirect_stdout(stdout), redirect_stderr(stderr):
            yield
    finally:
        line.end()


class _Line:
    def __init__(self, terminal: TextIO) -> None:
        self._terminal, self._worker, self._ended = terminal, get_ident(), Event()
        self._thread = Thread(target=self._draw, daemon=True)
        self._thread.start()

    def end(self) -> None:
        self._ended.set()
        self._thread.join()

    def _draw(self) -> None:
        started = time.monotonic()
        if self._ended.wait(QUIET_SECONDS):
            return
        for mark in cycle("|/-\\"):
            minutes, seconds = divmod(int(time.monotonic() - started), 60)
            self._show(f"{mark} {minutes}:{seconds:02} {self._stage()}")
            if self._ended.wait(_SECONDS_A_FRAME):
                break
        self._show("")

    def _show(self, text: str) -> None:
        print(f"\r{text:{_WIDTH}}\r", end="", file=self._terminal, flush=True)

    def _stage(self) -> str:
        frames = walk_stack(sys._current_frames()[self._worker])
        modules = " ".join(str(frame.f_globals.get("__name__")) for frame, _ in frames)
        return next((stage for part, stage in _STAGES.items() if part in modules), "Working")


class _Watched:
    """A stream that ends the line before anything is written to it."""

    def __init__(self, stream: TextIO, line: _Line) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        if text:
            self._line.end()
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
