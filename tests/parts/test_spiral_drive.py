"""The spiral drive: what it promises for the KO-2, and its stop, shafts and masses against second methods."""

import math
from functools import cache

import numpy as np
import pytest
from give_back import chosen_sizes
from helpers import calc, design, failed, values
from published import KO2_DRIVE
from pytest import approx

from knitcad.machining import Step, Turning
from knitcad.model.placing import placed
from knitcad.model.sizes import Size
from knitcad.parts import KINDS
from knitcad.parts.spiral_drive.seating import KeyedSeat
from knitcad.parts.spiral_spring import sizing as spring_sizing
from knitcad.pipeline.calculate import work_out

KO2 = KO2_DRIVE | {"drive_stiffness": 800}


@cache
def worked(**keys):
    return work_out(design("spiral_drive", KO2, **keys), "p")


@cache
def assembly(**keys):
    return KINDS["spiral_drive"].model(worked(**keys).sized)


def test_the_ko2_drive_is_held_to_two_and_a_half_times_its_load_within_20_kg():
    result = worked(max_overload=2.5).result
    found = values(result)
    assert not failed(result)
    assert found["machine_overload"] <= found["machine_overload_in_tolerance"] <= 2.5
    assert found["total_mass"] <= 20
    assert found["preload"] > 1.1 * found["torque"]
    assert all(fit.least > 0 for fit in result.fits if fit.type == "running")


def test_a_spring_that_bears_the_peak_only_as_drawn_fails():
    strip = {"thickness": 6, "width": 68, "strip_length": 533, "inner_diameter": 84, "outer_diameter": 132}
    result = worked(preload=246, **{f"spring_{key}": size for key, size in strip.items()}).result
    found = values(result)
    assert found["spring_greatest_stress"] < found["spring_allowable_stress"] < found["spring_worst_stress"]
    assert "spring_bending_stress" in failed(result)


def test_the_jam_is_the_whole_tension_of_the_belts_at_their_tightest():
    found = values(worked(max_overload=2.5).result)
    pull = found["pulley_grooves"] * 2 * 1.1 * found["belt_tension"]
    assert found["spring_jam_torque"] == approx(pull * found["pulley_diameter"] / 2e3 * found["gear_ratio"], rel=1e-3)


def polar_inertia(piece):
    """About Z, in kg·m², from the triangles of its recipe: a sum of tetrahedra on the origin."""
    body, total = piece.body, 0.0
    solid = body.facets() if hasattr(body, "facets") else None
    if solid is None:
        solid = sum((shape.facets() for shape in body.stock[1:]), body.stock[0].facets())
        for cut in body.cuts:
            solid -= cut.facets()
    mesh = solid.to_mesh()
    for at in piece.places:
        corners = placed(np.array(mesh.vert_properties, float)[:, :3], at)[mesh.tri_verts]
        flat = corners[..., :2]
        squares = (flat**2).sum(axis=(1, 2)) + (flat.sum(axis=1) ** 2).sum(axis=1)
        total += (np.linalg.det(corners) * squares).sum() / 120
    return piece.material.mass(total) * 1e-6


def test_the_mass_and_the_driven_inertia_are_those_of_the_pieces():
    found, model = values(worked(max_overload=2.5).result), assembly(max_overload=2.5)
    assert found["total_mass"] == approx(sum(piece.mass * len(piece.places) for piece in model.pieces), rel=0.005)
    driven = ("drive_shaft", "bush", "stop_arm", "stop_screw", "stop_nut", "washer", "nut", "thrust_ring")
    inertia = sum(polar_inertia(model.piece(name)) for name in driven) + polar_inertia(model.piece("spiral")) / 2
    assert found["driven_inertia"] == approx(inertia / 36, rel=0.03)


def test_every_piece_is_declared_and_the_article_s_device_has_no_stop():
    preloaded = {piece.name for piece in assembly(max_overload=2.5).pieces}
    plain = {piece.name for piece in assembly(preload=0).pieces}
    assert preloaded | plain == set(KINDS["spiral_drive"].pieces)
    assert preloaded - plain == {"stop_arm", "stop_screw", "stop_nut", "stop_peg", "peg_screw"}
    assert not failed(worked(preload=0).result)


