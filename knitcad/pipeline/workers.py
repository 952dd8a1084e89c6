"""Jobs on all cores, each in a process of its own, so that a crash of the kernel costs one part only.

A fork shares the loaded kernel with its parent, which saves seconds and some 400 MB for each job. Where forking is
unsafe, absent or forbidden (macOS, Windows, a worker of a multiprocessing Pool), jobs run one after another in this
process.
"""

import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from multiprocessing.connection import wait
from typing import Any

from knitcad import stopwatch
from knitcad.errors import GeometryError, KnitcadError

TIME_LIMIT = 900.0


@dataclass(frozen=True)
class Job:
    label: str
    run: Callable[[], Any]
    weight: float = 0.0  # heavier jobs start first


# A task yields jobs and is sent their results, or has the first failure among them thrown in.
Task = Generator[list[Job], list[Any], None]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _attempt(job: Job) -> Any:
    try:
        return job.run()
    except OSError as error:
        return error
    except Exception as error:
        if os.environ.get("KNITCAD_DEBUG"):
            import traceback

            traceback.print_exc()
        reason = str(error) if isinstance(error, KnitcadError) else f"{type(error).__name__}: {error}"
        return GeometryError(f"{job.label}: {reason}")


def bundle(label: str, jobs: list[Job]) -> Job:
    """Small jobs as one, since a new process costs as much as one of them. Its result is the list of theirs."""

    def run() -> Any:
        results = [_attempt(job) for job in jobs]
        return next((result for result in results if isinstance(result, Exception)), results)

    return Job(label, run, max(job.weight for job in jobs))


def _child(job: Job, pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(int(TIME_LIMIT))
    os.dup2(2, 1)  # the kernel prints to standard output, which belongs to the results
    stopwatch.spent.clear()
    try:
        pipe.send((_attempt(job), dict(stopwatch.spent)))
    finally:
        os._exit(0)


@dataclass
class _Batch:
    task: Task
    results: list[Any]
    left: int


@dataclass
class Workers:
    """`report` hears of each job as it ends."""

    report: Callable[[str], None]
    _queue: list[tuple[Job, _Batch, int]] = field(default_factory=list)
    _running: dict[Any, tuple[Any, Job, _Batch, int, float]] = field(default_factory=dict)

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        for pipe, (process, *_rest) in self._running.items():
            process.kill()
            process.join()
            pipe.close()

    def add(self, task: Task, results: list[Any] | None = None) -> None:
        """Move the task on to its next jobs."""
        failures = [result for result in results or () if isinstance(result, Exception)]
        # A full disk ends the whole build, not one part.
        if system := next((failure for failure in failures if isinstance(failure, OSError)), None):
            raise system
        try:
            jobs = task.throw(failures[0]) if failures else next(task) if results is None else task.send(results)
        except StopIteration:
            return
        batch = _Batch(task, [None] * len(jobs), len(jobs))
        self._queue += [(job, batch, index) for index, job in enumerate(jobs)]
        self._queue.sort(key=lambda entry: -entry[0].weight)
        if not jobs:
            self.add(task, [])

    def start(self) -> None:
        """Fill the free cores, without waiting."""
        forks = sys.platform == "linux" and not multiprocessing.current_process().daemon
        while forks and self._queue and len(self._running) < cores():
            job, batch, index = self._queue.pop(0)
            context = multiprocessing.get_context("fork")
            receiver, sender = context.Pipe(duplex=False)

            def work(job: Job = job, sender: Any = sender, receiver: Any = receiver) -> None:
                # With no reader left but the parent, a job whose parent is killed ends instead of waiting for ever.
                for pipe in (receiver, *self._running):
                    pipe.close()
                _child(job, sender)

            process = context.Process(target=work)
            process.start()
            sender.close()
            self._running[receiver] = (process, job, batch, index, time.perf_counter())

    def _collect(self) -> None:
        ready: list[Any] = wait(list(self._running))
        for pipe in ready:
            process, job, batch, index, began = self._running[pipe]
            try:
                result, spent = pipe.recv()
            except (EOFError, OSError):
                late = time.perf_counter() - began >= TIME_LIMIT
                result = GeometryError(f"{job.label}: the CAD kernel {'took too long' if late else 'crashed'}")
                spent = {}
            process.join()
            del self._running[pipe]
            pipe.close()
            for stage, seconds in spent.items():
                stopwatch.spent[stage] += seconds
            self._done(job, batch, index, result)

    def _done(self, job: Job, batch: _Batch, index: int, result: Any) -> None:
        self.report(job.label + (" failed" if isinstance(result, Exception) else ""))
        batch.results[index] = result
        batch.left -= 1
        if not batch.left:
            self.add(batch.task, batch.results)

    def finish(self) -> None:
        while self._queue or self._running:
            self.start()
            if self._running:
                self._collect()
            else:
                job, batch, index = self._queue.pop(0)
                self._done(job, batch, index, _attempt(job))
