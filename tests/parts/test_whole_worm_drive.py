"""The drive round a worm and its wheel: motors, bearings, loads, heat, and what is set at assembly."""

import math
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import calc, design, failed, model, values

import knitcad
from knitcad.mechanics import drag
from knitcad.parts import KINDS
from knitcad.parts.worm_drive.fits import fit_mounting
from knitcad.parts.worm_drive.mounting_pieces import seat_frames
from knitcad.pipeline.calculate import work_out
from knitcad.standards.motors import motor_for
from knitcad.standards.thrust_bearings import angular_bearings, crossed_roller_bearings
from knitcad.verify.dimensions import check_fit_sizes

SIZES = {"module": 4, "teeth": 40, "starts": 2, "worm_diameter": 40}
PLAIN = SIZES | {"power": 0.5, "worm_speed": 950}
RELEASED_PIECES = {"wheel", "worm", "ring", "star", "roller", "spring", "cover", "screw"}
RELEASED_MATES = "roller_star roller_ring spring_roller spring_star star_ring cover_star cover_ring roller_cover"
RELEASED_MATES += " ring_wheel screw_wheel screw_ring"


@cache
def ko2():
    worked = work_out(knitcad.load("ko2"), "worms")
    return worked.result, worked.sized, KINDS["worm_drive"].model(worked.sized)


def test_the_ko2_drive_has_all_its_members_and_little_bronze():
    result, _, assembly = ko2()
    counts = {piece.name: len(piece.places) for piece in assembly.pieces}
    assert result.ok
    assert RELEASED_PIECES <= set(counts) <= set(KINDS["worm_drive"].pieces)
    assert set(RELEASED_MATES.split()) <= {f"{mate.piece}_{mate.other}" for mate in assembly.mates}
    assert {counts[name] for name in ("motor", "coupling", "key", "seal", "carrier", "wheel_bearing")} == {2}
    assert values(result)["rim_mass"] == pytest.approx(assembly.piece("wheel").mass, rel=1e-3)
    assert assembly.piece("wheel").mass <= 30
    assert check_fit_sizes(assembly, result.fits).ok


def test_the_drives_own_weight_and_inertia_count():
    result, drive, assembly = ko2()
    found = values(result)
    turning = "wheel centre outer_clamp hub ring star cover table carrier"
    mass = sum(len(piece.places) * piece.mass for piece in map(assembly.piece, turning.split()))
    assert found["rotating_mass"] == pytest.approx(mass + 1.5 * drive.rotor.slewing.bearing.mass, rel=0.05)
    assert found["thrust_bearing_load"] == pytest.approx(1000 + 9.81 * found["rotating_mass"] - found["axial_lift"])
    bare = knitcad.calculate(knitcad.load({"drive": dict(knitcad.load("ko2").drive.given), "parts": {
        "p": {"kind": "roller_clutch"}}})).parts["p"]  # fmt: skip
    assert values(bare)["torque"] < found["peak_torque"] * 2.2 / 3.0 < 2 * 48.6  # the motors have 3 kW
    assert found["clutch_torque"] == pytest.approx(found["peak_torque"] * found["ratio"] * found["efficiency"])


@pytest.mark.parametrize("power", [0.12, 0.55, 2.2, 7.5])
def test_a_single_drive_has_bearings_that_exist_and_last(power):
    result = calc("worm_drive", power=power, worm_speed=1400, wheel_speed=50, worms=1)
    found = values(result)
    assert result.ok
    [pair] = [each for each in angular_bearings() if f"{each.number} B" == found["thrust_bearing"]]
    assert found["wheel_bearing"] in {each.number for each in crossed_roller_bearings()}
    # Under the thrust alone, one 40° bearing has P = 0.57·Fa by ISO 281.
    assert (pair.dynamic_rating / (0.57 * found["worm_thrust"])) ** 3 * 1e6 / (60 * 1400) > 20_000
    assert f"{power:g} kW, 4 poles" in found["motor"]
    assert found["centre_distance"] == round(found["centre_distance"])


@pytest.mark.parametrize("hand", ["right", "left"])
def test_each_motor_turns_the_wheel_the_stated_way_and_thrusts_into_the_closed_seat(hand):
    worked = work_out(design("worm_drive", **PLAIN, hand=hand), "p")
    found, drive = values(worked.result), worked.sized
    for at in seat_frames(drive):
        to_motor, to_wheel = at[:3, 2], -at[:3, 3] / np.linalg.norm(at[:3, 3])
        # One who faces the shaft looks towards the motor, so clockwise is positive about that line.
        spin = to_motor * (1 if found["motor_rotation"] == "clockwise" else -1)
        teeth_move = -drive.wheel.thread.hand * spin  # as a nut does on a screw that turns in place
        assert (np.cross(-to_wheel, teeth_move)[2] < 0) == (found["rotation"] == "clockwise")
        assert np.cross(spin, to_wheel)[2] > 0  # the flank lifts the wheel
        assert -teeth_move @ to_motor < 0


