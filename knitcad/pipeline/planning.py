"""Sizing the parts that are not up to date, and drawing their outlines and plots. No file is touched."""

from collections.abc import Mapping
from functools import partial

from knitcad.design.loader import Design
from knitcad.design.params import Problem
from knitcad.errors import DesignError
from knitcad.pipeline.calculate import work_out
from knitcad.pipeline.plan import Plan, plan
from knitcad.pipeline.processes import Job
from knitcad.pipeline.workers import Task
from knitcad.stopwatch import timed

Formats = Mapping[str, frozenset[str]]  # of each part


def _plan_part(name: str, formats: frozenset[str], design: Design) -> Plan | list[Problem]:
    with timed("calculation"):
        worked = work_out(design, name)
    try:
        with timed("outlines"):
            planned = plan(design, worked, formats)
    except DesignError as error:
        return error.problems
    if "report" in formats:
        with timed("plots"):
            from knitcad.report.figures import figures

            planned.visuals.plots = figures(worked.sheet, planned.model)
    return planned


def planning(design: Design, formats: Formats, plans: dict[str, Plan]) -> Task:
    """Fills `plans`. Raises DesignError with the faults of all parts."""
    found = yield [Job(f"{name} sizing", partial(_plan_part, name, wanted), design) for name, wanted in formats.items()]
    if refused := [each for each in found if isinstance(each, list)]:
        raise DesignError(design.source, [problem for problems in refused for problem in problems])
    plans |= zip(formats, found, strict=True)
