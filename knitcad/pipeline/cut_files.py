"""Cut files, and a part that is built for them alone. Nothing here loads the kernel."""

from knitcad.calculation.results import Check
from knitcad.export import dxf
from knitcad.export.labels import one_line
from knitcad.model.butt_run import ButtRun
from knitcad.model.facets import extruded_mesh
from knitcad.pipeline.plan import Plan
from knitcad.pipeline.stage import Stage
from knitcad.stopwatch import timed
from knitcad.verify.dxf import verify_dxf


def write_cut_files(plan: Plan, stage: Stage) -> None:
    shop = plan.design.shop
    with timed("DXF"):
        for piece in (piece for piece in plan.pieces if piece.flat):
            cut, name = plan.cuts[piece.name], one_line(plan.label(piece))
            path = stage.write(plan.path("dxf", piece), dxf.cut_file(cut, name, shop, piece.is_template))
            verify_dxf(path, cut, shop["tolerance"], name)


def check_outlines(plan: Plan) -> list[Check]:
    """Where there are no solids, a flat bed's butt is run through the outlines of its cams."""
    assert plan.model
    checks = []
    for run in (motion for motion in plan.model.motions if isinstance(motion, ButtRun)):
        from knitcad.verify.butt import check_butt

        with timed("assembly checks"):
            cams = [plan.model.piece(name) for name in run.cams]
            meshes = {cam.name: extruded_mesh(cam.flat, *cam.body.extents[:, 2]) for cam in cams if cam.flat}
            checks += check_butt(run, plan.model, meshes)
    return checks
