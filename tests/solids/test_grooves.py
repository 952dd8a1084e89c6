"""Grooves that are built from faces give the solid that a boolean does."""

import cadquery as cq
import numpy as np
import pytest

from knitcad.model.bodies import Wrapped
from knitcad.profiles.curves import Spline
from knitcad.profiles.profile import Loop, Profile
from knitcad.solids import occ
from knitcad.solids.build import build_solid
from knitcad.solids.grooves import grooved

BLOCK = Wrapped(Profile(Loop.of(0, 30, 30 + 40j, 40j)), 50, 51, 60)


def groove(z, floor=54, right=31, inner=50):
    lower = Spline.bezier(np.array([5, 12, 15 + 6j, 22 + 6j]) + 1j * z)
    upper = lower.moved(1, 4j).reversed()
    corners = (complex(right, z + 5), complex(right, z + 11))
    return Wrapped(Profile(Loop.of(complex(-1, z - 1), lower, *corners, upper, complex(-1, z + 5))), 50, inner, floor)


def test_two_grooves_of_different_depths():
    cuts = [groove(22, floor=57), groove(4)]
    solid = cq.Solid(grooved(BLOCK, cuts))
    wanted = cq.Shape.cast(occ.cut(build_solid(BLOCK), map(build_solid, cuts)))
    assert solid.isValid()
    assert len(solid.Faces()) == len(wanted.Faces())
    assert solid.Volume() == pytest.approx(wanted.Volume(), rel=1e-6)
    assert (solid.Center() - wanted.Center()).Length < 1e-4


@pytest.mark.parametrize(
    "cuts",
    [
        [groove(4, right=28)],
        [groove(4, right=30)],
        [groove(4, floor=61)],
        [groove(4, inner=52)],
        [groove(32)],
        [groove(4), groove(7)],
    ],
    ids=["blind", "flush", "right through", "buried", "out at the top", "meeting"],
)
def test_any_other_cut_is_left_to_the_boolean(cuts):
    assert grooved(BLOCK, cuts) is None