def test_one_worm_bears_the_whole_load_when_the_other_motor_is_dead():
    found = values(calc("worm_drive", **PLAIN, peak_torque=0.01))
    assert found["peak_bending_stress"] == pytest.approx(2 * found["bending_stress"])


def test_the_face_is_no_wider_than_the_load_needs():
    keys = PLAIN | {"power": 0.8, "worms": 1, "heat_transfer": 60}
    width = values(calc("worm_drive", **keys))["face_width"]
    assert 12 < width < 30
    assert "contact_stress" in failed(calc("worm_drive", **keys, face_width=width - 1))


def test_backlash_that_heat_would_take_up_fails_and_the_chosen_one_does_not():
    assert failed(calc("worm_drive", **PLAIN, backlash=0.05)) == {"worst_backlash_cold_to_warm"}
    found = values(calc("worm_drive", **PLAIN))
    rise = found["oil_temperature"] - 30
    # Even a housing that is as warm as the oil leaves the difference between bronze and iron.
    assert found["backlash"] - found["warm_backlash"] > 2 * math.tan(math.radians(20)) * 80 * 8e-6 * rise
    assert found["warm_backlash"] >= 0.02


def test_the_cooling_area_is_that_of_the_housing():
    worked = work_out(design("worm_drive", **PLAIN), "p")
    length, width, height = np.ptp(KINDS["worm_drive"].model(worked.sized).piece("housing").body.extents, axis=0) / 1e3
    box = 2 * (length + width) * height + 1.5 * length * width
    assert 0.8 * box < values(worked.result)["cooling_area"] <= box


def test_given_sizes_are_shifted_only_when_that_is_asked_for():
    odd = {"module": 3.15, "teeth": 41, "worm_diameter": 31.5}
    assert values(calc("worm_drive", **odd))["centre_distance"] == pytest.approx(80.325)
    found = values(calc("worm_drive", **odd, centre_distance=80))
    assert found["profile_shift"] == pytest.approx(-0.325 / 3.15)
    assert values(calc("worm_drive", **odd, profile_shift=0.5))["centre_distance"] == pytest.approx(81.9)
    with pytest.raises(knitcad.DesignError, match=r"77\.175 to 83\.475"):
        design("worm_drive", **odd, centre_distance=90)


def test_sizes_are_found_for_a_centre_distance():
    result = calc("worm_drive", power=0.55, worm_speed=1400, wheel_speed=70, centre_distance=100)
    found = values(result)
    assert result.ok
    assert (found["module"] * (found["teeth"] + 2 * found["profile_shift"]) + found["worm_diameter"]) / 2 == (
        pytest.approx(100)
    )


def test_friction_and_the_rims_metal_are_the_users_to_give():
    assert values(calc("worm_drive", **PLAIN, friction=0.1))["efficiency"] == pytest.approx(0.2 * 0.98 / 0.3)
    iron = calc("worm_drive", **PLAIN, wheel_material="cast_iron")
    assert "sliding_speed" in failed(iron)
    assert values(iron)["friction"] > values(calc("worm_drive", **PLAIN))["friction"]


def test_with_no_power_there_are_the_wheel_and_its_worms_and_the_clutch_if_asked():
    assert [piece.name for piece in model("worm_drive", **SIZES).pieces] == ["wheel", "worm"]
    names = {piece.name for piece in model("worm_drive", **SIZES, clutch=True, clutch_torque=60).pieces}
    assert names >= RELEASED_PIECES
    assert "motor" not in names


def test_a_motor_below_its_own_speed_keeps_only_its_torque():
    assert (motor_for(1.1, 1400).power, motor_for(1.1, 1750).mains(1750)) == (1.1, 60)
    slow = motor_for(0.5, 300)
    assert not slow.mains(300)
    assert slow.power * 300 / (6000 / slow.poles) >= 0.95 * 0.5


def failed_mounting_fits(drive):
    found = []
    sheet = SimpleNamespace(fit=lambda name, _, gap, need, *advice: found.append((name, gap, need)))
    fit_mounting(sheet, drive.mounting, drive.rotor, drive.shaft)
    return {name for name, gap, need in found if gap.least < need.least or gap.greatest > need.greatest}


def test_the_stack_along_a_worm_fails_with_general_tolerances():
    _, drive, _ = ko2()
    assert not failed_mounting_fits(drive)
    worm = replace(drive.shaft.turning, spans=())
    loose = replace(drive, shaft=replace(drive.shaft, turning=worm))
    assert {"worm bearing inside its seat", "coupling's hubs off their place"} <= failed_mounting_fits(loose)


def test_the_thrust_bearings_are_clamped_and_go_in_from_outside():
    _, drive, assembly = ko2()
    seat, pair = drive.mounting.thrust_seat, drive.mounting.stations.supports.pair
    assert (seat.inside[-1].step.size.nominal, seat.inside[-1].top) == (pair.outer, seat.top)
    nose = drive.mounting.thrust_cap.outside[0].length
    assert seat.inside[-1].length - nose == pytest.approx(2 * pair.width)
    assert len(assembly.piece("seat_ring").places) == 4


