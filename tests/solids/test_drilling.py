"""Holes that are put in face by face give the solid that a boolean does."""

import math

import cadquery as cq
import pytest

from knitcad.machining import Hole, Step, Turning, bolt_circle
from knitcad.solids.build import build_solid
from knitcad.solids.drilling import plain_bores


def ring(*features):
    return Turning([Step(200, 10, chamfer=0), Step(150, 5, chamfer=0, fillet=0)], [Step(120, chamfer=0)], features).body


def test_plain_holes_and_a_counterbored_one():
    sunk = bolt_circle(Hole(4, counterbore=(7, 3)), 2, 188)
    body = ring(bolt_circle(Hole(5), 24, 170), bolt_circle(Hole(3), 6, 135), sunk)
    assert len(plain_bores(body.stock[0], body.cuts)) == 30
    solid = cq.Solid(build_solid(body))
    squares = (200**2 - 120**2) * 10 + (150**2 - 120**2) * 5 - 24 * 25 * 10 - 6 * 9 * 15 - 2 * (16 * 7 + 49 * 3)
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(math.pi / 4 * squares)


@pytest.mark.parametrize("holes", [bolt_circle(Hole(5), 24, 152), bolt_circle(Hole(5), 120, 170)])
def test_holes_that_meet_a_shoulder_or_each_other_are_left_to_the_boolean(holes):
    body = ring(holes)
    assert not plain_bores(body.stock[0], body.cuts)
