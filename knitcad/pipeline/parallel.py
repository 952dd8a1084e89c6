"""Calculating the parts of a design side by side, for the command. A script's `calculate` starts no process."""

from functools import partial

from knitcad.calculation.results import PartResult, Results
from knitcad.design.loader import Design
from knitcad.pipeline.calculate import calculate, work_out
from knitcad.pipeline.processes import Job, start_method
from knitcad.pipeline.workers import Task, Workers


def _result(name: str, design: Design) -> PartResult:
    return work_out(design, name).result


def calculate_on_all_cores(design: Design) -> Results:
    """Only where workers can be forked: spawning one takes longer than sizing most parts."""
    if start_method() != "fork":
        return calculate(design)
    results = Results(design.name, {})

    def task() -> Task:
        found = yield [Job(f"{name} sizing", partial(_result, name), design) for name in design.parts]
        results.parts.update(zip(design.parts, found, strict=True))

    with Workers(lambda _: None) as workers:
        workers.add(task())
        workers.finish()
    return results
