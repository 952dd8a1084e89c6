"""Each verification is shown to fail on damaged geometry."""

from dataclasses import replace

import cadquery as cq
import ezdxf
import numpy as np
import pytest
from ezdxf.math import Vec3
from helpers import design, meshes, model

import knitcad
from knitcad import GeometryError
from knitcad.export.dxf import cut_file
from knitcad.export.step import piece_step
from knitcad.export.step_assembly import assembly_step
from knitcad.export.stl import stl_bytes
from knitcad.model.placing import place
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate
from knitcad.solids.topology import compound
from knitcad.verify.dxf import verify_dxf
from knitcad.verify.fit import check_fit
from knitcad.verify.rolling import check_gears
from knitcad.verify.slivers import verify_no_slivers
from knitcad.verify.solid import verify_solid
from knitcad.verify.step import verify_step
from knitcad.verify.step_assembly import verify_assembly_step
from knitcad.verify.stl import verify_assembly_stl, verify_stl

CAM = model("cam", stroke=12, holes=2)
BODY = CAM.pieces[0].body
SHOP = design("cam", stroke=12).shop


def moved(assembly, name, motion):
    def shifted(piece):
        return replace(piece, places=(piece.places[0] @ motion, *piece.places[1:]))

    return replace(assembly, pieces=tuple(shifted(p) if p.name == name else p for p in assembly.pieces))


def failing(checks):
    return {check.name for check in checks if not check.ok}


def test_step(tmp_path):
    solid, path = build_solid(BODY), tmp_path / "a.step"
    whole = piece_step(solid, "a", 0)
    path.write_bytes(whole)
    assert cq.Solid(verify_step(path, BODY, solid, "a")[0]).Volume() == pytest.approx(BODY.volume, rel=1e-5)
    for data, fault in (
        (whole[: len(whole) // 2], "cannot be read back"),
        (piece_step(cq.Solid(solid).cut(cq.Solid.makeBox(1, 99, 1)).Solids()[0].wrapped, "a", 0), "its volume"),
        (piece_step(compound([solid, cq.Solid(solid).translate((50, 0, 0)).wrapped]), "a", 0), "2 solids"),
        (whole.replace(b"'a'", b"'\\X2\\04\n  34\\X0\\'"), "gives the name 'a' as"),
        (whole.replace(b".MILLI.", b".CENTI."), "its volume"),
    ):
        path.write_bytes(data)
        with pytest.raises(GeometryError, match=fault):
            verify_step(path, BODY, solid, "a")


@pytest.mark.parametrize(
    ("shape", "fault"),
    [
        (lambda size: cq.Workplane().box(9, 9, 9).edges("|Z").chamfer(size / 2**0.5), "an edge only 0.008 mm long"),
        # Every edge of this shoulder is a long circle.
        (lambda size: cq.Workplane().circle(5).extrude(3).faces(">Z").circle(5 - size).extrude(3), "0.008 mm wide"),
    ],
    ids=["edge", "face"],
)
def test_slivers(shape, fault):
    sound, sliver = shape(0.012).val().wrapped, shape(0.008).val().wrapped
    verify_no_slivers(sound, tessellate(sound, 0.005))
    with pytest.raises(GeometryError, match=fault):
        verify_no_slivers(sliver, tessellate(sliver, 0.005))


def test_a_build_stops_at_a_sliver(tmp_path, monkeypatch):
    def chipped(body):
        corner = cq.Solid.makeBox(1, 1, 1, tuple(body.extents[1] - 0.005))
        return cq.Solid(build_solid(body)).cut(corner).Solids()[0].wrapped

    monkeypatch.setattr("knitcad.pipeline.solid_files.build_solid", chipped)
    results = knitcad.build(design("cam", stroke=12), tmp_path, formats=["step"])
    assert results.exit_code == 3
    assert "an edge only" in results.parts["p"].error


def test_a_solid_that_crosses_itself():
    bow = cq.Workplane().polyline([(0, 0), (9, 9), (9, 0), (0, 5)]).close().extrude(1).val()
    with pytest.raises(GeometryError, match="invalid"):
        verify_solid(bow.wrapped, BODY)


def test_stl():
    mesh = meshes(CAM)[""]
    verify_stl(stl_bytes([mesh]), BODY, mesh.tolerance)
    flipped = np.concatenate([mesh.triangles[:1, ::-1], mesh.triangles[1:]])
    for bodies, fault in (
        ([replace(mesh, triangles=mesh.triangles[1:])], "watertight"),
        ([replace(mesh, triangles=flipped)], "wound"),
        ([mesh, mesh.moved(place(x=50))], "2 bodies"),
        ([replace(mesh, triangles=mesh.triangles[:, ::-1])], "holds -"),
        ([replace(mesh, vertices=mesh.vertices * 1.005)], "holds"),
        ([mesh.moved(place(z=0.05))], "extents"),
    ):
        with pytest.raises(GeometryError, match=fault):
            verify_stl(stl_bytes(bodies), BODY, mesh.tolerance)
    with pytest.raises(GeometryError, match="does not hold the"):
        verify_stl(stl_bytes([mesh])[:-50], BODY, mesh.tolerance)
    touching = [mesh, mesh.moved(place(z=4))]
    verify_assembly_stl(stl_bytes(touching), touching)
    with pytest.raises(GeometryError, match="triangles instead"):
        verify_assembly_stl(stl_bytes([mesh]), touching)
    with pytest.raises(GeometryError, match="places"):
        verify_assembly_stl(stl_bytes([mesh, mesh.moved(place(z=5))]), touching)


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda space: space[2].close(False), "open contour"),
        (lambda space: space.delete_entity(space[0]), "2 contours"),
        (lambda space: space.add_text("a"), "TEXT"),
        (lambda space: space[0].translate(0, 4, 0), "cross"),
        (lambda space: space[0].dxf.set("radius", 0.5), "encloses"),
        (lambda space: space[0].translate(0.006, 0, 0), "strays"),
        (lambda space: space[2].translate(0.02, 0, 0), "strays"),
        (lambda space: space.doc.header.__setitem__("$INSUNITS", 6), "mm or inches"),
        (lambda space: space.doc.header.__setitem__("$MEASUREMENT", 0), "MEASUREMENT"),
        (lambda space: space[2].append_vertex(space[2][0].dxf.location + Vec3(0, 0.005)), "only 0.005 mm long"),
        (lambda space: space[2][-1].dxf.set("bulge", 1e-5), "m radius"),
        (lambda space: space.add_open_spline([(0, 0), (1, 0), (2, 1), (0, 1), (0, 0)], 4), "degree 4"),
        (lambda space: None, "gives its name as ''"),  # ezdxf drops comments
    ],
)
def test_dxf(tmp_path, damage, fault):
    true = CAM.pieces[0].flat
    (path := tmp_path / "a.dxf").write_bytes(cut_file(true, "a", SHOP))
    verify_dxf(path, true, 0.005, "a")
    document = ezdxf.readfile(path)
    damage(document.modelspace())
    document.save()
    with pytest.raises(GeometryError, match=fault):
        verify_dxf(path, true, 0.005, "a")


