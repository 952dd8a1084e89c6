"""Making the parts that are not up to date. Only this road loads the kernel."""

import gc
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from typing import Any

from knitcad.design.loader import Design
from knitcad.errors import DesignError, GeometryError
from knitcad.pipeline.calculate import work_out
from knitcad.pipeline.folder import STATE, OutputFolder, digest
from knitcad.pipeline.plan import Plan, plan
from knitcad.pipeline.workers import Job, Task, Workers
from knitcad.report.page import Visuals, part_section
from knitcad.solids.kernel import load_kernel, without_threads
from knitcad.stopwatch import timed


def plan_parts(design: Design, formats: Mapping[str, frozenset[str]]) -> dict[str, Plan]:
    plans, problems = {}, []
    for name, wanted in formats.items():
        with timed("calculation"):
            worked = work_out(design, name)
        try:
            with timed("outlines"):
                plans[name] = plan(design, worked, wanted)
        except DesignError as error:
            problems += error.problems
    if problems:
        raise DesignError(design.source, problems)
    return plans


def _plots(plans: Mapping[str, Plan], visuals: Mapping[str, Visuals]) -> Task:
    def draw(names: list[str]) -> dict[str, list[str]]:
        with timed("plots"):
            from knitcad.report.plots import as_svg

            return {name: [as_svg(plot) for plot in plans[name].worked.plots()] for name in names}

    names = [name for name, each in plans.items() if "report" in each.formats and each.worked.sheet.plots]
    try:
        drawn = yield [Job("plots", partial(draw, names[k : k + 12]), 1e6) for k in range(0, len(names), 12)]
    except GeometryError as error:
        for name in names:
            plans[name].worked.sheet.note(f"The plots could not be drawn ({error}).")
        return
    for batch in drawn:
        for name, plots in batch.items():
            visuals[name].plots = plots


def _record(each: Plan, visuals: Visuals, folder: OutputFolder) -> dict[str, Any]:
    result = each.worked.result
    result.files = [] if result.error else each.files()
    bill, names = [] if result.error else each.bill(), list(result.files)
    if "report" in each.formats:
        names.append(f"{STATE}/{each.worked.part.stem}.section")
        with timed("report"):
            shown = Visuals(visuals.plots) if result.error else visuals
            folder.write(names[-1], part_section(each.worked.part, result, bill, shown).encode(errors="replace"))
    files = {name: digest(folder.staged(name)) for name in names}
    return {"formats": sorted(each.formats), "result": result.to_dict(), "bill": bill, "files": files}


def make_parts(plans: Mapping[str, Plan], folder: OutputFolder, report: Callable[[str], None]) -> dict[str, Any]:
    """Stage every file of these parts, and return a record of each part for the manifest."""
    visuals = {name: Visuals() for name in plans}
    with ExitStack() as stack, Workers(report) as workers:
        # The plots need no kernel, so another core draws them while it loads.
        workers.add(_plots(plans, visuals))
        workers.start()
        if any(each.model for each in plans.values()):
            report("loading the CAD kernel")
            with timed("loading the kernel"):
                load_kernel()
                from knitcad.drawings.lettering import font
                from knitcad.export.step import prepare
                from knitcad.pipeline.making import Maker

                prepare()
                font()
            stack.enter_context(without_threads())
            for name, each in plans.items():
                if each.model:
                    workers.add(Maker(each, each.model, folder, visuals[name]).task())
        # A frozen heap is not walked by a job's garbage collector, and so stays shared with this process.
        gc.freeze()
        stack.callback(gc.unfreeze)
        workers.finish()
    return {name: _record(each, visuals[name], folder) for name, each in plans.items()}
