"""Jobs shared out among the cores, the heaviest first. Where no worker may be started, they run in this process."""

import os
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from multiprocessing.connection import wait
from typing import Any

from knitcad.errors import GeometryError
from knitcad.pipeline.processes import Job, Worker, attempt, start_method

TIME_LIMIT = 900.0
_MOST_SPAWNED = 4  # each holds a kernel of its own

# A task yields jobs and is sent their results, or has the first failure among them thrown in.
Task = Generator[list[Job], list[Any], None]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class _Batch:
    task: Task
    results: list[Any]
    left: int


@dataclass
class _Ticket:
    job: Job
    batch: _Batch
    index: int
    began: float = 0.0


@dataclass
class Workers:
    """`report` hears of each job as it ends. Each worker calls `warm_up` once."""

    report: Callable[[str], None]
    warm_up: Callable[[], None] | None = None
    method: str | None = field(default_factory=start_method)
    _queue: list[_Ticket] = field(default_factory=list)
    _idle: list[Worker] = field(default_factory=list)
    _busy: dict[Worker, _Ticket] = field(default_factory=dict)
    _subjects: dict[int, Any] = field(default_factory=dict)  # held, so that no id is used twice

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        for worker in (*self._idle, *self._busy):
            worker.stop()

    @property
    def most(self) -> int:
        """As many as there are cores for."""
        return cores() if self.method == "fork" else min(cores(), _MOST_SPAWNED)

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
        self._subjects |= {id(job.subject): job.subject for job in jobs}
        self._queue += [_Ticket(job, batch, index) for index, job in enumerate(jobs)]
        self._queue.sort(key=lambda ticket: ticket.job.rank, reverse=True)
        if not jobs:
            self.add(task, [])

    def hire(self, count: int, most: int | None = None) -> None:
        """Have so many workers idle, with no more than `most` in all."""
        while self.method and len(self._idle) < min(count, (most or self.most) - len(self._busy)):
            others = [*self._idle, *self._busy]
            self._idle.append(Worker(self.method, self._subjects, others, self.warm_up, TIME_LIMIT))

    def start(self, most: int | None = None) -> None:
        """Fill the free cores, or have `most` workers busy, without waiting for any job."""
        self.hire(len(self._queue), most)
        while self._queue and self._idle:
            worker, ticket = self._idle.pop(), self._queue.pop(0)
            self._busy[worker] = ticket
            ticket.began = time.perf_counter()
            worker.give(ticket.job)

    def _collect(self) -> None:
        ready = wait([worker.pipe for worker in self._busy])
        for worker in [worker for worker in self._busy if worker.pipe in ready]:
            ticket = self._busy[worker]
            try:
                result = worker.take()
            except (EOFError, OSError):
                is_late = time.perf_counter() - ticket.began >= TIME_LIMIT
                result = GeometryError(
                    f"{ticket.job.label}: the CAD kernel {'took too long' if is_late else 'crashed'}"
                )
                worker.stop()
            else:
                self._idle.append(worker)
            del self._busy[worker]
            self._done(ticket, result)

    def _done(self, ticket: _Ticket, result: Any) -> None:
        self.report(ticket.job.label + (" failed" if isinstance(result, Exception) else ""))
        batch = ticket.batch
        batch.results[ticket.index] = result
        batch.left -= 1
        if not batch.left:
            self.add(batch.task, batch.results)

    def finish(self) -> None:
        while self._queue or self._busy:
            self.start()
            if self._busy:
                self._collect()
            else:
                ticket = self._queue.pop(0)
                self._done(ticket, attempt(ticket.job.label, ticket.job.run, ticket.job.subject))
