"""Holes that are put in face by face give the solid that a boolean does."""

import math
import random

import cadquery as cq
import pytest

from knitcad.export.stl import stl_bytes
from knitcad.machining import Hole, Step, Turning, bolt_circle
from knitcad.model.bodies import Machined, Placed, Turned
from knitcad.model.placing import UPSIDE_DOWN, frame, place
from knitcad.solids import occ
from knitcad.solids.build import build_solid
from knitcad.solids.drilling import simple_holes
from knitcad.solids.drills import Drill
from knitcad.solids.mesher import tessellate
from knitcad.verify.stl import verify_stl

TUBE = Turned.stepped(0, (80, 12), (60, 18), bore=40)
RADIAL = frame((0, 0, 1), (1, 0, 0))


def ring(*features):
    return Turning([Step(200, 10, chamfer=0), Step(150, 5, chamfer=0, fillet=0)], [Step(120, chamfer=0)], features).body


def simple(body):
    return len(simple_holes(build_solid(body.stock[0]), [Drill.of(cut) for cut in body.cuts]))


def drill(at, start, *steps):
    return Placed(Turned.stepped(start, *steps), at)


def test_plain_holes_and_a_counterbored_one():
    sunk = bolt_circle(Hole(4, counterbore=(7, 3)), 2, 188)
    body = ring(bolt_circle(Hole(5), 24, 170), bolt_circle(Hole(3), 6, 135), sunk)
    assert simple(body) == 32
    solid = cq.Solid(build_solid(body))
    squares = (200**2 - 120**2) * 10 + (150**2 - 120**2) * 5 - 24 * 25 * 10 - 6 * 9 * 15 - 2 * (16 * 7 + 49 * 3)
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(math.pi / 4 * squares)


@pytest.mark.parametrize(
    ("cuts", "count"),
    [
        ([drill(place(35), -1, (4, 14))], 1),
        ([drill(place(38.01), -1, (4, 14))], 0),  # it breaks the rim by a hundredth
        ([drill(place(31.99), -1, (4, 14))], 0),  # it nicks the shoulder
        ([drill(place(35), -1, (4, 13))], 0),  # it ends in the face
        ([drill(place(35), 2, (4, 5))], 0),  # it is buried
        ([drill(place(35, y), -1, (4, 14)) for y in (0, 3.99)], 0),
        ([drill(place(35), start, (4, 6.5)) for start in (-1, 6.5)], 2),  # blind, from both sides
        ([drill(place(35), start, (4, 7.1)) for start in (-1, 6)], 0),
        ([drill(place(z=20, turn=1) @ RADIAL, 15, (5, 20))], 1),
        ([drill(place(z=20, turn=1) @ RADIAL, -35, (5, 70))], 0),  # it crosses each face twice
        ([drill(place(z=20) @ RADIAL, 15, (5, 20))], 0),  # on the seam
        ([drill(place(z=13, turn=1) @ RADIAL, 15, (5, 30))], 0),
        ([drill(place(z=6, turn=1) @ RADIAL, 15, (5, 30)), drill(place(turn=1) @ place(35), -1, (4, 14))], 0),
    ],
)
def test_only_a_hole_that_is_clear_of_edges_and_of_others_is_simple(cuts, count):
    assert simple(Machined((TUBE,), tuple(cuts))) == count


@pytest.mark.parametrize("seed", range(5))
def test_holes_anywhere_give_the_booleans_solid(seed):
    between, cuts = random.Random(seed).uniform, []
    for side in (place(), place(z=30) @ UPSIDE_DOWN) * 2:
        upright = place(turn=between(0, math.tau)) @ place(between(22, 38)) @ side
        cuts.append(drill(upright, -1, (between(3, 5), between(2, 5)), (2, between(3, 35))))
        across = place(z=between(3, 27), turn=between(0, math.tau)) @ place(y=between(-6, 6)) @ RADIAL
        cuts.append(drill(across, 10, (between(2, 7), 35)))
    body = Machined((TUBE,), tuple(cuts))
    solid = cq.Solid(build_solid(body))
    tools = [build_solid(cut.shape).Moved(occ.location(cut.at)) for cut in cuts]
    wanted = cq.Shape.cast(occ.cut(build_solid(TUBE), tools))
    assert simple(body)
    assert solid.isValid()
    assert solid.Volume(1e-7) == pytest.approx(wanted.Volume(1e-7), rel=2e-6)
    verify_stl(stl_bytes([tessellate(solid.wrapped, 0.02)]), body, 0.02)
