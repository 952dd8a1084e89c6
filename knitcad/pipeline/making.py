"""The jobs that make one part: its pieces, the checks of its assembly, and its drawings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from knitcad.calculation.results import Check
from knitcad.drawings.pdf import pdf_bytes
from knitcad.errors import GeometryError
from knitcad.export import dxf, step, tables
from knitcad.export.labels import one_line
from knitcad.export.stl import stl_bytes
from knitcad.model.assembly import ButtRun, GearMesh, Model, Piece
from knitcad.model.bodies import Machined, Prism, Worm, WormWheel, mesh_tolerance
from knitcad.model.coil import Coil
from knitcad.model.mesh import Mesh
from knitcad.pipeline.folder import OutputFolder
from knitcad.pipeline.plan import Plan
from knitcad.pipeline.sheets import assembly_sheet, piece_sheet
from knitcad.pipeline.workers import Job, Task, bundle
from knitcad.report.geometry import cut_picture, scene
from knitcad.report.page import Visuals
from knitcad.solids.build import build_solid, packed, unpacked
from knitcad.solids.mesher import tessellate, tooth_probe
from knitcad.stopwatch import timed
from knitcad.verify.butt import check_butt
from knitcad.verify.dimensions import check_faces, check_fit_sizes
from knitcad.verify.dxf import verify_dxf
from knitcad.verify.fit import check_fit
from knitcad.verify.rolling import check_gears
from knitcad.verify.slivers import verify_no_slivers
from knitcad.verify.step import verify_assembly_step, verify_step
from knitcad.verify.stl import verify_assembly_stl, verify_stl
from knitcad.verify.worm_mesh import check_worm_mesh


def _effort(piece: Piece | None) -> float:
    """Roughly the seconds that a piece takes, or 0 for a quick one. None is the whole assembly."""
    if piece is None or isinstance(piece.body, WormWheel):
        return 8.0
    if isinstance(piece.body, Coil | Worm):
        return 1.0
    shapes = piece.body.stock if isinstance(piece.body, Machined) else (piece.body,)
    return float(sum(len(shape.profile.outer.curves) // 100 for shape in shapes if isinstance(shape, Prism)))


def pictures(plan: Plan, model: Model, meshes: dict[str, Mesh]) -> tuple[str, list[tuple[str, str]]]:
    """The 3D scene, and each cut profile with its label."""
    with timed("report"):
        cuts = [
            (plan.label(p), cut_picture(dxf.as_cut(plan.cuts[p.name], plan.design.shop)))
            for p in model.pieces
            if p.flat
        ]
        return scene(model, meshes), cuts


@dataclass(frozen=True)
class Made:
    """What a piece's job hands back, so that no later job builds or measures it again."""

    name: str
    packed: bytes  # the solid
    mesh: Mesh
    probe: Mesh | None  # of a worm wheel's teeth
    mass: float


