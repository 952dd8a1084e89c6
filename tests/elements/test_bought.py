"""Bought parts and shaft fatigue, against published figures and closed forms."""

import math

import pytest
from pytest import approx

from knitcad.calculation.results import PartResult
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements import bearings, screws, shafts
from knitcad.mechanics import fatigue
from knitcad.mechanics import screws as screw_formulas
from knitcad.mechanics.beams import Beam, Force, Span
from knitcad.standards import table
from knitcad.standards.bearings import bearings as all_bearings
from knitcad.standards.bushes import bushes_on
from knitcad.standards.circlips import circlips
from knitcad.standards.screws import dowels, screw_within, set_screws, washer_for
from knitcad.standards.screws import screws as all_screws
from knitcad.standards.shaft_steels import Strength

INCH, KPSI, POUND_INCH = 25.4, 6.895, 0.11298


def failed(check, *arguments):
    sheet = Worksheet(None, None, PartResult("test"))
    verdict = check(sheet, "it", *arguments)
    assert verdict == sheet.result.ok
    return [check.name.removeprefix("it_") for check in sheet.result.failed]


@pytest.mark.parametrize("file", ["screws", "circlips", "bearings", "bushes", "shaft_steels"])
def test_every_table_names_its_source(file):
    assert all(data["source"] for data in table(file).values())


@pytest.mark.parametrize(
    ("diameter", "pitch", "friction", "preload"),
    [(8, 1, 0.10, 20.7), (10, 1.25, 0.12, 31.6), (12, 1.25, 0.14, 46.8), (16, 1.5, 0.12, 87.6)],
)
def test_preload_is_that_of_the_vdi_2230_table(diameter, pitch, friction, preload):
    assert screw_formulas.assembly_preload(diameter, pitch, 640, friction) == approx(1e3 * preload, rel=0.005)


@pytest.mark.parametrize(("diameter", "torque"), [(4, 2.8), (6, 9.5), (8, 23), (12, 79), (20, 390)])
def test_tightening_torque_is_near_that_in_dubbels_handbook(diameter, torque):
    assert screws.tightening_torque(screw_within(diameter, "socket")) == approx(torque, rel=0.12)


def test_every_screw_has_lengths_and_a_washer_and_covers_its_hole():
    for head in ("hexagon", "socket", "countersunk"):
        for screw in all_screws(head):
            assert screw.diameter < washer_for(screw.diameter).bore <= screw.hole < screw.head_diameter
            assert screw.lengths[0] == screw.shortest
    assert all(size.lengths for size in (*set_screws(), *dowels()))


def test_what_is_chosen_passes_and_less_fails():
    screw = screw_within(8)
    assert screws.screw_length(screw, 11, "cast_iron") == 25
    assert not failed(screws.check_engagement, screw, 10, "cast_iron", "")
    assert failed(screws.check_engagement, screw, 10, "aluminium", "") == ["engagement"]
    count = screws.screws_to_grip(screw, 6000)
    assert not failed(screws.check_grip, screw, count, 6000, "")
    assert failed(screws.check_grip, screw, count - 1, 6000, "") == ["grip"]
    assert not failed(screws.check_set_screw, screws.set_screw_for(900), 900, "")
    assert failed(screws.check_set_screw, screws.set_screw_for(600), 900, "") == ["hold"]
    assert not failed(screws.check_dowel, screws.dowel_for(4000, 10), 4000, 10, "")
    assert failed(screws.check_dowel, screws.dowel_for(4000, 10), 4000, 3, "") == ["shear"]


def test_a_grooves_thrust_is_its_area_at_the_tables_yield_strength():
    """The standard's own formula, with its factor of 1.2: so the three columns check each other."""
    for place in ("shaft", "bore"):
        for clip in circlips(place).values():
            area = math.pi * abs(clip.diameter**2 - clip.groove_diameter**2) / 4
            assert 1e3 * clip.groove_thrust == approx(200 * area / 1.2, rel=0.21), clip
            assert 0 < clip.groove_width - clip.thickness < 0.16
    clip = circlips("shaft")[25]
    assert (clip.thrust(200, 0), clip.thrust(900, 0), clip.thrust(900, 3)) == approx((7050, 16_200, 1850))
    assert failed(bearings.check_circlip, clip, 1000, 900, 3, "") == ["thrust"]


