"""Unusual proportions, in which the nearest places of two pieces are not the usual ones."""

from dataclasses import replace

import pytest
from helpers import meshes, model
from scipy.spatial import KDTree

import knitcad
from knitcad.pipeline.calculate import work_out
from knitcad.verify.dimensions import check_faces, check_fit_sizes
from knitcad.verify.fit import check_fit


@pytest.mark.parametrize(
    ("kind", "keys", "names"),
    [
        ("spiral_drive", {"torque": 6.19, "turns": 0.359, "preload": 9.285}, ("gear", "bush")),
        ("spiral_drive", {"torque": 60, "turns": 0.3, "clutch_bore": 28.8}, ("pinion", "intermediate_shaft")),
        (
            "spring_coupling",
            {"torque": 99.5, "starts": 10000, "pulley_diameter": 118, "preload": 0},
            ("thrust_washer", "shaft"),
        ),
    ],
    ids=["slender arbor", "large seat of the star", "wide washer"],
)
def test_the_solids_stand_as_far_apart_as_is_stated(kind, keys, names):
    whole = model(kind, **keys)
    mates = tuple(mate for mate in whole.mates if (mate.piece, mate.other) == names)
    pair = replace(whole, pieces=tuple(map(whole.piece, names)), mates=mates)
    assert [check.ok for check in check_fit(pair, meshes(pair))] == [True, True]


def test_a_keyseat_in_a_short_step_is_dimensioned():
    whole = model("spiral_drive", torque=8.12, turns=0.531, belt_ratio=1.47, rotation="clockwise", spring_width=313)
    shaft = replace(whole, pieces=(whole.piece("drive_shaft"),))
    assert check_faces(shaft, meshes(shaft)).ok


def test_a_gear_with_no_hub_prints_the_sizes_of_its_fits():
    drive = {"motor_power": 1.55, "motor_speed": 2850, "motor_inertia": 0.0035133, "load_inertia": 0.0046727}
    keys = {"kind": "spiral_drive", "allowable_contact_stress": 542, "belt_ratio": 7.7}
    worked = work_out(knitcad.load({"drive": drive | {"ramp_time": 0.224}, "parts": {"p": keys}}), "p")
    assert worked.sized.layout.barrel.gear.start == 0
    assert check_fit_sizes(worked.model, worked.result.fits).ok


def test_a_wide_channel_on_a_small_cylinder_is_crossed_by_a_chord():
    keys = {"latch_length": 7.57, "butt_height": 100, "gauge": 19.3, "cylinder_diameter": 92.6, "feeders": 1}
    whole = model("cam_track", **keys)
    [mate] = (mate for mate in whole.mates if (mate.piece, mate.other) == ("upper", "lower"))
    pair = replace(whole, pieces=(whole.piece("upper"), whole.piece("lower")))
    built = meshes(pair)
    upper, lower = (built[piece.name].moved(piece.places[0]).vertices for piece in pair.pieces)
    assert KDTree(upper).query(lower)[0].min() == pytest.approx(mate.gap, abs=0.01)
