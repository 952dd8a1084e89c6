"""A preview's mesh of a flat piece, from its outline and with no kernel, which takes ten times as long for a spiral."""

import math
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, OpType
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from knitcad.mechanics import Array
from knitcad.model.bodies import Body, Machined, Prism
from knitcad.model.mesh import Mesh
from knitcad.profiles.curves import xy

_CREASE = math.radians(20)  # just over the most that a smooth outline turns from one of its points to the next
_OF_THE_SIZE = 1 / 4000  # the tolerance: a quarter of a pixel, with the piece filling the view
_OF_THE_WALL = 1 / 20  # and no more than this, so that a thin strip keeps its thickness
_ROUGHLY = np.linspace(0, 1, 16, endpoint=False)  # along each curve of an outline that is only measured


def _tolerance(prism: Prism) -> float:
    points = np.concatenate([curve.at(_ROUGHLY) for curve in prism.profile.outer.curves])
    size = max(np.ptp(points.real), np.ptp(points.imag))
    wall = 2 * prism.profile.area / np.abs(np.diff(points, append=points[0])).sum()
    return float(min(_OF_THE_SIZE * size, _OF_THE_WALL * wall))


def _extruded(prism: Prism, tolerance: float) -> Any:
    outer, *holes = (xy(loop.points(tolerance)) for loop in prism.profile.loops)
    section = CrossSection([outer, *(hole[::-1] for hole in holes)])
    return section.extrude(prism.top - prism.bottom).translate((0, 0, prism.bottom))


def _with_creases(vertices: Array, triangles: Array, tolerance: float) -> Mesh:
    """A face is all that can be reached without crossing a crease."""
    a, b, c = vertices[triangles].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    sides = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2))
    # The solid is closed, so each side comes twice: once for each of its triangles.
    one, other = np.lexsort(sides.T).reshape(-1, 2).T
    left, right = normals[one // 3], normals[other // 3]
    lengths = np.linalg.norm(left, axis=1) * np.linalg.norm(right, axis=1)
    is_smooth = np.sum(left * right, axis=1) > math.cos(_CREASE) * lengths
    joins = coo_array((is_smooth[is_smooth], (one[is_smooth] // 3, other[is_smooth] // 3)), (len(triangles),) * 2)
    _, faces = connected_components(joins, directed=False)
    return Mesh(vertices, triangles, faces, tuple(sides[one[~is_smooth]]), tolerance)


def plate_mesh(body: Body) -> Mesh | None:
    """None unless the body is one extruded outline, with or without cuts."""
    [stock, *others], cuts = (body.stock, body.cuts) if isinstance(body, Machined) else ((body,), ())
    if others or not isinstance(stock, Prism):
        return None
    tolerance = _tolerance(stock)
    solid = Manifold.batch_boolean([_extruded(stock, tolerance), *(cut.facets() for cut in cuts)], OpType.Subtract)
    found = solid.to_mesh64()
    return _with_creases(np.array(found.vert_properties), np.array(found.tri_verts, dtype=int), tolerance)
