"""Every check of every kind fails for some design, and says what to change."""

import pytest
from helpers import calc, failed
from published import KO2_DRIVE

import knitcad
from knitcad.pipeline.sources import templates

SPIRAL = {"torque": 5, "thickness": 1.5, "width": 20, "inner_diameter": 30, "outer_diameter": 150, "strip_length": 2500}
TORSION = {"torque": 5, "wire_diameter": 5, "mean_diameter": 40, "coils": 10}
START = {"inertias": [0.018, 0.072], "stiffnesses": [6], "resistances": [0, 22.1], "motor_torque": 48.6}
WORM = {"module": 4, "teeth": 40, "starts": 2, "worm_diameter": 40, "power": 0.5, "worm_speed": 950}
CLUTCH = {"torque": 90, "race_diameter": 100, "rollers": 5, "roller_diameter": 12, "roller_length": 18}
GEAR = {"teeth": 20, "module": 3, "face_width": 30, "torque": 40, "bore": 20}
PULLEY = {"diameter": 125, "section": "A", "grooves": 2, "power": 2, "speed": 950, "bore": 25}
COUPLING = {"torque": 22, "shaft_diameter": 28}
DRIVE = {"torque": 60, "turns": 1, "module": 3, "pinion_teeth": 30, "shaft_diameter": 25}
TRACK = {"cylinder_diameter": 450, "feeders": 30, "stroke": 10}


def segments(*rows):
    return {"segments": [{"motion": motion, **keys} for motion, keys in rows]}


