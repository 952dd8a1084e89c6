import math

import numpy as np
import pytest
import shapely
from helpers import model

from knitcad.profiles.arcs import as_arcs
from knitcad.profiles.curves import Spline
from knitcad.profiles.kerf import KerfError, compensated
from knitcad.profiles.profile import Loop, Profile, circle

FLATS = {
    "cam": ("cam", "", {"stroke": 12, "holes": 2, "butt_radius": 1}),
    "raising cam": ("cam", "", {"stroke": 12, "direction": "raising", "law": "modified_trapezoid"}),
    "spiral": ("spiral_spring", "", {"torque": 5, "turns": 2}),
    "gear": ("spur_gear", "", {"module": 2, "teeth": 19}),
    "undercut gear": ("spur_gear", "", {"module": 2, "teeth": 9, "profile_shift": 0}),
    "star": ("roller_clutch", "star", {"torque": 100}),
    "track": ("cam_track", "upper", {"cylinder_diameter": 450, "stroke": 10}),
}


@pytest.fixture(params=FLATS)
def profile(request):
    kind, piece, keys = FLATS[request.param]
    return model(kind, **keys).piece(piece).flat


@pytest.mark.parametrize("kerf", [0.05, 0.3])
def test_the_path_is_what_shapely_buffers(profile, kerf):
    wanted, path = profile.polygon(1e-4).buffer(kerf / 2, quad_segs=32), compensated(profile, kerf).polygon(1e-4)
    assert path.is_valid
    assert shapely.symmetric_difference(wanted, path).area < 3e-4 * wanted.length


@pytest.mark.parametrize("tolerance", [0.001, 0.05])
def test_arcs_are_tangent_and_within_the_tolerance(profile, tolerance):
    def corners(loop):
        pairs = zip(loop.curves, loop.curves[1:] + loop.curves[:1], strict=True)
        return sum(abs(np.angle(b.heading(0.0) / a.heading(1.0))) > 0.01 for a, b in pairs)

    arcs, true = as_arcs(profile, tolerance), profile.polygon(2e-5).exterior
    assert not any(isinstance(curve, Spline) for curve in arcs.outer.curves)
    assert corners(arcs.outer) == corners(profile.outer)
    assert true.buffer(tolerance).covers(arcs.polygon(1e-4).exterior)


def test_a_washer_keeps_its_circles():
    path = compensated(Profile(circle(20), (circle(8),)), 0.2)
    assert [loop.circle.radius for loop in path.loops] == pytest.approx([10.1, 3.9])


def test_corners_are_rolled_round():
    square = Profile(Loop.of(0, 10, 10 + 10j, 10j))
    assert compensated(square, 2).area == pytest.approx(100 + 40 + math.pi)


@pytest.mark.parametrize(
    "shape",
    [
        Profile(circle(20), (circle(0.8),)),
        Profile(Loop.of(0, 10, 10 + 10j, 5.4 + 10j, 5.4 + 3j, 4.6 + 3j, 4.6 + 10j, 10j)),
        Profile(circle(20), (Loop.of(0, 5, 5 + 0.8j, 0.8j),)),
    ],
    ids=["hole", "slot", "window"],
)
def test_a_feature_narrower_than_the_beam_is_refused(shape):
    assert compensated(shape, 0.7).area > shape.area
    with pytest.raises(KerfError):
        compensated(shape, 1)