def test_the_stop_bears_a_blow_that_is_stepped_through_time():
    """A mass that lands on the fingers with the simulated energy, on top of the preload."""
    layout = worked(max_overload=2.5).sized.layout
    stop, demand, inertia = layout.barrel.stop, layout.demand, 0.007
    angle, speed, greatest = 0.0, math.sqrt(2 * demand.impact_energy / inertia), 0.0
    for _ in range(2000):
        speed -= stop.stiffness * angle / inertia * 1e-6
        angle += speed * 1e-6
        greatest = max(greatest, stop.stiffness * angle)
    assert stop.torque(demand) == approx(demand.preload + greatest, rel=0.002)
    assert stop.torque(demand) < 1.6 * demand.preload


def test_a_stop_screw_reaches_from_one_hole_to_the_next_without_leaving_its_peg():
    stop = worked(max_overload=2.5).sized.layout.barrel.stop
    for gear_turn in np.linspace(0, math.tau, 200):
        peg, mouth = stop.peg_centre(gear_turn), stop.mouths(False)[0]
        reach = (mouth.at - peg).real - stop.peg_diameter / 2
        assert stop.finger < reach <= stop.jack_length - stop.nut.height
        assert abs((mouth.at - peg).imag) < stop.jack.flat_point / 2


def test_the_shaft_is_checked_with_the_levers_that_it_is_drawn_with():
    layout, model = worked(max_overload=2.5).sized.layout, assembly(max_overload=2.5)

    def middle(name):
        piece = model.piece(name)
        return placed(piece.body.extents, piece.places[0])[:, 2].mean()

    shaft = layout.loaded_drive_shaft
    assert shaft.supports == approx((middle("output_bearing"), middle("drive_bearing")))
    pull = 2e3 * layout.demand.output.peak / layout.outputs.diameter / math.cos(math.radians(20))
    lever = middle("output_bearing") - middle("output_key")
    assert shaft.peak.moment(shaft.supports[0]) == approx(pull * lever / 1e3, rel=0.03)


@pytest.mark.parametrize(("power", "heaviest"), [(0.25, 5), (7.5, 55)])
def test_small_and_large_drives_get_a_device_that_helps(power, heaviest):
    drive = {"motor_power": power, "motor_speed": 1420, "motor_inertia": 0.005 * power, "load_inertia": 0.02 * power}
    found = values(result := calc("spiral_drive", drive))
    assert not failed(result)
    assert found["machine_peak_torque"] < 0.8 * found["peak_torque_without_device"]
    assert found["total_mass"] < heaviest


@pytest.mark.parametrize("every", [1, 2])
def test_its_own_sizes_pass_when_they_are_given_back(every):
    sizes = list(chosen_sizes(worked(max_overload=2.5).result).items())
    assert not failed(calc("spiral_drive", KO2, max_overload=2.5, **dict(sizes[::every])))


@pytest.mark.parametrize("diameter", [17, 45, 80, 90, 120])
def test_a_keyseat_stops_short_of_the_relief_at_its_shoulder(diameter):
    seat = KeyedSeat.for_torque(diameter, 1e5)
    shaft = Turning([Step(Size(diameter, "k6"), seat.length), Step(diameter + 12, 30)])
    whole_to = max(z for across, z in shaft.body.outline if across == diameter)
    assert seat.keyseat(0, 1).top + 1 <= whole_to < seat.length


def test_a_preload_that_no_start_could_lift_is_refused_with_no_search():
    trials = []
    refused = work_out(design("spiral_drive", KO2, preload=14400), "p", lambda: trials.append(1))
    assert refused.sized is None
    assert [check.name for check in refused.result.failed] == ["preload_lifts"]
    assert len(trials) <= 2


def test_a_spring_that_the_formulas_rule_out_is_sought_only_once(monkeypatch):
    searches, choose = [], spring_sizing.choose
    monkeypatch.setattr(spring_sizing, "choose", lambda *given: searches.append(1) or choose(*given))
    result = calc("spiral_drive", KO2, spring_thickness=6, spring_width=15, shaft_diameter=35)
    assert "spring_bending_stress" in failed(result)
    assert len(searches) == 1


def test_the_largest_take_down_pinion_that_the_sheet_allows_clears_the_pulley():
    model = assembly(max_overload=2.5)
    tips = float(dict(model.drawing.data)["Its tips, beside the pulley"].removeprefix("Ø").split()[0])
    pulley = model.piece("pulley")
    nearest = pulley.places[0][1, 3] - pulley.body.extents[1, 1]
    assert 1 <= nearest - tips / 2 <= 5
