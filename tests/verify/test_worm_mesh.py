import math
import random
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
import worm_grid
from helpers import meshes, model

from knitcad.mechanics.gears import Gear
from knitcad.model.placing import place
from knitcad.profiles.gear import gear_outline
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate, tooth_probe
from knitcad.solids.swept import wire
from knitcad.verify.worm_mesh import check_worm_mesh

SMALL = {"module": 4, "teeth": 31, "starts": 2, "worm_diameter": 40, "backlash": 0.1}


def measured(drive, solid=None):
    wheel = drive.piece("wheel").body
    solid = solid or build_solid(wheel)
    probe = tooth_probe(solid, tessellate(solid, 0.05), wheel.wheel)
    built = meshes(replace(drive, pieces=(drive.piece("worm"),)))
    return {check.name: check for check in check_worm_mesh(drive.motions[0], drive, built, probe)[0]}


def changed(drive, name, **changes):
    return replace(drive, pieces=tuple(replace(p, **changes) if p.name == name else p for p in drive.pieces))


@pytest.mark.parametrize("keys", random.Random(4).sample([k for k in worm_grid.GRID if k["teeth"] < 100], 3), ids=str)
def test_a_sample_of_the_grid(keys):
    fault, clearance, share, _ = worm_grid.measure(keys)
    assert not fault
    assert clearance >= -0.005
    assert share >= 95


def test_a_thin_ring_of_many_teeth_is_verified():
    keys = {"module": 2, "teeth": 101, "starts": 3, "form": "ZN", "worm_diameter": 16}
    assert not worm_grid.measure(keys)[0]


def test_a_helical_wheel_fails():
    """The involute of the true wheel's mid-plane, twisted across the face at the lead angle."""
    drive = model("worm_drive", **SMALL, face_width=20)
    twist = 20 * (8 / 40) / 62
    section = cq.Wire(wire(gear_outline(Gear(4, 31, thinning=0.1), math.pi / 2 + math.pi / 31 - twist / 2), -10))
    helical = cq.Solid.extrudeLinearWithRotation(section, [], (0, 0, -10), (0, 0, 20), math.degrees(twist))
    assert measured(drive)["mesh_contact_share"].value >= 99
    assert 5 < measured(drive, helical.wrapped)["mesh_contact_share"].value < 20


def test_a_worm_out_of_phase_fails():
    drive = model("worm_drive", **SMALL)
    first, second = drive.piece("worm").places
    # Two degrees carry the thread 0.14 mm along its axis, and 0.05 mm of that is play.
    check = measured(changed(drive, "worm", places=(first, second @ place(turn=math.radians(2)))))["mesh_clearance"]
    assert not check.ok
    assert check.value == pytest.approx(0.05 - 4 * math.radians(2), abs=0.012)


def test_a_worm_of_another_form_fails():
    drive, other = model("worm_drive", **SMALL), model("worm_drive", **SMALL, form="ZI")
    assert not measured(changed(drive, "worm", body=other.piece("worm").body))["worm_form"].ok


@pytest.mark.parametrize(("teeth", "hand"), [(31, "right"), (32, "left")])
def test_the_kernel_finds_the_backlash_between_the_placed_solids(teeth, hand):
    """A second method: the kernel's distance from points on the worm's flank to the wheel, as both turn."""
    drive = model("worm_drive", **SMALL | {"teeth": teeth, "hand": hand})
    wheel, worm = (cq.Solid(build_solid(drive.piece(name).body)) for name in ("wheel", "worm"))
    skin, way = wheel.Shells()[0], 1 if hand == "right" else -1
    lead, flank = math.atan(8 / 40), math.radians(20)
    normal_play = 0.05 / math.sqrt(1 + math.tan(lead) ** 2 + math.tan(flank) ** 2)
    for matrix in drive.piece("worm").places:
        # The flanks cross the pitch line a quarter pitch from each thread's middle.
        towards = np.linalg.solve(matrix, [0, 0, 0, 1])[:2]
        turn = math.atan2(towards[1], towards[0])
        middles = (way * 4 * turn + 4 * math.pi * k for k in range(-3, 4))
        along = min((middle + side * math.pi for middle in middles for side in (-1, 1)), key=abs)
        point = np.array([20 * math.cos(turn), 20 * math.sin(turn), along])
        assert worm.Shells()[0].distance(cq.Vertex.makeVertex(*point)) < 1e-3
        # Roll until that point is the pitch point: the worm only slides, and the wheel turns to match.
        shift = -along * matrix[:3, 2]
        roll = np.cross(matrix[:3, 3], shift)[2] / np.linalg.norm(matrix[:3, 3]) / (2 * teeth)
        spot = place(turn=-roll)[:3, :3] @ (matrix[:3, :3] @ point + matrix[:3, 3] + shift)
        assert skin.distance(cq.Vertex.makeVertex(*spot)) == pytest.approx(normal_play, abs=0.012)
        assert not wheel.isInside(tuple(spot))