def test_the_clamps_are_stout_and_their_screws_pass_the_hub():
    _, drive, assembly = ko2()
    slewing = drive.rotor.slewing
    assert slewing.clamp_thickness >= slewing.bearing.width / 2
    assert slewing.count >= 24
    [access] = [each for each in drive.rotor.freewheel.hub.features if len(getattr(each, "centres", ())) == 2]
    assert access.hole.size.least > slewing.screw.head_diameter + 1
    bearings, nipples = (assembly.piece(name).places for name in ("wheel_bearing", "nipple"))
    assert [at[2, 3] for at in nipples] == pytest.approx([at[2, 3] + slewing.bearing.width / 2 for at in bearings])


def test_one_carrier_bears_the_whole_torque():
    found = values(ko2()[0])
    assert found["carrier_force"] * found["carrier_circle"] / 2e3 == pytest.approx(found["peak_wheel_torque"])


def test_the_rim_of_a_cool_drive_stays_tight_in_hot_oil():
    _, drive, _ = ko2()
    grip = drive.rotor.centre.steps[0].size.least - drive.rim.bore.greatest
    assert grip > (18.5e-6 - 11.5e-6) * (80 - 20) * drive.rim.bore.nominal


def test_a_tall_clutch_ring_has_its_screws_sunk():
    worked = work_out(design("worm_drive", power=4, worm_speed=950, module=16, teeth=100, starts=4, clutch=True), "p")
    freewheel = worked.sized.rotor.freewheel
    assert worked.result.ok
    assert freewheel.ring.length > freewheel.ring_joint.length > freewheel.ring_joint.clamped


def test_the_wheels_bearing_stands_above_the_oil_and_the_worm_dips_in_it():
    for drive in (ko2()[1], work_out(design("worm_drive", **PLAIN), "p").sized):
        oil = drive.mounting.housing.oil_level
        assert -drive.wheel.thread.root_radius <= oil <= drive.rotor.bearing_bottom - 4
        assert drive.rotor.centre.outside[0].length > drive.rim.width / 2


def test_the_oil_gives_off_its_losses_and_thins_as_it_warms():
    still, fanned = (values(calc("worm_drive", **PLAIN, heat_transfer=k)) for k in (15, 60))
    for found in (still, fanned):
        given_off = found["heat_transfer"] * found["cooling_area"] * (found["oil_temperature"] - 30)
        assert given_off == pytest.approx(500 * (1.02 - found["efficiency"]) + found["idle_loss"])
    assert fanned["idle_loss"] > 1.2 * still["idle_loss"]


def test_churning_in_a_narrow_gap_is_petroffs_loss():
    radius, length, gap, omega, dynamic = 0.05, 0.1, 1e-4, 2 * math.pi, 1050 * 300e-6
    petroff = 2 * math.pi * dynamic * omega**2 * radius**3 * length / gap
    assert drag.churning(100, 100, 100.2, 60, 300) == pytest.approx(petroff, rel=0.01)


def test_the_motors_carry_the_machine_and_the_drives_own_drag():
    result, drive, _ = ko2()
    assert 0.55 * (22.1 * 950 / 9549 + values(result)["idle_loss"] / 1e3) <= drive.mounting.duty.motor.power


def test_the_take_down_hangs_from_a_face_that_is_open_from_above():
    _, drive, _ = ko2()
    hangers, rotor = drive.rotor.hangers, drive.rotor
    assert hangers.on == "hub"
    assert rotor.opening < hangers.circle < rotor.table.bore - 2 * hangers.screw.head_diameter
    assert work_out(design("worm_drive", **PLAIN), "p").sized.rotor.hangers.on == "table"


def test_the_details_of_the_assembly_hold_what_their_captions_name():
    _, _, assembly = ko2()
    plan, _ = assembly.drawing.views
    for name, detail in zip(("thrust_bearing", "worm_bearing", "roller"), plan.details, strict=True):
        piece = assembly.piece(name)
        nearest = min(piece.places, key=lambda at: abs(complex(at[0, 3], at[1, 3]) - detail.centre))
        assert abs(complex(nearest[0, 3], nearest[1, 3]) - detail.centre) < detail.radius
    assert 0 < detail.cut - nearest[2, 3] < np.ptp(piece.body.extents, axis=0)[2]


def test_the_ring_can_be_lifted_and_centred_and_the_clamps_screws_seat():
    _, drive, assembly = ko2()
    freewheel, clamp = drive.rotor.freewheel, drive.rotor.slewing.outer_joint
    assert len(assembly.piece("ring").threads) == 4
    for joint in (freewheel.ring_joint, freewheel.table.joint):
        astray = joint.clearance().hole.position_tolerance + joint.through().hole.position_tolerance
        assert joint.screw.hole - joint.screw.diameter - astray >= 0.25
    sunk = clamp.clearance(sunk=1).hole
    astray = sunk.position_tolerance + clamp.blind_hole.position_tolerance
    assert sunk.counterbore[0] > clamp.screw.head_diameter + astray
