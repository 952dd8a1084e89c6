"""Splines as cubics with evenly spaced knots. LibreCAD and Inkscape drop those of a higher degree."""

import numpy as np

from knitcad.errors import GeometryError
from knitcad.profiles.curves import Curve, Spline
from knitcad.profiles.profile import Loop, Profile

DEGREE = 3
_MOST_SPANS = 2**14
_SAMPLES_PER_SPAN = 8


def _cubic(spline: Spline, tolerance: float) -> Spline:
    """Of its base, before that is turned and shifted."""
    from scipy.interpolate import make_interp_spline  # an outline with no spline must not wait for scipy

    true, spans = spline.base, 1
    while spans <= _MOST_SPANS:
        knots = np.concatenate([np.zeros(DEGREE), np.linspace(0, 1, spans + 1), np.ones(DEGREE)])
        # Each pole has most weight at the mean of its knots, so the curve is matched there.
        sites = np.convolve(knots[1:-1], np.ones(DEGREE), "valid") / DEGREE
        cubic = make_interp_spline(sites, true(sites), DEGREE, knots)
        samples = np.union1d(np.linspace(0, 1, _SAMPLES_PER_SPAN * spans + 1), true.t)
        if np.abs(cubic(samples) - true(samples)).max() <= tolerance:
            return Spline(cubic)
        spans += (spans + 1) // 2
    raise GeometryError('a curve cannot be followed with a cubic spline: set shop.dxf_curves to "arcs"')


def as_cubics(profile: Profile, tolerance: float) -> Profile:
    """The same shape, within `tolerance` of it."""

    def cubic_of(curve: Curve) -> Curve:
        if not isinstance(curve, Spline):
            return curve
        return curve.remembered(("cubic", tolerance), lambda: _cubic(curve, tolerance)).moved(curve.turn, curve.shift)

    outer, *holes = (Loop(tuple(map(cubic_of, loop.curves))) for loop in profile.loops)
    return Profile(outer, tuple(holes))
