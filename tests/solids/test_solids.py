"""Solids held against closed forms, through the kernel's own geometry and not knitcad's."""

import math
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
import random_designs
from helpers import MECHANISMS, design, model
from scipy.optimize import brentq

import knitcad
from knitcad.export.stl import stl_bytes
from knitcad.model.bodies import Turned, Worm, WormWheel, mesh_tolerance
from knitcad.model.coil import Coil
from knitcad.parts import KINDS
from knitcad.solids.build import build_solid
from knitcad.solids.kernel import explain
from knitcad.solids.mesher import tessellate
from knitcad.verify.slivers import verify_no_slivers
from knitcad.verify.solid import verify_solid
from knitcad.verify.stl import verify_stl


def solid(kind, piece=None, **keys):
    return knitcad.solid(design(kind, **keys), "p", piece)


def test_a_polynomial_flank_is_exact_in_step(tmp_path):
    knitcad.build(design("cam", stroke=12, length=12, steepness=4 / 3), tmp_path, formats=["step"])
    edges = cq.importers.importStep(str(tmp_path / "step/p.step")).edges("%BSPLINE").vals()
    assert len(edges) == 4
    for point in (edge.positionAt(t) for edge in edges for t in np.linspace(0, 1, 9)):
        x = min(point.x, 12 - point.x) / 12
        y = 1 - 10 / 3 * x**2 + 40 / 3 * x**4 - 64 / 3 * x**5 + 32 / 3 * x**6
        assert point.y == pytest.approx(12 * (y if point.x <= 6 else 1 - y), abs=1e-8)


@pytest.mark.parametrize(("direction", "metal"), [("stitch", 1), ("raising", -1)])
def test_the_metal_stands_a_butt_radius_off_the_path_on_its_own_side(direction, metal):
    cam = solid("cam", stroke=10, length=20, law="harmonic", direction=direction, butt_radius=1.5)
    for x in (0.5, 4, 10, 17):
        y = 5 + metal * 5 * math.cos(math.pi * x / 20)
        assert cam.distance(cq.Vertex.makeVertex(x, y, 2)) == pytest.approx(1.5, abs=1e-4)
        assert cam.isInside((x, y + metal * 3, 2))


def test_a_wrapped_cam_lies_round_the_cylinder():
    flat, curved = (solid("cam", stroke=10, length=40, cylinder_diameter=100, wrap=wrap) for wrap in (False, True))
    assert {round(math.hypot(v.X, v.Y), 5) for v in curved.Vertices()} == {50.2, 54.2}
    assert curved.Volume() == pytest.approx(flat.Volume() * 52.2 / 50, rel=1e-5)


@pytest.mark.parametrize(("hand", "way"), [("right", 1), ("left", -1)])
def test_a_coil_is_round_wire_on_a_helix_of_its_hand(hand, way):
    keys = {"torque": 5, "wire_diameter": 4, "mean_diameter": 20, "pitch": 12, "coils": 2.3, "hand": hand}
    plain, legged = solid("torsion_spring", **keys, ends="plain"), solid("torsion_spring", **keys, leg_length=15)
    assert plain.Volume() == pytest.approx(4 * math.pi * 2.3 * math.hypot(20 * math.pi, 12), rel=1e-4)
    assert legged.Volume() - plain.Volume() == pytest.approx(4 * math.pi * 30, rel=1e-3)
    assert plain.Shells()[0].distance(cq.Vertex.makeVertex(0, way * 10, 2 + 3)) == pytest.approx(2, abs=1e-3)


def test_a_spiral_holds_its_whole_strip():
    keys = {"thickness": 1.5, "width": 17, "strip_length": 2000, "inner_diameter": 60, "outer_diameter": 180}
    assert solid("spiral_spring", torque=5, ends="plain", **keys).Volume() == pytest.approx(1.5 * 17 * 2000, rel=1e-5)


