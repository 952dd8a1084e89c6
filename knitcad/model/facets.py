"""Recipes as faceted solids, to measure a machined body by a method that shares nothing with the kernel's booleans."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.mesh import Mesh
from knitcad.profiles.curves import Arc, Curve, Line, xy
from knitcad.profiles.profile import Loop, Profile, around

_PLATE_TOLERANCE = 0.005  # that of the meshes of built solids, so that both are judged alike
_BOW, _BOW_OF_WALL = 2e-3, 5e-4  # the most of a rolled face's facets: in mm, and as a share of its wall
_ROUGH_SWEEP = 1.6  # radians of an arc for each pair of rough chords, so that a fillet has one pair


@dataclass(frozen=True)
class Faceting:
    """Facets straddle the true faces, so that few of them hold the true volume."""

    chord: float  # mm from an outline's chords to its curves, before each is split in two
    round: int  # facets round a turned face, at least
    drill: int  # and round a small hole
    largest_drill: float  # radius
    is_rough: bool = False  # all round faces have the same facets, which keep step however large they are


FINE = Faceting(chord=5e-3, round=96, drill=32, largest_drill=7.0)
ROUGH = Faceting(chord=0.05, round=48, drill=12, largest_drill=15.0, is_rough=True)


def _swell(count: int) -> float:
    """The corner radius of the regular polygon that has the area of a unit circle."""
    return math.sqrt(math.tau / count / math.sin(math.tau / count))


def _steps(curve: Curve, faceting: Faceting) -> Array:
    if faceting.is_rough and isinstance(curve, Arc):
        sweep = min(math.sqrt(8 * faceting.chord / curve.radius), _ROUGH_SWEEP)
        return np.linspace(0, 1, math.ceil(abs(curve.sweep) / sweep) + 1)
    return curve.steps(faceting.chord)


def _corners(curve: Curve, faceting: Faceting) -> Array:
    """Less the last. The middle of each chord is moved a third past the curve, so that they hold the true area."""
    if isinstance(curve, Line):
        return np.array([curve.start], complex)
    steps = _steps(curve, faceting)
    points = curve.at(np.interp(np.arange(2 * len(steps) - 1) / 2, np.arange(len(steps)), steps))
    points[1::2] += (points[1::2] - (points[:-1:2] + points[2::2]) / 2) / 3
    return points[:-1]


def _polygon(loop: Loop, faceting: Faceting) -> Array:
    if faceting.is_rough and (circle := loop.circle):
        return circle.centre + circle.radius * _swell(faceting.round) * np.array(around(faceting.round))
    return np.concatenate([_corners(curve, faceting) for curve in loop.curves])


def extruded(profile: Profile, bottom: float, top: float, faceting: Faceting = FINE) -> Any:
    from manifold3d import CrossSection

    outer, *holes = (xy(_polygon(loop, faceting)) for loop in profile.loops)
    return CrossSection([outer, *(hole[::-1] for hole in holes)]).extrude(top - bottom).translate((0, 0, bottom))


def rolled(profile: Profile, datum: float, inner: float, outer: float, faceting: Faceting) -> Any:
    """The profile's x is the distance round Z at the `datum` radius, and its y is z."""

    def roll(points: Array) -> Array:
        angle, radius = points[:, 0] / datum, points[:, 2]
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), points[:, 1]], axis=1)

    longest = datum * math.sqrt(8 * min(_BOW, _BOW_OF_WALL * (outer - inner)) / outer)
    return extruded(profile, inner, outer, faceting).refine_to_length(longest).warp_batch(roll)


def revolved(outline: Loop, faceting: Faceting, is_off_axis: bool = False) -> Any:
    """The outline is z + i·radius."""
    from manifold3d import CrossSection

    points = _polygon(outline, faceting)[::-1]  # swapping the axes turns it round again
    count, radius = faceting.round, points.imag.max()
    if is_off_axis and radius <= faceting.largest_drill:
        count = faceting.drill
    elif not faceting.is_rough:
        count = max(4 * math.ceil(math.pi / 4 * math.sqrt(radius / (2 * faceting.chord))), count)
    return CrossSection([np.stack([_swell(count) * points.imag, points.real], axis=1)]).revolve(count)


def joined(shapes: list[Any]) -> Any:
    from manifold3d import Manifold, OpType

    return Manifold.batch_boolean(shapes, OpType.Add)


def less(stock: Any, cuts: list[Any]) -> Any:
    from manifold3d import Manifold, OpType

    return Manifold.batch_boolean([stock, *cuts], OpType.Subtract)


def extents(solid: Any) -> Array:
    return np.reshape(solid.bounding_box(), (2, 3))


def extruded_mesh(profile: Profile, bottom: float, top: float) -> Mesh:
    """A plate that is cut to this outline. Its triangles know nothing of faces or edges."""
    found = extruded(profile, bottom, top).to_mesh64()
    vertices, triangles = np.array(found.vert_properties), np.array(found.tri_verts, dtype=int)
    return Mesh(vertices, triangles, np.zeros(len(triangles), int), (), _PLATE_TOLERANCE)
