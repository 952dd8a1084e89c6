"""A machined body's rough facets, against closed forms. A solid that they miss is measured again on fine ones."""

import math

import numpy as np
import pytest

from knitcad import GeometryError
from knitcad.export.stl import stl_bytes
from knitcad.model.bodies import Machined, Placed, Prism, Turned, Wrapped
from knitcad.model.placing import place
from knitcad.profiles.curves import Spline
from knitcad.profiles.profile import Loop, Profile
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate
from knitcad.verify.solid import verify_volume
from knitcad.verify.stl import verify_stl

DISC = Turned.stepped(0, (600, 10), bore=500)


def drilled(diameter):
    drill = Turned.stepped(-1, (diameter, 12))
    return Machined((DISC,), (Placed(drill, place(x=275)), Placed(drill, place(y=-275))))


def test_a_drilled_ring():
    rough = drilled(20).rough
    assert rough.volume == pytest.approx(math.pi * 10 * (300**2 - 250**2 - 2 * 10**2), rel=1e-9)
    assert rough.extents == pytest.approx(np.array([[-300, -300, 0], [300, 300, 10]]))


def test_a_hole_of_the_wrong_size_is_found():
    with pytest.raises(GeometryError, match="its volume"):
        verify_volume(build_solid(drilled(19)), drilled(20))


def test_a_corner_that_the_rough_facets_miss():
    """A flat at x = 100 takes the ring's ends in y away with it, and leaves corners on the round."""
    block = Prism(Profile(Loop.of(100 - 400j, 100 + 400j, -400 + 400j, -400 - 400j)), -1, 11)
    body, corner = Machined((DISC,), (block,)), math.sqrt(300**2 - 100**2)
    assert abs(body.rough.extents[1, 1] - corner) > 0.05
    assert body.extents[1, 1] == pytest.approx(corner, abs=0.005)
    mesh = tessellate(build_solid(body), 0.005)
    verify_stl(stl_bytes([mesh]), body, mesh.tolerance)
    with pytest.raises(GeometryError, match="extents"):
        verify_stl(stl_bytes([mesh.moved(place(x=0.05))]), body, mesh.tolerance)


@pytest.mark.parametrize("length", [9, 17, 23])
def test_a_thin_rolled_wall_holds_its_volume(length):
    """Under half a wave of a cosine, whose mean is nothing."""
    flank = Spline.through(lambda x: x + 1j * (7 + 2 * np.cos(math.pi * x / length)), length, 0)
    wall = Wrapped(Profile(Loop.of(0, length, flank)), 212, 212, 212.3)
    assert Machined((wall,)).volume == pytest.approx(length * 7 * (212.3**2 - 212**2) / 424, rel=5e-5)
