"""The coupling meets its aims, and its figures agree with its solids and with a frame of beams."""

import math
import re
from types import SimpleNamespace

import numpy as np
import pytest
import trimesh
from helpers import calc, design, failed, meshes, model, values
from published import KO2_DRIVE
from wire_frame import WireFrame

import knitcad
from knitcad.model.coil import Coil
from knitcad.model.placing import place, placed
from knitcad.parts.spring_coupling import shape
from knitcad.parts.spring_coupling.job import device
from knitcad.pipeline.calculate import work_out
from knitcad.verify.shrinking import shrunk

KO2 = KO2_DRIVE | {"drive_stiffness": 800}
KEYS = {"max_overload": 3.0, "shaft_diameter": 28}
RELEASED_PIECES = {"shaft", "key", "thrust_washer", "pulley", "spring", "hub", "washer", "screw"}
RELEASED_MATES = {
    "key shaft", "key hub", "hub shaft", "pulley hub", "thrust_washer shaft", "thrust_washer hub", "washer hub",
    "screw washer", "screw shaft", "spring hub", "spring pulley", "pulley thrust_washer", "washer shaft",
}  # fmt: skip


@pytest.fixture(scope="module", params=["clockwise", "counterclockwise"])
def built(request):
    worked = work_out(design("spring_coupling", KO2, **KEYS, rotation=request.param), "p")
    assembly = shape.model(worked.sized)
    way = 1 if request.param == "counterclockwise" else -1
    return SimpleNamespace(
        result=worked.sheet.result, layout=worked.sized.layout, assembly=assembly, meshes=meshes(assembly), way=way
    )


def solids(built, *names):
    """Each instance's density in kg/mm³, and its mesh in place."""
    assembly, found = built.assembly, built.meshes
    for piece in (assembly.piece(name) for name in names):
        for at in piece.places:
            mesh = trimesh.Trimesh(placed(found[piece.name].vertices, at), found[piece.name].triangles, process=False)
            yield piece.mass / mesh.volume, mesh


def inertia(built, *names):
    return sum(density * mesh.moment_inertia_frame(np.eye(4))[2, 2] for density, mesh in solids(built, *names)) / 1e6


def test_the_ko2_drive_is_held_to_three_times_its_load_within_6_kg_and_160_mm(built):
    found = values(built.result)
    assert built.result.ok
    assert found["machine_overload"] < found["machine_overload_in_tolerance"] <= 3.0
    assert (found["total_mass"] <= 6, found["overall_length"] <= 160) == (True, True)


def test_mass_length_and_inertias_are_those_of_the_solids(built):
    found, names = values(built.result), [piece.name for piece in built.assembly.pieces if piece.name != "shaft"]
    driving = [name for name in names if name not in ("pulley", "bush", "spring")]
    half_spring = inertia(built, "spring") / 2
    assert found["total_mass"] == pytest.approx(sum(d * mesh.volume for d, mesh in solids(built, *names)), rel=0.01)
    assert found["overall_length"] == pytest.approx(max(mesh.bounds[1, 2] for _, mesh in solids(built, *names)))
    assert found["driven_inertia"] == pytest.approx(inertia(built, "pulley", "bush") + half_spring, rel=0.02)
    assert found["driving_inertia"] == pytest.approx(inertia(built, *driving) + half_spring, rel=0.02)


def test_the_unbalance_that_the_flats_leave_is_that_of_the_solids(built):
    assembly, layout = built.assembly, built.layout
    pieces = solids(built, "hub", "pulley", "spring", "carrier", "clamp_screw")
    keyway = 7.85e-6 * 8 * 3.49 * 61 * 15.56j  # counts as filled: its width, mean depth, length and radius
    whole = sum(density * mesh.volume * complex(*mesh.center_mass[:2]) for density, mesh in pieces) + keyway
    carrier_turn = complex(*assembly.piece("carrier").places[0][:2, 0])
    assert abs(whole - layout.unbalance - layout.carrier.unbalance * carrier_turn) < 0.05
    assert abs(whole) < abs(layout.pulley_unbalance) / 2


