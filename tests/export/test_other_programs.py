"""STEP files as an older OpenCascade meshes them, and cut files as LibreCAD draws them."""

import math

import numpy as np
import pytest
import shapely
import trimesh
from helpers import CAM, design, librecad_picture, model, occt_import_js

import knitcad
from knitcad.export.dxf import cut_file
from knitcad.export.step import piece_step
from knitcad.export.stl import stl_bytes
from knitcad.model.bodies import mesh_tolerance
from knitcad.model.coil import Coil
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate
from knitcad.verify.step import verify_step
from knitcad.verify.stl import verify_stl


def as_mesh(body):
    return trimesh.Trimesh(np.reshape(body["vertices"], (-1, 3)), np.reshape(body["triangles"], (-1, 3)))


@pytest.mark.parametrize("template", ["cam", "spur_gear", "torsion_spring", "roller_clutch"])
def test_occt_import_js_finds_the_bodies_of_a_template(built, template):
    folder, results = built(template)
    [name] = results.parts
    [found] = occt_import_js(folder / f"step/{name}.step")
    ours = trimesh.load_mesh(folder / f"stl/{name}.stl")
    assert (found["name"], len(found["bodies"])) == (name, ours.body_count)
    # Its mesh is coarse, and chords take a few per cent off a round wire.
    assert sum(as_mesh(body).volume for body in found["bodies"]) == pytest.approx(ours.volume, rel=0.03)


@pytest.mark.parametrize(
    "coil",
    [
        Coil(wire=0.508, mean=6.858, pitch=0.508, coils=4.25, hand=1, ends="tangent", bend_radius=1, leg_length=10),
        Coil(wire=5, mean=20, pitch=5, coils=1.6, hand=-1, ends="axial", bend_radius=7.5, leg_length=12),
    ],
    ids=["fine", "stout"],
)
def test_a_close_wound_coil_is_sound_and_stays_round(tmp_path, coil):
    solid, path = build_solid(coil), tmp_path / "coil.step"
    path.write_bytes(piece_step(solid, "coil", 0))
    mesh = tessellate(verify_step(path, coil, solid, "coil")[0], mesh_tolerance(coil))
    verify_stl(stl_bytes([mesh]), coil, mesh.tolerance)
    [found] = occt_import_js(path)
    [theirs] = map(as_mesh, found["bodies"])
    assert theirs.is_watertight
    assert theirs.volume == pytest.approx(math.pi * coil.wire**2 / 4 * coil.wire_length, rel=0.03)


def test_occt_import_js_meshes_a_worm_wheel(tmp_path):
    wheel = model("worm_drive", module=2, teeth=28, starts=1, worm_diameter=20).piece("wheel").body
    (tmp_path / "wheel.step").write_bytes(piece_step(build_solid(wheel), "wheel", 0))
    [found] = occt_import_js(tmp_path / "wheel.step")
    [theirs] = map(as_mesh, found["bodies"])
    assert theirs.volume == pytest.approx(wheel.volume, rel=0.005)


def test_occt_import_js_reads_the_names(tmp_path):
    names = ["демпфер-привода", "凸轮 x^2", "it's, 5°", "пружина " * 9 + "1"]
    results = knitcad.build(knitcad.load({"parts": dict.fromkeys(names, CAM)}), tmp_path, formats=["step"])
    found = occt_import_js(*(tmp_path / results.parts[name].files[0] for name in names))
    assert [file["name"] for file in found] == names


@pytest.mark.parametrize("shop", [{"dxf_curves": "splines"}, {"dxf_version": "R12"}], ids=["splines", "R12"])
@pytest.mark.parametrize(
    ("kind", "keys"),
    [("cam", {"stroke": 12, "holes": 2}), ("spur_gear", {"module": 2, "teeth": 17})],
    ids=["cam", "gear"],
)
def test_librecad_draws_the_whole_of_a_cut_file(tmp_path, kind, keys, shop):
    true = model(kind, **keys).pieces[0].flat
    (tmp_path / "cut.dxf").write_bytes(cut_file(true, "cut", design(kind, shop=shop, **keys).shop))
    rows, columns = np.nonzero(librecad_picture(tmp_path / "cut.dxf", tmp_path))
    ink, outline = np.column_stack([columns, -rows]), true.polygon(0.001).boundary
    low, high = np.reshape(outline.bounds, (2, 2))
    pixel = ((high - low) / np.ptp(ink, axis=0)).max()
    drawn = shapely.points(low + (ink - ink.min(axis=0)) * pixel)
    wanted = shapely.points(shapely.get_coordinates(outline.segmentize(0.2)))
    assert shapely.distance(drawn, outline).max() < 3 * pixel
    assert shapely.STRtree(drawn).query_nearest(wanted, return_distance=True)[1].max() < 3 * pixel