def test_an_assembly_with_a_piece_astray(tmp_path):
    clutch, path = model("roller_clutch", torque=100), tmp_path / "a.step"
    solids, built = {p.name: build_solid(p.body) for p in clutch.pieces}, meshes(clutch)
    assert not failing(check_fit(clutch, built))
    assert "no_overlap" in failing(check_fit(moved(clutch, "roller", place(y=0.05)), built))
    assert failing(check_fit(moved(clutch, "cover", place(z=-0.05)), built)) >= {"fit_cover_star", "fit_cover_ring"}
    solids = {name: piece_step(solid, name, 0) for name, solid in solids.items()}
    for written, shapes, fault in (
        (moved(clutch, "roller", place(y=0.05)), solids, "out of place"),
        (replace(clutch, pieces=clutch.pieces[:-1]), solids, "does not hold"),
        (clutch, solids | {"star": piece_step(cq.Solid.makeBox(1, 1, 1).wrapped, "star", 0)}, "damaged"),
    ):
        path.write_bytes(assembly_step(written, shapes, "a"))
        with pytest.raises(GeometryError, match=fault):
            verify_assembly_step(path, clutch, solids, "a")
    whole = assembly_step(clutch, solids, "a")
    for name, entity in (("a", b"'a'"), ("star", b"PRODUCT('star','star'")):
        path.write_bytes(whole.replace(entity, entity.replace(name.encode(), b"b")))
        with pytest.raises(GeometryError, match=f"gives the name '{name}' as 'b'"):
            verify_assembly_step(path, clutch, solids, "a")


def test_nudged_gears():
    drive = model("spiral_drive", torque=20, turns=1)
    built = meshes(replace(drive, pieces=(drive.piece("pinion"), drive.piece("gear"))))
    seat = drive.piece("pinion").places[0]
    away = np.linalg.inv(seat) @ place(y=0.3) @ seat  # along the line of centres, however the pinion is turned
    for motion, wanted in ((place(), set()), (place(turn=0.01), {"gear_clearance"}), (away, {"gear_contact"})):
        assert failing(check_gears(drive.motions[0], moved(drive, "pinion", motion), built)) == wanted
