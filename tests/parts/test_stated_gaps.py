"""Unusual proportions, in which the nearest places of two pieces are not the usual ones."""

from dataclasses import replace

import pytest
from helpers import meshes, model

from knitcad.verify.dimensions import check_faces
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
