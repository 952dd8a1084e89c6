"""The progress of a build, on standard error."""

import math
import sys
import time

from knitcad.cli.console import printable, width
from knitcad.export.labels import one_line
from knitcad.pipeline.notice import Notice

_LOGGED_STEPS = 2  # the most that go into a file or a pipe
_LOGGED_APART = 20.0  # s


class Progress:
    """On a terminal, each step overwrites the last. A notice stays, and so does every step if `keeps_steps`."""

    def __init__(self, keeps_steps: bool) -> None:
        self.lines = 0  # that stay on the screen
        self._keeps_steps = keeps_steps
        self._start = time.perf_counter()
        self._logged: list[float] = []  # when
        self._passing = ""  # the line that is to be overwritten

    def __call__(self, text: str) -> None:
        seconds = time.perf_counter() - self._start
        line = printable(f"{seconds:5.1f} s  {one_line(text)}")
        if isinstance(text, Notice) or self._keeps_steps:
            self._keep(line)
        elif sys.stderr.isatty():
            self.erase()
            self._passing = line[: width(sys.stderr) // 2]  # so that even double-width letters cannot wrap
            print(self._passing, end="", file=sys.stderr, flush=True)
        elif len(self._logged) < _LOGGED_STEPS and seconds > max(self._logged, default=-math.inf) + _LOGGED_APART:
            self._logged.append(seconds)
            self._keep(line[: width(sys.stderr)])

    def _keep(self, line: str) -> None:
        self.erase()
        print(line, file=sys.stderr, flush=True)
        self.lines += math.ceil(len(line) / width(sys.stderr))

    def erase(self) -> None:
        """With spaces, since an old Windows console knows no escape codes."""
        if self._passing:
            print("\r" + " " * (width(sys.stderr) - 1) + "\r", end="", file=sys.stderr, flush=True)
            self._passing = ""
