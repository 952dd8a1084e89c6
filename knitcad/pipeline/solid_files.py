"""A piece's solid: built, written, read back and meshed, once each. This module loads the kernel."""

from knitcad.export.labels import one_line
from knitcad.export.step import piece_step
from knitcad.export.stl import stl_bytes
from knitcad.model.bodies import WormWheel, mesh_tolerance
from knitcad.pipeline.plan import Made, Plan
from knitcad.pipeline.stage import Stage
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate, tooth_probe
from knitcad.stopwatch import timed
from knitcad.verify.slivers import verify_no_slivers
from knitcad.verify.step import verify_step
from knitcad.verify.stl import verify_stl


def make_solid(plan: Plan, stage: Stage, index: int) -> Made:
    """The mesh is of the solid as read back from its STEP file, so all that follows rests on the written file."""
    piece = plan.pieces[index]
    name = one_line(plan.label(piece))
    with timed("solids"):
        built = build_solid(piece.body)
    with timed("STEP, writing"):
        path = stage.write(plan.path("step", piece), piece_step(built, name, index))
    with timed("STEP, reading back"):
        solid, volume = verify_step(path, piece.body, built, name)
    with timed("meshing"):
        mesh = tessellate(solid, mesh_tolerance(piece.body))
        verify_no_slivers(solid, mesh)
        probe = tooth_probe(solid, mesh, piece.body.wheel) if isinstance(piece.body, WormWheel) else None
    with timed("STL"):
        verify_stl(data := stl_bytes([mesh]), piece.body, mesh.tolerance)
        if "stl" in plan.formats:
            stage.write(plan.path("stl", piece), data)
    return Made(mesh, probe, piece.mass_of(volume))
