"""One worker: a process that runs jobs until it is stopped, so that a crash of the kernel costs one job only.

A fork shares the loaded kernel with its parent, which saves seconds and some 400 MB. Where forking is unsafe or absent
(macOS, Windows), a worker is spawned, and loads the kernel for itself.
"""

import faulthandler
import multiprocessing
import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from knitcad import stopwatch
from knitcad.errors import GeometryError, KnitcadError

START_METHOD_VARIABLE = "KNITCAD_WORKERS"


@dataclass(frozen=True)
class Job:
    """`run` is called with the subject, and must pickle. A subject is large, and goes to each worker once only."""

    label: str
    run: Callable[[Any], Any]
    subject: Any = None
    rank: tuple[float, ...] = ()  # the highest starts first


def start_method() -> str | None:
    """None in a process that may have no children, such as a worker of a multiprocessing Pool."""
    if multiprocessing.current_process().daemon:
        return None
    asked = os.environ.get(START_METHOD_VARIABLE) or multiprocessing.get_start_method(allow_none=True) or "fork"
    return "fork" if asked == "fork" and sys.platform == "linux" else "spawn"


def attempt(label: str, run: Callable[[Any], Any], subject: Any) -> Any:
    """The job's result, or its failure."""
    try:
        return run(subject)
    except OSError as error:
        return error
    except Exception as error:
        if os.environ.get("KNITCAD_DEBUG"):
            traceback.print_exc()
        reason = str(error) if isinstance(error, KnitcadError) else f"{type(error).__name__}: {error}"
        return GeometryError(f"{label}: {reason}")


def _serve(
    pipe: Any, parents_ends: Sequence[Any], subjects: dict[int, Any], warm_up: Callable[[], None] | None, limit: float
) -> None:
    # With no other end left open but the parent's, a worker whose parent is killed ends instead of waiting for ever.
    for end in parents_ends:
        end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with suppress(OSError):
        os.dup2(2, 1)  # the kernel prints to standard output, which belongs to the results
    stopwatch.spent.clear()
    try:
        if warm_up:
            with suppress(KnitcadError):  # the first job meets the same fault, and reports it
                warm_up()
        with open(os.devnull, "w") as nowhere:
            while True:
                label, run, key, new_subjects = pipe.recv()
                subjects |= new_subjects
                # This timer ends the process even while the kernel holds the interpreter.
                faulthandler.dump_traceback_later(limit, exit=True, file=nowhere)
                result = attempt(label, run, subjects[key])
                faulthandler.cancel_dump_traceback_later()
                pipe.send((result, dict(stopwatch.spent)))
                stopwatch.spent.clear()
    finally:
        os._exit(0)


@contextmanager
def _without_main() -> Iterator[None]:
    """A spawned process would run the user's script again, unless that has an `if __name__ == "__main__"`."""
    main = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


class Worker:
    """A fork starts with the `subjects`, by their ids. `warm_up` is called before the first job."""

    def __init__(
        self,
        method: str,
        subjects: dict[int, Any],
        others: Sequence["Worker"],
        warm_up: Callable[[], None] | None,
        time_limit: float,
    ) -> None:
        context: Any = multiprocessing.get_context(method)
        self.pipe, theirs = context.Pipe()
        if method == "fork":
            self._known = set(subjects)
            ends = [self.pipe, *(other.pipe for other in others)]
            self._process = context.Process(target=_serve, args=(theirs, ends, subjects, warm_up, time_limit))
            self._process.start()
        else:
            self._known = set()
            self._process = context.Process(target=_serve, args=(theirs, (), {}, warm_up, time_limit))
            with _without_main():
                self._process.start()
        theirs.close()

    def give(self, job: Job) -> None:
        key = id(job.subject)
        new_subjects = {} if key in self._known else {key: job.subject}
        self._known.add(key)
        with suppress(OSError):  # it has died, which `take` finds
            self.pipe.send((job.label, job.run, key, new_subjects))

    def take(self) -> Any:
        """The result of its job. Raises EOFError or OSError if it has died."""
        result, spent = self.pipe.recv()
        for stage, seconds in spent.items():
            stopwatch.spent[stage] += seconds
        return result

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()
