"""The order of the jobs that make one part: its solids, and then all that rests on their meshes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from knitcad.errors import GeometryError
from knitcad.export import tables
from knitcad.model.assembly import Model, Piece
from knitcad.model.bodies import Machined, Prism, Worm, WormWheel
from knitcad.model.coil import Coil
from knitcad.pipeline import jobs
from knitcad.pipeline.plan import Made, Plan
from knitcad.pipeline.processes import Job
from knitcad.pipeline.stage import Stage
from knitcad.pipeline.workers import Task

# A job's weight is roughly its seconds.
_WHEEL, _HELIX, _CURVE, _CUT, _WHOLE_ASSEMBLY = 8.0, 1.0, 0.003, 0.01, 2.0


def _effort(piece: Piece) -> float:
    body = piece.body
    if isinstance(body, WormWheel):
        return _WHEEL
    if isinstance(body, Coil | Worm):
        return _HELIX
    shapes, cuts = (body.stock, body.cuts) if isinstance(body, Machined) else ((body,), ())
    curves = sum(len(shape.profile.outer.curves) for shape in shapes if isinstance(shape, Prism))
    return _CURVE * curves + _CUT * len(cuts)


@dataclass
class Maker:
    plan: Plan
    model: Model
    stage: Stage
    made: dict[str, Made] = field(default_factory=dict)
    meshes: jobs.Meshes = field(default_factory=dict)

    @cached_property
    def _part_effort(self) -> float:
        return sum(map(_effort, self.model.pieces))

    def _job(self, what: str, weight: float, run: Callable[..., Any], *arguments: Any, of: Piece | None = None) -> Job:
        """All solids go first, since the rest waits for them. Then the parts end one by one, the lightest last."""
        rank = (run is jobs.solid, self._part_effort, weight)
        return Job(f"{self.plan.label(of)} {what}", partial(run, *arguments), self.plan, rank)

    def _solids(self) -> Task:
        pieces = self.model.pieces
        made = yield [
            self._job("solid", _effort(piece), jobs.solid, self.stage, index, of=piece)
            for index, piece in enumerate(pieces)
        ]
        self.made = {piece.name: each for piece, each in zip(pieces, made, strict=True)}
        self.meshes = {name: each.mesh for name, each in self.made.items()}
        self.plan.masses.update({name: each.mass for name, each in self.made.items()})

    def _checks(self) -> list[Job]:
        checks = []
        if self.model.is_assembly:
            checks.append(self._job("assembly checks", 2 * _WHOLE_ASSEMBLY, jobs.fit_checks, self.meshes))
            for index in range(len(self.model.motions)):
                checks.append(self._job("motion checks", _WHOLE_ASSEMBLY, jobs.motion_checks, index, self.made))
        return [*checks, self._job("sheet checks", 0, jobs.sheet_checks, self.meshes)]

    def _drawings(self) -> list[Job]:
        plan, drawings = self.plan, []
        for piece in plan.drawn if "drawings" in plan.formats else []:
            name = piece.name if piece else None
            meshes = {piece.name: self.meshes[piece.name]} if piece else self.meshes
            weight = _effort(piece) if piece else 3 * _WHOLE_ASSEMBLY
            arguments = (self.stage, name, meshes, plan.masses, plan.result)
            drawings.append(self._job("drawing", weight, jobs.drawing, *arguments, of=piece))
        return drawings

    def _other_files(self) -> list[Job]:
        formats, files = self.plan.formats, []
        if "dxf" in formats and self.plan.cuts:
            files.append(self._job("cut files", _HELIX, jobs.cut_files, self.stage))
        if self.model.is_assembly and "step" in formats:
            files.append(self._job("assembly", _WHOLE_ASSEMBLY, jobs.assembly_step, self.stage))
        if self.model.is_assembly and "stl" in formats:
            files.append(self._job("assembly mesh", _WHOLE_ASSEMBLY, jobs.assembly_stl, self.stage, self.meshes))
        return files

    def _from_solids(self) -> Task:
        yield from self._solids()
        plan, checks = self.plan, self._checks()
        views = [self._job("3D view", _HELIX, jobs.pictures, self.meshes)] if "report" in plan.formats else []
        failed_before = len(plan.result.failed)
        done = yield [*checks, *self._drawings(), *self._other_files(), *views]
        for found, plots in done[: len(checks)]:
            plan.result.checks += found
            plan.visuals.found_plots += plots
        if views:
            plan.visuals.scene, plan.visuals.cuts = done[-1]
        # A sheet must say which checks fail. They seldom fail this late, so it does not wait for them.
        if len(plan.result.failed) > failed_before:
            yield self._drawings()

    def _from_outlines(self) -> Task:
        [(checks, masses)] = yield [self._job("cut files", 0, jobs.cut_files_alone, self.stage)]
        self.plan.result.checks += checks
        self.plan.masses.update(masses)

    def task(self) -> Task:
        try:
            yield from self._from_solids() if self.plan.needs_solids else self._from_outlines()
            if self.model.points:
                self.stage.write(self.plan.path("points", suffix="csv"), tables.coordinates(self.model.points))
        except GeometryError as error:
            self.plan.result.error = str(error)