def test_the_hub_leaves_its_stop_the_way_that_closes_the_coil_and_has_its_travel(built):
    assembly, found, way = built.assembly, built.meshes, built.way
    pulley = shrunk(found["pulley"]).transform(assembly.piece("pulley").places[0][:3])

    def overlaps(degrees):
        at = place(turn=way * math.radians(degrees)) @ assembly.piece("buffer").places[0]
        return (pulley ^ shrunk(found["buffer"]).transform(at[:3])).volume() > 0

    travel = values(built.result)["stop_travel"]
    assert [overlaps(degrees) for degrees in (-1, 0, travel, travel + 3)] == [True, False, False, True]
    assert assembly.piece("spring").body.hand == way
    at_far_end = values(built.result)["preload"] + values(built.result)["spring_stiffness"] * math.radians(travel + 3)
    assert values(built.result)["jam_torque"] > at_far_end
    assert travel > values(built.result)["spring_travel"]


@pytest.mark.parametrize("preload", [0, 20])
def test_the_released_pieces_and_their_fits_keep_their_names(preload):
    assembly = model("spring_coupling", torque=10, preload=preload)
    names = {piece.name for piece in assembly.pieces}
    assert names >= RELEASED_PIECES
    assert {f"{mate.piece} {mate.other}" for mate in assembly.mates} >= RELEASED_MATES
    assert ("buffer" in names, assembly.piece("shaft").source) == (bool(preload), "existing")


@pytest.mark.parametrize("sizes", [(9, 72, 3.5), (9, 72, 4.25), (4, 48, 6), (12, 90, 11.75), (6, 36, 5)])
def test_the_rate_on_its_seats_lies_within_the_limits_that_are_simulated(sizes):
    wire, mean, coils = sizes
    nominal = 206000 * wire**4 / (64e3 * mean * coils)
    seated = WireFrame(Coil(wire, mean, 1.13 * wire, coils, 1, "axial", 1.5 * wire, wire)).seated_rate()
    assert 0.99 <= seated / nominal <= 1 + device(0, 0, coils, 0).stiffening


@pytest.mark.parametrize(
    ("power", "speed", "rotor", "heaviest"),
    [(0.25, 1370, 0.0008, 1.5), (1.5, 2850, 0.0015, 2.5), (7.5, 1450, 0.03, 12), (7.5, 720, 0.12, 30)],
)
def test_small_and_large_drives_get_a_coupling_that_helps(power, speed, rotor, heaviest):
    drive = {"motor_power": power, "motor_speed": speed, "motor_inertia": rotor, "load_inertia": 4 * rotor}
    result = calc("spring_coupling", drive)
    found = values(result)
    assert result.ok
    # A tenth must be taken off. A fifth is aimed at, and traded against mass.
    assert found["machine_peak_torque"] <= 0.85 * found["peak_torque_without_device"]
    assert found["total_mass"] <= heaviest


def test_an_overload_out_of_reach_names_one_that_can_be_had():
    result = calc("spring_coupling", KO2, max_overload=2.5)
    assert failed(result) == {"spring_overload", "overload_in_tolerance", "sizing"}
    best = float(re.search(r"ask for ([\d.]+) or more", result.failed[-1].advice)[1])
    assert best == pytest.approx(values(result)["machine_overload_in_tolerance"], rel=0.015)
    assert calc("spring_coupling", KO2, max_overload=best).ok


def test_the_released_coil_whirls_and_the_released_design_gets_one_that_does_not():
    coil = {"spring_wire_diameter": 11, "spring_mean_diameter": 132, "spring_coils": 17, "preload": 0}
    assert "spring_whirl" in failed(calc("spring_coupling", KO2_DRIVE, **coil, shaft_diameter=28))
    released = calc("spring_coupling", KO2_DRIVE, angle=60, shaft_diameter=28, shaft_length=60)
    assert released.ok
    assert values(released)["spring_whirl_speed"] > 1.25 * 1000


def test_a_shoulder_must_stand_above_its_shaft():
    with pytest.raises(knitcad.DesignError, match="shoulder_diameter"):
        calc("spring_coupling", torque=10, shaft_diameter=28, shoulder_diameter=28)
