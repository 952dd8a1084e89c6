"""Making the parts that are not up to date. Only this road loads the kernel."""

import gc
import math
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from typing import Any

from knitcad.design.loader import Design
from knitcad.parts import KINDS
from knitcad.pipeline import jobs
from knitcad.pipeline.calculate import conclude
from knitcad.pipeline.folder import OutputFolder, section_file
from knitcad.pipeline.making import Maker
from knitcad.pipeline.manifest import PartRecord
from knitcad.pipeline.plan import CUT_FILES, Plan
from knitcad.pipeline.planning import Formats, planning
from knitcad.pipeline.processes import Job
from knitcad.pipeline.stage import Stage
from knitcad.pipeline.summaries import load_summaries, summary_files
from knitcad.pipeline.workers import Task, Workers
from knitcad.report.page import Visuals, part_section
from knitcad.solids.kernel import is_loaded, without_threads
from knitcad.stopwatch import timed

_PLANNERS_TO_A_CORE = 2


def _load_beside(planners: Workers, formats: frozenset[str]) -> None:
    """One planner starts at once. The others are forked once scipy is loaded, which each would load for its outlines.

    No job is handed out while the kernel loads, so more start than there are cores.
    """
    planners.start(most=1)
    with timed("loading the kernel"):
        import_module("scipy.interpolate")
    planners.start(most=_PLANNERS_TO_A_CORE * planners.most)
    jobs.load(formats)


def _plans(design: Design, formats: Formats, all_formats: frozenset[str], makers: Workers) -> dict[str, Plan]:
    """Where solids are sure to be wanted, the kernel loads meanwhile."""
    kinds = [KINDS[design.parts[name].kind] for name, wanted in formats.items() if wanted != CUT_FILES]
    solids = sum(len(kind.pieces) or 1 for kind in kinds if kind.model)
    is_loaded_here = makers.method == "fork" and solids > 0
    plans: dict[str, Plan] = {}
    with Workers(lambda _: None, method="fork" if is_loaded_here and not is_loaded() else None) as planners:
        planners.add(planning(design, formats, plans))
        if is_loaded_here:
            makers.report("loading the CAD kernel")
            _load_beside(planners, all_formats)
        else:
            planners.start()
            makers.hire(solids)
        planners.finish()
    return plans


def _stage_section(plan: Plan, bill: list[list[Any]], stage: Stage) -> str:
    visuals = Visuals(plan.visuals.plots) if plan.result.error else plan.visuals
    section = section_file(plan.part.stem)
    stage.write(section, part_section(plan.part, plan.result, bill, visuals).encode(errors="replace"))
    return section


def _sealed(stage: Stage, names: list[str], _: None) -> dict[str, str]:
    with timed("saving to disk"):
        return stage.sealed(names)


def _making(plan: Plan, fingerprint: str, stage: Stage, records: dict[str, PartRecord]) -> Task:
    """A part is put on record as soon as it is made, while the workers go on with the others."""
    if plan.model:
        yield from Maker(plan, plan.model, stage).task()
    result = plan.result
    result.files, bill = ([], []) if result.error else (plan.files(), plan.bill())
    conclude(result, bill)
    names = list(result.files)
    if "report" in plan.formats:
        with timed("report"):
            names.append(_stage_section(plan, bill, stage))
    [digests] = yield [Job(f"{plan.label()} saving", partial(_sealed, stage, names), rank=(math.inf,))]
    records[plan.part.name] = PartRecord(fingerprint, plan.formats, result, bill, digests)


def make_parts(
    design: Design,
    formats: Formats,
    fingerprints: Mapping[str, str],
    folder: OutputFolder,
    report: Callable[[str], None],
) -> dict[str, PartRecord]:
    """Stage each of these parts in its formats, unless someone else's file is in the way, and return its record."""
    all_formats = frozenset().union(*formats.values())
    records: dict[str, PartRecord] = {}
    with ExitStack() as stack, Workers(report, partial(jobs.warm_up, all_formats)) as workers:
        plans = _plans(design, formats, all_formats, workers)
        folder.refuse_foreign(
            [*(file for each in plans.values() for file in each.files()), *summary_files(all_formats)]
        )
        folder.open()
        if not any(each.needs_solids for each in plans.values()):
            workers.method = None
        elif workers.method == "fork":
            jobs.load(all_formats)
            stack.enter_context(without_threads())
            # A frozen heap is not walked by a worker's garbage collector, and so stays shared with this process.
            gc.freeze()
            stack.callback(gc.unfreeze)
        for name, each in plans.items():
            workers.add(_making(each, fingerprints[name], folder.stage, records))
        workers.start()
        load_summaries(all_formats)
        workers.finish()
    return {name: records[name] for name in plans}
