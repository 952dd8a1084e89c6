"""A part's pictures as it is edited. They are not read back and verified, as files are."""

import pickle
from dataclasses import dataclass

from knitcad.design.loader import Design
from knitcad.editor import kernel
from knitcad.editor.sizer import Sizer
from knitcad.errors import GeometryError
from knitcad.model.bodies import Body, mesh_tolerance
from knitcad.model.mesh import Mesh
from knitcad.pipeline.plan import Plan, plan
from knitcad.report.figures import figures
from knitcad.report.geometry import cut_picture, scene

_COARSER = 3  # than the mesh of a build, which the screen does not show


@dataclass(frozen=True)
class Views:
    """Each method raises Stale as soon as it finds that the page has moved on."""

    sizer: Sizer
    kernel: kernel.Kernel
    page: str
    design: Design
    name: str

    def _plan(self, *formats: str) -> Plan:
        with self.sizer.turn(self.page, self.design, self.name) as worked:
            planned = plan(self.design, worked, frozenset(formats))
        if worked.result.error:
            raise GeometryError(worked.result.error)
        return planned

    def _mesh(self, body: Body) -> Mesh:
        from knitcad.editor.plates import plate_mesh

        with self.sizer.turn(self.page, self.design, self.name):
            mesh = plate_mesh(body)
        return mesh or self.kernel.call(kernel.mesh, pickle.dumps(body), _COARSER * mesh_tolerance(body))

    def scene(self) -> str:
        model = self._plan().model
        return scene(model, {piece.name: self._mesh(piece.body) for piece in model.pieces}) if model else ""

    def cuts(self) -> list[tuple[str, str]]:
        """Each cut profile, with its label."""
        from knitcad.export.dxf import as_cut

        planned, pictures = self._plan("dxf"), []
        for piece in planned.pieces:
            if piece.flat:
                with self.sizer.turn(self.page, self.design, self.name):
                    picture = cut_picture(as_cut(planned.cuts[piece.name], self.design.shop))
                pictures.append((planned.label(piece), picture))
        return pictures

    def plots(self) -> list[str]:
        """And animations. A part whose outline cannot be drawn still has its plots."""
        with self.sizer.turn(self.page, self.design, self.name) as worked:
            return figures(worked.sheet, plan(self.design, worked, frozenset()).model)