@pytest.mark.parametrize(("teeth", "shift"), [(20, 0), (13, 0.4), (47, -0.2)])
def test_gear_flanks_are_involutes(teeth, shift):
    outline = model("spur_gear", module=2, teeth=teeth, profile_shift=shift, backlash=0.1).pieces[0].flat.outer
    points, alpha = outline.points(1e-3), math.radians(20)
    points = points[(abs(points) > teeth + 2 * shift - 0.6) & (abs(points) < teeth + 2 + 2 * shift - 0.01)]
    pressure, pitch = np.arccos(teeth * math.cos(alpha) / abs(points)), math.tau / teeth
    half = (math.pi + 4 * shift * math.tan(alpha) - 0.05) / (2 * teeth) + math.tan(alpha) - alpha
    off_centre = abs((np.angle(points / 1j) + pitch / 2) % pitch - pitch / 2)
    assert len(points) > 10 * teeth
    assert off_centre == pytest.approx(half - np.tan(pressure) + pressure, abs=1e-5)


def test_rollers_touch_both_races():
    clutch = knitcad.solid(design("roller_clutch", torque=100, race_diameter=100, rollers=5), "p")
    placed = {child.name: child.obj.moved(child.loc) for child in clutch.children}
    for name in ("roller-1", "roller-4"):
        for race in ("star", "ring"):
            assert placed[name].distance(placed[race]) < 1e-6
            assert placed[name].intersect(placed[race]).Volume() < 1e-6


@pytest.mark.parametrize(("rotation", "hand"), [("clockwise", -1), ("counterclockwise", 1)])
def test_drive_torque_closes_the_coupling_spring(rotation, hand):
    # The hub turns the upper end. A coil gains turns when that end goes on the way the wire was running.
    assert model("spring_coupling", torque=10, rotation=rotation).piece("spring").body.hand == hand


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", [2, 3])
def test_a_random_design_ends_in_files_or_a_refusal(kind, seed):
    # Of a mechanism only the design with keys anywhere in their ranges is built, since ko2 holds a plausible one.
    assert not random_designs.run(kind, seed, calc_only=kind in MECHANISMS and seed == 2)[2]


def test_a_missing_system_library_is_named_with_its_package():
    assert "apt-get install libgl1" in explain(ImportError("libGL.so.1: cannot open shared object file"))


def verified(body):
    made = verify_solid(build_solid(body), body)
    mesh = tessellate(made, mesh_tolerance(body))
    verify_no_slivers(made, mesh)
    verify_stl(stl_bytes([mesh]), body, mesh.tolerance)
    return cq.Solid(made)


@pytest.mark.parametrize(("land", "tip_faces"), [(0.005, 1), (0.015, 3)])
def test_a_wheel_whose_throat_ends_just_short_of_its_side(land, tip_faces):
    wheel = model("worm_drive", module=2, teeth=28, starts=1, worm_diameter=20).piece("wheel").body.wheel
    narrow = replace(wheel, width=2 * (wheel.throat_end + land))
    sides_and_bore, flanks_and_root = 5, 3
    faces = verified(WormWheel(narrow, 20, 1, ())).Faces()
    assert len(faces) == sides_and_bore + wheel.teeth * (flanks_and_root + tip_faces)


def test_an_involute_worm_whose_root_is_on_its_base_circle():
    worm = model("worm_drive", module=1, teeth=30, starts=4, worm_diameter=10, form="ZI").piece("worm").body

    def above_base(diameter):
        thread = replace(worm.thread, diameter=diameter)
        return thread.root_radius - thread.base_radius

    thread = replace(worm.thread, diameter=brentq(above_base, 6, 14))
    root = 2 * thread.root_radius
    shafts = (Turned.stepped(-8, (root - 1, 5)), Turned.stepped(3, (root - 1, 5)))
    assert verified(Worm(thread, 6, shafts)).isValid()


@pytest.mark.parametrize("wire", [12, 20, 140])
def test_a_thick_wire_closes(wire):
    coil = Coil(wire, 4.5 * wire, 1.1 * wire, 1.3, 1, "radial", wire, 2 * wire)
    assert cq.Solid(build_solid(coil)).Volume() == pytest.approx(coil.volume, rel=3e-4)


def test_the_bend_of_an_axial_leg_is_no_sliver_on_a_coil_that_is_nearly_straight():
    verified(Coil(wire=0.1, mean=0.78, pitch=200, coils=2, hand=-1, ends="axial", bend_radius=0.15, leg_length=1))