@dataclass
class Maker:
    plan: Plan
    model: Model
    folder: OutputFolder
    visuals: Visuals
    made: dict[str, Made] = field(default_factory=dict)

    @property
    def meshes(self) -> dict[str, Mesh]:
        return {name: made.mesh for name, made in self.made.items()}

    def _piece(self, index: int, piece: Piece) -> Made:
        """The mesh is of the solid as read back from its STEP file, so all that follows rests on the written file."""
        plan, name = self.plan, one_line(self.plan.label(piece))
        with timed("solids"):
            built = build_solid(piece.body)
        with timed("STEP, writing"):
            path = self.folder.write(plan.path("step", piece), step.piece_step(built, name, index))
        with timed("STEP, reading back"):
            solid = verify_step(path, piece.body, built, name)
        with timed("meshing"):
            mesh = tessellate(solid, mesh_tolerance(piece.body))
            verify_no_slivers(solid, mesh)
            probe = tooth_probe(solid, mesh, piece.body.wheel) if isinstance(piece.body, WormWheel) else None
        with timed("STL"):
            verify_stl(data := stl_bytes([mesh]), piece.body, mesh.tolerance)
            if "stl" in plan.formats:
                self.folder.write(plan.path("stl", piece), data)
        if piece.flat and "dxf" in plan.formats:
            with timed("DXF"):
                cut, shop = plan.cuts[piece.name], plan.design.shop
                path = self.folder.write(plan.path("dxf", piece), dxf.cut_file(cut, name, shop, piece.is_template))
                verify_dxf(path, cut, shop["tolerance"], name)
        return Made(piece.name, packed(built), mesh, probe, piece.mass)

    def _assembly_step(self) -> None:
        name = one_line(self.plan.label())
        with timed("solids"):
            solids = {name: unpacked(made.packed) for name, made in self.made.items()}
        with timed("STEP, writing"):
            path = self.folder.write(self.plan.path("step"), step.assembly_step(self.model, solids, name))
        with timed("STEP, reading back"):
            verify_assembly_step(path, self.model, solids, name)

    def _assembly_checks(self) -> tuple[list[Check], list[str]]:
        model, plots = self.model, []
        with timed("assembly checks"):
            checks = check_fit(model, self.meshes)
            for motion in model.motions:
                if isinstance(motion, GearMesh):
                    checks += check_gears(motion, model, self.meshes)
                elif isinstance(motion, ButtRun):
                    checks += check_butt(motion, model, self.meshes)
                else:
                    probe = self.made[motion.wheel].probe
                    assert probe
                    found, pattern = check_worm_mesh(motion, model, self.meshes, probe)
                    checks += found
                    plots.append(pattern)
        if "stl" in self.plan.formats:
            with timed("STL"):
                bodies = [self.meshes[piece.name].moved(at) for piece in model.pieces for at in piece.places]
                verify_assembly_stl(data := stl_bytes(bodies), bodies)
                self.folder.write(self.plan.path("stl"), data)
        if not plots or "report" not in self.plan.formats:
            return checks, []
        with timed("plots"):
            from knitcad.report.plots import as_svg

            return checks, [as_svg(plot) for plot in plots]

    def _drawing(self, piece: Piece | None) -> None:
        plan, model = self.plan, self.model
        with timed("drawings"):
            if piece:
                sheet = piece_sheet(plan, model, piece, self.meshes[piece.name])
            else:
                sheet = assembly_sheet(plan, model, self.meshes)
            self.folder.write(plan.path("drawings", piece, "dxf"), sheet.pen.dxf_bytes())
            self.folder.write(plan.path("drawings", piece, "pdf"), pdf_bytes(sheet, plan.label(piece)))

    def _sheet_checks(self) -> list[Check]:
        with timed("sheet checks"):
            checks, fits = [check_faces(self.model, self.meshes)], self.plan.worked.result.fits
            return [*checks, check_fit_sizes(self.model, fits)] if fits else checks

    def _grouped(self, what: str, jobs: Sequence[tuple[Piece | None, Callable[[], Any]]], weight: float) -> list[Job]:
        """A job for each slow piece, and one for every few others. Each returns a list."""
        plan = self.plan
        named = [
            (_effort(piece), Job(f"{plan.label(piece)} {what}", run, weight + _effort(piece))) for piece, run in jobs
        ]
        quick = [job for effort, job in named if not effort]
        groups = [[job] for effort, job in named if effort] + [quick[k : k + 8] for k in range(0, len(quick), 8)]
        return [bundle(g[0].label if len(g) == 1 else f"{plan.label()}: {len(g)} {what}s", g) for g in groups]

    def _solid_stage(self, weight: float) -> Task:
        jobs = [(piece, partial(self._piece, k, piece)) for k, piece in enumerate(self.model.pieces)]
        for group in (yield self._grouped("solid", jobs, weight)):
            self.made |= {made.name: made for made in group}
        self.plan.masses.update({name: made.mass for name, made in self.made.items()})

    def _checking_stage(self, weight: float) -> Task:
        label, result = self.plan.label(), self.plan.worked.result
        jobs = [Job(f"{label} sheet checks", self._sheet_checks, weight)]
        if self.model.is_assembly:
            jobs.append(Job(f"{label} assembly checks", self._assembly_checks, 2 * weight))
        if self.model.is_assembly and "step" in self.plan.formats:
            jobs.append(Job(f"{label} assembly", self._assembly_step, weight + 5))
        sheet_checks, *of_assembly = yield jobs
        if of_assembly:
            fit_checks, self.visuals.found_plots = of_assembly[0]
            result.checks += fit_checks
        result.checks += sheet_checks

    def _picture_stage(self) -> Task:
        """Drawings come last, since they must say whether any check has failed."""
        plan = self.plan
        drawn = plan.drawn if "drawings" in plan.formats else []
        jobs = self._grouped("drawing", [(piece, partial(self._drawing, piece)) for piece in drawn], 0)
        if "report" in plan.formats:
            view = Job(f"{plan.label()} 3D view", partial(pictures, plan, self.model, self.meshes))
            self.visuals.scene, self.visuals.cuts = (yield [*jobs, view])[-1]
        else:
            yield jobs

    def task(self) -> Task:
        weight = 10.0 + sum(map(_effort, self.model.pieces))
        try:
            yield from self._solid_stage(weight)
            yield from self._checking_stage(weight)
            yield from self._picture_stage()
            if self.model.points:
                self.folder.write(self.plan.path("points", suffix="csv"), tables.coordinates(self.model.points))
        except GeometryError as error:
            self.plan.worked.result.error = str(error)
