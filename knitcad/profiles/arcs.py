"""Splines as chains of tangent arcs, which every cutter understands."""

import cmath
import math
from itertools import pairwise

import numpy as np

from knitcad.errors import GeometryError
from knitcad.mechanics import Array
from knitcad.profiles.curves import Arc, Curve, Line, Spline
from knitcad.profiles.profile import Loop, Profile
from knitcad.profiles.slivers import KEPT, reach

LARGEST_RADIUS = 10_000.0  # mm: controllers refuse a flatter arc, or lose its centre in rounding
_LARGEST_DRAWN = 0.99 * LARGEST_RADIUS
_SAMPLES = np.linspace(0, 1, 33)
_FIT_SHARE = 0.8  # of the tolerance. The rest covers what lies between the samples.


def _leaving(start: complex, heading: complex, end: complex) -> Arc | Line:
    """The arc that leaves `start` along `heading` and reaches `end`, or its chord if it is too flat."""
    half, chord = cmath.phase((end - start) / heading), abs(end - start)
    if chord >= 2 * abs(math.sin(half)) * _LARGEST_DRAWN:
        return Line(start, end)
    centre = start + 1j * heading * chord / (2 * math.sin(half))
    return Arc(centre, abs(start - centre), cmath.phase(start - centre), 2 * half)


def _biarc(a: complex, leave: complex, b: complex, arrive: complex) -> tuple[Arc | Line, Arc | Line]:
    """Two tangent arcs with equal chords."""
    joint = (a + b) / 2 + 0.5j * (b - a) * np.tan(cmath.phase(leave / arrive) / 4)
    return _leaving(a, leave, joint), _leaving(b, -arrive, joint).reversed()


def _through(start: complex, middle: complex, end: complex) -> Arc | Line:
    """One arc through three points."""
    heading = (middle - start) * (end - start) / (end - middle)
    return _leaving(start, heading / abs(heading), end)


def _distance(curve: Arc | Line, points: Array) -> Array:
    if isinstance(curve, Line):
        along = ((points - curve.start) / (curve.end - curve.start)).real
    else:
        along = 0.5 + np.angle((points - curve.centre) / (curve.at(0.5) - curve.centre)) / curve.sweep
    return np.abs(points - curve.at(np.clip(along, 0, 1)))


def _halfway(spline: Spline, first: float, last: float) -> float:
    """The t at which the chords to both ends are equal."""
    from scipy.optimize import brentq  # an outline with no spline must not wait for scipy

    start, end = spline.at(first), spline.at(last)
    return brentq(lambda t: abs(spline.at(t) - start) - abs(spline.at(t) - end), first, last)


def _chain(spline: Spline, tolerance: float) -> list[Arc | Line]:
    def fit(first: float, last: float) -> list[Arc | Line]:
        points = spline.at(first + (last - first) * _SAMPLES)
        start, end = complex(points[0]), complex(points[-1])
        arcs = list(_biarc(start, complex(spline.heading(first)), end, complex(spline.heading(last))))
        middle = (first + last) / 2
        if min(abs(spline.at(middle) - start), abs(spline.at(middle) - end)) < 2 * KEPT:
            middle = _halfway(spline, first, last)
        can_be_halved = abs(spline.at(middle) - start) >= KEPT
        if min(map(reach, arcs)) < KEPT:
            arcs = [_through(start, complex(spline.at(middle)), end)]
        if np.min([_distance(arc, points) for arc in arcs], axis=0).max() <= _FIT_SHARE * tolerance:
            return arcs
        if not can_be_halved:
            raise GeometryError("a curve is too sharp to follow with arcs that a cutter takes: raise shop.tolerance")
        return fit(first, middle) + fit(middle, last)

    return fit(0.0, 1.0)


def without_flat_arcs(profile: Profile, tolerance: float) -> Profile:
    """With chords in place of each arc that is too flat for a cutter."""

    def cut_as(curve: Curve) -> list[Curve]:
        if not isinstance(curve, Arc) or curve.radius <= _LARGEST_DRAWN:
            return [curve]
        corners = curve.at(curve.steps(_FIT_SHARE * tolerance)).tolist()
        return [Line(start, end) for start, end in pairwise(corners)]

    if not any(isinstance(c, Arc) and c.radius > _LARGEST_DRAWN for loop in profile.loops for c in loop.curves):
        return profile
    outer, *holes = (Loop(tuple(each for curve in loop.curves for each in cut_as(curve))) for loop in profile.loops)
    return Profile(outer, tuple(holes))


def as_arcs(profile: Profile, tolerance: float) -> Profile:
    """The same shape in lines and arcs, within `tolerance` of it, and tangent wherever it was.

    Only a line that stands for too flat an arc, or an arc too short to be two, meets its neighbours at a slight kink.
    """

    def arcs_of(spline: Spline) -> list[Arc | Line]:
        chain = spline.remembered(("arcs", tolerance), lambda: _chain(Spline(spline.base), tolerance))
        return [arc.moved(spline.turn, spline.shift) for arc in chain]

    outer, *holes = (
        Loop(tuple(arc for c in loop.curves for arc in (arcs_of(c) if isinstance(c, Spline) else [c])))
        for loop in profile.loops
    )
    return Profile(outer, tuple(holes))
