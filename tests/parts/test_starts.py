"""A spring's duty and a mechanism's benefit: preload, the drive's stiffness, soft starters, and the searches."""

import math
from dataclasses import replace

import pytest
from helpers import calc, design, failed, values
from published import KO2_DRIVE

import knitcad
from knitcad.calculation.results import PartResult
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.drive import start_peak
from knitcad.elements.springs.benefit import record_device
from knitcad.elements.springs.device import Device, WindUp
from knitcad.elements.springs.duty import spring_duty
from knitcad.elements.springs.plots import spring_plots
from knitcad.elements.springs.record import record_peak
from knitcad.elements.springs.search import best_preload, settings

STIFF = KO2_DRIVE | {"drive_stiffness": 1200}
DEVICE = Device(0.002, 0.002)


def sheet_for(drive, **keys):
    loaded = design("torsion_spring", drive, **keys)
    return Worksheet(loaded.parts["p"].inputs, loaded.drive, PartResult("torsion_spring"))


def duty_for(drive, **keys):
    return spring_duty(sheet_for(drive, **keys), clutch=False)


def recorded(drive, preload, rate, device=DEVICE, **keys):
    sheet = sheet_for(drive, **keys)
    duty = spring_duty(sheet, clutch=False).fitted(device, preload)
    record_peak(sheet, duty, rate)
    record_device(sheet, duty, rate)
    return sheet.result


def test_a_start_with_no_device_honours_the_drive():
    assert start_peak(sheet := sheet_for(KO2_DRIVE)) == pytest.approx(85.46, abs=0.01)
    assert not sheet.result.values
    assert start_peak(sheet_for(STIFF | {"ramp_time": 0.1})) == pytest.approx(46.0, abs=0.05)
    assert start_peak(sheet_for({"load_torque": 22.1})) is None


def test_a_ramp_on_a_held_load_leaves_the_swing_of_the_closed_form():
    keys = {"inertias": [0.02, 1], "stiffnesses": [200], "resistances": [0, 1000], "motor_torque": 10}
    half_phase = 100 * 0.04 / 2
    peak = values(calc("startup", **keys, ramp_time=0.04))["peak_torques"][0]
    assert peak == pytest.approx(10 * (1 + abs(math.sin(half_phase)) / half_phase), rel=1e-6)
    early = values(calc("startup", **keys, ramp_time=0.04, duration=0.01))["peak_torques"][0]
    assert early == pytest.approx(10 / 0.04 * (0.01 - math.sin(1) / 100), rel=1e-6)


def test_three_masses_need_their_own_stiffnesses():
    with pytest.raises(knitcad.DesignError, match="stiffnesses"):
        design("startup", STIFF, inertias=[1, 1, 1])


@pytest.mark.parametrize("ratio", [1, 6])
def test_a_mechanism_sets_the_three_peaks_side_by_side(ratio):
    result = recorded(STIFF, 44 * ratio, 20 * ratio**2, ratio=ratio)
    found = values(result)
    assert result.ok
    assert found["machine_peak_torque"] == pytest.approx(60.9, abs=0.1)
    assert found["machine_overload"] == pytest.approx(60.9 / 22.1, abs=0.01)
    assert found["peak_torque_without_device"] == pytest.approx(85.5, abs=0.1)
    assert found["peak_torque_with_soft_starter"] == pytest.approx(46.0, abs=0.1)
    assert (found["peak_torque"] / ratio, found["travel"] * ratio) == pytest.approx((48.2, 12.1), abs=0.1)
    assert "machine_peak_torque_if_softer" not in found


def test_an_assumed_stiffness_is_stated_with_what_hangs_on_it():
    result = recorded(KO2_DRIVE, 44, 20)
    assert (result.values["drive_stiffness"].value, result.values["drive_stiffness"].source) == (800, "assumed")
    for name, stiffness in (("softer", 400), ("stiffer", 1600)):
        known = values(recorded(KO2_DRIVE | {"drive_stiffness": stiffness}, 44, 20))
        assert values(result)[f"machine_peak_torque_if_{name}"] == pytest.approx(known["machine_peak_torque"])
    assert any("drive_stiffness is assumed" in note for note in result.notes)


@pytest.mark.parametrize(
    ("drive", "preload", "keys", "checks"),
    [
        (STIFF, 0, {}, {"lowers_peak"}),
        (STIFF, 90, {}, {"lowers_peak"}),
        (STIFF | {"ramp_time": 0.1}, 44, {}, {"lowers_peak"}),
        (STIFF, 24, {}, {"on_stop"}),
        (STIFF, 44, {"max_overload": 2.76}, {"overload_in_tolerance"}),
        (STIFF, 44, {"max_overload": 2.5}, {"overload", "overload_in_tolerance"}),
        (STIFF, 44, {"peak_torque": 46}, {"peak_torque"}),
        (STIFF | {"load_torque": 50}, 60, {}, {"motor_starts"}),
    ],
)
def test_a_device_that_does_not_work_fails(drive, preload, keys, checks):
    assert failed(recorded(drive, preload, 20, **keys)) == checks


