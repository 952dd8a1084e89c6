"""Recipes as faceted solids, to measure a machined body by a method that shares nothing with the kernel's booleans."""

import math
from typing import Any

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.mesh import Mesh
from knitcad.profiles.curves import Line, xy
from knitcad.profiles.profile import Loop, Profile

_CHORD = 5e-3  # of an outline's polygon from its curves, mm
_ROUND = 5e-3  # of a turned face's facets, mm
_BOW = 2e-3  # of a rolled face's facets, mm
_FEWEST_FACETS = 96
_LARGEST_DRILL, _DRILL_FACETS = 7.0, 32  # a hole of up to this radius takes too little of a piece to need more
_PLATE_TOLERANCE = 0.005  # that of the meshes of built solids, so that both are judged alike


def _polygon(loop: Loop) -> Array:
    """The middle of each chord is moved a third past its curve, so that the polygon holds the true area."""
    corners = []
    for curve in loop.curves:
        if isinstance(curve, Line):
            corners.append(np.array([curve.start]))
            continue
        steps = curve.steps(_CHORD)
        points = curve.at(np.interp(np.arange(2 * len(steps) - 1) / 2, np.arange(len(steps)), steps))
        points[1::2] += (points[1::2] - (points[:-1:2] + points[2::2]) / 2) / 3
        corners.append(points[:-1])
    return xy(np.concatenate(corners).astype(complex))


def extruded(profile: Profile, bottom: float, top: float) -> Any:
    from manifold3d import CrossSection

    section = CrossSection([_polygon(profile.outer), *(_polygon(hole)[::-1] for hole in profile.holes)])
    return section.extrude(top - bottom).translate((0, 0, bottom))


def rolled(profile: Profile, datum: float, inner: float, outer: float) -> Any:
    """The profile's x is the distance round Z at the `datum` radius, and its y is z."""

    def roll(points: Array) -> Array:
        angle, radius = points[:, 0] / datum, points[:, 2]
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), points[:, 1]], axis=1)

    longest = datum * math.sqrt(8 * _BOW / outer)
    return extruded(profile, inner, outer).refine_to_length(longest).warp_batch(roll)


def revolved(outline: Loop, is_off_axis: bool = False) -> Any:
    """The outline is z + i·radius. The facets straddle the true face, so that they hold the true volume."""
    from manifold3d import CrossSection

    points = outline.points(_ROUND)[::-1]  # swapping the axes turns it round again
    count = max(4 * math.ceil(math.pi / 4 * math.sqrt(points.imag.max() / (2 * _ROUND))), _FEWEST_FACETS)
    if is_off_axis and points.imag.max() <= _LARGEST_DRILL:
        count = _DRILL_FACETS
    swell = math.sqrt(math.tau / count / math.sin(math.tau / count))
    return CrossSection([np.stack([swell * points.imag, points.real], axis=1)]).revolve(count)


def measured(stock: list[Any], cuts: list[Any]) -> tuple[float, Array]:
    """The volume, and the lowest and the highest corner."""
    from manifold3d import Manifold, OpType

    solid = Manifold.batch_boolean([Manifold.batch_boolean(stock, OpType.Add), *cuts], OpType.Subtract)
    return solid.volume(), np.reshape(solid.bounding_box(), (2, 3))


def extruded_mesh(profile: Profile, bottom: float, top: float) -> Mesh:
    """A plate that is cut to this outline. Its triangles know nothing of faces or edges."""
    found = extruded(profile, bottom, top).to_mesh64()
    vertices, triangles = np.array(found.vert_properties), np.array(found.tri_verts, dtype=int)
    return Mesh(vertices, triangles, np.zeros(len(triangles), int), (), _PLATE_TOLERANCE)
