"""A profile rolled round a cylinder."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.bodies import Placed, Turned, Wrapped
from knitcad.model.placing import frame, place
from knitcad.profiles.curves import Arc, Curve, Line, Spline, fitted, xy
from knitcad.profiles.profile import Loop
from knitcad.solids import occ
from knitcad.solids.swept import wire
from knitcad.solids.topology import Face, Solid

_OVERRUN = 0.5  # mm that a drill reaches past each face
_ALONG_X = frame((0, 0, 1), (1, 0, 0))


def _spline(curve: Curve) -> tuple[Array, Array]:
    """Knots and poles."""
    if isinstance(curve, Line):
        return np.array([0.0, 0, 1, 1]), np.array([curve.start, curve.end])
    spline = curve if isinstance(curve, Spline) else Spline.through(curve.at)
    return spline.base.t, spline.poles


def wall(curve: Curve, body: Wrapped) -> Face:
    """The face that a radial line sweeps along one edge of the profile."""
    radii = np.array([body.inner, body.outer])
    if isinstance(curve, Line):
        (a, low), (b, high) = ((end.real / body.datum, end.imag) for end in (curve.start, curve.end))
        if abs(a - b) < 1e-12:
            corners = occ.xyz(radii[[0, 1, 1, 0]] * cmath.rect(1, a), np.array([low, low, high, high]))
            return occ.polygon(corners)
        if abs(low - high) < 1e-9:
            inner, outer = (Arc(0j, float(radius), a, b - a) for radius in radii)
            return occ.flat_face(wire(Loop.of(outer, inner.reversed()), low))

    def rulings(t: Array) -> Array:
        points = curve.at(t)[:, None]
        return occ.xyz(radii * np.exp(1j * points.real / body.datum), points.imag)

    fit = fitted(rulings)
    return occ.whole_face(occ.surface(fit.t, np.array([0.0, 0, 1, 1]), fit.c))


def skin(outline: Sequence[Curve], datum: float, radius: float) -> Face:
    """The face within a counterclockwise outline, on the cylinder of this radius."""
    return occ.cylinder_face(
        radius, [occ.curve(knots, xy(poles) / [datum, 1]) for knots, poles in map(_spline, outline)]
    )


def rolled(body: Wrapped) -> Solid:
    """Without its holes."""
    curves = body.profile.outer.curves
    skins = [skin(curves, body.datum, radius) for radius in (body.inner, body.outer)]
    return occ.sewn([*skins, *(wall(curve, body) for curve in curves)])


def radial_drills(body: Wrapped) -> list[Placed]:
    """The tools that make its holes."""
    drills = []
    for hole in filter(None, (hole.circle for hole in body.profile.holes)):
        start = math.sqrt(body.inner**2 - hole.radius**2) - _OVERRUN
        shape = Turned.stepped(start, (2 * hole.radius, body.outer + _OVERRUN - start))
        drills.append(Placed(shape, place(z=hole.centre.imag, turn=hole.centre.real / body.datum) @ _ALONG_X))
    return drills