def test_vibration_fed_by_a_rising_curve_is_no_credit_to_the_device():
    rising = STIFF | {"torque_curve": [[0, 40], [792, 48.6], [950, 22.1], [1000, 0]], "load_inertia": 0.72}
    duty = duty_for(rising).fitted(DEVICE, 44)
    assert duty.rigid_peak() > 2 * duty.peak_to_beat()
    assert duty.peak_to_beat() < 2 * 48.6


def test_with_no_inertias_the_figures_are_static():
    result = recorded({"load_torque": 20}, 30, 10, peak_torque=40)
    found = values(result)
    assert result.ok
    assert (found["machine_peak_torque"], found["machine_overload"]) == (40, 2)
    assert found["travel"] == pytest.approx(math.degrees(1))
    assert duty_for({"load_torque": 20}, preload=30).peak(10) == 30


def test_a_preload_above_the_given_peak_is_refused():
    with pytest.raises(knitcad.DesignError, match=r"preload.*is above peak_torque"):
        design("torsion_spring", torque=10, peak_torque=20, preload=30)


def test_a_spring_alone_takes_preload_stiffness_and_ramp():
    assert duty_for(STIFF, preload=44).peak(20) == pytest.approx(48.2, rel=0.02)
    assert duty_for(KO2_DRIVE | {"drive_stiffness": 12}).peak(12) == pytest.approx(66.07, abs=0.01)
    assert duty_for(KO2_DRIVE | {"ramp_time": 0.02}).peak(1200) == pytest.approx(49.9, abs=0.1)


@pytest.mark.parametrize("clutch", [False, True])
@pytest.mark.parametrize(("stiffness", "peak"), [(0.38, 37.33), (1.5, 50.23), (6, 66.07)])
def test_a_straight_wind_up_curve_is_the_linear_spring(stiffness, peak, clutch):
    duty = replace(duty_for(KO2_DRIVE), clutch=clutch)
    assert duty.peak(WindUp((0, 1, 2), (0, stiffness, 2 * stiffness))) == pytest.approx(peak, rel=0.005)


def test_the_range_of_torque_counts_a_reversal():
    light = duty_for(KO2_DRIVE | {"load_torque": 2})
    assert light.loads(6).spring_least < -5
    assert light.loads(6).spring_least == pytest.approx(light.loads(WindUp((0, 1), (0, 6))).spring_least, rel=0.02)
    assert replace(light, clutch=True).loads(6).spring_least == 0
    assert light.fitted(DEVICE, 44).loads(20).spring_least == 44


@pytest.mark.parametrize(("power", "speed", "inertia"), [(0.25, 1350, 0.0006), (2.2, 950, 0.018), (7.5, 1450, 0.03)])
def test_the_chosen_setting_helps_in_tolerance_with_little_steel(power, speed, inertia):
    drive = {"motor_power": power, "motor_speed": speed, "motor_inertia": inertia, "load_inertia": 4 * inertia}
    device = Device(0.3 * inertia, 0.1 * inertia)
    duty = duty_for(drive, max_overload=2.9).fitted(device, 0)
    best = settings(duty)[0]
    assert recorded(drive, best.preload, best.stiffness, device, max_overload=2.9).ok
    assert duty.fitted(device, best.preload).overload(1.16 * best.stiffness) > 2.9
    assert best.energy < settings(duty, preload=0)[0].energy / 10
    assert best_preload(duty, best.stiffness) == pytest.approx(duty.run_up_torque, rel=0.11)


def test_a_given_peak_torque_bounds_the_chosen_setting():
    best = settings(duty_for(STIFF, peak_torque=50).fitted(DEVICE, 0))[0]
    assert recorded(STIFF, best.preload, best.stiffness, peak_torque=50).ok
    assert not recorded(STIFF, best.preload, 1.16 * best.stiffness, peak_torque=50).ok


def test_with_no_max_overload_a_mechanism_aims_to_help():
    assert duty_for(STIFF).aim is None
    assert duty_for(STIFF).fitted(DEVICE, 0).aim == pytest.approx(0.8 * 85.46 / 22.1, rel=1e-3)
    assert duty_for(STIFF, max_overload=10).fitted(DEVICE, 0).aim == pytest.approx(0.9 * 85.46 / 22.1, rel=1e-3)


def test_an_aim_out_of_reach_gives_the_nearest_setting_within_the_travel():
    duty = duty_for(KO2_DRIVE | {"drive_stiffness": 300}, max_overload=1.5).fitted(DEVICE, 0)
    nearest = settings(duty, max_travel=1)[0]
    assert nearest.travel <= 1
    assert 1.5 < nearest.overload < 64.4 / 22.1


def test_the_plots_show_the_peaks_that_are_recorded():
    sheet = sheet_for(STIFF)
    duty = spring_duty(sheet, clutch=False).fitted(DEVICE, 44)
    record_peak(sheet, duty, 20)
    torques, _ = sheet.plots[0]()
    assert [max(series.y) for series in torques.series] == pytest.approx([85.5, 60.9, 48.2], rel=0.005)
    _, trade = spring_plots(duty, 20, 1, 60, lambda stiffness, peak: peak**2 / stiffness / 100)
    assert trade.series[1].y == [pytest.approx(60.9, abs=0.1)]