def test_a_bearings_mass_goes_with_its_envelope():
    for bearing in all_bearings():
        solid = 7850e-9 * math.pi * (bearing.outer**2 - bearing.bore**2) / 4 * bearing.width
        assert 0.6 < bearing.mass / solid < 0.75, bearing
        assert bearing.bore + 2 * bearing.corner < bearing.abutment < bearing.housing_abutment


def test_the_lightest_bearing_that_lasts_is_chosen():
    duty = bearings.BearingDuty(speed=500, radial=1500, peak_radial=3000)
    bearing = bearings.bearing_for(25, duty)
    assert bearing.number == "6205"
    assert bearings.life(bearing, duty) == approx((14 / 1.5) ** 3 * 1e6 / 30_000)
    assert not failed(bearings.check_bearing, bearing, duty, "")
    assert failed(bearings.check_bearing, bearing, bearings.BearingDuty(500, 1500, 1500, 900), "") == ["life"]
    assert failed(bearings.check_bearing, bearing, bearings.BearingDuty(9000, 0, 6000), "") == ["static_load", "speed"]


def test_a_lining_is_held_to_its_pressure_speed_and_pv():
    bush = next(bush for bush in bushes_on(20) if bush.length == 20)
    assert not failed(bearings.check_sliding, bearings.in_bush(bush, 10_000, 955, 1200, brief=True), "")
    assert failed(bearings.check_sliding, bearings.in_bush(bush, 13_000, 955, 1200), "") == ["pressure", "pv"]
    assert failed(bearings.check_sliding, bearings.in_bush(bush, 10, 3000, 10), "") == ["speed"]


def test_shigleys_shaft_shoulder():
    """Example 7-1: Kf 1.58, Kfs 1.37 and Se 29.3 kpsi give a safety of 1.62 by Goodman's line."""
    steel = Strength(105 * KPSI, 82 * KPSI)
    notch = fatigue.shoulder(1.1 * INCH, 1.65 * INCH, 0.11 * INCH, steel.tensile)
    assert (notch.bending, notch.torsion) == approx((1.58, 1.37), rel=0.03)
    assert fatigue.endurance_limit(steel.tensile, notch.diameter) == approx(29.3 * KPSI, rel=0.005)
    load = shafts.Loading(1260 * POUND_INCH, 1100 * POUND_INCH)
    assert shafts.running_safety(shafts.Section("", notch, load, load), steel) == approx(1.62, rel=0.02)


def test_shigleys_goodman_diameter():
    """Problem 7-1 (d): with a moment and a torque that both swing, 1.073 in gives a safety of 2."""
    notch = fatigue.Notch(1.073 * INCH, 2.2, 1.8)
    amplitude = fatigue.notch_stress(notch, 600 * POUND_INCH, 400 * POUND_INCH)
    mean = fatigue.notch_stress(notch, 500 * POUND_INCH, 300 * POUND_INCH)
    assert fatigue.goodman_safety(amplitude, mean, 30 * KPSI, 100 * KPSI) == approx(2, rel=0.002)


def test_few_starts_may_load_a_shaft_more_than_many():
    steel = Strength(900, 650)
    sections = [shafts.Section("keyseat", fatigue.keyseat(25, 900), shafts.Loading(40, 50), shafts.Loading(170, 150))]
    assert not failed(shafts.check_fatigue, sections, steel, 1e4, "")
    assert failed(shafts.check_fatigue, sections, steel, 1e6, "") == ["start_fatigue"]


def test_an_overhung_stepped_shaft_bends_as_the_closed_form_says():
    span, overhang, force = 120, 50, 800j
    beam = Beam([Span(0, span, 30), Span(span, span + overhang, 20)], (0, span), [Force(span + overhang, force)])
    thick, thin = (210_000 * math.pi * diameter**4 / 64 for diameter in (30, 20))
    slope = force * overhang * span / (3 * thick)
    assert beam.slope(span) == approx(slope, rel=1e-3)
    assert beam.deflection(span + overhang) == approx(slope * overhang + force * overhang**3 / (3 * thin), rel=1e-3)
    assert not failed(shafts.check_slope, beam, "")
    assert failed(shafts.check_slope, Beam([Span(0, 400, 15)], (0, 400), [Force(200, 800)]), "") == ["slope"]
