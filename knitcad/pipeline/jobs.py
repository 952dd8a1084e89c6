"""What a worker does. Each job takes the part's plan last.

Each imports what it needs when it runs: a build that spawns its workers never loads the kernel itself, and a build of
cut files alone loads little else.
"""

import gc
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from importlib import import_module

from knitcad.calculation.results import Check, PartResult
from knitcad.export.labels import one_line
from knitcad.model.assembly import ButtRun, GearMesh
from knitcad.model.mesh import Mesh
from knitcad.pipeline.plan import Made, Plan
from knitcad.pipeline.stage import Stage
from knitcad.solids.kernel import load_kernel
from knitcad.stopwatch import timed

Meshes = Mapping[str, Mesh]
_MODULES = ("pipeline.solid_files", "verify.fit", "verify.butt", "verify.rolling", "verify.dimensions")
_MODULES_OF_FORMATS = {
    "dxf": ("pipeline.cut_files",),
    "drawings": ("pipeline.sheets", "drawings.pdf"),
    "report": ("report.geometry", "report.plots"),
}


def load(formats: Iterable[str]) -> None:
    """The kernel, and what else the jobs of these formats would each import."""
    was_collecting = gc.isenabled()
    gc.disable()  # loading makes no garbage, and looking for some takes a tenth of its time
    try:
        with timed("loading the kernel"):
            load_kernel()
            for module in (*_MODULES, *(name for each in formats for name in _MODULES_OF_FORMATS.get(each, ()))):
                import_module(f"knitcad.{module}")
            if "drawings" in formats:
                from knitcad.drawings.lettering import font

                font()
    finally:
        if was_collecting:
            gc.enable()


def _keep_meshes_to_one_thread() -> None:
    """manifold starts a thread for each core that it sees at its first boolean, and has no setting for that.

    The workers fill the cores already, so those threads would only spin, for a fifth of its time.
    """
    from manifold3d import Manifold

    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        (Manifold.cube() - Manifold.sphere(1, 8)).volume()
    finally:
        os.sched_setaffinity(0, allowed)


def warm_up(formats: Iterable[str]) -> None:
    """A forked worker has all loaded already."""
    load(formats)
    if sys.platform == "linux":
        with suppress(OSError):
            _keep_meshes_to_one_thread()


def solid(stage: Stage, index: int, plan: Plan) -> Made:
    load_kernel()
    from knitcad.pipeline.solid_files import make_solid

    return make_solid(plan, stage, index)


def cut_files(stage: Stage, plan: Plan) -> None:
    from knitcad.pipeline.cut_files import write_cut_files

    write_cut_files(plan, stage)


def cut_files_alone(stage: Stage, plan: Plan) -> tuple[list[Check], dict[str, float]]:
    """The checks that need no solid, and the mass of each piece."""
    from knitcad.pipeline.cut_files import check_outlines

    cut_files(stage, plan)
    return check_outlines(plan), {piece.name: piece.mass for piece in plan.pieces}


def assembly_step(stage: Stage, plan: Plan) -> None:
    from knitcad.export.step_assembly import assembly_step
    from knitcad.verify.step_assembly import verify_assembly_step

    assert plan.model
    with timed("STEP of assemblies"):
        files = {piece.name: stage.path(plan.path("step", piece)).read_bytes() for piece in plan.pieces}
        name = one_line(plan.label())
        path = stage.write(plan.path("step"), assembly_step(plan.model, files, name))
        verify_assembly_step(path, plan.model, files, name)


def assembly_stl(stage: Stage, meshes: Meshes, plan: Plan) -> None:
    from knitcad.export.stl import stl_bytes
    from knitcad.verify.stl import verify_assembly_stl

    with timed("STL"):
        bodies = [meshes[piece.name].moved(at) for piece in plan.pieces for at in piece.places]
        verify_assembly_stl(data := stl_bytes(bodies), bodies)
        stage.write(plan.path("stl"), data)


def fit_checks(meshes: Meshes, plan: Plan) -> tuple[list[Check], list[str]]:
    from knitcad.verify.fit import check_fit

    assert plan.model
    with timed("assembly checks"):
        return check_fit(plan.model, meshes), []


def motion_checks(index: int, made: Mapping[str, Made], plan: Plan) -> tuple[list[Check], list[str]]:
    """With a plot of what was found, where there is one."""
    from knitcad.verify.butt import check_butt
    from knitcad.verify.rolling import check_gears
    from knitcad.verify.worm_mesh import check_worm_mesh

    assert plan.model
    motion, meshes = plan.model.motions[index], {name: each.mesh for name, each in made.items()}
    with timed("assembly checks"):
        if isinstance(motion, GearMesh):
            return check_gears(motion, plan.model, meshes), []
        if isinstance(motion, ButtRun):
            return check_butt(motion, plan.model, meshes), []
        probe = made[motion.wheel].probe
        assert probe
        checks, pattern = check_worm_mesh(motion, plan.model, meshes, probe)
    if "report" not in plan.formats:
        return checks, []
    with timed("plots"):
        from knitcad.report.plots import as_svg

        return checks, [as_svg(pattern)]


def sheet_checks(meshes: Meshes, plan: Plan) -> tuple[list[Check], list[str]]:
    from knitcad.verify.dimensions import check_faces, check_fit_sizes

    assert plan.model
    with timed("sheet checks"):
        checks, fits = [check_faces(plan.model, meshes)], plan.result.fits
        return [*checks, check_fit_sizes(plan.model, fits)] if fits else checks, []


def drawing(
    stage: Stage, name: str | None, meshes: Meshes, masses: dict[str, float], result: PartResult, plan: Plan
) -> None:
    """The sheet of the piece with this name, or with None that of the assembly."""
    from knitcad.drawings.pdf import pdf_bytes
    from knitcad.pipeline.sheets import assembly_sheet, piece_sheet

    assert plan.model
    model, plan = plan.model, replace(plan, masses=masses, result=result)
    piece = None if name is None else model.piece(name)
    with timed("drawings"):
        sheet = piece_sheet(plan, model, piece, meshes[piece.name]) if piece else assembly_sheet(plan, model, meshes)
        stage.write(plan.path("drawings", piece, "dxf"), sheet.pen.dxf_bytes())
        stage.write(plan.path("drawings", piece, "pdf"), pdf_bytes(sheet, plan.label(piece)))


def pictures(meshes: Meshes, plan: Plan) -> tuple[str, list[tuple[str, str]]]:
    """The 3D scene, and each cut profile with its label."""
    from knitcad.export.dxf import as_cut
    from knitcad.report.geometry import cut_picture, scene

    assert plan.model
    with timed("report"):
        flats = [piece for piece in plan.pieces if piece.flat]
        cuts = [(plan.label(piece), cut_picture(as_cut(plan.cuts[piece.name], plan.design.shop))) for piece in flats]
        return scene(plan.model, meshes), cuts