# For each kind: a design that passes, then changes to it, each with the checks that must then fail.
CASES = {
    "cam": ({"stroke": 12, "length": 14}, [
        ({"length": 9}, "peak_angle"),
        ({"butt_radius": 6}, "undercut"),
        ({"holes": 3, "hole_diameter": 4.4}, "hole_wall"),
        ({"wrap": True, "cylinder_diameter": 20, "length": 70}, "wrap_angle"),
        ({"wrap": True, "cylinder_diameter": 20, "hole_diameter": 5}, "hole_size"),
    ]),
    "spiral_spring": (SPIRAL, [
        ({"peak_torque": 10}, "bending_stress fatigue"),
        ({"peak_torque": 7}, "fatigue"),
        ({"outer_diameter": 77}, "room_to_wind coil_gap"),
        ({"strip_length": 300}, "free_coils"),
        ({"strip_length": 90_000}, "coil_limit"),
        ({"inner_diameter": 10}, "arbor"),
        ({"turns": 5}, "wind_up"),
        ({"drive": KO2_DRIVE, "max_overload": 1.1}, "overload"),
        ({"drive": KO2_DRIVE | {"load_torque": 60}}, "motor_starts"),
    ]),
    "torsion_spring": (TORSION, [
        ({"peak_torque": 20}, "bending_stress fatigue"),
        ({"hub_diameter": 34}, "loaded_bore"),
        ({"pitch": 5.05}, "coil_gap"),
        ({"mean_diameter": 16}, "index"),
        ({"mean_diameter": 70}, "index"),
        ({"max_outer_diameter": 40, "max_body_length": 30}, "outer_diameter body_length"),
        ({"wire_diameter": 8, "material": "A228"}, "wire_grade"),
        ({"angle": 90}, "wind_up"),
    ]),
    "startup": (START, [
        ({"motor_torque": 20}, "motor_starts"),
        ({"motor_torque": 22.1}, "motor_starts"),
        ({"max_overload": 3}, "overload"),
        ({"stiffnesses": [1e10], "duration": 3600}, "simulation_finished"),
    ]),
    "worm_drive": (WORM, [
        ({"power": 60}, "torque_capacity contact_stress tooth_bending worm_deflection worm_shaft worm_key bolt_shear"),
        ({"worm_speed": 9000}, "sliding_speed"),
        ({"teeth": 17}, "undercut"),
        ({"backlash": 1.6, "pressure_angle": 25, "teeth": 16}, "pointed_teeth"),
        ({"supported_weight": 100}, "axial_lift"),
        ({"hand": "left", "rotation": "clockwise"}, "lift_direction"),
        ({"min_wheel_diameter": 200, "min_bore": 200}, "wheel_diameter root_diameter clear_bore"),
        ({"worm_diameter": 20, "starts": 4, "form": "ZI", "pressure_angle": 25}, "worm_core worm_tip"),
        ({"worm_diameter": 8, "module": 1.6}, "worm_end"),
        ({"wheel_speed": 20}, "wheel_speed"),
        ({"face_width": 50}, "face_width"),
        ({"bearing_span": 40}, "bearing_span"),
        ({"wheel_bore": 140}, "wheel_rim"),
        ({"bolts": 96}, "bolt_spacing"),
    ]),
    "roller_clutch": (CLUTCH, [
        ({"torque": 9000, "bore": 30}, "contact_pressure key_pressure ring_bolt_shear"),
        ({"wedge_angle": 12}, "wedging"),
        ({"roller_diameter": 25}, "roller_size"),
        ({"rollers": 14}, "pocket_land"),
        ({"outer_diameter": 100.5}, "ring_stress ring_wall"),
        ({"bore": 70}, "star_wall"),
        ({"race_diameter": 400, "bore": 360, "torque": 9000}, "star_stress star_bolt_shear"),
    ]),
    "spur_gear": (GEAR, [
        ({"torque": 900}, "bending_stress contact_stress key_pressure"),
        ({"teeth": 12, "profile_shift": 0}, "undercut"),
        ({"teeth": 12, "profile_shift": 0.8}, "tip_thickness"),
        ({"bore": 40}, "rim"),
    ]),
    "pulley": (PULLEY, [
        ({"diameter": 50}, "least_diameter wall"),
        ({"speed": 6000}, "belt_speed"),
        ({"power": 30}, "belt_pull key_pressure"),
        ({"hub_length": 12}, "hub_length"),
    ]),
    "spring_coupling": (COUPLING, [
        ({"shaft_diameter": 8}, "shaft_stress key_pressure"),
        ({"shaft_diameter": 60, "shaft_length": 12}, "shaft_length"),
        ({"spring_wire_diameter": 3, "spring_mean_diameter": 30}, "spring_bending_stress spring_loaded_bore"),
        ({"torque": 300, "spring_wire_diameter": 7, "spring_mean_diameter": 70}, "leg_seat_pressure"),
    ]),
    "spiral_drive": (DRIVE, [
        ({"pinion_teeth": 17, "module": 1}, "gear_holds_spring gear_bending_stress pinion_contact_stress"),
        ({"pinion_teeth": 200}, "gear_teeth"),
        ({"shaft_diameter": 8}, "drive_shaft_stress drive_key_pressure"),
        ({"clutch_bore": 8}, "intermediate_shaft_stress"),
        ({"clutch_roller_length": 4, "clutch_race_diameter": 63}, "clutch_key_room"),
        ({"clutch_bore": 80}, "pinion_rim"),
        ({"clutch_race_diameter": 340, "clutch_bore": 30}, "clutch_room"),
        ({"clutch_race_diameter": 400}, "intermediate_shaft"),
        ({"spring_inner_diameter": 40}, "bush_wall"),
    ]),
    "cam_track": (TRACK, [
        ({"feeders": 120}, "feeders_fit"),
        ({"cylinder_speed": 5}, "needle_acceleration"),
        ({"holes": 9, "hole_diameter": 5}, "hole_wall"),
        ({"cylinder_diameter": 40, "feeders": 1, "hole_diameter": 10}, "hole_size"),
        (segments(("rise", {"height": 10}), ("fall", {"height": 9})), "path_closes"),
        (segments(("rise", {"length": 4}), ("fall", {})), "peak_angle pressure_angle undercut"),
        (segments(("rise", {"law": "linear"}), ("fall", {})), "speed_jump"),
        (segments(("rise", {"law": "shockless"}), ("dwell", {}), ("fall", {})), "acceleration_jump"),
    ]),
}  # fmt: skip


@pytest.mark.parametrize("kind", CASES)
def test_the_plain_design_passes(kind):
    assert not failed(calc(kind, **CASES[kind][0]))


@pytest.mark.parametrize(
    ("kind", "change", "names"),
    [pytest.param(kind, *row, id=f"{kind} {row[1]}") for kind, (_, rows) in CASES.items() for row in rows],
)
def test_check_fails_and_says_by_how_much(kind, change, names):
    result = calc(kind, **CASES[kind][0] | change)
    assert set(names.split()) <= failed(result)
    for check in (check for check in result.failed if check.name in names.split()):
        assert "over the limit of" in check.advice or "short of the required" in check.advice
        assert "`" not in check.advice


def test_no_check_of_a_template_is_missing_above():
    covered = {name for _, rows in CASES.values() for _, names in rows for name in names.split()}
    results = (knitcad.calculate(knitcad.load(name)) for name in templates())
    names = {check.name for result in results for part in result.parts.values() for check in part.checks}
    # A mechanism puts a prefix before the checks of the kinds that it contains.
    assert not {name for name in names if name not in covered and name.partition("_")[2] not in covered}
