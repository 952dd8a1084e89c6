"""Splines as chains of tangent arcs, which every cutter understands."""

import cmath

import numpy as np

from knitcad.errors import GeometryError
from knitcad.mechanics import Array
from knitcad.profiles.curves import Arc, Line, Spline, cross
from knitcad.profiles.profile import Loop, Profile

_SAMPLES = np.linspace(0, 1, 33)


def _leaving(start: complex, heading: complex, end: complex) -> Arc | Line:
    """The arc that leaves `start` along `heading` and reaches `end`."""
    half = cmath.phase((end - start) / heading)
    if abs(half) < 1e-6:
        return Line(start, end)
    centre = start + 1j * heading * abs(end - start) ** 2 / (2 * float(cross(heading, end - start)))
    return Arc(centre, abs(start - centre), cmath.phase(start - centre), 2 * half)


def _biarc(a: complex, leave: complex, b: complex, arrive: complex) -> tuple[Arc | Line, Arc | Line]:
    """Two tangent arcs with equal chords."""
    joint = (a + b) / 2 + 0.5j * (b - a) * np.tan(cmath.phase(leave / arrive) / 4)
    return _leaving(a, leave, joint), _leaving(b, -arrive, joint).reversed()


def _distance(curve: Arc | Line, points: Array) -> Array:
    if isinstance(curve, Line):
        along = ((points - curve.start) / (curve.end - curve.start)).real
    else:
        along = 0.5 + np.angle((points - curve.centre) / (curve.at(0.5) - curve.centre)) / curve.sweep
    return np.abs(points - curve.at(np.clip(along, 0, 1)))


def _chain(spline: Spline, tolerance: float) -> list[Arc | Line]:
    def fit(first: float, last: float) -> list[Arc | Line]:
        points = spline.at(first + (last - first) * _SAMPLES)
        pair = _biarc(points[0], complex(spline.heading(first)), points[-1], complex(spline.heading(last)))
        if np.minimum(*(_distance(arc, points) for arc in pair)).max() <= 0.8 * tolerance:
            return list(pair)
        if last - first < 1e-7:
            raise GeometryError("a curve cannot be followed with arcs: raise shop.tolerance")
        return fit(first, (first + last) / 2) + fit((first + last) / 2, last)

    return fit(0.0, 1.0)


def as_arcs(profile: Profile, tolerance: float) -> Profile:
    """The same shape in lines and arcs, within `tolerance` of it, and tangent wherever it was."""

    def arcs_of(spline: Spline) -> list[Arc | Line]:
        chain = spline.remembered(("arcs", tolerance), lambda: _chain(Spline(spline.base), tolerance))
        return [arc.moved(spline.turn, spline.shift) for arc in chain]

    outer, *holes = (
        Loop(tuple(arc for c in loop.curves for arc in (arcs_of(c) if isinstance(c, Spline) else [c])))
        for loop in profile.loops
    )
    return Profile(outer, tuple(holes))
